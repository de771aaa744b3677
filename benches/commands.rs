//! Time and memory of whole commands: `cargo bench --bench commands`.

mod support;

use support::{measure, slotforge};

fn main() -> std::process::ExitCode {
    support::main(|dir| {
        slotforge(dir, 0, "init demo");
        // Nothing is kept between processes, so every run solves the board's cross-section.
        let real = measure(dir, 0, "run demo").seconds;
        let ideal = measure(dir, 0, "run demo --set mount.backing=ideal").seconds;
        println!("{:7.2} times as long on the real board", real / ideal);
        measure(
            dir,
            0,
            "run demo --set fab.board_width=20mm --set fab.top_copper=guide",
        );
        measure(dir, 0, "run demo --set fab.board_width=20mm");
    })
}
