//! Which two of a dataset's cuts are shown at each frequency.

use std::collections::BTreeSet;

use super::Scan;
use super::candidate::{
    Candidate, Candidates, MISSED_BEAM, Picked, SAME_PEAK, Turntable, principal, title,
};
use crate::input::DiagnosticKind;
use crate::pattern::{Cut, Scale};
use crate::study::{Dataset, Plane, Quantity, Rank, Spot};
use crate::units::format_frequency;

/// What the user says of a dataset's planes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    /// Words of the label, or of the file's name, of the H-plane and of the E-plane.
    pub labels: [Option<String>; 2],
    /// That of each plane.
    pub turntables: [Turntable; 2],
    /// Whether the antenna is a project's row of slots, whose planes are always H and E.
    pub is_slot_row: bool,
}

/// A label of a [`Choice`] that no cut has.
#[derive(Debug)]
pub(crate) struct MissingCut {
    pub rank: Rank,
    /// Some of the labels that there are.
    pub labels: Vec<String>,
}

/// A label's words between single spaces, so that `phi=0` is found in `Phi = 0°` but not `phi = 0.5`.
fn words(label: &str) -> String {
    let label = label.to_lowercase();
    let words = label.split([' ', '=', '°', ',']).filter(|w| !w.is_empty());
    format!(" {} ", words.collect::<Vec<_>>().join(" "))
}

impl Choice {
    fn stated(&self, scan: &Scan, cut: &Cut) -> Option<Rank> {
        let is_it = |wanted: &String| {
            words(&title(scan, cut)).contains(&words(wanted))
                || scan.path.file_stem().is_some_and(|stem| *stem == **wanted)
                || Plane::named(wanted)
                    .is_some_and(|plane| cut.label.is_empty() && plane == scan.plane)
        };
        let found = self
            .labels
            .iter()
            .position(|l| l.as_ref().is_some_and(is_it))?;
        Some(Rank::BOTH[found])
    }

    /// The cuts of `scan` that the user names, and its principal ones.
    fn candidates<'a>(&self, scan: &'a Scan) -> Vec<Candidate<'a>> {
        let cuts = &scan.pattern.cuts;
        let principal = principal(&scan.pattern);
        let candidate = |cut: &'a Cut| {
            let stated = self.stated(scan, cut);
            let plane = scan.plane_of(cut);
            let is_wanted = stated.is_some()
                || plane.is_of_a_field()
                || principal.iter().any(|own| std::ptr::eq(*own, cut));
            is_wanted.then_some(Candidate {
                scan,
                cut,
                plane,
                stated,
            })
        };
        cuts.iter().filter_map(candidate).collect()
    }

    fn stated_or<'a, 'b>(
        &self,
        rank: Rank,
        all: &'b [Candidate<'a>],
        otherwise: impl FnOnce() -> Option<&'b Candidate<'a>>,
    ) -> Option<&'b Candidate<'a>> {
        match self.labels[rank as usize] {
            Some(_) => all.iter().find(|own| own.stated == Some(rank)),
            None => otherwise(),
        }
    }

    /// A slot row's H-plane, and its E-plane. Unless a name says which is which, the H-plane passes
    /// through the peak, and of two cuts that do so it is the one with the narrower beam.
    fn pick_for_a_row<'a, 'b>(&self, all: &'b [Candidate<'a>]) -> Picked<'a, 'b> {
        let free = || all.iter().filter(|own| own.stated.is_none());
        let named = |plane: Plane| free().find(|own| own.plane == plane);
        let h = self.stated_or(Rank::First, all, || {
            named(Plane::H).or_else(|| {
                let open = || free().filter(|own| own.plane != Plane::E);
                let top = open().map(Candidate::peak).fold(f64::MIN, f64::max);
                let width = |own: &Candidate| own.cut.metrics().hpbw_deg.unwrap_or(f64::MAX);
                let through = open().filter(|own| own.peak() >= top - SAME_PEAK);
                through.min_by(|a, b| width(a).total_cmp(&width(b)))
            })
        });
        let e = self.stated_or(Rank::Second, all, || {
            let is_across = |own: &&Candidate| {
                h.is_some_and(|h| h.plane.is_square_to(&own.plane) && !own.misses_beam_of(h))
            };
            named(Plane::E).or_else(|| free().find(is_across))
        });
        [h, e]
    }
}

/// Gives a grid's principal cuts one name at all frequencies, although a moving beam changes them.
fn name_grids_alike(frequencies: &mut Candidates) {
    let of_grid = |own: &Candidate| own.is_of_a_grid() && own.stated.is_none();
    let planes = |all: &Vec<Candidate>| {
        BTreeSet::from_iter(
            all.iter()
                .filter(|own| of_grid(own))
                .map(|own| own.plane.clone()),
        )
    };
    let sets: Vec<_> = frequencies
        .values()
        .map(planes)
        .filter(|set| !set.is_empty())
        .collect();
    let all = BTreeSet::from_iter(sets.iter().flatten());
    if all.len() <= 2 {
        return;
    }
    let is_lasting = |plane: &&Plane| sets.iter().all(|set| set.contains(plane));
    let lasting = all
        .into_iter()
        .filter(|plane| **plane != Plane::AcrossPeak)
        .find(is_lasting);
    for own in frequencies
        .values_mut()
        .flatten()
        .filter(|own| of_grid(own))
    {
        let is_main = own.scan.pattern.main_cut() == Some(own.cut);
        own.plane = match lasting {
            Some(plane) if *plane == own.plane => continue,
            None if is_main => Plane::ThroughPeak,
            _ => Plane::AcrossPeak,
        };
    }
}

/// Gives the stated cuts the names H and E, and the other name to the plane across from either.
fn name_stated(frequencies: &mut Candidates) {
    for all in frequencies.values_mut() {
        let stated = all
            .iter()
            .filter_map(|own| Some((own.plane.clone(), own.stated?)));
        let stated: Vec<(Plane, Rank)> = stated.collect();
        let is_pair = all.len() == 2;
        for own in all {
            let is_partner = |plane: &Plane| {
                plane.is_square_to(&own.plane) || is_pair && matches!(own.plane, Plane::Unnamed(_))
            };
            own.plane = match (own.stated, &stated[..]) {
                (Some(Rank::First), _) => Plane::H,
                (Some(Rank::Second), _) => Plane::E,
                (None, [(plane, Rank::First)]) if is_partner(plane) => Plane::E,
                (None, [(plane, Rank::Second)]) if is_partner(plane) => Plane::H,
                _ => continue,
            };
        }
    }
}

/// The two planes of any antenna, in the order of the report.
fn best_planes(frequencies: &mut Candidates) -> [Option<Plane>; 2] {
    let is_unnamed = |own: &Candidate| matches!(own.plane, Plane::Unnamed(_));
    // Files that never share a frequency are one plane, however they are named.
    if frequencies
        .values()
        .all(|all| all.iter().filter(|own| is_unnamed(own)).count() < 2)
    {
        for own in frequencies
            .values_mut()
            .flatten()
            .filter(|own| is_unnamed(own))
        {
            own.plane = Plane::Unnamed(String::new());
        }
    }
    let all: BTreeSet<&Plane> = frequencies
        .values()
        .flatten()
        .map(|own| &own.plane)
        .collect();
    let first = all.first().copied();
    let across = first
        .and_then(Plane::across)
        .filter(|plane| all.contains(plane));
    let second = across.or_else(|| all.iter().nth(1).copied().cloned());
    match first {
        Some(Plane::E) => [second, first.cloned()],
        _ => [first.cloned(), second],
    }
}

impl Dataset {
    /// Takes two planes from `scans`, each of which has a frequency.
    pub fn add_scans(&mut self, scans: &[Scan], choice: &Choice) -> Result<(), MissingCut> {
        let mut frequencies = Candidates::new();
        for scan in scans {
            if scan.is_one_level() && !choice.is_slot_row {
                self.levels.push(scan.pattern.clone());
                continue;
            }
            let spot = Spot::new(scan.pattern.frequency.unwrap_or_default());
            frequencies
                .entry(spot)
                .or_default()
                .extend(choice.candidates(scan));
        }
        for rank in Rank::BOTH {
            let is_found = frequencies
                .values()
                .flatten()
                .any(|own| own.stated == Some(rank));
            if choice.labels[rank as usize].is_some() && !is_found {
                let label = |scan: &Scan, cut: &Cut| match cut.label.is_empty() {
                    true => scan.file(),
                    false => cut.label.clone(),
                };
                let offered = frequencies
                    .values()
                    .flatten()
                    .map(|own| label(own.scan, own.cut));
                let labels = BTreeSet::from_iter(offered).into_iter().take(6).collect();
                return Err(MissingCut { rank, labels });
            }
        }
        self.is_slot_row = choice.is_slot_row;
        self.planes = if choice.is_slot_row {
            [Some(Plane::H), Some(Plane::E)]
        } else {
            name_grids_alike(&mut frequencies);
            name_stated(&mut frequencies);
            best_planes(&mut frequencies)
        };
        for (spot, all) in &frequencies {
            let picked = match choice.is_slot_row {
                true => choice.pick_for_a_row(all),
                // Of a plane that is given both ways, the gain says more than the directivity.
                false => self.planes.each_ref().map(|plane| {
                    let in_plane = all.iter().filter(|own| Some(&own.plane) == plane.as_ref());
                    in_plane.min_by_key(|own| own.scan.pattern.scale == Scale::Directivity)
                }),
            };
            self.add_picked(*spot, all, picked, choice);
        }
        Ok(())
    }

    fn add_picked(&mut self, spot: Spot, all: &[Candidate], picked: Picked, choice: &Choice) {
        let at = format_frequency(spot.hertz());
        for (rank, own) in Rank::BOTH.into_iter().zip(picked) {
            let Some(own) = own else { continue };
            self.patterns_mut(rank)
                .push(own.pattern(choice.turntables[rank as usize]));
            let is_guess = own.stated.is_none() && !own.plane.is_of_a_field();
            let count: usize = own.scan.pattern.cuts.len().max(all.len());
            if choice.is_slot_row && is_guess && count > 1 {
                let text = match rank {
                    Rank::First => format!(
                        "of {count} cuts at {at}, the one through the peak, \"{}\", is taken as the H-plane; `cut` chooses another",
                        own.title()
                    ),
                    Rank::Second => format!(
                        "of {count} cuts at {at}, \"{}\" is taken as the E-plane; `e_cut` chooses another",
                        own.title()
                    ),
                };
                self.diagnostics.push(DiagnosticKind::Assumption.says(text));
            }
            if picked
                .iter()
                .flatten()
                .any(|other| own.misses_beam_of(other))
            {
                self.diagnostics.push(DiagnosticKind::Data.says(format!(
                    "\"{}\" at {at} peaks more than {MISSED_BEAM} dB below the other plane, so it does not pass through the beam, and its figures are not the beam's",
                    own.title()
                )));
            }
        }
        let shown = || picked.into_iter().flatten();
        let grid = shown().find(|own| own.scan.pattern.cuts.len() > 2);
        self.grids.extend(grid.map(|own| own.scan.pattern.clone()));
        let has_gain = shown().any(|own| own.scan.pattern.scale != Scale::Directivity);
        let unused = all
            .iter()
            .filter(|own| !shown().any(|other| std::ptr::eq(other.scan, own.scan)));
        for own in unused {
            let pattern = &own.scan.pattern;
            match pattern.metrics().directivity_dbi.filter(|_| has_gain) {
                Some(dbi) if pattern.scale == Scale::Directivity => {
                    let figure = self.figures.entry((Quantity::Directivity, spot));
                    let known = figure.or_insert(Ok(dbi));
                    *known = Ok(known.as_ref().map_or(dbi, |known| known.max(dbi)));
                }
                _ if choice.labels.iter().any(Option::is_some) => {}
                _ => self.diagnostics.push(DiagnosticKind::Data.says(format!(
                    "\"{}\" at {at} is left out, since the report shows one cut in each of two planes",
                    own.title()
                ))),
            }
        }
    }
}
