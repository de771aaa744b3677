//! The project file, validated into the library's types.

mod antenna;
mod band;
mod board;
pub(crate) mod connector;
mod coupons;
mod data_only;
mod dataset;
mod derived;
mod design;
mod document;
mod fab;
mod feed;
mod inputs;
mod json_schema;
pub(crate) mod library;
pub(crate) mod new;
mod report;
mod schema;
mod section;
pub(crate) mod shop;
mod slot_table;
mod solver;
mod specification;
pub(crate) mod starter;
mod tolerance;

use std::path::{Path, PathBuf};

pub use band::Band;
pub use data_only::DataOnly;
pub(crate) use derived::Purpose;

use crate::antenna::{Antenna, Slot, Specification};
use crate::input::{Diagnostic, Entry, InputError, files, read_text};
use crate::layout::{Coupons, LayoutOptions, Rule};
use crate::study::Dataset;
use crate::study::tolerance::Tolerancing;
pub use crate::synthesis::DividerError;
use crate::synthesis::{DesignProblem, DividerGoal};
use document::{Node, Raw};
pub(crate) use inputs::Inputs;
pub(crate) use json_schema::json_schema;
pub(crate) use report::contents;
use schema::{Key, Kind};
use section::Section;
use slot_table::TableSettings;

/// The name of the project file in a project's folder.
pub(crate) const FILE_NAME: &str = "project.toml";
/// The newest format that this version reads.
const FORMAT: usize = 1;
/// The size of the largest project file that is read.
const MAX_BYTES: u64 = 1 << 20;
/// The length of the longest [`Project::stem`].
const MAX_STEM: usize = 64;

/// The top level of the file, and through it every table.
#[rustfmt::skip]
const KEYS: &[Key] = &[
    Key::new("format", Kind::Integer(1, FORMAT), "the version of the file's format").or("1"),
    Key::new("name", Kind::Text, "the antenna's name"),
    Key::new("laminate", Kind::Table(antenna::LAMINATE), "the substrate and its copper"),
    Key::new("guide", Kind::Table(antenna::GUIDE), "the via-walled guide"),
    Key::new("slots", Kind::Table(antenna::SLOTS), "the slots"),
    Key::new("feed", Kind::Table(feed::KEYS), "the feed at each end"),
    Key::new("bend", Kind::Table(antenna::BEND), "the shape that the board is mounted in"),
    Key::new("mount", Kind::Table(antenna::MOUNT), "what the board is mounted on"),
    Key::new("band", Kind::Table(band::KEYS), "the design frequency and the sweep"),
    Key::new("solver", Kind::Table(solver::KEYS), "how finely the antenna is solved"),
    Key::new("fab", Kind::Table(fab::KEYS), "the board around the antenna"),
    Key::new("coupons", Kind::Table(coupons::KEYS), "the test pieces"),
    Key::new("goals", Kind::Table(specification::KEYS), "what design and tune aim for"),
    Key::new("design", Kind::Table(design::KEYS), "how design makes the slot table"),
    Key::new("limits", Kind::Table(specification::KEYS), "what a built board must keep to"),
    Key::new("tolerance", Kind::Table(tolerance::KEYS), "how built boards scatter"),
    Key::new("report", Kind::Table(report::KEYS), "what the report holds"),
    Key::new("dataset", Kind::List(&Kind::Table(dataset::KEYS)), "data to compare with the prediction"),
];

/// Everything that a project file says, checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Project {
    /// The antenna's name, as the user wrote it. File names use [`Project::stem`].
    pub name: String,
    /// The antenna, which has passed [`Antenna::check`].
    pub antenna: Antenna,
    /// The design frequency and the sweep.
    pub band: Band,
    /// How finely the antenna is solved.
    pub solver: crate::solver::Options,
    /// The board around the antenna.
    pub fab: LayoutOptions,
    /// The test pieces, and whether the board has them.
    pub coupons: Coupons,
    /// `fab.caution`.
    pub(crate) caution: Option<String>,
    /// A warning, if `--set` made the guides too wide for the file's board.
    pub(crate) board_warning: Option<Diagnostic>,
    pub(crate) goals: Specification,
    pub(crate) limits: Specification,
    pub(crate) tolerances: tolerance::Tolerances,
    pub(crate) report: report::Settings,
    pub(crate) table: TableSettings,
    design: Section,
    /// The file as it was written, with the overrides.
    document: Node,
    datasets: Vec<dataset::Declaration>,
}

impl Project {
    /// Reads a project file, or the `project.toml` of a folder, and the slot table that it names.
    ///
    /// Each of `overrides` is a `table.key=value` that replaces or adds a key, in order.
    ///
    /// ```
    /// use slotforge::{antenna::Bend, project::Project};
    /// let flat = ["bend.radius=flat".to_owned()];
    /// let project = Project::load("templates/starters/k25-1x25".as_ref(), &flat)?;
    /// assert_eq!(project.antenna.slots.len(), 25);
    /// assert_eq!(project.antenna.bend, Bend::Flat);
    /// # Ok::<(), slotforge::input::InputError>(())
    /// ```
    pub fn load(path: &Path, overrides: &[String]) -> Result<Self, InputError> {
        let path = find_file(path)?;
        Self::parse(&path, &read_text(&path)?, overrides, true)
    }

    /// Like [`Project::load`], but the slot table need not exist yet.
    pub(crate) fn load_for_design(path: &Path, overrides: &[String]) -> Result<Self, InputError> {
        let path = find_file(path)?;
        Self::parse(&path, &read_text(&path)?, overrides, false)
    }

    /// Reads `text` as the project file at `path`.
    pub(crate) fn parse(
        path: &Path,
        text: &str,
        overrides: &[String],
        needs_table: bool,
    ) -> Result<Self, InputError> {
        let (document, root) = parse_document(path, text, overrides)?;
        if data_only::is_data_only(&root) {
            return Err(DataOnly::no_antenna(path));
        }
        let mut fab = fab::read(root.get("fab"))?;
        let (mut antenna, table) = antenna::read(&root, &fab, needs_table)?;
        let band = Band::read(&root.require("band")?, antenna.cutoff_frequency())?;
        let board_warning = fab::make_room(&root, &mut fab, &antenna)?;
        antenna.section = Some(fab::section(&root, &fab, &antenna)?);
        Ok(Self {
            name: root.get("name").unwrap_or_else(|| default_name(path)),
            coupons: coupons::read(&root, &band)?,
            band,
            limits: specification::read(root.get("limits"), &antenna)?,
            tolerances: tolerance::read(&root, &fab.shop.tolerances, &antenna)?,
            fab,
            caution: root.table("fab")?.get("caution"),
            board_warning,
            solver: solver::read(&root),
            datasets: dataset::declare(&root, path)?,
            goals: specification::read(root.get("goals"), &antenna)?,
            report: report::read(&root, overrides)?,
            design: root.table("design")?,
            table,
            document,
            antenna,
        })
    }

    /// The project file.
    pub fn path(&self) -> &Path {
        self.design.path()
    }

    /// The antenna's slots.
    ///
    /// # Errors
    ///
    /// If the project was loaded for a design, and has no slot table yet.
    pub fn slots(&self) -> Result<&[Slot], InputError> {
        self.table
            .missing
            .clone()
            .map_or(Ok(&self.antenna.slots), Err)
    }

    /// The slot table's file, if the project names one, and the antenna's present slots as such a table.
    pub fn slot_table(&self) -> (Option<&Path>, String) {
        (self.table.path.as_deref(), self.table.to_csv(&self.antenna))
    }

    /// What `design` and `tune` work from.
    pub(crate) fn design_problem(&self) -> DesignProblem<'_> {
        DesignProblem {
            antenna: &self.antenna,
            goals: &self.goals,
            options: &self.solver,
            shop: &self.fab.shop,
        }
    }

    /// The antenna under its limits and tolerances.
    pub(crate) fn tolerancing(&self) -> Tolerancing<'_> {
        Tolerancing {
            antenna: &self.antenna,
            limits: &self.limits,
            options: &self.solver,
            scatter: self.tolerances.scatter,
        }
    }

    /// Reads the files of every `[[dataset]]`.
    pub(crate) fn load_datasets(&self) -> Result<Vec<Dataset>, InputError> {
        let (start, end) = self.antenna.guide_span();
        let load = |declaration: &dataset::Declaration| {
            let mut dataset = declaration.load(Some(end - start))?;
            dataset.has_back_lobe = crate::solver::is_in_air(&self.antenna);
            declaration.load_coupons(self, &mut dataset)?;
            declaration.apply_power_budget(&mut dataset, Some(end - start))?;
            Ok(dataset)
        };
        self.datasets.iter().map(load).collect()
    }

    /// Gives an antenna of several guides its divider, which takes some seconds.
    ///
    /// The layout and the solver need that; a single guide is left as it is.
    pub fn synthesise(&mut self) -> Result<(), DividerError> {
        if let Some(goal) = self.divider_goal() {
            self.antenna.divider = Some(goal.synthesise(&|_| ())?.0);
        }
        Ok(())
    }

    /// What the divider must do, if the antenna needs one.
    pub(crate) fn divider_goal(&self) -> Option<DividerGoal> {
        let Antenna {
            laminate, guide, ..
        } = &self.antenna;
        (guide.count > 1).then(|| DividerGoal {
            laminate: laminate.clone(),
            guide: *guide,
            band: self.band.operating,
            web: self.fab.shop.limit(Rule::ViaWeb).preferred,
        })
    }

    /// The name, made safe as a folder's name or the start of a file's on any system.
    ///
    /// It has at most 64 ASCII letters, digits, `-`, `_` and inner dots.
    pub fn stem(&self) -> String {
        safe_stem(&self.name)
    }
}

/// The file as it was written with the overrides, and the same held against the keys.
fn parse_document(
    path: &Path,
    text: &str,
    overrides: &[String],
) -> Result<(Node, Section), InputError> {
    let mut document = Node::parse(path, text)?;
    for assignment in overrides {
        document.set(path, assignment)?;
    }
    check_format(path, &document)?;
    let root = Section::root(path, &document, KEYS)?;
    Ok((document, root))
}

fn find_file(path: &Path) -> Result<PathBuf, InputError> {
    let file = if files::is_folder(path) {
        path.join(FILE_NAME)
    } else {
        path.to_owned()
    };
    let remedy = "give a project's TOML file or its folder; `slotforge init DIR` starts one";
    let is_table = file.extension().is_some_and(|extension| {
        let tables = ["csv", "tsv", "xlsx"];
        tables.iter().any(|t| extension.eq_ignore_ascii_case(t))
    });
    let problem = match files::source().entry(&file) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => "there is no such project",
        Ok(_) if is_table => "this is a table, which a project file names as `slots.table`",
        Ok(Entry::File(length)) if length > MAX_BYTES => "a project file is limited to 1 MiB",
        _ => return Ok(file),
    };
    Err(InputError::new(&file, problem, remedy))
}

/// Comes before every other check, since a newer format's keys would only be called unknown.
fn check_format(path: &Path, document: &Node) -> Result<(), InputError> {
    let Some(Node {
        raw: Raw::Number(_, text) | Raw::Text(text),
        origin,
    }) = document.get("format")
    else {
        return Ok(());
    };
    if text.parse().is_ok_and(|format: usize| format > FORMAT) {
        let problem = format!("format {text} is newer than this slotforge, which reads {FORMAT}");
        return Err(origin.error(path, problem, "install a newer slotforge"));
    }
    Ok(())
}

/// The file's stem, or its folder's name if it is a `project.toml`.
fn default_name(path: &Path) -> String {
    let path = files::source()
        .canonical(path)
        .unwrap_or_else(|_| path.to_owned());
    let name = if path.ends_with(FILE_NAME) {
        path.parent().and_then(Path::file_name)
    } else {
        path.file_stem()
    };
    name.map_or("antenna".into(), |name| name.to_string_lossy().into())
}

/// `name` as [`Project::stem`] makes it.
pub(crate) fn safe_stem(name: &str) -> String {
    let name = name.replace('×', "x");
    let words = name.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c));
    let words = words.map(|word| word.trim_matches(['.', '-']));
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let mut stem = words.join("-");
    // Windows keeps these names for devices, whatever extension follows.
    let head = stem.split('.').next().unwrap_or("").to_ascii_uppercase();
    let is_port = head.len() == 4 && head.ends_with(|c: char| c.is_ascii_digit());
    if ["CON", "PRN", "AUX", "NUL"].contains(&&*head)
        || is_port && ["COM", "LPT"].contains(&&head[..3])
    {
        stem.insert(0, '_');
    }
    stem.truncate(MAX_STEM);
    match stem.trim_end_matches(['.', '-']) {
        "" => "antenna".to_owned(),
        stem => stem.to_owned(),
    }
}

#[cfg(test)]
mod tests;
