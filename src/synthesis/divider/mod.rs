//! A 1×2, 1×4 or 1×8 power divider: a tree of junctions, each matched on its own by tuning posts.

mod stage;

#[cfg(test)]
mod tests;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::spread;
use crate::antenna::{Divider, Guide, Laminate};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::solver::vias::{Plane, Point, coincide};
use crate::units::{SPEED_OF_LIGHT, format_frequency, power_db};
use stage::Stage;

/// The frequencies that the posts are tuned at, and those that the result is checked at.
const TUNED_AT: usize = 4;
const CHECKED_AT: usize = 7;
/// The most via pitches across a guide, which bounds the time and memory of a synthesis.
const MOST_PITCHES: f64 = 24.0;

/// Why no divider could be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
#[non_exhaustive]
pub enum DividerError {
    /// The band, whose edges are given in Hz, is not within the guide's single-mode range.
    NotSingleMode(f64, f64),
    /// The posts cannot keep the shop's distance from the walls.
    NoRoom,
    /// The walls have too many vias to solve.
    TooManyVias,
}

impl DividerError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let rounded = |hertz: &f64| format_frequency((hertz / 1e7).round() * 1e7);
        let (problem, remedy) = match self {
            Self::NotSingleMode(low, high) => (
                format!(
                    "a divider needs one mode over its band, but the guide has one only from {} to {}",
                    rounded(low),
                    rounded(high)
                ),
                "change `guide.width`, or narrow `band.operating`",
            ),
            Self::NoRoom => (
                "the guide has no room for tuning posts".to_owned(),
                "use a smaller `guide.via_drill`",
            ),
            Self::TooManyVias => (
                format!(
                    "the guide is more than {MOST_PITCHES} via pitches wide, too many for a divider's synthesis"
                ),
                "use a larger `guide.via_pitch` and `guide.via_drill`",
            ),
        };
        DiagnosticKind::Design.says(problem).remedy(remedy)
    }
}

/// All that a divider depends on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DividerGoal {
    pub laminate: Laminate,
    /// The guide, with the number of outputs.
    pub guide: Guide,
    /// The operating band, in Hz.
    pub band: (f64, f64),
    /// The least laminate between a post and any other via.
    pub web: f64,
}

/// The worst that a divider does over its band, by the via solver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DividerFigures {
    pub s11_db: f64,
    /// The spread of the outputs' levels.
    pub imbalance_db: f64,
    /// The spread of the outputs' phases.
    pub imbalance_deg: f64,
    /// The power that neither leaves by an output nor is reflected.
    pub loss_db: f64,
}

impl DividerFigures {
    /// The worst figure as a multiple of its aim: −20 dB, 0.2 dB and 2°.
    pub fn shortfall(&self) -> f64 {
        let reflection = 10f64.powf((self.s11_db + 20.0) / 20.0);
        reflection
            .max(self.imbalance_db / 0.2)
            .max(self.imbalance_deg / 2.0)
    }
}

impl DividerGoal {
    /// Makes the divider. `progress` is told the share of the work done.
    pub fn synthesise(
        &self,
        progress: &dyn Fn(f64),
    ) -> Result<(Divider, DividerFigures), DividerError> {
        self.check()?;
        let planes = self.planes(TUNED_AT);
        let levels = self.guide.count.ilog2();
        let mut stages = Vec::new();
        for level in (0..levels).rev() {
            let spread = f64::from(1 << level) * self.guide.width / 2.0;
            let mut found = Vec::new();
            let depths = self.depths(spread);
            for (tried, &depth) in (1..).zip(&depths) {
                found.extend(self.tune_stage(&planes, spread, depth));
                let done = stages.len() as f64 + f64::from(tried) / depths.len() as f64;
                progress(done / (f64::from(levels) + 0.3));
            }
            let best = found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
            stages.push(best.ok_or(DividerError::NoRoom)?.1);
        }

        // A bend's TE20 unbalances the next junction, so the guides between them grow until it
        // has died away. That also turns the junctions' reflections against each other.
        let planes = self.planes(CHECKED_AT);
        let build = |widths: f64| {
            let divider = self.assemble(&stages, self.pitches(widths));
            let figures = self.figures(&planes, &divider);
            (divider, figures)
        };
        let mut best = build(0.5);
        for widths in [0.67, 0.83, 1.0, 1.33, 1.67] {
            if best.1.shortfall() < 0.7 || levels == 1 {
                break;
            }
            let longer = build(widths);
            if longer.1.shortfall() < best.1.shortfall() {
                best = longer;
            }
        }
        progress(1.0);
        Ok(best)
    }

    fn check(&self) -> Result<(), DividerError> {
        let cutoff = SPEED_OF_LIGHT
            / (2.0 * self.guide.via_wall_width() * self.laminate.permittivity.sqrt());
        if self.band.0 <= cutoff || self.band.1 >= 2.0 * cutoff {
            return Err(DividerError::NotSingleMode(cutoff, 2.0 * cutoff));
        }
        if self.guide.width > MOST_PITCHES * self.guide.via_pitch {
            return Err(DividerError::TooManyVias);
        }
        Ok(())
    }

    fn planes(&self, count: usize) -> Vec<Plane<'_>> {
        let plane = |frequency| Plane::new(&self.laminate, &self.guide, frequency);
        spread(self.band, count)
            .into_par_iter()
            .map(plane)
            .collect()
    }

    /// The tree of `stages`, with `tail` pitches of guide after each but the last.
    fn assemble(&self, stages: &[Stage], tail: i32) -> Divider {
        let mut vias: Vec<Point> = Vec::new();
        let (mut start, mut inputs) = (0, vec![0.0]);
        // The first lead keeps the wide part away from the connector.
        let mut lead = (self.guide.width / self.guide.via_pitch - 1e-6).ceil() as i32;
        for (index, stage) in stages.iter().enumerate() {
            let tail = if index + 1 == stages.len() { 0 } else { tail };
            let half = [self.walls(stage, lead, tail), stage.posts.clone()].concat();
            for (input, [x, y]) in inputs
                .iter()
                .flat_map(|input| half.iter().map(move |at| (input, *at)))
            {
                for side in [-y, y] {
                    let at = [x + self.along(start + lead), input + side];
                    if !vias.iter().any(|&other| coincide(other, at)) {
                        vias.push(at);
                    }
                }
            }
            inputs = inputs
                .iter()
                .flat_map(|y| [y - stage.spread, y + stage.spread])
                .collect();
            start += lead + stage.depth + tail;
            lead = self.pitches(0.5);
        }
        Divider {
            length: self.along(start + 1),
            vias,
        }
    }

    fn figures(&self, planes: &[Plane], divider: &Divider) -> DividerFigures {
        let at = |plane: &Plane| {
            let s = plane
                .half_junction(&divider.vias, &plane.divider_ports(divider))
                .solve(&[])
                .s;
            let outputs = &s.col_as_slice(0)[1..];
            let range = |of: &dyn Fn(num_complex::Complex64) -> f64| {
                let values = || outputs.iter().map(|output| of(output / outputs[0]));
                values().fold(0.0, f64::max) - values().fold(0.0, f64::min)
            };
            let passed: f64 = outputs.iter().map(|output| 2.0 * output.norm_sqr()).sum();
            let reflected = s[(0, 0)].norm_sqr();
            [
                power_db(reflected),
                range(&|ratio| power_db(ratio.norm_sqr())),
                range(&|ratio| ratio.arg().to_degrees()),
                -power_db(passed + reflected),
            ]
        };
        let worse = |a: [f64; 4], b: [f64; 4]| std::array::from_fn(|i| a[i].max(b[i]));
        let [s11_db, imbalance_db, imbalance_deg, loss_db] =
            planes.par_iter().map(at).reduce(|| [f64::MIN; 4], worse);
        DividerFigures {
            s11_db,
            imbalance_db,
            imbalance_deg,
            loss_db,
        }
    }
}
