//! The commands that print what is built in: `shop`, `connector` and `schema`.

use clap::builder::PossibleValuesParser;

use crate::project::shop::SHOPS;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge shop
  slotforge shop default > my-antenna/shop.toml
  slotforge fab my-antenna --set fab.shop=shop.toml")]
pub(super) struct Shop {
    /// The profile to print, as a commented TOML file
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(SHOPS.names()))]
    pub name: Option<String>,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  slotforge connector
  slotforge connector 2.92mm > my-antenna/connector.toml
  slotforge fab my-antenna --set fab.connector=connector.toml")]
pub(super) struct Connector {
    /// The connector to print, as a commented TOML file
    pub name: Option<String>,
}

/// Print a JSON Schema of the project file, for an editor's hints and checks
#[derive(clap::Args)]
#[command(after_help = "Example:
  slotforge schema > my-antenna/project.schema.json")]
pub(super) struct Schema {}
