//! Via walls with TE10 ports, and the posts that may stand among them.
//!
//! Each port continues as a stub of the same via-walled guide, open at its far end and fed there by
//! a line source. Probes in the stubs part the incident waves A from the outgoing ones B, for each
//! source in turn, and S = B·A⁻¹. No port has to be matched.

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::waves::{Point, Site, Symmetry, Waves, coincide};
use crate::antenna::Guide;
use crate::numeric::{Factors, Matrix};

/// A port's reference plane, which passes through a pair of wall vias.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    /// Where the guide's centre line crosses it.
    pub at: Point,
    /// +1 if the guide leaves toward +x, and −1 toward −x.
    pub outward: f64,
}

/// The length in which higher modes die away, in whole via pitches; also near a quarter wave.
pub(super) fn settling_pitches(guide: &Guide) -> u32 {
    (0.36 * guide.width / guide.via_pitch).round().max(1.0) as u32
}

/// Three probes across the guide at `centre`.
pub(super) fn probes_across(guide: &Guide, centre: Point) -> [Site; 3] {
    let aside = guide.via_wall_width() / 4.0;
    [-aside, 0.0, aside].map(|y| Site::line([centre[0], centre[1] + y]))
}

/// The TE10 field on the centre line from those probes' `fields`, blind to TE20 to TE60.
pub(super) fn lowest_mode(fields: &[Complex64]) -> Complex64 {
    (fields[1] + (fields[0] + fields[2]) * FRAC_1_SQRT_2) / 2.0
}

/// The fixed walls at one frequency, factorised so that posts are cheap to try.
pub(crate) struct Junction {
    waves: Waves,
    gamma: Complex64,
    guide_width: f64,
    /// From a port's plane to its first probes, and from those to the second.
    probe_spacing: f64,
    walls: Vec<Site>,
    sources: Vec<Site>,
    probes: Vec<Site>,
    factors: Factors,
    /// The walls' waves for each source, negated, with no posts.
    from_sources: Matrix,
    walls_to_probes: Matrix,
    sources_to_probes: Matrix,
}

/// A junction's answer.
pub(crate) struct Scattered {
    /// Between the listed ports.
    pub s: Matrix,
    /// The derivative of the first port's reflection by each post's x and y, for an even field.
    pub gradient: Vec<[Complex64; 2]>,
}

impl Junction {
    /// `vias` and `ports`, whose guides have the propagation constant `gamma`.
    pub(super) fn new(
        waves: Waves,
        guide: &Guide,
        gamma: Complex64,
        vias: &[Point],
        ports: &[Port],
    ) -> Self {
        let settle = settling_pitches(guide);
        let along = |port: &Port, pitches: u32, y: f64| {
            let x = port.at[0] + port.outward * f64::from(pitches) * guide.via_pitch;
            [x, port.at[1] + y]
        };
        let stubs = ports.iter().flat_map(|port| {
            let sides = [-guide.width / 2.0, guide.width / 2.0];
            (0..=3 * settle + 1).flat_map(move |pitches| sides.map(|y| along(port, pitches, y)))
        });
        let mut walls: Vec<Site> = Vec::new();
        for at in vias.iter().copied().chain(stubs) {
            if waves.symmetry.lists(at) && !walls.iter().any(|wall| coincide(wall.at, at)) {
                walls.push(waves.via(at));
            }
        }
        let source = |port| Site::line(along(port, 3 * settle, 0.0));
        let sources: Vec<Site> = ports.iter().map(source).collect();
        let probes = ports.iter().flat_map(|port| {
            [settle, 2 * settle].map(|pitches| probes_across(guide, along(port, pitches, 0.0)))
        });
        let probes: Vec<Site> = probes.flatten().collect();
        let factors = Factors::new(&waves.interaction(&walls, &walls));
        Self {
            gamma,
            guide_width: guide.via_wall_width(),
            probe_spacing: f64::from(settle) * guide.via_pitch,
            from_sources: factors.solve(&waves.interaction(&walls, &sources)),
            walls_to_probes: waves.interaction(&probes, &walls),
            sources_to_probes: waves.interaction(&probes, &sources),
            waves,
            walls,
            sources,
            probes,
            factors,
        }
    }

    /// Solves the junction with `posts` added.
    pub fn solve(&self, posts: &[Point]) -> Scattered {
        let waves = &self.waves;
        let posts: Vec<Site> = posts.iter().map(|&at| waves.via(at)).collect();
        let from_posts = self.factors.solve(&waves.interaction(&self.walls, &posts));
        let walls_to_posts = waves.interaction(&posts, &self.walls);
        let among_posts = waves.interaction(&posts, &posts) - &walls_to_posts * &from_posts;
        let drive = &walls_to_posts * &self.from_sources - waves.interaction(&posts, &self.sources);
        let sent = Factors::new(&among_posts).solve(&drive);
        let fields = &self.sources_to_probes + waves.interaction(&self.probes, &posts) * &sent
            - &self.walls_to_probes * (&self.from_sources + &from_posts * &sent);

        let (incident, outgoing) = self.part_waves(&fields);
        let ports = self.sources.len();
        let unit_waves = Factors::new(&incident).solve(&Matrix::identity(ports, ports));
        let sent = sent * &unit_waves;
        let mut rest = sent.col_as_slice(0);
        let gradient = posts.iter().map(|post| {
            let own;
            (own, rest) = rest.split_at(post.len());
            waves
                .position_gradient(post, own)
                .map(|p| -p / (self.gamma * self.guide_width))
        });
        Scattered {
            gradient: gradient.collect(),
            s: outgoing * unit_waves,
        }
    }

    /// The incident and outgoing fields on each port's centre line, from the probes' `fields`.
    fn part_waves(&self, fields: &Matrix) -> (Matrix, Matrix) {
        let ports = self.sources.len();
        let growth = (self.gamma * self.probe_spacing).exp();
        let scale = self.waves.probe_response().inv();
        let wave = |growth: Complex64| {
            Matrix::from_fn(ports, ports, |port, source| {
                let field = |plane: usize| {
                    lowest_mode(&fields.col_as_slice(source)[6 * port + 3 * plane..])
                };
                scale * (field(1) - field(0) / growth) / (growth * growth - 1.0)
            })
        };
        (wave(growth), wave(growth.inv()))
    }

    /// The ports that a field of `symmetry` needs.
    pub(super) fn listed(ports: &[Port], symmetry: Symmetry) -> Vec<Port> {
        let on_axis = |port: &Port| coincide(port.at, [port.at[0], 0.0]);
        let needed =
            |port: &Port| symmetry.lists(port.at) && !(symmetry == Symmetry::Odd && on_axis(port));
        ports.iter().copied().filter(needed).collect()
    }
}
