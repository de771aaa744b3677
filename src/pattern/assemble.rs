//! Samples, in any order, gathered into cuts and patterns.

use std::collections::BTreeMap;

use super::read::Source;
use super::trace::SAME_ANGLE;
use super::{Cut, Pattern, Scale};
use crate::input::InputError;
use crate::units::{format_frequency, format_trimmed};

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
    source: &Source,
) -> Result<Cut, InputError> {
    let same = |a: &Sample, b: &Sample| (a.angle - b.angle).abs() < SAME_ANGLE;
    // A turntable's last sample repeats its first, with another draw of noise.
    if let [first, _, _, .., last] = &samples[..]
        && same(first, last)
    {
        samples.pop();
    }
    let last_line = samples.last().map_or(1, |sample| sample.line);
    samples.sort_by(|a, b| a.angle.total_cmp(&b.angle));
    if let Some([first, again]) =
        (samples.array_windows()).find(|[a, b]| same(a, b) && a.co != b.co)
    {
        let problem = format!(
            "gives a second level at {}°, for the same frequency and cut as line {}",
            format_trimmed(again.angle, 4),
            first.line
        );
        let remedy = "remove the repeat, tell the sweeps apart with a frequency or cut column, \
                      or name the swept angle with --angle-column";
        return Err(source.fault(again.line, problem, remedy));
    }
    samples.dedup_by(|a, b| same(a, b));
    if samples.len() < least {
        let problem = format!(
            "a cut ends after {} of at least {least} angles",
            samples.len()
        );
        let remedy = "check that the file is whole, or name the swept angle with --angle-column";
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
