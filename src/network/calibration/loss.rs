//! The loss of a line and of its transitions, from insertion losses alone.

use serde::Serialize;

use super::CalibrationError;

/// What the lines show at one frequency. All but the losses need phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LineFigures {
    /// Absent for losses given as bare numbers.
    pub frequency_hz: Option<f64>,
    /// The line's loss.
    pub loss_db_per_cm: f64,
    /// From one port to the start of the line, mismatch included: the mean of the two ends.
    pub transition_loss_db: f64,
    /// The attenuation constant.
    pub alpha_np_per_m: Option<f64>,
    /// The phase constant.
    pub beta_rad_per_m: Option<f64>,
    /// −Re γ²/k₀².
    pub effective_permittivity: Option<f64>,
    /// The laminate's, where the guide's width is known.
    pub permittivity: Option<f64>,
    /// All loss that smooth copper does not explain, where the copper is known.
    pub loss_tangent: Option<f64>,
    /// How far the best pair of lines is from 0° and 180°.
    pub margin_deg: Option<f64>,
    /// Whether the lines are too near 0° or 180° apart to be trusted here.
    pub ill_conditioned: bool,
}

impl LineFigures {
    /// Fits loss = 2·transition + rate·length to `losses` in dB.
    pub(crate) fn from_losses(lengths: &[f64], losses: &[f64]) -> Result<Self, CalibrationError> {
        check_lengths(lengths)?;
        let (both_ends, per_metre) = straight_line(lengths, losses);
        Ok(Self {
            loss_db_per_cm: per_metre / 100.0,
            transition_loss_db: both_ends / 2.0,
            ..Self::default()
        })
    }
}

/// The most lines in one calibration, whose work grows with the square of their number.
pub(super) const MOST_LINES: usize = 32;

pub(super) fn check_lengths(lengths: &[f64]) -> Result<(), CalibrationError> {
    if lengths.len() > MOST_LINES {
        Err(CalibrationError::TooManyLines)
    } else if lengths
        .iter()
        .all(|length| (length - lengths[0]).abs() < 1e-9)
    {
        Err(CalibrationError::TooFewLines)
    } else {
        Ok(())
    }
}

/// The intercept and slope of the least-squares line.
pub(super) fn straight_line(x: &[f64], y: &[f64]) -> (f64, f64) {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let centre = mean(x);
    let moment =
        |values: &[f64]| -> f64 { x.iter().zip(values).map(|(x, v)| (x - centre) * v).sum() };
    let centred: Vec<f64> = x.iter().map(|x| x - centre).collect();
    let slope = moment(y) / moment(&centred);
    (mean(y) - slope * centre, slope)
}
