//! A lone slot's admittance against its offset and length (thesis 2.3): the solver's, or the user's.

mod table;

use num_complex::Complex64;

pub(crate) use table::read_admittances;

use super::limits::SizeLimits;
use super::spread;
use crate::antenna::Antenna;
use crate::solver::{Shunt, Shunts, SolverError};

/// Values against rising length, at one offset.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub offset: f64,
    /// At least two.
    pub points: Vec<(f64, Complex64)>,
}

/// The two neighbours of `at` among the rising `items`, or the nearest two, and its place between them.
fn bracket<T>(items: &[T], key: impl Fn(&T) -> f64, at: f64) -> (&T, &T, f64) {
    let last = items.len() - 1;
    let high = items
        .partition_point(|item| key(item) < at)
        .max(1)
        .min(last);
    let (low, high) = (&items[high.saturating_sub(1)], &items[high]);
    let part = if last == 0 {
        0.0
    } else {
        (at - key(low)) / (key(high) - key(low))
    };
    (low, high, part)
}

impl Curve {
    fn at(&self, length: f64) -> Complex64 {
        let (low, high, part) = bracket(&self.points, |point| point.0, length);
        low.1 + part * (high.1 - low.1)
    }

    /// The length at which an admittance's susceptance falls through zero, and its conductance there.
    pub fn resonance(&self) -> Option<(f64, f64)> {
        // The impedance is nearly linear in length, so that is what is interpolated.
        let crossing = |pair: &[(f64, Complex64)]| {
            let (low, high) = (pair[0].1.inv(), pair[1].1.inv());
            let part = low.im / (low.im - high.im);
            let length = pair[0].0 + part * (pair[1].0 - pair[0].0);
            (low.im < 0.0 && high.im >= 0.0)
                .then(|| (length, (low + part * (high - low)).re.recip()))
        };
        self.points
            .windows(2)
            .filter_map(crossing)
            .max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

/// Any slot of one antenna's width, at its centre frequency.
pub(crate) struct Characterisation<'a> {
    pub shunts: Shunts<'a>,
    antenna: &'a Antenna,
    /// The aperture admittances that a user's table implies, which are smoother than its own
    /// figures. Empty for the solver's.
    apertures: Vec<Curve>,
}

impl<'a> Characterisation<'a> {
    /// From the self-admittances `given` by rising offset, or from the solver if there are none.
    pub fn new(
        antenna: &'a Antenna,
        functions: usize,
        given: &[Curve],
    ) -> Result<Self, SolverError> {
        let shunts = Shunts::new(antenna, functions)?;
        let aperture = |offset: f64, &(length, admittance): &(f64, Complex64)| {
            let Shunt {
                coupling, closed, ..
            } = shunts.alone(offset, length)?;
            Some((length, 2.0 * coupling * coupling / (admittance - closed)))
        };
        let convert = |curve: &Curve| {
            let points = curve
                .points
                .iter()
                .map(|point| aperture(curve.offset, point));
            Some(Curve {
                offset: curve.offset,
                points: points.collect::<Option<_>>()?,
            })
        };
        let apertures = given.iter().map(convert).collect::<Option<_>>();
        let apertures = apertures.ok_or(SolverError::OutOfRange(antenna.centre_frequency))?;
        Ok(Self {
            shunts,
            antenna,
            apertures,
        })
    }

    /// The slot of this `offset` and `length`.
    pub fn at(&self, offset: f64, length: f64) -> Option<Shunt> {
        let mut shunt = self.shunts.alone(offset, length)?;
        if !self.apertures.is_empty() {
            let (low, high, part) = bracket(
                &self.apertures,
                |curve| curve.offset.powi(2),
                offset * offset,
            );
            shunt.aperture = low.at(length) + part * (high.at(length) - low.at(length));
        }
        Some(shunt)
    }

    /// What is left of `limits` within the user's table, which is not extrapolated outward.
    pub fn confine(&self, mut limits: SizeLimits) -> SizeLimits {
        if let Some(widest) = self.apertures.last() {
            let lengths = || {
                self.apertures
                    .iter()
                    .flat_map(|curve| &curve.points)
                    .map(|point| point.0)
            };
            let within = |length: f64| length.clamp(limits.lengths.0, limits.lengths.1);
            limits.lengths = (
                within(lengths().fold(f64::INFINITY, f64::min)),
                within(lengths().fold(0.0, f64::max)),
            );
            limits.offset = limits.offset.min(widest.offset);
        }
        limits
    }

    fn curve(&self, offset: f64, lengths: &[f64]) -> Curve {
        let point = |&length: &f64| Some((length, self.at(offset, length)?.admittance()));
        Curve {
            offset,
            points: lengths.iter().filter_map(point).collect(),
        }
    }

    /// The resonant length at a small offset, if the slot has one.
    ///
    /// A wide slot in a thin guide may be inductive there at every length. Its resonance is then that
    /// of its voltage, without the susceptance that it has even when closed.
    pub fn resonant_length(&self) -> Option<f64> {
        let antenna = self.antenna;
        let in_substrate = antenna.wavelength() / antenna.laminate.permittivity.sqrt();
        let lengths = spread((0.3 * in_substrate, 0.65 * antenna.wavelength()), 60);
        let offset = 0.04 * antenna.guide.equivalent_width();
        let of_voltage = || {
            let point = |&length: &f64| {
                let shunt = self.at(offset, length)?;
                Some((length, shunt.admittance() - shunt.closed))
            };
            let points = lengths.iter().filter_map(point).collect();
            Curve { offset, points }.resonance()
        };
        Some(
            self.curve(offset, &lengths)
                .resonance()
                .or_else(of_voltage)?
                .0,
        )
    }

    /// Self-admittances at round offsets up to about a seventh of the guide's width, and lengths
    /// either side of resonance.
    pub fn curves(&self) -> Option<Vec<Curve>> {
        let round = |size: f64| {
            let decade = 10f64.powf(size.log10().floor());
            decade
                * [1.0, 2.0, 2.5, 5.0]
                    .into_iter()
                    .rfind(|step| step * decade <= size)
                    .unwrap_or(1.0)
        };
        let resonant = self.resonant_length()?;
        let (across, along) = (
            round(self.antenna.guide.equivalent_width() / 45.0),
            round(resonant / 130.0),
        );
        let steps = (0.85 * resonant / along) as u32..=(1.3 * resonant / along) as u32;
        let lengths: Vec<f64> = steps.map(|step| f64::from(step) * along).collect();
        Some(
            (1..=7)
                .map(|step| self.curve(f64::from(step) * across, &lengths))
                .collect(),
        )
    }
}
