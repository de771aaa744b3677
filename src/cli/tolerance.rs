//! `slotforge tolerance`: sensitivities and yield under the shop's tolerances.

use std::path::PathBuf;

use serde_json::{Map, Value, json};

use super::{Common, Outcome, progress};
use crate::antenna::{Cause, Criterion, Specification};
use crate::project::Project;
use crate::report::tolerance::{FOLDER, files};
use crate::solver::Assessment;
use crate::study::tolerance::{Request, Sensitivity, Spread, Tolerancing, Yield};

/// The yield that tolerances are found for, unless the project requires another.
const USUAL_YIELD: f64 = 0.9;

/// Rank the shop's tolerances by their harm, and find the yield against [limits]
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge tolerance demo --set limits.side_lobes=-20dB
  slotforge tolerance demo --quick --set tolerance.etch_bias=10um --set tolerance.yield=95%")]
pub(super) struct Args {
    /// A project file, or a folder that holds project.toml
    project: PathBuf,
    /// Leave out the feeds: one guide between its outer slots
    #[arg(long)]
    bare: bool,
    /// Give the sensitivities and the yield only: no bands, and no tolerances to ask for
    #[arg(long)]
    quick: bool,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    let mut project = Project::load(&args.project, &common.set)?;
    project.solver.bare = args.bare;
    anyhow::ensure!(
        project.tolerances.required.is_none() || !project.limits.bounds.is_empty(),
        "{}: `tolerance.yield` is set, but there are no limits for a board to pass\n  help: add \
         [limits] with side_lobes = \"-20 dB\" or the like",
        args.project.display()
    );
    let dir = common.output_dir(&project.stem());
    let divider = super::divider::provide(&mut project, &dir, common.force)?;
    let (study, limits) = (project.tolerancing(), &project.limits);
    let nominal = Assessment::new(&project.antenna, limits, &project.solver)?;
    let boards = project.tolerances.boards;
    let run = study.simulate(0..boards, &progress::counter("Simulating boards", boards));
    let sensitivities = study.sensitivities(&nominal);
    let wanted = project.tolerances.required.unwrap_or(USUAL_YIELD);
    let is_short = !limits.bounds.is_empty() && run.share() < wanted;
    let request = (is_short && !args.quick).then(|| {
        study.request(
            &sensitivities,
            wanted,
            &progress::counter("Finding tolerances", Tolerancing::REQUEST_WORK),
        )
    });
    let bands = (!args.quick).then(|| {
        let tick = progress::counter("Sweeping boards", study.band_boards());
        study.bands(
            &project.band.frequencies(),
            &project.band.spot_frequencies(),
            &tick,
        )
    });
    common.publish(&dir, &files(&sensitivities, bands.as_ref()))?;

    let advice = match &request {
        _ if limits.bounds.is_empty() => "There is no yield without limits: add [limits] with side_lobes = \"-20 dB\" or the like.\n".to_owned(),
        Some(Some(request)) => request_text(&study, request, wanted),
        _ if !nominal.is_met() => "The drawing itself misses a limit, so no tolerance will do: run `slotforge tune`.\n".to_owned(),
        None if !is_short => format!("These tolerances give the {} wanted.\n", Criterion::LoadPower.show(wanted)),
        _ => String::new(),
    };
    let outcome = Outcome {
        text: format!(
            "{}\n{}{advice}Wrote {}",
            sensitivity_text(&sensitivities),
            yield_text(&run, limits),
            dir.join(FOLDER).display()
        ),
        json: json!({
            "sensitivities": sensitivities.iter().map(sensitivity_json).collect::<Value>(),
            "nominal": super::goals::figures(&nominal),
            "percentiles": run.figures.iter().map(spread_json).collect::<Map<_, _>>(),
            "yield": (!limits.bounds.is_empty()).then(|| yield_json(&run)),
            "request": request.flatten().map(|request| request_json(&study, &request, wanted)),
        }),
        warnings: (run.impossible > 0)
            .then(|| format!("{} boards cannot exist or be solved, and count as failed: check the units in [tolerance]", run.impossible))
            .into_iter()
            .collect(),
        unmet: is_short && project.tolerances.required.is_some(),
    };
    Ok(outcome.with_divider(divider))
}

fn sensitivity_text(sensitivities: &[Sensitivity]) -> String {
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

/// A yield with its interval.
pub(super) fn yield_words(run: &Yield) -> String {
    let (low, high) = run.interval();
    format!(
        "{:.1}% (95% confidence: {:.1} to {:.1}%)",
        100.0 * run.share(),
        100.0 * low,
        100.0 * high
    )
}

fn yield_text(run: &Yield, limits: &Specification) -> String {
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
        format!("Yield {}\n", yield_words(run))
    };
    heading + &run.figures.iter().map(row).collect::<String>() + "\n" + &verdict
}

fn request_text(study: &Tolerancing, request: &Request, wanted: f64) -> String {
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
        yield_words(&request.checked)
    )
}

/// A yield for scripts.
pub(super) fn yield_json(run: &Yield) -> Value {
    json!({"value": run.share(), "interval": run.interval(), "boards": run.boards, "passed": run.passed})
}

fn sensitivity_json(own: &Sensitivity) -> Value {
    let (unit, scale) = own.cause.unit();
    let changes = Criterion::ALL
        .iter()
        .zip(own.changes)
        .map(|(criterion, change)| (criterion.key(), change));
    json!({
        "cause": own.cause.key(),
        "unit": unit,
        "sigma": own.sigma * scale,
        "changes": changes.collect::<Value>(),
        "window": own.window.map(|edge| edge.map(|edge| edge * scale)),
    })
}

fn spread_json(
    Spread {
        criterion,
        band,
        failed,
    }: &Spread,
) -> (String, Value) {
    (
        criterion.key().to_owned(),
        json!({"p5": band.low, "p50": band.median, "p95": band.high, "failed": failed}),
    )
}

fn request_json(study: &Tolerancing, request: &Request, wanted: f64) -> Value {
    let entry = |cause: Cause| {
        let (unit, scale) = cause.unit();
        let sigma = request.sigmas[cause] * scale;
        (
            cause.key(),
            json!({"unit": unit, "sigma": sigma, "tolerance": sigma * study.scatter.reach()}),
        )
    };
    json!({"wanted": wanted, "yield": yield_json(&request.checked), "tolerances": Cause::ALL.into_iter().map(entry).collect::<Value>()})
}
