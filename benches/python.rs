//! The time of a call from Python, over that of the same call from Rust.
//!
//! It needs the Python package, built for release, in the interpreter that `PYTHON` names.

use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use slotforge::workflow::{self, Context, predict};

const PROJECT: &str = "templates/starters/k25-1x25-tuned";
/// Prints the seconds that each line of its input takes.
const TIMER: &str = "
import sys, time, warnings, slotforge
warnings.simplefilter('ignore')
project = slotforge.Project.load(sys.argv[1])
for line in sys.stdin:
    call = compile(line, 'call', 'eval')
    start = time.perf_counter()
    eval(call)
    print(time.perf_counter() - start, flush=True)
";

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
        .args(["-c", TIMER, PROJECT])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut input = python.stdin.take().ok_or("no pipe")?;
    let mut output = BufReader::new(python.stdout.take().ok_or("no pipe")?).lines();

    let context = Context::default();
    let project = context.load(PROJECT, &[])?;
    let solve = |at: &[f64], quick: bool| {
        let mut options = predict::Options::default();
        (options.at, options.quick) = (at.to_vec(), quick);
        black_box(workflow::predict(&project, &options, &context)).map(drop)
    };
    let fab = || black_box(workflow::fab(&project, &Default::default(), &context)).map(drop);
    let load = || black_box(context.load(PROJECT, &[])).map(drop);
    let loading = format!("slotforge.Project.load({PROJECT:?})");
    type Call<'a> = &'a dyn Fn() -> Result<(), workflow::Error>;
    let calls: [(&str, usize, Call); 5] = [
        (
            "project.predict([25e9], quick=True)['frequencies']",
            501,
            &|| solve(&[25e9], true),
        ),
        ("project.predict([25e9])['frequencies']", 101, &|| {
            solve(&[25e9], false)
        }),
        ("project.predict().network.s", 21, &|| solve(&[], false)),
        ("project.fab().files", 21, &fab),
        (&loading, 101, &load),
    ];
    println!("Rust ms  Python ms  ratio");
    for (line, repeats, call) in calls {
        let (mut ours, mut theirs) = (Vec::<f64>::new(), Vec::<f64>::new());
        // In pairs, so that a drift in the machine's speed meets both alike.
        for _ in 0..repeats {
            let start = Instant::now();
            call()?;
            ours.push(start.elapsed().as_secs_f64());
            writeln!(input, "{line}")?;
            theirs.push(
                output
                    .next()
                    .ok_or("Python stopped: is the package installed?")??
                    .parse()?,
            );
        }
        let ratio = median(
            ours.iter()
                .zip(&theirs)
                .map(|(ours, theirs)| theirs / ours)
                .collect(),
        );
        let [ours, theirs] = [ours, theirs].map(|seconds| 1e3 * median(seconds));
        println!("{ours:7.2} {theirs:10.2} {ratio:6.3}  {line}");
    }
    drop(input);
    python.wait()?;
    Ok(())
}
