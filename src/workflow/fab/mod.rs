//! The rule check, and the files for a PCB shop.

mod findings;
mod order;
mod result;
mod text;

use std::path::Path;

use serde::Deserialize;

pub use crate::study::nominal_check::KeyFigures;
pub use findings::Finding;
pub use result::{EnlargedHoles, Holes, Mark, Order, Package};

use super::board::{self, BetterBoard};
use super::context::working_copy;
use super::error::{Error, Result};
use super::limits::apart;
use super::outcome::{all_shown, shown, under};
use super::{Context, Outcome};
use crate::export::{self, File, MandrelError, Timestamp};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::layout::{self, Board, Panel, millimetres};
use crate::project::Project;
use crate::solver;
use crate::study::nominal_check::NominalCheck;
use crate::synthesis::WidthSurvey;

/// The package's folder within the output folder.
const FOLDER: &str = "fab";

/// The options of [`fab()`].
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// Put the antenna on a panel with test coupons.
    pub coupons: bool,
    /// Make a panel of the test coupons without the antenna.
    pub coupons_only: bool,
}

/// Checks the shop's rules and makes its files.
///
/// A board that breaks a rule gets only its findings and its preview. They replace the whole
/// folder, so that no earlier package can be taken for this board's.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let project = context.load("tests/data/three-slots", &["guide.via_pitch=0.62mm".to_owned()])?;
/// let package = workflow::fab(&project, &Default::default(), &context)?;
/// assert!(!package.is_met && package.result.zip.is_none());
/// assert!(package.result.findings.iter().any(|finding| finding.rule == "via_web"));
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn fab(project: &Project, options: &Options, context: &Context) -> Result<Outcome<Package>> {
    apart(
        "coupons",
        "coupons-only",
        options.coupons && options.coupons_only,
    )?;
    context.job(|| {
        let mut project = working_copy(project, false)?;
        if options.coupons {
            project.coupons.panel = Panel::WithAntenna;
        } else if options.coupons_only {
            project.coupons.panel = Panel::CouponsOnly;
        }
        let divider = context.provide_divider(&mut project)?;
        let folder = context.folder_for(&project.stem());
        Ok(prepare(&project, project.survey_widths().as_ref(), &folder)?.with_divider(divider))
    })
}

/// The project's board as SVG, with no rule check and no solution.
pub fn drawing(project: &Project, context: &Context) -> Result<String> {
    context.enter(|| {
        let mut project = working_copy(project, false)?;
        context.provide_divider(&mut project)?;
        let board = Board::with_coupons(&project.antenna, &project.fab, &project.coupons)?;
        Ok(export::svg_preview(&board.marked(&project.stem())))
    })
}

/// The package of a project that has its divider.
pub(super) fn prepare(
    project: &Project,
    widths: Option<&WidthSurvey>,
    folder: &Path,
) -> Result<Outcome<Package>> {
    let board = Board::with_coupons(&project.antenna, &project.fab, &project.coupons)?;
    let (stem, date) = (project.stem(), source_date()?);
    let leakage = solver::vias::leakage(&project.antenna, project.band.operating.0);
    // Coupons are not meant to radiate.
    let check = board
        .antenna()
        .map(|_| NominalCheck::new(&project.antenna, &project.limits, &project.solver));
    let solved = NominalCheck::for_rules(check.iter().flatten().next(), leakage);
    let findings = board.check_rules(&project.antenna, solved, &project.fab.waived);
    let (board, passed) = (board.marked(&stem), !findings::is_refused(&findings));
    let ((mut files, unprinted), mandrel) = if passed {
        (
            export::package_with_warning(&board, &stem, date)?,
            export::mandrel(&board, &project.antenna, &stem),
        )
    } else {
        let preview = export::svg_preview(&board).into_bytes();
        ((vec![(format!("{stem}.svg"), preview)], None), Ok(None))
    };
    files.extend(mandrel.iter().flatten().flat_map(|own| own.files.clone()));
    files.push(record(&board, &findings, &stem));

    let (inner, widths) = (
        folder.join(FOLDER),
        widths.filter(|_| board.antenna().is_some()),
    );
    let mut warnings = of_package(&board, passed);
    warnings.extend(mandrel.as_ref().err().map(MandrelError::diagnostic));
    let mut package = Package {
        name: project.name.clone(),
        length_mm: millimetres(board.size.x),
        width_mm: millimetres(board.size.y),
        board_width_mm: board
            .antenna()
            .map(|piece| millimetres(piece.least_width())),
        top_copper: project.fab.top_copper.name(),
        slots: board.slots().count(),
        holes: Holes::all(&board),
        design_hash: board.design_hash().to_owned(),
        marks: board.marks.iter().map(Mark::of).collect(),
        launch: project
            .antenna
            .feed
            .launch
            .map_or("microstrip", |_| "coplanar"),
        connector: board.part.as_ref().map(|part| part.name.clone()),
        shop: board.shop.name.clone(),
        passed,
        findings: findings.iter().map(Finding::of).collect(),
        zip: passed.then(|| shown(&inner, &format!("{stem}.zip"))),
        files: all_shown(&inner, &files),
        mandrel: mandrel.ok().flatten(),
        order: Order::new(project, &board, (check.as_ref(), &findings)),
        better_board: BetterBoard::find(project, widths),
        text: String::new(),
    };
    package.text = text::summary(&package, project, (&board, &findings), &inner);
    warnings.extend(order::warnings(project, &board));
    if passed && !package.order.ready {
        let warning = "the package is written, but the board is not known to meet its aims";
        warnings.push(DiagnosticKind::Fabrication.says(warning));
    }
    warnings.extend(unprinted);
    warnings.extend(
        project
            .caution
            .iter()
            .map(|own| DiagnosticKind::Fabrication.says(own)),
    );
    warnings.extend(
        project
            .board_warning
            .iter()
            .chain(&project.table.warnings)
            .cloned(),
    );
    warnings.extend(board::resonance(widths));
    let mut outcome = Outcome::new(package, folder, under(FOLDER, files));
    outcome.manner.withdraws_package = !passed;
    Ok(outcome.with_warnings(warnings).met(passed))
}

/// The rule check's result as a file, with the sources of its figures.
fn record(board: &Board, findings: &[layout::Finding], stem: &str) -> File {
    let part = board
        .part
        .as_ref()
        .map(|part| format!("The connector's source: {}\n", part.source));
    let text = format!(
        "{}\n\nThe profile's source: {}\n{}",
        findings::verdict(board, findings),
        board.shop.source,
        part.unwrap_or_default()
    );
    (format!("{stem}-rules.txt"), text.into_bytes())
}

/// What the package lacks.
fn of_package(board: &Board, passed: bool) -> Vec<Diagnostic> {
    let no_copper = board.stackup.copper.is_none().then(|| {
        let problem = "laminate.copper is 0, so the package gives the shop no copper thickness";
        DiagnosticKind::Fabrication
            .says(problem)
            .remedy("set the finished thickness before ordering")
    });
    let refusal = (!passed).then(|| {
        DiagnosticKind::Fabrication.says("the board breaks a rule, so no package was written")
    });
    no_copper.into_iter().chain(refusal).collect()
}

/// The date that `SOURCE_DATE_EPOCH` sets. The clock is never read, so that runs agree.
fn source_date() -> Result<Option<Timestamp>> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let text = text.to_string_lossy();
    let date = text.trim().parse().ok().and_then(Timestamp::from_unix);
    date.map(Some).ok_or_else(|| {
        Error::option(
            format!("SOURCE_DATE_EPOCH is {text:?}"),
            "give whole seconds since 1970, or unset it",
        )
    })
}
