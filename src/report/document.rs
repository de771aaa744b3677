//! What a report says, apart from how it looks. The HTML and the PDF are both made from this.

use serde::Serialize;

use super::plot::Chart;

/// A whole report. This is also what a template sees, so its names are in `docs/report.md`.
#[derive(Serialize)]
pub(super) struct Document {
    pub name: String,
    /// What kind of report it is, for the line above the name.
    pub subject: &'static str,
    pub version: &'static str,
    /// `pass`, `fail` or `no limits`.
    pub verdict: &'static str,
    pub has_synthetic: bool,
    pub sections: Vec<Section>,
}

impl Document {
    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        let blocks = self.sections.iter().flat_map(|section| &section.blocks);
        blocks.flat_map(|block| match block {
            Block::Plots { plots } => &plots[..],
            _ => &[],
        })
    }
}

#[derive(Serialize)]
pub(super) struct Section {
    pub id: &'static str,
    pub title: String,
    pub blocks: Vec<Block>,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum Block {
    /// The verdict in a word and a sentence.
    Banner {
        tone: Tone,
        word: String,
        text: String,
    },
    Heading {
        text: String,
    },
    Text {
        text: String,
    },
    /// Small print.
    Note {
        text: String,
    },
    /// Something that the reader must not miss.
    Notice {
        text: String,
    },
    List {
        items: Vec<String>,
    },
    Cards {
        cards: Vec<Card>,
    },
    /// Names with their values.
    Terms {
        terms: Vec<(String, String)>,
    },
    /// An `<svg>` element of our own making, with a width and a height.
    Drawing {
        svg: String,
    },
    Plots {
        plots: Vec<Chart>,
    },
    Tables {
        tables: Vec<Table>,
    },
}

impl Block {
    pub fn heading(text: impl Into<String>) -> Self {
        Self::Heading { text: text.into() }
    }

    pub fn text(text: impl Into<String>) -> Self {
        Self::Text { text: text.into() }
    }

    pub fn note(text: impl Into<String>) -> Self {
        Self::Note { text: text.into() }
    }

    pub fn table(table: Table) -> Self {
        let tables = vec![table];
        Self::Tables { tables }
    }

    /// Whether it is a collection of nothing.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::List { items } => items.is_empty(),
            Self::Plots { plots } => plots.is_empty(),
            Self::Tables { tables } => tables.iter().all(|table| table.rows.is_empty()),
            _ => false,
        }
    }
}

/// What a word means, which its colour repeats.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Tone {
    #[default]
    Plain,
    Soft,
    Pass,
    Fail,
}

/// One headline figure.
#[derive(Serialize)]
pub(super) struct Card {
    pub name: String,
    /// The leading source's value with its unit, or a dash.
    pub figure: String,
    pub caption: String,
    /// Datasets' labels, each with its value.
    pub others: Vec<(String, String)>,
}

#[derive(Default, Serialize)]
pub(super) struct Table {
    pub caption: String,
    /// A row of headings above the columns' own, which covers them all; or none.
    pub groups: Vec<Group>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub notes: Vec<String>,
}

impl Table {
    /// A table without groups or notes.
    pub fn new<Cells: IntoIterator<Item: Into<Cell>>>(
        caption: impl Into<String>,
        columns: &[(&str, Style)],
        rows: impl IntoIterator<Item = Cells>,
    ) -> Self {
        let row = |cells: Cells| Row {
            cells: cells.into_iter().map(Into::into).collect(),
            is_marked: false,
        };
        Self {
            caption: caption.into(),
            columns: columns.iter().copied().map(Column::from).collect(),
            rows: rows.into_iter().map(row).collect(),
            ..Self::default()
        }
    }
}

#[derive(Serialize)]
pub(super) struct Group {
    pub heading: String,
    /// How many columns it stands over.
    pub span: usize,
}

#[derive(Serialize)]
pub(super) struct Column {
    pub heading: String,
    pub style: Style,
}

impl From<(&str, Style)> for Column {
    fn from((heading, style): (&str, Style)) -> Self {
        let heading = heading.to_owned();
        Self { heading, style }
    }
}

/// How a column is set.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Style {
    /// To the right, on one line.
    Number,
    Words,
    /// In a fixed-width font, and broken anywhere.
    Code,
}

#[derive(Serialize)]
pub(super) struct Row {
    pub cells: Vec<Cell>,
    /// Whether it is that of the centre frequency.
    pub is_marked: bool,
}

#[derive(Default, Serialize)]
pub(super) struct Cell {
    pub text: String,
    pub tone: Tone,
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        let tone = Tone::Plain;
        Self { text, tone }
    }
}
