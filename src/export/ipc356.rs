//! The IPC-D-356A netlist, against which a shop tests the bare board.
//!
//! Without one, a shop that sees the line joined to the ground stops the order to ask.

use super::nets::{Net, Nets};
use super::{SOFTWARE, VERSION};
use crate::layout::{Board, HoleRole, Nm, Point};

/// The columns that a record has for a net's name. Longer names go by an alias.
const NAME_WIDTH: usize = 14;
/// The largest size, in a record's four digits.
const MAX_SIZE: Nm = 9_999;
/// The largest coordinate, in a record's six digits.
const MAX_COORDINATE: Nm = 999_999;
/// The format's units: micrometres, and ten-thousandths of an inch for what those cannot hold.
const UNITS: [(&str, Nm); 2] = [("CUST 1", 1_000), ("CUST 0", 2_540)];

/// The netlist of `board`, unless it is too large for the format's columns.
pub(super) fn write(board: &Board, nets: &Nets, stem: &str) -> Option<String> {
    let largest_drill = board.holes.iter().map(|hole| hole.drill).max().unwrap_or(0);
    let (units, unit) = UNITS.into_iter().find(|&(_, unit)| {
        board.size.x.max(board.size.y) <= MAX_COORDINATE * unit && largest_drill <= MAX_SIZE * unit
    })?;
    let count = |length: Nm| (length + unit / 2) / unit;
    let size = |length: Nm| count(length).min(MAX_SIZE);
    // Columns 42 to 74. S0 says that no solder mask covers the pad.
    let pad = |at: Point, width: Nm, height: Nm| {
        let (x, y, width, height) = (count(at.x), count(at.y), size(width), size(height));
        format!("X{x:+07}Y{y:+07}X{width:04}Y{height:04}R000 S0")
    };
    let name = |net: Net| match net {
        None => "N/C".to_owned(),
        Some(net) if nets.names[net].len() > NAME_WIDTH => format!("NNAME{net}"),
        Some(net) => nets.names[net].clone(),
    };

    let printable = |c: char| if c.is_ascii_graphic() { c } else { '_' };
    let job: String = stem.chars().map(printable).take(64).collect();
    let mut lines = vec![
        format!("C  Bare-board netlist written by {SOFTWARE} {VERSION}"),
        "C  The vias join each signal line to its ground, so the two are one net.".to_owned(),
        "C  THIS SHORT IS INTENDED: it is the wall of a waveguide.".to_owned(),
        "C  The origin and the hole sizes are those of the drill files.".to_owned(),
        format!("P  JOB   {job}"),
        "P  CODE  00".to_owned(),
        format!("P  UNITS {units}"),
        "P  VER   IPC D 356A".to_owned(),
        "P  IMAGE PRIMARY".to_owned(),
    ];
    for (net, long) in nets.names.iter().enumerate() {
        if long.len() > NAME_WIDTH {
            lines.push(format!("P  NNAME{net:<5} {long}"));
        }
    }

    let mut records = Vec::new();
    for launch in &nets.launches {
        let pad = pad(launch.centre, launch.size.x, launch.size.y);
        // Pin 1 is the line, reached from layer 1; pin 2 is the ground, reached from layer 2.
        for (net, pin) in launch
            .nets
            .into_iter()
            .zip(1..)
            .filter(|(net, _)| net.is_some())
        {
            let (name, part) = (name(net), &launch.reference);
            records.push((
                net,
                format!("327{name:<17}{part:<6}-{pin:<4}       A{pin:02}{pad}"),
            ));
        }
    }
    let mut screws = 0;
    for land in &nets.holes {
        let hole = land.hole;
        // Columns 21 to 32. M marks a point in the middle of a net.
        let part = if hole.role == HoleRole::Via {
            "VIA   -    M".to_owned()
        } else {
            screws += 1;
            format!("H{screws:<5}-1    ")
        };
        let (code, plating) = if hole.plated { (317, 'P') } else { (367, 'U') };
        let (name, drill) = (name(land.net), size(board.ordered_diameter(hole)));
        let pad = pad(hole.centre, land.diameter, 0);
        records.push((
            land.net,
            format!("{code}{name:<17}{part}D{drill:04}{plating}A00{pad}"),
        ));
    }
    records.sort_by_key(|&(net, _)| (net.is_none(), net));
    lines.extend(records.into_iter().map(|(_, record)| record));
    lines.push("999\n".to_owned());
    Some(lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::antenna::thesis_antenna;
    use crate::layout::LayoutOptions;

    fn netlist(change: impl FnOnce(&mut Board)) -> Option<String> {
        let mut board = Board::new(&thesis_antenna(), &LayoutOptions::default()).unwrap();
        board.pieces[0].name = "a".to_owned();
        change(&mut board);
        write(&board, &Nets::new(&board), "ö\n999")
    }

    #[test]
    fn records_keep_to_their_columns() {
        let text = netlist(|_| ()).unwrap();
        for line in [
            "P  JOB   __999",
            "327A                J1    -1          A01X+000500Y+010000X1000Y1250R000 S0",
            "317A                VIA   -    MD0800PA00X+006100Y+007000X1100Y0000R000 S0",
            "367N/C              H1    -1    D2060UA00X+002790Y+005235X2060Y0000R000 S0",
        ] {
            assert!(text.lines().any(|found| found == line), "{line}");
        }
    }

    #[test]
    fn what_overflows_a_column_is_never_cut_short() {
        let aliased =
            netlist(|board| board.pieces[0].name = "a-very-long-name".to_owned()).unwrap();
        assert!(aliased.contains("P  NNAME0     A-VERY-LONG-NAME\n327NNAME0  "));
        let inches = netlist(|board| board.size.x = 1_200_000_000).unwrap();
        assert!(inches.contains("CUST 0") && inches.contains("D0315PA00X+002402"));
        assert_eq!(netlist(|board| board.size.x = 3_000_000_000), None);
    }
}
