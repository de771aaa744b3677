//! The system's fonts, for the characters that the built-in DejaVu lacks, such as those of Chinese,
//! Japanese and Korean. Nothing is read from the system until a text has such a character.

use std::collections::{BTreeSet, HashMap};
use std::sync::{LazyLock, Mutex};

use ttf_parser::Face;
use unicode_normalization::UnicodeNormalization;
use unicode_width::UnicodeWidthChar;
use usvg::fontdb::{Database, FaceInfo, Style};

/// Families that are tried before all others: the usual sans-serifs of Linux, Windows and macOS.
const PREFERRED: [&str; 9] = [
    "Noto Sans CJK SC",
    "Source Han Sans SC",
    "WenQuanYi Micro Hei",
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Hiragino Sans GB",
    "Hiragino Sans",
    "Apple SD Gothic Neo",
];

static BUILT_IN: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    [dejavu::sans::regular(), dejavu::sans_mono::regular()]
        .map(|data| Face::parse(data, 0).expect("the built-in fonts are sound"))
});

pub(crate) static SYSTEM: LazyLock<Fallbacks> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    Fallbacks::new(fonts)
});

/// Whether the built-in fonts lack `character`.
pub(crate) fn is_foreign(character: char) -> bool {
    !character.is_ascii()
        && BUILT_IN
            .iter()
            .all(|face| face.glyph_index(character).is_none())
}

/// Whether `character` is foreign and of Chinese, Japanese or Korean: wide, or a half-width form.
pub(super) fn is_cjk(character: char) -> bool {
    is_foreign(character)
        && (character.width() == Some(2) || matches!(character, '\u{ff61}'..='\u{ffdc}'))
}

/// Fonts to fall back on.
pub(crate) struct Fallbacks {
    fonts: Database,
    /// The best first.
    faces: Vec<FaceInfo>,
    known: Mutex<HashMap<char, Option<Glyph>>>,
}

#[derive(Clone, Copy)]
struct Glyph {
    /// Its font's place in [`Fallbacks::faces`].
    face: usize,
    /// In ems.
    advance: f64,
}

fn family(face: &FaceInfo) -> &str {
    face.families.first().map_or("", |family| &family.0)
}

/// What pages call the family of the font at `face`. Its own name might need quoting.
fn alias(face: usize) -> String {
    format!("fallback{face}")
}

impl Fallbacks {
    pub fn new(fonts: Database) -> Self {
        // macOS has hidden families, one of which draws every character as a box.
        let is_usable =
            |face: &&FaceInfo| !family(face).starts_with('.') && family(face) != "LastResort";
        let mut faces: Vec<FaceInfo> = fonts.faces().filter(is_usable).cloned().collect();
        faces.sort_by_cached_key(|face| {
            let rank = PREFERRED.iter().position(|name| *name == family(face));
            let plainness = (face.style != Style::Normal, face.weight.0.abs_diff(400));
            (
                rank.unwrap_or(PREFERRED.len()),
                plainness,
                face.post_script_name.clone(),
            )
        });
        Self {
            fonts,
            faces,
            known: Mutex::default(),
        }
    }

    /// The width of `character` in ems, if a font has it.
    pub fn advance(&self, character: char) -> Option<f64> {
        if character.width() == Some(0) {
            return Some(0.0);
        }
        self.glyph(character).map(|glyph| glyph.advance)
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let mut known = self.known.lock().unwrap_or_else(|error| error.into_inner());
        *known
            .entry(character)
            .or_insert_with(|| self.search(character))
    }

    /// In the first font that has an outline for `character`; a PDF cannot embed every other kind.
    fn search(&self, character: char) -> Option<Glyph> {
        self.faces.iter().enumerate().find_map(|(face, info)| {
            let advance = self.fonts.with_face_data(info.id, |data, index| {
                let font = Face::parse(data, index).ok()?;
                let has_outlines = font.tables().glyf.is_some() || font.tables().cff.is_some();
                let glyph = font.glyph_index(character).filter(|_| has_outlines)?;
                Some(f64::from(font.glyph_hor_advance(glyph)?) / f64::from(font.units_per_em()))
            })??;
            Some(Glyph { face, advance })
        })
    }

    /// `pages` with each run of [CJK](is_cjk) characters in a span of its own font. The fonts for
    /// all foreign characters join `fonts`.
    ///
    /// usvg's own fallback resets a whole line in the other font, to another width than was measured,
    /// and gives up on a line with a ligature. But its spans lose glyphs in scripts that join their
    /// letters, so those are left to it.
    pub fn apply(&self, pages: &[String], fonts: &mut Database) -> Vec<String> {
        // File names on macOS spell a Korean syllable as its letters, and a voiced kana in two parts.
        let pages: Vec<String> = pages.iter().map(|page| page.nfc().collect()).collect();
        let foreign = pages
            .iter()
            .flat_map(|page| page.chars())
            .filter(|c| is_foreign(*c));
        let used: BTreeSet<usize> = foreign.filter_map(|c| Some(self.glyph(c)?.face)).collect();
        for face in used {
            let own = &self.faces[face];
            // With the family's other weights, for bold text.
            for relative in self
                .faces
                .iter()
                .filter(|other| family(other) == family(own))
            {
                let mut relative = relative.clone();
                relative.families =
                    vec![(alias(face), usvg::fontdb::Language::English_UnitedStates)];
                fonts.push_face_info(relative);
            }
        }
        pages.iter().map(|page| self.spanned(page)).collect()
    }

    fn spanned(&self, page: &str) -> String {
        let (mut result, mut is_text) = (String::new(), false);
        for piece in page.split_inclusive('>') {
            let (content, tag) = piece.split_at(piece.find('<').unwrap_or(piece.len()));
            // The first span's font shapes the line before the others replace their parts, and a
            // letter is lost if it has a ligature for "fi" but not for "ffi". An invisible first
            // character makes that font DejaVu.
            if is_text && content.starts_with(is_cjk) && content.contains("ff") {
                result.push('\u{200b}');
            }
            let font_of = |c: char| (is_text && is_cjk(c)).then(|| Some(self.glyph(c)?.face))?;
            let characters: Vec<_> = content.chars().map(|c| (c, font_of(c))).collect();
            for run in characters.chunk_by(|a, b| a.1 == b.1) {
                let text: String = run.iter().map(|(character, _)| character).collect();
                result += &match run[0].1 {
                    Some(face) => format!(r#"<tspan font-family="{}">{text}</tspan>"#, alias(face)),
                    None => text,
                };
            }
            result += tag;
            is_text = tag.starts_with("<text") || is_text && tag != "</text>";
        }
        result
    }
}
