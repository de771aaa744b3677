//! What is known of an antenna from one measurement or simulation.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::budget::Budget;
use super::{Figures, Plane, Quantity, Rank, Spot};
use crate::input::{Diagnostic, DiagnosticKind, InputError};
use crate::network::calibration::LineFigures;
use crate::network::{self, Network};
use crate::pattern::{self, LevelUnit, Pattern};

/// Where data came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// From our own solver.
    Predicted,
    Measured,
    /// From another solver.
    Simulated,
    /// Made up, and marked so wherever it is shown.
    Synthetic,
}

impl Kind {
    /// `name` with this kind, unless it says as much.
    pub fn label(self, name: &str) -> String {
        if self == Self::Predicted || name.eq_ignore_ascii_case(self.word()) {
            return name.to_owned();
        }
        format!("{name} ({})", self.word())
    }

    pub const fn word(self) -> &'static str {
        match self {
            Self::Predicted => "predicted",
            Self::Measured => "measured",
            Self::Simulated => "simulated",
            Self::Synthetic => "synthetic",
        }
    }
}

/// One `[[dataset]]`, or one antenna's files of `compare`, with its files read.
#[derive(Clone, Debug)]
pub(crate) struct Dataset {
    pub name: String,
    pub kind: Kind,
    /// The user's remark or credit.
    pub note: Option<String>,
    /// The files that were read, as paths from the project's folder.
    pub files: Vec<String>,
    /// What reading them took for granted, and any reasons to doubt them.
    pub diagnostics: Vec<Diagnostic>,
    /// Port 1 is the feed and port 2 the load.
    pub network: Option<Network>,
    /// What its coupons show. `network` stays as it was measured.
    pub coupons: Option<CouponResults>,
    /// The first plane: one for each frequency, which it names, rising. Its one cut has its angles
    /// in our convention.
    pub patterns: Vec<Pattern>,
    /// The same of the second plane.
    pub second_patterns: Vec<Pattern>,
    /// What the two planes are.
    pub planes: [Option<Plane>; 2],
    /// The whole of each pattern that has more than two cuts, with the angles that its file gives.
    pub grids: Vec<Pattern>,
    /// Levels in one direction against frequency, until they become figures.
    pub levels: Vec<Pattern>,
    /// The quantities that came so, which may be interpolated over frequency.
    pub swept: BTreeSet<Quantity>,
    /// Whether it is of a project's row of slots, whose gain is that of the H-plane.
    pub is_slot_row: bool,
    /// Whether the antenna has a back lobe, which is then not counted among its side lobes.
    pub has_back_lobe: bool,
    /// Figures given outright, which take the place of those from the network and the patterns.
    pub figures: Figures,
    /// How a quantity among the figures was arrived at, where the report should say so.
    pub basis: BTreeMap<Quantity, String>,
    /// The name of the dataset whose directivity gives this one its efficiency.
    pub directivity_from: Option<String>,
    /// The uncertainty of the gain, at each frequency that has one.
    pub budgets: BTreeMap<Spot, Budget>,
    /// The efficiency by the power budget, at each frequency of the network.
    pub power_budget: Figures,
    /// Whether the report fits it.
    pub is_fitted: bool,
    /// The most that a fit may leave of its S-parameters beyond their noise.
    pub misfit: f64,
}

impl Dataset {
    /// The default of [`Self::misfit`].
    pub(crate) const USUAL_MISFIT: f64 = 0.025;

    /// The warnings, and the assumptions that deserve one where nothing else prints them.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let assumed = self
            .diagnostics
            .iter()
            .filter(|own| own.kind == DiagnosticKind::Assumption);
        assumed
            .cloned()
            .chain(Diagnostic::warnings(&self.diagnostics))
    }

    /// Records something that was taken for granted about this dataset.
    pub fn assume(&mut self, text: impl Into<String>) {
        self.diagnostics
            .push(DiagnosticKind::Assumption.says(text).about(&self.name));
    }

    /// Records a reason to doubt this dataset.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.diagnostics
            .push(DiagnosticKind::Data.says(text).about(&self.name));
    }

    /// Takes `network`, with what reading it assumed and doubted.
    pub fn add_network(&mut self, network: Network) {
        // A prediction is at 50 Ω and in Hz, so even a convention about either bears on a comparison.
        let raised = network.diagnostics().iter().cloned().map(|mut own| {
            if own.kind == DiagnosticKind::Convention {
                own.kind = DiagnosticKind::Assumption;
            }
            own
        });
        self.diagnostics.extend(raised);
        self.network = Some(network);
    }

    /// The name with the kind, for a legend or a sentence.
    pub fn label(&self) -> String {
        self.kind.label(&self.name)
    }

    /// Whether any of it came from pattern files.
    pub fn has_scans(&self) -> bool {
        let levels = [Quantity::Gain, Quantity::Directivity];
        self.all_patterns().next().is_some() || levels.iter().any(|q| self.swept.contains(q))
    }

    pub fn patterns_in(&self, rank: Rank) -> &[Pattern] {
        match rank {
            Rank::First => &self.patterns,
            Rank::Second => &self.second_patterns,
        }
    }

    pub(super) fn patterns_mut(&mut self, rank: Rank) -> &mut Vec<Pattern> {
        match rank {
            Rank::First => &mut self.patterns,
            Rank::Second => &mut self.second_patterns,
        }
    }

    /// The patterns of both planes.
    pub fn all_patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.patterns.iter().chain(&self.second_patterns)
    }

    /// At each frequency, the pattern whose peak is the antenna's gain: the highest in dBi.
    pub(super) fn peak_patterns(&self) -> BTreeMap<Spot, &Pattern> {
        let merit = |pattern: &Pattern| {
            let metrics = pattern.metrics();
            (metrics.gain_dbi, metrics.directivity_dbi)
        };
        let mut peaks = BTreeMap::new();
        let grids = self.grids.iter().filter(|_| !self.is_slot_row);
        for pattern in grids.chain(self.all_patterns()) {
            let spot = Spot::new(pattern.frequency.unwrap_or_default());
            let is_better = |known: &&Pattern| !self.is_slot_row && merit(pattern) > merit(known);
            if peaks.get(&spot).is_none_or(is_better) {
                peaks.insert(spot, pattern);
            }
        }
        peaks
    }

    /// A dataset that holds nothing yet.
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            note: None,
            files: Vec::new(),
            diagnostics: Vec::new(),
            network: None,
            coupons: None,
            patterns: Vec::new(),
            second_patterns: Vec::new(),
            planes: [None, None],
            grids: Vec::new(),
            levels: Vec::new(),
            swept: BTreeSet::new(),
            is_slot_row: false,
            has_back_lobe: false,
            figures: Figures::new(),
            basis: BTreeMap::new(),
            directivity_from: None,
            budgets: BTreeMap::new(),
            power_budget: Figures::new(),
            is_fitted: false,
            misfit: Self::USUAL_MISFIT,
        }
    }
}

/// Reads the S-parameters of a dataset. `units` are meant for its patterns, so they never overrule
/// an analyser's heading: they count only if the file cannot be read without them.
pub(crate) fn read_network(
    path: &Path,
    options: &network::ReadOptions,
    units: &pattern::ReadOptions,
) -> Result<Network, InputError> {
    let with_units = network::ReadOptions {
        decibels: units.level_unit.map(|unit| unit == LevelUnit::Decibels),
        frequency_unit: units.frequency_unit,
        ..options.clone()
    };
    Network::read_with(path, options).or_else(|error| match with_units == *options {
        true => Err(error),
        false => Network::read_with(path, &with_units),
    })
}

/// The results of one dataset's coupons.
#[derive(Clone, Debug)]
pub(crate) struct CouponResults {
    /// Loss, propagation constant and permittivity at each of the coupons' frequencies.
    pub lines: Vec<LineFigures>,
    /// The dataset's network at the planes of [`planes`](super::planes()), where the lines are well conditioned.
    pub deembedded: Option<Network>,
}
