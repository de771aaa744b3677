//! SVG pages as one vector PDF, with built-in fonts. It is the same on every machine unless it has
//! characters that those lack, which are set in [the system's](super::fonts).

use std::collections::BTreeSet;

use krilla::Document;
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use rayon::prelude::*;

use super::fonts::{self, Fallbacks};
use super::{ExportError, SOFTWARE, VERSION, one_line};
use crate::input::{Diagnostic, DiagnosticKind};

/// An SVG pixel is 1/96 inch, and a PDF point 1/72.
const POINTS_PER_PIXEL: f32 = 0.75;

/// The most characters that a warning lists.
const LISTED: usize = 8;

/// A finished PDF.
pub(crate) struct Pdf {
    pub bytes: Vec<u8>,
    /// The characters that no font has, which print as boxes.
    missing: BTreeSet<char>,
}

impl Pdf {
    /// What to tell the user, if the file called `name` could not show all of its text.
    pub fn warning(&self, name: &str) -> Option<Diagnostic> {
        let listed: String = self.missing.iter().take(LISTED).collect();
        let more = if self.missing.len() > LISTED {
            "…"
        } else {
            ""
        };
        (!listed.is_empty()).then(|| {
            let text = format!(
                "{name} shows boxes for \"{listed}{more}\", which no installed font has");
let remedy = "install a font with these characters, such as Noto Sans CJK for Chinese, Japanese and Korean";
DiagnosticKind::Output.says(text).remedy(remedy)
        })
    }
}

/// The PDF called `title`, with a page for each SVG document in `pages`, at that document's size.
///
/// Text stays text, in embedded subsets of DejaVu Sans, or of DejaVu Sans Mono for `monospace`.
pub(crate) fn write(title: &str, pages: &[String]) -> Result<Pdf, ExportError> {
    let is_foreign = |page: &String| page.chars().any(fonts::is_foreign);
    write_with(
        title,
        pages,
        pages.iter().any(is_foreign).then(|| &*fonts::SYSTEM),
    )
}

fn write_with(
    title: &str,
    pages: &[String],
    fallbacks: Option<&Fallbacks>,
) -> Result<Pdf, ExportError> {
    let mut options = options();
    let spanned = fallbacks.map(|fallbacks| fallbacks.apply(pages, options.fontdb_mut()));
    let pages = spanned.as_deref().unwrap_or(pages);
    let trees = pages
        .par_iter()
        .map(|page| usvg::Tree::from_str(page, &options))
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| ExportError::new("PDF", error))?;

    let mut document = Document::new();
    let creator = format!("{SOFTWARE} {VERSION}");
    document.set_metadata(Metadata::new().title(one_line(title)).creator(creator));
    for tree in &trees {
        let [width, height] =
            [tree.size().width(), tree.size().height()].map(|pixels| pixels * POINTS_PER_PIXEL);
        let size = Size::from_wh(width, height)
            .ok_or_else(|| ExportError::new("PDF", "a page has no area"))?;
        let mut page = document.start_page_with(PageSettings::new(size));
        let mut surface = page.surface();
        surface
            .draw_svg(tree, size, SvgSettings::default())
            .ok_or_else(|| ExportError::new("PDF", "a page could not be drawn"))?;
        surface.finish();
        page.finish();
    }
    let bytes = document
        .finish()
        .map_err(|error| ExportError::new("PDF", format!("{error:?}")))?;
    let mut missing = BTreeSet::new();
    (trees.iter()).for_each(|tree| find_missing(tree.root(), &mut missing));
    Ok(Pdf { bytes, missing })
}

/// Adds the characters of `group` that were set as a font's box for an unknown character.
fn find_missing(group: &usvg::Group, missing: &mut BTreeSet<char>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(group) => find_missing(group, missing),
            usvg::Node::Text(text) => {
                let glyphs = text
                    .layouted()
                    .iter()
                    .flat_map(|span| &span.positioned_glyphs);
                let boxes = glyphs.filter(|glyph| glyph.id.0 == 0);
                missing.extend(boxes.flat_map(|glyph| glyph.text.chars()));
            }
            _ => {}
        }
    }
}

/// How pages are read: every font family ends in a built-in one, and no link to a file is followed.
pub(super) fn options() -> usvg::Options<'static> {
    const SANS: &str = "DejaVu Sans";
    let mut options = usvg::Options {
        font_family: SANS.to_owned(),
        ..usvg::Options::default()
    };
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
    // A CJK character's font is named by its span, and must not replace that of the whole line.
    let any_font = usvg::FontResolver::default_fallback_selector();
    options.font_resolver.select_fallback = Box::new(move |character, tried, fonts| {
        (!fonts::is_cjk(character)).then(|| any_font(character, tried, fonts))?
    });
    let fonts = options.fontdb_mut();
    for font in [
        dejavu::sans::regular(),
        dejavu::sans::bold(),
        dejavu::sans_mono::regular(),
        dejavu::sans_mono::bold(),
    ] {
        fonts.load_font_source(usvg::fontdb::Source::Binary(std::sync::Arc::new(font)));
    }
    fonts.set_sans_serif_family(SANS);
    // usvg falls back on the serif family when it knows none of those named.
    fonts.set_serif_family(SANS);
    fonts.set_monospace_family("DejaVu Sans Mono");
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(family: &str) -> String {
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="80"><text y="40" font-family="{family}">ğİışçÖ äß λφΩ µ ± × Ø</text></svg>"#
        )
    }

    #[test]
    fn every_family_has_a_glyph_for_each_letter() {
        for family in ["monospace", "sans-serif", "Unknown"] {
            let tree = usvg::Tree::from_str(&page(family), &options()).unwrap();
            let [usvg::Node::Text(text)] = tree.root().children() else {
                panic!("no text in {family}");
            };
            let glyphs = &text.layouted()[0].positioned_glyphs;
            assert_eq!(glyphs.len(), 21);
            assert!(glyphs.iter().all(|glyph| glyph.id.0 != 0), "{family}");
        }
    }

    #[test]
    fn fonts_are_embedded_as_subsets_and_runs_agree() {
        let pages = [page("monospace"), page("sans-serif")];
        let pdf = write("Ölçüm", &pages).unwrap();
        assert_eq!(pdf.warning("a.pdf"), None);
        let pdf = pdf.bytes;
        assert!(pdf == write("Ölçüm", &pages).unwrap().bytes);
        let text = String::from_utf8_lossy(&pdf);
        assert_eq!(text.matches("/FontFile2").count(), 2);
        assert_eq!(text.matches("/ToUnicode").count(), 2);
        assert!(pdf.len() < 50_000);
    }

    fn line(text: &str) -> [String; 1] {
        [format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="400" height="80" aria-label="{text}"><title>{text}</title><text y="40">{text}</text></svg>"#
        )]
    }

    #[test]
    fn a_character_that_no_font_has_is_warned_of() {
        let none = Fallbacks::new(usvg::fontdb::Database::new());
        let pdf = write_with("a", &line("file 天线"), Some(&none)).unwrap();
        assert!(
            pdf.warning("a.pdf")
                .unwrap()
                .message
                .starts_with("a.pdf shows boxes for \"天线\"")
        );
    }

    /// DejaVu Serif stands in for a system's font, since it has letters that the sans-serifs lack.
    #[test]
    fn a_foreign_character_is_set_in_a_font_that_has_it() {
        let serif = ttf_parser::Face::parse(dejavu::serif::regular(), 0).unwrap();
        let is_only_serif = |c: &char| {
            c.is_alphabetic() && fonts::is_foreign(*c) && serif.glyph_index(*c).is_some()
        };
        let letter = ('\u{100}'..).find(is_only_serif).unwrap();
        let mut system = usvg::fontdb::Database::new();
        system.load_font_data(dejavu::serif::regular().to_vec());
        let system = Fallbacks::new(system);
        assert!(system.advance(letter).is_some_and(|ems| ems > 0.2));

        let pages = [line(&letter.to_string()), line("plain")].concat();
        let pdf = write_with("a", &pages, Some(&system)).unwrap();
        assert_eq!(pdf.warning("a.pdf"), None);
        let text = String::from_utf8_lossy(&pdf.bytes);
        assert!(text.contains("DejaVuSerif") && text.contains("DejaVuSans"));
    }

    #[test]
    fn a_broken_page_is_an_error() {
        assert!(write("a", &["<svg".to_owned()]).is_err());
    }
}
