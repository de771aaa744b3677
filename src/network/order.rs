//! Putting a file's frequencies in rising order, each once.

use std::path::Path;

use num_complex::Complex64;

use super::Network;
use crate::input::InputError;
use crate::units::format_frequency;

/// Two readings of one value agree if they differ by no more than the sum of these shares of the
/// value, of the parameter's peak over the sweep, and of the incident wave.
const NOISE_OF_VALUE: f64 = 0.03;
const NOISE_OF_PEAK: f64 = 0.02;
const NOISE_FLOOR: f64 = 3e-4;

impl Network {
    /// Puts the points, which were read from `lines`, in rising order. Where a frequency follows
    /// itself, as at the joint of two segments, readings that agree are averaged.
    pub(super) fn sorted(mut self, path: &Path, lines: &[usize]) -> Result<Self, InputError> {
        let all = &self.frequencies;
        if let Some(bad) = all.iter().position(|f| !(f.is_finite() && *f >= 0.0)) {
            let problem = "the frequency is negative or infinite";
            return Err(InputError::new(path, problem, "correct or remove it").at(lines[bad]));
        }
        if all.is_sorted_by(|a, b| a < b) {
            return Ok(self);
        }
        let step_back = all.windows(2).position(|pair| pair[1] < pair[0]);
        let mut order = self.average_repeats(path, lines)?;
        let all = &self.frequencies;
        order.sort_by(|&a, &b| all[a].total_cmp(&all[b]));
        if let Some(pair) = order.windows(2).find(|pair| all[pair[0]] == all[pair[1]]) {
            return Err(given_twice(path, all[pair[0]], "").at(lines[pair[1]]));
        }
        if self.reference.len() > self.ports {
            self.reference = picked(&self.reference, self.ports, &order);
        }
        self.frequencies = picked(all, 1, &order);
        self.s = picked(&self.s, self.ports * self.ports, &order);
        if let Some(line) = step_back.map(|step| lines[step + 1]) {
            let text = format!("the frequencies are out of order at line {line}, and were sorted");
            self.warn(path, &text);
        }
        Ok(self)
    }

    /// Gives the first point of each run at one frequency the run's mean, and lists those points.
    fn average_repeats(&mut self, path: &Path, lines: &[usize]) -> Result<Vec<usize>, InputError> {
        let size = self.ports * self.ports;
        let peak = |entry: usize| {
            let powers = self.s[entry..]
                .iter()
                .step_by(size)
                .map(Complex64::norm_sqr);
            powers.fold(0.0, f64::max).sqrt()
        };
        let peaks: Vec<f64> = (0..size).map(peak).collect();
        let (mut firsts, mut first, mut repeat_line) = (Vec::new(), 0, None);
        for run in self.frequencies.chunk_by(|a, b| a == b) {
            for again in 1..run.len() {
                let line = lines[first + again];
                repeat_line.get_or_insert(line);
                for (entry, peak) in peaks.iter().enumerate() {
                    let new = self.s[(first + again) * size + entry];
                    let mean = &mut self.s[first * size + entry];
                    let noise = NOISE_OF_VALUE * mean.norm() + NOISE_OF_PEAK * peak + NOISE_FLOOR;
                    if (new - *mean).norm() > noise {
                        return Err(given_twice(path, run[0], ", with different values").at(line));
                    }
                    *mean += (new - *mean) / (again + 1) as f64;
                }
            }
            firsts.push(first);
            first += run.len();
        }
        if let Some(line) = repeat_line {
            let text = format!(
                "frequencies are repeated, first at line {line}; the readings agree, and were averaged"
            );
            self.warn(path, &text);
        }
        Ok(firsts)
    }
}

fn given_twice(path: &Path, frequency: f64, how: &str) -> InputError {
    let problem = format!("{} is given twice{how}", format_frequency(frequency));
    InputError::new(
        path,
        problem,
        "keep one sweep in each file, without repeats",
    )
}

/// The values of `points`, in that order, where `values` hold `size` for each point.
fn picked<T: Copy>(values: &[T], size: usize, points: &[usize]) -> Vec<T> {
    let shares = points
        .iter()
        .flat_map(|point| &values[point * size..][..size]);
    shares.copied().collect()
}
