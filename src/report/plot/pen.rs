//! How one source's traces are told from another's.

/// The colours of Okabe and Ito's palette that show on white. Colour-blind readers tell them apart.
const COLOURS: [&str; 6] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
];
/// One fewer than the colours, so that thirty sources pass before a pair repeats.
const DASHES: [&str; 5] = ["7 3", "2 2.5", "9 3 2 3", "4 4", "12 3 2 3 2 3"];
/// Path data about the origin: a square, a triangle, a diamond, a circle, a downward triangle.
const MARKERS: [&str; 5] = [
    "m-3.2-3.2h6.4v6.4h-6.4z",
    "m0-4.4l4.2 7.4h-8.4z",
    "m0-4.6l4.6 4.6-4.6 4.6-4.6-4.6z",
    "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z",
    "m0 4.4l4.2-7.4h-8.4z",
];

/// A colour with its own dash and marker, so that a plot also reads in grey.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pen {
    pub colour: &'static str,
    pub(super) dash: &'static str,
    pub(super) marker: &'static str,
}

impl Pen {
    /// The pen of the `index`th source. The first is solid and black.
    pub fn nth(index: usize) -> Self {
        match index.checked_sub(1) {
            None => Self {
                colour: "#1b1f24",
                dash: "none",
                marker: "m-2.4 0a2.4 2.4 0 1 0 4.8 0a2.4 2.4 0 1 0-4.8 0z",
            },
            Some(index) => Self {
                colour: COLOURS[index % COLOURS.len()],
                dash: DASHES[index % DASHES.len()],
                marker: MARKERS[index % MARKERS.len()],
            },
        }
    }
}
