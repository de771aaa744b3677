//! `slotforge init`: write a starter project.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::output::{missing_folders, remove_empty};
use super::{Common, Outcome};
use crate::project::{self, starter};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  slotforge init my-antenna\n  slotforge run my-antenna")]
pub(super) struct Args {
    /// The folder for the project; made if need be, and none of its files is ever overwritten
    dir: PathBuf,
    /// The starter to copy
    #[arg(long, value_name = "STARTER", default_value = "k25-1x25")]
    #[arg(value_parser = PossibleValuesParser::new(starter::names()))]
    from: String,
}

pub(super) fn run(args: &Args, common: &Common) -> anyhow::Result<Outcome> {
    ensure!(
        common.set.is_empty(),
        "init copies a starter as it is\n  help: edit its project.toml, or give --set to the \
         commands that read it"
    );
    let files = starter::files(&args.from).context("there is no such starter")?;
    let files: Vec<(PathBuf, &[u8])> = files
        .into_iter()
        .map(|(path, bytes)| (args.dir.join(path), bytes))
        .collect();
    let paths = || files.iter().map(|(path, _)| path);
    if let Some(path) = paths().find(|path| path.symlink_metadata().is_ok()) {
        bail!(
            "{}: this file exists, and init never overwrites one\n  help: name a new folder",
            path.display()
        );
    }
    write_all_or_none(&files)?;

    let next = format!("slotforge run {}", shell_word(&args.dir));
    let names: Vec<String> = paths().map(|path| path.display().to_string()).collect();
    let project = args.dir.join(project::FILE_NAME).display().to_string();
    let unused = "-o has no effect on init, which writes into the folder that it is given";
    Ok(Outcome {
        text: format!(
            "Wrote the starter {} ({} files). Describe your antenna in {project}.\nNext: {next}",
            args.from,
            names.len()
        ),
        json: json!({"starter": args.from, "project": project, "files": names, "next": next}),
        warnings: common.output.iter().map(|_| unused.to_owned()).collect(),
        ..Outcome::default()
    })
}

fn write_all_or_none(files: &[(PathBuf, &[u8])]) -> anyhow::Result<()> {
    let (mut new_files, mut new_folders) = (Vec::new(), Vec::new());
    for (path, bytes) in files {
        let folder = path.parent().unwrap_or(path);
        new_folders.splice(..0, missing_folders(folder));
        let mut write = || -> io::Result<()> {
            fs::create_dir_all(folder)?;
            let mut file = File::create_new(path)?;
            new_files.push(path);
            file.write_all(bytes)
        };
        if let Err(error) = write() {
            for path in new_files {
                let _ = fs::remove_file(path);
            }
            remove_empty(&new_folders);
            bail!(
                "{}: cannot be written: {error}\n  help: name a folder that you can write to",
                path.display()
            );
        }
    }
    Ok(())
}

/// `path` as one argument of a command to paste.
fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let prefix = if text.starts_with('-') { "./" } else { "" };
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:".contains(c);
    if text.chars().all(is_plain) {
        format!("{prefix}{text}")
    } else if cfg!(windows) {
        format!("\"{prefix}{text}\"")
    } else {
        format!("'{prefix}{}'", text.replace('\'', r"'\''"))
    }
}
