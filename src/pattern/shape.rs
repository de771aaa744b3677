//! The beam and the side lobes of a cut, each by the method that its samples allow.
//!
//! Clean, close samples are interpolated. Noisy ones are smoothed first, and sparse ones restored.

use super::beam::Beam;
use super::doubt::Cause;
use super::lobes::{Search, SideLobes};
use super::noise::Noise;
use super::restore::Restored;
use super::trace::Trace;
use crate::units::power_db;

/// A side-lobe level that may be out by more than 1 dB carries a doubt. The limit is a little
/// lower, since the range of a level is itself an estimate.
const TOLERANCE_DB: f64 = 0.9;
/// A shoulder this far above the side lobes carries one too, as its own top may be higher still.
const SHOULDER_DB: f64 = 0.7;
/// The shoulders of a beam wider than this many degrees are ripple from its surroundings.
const WIDE_BEAM: f64 = 40.0;
/// Lobes below this level are a simulator's rounding.
const NO_LOBE_DB: f64 = -150.0;
/// The standard deviations of noise that count as possible.
const DEVIATIONS: f64 = 1.7;
/// Less noise than this, in dB, is left alone.
const SLIGHT_NOISE_DB: f64 = 0.05;
/// More noise than this on the beam, in dB, moves its width by about a tenth.
const HEAVY_NOISE_DB: f64 = 0.5;
/// Smoothing reaches this many lobe widths to either side, and no more than so many samples.
const SMOOTHING: f64 = 0.3;
const MOST_SMOOTHED: usize = 10;
/// Steps, in beamwidths, beyond which the side lobes are restored, beyond which the beam is too,
/// and beyond which even the field is undersampled.
const SPARSE_FOR_LOBES: f64 = 0.25;
const SPARSE_FOR_BEAM: f64 = 0.4;
const TOO_SPARSE: f64 = 0.7;

/// Angles are in degrees, and levels in dB.
pub(super) struct Shape {
    /// The direction of the peak, not wrapped. `None` if it is at an end of the scan.
    pub angle: Option<f64>,
    pub peak: f64,
    pub width: Option<f64>,
    pub side_lobes: Option<f64>,
    pub doubts: Vec<Cause>,
}

impl Shape {
    pub fn of(trace: &Trace) -> Self {
        let rough = Beam::of(trace);
        let (step, rough_width) = (rough.step(), rough.width());
        let width = rough_width.unwrap_or_else(|| rough.width_by_one_side());
        let is_lobe = |index: &usize| trace.levels[*index] > rough.level + NO_LOBE_DB;
        let lobe = rough.highest_outside().filter(is_lobe).unwrap_or(rough.top);
        let lobe_level = trace.levels[lobe] - rough.level;
        let lobe_width = width / broadening(lobe_level);
        let noise = Noise::of(trace, rough.top, lobe, step / lobe_width);

        let beam_noise = noise.at(0.0).min(rough.most_noise());
        let is_noisy = noise.at(lobe_level) > SLIGHT_NOISE_DB;
        let reach = ((SMOOTHING * lobe_width / step) as usize).min(MOST_SMOOTHED);
        let smoothed = (is_noisy && reach >= 2).then(|| trace.smoothed(reach));
        // The share of the noise that a parabola through n samples leaves is about 1.5 / √n.
        let left = smoothed
            .as_ref()
            .map_or(1.0, |_| 1.5 / (2.0 * reach as f64 + 1.0).sqrt());
        let beam = if is_noisy && !rough.is_cut_off() {
            rough.in_noise(smoothed.as_ref().unwrap_or(trace), beam_noise)
        } else {
            rough
        };
        let margin =
            |index: usize| DEVIATIONS * left * noise.at(beam.trace.levels[index] - beam.level);
        let is_sparse = step > SPARSE_FOR_LOBES * width;
        let sampled = Search {
            beam: &beam,
            margin: &margin,
            lobe_width,
            is_exact: !is_noisy && !is_sparse,
        }
        .side_lobes();

        let restored = is_sparse
            .then(|| Restored::of(trace, rough.top, step / width))
            .flatten();
        let fine = restored.as_ref().map(|restored| Beam::of(&restored.trace));
        let refined = (fine.as_ref().zip(restored.as_ref())).and_then(|(beam, restored)| {
            Search {
                beam,
                margin: &|index| 2.0 * power_db(1.0 + restored.misfit[index]),
                lobe_width,
                is_exact: false,
            }
            .side_lobes()
        });

        let is_cramped = restored
            .as_ref()
            .is_some_and(|restored| restored.is_cramped);
        let beam = fine
            .filter(|_| step > SPARSE_FOR_BEAM * width && rough_width.is_some() && !is_cramped)
            .unwrap_or(beam);
        let mut shape = Self {
            angle: (!rough.is_cut_off()).then_some(beam.angle),
            peak: beam.level,
            width: if is_noisy || is_sparse {
                beam.width()
            } else {
                rough_width
            },
            side_lobes: None,
            doubts: Vec::new(),
        };
        let width = shape.width.unwrap_or(width);
        let is_too_sparse = step > TOO_SPARSE * width || rough.is_spike();
        if shape.width.is_some() && is_too_sparse {
            shape.doubts.push(Cause::SparseBeam { step, width });
        } else if shape.width.is_some() && !is_sparse && left * beam_noise > HEAVY_NOISE_DB {
            shape.doubts.push(Cause::NoisyBeam { noise: beam_noise });
        }
        if let Some(sampled) = sampled.filter(|lobes| lobes.level > NO_LOBE_DB) {
            let sparse = Cause::SparseLobes { step, width };
            let (level, doubt) = settle(sampled, refined, is_sparse.then_some(sparse));
            shape.side_lobes = Some(level);
            let is_ripple =
                !is_sparse && width > WIDE_BEAM && matches!(doubt, Some(Cause::Shoulder { .. }));
            if !is_ripple {
                shape
                    .doubts
                    .extend(is_too_sparse.then_some(sparse).or(doubt));
            }
        }
        shape
    }
}

/// The most by which the taper that gives side lobes at `level` widens the beam, against the width
/// λ/L of a lobe: 0.89 for a uniform aperture at −13 dB, 1.19 for a cosine at −23 dB, and 1.44 for
/// its square at −31 dB, with some room for errors that raise the lobes.
fn broadening(level: f64) -> f64 {
    (1.0 + 0.025 * (-13.0 - level)).clamp(1.0, 1.5)
}

/// The side-lobe level, and a doubt unless the restored cut or the samples themselves settle it.
/// `sparse` is the cause to name if the samples are far apart.
fn settle(
    sampled: SideLobes,
    restored: Option<SideLobes>,
    sparse: Option<Cause>,
) -> (f64, Option<Cause>) {
    let level = match restored {
        Some(lobes) if doubt(lobes, lobes.level, sparse).is_none() => return (lobes.level, None),
        Some(lobes) => {
            let most = sampled.range[1].max(sampled.with_shoulders).min(0.0);
            lobes.level.max(sampled.range[0]).min(most)
        }
        None => sampled.level,
    };
    (level, doubt(sampled, level, sparse))
}

/// Why `lobes` does not bear out `level`, if it does not.
fn doubt(lobes: SideLobes, level: f64, sparse: Option<Cause>) -> Option<Cause> {
    let [least, most] = lobes.range;
    if lobes.with_shoulders > level.max(lobes.level) + SHOULDER_DB {
        return Some(Cause::Shoulder {
            level: lobes.with_shoulders,
        });
    }
    let error = (most - level).max(level - least);
    (error > TOLERANCE_DB).then(|| sparse.unwrap_or(Cause::NoisyLobes { margin: error }))
}
