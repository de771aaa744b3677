//! The tables that describe the antenna: `[laminate]`, `[guide]`, `[slots]`, `[bend]` and `[mount]`.

use std::path::PathBuf;

use super::schema::{Key, Kind, nearest};
use super::section::Section;
use super::slot_table::{End, Placement, SlotTable, TableSettings};
use super::{Band, feed};
use crate::antenna::{Antenna, Backing, Bend, GeometryError, Guide, Laminate, MATERIALS, Material};
use crate::input::{InputError, files};
use crate::layout::LayoutOptions;
use crate::solver;
use crate::synthesis;
use crate::units::Dimension;

const SIZE: Kind = Kind::millimetres(0.01, 1000.0);

#[rustfmt::skip]
pub(super) const LAMINATE: &[Key] = &[
    Key::new("material", Kind::Text, "the name to order the laminate by"),
    Key::new("permittivity", Kind::Number(1.0, 100.0), "the relative permittivity"),
    Key::new("loss_tangent", Kind::Number(0.0, 0.5), "the dielectric loss tangent"),
    Key::new("thickness", Kind::millimetres(0.01, 20.0), "the substrate's thickness"),
    Key::new("copper", Kind::millimetres(0.0, 0.5), "the finished copper thickness").or("35 um"),
    Key::new("conductivity", Kind::Number(1e4, f64::INFINITY), "the conductivity in S/m").or("5.8e7"),
    Key::new("roughness", Kind::millimetres(0.0, 0.05), "the copper's RMS roughness").or("0 um"),
];

#[rustfmt::skip]
pub(super) const GUIDE: &[Key] = &[
    Key::new("count", Kind::Integer(1, 8), "the number of guides side by side").or("1"),
    Key::new("width", SIZE, "the distance between the via rows, centre to centre"),
    Key::new("via_drill", Kind::millimetres(0.01, 20.0), "the vias' drilled diameter"),
    Key::new("via_pitch", Kind::millimetres(0.02, 100.0), "the distance between vias in a row"),
    Key::new("effective_width", SIZE, "the width of the equivalent solid-walled guide"),
    Key::new("phases", Kind::List(&Kind::Quantity(Dimension::Angle, -3600.0, 3600.0)), "an ideal phase advance for each guide, for the prediction"),
    Key::new("run_in", SIZE, "the least length of guide beyond an outer slot's centre"),
    Key::new("end", Kind::Choice(&["load", "short"]), "what the guide ends in: a second port, or a row of vias").or("load"),
    Key::new("short_distance", SIZE, "the distance from the last slot's centre to the shorting vias' centres"),
];

#[rustfmt::skip]
pub(super) const SLOTS: &[Key] = &[
    Key::new("table", Kind::Path, "the slot table"),
    Key::new("first", Kind::Choice(&["load", "feed"]), "the end that slot 1 is nearest"),
    Key::new("width", SIZE, "the slots' width, unless the table has a width column"),
    Key::new("spacing", SIZE, "the slots' spacing, unless the table has a spacing or position column"),
];

const RADIUS: Kind = Kind::WordOr("flat", f64::INFINITY, &Kind::millimetres(1.0, 100e3));

pub(super) const BEND: &[Key] =
    &[Key::new("radius", RADIUS, "the radius of the substrate's mid-plane").or("flat")];

#[rustfmt::skip]
pub(super) const MOUNT: &[Key] = &[
    Key::new("backing", Kind::Choice(&["none", "metal", "ideal"]), "what lies behind the board: air or foam, a wide conductor, or an endless conductor in its place").or("none"),
];

/// Reads the antenna and its slot table, and checks its geometry.
///
/// Unless it `needs_table`, one slot stands in for a table that is yet to be designed.
pub(super) fn read(
    root: &Section,
    fab: &LayoutOptions,
    needs_table: bool,
) -> Result<(Antenna, TableSettings), InputError> {
    let laminate = read_laminate(&root.require("laminate")?)?;
    let mut guide = read_guide(&root.require("guide")?)?;
    let feed = feed::read(&root.table("feed")?, &guide, fab)?;
    let operating = Band::read_operating(&root.require("band")?)?;
    let feed = synthesis::feed(&laminate, &guide, operating, feed);
    let centre_frequency = root.require::<Section>("band")?.require("centre")?;
    guide.short = read_short(
        &root.require("guide")?,
        &guide,
        guide.wavelength(laminate.permittivity, centre_frequency),
    )?;
    let radius = root
        .get("bend")
        .and_then(|bend: Section| bend.get("radius"));
    let radius = radius.filter(|radius: &f64| radius.is_finite());

    let settings: Section = root.require("slots")?;
    let path: Option<PathBuf> = settings.get("table");
    let (table, missing) = match read_slot_table(&settings) {
        Err(error) if !needs_table && !path.as_deref().is_some_and(files::exists) => {
            let length = 2.0 * settings.require::<f64>("width")?;
            (
                SlotTable::placeholder(root.path().to_owned(), length),
                Some(error),
            )
        }
        table => (table?, None),
    };
    let first = match settings.require::<String>("first")?.as_str() {
        "load" => End::Load,
        _ => End::Feed,
    };
    let placement = Placement {
        first,
        guides: guide.count,
        width: settings.require("width"),
        spacing: settings.require("spacing"),
    };
    let mut antenna = Antenna {
        laminate,
        guide,
        slots: table.place(&placement)?,
        feed,
        divider: None,
        phases: read_phases(&root.require("guide")?, guide.count)?,
        bend: radius.map_or(Bend::Flat, Bend::Radius),
        backing: read_backing(root)?,
        section: None,
        centre_frequency,
        wall_correction: 0.0,
        correction_slope: 0.0,
    };
    antenna
        .check()
        .map_err(|error| locate(error, root, &table))?;
    (antenna.wall_correction, antenna.correction_slope) = solver::vias::correction(&antenna);
    let (width, spacing) = (placement.width.ok(), placement.spacing.ok());
    Ok((
        antenna,
        TableSettings {
            path,
            warnings: table.warnings(),
            missing,
            first,
            width,
            spacing,
        },
    ))
}

/// The short's distance. By default it acts three quarters of a guide `wavelength` from the last
/// slot, since at one quarter the vias would crowd the slot's tip.
fn read_short(table: &Section, guide: &Guide, wavelength: f64) -> Result<Option<f64>, InputError> {
    let distance = table.get("short_distance");
    if table.require::<String>("end")? == "short" {
        // Below cut-off there is no wavelength, and the antenna's own check says so.
        let usual = (0.75 * wavelength + guide.wall_depth()).min(20.0 * guide.width);
        return Ok(distance.or(Some((usual * 1e6).round() / 1e6)));
    }
    match distance {
        Some(_) => Err(table.error(
            "short_distance",
            "this guide has no short",
            "set `guide.end` to \"short\", or remove the distance",
        )),
        None => Ok(None),
    }
}

fn read_backing(root: &Section) -> Result<Backing, InputError> {
    let word: String = root.table("mount")?.require("backing")?;
    Ok(match word.as_str() {
        "metal" => Backing::Metal,
        "ideal" => Backing::Ideal,
        _ => Backing::None,
    })
}

fn read_slot_table(settings: &Section) -> Result<SlotTable, InputError> {
    let path: PathBuf = settings.require("table")?;
    if !files::exists(&path) {
        let problem = format!("the slot table {} does not exist", path.display());
        let remedy = "give its path from the folder that holds the project file; `slotforge design` makes one";
        return Err(settings.error("table", problem, remedy));
    }
    SlotTable::read(&path)
}

fn read_laminate(table: &Section) -> Result<Laminate, InputError> {
    let name: Option<String> = table.get("material");
    let known = name.as_deref().and_then(Material::find);
    let property = |key: &str, built_in: Option<f64>| match (table.get(key).or(built_in), &name) {
        (Some(value), _) => Ok(value),
        (None, None) => table.require(key),
        (None, Some(name)) => Err(unknown_material(table, name, key)),
    };
    Ok(Laminate {
        permittivity: property("permittivity", known.map(|known| known.permittivity))?,
        loss_tangent: property("loss_tangent", known.map(|known| known.loss_tangent))?,
        material: known
            .map(|known| known.name.to_owned())
            .or(name)
            .unwrap_or_else(|| "unspecified".to_owned()),
        thickness: table.require("thickness")?,
        copper: table.require("copper")?,
        conductivity: table.require("conductivity")?,
        roughness: table.require("roughness")?,
    })
}

fn unknown_material(table: &Section, name: &str, missing: &str) -> InputError {
    let names: Vec<&str> = MATERIALS.iter().map(|material| material.name).collect();
    let guess = nearest(name, names.iter().copied());
    let guess = guess.map_or_else(String::new, |name| format!("did you mean {name}? "));
    table.error(
        "material",
        format!("\"{name}\" is not a built-in material, and `laminate.{missing}` is missing"),
        format!(
            "{guess}give `permittivity` and `loss_tangent`, or one of {}",
            names.join(", ")
        ),
    )
}

fn read_guide(table: &Section) -> Result<Guide, InputError> {
    let count = table.require("count")?;
    if ![1, 2, 4, 8].contains(&count) {
        let problem = format!("a tree of two-way dividers cannot feed {count} guides");
        return Err(table.error("count", problem, "set `guide.count` to 1, 2, 4 or 8"));
    }
    let width = table.require("width")?;
    Ok(Guide {
        count,
        width,
        via_drill: table.require("via_drill")?,
        via_pitch: table.require("via_pitch")?,
        effective_width: table.get("effective_width"),
        run_in: table.get("run_in").unwrap_or(2.0 * width),
        short: None,
    })
}

fn read_phases(table: &Section, guides: usize) -> Result<Vec<f64>, InputError> {
    let phases: Vec<f64> = table.get("phases").unwrap_or_default();
    if ![0, guides].contains(&phases.len()) {
        let problem = format!("there are {} phases for {guides} guides", phases.len());
        return Err(table.error(
            "phases",
            problem,
            "give one for each guide, from the lowest y",
        ));
    }
    Ok(phases)
}

/// Points at the `--set` that had a hand in the fault if there is one, and otherwise at the slot's
/// row or the first key involved.
fn locate(error: GeometryError, root: &Section, slots: &SlotTable) -> InputError {
    let GeometryError {
        location,
        problem,
        remedy,
    } = error;
    let places: Vec<(Section, &str)> = location
        .keys
        .iter()
        .filter_map(|name| name.split_once('.'))
        .filter_map(|(table, key)| Some((root.get(table)?, key)))
        .collect();
    let overridden = places.iter().find(|(table, key)| table.is_overridden(key));
    match (overridden, location.slot, places.first()) {
        (Some((table, key)), ..) | (None, None, Some((table, key))) => {
            table.error(key, problem, remedy)
        }
        (None, Some(slot), _) => slots.error_at(&slot, problem, remedy),
        (None, None, None) => root.error("slots", problem, remedy),
    }
}
