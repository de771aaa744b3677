//! What the solver's benchmark needs from inside it.

use std::hint::black_box;
use std::time::Instant;

use super::array::Array;
use super::medium::Medium;
use super::sweep::Solved;
use super::{Options, SolverError};
use crate::antenna::Antenna;
use crate::numeric::Factors;

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

/// The mean seconds that each of the rising `frequencies` takes in a sweep, on its own, and in its
/// factorisation. The three take turns, so that they meet the same machine.
#[doc(hidden)]
pub fn timings(antenna: &Antenna, frequencies: &[f64]) -> Result<[f64; 3], SolverError> {
    let options = Options::default();
    let alone = Array::new(antenna, options.functions)?;
    let mut swept = Array::new(antenna, options.functions)?;
    let mut totals = [0.0; 3];
    totals[0] = timed(|| swept.prepare_sweep(frequencies)).0;
    for &frequency in frequencies {
        for (total, array) in totals.iter_mut().zip([&swept, &alone]) {
            let (seconds, solved) = timed(|| {
                Solved::new(array, frequency, &options).map(|solved| solved.field.radiated())
            });
            solved?;
            *total += seconds;
        }
        let system = alone.system(&Medium::of(antenna, frequency));
        let matrix = system.ok_or(SolverError::OutOfRange(frequency))?.matrix;
        totals[2] += timed(|| Factors::new(&matrix)).0;
    }
    Ok(totals.map(|total| total / frequencies.len() as f64))
}
