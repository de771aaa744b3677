//! Predicts how a project's beam moves with frequency.
//!
//! `cargo run --example steering [PROJECT]`

use std::error::Error;

use slotforge::project::Project;
use slotforge::solver;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1);
    let path = path.as_deref().unwrap_or("templates/starters/k25-1x25");
    let mut project = Project::load(path.as_ref(), &[])?;
    project.synthesise()?;
    let frequencies = [0.96, 0.98, 1.0, 1.02, 1.04].map(|share| share * project.band.centre);
    let prediction = solver::predict(&project.antenna, &frequencies, &project.solver)?;

    for (index, pattern) in prediction.patterns.iter().enumerate() {
        let point = prediction.network.point(index);
        let (gigahertz, s11) = (point.frequency() / 1e9, point.db(0, 0));
        let metrics = pattern.metrics();
        if let (Some(beam), Some(gain)) = (metrics.beam_deg, metrics.gain_dbi) {
            println!("{gigahertz:.2} GHz: S11 {s11:.1} dB, {gain:.1} dBi toward {beam:.1}°");
        }
    }
    Ok(())
}
