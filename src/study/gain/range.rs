//! An antenna range: what turns its received levels into realised gain, and how well.

use super::{Term, friis};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::pattern::{Comparison, GainError, LevelTable, Pattern, Scale};
use crate::study::budget::{Budget, mismatch};
use crate::units::{db_to_power, format_frequency, format_trimmed, power_db};

/// How the gain is found. Distances are in metres.
#[derive(Clone, Debug, Default)]
pub(crate) enum Method {
    /// The levels are in dBi already.
    #[default]
    Direct,
    Comparison(Comparison),
    /// The antenna faces one whose gain is known.
    KnownAntenna {
        distance: f64,
        gain: LevelTable,
    },
    /// The antenna faces its twin.
    TwoAntenna {
        distance: f64,
    },
    /// The antenna, A, faces B; `ac` and `bc` are the transmissions of the other pairs.
    ThreeAntenna {
        distance: f64,
        ac: LevelTable,
        bc: LevelTable,
    },
}

impl Method {
    /// Its name in JSON.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Direct => "direct",
            Self::Comparison(_) => "comparison",
            Self::KnownAntenna { .. } => "known-antenna",
            Self::TwoAntenna { .. } => "two-antenna",
            Self::ThreeAntenna { .. } => "three-antenna",
        }
    }

    /// A phrase that follows "realised gain".
    pub fn phrase(&self) -> String {
        match self {
            Self::Direct => "as the files give it".to_owned(),
            Self::Comparison(_) => "by comparison with a standard gain horn".to_owned(),
            Self::KnownAntenna { distance, gain } => format!(
                "by Friis's formula, from a known antenna ({}) at {} m",
                gain.name,
                format_trimmed(*distance, 3)
            ),
            _ => format!("by the {} method", self.key()),
        }
    }
}

/// A method with its corrections. Every level is in dB.
#[derive(Clone, Debug, Default)]
pub(crate) struct Range {
    pub method: Method,
    /// Loss that the calibration does not hold. Its sign is ignored.
    pub cable_loss: Option<LevelTable>,
    /// The level with the two cables joined, for the methods that use Friis's formula.
    pub thru: Option<LevelTable>,
    /// The antenna's S11.
    pub reflection: Option<LevelTable>,
    /// The S11 of the horn or known antenna, or of antenna B of three.
    pub other_reflection: Option<LevelTable>,
    /// The S11 of the cables' ends.
    pub port_reflection: Option<LevelTable>,
    /// Whether the horn's table leaves out its mismatch.
    pub is_horn_gain_accepted: bool,
    /// The user's terms of the uncertainty.
    pub terms: Vec<Term>,
}

impl Range {
    /// `pattern` as realised gain. Friis's formula is applied to its peak.
    pub fn apply(&self, pattern: &Pattern) -> Result<Pattern, GainError> {
        let hertz = pattern.frequency.ok_or(GainError::NoFrequency)?;
        let cable = self.cable(hertz)?;
        match (&self.method, pattern.scale) {
            (Method::Direct, Scale::RealisedGain) => Ok(pattern.as_gain(cable)),
            (Method::Direct, _) => Err(GainError::Uncalibrated),
            (Method::Comparison(horn), _) => Ok(horn
                .apply(pattern)?
                .as_gain(cable + self.horn_mismatch(hertz)?)),
            (_, Scale::Relative) => {
                let peak = pattern.metrics().peak_db.ok_or(GainError::Uncalibrated)?;
                let [gain, ..] = self
                    .friis_gains(hertz, peak)?
                    .ok_or(GainError::Uncalibrated)?;
                Ok(pattern.as_gain(gain - peak))
            }
            _ => Err(GainError::AlreadyAbsolute),
        }
    }

    /// The gains of A, B and C from the transmission `ab`, if the method uses Friis's formula.
    /// Twins are three antennas that are alike, and a known antenna is both B and C.
    pub fn friis_gains(&self, hertz: f64, ab: f64) -> Result<Option<[f64; 3]>, GainError> {
        let loss = |distance: &f64| -> Result<f64, GainError> {
            let thru = self.thru.as_ref().map_or(Ok(0.0), |thru| thru.at(hertz))?;
            Ok(friis::path_loss(*distance, hertz) + self.cable(hertz)? - thru)
        };
        Ok(Some(match &self.method {
            Method::KnownAntenna { distance, gain } => {
                let known = gain.at(hertz)? + self.horn_mismatch(hertz)?;
                [ab + loss(distance)? - known, known, known]
            }
            Method::TwoAntenna { distance } => friis::three_antennas([ab; 3], loss(distance)?),
            Method::ThreeAntenna { distance, ac, bc } => {
                friis::three_antennas([ab, ac.at(hertz)?, bc.at(hertz)?], loss(distance)?)
            }
            Method::Direct | Method::Comparison(_) => return Ok(None),
        }))
    }

    /// G / (1 − |S11|²) for the realised gain G, if the antenna's reflection is known.
    pub fn without_mismatch(&self, hertz: f64, realised: f64) -> Result<Option<f64>, GainError> {
        Ok(reflection(&self.reflection, hertz)?.map(|s11| realised - mismatch_factor(s11)))
    }

    /// The user's terms, and the mismatch of each junction whose two reflections are known.
    pub fn budget(&self, hertz: f64) -> Result<Budget, GainError> {
        let own = reflection(&self.reflection, hertz)?;
        let other = reflection(&self.other_reflection, hertz)?;
        let port = reflection(&self.port_reflection, hertz)?;
        let with_horn = vec![
            ("antenna mismatch", own, 1.0),
            ("horn mismatch", other, 1.0),
        ];
        let (mut usual, mut junctions) = match self.method {
            Method::Direct => (vec!["calibration"], vec![("antenna mismatch", own, 1.0)]),
            Method::Comparison(_) => (vec!["horn gain"], with_horn),
            Method::KnownAntenna { .. } => (vec!["horn gain", "distance"], with_horn),
            Method::TwoAntenna { .. } => (
                vec!["distance"],
                vec![("antenna mismatch", own, 0.5), ("twin mismatch", own, 0.5)],
            ),
            // A stays on one cable, so its two halves add. C stays on the other, so its halves cancel.
            Method::ThreeAntenna { .. } => (
                vec!["distance"],
                vec![
                    ("antenna mismatch", own, 1.0),
                    ("receiving mismatch of B", other, 0.5),
                    ("sending mismatch of B", other, 0.5),
                ],
            ),
        };
        if self.thru.is_some() {
            // Two unknown antennas share an error of the thru; beside a known one, the other has it all.
            let is_alone = matches!(self.method, Method::KnownAntenna { .. });
            junctions.push(("thru mismatch", port, if is_alone { 1.0 } else { 0.5 }));
        }
        let is_stated = self
            .terms
            .iter()
            .any(|term| term.name.eq_ignore_ascii_case("mismatch"));
        let mut terms = self.terms.clone();
        usual.extend(["receiver", "cable", "alignment", "chamber"]);
        let mut unknown = Vec::new();
        for (name, reflection, sensitivity) in junctions.into_iter().filter(|_| !is_stated) {
            match reflection.zip(port) {
                _ if self
                    .terms
                    .iter()
                    .any(|term| term.name.eq_ignore_ascii_case(name)) => {}
                Some(pair) => terms.push(mismatch(name, pair, sensitivity)),
                None => unknown.push(name),
            }
        }
        usual.append(&mut unknown);
        Ok(Budget::new(terms, usual))
    }

    /// A warning if `distance` is inside 2D²/λ at the highest of `frequencies`. Lengths are in metres.
    pub fn near_field_warning(
        distance: f64,
        aperture: f64,
        frequencies: impl IntoIterator<Item = f64>,
    ) -> Option<Diagnostic> {
        let highest = frequencies.into_iter().reduce(f64::max)?;
        let needed = friis::far_field_distance(aperture, highest);
        let [shown, least, size] =
            [distance, needed, aperture].map(|metres| format_trimmed(metres, 3));
        (distance < needed).then(|| {
DiagnosticKind::Data.says(format!(
"the distance of {shown} m is inside 2D²/λ = {least} m (D = {size} m, at {}), so the gain may read low",
                format_frequency(highest)))
        })
    }

    /// What the method and the reading of its tables took for granted, and any reasons to doubt
    /// those, each said once.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for own in self
            .tables()
            .into_iter()
            .flat_map(|table| &table.diagnostics)
        {
            own.clone().add_to(&mut all);
        }
        if matches!(self.method, Method::KnownAntenna { .. }) && self.thru.is_none() {
            let text = "with no horn level and no thru, the levels are S21 between the connectors of the antenna and the horn";
            all.push(DiagnosticKind::Assumption.says(text).about("the range"));
        }
        if let (Some(own), Some(other)) = (&self.reflection, &self.other_reflection)
            && own == other
            && !super::is_number(own.name.as_ref())
        {
            let warning = DiagnosticKind::Data.says("its S11 is taken for both antennas");
            let remedy = "give the other antenna's reflection a file of its own";
            all.push(warning.about(&own.name).remedy(remedy));
        }
        all
    }

    fn tables(&self) -> Vec<&LevelTable> {
        let mut tables = match &self.method {
            Method::Comparison(horn) => vec![&horn.horn_gain, &horn.horn_level],
            Method::KnownAntenna { gain, .. } => vec![gain],
            Method::ThreeAntenna { ac, bc, .. } => vec![ac, bc],
            _ => Vec::new(),
        };
        let corrections = [
            &self.cable_loss,
            &self.thru,
            &self.reflection,
            &self.other_reflection,
            &self.port_reflection,
        ];
        tables.extend(corrections.into_iter().flatten());
        tables
    }

    fn cable(&self, hertz: f64) -> Result<f64, GainError> {
        self.cable_loss
            .as_ref()
            .map_or(Ok(0.0), |loss| loss.at(hertz).map(f64::abs))
    }

    /// What turns the horn's table into its realised gain.
    fn horn_mismatch(&self, hertz: f64) -> Result<f64, GainError> {
        if !self.is_horn_gain_accepted {
            return Ok(0.0);
        }
        let s11 = reflection(&self.other_reflection, hertz)?;
        s11.map(mismatch_factor).ok_or(GainError::NoHornReflection)
    }
}

/// 1 − |S11|², in dB.
fn mismatch_factor(s11_db: f64) -> f64 {
    power_db(1.0 - db_to_power(s11_db))
}

fn reflection(table: &Option<LevelTable>, frequency: f64) -> Result<Option<f64>, GainError> {
    let Some(table) = table else {
        return Ok(None);
    };
    match table.at(frequency)? {
        db if db_to_power(db) < 1.0 => Ok(Some(db)),
        _ => Err(GainError::TotalReflection {
            table: table.name.clone(),
            frequency,
        }),
    }
}
