//! A tolerance study as tables of text.

use crate::antenna::{Cause, Criterion, Specification};
use crate::study::tolerance::{Request, Sensitivity, Spread, Tolerancing, Yield};
use crate::workflow::goals;

pub(super) fn sensitivities(sensitivities: &[Sensitivity]) -> String {
    let shown = [
        Criterion::SideLobes,
        Criterion::S11,
        Criterion::Gain,
        Criterion::Beam,
    ];
    let line = |name: &str, sigma: &str, changes: [String; 4], window: &str| {
        let changes: String = changes
            .iter()
            .map(|change| format!("{change:>12}"))
            .collect();
        format!("{name:<22}{sigma:>9}{changes}   {window}")
            .trim_end()
            .to_owned()
            + "\n"
    };
    let row = |own: &Sensitivity| {
        let change = |criterion: Criterion| {
            own.changes[criterion as usize].map_or("-".to_owned(), |change| format!("{change:+.2}"))
        };
        let window = match own.window.map(|edge| edge.map(|edge| own.cause.show(edge))) {
            [None, None] => String::new(),
            [Some(low), Some(high)] => format!("{low} to {high}"),
            [Some(low), None] => format!("above {low}"),
            [None, Some(high)] => format!("below {high}"),
        };
        line(
            own.cause.name(),
            &own.cause.show(own.sigma),
            shown.map(change),
            &window,
        )
    };
    let headings = ["lobes dB", "S11 dB", "gain dB", "beam °"].map(String::from);
    let has_windows = sensitivities.iter().any(|own| own.room().is_some());
    line(
        "Worst change at ±σ",
        "σ",
        headings,
        if has_windows {
            "within the limits, alone"
        } else {
            ""
        },
    ) + &sensitivities.iter().map(row).collect::<String>()
}

pub(super) fn spreads(run: &Yield, limits: &Specification) -> String {
    let row = |Spread {
                   criterion,
                   band,
                   failed,
               }: &Spread| {
        let [low, median, high] =
            [band.low, band.median, band.high].map(|value| criterion.show(value));
        let limit = limits.get(*criterion).zip(*failed);
        let limit = limit.map(|(bound, failed)| {
            format!("   {}: {failed} fail", limits.describe(*criterion, bound))
        });
        format!(
            "{:<22}{low:>11}{median:>11}{high:>11}{}\n",
            criterion.name(),
            limit.unwrap_or_default()
        )
    };
    let heading = format!(
        "{:<22}{:>11}{:>11}{:>11}\n",
        format!("{} simulated boards", run.boards),
        "5%",
        "median",
        "95%"
    );
    let verdict = if limits.bounds.is_empty() {
        String::new()
    } else {
        format!("Yield {}\n", goals::Yield::of(run).words())
    };
    heading + &run.figures.iter().map(row).collect::<String>() + "\n" + &verdict
}

pub(super) fn request(study: &Tolerancing, request: &Request, wanted: f64) -> String {
    let (reach, now) = (study.scatter.reach(), study.scatter.sigmas);
    let row = |cause: Cause| {
        let [asked, now] = [request.sigmas, now].map(|sigmas| cause.show(reach * sigmas[cause]));
        format!("  {:<22}±{asked}, not ±{now}\n", cause.name())
    };
    let tightened = Cause::ALL
        .into_iter()
        .filter(|cause| request.sigmas[*cause] < now[*cause]);
    format!(
        "For a yield of {}, ask for these tolerances ({reach:.1} σ) and keep the others:\n{}They give {}.\n",
        Criterion::LoadPower.show(wanted),
        tightened.map(row).collect::<String>(),
        goals::Yield::of(&request.checked).words()
    )
}
