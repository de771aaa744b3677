//! What slotforge has built in, to list or to copy and edit.

use serde::Serialize;

use super::Summary;
use super::error::{Error, Result};
use crate::project::connector::{self, CONNECTORS};
use crate::project::shop::SHOPS;
use crate::project::{self, starter};
use crate::report::Template;
use crate::units::{format_frequency, format_length};

/// A built-in file, or the names of those of one sort.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum BuiltIn {
    /// The shop profiles.
    Shops {
        /// Their names.
        shops: Vec<&'static str>,
    },
    /// One shop profile.
    Shop {
        /// Its name.
        shop: String,
        /// Its commented file.
        toml: &'static str,
    },
    /// The connectors.
    Connectors {
        /// Their names.
        connectors: Vec<String>,
    },
    /// One connector.
    Connector {
        /// Its name.
        connector: String,
        /// Its commented file.
        toml: &'static str,
    },
    /// The report's page.
    Report {
        /// Its template.
        template: String,
    },
    /// The JSON Schema of the project file.
    Schema(serde_json::Value),
}

/// The names of the starters.
pub fn starters() -> Vec<&'static str> {
    starter::names()
}

/// The shop profile called `name`, or with no name, the list of them.
///
/// ```
/// use slotforge::workflow::{Summary, templates};
/// assert!(templates::shop(Some("default"))?.summary().contains("via_web"));
/// # Ok::<(), slotforge::workflow::Error>(())
/// ```
pub fn shop(name: Option<&str>) -> Result<BuiltIn> {
    let shops = SHOPS.names();
    let Some(name) = name else {
        return Ok(BuiltIn::Shops { shops });
    };
    let toml = SHOPS
        .built_in(name)
        .ok_or_else(|| unknown(name, "shop profile", &shops.join(", ")))?;
    Ok(BuiltIn::Shop {
        shop: name.to_owned(),
        toml,
    })
}

/// The connector called `name`, or with no name, the list of them.
pub fn connector(name: Option<&str>) -> Result<BuiltIn> {
    let connectors = Vec::from_iter(connector::built_in().into_iter().map(|(_, part)| part.name));
    let Some(name) = name else {
        return Ok(BuiltIn::Connectors { connectors });
    };
    let toml = CONNECTORS
        .built_in(name)
        .ok_or_else(|| unknown(name, "connector", &connectors.join(", ")))?;
    Ok(BuiltIn::Connector {
        connector: name.to_owned(),
        toml,
    })
}

/// The template of the report's page, to edit and name as `report.template`.
pub fn report() -> BuiltIn {
    BuiltIn::Report {
        template: Template::built_in().source,
    }
}

/// The JSON Schema of the project file, for an editor's hints and checks.
pub fn schema() -> BuiltIn {
    BuiltIn::Schema(project::json_schema())
}

fn unknown(name: &str, noun: &str, names: &str) -> Error {
    Error::option(
        format!("{name:?} is not a built-in {noun}"),
        format!("give one of {names}"),
    )
}

impl Summary for BuiltIn {
    fn summary(&self) -> String {
        match self {
            Self::Shop { toml, .. } | Self::Connector { toml, .. } => (*toml).to_owned(),
            Self::Report { template } => template.clone(),
            Self::Schema(schema) => format!("{schema:#}"),
            Self::Shops { shops } => format!(
                "Built-in shop profiles: {}\nChoose one with `shop = \"NAME\"` under [fab].\n\
                 For a copy to edit: slotforge shop NAME > shop.toml",
                shops.join(", ")
            ),
            Self::Connectors { .. } => {
                let rows = connector::built_in().into_iter().map(|(_, part)| {
                    let highest = format_frequency(part.highest_frequency);
                    format!(
                        "  {:<9}to {highest:<9}pin {}\n",
                        part.name,
                        format_length(part.pin)
                    )
                });
                format!(
                    "Built-in connectors:\n{}Choose one with `connector = \"NAME\"` under [fab].\n\
                     For a copy to edit: slotforge connector NAME > connector.toml",
                    rows.collect::<String>()
                )
            }
        }
    }
}
