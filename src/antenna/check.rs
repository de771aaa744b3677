//! Geometry that cannot be built or cannot guide a wave.
//!
//! What merely breaks a shop's rules is the layout's business.

use std::f64::consts::TAU;

use super::{Antenna, Bend, Slot};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::units::{format_frequency, format_length};

/// The length of the longest board, in metres.
const MAX_BOARD_LENGTH: f64 = 5.0;
/// Shapes closer than this touch: half of the nanometre that board coordinates are rounded to.
const TOUCHING: f64 = 0.5e-9;

/// Why an [`Antenna`] is impossible.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.diagnostic().as_error())]
#[non_exhaustive]
pub struct GeometryError {
    /// What is wrong. Slots are named by their numbers in the table.
    pub problem: String,
    /// What to do about it.
    pub remedy: String,
    pub(crate) location: Box<ErrorLocation>,
}

impl GeometryError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        DiagnosticKind::Geometry
            .says(&self.problem)
            .remedy(&self.remedy)
    }
}

/// What to point at.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ErrorLocation {
    /// The slot at fault, if one is.
    pub slot: Option<Slot>,
    /// The project keys involved, the likeliest first.
    pub keys: Vec<&'static str>,
}

type Checked = Result<(), GeometryError>;

fn fault(keys: &[&'static str], problem: String, remedy: &str) -> Checked {
    Err(GeometryError {
        problem,
        remedy: remedy.to_owned(),
        location: Box::new(ErrorLocation {
            slot: None,
            keys: keys.to_vec(),
        }),
    })
}

impl Antenna {
    /// Checks that the antenna can exist and that its guide carries a wave at the centre frequency.
    ///
    /// Slots are taken with their round ends, and shapes that touch count as overlapping.
    pub fn check(&self) -> Result<(), GeometryError> {
        self.check_values()?;
        self.check_guide()?;
        for slot in &self.slots {
            self.check_slot_size(slot)?;
        }
        self.check_length()?;
        for (index, slot) in self.slots.iter().enumerate() {
            self.check_slot_in_guide(slot)?;
            self.check_neighbours(slot, &self.slots[index + 1..])?;
        }
        Ok(())
    }

    fn check_values(&self) -> Checked {
        let (laminate, guide, feed) = (&self.laminate, &self.guide, &self.feed);
        let positive = [
            ("laminate.permittivity", laminate.permittivity),
            ("laminate.thickness", laminate.thickness),
            // An infinite conductivity is a perfect conductor.
            (
                "laminate.conductivity",
                laminate.conductivity.clamp(0.0, f64::MAX),
            ),
            ("guide.count", guide.count as f64),
            ("guide.width", guide.width),
            ("guide.via_drill", guide.via_drill),
            ("guide.via_pitch", guide.via_pitch),
            ("guide.run_in", guide.run_in),
            ("feed.line_width", feed.line_width),
            ("feed.line_length", feed.line_length),
            ("feed.taper_width", feed.taper_width),
            ("feed.taper_length", feed.taper_length),
            ("band.centre", self.centre_frequency),
        ];
        let short = guide.short.map(|short| ("guide.short_distance", short));
        let launch = feed.launch.into_iter().flat_map(|launch| {
            [
                ("feed.launch_width", launch.width),
                ("feed.launch_gap", launch.gap),
                ("feed.launch_gap", launch.flare_gap),
                ("feed.launch_length", launch.flare_length),
                ("feed.launch_length", launch.length - launch.flare_length),
            ]
        });
        for (key, value) in positive.into_iter().chain(short).chain(launch) {
            if !(value.is_finite() && value > 0.0) {
                let remedy = "give a finite value above zero";
                return fault(&[key], format!("`{key}` is {value}"), remedy);
            }
        }
        for (key, value) in [
            ("laminate.loss_tangent", laminate.loss_tangent),
            ("laminate.copper", laminate.copper),
        ] {
            if !(value.is_finite() && value >= 0.0) {
                let remedy = "give a finite value, zero or above";
                return fault(&[key], format!("`{key}` is {value}"), remedy);
            }
        }
        if self.slots.is_empty() {
            return fault(&["slots.table"], "there are no slots".into(), "add one");
        }
        Ok(())
    }

    fn check_guide(&self) -> Checked {
        let guide = &self.guide;
        let (drill, pitch) = (
            format_length(guide.via_drill),
            format_length(guide.via_pitch),
        );
        let width = format_length(guide.width);
        if guide.via_pitch - guide.via_drill < TOUCHING {
            return fault(
                &["guide.via_pitch", "guide.via_drill"],
                format!("the vias overlap: they are {drill} across and {pitch} apart"),
                "make `guide.via_pitch` larger than `guide.via_drill`",
            );
        }
        // The formula has poles near one pitch to the width.
        if guide.width < 2.0 * guide.via_pitch {
            return fault(
                &["guide.width", "guide.via_pitch"],
                format!("vias {pitch} apart make no walls for a guide {width} wide"),
                "make `guide.width` at least twice `guide.via_pitch`",
            );
        }
        let equivalent = guide.equivalent_width();
        if !(0.5..=1.5).contains(&(equivalent / guide.width)) {
            return fault(
                &["guide.effective_width", "guide.width", "guide.via_drill"],
                format!(
                    "an equivalent width of {} makes no sense for via rows {width} apart",
                    format_length(equivalent)
                ),
                "it is normally a little under `guide.width`: check `guide.effective_width` and \
                 the vias",
            );
        }
        if self.centre_frequency <= self.cutoff_frequency() {
            return fault(
                &[
                    "guide.width",
                    "band.centre",
                    "guide.effective_width",
                    "laminate.permittivity",
                ],
                format!(
                    "the guide is below cut-off: it carries nothing under {}, and the centre \
                     frequency is {}",
                    format_frequency((self.cutoff_frequency() / 1e6).round() * 1e6),
                    format_frequency(self.centre_frequency)
                ),
                "widen the guide, or raise `band.centre`",
            );
        }
        for (key, strip) in [
            ("feed.taper_width", self.feed.taper_width),
            ("feed.line_width", self.feed.line_width),
        ] {
            if strip > guide.width {
                let strip = format_length(strip);
                let problem = format!("`{key}` is {strip}, wider than the guide's {width}");
                return fault(&[key, "guide.width"], problem, "narrow the feed");
            }
        }
        Ok(())
    }

    fn check_length(&self) -> Checked {
        let (start, end) = self.guide_span();
        let divider = self.divider.as_ref().map_or(0.0, |divider| divider.length);
        let feed = self.feed.length() + divider;
        let length = feed + end - start + self.guide.overhang().unwrap_or(feed);
        let board = format!("the board is {} long", format_length(length));
        if length > MAX_BOARD_LENGTH {
            let limit = format_length(MAX_BOARD_LENGTH);
            return fault(
                &["slots.table", "slots.spacing", "guide.run_in"],
                format!("{board}, over the limit of {limit}"),
                "check the units of the slots' spacings or positions",
            );
        }
        let Bend::Radius(radius) = self.bend else {
            return Ok(());
        };
        let problem = if !radius.is_finite() || radius <= self.laminate.thickness / 2.0 {
            format!("the board cannot bend to {}", format_length(radius))
        } else if length > TAU * radius {
            let radius = format_length(radius);
            format!("{board}, and wraps more than once round a bend of radius {radius}")
        } else {
            return Ok(());
        };
        let least = (length / TAU).max(self.laminate.thickness);
        let least = format_length((least * 1e4).ceil() / 1e4);
        let remedy = format!("give a `bend.radius` of at least {least}, or \"flat\"");
        fault(&["bend.radius", "slots.spacing"], problem, &remedy)
    }

    fn check_slot_size(&self, slot: &Slot) -> Checked {
        let values = [slot.position, slot.offset, slot.length, slot.width];
        if !values.iter().all(|value| value.is_finite()) {
            let problem = "has a dimension that is not a finite number";
            return self.slot_fault(slot, &[], problem, "correct it");
        }
        if slot.guide >= self.guide.count {
            let problem = format!("is in guide {} of {}", slot.guide + 1, self.guide.count);
            return self.slot_fault(slot, &["guide.count"], &problem, "correct its guide");
        }
        let (length, width) = (format_length(slot.length), format_length(slot.width));
        let problem = if slot.width < 1e-6 {
            format!("is {width} wide, which is no opening")
        } else if slot.length < slot.width {
            format!("is shorter ({length}) than it is wide ({width})")
        } else {
            return Ok(());
        };
        let remedy = "check its length, which is from tip to tip, its width, and their units";
        self.slot_fault(slot, &["slots.width"], &problem, remedy)
    }

    fn check_slot_in_guide(&self, slot: &Slot) -> Checked {
        let guide = &self.guide;
        let (start, end) = self.guide_span();
        let keys = [
            "guide.width",
            "guide.via_drill",
            "guide.effective_width",
            "slots.width",
        ];
        // The via nearest the slot's centre is also the nearest to its straight part.
        let via = start + ((slot.position - start) / guide.via_pitch).round() * guide.via_pitch;
        let along = ((via - slot.position).abs() - half_straight(slot)).max(0.0);
        let across = guide.width / 2.0 - slot.offset.abs();
        let cuts_via = along.hypot(across) - (slot.width + guide.via_drill) / 2.0 < TOUCHING;
        let wall = guide.equivalent_width().min(guide.width) / 2.0;
        if cuts_via || slot.offset.abs() + slot.width / 2.0 >= wall {
            let fault = if cuts_via {
                "cuts a via"
            } else {
                "lies outside its guide"
            };
            let clear = wall.min((guide.width - guide.via_drill) / 2.0) - slot.width / 2.0;
            let problem = format!("{fault}: its offset is {}", format_length(slot.offset));
            let remedy = format!(
                "offsets count from the guide's centre line: keep them under {}",
                format_length(clear.max(0.0))
            );
            return self.slot_fault(slot, &keys, &problem, &remedy);
        }
        let reach = slot.length / 2.0 + TOUCHING;
        // The row is taken as a wall, since the shop's web decides where its vias stand.
        let face = (guide.via_drill / 2.0).max(guide.wall_depth());
        if let Some(short) = guide.short.filter(|_| slot.position + reach > end - face) {
            let least = short + slot.position + reach + face - end;
            let problem = format!(
                "is {} long and cuts the row of shorting vias",
                format_length(slot.length)
            );
            let remedy = format!(
                "shorten it, or make `guide.short_distance` more than {}",
                format_length((least * 1e6).round() / 1e6)
            );
            return self.slot_fault(slot, &["guide.short_distance"], &problem, &remedy);
        }
        if slot.position - reach < start || slot.position + reach > end {
            let length = format_length(slot.length);
            let problem = format!("is {length} long and runs past the end of its guide");
            let remedy = "check its length and the unit, or lengthen `guide.run_in`";
            return self.slot_fault(slot, &["guide.run_in"], &problem, remedy);
        }
        Ok(())
    }

    fn check_neighbours(&self, slot: &Slot, later: &[Slot]) -> Checked {
        let mut neighbours = later.iter().filter(|other| other.guide == slot.guide);
        let Some(other) = neighbours.find(|other| gap(slot, other) < TOUCHING) else {
            return Ok(());
        };
        // The longer of the two is the likelier to hold the mistake.
        let (slot, other) = if other.length > slot.length {
            (other, slot)
        } else {
            (slot, other)
        };
        let problem = format!(
            "overlaps slot {}: they are {} and {} long, with centres {} apart along the guide",
            other.number,
            format_length(slot.length),
            format_length(other.length),
            format_length((slot.position - other.position).abs())
        );
        let remedy = "shorten them or space them further apart";
        self.slot_fault(slot, &["slots.spacing", "slots.width"], &problem, remedy)
    }

    /// A fault of `slot`, whose name is put before `problem`.
    fn slot_fault(
        &self,
        slot: &Slot,
        keys: &[&'static str],
        problem: &str,
        remedy: &str,
    ) -> Checked {
        let problem = match self.guide.count {
            1 => format!("slot {} {problem}", slot.number),
            _ => format!("slot {} of guide {} {problem}", slot.number, slot.guide + 1),
        };
        fault(keys, problem, remedy).map_err(|mut error| {
            error.location.slot = Some(*slot);
            error
        })
    }
}

/// Half the distance between the centres of a slot's round ends.
fn half_straight(slot: &Slot) -> f64 {
    (slot.length - slot.width) / 2.0
}

/// The width of the copper between two slots of one guide; negative if they overlap.
fn gap(a: &Slot, b: &Slot) -> f64 {
    let along = ((a.position - b.position).abs() - half_straight(a) - half_straight(b)).max(0.0);
    along.hypot(a.offset - b.offset) - (a.width + b.width) / 2.0
}

#[cfg(test)]
mod tests;
