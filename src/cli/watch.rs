//! `--watch`: doing a job again whenever one of its project's files changes.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use super::Common;
use super::printed::{Printed, failure, to_json};
use crate::project::Inputs;
use crate::workflow::Error;

/// The time between two looks at the inputs.
const POLL: Duration = Duration::from_millis(200);
/// How long the inputs must stay as they are before they count as completely written.
const SETTLE: Duration = Duration::from_millis(500);

/// The size and time of change of each input, by its canonical path.
type State = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

/// Repeats `job` until nothing reads the standard output any more.
///
/// The job adds what it writes to the set that it is given, and changes there are ignored.
pub(super) fn repeat(
    project: &Path,
    common: &Common,
    job: impl Fn(&mut BTreeSet<PathBuf>) -> Result<Printed, Error>,
) -> io::Result<()> {
    let mut written = BTreeSet::new();
    // Taken before each run, so that a change during the run starts another.
    let mut seen = look(project, common);
    loop {
        match show(job(&mut written), common) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            shown => shown?,
        }
        eprintln!("Watching {} for changes; Ctrl-C stops.", project.display());
        let ours: Vec<PathBuf> = written.iter().flat_map(|p| p.canonicalize()).collect();
        let without_ours = |mut state: State| {
            state.retain(|path, _| !ours.iter().any(|entry| path.starts_with(entry)));
            state
        };
        seen = next_change(&without_ours(seen), || without_ours(look(project, common)));
    }
}

/// Waits until `look` gives something other than `seen`, and then the same twice running.
fn next_change(seen: &State, look: impl Fn() -> State) -> State {
    let mut latest = look();
    while latest == *seen {
        sleep(POLL);
        latest = look();
    }
    loop {
        sleep(SETTLE);
        let earlier = std::mem::replace(&mut latest, look());
        if earlier == latest {
            return latest;
        }
    }
}

fn look(project: &Path, common: &Common) -> State {
    let stamp = |path: PathBuf| {
        let metadata = path.metadata().ok()?;
        let stamp = (metadata.len(), metadata.modified().ok());
        Some((path.canonicalize().ok()?, stamp))
    };
    let files = Inputs::of(project, &common.set).files();
    files.into_iter().filter_map(stamp).collect()
}

/// Prints one run's result; as JSON it takes one line, whether it failed or not.
fn show(result: Result<Printed, Error>, common: &Common) -> io::Result<()> {
    let outcome = result.unwrap_or_else(|error| {
        failure(&error);
        Printed {
            json: to_json(&BTreeMap::from([("error", error.to_string())])),
            ..Printed::default()
        }
    });
    outcome.warn();
    if common.json {
        writeln!(io::stdout(), "{}", outcome.json)
    } else {
        writeln!(io::stdout(), "{}\n", outcome.text.trim_end())
    }
}
