//! Why a table misses a goal, as far as its own figures show.

use super::DesignProblem;
use super::aperture::{line_source_gain, obstacle, skirt};
use super::limits::SizeLimits;
use crate::antenna::{Antenna, Bend, Criterion, Specification, Verdict};
use crate::solver::{Assessment, Performance, approach, straight_propagation};
use crate::units::{format_frequency, power_db};

/// A feed whose own reflection is within this many dB of the goal leaves the slots too little of it.
const FEED_MARGIN_DB: f64 = 6.0;
/// The loss of a shorted guide, in nepers, at which it takes half of the power of a matched row.
const LOSSY_NEPERS: f64 = 0.5;
/// A slot that takes more than this share of a travelling wave reflects over −26 dB of it.
const LARGE_SHARE: f64 = 0.1;
/// A lobe this many times as far from the beam as its skirt is not the taper's.
const FAR_SKIRTS: f64 = 6.0;
/// A slot this near one of its limits is held by it, in metres.
const AT_BOUND: f64 = 0.2e-6;

/// Why `antenna`, which gave `assessment`, misses the goal of `verdict`. It was solved without its
/// feeds if `is_bare`.
pub(crate) fn reason(
    (antenna, is_bare): (&Antenna, bool),
    goals: &Specification,
    assessment: &Assessment,
    verdict: &Verdict,
) -> Option<String> {
    let (criterion, bound) = (verdict.criterion, verdict.bound);
    let centre = &assessment.points[0];
    let holds_at_centre = centre
        .value(criterion)
        .is_some_and(|value| goals.margin(criterion, bound, value) >= 0.0);
    obstacle(antenna, criterion, bound).or_else(|| match criterion {
        _ if holds_at_centre => Some(format!(
            "it is met at {}, but a row this long has a narrower band: use fewer slots or narrow the band",
            format_frequency(centre.frequency)
        )),
        Criterion::S11 => {
            let feed = if is_bare { None } else { feed_reflection(antenna, bound) };
            lossy_guide(antenna).or(feed).or_else(|| few_slots(antenna, centre))
        }
        Criterion::SideLobes => distant_lobe(antenna, centre, bound),
        Criterion::Beam if antenna.guide.short.is_some() => Some(
            "a standing wave tilts its beam only by detuning its slots: use `guide.end` = \"load\"".to_owned(),
        ),
        Criterion::Beam => Some("the slots' spacing sets the beam: design again, with no `slots.spacing` in the project or with another".to_owned()),
        Criterion::Gain => Some(format!(
            "a row this long gives about {:.0} dBi before its taper, its losses and its board's edges: \
             add slots, or ease the side lobes",
            line_source_gain(antenna)
        )),
        Criterion::Beamwidth => Some("a taper for low side lobes widens the beam: add slots, or ease the side lobes".to_owned()),
        _ => None,
    })
}

/// A shorted guide whose loss alone is a large part of the conductance that would match it.
fn lossy_guide(antenna: &Antenna) -> Option<String> {
    let (first, last) = antenna.slot_span();
    let gamma = straight_propagation(antenna, antenna.centre_frequency);
    let nepers = gamma.re * (last - first + antenna.guide.short?);
    (nepers > LOSSY_NEPERS).then(|| {
        format!(
            "the guide loses {:.1} dB on the way to its short, so a better match would leave little to \
             radiate: use fewer slots, a thicker or better laminate, or a load",
            power_db((2.0 * nepers).exp())
        )
    })
}

/// A travelling wave that is taken by too few slots for their echoes to cancel.
fn few_slots(antenna: &Antenna, centre: &Performance) -> Option<String> {
    let count = antenna.slots.len() / antenna.guide.count;
    let share = centre.value(Criterion::AcceptedPower)? / count as f64;
    (antenna.guide.short.is_none() && share > LARGE_SHARE).then(|| {
        format!(
            "each of {count} slots takes so much of the power that their echoes do not cancel: add slots, \
             raise `goals.load_power`, or set `guide.end` to \"short\""
        )
    })
}

fn feed_reflection(antenna: &Antenna, bound: f64) -> Option<String> {
    let own = power_db(approach(antenna).s11.norm_sqr());
    (own > bound - FEED_MARGIN_DB).then(|| {
        format!(
            "the feed alone reflects {own:.1} dB: change [feed], or have `slotforge tune` cancel it"
        )
    })
}

/// The highest lobe, where it lies too far from the beam for any taper to lower it.
fn distant_lobe(antenna: &Antenna, centre: &Performance, bound: f64) -> Option<String> {
    let beam = centre.value(Criterion::Beam)?;
    let level = centre.value(Criterion::Gain)? + centre.value(Criterion::SideLobes)?;
    let reach = FAR_SKIRTS * skirt(antenna, beam, bound);
    let samples = centre.cut.angles.iter().zip(&centre.cut.co);
    let far = samples.filter(|(angle, _)| (*angle - beam).abs() > reach);
    let (angle, highest) = far.max_by(|a, b| a.1.total_cmp(b.1))?;
    let remedy = match (antenna.guide.short, antenna.bend) {
        (Some(_), Bend::Radius(_)) => "a resonant row cannot make up for much of a bend",
        _ => "it comes of the slots' spacing or of a reflected wave",
    };
    ((highest - level).abs() < 0.5)
        .then(|| format!("the highest lobe lies far from the beam, at {angle:.0}°: {remedy}"))
}

/// The numbers of the first guide's slots that can grow or move no further.
pub(crate) fn held_slots(problem: &DesignProblem) -> Vec<u32> {
    let size_limits = SizeLimits::of(problem.antenna, problem.shop);
    let slots = problem.antenna.slots.iter().zip(size_limits);
    let held = slots.filter(|(slot, limits)| {
        let spare = (limits.offset - slot.offset.abs()).min(limits.lengths.1 - slot.length);
        slot.guide == 0 && spare < AT_BOUND
    });
    let mut numbers: Vec<u32> = held.map(|(slot, _)| slot.number).collect();
    numbers.sort_unstable();
    numbers
}
