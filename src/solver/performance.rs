//! The figures by which a specification judges an antenna, without the rest of a prediction.

use num_complex::Complex64;
use rayon::prelude::*;

use super::array::Array;
use super::sweep::{Solved, subject};
use super::{Options, SolverError};
use crate::antenna::{Antenna, Criterion, Specification, Verdict};
use crate::pattern::{Cut, Metrics};
use crate::units::power_db;

/// An antenna at one frequency.
#[derive(Clone, Debug)]
pub(crate) struct Performance {
    pub frequency: f64,
    /// The scattering matrix, by rows.
    pub s: [Complex64; 4],
    /// The realised gain through the beam.
    pub cut: Cut,
    metrics: Metrics,
}

impl Performance {
    /// `antenna` at each of `frequencies`, in their order.
    pub fn over(
        antenna: &Antenna,
        frequencies: &[f64],
        options: &Options,
    ) -> Result<Vec<Self>, SolverError> {
        let antenna = subject(antenna, frequencies, options)?;
        let array = Array::new(&antenna, options.functions)?;
        let solve = |&frequency: &f64| {
            let Solved { driven, cut, .. } = Solved::new(&array, frequency, options)?;
            Ok(Self {
                frequency,
                s: driven.s,
                metrics: cut.metrics(),
                cut,
            })
        };
        let solved: Vec<_> = frequencies.par_iter().map(solve).collect();
        solved.into_iter().collect()
    }

    /// The figure that `criterion` bounds.
    pub fn value(&self, criterion: Criterion) -> Option<f64> {
        let (reflected, load) = (self.s[0].norm_sqr(), self.s[2].norm_sqr());
        match criterion {
            // A pattern that is all main beam has side lobes as low as can be asked.
            Criterion::SideLobes => self.metrics.sll_db.or(Some(power_db(0.0))),
            Criterion::S11 => Some(power_db(reflected)),
            Criterion::Beam => self.metrics.beam_deg,
            Criterion::Gain => self.metrics.peak_db,
            Criterion::Beamwidth => self.metrics.hpbw_deg,
            Criterion::LoadPower => Some(load),
            Criterion::AcceptedPower => Some(1.0 - reflected - load),
        }
    }
}

/// An antenna held against a specification.
#[derive(Clone, Debug)]
pub(crate) struct Assessment {
    /// At the specification's frequencies, of which the centre is the first.
    pub points: Vec<Performance>,
    pub verdicts: Vec<Verdict>,
}

impl Assessment {
    pub fn new(
        antenna: &Antenna,
        specification: &Specification,
        options: &Options,
    ) -> Result<Self, SolverError> {
        let frequencies = specification.frequencies(antenna);
        let points = Performance::over(antenna, &frequencies, options)?;
        let verdicts =
            specification.judge(&frequencies, |criterion, at| points[at].value(criterion));
        Ok(Self { points, verdicts })
    }

    pub fn is_met(&self) -> bool {
        self.verdicts.iter().all(Verdict::is_met)
    }

    /// The worst value of a figure that is bounded, and the centre's value of any other.
    pub fn value(&self, criterion: Criterion) -> Option<f64> {
        let verdict = self
            .verdicts
            .iter()
            .find(|verdict| verdict.criterion == criterion);
        verdict.map_or_else(|| self.points[0].value(criterion), |verdict| verdict.value)
    }
}
