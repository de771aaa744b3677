//! NSI2000 far-field listings: a description of the measurement, then two angles, amplitude in dB
//! and phase for the principal polarisation, and sometimes for the cross polarisation.

mod polarisation;

use num_complex::Complex64;

use super::quantity::{amplitude, unstated_frequency, unstated_scale};
use super::scan::{Block, EXPORT_AGAIN, Line, ends_without, key, lines, number, opening, surplus};
use crate::input::InputError;
use crate::pattern::Scale;
use crate::pattern::coordinates::Grid;
use crate::pattern::field::{Basis, Field};
use crate::pattern::sample::FieldSample;
use crate::pattern_reader::frequency::frequencies_in;
use crate::pattern_reader::source::Source;
use polarisation::{Content, Polarisation};

pub(super) fn recognises(text: &str) -> bool {
    (opening(text).map(Line::key)).any(|key| {
        key.starts_with("nsi2000v") || key.starts_with("farfielddisplaysetup") || is_listing(&key)
    })
}

fn is_listing(key: &str) -> bool {
    key.contains("datastartsonnextline")
}

/// A field, and the listings that it was made of.
type Listed = (Field, Content);

/// What the description above one or more listings says.
#[derive(Default)]
struct Setup<'a> {
    section: Section,
    counts: Vec<(Line<'a>, f64)>,
    elevation_over_azimuth: bool,
    polarisation: Polarisation,
    frequencies: Vec<f64>,
    gain: Option<f64>,
    /// How far the listing's peak lies above the peak that `gain` belongs to, in dB.
    plot_peak: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    Display,
    Beams,
    #[default]
    Other,
}

/// The number after `name` and an equals sign, in a line in lower case.
fn stated(text: &str, name: &str) -> Option<f64> {
    let value = text.split_once(name)?.1.trim_start().strip_prefix('=')?;
    number(value.split_whitespace().next()?.trim_end_matches(','))
}

impl<'a> Setup<'a> {
    fn take(&mut self, line: Line<'a>) {
        let (name, text) = (line.key(), line.text.to_lowercase());
        let frequencies = || frequencies_in(&line.cells().join(" "));
        if name.starts_with("farfieldamplitude") || name.starts_with("farfieldphase") {
            self.polarisation.take_title(&text);
        } else if name.starts_with("farfielddisplaysetup") {
            (self.section, self.counts) = (Section::Display, Vec::new());
        } else if name.starts_with("selectedbeam") {
            (self.section, self.frequencies) = (Section::Beams, Vec::new());
        } else if name.starts_with("nearfield") || name.starts_with("farfieldtransform") {
            self.section = Section::Other;
        } else if name.starts_with("frequency") {
            self.frequencies = frequencies();
        } else if name.starts_with("gain") {
            self.gain = stated(&text, "gain");
            let peaks = stated(&text, "(plot)").zip(stated(&text, "(global)"));
            self.plot_peak = peaks.map_or(0.0, |(plot, global)| plot - global);
        } else if self.section == Section::Beams && line.is_row() {
            self.frequencies.extend(frequencies());
            self.frequencies.dedup();
        } else if self.section == Section::Display {
            self.counts
                .extend(stated(&text, "#pts").map(|count| (line, count)));
            if let Some((_, system)) = text.split_once("coordinate system") {
                self.elevation_over_azimuth = key(system).starts_with("elaz");
            }
            self.polarisation.take_setup(&text, self.azimuthal());
        }
    }

    /// The grid that a listing against azimuth and elevation is on.
    fn azimuthal(&self) -> Grid {
        if self.elevation_over_azimuth {
            Grid::ElAz
        } else {
            Grid::AzEl
        }
    }

    /// The grid of a listing, and whether its columns are in the other order.
    fn grid(&self, heading: Line, source: &Source) -> Result<(Grid, bool), InputError> {
        let name = heading.key().replace("deg", "");
        let azimuthal = self.azimuthal();
        [
            ("thetaphi", (Grid::ThetaPhi, false)),
            ("phitheta", (Grid::ThetaPhi, true)),
            ("azimuthelevation", (azimuthal, false)),
            ("elevationazimuth", (azimuthal, true)),
        ]
        .into_iter()
        .find_map(|(start, grid)| name.strip_prefix(start)?.starts_with("amp").then_some(grid))
        .ok_or_else(|| {
            let problem = "the listing is not of amplitude against two angles in degrees";
            source.fault(
                heading.number,
                problem,
                "list the far field as Az/El, El/Az or Th-Phi",
            )
        })
    }

    /// Gives the fields listed under this description their frequencies, basis and scale.
    fn apply(&self, fields: &mut [Listed], source: &mut Source) -> Result<(), InputError> {
        let listings = fields.len();
        for (index, (field, content)) in fields.iter_mut().enumerate() {
            field.frequency = match self.frequencies.len() {
                0 if listings == 1 => unstated_frequency(source),
                1 => Some(self.frequencies[0]),
                count if count == listings => Some(self.frequencies[index]),
                count => {
                    let problem = format!("names {count} frequencies for {listings} listings");
                    let remedy = "export one beam at a time, or one listing for each frequency";
                    return Err(source.fault(field.samples[0].line, problem, remedy));
                }
            };
            if *content == Content::Principal && self.polarisation.shows_cross {
                *content = Content::Cross;
            }
            let factor = self.calibrate(field, listings == 1 && *content != Content::Cross, source);
            field.basis = self.polarisation.basis(*content, factor, source);
        }
        Ok(())
    }

    /// Puts `field` on the header's gain if it has one that `applies`, and returns the factor.
    fn calibrate(&self, field: &mut Field, applies: bool, source: &mut Source) -> f64 {
        let principal = field
            .samples
            .iter()
            .map(|sample| sample.components[0].norm());
        let peak = principal.fold(0.0, f64::max);
        let Some(gain) = self.gain.filter(|_| applies && peak > 0.0) else {
            field.scale = unstated_scale(source);
            return 1.0;
        };
        source.assume("the header's Gain is the realised gain at its global maximum");
        field.scale = Scale::RealisedGain;
        // A plot of the cross polarisation says nothing of the principal listing's peak.
        let plot_peak = if self.polarisation.shows_cross {
            0.0
        } else {
            self.plot_peak
        };
        let factor = amplitude(gain + plot_peak) / peak;
        for sample in &mut field.samples {
            sample.components = sample.components.map(|part| part * factor);
        }
        factor
    }
}

pub(super) fn read(text: &str, source: &mut Source) -> Result<Vec<Field>, InputError> {
    let mut lines = lines(text).peekable();
    let (mut setup, mut fields) = (Setup::default(), Vec::<Listed>::new());
    // The fields from here on are listed under `setup`.
    let mut described = 0;
    while let Some(heading) = lines.next() {
        let name = heading.key();
        if !is_listing(&name) {
            if described < fields.len() {
                if heading.is_row() {
                    return Err(surplus(heading, source));
                }
                setup.apply(&mut fields[described..], source)?;
                described = fields.len();
            }
            setup.take(heading);
            continue;
        }
        let (grid, swapped) = setup.grid(heading, source)?;
        let [(first, across), (second, down)] = setup.counts[..] else {
            let problem = "no \"Far-field display setup\" with two counts comes before the listing";
            return Err(source.fault(
                heading.number,
                problem,
                "export the far field with its header",
            ));
        };
        first.count(&[across], text, source)?;
        let rows = second.count(&[across, down], text, source)?;
        let has_phase = name.contains("phase");
        let block = Block {
            heading: second,
            rows,
            width: 3 + usize::from(has_phase),
        };
        let samples = block.read(&mut lines, source, |_, line, row| {
            let phase = row.get(3).map_or(0.0, |degrees| degrees.to_radians());
            FieldSample {
                line,
                angles: if swapped {
                    [row[1], row[0]]
                } else {
                    [row[0], row[1]]
                },
                components: [
                    Complex64::from_polar(amplitude(row[2]), phase),
                    Complex64::ZERO,
                ],
            }
        })?;
        let is_cross = name.contains("xpol");
        match fields[described..].last_mut() {
            Some((field, content @ Content::Principal)) if is_cross => {
                add_cross(field, &samples, source)?;
                field.has_phase &= has_phase;
                *content = Content::Both;
            }
            _ => {
                let field = Field {
                    frequency: None,
                    scale: Scale::Relative,
                    grid,
                    basis: Basis::CoCross,
                    has_phase,
                    samples,
                };
                fields.push((
                    field,
                    if is_cross {
                        Content::Cross
                    } else {
                        Content::Principal
                    },
                ));
            }
        }
    }
    if described == fields.len() {
        return Err(ends_without(
            "a far-field listing under its header",
            text,
            source,
        ));
    }
    setup.apply(&mut fields[described..], source)?;
    if let [.., (_, Content::Both), (_, Content::Principal)] = fields[..] {
        return Err(ends_without("its last X-pol listing", text, source));
    }
    Ok(fields.into_iter().map(|(field, _)| field).collect())
}

fn add_cross(field: &mut Field, cross: &[FieldSample], source: &Source) -> Result<(), InputError> {
    for (sample, cross) in field.samples.iter_mut().zip(cross) {
        if sample.angles != cross.angles {
            let problem = format!(
                "the X-pol angles differ from the P-pol ones on line {}",
                sample.line
            );
            return Err(source.fault(cross.line, problem, EXPORT_AGAIN));
        }
        sample.components[1] = cross.components[0];
    }
    Ok(())
}
