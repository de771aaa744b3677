//! The `[[dataset]]` tables.
//!
//! The files that they name are read only for a report, so that a board can be ordered before it is measured.

mod coupons;
mod gain;
mod load;

use std::path::{Path, PathBuf};

use super::schema::{Key, Kind};
use super::section::Section;
use crate::input::InputError;
use crate::pattern::Polarisation;
use crate::study;
use crate::units::Dimension;

const KINDS: [study::Kind; 3] = [
    study::Kind::Measured,
    study::Kind::Simulated,
    study::Kind::Synthetic,
];
const KIND_WORDS: &[&str] = &[KINDS[0].word(), KINDS[1].word(), KINDS[2].word()];

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("name", Kind::Text, "the dataset's name in the report"),
    Key::new("kind", Kind::Choice(KIND_WORDS), "where the data came from"),
    Key::new("note", Kind::Text, "a remark or credit for the report"),
    Key::new("sparams", Kind::Path, "a Touchstone, CITI or CSV file, with the feed as port 1"),
    Key::new("select", Kind::List(&Kind::Text), "the variation to take from parametric sweeps, such as \"L=4.1\""),
    Key::new("trace", Kind::List(&Kind::Text), "which trace is which S-parameter, such as \"S11=Trc1\""),
    Key::new("fit", Kind::Choice(&["true", "false"]), "whether the report fits the data, as it does measured S-parameters"),
    Key::new("misfit", Kind::Number(1e-4, 1.0), "the most that a fit may leave of an S-parameter beyond its noise"),
    Key::new("coupons", Kind::Table(coupons::KEYS), "the files of the coupons measured with it"),
    Key::new("patterns", Kind::List(&Kind::Path), "pattern files, with * and ? as wildcards"),
    Key::new("frequency", Kind::Quantity(Dimension::Frequency, 1e6, 1e12), "the frequency of a pattern file with no frequency column"),
    Key::new("frequency_unit", Kind::Choice(&["Hz", "kHz", "MHz", "GHz"]), "the unit of frequencies written without one"),
    Key::new("angle_column", Kind::Text, "the header or number of the swept angle's column"),
    Key::new("level_column", Kind::Text, "the header or number of the co-polar level's column"),
    Key::new("cross_column", Kind::Text, "the header or number of the cross-polar level's column"),
    Key::new("angle_unit", Kind::Choice(&["deg", "rad"]), "the unit of the files' angles"),
    Key::new("level_unit", Kind::Choice(&["dB", "power", "amplitude"]), "the unit of the files' levels"),
    Key::new("scale", Kind::Choice(&["relative", "gain", "directivity"]), "what the files' levels stand for"),
    Key::new("angle_pair", Kind::Choice(&["theta-phi", "phi-theta", "az-el", "el-az"]), "the angles of a table's first two columns, or of a matrix's rows and columns"),
    Key::new("polarisation", Kind::Choice(&Polarisation::NAMES), "the co-polar component"),
    Key::new("gate", Kind::List(&Kind::Quantity(Dimension::Time, -1e-5, 1e-5)), "the start and stop of the time to keep of the patterns' sweeps"),
    Key::new("cross_file", Kind::List(&Kind::Path), "files that hold the patterns' cross-polar levels"),
    Key::new("cut", Kind::Text, "the label of the H-plane cut in files of several"),
    Key::new("e_cut", Kind::Text, "the label of the E-plane cut in files of several"),
    Key::new("e_normal_at", Kind::Quantity(Dimension::Angle, -360.0, 360.0), "the E-plane files' angle of the board's normal"),
    Key::new("normal_at", Kind::Quantity(Dimension::Angle, -360.0, 360.0), "the files' angle of the board's normal").or("0 deg"),
    Key::new("angles_toward", Kind::Choice(&["load", "feed"]), "the end that the files' angles rise toward").or("load"),
    Key::new("figures", Kind::Path, "a table of bare figures"),
    Key::new("antenna", Kind::Text, "the antenna whose rows to take from the figures"),
    Key::new("source", Kind::Text, "the source whose rows to take from the figures"),
    Key::new("horn_gain", Kind::Path, "the reference horn's gain table, or one gain such as \"20 dBi\""),
    Key::new("horn_level", Kind::List(&Kind::Path), "tables or patterns of the level received with the horn, or one level in dB"),
    Key::new("s21", Kind::Text, "the transmission across the range, in place of patterns: a level in dB, or a file").or_file(),
    Key::new("thru", Kind::Text, "the transmission with the range's cables joined: a level in dB, or a file").or_file(),
    Key::new("horn_gain_is", Kind::Choice(&["realised", "accepted"]), "whether the horn's table includes its mismatch"),
    Key::new("horn_reflection", Kind::Text, "the horn's S11: a level in dB, or a file").or_file(),
    Key::new("reflection", Kind::Text, "the antenna's S11 on the range: a level in dB, or a file").or_file(),
    Key::new("port_reflection", Kind::Text, "the S11 of the cable's end: a level in dB, or a file").or_file(),
    Key::new("cable_loss", Kind::Text, "the loss in the antenna's path alone: a level in dB, or a file").or_file(),
    Key::new("distance", Kind::Quantity(Dimension::Length, 1e-3, 1e5), "the range's length"),
    Key::new("aperture", Kind::Quantity(Dimension::Length, 1e-4, 1e3), "the largest dimension of the antennas"),
    Key::new("uncertainty", Kind::List(&Kind::Text), "terms of the gain's uncertainty, such as \"horn gain=0.5 dB,k2\""),
    Key::new("uncertainty_table", Kind::Path, "a table of terms of the gain's uncertainty"),
    Key::new("line_loss", Kind::Text, "the loss of the guide without slots, such as \"0.153 dB/cm\""),
    Key::new("transition_loss", Kind::Quantity(Dimension::Level, 0.0, 30.0), "the loss of one transition"),
    Key::new("line_length", Kind::Quantity(Dimension::Length, 1e-4, 10.0), "the guide's length between the transitions"),
    Key::new("directivity", Kind::Quantity(Dimension::Gain, 0.0, 80.0), "one directivity for every frequency"),
    Key::new("directivity_table", Kind::List(&Kind::Path), "tables or patterns of directivity"),
    Key::new("directivity_from", Kind::Text, "the simulated dataset to take the directivity from"),
];

/// The keys that can give a gain.
const GAINS: &[&str] = &["patterns", "figures", "s21"];
/// Each key with those of which it needs one.
const NEEDS: &[(&str, &[&str])] = &[
    ("frequency", &["patterns", "s21"]),
    ("select", &["sparams", "patterns"]),
    ("trace", &["sparams"]),
    ("e_cut", &["patterns"]),
    ("e_normal_at", &["patterns"]),
    ("cut", &["patterns"]),
    ("gate", &["patterns", "s21"]),
    ("cross_file", &["patterns"]),
    ("antenna", &["figures"]),
    ("source", &["figures"]),
    ("horn_gain", &["horn_level", "distance"]),
    ("horn_level", &["horn_gain"]),
    ("horn_gain", &["patterns", "s21"]),
    ("s21", &["horn_gain"]),
    ("thru", &["horn_gain"]),
    ("horn_gain_is", &["horn_gain"]),
    ("horn_reflection", &["horn_gain"]),
    ("cable_loss", &["patterns", "s21"]),
    ("reflection", GAINS),
    ("port_reflection", &["reflection", "horn_reflection"]),
    ("distance", GAINS),
    ("aperture", &["distance"]),
    ("uncertainty", GAINS),
    ("uncertainty_table", GAINS),
    ("line_loss", &["sparams"]),
    ("line_loss", &["transition_loss"]),
    ("transition_loss", &["line_loss"]),
    ("line_length", &["sparams"]),
    ("directivity", GAINS),
    ("directivity_table", GAINS),
    ("directivity_from", GAINS),
];
/// The keys of which a dataset needs at least one.
const CONTENTS: [&str; 5] = ["sparams", "patterns", "figures", "coupons", "s21"];
/// The keys of which a dataset may have at most one.
const DIRECTIVITIES: [&str; 3] = ["directivity", "directivity_table", "directivity_from"];

/// One `[[dataset]]` table, checked, with its files not yet read.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Declaration {
    name: String,
    kind: study::Kind,
    /// The project's folder.
    folder: PathBuf,
    table: Section,
    /// How many ports the antenna has: one if it is shorted.
    ports: usize,
    /// The design frequency in Hz, if the project has one.
    centre: Option<f64>,
}

/// Checks the datasets of the project file at `path`.
pub(super) fn declare(root: &Section, path: &Path) -> Result<Vec<Declaration>, InputError> {
    let end: String = root.table("guide")?.require("end")?;
    let mut declared: Vec<Declaration> = Vec::new();
    for table in root.get::<Vec<Section>>("dataset").unwrap_or_default() {
        let name: String = table.require("name")?;
        if declared.iter().any(|other| other.name == name) {
            let problem = format!("two datasets are called \"{name}\"");
            return Err(table.error("name", problem, "give each its own name"));
        }
        let word: String = table.require("kind")?;
        let kind = KINDS.into_iter().find(|kind| kind.word() == word);
        check_keys(&table)?;
        declared.push(Declaration {
            name,
            kind: kind.expect("the schema allows only the words of KINDS"),
            folder: path.with_file_name(""),
            table,
            ports: if end == "short" { 1 } else { 2 },
            centre: root.table("band")?.get("centre"),
        });
    }
    for declaration in &declared {
        declaration.check_directivity_source(&declared)?;
    }
    Ok(declared)
}

fn check_keys(table: &Section) -> Result<(), InputError> {
    let has_any = |keys: &[&str]| keys.iter().any(|key| table.has(key));
    for (key, needed) in NEEDS {
        if table.has(key) && !has_any(needed) {
            let problem = format!("`{key}` needs `{}`", needed.join("` or `"));
            return Err(table.error(key, problem, format!("add that, or remove `{key}`")));
        }
    }
    if table
        .get::<Vec<f64>>("gate")
        .is_some_and(|ends| ends.len() != 2)
    {
        return Err(table.error(
            "gate",
            "a gate has two ends",
            "write it as [\"9 ns\", \"12 ns\"]",
        ));
    }
    if !has_any(&CONTENTS) {
        let remedy = format!("give at least one of {}", CONTENTS.join(", "));
        return Err(table.error("name", "this dataset names no data", remedy));
    }
    let given: Vec<&str> = DIRECTIVITIES
        .into_iter()
        .filter(|key| table.has(key))
        .collect();
    if let [first, second, ..] = given[..] {
        let problem = format!("`{first}` and `{second}` both give the directivity");
        return Err(table.error(second, problem, "keep one of them"));
    }
    Ok(())
}

impl Declaration {
    fn check_directivity_source(&self, all: &[Self]) -> Result<(), InputError> {
        let key = "directivity_from";
        let Some(wanted) = self.table.get::<String>(key) else {
            return Ok(());
        };
        let can_lend =
            |other: &&Self| other.kind == study::Kind::Simulated && !other.table.has(key);
        let lenders: Vec<&str> = all
            .iter()
            .filter(can_lend)
            .map(|d| d.name.as_str())
            .collect();
        if lenders.contains(&wanted.as_str()) {
            return Ok(());
        }
        let problem =
            format!("\"{wanted}\" is not a simulated dataset with a directivity of its own");
        let remedy = match lenders[..] {
            [] => "add one with kind = \"simulated\", or give `directivity` instead".to_owned(),
            _ => format!("write \"{}\"", lenders.join("\" or \"")),
        };
        Err(self.table.error(key, problem, remedy))
    }
}
