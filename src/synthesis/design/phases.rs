//! The slots' voltages: the taper's amplitudes, in phases that slots near resonance can give.
//!
//! The search holds a quick model of the line, in which a slot that radiates the power P at an angle
//! δ from resonance has the admittance P·(1 + j·tan δ)/|U|². So it sees the real mode voltages and
//! the input match, where the thesis assumes an undisturbed travelling wave.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;

use super::genetic;
use super::line::{Line, State};
use crate::numeric::Matrix;
use crate::units::power_db;

/// About how far the search's norm of the side lobes lies above the highest of them.
const NORM_EXCESS_DB: f64 = 1.0;

/// One row of slots, and what is asked of it.
pub(super) struct Row<'a> {
    pub line: &'a Line,
    pub amplitudes: &'a [f64],
    /// The phases that would be best if any could be had.
    pub ideal: &'a [f64],
    /// The share of the power that is to reach the load; none for a shorted guide.
    pub load_power: Option<f64>,
}

/// What the search is judged by.
pub(super) struct Objective {
    /// Each slot's field (columns) toward the beam, and then at the side lobes' angles (rows).
    pub patterns: Matrix,
    /// In dB, below which the side lobes and the match earn nothing more.
    pub side_lobes: f64,
    pub s11: f64,
    /// The furthest that a slot may be from resonance, in radians.
    pub deviation: f64,
}

/// The angle from resonance, on whichever side of the centre line is nearer.
pub(super) fn from_resonance(phase: f64) -> f64 {
    (phase + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2
}

impl Row<'_> {
    /// The voltages nearest in phase to `wanted`, and the state at the feed.
    fn realise(
        &self,
        power: f64,
        deviation: f64,
        wanted: impl Fn(usize) -> f64,
    ) -> (Vec<Complex64>, State) {
        let mut voltages = vec![Complex64::ZERO; self.amplitudes.len()];
        let input = self.line.walk(|slot, state| {
            let phase = self.ideal[slot] + wanted(slot);
            let asked = from_resonance(phase - state.voltage.arg());
            let given = asked.clamp(-deviation, deviation);
            voltages[slot] = Complex64::from_polar(self.amplitudes[slot], phase + given - asked);
            let radiated = power * self.amplitudes[slot].powi(2);
            state.current +=
                Complex64::new(radiated, radiated * given.tan()) / state.voltage.conj();
        });
        (voltages, input)
    }

    /// The power that a slot of unit amplitude takes.
    pub fn power(&self) -> f64 {
        let count = self.amplitudes.len();
        let lossy =
            |(slot, a): (usize, &f64)| a * a * self.line.loss.powf(slot as f64 / count as f64);
        let taken: f64 = self.amplitudes.iter().enumerate().map(lossy).sum();
        self.load_power
            .map_or(1.0, |share| share.recip() - self.line.loss)
            / taken
    }

    /// The ideal phases, all turned alike to keep the slots near resonance and the input matched.
    pub fn turned(&self) -> Vec<Complex64> {
        let power = self.power();
        let cost = |turn: f64| {
            let mut detuning = 0.0;
            let input = self.line.walk(|slot, state| {
                let radiated = power * self.amplitudes[slot].powi(2);
                let tangent = (self.ideal[slot] + turn - state.voltage.arg())
                    .tan()
                    .clamp(-5.0, 5.0);
                detuning += tangent * tangent / self.amplitudes.len() as f64;
                state.current +=
                    Complex64::new(radiated, radiated * tangent) / state.voltage.conj();
            });
            detuning + 4.0 * input.reflection().norm_sqr()
        };
        let turns = (0..180).map(|degrees| f64::from(degrees).to_radians());
        let best = turns
            .min_by(|a, b| cost(*a).total_cmp(&cost(*b)))
            .unwrap_or_default();
        let voltage =
            |(amplitude, phase): (&f64, &f64)| Complex64::from_polar(*amplitude, phase + best);
        self.amplitudes
            .iter()
            .zip(self.ideal)
            .map(voltage)
            .collect()
    }

    /// The phases within reach that give the lowest side lobes, by a genetic search (thesis 4.3).
    ///
    /// The genes are each slot's departure from its ideal phase, and a turn common to all.
    pub fn search(&self, aim: &Objective, seed: u64, progress: &dyn Fn(f64)) -> Vec<Complex64> {
        let (count, power) = (self.amplitudes.len(), self.power());
        let realise =
            |genes: &[f64]| self.realise(power, aim.deviation, |slot| genes[slot] + genes[count]);
        let cost = |genes: &[f64]| {
            let (voltages, input) = realise(genes);
            let mut fields = vec![Complex64::ZERO; aim.patterns.nrows()];
            for (slot, voltage) in voltages.iter().enumerate() {
                for (field, pattern) in fields.iter_mut().zip(aim.patterns.col_as_slice(slot)) {
                    *field += pattern * voltage;
                }
            }
            let beam = fields[0].norm_sqr();
            // A high norm stands for the highest lobe, and still feels the others.
            let lobes: f64 = fields[1..]
                .iter()
                .map(|field| (field.norm_sqr() / beam).powi(6))
                .sum();
            let mismatch = (power_db(input.reflection().norm_sqr()) - aim.s11).max(0.0);
            (10.0 * lobes.log10() / 6.0).max(aim.side_lobes + NORM_EXCESS_DB) - power_db(beam)
                + 0.5 * mismatch
        };
        let mut spreads = vec![0.4; count];
        spreads.push(1.5);
        realise(&genetic::evolve(&spreads, seed, cost, progress)).0
    }
}
