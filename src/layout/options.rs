//! The choices about a board that the antenna's description leaves open.

use super::{Rule, ShopProfile};

/// The board around the antenna. Lengths are in metres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayoutOptions {
    /// The board's width along the slot row. An end widens if its connector's holes need more.
    ///
    /// By default it leaves at least 6 mm beside the guide's copper and 1 mm beside the connector,
    /// and is a whole number of millimetres.
    pub board_width: Option<f64>,
    /// How far the top copper reaches beside the guides.
    pub top_copper: TopCopper,
    /// How far the top copper reaches past the vias' drilled edge.
    pub via_ring: f64,
    /// How far copper keeps from the board's long edges and from unplated holes.
    pub clearance: f64,
    /// The end-launch connector at each port.
    pub connector: Connector,
    /// The shop that builds the board.
    pub shop: ShopProfile,
    /// The rules whose findings do not hold back the package.
    pub waived: Vec<Rule>,
}

/// How far the top copper reaches beside the guides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TopCopper {
    /// Past the outer vias by [`LayoutOptions::via_ring`].
    #[default]
    Guide,
    /// To [`LayoutOptions::clearance`] from the board's long edges, with no more vias.
    Flood,
}

impl TopCopper {
    /// Its word in the project file.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Guide => "guide",
            Self::Flood => "flood",
        }
    }
}

/// An end-launch connector that is clamped to the board's edge by two screws.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Connector {
    /// What kind of holes the screws get.
    pub holes: ConnectorHoles,
    /// The holes' drilled diameter.
    pub drill: f64,
    /// The distance between the two holes' centres.
    pub spacing: f64,
    /// The distance from the board's edge to the holes' centres.
    pub setback: f64,
    /// The width of the connector's body.
    pub width: f64,
}

/// The holes for a connector's screws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConnectorHoles {
    /// Bare holes. The connector takes its ground from the bottom copper.
    Unplated,
    /// Plated holes, each joining the ground to a land on top, under the connector's body.
    Plated,
    /// No holes, for a soldered connector or a test fixture.
    None,
}

impl Default for LayoutOptions {
    /// The connector is Southwest Microwave's 1092-03A-6, by second-hand figures.
    fn default() -> Self {
        Self {
            board_width: None,
            top_copper: TopCopper::Guide,
            via_ring: 0.3e-3,
            clearance: 0.3e-3,
            shop: ShopProfile::default(),
            waived: Vec::new(),
            connector: Connector {
                holes: ConnectorHoles::Unplated,
                drill: 2.06e-3,
                spacing: 9.53e-3,
                setback: 2.79e-3,
                width: 12.7e-3,
            },
        }
    }
}
