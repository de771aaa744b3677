//! The levels that a table's columns give.

/// The levels of one frequency and cut of a wide table, or all those of a long one.
pub(super) struct Series {
    /// The co-polar column.
    pub column: usize,
    /// In dB, one for each row.
    pub co: Vec<f64>,
    pub cross: Vec<Option<f64>>,
}
