//! The conducting surface that the slots open into, and their places on it.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::edges::is_in_air;
use crate::antenna::{Antenna, Bend, Slot};

/// The shape of what the slots open in. Radii are those of the outer copper's face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Surface {
    Plane,
    /// A conductor that continues past the board's edges.
    Cylinder(f64),
    /// The board alone, bent in air.
    Ring(f64),
}

/// A slot's outer aperture, as the rectangle of the same area.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    /// Along the surface, from the middle of the slot row.
    pub x: f64,
    /// From the board's centre line.
    pub y: f64,
    pub half_length: f64,
    pub width: f64,
}

impl Surface {
    /// The surface of `antenna`.
    pub fn of(antenna: &Antenna) -> Self {
        let laminate = &antenna.laminate;
        let Bend::Radius(mid) = antenna.bend else {
            return Self::Plane;
        };
        let radius = mid + laminate.thickness / 2.0 + laminate.copper;
        match is_in_air(antenna) {
            true => Self::Ring(radius),
            false => Self::Cylinder(radius),
        }
    }

    /// The radius, unless it is flat.
    pub fn radius(self) -> Option<f64> {
        match self {
            Self::Plane => None,
            Self::Cylinder(radius) | Self::Ring(radius) => Some(radius),
        }
    }

    /// The distance `along`, or the other way round the cylinder if that is shorter. A ring
    /// hides nothing, so there it is the chord.
    pub fn shortest_way(self, along: f64) -> f64 {
        match self {
            Self::Plane => along,
            Self::Cylinder(radius) => along - TAU * radius * (along / (TAU * radius)).round(),
            Self::Ring(radius) => 2.0 * radius * (along / (2.0 * radius)).sin(),
        }
    }
}

impl Opening {
    /// Where `slot` lies once `antenna` is bent, which stretches the outer copper.
    pub fn of(antenna: &Antenna, slot: &Slot, middle: f64) -> Self {
        let laminate = &antenna.laminate;
        let stretch = |depth: f64| match antenna.bend {
            Bend::Flat => 1.0,
            Bend::Radius(mid) => 1.0 + (laminate.thickness / 2.0 + depth) / mid,
        };
        let rectangle = slot.length - slot.width * (1.0 - FRAC_PI_4);
        Self {
            x: (slot.position - middle) * stretch(laminate.copper),
            y: antenna.guide.centre_line(slot.guide) + slot.offset,
            half_length: rectangle * stretch(laminate.copper / 2.0) / 2.0,
            width: slot.width,
        }
    }
}
