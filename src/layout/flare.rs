//! A divider's vias, and the edge of the copper that widens over them.

use super::error::require;
use super::geometry::{MAX_LENGTH, nanometres};
use super::{LayoutError, Nm, Point};
use crate::antenna::Antenna;

/// A divider, with x from the taper's end and y from the board's centre line.
pub(super) struct Flare {
    /// From the taper to the first of the guides' own vias.
    pub length: Nm,
    pub vias: Vec<Point>,
    /// The corners of the copper's edge at positive y, from where it leaves the input guide's width
    /// to where it has its full width.
    pub edge: Vec<Point>,
    /// Half the copper's full width.
    pub reach: Nm,
}

impl Flare {
    /// The divider of `antenna`, whose guides are `2 * wall` wide and whose copper reaches `pad`
    /// past each via's centre. That of a single guide is empty.
    pub fn new(antenna: &Antenna, wall: Nm, pad: Nm) -> Result<Self, LayoutError> {
        let count = antenna.guide.count;
        require(
            count == 1 || antenna.divider.is_some(),
            || format!("{count} guides need a power divider, and the antenna has none"),
            "synthesise the antenna's divider first, or set guide.count = 1",
        )?;
        require(
            count > 1 || antenna.divider.is_none(),
            || "a single guide has a power divider".to_owned(),
            "remove the divider, or raise guide.count",
        )?;
        let (length, vias) = antenna
            .divider
            .as_ref()
            .map_or((0.0, &[][..]), |divider| (divider.length, &divider.vias));
        let is_inside = |&[x, y]: &[f64; 2]| (0.0..length).contains(&x) && y.abs() < MAX_LENGTH;
        require(
            (0.0..MAX_LENGTH).contains(&length) && vias.iter().all(is_inside),
            || "the divider has a via outside its own length".to_owned(),
            "synthesise the divider again",
        )?;
        let length = nanometres(length);
        let vias = vias
            .iter()
            .map(|&[x, y]| Point::new(nanometres(x), nanometres(y)));
        let vias: Vec<Point> = vias.collect();

        let outer_wall = Point::new(length, count as Nm * wall);
        let wider = vias
            .iter()
            .chain([&outer_wall])
            .filter(|via| via.y.abs() > wall);
        let corners = wider.map(|via| Point::new(via.x - pad, via.y.abs() + pad));
        let edge = rising_hull(wall + pad, corners.collect());
        require(
            edge.first().is_none_or(|corner| corner.x >= 0),
            || "the divider widens at the taper".to_owned(),
            "reduce fab.via_ring, or give the divider an input guide",
        )?;
        Ok(Self {
            length,
            vias,
            reach: edge.last().map_or(wall + pad, |corner| corner.y),
            edge,
        })
    }
}

/// The convex line over `corners` from the height `floor` below the leftmost to the highest.
fn rising_hull(floor: Nm, mut corners: Vec<Point>) -> Vec<Point> {
    corners.sort_unstable();
    let mut hull = Vec::from_iter(corners.first().map(|first| Point::new(first.x, floor)));
    for corner in corners {
        if hull.last().is_some_and(|last| corner.y <= last.y) {
            continue;
        }
        while let [.., a, b] = hull[..] {
            let product = |x: Nm, y: Nm| i128::from(x) * i128::from(y);
            let turns_right =
                product(b.x - a.x, corner.y - a.y) < product(corner.x - a.x, b.y - a.y);
            if turns_right {
                break;
            }
            hull.pop();
        }
        hull.push(corner);
    }
    hull
}
