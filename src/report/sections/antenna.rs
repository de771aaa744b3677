//! The sections on the antenna itself: its board, where its power goes, and what its slots do.

use crate::antenna::{Antenna, Backing, Bend};
use crate::report::document::{Block, Style, Table};
use crate::report::plot::{Axis, Chart, Pen, Plot, Role, Series};
use crate::report::{Model, Report};
use crate::solver::{Excitation, PowerBudget};
use crate::units::{format_frequency, format_length, format_trimmed};

type Share = (&'static str, fn(&PowerBudget) -> f64);

const SHARES: [Share; 5] = [
    ("Radiated", |power| power.radiated),
    ("Reflected", |power| power.reflected),
    ("Lost in the dielectric", |power| power.dielectric),
    ("Lost in the copper", |power| power.copper),
    ("To the load", |power| power.load),
];

pub(super) fn board(_: &Report, model: &Model) -> Vec<Block> {
    let terms = describe(model.antenna).map(|(term, text)| (term.to_owned(), text));
    let svg = model.drawing.to_owned();
    let hash = ("Design hash".to_owned(), model.hash.to_owned());
    let terms = std::iter::once(hash).chain(terms).collect();
    vec![Block::Drawing { svg }, Block::Terms { terms }]
}

fn describe(antenna: &Antenna) -> [(&'static str, String); 8] {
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
        "{} × {} wide, cut-off at {:.2} GHz{}",
        guide.count,
        format_length(guide.width),
        antenna.cutoff_frequency() / 1e9,
        guide.short.map_or("", |_| ", ending in a short")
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
    let widths = antenna.section.map_or(String::new(), |section| {
        let [board, top] = [section.width, section.top_copper].map(format_length);
        format!("{board} along the slots, with {top} of top copper")
    });
    let backing = match antenna.backing {
        Backing::None => "air or foam",
        Backing::Metal => "a wide conductor",
        Backing::Ideal => "ideal: an endless ground",
    };
    [
        ("Slots", slots),
        ("Laminate", material),
        ("Thickness", thickness),
        ("Guides", walls),
        ("Vias", vias),
        ("Width", widths),
        ("Bend", bend),
        ("Backing", backing.to_owned()),
    ]
}

pub(super) fn series(index: usize, name: String, role: Role, points: Vec<(f64, f64)>) -> Series {
    Series {
        name,
        role,
        pen: Pen::nth(index),
        synthetic: false,
        points,
        error_bars: Vec::new(),
    }
}

pub(super) fn power(report: &Report, model: &Model) -> Vec<Block> {
    let has_load = model.antenna.guide.short.is_none();
    let shares = &SHARES[..SHARES.len() - usize::from(!has_load)];
    let sweep = model.sweep;
    let curve = |(index, (name, share)): (usize, &Share)| {
        let points = sweep.network.frequencies().iter().zip(&sweep.power);
        let points = points.map(|(hertz, power)| (hertz / 1e9, 100.0 * share(power)));
        series(index, (*name).to_owned(), Role::Curve, points.collect())
    };
    let (low, high) = report.comparison.span();
    let plot = Plot {
        title: "Where the power goes, as predicted".to_owned(),
        x: Axis::new("Frequency (GHz)").between(low.gigahertz(), high.gigahertz()),
        y: Axis::new("Share of the incident power (%)").between(0.0, 100.0),
        series: shares.iter().enumerate().map(curve).collect(),
    };
    let percent = |(_, share): &Share| format!("{:.1}%", 100.0 * share(&model.at_centre.power[0]));
    let centre = format_frequency(model.antenna.centre_frequency);
    let columns: Vec<_> = shares
        .iter()
        .map(|(name, _)| (*name, Style::Number))
        .collect();
    let rows = [shares.iter().map(percent)];
    let mut table = Table::new(format!("Predicted at {centre}"), &columns, rows);
    let note = "What is not radiated, reflected or passed on is parted between dielectric and copper in the ratio of the guide’s own losses.";
    table.notes.push(note.to_owned());
    let plots = vec![Chart::rectangular("power-budget", &plot)];
    vec![Block::Plots { plots }, Block::table(table)]
}

/// The phase of each slot of `row` in degrees, unwrapped, from that of `reference`.
fn phases(row: &[Excitation], reference: &Excitation) -> Vec<f64> {
    let unwrap = |(before, phase): &mut (Excitation, f64), slot: &Excitation| {
        *phase += (slot.voltage * before.voltage.conj()).arg().to_degrees();
        *before = *slot;
        Some(*phase)
    };
    row.iter().scan((*reference, 0.0), unwrap).collect()
}

pub(super) fn slots(_: &Report, model: &Model) -> Vec<Block> {
    let slots = &model.at_centre.slots[0];
    let centre = format_frequency(model.antenna.centre_frequency);
    let numbers = || slots.iter().map(|slot| f64::from(slot.number));
    let first = numbers().fold(f64::INFINITY, f64::min);
    let last = numbers().fold(first, f64::max);
    let chart = |name, title, y: Axis, values: &dyn Fn(&[Excitation]) -> Vec<f64>| {
        let guide = |row: &[Excitation]| {
            let numbers = row.iter().map(|slot| f64::from(slot.number));
            let (index, points) = (row[0].guide, numbers.zip(values(row)).collect());
            series(index, format!("Guide {}", index + 1), Role::Samples, points)
        };
        let plot = Plot {
            title: format!("Predicted slot {title} at {centre}"),
            x: Axis::new("Slot, as numbered in the table")
                .between(first - 0.5, last + 0.5)
                .ticked_every(((last - first + 1.0) / 13.0).ceil()),
            y,
            series: slots
                .chunk_by(|a, b| a.guide == b.guide)
                .map(guide)
                .collect(),
        };
        Chart::rectangular(name, &plot)
    };
    let voltage = Axis::new("Peak voltage for 1 W (V)").spanning(1.0, f64::INFINITY);
    let phase = Axis::new("Phase (°)").spanning(10.0, f64::INFINITY);
    let amplitudes = |row: &[Excitation]| row.iter().map(|slot| slot.voltage.norm()).collect();
    let plots = vec![
        chart("slot-amplitude", "amplitudes", voltage, &amplitudes),
        chart("slot-phase", "phases", phase, &|row| phases(row, &slots[0])),
    ];
    let lead = format!(
        "The voltage across the middle of each slot, with all coupling. Phases are unwrapped, and count from slot {} of guide 1, the nearest to the feed.",
        slots[0].number
    );
    vec![Block::text(lead), Block::Plots { plots }]
}
