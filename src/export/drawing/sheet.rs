//! An A3 sheet as SVG, in millimetres from its upper left corner.

use unicode_width::UnicodeWidthStr;

use crate::export::one_line;

/// A place on the sheet.
pub(super) type At = (f64, f64);

pub(super) const WIDTH: f64 = 420.0;
pub(super) const HEIGHT: f64 = 297.0;
/// From the paper's edge to the frame.
pub(super) const MARGIN: f64 = 10.0;
/// Where the title block begins.
pub(super) const FOOT: f64 = 273.0;
/// The size of ordinary text.
pub(super) const FONT: f64 = 2.7;
/// The width of one of its characters, all of which are alike.
pub(super) const LETTER: f64 = 0.602 * FONT;
/// The distance between its lines.
pub(super) const LEADING: f64 = 3.8;

/// The stroke of dimensions and rules.
pub(super) const THIN: &str = r#"fill="none" stroke="black" stroke-width="0.13""#;
/// The stroke of outlines.
pub(super) const THICK: &str = r#"fill="none" stroke="black" stroke-width="0.35""#;
pub(super) const CENTRE_LINE: &str =
    r#"fill="none" stroke="black" stroke-width="0.13" stroke-dasharray="5 1 1 1""#;
pub(super) const COPPER: &str = r##"fill="#f0cfa6" stroke="black" stroke-width="0.1""##;
pub(super) const LAMINATE: &str = r##"fill="#eef2ee" stroke="black" stroke-width="0.1""##;
/// Where there is no board.
pub(super) const AIR: &str = r#"fill="white" stroke="black" stroke-width="0.13""#;

/// One page of the drawing.
pub(super) struct Sheet {
    /// What the title block says that the sheet shows.
    pub subject: &'static str,
    pub scale: String,
    shapes: String,
    /// Drawn over all shapes.
    labels: String,
    clips: usize,
}

impl Sheet {
    pub fn new(subject: &'static str, scale: &str) -> Self {
        Self {
            subject,
            scale: scale.to_owned(),
            shapes: String::new(),
            labels: String::new(),
            clips: 0,
        }
    }

    pub fn path(&mut self, data: &str, style: &str) {
        if !data.is_empty() {
            self.shapes += &format!("<path d=\"{data}\" {style}/>\n");
        }
    }

    pub fn line(&mut self, points: &[At], style: &str) {
        self.path(&polyline(points), style);
    }

    /// Shows only what `draw` puts between two opposite corners.
    pub fn clipped(&mut self, from: At, to: At, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let (id, window) = (self.clips, rectangle(from, to));
        self.shapes += &format!(
            r#"<clipPath id="c{id}"><path d="{window}"/></clipPath><g clip-path="url(#c{id})">"#
        );
        draw(self);
        self.shapes += "</g>\n";
    }

    /// A line from `from`, with an arrowhead at `tip`.
    pub fn arrow(&mut self, from: At, tip: At) {
        self.line(&[from, tip], THIN);
        let (sin, cos) = (from.1 - tip.1).atan2(from.0 - tip.0).sin_cos();
        let barb = |side: f64| {
            (
                tip.0 + 2.0 * cos - side * sin,
                tip.1 + 2.0 * sin + side * cos,
            )
        };
        self.line(&[barb(0.35), tip, barb(-0.35)], r#"fill="black""#);
    }

    /// Text whose baseline begins at `at`.
    pub fn text(&mut self, at: At, text: &str) {
        self.styled(at, "", text);
    }

    pub fn heading(&mut self, at: At, text: &str) {
        self.styled(at, r#"font-size="3.3" font-weight="bold""#, text);
    }

    /// Text centred on `at`, on white so that no line runs through it. `upright` text reads
    /// from the bottom to the top.
    pub fn label(&mut self, (x, y): At, upright: bool, text: &str) {
        let half = text_width(text) / 2.0;
        let (dx, dy) = if upright { (1.4, half) } else { (half, 1.4) };
        let ground = rectangle((x - dx, y - dy), (x + dx, y + dy));
        self.labels += &format!(r#"<path d="{ground}" fill="white"/>"#);
        let turn = if upright {
            format!(r#"transform="rotate(-90 {x:.3} {y:.3})""#)
        } else {
            String::new()
        };
        self.styled((x - half, y + 0.36 * FONT), &turn, text);
    }

    fn styled(&mut self, (x, y): At, attributes: &str, text: &str) {
        let text = one_line(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        self.labels += &format!("<text x=\"{x:.3}\" y=\"{y:.3}\" {attributes}>{text}</text>\n");
    }

    /// The SVG document, framed, with a title block of `fields`: a caption, a width and a value.
    pub fn finish(mut self, fields: &[(&str, f64, &str)]) -> String {
        let (right, bottom) = (WIDTH - MARGIN, HEIGHT - MARGIN);
        self.path(&rectangle((MARGIN, MARGIN), (right, bottom)), THICK);
        self.line(&[(MARGIN, FOOT), (right, FOOT)], THICK);
        let mut x = MARGIN;
        for &(caption, width, value) in fields {
            self.line(&[(x, FOOT), (x, bottom)], THIN);
            self.styled((x + 2.0, FOOT + 4.0), r#"font-size="2.2""#, caption);
            let fitting = (width - 4.0) / text_width(value) * FONT;
            let style = format!(r#"font-size="{:.2}" font-weight="bold""#, fitting.min(4.0));
            self.styled((x + 2.0, FOOT + 10.5), &style, value);
            x += width;
        }
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}mm" height="{HEIGHT}mm" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="monospace" font-size="{FONT}" xml:space="preserve">{}{}</svg>"#,
            self.shapes, self.labels
        )
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    text.width() as f64 * LETTER
}

/// Path data through `points`.
pub(super) fn polyline(points: &[At]) -> String {
    let commands = std::iter::once('M').chain(std::iter::repeat('L'));
    let steps = commands.zip(points);
    steps
        .map(|(c, (x, y))| format!("{c}{x:.3} {y:.3}"))
        .collect()
}

/// Path data of the rectangle between two opposite corners.
pub(super) fn rectangle(from: At, to: At) -> String {
    polyline(&[from, (to.0, from.1), to, (from.0, to.1)]) + "Z"
}

/// Path data of a circle.
pub(super) fn circle((x, y): At, r: f64) -> String {
    let (left, right, arc) = (x - r, x + r, format!("A{r:.3} {r:.3} 0 0 0"));
    format!("M{left:.3} {y:.3}{arc} {right:.3} {y:.3}{arc} {left:.3} {y:.3}Z")
}

/// Path data of the symbol for the drill chart's row `tool`, reaching `r` from its centre.
pub(super) fn drill_symbol(tool: usize, (x, y): At, r: f64) -> String {
    let stroke = |dx: f64, dy: f64| polyline(&[(x - dx, y - dy), (x + dx, y + dy)]);
    let d = 0.7 * r;
    let cross = if tool.is_multiple_of(2) {
        stroke(d, d) + &stroke(d, -d)
    } else {
        stroke(r, 0.0) + &stroke(0.0, r)
    };
    let surround = match tool.div_ceil(2) % 4 {
        0 => String::new(),
        1 => circle((x, y), r),
        2 => rectangle((x - d, y - d), (x + d, y + d)),
        _ => polyline(&[(x - r, y), (x, y - r), (x + r, y), (x, y + r)]) + "Z",
    };
    cross + &surround
}
