//! Parquet output, which a build has only with the feature `dataframe`.

use crate::export::File;
use crate::network::Network;
use crate::workflow::error::{Error, Result};

#[cfg(feature = "dataframe")]
use crate::dataframe;

#[cfg(not(feature = "dataframe"))]
fn missing() -> Error {
    Error::option(
        "this slotforge was built without Parquet",
        "install it with `--features dataframe`",
    )
}

#[cfg(feature = "dataframe")]
fn unwritable(error: polars::error::PolarsError) -> Error {
    let problem = format!("cannot write the Parquet file: {error}");
    crate::input::DiagnosticKind::Output.says(problem).into()
}

/// `network` as a Parquet file.
#[cfg(feature = "dataframe")]
pub(in crate::workflow) fn of_network(network: &Network) -> Result<Vec<u8>> {
    dataframe::network(network)
        .and_then(dataframe::to_parquet)
        .map_err(unwritable)
}

#[cfg(not(feature = "dataframe"))]
pub(in crate::workflow) fn of_network(_: &Network) -> Result<Vec<u8>> {
    Err(missing())
}

/// A Parquet twin for each CSV file among `files`, except those for the shop.
#[cfg(feature = "dataframe")]
pub(in crate::workflow) fn twins(files: &[File]) -> Result<Vec<File>> {
    let tables = files.iter().filter(|(name, _)| !name.starts_with("fab/"));
    let tables = tables.filter_map(|(name, bytes)| Some((name.strip_suffix(".csv")?, bytes)));
    let twin = |(stem, bytes): (&str, &Vec<u8>)| {
        Ok((
            format!("{stem}.parquet"),
            dataframe::from_csv(bytes)
                .and_then(dataframe::to_parquet)
                .map_err(unwritable)?,
        ))
    };
    tables.map(twin).collect()
}

#[cfg(not(feature = "dataframe"))]
pub(in crate::workflow) fn twins(_: &[File]) -> Result<Vec<File>> {
    Err(missing())
}
