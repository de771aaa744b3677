//! The `[report]` table.

use super::schema::{Key, Kind};
use super::section::Section;
use crate::input::InputError;

const SWITCH: Kind = Kind::Choice(&["true", "false"]);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("bands", SWITCH, "whether the plots have tolerance bands"),
    Key::new("fit", SWITCH, "whether datasets are fitted").or("true"),
];

/// What a project asks of its report.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Settings {
    /// Whether to draw tolerance bands, if the project says.
    pub bands: Option<bool>,
    pub fit: bool,
}

pub(super) fn read(root: &Section) -> Result<Settings, InputError> {
    let table = root.table("report")?;
    let switch = |key| table.get::<String>(key).map(|word| word == "true");
    Ok(Settings {
        bands: switch("bands"),
        fit: switch("fit") == Some(true),
    })
}
