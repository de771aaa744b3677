//! The keys of a `[[dataset]]` that give its gain, uncertainty and efficiency.

use std::path::{Path, PathBuf};

use super::Declaration;
use crate::input::{InputError, Table, files};
use crate::network::calibration::spread;
use crate::pattern::{self, Directivity, GainError, LevelTable, Pattern, ReadOptions};
use crate::study::gain::{
    Line, Method, POWER_BUDGET_BASIS, Range, Role, is_number, parse_line_loss, read_levels,
    read_terms,
};
use crate::study::{Dataset, Quantity, Spot};
use crate::units::{format_length, format_trimmed};

/// The most frequencies of an `s21` sweep at which a gain is reported. Each is predicted too.
const MOST_GAINS: usize = 21;

impl Declaration {
    /// Turns received levels into realised gain, and gives each gain its uncertainty.
    /// `guide_length`, where there is a guide, is the aperture in metres unless the dataset states one.
    pub(super) fn apply_range(
        &self,
        dataset: &mut Dataset,
        guide_length: Option<f64>,
    ) -> Result<(), InputError> {
        let range = self.range(dataset)?;
        let transmissions = self.transmissions(dataset)?;
        dataset.levels.extend(transmissions);
        dataset.calibrate(&range).map_err(|error| {
            let key = ["horn_gain", "reflection", "cable_loss"]
                .into_iter()
                .find(|key| self.table.has(key));
            self.table
                .error(key.unwrap_or("name"), error.problem(), error.remedy())
        })?;
        let aperture = self.table.get("aperture").or(guide_length);
        if let Some((distance, aperture)) = self.table.get("distance").zip(aperture) {
            dataset.check_distance(distance, aperture);
        }
        Ok(())
    }

    fn range(&self, dataset: &mut Dataset) -> Result<Range, InputError> {
        let mut terms = match self.file("uncertainty_table", dataset)? {
            Some(path) => {
                let table = Table::read(&path)?;
                dataset.diagnostics.extend(table.unread.clone());
                read_terms(&table)?
            }
            None => Vec::new(),
        };
        for text in self
            .table
            .get::<Vec<String>>("uncertainty")
            .unwrap_or_default()
        {
            let fault = |problem: String| {
                self.table
                    .error("uncertainty", problem, format!("correct {text:?}"))
            };
            terms.push(text.parse().map_err(fault)?);
        }
        if self.table.has("thru") && self.table.has("horn_level") {
            let problem = "a comparison with `horn_level` has no use for `thru`";
            return Err(self.table.error("thru", problem, "remove one of them"));
        }
        let method = self.method(dataset)?;
        let plain = ReadOptions::default();
        // A thru arrives long before the wave across the range.
        let ungated = ReadOptions {
            gate: None,
            ..self.receiver_options()
        };
        let mut levels = |key, role, options| self.levels(key, role, options, dataset);
        Ok(Range {
            method,
            cable_loss: levels("cable_loss", Role::Transmission, &plain)?,
            thru: levels("thru", Role::Transmission, &ungated)?,
            reflection: levels("reflection", Role::Reflection, &plain)?,
            other_reflection: levels("horn_reflection", Role::Reflection, &plain)?,
            port_reflection: levels("port_reflection", Role::Reflection, &plain)?,
            is_horn_gain_accepted: self.table.get::<String>("horn_gain_is").as_deref()
                == Some("accepted"),
            terms,
        })
    }

    /// A comparison if the horn took the antenna's place, and Friis's formula if it faced it.
    fn method(&self, dataset: &mut Dataset) -> Result<Method, InputError> {
        let Some(path) = self.table.get::<PathBuf>("horn_gain") else {
            return Ok(Method::Direct);
        };
        let gain = match number_in(&path) {
            Some(number) => vec![number],
            None => Vec::from_iter(self.file("horn_gain", dataset)?),
        };
        let gain = read_levels(&gain, Path::new(""), Role::Gain, &ReadOptions::default())?;
        let Some(paths) = self.table.get::<Vec<PathBuf>>("horn_level") else {
            let distance = self.table.require("distance")?;
            return Ok(Method::KnownAntenna { distance, gain });
        };
        let levels = match &paths[..] {
            [one] if let Some(number) = number_in(one) => vec![number],
            _ => self.files("horn_level", dataset)?,
        };
        let options = self.receiver_options();
        Ok(Method::Comparison(pattern::Comparison {
            horn_gain: gain,
            horn_level: read_levels(&levels, Path::new(""), Role::Transmission, &options)?,
        }))
    }

    /// For other files of the instrument that received the patterns, each with a layout of its own.
    fn receiver_options(&self) -> ReadOptions {
        ReadOptions {
            angle_unit: None,
            ..self.read_options().without_columns()
        }
    }

    /// The levels of `s21`: the one at `frequency`, or else some from all over its sweep.
    fn transmissions(&self, dataset: &mut Dataset) -> Result<Vec<Pattern>, InputError> {
        let options = ReadOptions {
            frequency: None,
            ..self.receiver_options()
        };
        let Some(table) = self.levels("s21", Role::Transmission, &options, dataset)? else {
            return Ok(Vec::new());
        };
        dataset.diagnostics.extend_from_slice(&table.diagnostics);
        if let Some(hertz) = self.table.get("frequency") {
            let fault = |error: GainError| self.table.error("s21", error.problem(), error.remedy());
            let level = table.at(hertz).map_err(fault)?;
            return Ok(LevelTable::new(table.name, vec![(hertz, level)]).to_patterns());
        }
        if is_number(Path::new(&self.table.require::<String>("s21")?)) {
            let remedy = "add it, such as frequency = \"25 GHz\"";
            return Err(self
                .table
                .error("s21", "one level of `s21` needs `frequency`", remedy));
        }
        Ok(spread(&table.to_patterns(), MOST_GAINS).cloned().collect())
    }

    /// The level that `key` gives as a number or a file.
    fn levels(
        &self,
        key: &str,
        role: Role,
        options: &ReadOptions,
        dataset: &mut Dataset,
    ) -> Result<Option<LevelTable>, InputError> {
        let Some(text) = self.table.get::<String>(key) else {
            return Ok(None);
        };
        let given = PathBuf::from(text.replace('\\', "/"));
        let path = self.folder.join(&given);
        if files::is_file(&path) && !dataset.files.contains(&self.shown(&path)) {
            dataset.files.push(self.shown(&path));
        }
        read_levels(&[given], &self.folder, role, options).map(Some)
    }

    /// Adds the efficiency by the power budget at each frequency of the S-parameters, where the
    /// line's loss is stated or the coupons give it.
    pub fn apply_power_budget(
        &self,
        dataset: &mut Dataset,
        guide_length: Option<f64>,
    ) -> Result<(), InputError> {
        let length = match guide_length {
            Some(length) => self.table.get("line_length").unwrap_or(length),
            None if self.table.has("line_loss") => self.table.require("line_length")?,
            None => return Ok(()),
        };
        let (line, origin) = if let Some(loss) = self.table.get::<String>("line_loss") {
            let fault = |remedy| {
                self.table.error(
                    "line_loss",
                    format!("`line_loss` cannot be {loss:?}"),
                    remedy,
                )
            };
            let transition = self.table.require("transition_loss")?;
            let line = Line::stated(
                parse_line_loss(&loss).map_err(fault)?,
                transition,
                length,
                self.ports,
            );
            (
                Some(line),
                format!(
                    "{loss} and {} dB a transition",
                    format_trimmed(transition, 3)
                ),
            )
        } else {
            let line = dataset
                .coupons
                .as_ref()
                .and_then(|coupons| Line::measured(&coupons.lines, length, self.ports));
            (line, "the losses of the coupons".to_owned())
        };
        let (Some(network), Some(line)) = (&dataset.network, line) else {
            return Ok(());
        };
        let quantity = Quantity::EfficiencyByPowerBudget;
        let figure = |&hertz: &f64| {
            (
                (quantity, Spot::new(hertz)),
                line.efficiency(network, hertz),
            )
        };
        dataset.power_budget = network.frequencies().iter().map(figure).collect();
        let basis = format!(
            "{POWER_BUDGET_BASIS} ({} of guide, with {origin})",
            format_length(length)
        );
        dataset.basis.insert(quantity, basis);
        Ok(())
    }

    /// Adds the user's directivity at each frequency that has a pattern or a gain.
    pub(super) fn apply_directivity(&self, dataset: &mut Dataset) -> Result<(), InputError> {
        let paths = self.files("directivity_table", dataset)?;
        let directivity = match self.table.get("directivity") {
            Some(dbi) => Directivity::Given(dbi),
            None if paths.is_empty() => return Ok(()),
            None => Directivity::read(&paths)?,
        };
        dataset.add_directivity(&directivity);
        Ok(())
    }
}

/// The number that was written where a path is usual, without the folder put before it.
fn number_in(path: &Path) -> Option<PathBuf> {
    let name = PathBuf::from(path.file_name()?);
    (is_number(&name) && !files::exists(path)).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::Project;

    /// The dataset of `keys` beside the starter, in a folder that holds `files`.
    fn dataset(keys: &str, files: &[(&str, &str)]) -> Result<Dataset, InputError> {
        let folder = tempfile::tempdir().unwrap();
        let starter = Path::new(env!("CARGO_MANIFEST_DIR")).join("templates/starters/k25-1x16");
        let antenna = std::fs::read_to_string(starter.join("project.toml")).unwrap();
        let project = format!("{antenna}\n[[dataset]]\nname = 'a'\nkind = 'measured'\n{keys}");
        std::fs::copy(starter.join("slots.csv"), folder.path().join("slots.csv")).unwrap();
        for (name, text) in [("project.toml", &*project)].iter().chain(files) {
            std::fs::write(folder.path().join(name), text).unwrap();
        }
        let project = Project::load(folder.path(), &[])?;
        project.datasets.last().unwrap().load(Some(0.15))
    }

    #[test]
    fn a_known_antenna_and_the_distance_give_the_gain() {
        let files = [
            (
                "cut_25GHz.csv",
                "angle_deg,level_db\n-1,-36.949\n0,-35.949\n1,-36.949\n",
            ),
            (
                "pair.s2p",
                "# GHz S DB R 50\n25 -9 0 -37.949 0 -37.949 0 -9 0\n",
            ),
        ];
        for levels in [
            "s21 = '-35.949 dB'\nfrequency = '25 GHz'",
            "s21 = 'pair.s2p'\nthru = '-2 dB'",
            "patterns = 'cut_25GHz.csv'",
            "s21 = '-41 dB'\nfrequency = '25 GHz'\nhorn_level = '-35 dB'",
        ] {
            let range =
                "horn_gain = '17.85 dBd'\ndistance = '3 m'\nuncertainty = 'horn gain=0.5 dB,k2'";
            let found = dataset(&format!("{levels}\n{range}"), &files).unwrap();
            let [(spot, gain)] = found.gains()[..] else {
                panic!("{levels}");
            };
            assert!((gain - 14.0).abs() < 0.001, "{levels}: {gain}");
            assert_eq!(found.budgets[&spot].expanded_db, Some(0.5));
            assert!(
                found
                    .warnings()
                    .any(|own| own.message.contains("inside 2D²/λ"))
            );
        }
    }

    #[test]
    fn a_range_that_lacks_a_key_is_refused() {
        for (keys, problem) in [
            ("s21 = '-36 dB'", "needs `horn_gain`"),
            ("s21 = '-36 dB'\nhorn_gain = '20 dBi'", "or `distance`"),
            (
                "s21 = '-36 dB'\nhorn_gain = '20 dBi'\ndistance = '3 m'",
                "needs `frequency`",
            ),
        ] {
            let error = dataset(keys, &[]).unwrap_err();
            assert!(error.problem.contains(problem), "{error}");
        }
    }
}
