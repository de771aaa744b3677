//! One 1×2 junction of a divider: its walls, and the search for its tuning posts.
//!
//! The input guide opens into a cross guide, from whose far wall the two outputs leave. Where the
//! outputs share a wall this is a Y-junction; otherwise it is a T-junction with two bends.

use rayon::prelude::*;

use super::DividerGoal;
use crate::numeric::{Jacobian, Search};
use crate::solver::vias::{Junction, Plane, Point, Port, distance, mirrored};
use crate::synthesis::to_micrometre;

/// Searches for each depth of cross guide and each choice of posts.
const STARTS: u32 = 5;
/// The error of a post's place, in guide widths, that a design is judged with.
const DRILL_ERROR: f64 = 0.004;

/// A junction's half at y ≥ 0. Its x is from the near wall of the cross guide.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    /// The y of the output's centre line.
    pub spread: f64,
    /// The cross guide's depth, in via pitches.
    pub depth: i32,
    pub posts: Vec<Point>,
}

/// Where a post may stand: the ranges of its x and y.
type Region = [(f64, f64); 2];

impl DividerGoal {
    /// The whole number of pitches nearest to `widths` guide widths.
    pub(super) fn pitches(&self, widths: f64) -> i32 {
        (widths * self.guide.width / self.guide.via_pitch)
            .round()
            .max(1.0) as i32
    }

    /// The length of `count` pitches.
    pub(super) fn along(&self, count: i32) -> f64 {
        f64::from(count) * self.guide.via_pitch
    }

    /// The least distance from a post's centre to another via's.
    fn spacing(&self) -> f64 {
        self.guide.via_drill + self.web
    }

    /// The walls of `stage`, with `lead` pitches of input guide and `tail` of output guide.
    pub(super) fn walls(&self, stage: &Stage, lead: i32, tail: i32) -> Vec<Point> {
        let half = self.guide.width / 2.0;
        let row = |y: f64, from: i32, to: i32| (from..=to).map(move |i| [self.along(i), y]);
        let end = stage.depth + tail;
        let mut vias: Vec<Point> = row(half, -lead, 0).collect();
        vias.extend(row(stage.spread + half, 0, end));
        vias.extend(row(stage.spread - half, stage.depth, end));
        vias.extend(self.between(half, stage.spread + half).map(|y| [0.0, y]));
        let far_wall = self.between(half - stage.spread, stage.spread - half);
        vias.extend(
            far_wall
                .filter(|&y| y > -1e-9)
                .map(|y| [self.along(stage.depth), y]),
        );
        vias
    }

    /// Vias that close a wall between two corners, as near the guide's pitch as the shop allows.
    fn between(&self, from: f64, to: f64) -> impl Iterator<Item = f64> {
        let span = to - from;
        let tightest = self.spacing().min(self.guide.via_pitch);
        let wanted = (span / self.guide.via_pitch - 1e-6).ceil();
        let gaps = wanted.min((span / tightest + 1e-6).floor()).max(1.0);
        (1..gaps as u32).map(move |i| from + span * f64::from(i) / gaps)
    }

    /// The sets of posts to try: before the far wall, in the outer corner, and in the input.
    fn post_regions(&self, stage: &Stage) -> Vec<Vec<Region>> {
        // A micrometre more allows for rounding.
        let (width, clear) = (self.guide.width, self.spacing() + 1e-6);
        let depth = self.along(stage.depth);
        let outer = stage.spread + width / 2.0;
        let splitter = [(0.0, depth - clear), (0.0, 0.0)];
        let corner = [(clear, depth - clear), (outer - 0.6 * width, outer - clear)];
        // Between the outputs' walls a post may stand past the far wall.
        let throat = [
            (clear, depth + self.along(1)),
            (stage.spread - width / 2.0 + clear, outer - clear),
        ];
        let iris = [
            (clear - self.along(self.pitches(0.5)), 0.3 * width),
            (0.2 * width, width / 2.0 - clear),
        ];
        let arm = [(clear, depth - clear), (0.3 * width, outer - clear)];
        let sets = [
            vec![splitter, corner],
            vec![splitter, iris],
            vec![corner, iris],
            vec![splitter, corner, iris],
            vec![splitter, corner, arm],
            vec![corner, throat, iris],
        ];
        let has_room = |set: &Vec<Region>| set.iter().flatten().all(|(low, high)| low <= high);
        sets.into_iter().filter(has_room).collect()
    }

    /// The depths of cross guide to try, in pitches.
    pub(super) fn depths(&self, spread: f64) -> Vec<i32> {
        let widths: &[f64] = if spread < self.guide.width {
            &[0.33, 0.5, 0.67, 0.83, 1.0]
        } else {
            &[0.83, 1.0, 1.17]
        };
        let mut depths: Vec<i32> = widths.iter().map(|&widths| self.pitches(widths)).collect();
        depths.dedup();
        depths
    }

    /// The best posts for a cross guide of `depth`, and the reflection to expect with them.
    pub(super) fn tune_stage(
        &self,
        planes: &[Plane],
        spread: f64,
        depth: i32,
    ) -> Option<(f64, Stage)> {
        let bare = Stage {
            spread,
            depth,
            posts: Vec::new(),
        };
        let lead = self.pitches(0.5);
        let walls = self.walls(&bare, lead, 1);
        let ports = [
            (-self.along(lead), 0.0, -1.0),
            (self.along(depth + 1), spread, 1.0),
        ]
        .map(|(x, y, outward)| Port {
            at: [x, y],
            outward,
        });
        let junction = |plane: &Plane| plane.half_junction(&walls, &ports);
        let junctions: Vec<Junction> = planes.par_iter().map(junction).collect();

        let sets = self.post_regions(&bare);
        let trials: Vec<_> = sets
            .iter()
            .flat_map(|set| (1..=STARTS).map(move |n| (set, n)))
            .collect();
        let search =
            |(set, start): (&Vec<Region>, u32)| self.search(&junctions, &walls, set, start);
        let found: Vec<_> = trials.into_par_iter().filter_map(search).collect();
        let (score, posts) = found.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((score, Stage { posts, ..bare }))
    }

    /// One search, from point `start` of a Halton sequence over `regions`.
    fn search(
        &self,
        junctions: &[Junction],
        walls: &[Point],
        regions: &[Region],
        start: u32,
    ) -> Option<(f64, Vec<Point>)> {
        let width = self.guide.width;
        let bounds: Vec<(f64, f64)> = regions
            .iter()
            .flatten()
            .map(|(low, high)| (low / width, high / width))
            .collect();
        let first: Vec<f64> = (bounds.iter().zip([2, 13, 3, 5, 7, 11]))
            .map(|((low, high), base)| low + (high - low) * radical_inverse(start * 17, base))
            .collect();
        let place = |variables: &[f64]| -> Vec<Point> {
            let post = |xy: &[f64]| [xy[0], xy[1]].map(|v| to_micrometre(v * width));
            variables.chunks_exact(2).map(post).collect()
        };
        let evaluate = |variables: &[f64]| {
            let posts = place(variables);
            self.keep_apart(&posts, walls).then_some(())?;
            let solved: Vec<_> = junctions
                .iter()
                .map(|junction| junction.solve(&posts))
                .collect();
            let residuals = solved
                .iter()
                .flat_map(|one| [one.s[(0, 0)].re, one.s[(0, 0)].im]);
            Some((residuals.collect(), move || {
                Jacobian::from_fn(2 * solved.len(), 2 * posts.len(), |row, column| {
                    let slope = solved[row / 2].gradient[column / 2][column % 2] * width;
                    if row % 2 == 0 { slope.re } else { slope.im }
                })
            }))
        };
        let search = Search {
            bounds: &bounds,
            steps: 25,
            tolerance: 0.02,
        };
        let posts = place(&search.minimise(&first, evaluate)?);
        let risk = |junction: &Junction| {
            let solved = junction.solve(&posts);
            let slopes: f64 = solved
                .gradient
                .iter()
                .flatten()
                .map(|slope| slope.norm_sqr())
                .sum();
            solved.s[(0, 0)].norm() + slopes.sqrt() * DRILL_ERROR * width
        };
        Some((junctions.iter().map(risk).fold(0.0, f64::max), posts))
    }

    /// Whether `posts` and their images leave the shop's web between each other and to `walls`.
    fn keep_apart(&self, posts: &[Point], walls: &[Point]) -> bool {
        posts.iter().enumerate().all(|(index, &post)| {
            let own_image = (post[1] != 0.0).then(|| mirrored(post));
            let mut others = posts[..index].iter().chain(walls).copied().chain(own_image);
            others.all(|other| distance(post, other) >= self.spacing())
        })
    }
}

/// The digits of `index` in `base`, mirrored about the point.
fn radical_inverse(index: u32, base: u32) -> f64 {
    match index {
        0 => 0.0,
        _ => (f64::from(index % base) + radical_inverse(index / base, base)) / f64::from(base),
    }
}
