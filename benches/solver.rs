//! The solver's speed and memory: `cargo bench --bench solver`.

mod support;

use std::fmt::Write;

use slotforge::project::Project;
use support::{measure, slotforge};

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init demo");
        let project = Project::load(&dir.join("demo"), &[]).expect("the starter loads");
        let one_thread = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .build()
            .expect("a thread");
        let time = || slotforge::solver::timings(&project.antenna, &project.band.frequencies());
        let runs = (0..4).map(|_| one_thread.install(time).expect("the starter solves"));
        let [swept, alone, factors] = runs
            .min_by(|a, b| a[0].total_cmp(&b[0]))
            .expect("four runs");
        println!("25 slots: the factorisation takes {:.2} ms", factors * 1e3);
        for (seconds, name) in [(swept, "in a sweep"), (alone, "on its own")] {
            println!(
                "a frequency {name}: {:.2} ms, {:.1} times that",
                seconds * 1e3,
                seconds / factors
            );
        }

        let sweep = measure(dir, 1, "predict demo --bare --set bend.radius=flat").seconds;
        println!("openEMS's 720 s are {:.0} times that", 720.0 / sweep);
        // The two take turns, since a shared machine's speed drifts.
        let pair = |_| {
            [1, 2].map(|threads| {
                slotforge(dir, threads, "predict demo --set band.points=1001").seconds
            })
        };
        let mut ratios: Vec<f64> = (0..5).map(pair).map(|[one, two]| one / two).collect();
        ratios.sort_by(f64::total_cmp);
        println!("two threads are {:.2} times as fast as one", ratios[2]);

        // The first run pays for the divider.
        let four = "predict demo --set guide.count=4 -o four";
        println!(
            "{:7.2} s with the divider's synthesis",
            slotforge(dir, 0, four).seconds
        );
        measure(dir, 0, four);

        let mut table = "slot,offset_mm,length_mm\n".to_owned();
        for slot in 1..=250 {
            let offset = (0.03 + 1e-4 * f64::from(slot)) * f64::from(slot % 2 * 2 - 1);
            writeln!(table, "{slot},{offset:.4},4.0").expect("a String takes any text");
        }
        std::fs::write(dir.join("demo/long.csv"), table).expect("room for the table");
        measure(
            dir,
            0,
            "predict demo --at 24GHz,25GHz --set slots.table=long.csv --set bend.radius=flat",
        );
    })
}
