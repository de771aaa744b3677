//! A slot's reaction on itself: jωμ₀ times its admittance, between its basis functions.
//!
//! A slot carries four kinds of unknown, each expanded along it in the same functions:
//!
//! - the voltage across its outer aperture;
//! - the excess of the inner aperture's voltage over that;
//! - a line of electric dipoles, normal to the copper, and
//! - a line of magnetic dipoles across the slot.
//!
//! The dipoles are the part of the aperture field that is odd across the slot. They hardly radiate,
//! but in a thin guide they change how strongly the voltage is driven.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::basis::Rules;
use super::cross_section::CrossSection;
use super::medium::{Medium, decay_rate};
use super::profile;
use crate::numeric::Symmetric;

/// The kinds of unknown on a slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Outer,
    Excess,
    Electric,
    Magnetic,
}

/// The functions of each kind of unknown but the outer voltage, to which they add little.
pub(super) const MINOR_FUNCTIONS: usize = 4;

/// A rectangular slot in its guide.
#[derive(Clone, Copy)]
pub(super) struct Aperture<'a> {
    pub half_length: f64,
    pub offset: f64,
    pub section: &'a CrossSection,
    pub guide_width: f64,
}

/// The integrals from which every entry of the self block is made, by pair of orders.
#[derive(Clone)]
pub(super) struct Reactions {
    /// Voltage on voltage through the guide.
    inside: Symmetric<Complex64>,
    /// Voltage on voltage through the half-space, with the edge correction.
    outside: Symmetric<Complex64>,
    /// The slot's own modes, for equal voltages on both apertures.
    common: Symmetric<Complex64>,
    /// The slot's own modes, for a voltage on one aperture alone.
    single: Symmetric<Complex64>,
    /// Voltage on electric dipoles for orders of equal parity, else on magnetic ones.
    mixed: Symmetric<Complex64>,
    /// Electric dipoles on electric ones for orders of equal parity, else on magnetic ones.
    electric: Symmetric<Complex64>,
    /// Magnetic dipoles on magnetic ones.
    magnetic: Symmetric<Complex64>,
}

/// The guide's TE_m0 modes, summed in closed form, at one wavenumber along the slot.
struct GuideKernels {
    voltage: Complex64,
    mixed: Complex64,
    dipole: Complex64,
}

impl Aperture<'_> {
    /// With κ² = k_x² − k², d the offset, a × b the guide and ⟨·⟩ the mean across the slot:
    ///
    /// - voltage: κ/2b · [⟨exp(−κ|Δ|)⟩ + I₀²·(exp(−κa) + cosh 2κd)/sinh κa]
    /// - mixed: 1/2b · I₀²·sinh 2κd/sinh κa
    /// - dipole: −1/2κb · [⟨exp(−κ|Δ|)⟩ + I₀²·(exp(−κa) − cosh 2κd)/sinh κa]
    fn guide_kernels(&self, medium: &Medium, kappa2: Complex64) -> GuideKernels {
        let kappa = decay_rate(kappa2);
        let (cosh, sinh) = profile::mean_cosh_sinh(kappa * self.section.width);
        let width = medium.lossy_width(self.guide_width);
        let above = (-kappa * (width - 2.0 * self.offset)).exp();
        let below = (-kappa * (width + 2.0 * self.offset)).exp();
        let walls = cosh / (1.0 - above * below);
        let direct = cosh - sinh + 2.0 * above * below * walls;
        let scale = 0.5 / (medium.height * medium.permeability);
        GuideKernels {
            voltage: scale * kappa * (direct + walls * (above + below)),
            mixed: scale * walls * (above - below),
            dipole: -scale / kappa * (direct - walls * (above + below)),
        }
    }

    /// The voltage kernel for real k_x > k, where the side walls soon cease to matter.
    fn evanescent_kernel(&self, medium: &Medium, kappa2: Complex64) -> Complex64 {
        let width = self.section.width;
        let clearance = self.guide_width - 2.0 * self.offset.abs() - width;
        let z2 = kappa2.re * width * width;
        if kappa2.re * clearance * clearance < 150.0 && z2 < 100.0 {
            return self.guide_kernels(medium, kappa2).voltage;
        }
        decay_rate(kappa2) * profile::real_mean_decay(z2)
            / (2.0 * medium.height * medium.permeability)
    }

    /// The slot's own modes in air, uniform across it: κ²·tanh(κt/2)/κw and κ²·coth(κt)/κw.
    fn wall_kernels(&self, kappa2: f64) -> (f64, f64) {
        let CrossSection { width, depth, .. } = *self.section;
        let x = kappa2.abs().sqrt() * depth / 2.0;
        let tangent = if kappa2 > 0.0 { x.tanh() } else { x.tan() };
        let ratio = if x < 1e-9 { 1.0 } else { tangent / x };
        let common = kappa2 * ratio * depth / (2.0 * width);
        (common, (common + 2.0 / (ratio * depth * width)) / 2.0)
    }
}

/// What a cylinder adds to the half-space's kernel, to first order in 1/R: −(k₀² + k_x²/2)/4Rκ.
fn curvature_kernel(medium: &Medium, k: Complex64) -> Complex64 {
    let k0_2 = medium.k0 * medium.k0;
    -medium.ground_curvature / 4.0 * (k0_2 + k * k / 2.0) / decay_rate(k * k - k0_2)
}

impl Reactions {
    /// Integrates every kernel for the orders `1..=functions`.
    pub fn new(slot: &Aperture, medium: &Medium, rules: &Rules, functions: usize) -> Self {
        let (k2, k0_2) = (medium.k2, medium.k0 * medium.k0);
        let (half, width) = (slot.half_length, slot.section.width);
        let inverse_permeability = medium.permeability.inv();

        // Each kernel carries the measure dk_x/π and the transforms' 1/ξ².
        let lifted = columns(&rules.lifted.nodes, |xi| {
            let k = xi / half;
            let guide = slot.guide_kernels(medium, k * k - k2);
            let air = k * k - k0_2;
            let measure = (PI * half * xi * xi).inv();
            [
                guide.voltage,
                air * profile::half_space(air * width * width) + curvature_kernel(medium, k),
                k2 * guide.mixed,
                k * guide.mixed,
                k2 * k2 * guide.dipole,
                k2 * k * guide.dipole,
                k * k * guide.dipole,
            ]
            .map(|kernel| kernel * measure)
        });
        let real = columns(&rules.real.nodes, |xi| {
            let k = xi / half;
            let (kappa2, air) = (k * k - k2, k * k - k0_2);
            let statics = slot.section.statics(k);
            let mut inside = kappa2 * slot.section.plate_modes(kappa2.re) * inverse_permeability;
            let mut outside = k * k * statics.edge[1] - k0_2 * statics.edge[0];
            let mut magnetic = statics.stiffness[1];
            if xi > rules.turn {
                let guide = slot.evanescent_kernel(medium, kappa2);
                inside += guide;
                outside += air * profile::real_half_space(air * width * width);
                magnetic -= guide.re * k * k / kappa2.re.powi(2);
            }
            let electric = -k0_2 * statics.stiffness[0];
            [inside, outside.into(), electric.into(), magnetic.into()]
                .map(|kernel| kernel / (PI * half * xi * xi))
        });
        let modes = columns(&rules.modes.nodes, |xi| {
            let (common, single) = slot.wall_kernels((xi / half).powi(2) - k0_2);
            [common, single].map(|kernel| kernel / (PI * half * xi * xi))
        });

        type Entry<'a> = &'a dyn Fn(usize, usize) -> Complex64;
        // Entries for orders up to `rows` against orders up to `columns`.
        let table = |(rows, columns): (usize, usize), equal: Entry, unequal: Entry| {
            Symmetric::from_fn(rows, |i, j| match (j < columns, (i + j) % 2) {
                (false, _) => Complex64::ZERO,
                (true, 0) => equal(i + 1, j + 1),
                (true, _) => unequal(i + 1, j + 1),
            })
        };
        let (major, cross, minor) = (
            (functions, functions),
            (functions, MINOR_FUNCTIONS),
            (MINOR_FUNCTIONS, MINOR_FUNCTIONS),
        );
        let none = &|_, _| Complex64::ZERO;
        let path = |column: usize, p, q| rules.lifted.integrate(p, q, &lifted[column]);
        let axis = |column: usize, p, q| rules.real.integrate(p, q, &real[column]);
        let wall = |column: usize, p, q| rules.modes.integrate(p, q, &modes[column]).into();
        Self {
            inside: table(major, &|p, q| path(0, p, q) + axis(0, p, q), none),
            outside: table(major, &|p, q| path(1, p, q) + axis(1, p, q), none),
            common: table(major, &|p, q| wall(0, p, q), none),
            single: table(minor, &|p, q| wall(1, p, q), none),
            mixed: table(cross, &|p, q| path(2, p, q), &|p, q| path(3, p, q)),
            electric: table(minor, &|p, q| path(4, p, q) + axis(2, p, q), &|p, q| {
                path(5, p, q)
            }),
            magnetic: table(minor, &|p, q| path(6, p, q) + axis(3, p, q), none),
        }
    }

    /// The weighted sum of `parts`, whose weights add up to 1; none if there are none.
    pub fn blend<'r>(mut parts: impl Iterator<Item = (f64, &'r Self)>) -> Option<Self> {
        let (_, first) = parts.next()?;
        let mut sum = first.clone();
        for (weight, part) in parts {
            sum.inside
                .add_difference(weight, &part.inside, &first.inside);
            sum.outside
                .add_difference(weight, &part.outside, &first.outside);
            sum.common
                .add_difference(weight, &part.common, &first.common);
            sum.single
                .add_difference(weight, &part.single, &first.single);
            sum.mixed.add_difference(weight, &part.mixed, &first.mixed);
            sum.electric
                .add_difference(weight, &part.electric, &first.electric);
            sum.magnetic
                .add_difference(weight, &part.magnetic, &first.magnetic);
        }
        Some(sum)
    }

    /// The reaction between two unknowns of the same symmetry, each a kind and an order.
    pub fn between(&self, first: (Kind, usize), second: (Kind, usize)) -> Complex64 {
        use Kind::{Electric, Excess, Magnetic, Outer};
        let at = (first.1 - 1, second.1 - 1);
        match (first.0.min(second.0), first.0.max(second.0)) {
            (Outer, Outer) => self.inside[at] + self.outside[at] + 2.0 * self.common[at],
            (Outer, Excess) => self.inside[at] + self.common[at],
            (Excess, Excess) => self.inside[at] + self.single[at],
            (Electric, _) => self.electric[at],
            (Magnetic, _) => self.magnetic[at],
            _ => self.mixed[at],
        }
    }
}

/// `N` kernels at every node, each as a column.
fn columns<X: Copy, T, const N: usize>(nodes: &[X], kernels: impl Fn(X) -> [T; N]) -> [Vec<T>; N] {
    let mut columns = std::array::from_fn(|_| Vec::with_capacity(nodes.len()));
    for &node in nodes {
        for (column, value) in columns.iter_mut().zip(kernels(node)) {
            column.push(value);
        }
    }
    columns
}
