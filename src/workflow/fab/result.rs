//! The package, as `fab` gives it.

use serde::Serialize;

use super::findings::Finding;
use crate::export::Mandrel;
use crate::layout::{self, Board, Surface, millimetres};
use crate::study::nominal_check::KeyFigures;
use crate::workflow::Summary;
use crate::workflow::board::BetterBoard;
use crate::workflow::goals::Bound;

/// A board, its rule check and its package.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Package {
    /// The project's name.
    pub name: String,
    /// The length of the board, or of its panel.
    pub length_mm: f64,
    /// Its greatest width.
    pub width_mm: f64,
    /// The antenna's width along the slots.
    pub board_width_mm: Option<f64>,
    /// `fab.top_copper`.
    pub top_copper: &'static str,
    /// How many slots it has.
    pub slots: usize,
    /// Its drill chart.
    pub holes: Vec<Holes>,
    /// The hash that it is marked with.
    pub design_hash: String,
    /// The labels that are etched on it.
    pub marks: Vec<Mark>,
    /// `feed.launch`.
    pub launch: &'static str,
    /// The connector's name.
    pub connector: Option<String>,
    /// The shop profile's name.
    pub shop: String,
    /// Whether it keeps to the shop's rules.
    pub passed: bool,
    /// What the rule check found.
    pub findings: Vec<Finding>,
    /// The path of the archive to upload, unless a rule is broken.
    pub zip: Option<String>,
    /// The paths of all the files.
    pub files: Vec<String>,
    /// The frame for a bent board.
    pub mandrel: Option<Mandrel>,
    /// Whether to order it, and how.
    #[serde(flatten)]
    pub order: Order,
    /// A board that would give more gain.
    pub better_board: Option<BetterBoard>,
    #[serde(skip)]
    pub(super) text: String,
}

/// The holes of one size.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Holes {
    /// How many there are.
    pub count: usize,
    /// Their drilled diameter.
    pub drill_mm: f64,
    /// Whether they are plated.
    pub plated: bool,
    /// Their diameter in the drill file, after the shop's allowance.
    pub ordered_mm: f64,
}

/// A label in the copper.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Mark {
    /// The antenna or coupon that it is on.
    pub piece: String,
    /// What it says.
    pub text: String,
    /// `top` or `bottom`, unless there is no room for it.
    pub side: Option<&'static str>,
    /// Its lowest x and y, and its highest.
    pub box_mm: Option<[f64; 4]>,
}

/// Whether to order a package, and what to tell the shop.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Order {
    /// The antenna's figures at its centre frequency.
    pub predicted: Option<KeyFigures>,
    /// Its verdicts on the project's `[limits]`.
    pub limits: Vec<Bound>,
    /// Whether there is a package, and no reason not to order it.
    pub ready: bool,
    /// The lines to paste into the order form.
    pub order_remarks: Option<Vec<String>>,
    /// What happens if the shop drills the vias larger, as many do.
    pub enlarged_holes: Option<EnlargedHoles>,
    /// A built-in connector that suits, if the project names none.
    pub suggested_connector: Option<String>,
    /// The reasons not to order a package that breaks no rule.
    #[serde(skip)]
    pub objections: Vec<String>,
}

/// The antenna with its vias drilled too large.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct EnlargedHoles {
    /// By how much.
    pub by_mm: f64,
    /// Its figures, unless the holes would then meet.
    pub predicted: Option<KeyFigures>,
}

impl Holes {
    pub(super) fn all(board: &Board) -> Vec<Self> {
        let chart = board.drill_chart();
        let sizes = chart.iter().map(|holes| Self {
            count: holes.len(),
            drill_mm: millimetres(holes[0].drill),
            plated: holes[0].plated,
            ordered_mm: millimetres(board.ordered_diameter(&holes[0])),
        });
        sizes.collect()
    }
}

impl Mark {
    pub(super) fn of(mark: &layout::Mark) -> Self {
        let side = |surface| {
            if surface == Surface::Ground {
                "bottom"
            } else {
                "top"
            }
        };
        Self {
            piece: mark.piece.clone(),
            text: mark.text.clone(),
            side: mark.place.map(|(surface, ..)| side(surface)),
            box_mm: mark
                .place
                .map(|(_, low, high)| [low.x, low.y, high.x, high.y].map(millimetres)),
        }
    }
}

impl Summary for Package {
    fn summary(&self) -> String {
        self.text.clone()
    }
}
