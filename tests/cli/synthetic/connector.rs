//! Synthetic connectors, as chains of circuit elements. They share nothing with the fit's launches.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// The frequency at which sizes are stated.
const CENTRE: f64 = 25e9;
/// The reflection of an ordinary end launch there, −18 dB, and the reactance that makes it.
const REFLECTION: f64 = 0.126;
const REACTANCE: f64 = 0.254;

/// A chain matrix [A, B, C, D], normalised to 50 Ω.
#[derive(Clone, Copy)]
pub struct Chain([Complex64; 4]);

impl Chain {
    /// The reciprocal two-port with these S11, S21 and S22.
    pub fn of([near, through, far]: [Complex64; 3]) -> Self {
        let square = through * through;
        let entries = [
            (1.0 + near) * (1.0 - far) + square,
            (1.0 + near) * (1.0 + far) - square,
            (1.0 - near) * (1.0 - far) - square,
            (1.0 - near) * (1.0 + far) + square,
        ];
        Self(entries.map(|entry| entry / (2.0 * through)))
    }

    pub fn then(self, Self([e, f, g, h]): Self) -> Self {
        let [a, b, c, d] = self.0;
        Self([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h])
    }

    /// The same from its other end.
    pub fn reversed(self) -> Self {
        let [a, b, c, d] = self.0;
        Self([d, b, c, a])
    }

    /// S11, S21 and S22.
    pub fn scattering(self) -> [Complex64; 3] {
        let [a, b, c, d] = self.0;
        [a + b - c - d, 2.0.into(), b + d - a - c].map(|s| s / (a + b + c + d))
    }

    /// The reflection with `load` at its far end.
    pub fn reflection(self, load: Complex64) -> Complex64 {
        let [near, through, far] = self.scattering();
        near + through * through * load / (1.0 - far * load)
    }
}

/// One part of a connector, with its sizes at [`CENTRE`].
#[derive(Clone, Copy)]
enum Element {
    Line {
        impedance: f64,
        picoseconds: f64,
        decibels: f64,
    },
    Capacitance(f64),
    Inductance(f64),
    /// A lossless reflection that is the same at every frequency.
    Flat(Complex64),
}

impl Element {
    fn matched(picoseconds: f64, decibels: f64) -> Self {
        Self::Line {
            impedance: 1.0,
            picoseconds,
            decibels,
        }
    }

    fn at(self, frequency: f64) -> Chain {
        let (relative, one, zero) = (frequency / CENTRE, Complex64::ONE, Complex64::ZERO);
        match self {
            Self::Line {
                impedance,
                picoseconds,
                decibels,
            } => {
                let nepers = decibels * relative.sqrt() / 8.686;
                let angle = Complex64::new(nepers, TAU * frequency * picoseconds * 1e-12);
                let (cosh, sinh) = (angle.cosh(), angle.sinh());
                Chain([cosh, sinh * impedance, sinh / impedance, cosh])
            }
            Self::Capacitance(size) => Chain([one, zero, Complex64::I * size * relative, one]),
            Self::Inductance(size) => Chain([one, Complex64::I * size * relative, zero, one]),
            Self::Flat(s) => Chain::of([s, (1.0 - s.norm_sqr()).sqrt().into(), -s.conj()]),
        }
    }
}

/// The elements from the analyser to the board's edge.
#[derive(Default)]
pub struct Connector(Vec<Element>);

impl Connector {
    /// A matched line of 0.175 dB and unknown length.
    pub fn matched(rng: &mut ChaCha8Rng) -> Self {
        Self(vec![Element::matched(rng.random_range(30.0..110.0), 0.175)])
    }

    /// The same, and then a capacitance that reflects −18 dB some 25 ps from the board.
    pub fn end_launch(rng: &mut ChaCha8Rng) -> Self {
        let mut connector = Self::matched(rng);
        connector.0.extend([
            Element::Capacitance(REACTANCE),
            Element::matched(rng.random_range(22.0..28.0), 0.0),
        ]);
        connector
    }

    /// Adapters of up to 400 ps, a reflection of about −18 dB of any kind 5 to 60 ps from the
    /// board, and a smaller one at its edge.
    pub fn any(rng: &mut ChaCha8Rng) -> Self {
        let reflections = [
            Element::Capacitance(REACTANCE),
            Element::Inductance(REACTANCE),
            Element::Line {
                impedance: [0.87, 1.15][rng.random_range(0..2)],
                picoseconds: rng.random_range(7.0..13.0),
                decibels: 0.0,
            },
            Element::Flat(Complex64::from_polar(
                REFLECTION,
                rng.random_range(0.0..TAU),
            )),
        ];
        let edges = [Element::Capacitance, Element::Inductance];
        Self(vec![
            Element::matched(rng.random_range(20.0..400.0), rng.random_range(0.05..0.6)),
            reflections[rng.random_range(0..4)],
            Element::matched(rng.random_range(5.0..60.0), rng.random_range(0.0..0.1)),
            edges[rng.random_range(0..2)](rng.random_range(0.0..0.1)),
        ])
    }

    pub fn at(&self, frequency: f64) -> Chain {
        let chains = self.0.iter().map(|element| element.at(frequency));
        chains.fold(Element::matched(0.0, 0.0).at(frequency), Chain::then)
    }
}
