//! The columns that hold a field's components, as HFSS and CST head them.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::heading::{Heading, Role};
use super::levels;
use super::series::Series;
use super::sheet::Sheet;
use crate::input::InputError;
use crate::input::heading::{Component, Part};
use crate::pattern::Scale;
use crate::pattern::basis::{Frame, Pair, State};
use crate::pattern::coordinates::Grid;
use crate::pattern::copolar::LEAST_SHARE;
use crate::pattern::field::Basis;
use crate::pattern_reader::source::Source;
use crate::units::db_to_power;

/// The pairs of components that make a whole field, those that tell the most without phases first.
const NAMES: [[Component; 2]; 6] = [
    [Component::Horizontal, Component::Vertical],
    [Component::Right, Component::Left],
    [Component::Azimuth, Component::Elevation],
    [Component::Alpha, Component::Epsilon],
    [Component::Theta, Component::Phi],
    [Component::Co, Component::Cross],
];

pub(super) struct Components {
    /// The first of the two components, or the total.
    pub first: Component,
    pub has_phase: bool,
    pub scale: Scale,
    /// For each frequency and cut of a wide table, one of its columns and every row's amplitudes.
    pub series: Vec<(usize, Vec<[Complex64; 2]>)>,
}

impl Components {
    /// What the components are on `grid`. Several pairs of names have two meanings.
    pub fn basis(&self, grid: Grid) -> Basis {
        let own = Frame::Along(grid);
        match (self.first, grid) {
            // A simulator means Ludwig 3. A chamber means its probe's ports, along φ and θ.
            (Component::Horizontal, Grid::ThetaPhi) => {
                Basis::Either([Pair::LUDWIG_3, Pair::SPHERICAL.swapped()])
            }
            (Component::Horizontal, _) => Basis::Pair(Pair::LUDWIG_3),
            // CST forms them in whichever frame the plot is in, and heads them all alike.
            (Component::Right, _) => Basis::Either([own, Frame::Ludwig3].map(Pair::circular)),
            (Component::Azimuth, _) => Basis::Pair(Pair::linear(Frame::Along(Grid::AzEl))),
            (Component::Alpha, _) => Basis::Pair(Pair::linear(Frame::Along(Grid::ElAz))),
            (Component::Theta, Grid::ThetaPhi) => Basis::THETA_PHI,
            // Beside azimuth and elevation, θ may count down from the zenith.
            (Component::Theta, _) => {
                Basis::Either([Pair::SPHERICAL, Pair::with_first(own, State::Linear(-90.0))])
            }
            (Component::Total, _) => Basis::Total,
            _ => Basis::CoCross,
        }
    }

    /// Whether a lack of phases leaves the power of the strongest row divided between the two.
    pub fn is_mixed(&self) -> bool {
        let rows = self.series.iter().flat_map(|(_, rows)| rows);
        let peak = (rows.map(|row| row.map(|part| part.norm_sqr())))
            .max_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
        !self.has_phase && peak.is_some_and(|[a, b]| a.max(b) < LEAST_SHARE * (a + b))
    }
}

/// The columns of one component.
#[derive(Clone, Copy)]
enum Columns {
    Cartesian(usize, usize),
    Polar(usize, Option<usize>),
}

impl Columns {
    fn find(sheet: &Sheet, group: &[usize], component: Component) -> Option<Self> {
        let is_named = |heading: &Heading| heading.component == Some(component);
        let one = |test: &dyn Fn(&Heading) -> bool| {
            let mut found: Vec<usize> = group.to_vec();
            found.retain(|i| test(&sheet.headings[*i]) && is_named(&sheet.headings[*i]));
            if found.len() > 1 {
                found.retain(|i| sheet.headings[*i].says_realised());
            }
            (found.len() == 1).then(|| found[0])
        };
        let is_phase = |h: &Heading| h.part == Some(Part::Phase);
        let cartesian =
            one(&|h| h.part == Some(Part::Real)).zip(one(&|h| h.part == Some(Part::Imaginary)));
        cartesian
            .map(|(re, im)| Self::Cartesian(re, im))
            .or_else(|| {
                Some(Self::Polar(
                    one(&|h| h.role == Role::Level && !is_phase(h))?,
                    one(&is_phase),
                ))
            })
    }

    fn first(self) -> usize {
        let (Self::Cartesian(first, _) | Self::Polar(first, _)) = self;
        first
    }

    fn has_phase(self) -> bool {
        !matches!(self, Self::Polar(_, None))
    }

    fn read(self, sheet: &Sheet, source: &mut Source) -> Result<Vec<Complex64>, InputError> {
        let scaled = |column: usize, size: f64| -> Result<Vec<f64>, InputError> {
            Ok(sheet
                .column(column)?
                .iter()
                .map(|value| value * size)
                .collect())
        };
        let volts = |column: usize| sheet.headings[column].volts();
        Ok(match self {
            Self::Cartesian(re, im) => {
                let parts = scaled(re, volts(re))?
                    .into_iter()
                    .zip(scaled(im, volts(im))?);
                parts.map(|(re, im)| Complex64::new(re, im)).collect()
            }
            Self::Polar(level, phase) => {
                let levels = levels::of_columns(sheet, &[level], source)?.remove(0).co;
                let radians =
                    |i: usize| scaled(i, sheet.headings[i].degrees().unwrap_or(1.0).to_radians());
                let phases = phase.map_or_else(|| Ok(vec![0.0; levels.len()]), radians)?;
                let wave = |(db, phase)| Complex64::from_polar(volts(level) * amplitude(db), phase);
                levels.into_iter().zip(phases).map(wave).collect()
            }
        })
    }
}

fn amplitude(db: f64) -> f64 {
    db_to_power(db).sqrt()
}

/// The pairs of components that the table has, unless the user picks a column. One with phases
/// gives all the others, and comes alone.
pub(super) fn named(sheet: &Sheet, source: &mut Source) -> Result<Vec<Components>, InputError> {
    if source.options.level_column.is_some() || source.options.cross_column.is_some() {
        return Ok(Vec::new());
    }
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (column, heading) in sheet.headings.iter().enumerate() {
        let key = (heading.frequency.map(f64::to_bits), &heading.label);
        groups.entry(key).or_default().push(column);
    }
    if groups.len() > 1 {
        groups.retain(|(frequency, label), _| frequency.is_some() || !label.is_empty());
    }
    let in_basis = |names: [Component; 2]| {
        let pair = |group: &Vec<usize>| {
            Some([
                Columns::find(sheet, group, names[0])?,
                Columns::find(sheet, group, names[1])?,
            ])
        };
        let pairs: Vec<[Columns; 2]> = groups.values().map(pair).collect::<Option<_>>()?;
        Some((
            pairs.iter().flatten().all(|c| c.has_phase()),
            names[0],
            pairs,
        ))
    };
    let mut found: Vec<_> = NAMES.into_iter().filter_map(in_basis).collect();
    // Co- and cross-polar levels without phases are plain levels.
    found.retain(|(has_phase, first, _)| *has_phase || *first != Component::Co);
    // Of those with phases, θ and φ have only one meaning.
    let complex =
        (found.iter().filter(|found| found.0)).min_by_key(|found| found.1 != Component::Theta);
    let chosen = complex.map_or(&found[..], std::slice::from_ref);
    (chosen
        .iter()
        .map(|(has_phase, first, pairs)| read(sheet, *first, *has_phase, pairs, source)))
    .collect()
}

/// Reads `pairs`, one for each frequency and cut of a wide table.
fn read(
    sheet: &Sheet,
    first: Component,
    has_phase: bool,
    pairs: &[[Columns; 2]],
    source: &mut Source,
) -> Result<Components, InputError> {
    let mut series = Vec::new();
    for [a, b] in pairs {
        let values = a
            .read(sheet, source)?
            .into_iter()
            .zip(b.read(sheet, source)?);
        series.push((a.first(), values.map(Into::into).collect()));
    }
    let columns: Vec<usize> = pairs.iter().flatten().map(|c| c.first()).collect();
    let scale = levels::scale_of(sheet, &columns, source)?;
    Ok(Components {
        first,
        has_phase,
        scale,
        series,
    })
}

/// The levels of a table that names no pair of components.
pub(super) fn plain(sheet: &Sheet, source: &mut Source) -> Result<Components, InputError> {
    let series = levels::series(sheet, true, source)?;
    let is_total = |s: &Series| {
        sheet.headings[s.column].component == Some(Component::Total)
            && s.cross.iter().all(Option::is_none)
    };
    let waves = |s: &Series| {
        let pair = |(co, cross): (&f64, &Option<f64>)| {
            [amplitude(*co), cross.map_or(0.0, amplitude)].map(Complex64::from)
        };
        (s.column, s.co.iter().zip(&s.cross).map(pair).collect())
    };
    Ok(Components {
        first: if series.iter().all(is_total) {
            Component::Total
        } else {
            Component::Co
        },
        has_phase: false,
        scale: levels::scale(sheet, &series, source)?,
        series: series.iter().map(waves).collect(),
    })
}

/// CST names the quantity only over the first level, as `Abs(Dir.)`: passes it on to `Abs(Theta)`.
pub(super) fn share_quantity(sheet: &mut Sheet) {
    let mut magnitudes = (sheet.headings.iter_mut()).filter(|h| h.words.first() == "abs");
    let Some(total) = magnitudes.next().filter(|h| h.quantity.is_power_ratio()) else {
        return;
    };
    for heading in magnitudes {
        (heading.quantity, heading.unit) = (total.quantity, total.unit.clone());
    }
}
