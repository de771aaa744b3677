//! A real figure of a solution, with its derivative in terms of the solution's complex outputs.

use std::ops::{Add, Div, Mul, Sub};

use num_complex::Complex64;

/// A value whose change is Re Σ weight · (change of the output with that index).
#[derive(Clone, Debug, Default)]
pub(super) struct Term {
    pub value: f64,
    pub weights: Vec<(usize, Complex64)>,
}

impl Term {
    /// The magnitude of one of `outputs`.
    pub fn magnitude(outputs: &[Complex64], index: usize) -> Self {
        let value = outputs[index].norm();
        let weight = outputs[index].conj() / value.max(f64::MIN_POSITIVE);
        Self {
            value,
            weights: vec![(index, weight)],
        }
    }

    /// The part of one of `outputs` at right angles to its present value, which is therefore zero.
    pub fn quadrature(outputs: &[Complex64], index: usize) -> Self {
        let mut term = Self::magnitude(outputs, index);
        term.value = 0.0;
        term.weights[0].1 *= Complex64::I;
        term
    }

    /// A function of this term, which has `value` and `slope` here.
    pub fn through(mut self, value: f64, slope: f64) -> Self {
        self.weights
            .iter_mut()
            .for_each(|(_, weight)| *weight *= slope);
        Self { value, ..self }
    }

    fn join(self, other: Self, value: f64, slopes: (f64, f64)) -> Self {
        let mut joined = self.through(value, slopes.0);
        joined
            .weights
            .extend(other.through(value, slopes.1).weights);
        joined
    }

    pub fn hypot(self, other: Self) -> Self {
        let (a, b) = (self.value, other.value);
        let value = a.hypot(b).max(f64::MIN_POSITIVE);
        self.join(other, value, (a / value, b / value))
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Self {
            value,
            weights: Vec::new(),
        }
    }
}

macro_rules! operator {
    ($($name:ident $method:ident: |$a:ident, $b:ident| $value:expr, $slopes:expr;)*) => {$(
        impl<T: Into<Term>> $name<T> for Term {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let other = other.into();
                let ($a, $b) = (self.value, other.value);
                self.join(other, $value, $slopes)
            }
        }
    )*};
}

operator! {
    Add add: |a, b| a + b, (1.0, 1.0);
    Sub sub: |a, b| a - b, (1.0, -1.0);
    Mul mul: |a, b| a * b, (b, a);
    Div div: |a, b| a / b, (1.0 / b, -a / (b * b));
}
