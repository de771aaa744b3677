//! A field sliced into cuts, with what only the whole grid can tell.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

use super::co_cross;
use super::source::Source;
use crate::input::InputError;
use crate::pattern::coordinates::Grid;
use crate::pattern::doubt::Cause;
use crate::pattern::field::{Basis, Field};
use crate::pattern::mesh::{Mesh, Surface};
use crate::pattern::sphere::{self, DEGREE, Integral, key};
use crate::pattern::survey::GridFigures;
use crate::pattern::vector::Vector;
use crate::pattern::{Cut, Pattern, Scale};
use crate::units::{FLOOR_DB, db_to_power, format_trimmed, power_db};

/// The least coverage that counts as the whole sphere.
const WHOLE_SPHERE: f64 = 0.999;
/// How far below the peak a partial scan's edges must be, in dB, for a figure over its region.
const QUIET_EDGE_DB: f64 = -25.0;
/// The most of the beam's power that may lie in lobes too narrow for the steps.
const MOST_IN_SPIKES: f64 = 0.2;
/// The angle that conical cuts hold fixed.
const RINGS: &str = "theta";
/// Powers at the pole that differ by less than this share differ only by a file's rounding.
const POLE_ROUNDING: f64 = 0.005;

/// Samples along one angle, as that angle and the sample's index, by the key of the other angle.
type Lines = BTreeMap<i64, Vec<(f64, usize)>>;

impl Field {
    pub(super) fn into_pattern(self, source: &mut Source) -> Result<Pattern, InputError> {
        let is_sound = |angles: [f64; 2], power: f64| {
            angles.iter().all(|angle| angle.abs() <= 720.0) && power < 1e60
        };
        if let Some(bad) = self.samples.iter().find(|s| !is_sound(s.angles, s.power())) {
            return Err(source.fault(
                bad.line,
                "has an impossible angle or level",
                "correct the value",
            ));
        }
        let (mut powers, crossed) = co_cross::powers(&self, source)?;
        self.level_the_pole(&mut powers);
        // Rounded, so that a level written in dB comes back from its amplitude as it was.
        let decibels = |power: f64| (power_db(power).max(FLOOR_DB) * 1e9).round() / 1e9;
        let (mut cuts, mut members) = (Vec::new(), Vec::new());
        let families = self.families(source)?;
        // A few rings were scanned for their own sake, and are not a grid to take planes from.
        let is_grid = families.iter().all(|(name, _)| *name != RINGS);
        for (name, lines) in families {
            for (fixed, line) in lines {
                let levels = |part: usize| {
                    line.iter()
                        .map(|(_, i)| decibels(powers[*i][part]))
                        .collect()
                };
                cuts.push(Cut {
                    label: format!(
                        "{name} = {}°",
                        format_trimmed(fixed as f64 / DEGREE as f64, 3)
                    ),
                    angles: line.iter().map(|(angle, _)| *angle).collect(),
                    co: levels(0),
                    cross: crossed.then(|| levels(1)),
                });
                members.push(line.iter().map(|(_, index)| *index).collect());
            }
        }
        let mut pattern = Pattern::new(
            self.frequency,
            source.options.scale.unwrap_or(self.scale),
            cuts,
        );
        let nodes = sphere::nodes(self.grid, self.samples.iter().map(|s| s.angles));
        let meridians = sphere::meridians(&nodes);
        let integral = Integral::of(&meridians, &|index| self.samples[index].power());
        let (mut principal, mut is_spiky) = (Vec::new(), false);
        if let Some(strongest) = pattern
            .main_index()
            .filter(|_| is_grid && integral.coverage > 0.0)
        {
            let mesh = Mesh::new(&meridians);
            let (is_peak_a_spike, share) = mesh.spikes(&|index| powers[index][0]);
            is_spiky = is_peak_a_spike || share > MOST_IN_SPIKES;
            pattern
                .doubts
                .extend(is_peak_a_spike.then(|| Cause::SparsePeak.into()));
            let direction = |angles| {
                let (polar, around) = sphere::polar_angles(self.grid, angles);
                Vector::toward(polar, around)
            };
            let surface = Surface {
                mesh: &mesh,
                powers: &powers,
                direction: &|index| direction(self.samples[index].angles),
                boresight: direction([0.0; 2]),
                is_spiky,
            };
            principal = surface.principal_cuts(&mut pattern.cuts, &members, strongest);
        }
        let main = principal
            .first()
            .map(|cut| cut.index)
            .or(pattern.main_index());
        let Some(peak) = main.and_then(|index| pattern.cuts[index].metrics().peak_db) else {
            return Err(source.fault(1, "holds no samples", "check that the file is whole"));
        };
        let highest =
            |of: fn(&[f64; 2]) -> f64| decibels(powers.iter().map(of).fold(0.0, f64::max));
        let directivity =
            (integral.is_resolved()).then(|| peak + power_db(4.0 * PI / integral.power));
        let whole = integral.coverage >= WHOLE_SPHERE;
        let quiet = integral.edge <= db_to_power(peak + QUIET_EDGE_DB);
        pattern.coverage =
            (integral.coverage > 0.0).then(|| (integral.coverage * 1e6).round() / 1e6);
        pattern.directivity = directivity.filter(|_| whole);
        let is_peak_unsure = (principal.first().and_then(|cut| cut.doubt))
            .is_some_and(|cause| matches!(cause, Cause::BesidePeak | Cause::ObliqueCut));
        if (is_spiky || is_peak_unsure) && directivity.is_some() && (whole || quiet) {
            pattern
                .doubts
                .push(Cause::SparseSphere { is_whole: whole }.into());
        }
        pattern.survey = Some(GridFigures {
            principal,
            cuts: pattern.cuts.len(),
            total_db: crossed.then(|| highest(|p| p[0] + p[1]) - highest(|p| p[0])),
            cross_db: crossed.then(|| highest(|p| p[1]) - peak),
            scan_directivity: directivity.filter(|_| !whole && quiet),
            no_directivity_reason: if whole {
                "the angular steps are too coarse for the beam"
            } else {
                "the samples do not cover the sphere"
            },
        });
        if directivity.is_some()
            && (whole || quiet)
            && matches!(self.basis, Basis::CoCross | Basis::One { .. })
            && !crossed
        {
            source.assume("the directivity counts no power but the file's one level (--cross-file adds cross-polar power)");
        }
        if let Some(found) = pattern.directivity
            && pattern.scale == Scale::Directivity
            && (found - peak).abs() > 0.2
        {
            source.assume(format!(
                "the stated directivity, {peak:.2} dBi, is right, although integration gives {found:.2} dBi"
            ));
        }
        Ok(pattern)
    }

    /// Gives θ = 0 one level in all cuts, so that rounding does not decide which holds the peak.
    fn level_the_pole(&self, powers: &mut [[f64; 2]]) {
        let mut first = None;
        for (sample, [co, _]) in self.samples.iter().zip(powers) {
            if self.grid == Grid::ThetaPhi && sample.angles[0] == 0.0 {
                let level = *first.get_or_insert(*co);
                if (*co - level).abs() < POLE_ROUNDING * level {
                    *co = level;
                }
            }
        }
    }

    /// The families of cuts, each with the name of the angle that it holds fixed.
    fn families(&self, source: &Source) -> Result<Vec<(&'static str, Lines)>, InputError> {
        let lines = self.lines(0, source)?;
        let firsts: BTreeSet<i64> = lines
            .values()
            .flatten()
            .map(|(angle, _)| key(*angle))
            .collect();
        if self.grid != Grid::ThetaPhi {
            let mut families = Vec::new();
            if lines.len() > 2 {
                families.push(("az", self.lines(1, source)?));
            }
            if firsts.len() > 2 || families.is_empty() {
                families.insert(0, ("el", lines));
            }
            return Ok(families);
        }
        let conical = firsts.len() < lines.len()
            && (firsts.len() < 3 || firsts.len() < 10 && !firsts.contains(&0));
        Ok(vec![if conical {
            (RINGS, self.lines(1, source)?)
        } else if firsts
            .iter()
            .all(|theta| (0..=180 * DEGREE).contains(theta))
        {
            ("phi", through_the_pole(lines))
        } else {
            ("phi", lines)
        }])
    }

    /// The samples along the angle at `swept`, rising.
    fn lines(&self, swept: usize, source: &Source) -> Result<Lines, InputError> {
        let mut lines = Lines::new();
        for (index, sample) in self.samples.iter().enumerate() {
            let line = lines.entry(key(sample.angles[1 - swept])).or_default();
            line.push((sample.angles[swept], index));
        }
        for line in lines.values_mut() {
            line.sort_by(|a, b| a.0.total_cmp(&b.0));
            for [a, b] in line.array_windows().filter(|[a, b]| a.0 == b.0) {
                let (first, again) = (&self.samples[a.1], &self.samples[b.1]);
                if first.power() != again.power() {
                    let problem = format!(
                        "gives a second level for the direction and frequency of line {}",
                        first.line
                    );
                    let remedy = "export one design variation, or tell the sweeps apart with a frequency column";
                    return Err(source.fault(again.line, problem, remedy));
                }
            }
            line.dedup_by_key(|(angle, _)| *angle);
        }
        Ok(lines)
    }
}

/// Joins the half cuts at φ and φ + 180° into great circles, with the latter at negative θ.
fn through_the_pole(halves: Lines) -> Lines {
    let half = 180 * DEGREE;
    let mut lines = Lines::new();
    for (phi, line) in halves {
        lines.entry(phi.rem_euclid(2 * half)).or_insert(line);
    }
    for (phi, back) in lines.split_off(&half) {
        if let Some(front) = lines.get_mut(&(phi - half)) {
            let behind = back
                .iter()
                .rev()
                .map(|(theta, index)| (0.0 - theta, *index));
            front.splice(..0, behind);
            front.dedup_by_key(|(theta, _)| *theta);
        } else {
            lines.insert(phi, back);
        }
    }
    lines
}
