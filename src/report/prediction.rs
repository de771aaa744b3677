//! The prediction's own tables: the slots' excitations, and the sphere.

use std::fmt::Write;

use crate::input::csv_row;
use crate::solver::{Prediction, Sphere};
use crate::units::format_trimmed;

/// Every slot's voltage for 1 W and its active admittance, at each of `points`.
pub(crate) fn slots_csv(prediction: &Prediction, points: &[usize]) -> String {
    let mut text = csv_row([
        "frequency_hz",
        "guide",
        "slot",
        "voltage_v",
        "phase_deg",
        "conductance",
        "susceptance",
    ]);
    for &point in points {
        for slot in &prediction.slots[point] {
            let cells = [
                prediction.network.frequencies()[point],
                (slot.guide + 1) as f64,
                slot.number.into(),
                slot.voltage.norm(),
                slot.voltage.arg().to_degrees(),
                slot.admittance.re,
                slot.admittance.im,
            ];
            text += &csv_row(cells.map(|value| format_trimmed(value, 6)));
        }
    }
    text
}

/// The realised gain on a grid of azimuth and elevation.
pub(crate) fn sphere_csv(sphere: &Sphere) -> String {
    let mut text = "# Predicted by slotforge: not measured.\nazimuth_deg,elevation_deg,realised_gain_dbi,cross_pol_dbi\n".to_owned();
    for (elevation, cut) in &sphere.cones {
        let levels = cut.co.iter().zip(cut.cross.iter().flatten());
        for (azimuth, (co, cross)) in cut.angles.iter().zip(levels) {
            writeln!(text, "{azimuth},{elevation},{co:.3},{cross:.3}")
                .expect("a String takes any text");
        }
    }
    text
}
