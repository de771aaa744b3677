//! The definitions of a wave, which differ only where a reference impedance is complex.

use std::borrow::Cow;

use num_complex::Complex64;

use super::Network;

/// How the waves a and b follow from a port's voltage V and current I, for a reference Z = R + jX.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Waves {
    /// (V ± ZI) / 2√Z, as in HFSS.
    #[default]
    Travelling,
    /// Kurokawa's (V + ZI) / 2√R and (V − Z*I) / 2√R.
    Power,
    /// Marks and Williams's (V ± ZI) √R / 2|Z|.
    Pseudo,
}

impl Waves {
    /// The comment by which scikit-rf states this definition in a Touchstone file.
    pub(super) fn comment(self) -> &'static str {
        match self {
            Self::Travelling => "S-parameter uses the traveling definition",
            Self::Power => "S-parameter uses the power definition",
            Self::Pseudo => "S-parameter uses the pseudo definition",
        }
    }

    /// The definition that `comment` states.
    pub(super) fn stated_in(comment: &str) -> Option<Self> {
        let comment = comment.trim_start().as_bytes();
        let is_stated = |waves: &Self| {
            let words = waves.comment().as_bytes();
            (comment.get(..words.len())).is_some_and(|start| start.eq_ignore_ascii_case(words))
        };
        [Self::Travelling, Self::Power, Self::Pseudo]
            .into_iter()
            .find(is_stated)
    }

    /// The factors k and m by which these waves give travelling ones: a′ = ka and
    /// b′ = k((1 − m)a + mb).
    fn factors(self, z: Complex64) -> (Complex64, Complex64) {
        match self {
            Self::Travelling => (Complex64::ONE, Complex64::ONE),
            Self::Power => (z.re.sqrt() / z.sqrt(), z / z.re),
            Self::Pseudo => (z.norm() / (z.re.sqrt() * z.sqrt()), Complex64::ONE),
        }
    }
}

impl Network {
    /// The same device and references, described by travelling waves.
    pub(super) fn in_travelling_waves(&self) -> Cow<'_, Self> {
        if self.waves == Waves::Travelling {
            return Cow::Borrowed(self);
        }
        let ports = self.ports;
        let mut result = self.clone();
        result.waves = Waves::Travelling;
        for (point, matrix) in result.s.chunks_exact_mut(ports * ports).enumerate() {
            let factors = |port| self.waves.factors(self.reference(point, port));
            for (index, s) in matrix.iter_mut().enumerate() {
                let (to, from) = (index / ports, index % ports);
                let ((k_to, m), (k_from, _)) = (factors(to), factors(from));
                *s = k_to / k_from * ((1.0 - m) * f64::from(to == from) + m * *s);
            }
        }
        Cow::Owned(result)
    }
}
