use tempfile::tempdir;

use super::*;

fn write(dir: &Path, files: &[(&str, &str)], force: bool) -> Result<()> {
    let files = files.iter().map(|&(name, text)| (name.into(), text.into()));
    replace(dir, &files.collect::<Vec<_>>(), force)
}

/// Every file under `dir` but the manifest, as `name=content`.
fn listing(dir: &Path) -> Vec<String> {
    let paths = glob::glob(&format!("{}/**/*", dir.display())).unwrap();
    let files = paths.flatten().filter(|path| path.is_file());
    let files = files.filter(|path| !path.ends_with(manifest::FILE_NAME));
    let lines = files.map(|path| {
        let name = path.strip_prefix(dir).unwrap().display().to_string();
        let text = fs::read_to_string(&path).unwrap();
        format!("{}={text}", name.replace('\\', "/"))
    });
    lines.collect()
}

#[test]
fn a_folder_is_replaced_whole_and_other_results_stay() {
    let dir = tempdir().unwrap();
    let dir = dir.path();
    write(dir, &[("fab/old", "1"), ("report", "1")], false).unwrap();
    fs::write(dir.join("notes"), "mine").unwrap();
    fs::write(dir.join("fab/.DS_Store"), "").unwrap();
    write(dir, &[("fab/new", "2")], false).unwrap();
    assert_eq!(listing(dir), ["fab/new=2", "notes=mine", "report=1"]);
    write(dir, &[("report", "2")], false).unwrap();
    assert_eq!(listing(dir), ["fab/new=2", "notes=mine", "report=2"]);
}

#[test]
fn added_and_edited_files_are_lost_only_by_force() {
    for name in ["fab/added", "fab/board", "report"] {
        let dir = tempdir().unwrap();
        let dir = dir.path();
        write(dir, &[("fab/board", "1"), ("report", "1")], false).unwrap();
        fs::write(dir.join(name), "mine").unwrap();
        let before = listing(dir);
        let next = [("fab/board", "2"), ("report", "2")];
        let error = write(dir, &next, false).unwrap_err().to_string();
        assert!(error.contains(name) && error.contains("--force"), "{error}");
        assert_eq!(listing(dir), before);
        write(dir, &next, true).unwrap();
        assert_eq!(listing(dir), ["fab/board=2", "report=2"]);
    }
}

#[test]
fn a_project_and_its_table_outlast_force() {
    let dir = tempdir().unwrap();
    let dir = dir.path();
    fs::create_dir(dir.join("fab")).unwrap();
    for name in ["project.toml", "slots.csv", "fab/project.toml"] {
        fs::write(dir.join(name), "mine").unwrap();
    }
    let before = listing(dir);
    assert!(write(dir, &[("slots.csv", "new")], true).is_err());
    assert!(write(dir, &[("fab/board", "new")], true).is_err());
    assert_eq!(listing(dir), before);
}

#[test]
fn a_failed_write_leaves_the_previous_output() {
    let dir = tempdir().unwrap();
    let dir = dir.path();
    write(dir, &[("fab/board", "1")], false).unwrap();
    let unwritable = format!("fab/{}", "x".repeat(300));
    assert!(write(dir, &[("fab/board", "2"), (&unwritable, "")], false).is_err());
    assert!(write(dir, &[("../outside", "")], true).is_err());
    assert_eq!(listing(dir), ["fab/board=1"]);
    assert!(publish(&dir.join("new/out"), &[(unwritable, Vec::new())], false).is_err());
    assert!(!dir.join("new").exists());
}

#[test]
fn a_failed_rename_undoes_those_before_it() {
    let dir = tempdir().unwrap();
    let dir = dir.path();
    write(dir, &[("a/board", "1")], false).unwrap();
    let record = fs::read(dir.join(manifest::FILE_NAME)).unwrap();
    let staging = Staging::new(dir).unwrap();
    staging.write("a/board", b"2").unwrap();
    staging.write("b", b"2").unwrap();
    let entries = BTreeSet::from(["a", "b", "never staged"]);
    assert!(
        staging
            .commit(&entries, manifest::FILE_NAME, b"", b"")
            .is_err()
    );
    assert_eq!(listing(dir), ["a/board=1"]);
    assert_eq!(fs::read(dir.join(manifest::FILE_NAME)).unwrap(), record);
}

#[test]
fn what_a_killed_run_staged_is_cleared() {
    let dir = tempdir().unwrap();
    let dir = dir.path();
    let staging = Staging::new(dir).unwrap();
    staging.write("fab/stale", b"1").unwrap();
    std::mem::forget(staging);
    write(dir, &[("fab/board", "2")], false).unwrap();
    assert_eq!(listing(dir), ["fab/board=2"]);
}

#[cfg(unix)]
#[test]
fn nothing_is_written_through_a_link() {
    let (dir, elsewhere) = (tempdir().unwrap(), tempdir().unwrap());
    fs::write(elsewhere.path().join("board"), "mine").unwrap();
    std::os::unix::fs::symlink(elsewhere.path(), dir.path().join("fab")).unwrap();
    assert!(write(dir.path(), &[("fab/board", "1")], false).is_err());
    write(dir.path(), &[("fab/board", "1")], true).unwrap();
    assert_eq!(listing(dir.path()), ["fab/board=1"]);
    assert_eq!(listing(elsewhere.path()), ["board=mine"]);
}

/// Starts to replace `fab/` and `report` in `out`, as far as the exchange of the folders.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn swap_for(out: &Path) -> Option<Swap> {
    let files = ["fab/new", "report"].map(|name| (name.to_owned(), b"2".to_vec()));
    let staging = Staging::new(out).unwrap();
    for (name, bytes) in &files {
        staging.write(name, bytes).unwrap();
    }
    let entries = BTreeSet::from(["fab", "report"]);
    let record = Manifest::read(out).without(&entries);
    Swap::enter(out, &staging, &entries, &record.with(&Manifest::of(&files)))
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[test]
fn a_kill_after_the_exchange_leaves_the_new_results_and_loses_nothing() {
    let dir = tempdir().unwrap();
    let out = &dir.path().canonicalize().unwrap().join("out");
    fs::create_dir(out).unwrap();
    let old = [("fab/old", "1"), ("report", "1"), ("fit/table", "1")];
    write(out, &old, false).unwrap();
    fs::write(out.join("fit/notes"), "mine").unwrap();
    let killed = swap_for(out).unwrap();
    let mut new = vec!["fab/new=2", "fit/notes=mine", "fit/table=1", "report=2"];
    assert_eq!(listing(out), new);
    // As from a shell that was in the folder.
    fs::write(killed.real_folder().join("saved"), "mine").unwrap();
    drop(killed);
    write(out, &[("report", "2")], false).unwrap();
    new.push("saved=mine");
    assert_eq!(listing(out), new);
    assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
#[test]
fn a_place_of_work_is_not_exchanged() {
    for name in ["project.toml", "photos/board"] {
        let dir = tempdir().unwrap();
        let out = &dir.path().canonicalize().unwrap().join("out");
        fs::create_dir_all(out.join(name).parent().unwrap()).unwrap();
        fs::write(out.join(name), "mine").unwrap();
        assert!(swap_for(out).is_none());
        assert_eq!(listing(dir.path()), [format!("out/{name}=mine")]);
    }
}

#[test]
fn writers_take_turns_and_the_folder_stays_itself() {
    let dir = tempdir().unwrap();
    let out = &dir.path().join("out");
    fs::create_dir(out).unwrap();
    let before = out.metadata().unwrap();
    let writers = if cfg!(unix) { 4 } else { 1 };
    std::thread::scope(|scope| {
        for text in ["1", "2", "3", "4"].into_iter().take(writers) {
            let files = [("a/board", text), ("b", text)];
            scope.spawn(move || (0..25).for_each(|_| write(out, &files, false).unwrap()));
        }
    });
    let text = fs::read_to_string(out.join("b")).unwrap();
    let whole = ["out/a/board", "out/b"].map(|name| format!("{name}={text}"));
    assert_eq!(listing(dir.path()), whole);
    assert!(is_same_folder(&before, &out.metadata().unwrap()));
}
