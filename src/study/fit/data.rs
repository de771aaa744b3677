//! What a fit is held to: a dataset's sweeps, patterns and coupons, as groups of real numbers.

use num_complex::Complex64;

use crate::antenna::Antenna;
use crate::network::{Known, Network, parameter_name};
use crate::pattern::Pattern;
use crate::study::Dataset;
use crate::units::format_frequency;

/// The most frequencies of a sweep, patterns, angles of a pattern and coupon points that are used.
const MOST_FREQUENCIES: usize = 68;
const MOST_PATTERNS: usize = 5;
const MOST_ANGLES: usize = 160;
const MOST_COUPON_POINTS: usize = 20;
/// Patterns are used this far from the normal, in degrees. Beyond, the board's edges rule.
const WIDEST_ANGLE: f64 = 60.0;
/// The least noise that is believed: of S, and of a pattern's field over its peak.
const LEAST_NOISE: f64 = 5e-4;
const LEAST_PATTERN_NOISE: f64 = 3e-3;

/// One S-parameter at the fit's frequencies.
#[derive(Clone, Debug)]
pub(super) struct Trace {
    /// Its place in a 2 × 2 matrix by rows.
    pub entry: usize,
    pub has_phase: bool,
    pub values: Vec<Complex64>,
}

/// One pattern's field over its peak.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    pub frequency: f64,
    pub angles: Vec<f64>,
    pub fields: Vec<f64>,
}

/// One kind of data.
#[derive(Clone, Debug)]
pub(super) enum Observed {
    Trace(Trace),
    Scan(Scan),
    /// A line's α and β at some frequencies. Their errors count in units of β.
    Line(Vec<(f64, Complex64)>),
}

/// Numbers that share one level of noise.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub name: String,
    pub observed: Observed,
    /// The standard deviation of each real number.
    pub noise: f64,
}

/// All that a dataset offers.
#[derive(Clone, Debug)]
pub(super) struct Data {
    /// Of the traces.
    pub frequencies: Vec<f64>,
    pub groups: Vec<Group>,
    /// Whether the traces are referred to the outer slots.
    pub bare: bool,
    /// Whether the slots open in the real board, as they do unless the user says `--bare`.
    pub keeps_board: bool,
}

/// At most `most` of `items`, evenly spread.
pub(super) fn thin<T: Clone>(items: &[T], most: usize) -> Vec<T> {
    let count = items.len().min(most);
    let pick = |index: usize| items[index * (items.len() - 1) / (count - 1).max(1)].clone();
    (0..count).map(pick).collect()
}

/// The white noise on evenly sampled `values`, from the median of their sixth differences, which
/// leave next to nothing of a smooth curve.
fn noise(values: &[f64]) -> Option<f64> {
    const WEIGHTS: [f64; 7] = [1.0, -6.0, 15.0, -20.0, 15.0, -6.0, 1.0];
    let difference = |window: &[f64]| {
        window
            .iter()
            .zip(WEIGHTS)
            .map(|(value, weight)| value * weight)
            .sum::<f64>()
            .abs()
    };
    let mut differences: Vec<f64> = values.windows(7).map(difference).collect();
    differences.sort_by(f64::total_cmp);
    // The weights' norm is √924, and the median of a normal variable's size is 0.6745 σ.
    Some(differences.get(differences.len() / 2)? / (924f64.sqrt() * 0.6745))
}

/// S11, the mean of S21 and S12, and S22, at `points` of `network`, where it has them.
fn traces(network: &Network, ports: usize, points: &[usize]) -> Vec<Group> {
    let column = |(to, from): (usize, usize)| {
        let values = || points.iter().map(move |&point| network.s(point, to, from));
        // Instruments and solvers that drive one port only write the other column as zeros.
        let is_given = to.max(from) < ports
            && network.known(to, from) != Known::Missing
            && values().all(|s| s.is_finite())
            && values().any(|s| s.norm() > 1e-9);
        is_given.then(|| (network.known(to, from), values().collect::<Vec<_>>()))
    };
    let group = |(to, from): (usize, usize)| {
        let (known, mut all) = column((to, from)).or_else(|| column((from, to)))?;
        if let Some((_, back)) = column((from, to)).filter(|(other, _)| *other == known) {
            all.iter_mut()
                .zip(back)
                .for_each(|(there, back)| *there = (*there + back) / 2.0);
        }
        let has_phase = known == Known::Complex;
        // Magnitudes are smooth whatever the cables' length, and as noisy as each part.
        let magnitudes: Vec<f64> = all.iter().map(|s| s.norm()).collect();
        Some(Group {
            name: parameter_name(2, to, from),
            noise: noise(&magnitudes).unwrap_or_default().max(LEAST_NOISE),
            observed: Observed::Trace(Trace {
                entry: 2 * to + from,
                has_phase,
                values: thin(&all, MOST_FREQUENCIES),
            }),
        })
    };
    [(0, 0), (1, 0), (1, 1)]
        .into_iter()
        .filter_map(group)
        .collect()
}

fn scan(pattern: &Pattern) -> Option<Group> {
    let (cut, frequency) = (pattern.main_cut()?, pattern.frequency?);
    let wrapped = cut
        .angles
        .iter()
        .map(|angle| (angle + 180.0).rem_euclid(360.0) - 180.0);
    let mut samples: Vec<(f64, f64)> = wrapped
        .zip(cut.co.iter().copied())
        .filter(|(angle, _)| angle.abs() <= WIDEST_ANGLE)
        .collect();
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    let peak = samples.iter().map(|sample| sample.1).reduce(f64::max)?;
    let field = |sample: &(f64, f64)| 10f64.powf((sample.1 - peak) / 20.0);
    let noise = noise(&samples.iter().map(field).collect::<Vec<_>>())?;
    let samples = thin(&samples, MOST_ANGLES);
    Some(Group {
        name: format!("the pattern at {}", format_frequency(frequency)),
        noise: noise.max(LEAST_PATTERN_NOISE),
        observed: Observed::Scan(Scan {
            frequency,
            angles: samples.iter().map(|sample| sample.0).collect(),
            fields: samples.iter().map(field).collect(),
        }),
    })
}

impl Data {
    /// What `dataset` has within the band where `antenna`'s guide carries one mode.
    pub fn of(dataset: &Dataset, antenna: &Antenna, bare: bool) -> Self {
        let cutoff = antenna.cutoff_frequency();
        let is_modelled = |frequency: &f64| (1.12 * cutoff..1.92 * cutoff).contains(frequency);
        let coupons = dataset.coupons.as_ref();
        let deembedded = coupons
            .and_then(|coupons| coupons.deembedded.as_ref())
            .filter(|_| antenna.guide.count == 1 && !bare);
        let mut data = Self {
            frequencies: Vec::new(),
            groups: Vec::new(),
            bare: bare || deembedded.is_some(),
            keeps_board: !bare,
        };
        if let Some(network) = deembedded.or(dataset.network.as_ref()) {
            let in_50_ohms = (!data.bare)
                .then(|| {
                    network
                        .renormalise(&vec![crate::solver::PORT_IMPEDANCE.into(); network.ports()])
                        .ok()
                })
                .flatten();
            let network = in_50_ohms.as_ref().unwrap_or(network);
            let all = network.frequencies();
            let points: Vec<usize> = (0..all.len())
                .filter(|point| is_modelled(&all[*point]))
                .collect();
            let ports = network
                .ports()
                .min(if antenna.guide.short.is_some() { 1 } else { 2 });
            data.groups = traces(network, ports, &points);
            data.frequencies = thin(&points, MOST_FREQUENCIES)
                .iter()
                .map(|point| all[*point])
                .collect();
        }
        let mut patterns: Vec<&Pattern> = dataset
            .patterns
            .iter()
            .filter(|pattern| pattern.frequency.as_ref().is_some_and(is_modelled))
            .collect();
        // Far from the centre the slots hardly radiate, and a pattern is mostly the feeds'.
        patterns.retain(|pattern| {
            pattern
                .frequency
                .is_some_and(|frequency| (frequency / antenna.centre_frequency - 1.0).abs() < 0.06)
        });
        data.groups
            .extend(thin(&patterns, MOST_PATTERNS).into_iter().filter_map(scan));

        let lines = coupons
            .iter()
            .flat_map(|coupons| &coupons.lines)
            .filter(|line| !line.ill_conditioned);
        let gammas = lines.filter_map(|line| {
            Some((
                line.frequency_hz.filter(is_modelled)?,
                Complex64::new(line.alpha_np_per_m?, line.beta_rad_per_m?),
            ))
        });
        let gammas: Vec<(f64, Complex64)> = gammas.collect();
        if let Some(middle) = gammas.get(gammas.len() / 2) {
            let losses: Vec<f64> = gammas
                .iter()
                .map(|(_, gamma)| gamma.re / middle.1.im)
                .collect();
            data.groups.push(Group {
                name: "the coupons' lines".to_owned(),
                noise: noise(&losses).unwrap_or_default().max(LEAST_NOISE),
                observed: Observed::Line(thin(&gammas, MOST_COUPON_POINTS)),
            });
        }
        data
    }

    pub fn traces(&self) -> impl Iterator<Item = &Trace> {
        self.groups
            .iter()
            .filter_map(|group| match &group.observed {
                Observed::Trace(trace) => Some(trace),
                _ => None,
            })
    }

    pub fn scans(&self) -> impl Iterator<Item = &Scan> {
        self.groups
            .iter()
            .filter_map(|group| match &group.observed {
                Observed::Scan(scan) => Some(scan),
                _ => None,
            })
    }

    /// The same without phases, at `most` frequencies and with one pattern, for a quick first search.
    pub fn coarse(&self, most: usize) -> Self {
        let middle = self
            .scans()
            .nth(self.scans().count() / 2)
            .map(|scan| scan.frequency);
        let reduce = |group: &Group| {
            let observed = match &group.observed {
                Observed::Trace(trace) => Observed::Trace(Trace {
                    has_phase: false,
                    values: thin(&trace.values, most),
                    ..*trace
                }),
                Observed::Scan(scan) if Some(scan.frequency) != middle => return None,
                other => other.clone(),
            };
            Some(Group {
                observed,
                ..group.clone()
            })
        };
        Self {
            frequencies: thin(&self.frequencies, most),
            groups: self.groups.iter().filter_map(reduce).collect(),
            ..*self
        }
    }
}
