//! The options and JSON keys of the first release, which every later one keeps.
//!
//! With `SLOTFORGE_RELEASED` set to that release's binary, the test stores its list anew.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

const STORED: &str = "tests/data/released/interface.txt";
const COMMANDS: &str = "init run design tune tolerance predict fab shop report fit sparams pattern gain calibrate \
                        characterise export schema completions";

/// Each run's name and its words. Between them they give every key that depends on an option.
#[rustfmt::skip]
const RUNS: &[(&str, &str)] = &[
    ("init", "init starter"),
    ("init-design", "init designed --frequency 24GHz --slots 2"),
    ("predict", "predict p"),
    ("predict-divider", "predict p --at 25GHz --set guide.count=2 --set band.operating=[24.9GHz,25.1GHz] -o two"),
    ("fab", "fab p --coupons"),
    ("fab-refused", "fab p --set guide.via_pitch=0.62mm -o refused"),
    ("design", "design p --set design.slots=4 --set goals.s11=-1dB"),
    ("tune", "tune p --set goals.s11=-1dB"),
    ("tune-voltages", "tune p --voltages --set goals.s11=-1dB"),
    ("tune-robust", "tune p --robust --lengths-only --set limits.s11=-1dB --set tolerance.boards=10"),
    ("tolerance", "tolerance p --set limits.load_power=99% --set tolerance.boards=10"),
    ("characterise", "characterise p"),
    ("export", "export p --to openems"),
    ("fit", "fit fitted.toml"),
    ("run", "run fitted.toml --set tolerance.boards=10"),
    ("sparams", "sparams synthetic.s2p --at 25GHz --renormalize 50 --impulse --plot --export a.s2p"),
    ("sparams-along", "sparams synthetic.s2p --impulse S21 --along p"),
    ("pattern", "pattern synthetic-cut-24.0GHz.csv synthetic-cut-25.0GHz.csv --plot"),
    ("pattern-sphere", "pattern synthetic.ffd --polarization x"),
    ("gain", "gain synthetic-cut-25.0GHz.csv --horn-gain 20dBi --horn-level=-30dB --horn-gain-is realized \
              --directivity 20dBi --reflection=-15dB --uncertainty horn=0.5dB,k2"),
    ("gain-three", "gain --s21=-40dB --frequency 25GHz --method three-antenna --pair-ac=-41dB --pair-bc=-42dB \
                    --distance 3m --reflection-b=-20dB"),
    ("calibrate-loss", "calibrate --loss 20mm=0.91dB --loss 100mm=2.13dB"),
    ("calibrate", "calibrate line.s2p --thru thru.s2p --line 2mm=line.s2p --reflect reflect.s2p --slot thru.s2p \
                   --permittivity 3 --width 5.25mm"),
    ("shops", "shop"),
    ("shop", "shop default"),
    ("template", "report --print-template"),
    ("completions", "completions bash"),
];

/// Adds the path and the type of `value`, and of every key in it.
fn add_keys(path: &str, value: &Value, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Null => "null",
        Value::Bool(_) => "bool",
        Value::Number(_) => "number",
        Value::String(_) => "text",
        Value::Array(items) => {
            let objects = items.iter().filter(|item| item.is_object());
            objects.for_each(|item| add_keys(&format!("{path}[]"), item, keys));
            "list"
        }
        Value::Object(all) => {
            return all
                .iter()
                .for_each(|(key, own)| add_keys(&format!("{path}.{key}"), own, keys));
        }
    };
    keys.insert(format!("{path} {kind}"));
}

fn folder_of_inputs() -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir(dir.path().join("p")).unwrap();
    for (from, to) in [
        ("tests/data/three-slots", "p"),
        ("measurements", ""),
        ("tests/data/patterns", ""),
        ("tests/data/cases/trl-one-port", ""),
    ] {
        for entry in fs::read_dir(from).unwrap().flatten() {
            fs::copy(entry.path(), dir.path().join(to).join(entry.file_name())).unwrap();
        }
    }
    let project = fs::read_to_string(dir.path().join("p/project.toml")).unwrap();
    let dataset = "[[dataset]]\nname = \"own\"\nkind = \"synthetic\"\nfit = \"true\"\nsparams = \"own/prediction/three-slots.s2p\"";
    fs::write(
        dir.path().join("fitted.toml"),
        project.replace("slots.csv", "p/slots.csv") + dataset,
    )
    .unwrap();
    dir
}

/// A line for each option that `binary` lists, and for each key that it prints.
fn interface(binary: &Path) -> BTreeSet<String> {
    let dir = folder_of_inputs();
    let run = |line: &str| {
        let output = Command::new(binary)
            .args(line.split_whitespace())
            .current_dir(&dir)
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(0 | 3)),
            "{line}: {errors}"
        );
        String::from_utf8(output.stdout).unwrap()
    };
    let mut lines = BTreeSet::new();
    for command in COMMANDS.split_whitespace() {
        let help = run(&format!("{command} -h"));
        for line in help
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with('-'))
        {
            let options = line
                .split([' ', ','])
                .take(3)
                .filter(|word| word.starts_with('-'));
            lines.extend(
                options.map(|option| format!("{command} {}", option.trim_end_matches('.'))),
            );
        }
    }
    run("predict p --set band.points=11 -o own");
    for (name, line) in RUNS {
        add_keys(
            name,
            &serde_json::from_str(&run(&format!("{line} --json"))).unwrap(),
            &mut lines,
        );
    }
    lines
}

#[test]
fn every_released_option_and_json_key_is_still_there() {
    if let Some(binary) = std::env::var_os("SLOTFORGE_RELEASED") {
        let lines = interface(binary.as_ref()).into_iter();
        fs::write(STORED, String::from_iter(lines.map(|line| line + "\n"))).unwrap();
    }
    let (stored, now) = (
        fs::read_to_string(STORED).unwrap(),
        interface(env!("CARGO_BIN_EXE_slotforge").as_ref()),
    );
    // What was null may have a value now.
    let has_value = |key: &str| {
        now.iter().any(|own| {
            own.strip_prefix(key)
                .is_some_and(|rest| rest.starts_with([' ', '.', '[']))
        })
    };
    let is_kept =
        |line: &&str| now.contains(*line) || line.strip_suffix(" null").is_some_and(has_value);
    assert!(stored.lines().count() > 500);
    assert_eq!(
        Vec::from_iter(stored.lines().filter(|line| !is_kept(line))),
        [""; 0]
    );
}
