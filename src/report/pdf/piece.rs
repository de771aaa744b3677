//! Strips of a page, which are stacked and never split.

use std::fmt::Write;

use crate::report::document::Tone;
use crate::report::text::{Font, escape};

/// The width of the text on a page, in pixels of 1/96 inch.
pub(super) const MEASURE: f64 = 690.0;
pub(super) const INK: &str = "#1b1f24";
pub(super) const SOFT: &str = "#57606a";
pub(super) const RULE: &str = "#d8dde3";
pub(super) const TINT: &str = "#f4f6f8";
pub(super) const CAUTION: &str = "#a33c00";

/// How text is set.
#[derive(Clone, Copy)]
pub(super) struct Type {
    pub font: Font,
    pub size: f64,
    pub colour: &'static str,
}

impl Type {
    pub const BODY: Self = Self::new(Font::Regular, 11.0, INK);
    pub const SMALL: Self = Self::new(Font::Regular, 9.0, SOFT);

    pub const fn new(font: Font, size: f64, colour: &'static str) -> Self {
        Self { font, size, colour }
    }

    pub const fn bold(size: f64) -> Self {
        Self::new(Font::Bold, size, INK)
    }

    pub fn toned(self, tone: Tone) -> Self {
        match tone {
            Tone::Plain => self,
            Tone::Soft => Self::new(self.font, self.size, SOFT),
            Tone::Pass => Self::new(Font::Bold, self.size, "#00694b"),
            Tone::Fail => Self::new(Font::Bold, self.size, "#b3261e"),
        }
    }

    pub fn leading(self) -> f64 {
        1.4 * self.size
    }

    pub fn width(self, text: &str) -> f64 {
        self.font.width(text, self.size)
    }

    pub fn wrap(self, text: &str, room: f64) -> Vec<String> {
        self.font.wrap(text, self.size, room)
    }
}

/// SVG elements from y = 0 down to `height`.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub svg: String,
    pub height: f64,
    /// The space above it, which is dropped at the top of a page.
    pub gap: f64,
    /// Whether it stays on the page of the next piece.
    pub is_kept: bool,
    /// What stands above it if it begins a page: the head of its table.
    pub head: Option<Box<Piece>>,
}

impl Piece {
    /// One line of `text` whose top is at `y`, and whose `anchor` is at `x`.
    pub fn line(&mut self, (x, y): (f64, f64), anchor: &str, style: Type, text: &str) {
        let font = match style.font {
            Font::Regular => "",
            Font::Bold => r#" font-weight="bold""#,
            Font::Mono => r#" font-family="monospace""#,
        };
        let (size, colour, baseline) = (style.size, style.colour, y + 1.05 * style.size);
        write!(
            self.svg,
            r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}" font-size="{size:.1}" fill="{colour}"{font}>{}</text>"#,
            escape(text)
        )
        .expect("a String takes any text");
        self.height = self.height.max(y + style.leading());
    }

    /// `text` wrapped to `room`. Gives the y below it.
    pub fn text(
        &mut self,
        at: (f64, f64),
        room: f64,
        anchor: &str,
        style: Type,
        text: &str,
    ) -> f64 {
        let (x, mut y) = at;
        for line in style.wrap(text, room) {
            self.line((x, y), anchor, style, &line);
            y += style.leading();
        }
        y
    }

    /// A filled rectangle behind all that is there so far.
    pub fn backdrop(&mut self, (x, y): (f64, f64), (width, height): (f64, f64), colour: &str) {
        let rectangle = format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
        );
        self.svg.insert_str(0, &rectangle);
    }

    /// A rule from the left margin, just above `y`.
    pub fn rule(&mut self, y: f64, width: f64, colour: &str) {
        self.backdrop((0.0, y - 0.6), (width, 0.6), colour);
    }

    /// `svg`, moved to `at` and scaled.
    pub fn place(&mut self, (x, y): (f64, f64), scale: f64, svg: &str) {
        write!(
            self.svg,
            r#"<g transform="translate({x:.1} {y:.1}) scale({scale:.4})">{svg}</g>"#
        )
        .expect("a String takes any text");
    }

    /// A piece for each line of `text`, so that a page may end within it.
    pub fn paragraph(text: &str, style: Type, indent: f64, gap: f64) -> Vec<Self> {
        let lines = style.wrap(text, MEASURE - indent);
        let piece = |(index, line): (usize, &String)| {
            let mut piece = Self {
                gap: if index == 0 { gap } else { 0.0 },
                is_kept: index == 0 && lines.len() > 1,
                ..Self::default()
            };
            piece.line((indent, 0.0), "start", style, line);
            piece
        };
        lines.iter().enumerate().map(piece).collect()
    }

    /// A paragraph that stays with what follows.
    pub fn lead(text: &str, style: Type, gap: f64) -> Vec<Self> {
        let mut pieces = Self::paragraph(text, style, 0.0, gap);
        pieces.iter_mut().for_each(|piece| piece.is_kept = true);
        pieces
    }
}
