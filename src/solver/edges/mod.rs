//! The board's long edges: what its real cross-section adds to the slots' admittance and coupling,
//! and the pattern that it gives them.
//!
//! The board is taken as endless and uniform along x. Each wave of the slots' spectrum is then a
//! problem in the cross-section, which boundary elements solve. None of this depends on the slot
//! table, so it is solved once for a board and a frequency, and kept.

mod cone;
mod coupling;
mod directivity;
mod green;
mod mesh;
mod pattern;
mod region;
mod segment;
mod sources;
mod spectrum;
mod stretch;

#[cfg(test)]
pub(super) mod tests;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use num_complex::Complex64;

use crate::antenna::{Antenna, Backing, BoardSection};
use crate::numeric::cancel;
use crate::units::wavenumber;
pub(crate) use directivity::TransverseGain;
use mesh::Mesh;
pub(super) use pattern::Rows;
use sources::Sources;
use spectrum::Spectrum;
pub(super) use stretch::Stretch;

/// The widest board that is solved, in wavelengths at the centre frequency.
pub(super) const WIDEST: f64 = 16.0;
/// The first mesh serves up to this multiple of the centre frequency.
const MESH_REACH: f64 = 1.25;
/// The least and the most length of the coupling's table, in radians.
const COUPLING_REACH: (f64, f64) = (32.0, 512.0);
/// The most memory that solved cross-sections are kept in, in bytes.
const KEPT_BYTES: usize = 64 << 20;

/// Whether `antenna` is solved on its real board, and not in an endless conductor.
pub(crate) fn has_edges(antenna: &Antenna) -> bool {
    Board::of(antenna).is_some()
}

/// Whether it is solved on its real board with nothing behind, so that it has a back lobe.
pub(crate) fn is_in_air(antenna: &Antenna) -> bool {
    has_edges(antenna) && antenna.backing == Backing::None
}

/// One board's cross-section at one frequency.
#[derive(Clone, Debug)]
pub(crate) struct Edges {
    pub sources: Sources,
    /// Whether the board lies on metal, so that nothing is radiated behind it.
    pub is_on_metal: bool,
    k0: f64,
    /// As [`coupling::tabulate`] gives it.
    coupling: Vec<Complex64>,
    /// As [`pattern::tabulate`] gives it.
    pattern: Vec<Complex64>,
    harmonics: usize,
}

/// All that the edges of an antenna depend on, but for the frequency.
#[derive(Clone, Copy, Debug)]
pub(super) struct Board {
    section: BoardSection,
    is_on_metal: bool,
    thickness: f64,
    permittivity: Complex64,
    centre_frequency: f64,
    /// The greatest distance between two slots' tips, or a little more.
    length: f64,
}

impl Board {
    /// The board of `antenna`, unless its slots open in an endless conductor.
    pub fn of(antenna: &Antenna) -> Option<Self> {
        let section = antenna.section?;
        if antenna.backing == Backing::Ideal || section.width > WIDEST * antenna.wavelength() {
            return None;
        }
        let (first, last) = antenna.slot_span();
        let substrate = section
            .drawn_substrate
            .unwrap_or(antenna.laminate.substrate());
        Some(Self {
            section,
            is_on_metal: antenna.backing == Backing::Metal,
            thickness: substrate.thickness,
            permittivity: substrate.permittivity * Complex64::new(1.0, -substrate.loss_tangent),
            centre_frequency: antenna.centre_frequency,
            length: last - first + antenna.wavelength(),
        })
    }

    /// The highest frequency of the mesh that serves `frequency`. A sweep about the centre has one
    /// mesh, so that its results are smooth.
    fn mesh_frequency(&self, frequency: f64) -> f64 {
        let lowest = MESH_REACH * self.centre_frequency;
        lowest * (frequency / lowest).log2().ceil().max(0.0).exp2()
    }

    fn mesh(&self, k0: f64, fineness: f64) -> Mesh {
        let substrate = (self.thickness, self.permittivity.re);
        Mesh::new(&self.section, substrate, self.is_on_metal, k0, fineness)
    }

    /// How far the coupling is tabulated on the mesh for wavenumbers up to `highest`, in radians.
    fn coupling_reach(&self, highest: f64) -> f64 {
        let (least, most) = COUPLING_REACH;
        ((highest * self.length / least).ceil() * least).clamp(least, most)
    }

    fn solve(&self, frequency: f64, fineness: f64) -> Edges {
        cancel::checkpoint();
        let (k0, highest) = (
            wavenumber(frequency),
            wavenumber(self.mesh_frequency(frequency)),
        );
        let mesh = self.mesh(highest, fineness);
        let harmonics = (mesh.radius + 2.0 * mesh.radius.cbrt() + 3.0) as usize;
        let spectrum = Spectrum::new(&mesh, self.permittivity, k0 / highest, harmonics);
        Edges {
            is_on_metal: self.is_on_metal,
            k0,
            coupling: coupling::tabulate(&spectrum, self.coupling_reach(highest)),
            pattern: pattern::tabulate(&spectrum, (5.0 * mesh.radius).max(45.0) as usize),
            harmonics,
            sources: mesh.sources,
        }
    }

    /// The edges at `frequency`. Tuning and tolerance ask for the same ones again and again.
    pub fn at(&self, frequency: f64) -> Arc<Edges> {
        type Kept = HashMap<[u64; 11], Arc<OnceLock<Arc<Edges>>>>;
        static KEPT: LazyLock<Mutex<Kept>> = LazyLock::new(Mutex::default);
        let highest = self.mesh_frequency(frequency);
        let key = [
            self.section.width,
            self.section.top_copper,
            self.section.ground,
            self.section.walls,
            self.is_on_metal.into(),
            self.thickness,
            self.permittivity.re,
            self.permittivity.im,
            frequency,
            highest,
            self.coupling_reach(wavenumber(highest)),
        ];
        let cell = {
            let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
            let solved = kept.values().filter_map(|cell| cell.get());
            let values: usize = solved
                .map(|edges| edges.coupling.len() + edges.pattern.len())
                .sum();
            if values * size_of::<Complex64>() > KEPT_BYTES {
                kept.clear();
            }
            Arc::clone(kept.entry(key.map(f64::to_bits)).or_default())
        };
        // Other threads wait here, so solving must not itself wait on the thread pool.
        Arc::clone(cell.get_or_init(|| Arc::new(self.solve(frequency, 1.0))))
    }
}
