//! The basis that a field is really in. Every cut of a θ/φ grid passes through θ = 0, where all must
//! give the same polarisation; read in the wrong basis, it spins with φ.

use num_complex::Complex64;

use super::source::Source;
use crate::pattern::Polarisation;
use crate::pattern::basis::{Frame, Pair, State};
use crate::pattern::coordinates::Grid;
use crate::pattern::copolar::{LEAST_SHARE, Resolved};
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;

/// Above this [`agreement`] the cuts agree, and below [`DISAGREEMENT`] they do not.
const AGREEMENT: f64 = 0.95;
const DISAGREEMENT: f64 = 0.8;
/// The least linearly polarised power at the pole, as a share of the peak's, that settles what a
/// file leaves open.
const LEAST_TO_SETTLE: f64 = 1e-4;
/// The same to overrule what a file says. A chamber's leakage is weaker, and does not spin.
const LEAST_TO_OVERRULE: f64 = 0.1;

/// The two components of `field`, if they are known well enough to convert.
pub(super) fn resolve<'a>(field: &'a Field, source: &mut Source) -> Option<Resolved<'a>> {
    let read_as = |pair| Resolved { field, pair };
    // A component that the user asks for by the file's own name for it is taken as written.
    let asked = source.options.polarisation.and_then(Polarisation::pair);
    let is_asked = |pair: Pair| asked.is_some_and(|to| to == pair || to == pair.swapped());
    let stated = match field.basis {
        Basis::Pair(pair) if is_asked(pair) => return Some(read_as(pair)),
        Basis::Either([pair, _]) if is_asked(pair) && field.grid != Grid::ThetaPhi => {
            return Some(read_as(pair));
        }
        Basis::CoCross => return co_and_cross(field, source),
        _ => likeliest(field)?,
    };
    if matches!(field.basis, Basis::Either([_, second]) if stated.pair == second) {
        source.assume(format!(
            "the components are {}, as that fits the field",
            name(stated.pair)
        ));
    }
    Some(overruled(stated, source).unwrap_or(stated))
}

/// The reading of a field whose file names its two components.
pub(super) fn likeliest(field: &Field) -> Option<Resolved<'_>> {
    let read_as = |pair| Resolved { field, pair };
    match field.basis {
        Basis::Pair(pair) => Some(read_as(pair)),
        Basis::Either(pairs) => Some(likelier(pairs.map(read_as))),
        Basis::CoCross | Basis::One { .. } | Basis::Total => None,
    }
}

/// A reading of components that are called co- and cross-polar, if they are not. CST gives those
/// names to the second axis of the plot's frame and to the first, whatever the antenna radiates.
fn co_and_cross<'a>(field: &'a Field, source: &mut Source) -> Option<Resolved<'a>> {
    if field
        .samples
        .iter()
        .all(|s| s.components[1] == Complex64::ZERO)
    {
        return None;
    }
    let [stated, spherical] = [Pair::LUDWIG_3, Pair::SPHERICAL].map(|pair| Resolved {
        field,
        pair: pair.swapped(),
    });
    if let Some(steady) = overruled(stated, source) {
        return Some(steady);
    }
    let peak = field.peak().filter(|_| field.has_phase)?;
    let reading = if is_clearly_purer(spherical, stated) {
        spherical
    } else if peak.components[0].norm_sqr() < LEAST_SHARE * peak.power() {
        stated
    } else {
        return None;
    };
    source.warn(format!(
        "what the file calls co-polar is not the antenna's polarisation, so the components are \
         taken as {}",
        name(reading.pair)
    ));
    Some(reading)
}

/// Whether `reading` leaves under half as much power outside the co-polar component as `other`.
fn is_clearly_purer(reading: Resolved, other: Resolved) -> bool {
    1.0 - reading.purity() < 0.5 * (1.0 - other.purity()) - 1e-6
}

/// The reading that is steady at the pole or, failing that, clearly the purer. Otherwise the first.
fn likelier(readings: [Resolved<'_>; 2]) -> Resolved<'_> {
    let is_second = match readings.map(|reading| agreement(reading, LEAST_TO_SETTLE)) {
        [Some(first), Some(second)]
            if first.max(second) > AGREEMENT && first.min(second) < DISAGREEMENT =>
        {
            second > first
        }
        _ => is_clearly_purer(readings[1], readings[0]),
    };
    readings[usize::from(is_second)]
}

/// A reading in which the field is steady at the pole, if it spins there in the `stated` one.
fn overruled<'a>(stated: Resolved<'a>, source: &mut Source) -> Option<Resolved<'a>> {
    if agreement(stated, LEAST_TO_OVERRULE)? >= DISAGREEMENT {
        return None;
    }
    let in_frame = |frame| Pair {
        frame,
        ..stated.pair
    };
    let spherical = in_frame(Frame::SPHERICAL);
    let steady = [spherical, spherical.mirrored(), in_frame(Frame::Ludwig3)]
        .map(|pair| Resolved { pair, ..stated })
        .into_iter()
        .find(|reading| agreement(*reading, 0.0).is_some_and(|found| found > AGREEMENT))?;
    source.warn_with(format!("read as labelled, the cuts disagree about the polarisation at θ = 0, so the components are taken as {}",
        name(steady.pair)
    ), "check how the file was exported");
    Some(steady)
}

/// How well the cuts agree about the linear polarisation at θ = 0, from 0 to 1. None if its power
/// is below `least` of the peak's.
fn agreement(reading: Resolved, least: f64) -> Option<f64> {
    let Resolved { field, pair } = reading;
    let at_pole =
        |sample: &&FieldSample| field.grid == Grid::ThetaPhi && sample.angles[0].abs() < 1e-3;
    let pole: Vec<&FieldSample> = field.samples.iter().filter(at_pole).collect();
    let linear_part = |sample: &&FieldSample| match pair.states[0] {
        _ if field.has_phase => pair.linear_part(sample, field.grid, Frame::Ludwig3),
        // Levels alone tell only the part along the pair's own axes.
        State::Linear(_) => {
            (sample.components[0].norm_sqr() - sample.components[1].norm_sqr()).into()
        }
        State::Right | State::Left => Complex64::ZERO,
    };
    let parts: Vec<Complex64> = pole.iter().map(linear_part).collect();
    let power: f64 = parts.iter().map(|part| part.norm()).sum();
    if parts.len() < 2 || power <= least * parts.len() as f64 * field.peak()?.power() {
        return None;
    }
    // The levels of θ and φ change with φ as it is, so they cannot disagree.
    if !field.has_phase && pair.frame == Frame::SPHERICAL {
        return Some(1.0);
    }
    Some(parts.iter().sum::<Complex64>().norm() / power)
}

fn name(pair: Pair) -> String {
    let frame = match pair.frame {
        Frame::Along(Grid::ThetaPhi) => "θ and φ",
        Frame::Along(_) => "azimuth and elevation",
        Frame::Ludwig3 | Frame::Ludwig3Behind => "Ludwig 3 x and y",
    };
    let is_spherical = pair.frame == Frame::SPHERICAL;
    match pair.states {
        [State::Linear(first), State::Linear(second)] if is_spherical && first + second < 0.0 => {
            format!(
                "along {frame} with one reversed, which leaves the hand of a circular wave in doubt"
            )
        }
        [State::Linear(_), _] => format!("along {frame}"),
        _ => format!("circular ones formed from {frame}"),
    }
}
