//! The directions that a grid's two angles stand for.

/// Components along x, y and z.
pub(crate) type Vector = [f64; 3];

/// Nearer than this to a pole, the angle around it is rounding alone, and is taken as zero.
const AT_THE_POLE: f64 = 1e-9;

/// What the two angles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grid {
    /// θ from the z axis, which may be negative, and φ around it.
    ThetaPhi,
    /// Azimuth over elevation: the poles are at an elevation of ±90°.
    AzEl,
    /// Elevation over azimuth: the poles are at an azimuth of ±90°. Azimuth still comes first.
    ElAz,
}

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn sines_and_cosines(angles: [f64; 2]) -> [(f64, f64); 2] {
    angles.map(|degrees| degrees.to_radians().sin_cos())
}

impl Grid {
    /// The unit vector toward `angles`. Azimuth rises from z toward x, and elevation toward y.
    pub fn unit_vector(self, angles: [f64; 2]) -> Vector {
        let [(sin_a, cos_a), (sin_b, cos_b)] = sines_and_cosines(angles);
        match self {
            Self::ThetaPhi => [sin_a * cos_b, sin_a * sin_b, cos_a],
            Self::AzEl => [sin_a * cos_b, sin_b, cos_a * cos_b],
            Self::ElAz => [sin_a, cos_a * sin_b, cos_a * cos_b],
        }
    }

    /// The unit vectors along the first angle and along the second.
    pub fn tangents(self, angles: [f64; 2]) -> [Vector; 2] {
        let [(sin_a, cos_a), (sin_b, cos_b)] = sines_and_cosines(angles);
        match self {
            Self::ThetaPhi => [[cos_a * cos_b, cos_a * sin_b, -sin_a], [-sin_b, cos_b, 0.0]],
            Self::AzEl => [
                [cos_a, 0.0, -sin_a],
                [-sin_a * sin_b, cos_b, -cos_a * sin_b],
            ],
            Self::ElAz => [
                [cos_a, -sin_a * sin_b, -sin_a * cos_b],
                [0.0, cos_b, -sin_b],
            ],
        }
    }

    /// This grid's angles for the direction that `other` calls `angles`.
    pub fn angles_from(self, other: Self, angles: [f64; 2]) -> [f64; 2] {
        if self == other {
            return angles;
        }
        let [x, y, z] = other.unit_vector(angles);
        let around = |sin: f64, cos: f64| {
            if sin.hypot(cos) < AT_THE_POLE {
                0.0
            } else {
                sin.atan2(cos)
            }
        };
        match self {
            Self::ThetaPhi => [x.hypot(y).atan2(z), around(y, x)],
            Self::AzEl => [around(x, z), y.atan2(x.hypot(z))],
            Self::ElAz => [x.atan2(y.hypot(z)), around(y, z)],
        }
        .map(f64::to_degrees)
    }

    /// The solid angle of a sample at `angles`, relative to that of one on the grid's equator.
    pub fn cell_size(self, angles: [f64; 2]) -> f64 {
        match self {
            Self::ThetaPhi => angles[0].to_radians().sin().abs(),
            Self::AzEl => angles[1].to_radians().cos().abs(),
            Self::ElAz => angles[0].to_radians().cos().abs(),
        }
    }
}
