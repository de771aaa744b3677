use std::fs;

use proptest::prelude::*;

use super::*;
use crate::antenna::{Bend, Cause, Deviation, Sizes, thesis_antenna};

const MINIMAL: &str = r#"[laminate]
material = "Rogers 3003"
thickness = "0.5 mm"
[guide]
width = "6 mm"
via_drill = "0.8 mm"
via_pitch = "1 mm"
[slots]
table = "slots.csv"
first = "feed"
width = "0.25 mm"
spacing = "6 mm"
[feed]
line_width = "1.25 mm"
line_length = "4 mm"
taper_width = "2.1 mm"
taper_length = "2.1 mm"
[band]
centre = "25 GHz"
"#;

fn load(text: &str, overrides: &[&str]) -> Result<Project, InputError> {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("small.toml");
    fs::write(&path, text).unwrap();
    let table = "slot,offset_mm,length_mm\n1,0.2,4\n2,0.3,4.1\n";
    fs::write(dir.path().join("slots.csv"), table).unwrap();
    let overrides: Vec<String> = overrides.iter().map(|&text| text.into()).collect();
    Project::load(&path, &overrides)
}

#[test]
fn a_drills_error_moves_the_walls_as_drawing_that_drill_does() {
    let width = |drill: &str, error: f64| {
        let drawn = load(MINIMAL, &[&format!("guide.via_drill={drill}")]).unwrap();
        let built = Deviation::from(Sizes::only(Cause::Drill, error)).apply(&drawn.antenna);
        built.equivalent_width()
    };
    let drawn = width("0.8mm", 0.0);
    for (drill, error) in [("0.83mm", 30e-6), ("0.77mm", -30e-6)] {
        let ratio = (width("0.8mm", error) - drawn) / (width(drill, 0.0) - drawn);
        assert!((ratio - 1.0).abs() < 0.02, "{drill}: {ratio}");
    }
}

#[test]
fn the_starter_is_the_thesis_antenna() {
    let dir = tempfile::tempdir().unwrap();
    for (path, bytes) in starter::files("k25-1x25").unwrap() {
        let path = dir.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let project = Project::load(dir.path(), &[]).unwrap();
    let (read, thesis) = (&project.antenna, thesis_antenna());
    assert_eq!(read.laminate, thesis.laminate);
    assert_eq!((read.guide, read.feed), (thesis.guide, thesis.feed));
    assert_eq!((read.bend, read.slots.len()), (thesis.bend, 25));
    for (a, b) in read.slots.iter().zip(&thesis.slots) {
        assert_eq!((a.number, a.width), (b.number, b.width));
        let errors = [
            a.position - b.position,
            a.offset - b.offset,
            a.length - b.length,
        ];
        assert!(errors.iter().all(|error| error.abs() < 1e-12), "{a:?}");
    }
    let frequencies = project.band.frequencies();
    assert_eq!(frequencies.len(), 201);
    let marks = [frequencies[0], frequencies[100], frequencies[200]];
    assert_eq!(marks, [20e9, 25e9, 30e9]);
}

#[test]
fn absent_keys_take_their_defaults() {
    let Project {
        name,
        antenna,
        band,
        ..
    } = load(MINIMAL, &[]).unwrap();
    assert_eq!((&*name, &*antenna.laminate.material), ("small", "RO3003"));
    assert_eq!(antenna.laminate.loss_tangent, 0.0010);
    assert_eq!(antenna.laminate.copper, 35e-6);
    assert_eq!((antenna.guide.run_in, antenna.bend), (12e-3, Bend::Flat));
    assert_eq!((band.start, band.stop, band.points), (20e9, 30e9, 201));

    let near_cutoff = load(MINIMAL, &["band.centre=18GHz"]).unwrap();
    assert!(near_cutoff.band.start > near_cutoff.antenna.cutoff_frequency());
    let single = load(MINIMAL, &["band.start=25GHz", "band.stop=25GHz"]).unwrap();
    assert_eq!(single.band.frequencies(), [25e9]);
}

#[test]
fn overrides_need_no_quotes_and_no_table() {
    let overrides = [
        "name=007",
        "bend.radius=flat",
        "bend.radius = \"8 cm\"",
        "laminate.copper=0um",
        "laminate.conductivity=inf",
        "laminate.material=Our own",
        "laminate.permittivity=3.1",
        "laminate.loss_tangent=2e-3",
        "slots.first='Load'",
        "band.points=11",
    ];
    let project = load(MINIMAL, &overrides).unwrap();
    let laminate = &project.antenna.laminate;
    assert_eq!((&*project.name, project.band.points), ("007", 11));
    assert_eq!(project.antenna.bend, Bend::Radius(0.08));
    assert_eq!(
        (laminate.copper, laminate.conductivity),
        (0.0, f64::INFINITY)
    );
    assert_eq!(
        (&*laminate.material, laminate.permittivity),
        ("Our own", 3.1)
    );
    assert_eq!(project.antenna.slots[0].number, 2);
}

#[test]
fn overrides_reach_into_lists_of_tables() {
    const ITEM: &[Key] = &[Key::new("files", Kind::List(&Kind::Path), "")];
    const ROOT: &[Key] = &[Key::new("set", Kind::List(&Kind::Table(ITEM)), "")];
    let path = Path::new("here/p.toml");
    for text in ["", "[[set]]\nfiles = ['old']"] {
        let mut document = Node::parse(path, text).unwrap();
        document.set(path, "set.0.files=a").unwrap();
        document.set(path, "set.1.files=[b, c]").unwrap();
        assert!(document.set(path, "set.3.files=d").is_err());
        let root = Section::root(path, &document, ROOT).unwrap();
        let sets: Vec<Section> = root.require("set").unwrap();
        let files = sets.iter().flat_map(|set| set.get::<Vec<PathBuf>>("files"));
        let files: Vec<PathBuf> = files.flatten().collect();
        assert_eq!(files, ["here/a", "here/b", "here/c"].map(PathBuf::from));
    }
}

#[test]
fn faults_point_at_their_line() {
    for (old, new, line, message) in [
        ("via_pitch", "via_pich", 7, "did you mean `via_pitch`?"),
        ("centre", "center", 19, "did you mean `centre`?"),
        ("[band]", "[bands]", 18, "unknown table `bands`"),
        ("via_pitch", "radius", 7, "did you mean `bend.radius`?"),
        ("\"0.8 mm\"", "0.8", 6, "with its unit"),
        ("\"0.8 mm\"", "0.8 mm", 6, "not valid TOML"),
        ("\"0.8 mm\"", "\"0.8 GHz\"", 6, "write a length"),
        ("\"0.8 mm\"", "\"-0.8 mm\"", 6, "from \"0.01 mm\""),
        ("\"0.8 mm\"", "\"1.2 mm\"", 7, "vias overlap"),
        ("first = \"feed\"", "", 8, "`slots.first` is missing"),
        ("spacing = \"6 mm\"", "", 8, "`slots.spacing` is missing"),
        ("\"feed\"", "\"left\"", 10, "\"load\" or \"feed\""),
        ("Rogers 3003", "RO3030", 2, "did you mean RO3003?"),
        ("slots.csv", "none.csv", 9, "does not exist"),
        ("[laminate]", "format = 2\nnew = 1\n[laminate]", 1, "newer"),
        ("[guide]", "[guide]\ncount = 3", 5, "cannot feed 3 guides"),
        ("[guide]", "permittivity = nan\n[guide]", 4, "cannot be nan"),
        (
            "spacing = \"6 mm\"",
            "spacing = \"3 mm\"",
            3,
            "slots.csv:3: slot 2 overlaps slot 1",
        ),
    ] {
        let error = load(&MINIMAL.replace(old, new), &[]).unwrap_err();
        assert!(error.to_string().contains(message), "{new}: {error}");
        assert_eq!(error.line, Some(line), "{new}: {error}");
    }
}

#[test]
fn faults_point_at_their_override() {
    for (assignment, message) in [
        ("bend.radios=flat", "did you mean `radius`?"),
        ("bend.radius", "no value"),
        ("bend=flat", "write a table"),
        ("guide.width.x=1", "not a table"),
        ("band.points=1000000", "from 1 to 10001"),
        ("band.points=1", "cannot span"),
        ("band.start=40GHz", "above its stop"),
        ("band.centre=15GHz", "below cut-off"),
        ("slots.spacing=3mm", "overlaps"),
    ] {
        let error = load(MINIMAL, &[assignment]).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
        assert!(error.problem.starts_with(&format!("--set {assignment}: ")));
    }
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../docs/project-file.md");
    for name in ["laminate", "guide", "slots", "feed", "bend", "band"] {
        let table = KEYS.iter().find(|key| key.name == name).unwrap();
        for key in table.kind.keys() {
            assert!(
                manual.contains(&format!("`{name}.{}`", key.name)),
                "{key:?}"
            );
        }
    }
}

#[test]
fn stems_keep_what_is_safe() {
    for (name, stem) in [
        ("k25-1x25_v1.2", "k25-1x25_v1.2"),
        ("K band 1×25 (rev. B)", "K-band-1x25-rev-B"),
        ("../../up", "up"),
        ("com1.a", "_com1.a"),
        ("天线", "antenna"),
    ] {
        assert_eq!(safe_stem(name), stem);
    }
}

proptest! {
    #![proptest_config(crate::seeded(256, 1))]

    #[test]
    fn a_stem_is_one_plain_file_name(name in "[ -~é./\\\\]{0,90}") {
        let stem = safe_stem(&name);
        prop_assert!((1..=MAX_STEM).contains(&stem.len()));
        prop_assert!(!stem.starts_with(['.', '-']) && !stem.ends_with('.'));
        prop_assert!(stem.chars().all(|c| c.is_ascii_alphanumeric() || "-_.".contains(c)));
    }

    #[test]
    fn a_damaged_file_is_refused_or_sound(
        at in 0..MINIMAL.len(),
        cut in 0usize..4,
        patch in "[0-9e.=\"\\[\\]\n-]{0,3}",
    ) {
        let mut text = MINIMAL.to_owned();
        text.replace_range(at..(at + cut).min(MINIMAL.len()), &patch);
        match load(&text, &[]) {
            Ok(project) => prop_assert!(project.band.frequencies().is_sorted()),
            Err(error) => prop_assert!(!error.remedy.is_empty()),
        }
    }
}
