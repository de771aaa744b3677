//! A project file for a frequency, a laminate and a number of slots.

use minijinja::context;

use super::safe_stem;
use crate::antenna::Material;
use crate::synthesis::{BoardChoice, choose_guide};
use crate::units::{format_frequency, format_length, format_trimmed};

const TEMPLATE: &str = include_str!("../../templates/new-project.toml");

/// What a new project starts from.
pub(crate) struct Outline<'a> {
    pub name: &'a str,
    pub frequency: f64,
    pub material: &'a Material,
    pub slots: usize,
    pub thickness: Option<f64>,
    pub radius: Option<f64>,
}

impl Outline<'_> {
    /// The project file, with a guide chosen for it, and holes for the connectors if it `has_screws`.
    ///
    /// Without a `board` it has the default one.
    pub fn to_toml(
        &self,
        has_screws: bool,
        board: Option<BoardChoice>,
    ) -> Result<String, minijinja::Error> {
        let (laminate, guide, slot_width) =
            choose_guide(self.material, self.thickness, self.frequency);
        let values = context! {
            name => safe_stem(self.name),
            slots => self.slots,
            has_screws,
            board_width => board.map(|board| format_length(board.width)),
            top_copper => board.map(|board| board.top_copper.name()),
            centre => format_frequency(self.frequency),
            start => format_frequency(0.9 * self.frequency),
            stop => format_frequency(1.1 * self.frequency),
            material => laminate.material,
            thickness => format_length(laminate.thickness),
            copper => format_trimmed(laminate.copper * 1e6, 1),
            width => format_length(guide.width),
            via_drill => format_length(guide.via_drill),
            via_pitch => format_length(guide.via_pitch),
            slot_width => format_length(slot_width),
            radius => self.radius.map_or("flat".to_owned(), format_length),
        };
        Ok(minijinja::Environment::new().render_str(TEMPLATE, values)? + "\n")
    }
}
