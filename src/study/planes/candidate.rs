//! The cuts of a scan that a report may show.

use std::collections::BTreeMap;

use super::Scan;
use crate::pattern::{Cut, Pattern, Scale};
use crate::study::{Plane, Rank, Spot};

/// Peaks within this many dB are those of one beam, seen in two cuts.
pub(super) const SAME_PEAK: f64 = 1.0;
/// A cut whose peak lies this many dB below another's does not pass through the beam.
pub(super) const MISSED_BEAM: f64 = 3.0;

/// How the angles of a lab's files differ from the report's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Turntable {
    /// The files' angle of the antenna's normal, in degrees.
    pub normal_at: f64,
    /// Whether the files' angles run the other way.
    pub is_reversed: bool,
}

/// A cut that may be shown.
pub(super) struct Candidate<'a> {
    pub scan: &'a Scan,
    pub cut: &'a Cut,
    pub plane: Plane,
    /// The plane that the user says it is.
    pub stated: Option<Rank>,
}

/// The candidates at each frequency.
pub(super) type Candidates<'a> = BTreeMap<Spot, Vec<Candidate<'a>>>;
/// Those of the first and the second plane.
pub(super) type Picked<'a, 'b> = [Option<&'b Candidate<'a>>; 2];

impl Candidate<'_> {
    pub fn title(&self) -> String {
        title(self.scan, self.cut)
    }

    pub fn peak(&self) -> f64 {
        self.cut.highest()
    }

    pub fn is_of_a_grid(&self) -> bool {
        self.scan.pattern.coverage.is_some() && self.scan.pattern.cuts.len() > 2
    }

    /// Whether it lies too far below `other` to pass through the same beam. Files of relative
    /// levels may each have a reference of their own.
    pub fn misses_beam_of(&self, other: &Self) -> bool {
        let scale = self.scan.pattern.scale;
        let has_same_reference = std::ptr::eq(self.scan, other.scan)
            || scale == other.scan.pattern.scale && scale != Scale::Relative;
        has_same_reference && self.peak() < other.peak() - MISSED_BEAM
    }

    pub fn pattern(&self, turntable: Turntable) -> Pattern {
        let mut pattern = self.scan.pattern.clone();
        pattern.narrow_to(self.cut.clone());
        // The turntable's zero is an angle that a grid's cuts across its sweep do not run along.
        let is_across = matches!(
            self.scan.plane_of(self.cut),
            Plane::Elevation | Plane::AcrossPeak
        );
        if !(self.is_of_a_grid() && is_across && self.stated.is_none()) {
            pattern.orient(turntable.normal_at, turntable.is_reversed);
        }
        pattern
    }
}

pub(super) fn title(scan: &Scan, cut: &Cut) -> String {
    format!("{} {}", scan.file(), cut.label).trim().to_owned()
}

/// The cuts of `pattern` that are worth showing: all of a few, and of many the two principal ones.
/// The planes φ = 0° and 90° are kept if the beam is where they cross, since those are what a lab
/// measures.
pub(super) fn principal(pattern: &Pattern) -> Vec<&Cut> {
    let highest = |plane: Plane| {
        let cuts = pattern.cuts.iter().rev();
        let in_plane = cuts.filter(|cut| Plane::named(&cut.label).as_ref() == Some(&plane));
        in_plane.max_by(|a, b| a.highest().total_cmp(&b.highest()))
    };
    let Some(main) = pattern.main_cut().filter(|_| pattern.cuts.len() > 2) else {
        return pattern.cuts.iter().collect();
    };
    let usual: Vec<&Cut> = [0, 90]
        .into_iter()
        .filter_map(|phi| highest(Plane::Phi(phi)))
        .collect();
    let holds_beam = |cut: &&Cut| {
        let at_pole = cut.level_at(0.0).unwrap_or(f64::MIN);
        cut.highest() >= main.highest() - SAME_PEAK && at_pole >= main.highest() - MISSED_BEAM
    };
    let is_sphere = pattern.coverage.is_some();
    if usual.len() == 2 && (!is_sphere && usual.contains(&main) || usual.iter().all(holds_beam)) {
        return usual;
    }
    let nearest = || highest(Plane::named(&main.label)?.across()?);
    let across = pattern.cut_across().or_else(nearest);
    [main].into_iter().chain(across).collect()
}
