//! The limits of the model: what it refuses, and what it warns of.

use super::edges::{WIDEST, has_edges};
use super::vias::ViaWall;
use super::{FUNCTIONS, Options, SolverError};
use crate::antenna::{Antenna, Backing, Bend, Slot};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::units::{SPEED_OF_LIGHT, format_frequency, format_length};

/// The most unknowns: a matrix of 1 GB.
const MOST_UNKNOWNS: usize = 8000;
/// The largest bend radius, in wavelengths.
const LARGEST_RADIUS: u32 = 2000;

/// Refuses what cannot be solved at `frequencies`.
pub(super) fn check(
    antenna: &Antenna,
    frequencies: &[f64],
    options: &Options,
) -> Result<(), SolverError> {
    if frequencies.is_empty() || !frequencies.iter().all(|f| f.is_finite() && *f > 0.0) {
        return Err(SolverError::Frequencies);
    }
    let highest = frequencies.iter().copied().fold(0.0, f64::max);
    if !FUNCTIONS.contains(&options.functions) {
        return Err(SolverError::Functions(options.functions));
    }
    if antenna.guide.count > 1 && antenna.divider.is_none() {
        return Err(SolverError::NoDivider);
    }
    let unknowns = antenna.slots.len() * (options.functions + 2);
    if unknowns > MOST_UNKNOWNS {
        return Err(SolverError::TooLarge {
            unknowns,
            limit: MOST_UNKNOWNS,
        });
    }
    if let Some(section) = antenna.section.filter(|_| has_edges(antenna)) {
        let guides = antenna.guide.count as f64 * antenna.guide.width;
        let widths = [
            guides,
            section.walls,
            section.top_copper,
            section.ground,
            section.width,
        ];
        if !widths.is_sorted() {
            return Err(SolverError::Section);
        }
        if section.width * highest > 3.0 * WIDEST * SPEED_OF_LIGHT {
            return Err(SolverError::OutOfRange(highest));
        }
    }
    match antenna.bend {
        Bend::Radius(radius) if radius * highest / SPEED_OF_LIGHT > f64::from(LARGEST_RADIUS) => {
            Err(SolverError::NearlyFlat(LARGEST_RADIUS))
        }
        _ => Ok(()),
    }
}

/// Where `antenna` leaves the model's range at any of `frequencies`.
pub(super) fn warnings(
    antenna: &Antenna,
    wall: Option<ViaWall>,
    frequencies: &[f64],
) -> Vec<Diagnostic> {
    let cutoff = antenna.cutoff_frequency();
    let rounded = |hz: f64| format_frequency((hz / 1e7).round() * 1e7);
    let mut warnings = Vec::new();
    if frequencies.iter().any(|&f| f < 1.01 * cutoff) {
        warnings.push(DiagnosticKind::Model.says(format!(
            "the guide cuts off at {}: the prediction near and below that is rough",
            rounded(cutoff)
        )));
    }
    if frequencies.iter().any(|&f| f > 1.98 * cutoff) {
        warnings.push(DiagnosticKind::Model.says(format!("a second mode propagates above {}: the prediction there treats it as absorbed at the ends",
            rounded(2.0 * cutoff))));
    }
    let highest = frequencies.last().copied().unwrap_or_default();
    let in_substrate = SPEED_OF_LIGHT / (highest * antenna.laminate.permittivity.sqrt());
    let is_wide = |slot: &&Slot| {
        slot.width
            > (0.2 * slot.length)
                .min(0.15 * in_substrate)
                .min(4.0 * antenna.laminate.thickness)
    };
    if let Some(slot) = antenna.slots.iter().find(is_wide) {
        let text = format!(
            "slot {} is wide for the model, which expects under a fifth of its length, 0.15 wavelengths and four substrate thicknesses",
            slot.number
        );
        let remedy = "check its resonance by a full-wave run";
        warnings.push(DiagnosticKind::Model.says(text).remedy(remedy));
    }
    let lowest = frequencies.first().copied().unwrap_or_default();
    if matches!(antenna.bend, Bend::Radius(radius) if radius * lowest < 1.5 * SPEED_OF_LIGHT) {
        let text = "the bend radius is under 1.5 wavelengths: the coupling between slots is rough";
        warnings.push(DiagnosticKind::Model.says(text));
    }
    if antenna.is_steered() {
        let text = "`guide.phases` are ideal and in the prediction only: the board feeds its guides in phase";
        warnings.push(DiagnosticKind::Model.says(text));
    }
    if antenna.backing != Backing::Ideal && !has_edges(antenna) {
        warnings.push(DiagnosticKind::Model.says(format!("the board's edges are left out, which can move the gain by 3 dB: the model takes a `fab.board_width` of up to {}",
            format_length((WIDEST * antenna.wavelength() * 1e3).floor() / 1e3))));
    }
    let formula = antenna.equivalent_width();
    if let Some(wall) = wall
        && antenna.guide.effective_width.is_none()
        && (formula / wall.equivalent_width - 1.0).abs() > 0.003
    {
        let text = format!(
            "the formula gives the guide an equivalent width of {}, but its vias make it {}",
            format_length(formula),
            format_length(wall.equivalent_width)
        );
        let remedy = "set `guide.effective_width` to that";
        warnings.push(DiagnosticKind::Model.says(text).remedy(remedy));
    }
    warnings
}
