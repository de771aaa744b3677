//! The board's cross-section along the slot row, and what lies behind it.

use super::laminate::Substrate;

/// What lies behind the board.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backing {
    /// Air or foam.
    #[default]
    None,
    /// A wide conductor against its ground, bent as the board is.
    Metal,
    /// No real board: the slots open in an endless conductor, and the guide has the equivalent width
    /// of the formula.
    Ideal,
}

/// The widths of the board along the slot row, in metres. All are centred on the guides.
///
/// [`LayoutOptions::section`](crate::layout::LayoutOptions::section) gives those that are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoardSection {
    /// Of the laminate.
    pub width: f64,
    /// Of the copper that the slots are cut in.
    pub top_copper: f64,
    /// Of the bottom copper.
    pub ground: f64,
    /// Between the outer faces of the outer via walls.
    pub(crate) walls: f64,
    /// The substrate as it was drawn, where the antenna is a board with a shop's errors. Those
    /// hardly change what the edges do, so all such boards share one solution.
    pub(crate) drawn_substrate: Option<Substrate>,
}
