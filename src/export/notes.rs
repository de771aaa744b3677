//! What a shop must be told that its CAM software will not read from the other files.
//!
//! The order notes and the drawing print the same [`Order`], so they cannot disagree. Its own
//! words are ASCII, which survives any order form.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{File, one_line};
use crate::layout::{Board, HoleRole, Nm, format_mm, millimetres};
use crate::units::format_trimmed;

/// The most characters in a line.
pub(super) const LINE: usize = 78;

/// What each file in the zip holds, by the end of its name.
const CONTENTS: [(&str, &str); 11] = [
    (".gtl", "Top copper, the slotted side"),
    (".gbl", "Bottom copper, seen from the top"),
    (".gts", "Top mask: all open"),
    (".gbs", "Bottom mask: all open"),
    (".gm1", "Profile, along the line's centre"),
    ("-PTH.drl", "Plated holes"),
    ("-NPTH.drl", "Unplated holes"),
    (".gbrjob", "Size and stack-up"),
    (".d356", "IPC-D-356 netlist"),
    ("-notes.txt", "Order notes"),
    ("-drawing.pdf", "Fabrication drawing"),
];

/// A titled run of lines, for a fixed-width font.
pub(super) struct Section {
    pub title: &'static str,
    /// A table's column headings.
    pub header: Option<String>,
    /// Each is the lines of one row or note, which stay together.
    pub entries: Vec<Vec<String>>,
}

/// Everything that is said in words.
pub(super) struct Order {
    pub specification: Section,
    pub tolerances: Section,
    /// An entry for each tool of [`Board::drill_chart`], indented to leave room for its symbol.
    pub drills: Section,
    pub instructions: Section,
    pub files: Section,
}

impl Order {
    /// The order for `board`, whose zip holds `files`, the notes and the drawing.
    pub fn new(board: &Board, stem: &str, files: &[File]) -> Self {
        Self {
            specification: specification(board),
            tolerances: tolerances(board),
            drills: drills(board),
            instructions: instructions(board),
            files: file_list(stem, files),
        }
    }

    /// The order notes, in plain text.
    pub fn text(&self, stem: &str) -> String {
        let mut lines = vec![format!(
            "{stem}: microwave board, 2 layers. Lengths are in mm."
        )];
        for section in [
            &self.specification,
            &self.drills,
            &self.tolerances,
            &self.instructions,
            &self.files,
        ] {
            lines.extend([String::new(), section.title.to_owned()]);
            lines.extend(section.header.clone());
            lines.extend(section.entries.concat());
        }
        lines.join("\n") + "\n"
    }
}

/// `word` in parts of at most `room` columns. A Chinese, Japanese or Korean character takes two.
pub(super) fn broken(word: &str, room: usize) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for letter in word.chars() {
        match parts.last_mut() {
            Some(part) if part.width() + letter.width().unwrap_or(0) <= room => part.push(letter),
            _ => parts.push(letter.into()),
        }
    }
    parts
}

/// `text` after `label`, wrapped to [`LINE`] with later lines indented as far as the label.
pub(super) fn hanging(label: &str, text: &str) -> Vec<String> {
    let indent = label.chars().count();
    let room = LINE.saturating_sub(indent).max(1);
    let mut lines: Vec<String> = Vec::new();
    for word in one_line(text).split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.width() + 1 + word.width() <= room => *line += &format!(" {word}"),
            _ => lines.extend(broken(word, room)),
        }
    }
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    let lines = labels.zip(lines);
    lines
        .map(|(label, line)| format!("{label:indent$}{line}"))
        .collect()
}

/// `length` in millimetres, to the tenth of a micrometre.
pub(super) fn mm(length: Nm) -> String {
    format_trimmed(millimetres(length), 4)
}

/// The radius of the cylinder that the bottom copper lies on once the board is bent.
pub(super) fn mandrel_radius(board: &Board) -> Option<Nm> {
    let stackup = &board.stackup;
    // Coupons stay flat.
    board.antenna()?;
    Some(stackup.bend_radius? - stackup.substrate / 2 - stackup.copper.unwrap_or(0))
}

fn labelled(title: &'static str, rows: &[(&str, String)]) -> Section {
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0) + 2;
    let entries = rows
        .iter()
        .map(|(label, text)| hanging(&format!("{label:width$}"), text));
    Section {
        title,
        header: None,
        entries: entries.collect(),
    }
}

fn specification(board: &Board) -> Section {
    let stackup = &board.stackup;
    let form = match board.pieces.len() {
        0 | 1 => "single board, routed".to_owned(),
        count => format!("one panel of {count} different pieces, routed, with tabs"),
    };
    let mut size = format!("{} x {} mm, {form}", mm(board.size.x), mm(board.size.y));
    if let Some(width) = board.narrow_width() {
        size += &format!("; the antenna is {} mm wide along its slots", mm(width));
    }
    let laminate = format!(
        "{}, {} mm without copper",
        stackup.material,
        mm(stackup.substrate)
    );
    let dielectric = format!(
        "permittivity {}, loss tangent {} (design values)",
        stackup.permittivity, stackup.loss_tangent
    );
    let copper = stackup.copper.map_or_else(
        || "not specified: ask the customer".to_owned(),
        |copper| format!("{} mm on each side, finished (after plating)", mm(copper)),
    );
    let fixed = [
        (
            "Finish",
            "immersion silver, or else OSP; no nickel, no HASL",
        ),
        (
            "Vias",
            "0.02 mm of copper or more on the wall; not filled or tented",
        ),
        ("Mask", "none, and no legend"),
        ("Impedance", "no test needed: hold the drawn widths"),
    ];
    let mut rows = vec![
        ("Size", size),
        ("Laminate", laminate),
        ("", dielectric),
        ("Copper", copper),
    ];
    if let Some(part) = &board.part {
        rows.push((
            "Connector",
            format!("{} end launch, fitted by the customer", part.name),
        ));
    }
    rows.push(("Design", format!("hash {}", board.design_hash())));
    rows.extend(fixed.map(|(label, text)| (label, text.to_owned())));
    labelled("SPECIFICATION", &rows)
}

fn tolerances(board: &Board) -> Section {
    let held = &board.shop.tolerances;
    let within = |metres: f64| format!("+/-{} mm", format_trimmed(metres * 1e3, 4));
    let rows = [
        ("Each etched edge", within(held.etch)),
        ("Slot and line sizes", within(2.0 * held.etch)),
        ("Top copper to holes", within(held.registration)),
        ("Drilled diameter", within(held.drill)),
        ("Finished copper", within(held.copper)),
        ("Laminate thickness", within(held.substrate)),
        ("Length and width", within(held.outline)),
    ];
    labelled("TOLERANCES", &rows)
}

fn drills(board: &Board) -> Section {
    let row = |[tool, count, drill, file, plated, role]: [&str; 6]| {
        format!("    {tool:<9}{count:>6}{drill:>10}{file:>10}  {plated:<8}{role}")
    };
    let chart = board.drill_chart();
    // Each drill file numbers its own tools.
    let plated_tools = chart.iter().filter(|holes| holes[0].plated).count();
    let entries = chart.iter().zip(1..).map(|(holes, number): (_, usize)| {
        let hole = &holes[0];
        let (tool, plated) = if hole.plated {
            (format!("PTH T{number:02}"), "yes")
        } else {
            (format!("NPTH T{:02}", number - plated_tools), "no")
        };
        let role = match hole.role {
            HoleRole::Via => "vias",
            HoleRole::Mounting => "connector screws",
        };
        let [drill, file] = [hole.drill, board.ordered_diameter(hole)].map(format_mm);
        let count = holes.len().to_string();
        vec![row([&tool, &count, &drill, &file, plated, role])]
    });
    Section {
        title: "DRILL CHART",
        header: Some(row(["Tool", "Count", "Drill", "In file", "Plated", "Use"])),
        entries: entries.collect(),
    }
}

fn instructions(board: &Board) -> Section {
    let holes = match board.hole_allowance() {
        0 => "Hole diameters are TOOL sizes, not finished sizes. DO NOT ENLARGE them.".to_owned(),
        allowance => format!(
            "Plated holes are given at FINISHED size in the drill file. Drill them exactly {} mm \
             larger, as under Drill in the chart.",
            mm(allowance)
        ),
    };
    let artwork = match board.etch_compensation() {
        0 => "The Gerber files give FINISHED copper sizes. Add your own etch compensation."
            .to_owned(),
        edge => format!(
            "The Gerber files ALREADY hold {} mm of etch compensation on each copper edge. Add \
             none. The drawing gives the finished sizes.",
            mm(edge)
        ),
    };
    let edges = match board.ports.len() {
        1 => "Copper runs to the edge at the connector. Do not pull it back. Leave that edge",
        _ => "Copper runs to the edge at the connectors. Do not pull it back. Leave those edges",
    };
    let mut notes = vec![
        format!(
            "{holes} The drilled via walls form a waveguide: do not move, merge or drop any hole, \
             however close to the next."
        ),
        artwork,
    ];
    notes.extend(
        [
            "Do not substitute the laminate.",
            "No solder mask, legend, logo, order number or copper thieving on either side. The \
             mask files open the whole board.",
            "The narrow openings in the top copper are antenna slots. They are etched, not \
             routed. Do not fill or move them. Their differences in length and place are intended.",
            "Registration of the top copper to the drilled holes is critical.",
            &format!("{edges} unplated and free of burrs."),
            "The vias join the feed lines, the top copper and the bottom copper, so signal and \
             ground are one net in the netlist. This short is intended.",
        ]
        .map(str::to_owned),
    );
    if !board.marks.is_empty() {
        notes.push(
            "The letters and numbers that are etched in the copper are intended. Keep them as drawn, \
             with their isolated pieces."
                .to_owned(),
        );
    }
    if board.pieces.len() > 1 {
        notes.push(
            "Rout the closed channels in the profile and deliver the panel whole, on its tabs. \
             Isolated copper marks and test patterns are intended: keep them as drawn."
                .to_owned(),
        );
    }
    if let Some((radius, mandrel)) = board.stackup.bend_radius.zip(mandrel_radius(board)) {
        notes.push(format!(
            "Deliver the board FLAT; all dimensions are those of the flat board. The customer \
             bends it along its length, slots outward, with the bottom copper on a mandrel of \
             radius {} mm ({} mm at the laminate's mid-plane).",
            mm(mandrel),
            mm(radius)
        ));
    }
    let entries = notes.iter().zip(1..);
    let entries = entries.map(|(note, number)| hanging(&format!("{number:>2}. "), note));
    Section {
        title: "NOTES",
        header: None,
        entries: entries.collect(),
    }
}

fn file_list(stem: &str, files: &[File]) -> Section {
    let names = files.iter().map(|(name, _)| name.as_str());
    let endings = names.map(|name| name.strip_prefix(stem).unwrap_or(name));
    let entries = endings.chain(["-notes.txt", "-drawing.pdf"]).map(|ending| {
        let known = CONTENTS.iter().find(|(known, _)| *known == ending);
        let content = known.map_or("", |(_, content)| content);
        let name = format!("{stem}{ending}");
        if stem.chars().count() <= 28 {
            let width = stem.chars().count() + 14;
            vec![format!("{name:width$}{content}")]
        } else {
            hanging("", &format!("{name}: {content}"))
        }
    });
    Section {
        title: "FILES",
        header: None,
        entries: entries.collect(),
    }
}
