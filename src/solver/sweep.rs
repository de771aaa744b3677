//! An antenna solved over frequency.

use num_complex::Complex64;
use rayon::prelude::*;

use super::array::Array;
use super::edges::is_in_air;
use super::ends::End;
use super::excitation::{Excitation, PowerBudget};
use super::far_field::FarField;
use super::medium::Medium;
use super::system::Driven;
use super::vias::ViaWall;
use super::{Options, PORT_IMPEDANCE, SolverError, validity};
use crate::antenna::Antenna;
use crate::input::Diagnostic;
use crate::network::Network;
use crate::pattern::{Cut, Pattern, Scale};
use crate::units::power_db;

/// What the solver expects of an antenna. The lists follow the network's frequencies.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The two-port from the feed to the load, or the one-port of a shorted antenna.
    pub network: Network,
    /// The realised gain in the H-plane with the load matched, and the directivity of its peak.
    ///
    /// Of a board in air these hold the front half, so that its back lobe is no side lobe.
    pub patterns: Vec<Pattern>,
    /// The beam over the highest level more than 90° from the normal in the same cut, in dB. There
    /// is none before a flat conductor.
    pub front_to_back: Vec<Option<f64>>,
    /// Where the incident power goes.
    pub power: Vec<PowerBudget>,
    /// The slots, in the antenna's order.
    pub slots: Vec<Vec<Excitation>>,
    /// The divider alone, from its input to its outputs by rising y, where there is one.
    pub divider: Option<Network>,
    /// What the via walls really do at the centre frequency, as a check on the equivalent width.
    pub(crate) via_wall: Option<ViaWall>,
    /// Where the antenna lies outside the model's range.
    pub warnings: Vec<String>,
    /// The same as data.
    pub diagnostics: Vec<Diagnostic>,
}

/// The realised gain in every direction at one frequency.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sphere {
    /// Through the beam, against the angle from the H-plane toward +y.
    ///
    /// A real board's is the cone about its length, and goes round the back if that is open. An
    /// endless ground's is the great circle.
    pub e_plane: Pattern,
    /// Elevations in degrees, each with its cut against azimuth.
    pub cones: Vec<(f64, Cut)>,
}

/// The antenna that `options` asks for, once it is known to be within the solver's limits.
pub(crate) fn subject(
    antenna: &Antenna,
    frequencies: &[f64],
    options: &Options,
) -> Result<Antenna, SolverError> {
    let antenna = match options.bare {
        true if options.keeps_board => antenna.first_guide(),
        true => antenna.idealised().first_guide(),
        false => antenna.clone(),
    };
    validity::check(&antenna, frequencies, options)?;
    Ok(antenna)
}

/// One frequency of a sweep.
pub(super) struct Solved {
    medium: Medium,
    pub driven: Driven,
    pub field: FarField,
    /// The cone of azimuth through the beam.
    pub cut: Cut,
    /// The highest level behind the board on that cone, if it has any field there.
    back: Option<f64>,
    /// That cone's elevation in degrees, where the beam is steered out of the H-plane.
    elevation: Option<f64>,
    /// The divider's matrix by rows; empty without one.
    divider: Vec<Complex64>,
}

impl Solved {
    pub fn new(array: &Array, frequency: f64, options: &Options) -> Result<Self, SolverError> {
        let medium = array.medium(frequency);
        let end = End::of(array.antenna, frequency, options.bare);
        let driven = array
            .drive(&medium, &end)
            .ok_or(SolverError::OutOfRange(frequency))?;
        let field = FarField::new(array, &driven, &medium);
        let mut cut = field.cone(0.0, field.resolution());
        let mut elevation = None;
        if array.antenna.is_steered() {
            // The beam's azimuth moves a little with its elevation, so look twice.
            for _ in 0..2 {
                let degrees = peak(&field.great_circle(peak(&cut)));
                (cut, elevation) = (field.cone(degrees, field.resolution()), Some(degrees));
            }
        }
        let levels = cut.angles.iter().zip(&cut.co);
        let behind = levels.filter(|(angle, _)| angle.abs() > 90.0);
        let back = behind.map(|(_, level)| *level).reduce(f64::max);
        if is_in_air(array.antenna) {
            cut = cut.front();
        }
        let rows = end.divider.iter().flat_map(|s| s.row_iter());
        Ok(Self {
            divider: rows.flat_map(|row| row.iter().copied()).collect(),
            medium,
            driven,
            field,
            cut,
            back,
            elevation,
        })
    }
}

/// The angle of the beam in `cut`, or of its highest sample if that is at an end.
fn peak(cut: &Cut) -> f64 {
    let highest = cut
        .angles
        .iter()
        .zip(&cut.co)
        .max_by(|a, b| a.1.total_cmp(b.1));
    cut.metrics()
        .beam_deg
        .or(highest.map(|sample| *sample.0))
        .unwrap_or_default()
}

/// Solves `antenna` at each of `frequencies`, in Hz. They are sorted, and repeats are dropped.
///
/// ```
/// use slotforge::{project::Project, solver};
/// let project = Project::load("templates/starters/k25-1x25".as_ref(), &[])?;
/// let prediction = solver::predict(&project.antenna, &[25e9], &project.solver)?;
/// let beam = prediction.patterns[0].metrics().beam_deg.unwrap();
/// assert!((beam - 2.0).abs() < 0.7);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn predict(
    antenna: &Antenna,
    frequencies: &[f64],
    options: &Options,
) -> Result<Prediction, SolverError> {
    let mut frequencies = frequencies.to_vec();
    frequencies.sort_by(f64::total_cmp);
    frequencies.dedup();
    let antenna = &subject(antenna, &frequencies, options)?;
    let mut array = Array::new(antenna, options.functions)?;
    array.prepare_sweep(&frequencies);
    let solve = |&frequency: &f64| {
        let Solved {
            medium,
            driven,
            field,
            cut,
            back,
            elevation,
            divider,
        } = Solved::new(&array, frequency, options)?;
        let radiated = field.radiated();
        // With nothing on the slots but the dipoles' field, a directivity would mean nothing.
        let peak = cut.metrics().peak_db;
        let directivity = peak
            .filter(|_| radiated > 1e-9)
            .map(|gain| gain - power_db(radiated));
        let power = PowerBudget::new(antenna, frequency, &driven, radiated);
        Ok((
            (driven.s, peak.zip(back).map(|(peak, back)| peak - back)),
            (cut, elevation, directivity),
            power,
            array.excitations(&medium, &driven),
            divider,
        ))
    };
    let (solved, via_wall) = rayon::join(
        || {
            frequencies
                .par_iter()
                .map(solve)
                .collect::<Vec<Result<_, SolverError>>>()
        },
        || ViaWall::new(&antenna.laminate, &antenna.guide, antenna.centre_frequency),
    );
    let (s, cuts, power, slots, dividers): (Vec<_>, Vec<_>, Vec<_>, Vec<_>, Vec<_>) =
        solved.into_iter().collect::<Result<_, _>>()?;
    let (s, front_to_back): (Vec<[Complex64; 4]>, Vec<_>) = s.into_iter().unzip();
    // Labels and lists of one are made only now. Kept during the sweep, such small blocks pin the
    // gaps beside each frequency's aligned matrices, and glibc's heap grows by a matrix a frequency.
    let pattern =
        |(&frequency, (cut, elevation, directivity)): (&f64, (Cut, Option<f64>, Option<f64>))| {
            let label = elevation.map_or("H-plane".to_owned(), |degrees| {
                format!("elevation {degrees:.1}°")
            });
            let mut pattern = Pattern::new(
                Some(frequency),
                Scale::RealisedGain,
                vec![Cut { label, ..cut }],
            );
            pattern.directivity = directivity;
            pattern
        };
    let patterns = frequencies.iter().zip(cuts).map(pattern).collect();
    let network = |ports, s| Network::new(ports, frequencies.clone(), s, PORT_IMPEDANCE);
    let ports = antenna.guide.ports();
    let s = s.iter().flat_map(|matrix| &matrix[..ports * ports]);
    let diagnostics = validity::warnings(antenna, via_wall, &frequencies);
    Ok(Prediction {
        network: network(ports, s.copied().collect()),
        patterns,
        front_to_back,
        power,
        slots,
        divider: (!dividers[0].is_empty())
            .then(|| network(antenna.guide.count + 1, dividers.concat())),
        via_wall,
        warnings: diagnostics.iter().map(Diagnostic::to_string).collect(),
        diagnostics,
    })
}

impl Solved {
    fn alone(antenna: &Antenna, frequency: f64, options: &Options) -> Result<Self, SolverError> {
        let antenna = subject(antenna, &[frequency], options)?;
        Self::new(
            &Array::new(&antenna, options.functions)?,
            frequency,
            options,
        )
    }

    fn e_plane(&self, frequency: f64) -> Pattern {
        let cut = (self.field).e_plane(peak(&self.cut), self.elevation.unwrap_or_default());
        Pattern::new(Some(frequency), Scale::RealisedGain, vec![cut])
    }
}

/// [`Sphere::e_plane`] alone.
pub(crate) fn e_plane(
    antenna: &Antenna,
    frequency: f64,
    options: &Options,
) -> Result<Pattern, SolverError> {
    Ok(Solved::alone(antenna, frequency, options)?.e_plane(frequency))
}

/// The pattern of `antenna` over the whole sphere at `frequency`, or over the half before a flat
/// conductor.
pub fn sphere(antenna: &Antenna, frequency: f64, options: &Options) -> Result<Sphere, SolverError> {
    let solved = Solved::alone(antenna, frequency, options)?;
    let per_degree = (solved.field.resolution() / 4).min(5);
    let cone = |step: i32| {
        let elevation = f64::from(2 * step);
        (elevation, solved.field.cone(elevation, per_degree))
    };
    Ok(Sphere {
        e_plane: solved.e_plane(frequency),
        cones: (-45..=45).into_par_iter().map(cone).collect(),
    })
}
