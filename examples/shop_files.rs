//! Lays out a project's board, and lists the shop's files, which are made in memory.
//!
//! `cargo run --example shop_files [PROJECT]`
//!
//! Order from `slotforge fab`, which also checks the shop's rules.

use std::error::Error;

use slotforge::export;
use slotforge::layout::Board;
use slotforge::project::Project;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1);
    let path = path.as_deref().unwrap_or("templates/starters/k25-1x25");
    let mut project = Project::load(path.as_ref(), &[])?;
    project.synthesise()?;
    let board = Board::new(&project.antenna, &project.fab)?;

    for (name, bytes) in export::package(&board, &project.stem(), None)? {
        println!("{:>8} bytes  {name}", bytes.len());
    }
    Ok(())
}
