//! From goals to a slot table: places, amplitudes, phases, and then Elliott's procedure.

mod comparison;
mod elliott;
mod genetic;
mod iteration;
mod line;
mod matching;
mod phases;
mod resonant;
mod simplex;
mod spacing;
mod taper;

use num_complex::Complex64;

pub(crate) use elliott::Realised;
pub(crate) use spacing::Alternation;
pub(crate) use taper::{Projection, Taper, least_nbar};

use super::characterisation::{Characterisation, Curve};
use super::limits::{SizeLimits, copper_between};
use super::merit::{lost_gain, misses};
use super::{DesignProblem, aperture};
use crate::antenna::{Antenna, Criterion, GeometryError, Slot};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::solver::{Assessment, Shunts, SolverError, TwoPort, approach};
use crate::units::format_length;
use elliott::{Elliott, Target};
use line::Line;
use matching::{Matching, Site};
use phases::{Objective, Row};

/// A slot is not realised if its voltage is further than this share from the wanted one.
pub(crate) const REALISED: f64 = 0.05;
/// The thesis's spacing, in guide wavelengths.
const USUAL_SPACING: f64 = 0.7;
/// The share of the power left for the load, unless the goals say.
const USUAL_LOAD_POWER: f64 = 0.1;
/// The match to design for, unless the goals say.
const USUAL_S11_DB: f64 = -15.0;
/// How far inside that a shorted guide's reflection begins to count, in dB.
const MATCH_MARGIN_DB: f64 = 3.0;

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
    /// About half a guide wavelength apart, or a whole one, before a short.
    Resonant,
}

/// The choices of a design.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DesignSettings {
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
#[error("{}", self.diagnostic().as_error())]
pub(crate) enum DesignError {
    #[error(transparent)]
    Solver(#[from] SolverError),
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    NoResonance,
    Crowded {
        spacing: f64,
        length: f64,
    },
    Shadowed,
    NoSolution,
}

impl DesignError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let (problem, remedy) = match self {
            Self::Solver(error) => return error.diagnostic(),
            Self::Geometry(error) => return error.diagnostic(),
            Self::NoResonance => (
                "no slot of this width resonates in this guide".to_owned(),
                "check `slots.width`, `band.centre` and any `design.admittance`",
            ),
            Self::Crowded { spacing, length } => (
                format!(
                    "slots {} apart leave no room for a resonant slot, which is {} long",
                    format_length(*spacing),
                    format_length(*length)
                ),
                "widen the spacing, turn the beam toward the load, or narrow the guide to lengthen its wave",
            ),
            Self::Shadowed => (
                "the row reaches round the bend to where its slots cannot see the beam".to_owned(),
                "use fewer slots, a larger `bend.radius` or a beam nearer the normal",
            ),
            Self::NoSolution => (
                "the solver has no answer for the slots that this needs".to_owned(),
                "check the guide's width, the slots' width and the frequency",
            ),
        };
        DiagnosticKind::Design.says(problem).remedy(remedy)
    }
}

/// A table and how well it gives its voltages.
#[derive(Clone, Debug)]
pub(crate) struct Design {
    /// Its slots are numbered from the feed.
    pub antenna: Antenna,
    /// One guide's, from the feed.
    pub slots: Vec<Realised>,
}

impl Design {
    /// The largest of its slots' residuals.
    fn residual(&self) -> f64 {
        self.slots
            .iter()
            .map(|slot| slot.residual)
            .fold(0.0, f64::max)
    }
}

/// Where the slots of a row lie, from the feed, and its beam's direction in radians.
struct Places {
    positions: Vec<f64>,
    beam: f64,
}

impl DesignSettings {
    /// The rows that are worth trying, the plainest first. There is at least one.
    fn place(
        &self,
        problem: &DesignProblem,
        lone: &Characterisation,
    ) -> Result<Vec<Places>, DesignError> {
        let antenna = problem.antenna;
        let resonant = lone.resonant_length().ok_or(DesignError::NoResonance)?;
        let wavelength = antenna.guide_wavelength();
        let beam = problem.goals.get(Criterion::Beam).map(f64::to_radians);
        let even = |spacing: f64| (0..self.count).map(|slot| slot as f64 * spacing).collect();
        let places = |positions: Vec<f64>, beam: f64| Places {
            positions: positions
                .into_iter()
                .map(super::to_table_precision)
                .collect(),
            beam,
        };
        let crowded = |spacing| DesignError::Crowded {
            spacing,
            length: resonant,
        };
        let usual = (USUAL_SPACING * wavelength).max(1.25 * resonant);
        let (positions, beam): (Vec<f64>, f64) = match self.layout {
            Layout::Resonant => {
                let slot = lone
                    .at(first_offset(antenna), resonant)
                    .ok_or(DesignError::NoSolution)?;
                let copper = copper_between(&antenna.slots[0], problem.shop);
                let rows: Vec<Places> = resonant::spacings(antenna, &slot, resonant, copper)
                    .into_iter()
                    .map(|spacing| places(even(spacing), beam.unwrap_or_default()))
                    .collect();
                return if rows.is_empty() {
                    Err(crowded(wavelength / 2.0))
                } else {
                    Ok(rows)
                };
            }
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
            return Err(crowded(spacing));
        }
        Ok(vec![places(positions, beam)])
    }

    /// The row that [`DesignSettings::design`] starts from: its slots are in their places, but all alike.
    pub fn initial_row(&self, problem: &DesignProblem) -> Result<Antenna, DesignError> {
        let lone = lone_slot(&problem.antenna.idealised());
        let lone = Characterisation::new(&lone, problem.options.functions, &self.admittances)?;
        let resonant = lone.resonant_length().ok_or(DesignError::NoResonance)?;
        Ok(row_within(
            problem.antenna,
            &self.place(problem, &lone)?[0].positions,
            resonant,
        ))
    }

    /// A table for `problem`, whose antenna gives all but its slots' places and sizes.
    ///
    /// `iterations` rounds of the thesis's correction by the full solver follow (4.9 and 4.10).
    pub fn design(
        &self,
        problem: &DesignProblem,
        iterations: usize,
        progress: &dyn Fn(f64),
    ) -> Result<Design, DesignError> {
        self.with_lone_slot(problem, |problem, lone| {
            let realise =
                |places: &Places| self.realise(problem, lone, places, iterations, progress);
            match &self.place(problem, lone)?[..] {
                [only] => realise(only),
                several => first_acceptable(problem, several.iter().map(realise)),
            }
        })
    }

    /// New offsets and lengths for the first guide's slots of `problem`, which stay in their places.
    pub fn resize(&self, problem: &DesignProblem) -> Result<Antenna, DesignError> {
        let row = problem.antenna.first_guide();
        let (first, last) = row.slot_span();
        let positions: Vec<f64> = row.slots.iter().map(|slot| slot.position - first).collect();
        let natural = match self.layout {
            Layout::Uniform { .. } => {
                spacing::natural_beam(&row, (last - first) / (positions.len() - 1) as f64)
            }
            _ => None,
        };
        let goal = problem.goals.get(Criterion::Beam).map(f64::to_radians);
        let places = Places {
            positions,
            beam: goal.or(natural).unwrap_or_default(),
        };
        let design = self.with_lone_slot(problem, |problem, lone| {
            self.realise(problem, lone, &places, 0, &|_| ())
        })?;
        Ok(problem.antenna.with_sizes_of(&design.antenna.first_guide()))
    }

    /// Does `job` for the antenna of `problem` as it is to be solved, with its lone slot.
    fn with_lone_slot(
        &self,
        problem: &DesignProblem,
        job: impl FnOnce(&DesignProblem, &Characterisation) -> Result<Design, DesignError>,
    ) -> Result<Design, DesignError> {
        let ideal = problem.options.bare.then(|| problem.antenna.idealised());
        let antenna = ideal.as_ref().unwrap_or(problem.antenna);
        let lone = lone_slot(antenna);
        let lone = Characterisation::new(&lone, problem.options.functions, &self.admittances)?;
        job(
            &DesignProblem {
                antenna,
                ..*problem
            },
            &lone,
        )
    }

    /// The table for slots in these `places`.
    fn realise(
        &self,
        problem: &DesignProblem,
        lone: &Characterisation,
        Places { positions, beam }: &Places,
        iterations: usize,
        progress: &dyn Fn(f64),
    ) -> Result<Design, DesignError> {
        let resonant = lone.resonant_length().ok_or(DesignError::NoResonance)?;
        let antenna = row_within(problem.antenna, positions, resonant);
        antenna.check()?;
        let line = Line::new(&antenna, positions, lone.shunts.propagation());
        let load_power = antenna
            .guide
            .short
            .is_none()
            .then(|| load_power(problem, &line));
        let (wanted, power) = self.voltages(
            problem,
            &antenna.first_guide(),
            *beam,
            &line,
            load_power,
            progress,
        )?;

        let slot = lone
            .at(first_offset(&antenna), resonant)
            .ok_or(DesignError::NoSolution)?;
        let mut scale: Complex64 = (power / (2.0 * slot.aperture.re.abs())).sqrt().into();
        let target = match load_power {
            Some(share) => Target::LoadPower(share),
            None => {
                let matching = matching(problem, &antenna);
                let site = |voltage: &Complex64| Site::alone(slot, scale * voltage);
                let sites: Vec<Site> = wanted.iter().map(site).collect();
                scale *= matching.best(&line, &sites);
                Target::Match(matching)
            }
        };
        let size_limits = SizeLimits::of(&antenna, problem.shop)
            .into_iter()
            .take(self.count);
        let mut elliott = Elliott {
            size_limits: size_limits.map(|limits| lone.confine(limits)).collect(),
            slots: vec![Realised::default(); self.count],
            scale,
            characterisation: lone,
            line: &line,
            antenna,
            functions: problem.options.functions,
            target,
        };
        elliott.solve(&wanted)?;
        let mut design = iteration::correct(&mut elliott, &wanted, iterations)?;
        super::round_slots(&mut design.antenna);
        Ok(design)
    }

    /// The wanted voltages from the feed, and the power that a unit voltage takes.
    fn voltages(
        &self,
        problem: &DesignProblem,
        row: &Antenna,
        beam: f64,
        line: &Line,
        load_power: Option<f64>,
        progress: &dyn Fn(f64),
    ) -> Result<(Vec<Complex64>, f64), DesignError> {
        let side_lobes = self
            .taper
            .side_lobes()
            .or(problem.goals.get(Criterion::SideLobes))
            .unwrap_or(-20.0);
        let skirt = aperture::skirt(row, beam.to_degrees(), side_lobes);
        let lobes = aperture::angles(row, 4.0)
            .into_iter()
            .filter(|angle| (angle - beam.to_degrees()).abs() > skirt);
        let angles: Vec<f64> = std::iter::once(beam.to_degrees()).chain(lobes).collect();
        let patterns = Shunts::new(row, problem.options.functions)?.patterns(&angles);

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
            let s11 = problem.goals.get(Criterion::S11).unwrap_or(USUAL_S11_DB) - 4.0;
            row.search(
                &Objective {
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

/// The share of the power to leave for the load.
///
/// A goal is only an upper bound. Where the guide itself loses over 3 dB the share falls with that
/// loss, or most of the power would be spent in carrying it there.
fn load_power(problem: &DesignProblem, line: &Line) -> f64 {
    let goal = problem.goals.get(Criterion::LoadPower);
    let share = goal.map_or(USUAL_LOAD_POWER, |most| 0.95 * most).max(1e-4);
    share.min((2.0 * share).min(0.9) / line.loss)
}

/// What the shorted `row` is matched to.
fn matching(problem: &DesignProblem, row: &Antenna) -> Matching {
    let goal = problem.goals.get(Criterion::S11).unwrap_or(USUAL_S11_DB);
    Matching {
        feed: if problem.options.bare {
            TwoPort::line(Complex64::ZERO, 0.0)
        } else {
            approach(row)
        },
        reflection: 10f64.powf((goal.min(USUAL_S11_DB) - MATCH_MARGIN_DB) / 20.0),
    }
}

/// The first of `designs` whose slots are all realised and which meets the goals in the full solver.
/// Failing that, the nearest to the goals, and of those the one with the least residual.
fn first_acceptable(
    problem: &DesignProblem,
    designs: impl Iterator<Item = Result<Design, DesignError>>,
) -> Result<Design, DesignError> {
    let (mut tried, mut failure) = (Vec::new(), None);
    for design in designs {
        let assessed = design.and_then(|design| {
            let assessment = Assessment::new(&design.antenna, problem.goals, problem.options)?;
            Ok((design, assessment))
        });
        match assessed {
            Ok((design, assessment)) if assessment.is_met() && design.residual() <= REALISED => {
                return Ok(design);
            }
            Ok(assessed) => tried.push(assessed),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let assessments = tried.iter().map(|(_, assessment)| assessment);
    let Some(strongest) = assessments
        .max_by(|a, b| a.gain_over(b).total_cmp(&0.0))
        .cloned()
    else {
        return Err(failure.unwrap_or(DesignError::NoSolution));
    };
    let rank = |(design, assessment): &(Design, Assessment)| {
        let distance = misses(assessment) + lost_gain(assessment, &strongest);
        distance + design.residual().min(1.0)
    };
    let best = tried.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b)));
    best.map(|(design, _)| design)
        .ok_or(DesignError::NoSolution)
}

/// The offset that every slot starts from.
fn first_offset(antenna: &Antenna) -> f64 {
    0.03 * antenna.guide.equivalent_width()
}

/// One guide of `antenna` with a single slot.
fn lone_slot(antenna: &Antenna) -> Antenna {
    row_of(antenna, &[0.0], antenna.slots[0].length).first_guide()
}

/// A row at `positions` of slots that are `resonant` long, or as long as there is room for.
fn row_within(antenna: &Antenna, positions: &[f64], resonant: f64) -> Antenna {
    let width = antenna.slots[0].width;
    let size_limits = positions
        .windows(2)
        .map(|pair| pair[1] - pair[0] - width / 2.0);
    row_of(antenna, positions, size_limits.fold(resonant, f64::min))
}

/// `antenna` with alternating slots of one `length` at `positions` in each guide.
fn row_of(antenna: &Antenna, positions: &[f64], length: f64) -> Antenna {
    let offset = first_offset(antenna);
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
