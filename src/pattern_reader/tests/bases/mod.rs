//! One field, written in every basis, coordinate system and format, gives the same figures.

mod antenna;
mod incomplete;
mod writers;

use std::f64::consts::PI;
use std::fs;

use proptest::prelude::*;

use crate::input::InputError;
use crate::pattern::Metrics;
use crate::pattern_reader::{ReadOptions, Reading, read};
use antenna::System::{AzOverEl, ElOverAz, Ludwig3, Spherical};
use antenna::{Antenna, STEP, Wave, range};
use writers::decibels;

const LINEAR: Wave = Wave::Linear(0.0);
const WAVES: [Wave; 7] = [
    LINEAR,
    Wave::Right,
    Wave::Linear(90.0),
    Wave::Linear(45.0),
    Wave::Left,
    Wave::Linear(-45.0),
    Wave::Linear(30.0),
];

/// A format's name, and what writes its file and any cross-polar file.
type Writer = (String, Box<dyn Fn(&Antenna) -> Vec<String>>);

fn writer(name: impl Into<String>, write: impl Fn(&Antenna) -> String + 'static) -> Writer {
    (name.into(), Box::new(move |antenna| vec![write(antenna)]))
}

fn cst_writers() -> Vec<Writer> {
    let circular = (Wave::Left, ["Left", "Right"]);
    let mut all = Vec::new();
    for (grid, system, names) in [
        (Spherical, Spherical, ["Theta", "Phi"]),
        (Spherical, Ludwig3, ["Horiz", "Verti"]),
        (AzOverEl, AzOverEl, ["Azimu", "Eleva"]),
        (ElOverAz, ElOverAz, ["Alpha", "Epsil"]),
    ] {
        // CST offers the whole turn in either angle.
        let (turn, half) = (range(0.0, 360.0 - STEP), range(0.0, 180.0 - STEP));
        let other = if grid == AzOverEl {
            [half, turn]
        } else {
            [turn, half]
        };
        for ((wave, names), [firsts, seconds]) in [
            ((LINEAR, names), Antenna::ranges(grid)),
            ((LINEAR, names), other),
            (circular, Antenna::ranges(grid)),
        ] {
            let name = format!("CST {names:?} of {system:?} from {}°", firsts[0]);
            all.push(writer(name, move |antenna| {
                writers::cst(
                    &antenna.scan(grid, &firsts, &seconds),
                    grid,
                    system,
                    wave,
                    names,
                )
            }));
        }
    }
    all.push(writer("CST Azimu and Eleva against θ and φ", |antenna| {
        writers::cst(
            &antenna.sphere(Spherical),
            Spherical,
            AzOverEl,
            LINEAR,
            ["Azimu", "Eleva"],
        )
    }));
    for system in [Spherical, Ludwig3] {
        all.push(writer(
            format!("CST Cross and Copol of {system:?}"),
            move |antenna| {
                writers::cst(
                    &antenna.sphere(Spherical),
                    Spherical,
                    system,
                    LINEAR,
                    ["Cross", "Copol"],
                )
            },
        ));
    }
    all
}

fn nsi_writers() -> Vec<Writer> {
    let mut waves = [
        LINEAR,
        Wave::Linear(20.0),
        Wave::Right,
        Wave::Linear(90.0),
        Wave::Left,
    ]
    .into_iter()
    .cycle();
    let mut all = Vec::new();
    for system in [Spherical, AzOverEl, ElOverAz, Ludwig3] {
        for (grid, wave) in [Spherical, AzOverEl, ElOverAz].into_iter().zip(&mut waves) {
            let name = format!("NSI {wave:?} of {system:?} on {grid:?}");
            all.push(writer(name, move |a| {
                writers::nsi(a, grid, system, wave, &[0, 1])
            }));
        }
    }
    for (grid, wave) in [(Spherical, LINEAR), (AzOverEl, Wave::Right)] {
        let files = move |a: &Antenna| {
            [0, 1]
                .map(|part| writers::nsi(a, grid, grid, wave, &[part]))
                .to_vec()
        };
        all.push((
            format!("NSI {wave:?} of {grid:?} in two files"),
            Box::new(files),
        ));
    }
    all
}

fn table_writers() -> Vec<Writer> {
    let tables = [
        (
            Spherical,
            Spherical,
            LINEAR,
            "Theta [deg],Phi [deg],re(rETheta) [V],im(rETheta) [V],re(rEPhi) [V],im(rEPhi) [V]",
        ),
        (
            Spherical,
            Spherical,
            Wave::Left,
            "Theta [deg],Phi [deg],re(rELHCP) [V],im(rELHCP) [V],re(rERHCP) [V],im(rERHCP) [V]",
        ),
        (
            Spherical,
            Ludwig3,
            LINEAR,
            "Theta [deg],Phi [deg],dB(RealizedGainL3X) [],ang_deg(rEL3X) [deg],dB(RealizedGainL3Y) [],ang_deg(rEL3Y) [deg]",
        ),
        (
            Spherical,
            Spherical,
            LINEAR,
            "theta,phi,v_pol_db,v_pol_phase_deg,h_pol_db,h_pol_phase_deg",
        ),
        (
            Spherical,
            Spherical,
            LINEAR,
            "Elevation,Azimuth,Etheta (dB),Etheta phase (deg),Ephi (dB),Ephi phase (deg)",
        ),
        (
            AzOverEl,
            AzOverEl,
            LINEAR,
            "Az,El,Eaz (dB),Eaz phase (deg),Eel (dB),Eel phase (deg)",
        ),
        (
            AzOverEl,
            Spherical,
            LINEAR,
            "Az,El,Etheta real,Etheta imag,Ephi real,Ephi imag",
        ),
    ];
    let table = |(grid, system, wave, header)| {
        writer(header, move |a| {
            writers::table(a, grid, system, wave, header)
        })
    };
    tables.map(table).into()
}

fn all_writers() -> Vec<Writer> {
    let far_field = ["Phi", "Theta", "E(Phi).", "E(Theta)."];
    let probes = ["Azimuth", "Elevation", "Polar H", "Polar V"];
    let mut all = vec![
        writer("HFSS .ffd", writers::ffd),
        writer("CST .ffs", writers::ffs),
        writer("FEKO .ffe", writers::ffe),
        writer("NEC", writers::nec),
        writer("MVG text", |a| writers::mvg(a, 1.0)),
        writer("MVG text with E(Phi) reversed", |a| writers::mvg(a, -1.0)),
        writer(".trx of the probes", move |a| writers::trx(a, probes, 1.0)),
        writer(".trx with E(Phi) reversed", move |a| {
            writers::trx(a, far_field, -1.0)
        }),
    ];
    for (icomp, conical) in [(1, false), (1, true), (2, false), (3, true), (9, false)] {
        all.push(writer(format!("GRASP ICOMP {icomp}"), move |a| {
            writers::grasp(a, icomp, conical)
        }));
    }
    all.extend(
        [cst_writers(), nsi_writers(), table_writers()]
            .into_iter()
            .flatten(),
    );
    all
}

/// Reads the first of `files`, with any other as its cross-polar file.
fn read_files(files: &[String], mut options: ReadOptions) -> Result<Reading, InputError> {
    let dir = tempfile::tempdir().unwrap();
    let mut paths: Vec<_> = (0..files.len())
        .map(|index| dir.path().join(format!("file{index}")))
        .collect();
    (paths.iter().zip(files)).for_each(|(path, text)| fs::write(path, text).unwrap());
    options.cross_files = paths.split_off(1);
    read(&paths, &options)
}

const FIGURES: [&str; 7] = [
    "peak",
    "beam",
    "beamwidth",
    "side lobe",
    "cross",
    "grid cross",
    "directivity",
];

fn figures(m: &Metrics) -> [Option<f64>; 7] {
    [
        m.peak_db,
        m.beam_deg,
        m.hpbw_deg,
        m.sll_db,
        m.cross_pol_db,
        m.grid_cross_pol_db,
        m.directivity_dbi,
    ]
}

/// The [`FIGURES`] from the antenna's formula, by a fine search and the midpoint rule.
fn true_figures(antenna: &Antenna) -> [f64; 7] {
    let toward = |theta: f64, phi: f64| {
        [
            theta.sin() * phi.cos(),
            theta.sin() * phi.sin(),
            theta.cos(),
        ]
    };
    let in_plane = |degrees: f64| antenna.amplitude(toward(degrees.to_radians(), 0.0));
    let cut: Vec<(f64, f64)> = (-18_000..=18_000)
        .map(|step| f64::from(step) / 200.0)
        .map(|angle| (angle, in_plane(angle)))
        .collect();
    let (beam, peak) = cut
        .iter()
        .copied()
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .unwrap();
    let width = cut
        .iter()
        .filter(|(_, level)| *level >= peak / 2f64.sqrt())
        .count() as f64
        / 200.0;
    // The first side lobes are the highest, and the only ones of the other sign.
    let lobe = cut.iter().map(|(_, level)| -level).fold(0.0, f64::max);
    let cell = PI / 90.0;
    let ring = |row: i32| {
        let theta = (f64::from(row) + 0.5) * cell / 4.0;
        let power = |column: i32| {
            antenna
                .amplitude(toward(theta, f64::from(column) * cell))
                .powi(2)
        };
        (0..180).map(power).sum::<f64>() * theta.sin() * cell * cell / 4.0
    };
    let power = (0..180).map(ring).sum::<f64>() * (1.0 + antenna.leak.powi(2));
    [
        decibels(peak),
        beam,
        width,
        decibels(lobe / peak),
        decibels(antenna.leak),
        decibels(antenna.leak),
        decibels(peak * (4.0 * PI / power).sqrt()),
    ]
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..crate::seeded(3, 13) })]

    #[test]
    fn every_basis_system_and_format_gives_the_same_figures(
        steer in -0.35..0.35,
        leak in 0.01..0.1,
        first_wave in 0..WAVES.len(),
    ) {
        let expected = true_figures(&Antenna { steer, wave: LINEAR, leak });
        let mut faults = Vec::new();
        for ((name, write), wave) in all_writers().into_iter().zip(WAVES.into_iter().cycle().skip(first_wave)) {
            let found = match read_files(&write(&Antenna { steer, wave, leak }), ReadOptions::default()) {
                Ok(reading) => figures(&reading.patterns[0].metrics()),
                Err(error) => {
                    faults.push(format!("{name}: {error}"));
                    continue;
                }
            };
            for ((figure, found), expected) in FIGURES.iter().zip(found).zip(expected) {
                if found.is_none_or(|found| (found - expected).abs() > 0.05) {
                    faults.push(format!("{name}, {wave:?}: {figure} is {found:?}, not {expected}"));
                }
            }
        }
        prop_assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}
