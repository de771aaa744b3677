//! The solver's speed and memory: `cargo bench --bench solver`.

mod support;

use std::fmt::Write;

use slotforge::project::Project;
use support::{measure, slotforge};

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init demo");
        let project = Project::load(&dir.join("demo"), &[]).expect("the starter loads");
        let [whole, factors] =
            slotforge::solver::timings(&project.antenna, 200).expect("the starter solves");
        println!(
            "25 slots, one frequency: {:.2} ms, which is {:.1} times the factorisation's {:.2} ms",
            whole * 1e3,
            whole / factors,
            factors * 1e3
        );

        let sweep = measure(dir, 1, "predict demo --bare --set bend.radius=flat").seconds;
        println!("openEMS's 720 s are {:.0} times that", 720.0 / sweep);
        let [one, two] = [1, 2]
            .map(|threads| measure(dir, threads, "predict demo --set band.points=2001").seconds);
        println!("two threads are {:.2} times as fast as one", one / two);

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
