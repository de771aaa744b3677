//! A synthetic antenna and its components in every basis, from vector products alone: nothing here
//! uses the conversions under test.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use num_complex::Complex64;

type Vector = [f64; 3];

/// The step of every grid, in degrees.
pub const STEP: f64 = 6.0;

/// What two angles, or two components, are along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Spherical,
    AzOverEl,
    ElOverAz,
    /// For components only.
    Ludwig3,
}

#[derive(Clone, Copy, Debug)]
pub enum Wave {
    /// At this tilt in degrees.
    Linear(f64),
    Right,
    Left,
}

/// Five elements half a wavelength apart along x, which radiate only forward.
#[derive(Clone, Copy, Debug)]
pub struct Antenna {
    /// The sine of the angle to which the elements are phased.
    pub steer: f64,
    /// In Ludwig 3.
    pub wave: Wave,
    /// The amplitude of the orthogonal wave, which is in quadrature.
    pub leak: f64,
}

/// The field in one direction of a grid.
pub struct Point {
    /// θ then φ, or azimuth then elevation, in degrees.
    pub angles: [f64; 2],
    toward: Vector,
    field: [Complex64; 3],
}

fn cross(a: Vector, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn unit(vector: Vector) -> Vector {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    vector.map(|part| part / length)
}

/// `vector` turned by `degrees` about the x, y or z `axis`.
fn turned(mut vector: Vector, axis: usize, degrees: f64) -> Vector {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
    (vector[a], vector[b]) = (
        vector[a] * cos - vector[b] * sin,
        vector[a] * sin + vector[b] * cos,
    );
    vector
}

impl System {
    /// Where a positioner's two turns point z: a hair short of the poles, where axes have no direction.
    fn toward(self, [first, second]: [f64; 2]) -> Vector {
        let (z, first) = ([0.0, 0.0, 1.0], first * (1.0 - 1e-7) + 1e-7);
        match self {
            Self::AzOverEl => turned(turned(z, 0, -second * (1.0 - 1e-7)), 1, first),
            Self::ElOverAz => turned(turned(z, 1, first), 0, -second),
            _ => turned(turned(z, 1, first), 2, second),
        }
    }

    fn axes(self, r: Vector) -> [Vector; 2] {
        let from_first = |first| [first, cross(r, first)];
        let from_second = |second| [cross(second, r), second];
        match self {
            Self::Spherical => from_second(unit(cross([0.0, 0.0, 1.0], r))),
            Self::AzOverEl => from_first(unit(cross([0.0, 1.0, 0.0], r))),
            Self::ElOverAz => from_second(unit(cross(r, [1.0, 0.0, 0.0]))),
            // x, carried along the great circle from z.
            Self::Ludwig3 => {
                let share = r[0] / (1.0 + r[2]).max(1e-12);
                from_first([1.0 - share * r[0], -share * r[1], -r[0]])
            }
        }
    }
}

impl Wave {
    /// The wave and its orthogonal one, each along two axes.
    fn vectors(self) -> [[Complex64; 2]; 2] {
        let right = [Complex64::ONE, -Complex64::I].map(|part| part * FRAC_1_SQRT_2);
        let left = right.map(|part| part.conj());
        match self {
            Self::Linear(tilt) => {
                let (sin, cos) = tilt.to_radians().sin_cos();
                [[cos.into(), sin.into()], [(-sin).into(), cos.into()]]
            }
            Self::Right => [right, left],
            Self::Left => [left, right],
        }
    }
}

impl Point {
    /// The component `wave` in `system`, and the orthogonal one.
    pub fn parts(&self, system: System, wave: Wave) -> [Complex64; 2] {
        let along = |axis: Vector| (0..3).map(|i| self.field[i] * axis[i]).sum::<Complex64>();
        let [first, second] = system.axes(self.toward).map(along);
        (wave.vectors()).map(|[a, b]| first * a.conj() + second * b.conj())
    }

    pub fn spherical(&self) -> [Complex64; 2] {
        self.parts(System::Spherical, Wave::Linear(0.0))
    }

    pub fn total(&self) -> f64 {
        self.field
            .iter()
            .map(Complex64::norm_sqr)
            .sum::<f64>()
            .sqrt()
    }
}

/// The angles from `start` to `stop`.
pub fn range(start: f64, stop: f64) -> Vec<f64> {
    let steps = ((stop - start) / STEP).round() as u32;
    (0..=steps)
        .map(|step| start + STEP * f64::from(step))
        .collect()
}

impl Antenna {
    /// The co-polar amplitude toward `r`, whose square is the realised gain.
    pub fn amplitude(&self, r: Vector) -> f64 {
        let phase = PI * (r[0] - self.steer);
        let array = 1.0 + 2.0 * phase.cos() + 1.6 * (2.0 * phase).cos();
        array * r[2].max(0.0).powi(2)
    }

    pub fn at(&self, grid: System, angles: [f64; 2]) -> Point {
        let toward = grid.toward(angles);
        // The antenna stands off the origin, so that the phase is nowhere constant.
        let level =
            Complex64::from_polar(self.amplitude(toward), 0.7 + toward[1] + 2.0 * toward[2]);
        let [co, cross] = self.wave.vectors();
        let [a, b] = [0, 1].map(|i| level * (co[i] + Complex64::I * self.leak * cross[i]));
        let [x, y] = System::Ludwig3.axes(toward);
        let field = [0, 1, 2].map(|i| a * x[i] + b * y[i]);
        Point {
            angles,
            toward,
            field,
        }
    }

    /// Every pair of `firsts` and `seconds`, with the first angle running fastest.
    pub fn scan(&self, grid: System, firsts: &[f64], seconds: &[f64]) -> Vec<Point> {
        let row = |second: f64| {
            firsts
                .iter()
                .map(move |first| self.at(grid, [*first, second]))
        };
        seconds.iter().copied().flat_map(row).collect()
    }

    /// The whole sphere, in the usual ranges of `grid`.
    pub fn sphere(&self, grid: System) -> Vec<Point> {
        let [firsts, seconds] = Self::ranges(grid);
        self.scan(grid, &firsts, &seconds)
    }

    pub fn ranges(grid: System) -> [Vec<f64>; 2] {
        match grid {
            System::AzOverEl => [range(-180.0, 180.0), range(-90.0, 90.0)],
            System::ElOverAz => [range(-90.0, 90.0), range(-180.0, 180.0)],
            _ => [range(0.0, 180.0), range(0.0, 360.0 - STEP)],
        }
    }
}
