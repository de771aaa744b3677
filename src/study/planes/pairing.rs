//! Which plane of one dataset is which of another.
//!
//! A lab names its cuts E and H, and a simulator φ = 0° and 90°. Which is which depends on how the
//! model was drawn, so where the names do not say, the cuts' shapes must.

use crate::input::DiagnosticKind;
use crate::pattern::Pattern;
use crate::study::{Dataset, PATTERN_FLOOR, Plane, Rank};

/// The worse pairing's misfit must be this many times the better one's for the shapes to decide.
const CLEAR_RATIO: f64 = 1.5;

type Planes = [Option<Plane>; 2];

/// Puts the planes of all `datasets` in one order, and gives their names. Each dataset's
/// assumptions say what was paired by shape.
pub(crate) fn pair_planes(datasets: &mut [Dataset]) -> Planes {
    let merit = |dataset: &Dataset| {
        let planes = || dataset.planes.iter().flatten();
        let named = planes().filter(|plane| !matches!(plane, Plane::Unnamed(_)));
        (
            planes().any(Plane::is_of_a_field),
            named.count(),
            planes().count(),
        )
    };
    let Some(leader) = (0..datasets.len())
        .rev()
        .max_by_key(|at| merit(&datasets[*at]))
    else {
        return [None, None];
    };
    let reference = Rank::BOTH.map(|rank| datasets[leader].patterns_in(rank).to_vec());
    let mut names = datasets[leader].planes.clone();
    for (index, dataset) in datasets.iter_mut().enumerate() {
        if index != leader && dataset.planes.iter().any(Option::is_some) {
            dataset.align(&mut names, &reference);
        }
    }
    names
}

impl Dataset {
    /// Orders the planes as `names` are, whose patterns are `reference`, and fills a gap in those.
    fn align(&mut self, names: &mut Planes, reference: &[Vec<Pattern>; 2]) {
        let straight = (self.support(names), self.misfit(reference));
        self.swap_planes();
        let swapped = (self.support(names), self.misfit(reference));
        if (straight.0, -straight.1) >= (swapped.0, -swapped.1) {
            self.swap_planes();
        }
        let is_by_shape = straight.0 == swapped.0;
        let (better, worse) = (straight.1.min(swapped.1), straight.1.max(swapped.1));
        let mut pairs = Vec::new();
        for rank in Rank::BOTH {
            let (at, other) = (rank as usize, 1 - rank as usize);
            let Some(own) = self.planes[at].clone() else {
                continue;
            };
            let is_square = self.planes[other]
                .iter()
                .any(|plane| plane.is_square_to(&own));
            let complement = names[other].as_ref().filter(|name| name.is_of_a_field());
            let complement = complement.filter(|_| is_square);
            let name =
                names[at].get_or_insert(complement.and_then(Plane::across).unwrap_or(own.clone()));
            if own.excludes(name) {
                self.warn(format!(
                    "the {} is left out, since the report shows two other planes",
                    own.noun()
                ));
                self.patterns_mut(rank).clear();
            } else if own != *name {
                pairs.push(format!(
                    "the {} is held against the {}",
                    own.noun(),
                    name.noun()
                ));
            }
        }
        if pairs.is_empty() {
            return;
        }
        let pairs = pairs.join(", and ");
        if !is_by_shape || worse.is_infinite() && better.is_finite() {
            self.assume(pairs);
        } else if worse > CLEAR_RATIO * better {
            self.assume(format!(
                "{pairs}, since their shapes differ by {better:.1} dB rms this way and {worse:.1} dB the other way"
            ));
        } else {
            let text = format!("{pairs}, but the shapes hardly tell the planes apart");
            let remedy = "name the E-plane with --simulated-e-plane or --e-plane, or in a project with `e_cut`";
            self.diagnostics.push(
                DiagnosticKind::Data
                    .says(text)
                    .about(&self.name)
                    .remedy(remedy),
            );
        }
    }

    fn swap_planes(&mut self) {
        self.planes.swap(0, 1);
        std::mem::swap(&mut self.patterns, &mut self.second_patterns);
    }

    /// How many planes the names confirm in the present order, less how many they rule out.
    fn support(&self, names: &Planes) -> i32 {
        let pairs = self.planes.iter().zip(names);
        let score = pairs.map(|pair| match pair {
            (Some(own), Some(name)) if own == name => 2,
            (Some(own), Some(name)) if own.excludes(name) => -1,
            _ => 0,
        });
        score.sum()
    }

    /// The rms difference in dB between the shapes of the planes and those of `reference`, each
    /// pair at its nearest frequencies. Infinite if no plane has a counterpart.
    fn misfit(&self, reference: &[Vec<Pattern>; 2]) -> f64 {
        let mut differences = Vec::new();
        for (rank, others) in Rank::BOTH.into_iter().zip(reference) {
            let hertz = |pattern: &Pattern| pattern.frequency.unwrap_or_default();
            let distance = |(a, b): &(&Pattern, &Pattern)| (hertz(a) - hertz(b)).abs();
            let pairs = self.patterns_in(rank).iter().filter_map(|own| {
                let above = others.partition_point(|other| hertz(other) < hertz(own));
                let near = others[above.saturating_sub(1)..].iter().take(2);
                near.map(|other| (own, other))
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            });
            if let Some((own, other)) = pairs.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                differences.extend(shape_differences(own, other));
            }
        }
        let squares: f64 = differences.iter().map(|db| db * db).sum();
        match differences.len() {
            0 => f64::INFINITY,
            count => (squares / count as f64).sqrt(),
        }
    }
}

/// The differences in dB at each degree about the two beams, so that neither a turntable's zero
/// nor a calibration counts. Levels below [`PATTERN_FLOOR`] are raised to it.
fn shape_differences(a: &Pattern, b: &Pattern) -> Vec<f64> {
    let about_the_beam = |pattern: &Pattern| {
        let metrics = pattern.metrics();
        let (beam, peak) = (
            metrics.beam_deg.unwrap_or(0.0),
            metrics.peak_db.unwrap_or(0.0),
        );
        let level = |offset: i32| {
            let at = |turn: f64| pattern.cuts[0].level_at(beam + f64::from(offset) + turn);
            let level = [0.0, 360.0, -360.0].into_iter().find_map(at)?;
            Some((level - peak).max(PATTERN_FLOOR))
        };
        (-90..=90).map(level).collect::<Vec<_>>()
    };
    let pairs = about_the_beam(a).into_iter().zip(about_the_beam(b));
    let pairs = pairs.filter_map(|(a, b)| a.zip(b));
    pairs
        .filter(|(a, b)| a.max(*b) > PATTERN_FLOOR)
        .map(|(a, b)| a - b)
        .collect()
}
