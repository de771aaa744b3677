//! From goals to a slot table: places, amplitudes, phases, and then Elliott's procedure.

mod elliott;
mod genetic;
mod iteration;
mod line;
mod phases;
mod spacing;
mod taper;

use num_complex::Complex64;

pub(crate) use elliott::Realised;
pub(crate) use spacing::Alternation;
pub(crate) use taper::{Projection, Taper, least_nbar};

use super::characterisation::{Characterisation, Curve};
use super::room::Room;
use super::{Brief, aperture};
use crate::antenna::{Antenna, Criterion, GeometryError, Slot};
use crate::solver::{Shunts, SolverError};
use crate::units::format_length;
use elliott::Elliott;
use line::Line;
use phases::{Aim, Row};

/// A slot is not realised if its voltage is further than this share from the wanted one.
pub(crate) const REALISED: f64 = 0.05;
/// The thesis's spacing, in guide wavelengths.
const USUAL_SPACING: f64 = 0.7;
/// The share of the power left for the load, unless the goals say.
const USUAL_LOAD_POWER: f64 = 0.1;

/// How the slots are placed along the guide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layout {
    /// Evenly, with phases by a search. Without a spacing, one is chosen.
    Uniform { spacing: Option<f64> },
    /// Wherever a resonant slot is in phase toward the beam.
    Compensated {
        alternation: Alternation,
        least: Option<f64>,
    },
    /// Half a guide wavelength apart, before a short.
    Resonant,
}

/// The choices of a design.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Recipe {
    /// Slots to a guide.
    pub count: usize,
    pub layout: Layout,
    pub taper: Taper,
    pub projection: Projection,
    /// The user's own phase for each slot from the feed, in degrees, beyond the beam's; or none.
    pub phases: Vec<f64>,
    /// The furthest from resonance that the search may put a slot, in degrees.
    pub deviation: f64,
    pub seed: u64,
    /// The user's self-admittances, or none.
    pub admittances: Vec<Curve>,
}

/// Why there is no table.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DesignError {
    #[error(transparent)]
    Solver(#[from] SolverError),
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    #[error(
        "no slot of this width resonates in this guide\n  help: check `slots.width`, `band.centre` and any `design.admittance`"
    )]
    NoResonance,
    #[error(
        "slots {} apart leave no room for a resonant slot, which is {} long\n  help: widen the \
         spacing, turn the beam toward the load, or narrow the guide to lengthen its wave",
        format_length(*.spacing), format_length(*.length)
    )]
    Crowded { spacing: f64, length: f64 },
    #[error(
        "the row reaches round the bend to where its slots cannot see the beam\n  help: use fewer slots, a larger `bend.radius` or a beam nearer the normal"
    )]
    Shadowed,
    #[error(
        "the solver has no answer for the slots that this needs\n  help: check the guide's width, the slots' width and the frequency"
    )]
    NoSolution,
}

/// A table and how well it gives its voltages.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    /// Its slots are numbered from the feed.
    pub antenna: Antenna,
    /// One guide's, from the feed.
    pub slots: Vec<Realised>,
}

impl Recipe {
    /// The slots' positions, and the beam's direction in radians.
    fn place(&self, brief: &Brief, resonant: f64) -> Result<(Vec<f64>, f64), DesignError> {
        let antenna = brief.antenna;
        let wavelength = antenna.guide_wavelength();
        let beam = brief.goals.get(Criterion::Beam).map(f64::to_radians);
        let even = |spacing: f64| (0..self.count).map(|slot| slot as f64 * spacing).collect();
        let usual = (USUAL_SPACING * wavelength).max(1.25 * resonant);
        let (positions, beam): (Vec<f64>, f64) = match self.layout {
            Layout::Resonant => (even(wavelength / 2.0), beam.unwrap_or_default()),
            Layout::Uniform { spacing } => {
                // Near half a wavelength the slots' echoes add up, and beyond 0.8 so do other lobes.
                let suits = |spacing: &f64| {
                    (0.56 * wavelength..0.8 * wavelength).contains(spacing)
                        && *spacing > 1.15 * resonant
                };
                let natural = beam.map(|beam| spacing::natural_spacing(antenna, beam));
                let spacing = spacing.or(natural.filter(suits)).unwrap_or(usual);
                (
                    even(spacing),
                    beam.or(spacing::natural_beam(antenna, spacing))
                        .unwrap_or_default(),
                )
            }
            Layout::Compensated { alternation, least } => {
                let (beam, least) = (beam.unwrap_or_default(), least.unwrap_or(usual));
                let row = spacing::compensated(antenna, self.count, beam, alternation, least);
                (row.ok_or(DesignError::Shadowed)?, beam)
            }
        };
        let spacing = positions
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .fold(f64::INFINITY, f64::min);
        if spacing < resonant + antenna.slots[0].width / 2.0 {
            return Err(DesignError::Crowded {
                spacing,
                length: resonant,
            });
        }
        Ok((
            positions
                .into_iter()
                .map(super::to_table_precision)
                .collect(),
            beam,
        ))
    }

    /// The row that [`Recipe::design`] starts from: its slots are in their places, but all alike.
    pub fn sketch(&self, brief: &Brief) -> Result<Antenna, DesignError> {
        let ideal = brief.antenna.idealised();
        let lone = row_of(&ideal, &[0.0], ideal.slots[0].length).first_guide();
        let resonant = Characterisation::new(&lone, brief.options.functions, &self.admittances)?
            .resonant_length()
            .ok_or(DesignError::NoResonance)?;
        Ok(row_of(
            brief.antenna,
            &self.place(brief, resonant)?.0,
            resonant,
        ))
    }

    /// A table for `brief`, whose antenna lends all but its slots' places and sizes.
    ///
    /// `iterations` rounds of the thesis's correction by the full solver follow (4.9 and 4.10).
    pub fn design(
        &self,
        brief: &Brief,
        iterations: usize,
        progress: &dyn Fn(f64),
    ) -> Result<Design, DesignError> {
        let ideal = brief.options.bare.then(|| brief.antenna.idealised());
        let brief = &Brief {
            antenna: ideal.as_ref().unwrap_or(brief.antenna),
            ..*brief
        };
        let functions = brief.options.functions;
        let lone = row_of(brief.antenna, &[0.0], brief.antenna.slots[0].length).first_guide();
        let characterisation = Characterisation::new(&lone, functions, &self.admittances)?;
        let resonant = characterisation
            .resonant_length()
            .ok_or(DesignError::NoResonance)?;
        let (positions, beam) = self.place(brief, resonant)?;
        let antenna = row_of(brief.antenna, &positions, resonant);
        antenna.check()?;
        let line = Line::new(&antenna, &positions, characterisation.shunts.propagation());
        let load_power = antenna.guide.short.is_none().then(|| {
            // The goal is an upper bound, and the guide's own loss may leave less anyway.
            let wanted = brief
                .goals
                .get(Criterion::LoadPower)
                .map_or(USUAL_LOAD_POWER, |most| 0.95 * most);
            wanted.max(1e-4).min(0.9 / line.loss)
        });
        let (wanted, power) = self.voltages(
            brief,
            &antenna.first_guide(),
            beam,
            &line,
            load_power,
            progress,
        )?;

        let radiation = characterisation
            .at(antenna.slots[0].offset, resonant)
            .ok_or(DesignError::NoSolution)?
            .aperture
            .re;
        let rooms = Room::of(&antenna, brief.shop).into_iter().take(self.count);
        let mut elliott = Elliott {
            rooms: rooms.map(|room| characterisation.confine(room)).collect(),
            slots: vec![Realised::default(); self.count],
            scale: (power / (2.0 * radiation.abs())).sqrt().into(),
            characterisation: &characterisation,
            line: &line,
            antenna,
            functions,
            load_power,
        };
        elliott.solve(&wanted)?;
        let mut design = iteration::correct(&mut elliott, &wanted, iterations)?;
        super::round_slots(&mut design.antenna);
        Ok(design)
    }

    /// The wanted voltages from the feed, and the power that a unit voltage takes.
    fn voltages(
        &self,
        brief: &Brief,
        row: &Antenna,
        beam: f64,
        line: &Line,
        load_power: Option<f64>,
        progress: &dyn Fn(f64),
    ) -> Result<(Vec<Complex64>, f64), DesignError> {
        let side_lobes = self
            .taper
            .side_lobes()
            .or(brief.goals.get(Criterion::SideLobes))
            .unwrap_or(-20.0);
        let skirt = aperture::skirt(row, beam.to_degrees(), side_lobes);
        let lobes = aperture::angles(row, 4.0)
            .into_iter()
            .filter(|angle| (angle - beam.to_degrees()).abs() > skirt);
        let angles: Vec<f64> = std::iter::once(beam.to_degrees()).chain(lobes).collect();
        let patterns = Shunts::new(row, brief.options.functions)?.patterns(&angles);

        let middle = row.slot_span().1 / 2.0;
        let place = |slot: &Slot| spacing::project(row, slot.position - middle, beam).0;
        let places: Vec<f64> = row.slots.iter().map(place).collect();
        if !places.is_sorted_by(|a, b| a < b) {
            return Err(DesignError::Shadowed);
        }
        let elements: Vec<f64> = patterns.row(0).iter().map(|field| field.norm()).collect();
        let amplitudes = self.taper.amplitudes(&places, &elements, self.projection);
        let own = |slot: usize| {
            self.phases
                .get(slot)
                .map_or(0.0, |degrees| degrees.to_radians())
        };
        let ideal: Vec<f64> = (0..self.count)
            .map(|slot| own(slot) - patterns[(0, slot)].arg())
            .collect();
        let row = Row {
            line,
            amplitudes: &amplitudes,
            ideal: &ideal,
            load_power,
        };
        let voltages = if matches!(self.layout, Layout::Uniform { .. }) && self.phases.is_empty() {
            let s11 = brief.goals.get(Criterion::S11).unwrap_or(-15.0) - 4.0;
            row.search(
                &Aim {
                    patterns,
                    side_lobes,
                    s11,
                    deviation: self.deviation.to_radians(),
                },
                self.seed,
                progress,
            )
        } else {
            row.turned()
        };
        Ok((voltages, row.power()))
    }
}

/// `antenna` with alternating slots of one `length` at `positions` in each guide.
fn row_of(antenna: &Antenna, positions: &[f64], length: f64) -> Antenna {
    let offset = 0.03 * antenna.guide.equivalent_width();
    let row = |guide: usize| {
        (1..)
            .zip(positions)
            .map(move |(number, &position): (u32, _)| Slot {
                number,
                guide,
                position,
                offset: if number % 2 == 1 { offset } else { -offset },
                length,
                width: antenna.slots[0].width,
            })
    };
    Antenna {
        slots: (0..antenna.guide.count).flat_map(row).collect(),
        ..antenna.clone()
    }
}
