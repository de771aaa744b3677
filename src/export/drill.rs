//! XNC, the strict subset of Excellon: metric, with decimal points and the Gerbers' origin.

use super::{SOFTWARE, Timestamp, VERSION};
use crate::layout::{Board, HoleRole, Nm, format_mm};

/// The drill file of the plated or the unplated holes, if there are any.
pub(super) fn write(board: &Board, plated: bool, date: Option<Timestamp>) -> Option<String> {
    let mut tools = board.drill_chart();
    tools.retain(|holes| holes[0].plated == plated);
    if tools.is_empty() {
        return None;
    }
    let function = if plated {
        "Plated,1,2,PTH"
    } else {
        "NonPlated,1,2,NPTH"
    };
    let mut lines = vec![
        "M48".to_owned(),
        format!("; #@! TF.GenerationSoftware,{SOFTWARE},{SOFTWARE},{VERSION}"),
        format!("; #@! TF.FileFunction,{function}"),
        "; #@! TF.SameCoordinates".to_owned(),
    ];
    lines.extend(date.map(|date| format!("; #@! TF.CreationDate,{}", date.iso_8601())));
    lines.push(format!("; {}", board.drill_note()));
    lines.push("METRIC".to_owned());
    for (holes, tool) in tools.iter().zip(1..) {
        let function = match holes[0].role {
            HoleRole::Via => "ViaDrill",
            HoleRole::Mounting => "MechanicalDrill",
        };
        lines.push(format!("; #@! TA.AperFunction,{function}"));
        let diameter = decimal(board.ordered_diameter(&holes[0]));
        lines.push(format!("T{tool:02}C{diameter}"));
    }
    lines.extend(["%", "G05"].map(str::to_owned));
    for (holes, tool) in tools.iter().zip(1..) {
        lines.push(format!("T{tool:02}"));
        let centres = holes.iter().map(|hole| hole.centre);
        lines.extend(centres.map(|at| format!("X{}Y{}", decimal(at.x), decimal(at.y))));
    }
    lines.push("M30\n".to_owned());
    Some(lines.join("\n"))
}

/// Millimetres with at least three decimals. Without its point, readers would rescale a number.
fn decimal(length: Nm) -> String {
    let text = format_mm(length);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    format!("{whole}.{fraction:0<3}")
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_keep_their_point_and_every_nanometre() {
        let numbers = [7_000_000, 4_100_000, 12_345_678].map(super::decimal);
        assert_eq!(numbers, ["7.000", "4.100", "12.345678"]);
    }
}
