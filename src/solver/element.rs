//! One slot, reduced to what the rest of the array can see of it.
//!
//! Only the outer aperture's voltage couples through the space outside. The other unknowns are
//! eliminated here. What they scatter of the TE10 wave with the outer aperture closed is kept as two
//! more unknowns, one even and one odd, so that a slot of `n` functions has `n + 2`.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::basis::{self, Spectrum};
use super::bessel;
use super::medium::Medium;
use super::reaction::{Aperture, Kind, Reactions};
use crate::numeric::Symmetric;

/// A slot's self block and its coupling to the guide's modes.
pub(super) struct Element {
    /// The reactions among its unknowns.
    pub block: Symmetric<Complex64>,
    /// For each mode, the wave that each unknown sends past the slot's tip toward the load.
    pub forward: Vec<Vec<Complex64>>,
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
        let mut transforms = vec![Complex64::ZERO; functions + 1];
        bessel::scaled_j(xi, &mut transforms);
        let to_tip = Complex64::cis(-xi.re) / xi;
        transforms.iter_mut().for_each(|value| *value *= to_tip);

        let width = medium.lossy_width(slot.guide_width);
        let across = mode as f64 * PI / width;
        let angle = across * (slot.offset + width / 2.0);
        let profile = bessel::real_j(across.re * slot.section.width / 2.0, 0)[0];
        let scale = profile / (medium.permeability * width * medium.height * gamma).sqrt();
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
    /// `slot` with `functions` functions along it and the guide's first `modes` modes.
    pub fn new(
        slot: &Aperture,
        medium: &Medium,
        spectrum: &Spectrum,
        functions: usize,
        modes: usize,
    ) -> Self {
        let reactions = Reactions::new(slot, medium, spectrum, functions);
        let modes: Vec<ModeAtSlot> = (1..=modes)
            .map(|mode| ModeAtSlot::new(slot, medium, mode, functions))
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
        // Referred to the slot's centre, the direct reflection is well away from the root's cut.
        let centre_to_tip = (-Complex64::I * modes[0].k * slot.half_length).exp();

        for parity in 0..2 {
            let orders = |parity: usize| (1 + parity..=functions).step_by(2);
            let kept = orders(parity).count();
            let unknowns: Vec<(Kind, usize)> = [Kind::Outer, Kind::Excess, Kind::Electric]
                .into_iter()
                .flat_map(|kind| orders(parity).map(move |order| (kind, order)))
                .chain(orders(1 - parity).map(|order| (Kind::Magnetic, order)))
                .collect();
            let mut local = Symmetric::from_fn(unknowns.len(), |i, j| {
                reactions.between(unknowns[i], unknowns[j])
            });
            let mut couplings: Vec<Vec<Complex64>> = modes
                .iter()
                .map(|mode| unknowns.iter().map(|&u| mode.coupling(medium, u)).collect())
                .collect();
            let direct = local.eliminate(kept, &mut couplings);

            let phase = basis::phase(parity + 1);
            for i in 0..kept {
                for j in 0..=i {
                    block[(2 * i + parity, 2 * j + parity)] = local[(i, j)];
                }
                for (forward, coupling) in forward.iter_mut().zip(&couplings) {
                    forward[2 * i + parity] = phase * coupling[i];
                }
            }
            let direct = (direct / centre_to_tip.powi(2)).sqrt() * centre_to_tip;
            forward[0][2 * kept + parity] = phase * direct;
        }
        Self { block, forward }
    }
}
