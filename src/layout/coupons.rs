//! Test pieces of the antenna's own guide and feed.
//!
//! The set follows Ö. Bayraktar, PhD thesis, METU, 2014, sections 2.2, 2.3 and 4.2.1.2.

use super::board::into_coupon;
use super::error::require;
use super::geometry::{MAX_LENGTH, MIN_LENGTH, nanometres};
use super::plan::Plan;
use super::{Board, LayoutError, LayoutOptions, TopCopper, format_mm, gauge, panel, trl};
use crate::antenna::{Antenna, Bend, Guide, Slot};
use crate::units::{format_length, format_trimmed};

/// The thesis's single slot is 0.5 mm off the axis of a guide 6 mm wide.
const OFFSET_PER_WIDTH: f64 = 0.5 / 6.0;
/// The thru's default length in guide widths, which lets the taper's higher modes die away.
const THRU_WIDTHS: f64 = 4.0;
/// The pitches between the reflect's two walls: too few for the space between them to resonate.
const REFLECT_GAP: i64 = 2;

/// What a board carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Panel {
    /// The antenna alone, with no frame.
    None,
    /// The antenna and the coupons, in a frame.
    WithAntenna,
    /// The coupons in a frame.
    CouponsOnly,
}

/// The test pieces to make. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coupons {
    /// Whether they are made, and with what.
    pub panel: Panel,
    /// The lowest and highest frequency that the TRL lines should cover, in Hz.
    pub band: [f64; 2],
    /// The plain guides' lengths from taper to taper. Each is rounded to whole via pitches.
    pub lines: Vec<f64>,
    /// The thru's least length; four guide widths by default. It is an even number of via pitches.
    pub thru: Option<f64>,
    /// The single slot's offset; a twelfth of the guide's width by default.
    pub slot_offset: Option<f64>,
    /// The single slot's length; by default that of the antenna's longest slot.
    pub slot_length: Option<f64>,
    /// The single slot's width; by default that of the antenna's longest slot.
    pub slot_width: Option<f64>,
}

impl Coupons {
    /// The default set for the band from `start` to `stop` Hz, with [`Panel::None`].
    pub fn for_band(start: f64, stop: f64) -> Self {
        Self {
            panel: Panel::None,
            band: [start, stop],
            lines: vec![20e-3, 100e-3],
            thru: None,
            slot_offset: None,
            slot_length: None,
            slot_width: None,
        }
    }

    /// The thru's length as it is built, from taper to taper.
    pub(crate) fn thru_length(&self, guide: &Guide) -> f64 {
        let least = self.thru.unwrap_or(THRU_WIDTHS * guide.width);
        2.0 * (least / 2.0 / guide.via_pitch - 1e-6).ceil().max(1.0) * guide.via_pitch
    }
}

impl Board {
    /// Lays out what [`Coupons::panel`] asks for: `antenna`, its coupons, or both.
    ///
    /// # Errors
    ///
    /// As [`Board::new`], or if a coupon is impossible or the panel is too large.
    pub fn with_coupons(
        antenna: &Antenna,
        options: &LayoutOptions,
        coupons: &Coupons,
    ) -> Result<Self, LayoutError> {
        let board = Self::new(antenna, options)?;
        let hash = board.hash.clone();
        let mut pieces = match coupons.panel {
            Panel::None => return Ok(board),
            Panel::WithAntenna => vec![board],
            Panel::CouponsOnly => Vec::new(),
        };
        let maker = CouponBuilder::new(antenna, options, coupons)?;
        if antenna.divider.is_some() {
            pieces.push(dividers(antenna, options)?);
        }
        pieces.extend(maker.lines(&coupons.lines)?);
        pieces.extend([maker.thru()?, maker.reflect()?]);
        pieces.extend(maker.trl_lines(coupons.band)?);
        pieces.push(maker.slot()?);
        pieces.push(gauge::piece(&maker.single, options));
        let panel = panel::assemble(pieces, antenna, options)?;
        Ok(Self { hash, ..panel })
    }
}

/// Two dividers, joined by guides two widths long.
fn dividers(antenna: &Antenna, options: &LayoutOptions) -> Result<Board, LayoutError> {
    let mut antenna = antenna.clone();
    antenna.guide.short = None;
    let (antenna, guide) = (&antenna, &antenna.guide);
    let span = (2.0 * guide.width / guide.via_pitch).round() * guide.via_pitch;
    let plan = Plan::new(antenna, options, span)?;
    let purpose = format!(
        "Match and loss of two 1x{} dividers back to back, with {} between them. The planes are at the tapers.",
        guide.count,
        format_length(span)
    );
    let board = Board::from_plan(&plan, antenna, options, Vec::new());
    Ok(into_coupon(
        board,
        "dividers",
        Some(plan.between_tapers()),
        purpose,
    ))
}

/// What the coupons of one guide share.
struct CouponBuilder {
    /// One flat guide as long as the thru, with the single slot in its middle.
    single: Antenna,
    options: LayoutOptions,
    /// The via pitches from a taper to its reference plane.
    half_thru: i64,
}

impl CouponBuilder {
    fn new(
        antenna: &Antenna,
        options: &LayoutOptions,
        coupons: &Coupons,
    ) -> Result<Self, LayoutError> {
        let guide = &antenna.guide;
        let thru = coupons.thru_length(guide);
        for &length in coupons.lines.iter().chain(&coupons.thru) {
            require(
                (MIN_LENGTH..MAX_LENGTH).contains(&length),
                || {
                    format!(
                        "a coupon is {} long, outside 1 µm to 5 m",
                        format_length(length)
                    )
                },
                "check the units of coupons.lines and coupons.thru",
            )?;
        }
        let half_thru = (thru / 2.0 / guide.via_pitch).round();
        let longer = |a: Slot, b: &Slot| if b.length > a.length { *b } else { a };
        let longest = antenna.slots.iter().fold(antenna.slots[0], longer);
        let offset = (OFFSET_PER_WIDTH * guide.width * 1e6).round() / 1e6;
        let mut single = antenna.clone();
        single.guide.count = 1;
        single.guide.short = None;
        single.guide.run_in = half_thru * guide.via_pitch;
        single.divider = None;
        single.bend = Bend::Flat;
        single.slots = vec![Slot {
            number: 1,
            guide: 0,
            position: 0.0,
            offset: coupons.slot_offset.unwrap_or(offset),
            length: coupons.slot_length.unwrap_or(longest.length),
            width: coupons.slot_width.unwrap_or(longest.width),
        }];
        single.check().map_err(|error| LayoutError::Fit {
            problem: format!("on the single-slot coupon, {}", error.problem),
            remedy: "change coupons.slot_offset, coupons.slot_length, coupons.slot_width or coupons.thru",
        })?;
        let mut options = options.clone();
        // A board that was chosen for several guides says nothing of one.
        if guide.count > 1 {
            (options.board_width, options.top_copper) = (None, TopCopper::Guide);
        }
        Ok(Self {
            single,
            options,
            half_thru: half_thru as i64,
        })
    }

    fn length(&self, pitches: i64) -> f64 {
        pitches as f64 * self.single.guide.via_pitch
    }

    fn plan(&self, pitches: i64) -> Result<Plan, LayoutError> {
        require(
            self.length(pitches) < MAX_LENGTH,
            || {
                format!(
                    "a coupon would be {} long",
                    format_length(self.length(pitches))
                )
            },
            "shorten coupons.thru, or move band.start and band.centre away from the guide's cut-off",
        )?;
        Plan::new(&self.single, &self.options, self.length(pitches))
    }

    fn plain(&self, pitches: i64) -> Result<Board, LayoutError> {
        Ok(Board::from_plan(
            &self.plan(pitches)?,
            &self.single,
            &self.options,
            Vec::new(),
        ))
    }

    /// The plain guides, longest first, and one of each length.
    fn lines(&self, lengths: &[f64]) -> Result<Vec<Board>, LayoutError> {
        let whole = |length: &f64| (length / self.single.guide.via_pitch).round().max(1.0) as i64;
        let pitches: std::collections::BTreeSet<i64> = lengths.iter().map(whole).collect();
        let lines = pitches.into_iter().rev().map(|pitches| {
            let length = nanometres(self.length(pitches));
            let name = format!("line-{}mm", format_mm(length));
            let purpose = "Loss and phase of the guide, from the difference of two lines. The planes are at the tapers.";
            Ok(into_coupon(self.plain(pitches)?, &name, Some(length), purpose.to_owned()))
        });
        lines.collect()
    }

    fn thru(&self) -> Result<Board, LayoutError> {
        let purpose = format!(
            "TRL thru. Both reference planes are at its middle, {} from each taper.",
            format_length(self.length(self.half_thru))
        );
        Ok(into_coupon(
            self.plain(2 * self.half_thru)?,
            "trl-thru",
            Some(0),
            purpose,
        ))
    }

    fn reflect(&self) -> Result<Board, LayoutError> {
        let plan = self.plan(2 * self.half_thru + REFLECT_GAP)?;
        let mut board = Board::from_plan(&plan, &self.single, &self.options, Vec::new());
        for plane in [self.half_thru, self.half_thru + REFLECT_GAP] {
            board.holes.extend(plan.short(plane));
        }
        let purpose =
            "TRL reflect: a short on both ports, by a row of vias centred on each reference plane.";
        Ok(into_coupon(board, "trl-reflect", None, purpose.to_owned()))
    }

    fn trl_lines(&self, band: [f64; 2]) -> Result<Vec<Board>, LayoutError> {
        let lines = trl::lines(&self.single, band).into_iter().zip(1..);
        let boards = lines.map(|(line, number)| {
            let [low, high] = line.usable.map(|hertz| format_trimmed(hertz / 1e9, 2));
            let purpose = format!(
                "TRL line. From {low} to {high} GHz it is 20 to 160 degrees longer than the thru and has one mode."
            );
            let board = self.plain(line.pitches.saturating_add(2 * self.half_thru))?;
            let length = nanometres(self.length(line.pitches));
            Ok(into_coupon(board, &format!("trl-line-{number}"), Some(length), purpose))
        });
        boards.collect()
    }

    fn slot(&self) -> Result<Board, LayoutError> {
        let slot = self.single.slots[0];
        let [length, width, offset] =
            [slot.length, slot.width, slot.offset].map(|metres| format_mm(nanometres(metres)));
        let purpose = format!(
            "Admittance of one slot, {length} x {width} mm at an offset of {offset} mm, centred on the thru's reference plane."
        );
        Ok(into_coupon(
            Board::new(&self.single, &self.options)?,
            "slot",
            Some(0),
            purpose,
        ))
    }
}
