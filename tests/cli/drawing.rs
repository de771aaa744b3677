//! The fabrication drawing, the order notes and the DXF's centre lines.

use std::fs;
use std::io::{Cursor, Read};

use crate::support::{slotforge, starter};

#[test]
fn the_zip_holds_the_drawing_and_the_notes_name_all_that_it_holds() {
    let dir = starter();
    slotforge(dir.path(), &["fab", ".", "-o", "out"]).success();
    let read = |ending| fs::read(dir.path().join(format!("out/fab/k25-1x25{ending}"))).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(read(".zip"))).unwrap();
    let mut pdf = Vec::new();
    let mut entry = zip.by_name("k25-1x25-drawing.pdf").unwrap();
    entry.read_to_end(&mut pdf).unwrap();
    drop(entry);
    assert!(pdf.starts_with(b"%PDF-") && pdf == read("-drawing.pdf"));

    let notes = String::from_utf8(read("-notes.txt")).unwrap();
    let listed: Vec<&str> = notes.split_once("\nFILES\n").unwrap().1.lines().collect();
    assert_eq!(listed.len(), zip.len());
    for line in listed {
        let (name, content) = line.split_once(' ').unwrap();
        assert!(
            zip.by_name(name).is_ok() && !content.trim().is_empty(),
            "{line}"
        );
    }

    let dxf = dxf::Drawing::load(&mut Cursor::new(read(".dxf"))).unwrap();
    let cuts = dxf.entities().filter(|e| e.common.layer == "SLOT_CENTRES");
    assert_eq!(cuts.count(), 25);
}

#[test]
fn the_mandrel_is_smaller_than_the_bend_by_half_the_laminate_and_the_copper() {
    let dir = starter();
    let mut args = vec!["fab", ".", "-o", "out"];
    for setting in [
        "bend.radius=120mm",
        "laminate.thickness=0.508mm",
        "laminate.copper=35um",
    ] {
        args.extend(["--set", setting]);
    }
    slotforge(dir.path(), &args).success();
    let notes = fs::read_to_string(dir.path().join("out/fab/k25-1x25-notes.txt")).unwrap();
    let words = notes.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.contains("Deliver the board FLAT"));
    assert!(words.contains("mandrel of radius 119.711 mm (120 mm at"));
}
