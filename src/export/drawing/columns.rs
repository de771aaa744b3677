//! Text and small figures, poured into three columns and on to further sheets.

use super::sheet::{At, FOOT, LEADING, LETTER, MARGIN, Sheet, THIN};
use crate::export::notes::{LINE, Section};

const COLUMNS: usize = 3;
const PITCH: f64 = 132.0;
const TOP: f64 = MARGIN + 4.0;
const BOTTOM: f64 = FOOT - 2.0;
/// The room for a section's title, with the space above it.
const TITLE: f64 = 9.0;

/// The sheets filled so far, and the next free place.
pub(super) struct Columns {
    full: Vec<Sheet>,
    sheet: Sheet,
    /// The subject of further sheets.
    continued_subject: &'static str,
    column: usize,
    top: f64,
    y: f64,
}

impl Columns {
    /// Begins on `sheet`, below `top`.
    pub fn new(sheet: Sheet, top: f64, continued_subject: &'static str) -> Self {
        Self {
            full: Vec::new(),
            sheet,
            continued_subject,
            column: 0,
            top,
            y: top,
        }
    }

    pub fn finish(mut self) -> Vec<Sheet> {
        self.full.push(self.sheet);
        self.full
    }

    /// Moves on to where `height` is free, and says whether that is another column.
    fn make_room(&mut self, height: f64) -> bool {
        let mut moved = false;
        while self.y + height > BOTTOM && self.y > TOP {
            self.column = (self.column + 1) % COLUMNS;
            if self.column == 0 {
                let next = Sheet::new(self.continued_subject, "none");
                self.full.push(std::mem::replace(&mut self.sheet, next));
                self.top = TOP;
            }
            (self.y, moved) = (self.top, true);
        }
        moved
    }

    fn x(&self) -> f64 {
        MARGIN + 4.0 + self.column as f64 * PITCH
    }

    fn title(&mut self, title: &str) {
        let (x, y) = (self.x(), self.y + TITLE - 2.0);
        self.sheet.heading((x, y - 1.3), title);
        let rule = [(x, y), (x + LINE as f64 * LETTER, y)];
        self.sheet.line(&rule, THIN);
        self.y = y + 0.5;
    }

    fn line(&mut self, text: &str) {
        self.y += LEADING;
        self.sheet.text((self.x(), self.y), text);
    }

    /// Adds a figure, which `draw` puts below and to the right of the place that it is given.
    pub fn figure(&mut self, title: &str, height: f64, draw: impl FnOnce(&mut Sheet, At)) {
        self.make_room(TITLE + height);
        self.title(title);
        let corner = (self.x(), self.y);
        draw(&mut self.sheet, corner);
        self.y += height;
    }

    pub fn section(&mut self, section: &Section) {
        self.marked_section(section, |_, _, _| {});
    }

    /// Adds `section`, repeating its title and header in each column. `mark` is given each entry's
    /// index and the start of its last baseline.
    pub fn marked_section(&mut self, section: &Section, mark: impl Fn(&mut Sheet, usize, At)) {
        let height =
            |entries: &[Vec<String>]| entries.iter().map(Vec::len).sum::<usize>() as f64 * LEADING;
        // A short section stays whole, and a long one does not start with a stub.
        let whole = height(&section.entries);
        let start = if whole <= 14.0 * LEADING {
            whole
        } else {
            8.0 * LEADING
        };
        for (index, entry) in section.entries.iter().enumerate() {
            let first = index == 0;
            let needed = if first {
                TITLE + LEADING + start
            } else {
                height(std::slice::from_ref(entry))
            };
            if self.make_room(needed) || first {
                let suffix = if first { "" } else { ", continued" };
                self.title(&format!("{}{suffix}", section.title));
                section.header.iter().for_each(|header| self.line(header));
            }
            for line in entry {
                self.make_room(LEADING);
                self.line(line);
            }
            let at = (self.x(), self.y);
            mark(&mut self.sheet, index, at);
        }
    }
}
