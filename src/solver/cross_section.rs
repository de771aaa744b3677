//! The field in and around a slot's cross-section, which does not depend on frequency.
//!
//! Close to a narrow slot the field is quasi-static. It is solved here on the slot's two apertures,
//! in Chebyshev profiles, with the parallel plates below, the copper's thickness between, and the
//! half-space above. What the solver keeps is a few numbers per unit length.

use std::f64::consts::{FRAC_2_PI, PI};

use super::profile::{self, OPEN, PROFILES, WALLED};
use super::quadrature::Rule;
use super::table::LogTable;
use crate::antenna::Laminate;
use crate::numeric::Symmetric;

/// The copper thickness, in slot widths, that stands for none.
const THIN: f64 = 1e-8;

/// A slot's cross-section, tabulated against the wavenumber along it.
pub(super) struct CrossSection {
    /// The slot's width.
    pub width: f64,
    /// The copper's thickness; never quite zero.
    pub depth: f64,
    /// The substrate's thickness in slot widths.
    height: f64,
    /// How much of the electric and the magnetic dipole on the inner aperture reaches the outer.
    pub transmission: [f64; 2],
    plates: LogTable<1>,
    statics: LogTable<4>,
}

/// The quasi-static terms at one wavenumber. Each pair is for the electric and the magnetic field,
/// of which only the first sees the dielectric.
pub(super) struct Statics {
    /// What the true profile adds to the edge profile's capacitance per length, over ε₀.
    pub edge: [f64; 2],
    /// The reciprocal of the polarisability per length that the odd profiles give, in 1/m².
    pub stiffness: [f64; 2],
}

impl CrossSection {
    /// The cross-section of a slot of `width` in `laminate`.
    pub fn new(laminate: &Laminate, width: f64) -> Self {
        let height = laminate.thickness / width;
        let depth = (laminate.copper / width).max(THIN);
        let cutoff2 = (PI / height).powi(2);
        let plates = LogTable::new(cutoff2, -0.9 * cutoff2, 1e6, |z2| {
            [profile::average(z2, |q2| higher_plate_modes(q2, height)) * (z2 + cutoff2).sqrt()]
        });
        let statics = LogTable::new(1.0, 0.0, 1e4, |z2| {
            let scale = (1.0 + z2).sqrt();
            let [even, odd] = [0, 1].map(|parity| Regions::new(parity, z2, height, depth));
            [
                even.least_energy(laminate.permittivity).0 * scale,
                even.least_energy(1.0).0 * scale,
                odd.least_energy(laminate.permittivity).0 / scale,
                odd.least_energy(1.0).0 / scale,
            ]
        });
        let odd = Regions::new(1, 0.0, height, depth);
        Self {
            transmission: [laminate.permittivity, 1.0].map(|er| 1.0 + odd.least_energy(er).1),
            width,
            depth: depth * width,
            height,
            plates,
            statics,
        }
    }

    /// The mean Green's function of the guide's modes that vary across its height.
    pub fn plate_modes(&self, kappa2: f64) -> f64 {
        let z2 = kappa2 * self.width * self.width;
        self.plates.at(z2)[0] / (z2 + (PI / self.height).powi(2)).sqrt()
    }

    /// The quasi-static terms for a field that varies as exp(jkx) along the slot.
    pub fn statics(&self, k: f64) -> Statics {
        let z2 = (k * self.width).powi(2);
        let scale = (1.0 + z2).sqrt();
        let [edge_e, edge_m, odd_e, odd_m] = self.statics.at(z2);
        // The first odd profile, scaled to a unit dipole, has the transform (4/w)·J₁.
        let unit_dipole = scale * (4.0 / self.width).powi(2);
        Statics {
            edge: [edge_e / scale, edge_m / scale],
            stiffness: [odd_e * unit_dipole, odd_m * unit_dipole],
        }
    }
}

/// coth(qb)/q − 1/(q²b): the parallel plates' spectral kernel without its uniform mode.
fn higher_plate_modes(q2: f64, height: f64) -> f64 {
    let x2 = q2 * height * height;
    let x = x2.abs().sqrt();
    height
        * if x < 0.02 {
            1.0 / 3.0 - x2 / 45.0
        } else if x2 > 0.0 {
            (x / x.tanh() - 1.0) / x2
        } else {
            (x / x.tan() - 1.0) / x2
        }
}

/// The energy in each region, between profiles of one parity.
struct Regions {
    parity: usize,
    inside: Symmetric<f64>,
    outside: Symmetric<f64>,
    /// In the copper's thickness, for equal fields on both apertures: tanh(qt/2)/q.
    common: Symmetric<f64>,
    /// In the copper's thickness, for a field on one aperture alone: coth(qt)/q.
    single: Symmetric<f64>,
}

impl Regions {
    fn new(parity: usize, z2: f64, height: f64, depth: f64) -> Self {
        let region = |rule: &Rule<f64>, shape: &dyn Fn(f64) -> f64| {
            // An odd profile is the gradient of a potential, whose slope along the slot counts too.
            let kernel = |eta: &f64| {
                let across2 = 4.0 * eta * eta;
                let q = (z2 + across2).sqrt();
                shape(q) * if parity == 0 { 1.0 / q } else { q / across2 }
            };
            let kernel: Vec<f64> = rule.nodes.iter().map(kernel).collect();
            Symmetric::from_fn((PROFILES + 1 - parity) / 2, |i, j| {
                FRAC_2_PI * rule.integrate(2 * i + parity, 2 * j + parity, &kernel)
            })
        };
        Self {
            parity,
            inside: region(&OPEN, &|q| 1.0 / (q * height).tanh()),
            outside: region(&OPEN, &|_| 1.0),
            common: region(&WALLED, &|q| (q * depth / 2.0).tanh()),
            single: region(&WALLED, &|q| 1.0 / (q * depth).tanh()),
        }
    }

    /// The least energy with the lowest profile held at 1 on the inner aperture, and the first
    /// excess of the outer aperture then.
    ///
    /// The lowest even profile carries the slot's voltage. It is held on the outer aperture as well,
    /// and its own energy inside and outside is left to the full-wave kernels.
    fn least_energy(&self, permittivity: f64) -> (f64, f64) {
        let count = (PROFILES + 1 - self.parity) / 2;
        // The unknowns are the inner aperture's profiles, then the outer one's excess over them.
        let held = 1 - self.parity;
        let unknown = |i: usize| {
            if i < count {
                (i, false)
            } else {
                (i - count + held, true)
            }
        };
        let mut matrix = Symmetric::from_fn(2 * count - held, |row, column| {
            let ((i, row_excess), (j, column_excess)) = (unknown(row), unknown(column));
            let at = (i, j);
            match (row_excess, column_excess) {
                (true, true) => self.outside[at] + self.single[at],
                (false, false) if self.parity == 0 && row == 0 => 2.0 * self.common[at],
                (false, false) => {
                    permittivity * self.inside[at] + self.outside[at] + 2.0 * self.common[at]
                }
                _ => self.outside[at] + self.common[at],
            }
        });
        let mut excess = [(0..2 * count - held)
            .map(|i| f64::from(i == count))
            .collect()];
        matrix.eliminate(1, &mut excess);
        (matrix[(0, 0)], excess[0][0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::thesis_antenna;

    /// A slit of unit width between two half-spaces.
    fn slit(copper: f64) -> Statics {
        let laminate = Laminate {
            thickness: 30.0,
            copper,
            ..thesis_antenna().laminate
        };
        CrossSection::new(&laminate, 1.0).statics(0.0)
    }

    #[test]
    fn a_thin_slit_has_the_classical_polarisability() {
        let Statics { edge, stiffness } = slit(0.0);
        assert!(edge[0].abs() < 1e-5 && edge[1].abs() < 1e-5, "{edge:?}");
        // πw²/16 with both sides in air; the dielectric weighs its side by εr = 3.
        assert!((stiffness[1] * PI / 16.0 - 1.0).abs() < 1e-3);
        assert!((stiffness[0] * PI / 32.0 - 1.0).abs() < 1e-3);
    }

    #[test]
    fn a_deep_slit_has_the_fringing_of_the_conformal_map() {
        // A mouth of a deep slit fringes as a thin slit whose width is less by 8/(πe).
        let exact = FRAC_2_PI * (PI * std::f64::consts::E / 8.0).ln();
        let edge = slit(5.0).edge[1];
        assert!((edge - exact).abs() < 0.003, "{edge} against {exact}");
    }
}
