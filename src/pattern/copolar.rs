//! The component that counts as co-polar when the user names none.

use num_complex::Complex64;

use super::basis::{Frame, Pair, State};
use super::field::Field;
use super::sample::FieldSample;

/// The share of the peak's power that a component must hold where a conversion might find a
/// better one: without phases, and for θ and φ.
pub(crate) const LEAST_SHARE: f64 = 0.8;
/// A tilt within this many degrees of an axis or a diagonal is a misalignment, and counts as
/// cross-polarisation. Beyond it the antenna is taken as slanted by design.
const MOST_MISALIGNMENT: f64 = 12.0;

/// A field of two components, read as `pair`.
#[derive(Clone, Copy)]
pub(crate) struct Resolved<'a> {
    pub field: &'a Field,
    pub pair: Pair,
}

impl Resolved<'_> {
    /// The power of `sample` in each component of `to`.
    pub fn powers(self, sample: &FieldSample, to: Pair) -> [f64; 2] {
        (self.pair.convert(sample, self.field.grid, to)).map(|part| part.norm_sqr())
    }

    /// Whether the field holds enough to give the levels of `to`.
    pub fn gives(self, to: Pair) -> bool {
        let Field { grid, samples, .. } = self.field;
        self.field.has_phase || samples.iter().all(|s| self.pair.is_aligned(s, *grid, to))
    }

    /// The co- and cross-polar components: of those that hold most of the peak's power, the purest
    /// over the field. None if a lack of phases hides them.
    pub fn dominant(self) -> Option<Pair> {
        let peak = self.field.peak()?;
        let share = |pair: &Pair| self.powers(peak, *pair)[0] / peak.power();
        let is_safe = |pair: &Pair| self.field.has_phase && pair.frame != Frame::SPHERICAL;
        let mut candidates = self.candidates(peak);
        candidates.retain(|pair| (is_safe(pair) || share(pair) > LEAST_SHARE) && self.gives(*pair));
        let best = candidates.iter().map(share).fold(0.0, f64::max);
        candidates.retain(|pair| share(pair) >= 0.99 * best);
        if let [only] = candidates[..] {
            return Some(only);
        }
        (candidates
            .into_iter()
            .map(|pair| (pair, self.share_of(pair))))
        .reduce(|best, next| if next.1 > 1.001 * best.1 { next } else { best })
        .map(|(pair, _)| pair)
    }

    /// The share of all power that is co-polar, or zero if no component is.
    pub fn purity(self) -> f64 {
        self.dominant().map_or(0.0, |pair| self.share_of(pair))
    }

    /// The share of all power that is in the first component of `pair`.
    fn share_of(self, pair: Pair) -> f64 {
        let (mut part, mut whole) = (0.0, f64::MIN_POSITIVE);
        for sample in &self.field.samples {
            let size = self.field.grid.cell_size(sample.angles);
            part += size * self.powers(sample, pair)[0];
            whole += size * sample.power();
        }
        part / whole
    }

    /// What might be co-polar, the most usual first. With phases, the list depends on the file's
    /// own basis only through a tilt that it states.
    fn candidates(self, peak: &FieldSample) -> Vec<Pair> {
        let grid = self.field.grid;
        let beam: Vec<(&FieldSample, f64)> = (self.field.samples.iter())
            .filter(|sample| sample.power() >= 0.5 * peak.power())
            .map(|sample| (sample, grid.cell_size(sample.angles).max(1e-9)))
            .collect();
        let forward =
            |(s, size): &(&FieldSample, f64)| size * (grid.unit_vector(s.angles)[2] + 0.5);
        // Ludwig 3 spins around the direction behind it, as θ and φ do around both poles.
        let faces_back = beam.iter().map(forward).sum::<f64>() < 0.0;
        let ludwig = if faces_back {
            Frame::Ludwig3Behind
        } else {
            Frame::Ludwig3
        };
        let mut frames = vec![ludwig];
        frames.extend((!self.field.is_near_pole(peak)).then_some(Frame::SPHERICAL));

        let both = |pair: Pair| [pair, pair.swapped()];
        let mut candidates = both(Pair::linear(ludwig)).to_vec();
        candidates.extend(both(Pair::circular(Frame::Ludwig3)));
        candidates.extend(
            frames[1..]
                .iter()
                .flat_map(|frame| both(Pair::linear(*frame))),
        );
        if !self.field.has_phase {
            if self.pair.frame != Frame::SPHERICAL || frames.contains(&Frame::SPHERICAL) {
                candidates.extend(both(self.pair));
            }
            return candidates;
        }
        for frame in frames {
            let linear_part = |(sample, size): &(&FieldSample, f64)| {
                size * self.pair.linear_part(sample, grid, frame)
            };
            let tilt = 0.5 * beam.iter().map(linear_part).sum::<Complex64>().arg();
            let mut tilts = vec![intended(tilt.to_degrees())];
            if let State::Linear(stated) = self.pair.states[0]
                && (frame == Frame::SPHERICAL) == (self.pair.frame == Frame::SPHERICAL)
            {
                tilts.extend([stated, stated + 90.0]);
            }
            tilts.retain(|tilt| tilt % 90.0 != 0.0);
            candidates
                .extend((tilts.iter()).map(|tilt| Pair::with_first(frame, State::Linear(*tilt))));
        }
        candidates
    }
}

/// The tilt in degrees that an antenna whose beam has the tilt `found` was meant to have.
fn intended(found: f64) -> f64 {
    let nearest = 45.0 * (found / 45.0).round();
    if (found - nearest).abs() <= MOST_MISALIGNMENT {
        nearest
    } else {
        (found * 10.0).round() / 10.0
    }
}
