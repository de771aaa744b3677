//! What a user may tell the readers.

/// What a CITI file, an MDIF file or a table leaves open. Touchstone needs none of it.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The value wanted of each swept variable, by name. `block` counts a file's sets of data from 1.
    pub select: Vec<(String, f64)>,
    /// Parameters, such as `S21`, each with text that the names of its columns or array hold.
    /// If there are any, no other trace is read.
    pub traces: Vec<(String, String)>,
    /// The size in Hz of the frequency unit of a table or an MDIF file. It overrides the file's own.
    pub frequency_unit: Option<f64>,
    /// Whether a table's levels are in dB or are linear magnitudes. It overrides the headings.
    pub decibels: Option<bool>,
}
