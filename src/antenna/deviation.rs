//! How a built board differs from its drawing, and how widely boards scatter.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::{Antenna, Bend};
use crate::units::format_trimmed;

/// A normal draw is cut off at this many standard deviations.
const TRUNCATION_SIGMAS: f64 = 4.0;

/// One way in which a board may be off. Sizes are in metres, but for the two that say otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// Of every copper edge alike; positive makes the slots larger.
    EtchBias,
    /// Of each slot's length and offset on its own.
    SlotError,
    /// Of all slots against the vias, toward +y.
    Registration,
    /// Of the slot row about its middle, in degrees; positive turns its far end toward +y.
    Rotation,
    Drill,
    /// A plain number.
    Permittivity,
    Substrate,
    Copper,
    Radius,
}

impl Cause {
    pub const ALL: [Self; 9] = [
        Self::EtchBias,
        Self::SlotError,
        Self::Registration,
        Self::Rotation,
        Self::Drill,
        Self::Permittivity,
        Self::Substrate,
        Self::Copper,
        Self::Radius,
    ];

    /// Its key in the project file and in JSON.
    pub const fn key(self) -> &'static str {
        match self {
            Self::EtchBias => "etch_bias",
            Self::SlotError => "slot_error",
            Self::Registration => "registration",
            Self::Rotation => "rotation",
            Self::Drill => "drill",
            Self::Permittivity => "permittivity",
            Self::Substrate => "substrate",
            Self::Copper => "copper",
            Self::Radius => "radius",
        }
    }

    /// Its name for people.
    pub const fn name(self) -> &'static str {
        match self {
            Self::EtchBias => "etch bias, per edge",
            Self::SlotError => "random error per slot",
            Self::Registration => "registration",
            Self::Rotation => "rotation",
            Self::Drill => "drilled size",
            Self::Permittivity => "permittivity",
            Self::Substrate => "substrate thickness",
            Self::Copper => "copper thickness",
            Self::Radius => "bend radius",
        }
    }

    /// The unit that it is reported in, and how many of those make its own.
    pub const fn unit(self) -> (&'static str, f64) {
        match self {
            Self::Rotation => ("deg", 1.0),
            Self::Permittivity => ("", 1.0),
            Self::Radius => ("mm", 1e3),
            _ => ("um", 1e6),
        }
    }

    /// `size` with its unit.
    pub fn show(self, size: f64) -> String {
        let (unit, decimals) = match self.unit().0 {
            "um" => (" µm", 1),
            "mm" => (" mm", 2),
            "deg" => ("°", 4),
            _ => ("", 4),
        };
        format_trimmed(size * self.unit().1, decimals) + unit
    }
}

/// A size for each cause.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sizes([f64; Cause::ALL.len()]);

impl Sizes {
    pub fn from_fn(size: impl FnMut(Cause) -> f64) -> Self {
        Self(Cause::ALL.map(size))
    }

    /// None but `size` of `cause`.
    pub fn only(cause: Cause, size: f64) -> Self {
        Self::from_fn(|other| if other == cause { size } else { 0.0 })
    }
}

impl std::ops::Index<Cause> for Sizes {
    type Output = f64;

    fn index(&self, cause: Cause) -> &f64 {
        &self.0[cause as usize]
    }
}

/// One board's errors.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Deviation {
    pub sizes: Sizes,
    /// Each slot's own errors of offset and length, in units of [`Cause::SlotError`]; or none.
    pub slots: Vec<[f64; 2]>,
}

impl From<Sizes> for Deviation {
    fn from(sizes: Sizes) -> Self {
        Self {
            sizes,
            slots: Vec::new(),
        }
    }
}

impl Deviation {
    /// The board that is built from the drawing of `antenna`.
    pub fn apply(&self, antenna: &Antenna) -> Antenna {
        let (sizes, mut built) = (&self.sizes, antenna.clone());
        let growth = 2.0 * sizes[Cause::EtchBias];
        let (first, last) = antenna.slot_span();
        for (index, slot) in built.slots.iter_mut().enumerate() {
            let own = self.slots.get(index).copied().unwrap_or_default();
            let turned =
                sizes[Cause::Rotation].to_radians() * (slot.position - (first + last) / 2.0);
            slot.offset += sizes[Cause::Registration] + turned + own[0] * sizes[Cause::SlotError];
            slot.length += growth + own[1] * sizes[Cause::SlotError];
            slot.width += growth;
        }
        built.feed.line_width -= growth;
        built.feed.taper_width -= growth;
        if let Some(launch) = &mut built.feed.launch {
            launch.width -= growth;
            launch.gap += growth;
            launch.flare_gap += growth;
        }
        built.guide.via_drill += sizes[Cause::Drill];
        built.wall_correction += antenna.correction_slope * sizes[Cause::Drill];
        let between_walls = |board: &Antenna| board.guide.via_wall_width() + board.widening();
        let narrowing = between_walls(antenna) - between_walls(&built);
        built.guide.effective_width = antenna.guide.effective_width.map(|width| width - narrowing);
        if let Some(section) = &mut built.section {
            let drawn = antenna.laminate.substrate();
            section.drawn_substrate.get_or_insert(drawn);
        }
        let laminate = &mut built.laminate;
        laminate.permittivity = (laminate.permittivity + sizes[Cause::Permittivity]).max(1.0);
        laminate.thickness += sizes[Cause::Substrate];
        // Copper of no thickness is a choice of model, and stays so.
        if laminate.copper > 0.0 {
            laminate.copper = (laminate.copper + sizes[Cause::Copper]).max(0.0);
        }
        if let Bend::Radius(radius) = &mut built.bend {
            *radius += sizes[Cause::Radius];
        }
        built
    }
}

/// How boards scatter about their drawing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scatter {
    /// The standard deviations.
    pub sigmas: Sizes,
    /// Whether errors are spread evenly over ±√3 σ, rather than normally.
    pub is_uniform: bool,
    pub seed: u64,
}

impl Scatter {
    /// Board number `index` of an endless run of `antenna`. Other sigmas scale the same draws.
    pub fn board(&self, antenna: &Antenna, index: u64) -> Deviation {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(index);
        let mut draw = || match self.is_uniform {
            true => 3f64.sqrt() * rng.random_range(-1.0..1.0),
            false => rng
                .sample::<f64, _>(StandardNormal)
                .clamp(-TRUNCATION_SIGMAS, TRUNCATION_SIGMAS),
        };
        let sizes = Sizes::from_fn(|cause| {
            self.sigmas[cause]
                * if cause == Cause::SlotError {
                    1.0
                } else {
                    draw()
                }
        });
        Deviation {
            sizes,
            slots: antenna.slots.iter().map(|_| [draw(), draw()]).collect(),
        }
    }

    /// How many standard deviations a ± tolerance stands for.
    pub fn reach(&self) -> f64 {
        if self.is_uniform { 3f64.sqrt() } else { 3.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::thesis_antenna;

    #[test]
    fn errors_have_the_stated_signs() {
        let drawn = thesis_antenna();
        let built = |cause, size| Deviation::from(Sizes::only(cause, size)).apply(&drawn);
        let near = |a: f64, b: f64| assert!((a - b).abs() < 1e-12, "{a} against {b}");
        let etched = built(Cause::EtchBias, 10e-6);
        near(etched.slots[3].length, drawn.slots[3].length + 20e-6);
        near(etched.slots[3].width, 0.27e-3);
        near(etched.feed.line_width, 1.23e-3);
        near(
            built(Cause::Registration, 30e-6).slots[3].offset,
            drawn.slots[3].offset + 30e-6,
        );
        let turned = built(Cause::Rotation, 1e-3f64.to_degrees());
        near(
            turned.slots[24].offset,
            drawn.slots[24].offset + 12.0 * 6.3695e-6,
        );
        assert!(built(Cause::Drill, 50e-6).cutoff_frequency() > drawn.cutoff_frequency());
        assert_eq!(Deviation::default().apply(&drawn), drawn);
    }

    #[test]
    fn both_distributions_have_the_stated_sigma_and_independent_causes() {
        let antenna = thesis_antenna();
        for is_uniform in [false, true] {
            let scatter = Scatter {
                sigmas: Sizes::from_fn(|_| 2.0),
                is_uniform,
                seed: 5,
            };
            let boards: Vec<Deviation> = (0..4000)
                .map(|index| scatter.board(&antenna, index))
                .collect();
            let mean =
                |term: &dyn Fn(&Deviation) -> f64| boards.iter().map(term).sum::<f64>() / 4000.0;
            assert!((mean(&|board| board.sizes[Cause::Drill].powi(2)).sqrt() - 2.0).abs() < 0.07);
            assert!((mean(&|board| board.slots[7][1].powi(2)).sqrt() - 1.0).abs() < 0.04);
            assert!(
                mean(&|board| board.sizes[Cause::Drill] * board.sizes[Cause::EtchBias]).abs() < 0.2
            );
        }
    }
}
