//! What a dataset's coupons show, and the comparison at the planes that they calibrate.

use super::{Comparison, Dataset};
use crate::antenna::Antenna;
use crate::network::Network;
use crate::solver::{self, Options, PORT_IMPEDANCE, Prediction, SolverError};

/// How far into the guide, from each taper's end, de-embedded data are referred, and that in words.
pub(crate) fn planes(antenna: &Antenna) -> (f64, &'static str) {
    let run_in = antenna.slot_span().0 - antenna.guide_span().0;
    match (antenna.guide.count, antenna.guide.short) {
        (1, None) => (
            run_in,
            "The reference planes are the centres of the first and last slots. Connectors, lines, tapers and the plain guide up to those slots are removed.",
        ),
        (1, Some(_)) => (
            run_in,
            "The reference plane is the centre of the first slot. The connector, the line, the taper and the plain guide up to that slot are removed.",
        ),
        (_, None) => (
            0.0,
            "The reference planes are where the tapers meet the dividers. Connectors, lines and tapers are removed. The dividers and the guides are not.",
        ),
        (_, Some(_)) => (
            0.0,
            "The reference plane is where the taper meets the divider. The connector, the line and the taper are removed. The divider and the guides are not.",
        ),
    }
}

/// Holds the de-embedded networks, if there are any, against the prediction at the same planes.
pub(crate) fn compare_deembedded(
    datasets: &[Dataset],
    antenna: &Antenna,
    options: &Options,
    sweep: &Prediction,
) -> Result<Option<Comparison>, SolverError> {
    // Every dataset keeps its place, and so its colour.
    let inner = |dataset: &Dataset| Dataset {
        network: dataset.coupons.as_ref().and_then(|c| c.deembedded.clone()),
        ..Dataset::new(&dataset.name, dataset.kind)
    };
    let datasets: Vec<Dataset> = datasets.iter().map(inner).collect();
    if datasets.iter().all(|dataset| dataset.network.is_none()) {
        return Ok(None);
    }
    let solve = |frequencies: &[f64]| predict_at_planes(antenna, frequencies, options);
    let sweep = solve(sweep.network.frequencies())?;
    let comparison = Comparison::new(&datasets, antenna.centre_frequency, &sweep, solve);
    Ok(Some(comparison.only_network()))
}

fn predict_at_planes(
    antenna: &Antenna,
    frequencies: &[f64],
    options: &Options,
) -> Result<Prediction, SolverError> {
    let bare = antenna.guide.count == 1;
    let mut prediction = solver::predict(
        antenna,
        frequencies,
        &Options {
            bare,
            keeps_board: true,
            ..options.clone()
        },
    )?;
    if !bare {
        let frequencies = prediction.network.frequencies().to_vec();
        let width = antenna.equivalent_width();
        let s = frequencies.iter().flat_map(|&frequency| {
            let feed = solver::transition(&antenna.laminate, &antenna.feed, width, frequency);
            [feed.s11, feed.s21, feed.s21, feed.s22]
        });
        let feed = Network::new(2, frequencies.clone(), s.collect(), PORT_IMPEDANCE);
        let load = antenna.guide.short.is_none().then(|| feed.flip());
        let inner = prediction.network.deembed(Some(&feed), load.as_ref());
        prediction.network = inner.map_err(|_| SolverError::OutOfRange(frequencies[0]))?;
    }
    Ok(prediction)
}
