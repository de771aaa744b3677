//! Co- and cross-polar power from a field's two components.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::field::{Basis, Field, FieldSample, Grid};
use super::read::Source;
use crate::input::InputError;

/// The part of the field that counts as co-polar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarisation {
    /// Ludwig 3, along x at θ = 0.
    X,
    /// Ludwig 3, along y at θ = 0.
    Y,
    /// Right-hand circular.
    Rhcp,
    /// Left-hand circular.
    Lhcp,
    /// The θ component.
    Theta,
    /// The φ component.
    Phi,
    /// The whole power, with no cross-polar part.
    Total,
}

impl Polarisation {
    const COMPONENTS: [Self; 6] = [
        Self::X,
        Self::Y,
        Self::Rhcp,
        Self::Lhcp,
        Self::Theta,
        Self::Phi,
    ];

    /// The polarisation called `x`, `y`, `rhcp`, `lhcp`, `theta`, `phi` or `total`.
    pub fn named(word: &str) -> Option<Self> {
        let mut all = Self::COMPONENTS.into_iter().chain([Self::Total]);
        all.find(|p| p.parts().0.eq_ignore_ascii_case(word))
    }

    /// Its name, its basis, and its place there.
    fn parts(self) -> (&'static str, Basis, usize) {
        match self {
            Self::X => ("x", Basis::Ludwig3, 0),
            Self::Y => ("y", Basis::Ludwig3, 1),
            Self::Rhcp => ("RHCP", Basis::Circular, 0),
            Self::Lhcp => ("LHCP", Basis::Circular, 1),
            Self::Theta => ("theta", Basis::ThetaPhi, 0),
            Self::Phi => ("phi", Basis::ThetaPhi, 1),
            Self::Total => ("total", Basis::Total, 0),
        }
    }

    /// The co- and cross-polar power of a sample that is written in the basis `from`.
    fn split(self, sample: &FieldSample, from: Basis) -> [f64; 2] {
        let (_, to, place) = self.parts();
        if to == Basis::Total {
            return [sample.power(), 0.0];
        }
        let components = rebased(sample, from, to);
        [
            components[place].norm_sqr(),
            components[1 - place].norm_sqr(),
        ]
    }

    /// Whether `field` holds enough to give this part.
    fn is_in(self, field: &Field) -> bool {
        let spherical = field.grid == Grid::ThetaPhi;
        // In the principal planes, θ and φ lie along x and y, so no phase is needed.
        let principal = || field.samples.iter().all(|s| s.angles[1] % 90.0 == 0.0);
        match (field.basis, self.parts().1) {
            (from, to) if from == to || to == Basis::Total => true,
            (Basis::CoCross | Basis::Total, _) => false,
            (Basis::ThetaPhi, Basis::Ludwig3) | (Basis::Ludwig3, Basis::ThetaPhi) => {
                spherical && (field.has_phase || principal())
            }
            (Basis::ThetaPhi, _) | (_, Basis::ThetaPhi) => spherical && field.has_phase,
            _ => field.has_phase,
        }
    }
}

/// The components in another basis, by way of Ludwig 3:
/// Eₓ = E_θ cos φ − E_φ sin φ, Eᵧ = E_θ sin φ + E_φ cos φ, and E_R, E_L = (Eₓ ± jEᵧ)/√2.
fn rebased(sample: &FieldSample, from: Basis, to: Basis) -> [Complex64; 2] {
    let [a, b] = sample.components;
    if from == to {
        return [a, b];
    }
    let j = Complex64::I;
    let (sin, cos) = sample.angles[1].to_radians().sin_cos();
    let [x, y] = match from {
        Basis::ThetaPhi => [a * cos - b * sin, a * sin + b * cos],
        Basis::Circular => [a + b, j * (b - a)].map(|c| c * FRAC_1_SQRT_2),
        _ => [a, b],
    };
    match to {
        Basis::ThetaPhi => [x * cos + y * sin, y * cos - x * sin],
        Basis::Circular => [x + j * y, x - j * y].map(|c| c * FRAC_1_SQRT_2),
        _ => [x, y],
    }
}

/// The component that holds most of the peak's power; of near equals, the purest over the field.
fn dominant(field: &Field) -> Option<Polarisation> {
    let peak = (field.samples.iter()).max_by(|a, b| a.power().total_cmp(&b.power()))?;
    let share = |p: &Polarisation| p.split(peak, field.basis)[0] / peak.power();
    // The θ and φ directions spin around the pole, so they cannot describe a beam near it.
    let off_pole = field.grid != Grid::ThetaPhi || peak.angles[0].to_radians().sin().abs() > 0.5;
    let mut candidates: Vec<_> = (Polarisation::COMPONENTS.into_iter())
        .filter(|p| p.is_in(field))
        .filter(|p| p.parts().1 != Basis::ThetaPhi || off_pole && share(p) > 0.8)
        .collect();
    let best = candidates.iter().map(share).fold(0.0, f64::max);
    candidates.retain(|p| share(p) >= 0.99 * best);
    let sum = |p: Polarisation| -> f64 {
        (field.samples.iter().map(|s| p.split(s, field.basis)[0])).sum()
    };
    (candidates.into_iter().map(|p| (p, sum(p))))
        .reduce(|best, next| if next.1 > 1.001 * best.1 { next } else { best })
        .map(|(p, _)| p)
}

/// The co- and cross-polar power of each sample, and whether the latter is known.
pub(super) fn powers(
    field: &Field,
    source: &mut Source,
) -> Result<(Vec<[f64; 2]>, bool), InputError> {
    let chosen = match (source.options.polarisation, field.basis) {
        (Some(wanted), _) if wanted.is_in(field) => wanted,
        (Some(wanted), _) => {
            let problem = format!(
                "cannot give the {} polarisation, which needs two named components and their phases",
                wanted.parts().0
            );
            let remedy = "export that component or the complex field, or leave out --polarisation";
            return Err(InputError::new(source.path, problem, remedy));
        }
        (None, Basis::Total) => Polarisation::Total,
        (None, Basis::CoCross) => {
            let powers = field
                .samples
                .iter()
                .map(|s| s.components.map(|c| c.norm_sqr()));
            let powers: Vec<_> = powers.collect();
            let crossed = powers.iter().any(|[_, cross]| *cross > 0.0);
            return Ok((powers, crossed));
        }
        (None, _) => {
            let found = dominant(field);
            source.assume(match found.map(Polarisation::parts) {
                Some((name, basis, _)) => format!(
                    "co-polar is {}{name}, the strongest at the peak (--polarisation picks another)",
                    if basis == Basis::Ludwig3 { "Ludwig 3 " } else { "" }
                ),
                None => "levels are total power, since θ and φ components without phases give \
                         no co- and cross-polar parts (--polarisation theta or phi picks one)".into(),
            });
            found.unwrap_or(Polarisation::Total)
        }
    };
    let powers = field.samples.iter().map(|s| chosen.split(s, field.basis));
    Ok((powers.collect(), chosen != Polarisation::Total))
}
