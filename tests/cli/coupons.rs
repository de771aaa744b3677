//! `fab` with coupons, and the number of guides.

use std::fs;
use std::path::Path;

use crate::support::{refusal, slotforge, starter};

/// Each coupon's name and its length between reference planes.
fn listed(dir: &Path) -> Vec<String> {
    let text = fs::read_to_string(dir.join("out/fab/coupons.csv")).unwrap();
    let row = |line: &str| line.split(',').take(2).collect::<Vec<_>>().join(" ");
    text.lines().skip(1).map(row).collect()
}

fn preview(dir: &Path) -> String {
    fs::read_to_string(dir.join("out/fab/k25-1x25.svg")).unwrap()
}

#[test]
fn the_panel_has_the_thesis_coupons_and_a_later_plain_board_has_none() {
    let dir = starter();
    let dir = dir.path();
    slotforge(dir, &["fab", ".", "--coupons", "-o", "out"]).success();
    let expected = [
        "line-100mm 100",
        "line-20mm 20",
        "trl-thru 0",
        "trl-reflect ",
        "trl-line-1 2",
        "slot 0",
        "gauge ",
    ];
    assert_eq!(listed(dir), expected);
    let svg = preview(dir);
    for name in expected
        .iter()
        .filter_map(|row| row.split(' ').next())
        .chain(["antenna"])
    {
        assert!(svg.contains(&format!(">{name}<")), "{name}");
    }
    // gerbv would lose the round pads otherwise.
    let top = fs::read_to_string(dir.join("out/fab/k25-1x25.gtl")).unwrap();
    let mut mode = "G01*";
    for line in top.lines() {
        if ["G01*", "G02*", "G03*"].contains(&line) {
            mode = line;
        }
        assert!(
            !line.ends_with("D02*") || mode == "G01*",
            "{line} in {mode}"
        );
    }
    slotforge(dir, &["fab", ".", "-o", "out"]).success();
    assert!(!dir.join("out/fab/coupons.csv").exists());
}

#[test]
fn the_table_chooses_the_coupons() {
    let dir = starter();
    let dir = dir.path();
    let table = "\n[coupons]\npanel = \"only\"\nlines = [\"30.2 mm\", \"30 mm\"]\n";
    let project = fs::read_to_string(dir.join("project.toml")).unwrap();
    fs::write(dir.join("project.toml"), project + table).unwrap();
    slotforge(dir, &["fab", ".", "-o", "out"]).success();
    assert_eq!(listed(dir)[..2], ["line-30mm 30", "trl-thru 0"]);
    assert!(!preview(dir).contains(">antenna<"));
}

#[test]
fn impossible_requests_name_their_key() {
    let dir = starter();
    let refused = |set| {
        refusal(slotforge(
            dir.path(),
            &["fab", ".", "--coupons-only", "--set", set],
        ))
    };
    let offset = refused("coupons.slot_offset=2.6mm");
    assert!(offset.contains("single-slot coupon") && offset.contains("coupons.slot_offset"));
    assert!(refused("guide.count=3").contains("1, 2, 4 or 8"));
    slotforge(dir.path(), &["fab", ".", "--coupons", "--coupons-only"]).code(2);
}
