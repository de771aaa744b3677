//! The thesis's correction of the slots' voltages by the full solver (equations 4.9 and 4.10).

use num_complex::Complex64;

use super::elliott::Elliott;
use super::{Design, DesignError};
use crate::solver::{Options, Probe};

/// Asks each slot for √(wanted/found) more, `rounds` times, with the voltages found by the full
/// solver, summed over the guides. It keeps the round whose voltages are nearest.
pub(super) fn correct(
    elliott: &mut Elliott,
    wanted: &[Complex64],
    rounds: usize,
) -> Result<Design, DesignError> {
    let snapshot = |elliott: &Elliott| Design {
        antenna: elliott.antenna.clone(),
        slots: elliott.slots.clone(),
    };
    if rounds == 0 {
        return Ok(snapshot(elliott));
    }
    let (count, frequency) = (wanted.len(), elliott.antenna.centre_frequency);
    let options = Options {
        bare: elliott.antenna.divider.is_none(),
        functions: elliott.functions,
        keeps_board: true,
    };
    let probe = Probe::new(&elliott.antenna, frequency, &options, &[]);
    let mut asked = wanted.to_vec();
    let mut best = (f64::INFINITY, snapshot(elliott));
    for _ in 0..=rounds {
        let moments = probe
            .solve(elliott.antenna.clone())
            .ok_or(DesignError::NoSolution)?
            .moments();
        let found: Vec<Complex64> = (0..count)
            .map(|slot| moments[slot..].iter().step_by(count).sum())
            .collect();
        let overlap: Complex64 = found
            .iter()
            .zip(wanted)
            .map(|(found, wanted)| found.conj() * wanted)
            .sum();
        let scale = overlap / found.iter().map(Complex64::norm_sqr).sum::<f64>();
        let mut design = snapshot(elliott);
        let mut distance = 0.0;
        for (index, slot) in design.slots.iter_mut().enumerate() {
            let ratio = wanted[index] / (scale * found[index]);
            (slot.wanted, slot.residual) = (wanted[index], (ratio.inv() - 1.0).norm());
            distance += (slot.residual * wanted[index].norm()).powi(2);
            asked[index] *= ratio.sqrt();
        }
        if distance < best.0 {
            best = (distance, design);
        }
        elliott.solve(&asked)?;
    }
    Ok(best.1)
}
