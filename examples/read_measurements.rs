//! Reads a network analyser's file and a chamber's, by default the synthetic examples.
//!
//! `cargo run --example read_measurements [SPARAMS PATTERN]`

use std::error::Error;

use slotforge::network::Network;
use slotforge::pattern::{self, ReadOptions};

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |place, default: &str| std::env::args().nth(place).unwrap_or(default.to_owned());
    let sparams = argument(1, "measurements/synthetic.s2p");
    let cut = argument(2, "measurements/synthetic-cut-25.0GHz.csv");

    let best = Network::read(&sparams)?.best_match();
    let (s11, gigahertz) = (best.db(0, 0), best.frequency() / 1e9);
    println!("{sparams}: S11 is lowest, {s11:.1} dB, at {gigahertz:.2} GHz");

    for pattern in pattern::read(&[cut.clone().into()], &ReadOptions::default())?.patterns {
        let metrics = pattern.metrics();
        if let (Some(beam), Some(side_lobes)) = (metrics.beam_deg, metrics.sll_db) {
            println!("{cut}: beam at {beam:.1}°, side lobes at {side_lobes:.1} dB");
        }
    }
    Ok(())
}
