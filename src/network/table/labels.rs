//! Completing a block's headings from the rows and comments around them.

use crate::input::heading::{Quantity, Unit, Variable};
use crate::input::{Heading, Row, parse_number};
use crate::network::plausible::MOST_REFLECTION;

/// A second column that stays between this and zero could as well be a level in dB as a phase.
const USUAL_FLOOR_DB: f64 = -80.0;

/// The cells of `row` without a comment's mark. Those split at a comma in brackets are joined.
pub(super) fn of(row: &Row) -> Vec<String> {
    let mut cells = row.cells.clone();
    if row.is_comment() {
        cells[0] = cells[0]
            .trim_start_matches(['!', '#', '%', '/', ' '])
            .trim_matches('"')
            .to_owned();
        if cells[0].is_empty() {
            cells.remove(0);
        }
    }
    let mut labels: Vec<String> = Vec::new();
    let mut depth = 0;
    for cell in cells {
        let is_continued = depth > 0;
        depth = (depth + cell.matches(['(', '[']).count())
            .saturating_sub(cell.matches([')', ']']).count());
        match labels.last_mut() {
            Some(last) if is_continued => *last += &format!(",{cell}"),
            _ => labels.push(cell),
        }
    }
    if depth > 0 { row.cells.clone() } else { labels }
}

/// The cells that follow `key` in a comment such as `! DATA UNIT dB`.
pub(super) fn comment(row: &Row, key: &str) -> Option<Vec<String>> {
    let text = row.cells[0]
        .starts_with('!')
        .then(|| row.cells.join("\t"))?;
    let mut rest = &text[1..];
    for word in key.split(' ') {
        let (start, tail) = rest.trim_start().split_at_checked(word.len())?;
        rest = start.eq_ignore_ascii_case(word).then_some(tail)?;
    }
    let cells = rest.split(['\t', ',', ':']).map(str::trim);
    Some(
        cells
            .filter(|cell| !cell.is_empty())
            .map(str::to_owned)
            .collect(),
    )
}

/// Whether `heading` gives a unit or a part of a complex value.
fn is_qualified(heading: &Heading) -> bool {
    heading.part.is_some()
        || !matches!(
            heading.unit,
            Unit::Unstated | Unit::Empty | Unit::Unknown(_)
        )
}

/// Adds `row` to `labels` if it holds their units or parts, as `GHz, dB, deg` does. A cell under no
/// heading belongs to the heading on its left, as under a spreadsheet's merged cells.
pub(super) fn add_units(labels: &mut Vec<String>, row: &Row) -> bool {
    let cells = of(row);
    let is_unit = |cell: &String| {
        let heading = Heading::parse(cell);
        is_qualified(&heading) && heading.words.0.len() <= 3
    };
    let is_blank = |cell: &String| !cell.contains(char::is_alphanumeric);
    let has_value = |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit());
    let is_sound = if row.is_comment() {
        cells.len() == labels.len() && cells.iter().all(|cell| is_unit(cell) || is_blank(cell))
    } else {
        !cells.iter().any(has_value) && (cells.len() > 1 || cells.iter().all(is_blank))
    };
    if !is_sound || !(cells.iter().any(is_unit) || cells.iter().all(is_blank)) {
        return false;
    }
    // Between blanks there are no empty cells, so units that are too few are those of the values.
    let lacks_frequency = cells.len() + 1 == labels.len()
        && cells.first().is_some_and(is_unit)
        && Heading::parse(&cells[0]).unit.hertz().is_none()
        && Heading::parse(&labels[0]).quantity == Quantity::Frequency;
    let first = usize::from(lacks_frequency);
    labels.resize(labels.len().max(cells.len()), String::new());
    let mut above = String::new();
    for (label, cell) in labels[first..].iter_mut().zip(&cells) {
        if !label.is_empty() {
            above.clone_from(label);
        }
        let unit = Heading::parse(cell).unit;
        let is_said = unit != Unit::Unstated && unit == Heading::parse(label).unit;
        if !is_blank(cell) && !is_said {
            *label = format!("{above} ({})", cell.trim_matches(['(', ')', '[', ']']));
        }
    }
    true
}

/// Adds what comments say: FieldFox's units, and the parameters of Anritsu's numbered traces.
pub(super) fn add_comments(labels: &mut [String], preamble: &[Row]) {
    let [frequency_unit, units, names] = ["freq unit", "data unit", "parameter"].map(|key| {
        preamble
            .iter()
            .rev()
            .find_map(|row| comment(row, key))
            .unwrap_or_default()
    });
    let count = labels.len();
    for (index, label) in labels.iter_mut().enumerate() {
        let heading = Heading::parse(label);
        let unit = match &units[..] {
            _ if heading.quantity == Quantity::Frequency => frequency_unit.first(),
            _ if index == 0 => continue,
            [unit] => Some(unit),
            _ => units.get(index - 1).filter(|_| units.len() + 1 == count),
        };
        let stem = label.split('.').next().unwrap_or_default();
        let trace = stem
            .trim_start_matches(char::is_alphabetic)
            .parse::<usize>();
        if let Some(name) = trace.ok().and_then(|n| names.get(n.checked_sub(1)?))
            && heading.quantity != Quantity::Frequency
        {
            *label = format!("{name:.40} {label}");
        }
        if let Some(unit) = unit.filter(|_| !is_qualified(&Heading::parse(label))) {
            *label += &format!(" ({unit:.40})");
        }
    }
}

/// The variables of CST's `#Parameters = {pitch=6.4; t=0.5}`.
pub(super) fn variables(preamble: &[Row]) -> Vec<Variable> {
    let listed = preamble.iter().rev().find_map(|row| {
        let text = row.cells.join(" ");
        let (_, list) = text.split_once("= {")?;
        Some(Heading::parse(list).variables)
    });
    listed.unwrap_or_default()
}

/// Settles the second of the two numbers that Keysight's ENA and Copper Mountain write for a trace,
/// under the same heading or under none. It is zero for a trace that is shown as one number.
/// Gives what was assumed, with the column.
pub(super) fn name_second_columns(labels: &mut Vec<String>, rows: &[&Row]) -> Vec<(usize, String)> {
    let numbers = |column: usize| {
        let cells = rows.iter().map(move |row| row.cells.get(column));
        cells.map(|cell| cell.and_then(|cell| parse_number(cell)))
    };
    let is_zero = |column| numbers(column).all(|number| number == Some(0.0));
    let width = rows.first().map_or(0, |row| row.cells.len());
    if width + 1 == 2 * labels.len() && (2..width).step_by(2).all(is_zero) {
        let spaced = labels.drain(1..).flat_map(|label| [label, String::new()]);
        let spaced: Vec<String> = spaced.collect();
        labels.extend(spaced);
    }
    let mut assumptions = Vec::new();
    for second in 2..labels.len() {
        let first = second - 1;
        let is_twin =
            !labels[first].is_empty() && labels[first].eq_ignore_ascii_case(&labels[second]);
        let is_unnamed = labels.len() == 3 && labels[second] == "column 3";
        if (is_twin || is_unnamed) && is_zero(second) {
            labels[second].clear();
        } else if is_twin && !is_qualified(&Heading::parse(&labels[first])) {
            let pair = [first, second].map(|column| numbers(column).flatten().collect());
            let Some([one, other]) = parts_of(&pair) else {
                continue;
            };
            let text = format!(
                "the two columns \"{:.40}\" are taken as {one} and {other}",
                labels[first]
            );
            assumptions.push((first, text));
            labels[first] += &format!(" ({one})");
            labels[second] += &format!(" ({other})");
        }
    }
    assumptions
}

/// The parts of a complex value that a `pair` of columns can be, by their ranges.
fn parts_of([first, second]: &[Vec<f64>; 2]) -> Option<[&'static str; 2]> {
    let within =
        |values: &[f64], low: f64, high: f64| values.iter().all(|v| (low..=high).contains(v));
    let is_small = |values| within(values, -MOST_REFLECTION, MOST_REFLECTION);
    let is_phase = within(second, -360.0, 360.0) && !is_small(second);
    if is_small(first) && is_small(second) {
        Some(["real", "imaginary"])
    } else if is_phase && within(first, 0.0, MOST_REFLECTION) {
        Some(["linear", "degrees"])
    } else if is_phase && within(first, f64::MIN, 1.0) && !within(second, USUAL_FLOOR_DB, 0.0) {
        Some(["dB", "degrees"])
    } else {
        None
    }
}
