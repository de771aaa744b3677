//! Samples, in any order, gathered into cuts and patterns.

use std::collections::BTreeMap;

use super::source::Source;
use crate::input::{Flag, InputError, remedy};
use crate::pattern::trace::SAME_ANGLE;
use crate::pattern::{Cut, Pattern, Scale};
use crate::units::{db_to_power, format_frequency, format_trimmed, power_db};

/// Two readings of one direction agree if they differ by no more than this many dB,
const REPEAT_DB: f64 = 1.0;
/// or if their fields differ by no more than this share of the peak's, which is 30 dB below it.
const REPEAT_SHARE_OF_PEAK: f64 = 0.032;

/// One direction's levels, in degrees and dB.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub line: usize,
    pub angle: f64,
    pub co: f64,
    pub cross: Option<f64>,
}

/// A cut's rank in the file, and its samples.
type RankedCut = (usize, Vec<Sample>);

/// The samples of one file, by frequency and cut.
#[derive(Default)]
pub(super) struct Samples {
    /// Keyed by whole hertz, then by label.
    cuts: BTreeMap<Option<u64>, BTreeMap<String, RankedCut>>,
}

impl Samples {
    pub fn add(&mut self, frequency: Option<f64>, label: String, sample: Sample) {
        let hertz = frequency.map(|hz| hz.round() as u64);
        let cuts = self.cuts.entry(hertz).or_default();
        let rank = cuts.len();
        cuts.entry(label)
            .or_insert((rank, Vec::new()))
            .1
            .push(sample);
    }

    /// `least` is the fewest angles that a cut may have.
    pub fn into_patterns(
        self,
        scale: Scale,
        least: usize,
        source: &mut Source,
    ) -> Result<Vec<Pattern>, InputError> {
        let mut patterns = Vec::new();
        for (hertz, cuts) in self.cuts {
            let mut cuts: Vec<_> = cuts.into_iter().collect();
            cuts.sort_by_key(|(_, (rank, _))| *rank);
            let cuts = (cuts.into_iter())
                .map(|(label, (_, samples))| cut(label, samples, least, source))
                .collect::<Result<_, _>>()?;
            let frequency = hertz.map(|hz| hz as f64);
            patterns.push(Pattern::new(frequency, scale, cuts));
        }
        let size = |pattern: &Pattern| pattern.cuts.iter().map(|cut| cut.co.len()).sum::<usize>();
        let most = patterns.iter().map(size).max().unwrap_or(0);
        if let Some(short) = patterns.iter().find(|pattern| size(pattern) < most) {
            let at = short.frequency.map_or("one block".into(), format_frequency);
            source.assume(format!(
                "{at} has {} samples where another frequency has {most}; check that the file is whole",
                size(short)
            ));
        }
        Ok(patterns)
    }
}

fn cut(
    label: String,
    mut samples: Vec<Sample>,
    least: usize,
    source: &mut Source,
) -> Result<Cut, InputError> {
    // A turntable's last sample repeats its first, with another draw of noise.
    if let [first, _, _, .., last] = &samples[..]
        && same(first, last)
    {
        samples.pop();
    }
    let last_line = samples.last().map_or(1, |sample| sample.line);
    samples.sort_by(|a, b| a.angle.total_cmp(&b.angle));
    let samples = merge_repeats(&samples, source)?;
    if samples.len() < least {
        let problem = format!(
            "a cut ends after {} of at least {least} angles",
            samples.len()
        );
        let remedy = remedy![
            "check that the file is whole, or name the swept angle with ",
            Flag("angle-column")
        ];
        return Err(source.fault(last_line, problem, remedy));
    }
    if let Some(bare) = samples.iter().find(|sample| sample.cross.is_none())
        && samples.iter().any(|sample| sample.cross.is_some())
    {
        let remedy = "fill in the value or remove the row";
        return Err(source.fault(bare.line, "the cross-polar level is missing", remedy));
    }
    Ok(Cut {
        label,
        angles: samples.iter().map(|sample| sample.angle).collect(),
        co: samples.iter().map(|sample| sample.co).collect(),
        cross: samples.iter().map(|sample| sample.cross).collect(),
    })
}

fn same(a: &Sample, b: &Sample) -> bool {
    (a.angle - b.angle).abs() < SAME_ANGLE
}

/// One sample for each angle of `sorted`: the mean power of readings that agree within noise.
fn merge_repeats(sorted: &[Sample], source: &mut Source) -> Result<Vec<Sample>, InputError> {
    let field = |db: f64| db_to_power(db).sqrt();
    let peak = sorted.iter().map(|s| s.co).fold(f64::MIN, f64::max);
    let agree = |a: &Sample, b: &Sample| {
        (a.co - b.co).abs() <= REPEAT_DB
            || (field(a.co) - field(b.co)).abs() <= REPEAT_SHARE_OF_PEAK * field(peak)
    };
    let mut merged = Vec::with_capacity(sorted.len());
    let mut averaged = 0;
    for readings in sorted.chunk_by(same) {
        let first = readings[0];
        if readings.iter().all(|other| other.co == first.co) {
            merged.push(first);
            continue;
        }
        if let Some(again) = readings.iter().find(|other| !agree(&first, other)) {
            let problem = format!(
                "gives a second level at {}°, for the same frequency and cut as line {}",
                format_trimmed(again.angle, 4),
                first.line
            );
            let remedy = remedy![
                "remove the repeat, tell the sweeps apart with a frequency or cut column, or name the swept angle with ",
                Flag("angle-column")
            ];
            return Err(source.fault(again.line, problem, remedy));
        }
        let mean = |level: fn(&Sample) -> Option<f64>| {
            let sum: Option<f64> = readings.iter().map(|s| level(s).map(db_to_power)).sum();
            sum.map(|sum| power_db(sum / readings.len() as f64))
        };
        averaged += 1;
        merged.push(Sample {
            co: mean(|s| Some(s.co)).unwrap_or(first.co),
            cross: mean(|s| s.cross),
            ..first
        });
    }
    if averaged > 0 {
        source.assume("repeated readings that agree within noise are averaged");
    }
    Ok(merged)
}
