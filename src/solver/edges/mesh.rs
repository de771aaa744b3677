//! The board's cross-section as segments, and the unknown field in its bare laminate.
//!
//! Lengths here are in radians of the highest wavenumber that the mesh serves. The laminate is a
//! rectangle, and its copper has no thickness. The guides are one conductor between the outer via
//! walls. On each side of them lies a rectangle of dielectric, which meets the air wherever it has
//! no copper.

use num_complex::Complex64;

use super::region::{Current, Region, SHAPES, STRIDE};
use super::segment::{DEGREE, FINE_NODES, Segment};
use super::sources::Sources;
use crate::antenna::BoardSection;

/// The longest segment, in radians of the wave beside it.
const LONGEST: f64 = 4.8;
/// The segment at a copper edge or a corner is at most this many substrate thicknesses long.
const AT_EDGE: f64 = 2.0;
/// How much longer each segment may be than its neighbour toward such an edge.
const GROWTH: f64 = 5.0;
/// Edges closer together than this many substrate thicknesses are one.
const SAME_EDGE: f64 = 0.01;

/// The magnetic currents that a region sees in one symmetry about the mirror z = 0.
pub(super) struct Part {
    /// Their sign in that mirror.
    pub symmetry: f64,
    /// The copies of the listed segments on one side of the centre line.
    pub copies: f64,
    /// Each unknown's share in this symmetry.
    pub unknowns: Vec<Current>,
    /// The share of a current on the top face.
    pub top_share: f64,
}

/// One board's cross-section, for y ≥ 0.
pub(super) struct Mesh {
    pub air: Region,
    pub air_parts: Vec<Part>,
    pub laminate: Region,
    pub laminate_parts: Vec<Part>,
    pub sources: Sources,
    /// The sources in the air's functions.
    pub source_currents: Vec<Current>,
    /// The height of the top face above the air's mirror z = 0.
    pub top: f64,
    /// From the middle of the top face to the furthest corner.
    pub radius: f64,
}

/// The ends of the segments from `from` to `to`, without the first. They shorten toward `to`, and
/// toward `from` too if that is an edge.
fn graded(from: f64, to: f64, is_edge: bool, shortest: f64, longest: f64) -> Vec<f64> {
    let (mut low, mut high, mut length) = (vec![from], vec![to], shortest);
    let sides = 1.0 + f64::from(is_edge);
    let left = |low: &[f64], high: &[f64]| high[high.len() - 1] - low[low.len() - 1];
    while length < longest / 1.5 && left(&low, &high) > (sides + 0.5) * length {
        high.push(high[high.len() - 1] - length);
        if is_edge {
            low.push(low[low.len() - 1] + length);
        }
        length *= GROWTH;
    }
    let (start, rest) = (low[low.len() - 1], left(&low, &high));
    let count = (rest / length.min(longest) / 1.001).ceil();
    low.extend((1..count as usize).map(|step| start + rest * step as f64 / count));
    low.into_iter()
        .skip(1)
        .chain(high.into_iter().rev())
        .collect()
}

/// The segments through `corners`.
fn chain(corners: impl Iterator<Item = [f64; 2]>) -> Vec<Segment> {
    let corners: Vec<Complex64> = corners.map(|[y, z]| Complex64::new(y, z)).collect();
    let segment = |ends: &[Complex64]| Segment::new(ends[0], ends[1]);
    corners.windows(2).map(segment).collect()
}

/// One function of the tangential electric field in the bare laminate.
#[derive(Clone, Copy)]
enum Unknown {
    /// On the upper half of the board, by its index along the top face and then the side.
    Upper(usize),
    /// The mirror image of that one.
    Lower(usize),
    /// Eₓ half-way up the side.
    Middle,
}

impl Mesh {
    /// The mesh of `section` on a substrate of this `thickness` and `permittivity`, for wavenumbers
    /// up to `k0`. Its segments are `fineness` times as short as usual.
    pub fn new(
        section: &BoardSection,
        (thickness, permittivity): (f64, f64),
        is_on_metal: bool,
        k0: f64,
        fineness: f64,
    ) -> Self {
        let height = k0 * thickness;
        let [walls, top_copper, ground, edge] = [
            section.walls,
            section.top_copper,
            section.ground,
            section.width,
        ]
        .map(|width| k0 * width / 2.0);
        let count = 2 * ((1.15 * walls + 3.3) * fineness.sqrt() / 2.0).ceil() as usize;
        let sources = Sources::new(section.walls / 2.0, count);

        // The sources' own field must be resolved, which takes two functions for each.
        let core = ((count + 2) as f64 * fineness / DEGREE as f64).ceil() as usize;
        let mut ends: Vec<f64> = (0..=core).map(|i| walls * i as f64 / core as f64).collect();
        let longest = LONGEST / permittivity.sqrt() / fineness;
        let shortest = (AT_EDGE * height / fineness.powi(2)).min(longest);
        for next in [top_copper, ground, edge] {
            let last = ends[ends.len() - 1];
            if next - last > SAME_EDGE * height {
                ends.extend(graded(last, next, ends.len() > core + 1, shortest, longest));
            }
        }
        let (faces, edge) = (ends.len() - 1, ends[ends.len() - 1]);
        let covered = |copper: f64| ends.partition_point(|end| *end < copper - SAME_EDGE * height);
        let bare_from = [top_copper, if is_on_metal { edge } else { ground }];
        let [upper, lower] = bare_from.map(|copper| STRIDE * covered(copper).min(faces) + 1);
        let (side, middle) = (STRIDE * faces, STRIDE * (faces + 1));
        let unknowns: Vec<Unknown> = (upper..middle)
            .map(Unknown::Upper)
            .chain((lower..middle).map(Unknown::Lower))
            .chain([Unknown::Middle])
            .collect();

        // `shift` gives a region's own index of a function.
        let halves = |shift: &dyn Fn(usize) -> usize| {
            let part = |symmetry: f64| {
                let share = |unknown: &Unknown| match *unknown {
                    Unknown::Upper(index) => vec![(shift(index), 0.5)],
                    Unknown::Lower(index) => vec![(shift(index), symmetry / 2.0)],
                    Unknown::Middle => vec![(shift(middle), (1.0 - symmetry) / 2.0)],
                };
                Part {
                    symmetry,
                    copies: 2.0,
                    unknowns: unknowns.iter().map(share).collect(),
                    top_share: 0.5,
                }
            };
            vec![part(1.0), part(-1.0)]
        };
        // On metal the air has the whole side, whose lower half runs the other way than its image.
        let whole = |unknown: &Unknown| match *unknown {
            Unknown::Upper(index) => vec![(index, 1.0)],
            Unknown::Lower(index) => {
                let order = SHAPES[index - side].value[0].0 + usize::from(index - side > DEGREE);
                vec![(
                    index + STRIDE,
                    if order.is_multiple_of(2) { 1.0 } else { -1.0 },
                )]
            }
            Unknown::Middle => vec![(middle, 1.0)],
        };
        let (top, air_parts) = if is_on_metal {
            let part = Part {
                symmetry: 1.0,
                copies: 1.0,
                unknowns: unknowns.iter().map(whole).collect(),
                top_share: 1.0,
            };
            (height, vec![part])
        } else {
            (height / 2.0, halves(&|index| index))
        };
        let down = [top - height / 2.0]
            .into_iter()
            .chain(is_on_metal.then_some(0.0));
        let air = chain((ends.iter().map(|&y| [y, top])).chain(down.map(|z| [edge, z])));
        let face = ends[core..].iter().map(|&y| [y, height / 2.0]);
        let laminate = chain(
            [[ends[core], 0.0]]
                .into_iter()
                .chain(face)
                .chain([[edge, 0.0]]),
        );
        Self {
            source_currents: project(&sources, &air[..core], k0, walls),
            air: Region::outside(air),
            air_parts,
            laminate: Region::inside(laminate),
            laminate_parts: halves(&|index| index + STRIDE - STRIDE * core),
            sources,
            top,
            radius: edge.hypot(2.0 * top),
        }
    }
}

/// Each of `sources` in the axial functions of `segments`, which reach to `walls`.
fn project(sources: &Sources, segments: &[Segment], k0: f64, walls: f64) -> Vec<Current> {
    let mut currents = vec![Vec::new(); sources.count()];
    for (index, segment) in segments.iter().enumerate() {
        let mut moments = vec![[0.0; DEGREE]; sources.count()];
        for (t, weights) in FINE_NODES.iter() {
            let densities = sources.densities(segment.at(*t).re / k0);
            for (moments, density) in moments.iter_mut().zip(densities) {
                for (moment, weight) in moments.iter_mut().zip(weights) {
                    *moment += weight * density / walls;
                }
            }
        }
        for (current, moments) in currents.iter_mut().zip(moments) {
            let term = |n: usize| (STRIDE * index + 1 + n, moments[n] * (n as f64 + 0.5));
            current.extend((0..DEGREE).map(term));
        }
    }
    currents
}
