//! The description of an antenna, from which both its board and its prediction follow.
//!
//! The board is seen from the slotted side, with x along the guide and the feed at low x. Lengths
//! are in metres and are those of the flat board.

mod check;
mod deviation;
mod divider;
mod feed;
mod guide;
mod laminate;
mod section;
mod slot;
mod specification;

pub use check::GeometryError;
pub(crate) use deviation::{Cause, Deviation, Scatter, Sizes};
pub use divider::Divider;
pub use feed::{CoplanarLaunch, Feed};
pub use guide::Guide;
pub use laminate::Laminate;
pub(crate) use laminate::{MATERIALS, Material, grade};
pub use section::{Backing, BoardSection};
pub use slot::Slot;
pub(crate) use specification::{Criterion, Specification, Verdict};

/// A slotted SIW array with its feeds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Antenna {
    /// The substrate and its copper.
    pub laminate: Laminate,
    /// The via-walled guide.
    pub guide: Guide,
    /// The slots, ordered by guide and then by rising position. Never empty.
    pub slots: Vec<Slot>,
    /// The microstrip line and taper at each end.
    pub feed: Feed,
    /// The divider at each end. Several guides need one; a single guide has none.
    pub divider: Option<Divider>,
    /// An ideal phase advance in degrees for each guide, which steers the predicted beam in the
    /// E-plane; or none. The board has nothing that makes them.
    pub phases: Vec<f64>,
    /// The shape that the board is mounted in.
    pub bend: Bend,
    /// What lies behind the board.
    pub backing: Backing,
    /// The board's widths along the slot row. Without them the slots open in an endless conductor.
    pub section: Option<BoardSection>,
    /// The design frequency, in Hz.
    pub centre_frequency: f64,
    /// How much wider the via walls make the guide than the formula says.
    pub(crate) wall_correction: f64,
    /// How much that correction grows for each metre that the drill does.
    pub(crate) correction_slope: f64,
}

/// How the board is bent along its length, slots outward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bend {
    /// Not at all.
    Flat,
    /// Round a cylinder, with this radius of the substrate's mid-plane.
    Radius(f64),
}

impl Antenna {
    /// The positions of the slot centres nearest the feed and nearest the load.
    pub(crate) fn slot_span(&self) -> (f64, f64) {
        let positions = self.slots.iter().map(|slot| slot.position);
        (
            positions.clone().fold(f64::INFINITY, f64::min),
            positions.fold(f64::NEG_INFINITY, f64::max),
        )
    }

    /// The positions at which the guide begins and ends: its first and last vias' centres.
    ///
    /// The guide is a whole number of via pitches long and centred on the slot row, and reaches at
    /// least [`Guide::run_in`] past the outer slots' centres. A shorted guide ends at its short.
    pub(crate) fn guide_span(&self) -> (f64, f64) {
        let (first, last) = self.slot_span();
        if let Some(short) = self.guide.short {
            let least = last + short - first + self.guide.run_in;
            let pitches = (least / self.guide.via_pitch - 1e-6).ceil();
            return (last + short - pitches * self.guide.via_pitch, last + short);
        }
        let least = last - first + 2.0 * self.guide.run_in;
        let pitches = (least / self.guide.via_pitch - 1e-6).ceil();
        let half = pitches * self.guide.via_pitch / 2.0;
        let middle = (first + last) / 2.0;
        (middle - half, middle + half)
    }

    /// This antenna as the textbook has it, with [`Backing::Ideal`].
    pub(crate) fn idealised(&self) -> Self {
        Self {
            backing: Backing::Ideal,
            ..self.clone()
        }
    }

    /// What is added to the formula's equivalent width.
    fn widening(&self) -> f64 {
        match self.backing {
            Backing::Ideal => 0.0,
            _ => self.wall_correction,
        }
    }

    /// The width of the solid-walled guide that is solved in place of the via walls.
    ///
    /// It is [`Guide::effective_width`] if that is set, and the formula's with [`Backing::Ideal`].
    /// Otherwise it is what the vias were found to give when the project was read.
    pub fn equivalent_width(&self) -> f64 {
        let solved = || self.guide.via_wall_width() + self.widening();
        self.guide.effective_width.unwrap_or_else(solved)
    }

    /// From the last slot's centre to the solid wall that stands for the short, if there is one.
    pub(crate) fn shorting_plane(&self) -> Option<f64> {
        let widening = self.widening() * f64::from(self.guide.effective_width.is_none());
        Some(self.guide.shorting_plane()? + widening / 2.0)
    }

    /// The first guide that has slots, as an antenna of its own in the middle of the same board.
    pub(crate) fn first_guide(&self) -> Self {
        let first = self.slots.first().map(|slot| slot.guide);
        let own = self.slots.iter().filter(|slot| Some(slot.guide) == first);
        Self {
            guide: Guide {
                count: 1,
                ..self.guide
            },
            slots: own.map(|&slot| Slot { guide: 0, ..slot }).collect(),
            divider: None,
            phases: Vec::new(),
            ..self.clone()
        }
    }

    /// The first guide's slots, if every guide has the same.
    pub(crate) fn shared_row(&self) -> Option<&[Slot]> {
        let mut rows = self.slots.chunk_by(|a, b| a.guide == b.guide);
        let first = rows.next()?;
        let is_alike = |row: &[Slot]| {
            row.iter()
                .map(|&slot| Slot {
                    guide: first[0].guide,
                    ..slot
                })
                .eq(first.iter().copied())
        };
        rows.all(is_alike).then_some(first)
    }

    /// This antenna with the offsets and lengths of `other`, which is itself or its first guide.
    /// Guides that share a table go on sharing it.
    pub(crate) fn with_sizes_of(&self, other: &Self) -> Self {
        let mut antenna = self.clone();
        let count = if self.shared_row().is_some() {
            self.slots.len()
        } else {
            other.slots.len()
        };
        for (slot, other) in antenna
            .slots
            .iter_mut()
            .zip(other.slots.iter().cycle().take(count))
        {
            (slot.offset, slot.length) = (other.offset, other.length);
        }
        antenna
    }

    /// Whether the guides are fed in different phases.
    pub(crate) fn is_steered(&self) -> bool {
        self.phases.windows(2).any(|pair| pair[0] != pair[1])
    }

    /// The free-space wavelength at the centre frequency.
    pub(crate) fn wavelength(&self) -> f64 {
        crate::units::SPEED_OF_LIGHT / self.centre_frequency
    }

    /// The guide's wavelength at the centre frequency, without loss.
    pub(crate) fn guide_wavelength(&self) -> f64 {
        let guide = Guide {
            effective_width: Some(self.equivalent_width()),
            ..self.guide
        };
        guide.wavelength(self.laminate.permittivity, self.centre_frequency)
    }

    /// The TE10 cut-off frequency of a guide of [`Guide::equivalent_width`], in Hz.
    pub fn cutoff_frequency(&self) -> f64 {
        crate::units::SPEED_OF_LIGHT
            / (2.0 * self.guide.equivalent_width() * self.laminate.permittivity.sqrt())
    }
}

/// The thesis's fabricated 1×25 antenna (table 4.8) on an endless ground, for tests.
#[cfg(test)]
pub(crate) fn thesis_antenna() -> Antenna {
    let table = include_str!("../../templates/starters/k25-1x25/slots.csv");
    let rows = table.lines().filter(|l| l.starts_with(char::is_numeric));
    let slots = rows.rev().zip(0..).map(|(row, index)| {
        let cells: Vec<f64> = row.split(',').map(|c| c.parse().unwrap()).collect();
        Slot {
            number: cells[0] as u32,
            guide: 0,
            position: f64::from(index) * 6.3695e-3,
            offset: cells[1] * 1e-3,
            length: cells[2] * 1e-3,
            width: 0.25e-3,
        }
    });
    Antenna {
        laminate: Laminate {
            material: "RO3003".to_owned(),
            permittivity: 3.0,
            loss_tangent: 0.0013,
            thickness: 0.5e-3,
            copper: 35e-6,
            conductivity: 5.8e7,
            roughness: 0.0,
        },
        guide: Guide {
            count: 1,
            width: 6e-3,
            via_drill: 0.8e-3,
            via_pitch: 1e-3,
            effective_width: None,
            run_in: 12e-3,
            short: None,
        },
        slots: slots.collect(),
        feed: Feed {
            line_width: 1.25e-3,
            line_length: 4e-3,
            taper_width: 2.1e-3,
            taper_length: 2.1e-3,
            launch: None,
        },
        divider: None,
        phases: Vec::new(),
        bend: Bend::Radius(0.1),
        backing: Backing::Ideal,
        section: None,
        centre_frequency: 25e9,
        wall_correction: 0.0,
        correction_slope: 0.0,
    }
}
