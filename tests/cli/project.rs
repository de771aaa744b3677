//! The project file and the slot table, as a command meets them.

use std::fs;

use crate::support::{refusal, slotforge, snapshot, starter};

#[test]
fn a_transposed_utf16_table_with_decimal_commas_gives_the_same_package() {
    let dir = starter();
    let dir = dir.path();
    slotforge(dir, &["fab", ".", "-o", "plain"]).success();

    let plain = fs::read_to_string(dir.join("slots.csv")).unwrap();
    let labels = ["Element #", "Slot Offset (mm)", "Slot Length (mm)"];
    let lines = labels.iter().enumerate().map(|(column, label)| {
        let rows = plain
            .lines()
            .filter(|row| row.starts_with(char::is_numeric));
        let values: Vec<&str> = rows
            .map(|row| row.split(',').nth(column).unwrap())
            .collect();
        let values = values.join("\t").replace('.', ",").replace('-', "−");
        format!("{label}\t{values}\r\n")
    });
    let text = format!("\u{feff}{}", lines.collect::<String>());
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(dir.join("slots.csv"), bytes).unwrap();
    slotforge(dir, &["fab", "project.toml", "-o", "pasted"]).success();
    assert!(snapshot(&dir.join("plain")) == snapshot(&dir.join("pasted")));
}

#[test]
fn a_bad_table_is_located_and_leaves_no_output() {
    let dir = starter();
    let dir = dir.path();
    for (row, expected) in [
        ("2,NaN,4", "slots.csv:3: the offset"),
        ("2,0.1", "slots.csv:3: the length"),
        ("2,2.5,4", "slots.csv:3: slot 2 cuts a via"),
    ] {
        let table = format!("slot,offset_mm,length_mm\n1,0.1,4\n{row}");
        fs::write(dir.join("slots.csv"), table).unwrap();
        let message = refusal(slotforge(dir, &["fab", ".", "--json"]));
        assert!(message.contains(expected), "{message}");
        assert!(!dir.join("output").exists());
    }
}

#[test]
fn a_name_cannot_lead_out_of_the_output_folder() {
    let dir = starter();
    slotforge(dir.path(), &["fab", ".", "--set", "name=../rev B"]).success();
    assert!(dir.path().join("output/rev-B/fab/rev-B.zip").is_file());
}

#[test]
fn a_missing_project_points_to_init() {
    let dir = tempfile::tempdir().unwrap();
    let message = refusal(slotforge(dir.path(), &["fab", "."]));
    assert!(message.contains("slotforge init"), "{message}");
}
