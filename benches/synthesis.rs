//! The time that `design` and `tune` take: `cargo bench --bench synthesis`.

mod support;

use support::{measure, slotforge};

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init demo");
        measure(dir, 0, "tune demo --bare");
        measure(
            dir,
            0,
            "design demo --bare --set goals.side_lobes=-20dB --set goals.s11=-11dB",
        );
    })
}
