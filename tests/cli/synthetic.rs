//! Synthetic boards of the starter with hidden errors, for the fit's tests and its benchmark.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use num_complex::Complex64;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use slotforge::project::Project;
use slotforge::solver;

/// The noise's root-mean-square: −50 dB.
const NOISE: f64 = 3.162e-3;

/// How a board is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sweep {
    /// Complex, at the outer slots.
    Bare,
    /// Complex, through connectors of unknown delay and loss.
    Connected,
    /// The magnitudes of S11 and S21 only, through those connectors.
    Magnitudes,
}

/// A board's true values, under the keys that `fit` gives them, and the fit's arguments for it.
pub struct Board {
    pub truth: [(&'static str, f64); 5],
    pub arguments: String,
}

/// Builds the project in `dir` with errors drawn from `seed`, solves it more finely than the fit
/// does, and writes its noisy sweep there.
pub fn board(dir: &Path, seed: u64, sweep: Sweep, overrides: &[String]) -> Board {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut normal = |sigma: f64| sigma * rng.sample::<f64, _>(StandardNormal);
    let [etch, registration, drill, permittivity, loss] =
        [15.0, 30.0, 20.0, 0.03, 5e-4].map(&mut normal);
    let mut project = Project::load(dir, overrides).unwrap();
    let antenna = &mut project.antenna;
    for slot in &mut antenna.slots {
        slot.offset += registration * 1e-6;
        slot.length += 2e-6 * etch;
        slot.width += 2e-6 * etch;
    }
    antenna.guide.via_drill += drill * 1e-6;
    antenna.laminate.permittivity += permittivity;
    antenna.laminate.loss_tangent += loss.abs();
    let truth = [
        ("permittivity", antenna.laminate.permittivity),
        ("etch_bias_um", etch),
        ("registration_um", registration),
        ("drill_um", drill),
        ("loss_tangent", antenna.laminate.loss_tangent),
    ];
    (project.solver.functions, project.solver.bare) = (15, sweep == Sweep::Bare);
    let network = solver::predict(
        &project.antenna,
        &project.band.frequencies(),
        &project.solver,
    )
    .unwrap()
    .network;

    let delays = [70e-12 + normal(25e-12), 70e-12 + normal(25e-12)];
    let (name, mut text) = match sweep {
        Sweep::Magnitudes => ("board.csv", "Frequency (Hz),S11 (dB),S21 (dB)\n".to_owned()),
        _ => ("board.s2p", "! Synthetic\n# Hz S RI R 50\n".to_owned()),
    };
    for (point, &frequency) in network.frequencies().iter().enumerate() {
        let connector = |port: usize| match sweep {
            Sweep::Bare => Complex64::ONE,
            _ => Complex64::new(
                -0.02 * (frequency / 25e9).sqrt(),
                -TAU * frequency * delays[port],
            )
            .exp(),
        };
        let s = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(to, from)| {
            let noise = Complex64::new(normal(NOISE), normal(NOISE)) / 2f64.sqrt();
            network.s(point, to, from) * connector(to) * connector(from) + noise
        });
        match sweep {
            Sweep::Magnitudes => writeln!(
                text,
                "{frequency},{},{}",
                20.0 * s[0].norm().log10(),
                20.0 * s[1].norm().log10()
            ),
            _ => writeln!(
                text,
                "{frequency}{}",
                s.map(|s| format!(" {} {}", s.re, s.im)).concat()
            ),
        }
        .unwrap();
    }
    fs::write(dir.join(name), text).unwrap();
    let bare = if sweep == Sweep::Bare { " --bare" } else { "" };
    Board {
        truth,
        arguments: format!(
            "--set dataset=[{{name='board',kind='synthetic',sparams='{name}'}}]{bare}"
        ),
    }
}
