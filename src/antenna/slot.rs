//! One radiating slot.

/// A longitudinal slot with round ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slot {
    /// The slot's number in the user's table, by which messages name it.
    pub number: u32,
    /// The guide that it is cut in, counted from 0 at the lowest y.
    pub guide: usize,
    /// The x of its centre; zero for the slot nearest the feed.
    pub position: f64,
    /// The y of its centre from the guide's centre line.
    pub offset: f64,
    /// Its length from tip to tip.
    pub length: f64,
    /// Its width.
    pub width: f64,
}
