//! What is known of an antenna from one measurement or simulation.

use std::collections::BTreeMap;

use super::gain::Budget;
use super::{Figures, Quantity, Spot};
use crate::network::Network;
use crate::pattern::Pattern;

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
    pub const fn word(self) -> &'static str {
        match self {
            Self::Predicted => "predicted",
            Self::Measured => "measured",
            Self::Simulated => "simulated",
            Self::Synthetic => "synthetic",
        }
    }
}

/// One `[[dataset]]` with its files read.
#[derive(Clone, Debug)]
pub(crate) struct Dataset {
    pub name: String,
    pub kind: Kind,
    /// The user's remark or credit.
    pub note: Option<String>,
    /// The files that were read, as paths from the project's folder.
    pub files: Vec<String>,
    /// What reading them took for granted.
    pub assumptions: Vec<String>,
    /// Port 1 is the feed and port 2 the load.
    pub network: Option<Network>,
    /// What its coupons show. `network` stays as it was measured.
    pub coupons: Option<super::CouponResults>,
    /// One for each frequency, which it names. Its one cut has its angles in our convention.
    pub patterns: Vec<Pattern>,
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

    /// The assumptions that deserve a warning. A frequency in a file's name is the usual way to give it.
    pub fn doubts(&self) -> impl Iterator<Item = &String> {
        self.assumptions
            .iter()
            .filter(|text| !text.contains("from the file name"))
    }

    /// A dataset that holds nothing yet.
    pub fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            note: None,
            files: Vec::new(),
            assumptions: Vec::new(),
            network: None,
            coupons: None,
            patterns: Vec::new(),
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
