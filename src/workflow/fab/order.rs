//! Whether to order the package.

use super::findings::is_refused;
use super::result::{EnlargedHoles, Order};
use crate::export::order_remarks;
use crate::input::{Diagnostic, DiagnosticKind};
use crate::layout::{Board, Finding, Rule, Severity};
use crate::project::Project;
use crate::solver::SolverError;
use crate::study::nominal_check::{KeyFigures, NominalCheck, USUAL_ENLARGEMENT};
use crate::units::format_frequency;
use crate::workflow::goals::Bound;

impl Order {
    /// From the `findings` of the rule check, and the nominal `check` of the board's antenna if it has one.
    pub(super) fn new(
        project: &Project,
        board: &Board,
        (check, findings): (Option<&Result<NominalCheck, SolverError>>, &[Finding]),
    ) -> Self {
        let (solved, has_package) = (
            check.and_then(|own| own.as_ref().ok()),
            !is_refused(findings),
        );
        let objections = objections(project, board, check, findings);
        let may_be_enlarged = has_package && solved.is_some() && board.hole_allowance() == 0;
        let connector = (has_package && board.part.is_none()).then(|| project.suitable_connector());
        Self {
            predicted: solved.map(|check| check.figures),
            limits: solved
                .iter()
                .flat_map(|check| &check.verdicts)
                .map(Bound::of)
                .collect(),
            ready: has_package && objections.is_empty(),
            order_remarks: has_package.then(|| order_remarks(board)),
            enlarged_holes: may_be_enlarged.then(|| EnlargedHoles {
                by_mm: USUAL_ENLARGEMENT * 1e3,
                predicted: KeyFigures::with_enlarged_holes(&project.antenna, &project.solver),
            }),
            suggested_connector: connector.flatten().map(|part| part.name),
            objections,
        }
    }
}

/// The reasons not to order a package that breaks no rule.
fn objections(
    project: &Project,
    board: &Board,
    check: Option<&Result<NominalCheck, SolverError>>,
    findings: &[Finding],
) -> Vec<String> {
    let mut objections: Vec<String> = match check {
        None => Vec::new(),
        Some(Err(error)) => vec![format!(
            "The antenna could not be checked electrically: {error}"
        )],
        Some(Ok(check)) => {
            let misses = check.misses().map(|miss| {
                format!(
                    "It misses limits.{}: {} at {}, not {}.",
                    miss.criterion.key(),
                    miss.value
                        .map_or("no figure".to_owned(), |own| miss.criterion.show(own)),
                    format_frequency(miss.frequency),
                    project.limits.describe(miss.criterion, miss.bound)
                )
            });
            let remedy = "Put these limits under [goals] too and run `slotforge tune`, or ease them if this board will do.";
            let remedy = check.misses().next().map(|_| remedy.to_owned());
            misses.chain(remedy).collect()
        }
    };
    let is_dead = |finding: &Finding| {
        finding.severity == Severity::Waived
            && matches!(finding.rule, Rule::RadiatedPower | Rule::ReturnLoss)
    };
    if findings.iter().any(is_dead) {
        objections
            .push("It will not work as an antenna, by the rule that is waived above.".to_owned());
    }
    if project.fits_no_connector(board) {
        objections.push(
            "None of the built-in connectors that its holes are for suits its line and its band. Name \
             yours with `fab.connector`, to have it checked."
                .to_owned(),
        );
    }
    let caution = project.caution.iter();
    objections.extend(caution.map(|caution| format!("The project has a caution: {caution}")));
    objections
}

/// What to settle before ordering, though it is no fault of the drawing.
pub(super) fn warnings(project: &Project, board: &Board) -> Vec<Diagnostic> {
    let (shop, material) = (&board.shop, &board.stackup.material);
    let mut warnings = Vec::new();
    if shop.lacks(material) {
        let problem = format!(
            "the shop profile \"{}\" does not list {material}, only {}",
            shop.name,
            shop.laminates.join(", ")
        );
        let remedy = "ask the shop for it, and accept no substitute";
        warnings.push(DiagnosticKind::Fabrication.says(problem).remedy(remedy));
    }
    let highest = project.band.stop.max(project.band.operating.1);
    if let Some(part) = board
        .part
        .iter()
        .find(|own| own.highest_frequency < highest)
    {
        warnings.push(DiagnosticKind::Fabrication.says(format!(
            "the band reaches {}, but the {} connector is made for {} at most",
            format_frequency(highest),
            part.name,
            format_frequency(part.highest_frequency)
        )));
    }
    let missing = board.marks.iter().filter(|mark| mark.place.is_none());
    let missing: Vec<String> = missing
        .map(|mark| format!("\"{}\" on {}", mark.text, mark.piece))
        .collect();
    if !missing.is_empty() {
        let problem = format!(
            "there is no room away from the fields to etch {}",
            missing.join(", ")
        );
        warnings.push(
            DiagnosticKind::Fabrication
                .says(problem)
                .remedy("label the board by hand"),
        );
    }
    warnings
}
