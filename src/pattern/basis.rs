//! The unit vectors along which a field's components are taken, and the change between them.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::coordinates::{Grid, Vector, dot};
use super::sample::FieldSample;

/// Products of unit vectors below this are zero but for rounding.
const ROUNDING: f64 = 1e-6;

/// Two axes across each direction. With the direction itself they are right-handed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// Along the two angles of a grid: θ and φ, or Ludwig's second definition.
    Along(Grid),
    /// Ludwig's third definition, which is x and y at θ = 0.
    Ludwig3,
    /// The same for an antenna that faces the other way: x and −y at θ = 180°.
    Ludwig3Behind,
}

impl Frame {
    pub const SPHERICAL: Self = Self::Along(Grid::ThetaPhi);

    /// The axes at the direction that `grid` calls `angles`.
    fn axes(self, grid: Grid, angles: [f64; 2]) -> [Vector; 2] {
        let turn = match self {
            Self::Along(own) => return own.tangents(own.angles_from(grid, angles)),
            Self::Ludwig3 => -1.0,
            Self::Ludwig3Behind => 1.0,
        };
        // At θ = 0, x̂ = θ̂ cos φ − φ̂ sin φ. At θ = 180°, −x̂ = θ̂ cos φ + φ̂ sin φ.
        let spherical = Grid::ThetaPhi.angles_from(grid, angles);
        let [theta, phi] = Grid::ThetaPhi.tangents(spherical);
        let (sin, cos) = (turn * spherical[1]).to_radians().sin_cos();
        let mix = |a: f64, b: f64| [0, 1, 2].map(|i| -turn * (a * theta[i] + b * phi[i]));
        [mix(cos, sin), mix(-sin, cos)]
    }
}

/// A state of polarisation within a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum State {
    /// At this tilt, in degrees from the frame's first axis toward its second.
    Linear(f64),
    Right,
    Left,
}

impl State {
    /// The state that shares no power with this one.
    pub fn orthogonal(self) -> Self {
        match self {
            Self::Linear(tilt) => Self::Linear(tilt + 90.0),
            Self::Right => Self::Left,
            Self::Left => Self::Right,
        }
    }

    pub fn is_orthogonal_to(self, other: Self) -> bool {
        other.part_of(self.unit_vector()).norm() < ROUNDING
    }

    /// Along the frame's axes, for the time dependence e^{jωt}.
    fn unit_vector(self) -> [Complex64; 2] {
        let circular =
            |sense: f64| [Complex64::ONE, sense * Complex64::I].map(|c| c * FRAC_1_SQRT_2);
        match self {
            Self::Linear(tilt) => {
                let (sin, cos) = tilt.to_radians().sin_cos();
                [cos.into(), sin.into()]
            }
            Self::Right => circular(-1.0),
            Self::Left => circular(1.0),
        }
    }

    /// This state's component E · û* of a `field` that is given along the frame's axes.
    fn part_of(self, field: [Complex64; 2]) -> Complex64 {
        let [first, second] = self.unit_vector();
        field[0] * first.conj() + field[1] * second.conj()
    }
}

/// Two orthogonal components, which together are the whole field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pair {
    pub frame: Frame,
    pub states: [State; 2],
}

impl Pair {
    /// E_θ, then E_φ.
    pub const SPHERICAL: Self = Self::linear(Frame::SPHERICAL);
    /// Ludwig 3 x (horizontal), then y (vertical).
    pub const LUDWIG_3: Self = Self::linear(Frame::Ludwig3);

    /// Along the first axis of `frame`, then along the second.
    pub const fn linear(frame: Frame) -> Self {
        let states = [State::Linear(0.0), State::Linear(90.0)];
        Self { frame, states }
    }

    /// Right-hand, then left-hand: (E₁ ± jE₂)/√2 of the components along `frame`.
    pub const fn circular(frame: Frame) -> Self {
        let states = [State::Right, State::Left];
        Self { frame, states }
    }

    /// `state`, then the state orthogonal to it.
    pub fn with_first(frame: Frame, state: State) -> Self {
        let states = [state, state.orthogonal()];
        Self { frame, states }
    }

    /// The same components in the other order.
    pub fn swapped(self) -> Self {
        let states = [self.states[1], self.states[0]];
        Self { states, ..self }
    }

    /// Linear components with the frame's second axis reversed.
    pub fn mirrored(self) -> Self {
        let states = self.states.map(|state| match state {
            State::Linear(tilt) => State::Linear(-tilt),
            circular => circular,
        });
        Self { states, ..self }
    }

    /// The components of `sample`, which are in this pair, in the pair `to`.
    pub fn convert(self, sample: &FieldSample, grid: Grid, to: Self) -> [Complex64; 2] {
        if self == to {
            return sample.components;
        } else if self == to.swapped() {
            return [sample.components[1], sample.components[0]];
        }
        let [a, b] = sample.components;
        let [along_a, along_b] = self.states.map(State::unit_vector);
        let mut field = [0, 1].map(|axis| a * along_a[axis] + b * along_b[axis]);
        if self.frame != to.frame {
            let old = self.frame.axes(grid, sample.angles);
            field = (to.frame.axes(grid, sample.angles))
                .map(|new| field[0] * dot(old[0], new) + field[1] * dot(old[1], new));
        }
        to.states.map(|state| state.part_of(field))
    }

    /// Whether each component of `to` is one of this pair's in the direction of `sample`, so that
    /// its level needs no phases. So it is with θ and φ, and x and y, in the principal planes.
    pub fn is_aligned(self, sample: &FieldSample, grid: Grid, to: Self) -> bool {
        let first_alone = FieldSample {
            components: [Complex64::ONE, Complex64::ZERO],
            ..*sample
        };
        let parts = self.convert(&first_alone, grid, to);
        parts.iter().any(|part| part.norm() < ROUNDING)
    }

    /// The Stokes parameters Q + jU of `sample` in `frame`. The magnitude is the linearly polarised
    /// power, and the angle is twice the tilt of the polarisation ellipse.
    pub fn linear_part(self, sample: &FieldSample, grid: Grid, frame: Frame) -> Complex64 {
        let [right, left] = self.convert(sample, grid, Self::circular(frame));
        2.0 * right * left.conj()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_ludwig_3(
        from: Pair,
        grid: Grid,
        angles: [f64; 2],
        parts: [Complex64; 2],
    ) -> [Complex64; 2] {
        let sample = FieldSample {
            line: 1,
            angles,
            components: parts,
        };
        from.convert(&sample, grid, Pair::LUDWIG_3)
    }

    #[track_caller]
    fn assert_close(found: [Complex64; 2], expected: [Complex64; 2]) {
        let error = (found[0] - expected[0]).norm() + (found[1] - expected[1]).norm();
        assert!(error < 1e-12, "{found:?} is not {expected:?}");
    }

    /// A right-hand wave along +z turns from x toward y, so y lags by a quarter period.
    #[test]
    fn a_right_hand_wave_has_y_lagging() {
        let right = [Complex64::from(2f64.sqrt()), Complex64::ZERO];
        assert_close(
            in_ludwig_3(
                Pair::circular(Frame::Ludwig3),
                Grid::ThetaPhi,
                [0.0, 0.0],
                right,
            ),
            [Complex64::ONE, -Complex64::I],
        );
    }

    /// At the azimuth A and the elevation E, the angle between the azimuth axis and Ludwig 3 x
    /// has the tangent sin A sin E / (cos A + cos E).
    #[test]
    fn ludwig_2_parts_from_ludwig_3_off_the_principal_planes() {
        let first = [Complex64::ONE, Complex64::ZERO];
        for (grid, sense) in [(Grid::AzEl, 1.0), (Grid::ElAz, -1.0)] {
            let pair = Pair::linear(Frame::Along(grid));
            assert_close(in_ludwig_3(pair, grid, [50.0, 0.0], first), first);
            assert_close(in_ludwig_3(pair, grid, [0.0, -50.0], first), first);
            let (sin, cos) = (sense * 0.5 / 2f64.sqrt()).atan().sin_cos();
            assert_close(
                in_ludwig_3(pair, grid, [45.0, 45.0], first),
                [cos.into(), sin.into()],
            );
        }
    }
}
