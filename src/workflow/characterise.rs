//! One slot's admittance against its offset and length.

use serde::Serialize;

use super::error::Result;
use super::outcome::shown;
use super::{Context, Outcome, Summary};
use crate::project::Project;
use crate::report::characterisation;
use crate::synthesis::{Characterisation, Curve, DesignError};
use crate::units::format_frequency;

/// A lone slot's resonance at each offset.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Characterised {
    /// The centre frequency.
    pub frequency_hz: f64,
    /// By rising offset.
    pub resonances: Vec<Resonance>,
    #[serde(skip)]
    source: &'static str,
    #[serde(skip)]
    last_line: String,
}

/// Where a slot at one offset resonates, if it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Resonance {
    /// The offset from the guide's centre line.
    pub offset_mm: f64,
    /// The length at which the susceptance falls through zero.
    pub length_mm: Option<f64>,
    /// The conductance there, normalised to the guide.
    pub conductance: Option<f64>,
}

/// Tabulates and plots a lone slot's admittance.
///
/// ```
/// use slotforge::workflow::{self, Context};
///
/// let context = Context::default();
/// let project = context.load_for_design("tests/data/three-slots", &[])?;
/// let slots = workflow::characterise(&project, &context)?.result.resonances;
/// assert!(slots[0].conductance < slots[1].conductance);
/// # Ok::<(), workflow::Error>(())
/// ```
pub fn characterise(project: &Project, context: &Context) -> Result<Outcome<Characterised>> {
    context.job(|| {
        let mut lone = project.antenna.first_guide();
        lone.slots.truncate(1);
        let (mut curves, mut source) = (project.admittances()?, "from design.admittance");
        if curves.is_empty() {
            let solved = Characterisation::new(&lone, project.solver.functions, &[])?.curves();
            (curves, source) = (solved.ok_or(DesignError::NoResonance)?, "predicted");
        }
        let resonance = |curve: &Curve| {
            let (length, conductance) = curve.resonance().unzip();
            Resonance {
                offset_mm: curve.offset * 1e3,
                length_mm: length.map(|metres| metres * 1e3),
                conductance,
            }
        };
        let folder = context.folder_for(&project.stem());
        let result = Characterised {
            frequency_hz: lone.centre_frequency,
            resonances: curves.iter().map(resonance).collect(),
            source,
            last_line: format!(
                "{} {}",
                context.verb(),
                shown(&folder, characterisation::FOLDER)
            ),
        };
        let files = characterisation::files(&lone, &curves, source);
        Ok(Outcome::new(result, &folder, files).with_warnings(project.unread_admittances()))
    })
}

impl Summary for Characterised {
    fn summary(&self) -> String {
        let line = |own: &Resonance| match (own.offset_mm, own.length_mm.zip(own.conductance)) {
            (offset, Some((length, conductance))) => {
                format!("{offset:9.3}{length:20.4}{conductance:13.4}\n")
            }
            (offset, None) => format!("{offset:9.3}  the susceptance does not fall through zero\n"),
        };
        format!(
            "One slot at {}, {}\noffset mm  resonant length mm  conductance\n{}{}",
            format_frequency(self.frequency_hz),
            self.source,
            self.resonances.iter().map(line).collect::<String>(),
            self.last_line
        )
    }
}
