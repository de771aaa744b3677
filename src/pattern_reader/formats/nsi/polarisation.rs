//! What an NSI2000 header says of the components that are listed under it.

use super::stated;
use crate::pattern::basis::{Frame, Pair, State};
use crate::pattern::coordinates::Grid;
use crate::pattern::field::Basis;
use crate::pattern_reader::formats::scan::key;
use crate::pattern_reader::source::Source;

/// The listings of one frequency.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Principal,
    Cross,
    Both,
}

#[derive(Default)]
pub(super) struct Polarisation {
    frame: Option<Frame>,
    principal: Option<State>,
    /// Whether the title is that of the cross polarisation.
    pub shows_cross: bool,
}

impl Polarisation {
    /// Reads a line such as `far-field amplitude, eprincipal: linear, tau = 45.000 deg`.
    pub fn take_title(&mut self, text: &str) {
        let (subject, rest) = text.split_once(':').unwrap_or((text, ""));
        self.shows_cross = key(subject).ends_with("cross");
        let sense = key(rest);
        let says = |words: [&str; 3]| words.iter().any(|word| sense.contains(word));
        self.principal = if says(["rhc", "right", "circularrh"]) {
            Some(State::Right)
        } else if says(["lhc", "left", "circularlh"]) {
            Some(State::Left)
        } else {
            (stated(rest, "tau").filter(|_| sense.starts_with("lin"))).map(State::Linear)
        };
    }

    /// Reads a line such as `coordinate system: th-phi; polarization: l2 eth-eph, auto tau: off`.
    /// Components named after azimuth and elevation are those of the `azimuthal` grid.
    pub fn take_setup(&mut self, text: &str, azimuthal: Grid) {
        let Some((_, name)) = text.split_once("polarization") else {
            return;
        };
        let name = key(name);
        let frames = [
            (["l3", "ludwig3"], Frame::Ludwig3),
            (["etheph", "thetaephi"], Frame::SPHERICAL),
            (["eazeel", "eeleaz"], Frame::Along(azimuthal)),
            (["azel", "azoverel"], Frame::Along(Grid::AzEl)),
            (["elaz", "eloveraz"], Frame::Along(Grid::ElAz)),
        ];
        self.frame = (frames.into_iter())
            .find(|(marks, _)| marks.iter().any(|mark| name.contains(mark)))
            .map(|(_, frame)| frame);
    }

    /// The basis of a field whose listed amplitudes were multiplied by `factor`.
    pub fn basis(&self, content: Content, factor: f64, source: &mut Source) -> Basis {
        if content == Content::Cross {
            source.assume("holds the cross polarisation alone");
        }
        let (Some(frame), Some(principal)) = (self.frame, self.principal) else {
            if content == Content::Both {
                source.assume(
                    "P-pol is co-polar and X-pol cross-polar, as the header names no known basis",
                );
            }
            return Basis::CoCross;
        };
        let state = match content {
            Content::Both => return Basis::Pair(Pair::with_first(frame, principal)),
            Content::Principal => principal,
            Content::Cross => principal.orthogonal(),
        };
        Basis::One {
            frame,
            state,
            factor,
        }
    }
}
