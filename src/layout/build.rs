//! From an antenna to its board.

use super::board::{Fields, Stackup};
use super::error::require;
use super::geometry::{MAX_LENGTH, MIN_LENGTH, nanometres};
use super::plan::Plan;
use super::waist;
use super::{Board, Contour, Copper, Cutout, LayoutError, LayoutOptions, Piece, Point, Port, Side};
use crate::antenna::{Antenna, Bend};

const MAX_VIAS_PER_WALL: f64 = 50_000.0;

impl Board {
    /// Lays out `antenna`: its guides and slots, a feed to each end of the board, through a divider
    /// if there are several guides, and the ground. A short takes the place of the second feed.
    ///
    /// # Errors
    ///
    /// If the antenna's own geometry is impossible, several guides have no divider, or the feed,
    /// the connector and the board's width do not fit together.
    pub fn new(antenna: &Antenna, options: &LayoutOptions) -> Result<Self, LayoutError> {
        antenna.check()?;
        check_sizes(antenna, options)?;
        let (start, end) = antenna.guide_span();
        let plan = Plan::new(antenna, options, end - start)?;
        let mut board = Self::from_plan(&plan, antenna, options, plan.slots(antenna));
        board.hash = board.digest();
        Ok(board)
    }

    /// The board that `plan` describes, on `antenna`'s laminate.
    pub(super) fn from_plan(
        plan: &Plan,
        antenna: &Antenna,
        options: &LayoutOptions,
        slots: Vec<Cutout>,
    ) -> Self {
        let mut board = Self::blank(plan.size(), antenna, options);
        board.outline = waist::outline(plan.size(), plan.waist(), 0, 0);
        board.pieces[0].waist = plan.waist();
        board.pieces[0].axes = plan.axes();
        board.pieces[0].has_launch = antenna.feed.launch.is_some();
        board.pieces[0].fields = plan.fields(board.stackup.substrate);
        board
            .top
            .copper
            .push(Copper::new(plan.guide_outline(), slots));
        board.top.copper.extend(plan.connector_lands());
        board.bottom.copper.push(plan.ground());
        board.holes = plan.vias().chain(plan.mounting_holes()).collect();
        let Point {
            x: length,
            y: width,
        } = board.size;
        let port = |number, purpose, x| Port {
            number,
            purpose,
            centre: Point::new(x, width / 2),
        };
        board.ports = vec![port(1, "feed", 0)];
        if !plan.is_shorted() {
            board.ports.push(port(2, "load", length));
        }
        board
    }

    /// One rectangular piece without copper, holes or mask.
    pub(super) fn blank(size: Point, antenna: &Antenna, options: &LayoutOptions) -> Self {
        let origin = Point::new(0, 0);
        let outline = Contour::rectangle(origin, size);
        let side = Side {
            copper: Vec::new(),
            mask_openings: vec![outline.clone()],
        };
        Self {
            size,
            outline,
            routs: Vec::new(),
            pieces: vec![Piece {
                name: "antenna".to_owned(),
                low: origin,
                high: size,
                waist: None,
                axes: Vec::new(),
                has_launch: false,
                coupon: None,
                fields: Fields::default(),
            }],
            top: side.clone(),
            bottom: side,
            holes: Vec::new(),
            ports: Vec::new(),
            stackup: Stackup::of(antenna),
            shop: options.shop.clone(),
            connector: options.connector,
            part: options.part.clone(),
            hash: String::new(),
            needs_marks: options.has_marks,
            marks: Vec::new(),
        }
    }
}

impl Stackup {
    fn of(antenna: &Antenna) -> Self {
        let laminate = &antenna.laminate;
        Self {
            material: laminate.material.clone(),
            permittivity: laminate.permittivity,
            loss_tangent: laminate.loss_tangent,
            substrate: nanometres(laminate.thickness),
            copper: Some(nanometres(laminate.copper)).filter(|&copper| copper > 0),
            bend_radius: match antenna.bend {
                Bend::Flat => None,
                Bend::Radius(radius) => Some(nanometres(radius)),
            },
        }
    }
}

/// Refuses what would overflow a coordinate or the memory, before anything becomes an integer.
fn check_sizes(antenna: &Antenna, options: &LayoutOptions) -> Result<(), LayoutError> {
    let Antenna { guide, feed, .. } = antenna;
    let (start, end) = antenna.guide_span();
    let connector = options.connector;
    let lengths = [
        ("guide.width", guide.width),
        ("guide.via_drill", guide.via_drill),
        ("feed.line_width", feed.line_width),
        ("feed.taper_width", feed.taper_width),
        ("fab.board_width", options.board_width.unwrap_or(MAX_LENGTH)),
        ("fab.via_ring", options.via_ring),
        ("fab.clearance", options.clearance),
        ("fab.connector_drill", connector.drill),
        ("fab.connector_spacing", connector.spacing),
        ("fab.connector_setback", connector.setback),
        ("fab.connector_width", connector.width),
    ];
    let launch = feed.launch.into_iter().flat_map(|launch| {
        [
            ("feed.launch_width", launch.width),
            ("feed.launch_gap", launch.gap),
            ("feed.launch_gap", launch.flare_gap),
        ]
    });
    let body = options
        .part
        .iter()
        .map(|part| ("the connector's length", part.length));
    for (name, length) in lengths.into_iter().chain(launch).chain(body) {
        require(
            (MIN_LENGTH..=MAX_LENGTH).contains(&length),
            || {
                format!(
                    "{name} is {}, outside 1 µm to 5 m",
                    crate::units::format_length(length)
                )
            },
            "check the units",
        )?;
    }
    require(
        (end - start) / guide.via_pitch < MAX_VIAS_PER_WALL,
        || format!("each wall would have more than {MAX_VIAS_PER_WALL} vias"),
        "check the unit of guide.via_pitch",
    )
}
