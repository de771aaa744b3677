//! Curves with angles of their own, gathered into patterns.

use super::curves::grouped;
use crate::input::{Flag, InputError, remedy};
use crate::pattern::Pattern;
use crate::pattern_reader::partner;
use crate::pattern_reader::source::Source;

/// The patterns of one sheet.
pub(super) struct Curves {
    /// The line of the sheet's first row.
    pub line: usize,
    /// Whether the levels are the cross-polar levels of other curves.
    pub is_cross: bool,
    pub patterns: Vec<Pattern>,
}

/// One pattern for each frequency of `all`.
pub(super) fn patterns(all: Vec<Curves>, source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let mut each = Vec::new();
    for curves in all {
        let (line, is_cross) = (curves.line, curves.is_cross);
        each.extend(curves.patterns.into_iter().map(|p| (line, is_cross, p)));
    }
    each.sort_by_key(|(_, is_cross, _)| *is_cross);
    let mut merged = Vec::new();
    for group in grouped(each, |(.., pattern)| pattern.frequency.map(f64::to_bits)) {
        let mut whole = Pattern::new(group[0].2.frequency, group[0].2.scale, Vec::new());
        for (line, is_cross, pattern) in group {
            if pattern.scale != whole.scale {
                let problem = "starts a curve on another scale than the one before";
                return Err(source.fault(
                    line,
                    problem,
                    remedy!["give ", Flag("scale"), ", or split the file"],
                ));
            }
            for cut in pattern.cuts {
                match (
                    whole.cuts.iter_mut().find(|c| c.label == cut.label),
                    is_cross,
                ) {
                    (None, false) => whole.cuts.push(cut),
                    (Some(co), true) if co.cross.is_none() => {
                        source
                            .assume("the cross-polar curve is interpolated to the co-polar angles");
                        partner::note_missed(partner::onto_cut(co, &cut), source);
                    }
                    (None, true) => {
                        let problem = "starts a cross-polar curve that has no co-polar one";
                        return Err(source.fault(line, problem, "export both, or remove it"));
                    }
                    (Some(_), _) => {
                        let problem = "starts a second curve of the same frequency and cut";
                        let remedy =
                            "name each curve's plane or frequency in its header, or split the file";
                        return Err(source.fault(line, problem, remedy));
                    }
                }
            }
        }
        merged.push(whole);
    }
    Ok(merged)
}
