//! What every report opens with: warnings, the headline figures and the largest disagreement.

use super::agreement::disagreement;
use crate::report::Report;
use crate::report::document::{Block, Card};
use crate::report::wording::Wording;
use crate::study::{Agreement, Comparison, Kind, Quantity, Source};
use crate::units::format_frequency;

pub(super) fn summary(report: &Report) -> Vec<Block> {
    let comparison = report.comparison;
    let synthetic = report.datasets.iter().filter(|d| d.kind == Kind::Synthetic);
    let synthetic = synthetic.map(|dataset| {
        let name = &dataset.name;
        format!(
            "The dataset “{name}” is synthetic: it is made up, and says nothing about this antenna."
        )
    });
    let warnings = comparison.warnings.iter().map(|w| format!("Warning: {w}"));
    let misfits = comparison.fits.iter().filter_map(|fitted| {
        let label = comparison.datasets[fitted.dataset].label();
        let fits = fitted.diagnosis.as_ref().ok()?.fit.fits();
        (!fits).then(|| format!("The fit finds no board that explains {label}: see “As built”."))
    });
    let notices = synthetic.chain(warnings).chain(misfits);
    let mut blocks: Vec<Block> = notices.map(|text| Block::Notice { text }).collect();

    let centre = format_frequency(comparison.centre.hertz());
    let cards = match &comparison.predicted {
        Some(predicted) => predicted_cards(comparison, predicted),
        None => dataset_cards(comparison),
    };
    if !cards.is_empty() {
        blocks.extend([
            Block::heading(format!("At {centre}")),
            Block::Cards { cards },
        ]);
    }
    if let Some(largest) = Agreement::largest(report.agreements) {
        let reference = comparison
            .predicted
            .as_ref()
            .map_or("simulation", |_| "prediction");
        blocks.push(Block::heading(format!(
            "Largest disagreement with the {reference}"
        )));
        blocks.push(Block::text(disagreement(comparison, largest)));
    }
    blocks
}

/// The label of `source`, and its `quantity` at the centre frequency.
fn stated(
    comparison: &Comparison,
    source: &Source,
    quantity: Quantity,
) -> Option<(String, String)> {
    let wording = Wording::of(quantity);
    let value = source.value_near(quantity, comparison.centre)?;
    let value = wording.measured(value, source.uncertainty(quantity, comparison.centre));
    Some((source.label(), wording.with_unit(&value)))
}

/// The prediction's main figures, each above the datasets'. Synthetic data is left out of them.
fn predicted_cards(comparison: &Comparison, predicted: &Source) -> Vec<Card> {
    let card = |quantity| {
        let real = comparison
            .datasets
            .iter()
            .filter(|s| s.kind != Kind::Synthetic);
        let figure = stated(comparison, predicted, quantity).map(|(_, figure)| figure);
        Card {
            name: Wording::of(quantity).name,
            caption: figure
                .as_ref()
                .map_or("not predicted", |_| "predicted")
                .to_owned(),
            figure: figure.unwrap_or("–".to_owned()),
            others: real
                .filter_map(|s| stated(comparison, s, quantity))
                .collect(),
        }
    };
    let quantities = [
        Quantity::Gain,
        Quantity::Beamwidth,
        Quantity::Beam,
        Quantity::SideLobes,
        Quantity::S11,
    ];
    quantities.map(card).into()
}

/// Up to five main figures that some dataset gives, with the first such dataset's on top.
fn dataset_cards(comparison: &Comparison) -> Vec<Card> {
    let card = |quantity| {
        let mut all = comparison
            .datasets
            .iter()
            .filter_map(|s| stated(comparison, s, quantity));
        let (caption, figure) = all.next()?;
        Some(Card {
            name: Wording::within(comparison, quantity).name,
            figure,
            caption,
            others: all.collect(),
        })
    };
    let quantities = [
        Quantity::S11,
        Quantity::Gain,
        Quantity::Beamwidth,
        Quantity::SecondBeamwidth,
        Quantity::Efficiency,
        Quantity::SideLobes,
        Quantity::SecondSideLobes,
    ];
    quantities.into_iter().filter_map(card).take(5).collect()
}
