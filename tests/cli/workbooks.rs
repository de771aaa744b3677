//! Workbooks that have numbers on more sheets than one.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use crate::support::{slotforge, starter};

/// Writes a workbook whose sheets "first" and "second" both hold the comma-separated `table`.
fn write_workbook(path: &Path, table: &str) {
    let cell = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let row = |line: &str| {
        format!(
            "<row>{}</row>",
            String::from_iter(line.split(',').map(cell))
        )
    };
    let rows = String::from_iter(table.lines().map(row));
    let sheet = |name| format!(r#"<sheet name="{name}" sheetId="1" r:id="r"/>"#);
    let sheets = ["first", "second"].map(sheet).concat();
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{schema}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let mut zip = zip::ZipWriter::new(File::create(path).unwrap());
    for (name, text) in [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "a.xml")),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{schema}"><sheets>{sheets}</sheets></workbook>"#),
        ),
        (
            "xl/a.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ] {
        let options = zip::write::SimpleFileOptions::default();
        zip.start_file(name, options).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn every_reader_names_the_sheets_that_it_leaves() {
    let dir = starter();
    for (line, table) in [
        ("sparams a.xlsx", "Frequency (GHz),S11 (dB)\n24,-9\n25,-20"),
        ("gain a.xlsx", "Frequency (GHz),Gain (dBi)\n24,9\n25,10"),
        (
            "pattern a.xlsx --frequency 25GHz",
            "Angle (deg),Gain (dBi)\n-20,1\n-10,7\n0,9\n10,7\n20,1",
        ),
        (
            "compare --measured a.xlsx",
            "frequency_ghz,quantity,value\n25,gain_dbi,15",
        ),
        (
            "characterise . --set design.admittance=a.xlsx",
            "Offset (mm),Length (mm),G,B\n0.2,4,0.14,0.1\n0.2,4.1,0.22,-0.04\n0.2,4.2,0.1,-0.1",
        ),
    ] {
        write_workbook(&dir.path().join("a.xlsx"), table);
        let run = slotforge(dir.path(), &Vec::from_iter(line.split(' '))).success();
        let said = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(said.contains(r#"not "second""#), "{line}: {said}");
    }
}
