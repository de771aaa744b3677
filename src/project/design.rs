//! The `[design]` table.

use std::path::PathBuf;

use super::Project;
use super::schema::{Key, Kind};
use super::section::Section;
use super::slot_table::End;
use crate::antenna::Criterion;
use crate::input::{Diagnostic, InputError, Table};
use crate::synthesis::{
    Alternation, Curve, DesignSettings, Layout, Projection, Taper, least_nbar, read_admittances,
};
use crate::units::Dimension;

/// How far below the goal a taper is put, for the phases that slots cannot give. The thesis's figure.
const TAPER_MARGIN_DB: f64 = 5.0;

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("slots", Kind::Integer(2, 250), "the number of slots to a guide, if not as many as the table has"),
    Key::new("layout", Kind::Choice(&["uniform", "compensated", "resonant"]), "how the slots are spaced"),
    Key::new("alternation", Kind::Choice(&["shortest", "every", "none"]), "which slots of a compensated layout change sides").or("shortest"),
    Key::new("minimum_spacing", Kind::millimetres(0.01, 1000.0), "the least spacing of a compensated layout"),
    Key::new("taper", Kind::Choice(&["taylor", "chebyshev", "uniform"]), "the amplitudes' distribution").or("taylor"),
    Key::new("side_lobes", Kind::Quantity(Dimension::Level, -80.0, -13.3), "the taper's own side lobes"),
    Key::new("nbar", Kind::Integer(2, 30), "the n-bar of Taylor's taper"),
    Key::new("projection", Kind::Choice(&["element", "density", "none"]), "what the taper is corrected for").or("element"),
    Key::new("amplitudes", Kind::List(&Kind::Number(1e-3, 1e6)), "your own voltage for each slot, in place of a taper"),
    Key::new("phases", Kind::List(&Kind::Quantity(Dimension::Angle, -3600.0, 3600.0)), "your own phase for each slot, beyond that which points the beam"),
    Key::new("deviation", Kind::Quantity(Dimension::Angle, 1.0, 80.0), "the furthest from resonance that the search may put a slot").or("50 deg"),
    Key::new("seed", Kind::Integer(0, u32::MAX as usize), "the seed of the genetic search").or("1"),
    Key::new("admittance", Kind::Path, "your own table of self-admittances, in place of the solver's"),
];

impl Project {
    /// The user's self-admittances, or none.
    pub(crate) fn admittances(&self) -> Result<Vec<Curve>, InputError> {
        let path = self.design.get::<PathBuf>("admittance");
        path.map_or(Ok(Vec::new()), |path| read_admittances(&path))
    }

    /// The warning that the user's self-admittances are in a workbook with other sheets of numbers.
    pub(crate) fn unread_admittances(&self) -> Option<Diagnostic> {
        let path = self.design.get::<PathBuf>("admittance")?;
        Table::read(&path).ok()?.unread
    }

    /// How `design` is to make the table.
    pub(crate) fn design_settings(&self) -> Result<DesignSettings, InputError> {
        let table = &self.design;
        let word = |key| table.require::<String>(key);
        let own = self
            .antenna
            .slots
            .iter()
            .filter(|slot| slot.guide == 0)
            .count();
        let count = match own {
            2..=250 if !table.has("slots") => own,
            _ => table.require("slots")?,
        };
        let goal = self.goals.get(Criterion::SideLobes).unwrap_or(-20.0);
        let side_lobes = table
            .get("side_lobes")
            .unwrap_or((goal - TAPER_MARGIN_DB).clamp(-60.0, -15.0));
        let amplitudes = self.per_slot(table, "amplitudes", count)?;
        Ok(DesignSettings {
            count,
            layout: self.layout(table)?,
            taper: match word("taper")?.as_str() {
                _ if !amplitudes.is_empty() => Taper::Given(amplitudes),
                "chebyshev" => Taper::Chebyshev { side_lobes },
                "uniform" => Taper::Uniform,
                _ => Taper::Taylor {
                    side_lobes,
                    nbar: table.get("nbar").unwrap_or(least_nbar(side_lobes)),
                },
            },
            projection: match word("projection")?.as_str() {
                "none" => Projection::None,
                "density" => Projection::Density,
                _ => Projection::Element,
            },
            phases: self.per_slot(table, "phases", count)?,
            deviation: table.require("deviation")?,
            seed: table.require::<usize>("seed")? as u64,
            admittances: self.admittances()?,
        })
    }

    /// A list in the order of the slots' numbers, turned to run from the feed; or none.
    fn per_slot(&self, table: &Section, key: &str, count: usize) -> Result<Vec<f64>, InputError> {
        let mut values: Vec<f64> = table.get(key).unwrap_or_default();
        if ![0, count].contains(&values.len()) {
            let problem = format!("there are {} {key} for {count} slots", values.len());
            return Err(table.error(key, problem, "give one for each slot, from slot 1"));
        }
        if self.table.first == End::Load {
            values.reverse();
        }
        Ok(values)
    }

    fn layout(&self, table: &Section) -> Result<Layout, InputError> {
        let is_shorted = self.antenna.guide.short.is_some();
        let name: Option<String> = table.get("layout");
        match (name.as_deref(), is_shorted) {
            (None | Some("resonant"), true) => Ok(Layout::Resonant),
            (None | Some("uniform"), false) => Ok(Layout::Uniform {
                spacing: self.table.spacing,
            }),
            (Some("compensated"), false) => Ok(Layout::Compensated {
                alternation: match table.require::<String>("alternation")?.as_str() {
                    "none" => Alternation::None,
                    "every" => Alternation::Every,
                    _ => Alternation::Shortest,
                },
                least: table.get("minimum_spacing"),
            }),
            (_, true) => Err(table.error(
                "layout",
                "a travelling wave needs a load, and this guide is shorted",
                "remove `design.layout`, or set `guide.end` to \"load\"",
            )),
            (_, false) => Err(table.error(
                "layout",
                "a resonant array needs a shorted guide",
                "set `guide.end` to \"short\"",
            )),
        }
    }
}
