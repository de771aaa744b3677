//! One slot, reduced to what the rest of the array can see of it.
//!
//! Only the outer aperture's voltage couples through the space outside. The other unknowns are
//! eliminated here. What they scatter of the TE10 wave with the outer aperture closed is kept as two
//! more unknowns, one even and one odd, so that a slot of `n` functions has `n + 2`.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::basis::{self, TIP_FUNCTIONS};
use super::medium::{Medium, decay_rate};
use super::reaction::{Aperture, Kind, MINOR_FUNCTIONS, Reactions};
use crate::numeric::Symmetric;

/// A slot's self block and its coupling to the guide's modes.
#[derive(Clone)]
pub(super) struct Element {
    /// The reactions among its unknowns.
    pub block: Symmetric<Complex64>,
    /// For each mode, the wave that each unknown sends past the slot's tip toward the load.
    pub forward: Vec<Vec<Complex64>>,
    /// What each unknown adds to the outer aperture's [`dipoles`](Self::dipoles).
    moments: [Vec<Complex64>; 4],
}

/// +1 for an unknown that is even along the slot, and −1 for an odd one.
///
/// The wave that it sends toward the feed is this times [`Element::forward`].
pub(super) fn symmetry(unknown: usize) -> f64 {
    if unknown.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// A guide mode at one slot.
struct ModeAtSlot {
    /// The wavenumber along the slot that the mode picks out, −jγ.
    k: Complex64,
    /// J_p(ξ)/ξ at that wavenumber, referred to the tip, by order.
    transforms: Vec<Complex64>,
    /// The mode's field at the slot, normalised to unit waves.
    field: Complex64,
    /// Its slope across the guide.
    slope: Complex64,
}

impl ModeAtSlot {
    fn new(slot: &Aperture, medium: &Medium, mode: usize, functions: usize) -> Self {
        let gamma = medium.propagation(slot.guide_width, mode);
        let k = -Complex64::I * gamma;
        let xi = k * slot.half_length;
        let to_tip = (-gamma * slot.half_length).exp();
        let transforms = basis::transforms(xi, functions)[..=functions]
            .iter()
            .map(|value| value * to_tip)
            .collect();

        let width = medium.lossy_width(slot.guide_width);
        let across = mode as f64 * PI / width;
        let angle = across * (slot.offset + width / 2.0);
        let profile = basis::transforms((across.re * slot.section.width / 2.0).min(25.0), 1)[0];
        let scale = profile / decay_rate(medium.permeability * width * medium.height * gamma);
        Self {
            k,
            transforms,
            field: scale * angle.sin(),
            slope: scale * across * angle.cos(),
        }
    }

    fn coupling(&self, medium: &Medium, (kind, order): (Kind, usize)) -> Complex64 {
        self.transforms[order]
            * match kind {
                Kind::Outer | Kind::Excess => self.slope,
                Kind::Electric => medium.k2 * self.field,
                Kind::Magnetic => self.k * self.field,
            }
    }
}

impl Element {
    /// `slot`, whose own `reactions` include its tips', with `functions` functions along it and the guide's first `modes` modes.
    pub fn new(
        slot: &Aperture,
        medium: &Medium,
        reactions: &Reactions,
        functions: usize,
        modes: usize,
    ) -> Self {
        let resolved = functions + TIP_FUNCTIONS;
        let modes: Vec<ModeAtSlot> = (1..=modes)
            .map(|mode| ModeAtSlot::new(slot, medium, mode, resolved))
            .collect();
        let size = functions + 2;
        let identity = |i, j| {
            if i == j {
                Complex64::ONE
            } else {
                Complex64::ZERO
            }
        };
        let mut block = Symmetric::from_fn(size, identity);
        let mut forward = vec![vec![Complex64::ZERO; size]; modes.len()];
        let mut moments = [(); 4].map(|()| vec![Complex64::ZERO; size]);
        // Referred to the slot's centre, the direct reflection is well away from the root's cut.
        let centre_to_tip = (-Complex64::I * modes[0].k * slot.half_length).exp();

        for parity in 0..2 {
            let of = |kind: Kind, parity: usize, count: usize| {
                (1 + parity..=count)
                    .step_by(2)
                    .map(move |order| (kind, order))
            };
            let kept = of(Kind::Outer, parity, functions).count();
            let unknowns: Vec<(Kind, usize)> = of(Kind::Outer, parity, resolved)
                .chain(of(Kind::Excess, parity, MINOR_FUNCTIONS))
                .chain(of(Kind::Electric, parity, MINOR_FUNCTIONS))
                .chain(of(Kind::Magnetic, 1 - parity, MINOR_FUNCTIONS))
                .collect();
            let mut local = Symmetric::from_fn(unknowns.len(), |i, j| {
                reactions.between(unknowns[i], unknowns[j])
            });
            let mut couplings: Vec<Vec<Complex64>> = modes
                .iter()
                .map(|mode| unknowns.iter().map(|&u| mode.coupling(medium, u)).collect())
                .collect();
            // Unit vectors ride along, to learn how the lowest dipoles follow the kept unknowns.
            let watched = [(Kind::Electric, 1 + parity), (Kind::Magnetic, 2 - parity)];
            let unit = |one| {
                unknowns
                    .iter()
                    .map(|&u| f64::from(u == one).into())
                    .collect()
            };
            couplings.extend(watched.map(unit));
            let directs = local.eliminate(kept, &mut couplings);

            let phase = basis::phase(parity + 1);
            for i in 0..kept {
                for j in 0..=i {
                    block[(2 * i + parity, 2 * j + parity)] = local[(i, j)];
                }
                for (forward, coupling) in forward.iter_mut().zip(&couplings) {
                    forward[2 * i + parity] = phase * coupling[i];
                }
            }
            let direct = (directs[0] / centre_to_tip.powi(2)).sqrt() * centre_to_tip;
            forward[0][2 * kept + parity] = phase * direct;

            // The odd block's magnetic dipoles are the first function negated.
            let signs = [1.0, symmetry(parity)];
            for (kind, (_, order)) in watched.into_iter().enumerate() {
                let (index, scale) = (
                    modes.len() + kind,
                    signs[kind] * slot.section.transmission[kind],
                );
                let shares = couplings[index]
                    .iter()
                    .copied()
                    .chain([directs[index] / direct]);
                for (moment, share) in moments[2 * kind + order - 1]
                    .iter_mut()
                    .skip(parity)
                    .step_by(2)
                    .zip(shares)
                {
                    *moment = scale * share;
                }
            }
        }
        Self {
            block,
            forward,
            moments,
        }
    }

    /// The first two functions' amplitudes in the electric, then the magnetic, dipoles outside.
    pub fn dipoles(&self, unknowns: &[Complex64]) -> [Complex64; 4] {
        self.moments
            .each_ref()
            .map(|shares| shares.iter().zip(unknowns).map(|(a, b)| a * b).sum())
    }
}
