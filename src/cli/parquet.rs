//! Parquet output, which a build has only with the feature `dataframe`.

use crate::export::File;
use crate::network::Network;

#[cfg(feature = "dataframe")]
use crate::dataframe;

#[cfg(not(feature = "dataframe"))]
const MISSING: &str =
    "this slotforge was built without Parquet\n  help: install it with `--features dataframe`";

/// `network` as a Parquet file.
#[cfg(feature = "dataframe")]
pub(super) fn of_network(network: &Network) -> anyhow::Result<Vec<u8>> {
    Ok(dataframe::to_parquet(dataframe::network(network)?)?)
}

#[cfg(not(feature = "dataframe"))]
pub(super) fn of_network(_: &Network) -> anyhow::Result<Vec<u8>> {
    anyhow::bail!(MISSING)
}

/// A Parquet twin for each CSV file among `files`, except those for the shop.
#[cfg(feature = "dataframe")]
pub(super) fn twins(files: &[File]) -> anyhow::Result<Vec<File>> {
    let tables = files.iter().filter(|(name, _)| !name.starts_with("fab/"));
    let tables = tables.filter_map(|(name, bytes)| Some((name.strip_suffix(".csv")?, bytes)));
    let twin = |(stem, bytes): (&str, &Vec<u8>)| {
        Ok((
            format!("{stem}.parquet"),
            dataframe::to_parquet(dataframe::from_csv(bytes)?)?,
        ))
    };
    tables.map(twin).collect()
}

#[cfg(not(feature = "dataframe"))]
pub(super) fn twins(_: &[File]) -> anyhow::Result<Vec<File>> {
    anyhow::bail!(MISSING)
}
