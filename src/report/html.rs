//! `report.html`: one file that needs no network and no script.

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde::Serialize;

use super::plot::{Pen, Plot};
use super::wording::Wording;
use super::{Report, charts, coupons, tables};
use crate::antenna::{Antenna, Bend};
use crate::study::{Comparison, Kind, Quantity};
use crate::units::{format_frequency, format_length, format_trimmed};

/// Names that end in `.html` have every value escaped, unless the template marks it `safe`.
const TEMPLATES: [(&str, &str); 4] = [
    (
        "coupons.html",
        include_str!("../../templates/report/coupons.html"),
    ),
    (
        "report.html",
        include_str!("../../templates/report/report.html"),
    ),
    (
        "table.html",
        include_str!("../../templates/report/table.html"),
    ),
    (
        "style.css",
        include_str!("../../templates/report/style.css"),
    ),
];

/// What the templates see.
#[derive(Serialize)]
struct Page<'a> {
    name: &'a str,
    version: &'static str,
    centre: String,
    warnings: &'a [String],
    headlines: Vec<Headline>,
    drawing: String,
    description: Vec<(&'static str, String)>,
    sources: Vec<SourceView<'a>>,
    simulation: Option<&'a str>,
    network_plots: Vec<String>,
    coupons: coupons::Section<'a>,
    pattern_plots: Vec<String>,
    trend_plots: Vec<String>,
    tables: Vec<tables::Table>,
    absent: Vec<String>,
    /// Each fitted dataset's label, with its diagnosis.
    diagnoses: Vec<(String, &'a [String])>,
}

/// One quantity at the centre frequency.
#[derive(Serialize)]
struct Headline {
    name: &'static str,
    unit: &'static str,
    predicted: Option<String>,
    /// Each measured or simulated dataset's name and value.
    others: Vec<(String, String)>,
}

#[derive(Serialize)]
struct SourceView<'a> {
    name: &'a str,
    kind: &'static str,
    colour: &'static str,
    note: Option<&'a str>,
    files: &'a [String],
}

pub(super) fn render(report: &Report) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, source) in TEMPLATES {
        environment.add_template(name, source)?;
    }
    let page = Page::new(report);
    environment.get_template("report.html")?.render(Serde(page))
}

impl<'a> Page<'a> {
    fn new(report: &Report<'a>) -> Self {
        let comparison = report.comparison;
        let draw = |plots: Vec<Plot>| plots.iter().map(Plot::to_svg).collect();
        let (network, radiation) = Quantity::ALL.split_at(2);
        let (tables, absent) = tables::build(comparison);
        let sources = comparison.sources().enumerate();
        let sources = sources.map(|(index, source)| SourceView {
            name: &source.name,
            kind: source.kind.word(),
            colour: Pen::nth(index).colour,
            note: source.note.as_deref(),
            files: &source.files,
        });
        // An XML declaration has no place inside HTML.
        let root = report.drawing.find("<svg").unwrap_or(0);
        Self {
            name: report.name,
            version: env!("CARGO_PKG_VERSION"),
            centre: format_frequency(comparison.centre.hertz()),
            warnings: &comparison.warnings,
            headlines: headlines(comparison),
            drawing: report.drawing[root..].to_owned(),
            description: describe(report.antenna),
            sources: sources.collect(),
            simulation: comparison.simulation().map(|source| source.name.as_str()),
            network_plots: draw(charts::trends(comparison, network)),
            coupons: coupons::Section::new(report),
            pattern_plots: draw(charts::patterns(comparison)),
            trend_plots: draw(charts::trends(
                comparison,
                &[radiation, &Quantity::DERIVED].concat(),
            )),
            tables,
            absent,
            diagnoses: (comparison.fits.iter())
                .map(|fit| (comparison.datasets[fit.dataset].label(), fit.sentences()))
                .collect(),
        }
    }
}

/// The main figures at the centre frequency. Synthetic data is left out of them.
fn headlines(comparison: &Comparison) -> Vec<Headline> {
    let headline = |quantity| {
        let wording = Wording::of(quantity);
        let real = comparison.datasets.iter();
        let others = real.filter(|s| s.kind != Kind::Synthetic).filter_map(|s| {
            let value = s.value(quantity, comparison.centre)?;
            let uncertainty = s.uncertainty(quantity, comparison.centre);
            Some((s.label(), wording.measured(value, uncertainty)))
        });
        let predicted = comparison.predicted.value(quantity, comparison.centre);
        Headline {
            name: wording.name,
            unit: wording.unit,
            predicted: predicted.map(|value| wording.value(value)),
            others: others.collect(),
        }
    };
    let quantities = [
        Quantity::Gain,
        Quantity::Beamwidth,
        Quantity::Beam,
        Quantity::SideLobes,
        Quantity::S11,
    ];
    quantities.map(headline).into()
}

fn describe(antenna: &Antenna) -> Vec<(&'static str, String)> {
    let (laminate, guide) = (&antenna.laminate, &antenna.guide);
    let (first, last) = antenna.slot_span();
    let slots = format!(
        "{}, over {} between the outer centres",
        antenna.slots.len(),
        format_length(last - first)
    );
    let material = format!(
        "{}, εr {}, tan δ {}",
        laminate.material, laminate.permittivity, laminate.loss_tangent
    );
    let thickness = format!(
        "{} substrate, {} µm copper",
        format_length(laminate.thickness),
        format_trimmed(laminate.copper * 1e6, 1)
    );
    let walls = format!(
        "{} wide, cut-off at {:.2} GHz",
        format_length(guide.width),
        antenna.cutoff_frequency() / 1e9
    );
    let vias = format!(
        "{} drill at {} pitch",
        format_length(guide.via_drill),
        format_length(guide.via_pitch)
    );
    let bend = match antenna.bend {
        Bend::Flat => "flat".to_owned(),
        Bend::Radius(radius) => format!("{} radius", format_length(radius)),
    };
    vec![
        ("Slots", slots),
        ("Laminate", material),
        ("Thickness", thickness),
        ("Guide", walls),
        ("Vias", vias),
        ("Bend", bend),
    ]
}
