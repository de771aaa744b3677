use std::path::Path;
use std::sync::{Arc, Mutex};

use super::*;
use crate::input::{DiagnosticKind, Memory};
use crate::project::starter;

const SMALL: &str = "tests/data/three-slots";

fn small(set: &[&str]) -> crate::project::Project {
    let set = Vec::from_iter(set.iter().map(|own| (*own).to_owned()));
    Context::default().load(SMALL, &set).unwrap()
}

/// A context that has the starter under `nowhere`, and no disk.
fn in_memory() -> Context {
    let mut files = Memory::default();
    for (path, bytes) in starter::files("k25-1x25").unwrap() {
        files.insert(Path::new("nowhere").join(path), bytes);
    }
    Context {
        files: Arc::new(files),
        ..Context::default()
    }
}

#[test]
fn a_project_and_its_datasets_are_read_through_the_seam_alone() {
    let context = in_memory();
    let project = context.load("nowhere", &[]).unwrap();
    let datasets = context.enter(|| Ok(project.load_datasets()?)).unwrap();
    // The example's patterns are named by wildcards.
    assert_eq!(datasets[2].patterns.len(), 5);
    assert!(context.load(SMALL, &[]).is_err() && Context::default().load("nowhere", &[]).is_err());
}

#[test]
fn a_job_writes_nothing_unless_asked_and_then_what_it_holds() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("out");
    let context = Context {
        folder: Some(folder.clone()),
        ..Context::default()
    };
    let outcome = predict(&small(&[]), &Default::default(), &context).unwrap();
    assert!(!folder.exists() && !outcome.to_string().contains("Wrote"));
    outcome.write(Writing::default()).unwrap();
    assert!(outcome.files.len() > 3);
    for (name, bytes) in &outcome.files {
        assert_eq!(&std::fs::read(folder.join(name)).unwrap(), bytes);
    }
}

#[test]
fn a_cancelled_job_stops_early_and_writes_nothing() {
    let scratch = tempfile::tempdir().unwrap();
    let (cancel, told) = (Cancel::default(), Arc::new(Mutex::new(Vec::new())));
    let context = Context {
        folder: Some(scratch.path().join("out")),
        write: Some(Writing::default()),
        cancel: cancel.clone(),
        progress: Arc::new({
            let told = Arc::clone(&told);
            move |_, done: Option<f64>| {
                told.lock().unwrap().extend(done);
                if done > Some(0.0) {
                    cancel.cancel();
                }
            }
        }),
        ..Context::default()
    };
    let project = small(&["tolerance.boards=5000"]);
    let error = tolerance(&project, &Default::default(), &context).unwrap_err();
    assert_eq!(error.kind(), DiagnosticKind::Cancelled);
    assert!(told.lock().unwrap().iter().all(|done| *done < 0.2));
    assert!(!scratch.path().join("out").exists());
    // Nothing that the solver keeps is the worse for it.
    assert!(predict(&project, &Default::default(), &Context::default()).is_ok());
}

#[test]
fn an_error_has_a_kind_a_place_and_a_remedy() {
    let mut files = Memory::default();
    files.insert("a.s1p", "# GHz S RI R 50\n1 0.1 0\n2 0.1 x\n");
    let context = Context {
        files: Arc::new(files),
        ..Context::default()
    };
    let error = sparams("a.s1p".as_ref(), &Default::default(), &context).unwrap_err();
    let found = error.diagnostic();
    let place = found.place.as_ref().unwrap();
    assert_eq!(
        (found.kind, place.path.as_deref(), place.line),
        (DiagnosticKind::Input, Some("a.s1p".as_ref()), Some(3))
    );
    let remedy = found.remedy.as_ref().unwrap();
    assert_eq!(
        error.to_string(),
        format!("a.s1p:3: {}\n  help: {remedy}", found.message)
    );
}

#[test]
fn a_warning_has_them_too() {
    let mut files = Memory::default();
    files.insert("in/a.s1p", "# GHz S RI R 50\n1 2 0\n2 0.1 0\n");
    let context = Context {
        files: Arc::new(files),
        ..Context::default()
    };
    let outcome = sparams("in/a.s1p".as_ref(), &Default::default(), &context).unwrap();
    let [warning] = &outcome.warnings[..] else {
        panic!("{:?}", outcome.warnings);
    };
    assert_eq!(warning.kind, DiagnosticKind::Data);
    assert_eq!(
        warning.place.as_ref().unwrap().path.as_deref(),
        Some("in/a.s1p".as_ref())
    );
    assert!(
        warning
            .remedy
            .as_ref()
            .unwrap()
            .starts_with("check the calibration")
    );
}

#[test]
fn only_design_and_characterise_take_a_project_without_a_table() {
    let context = Context::default();
    let project = context
        .load_for_design(SMALL, &["slots.table=none.csv".to_owned()])
        .unwrap();
    let errors = [
        predict(&project, &Default::default(), &context).err(),
        fab(&project, &Default::default(), &context).err(),
        export(&project, &Default::default(), &context).err(),
        tolerance(&project, &Default::default(), &context).err(),
        run(&project.clone().into(), &context).err(),
    ];
    for error in errors {
        assert!(
            error
                .unwrap()
                .to_string()
                .contains("none.csv does not exist")
        );
    }
}

#[test]
fn options_that_a_command_line_would_refuse_are_refused() {
    let context = Context::default();
    let far = gain::RangeOptions {
        distance: Some(f64::NAN),
        ..Default::default()
    };
    let errors = [
        tune(
            &small(&[]),
            &tune::Options {
                voltages: true,
                robust: true,
                ..Default::default()
            },
            &context,
        )
        .err(),
        gain(
            &[],
            &gain::Options {
                s21: Some(-30.0),
                range: far,
                ..Default::default()
            },
            &context,
        )
        .err(),
        gain(&[], &Default::default(), &context).err(),
        calibrate(&[], &Default::default(), &context).err(),
        pattern(&[], &Default::default(), &context).err(),
        compare(&Default::default(), &context).err(),
        init(
            "a".as_ref(),
            &init::Options {
                slots: Some(4),
                ..Default::default()
            },
            &context,
        )
        .err(),
    ];
    for error in errors {
        assert_eq!(error.unwrap().kind(), DiagnosticKind::Option);
    }
}
