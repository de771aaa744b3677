//! Datasets beside the prediction, or without one beside each other, frequency for frequency.

mod neighbours;
mod predicted;
mod simulated;

use std::collections::BTreeSet;

use super::tolerance::Bands;
use super::{Dataset, Figure, Fitted, Kind, Plane, Quantity, Rank, Source, Spot};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::network::calibration::spread;
use crate::units::format_frequency;

/// The most frequencies, beside the centre, at which patterns are overlaid.
const MOST_OVERLAYS: usize = 9;

/// The prediction and every dataset, as figures.
#[derive(Debug)]
pub(crate) struct Comparison {
    /// The design frequency, or the one that stands for it.
    pub centre: Spot,
    /// None where no antenna is described.
    pub predicted: Option<Source>,
    pub datasets: Vec<Source>,
    /// The two planes.
    pub planes: [Plane; 2],
    /// What the readers took for granted, the solver's warnings, and figures that cannot be right.
    pub warnings: Vec<Diagnostic>,
    /// Where the shop's boards should lie, if that was worked out.
    pub bands: Option<Bands>,
    /// The datasets that were fitted.
    pub fits: Vec<Fitted>,
    /// What is tabulated. Sweeps have too many points for all of them to be.
    compared: BTreeSet<(Quantity, Spot)>,
}

/// One source's figure, with its differences from the others.
pub(crate) struct Entry<'a> {
    pub quantity: Quantity,
    pub spot: Spot,
    pub source: &'a Source,
    pub figure: &'a Figure,
    pub minus_predicted: Option<f64>,
    /// From [`Comparison::simulation`]; for measured data only.
    pub minus_simulated: Option<f64>,
}

impl Entry<'_> {
    pub fn value(&self) -> Option<f64> {
        self.figure.as_ref().ok().copied()
    }

    /// Expanded, with k = 2.
    pub fn uncertainty(&self) -> Option<f64> {
        self.source.uncertainty(self.quantity, self.spot)
    }

    /// Why the value may be wrong.
    pub fn doubt(&self) -> Option<&String> {
        self.source.doubts.get(&(self.quantity, self.spot))
    }

    pub fn is_from(&self, source: &Source) -> bool {
        std::ptr::eq(self.source, source)
    }
}

impl Comparison {
    /// `datasets` side by side, with nothing tabulated yet.
    fn of(datasets: &[Dataset], centre: Spot, planes: [Plane; 2]) -> Self {
        Self {
            centre,
            predicted: None,
            datasets: datasets.iter().map(Source::of).collect(),
            planes,
            warnings: Vec::new(),
            bands: None,
            fits: Vec::new(),
            compared: BTreeSet::new(),
        }
    }

    /// The same, with nothing but S-parameters tabulated.
    pub(super) fn only_network(mut self) -> Self {
        self.compared
            .retain(|(quantity, _)| matches!(quantity, Quantity::S11 | Quantity::S21));
        self
    }

    /// The prediction, and then the datasets in the project's order.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.predicted.iter().chain(&self.datasets)
    }

    /// The sources, and then each as-built prediction.
    pub fn traces(&self) -> impl Iterator<Item = &Source> {
        let as_built = self.fits.iter().filter_map(|fit| fit.as_built.as_ref());
        self.sources().chain(as_built)
    }

    /// Where patterns of one plane are overlaid: at the centre, and at a spread of the datasets'
    /// frequencies. Without a prediction, those of a simulation count only if nothing is measured.
    pub fn overlaid(&self, rank: Rank) -> BTreeSet<Spot> {
        let spots = |is_simulated: bool| {
            let sources = self.datasets.iter();
            let sources = sources.filter(move |s| (s.kind == Kind::Simulated) == is_simulated);
            sources.flat_map(|source| source.cuts[rank as usize].keys().copied())
        };
        let mut all: BTreeSet<Spot> = spots(false).collect();
        let is_shared = |spot: &Spot| {
            self.simulation()
                .is_some_and(|simulation| simulation.cut_near(rank, *spot).is_some())
        };
        if self.predicted.is_some() || !all.iter().any(is_shared) {
            all.extend(spots(true));
        }
        let all = Vec::from_iter(all);
        let spots = spread(&all, MOST_OVERLAYS).copied();
        spots.chain([self.centre]).collect()
    }

    /// What the datasets are held against: the prediction, or else the simulation.
    pub fn reference(&self) -> Option<&Source> {
        self.predicted.as_ref().or_else(|| self.simulation())
    }

    /// The plane that `quantity` is taken in.
    pub fn plane_of(&self, quantity: Quantity) -> Option<&Plane> {
        Some(&self.planes[quantity.rank()? as usize])
    }

    /// The name of `quantity` in CSV and JSON. A slot row's plain names are its H-plane's. Another
    /// antenna's planes need not be H and E, so there the plane's name alone tells them apart.
    pub fn key(&self, quantity: Quantity) -> &'static str {
        match self.predicted {
            Some(_) => quantity.key(),
            None => quantity.in_first_plane().key(),
        }
    }

    /// The first simulated dataset, which measurements are also held against.
    pub fn simulation(&self) -> Option<&Source> {
        self.datasets.iter().find(|s| s.kind == Kind::Simulated)
    }

    /// The lowest and highest frequencies of the band, or without one of the sweeps.
    pub fn span(&self) -> (Spot, Spot) {
        let swept = self.sources().take(match self.predicted {
            Some(_) => 1,
            None => self.datasets.len(),
        });
        let spots = swept.flat_map(|source| source.curve(Quantity::S11));
        self.extent(spots.map(|(spot, _)| spot))
    }

    /// The lowest and highest frequencies at which `quantity` is tabulated.
    pub fn compared_span(&self, quantity: Quantity) -> (Spot, Spot) {
        let own = self.compared.iter().filter(|(own, _)| *own == quantity);
        self.extent(own.map(|(_, spot)| *spot))
    }

    fn extent(&self, spots: impl Iterator<Item = Spot>) -> (Spot, Spot) {
        spots.fold((self.centre, self.centre), |(low, high), spot| {
            (low.min(spot), high.max(spot))
        })
    }

    /// Every compared figure, by quantity, then frequency, then source.
    pub fn entries(&self) -> Vec<Entry<'_>> {
        let mut entries = Vec::new();
        for &(quantity, spot) in &self.compared {
            for source in self.sources() {
                let Some(figure) = source.figures.get(&(quantity, spot)) else {
                    continue;
                };
                let minus = |other: &Source| {
                    let other = other.value_near(quantity.counterpart(), spot)?;
                    Some(quantity.difference(source.value(quantity, spot)?, other))
                };
                let is_held = source.kind == Kind::Measured
                    || source.kind == Kind::Synthetic && self.predicted.is_none();
                let simulation = self.simulation().filter(|_| is_held);
                entries.push(Entry {
                    quantity,
                    spot,
                    source,
                    figure,
                    minus_predicted: (self.predicted.as_ref().and_then(minus))
                        .filter(|_| source.kind != Kind::Predicted),
                    minus_simulated: simulation.and_then(minus),
                });
            }
        }
        entries
    }

    /// Warns of the figures that may be wrong, once for each source and quantity, and of those that
    /// cannot be right.
    fn add_doubts(&mut self) {
        let mut warnings = Vec::new();
        for source in &self.datasets {
            let doubts = Vec::from_iter(&source.doubts);
            for run in doubts.chunk_by(|a, b| a.0.0 == b.0.0) {
                let ((quantity, spot), doubt) = run[0];
                let plane = self.plane_of(*quantity).map(|plane| format!(", {plane}"));
                let more = (run.len() > 1).then(|| format!(" and {} more", run.len() - 1));
                let place = format!(
                    "“{}”{} at {}{}",
                    source.name,
                    plane.unwrap_or_default(),
                    format_frequency(spot.hertz()),
                    more.unwrap_or_default()
                );
                warnings.push(DiagnosticKind::Data.says(doubt).about(place));
            }
            warnings.extend(impossible_efficiency(source));
        }
        self.warnings.append(&mut warnings);
    }
}

/// Gives each of `sources` the directivity that its dataset asks for, and adds the efficiency.
fn add_efficiencies(sources: &mut [Source], datasets: &[Dataset]) {
    for (index, dataset) in datasets.iter().enumerate() {
        let is_lender = |source: &&Source| dataset.directivity_from.as_ref() == Some(&source.name);
        if let Some(provider) = sources.iter().find(is_lender).cloned() {
            sources[index].take_directivity_from(&provider);
        }
        sources[index].derive_efficiency();
    }
}

/// The one of the rising `samples` nearest to `spot`, unless `spot` lies beyond them.
fn nearest(samples: &[Spot], spot: Spot) -> Option<Spot> {
    match samples.binary_search(&spot) {
        Ok(_) => Some(spot),
        Err(index) => {
            let (below, above) = (*samples.get(index.checked_sub(1)?)?, *samples.get(index)?);
            let is_below_nearer = spot.hertz() - below.hertz() <= above.hertz() - spot.hertz();
            Some(if is_below_nearer { below } else { above })
        }
    }
}

/// The reason for no figure, if `spot` lies beyond the rising `samples`.
fn beyond(samples: &[Spot], spot: Spot) -> Option<String> {
    let ends = [samples.first()?, samples.last()?];
    let [first, last] = ends.map(|end| format_frequency(end.hertz()));
    let is_beyond = nearest(samples, spot).is_none();
    is_beyond.then(|| format!("the sweep runs only from {first} to {last}"))
}

fn impossible_efficiency(source: &Source) -> Option<Diagnostic> {
    let over_predicted = Quantity::EfficiencyOverPredicted;
    let ((quantity, spot), _) = source.figures.iter().find(|((quantity, _), figure)| {
        quantity.counterpart() == Quantity::Efficiency
            && figure.as_ref().is_ok_and(|value| *value > 1.0)
            // Made-up data need not agree with this antenna.
            && (*quantity, source.kind) != (over_predicted, Kind::Synthetic)
    })?;
    let whose = if *quantity == over_predicted {
        "the predicted"
    } else {
        "its"
    };
    Some(DiagnosticKind::Data.says(format!(
        "the gain of “{}” exceeds {whose} directivity at {}, so one of the two is wrong",
        source.name,
        format_frequency(spot.hertz())
    )))
}
