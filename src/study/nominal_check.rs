//! What an antenna is predicted to do, as far as that decides whether to order it.

use crate::antenna::{Antenna, Cause, Deviation, Sizes, Specification, Verdict};
use crate::layout::Solved;
use crate::solver::{self, Assessment, Options, SolverError};

/// What shops that read a drill file as finished sizes commonly add to a plated hole, in metres.
pub(crate) const USUAL_ENLARGEMENT: f64 = 0.1e-3;

/// An antenna's figures at its centre frequency.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct KeyFigures {
    /// The share of the incident power.
    pub radiated: f64,
    /// The reflection at the feed.
    pub s11_db: f64,
    /// The realised gain.
    pub gain_dbi: Option<f64>,
    /// The side-lobe level.
    pub sll_db: Option<f64>,
    /// The beam angle.
    pub beam_deg: Option<f64>,
}

impl KeyFigures {
    fn of(antenna: &Antenna, options: &Options) -> Result<Self, SolverError> {
        let prediction = solver::predict(antenna, &[antenna.centre_frequency], options)?;
        let (power, pattern) = (prediction.power[0], prediction.patterns[0].metrics());
        Ok(Self {
            radiated: power.radiated,
            s11_db: crate::units::power_db(power.reflected),
            gain_dbi: pattern.gain_dbi,
            sll_db: pattern.sll_db,
            beam_deg: pattern.beam_deg,
        })
    }

    /// Those of the board with its vias drilled [`USUAL_ENLARGEMENT`] too large; none if the vias
    /// would then meet each other or a slot, or the guide would be cut off.
    pub(crate) fn with_enlarged_holes(antenna: &Antenna, options: &Options) -> Option<Self> {
        let built = Deviation::from(Sizes::only(Cause::Drill, USUAL_ENLARGEMENT)).apply(antenna);
        built.check().ok()?;
        Self::of(&built, options).ok()
    }
}

/// An antenna as it is drawn, held against its limits.
#[derive(Clone, Debug)]
pub(crate) struct NominalCheck {
    pub figures: KeyFigures,
    pub verdicts: Vec<Verdict>,
}

impl NominalCheck {
    pub fn new(
        antenna: &Antenna,
        limits: &Specification,
        options: &Options,
    ) -> Result<Self, SolverError> {
        Ok(Self {
            verdicts: Assessment::verdicts(antenna, limits, options)?,
            figures: KeyFigures::of(antenna, options)?,
        })
    }

    /// The limits that are missed.
    pub fn misses(&self) -> impl Iterator<Item = &Verdict> {
        self.verdicts.iter().filter(|verdict| !verdict.is_met())
    }

    /// What the rule check takes from a `nominal` check, with the `leakage_db` of the via walls.
    pub fn for_rules(nominal: Option<&Self>, leakage_db: Option<f64>) -> Solved {
        Solved {
            leakage_db,
            radiated: nominal.map(|own| own.figures.radiated),
            s11_db: nominal.map(|own| own.figures.s11_db),
        }
    }
}
