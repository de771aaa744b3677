//! Directions in space, and great circles through them.

/// A vector whose third axis is the polar axis of a grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector([f64; 3]);

impl Vector {
    /// The unit vector `polar` degrees from the axis and `around` degrees around it.
    pub fn toward(polar: f64, around: f64) -> Self {
        let ((radius, height), (sin, cos)) =
            (polar.to_radians().sin_cos(), around.to_radians().sin_cos());
        Self([radius * cos, radius * sin, height])
    }

    /// The inverse of [`toward`](Self::toward), with the second angle from 0° to 360°.
    pub fn angles(self) -> (f64, f64) {
        let [x, y, z] = self.0;
        (
            x.hypot(y).atan2(z).to_degrees(),
            y.atan2(x).to_degrees().rem_euclid(360.0),
        )
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0.iter().zip(other.0).map(|(a, b)| a * b).sum()
    }

    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// This unit vector turned by `degrees` toward the unit vector `heading`, square to it.
    pub fn turned(self, heading: Self, degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self(std::array::from_fn(|i| {
            cos * self.0[i] + sin * heading.0[i]
        }))
    }

    /// The unit vector square to this one that lies nearest to the step from `from` to `to`.
    pub fn heading(self, from: Self, to: Self) -> Option<Self> {
        let step = Self(std::array::from_fn(|i| to.0[i] - from.0[i]));
        let level = self.cross(step).cross(self);
        let length = level.dot(level).sqrt();
        (length > 1e-9).then(|| Self(level.0.map(|part| part / length)))
    }

    /// Two unit vectors square to this one and to each other.
    pub fn compass(self) -> [Self; 2] {
        let (polar, around) = self.angles();
        [
            Self::toward(polar + 90.0, around),
            Self::toward(90.0, around + 90.0),
        ]
    }
}
