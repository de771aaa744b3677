//! Time and memory of whole commands: `cargo bench --bench commands`.

mod support;

use support::{measure, slotforge};

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init demo");
        measure(dir, 0, "run demo");
    })
}
