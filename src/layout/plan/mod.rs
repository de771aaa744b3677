//! The dimensions of a length of guides with its feeds, and the shapes that follow from them.

mod ends;

use super::board::Fields;
use super::error::require;
use super::flare::Flare;
use super::geometry::{Corner, nanometres};
use super::launch::Launch;
use super::room::Obstacle;
use super::screws::Screws;
use super::short::{self, Short};
use super::waist::{self, Waist};
use super::{
    Contour, Copper, Cutout, Hole, LayoutError, LayoutOptions, Nm, Point, TopCopper, format_mm,
};
use crate::antenna::Antenna;

/// The board's dimensions. Both sides of the axis are alike, and so are both ends unless one is
/// shorted.
pub(super) struct Plan {
    length: Nm,
    /// The y of the feeds' centre line: half the board's greatest width.
    axis: Nm,
    /// Where the board is narrower than at its connectors.
    waist: Option<Waist>,
    /// From the centre line to the edge of the top copper beside the guides, if that is flooded.
    flood: Option<Nm>,
    /// The x of the first via, where the taper meets the guide.
    guide_start: Nm,
    /// From a guide's centre line to its rows of vias.
    wall: Nm,
    guides: i64,
    /// The divider; of no length for a single guide.
    flare: Flare,
    via_drill: Nm,
    /// The number of via pitches in a wall.
    pitches: i64,
    /// From a via's centre to the edge of the top copper.
    via_pad: Nm,
    /// The x at which the line ends and the taper begins.
    line_end: Nm,
    half_line: Nm,
    half_taper: Nm,
    clearance: Nm,
    screws: Option<Screws>,
    launch: Option<Launch>,
    short: Option<Short>,
    /// The length of the walls.
    span: Nm,
}

impl Plan {
    /// The plan for `antenna`'s guides, dividers and feeds, with walls `span` metres long, which is
    /// a whole number of via pitches.
    pub fn new(antenna: &Antenna, options: &LayoutOptions, span: f64) -> Result<Self, LayoutError> {
        let Antenna { guide, feed, .. } = antenna;
        let screws = Screws::of(options.connector);
        let wall = nanometres(guide.width / 2.0);
        let via_pad = nanometres(guide.via_drill / 2.0 + options.via_ring);
        let flare = Flare::new(antenna, wall, via_pad)?;
        let half_width = options.half_width(flare.reach)?;
        let flood = half_width - nanometres(options.clearance);
        let guide_start = nanometres(feed.length());
        let short = Short::new(guide, options)?;
        let near = guide_start + flare.length;
        let mut plan = Self {
            length: near + nanometres(span) + short.map_or(near, |short| short.overhang),
            span: nanometres(span),
            short,
            guides: guide.count as i64,
            flood: (options.top_copper == TopCopper::Flood && flood > flare.reach).then_some(flood),
            flare,
            axis: half_width,
            waist: None,
            guide_start,
            wall,
            via_drill: nanometres(guide.via_drill),
            pitches: (span / guide.via_pitch).round() as i64,
            via_pad,
            line_end: nanometres(feed.line_end()),
            half_line: nanometres(feed.line_width / 2.0),
            half_taper: nanometres(feed.taper_width / 2.0),
            clearance: nanometres(options.clearance),
            screws,
            launch: Launch::new(antenna, options)?,
        };
        plan.check()?;
        plan.widen_ends(options);
        Ok(plan)
    }

    pub fn waist(&self) -> Option<Waist> {
        self.waist
    }

    pub fn size(&self) -> Point {
        Point::new(self.length, 2 * self.axis)
    }

    pub fn is_shorted(&self) -> bool {
        self.short.is_some()
    }

    /// The length from one taper to the other.
    pub fn between_tapers(&self) -> Nm {
        self.length - 2 * self.guide_start
    }

    /// The y of each guide's centre line, rising.
    pub fn axes(&self) -> Vec<Nm> {
        let axis = |guide| self.wall_y(guide) + self.wall;
        (0..self.guides).map(axis).collect()
    }

    /// The y of a row of vias, counted from 0 at the lowest.
    fn wall_y(&self, row: i64) -> Nm {
        self.axis + (2 * row - self.guides) * self.wall
    }

    /// The x of a wall's via, counted from 0 at the feed's end.
    fn via_x(&self, index: i64) -> Nm {
        self.guide_start + self.flare.length + self.span * index / self.pitches
    }

    /// Where the fields are, on a substrate of this `thickness`.
    pub fn fields(&self, thickness: Nm) -> Fields {
        let area = |from, to, half| {
            Obstacle::Area(
                Point::new(from, self.axis - half),
                Point::new(to, self.axis + half),
            )
        };
        // Two thicknesses from an open edge, little is left of the field that fringes from it.
        let (fringe, mouth) = (2 * thickness, self.guide_start);
        let launch = self.launch.as_ref().map(|own| (0, own.length, own.fence));
        let line = launch.map_or(0, |(_, end, _)| end);
        let feed = [
            (line, self.line_end, self.half_line + fringe),
            (
                self.line_end,
                mouth,
                self.half_taper.max(self.half_line) + fringe,
            ),
            (mouth - fringe, mouth, self.wall),
        ];
        let feeds = launch.into_iter().chain(feed).flat_map(|(from, to, half)| {
            let load = area(self.length - to, self.length - from, half);
            std::iter::once(area(from, to, half)).chain((!self.is_shorted()).then_some(load))
        });
        let end = self.length - self.short.map_or(mouth, |short| short.overhang);
        Fields {
            feeds: feeds.collect(),
            guides: Some(area(
                mouth - self.via_pad,
                end + self.via_pad,
                self.flare.reach,
            )),
        }
    }

    /// Whether the feed, the vias' copper and the connector keep apart.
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
            self.guide_start > self.via_pad + self.launch.as_ref().map_or(0, |own| own.length),
            || "the copper round the end vias reaches the board's edge or its launch".to_owned(),
            "increase feed.line_length",
        )?;
        self.screws
            .map_or(Ok(()), |screws| self.check_screws(screws, half_feed))
    }

    /// `point` turned half a turn about the board's middle, from the feed's end to the load's.
    fn opposite(&self, point: Point) -> Point {
        Point::new(self.length - point.x, 2 * self.axis - point.y)
    }

    /// The guides' broad wall with the dividers' and both feeds. It ends in line with the end vias' centres, where
    /// the taper begins, and swells round those vias to give them a full ring.
    pub fn guide_outline(&self) -> Contour {
        let at = |x, y| Point::new(x, self.axis + y);
        let (x, wall, pad) = (self.guide_start, self.wall, self.via_pad);
        let mut strip = match &self.launch {
            Some(launch) => launch.strip.to_vec(),
            None => vec![Point::new(0, self.half_line)],
        };
        strip.extend([
            Point::new(self.line_end, self.half_line),
            Point::new(x, self.half_taper),
        ]);
        let feed_end = [
            (at(x, wall + pad), Some(at(x, wall))),
            (at(x, wall - pad), None),
        ]
        .into_iter()
        .chain(strip.iter().rev().map(|p| (at(p.x, p.y), None)))
        .chain(strip.iter().map(|p| (at(p.x, -p.y), None)))
        .chain([
            (at(x, pad - wall), Some(at(x, -wall))),
            (at(x, -pad - wall), None),
        ]);
        let edge = &self.flare.edge;
        let above = edge.iter().rev().map(|p| (at(x + p.x, p.y), None));
        let below = edge.iter().map(|p| (at(x + p.x, -p.y), None));
        let feed_end = above.chain(feed_end).chain(below).collect();
        // Flooded copper runs as far as the guides' own walls do.
        let flooded = |corners: Vec<Corner>, x: Nm, side: Nm| {
            let Some(flood) = self.flood else {
                return corners;
            };
            let step = |side: Nm| [flood, self.flare.reach].map(|y| (at(x, side * y), None));
            let (before, [outer, inner]) = (step(side), step(-side));
            [&before[..], &corners, &[inner, outer]].concat()
        };
        let feed_end = flooded(feed_end, self.via_x(0), 1);
        let far_end = self.at_load(&feed_end).unwrap_or_else(|| {
            let (x, y) = (self.via_x(self.pitches), self.flare.reach - pad);
            flooded(short::cap(at(x, -y), at(x, y), pad), x, -1)
        });
        Contour::new(&[feed_end, far_end].concat())
    }

    /// The feed's `corners` as they are at the load, if there is one.
    fn at_load(&self, corners: &[Corner]) -> Option<Vec<Corner>> {
        let turn =
            |&(corner, centre): &Corner| (self.opposite(corner), centre.map(|c| self.opposite(c)));
        (!self.is_shorted()).then(|| corners.iter().map(turn).collect())
    }

    pub fn slots(&self, antenna: &Antenna) -> Vec<Cutout> {
        let (start, _) = antenna.guide_span();
        let axes = self.axes();
        let cutouts = antenna.slots.iter().map(|slot| Cutout {
            centre: Point::new(
                self.via_x(0) + nanometres(slot.position - start),
                axes[slot.guide] + nanometres(slot.offset),
            ),
            length: nanometres(slot.length),
            width: nanometres(slot.width),
            slot: Some(slot.number),
        });
        cutouts.collect()
    }

    /// The walls from the lowest, then the feed's divider, and its mirror image at the load or
    /// else the short, and then the launches' vias.
    pub fn vias(&self) -> impl Iterator<Item = Hole> {
        let walls = (0..=self.guides).flat_map(move |row| {
            (0..=self.pitches).map(move |index| Point::new(self.via_x(index), self.wall_y(row)))
        });
        let feed = self.flare.vias.iter();
        let feed = feed.map(|via| Point::new(self.guide_start + via.x, self.axis + via.y));
        let load = feed
            .clone()
            .filter(|_| !self.is_shorted())
            .map(|via| Point::new(self.length - via.x, via.y));
        let centres = walls.chain(feed).chain(load);
        let short = self.short.into_iter().flat_map(move |short| {
            (0..self.guides).flat_map(move |guide| self.row(guide, self.pitches, short.pitches))
        });
        let launches = self.launch.iter().flat_map(move |launch| {
            self.corners()
                .flat_map(|(place, _)| launch.vias.iter().copied().map(place))
        });
        centres
            .map(|centre| Hole::via(centre, self.via_drill))
            .chain(short)
            .chain(launches.map(|centre| Hole::via(centre, self.via_drill)))
    }

    /// A row of vias that closes the lowest guide at its walls' via `index`. They are no closer
    /// together than the walls' are.
    pub fn short(&self, index: i64) -> impl Iterator<Item = Hole> {
        // A nanometre of slack, since the pitch and the width are rounded apart.
        let gaps = 2 * self.wall / (self.via_x(1) - self.via_x(0) - 1);
        self.row(0, index, gaps)
    }

    /// The vias that part `guide` into `gaps` equal pitches, between its walls' vias `index`.
    fn row(&self, guide: i64, index: i64, gaps: i64) -> impl Iterator<Item = Hole> {
        let width = 2 * self.wall;
        (1..gaps).map(move |gap| {
            let centre = Point::new(self.via_x(index), self.wall_y(guide) + width * gap / gaps);
            Hole::via(centre, self.via_drill)
        })
    }

    /// The bottom copper. It runs right to each end that has a connector, which must touch it.
    pub fn ground(&self) -> Copper {
        let inset = self.short.map_or(0, |_| self.clearance);
        let unplated = self.mounting_holes().filter(|hole| !hole.plated);
        let cutouts = unplated.map(|hole| self.clearance_round(hole.centre, hole.drill));
        let outline = waist::outline(self.size(), self.waist, self.clearance, inset);
        Copper::new(outline, cutouts.collect())
    }

    fn clearance_round(&self, centre: Point, drill: Nm) -> Cutout {
        Cutout {
            centre,
            length: drill + 2 * self.clearance,
            width: drill + 2 * self.clearance,
            slot: None,
        }
    }
}
