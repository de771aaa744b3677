//! The far field of the sources on a straight board, in any direction.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::Edges;
use super::spectrum::Spectrum;
use crate::numeric::cubic_weights;

/// The least cos θ. Nearer the axis than this, an endless board says nothing of a real one.
const NEAREST_AXIS: f64 = 0.025;

/// The far field's harmonics at `steps` + 1 values of θ from 0 to 90°: by θ, source, component and
/// harmonic.
pub(super) fn tabulate(spectrum: &Spectrum, steps: usize) -> Vec<Complex64> {
    let cosine = |row: usize| {
        (FRAC_PI_2 * row as f64 / steps as f64)
            .cos()
            .max(NEAREST_AXIS)
    };
    let cosines: Vec<Complex64> = (0..=steps).map(|row| cosine(row).into()).collect();
    let table = spectrum.fields.at(&cosines);
    let rows = table.col_iter();
    rows.flat_map(|row| row.iter().copied()).collect()
}

/// Values at even steps of θ from 0 to 90°, `width` to a row.
pub(crate) struct Rows<Values = Vec<Complex64>> {
    values: Values,
    width: usize,
}

impl<Values: AsRef<[Complex64]>> Rows<Values> {
    /// The four rows about θ = asin `sine`, each with its weight in a cubic.
    fn near(&self, sine: f64) -> impl Iterator<Item = (&[Complex64], f64)> {
        let values = self.values.as_ref();
        let steps = values.len() / self.width - 1;
        let place = sine.abs().min(1.0).asin() / FRAC_PI_2 * steps as f64;
        let (first, weights) = cubic_weights(place, steps);
        values[first * self.width..]
            .chunks_exact(self.width)
            .zip(weights)
    }

    /// Sets `row` to the values at θ = asin `sine`.
    pub fn read(&self, sine: f64, row: &mut [Complex64]) {
        row.fill(Complex64::ZERO);
        for (values, weight) in self.near(sine) {
            for (sum, value) in row.iter_mut().zip(values) {
                *sum += value * weight;
            }
        }
    }
}

impl Edges {
    fn rows(&self) -> Rows<&[Complex64]> {
        Rows {
            values: &self.pattern,
            width: 2 * self.sources.count() * self.harmonics,
        }
    }

    /// cos lψ and sin lψ for each harmonic l, where `turn` is exp(jψ).
    fn waves(&self, turn: Complex64) -> [Vec<f64>; 2] {
        let waves = std::iter::successors(Some(Complex64::ONE), |wave| Some(wave * turn));
        <(Vec<_>, Vec<_>)>::from_iter(waves.take(self.harmonics).map(|wave| (wave.re, wave.im)))
            .into()
    }

    /// Each source's two components in `row`, summed over the harmonics' `waves`.
    fn sum_harmonics(
        &self,
        row: &[Complex64],
        waves: &[Vec<f64>; 2],
    ) -> impl Iterator<Item = Complex64> {
        let series = row.chunks_exact(self.harmonics).enumerate();
        series.map(|(index, terms)| {
            let waves = &waves[(index / 2 + index % 2) % 2];
            terms
                .iter()
                .zip(waves)
                .map(|(term, wave)| term * wave)
                .sum()
        })
    }

    /// Sets `fields` to each source's two components toward θ = asin `sine` and exp(jψ) = `turn`:
    /// the magnetic field along θ̂, and that along ψ̂ over sin θ.
    pub fn fields(&self, sine: f64, turn: Complex64, fields: &mut [Complex64]) {
        let waves = self.waves(turn);
        fields.fill(Complex64::ZERO);
        for (row, weight) in self.rows().near(sine) {
            for (sum, field) in fields.iter_mut().zip(self.sum_harmonics(row, &waves)) {
                *sum += field * weight;
            }
        }
    }

    /// [`Edges::fields`] against θ at one ψ, which is quicker for many directions.
    pub fn meridian(&self, turn: Complex64) -> Rows {
        let (waves, Rows { values, width }) = (self.waves(turn), self.rows());
        let rows = values.chunks_exact(width);
        Rows {
            values: rows
                .flat_map(|row| self.sum_harmonics(row, &waves))
                .collect(),
            width: 2 * self.sources.count(),
        }
    }

    /// For each pair of sources, the product of their fields integrated over the whole circle of ψ,
    /// with the first one conjugate. By Parseval's theorem the harmonics' products add.
    pub fn cone_powers(&self) -> Rows {
        let Rows { values, width } = self.rows();
        let (steps, mut powers) = (values.len() / width - 1, Vec::new());
        for (step, row) in values.chunks_exact(width).enumerate() {
            let sine = (FRAC_PI_2 * step as f64 / steps as f64).sin();
            let series = |source: usize, component: usize| {
                &row[(2 * source + component) * self.harmonics..][..self.harmonics]
            };
            powers.extend(self.sources.pairs().map(|(m, n)| {
                let [along, round] = [0, 1].map(|component| {
                    let (first, second) = (series(m, component), series(n, component));
                    let products = first.iter().zip(second).skip(1).map(|(a, b)| a.conj() * b);
                    first[0].conj() * second[0] * TAU + products.sum::<Complex64>() * PI
                });
                along + round * sine * sine
            }));
        }
        Rows {
            values: powers,
            width: self.sources.pairs().count(),
        }
    }
}
