//! SVG elements in page coordinates: x to the right, y down.

use super::{Role, Series};
use crate::report::text::escape;

pub(super) type Point = (f64, f64);

/// Narrow enough for the text to stay legible at a phone's width or in a paper's column.
pub(super) const WIDTH: f64 = 480.0;
pub(super) const FONT_SIZE: f64 = 13.0;
const INK: &str = "#1b1f24";
pub(super) const GRID: &str = "#e3e6ea";
pub(super) const FRAME: &str = "#8a929c";

/// An SVG drawing in the making.
#[derive(Default)]
pub(super) struct Canvas {
    elements: Vec<String>,
    hints: Vec<String>,
}

impl Canvas {
    /// Straight lines, for frames and grids.
    pub fn rules(&mut self, lines: &[Vec<Point>], colour: &str) {
        let path = path_data(lines);
        self.elements.push(format!(
            r#"<path d="{path}" fill="none" stroke="{colour}"/>"#
        ));
    }

    /// Text whose `start`, `middle` or `end`, as `anchor` says, is on the baseline at the point.
    pub fn text(&mut self, at: Point, anchor: &str, text: &str) {
        self.styled_text(at, anchor, "", text);
    }

    /// [`Canvas::text`] with further attributes, each after a space.
    pub fn styled_text(&mut self, (x, y): Point, anchor: &str, attributes: &str, text: &str) {
        let text = escape(text);
        self.elements.push(format!(
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{attributes}>{text}</text>"#
        ));
    }

    /// The shading of a band, within `outline`.
    pub fn shade(&mut self, outline: Vec<Point>) {
        let path = path_data(&[outline]);
        self.elements.push(format!(
            r##"<path d="{path}z" fill="#7d8894" fill-opacity="0.3"/>"##
        ));
    }

    /// `lines` and `markers` in the style of `series`.
    pub fn trace(&mut self, series: &Series, lines: &[Vec<Point>], markers: &[Point]) {
        let pen = series.pen;
        let (width, opacity) = match series.role {
            Role::Curve => (1.7, 1.0),
            Role::Companion => (0.8, 0.7),
            Role::Samples | Role::Band => (1.1, 1.0),
        };
        self.elements.push(format!(
            r#"<g stroke="{}" stroke-linejoin="round"><title>{}</title>"#,
            pen.colour,
            escape(&series.name)
        ));
        if !lines.is_empty() {
            self.elements.push(format!(
                r#"<path d="{}" fill="none" stroke-width="{width}" stroke-opacity="{opacity}" stroke-dasharray="{}"/>"#,
                path_data(lines),
                pen.dash
            ));
        }
        if !markers.is_empty() {
            let shapes = markers
                .iter()
                .map(|(x, y)| format!("M{x:.1} {y:.1}{}", pen.marker));
            // Made-up values are hollow.
            let fill = if series.synthetic { "none" } else { pen.colour };
            self.elements.push(format!(
                r#"<path d="{}" fill="{fill}" stroke-width="1.2"/>"#,
                shapes.collect::<String>()
            ));
        }
        self.elements.push("</g>".to_owned());
    }

    /// The area within `path`, which tells `name` on hover.
    pub fn area(&mut self, path: &str, colour: &str, name: &str) {
        let name = escape(name);
        self.elements.push(format!(
            r#"<path d="{path}" fill="{colour}"><title>{name}</title></path>"#
        ));
    }

    /// An unseen area within `outline`, which tells `lines` on hover.
    pub fn hint(&mut self, outline: Vec<Point>, lines: &[String]) {
        let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
        let (path, text) = (path_data(&[outline]), lines.join("\n"));
        self.hints
            .push(format!(r#"<path d="{path}z"><title>{text}</title></path>"#));
    }

    /// The finished drawing, which screen readers announce as `label`.
    pub fn finish(self, height: f64, label: &str) -> Drawing {
        Drawing {
            label: label.to_owned(),
            height,
            canvas: self,
        }
    }
}

/// A finished plot.
pub(super) struct Drawing {
    pub label: String,
    height: f64,
    canvas: Canvas,
}

impl Drawing {
    pub fn size(&self) -> Point {
        (WIDTH, self.height)
    }

    /// The `<svg>` element for paper.
    pub fn still(&self) -> String {
        self.element("")
    }

    /// The `<svg>` element for a screen.
    pub fn with_hints(&self) -> String {
        let hints = self.canvas.hints.concat();
        self.element(&format!(
            "<g class=\"hints\" fill-opacity=\"0\">{hints}</g>\n"
        ))
    }

    fn element(&self, overlay: &str) -> String {
        let height = self.height;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" aria-label=\"{}\" \
             font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n\
             <rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}\n{overlay}</svg>",
            escape(&self.label),
            self.canvas.elements.join("\n")
        )
    }
}

fn path_data(lines: &[Vec<Point>]) -> String {
    let commands = lines.iter().flat_map(|line| {
        line.iter().enumerate().map(|(index, (x, y))| {
            let command = if index == 0 { 'M' } else { 'L' };
            format!("{command}{x:.1} {y:.1}")
        })
    });
    commands.collect()
}
