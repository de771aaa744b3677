//! The power divider that joins several guides to one feed.

/// The vias of a 1×N divider, all of the guide's own drill.
///
/// Its x runs from the feed's taper, where the first two vias stand a guide's width apart, to
/// [`length`](Self::length), where the guides' own walls begin. Its y is from the board's centre
/// line. The load's end of the board has its mirror image.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Divider {
    /// From the first vias to the first of the guides' own, which are not among `vias`.
    pub length: f64,
    /// The centres, as `[x, y]`, of the walls' vias and of the tuning posts.
    pub vias: Vec<[f64; 2]>,
}
