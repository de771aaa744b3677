//! The `[tolerance]` table.

use super::schema::{Key, Kind};
use super::section::Section;
use crate::antenna::{Antenna, Bend, Cause, Scatter, Sizes};
use crate::input::InputError;
use crate::layout::ShopTolerances;
use crate::units::Dimension;

const SMALL: Kind = Kind::millimetres(0.0, 1.0);

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    Key::new("etch_bias", SMALL, "the standard deviation of the etch, per edge"),
    Key::new("slot_error", SMALL, "the standard deviation of each slot's own length and offset"),
    Key::new("registration", SMALL, "the standard deviation of the copper's shift against the holes"),
    Key::new("rotation", Kind::Quantity(Dimension::Angle, 0.0, 1.0), "the standard deviation of the copper's turn against the holes"),
    Key::new("drill", SMALL, "the standard deviation of the drilled size"),
    Key::new("permittivity", Kind::Number(0.0, 1.0), "the standard deviation of the permittivity"),
    Key::new("substrate", SMALL, "the standard deviation of the substrate's thickness"),
    Key::new("copper", SMALL, "the standard deviation of the copper's thickness"),
    Key::new("radius", Kind::millimetres(0.0, 1000.0), "the standard deviation of the bend radius"),
    Key::new("others", Kind::Choice(&["shop", "none"]), "where the standard deviations that are left out come from").or("shop"),
    Key::new("distribution", Kind::Choice(&["normal", "uniform"]), "the errors' distribution").or("normal"),
    Key::new("boards", Kind::Integer(10, 100_000), "the number of boards to simulate").or("1000"),
    Key::new("seed", Kind::Integer(0, u32::MAX as usize), "the seed of the boards' errors").or("1"),
    Key::new("yield", Kind::Share, "the share of boards that must keep to the limits"),
];

/// What `[tolerance]` and the shop profile say together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerances {
    pub scatter: Scatter,
    pub boards: u64,
    /// The yield that is required, if one is.
    pub required: Option<f64>,
    /// Whether the project has the table at all.
    pub is_written: bool,
}

/// The ± tolerance of `cause`: the shop's, or an assumption where profiles have no figure.
fn usual(cause: Cause, shop: &ShopTolerances, antenna: &Antenna) -> f64 {
    match cause {
        Cause::EtchBias => shop.etch,
        Cause::SlotError => shop.etch / 2.0,
        Cause::Registration => shop.registration,
        // As much as the registration, at the edge of a panel half a metre long.
        Cause::Rotation => (shop.registration / 0.25).to_degrees(),
        Cause::Drill => shop.drill,
        // RO3003's is ±0.04.
        Cause::Permittivity => antenna.laminate.permittivity / 75.0,
        Cause::Substrate => shop.substrate.min(antenna.laminate.thickness / 10.0),
        Cause::Copper => shop.copper,
        Cause::Radius => match antenna.bend {
            Bend::Flat => 0.0,
            Bend::Radius(radius) => radius / 100.0,
        },
    }
}

pub(super) fn read(
    root: &Section,
    shop: &ShopTolerances,
    antenna: &Antenna,
) -> Result<Tolerances, InputError> {
    let table = root.table("tolerance")?;
    let mut scatter = Scatter {
        sigmas: Sizes::default(),
        is_uniform: table.require::<String>("distribution")? == "uniform",
        seed: table.require::<usize>("seed")? as u64,
    };
    let per_tolerance = f64::from(table.require::<String>("others")? == "shop") / scatter.reach();
    scatter.sigmas = Sizes::from_fn(|cause| match cause {
        Cause::Radius if antenna.bend == Bend::Flat => 0.0,
        Cause::Copper if antenna.laminate.copper == 0.0 => 0.0,
        _ => table
            .get(cause.key())
            .unwrap_or(usual(cause, shop, antenna) * per_tolerance),
    });
    Ok(Tolerances {
        scatter,
        boards: table.require::<usize>("boards")? as u64,
        required: table.get("yield"),
        is_written: root.has("tolerance"),
    })
}
