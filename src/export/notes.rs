//! What a shop must be told that its CAM software will not read from the other files.

use super::one_line;
use crate::layout::{Board, HoleRole, format_mm};

const INSTRUCTIONS: &str = "\
1. Hole diameters are TOOL sizes, not finished sizes. DO NOT ENLARGE them.
   The drilled via walls form a waveguide.
2. Do not substitute the laminate.
3. No solder mask, legend, logo, order number or copper thieving on either
   side. The mask files open the whole board.
4. The narrow openings in the top copper are antenna slots. They are etched,
   not routed. Finished sizes must be as drawn; do not fill or move them.
5. Registration of the top copper to the drilled holes is critical.
6. Copper runs to the board's edge at the connectors. Do not pull it back.
7. The vias join the top and bottom copper. This short is intended.
8. Use a finish without nickel, such as immersion silver or OSP.
";

/// The order notes of `board`, in plain text.
pub(super) fn write(board: &Board, stem: &str) -> String {
    let stackup = &board.stackup;
    let copper = stackup.copper.map_or_else(
        || "not specified: ask the customer".to_owned(),
        |copper| {
            format!(
                "{} mm on each side, finished (after plating)",
                format_mm(copper)
            )
        },
    );
    let mut lines = vec![
        format!("{stem}: microwave antenna, 2 layers\n"),
        format!(
            "Size      {} x {} mm",
            format_mm(board.size.x),
            format_mm(board.size.y)
        ),
        format!(
            "Laminate  {}, {} mm without copper, permittivity {}",
            one_line(&stackup.material),
            format_mm(stackup.substrate),
            stackup.permittivity
        ),
        format!("Copper    {copper}"),
    ];
    for holes in board.drill_chart() {
        let plating = if holes[0].plated {
            "plated"
        } else {
            "not plated"
        };
        let role = match holes[0].role {
            HoleRole::Via => "vias",
            HoleRole::Mounting => "connector screws",
        };
        let drill = format_mm(holes[0].drill);
        lines.push(format!(
            "Holes     {} x {drill} mm, {plating} ({role})",
            holes.len()
        ));
    }
    format!("{}\n\n{INSTRUCTIONS}", lines.join("\n"))
}
