//! Synthetic boards with hidden errors, for the fit's tests and its benchmark.

mod connector;

use std::f64::consts::TAU;
use std::fs;
use std::path::Path;

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use slotforge::network::Network;
use slotforge::project::Project;
use slotforge::solver;

use connector::{Chain, Connector};

/// The noise's root-mean-square: −50 dB.
const NOISE: f64 = 3.162e-3;
/// Each error of a calibration: −40 dB.
const RIPPLE: f64 = 0.01;
/// The standard deviation of each slot's own offset and length.
const SLOT_ERROR: f64 = 5e-6;

/// What lies between the analyser and the slots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setup {
    /// Nothing but the calibration's ripple: the data are referred to the outer slots.
    Bare,
    /// Matched lines. The calibration is perfect, and the slots have no errors of their own.
    Ideal,
    /// Connectors that reflect −18 dB some 25 ps from the board, and the ripple.
    EndLaunch,
    /// Two unlike connectors of any kind, and the ripple.
    Unlike,
}

/// What is written down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    /// The whole complex matrix.
    Complex,
    /// The complex S11.
    Reflection,
    /// The magnitudes of S11 and S21.
    Magnitudes,
}

/// A board's true values, under the keys that `fit` gives them, and the fit's arguments for it.
pub struct Board {
    pub truth: [(&'static str, f64); 5],
    pub arguments: String,
}

fn normal(rng: &mut ChaCha8Rng, sigma: f64) -> f64 {
    sigma * rng.sample::<f64, _>(StandardNormal)
}

/// One error of a calibration: an echo of any phase, 0.2 to 3.5 ns late.
fn echo(rng: &mut ChaCha8Rng, size: f64) -> impl Fn(f64) -> Complex64 + use<> {
    let (phase, delay) = (
        rng.random_range(0.0..TAU),
        0.2e-9 * 17.5f64.powf(rng.random()),
    );
    move |frequency| Complex64::from_polar(size, phase - TAU * frequency * delay)
}

/// S11, S21, S12 and S22 of `network` at each frequency, as an analyser shows them in `setup`.
fn measure(network: &Network, setup: Setup, rng: &mut ChaCha8Rng) -> Vec<[Complex64; 4]> {
    let connectors = [(); 2].map(|()| match setup {
        Setup::Bare => Connector::default(),
        Setup::Ideal => Connector::matched(rng),
        Setup::EndLaunch => Connector::end_launch(rng),
        Setup::Unlike => Connector::any(rng),
    });
    let ripple = if setup == Setup::Ideal { 0.0 } else { RIPPLE };
    let source_match = [(); 2].map(|()| echo(rng, ripple));
    let [directivity, tracking] = [(); 2].map(|()| [(); 4].map(|()| echo(rng, ripple)));
    let point = |(point, &frequency): (usize, &f64)| {
        let [near, far] = [0, 1].map(|port| {
            Chain::of([
                Complex64::ZERO,
                Complex64::ONE,
                source_match[port](frequency),
            ])
            .then(connectors[port].at(frequency))
        });
        let s = |(to, from)| network.s(point, to, from);
        let [s11, s21, s22] = match network.ports() {
            1 => [near.reflection(s((0, 0))), Complex64::ZERO, Complex64::ZERO],
            _ => {
                let board = Chain::of([(0, 0), (1, 0), (1, 1)].map(s));
                near.then(board).then(far.reversed()).scattering()
            }
        };
        std::array::from_fn(|entry| {
            let noise = Complex64::new(normal(rng, NOISE), normal(rng, NOISE)) / 2f64.sqrt();
            [s11, s21, s21, s22][entry] * (1.0 + tracking[entry](frequency))
                + directivity[entry](frequency)
                + noise
        })
    };
    network
        .frequencies()
        .iter()
        .enumerate()
        .map(point)
        .collect()
}

/// Builds the project in `dir` with errors drawn from `seed`, solves it more finely than the fit
/// does, and writes its noisy sweep there.
pub fn board(dir: &Path, seed: u64, (setup, sweep): (Setup, Sweep), overrides: &[String]) -> Board {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let [etch, registration, drill, permittivity, loss] =
        [15.0, 30.0, 20.0, 0.03, 5e-4].map(|sigma| normal(rng, sigma));
    // The vias are solved as a project is read, so the drill's error goes in before that.
    let drawn = Project::load(dir, overrides).unwrap().antenna.guide;
    let drilled = format!("guide.via_drill={}um", drawn.via_drill * 1e6 + drill);
    let mut project = Project::load(dir, &[overrides, &[drilled]].concat()).unwrap();
    let antenna = &mut project.antenna;
    let own = if setup == Setup::Ideal {
        0.0
    } else {
        SLOT_ERROR
    };
    for slot in &mut antenna.slots {
        slot.offset += registration * 1e-6 + normal(rng, own);
        slot.length += 2e-6 * etch + normal(rng, own);
        slot.width += 2e-6 * etch;
    }
    antenna.laminate.permittivity += permittivity;
    antenna.laminate.loss_tangent += loss.abs();
    let truth = [
        ("permittivity", antenna.laminate.permittivity),
        ("etch_bias_um", etch),
        ("registration_um", registration),
        ("drill_um", drill),
        ("loss_tangent", antenna.laminate.loss_tangent),
    ];
    (project.solver.functions, project.solver.bare) = (15, setup == Setup::Bare);
    let frequencies = project.band.frequencies();
    let prediction = solver::predict(&project.antenna, &frequencies, &project.solver).unwrap();

    let (name, heading) = match sweep {
        Sweep::Complex => ("board.s2p", "! Synthetic\n# Hz S RI R 50\n"),
        Sweep::Reflection => ("board.s1p", "! Synthetic\n# Hz S RI R 50\n"),
        Sweep::Magnitudes => ("board.csv", "Frequency (Hz),S11 (dB),S21 (dB)\n"),
    };
    let line = |(s, frequency): ([Complex64; 4], &f64)| {
        let parts = s.map(|s| format!(" {} {}", s.re, s.im));
        let levels = s.map(|s| format!(",{}", 20.0 * s.norm().log10()));
        let cells = match sweep {
            Sweep::Complex => &parts[..],
            Sweep::Reflection => &parts[..1],
            Sweep::Magnitudes => &levels[..2],
        };
        format!("{frequency}{}\n", cells.concat())
    };
    let points = measure(&prediction.network, setup, rng).into_iter();
    let lines: String = points.zip(&frequencies).map(line).collect();
    fs::write(dir.join(name), heading.to_owned() + &lines).unwrap();
    let bare = if setup == Setup::Bare { " --bare" } else { "" };
    Board {
        truth,
        arguments: format!(
            "--set dataset=[{{name='board',kind='synthetic',sparams='{name}'}}]{bare}"
        ),
    }
}
