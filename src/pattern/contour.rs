//! The peak of a beam on a grid, and its half-power contour.

use super::mesh::Surface;
use super::vector::Vector;

/// A beam whose widths differ by less than this ratio is round: any plane describes it.
const ROUND: f64 = 1.4;
/// A cut lies along an axis if its width is within this share of the axis's, and its direction
/// within this many degrees.
pub(super) const SAME_WIDTH: f64 = 0.015;
const SAME_DIRECTION: f64 = 15.0;
/// The planes in which the beam's width is measured.
const PLANES: u32 = 12;

/// The beam's half-power contour as an ellipse about the peak.
pub(super) struct Contour {
    pub peak: Vector,
    /// The heading in which the beam is narrowest.
    pub narrow: Vector,
    /// 1 / width² along that heading and square to it; zero where the beam has no half-power point.
    pub sharpness: [f64; 2],
}

/// An angle from the peak, in degrees.
enum Reach {
    HalfPower(f64),
    /// The scan or the hemisphere ends here, above half power.
    Beyond(f64),
}

impl Contour {
    pub fn is_round(&self) -> bool {
        self.sharpness[0] <= ROUND.powi(2) * self.sharpness[1]
    }

    /// 1 / width² along `heading`.
    fn sharpness_along(&self, heading: Vector) -> f64 {
        let share = heading.dot(self.narrow).powi(2);
        share * self.sharpness[0] + (1.0 - share) * self.sharpness[1]
    }

    /// Whether a cut along `heading` stands for one along `axis`.
    pub fn is_along(&self, heading: Vector, axis: Vector) -> bool {
        let (own, wanted) = (self.sharpness_along(heading), self.sharpness_along(axis));
        // The second term is for an axis along which the beam is next to endless.
        let room = 2.0 * SAME_WIDTH * wanted + 1e-4 * self.sharpness[0];
        heading.dot(axis).abs() > SAME_DIRECTION.to_radians().cos() && (own - wanted).abs() <= room
    }
}

impl Surface<'_> {
    /// The contour of the lobe at `start`. A search that runs askew to a ridge stalls on it, so a
    /// second one follows the axes that the first finds.
    pub(super) fn contour_from(&self, start: Vector) -> Option<Contour> {
        let first = self.contour(self.climb(start, start.compass()[0]))?;
        let peak = self.climb(first.peak, first.narrow);
        let has_moved = peak.dot(first.peak) < (0.001 * self.mesh.step(peak)).to_radians().cos();
        if has_moved {
            self.contour(peak)
        } else {
            Some(first)
        }
    }

    /// The top of the lobe at `start`, by strides along and across `heading` that halve in turn.
    fn climb(&self, start: Vector, heading: Vector) -> Vector {
        let (mut peak, mut best) = (start, self.amplitude(start).unwrap_or(f64::INFINITY));
        let mut stride = 0.5 * self.mesh.step(start);
        for _ in 0..10 {
            for _ in 0..4 {
                let along = peak
                    .heading(start, start.turned(heading, 1.0))
                    .unwrap_or(heading);
                let moves = [along, peak.cross(along)]
                    .map(|heading| [-stride, stride].map(|by| peak.turned(heading, by)));
                let before = best;
                for next in moves.into_iter().flatten() {
                    if let Some(level) = self
                        .amplitude(next)
                        .filter(|level| *level > best * (1.0 + 1e-7))
                    {
                        (peak, best) = (next, level);
                    }
                }
                if best == before {
                    break;
                }
            }
            stride /= 2.0;
        }
        peak
    }

    /// How far the beam reaches from `peak` along `heading`.
    fn reach(&self, peak: Vector, heading: Vector) -> Reach {
        let top = self.amplitude(peak).unwrap_or(0.0);
        let half = top * 0.5f64.sqrt();
        let stride = 0.5 * self.mesh.step(peak);
        let (mut inner, mut above) = (0.0, top);
        while inner < 90.0 {
            let outer = inner + stride.max(0.1 * inner);
            let Some(level) = self.amplitude(peak.turned(heading, outer)) else {
                break;
            };
            if level < half {
                return Reach::HalfPower(
                    inner + (outer - inner) * (above - half) / (above - level),
                );
            }
            (inner, above) = (outer, level);
        }
        Reach::Beyond(inner)
    }

    /// An ellipse has 1 / width² = a + b cos 2α + c sin 2α in the plane at α, so those are the first
    /// Fourier terms of the measured widths. `None` if the scan shows too little of it.
    fn contour(&self, peak: Vector) -> Option<Contour> {
        let [first, second] = peak.compass();
        let (mut mean, mut cosine, mut sine) = (0.0, 0.0, 0.0);
        let mut least_open = f64::INFINITY;
        for plane in 0..PLANES {
            let angle = 180.0 * f64::from(plane) / f64::from(PLANES);
            let sides =
                [angle, angle + 180.0].map(|angle| self.reach(peak, first.turned(second, angle)));
            let width = match sides {
                [Reach::HalfPower(one), Reach::HalfPower(other)] => one + other,
                [Reach::HalfPower(one), _] | [_, Reach::HalfPower(one)] => 2.0 * one,
                [Reach::Beyond(one), Reach::Beyond(other)] => {
                    least_open = least_open.min(2.0 * one.max(other));
                    continue;
                }
            };
            let term = width.powi(-2) / f64::from(PLANES);
            let (sin, cos) = (2.0 * angle).to_radians().sin_cos();
            mean += term;
            cosine += 2.0 * term * cos;
            sine += 2.0 * term * sin;
        }
        let swing = cosine.hypot(sine);
        // A plane without a width counts as endless, which needs it to be wide for certain.
        ((mean + swing) * least_open.powi(2) > ROUND.powi(2)).then(|| Contour {
            peak,
            narrow: first.turned(second, 0.5 * sine.atan2(cosine).to_degrees()),
            sharpness: [mean + swing, (mean - swing).max(0.0)],
        })
    }
}
