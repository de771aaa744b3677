//! Elliott's procedure: the offset and length that give each slot its voltage (thesis 3.2).
//!
//! A pass walks from the far end to the feed. At each slot the line's voltage U is known from the
//! slots behind it, and the offset and length solve f·U = Y·v + Σ g·v′. The mutual admittances g are
//! those of the pass before. Between passes the voltages' common scale is corrected, for the power
//! to the load or for the match of a shorted guide.

use num_complex::Complex64;

use super::DesignError;
use super::line::{Line, State};
use super::matching::{ERROR_WEIGHT, Matching, Site};
use super::phases::from_resonance;
use crate::antenna::Antenna;
use crate::numeric::{Jacobian, Matrix, Search};
use crate::solver::{Shunt, Shunts};
use crate::synthesis::characterisation::Characterisation;
use crate::synthesis::limits::SizeLimits;

const MOST_PASSES: usize = 30;
/// The passes before this one have the coupling of slots that are still far from their sizes.
const FIRST_JUDGED: usize = 3;
/// The share of the way to the match that one pass goes, since the slots' sizes move it in turn; and
/// the furthest, in nepers and radians.
const RELAXATION: f64 = 0.8;
const LONGEST_STEP: f64 = 0.3;
/// The passes end once no dimension moves by this share of the guide wavelength.
const SETTLED: f64 = 2e-6;

/// How one slot came out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Realised {
    /// The voltage that was asked of it. The largest is 1.
    pub wanted: Complex64,
    /// The distance of its voltage from that, as a share of it.
    pub residual: f64,
    /// Its angle from resonance, in degrees.
    pub deviation: f64,
    /// Its active admittance over the guide's.
    pub admittance: Complex64,
}

/// What settles the voltages' common scale.
#[derive(Clone, Copy, Debug)]
pub(super) enum Target {
    /// The share of the power that reaches the load.
    LoadPower(f64),
    /// The match of a shorted guide.
    Match(Matching),
}

/// A row of slots on its way to the wanted voltages. Every guide takes the same row.
pub(super) struct Elliott<'a> {
    pub antenna: Antenna,
    pub slots: Vec<Realised>,
    pub characterisation: &'a Characterisation<'a>,
    pub line: &'a Line,
    pub size_limits: Vec<SizeLimits>,
    pub functions: usize,
    pub target: Target,
    /// The true voltages over the wanted ones.
    pub scale: Complex64,
}

impl Elliott<'_> {
    /// Passes over the row until its slots give voltages in the ratios of `wanted`. If the passes
    /// never settle, the best of them is kept.
    pub fn solve(&mut self, wanted: &[Complex64]) -> Result<(), DesignError> {
        let mut shares = wanted.to_vec();
        let tolerance = SETTLED * self.antenna.guide_wavelength();
        let mut best = (f64::INFINITY, self.antenna.clone(), Vec::new(), self.scale);
        for pass in 0..MOST_PASSES {
            let before = self.antenna.slots.clone();
            let (input, sites) = self.pass(wanted, &mut shares)?;
            let cost = self.cost(input, &sites);
            if pass >= FIRST_JUDGED && cost < best.0 {
                best = (cost, self.antenna.clone(), self.slots.clone(), self.scale);
            }
            self.scale *= self.correction(input, &sites);
            let mut moves = before.iter().zip(&self.antenna.slots);
            if moves.all(|(a, b)| (a.offset - b.offset).hypot(a.length - b.length) < tolerance) {
                return Ok(());
            }
        }
        if best.0.is_finite() {
            (_, self.antenna, self.slots, self.scale) = best;
        }
        Ok(())
    }

    /// How far the last pass fell short, in its slots' residuals and in its target.
    fn cost(&self, input: State, sites: &[Site]) -> f64 {
        let power = |slot: &Realised| slot.wanted.norm_sqr();
        let errors = self
            .slots
            .iter()
            .map(|slot| power(slot) * slot.residual.powi(2));
        let error = errors.sum::<f64>() / self.slots.iter().map(power).sum::<f64>();
        ERROR_WEIGHT * error
            + match self.target {
                Target::LoadPower(share) => (input.incident().norm_sqr().recip() - share).abs(),
                Target::Match(matching) => matching.cost(self.line, sites, Complex64::ONE),
            }
    }

    /// The mutual admittances within a row, with the other guides' slots folded in.
    fn mutual(&self) -> Result<Matrix, DesignError> {
        let all = Shunts::new(&self.antenna, self.functions)?.mutual()?;
        let (count, guides) = (self.size_limits.len(), self.antenna.guide.count);
        Ok(Matrix::from_fn(count, count, |i, j| {
            let pairs = (0..guides * guides)
                .map(|pair| all[(pair / guides * count + i, pair % guides * count + j)]);
            pairs.sum::<Complex64>() / guides as f64
        }))
    }

    /// One walk. `shares` are the voltages that the slots really have, over the scale.
    ///
    /// It gives the state at the feed, and the slots as they were found.
    fn pass(
        &mut self,
        wanted: &[Complex64],
        shares: &mut [Complex64],
    ) -> Result<(State, Vec<Site>), DesignError> {
        let (mutual, count, line) = (self.mutual()?, wanted.len(), self.line);
        let (mut failed, mut sites) = (false, Vec::new());
        let input = line.walk(|index, state| {
            let others = (0..count).filter(|other| *other != index);
            let coupled: Complex64 = others
                .map(|other| mutual[(index, other)] * shares[other])
                .sum();
            let slot_target = SlotTarget {
                state: *state,
                voltage: self.scale * wanted[index],
                coupled: self.scale * coupled,
                other_guides: mutual[(index, index)],
            };
            let Some(([offset, length], shunt)) = self.fit(index, &slot_target) else {
                failed = true;
                return;
            };
            for slot in self.antenna.slots.iter_mut().skip(index).step_by(count) {
                (slot.offset, slot.length) = (offset, length);
            }
            let (line_voltage, voltage) = (
                slot_target.line_voltage(&shunt),
                slot_target.achieved(&shunt),
            );
            let current = shunt.closed * line_voltage + 2.0 * shunt.coupling * voltage;
            sites.push(Site::found(shunt, voltage, line_voltage));
            state.current += current;
            state.voltage = line_voltage + shunt.series * state.current / 2.0;
            shares[index] = voltage / self.scale;
            self.slots[index] = Realised {
                wanted: wanted[index],
                residual: (voltage / slot_target.voltage - 1.0).norm(),
                deviation: from_resonance((voltage / line_voltage).arg()).to_degrees(),
                admittance: current / line_voltage,
            };
        });
        if failed || !input.reflection().is_finite() {
            return Err(DesignError::NoSolution);
        }
        sites.reverse();
        Ok((input, sites))
    }

    /// The offset and length of slot `index` that come nearest to `slot_target`, and the slot then.
    fn fit(&self, index: usize, slot_target: &SlotTarget) -> Option<([f64; 2], Shunt)> {
        let unit = self.antenna.guide_wavelength() / 100.0;
        let shunt = |size: &[f64]| self.characterisation.at(size[0] * unit, size[1] * unit);
        let error = |size: &[f64]| Some(slot_target.imbalance(&shunt(size)?));
        let evaluate = |size: &[f64]| {
            let (size, here) = ([size[0], size[1]], error(size)?);
            let jacobian = move || {
                let slopes = [[size[0] + 1e-4, size[1]], [size[0], size[1] + 1e-4]].map(|moved| {
                    error(&moved).map_or(Complex64::ZERO, |there| (there - here) * 1e4)
                });
                Jacobian::from_fn(2, 2, |part, by| [slopes[by].re, slopes[by].im][part])
            };
            Some((vec![here.re, here.im], jacobian))
        };
        let search = Search {
            bounds: &self.size_limits[index].bounds(unit),
            steps: 25,
            tolerance: 1e-4,
        };
        let slot = &self.antenna.slots[index];
        let size = search.minimise(&[slot.offset / unit, slot.length / unit], evaluate)?;
        Some(([size[0] * unit, size[1] * unit], shunt(&size)?))
    }

    /// The factor on the scale for the next pass.
    fn correction(&self, input: State, sites: &[Site]) -> Complex64 {
        match self.target {
            Target::LoadPower(share) => {
                let taken = input.incident().norm_sqr() - self.line.loss;
                let ratio = (share.recip() - self.line.loss) / taken;
                let limited = if ratio > 0.0 {
                    ratio.clamp(0.5, 2.0)
                } else {
                    1.0
                };
                limited.sqrt().into()
            }
            Target::Match(matching) => {
                let step = matching.nearest(self.line, sites, Complex64::ONE).ln();
                (step * RELAXATION.min(LONGEST_STEP / step.norm())).exp()
            }
        }
    }
}

/// What is asked of one slot.
struct SlotTarget {
    /// Of the line just behind it.
    state: State,
    voltage: Complex64,
    /// Σ g·v′ over the other slots.
    coupled: Complex64,
    /// Σ g over the same slot of the other guides.
    other_guides: Complex64,
}

impl SlotTarget {
    fn line_voltage(&self, shunt: &Shunt) -> Complex64 {
        self.state.voltage + shunt.series * self.state.current / 2.0
    }

    fn achieved(&self, shunt: &Shunt) -> Complex64 {
        (shunt.coupling * self.line_voltage(shunt) - self.coupled)
            / (shunt.aperture + self.other_guides)
    }

    /// The relative error of the voltage, in a form that is nearly linear in offset and length.
    fn imbalance(&self, shunt: &Shunt) -> Complex64 {
        (self.achieved(shunt) / self.voltage - 1.0) * (shunt.aperture + self.other_guides)
            / shunt.aperture.re
    }
}
