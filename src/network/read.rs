//! Recognising a file's format.

use std::path::Path;

use super::{Network, ReadOptions, citi, mdif, table, touchstone};
use crate::input::{InputError, Pieces, Table, read_text};

impl Network {
    /// Reads Touchstone, CITI, MDIF or a table of S-parameters, told apart by their content.
    /// See [`Network::warnings`] for what was assumed, and [`Network::known`] for what is absent.
    ///
    /// # Errors
    ///
    /// If the file is unreadable, empty, cut short, malformed or ambiguous, or holds a value that is
    /// not finite. A network that is returned has at least one frequency.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::read_with(path, &ReadOptions::default())
    }

    /// As [`Network::read`], with `options` to settle what the file leaves open.
    ///
    /// # Errors
    ///
    /// As [`Network::read`].
    pub fn read_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, InputError> {
        let path = path.as_ref();
        Ok(parse(path, options)?.check_plausibility(path))
    }
}

/// Whether the file at `path`, which starts with `head`, is Touchstone, CITI or MDIF.
pub(crate) fn has_own_format(path: &Path, head: &str) -> bool {
    touchstone::is_so_named(path)
        || touchstone::has_option_line(head)
        || citi::recognises(head)
        || mdif::recognises(head)
}

/// The network as the file has it.
fn parse(path: &Path, options: &ReadOptions) -> Result<Network, InputError> {
    if let Some(network) = Pieces::open(path).and_then(|all| touchstone::parse_in_pieces(path, all))
    {
        return Ok(without_options(network, path, options));
    }
    let text = match read_text(path) {
        Ok(text) => text,
        // A workbook is no text.
        Err(error) => return table::parse(&Table::read(path).map_err(|_| error)?, options),
    };
    if citi::recognises(&text) {
        return citi::parse(path, &text, options);
    }
    if mdif::recognises(&text) {
        return mdif::parse(path, &text, options);
    }
    if !touchstone::recognises(path, &text) && !touchstone::has_option_line(&text) {
        // Read afresh, so that the size limit of tables applies.
        let cells = Table::read(path)?;
        if !touchstone::is_so_named(path) || table::is_headed(&cells) {
            return table::parse(&cells, options);
        }
    }
    Ok(without_options(
        touchstone::parse(path, &text)?,
        path,
        options,
    ))
}

/// `network`, read from Touchstone, with a warning if there are `options`.
fn without_options(mut network: Network, path: &Path, options: &ReadOptions) -> Network {
    if *options != ReadOptions::default() {
        let text =
            "Touchstone states its own units and parameters, so the reading options are not used";
        network.warn(path, text);
    }
    network
}
