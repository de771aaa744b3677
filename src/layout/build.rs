//! From an antenna to its board.

use super::board::Stackup;
use super::error::require;
use super::geometry::nanometres;
use super::{
    Board, ConnectorHoles, Contour, Copper, Cutout, Hole, HoleRole, LayoutError, LayoutOptions, Nm,
    Point, Port, Side, format_mm,
};
use crate::antenna::Antenna;

const MM: Nm = 1_000_000;
/// The largest length of anything, in metres. Gerber's format 4.6 ends at 10 m.
const MAX_LENGTH: f64 = 5.0;
/// The smallest length of anything, in metres.
const MIN_LENGTH: f64 = 1e-6;
const MAX_VIAS_PER_WALL: f64 = 50_000.0;

impl Board {
    /// Lays out `antenna`: its guide and slots, a feed to each end of the board, and the ground.
    ///
    /// # Errors
    ///
    /// If the antenna's own geometry is impossible, or the feed, the connector and the board's
    /// width do not fit together.
    pub fn new(antenna: &Antenna, options: &LayoutOptions) -> Result<Self, LayoutError> {
        antenna.check()?;
        check_sizes(antenna, options)?;
        let plan = Plan::new(antenna, options);
        plan.check()?;

        let size = Point::new(plan.length, 2 * plan.axis);
        let outline = Contour::rectangle(Point::new(0, 0), size);
        let side = |copper| Side {
            copper,
            mask_openings: vec![outline.clone()],
        };
        let mut top = vec![Copper {
            outline: plan.guide_outline(),
            cutouts: plan.slots(antenna),
        }];
        top.extend(plan.connector_lands());
        let port = |number, purpose, x| Port {
            number,
            purpose,
            centre: Point::new(x, plan.axis),
        };
        let laminate = &antenna.laminate;
        Ok(Self {
            size,
            top: side(top),
            bottom: side(vec![plan.ground()]),
            outline,
            routs: Vec::new(),
            pieces: vec![super::Piece {
                name: "antenna".to_owned(),
                low: Point::new(0, 0),
                high: size,
                axes: vec![plan.axis],
                coupon: None,
            }],
            holes: plan.vias().chain(plan.mounting_holes()).collect(),
            ports: vec![port(1, "feed", 0), port(2, "load", plan.length)],
            shop: options.shop.clone(),
            stackup: Stackup {
                material: laminate.material.clone(),
                permittivity: laminate.permittivity,
                loss_tangent: laminate.loss_tangent,
                substrate: nanometres(laminate.thickness),
                copper: Some(nanometres(laminate.copper)).filter(|&copper| copper > 0),
                bend_radius: match antenna.bend {
                    crate::antenna::Bend::Flat => None,
                    crate::antenna::Bend::Radius(radius) => Some(nanometres(radius)),
                },
            },
        })
    }
}

/// Refuses what would overflow a coordinate or the memory, before anything becomes an integer.
fn check_sizes(antenna: &Antenna, options: &LayoutOptions) -> Result<(), LayoutError> {
    let Antenna { guide, feed, .. } = antenna;
    require(
        guide.count == 1,
        || {
            format!(
                "{} guides need power dividers, which slotforge cannot draw",
                guide.count
            )
        },
        "set guide.count = 1",
    )?;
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
    for (name, length) in lengths {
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

/// The board's dimensions. Both ends are alike, and so are both sides of the axis.
struct Plan {
    length: Nm,
    /// The y of the guide's centre line: half the board's width.
    axis: Nm,
    /// The x of the first via, where the taper meets the guide.
    guide_start: Nm,
    /// From the axis to a row of vias.
    wall: Nm,
    via_drill: Nm,
    /// The number of via pitches in a wall.
    pitches: i64,
    /// From a via's centre to the edge of the top copper.
    via_pad: Nm,
    line_length: Nm,
    half_line: Nm,
    half_taper: Nm,
    clearance: Nm,
    screws: Option<Screws>,
}

/// A connector's holes.
#[derive(Clone, Copy)]
struct Screws {
    setback: Nm,
    /// From the axis.
    offset: Nm,
    drill: Nm,
    plated: bool,
    /// From a hole's centre to the side of the connector's body, and so to the edge of its land.
    land: Nm,
}

impl Plan {
    fn new(antenna: &Antenna, options: &LayoutOptions) -> Self {
        let Antenna { guide, feed, .. } = antenna;
        let connector = options.connector;
        let screws = (connector.holes != ConnectorHoles::None).then(|| Screws {
            setback: nanometres(connector.setback),
            offset: nanometres(connector.spacing / 2.0),
            drill: nanometres(connector.drill),
            plated: connector.holes == ConnectorHoles::Plated,
            land: nanometres((connector.width - connector.spacing) / 2.0),
        });
        let wall = nanometres(guide.width / 2.0);
        let via_pad = nanometres(guide.via_drill / 2.0 + options.via_ring);
        let beside_connector = screws.map_or(0, |screws| screws.offset + screws.land + MM);
        let least_width = 2 * (wall + via_pad + 6 * MM).max(beside_connector);
        let width = options
            .board_width
            .map_or((least_width + MM - 1) / MM * MM, nanometres);
        let (start, end) = antenna.guide_span();
        let guide_start = nanometres(feed.line_length + feed.taper_length);
        Self {
            length: nanometres(end - start) + 2 * guide_start,
            axis: width / 2,
            guide_start,
            wall,
            via_drill: nanometres(guide.via_drill),
            pitches: ((end - start) / guide.via_pitch).round() as i64,
            via_pad,
            line_length: nanometres(feed.line_length),
            half_line: nanometres(feed.line_width / 2.0),
            half_taper: nanometres(feed.taper_width / 2.0),
            clearance: nanometres(options.clearance),
            screws,
        }
    }

    /// Whether the feed, the vias' copper, the connector and the board's edges keep apart.
    fn check(&self) -> Result<(), LayoutError> {
        let half_feed = self.half_line.max(self.half_taper);
        let mouth = self.wall - self.via_pad;
        require(
            half_feed < mouth,
            || {
                let (feed, mouth) = (format_mm(2 * half_feed), format_mm(2 * mouth));
                format!(
                    "the feed is {feed} mm wide, but the copper round the end vias leaves {mouth} mm"
                )
            },
            "reduce feed.taper_width, feed.line_width or fab.via_ring",
        )?;
        require(
            self.guide_start > self.via_pad,
            || "the copper round the end vias reaches the board's edge".to_owned(),
            "increase feed.line_length",
        )?;
        let mut reach = self.wall + self.via_pad;
        if let Some(screws) = self.screws {
            reach = reach.max(screws.offset + self.check_screws(screws, half_feed)?);
        }
        let least = reach + self.clearance;
        require(
            self.axis > least,
            || {
                let (width, least) = (format_mm(2 * self.axis), format_mm(2 * least));
                format!(
                    "the board is {width} mm wide, but its copper and holes need more than {least} mm"
                )
            },
            "increase fab.board_width",
        )
    }

    /// Checks the connector's holes, and gives the radius round each that is taken up.
    fn check_screws(&self, screws: Screws, half_feed: Nm) -> Result<Nm, LayoutError> {
        require(
            screws.land > screws.drill / 2,
            || "the connector's holes reach outside its body".to_owned(),
            "make fab.connector_width more than fab.connector_spacing plus fab.connector_drill",
        )?;
        let bare = screws.drill / 2 + self.clearance;
        require(
            screws.setback > bare,
            || "the connector's holes are too near the board's end".to_owned(),
            "increase fab.connector_setback",
        )?;
        let radius = if screws.plated {
            screws.land + self.clearance
        } else {
            bare
        };
        require(
            screws.offset - radius > half_feed,
            || "the connector's holes are too near the feed line".to_owned(),
            "increase fab.connector_spacing, or set fab.connector_holes = \"none\"",
        )?;
        let nearest_via = Point::new(self.guide_start, self.wall);
        let gap = nearest_via.distance(Point::new(screws.setback, screws.offset));
        require(
            screws.setback + radius < self.guide_start && gap > (radius + self.via_pad) as f64,
            || "the connector's holes are too near the guide".to_owned(),
            "increase feed.line_length, or set fab.connector_holes = \"none\"",
        )?;
        Ok(radius)
    }

    /// `point` turned half a turn about the board's middle, from the feed's end to the load's.
    fn opposite(&self, point: Point) -> Point {
        Point::new(self.length - point.x, 2 * self.axis - point.y)
    }

    /// The guide's broad wall with both feeds. It ends in line with the end vias' centres, where
    /// the taper begins, and swells round those vias to give them a full ring.
    fn guide_outline(&self) -> Contour {
        let at = |x, y| Point::new(x, self.axis + y);
        let (x, wall, pad) = (self.guide_start, self.wall, self.via_pad);
        let feed_end = [
            (at(x, wall + pad), Some(at(x, wall))),
            (at(x, wall - pad), None),
            (at(x, self.half_taper), None),
            (at(self.line_length, self.half_line), None),
            (at(0, self.half_line), None),
            (at(0, -self.half_line), None),
            (at(self.line_length, -self.half_line), None),
            (at(x, -self.half_taper), None),
            (at(x, pad - wall), Some(at(x, -wall))),
            (at(x, -pad - wall), None),
        ];
        Contour::new(&[feed_end, self.at_load(feed_end)].concat())
    }

    fn at_load<const N: usize>(
        &self,
        corners: [(Point, Option<Point>); N],
    ) -> [(Point, Option<Point>); N] {
        corners.map(|(corner, centre)| (self.opposite(corner), centre.map(|c| self.opposite(c))))
    }

    fn slots(&self, antenna: &Antenna) -> Vec<Cutout> {
        let (start, _) = antenna.guide_span();
        let cutouts = antenna.slots.iter().map(|slot| Cutout {
            centre: Point::new(
                self.guide_start + nanometres(slot.position - start),
                self.axis + nanometres(slot.offset),
            ),
            length: nanometres(slot.length),
            width: nanometres(slot.width),
            slot: Some(slot.number),
        });
        cutouts.collect()
    }

    fn vias(&self) -> impl Iterator<Item = Hole> {
        let span = self.length - 2 * self.guide_start;
        [-self.wall, self.wall].into_iter().flat_map(move |y| {
            (0..=self.pitches).map(move |index| Hole {
                centre: Point::new(
                    self.guide_start + span * index / self.pitches,
                    self.axis + y,
                ),
                drill: self.via_drill,
                plated: true,
                role: HoleRole::Via,
            })
        })
    }

    fn mounting_holes(&self) -> impl Iterator<Item = Hole> {
        self.screws.into_iter().flat_map(|screws| {
            let [low, high] =
                [-screws.offset, screws.offset].map(|y| Point::new(screws.setback, self.axis + y));
            [low, high, self.opposite(low), self.opposite(high)].map(|centre| Hole {
                centre,
                drill: screws.drill,
                plated: screws.plated,
                role: HoleRole::Mounting,
            })
        })
    }

    /// For each plated screw hole, top copper from the board's edge to round the hole.
    fn connector_lands(&self) -> Vec<Copper> {
        let Some(screws) = self.screws.filter(|screws| screws.plated) else {
            return Vec::new();
        };
        let lands = [-screws.offset, screws.offset]
            .into_iter()
            .flat_map(|offset| {
                let at = |x, y| Point::new(x, self.axis + offset + y);
                let land = [
                    (at(0, -screws.land), None),
                    (
                        at(screws.setback, -screws.land),
                        Some(at(screws.setback, 0)),
                    ),
                    (at(screws.setback, screws.land), None),
                    (at(0, screws.land), None),
                ];
                [land, self.at_load(land)]
            });
        let copper = lands.map(|corners| Copper {
            outline: Contour::new(&corners),
            cutouts: Vec::new(),
        });
        copper.collect()
    }

    /// The bottom copper. It runs right to both ends, where the connectors must touch it.
    fn ground(&self) -> Copper {
        let corner = Point::new(0, self.clearance);
        let unplated = self.mounting_holes().filter(|hole| !hole.plated);
        let cutouts = unplated.map(|hole| Cutout {
            centre: hole.centre,
            length: hole.drill + 2 * self.clearance,
            width: hole.drill + 2 * self.clearance,
            slot: None,
        });
        Copper {
            outline: Contour::rectangle(corner, self.opposite(corner)),
            cutouts: cutouts.collect(),
        }
    }
}
