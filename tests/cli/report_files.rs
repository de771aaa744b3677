//! The report's files: the page and its template, the PDF, the plots, and the inputs' hashes.

use std::fs;
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::report_fit::{page, small};
use crate::support::{json, refusal, slotforge, snapshot};

const EXAMPLE: &str = "[[dataset]]\nname = '=1+1<script>'\nkind = 'synthetic'\nnote = '</text><script>'\n\
    sparams = 'measurements/synthetic.s2p'\npatterns = 'measurements/synthetic-cut-*.csv'\n";

#[test]
fn a_name_stays_text_and_synthetic_data_is_marked_in_every_file() {
    let dir = small(&format!("[limits]\ns11 = '-1 dB'\n{EXAMPLE}"));
    json(dir.path(), "report . -o out");
    let files = snapshot(&dir.path().join("out"));
    let mut marked = 0;
    for (path, bytes) in &files {
        let (name, text) = (path.to_str().unwrap(), String::from_utf8_lossy(bytes));
        assert!(!name.contains(['=', '+', '<']), "{name}");
        if name.ends_with(".csv") {
            let mut reader = csv::Reader::from_reader(&bytes[..]);
            for row in reader.records().map(Result::unwrap) {
                let mut named = row.iter().filter(|cell| cell.contains("1+1"));
                assert!(
                    named.all(|cell| cell.starts_with("'=1+1<script>")),
                    "{name}"
                );
                assert!(!row[0].contains("1+1") || &row[1] == "true", "{name}");
            }
        } else if name.ends_with(".svg") {
            usvg::roxmltree::Document::parse(&text).unwrap();
            let is_named = text.contains("=1+1&lt;script&gt; (synthetic)");
            let table = String::from_utf8_lossy(&files[&path.with_extension("csv")]);
            assert_eq!(is_named, table.contains("1+1"), "{name}");
            assert_eq!(is_named, text.contains("SYNTHETIC"), "{name}");
            marked += usize::from(is_named);
        }
        assert!(
            name.ends_with(".csv") || !text.contains("<script"),
            "{name}"
        );
    }
    assert!(marked > 15);
    assert!(page(dir.path()).contains("=1+1&lt;script&gt;"));
    // .ci/checks/report_browser.py reads the PDF's text back.
    assert!(files[Path::new("report.pdf")].starts_with(b"%PDF"));
}

#[test]
fn the_same_input_gives_the_same_bytes_from_any_folder() {
    let (first, second) = (small(EXAMPLE), small(EXAMPLE));
    json(first.path(), "report . -o out");
    let project = second.path().to_str().unwrap();
    slotforge(first.path(), &["report", project, "-o", "again"]).success();
    assert!(snapshot(&first.path().join("out")) == snapshot(&first.path().join("again")));
}

#[test]
fn every_input_is_hashed_and_every_override_is_listed() {
    let dir = small(EXAMPLE);
    let dir = dir.path();
    let project = fs::read_to_string(dir.join("project.toml")).unwrap();
    let project = project.replace("[fab]\n", "[fab]\nshop = 'shop.toml'\n");
    fs::write(dir.join("project.toml"), project).unwrap();
    fs::write(dir.join("shop.toml"), "name = 'Ours'").unwrap();
    let report = json(dir, "report . -o out --set band.points=5");
    let (inputs, page) = (report["inputs"].as_array().unwrap(), page(dir));
    assert_eq!(inputs.len(), 3 + 1 + 5);
    for input in inputs {
        let bytes = fs::read(dir.join(input["path"].as_str().unwrap())).unwrap();
        let digest = Sha256::digest(bytes);
        let digest: String = digest.iter().map(|byte| format!("{byte:02x}")).collect();
        assert!(
            input["sha256"] == digest && page.contains(&digest),
            "{input}"
        );
    }
    assert!(page.contains("--set band.points=5") && page.contains("from the file name"));
}

#[test]
fn the_printed_template_gives_the_same_page_and_an_edited_one_still_escapes() {
    let dir = small("");
    let dir = dir.path();
    let printed = slotforge(dir, &["report", "--print-template"]).success();
    fs::write(dir.join("my.txt"), &printed.get_output().stdout).unwrap();
    let before_inputs = |line: &str| {
        json(dir, line);
        let page = page(dir);
        page.split("id=\"sources\"").next().unwrap().to_owned()
    };
    let own = "report . -o out --set report.template=my.txt";
    assert!(before_inputs("report . -o out") == before_inputs(own));

    fs::write(dir.join("my.txt"), "{{ name }}: {{ verdict }}").unwrap();
    let report = json(dir, &format!("{own} --set name=<b>"));
    assert_eq!(page(dir), "&lt;b&gt;: no limits");
    assert_eq!(report["inputs"][2]["path"], "my.txt");
}

#[test]
fn a_bad_template_is_located_and_writes_nothing() {
    let dir = small("[report]\ntemplate = 'my.html'\n");
    let dir = dir.path();
    let error = || refusal(slotforge(dir, &["report", ".", "-o", "out"]));
    assert!(error().contains("project.toml:") && error().contains("there is no file"));
    for (template, message) in [
        ("\n{% if %}", "my.html:2: syntax error"),
        ("\n\n{{ nmae }}", "my.html:3: undefined value"),
        (
            "{% include 'project.toml' %}",
            "my.html:1: template not found",
        ),
        ("{% include 'report.html' %}", "my.html:1: "),
    ] {
        fs::write(dir.join("my.html"), template).unwrap();
        let error = error();
        assert!(error.contains(message), "{error}");
    }
    assert!(!dir.join("out").exists());
}
