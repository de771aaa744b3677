//! The board's widths along the slot row, which both the layout and the solver take from here.

use super::error::require;
use super::geometry::{MM, nanometres};
use super::{ConnectorHoles, LayoutError, LayoutOptions, Nm, TopCopper, format_mm};
use crate::antenna::{Antenna, BoardSection, Guide};

/// The laminate beside the guides' copper on a board that is given no width.
const USUAL_MARGIN: Nm = 6 * MM;

/// Half of the whole number of millimetres that holds `half` either side of the centre line.
fn whole_millimetres(half: Nm) -> Nm {
    (2 * half + MM - 1) / MM * MM / 2
}

impl LayoutOptions {
    /// From the centre line to the edge of the copper that covers the vias of `guide`.
    fn copper_reach(&self, guide: &Guide) -> Nm {
        guide.count as Nm * nanometres(guide.width / 2.0)
            + nanometres(guide.via_drill / 2.0 + self.via_ring)
    }

    /// The least [`board_width`](Self::board_width) for `guide`, in metres.
    pub(crate) fn least_width(&self, guide: &Guide) -> f64 {
        2.0 * (self.copper_reach(guide) + nanometres(self.clearance)) as f64 / 1e9
    }

    /// Half the width that leaves 1 mm beside a connector's body; nothing without screws.
    pub(super) fn connector_half_width(&self) -> Nm {
        let connector = self.connector;
        let land = nanometres((connector.width - connector.spacing) / 2.0);
        match connector.holes {
            ConnectorHoles::None => 0,
            _ => whole_millimetres(nanometres(connector.spacing / 2.0) + land + MM),
        }
    }

    /// Half the width along the slot row, where the guides' copper has this `reach`.
    pub(super) fn half_width(&self, reach: Nm) -> Result<Nm, LayoutError> {
        let usual = whole_millimetres(reach + USUAL_MARGIN).max(self.connector_half_width());
        let half = self
            .board_width
            .map_or(usual, |width| nanometres(width) / 2);
        let least = reach + nanometres(self.clearance);
        require(
            half >= least,
            || {
                let (width, least) = (format_mm(2 * half), format_mm(2 * least));
                format!(
                    "the board is {width} mm wide, but the vias, their ring of copper and its \
                     clearance need a `fab.board_width` of at least {least} mm"
                )
            },
            "increase fab.board_width",
        )?;
        Ok(half)
    }

    /// The cross-section of the board that these options give `antenna`.
    ///
    /// [`Project::load`](crate::project::Project::load) puts it in [`Antenna::section`]. Do so
    /// again after changing these options or the guide.
    ///
    /// ```
    /// use slotforge::project::Project;
    /// let mut project = Project::load("templates/starters/k25-1x25".as_ref(), &[])?;
    /// project.fab.board_width = Some(0.02);
    /// let section = project.fab.section(&project.antenna)?;
    /// assert_eq!(section.ground, 0.0194);
    /// project.antenna.section = Some(section);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the board is narrower than the guides with their copper and its clearance.
    pub fn section(&self, antenna: &Antenna) -> Result<BoardSection, LayoutError> {
        let guide = &antenna.guide;
        let reach = self.copper_reach(guide);
        let half = self.half_width(reach)?;
        let ground = half - nanometres(self.clearance);
        let top = match self.top_copper {
            TopCopper::Guide => reach,
            TopCopper::Flood => ground,
        };
        let [width, top_copper, ground] = [half, top, ground].map(|half| (2 * half) as f64 / 1e9);
        // A row of vias acts as a wall as far outside its centres as inside.
        let depth = guide.wall_depth().clamp(0.0, guide.via_drill / 2.0);
        Ok(BoardSection {
            width,
            top_copper,
            ground,
            walls: guide.count as f64 * guide.width + 2.0 * depth,
            drawn_substrate: None,
        })
    }
}
