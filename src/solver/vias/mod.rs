//! Any layout of vias in the board's plane, by multiple scattering of cylindrical waves.
//!
//! Between the two copper planes the field does not vary with height, so the problem has two
//! dimensions and the vias are circles on which the field vanishes.

mod junction;
mod wall;
mod waves;

#[cfg(test)]
mod tests;

use num_complex::Complex64;

use super::medium::Medium;
use crate::antenna::{Divider, Guide, Laminate};
use crate::numeric::Matrix;
pub(crate) use junction::{Junction, Port};
pub(crate) use wall::{ViaWall, correction, leakage};
pub(crate) use waves::{Point, coincide, distance, mirrored};
use waves::{Symmetry, Waves};

/// The highest harmonic round a via. The field is weak in the gaps, so few are needed.
const HARMONICS: usize = 2;

/// A laminate and a guide at one frequency, in which layouts are solved.
pub(crate) struct Plane<'a> {
    medium: Medium,
    guide: &'a Guide,
    /// The via-walled guide's own propagation constant.
    gamma: Complex64,
}

impl<'a> Plane<'a> {
    /// Every via has `guide`'s drill, and every port is such a guide.
    pub fn new(laminate: &Laminate, guide: &'a Guide, frequency: f64) -> Self {
        let medium = Medium::new(laminate, frequency);
        Self {
            gamma: wall::propagation(&medium, guide, HARMONICS),
            medium,
            guide,
        }
    }

    fn junction(&self, vias: &[Point], ports: &[Port], symmetry: Symmetry) -> Junction {
        let waves = Waves::new(&self.medium, self.guide.via_drill, HARMONICS, symmetry);
        Junction::new(waves, self.guide, self.gamma, vias, ports)
    }

    /// A junction that is symmetric about y = 0 and fed so, from its half at y ≥ 0.
    pub fn half_junction(&self, vias: &[Point], ports: &[Port]) -> Junction {
        self.junction(
            vias,
            &Junction::listed(ports, Symmetry::Even),
            Symmetry::Even,
        )
    }

    /// The S-parameters between `ports`. A symmetric layout is solved as two halves.
    pub fn scatter(&self, vias: &[Point], ports: &[Port]) -> Matrix {
        let has_image = |all: &[Point]| {
            all.iter()
                .all(|&point| all.iter().any(|&other| coincide(mirrored(point), other)))
        };
        let planes: Vec<Point> = ports.iter().map(|port| port.at).collect();
        if !(has_image(vias) && has_image(&planes)) {
            return self.junction(vias, ports, Symmetry::None).solve(&[]).s;
        }
        let mut s = Matrix::zeros(ports.len(), ports.len());
        for symmetry in [Symmetry::Even, Symmetry::Odd] {
            let listed = Junction::listed(ports, symmetry);
            if listed.is_empty() {
                continue;
            }
            let half = self.junction(vias, &listed, symmetry).solve(&[]).s;
            // Each port's place among those listed, and the sign of its field against that one's.
            let place = |&[x, y]: &Point| {
                let index = listed
                    .iter()
                    .position(|port| coincide(port.at, [x, y.abs()]))?;
                Some((
                    index,
                    if symmetry == Symmetry::Odd {
                        y.signum()
                    } else {
                        1.0
                    },
                ))
            };
            for (from, plane) in planes.iter().enumerate() {
                let share = if coincide(*plane, mirrored(*plane)) {
                    1.0
                } else {
                    0.5
                };
                for (to, other) in planes.iter().enumerate() {
                    if let Some(((i, here), (j, there))) = place(other).zip(place(plane)) {
                        s[(to, from)] += share * here * there * half[(i, j)];
                    }
                }
            }
        }
        s
    }

    /// The ports of `divider`: its input, then its outputs by rising y.
    pub fn divider_ports(&self, divider: &Divider) -> Vec<Port> {
        let output = |guide| Port {
            at: [divider.length, self.guide.centre_line(guide)],
            outward: 1.0,
        };
        let input = Port {
            at: [0.0, 0.0],
            outward: -1.0,
        };
        [input]
            .into_iter()
            .chain((0..self.guide.count).map(output))
            .collect()
    }

    /// The S-parameters of `divider`, between [`Plane::divider_ports`].
    pub fn divider(&self, divider: &Divider) -> Matrix {
        self.scatter(&divider.vias, &self.divider_ports(divider))
    }
}
