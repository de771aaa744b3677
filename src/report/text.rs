//! Text for SVG: escaped, measured and wrapped.
//!
//! Widths are those of DejaVu, which the PDF embeds. It is wider than the fonts that browsers use.
//! A character that it lacks has its width in the system's font that the PDF sets it in.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::export::fonts;

/// A typeface that the PDF has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Font {
    Regular,
    Bold,
    Mono,
}

static FACES: LazyLock<[Face<'static>; 3]> = LazyLock::new(|| {
    [
        dejavu::sans::regular(),
        dejavu::sans::bold(),
        dejavu::sans_mono::regular(),
    ]
    .map(|data| Face::parse(data, 0).expect("the built-in fonts are sound"))
});

impl Font {
    /// The width of `text` at `size`, in the same unit.
    pub fn width(self, text: &str, size: f64) -> f64 {
        text.chars().map(|c| self.advance(c)).sum::<f64>() * size
    }

    fn advance(self, character: char) -> f64 {
        let face = &FACES[self as usize];
        let glyph = face.glyph_index(character);
        let units = glyph.and_then(|glyph| face.glyph_hor_advance(glyph));
        let own = units.map(|units| f64::from(units) / f64::from(face.units_per_em()));
        let fallback = || fonts::is_foreign(character).then(|| fonts::SYSTEM.advance(character))?;
        own.or_else(fallback).unwrap_or(1.0)
    }

    /// `text` in lines no wider than `room`, broken between words, or within one that is wider.
    pub fn wrap(self, text: &str, size: f64, room: f64) -> Vec<String> {
        let room = room + 1e-6;
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0.0);
        for word in text.split_ascii_whitespace() {
            if !line.is_empty() {
                used += self.width(" ", size);
                if used + self.width(word, size) <= room {
                    line.push(' ');
                } else {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
            }
            for character in word.chars() {
                let advance = self.advance(character) * size;
                if used + advance > room && !line.is_empty() {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                line.push(character);
                used += advance;
            }
        }
        lines.extend((!line.is_empty()).then_some(line));
        lines
    }

    /// `text`, less its middle if it is wider than `room`: a name's end says what kind of data it is.
    pub fn shorten(self, text: &str, size: f64, room: f64) -> String {
        if self.width(text, size) <= room {
            return text.to_owned();
        }
        let half = (room - self.width("…", size)) / 2.0;
        let take = |characters: &mut dyn Iterator<Item = char>| {
            let mut used = 0.0;
            let fits = |character: &char| {
                used += self.advance(*character) * size;
                used <= half
            };
            characters.take_while(fits).collect::<Vec<char>>()
        };
        let (head, tail) = (take(&mut text.chars()), take(&mut text.chars().rev()));
        let tail = tail.into_iter().rev();
        head.into_iter().chain(['…']).chain(tail).collect()
    }
}

/// `text` as XML character data. The characters that XML forbids become spaces.
pub(super) fn escape(text: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_forbidden, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapped_lines_fit_and_lose_nothing() {
        let text = format!("Özlem Işık measured {} twice", "W".repeat(40));
        let lines = Font::Regular.wrap(&text, 10.0, 90.0);
        assert_eq!(lines[0], "Özlem Işık");
        let fits = |line: &String| Font::Regular.width(line, 10.0) <= 90.0;
        assert!(lines.iter().all(fits));
        assert_eq!(lines.concat().replace(' ', ""), text.replace(' ', ""));
    }

    #[test]
    fn a_name_without_spaces_is_broken_between_its_characters() {
        let text = "基片集成波导缝隙天线".repeat(3);
        let lines = Font::Bold.wrap(&text, 10.0, 95.0);
        assert!(lines.len() >= 3 && lines.concat() == text);
        assert!(
            lines
                .iter()
                .all(|line| Font::Bold.width(line, 10.0) <= 95.0)
        );
    }

    #[test]
    fn a_shortened_name_keeps_its_kind() {
        let name = format!("{} (synthetic)", "W".repeat(99));
        let short = Font::Regular.shorten(&name, 10.0, 200.0);
        assert!(short.ends_with("W (synthetic)") && Font::Regular.width(&short, 10.0) <= 200.0);
    }
}
