//! The principal cuts of a grid: through the peak, along the axes of the beam's half-power contour.
//!
//! A cut of the grid serves where it is close enough to one. Otherwise the cut is interpolated.

use super::contour::{Contour, SAME_WIDTH};
use super::doubt::Cause;
use super::mesh::Surface;
use super::survey::{ACROSS_THE_PEAK, Principal, THROUGH_THE_PEAK};
use super::vector::Vector;
use super::{Cut, Metrics};
use crate::units::power_db;

/// A cut passes through the peak if it comes within this many dB of it.
const NEAR_PEAK_DB: f64 = 0.1;
/// An interpolated cut's width, as a share, and its levels, in dB, are to be trusted if the cruder
/// interpolation of powers changes them by less than this.
const STEADY_WIDTH: f64 = 0.06;
const STEADY_PEAK_DB: f64 = 0.25;
const STEADY_LOBES_DB: f64 = 0.5;

/// One of the grid's own cuts, near the peak.
#[derive(Clone, Copy)]
struct Candidate {
    index: usize,
    heading: Vector,
    /// The degrees of arc in one degree of the cut's angle: less than 1 on a small circle.
    arc: f64,
}

impl Surface<'_> {
    /// The cut that describes the pattern, then the one square to it if the grid gives it. Those
    /// that are interpolated join `cuts`. `lines` holds the samples of each of `cuts`, of which
    /// `strongest` has the highest.
    ///
    /// The first is `strongest` if that is a principal cut, and otherwise the beam's narrow plane.
    pub fn principal_cuts(
        &self,
        cuts: &mut Vec<Cut>,
        lines: &[Vec<usize>],
        strongest: usize,
    ) -> Vec<Principal> {
        let line = &lines[strongest];
        let top = line[self.top_of(line)];
        let Some(contour) = self.contour_from((self.direction)(top)) else {
            return Vec::new();
        };
        let peak = contour.peak;
        let candidate = |index: usize| {
            let (line, place) = (&lines[index], self.top_of(&lines[index]));
            let [from, to] = [place.saturating_sub(1), (place + 1).min(line.len() - 1)];
            let turn = cuts[index].angles[to] - cuts[index].angles[from];
            let [from, to] = [from, to].map(|place| (self.direction)(line[place]));
            let heading = peak.heading(from, to)?;
            let is_near = self.powers[line[place]][0] > 0.5 * self.powers[top][0];
            let arc = from.dot(to).min(1.0).acos().to_degrees() / turn;
            is_near.then_some(Candidate {
                index,
                heading,
                arc,
            })
        };
        let Some(own) = candidate(strongest) else {
            return Vec::new();
        };
        let wide = peak.cross(contour.narrow);
        let axis = if contour.is_round()
            || contour.is_along(own.heading, wide) && self.is_on_axis(&contour, top)
        {
            own.heading
        } else {
            contour.narrow
        };

        let level = 2.0 * power_db(self.amplitude(peak).unwrap_or(0.0));
        let mut candidates: Vec<Candidate> = (0..lines.len()).filter_map(candidate).collect();
        let mut found = Vec::new();
        for (axis, label) in [
            (axis, THROUGH_THE_PEAK),
            (peak.cross(axis), ACROSS_THE_PEAK),
        ] {
            // Of cuts that are as good as parallel, the strongest comes first.
            let skew = |c: &Candidate| (1e4 * (1.0 - c.heading.dot(axis).abs())).round() as i64;
            candidates.sort_by_key(|c| (skew(c), c.index != strongest));
            let is_near_peak =
                |c: &&Candidate| cuts[c.index].metrics().peak_db > Some(level - NEAR_PEAK_DB);
            let mut along = candidates
                .iter()
                .filter(|c| c.arc > 1.0 - SAME_WIDTH && contour.is_along(c.heading, axis));
            let (nearest, is_first) = (candidates[0], found.is_empty());
            let (index, doubt) = if let Some(serving) = along.find(is_near_peak) {
                (serving.index, None)
            } else {
                let heading = axis.turned(
                    peak,
                    if nearest.heading.dot(axis) < 0.0 {
                        180.0
                    } else {
                        0.0
                    },
                );
                let has_cross = cuts[strongest].cross.is_some();
                match self.interpolated(peak, heading, label, has_cross) {
                    Some((cut, doubt)) if is_first || !self.is_spiky => {
                        cuts.push(cut);
                        (cuts.len() - 1, doubt)
                    }
                    _ if !is_first => break,
                    _ if contour.is_along(own.heading, axis) => {
                        (strongest, Some(Cause::BesidePeak))
                    }
                    _ => (strongest, Some(Cause::ObliqueCut)),
                }
            };
            found.push(Principal { index, doubt });
        }
        found
    }

    /// The place in `line` of its strongest sample; of several, the nearest to the boresight.
    fn top_of(&self, line: &[usize]) -> usize {
        let power = |place: usize| self.powers[line[place]][0];
        let highest = (0..line.len()).map(power).fold(0.0, f64::max);
        let height = |place: &usize| (self.direction)(line[*place]).dot(self.boresight);
        let equals = (0..line.len()).filter(|place| power(*place) >= (1.0 - 1e-9) * highest);
        equals
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap_or_default()
    }

    /// Whether `sample` lies on the beam's wide axis, to a fiftieth of the narrow width.
    fn is_on_axis(&self, contour: &Contour, sample: usize) -> bool {
        let offset = (self.direction)(sample).dot(contour.narrow).to_degrees();
        offset.abs() * contour.sharpness[0].sqrt() < 0.02
    }

    /// The great circle through `peak` along `heading`, as far as the scan goes; `None` if the grid
    /// is too coarse to give its width. The angle of its peak is the part along `heading` of the
    /// peak's angle from the boresight.
    fn interpolated(
        &self,
        peak: Vector,
        heading: Vector,
        label: &str,
        has_cross: bool,
    ) -> Option<(Cut, Option<Cause>)> {
        let outward = peak.heading(self.boresight, peak);
        let off_boresight = peak.dot(self.boresight).min(1.0).acos().to_degrees();
        let centre = outward.map_or(0.0, |outward| off_boresight * outward.dot(heading));
        let count = (180.0 / self.mesh.step(peak)).round() as i32;
        let offsets = (1 - count..=count).map(|index| 180.0 * f64::from(index) / f64::from(count));
        let blank = Cut {
            label: label.to_owned(),
            angles: Vec::new(),
            co: Vec::new(),
            cross: has_cross.then(Vec::new),
        };
        let (mut cut, mut by_power) = (blank.clone(), blank);
        for offset in offsets {
            let direction = peak.turned(heading, offset);
            let at = |value: &dyn Fn([f64; 2]) -> f64| {
                self.mesh.at(direction, &|index| value(self.powers[index]))
            };
            let Some(amplitude) = self.amplitude(direction) else {
                continue;
            };
            cut.angles.push(centre + offset);
            cut.co.push(power_db(amplitude.powi(2)));
            by_power.co.push(power_db(at(&|[co, _]| co)?.abs()));
            if let Some(levels) = &mut cut.cross {
                levels.push(power_db(at(&|[_, cross]| cross.sqrt())?.powi(2)));
            }
        }
        by_power.angles.clone_from(&cut.angles);
        let (figures, check) = (cut.metrics(), by_power.metrics());
        let change = |of: fn(&Metrics) -> Option<f64>| match (of(&figures), of(&check)) {
            (Some(own), Some(other)) => (own - other).abs(),
            _ => 0.0,
        };
        let doubt = if change(|m| m.peak_db) > STEADY_PEAK_DB {
            Some(Cause::BesidePeak)
        } else {
            (change(|m| m.sll_db) > STEADY_LOBES_DB).then_some(Cause::Interpolated)
        };
        (change(|m| m.hpbw_deg.map(f64::ln)) < STEADY_WIDTH).then_some((cut, doubt))
    }
}
