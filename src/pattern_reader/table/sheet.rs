//! A table parted into titles, header and data.

use std::cell::OnceCell;

use super::heading::{Heading, Role};
use super::rows::{self, Block};
use super::title::Title;
use crate::input::heading::Component;
use crate::input::{Flag, InputError, Row, Table, remedy};
use crate::pattern_reader::frequency::frequencies_in_title;
use crate::pattern_reader::source::Source;
use crate::units::format_frequency;

pub(super) struct Sheet<'a> {
    pub table: &'a Table,
    pub headings: Vec<Heading>,
    /// The line of the header or, without one, of the first data row.
    pub header_line: usize,
    /// The data rows, each with the frequency of the last title between rows above it.
    pub rows: Vec<(&'a Row, Option<f64>)>,
    /// What the titles above say of these rows.
    pub title: Title,
    /// The heading of the angle that the user chose.
    pub swept: Option<String>,
    /// Whether the user's choice of level columns is in the columns' roles already.
    pub are_levels_chosen: bool,
    /// The rows before the table's first data, but for the header.
    titles: Vec<&'a Row>,
    /// Whether any level column without a unit has a negative value, once that is asked.
    any_negative: OnceCell<bool>,
}

/// The text in `column` of `row`.
pub(super) fn cell(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", String::as_str)
}

/// What the titles above a table's first data state. Of several planes, none is the table's.
fn opening_title(rows: &[&Row]) -> Title {
    let titles: Vec<Title> = rows.iter().map(|row| Title::of_row(row)).collect();
    let mut labels: Vec<&str> = titles.iter().map(|title| &*title.label).collect();
    labels.retain(|label| !label.is_empty());
    labels.dedup();
    let label = match labels[..] {
        [one] => one.to_owned(),
        [plane, angle] | [angle, plane] if plane.ends_with("plane") && angle.contains('=') => {
            format!("{plane}, {angle}")
        }
        _ => String::new(),
    };
    let mut all = Title::default();
    titles.into_iter().for_each(|title| all.update(title));
    Title { label, ..all }
}

impl<'a> Sheet<'a> {
    /// A sheet for each stretch of `table` that has a header, a plane or a polarisation of its own.
    pub fn split(table: &'a Table, source: &Source) -> Result<Vec<Self>, InputError> {
        let (mut blocks, shape) = rows::blocks(table, source)?;
        let titles = std::mem::take(&mut blocks[0].titles);
        let has_header = blocks[0].header.is_some();
        let (header_line, headings) = blocks[0].header.take().unwrap_or_else(|| {
            let numbered = (0..shape.width).map(Heading::numbered);
            (blocks[0].data[0].line, numbered.collect())
        });
        let mut sheet = Self {
            table,
            headings,
            header_line,
            rows: Vec::new(),
            title: opening_title(&titles),
            swept: None,
            are_levels_chosen: false,
            titles,
            any_negative: OnceCell::new(),
        };
        let mut sheets = Vec::new();
        let mut frequency = None;
        for block in blocks {
            for row in &block.titles {
                if let [stated] = frequencies_in_title(&row.cells)[..] {
                    frequency = Some(stated);
                }
            }
            let data = block.data;
            if let Some(next) = sheet.continued_by(block) {
                sheets.push(std::mem::replace(&mut sheet, next));
            }
            let columns = sheet.headings.len();
            if let Some(row) = data.iter().find(|row| row.cells.len() > columns) {
                let problem = format!("has {} cells for {columns} columns", row.cells.len());
                let remedy = if has_header {
                    "give each column a header, and use another separator than the decimal mark"
                } else {
                    "give every row the same columns, and use another separator than the decimal mark"
                };
                return Err(source.fault(row.line, problem, remedy));
            }
            sheet.rows.extend(data.iter().map(|row| (row, frequency)));
        }
        sheets.push(sheet);
        Ok(sheets)
    }

    /// The empty sheet that `block` starts, unless it goes on with this one.
    fn continued_by(&self, block: Block) -> Option<Self> {
        let mut title = self.title.clone();
        (block.titles.iter()).for_each(|row| title.update(Title::of_row(row)));
        let texts = |headings: &[Heading]| Vec::from_iter(headings.iter().map(|h| h.text.clone()));
        let header = (block.header).filter(|(_, own)| texts(own) != texts(&self.headings));
        if header.is_none() && title == self.title {
            return None;
        }
        let mut next = self.with_rows(Vec::new());
        next.title = title;
        if let Some(header) = header {
            (next.header_line, next.headings) = header;
        }
        Some(next)
    }

    /// The same columns, with other `rows`.
    pub fn with_rows(&self, rows: Vec<(&'a Row, Option<f64>)>) -> Self {
        Self {
            headings: self.headings.clone(),
            rows,
            title: self.title.clone(),
            swept: self.swept.clone(),
            titles: self.titles.clone(),
            any_negative: OnceCell::new(),
            ..*self
        }
    }

    /// The same rows, with the columns of `table`.
    pub fn with_columns(self, table: &'a Table, headings: Vec<Heading>) -> Self {
        let blocks = self.rows.iter().map(|(_, block)| *block);
        Self {
            table,
            headings,
            rows: table.rows.iter().zip(blocks).collect(),
            title: Title::default(),
            ..self
        }
    }

    /// Lets the headings tell this sheet's levels from those of the table's other sheets.
    pub fn move_title_to_headings(&mut self) {
        if let ([], [only]) = (
            &self.with_role(Role::Level)[..],
            &self.with_role(Role::Unknown)[..],
        ) {
            self.headings[*only].role = Role::Level;
        }
        // A title cannot fix an angle that has a column.
        let mut axes = self.headings.iter().filter_map(Heading::axis);
        if axes.any(|axis| self.title.label.starts_with(axis.name())) {
            self.title.label.clear();
        }
        for heading in &mut self.headings {
            if heading.role == Role::Level || heading.role == Role::Other && heading.part.is_some()
            {
                self.title.qualify(heading);
            }
        }
    }

    /// What each of the rows above the table's first data would say as a heading.
    pub fn title_headings(&self) -> Vec<Heading> {
        let parse = |row: &&Row| Heading::parse(&row.cells.join(" ").replace('=', " "));
        self.titles.iter().map(parse).collect()
    }

    /// Whether all the levels are cross-polar.
    pub fn is_cross(&self) -> bool {
        let mut levels = self.headings.iter().filter(|h| h.role == Role::Level);
        match levels.next() {
            Some(first) => first.is_cross() && levels.all(Heading::is_cross),
            None => self.title.component == Some(Component::Cross),
        }
    }

    /// Whether `column`, or any level column without a unit, has a negative value.
    pub fn has_negative_level(&self, column: usize) -> bool {
        let has_negative = |i: usize| self.cells(i).any(|cell| cell.starts_with(['-', '−', '–']));
        let any = || {
            let mut levels = self.with_role(Role::Level).into_iter();
            levels.any(|i| self.headings[i].level_unit().is_none() && has_negative(i))
        };
        has_negative(column) || *self.any_negative.get_or_init(any)
    }

    /// The text of one column.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |(row, _)| cell(row, column))
    }

    /// The numbers of one column.
    pub fn column(&self, index: usize) -> Result<Vec<f64>, InputError> {
        (self
            .rows
            .iter()
            .map(|(row, _)| self.table.number(row, index)))
        .collect()
    }

    /// The columns that have `role`.
    pub fn with_role(&self, role: Role) -> Vec<usize> {
        (0..self.headings.len())
            .filter(|i| self.headings[*i].role == role)
            .collect()
    }

    /// The headers of `columns`, for a message.
    pub fn names(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let names = columns
            .into_iter()
            .take(8)
            .map(|i| format!("\"{:.40}\"", self.headings[i].text));
        names.collect::<Vec<_>>().join(", ")
    }

    /// The header of `column` without HFSS's variables, which is that of its like in other cuts.
    pub fn kind_of(&self, column: usize) -> String {
        let heading = &self.headings[column];
        let before = (heading.text.split_once(" - ")).filter(|_| !heading.variables.is_empty());
        format!(
            "\"{:.40}\"",
            before.map_or(&*heading.text, |(text, _)| text)
        )
    }

    /// The columns whose headers hold `text`, in any letter case.
    pub fn containing(&self, text: &str) -> Vec<usize> {
        let wanted = text.trim().to_lowercase();
        let holds = |i: &usize| self.headings[*i].text.to_lowercase().contains(&wanted);
        (0..self.headings.len()).filter(holds).collect()
    }

    /// The column that the user's `option` names, by header or by number.
    pub fn chosen(
        &self,
        choice: Option<&str>,
        option: Flag,
        source: &Source,
    ) -> Result<Option<usize>, InputError> {
        let Some(choice) = choice else {
            return Ok(None);
        };
        let all = 0..self.headings.len();
        let wanted = choice.trim().to_lowercase();
        let text = |i: &usize| self.headings[*i].text.to_lowercase();
        let partial = self.containing(choice);
        let found = (all.clone().find(|i| text(i) == wanted))
            .or_else(|| all.clone().find(|i| (i + 1).to_string() == wanted))
            .or_else(|| (partial.len() == 1).then(|| partial[0]));
        found.map(Some).ok_or_else(|| {
            let remedy = remedy![
                "give ",
                option,
                " a column's number or one of ",
                self.names(all)
            ];
            source.fault(
                self.header_line,
                format!("has no single column \"{choice}\""),
                remedy,
            )
        })
    }

    /// The frequency of data that do not carry their own: the user's, the title's or the file name's.
    pub fn frequency(&self, source: &mut Source) -> Result<Option<f64>, InputError> {
        if source.options.frequency.is_some() {
            return Ok(source.options.frequency);
        }
        let in_titles = |only_labelled: bool| {
            let labelled =
                |row: &&&Row| !only_labelled || row.cells.concat().to_lowercase().contains("freq");
            let rows = self.titles.iter().filter(labelled);
            let mut found: Vec<f64> = rows
                .flat_map(|row| frequencies_in_title(&row.cells))
                .collect();
            found.dedup();
            found
        };
        let (labelled, named) = (in_titles(true), source.named_frequencies());
        let titled = if labelled.is_empty() {
            in_titles(false)
        } else {
            labelled.clone()
        };
        let (frequency, place) = match (&labelled[..], &named[..], &titled[..]) {
            ([frequency], ..) => (*frequency, "title"),
            (_, [frequency], _) => (*frequency, "file name"),
            (.., [frequency]) => (*frequency, "title"),
            (_, [], []) => return Ok(source.unitless_frequency()),
            _ => {
                let all: Vec<String> = named
                    .iter()
                    .chain(&titled)
                    .take(6)
                    .map(|hz| format_frequency(*hz))
                    .collect();
                let problem = format!("its name or title could mean {}", all.join(" or "));
                let remedy = remedy![
                    "give ",
                    Flag("frequency"),
                    ", or put one frequency in the name, as in 24p5GHz"
                ];
                return Err(InputError::new(source.path, problem, remedy));
            }
        };
        let other = named.iter().chain(&titled).find(|hz| **hz != frequency);
        let doubt =
            other.map(|hz| format!(", although it also mentions {}", format_frequency(*hz)));
        let text = format!("{}, from the {place}", format_frequency(frequency));
        match doubt {
            None if named == [frequency] => source.assume_by_custom(&text),
            _ => source.assume(text + &doubt.unwrap_or_default()),
        }
        Ok(Some(frequency))
    }
}
