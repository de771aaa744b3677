//! The `[goals]` and `[limits]` tables, which have the same keys.

use super::schema::{Key, Kind};
use super::section::Section;
use crate::antenna::{Antenna, Criterion, Specification};
use crate::input::InputError;
use crate::units::{Dimension, format_frequency};

const BELOW_PEAK: Kind = Kind::Quantity(Dimension::Level, -200.0, -0.01);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("side_lobes", BELOW_PEAK, "the highest side lobe, below the beam"),
    Key::new("s11", BELOW_PEAK, "the greatest S11"),
    Key::new("beam", Kind::Quantity(Dimension::Angle, -75.0, 75.0), "the beam's direction at the centre frequency, positive toward the load"),
    Key::new("beam_tolerance", Kind::Quantity(Dimension::Angle, 0.01, 90.0), "how far the beam may lie from that").or("0.5 deg"),
    Key::new("gain", Kind::Quantity(Dimension::Gain, -50.0, 100.0), "the least realised gain"),
    Key::new("hpbw", Kind::Quantity(Dimension::Angle, 0.01, 180.0), "the greatest half-power beamwidth"),
    Key::new("load_power", Kind::Share, "the greatest share of the power that reaches the load"),
    Key::new("accepted_power", Kind::Share, "the least share of the power that is neither reflected nor reaches the load"),
    Key::new("band", Kind::List(&super::band::FREQUENCY), "the two edges of the band over which these hold, if not at the centre only"),
];

/// The bounds that `table` sets on `antenna`: none without the table.
pub(super) fn read(table: Option<Section>, antenna: &Antenna) -> Result<Specification, InputError> {
    let Some(table) = table else {
        return Ok(Specification::default());
    };
    let cutoff = antenna.cutoff_frequency();
    let band = match table.get::<Vec<f64>>("band").as_deref() {
        None => None,
        Some(&[low, high]) if cutoff < low && low < high => Some((low, high)),
        Some(_) => {
            let problem = format!(
                "`band` is not two rising frequencies above the guide's cut-off, {}",
                format_frequency((cutoff / 1e7).ceil() * 1e7)
            );
            return Err(table.error(
                "band",
                problem,
                "write its edges, as in [\"24 GHz\", \"26 GHz\"]",
            ));
        }
    };
    let bound = |criterion: Criterion| Some((criterion, table.get(criterion.key())?));
    Ok(Specification {
        bounds: Criterion::ALL.into_iter().filter_map(bound).collect(),
        beam_tolerance: table.require("beam_tolerance")?,
        band,
    })
}
