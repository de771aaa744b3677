//! Tables against two angles: long, with a column for each cut, or as a matrix.

use std::collections::{BTreeMap, BTreeSet};

use super::components::{self, Components};
use super::directions::in_degrees;
use super::heading::{Heading, Role, fixed_angle_label};
use super::sheet::Sheet;
use super::{elevation, frequency_column, take_as_level};
use crate::input::heading::{Axis, Component};
use crate::input::{Flag, InputError, parse_number, remedy};
use crate::pattern::Polarisation;
use crate::pattern::coordinates::Grid;
use crate::pattern::copolar::Resolved;
use crate::pattern::field::Field;
use crate::pattern::sample::FieldSample;
use crate::pattern::sphere::key;
use crate::pattern_reader::source::Source;
use crate::pattern_reader::{AnglePair, pole};

const PAIRS: [(Grid, [&str; 2]); 2] = [
    (Grid::ThetaPhi, ["theta", "phi"]),
    (Grid::AzEl, ["az", "el"]),
];

/// The name in [`PAIRS`] that `word` stands for.
fn axis(word: &str) -> Option<&'static str> {
    Axis::named(word).map(Axis::name)
}

fn axes(heading: &Heading) -> Vec<&'static str> {
    heading.words.iter().filter_map(axis).collect()
}

/// Labels the `numbered` columns as cuts if the table is a matrix, and says whether it is.
pub(super) fn label_matrix(
    sheet: &mut Sheet,
    numbered: &[(usize, f64)],
    source: &mut Source,
) -> bool {
    let has_zero = numbered.iter().any(|(_, angle)| *angle == 0.0);
    let [rows, columns] = match (source.options.angle_pair, &axes(&sheet.headings[0])[..]) {
        _ if numbered.len() < 2 => return false,
        (Some(pair), _) => pair.names(),
        (None, &[rows, columns]) if rows != columns => [rows, columns],
        (None, ["theta"]) if has_zero => ["theta", "phi"],
        _ => return false,
    };
    source.assume(format!(
        "rows are {rows} and columns {columns} (--angle-pair says otherwise)"
    ));
    for (column, angle) in numbered {
        take_as_level(sheet, *column);
        sheet.headings[*column].label = fixed_angle_label(columns, *angle);
    }
    name_angle(sheet, 0, rows);
    true
}

fn name_angle(sheet: &mut Sheet, column: usize, name: &str) {
    sheet.headings[column].make_angle(Axis::named(name));
}

/// Names the first two columns as angles, if the user says so or they form a grid with no header.
pub(super) fn name_columns(sheet: &mut Sheet, source: &mut Source) -> Result<(), InputError> {
    if sheet.headings.len() < 3 {
        return Ok(());
    }
    if let Some(columns) = over_azimuth(sheet).filter(|_| source.options.angle_pair.is_none()) {
        for (column, name) in columns.into_iter().zip(["az", "el"]) {
            name_angle(sheet, column, name);
        }
        return Ok(());
    }
    let bare = sheet.headings.iter().all(Heading::is_bare);
    let pair = match source.options.angle_pair {
        Some(pair) => pair,
        None if bare && source.options.angle_column.is_none() => {
            let Some(pair) = likely_pair(sheet, source)? else {
                return Ok(());
            };
            let [first, second] = pair.names();
            source.assume(format!(
                "columns 1 and 2 are {first} and {second} (--angle-pair says otherwise)"
            ));
            pair
        }
        None => return Ok(()),
    };
    for (column, name) in pair.names().into_iter().enumerate() {
        name_angle(sheet, column, name);
    }
    if bare && sheet.headings.len() <= 4 && source.options.level_column.is_none() {
        sheet.headings[2].role = Role::Level;
        source.assume("the level is column 3 (--level-column and --cross-column pick others)");
    }
    Ok(())
}

/// The columns of α and ε, the angles of elevation over azimuth, if those are the table's angles.
fn over_azimuth(sheet: &Sheet) -> Option<[usize; 2]> {
    let column = |axis| {
        sheet
            .headings
            .iter()
            .position(|h| h.axis_over_azimuth() == Some(axis))
    };
    let has_others = sheet.headings.iter().any(|h| h.axis().is_some());
    Some([column(Axis::Azimuth)?, column(Axis::Elevation)?]).filter(|_| !has_others)
}

/// What the ranges of the first two columns suggest, if they form a full grid that includes zero.
fn likely_pair(sheet: &Sheet, source: &Source) -> Result<Option<AnglePair>, InputError> {
    let [first, second] = [distinct(&sheet.column(0)?), distinct(&sheet.column(1)?)];
    let range = |keys: &BTreeSet<i64>| {
        Some((*keys.first()?, *keys.last()?)).filter(|r| r.0 <= 0 && r.1 > 0)
    };
    let full = first.len().min(second.len()) > 2 && first.len() * second.len() == sheet.rows.len();
    let Some((a, b)) = range(&first).zip(range(&second)).filter(|_| full) else {
        return Ok(None);
    };
    let polar = |(low, high)| low == 0 && high <= key(180.0);
    let turn = |(low, high): (i64, i64)| high.saturating_sub(low) > key(180.0);
    let frontal = |(low, high)| (key(-90.0)..0).contains(&low) && high <= key(90.0);
    if polar(a) && turn(b) {
        Ok(Some(AnglePair::ThetaPhi))
    } else if turn(a) && polar(b) {
        Ok(Some(AnglePair::PhiTheta))
    } else if a.0 < 0 && frontal(b) {
        Ok(Some(AnglePair::AzEl))
    } else {
        let remedy = remedy![
            "give ",
            Flag("angle-pair"),
            " theta-phi, phi-theta, az-el or el-az"
        ];
        Err(source.fault(
            sheet.header_line,
            "does not say which angles its first two columns are",
            remedy,
        ))
    }
}

fn distinct(angles: &[f64]) -> BTreeSet<i64> {
    angles.iter().map(|angle| key(*angle)).collect()
}

/// The table's fields, or `None` if it is a table of separate cuts.
pub(super) fn fields(sheet: &Sheet, source: &mut Source) -> Result<Option<Vec<Field>>, InputError> {
    let column = |name: &str| {
        let is_it = |h: &Heading| h.axis().map(Axis::name) == Some(name);
        sheet.headings.iter().position(is_it)
    };
    let levels = sheet.with_role(Role::Level);
    let is_wide = |name: &str| {
        !levels.is_empty()
            && levels
                .iter()
                .all(|i| fixed(&sheet.headings[*i], name).is_some())
    };
    let found = PAIRS.into_iter().find(|(_, names)| {
        names.iter().any(|name| column(name).is_some())
            && names
                .iter()
                .all(|name| column(name).is_some() != is_wide(name))
    });
    let by_hand = source.options.angle_column.is_some() || !sheet.with_role(Role::Label).is_empty();
    let Some((grid, names)) = found.filter(|_| !by_hand) else {
        return Ok(None);
    };
    let mut angles = [Vec::new(), Vec::new()];
    for (angles, name) in angles.iter_mut().zip(names) {
        if let Some(i) = column(name) {
            *angles = in_degrees(
                sheet.column(i)?,
                &sheet.headings[i],
                sheet.header_line,
                source,
            )?;
        }
    }
    let varying = angles
        .iter()
        .filter(|angles| distinct(angles).len() != 1)
        .count();
    let mut choices = components::named(sheet, source)?;
    let needs_field = choices.iter().any(|choice| choice.has_phase)
        || !choices.is_empty() && choices.iter().all(Components::is_mixed)
        || source.options.polarisation.is_some();
    if varying < 2 && !needs_field {
        return Ok(None);
    }
    if choices.is_empty() {
        choices.push(components::plain(sheet, source)?);
    }
    let is_alpha = |column: usize| sheet.headings[column].words.first() == "alpha";
    let grid = if column("az").is_some_and(is_alpha) {
        Grid::ElAz
    } else {
        grid
    };
    let layout = Layout {
        grid,
        names,
        angles,
    };
    let mut best: Option<(f64, Vec<Field>)> = None;
    for components in &choices {
        let fields = layout.fields(sheet, components, source)?;
        let score = if choices.len() > 1 {
            score(&fields, source)
        } else {
            0.0
        };
        if best.as_ref().is_none_or(|(most, _)| score > 1.001 * most) {
            best = Some((score, fields));
        }
    }
    Ok(best.map(|(_, fields)| fields))
}

/// How well components without phases serve: whether they give what the user asks for, or else
/// how much of the power is co-polar in them.
fn score(fields: &[Field], source: &Source) -> f64 {
    let wanted = source.options.polarisation.and_then(Polarisation::pair);
    let of_reading = |reading: Resolved| match wanted {
        Some(pair) => f64::from(reading.gives(pair)),
        None => reading.purity(),
    };
    fields
        .iter()
        .filter_map(pole::likeliest)
        .map(of_reading)
        .sum()
}

/// The angle that the column under `heading` holds fixed, if it is the one called `name`.
fn fixed(heading: &Heading, name: &str) -> Option<f64> {
    let value = heading.label.strip_prefix(name)?.strip_prefix(" = ")?;
    parse_number(value.strip_suffix('°')?)
}

/// Where a table's rows point.
struct Layout {
    grid: Grid,
    names: [&'static str; 2],
    /// In degrees for each row, or empty for an angle that the headings give.
    angles: [Vec<f64>; 2],
}

impl Layout {
    /// The field of `components` at each frequency.
    fn fields(
        &self,
        sheet: &Sheet,
        components: &Components,
        source: &mut Source,
    ) -> Result<Vec<Field>, InputError> {
        let Self { names, angles, .. } = self;
        let by_row = (sheet.with_role(Role::Frequency).first())
            .map(|column| frequency_column(sheet, *column, source))
            .transpose()?;
        let by_column = components
            .series
            .iter()
            .all(|(i, _)| sheet.headings[*i].frequency.is_some());
        let of_file = if by_row.is_some() || by_column {
            None
        } else {
            sheet.frequency(source)?
        };

        let mut samples: BTreeMap<Option<u64>, Vec<FieldSample>> = BTreeMap::new();
        for (column, values) in &components.series {
            let heading = &sheet.headings[*column];
            let fixed = names.map(|name| fixed(heading, name).unwrap_or(0.0));
            for (index, (row, block)) in sheet.rows.iter().enumerate() {
                let frequency = by_row.as_ref().map(|all| all[index]).or(heading.frequency);
                let hertz = frequency.or(*block).or(of_file).map(|hz| hz.round() as u64);
                samples.entry(hertz).or_default().push(FieldSample {
                    line: row.line,
                    angles: [0, 1].map(|i| angles[i].get(index).copied().unwrap_or(fixed[i])),
                    components: values[index],
                });
            }
        }
        // A pole is one direction, which need not be repeated for each φ.
        let is_pole = |i: usize, angle: f64| names[i] == "theta" && key(angle) % key(180.0) == 0;
        let count = |i: usize| {
            let off_pole = angles[i].iter().copied().filter(|a| !is_pole(i, *a));
            distinct(&Vec::from_iter(off_pole)).len()
        };
        let is_off_pole = |s: &&FieldSample| !(0..2).any(|i| is_pole(i, s.angles[i]));
        let expected = count(0) * count(1);
        if (samples.values()).any(|all| all.iter().filter(is_off_pole).count() < expected) {
            source.warn_with("the grid has gaps", "check that the file is whole");
        }
        let mut grid = self.grid;
        if grid == Grid::AzEl
            && components.first != Component::Azimuth
            && samples
                .values()
                .next()
                .is_some_and(|samples| elevation::is_theta(samples))
        {
            source.assume(
                "the elevation counts from the pole, so it is theta, and the azimuth is phi",
            );
            grid = Grid::ThetaPhi;
            samples
                .values_mut()
                .flatten()
                .for_each(|sample| sample.angles.reverse());
        }
        let field = |(hertz, samples): (Option<u64>, _)| Field {
            frequency: hertz.map(|hz| hz as f64),
            scale: components.scale,
            grid,
            basis: components.basis(grid),
            has_phase: components.has_phase,
            samples: elevation::folded(grid, samples),
        };
        Ok(samples.into_iter().map(field).collect())
    }
}
