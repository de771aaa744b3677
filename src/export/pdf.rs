//! SVG pages as one vector PDF, the same on every machine: the fonts are built in, and nothing is
//! read from the system.

use krilla::Document;
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use rayon::prelude::*;

use super::{ExportError, SOFTWARE, VERSION, one_line};

/// An SVG pixel is 1/96 inch, and a PDF point 1/72.
const POINTS_PER_PIXEL: f32 = 0.75;

/// The PDF called `title`, with a page for each SVG document in `pages`, at that document's size.
///
/// Text stays text, in embedded subsets of DejaVu Sans, or of DejaVu Sans Mono for `monospace`.
pub(crate) fn write(title: &str, pages: &[String]) -> Result<Vec<u8>, ExportError> {
    let options = options();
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
    document
        .finish()
        .map_err(|error| ExportError::new("PDF", format!("{error:?}")))
}

/// How pages are read: every font family ends in a built-in one, and no link to a file is followed.
pub(super) fn options() -> usvg::Options<'static> {
    const SANS: &str = "DejaVu Sans";
    let mut options = usvg::Options {
        font_family: SANS.to_owned(),
        ..usvg::Options::default()
    };
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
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
        assert!(pdf == write("Ölçüm", &pages).unwrap());
        let text = String::from_utf8_lossy(&pdf);
        assert_eq!(text.matches("/FontFile2").count(), 2);
        assert_eq!(text.matches("/ToUnicode").count(), 2);
        assert!(pdf.len() < 50_000);
    }

    #[test]
    fn a_broken_page_is_an_error() {
        assert!(write("a", &["<svg".to_owned()]).is_err());
    }
}
