//! Pass or fail, and each limit's margin.

use super::opening;
use crate::antenna::{Criterion, Specification};
use crate::report::document::{Block, Cell, Style, Table, Tone};
use crate::report::wording::{capitalised, frequency_span, minus};
use crate::report::{Model, Report};
use crate::study::{Check, Judged, Judgement, Kind, Status};
use crate::units::format_frequency;

/// The verdict where there is nothing to judge by.
pub(crate) const NO_LIMITS: &str = "no limits";

/// `pass`, `fail` or `no limits`.
pub(crate) fn verdict_word(judgement: &Judgement) -> &'static str {
    judgement.status().map_or(NO_LIMITS, Status::word)
}

/// How each source that decides fares.
pub(crate) fn verdict_sentence(judgement: &Judgement) -> String {
    if judgement.sources.is_empty() {
        return "The project sets no [limits], so nothing is judged.".to_owned();
    }
    let mut sentences: Vec<String> = judgement.deciding().map(summary).collect();
    if sentences.len() == 1 {
        sentences.push("There is no measured dataset.".to_owned());
    }
    sentences.join(" ")
}

fn summary(judged: &Judged) -> String {
    let who = match judged.source.kind {
        Kind::Predicted => "The prediction".to_owned(),
        _ => format!("“{}”", judged.source.name),
    };
    let names = |keep: fn(&Check) -> bool| {
        let kept = judged.checks.iter().filter(|check| keep(check));
        let names: Vec<&str> = kept.map(|check| check.criterion.name()).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    if judged.status() == Status::NotTested {
        return format!("{who} has no data for any limit.");
    }
    let untested = names(|check| check.worst.is_none());
    let partly = names(|check| check.only.is_some() && check.status() == Status::Pass);
    let result = match names(|check| check.status() == Status::Fail) {
        Some(failed) => format!("fails on {failed}"),
        None if untested.is_some() || partly.is_some() => "passes where it is tested".to_owned(),
        None => "meets every limit".to_owned(),
    };
    let gaps = [
        untested.map(|names| format!("not tested: {names}")),
        partly.map(|names| format!("over part of the band only: {names}")),
    ];
    match gaps.into_iter().flatten().collect::<Vec<_>>().join("; ") {
        gaps if gaps.is_empty() => format!("{who} {result}."),
        gaps => format!("{who} {result} ({gaps})."),
    }
}

fn tone(standing: Status) -> Tone {
    match standing {
        Status::NotTested => Tone::Soft,
        Status::Pass => Tone::Pass,
        Status::Fail => Tone::Fail,
    }
}

pub(super) fn blocks(report: &Report, model: &Model) -> Vec<Block> {
    let judgement = model.judgement;
    let mut blocks = vec![Block::Banner {
        tone: judgement.status().map_or(Tone::Soft, tone),
        word: capitalised(verdict_word(judgement)),
        text: verdict_sentence(judgement),
    }];
    blocks.extend(opening::summary(report));
    if !judgement.sources.is_empty() {
        blocks.push(Block::heading("Against the limits"));
    }
    let tables = judgement.sources.iter();
    blocks.push(Block::Tables {
        tables: tables.map(|own| table(own, judgement.limits)).collect(),
    });
    blocks
}

fn table(judged: &Judged, limits: &Specification) -> Table {
    let row = |check: &Check| {
        let criterion = check.criterion;
        let value = check.worst.and_then(|worst| worst.value);
        let margin = value.and(check.worst).map(|worst| {
            // A difference of gains is in dB.
            criterion.show(worst.margin).replace("dBi", "dB")
        });
        let absent = check.worst.map(|_| "absent".to_owned());
        let texts = [
            Some(criterion.name().to_owned()),
            Some(limits.describe(criterion, check.bound)),
            value.map(|value| criterion.show(value)).or(absent),
            check.worst.map(|worst| format_frequency(worst.frequency)),
            margin,
        ];
        let result = Cell {
            text: check.status().word().to_owned(),
            tone: match judged.decides() {
                true => tone(check.status()),
                false => Tone::Soft,
            },
        };
        let mut cells = Vec::from(texts.map(|text| Cell::from(minus(&text.unwrap_or_default()))));
        cells.insert(1, result);
        cells
    };
    let columns = [
        ("Figure", Style::Words),
        ("Result", Style::Number),
        ("Limit", Style::Number),
        ("Worst", Style::Number),
        ("At", Style::Number),
        ("Margin", Style::Number),
    ];
    let (label, word) = (judged.source.label(), judged.status().word());
    let is_partial = |check: &Check| check.worst.is_none() || check.only.is_some();
    let has_gaps = judged.status() == Status::Pass && judged.checks.iter().any(is_partial);
    let caveat = if has_gaps { " where tested" } else { "" };
    let mut table = Table::new(
        format!("{label}: {word}{caveat}"),
        &columns,
        judged.checks.iter().map(row),
    );
    table.notes = notes(judged, limits);
    table
}

fn notes(judged: &Judged, limits: &Specification) -> Vec<String> {
    let mut notes = Vec::new();
    if !judged.decides() {
        let kind = capitalised(judged.source.kind.word());
        notes.push(format!("{kind} data do not decide the verdict."));
    }
    if let (Some(band), Kind::Predicted) = (limits.band, judged.source.kind) {
        let beam = limits.get(Criterion::Beam);
        let beam = beam.map_or("", |_| ", and the beam’s at the centre only");
        notes.push(format!("The limits hold {}{beam}.", frequency_span(band)));
    }
    let partial = judged.checks.iter().filter(|check| check.only.is_some());
    for checks in Vec::from_iter(partial).chunk_by(|a, b| a.only == b.only) {
        let names: Vec<&str> = checks.iter().map(|check| check.criterion.name()).collect();
        let span = checks[0].only.map(frequency_span).unwrap_or_default();
        notes.push(format!("Tested only {span}: {}.", names.join(", ")));
    }
    if judged.checks.iter().any(|check| check.is_marginal) {
        notes.push("The gain’s margin is smaller than its uncertainty (k = 2).".to_owned());
    }
    notes
}
