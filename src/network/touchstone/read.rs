//! Reading a Touchstone file line by line.

use std::borrow::Cow;
use std::path::Path;

use super::body::Body;
use super::comments::Comments;
use super::header::{Header, MAX_PORTS, Options};
use super::line::{
    keyword, push_numbers, push_plain, refuse_spreadsheet_error, split_comment, unwrap_scpi, words,
};
use crate::input::{InputError, Pieces, lines};
use crate::network::Network;
use crate::network::fault::{CUT_SHORT, Fault, fault};

/// Whether `text` opens as Touchstone does: with `[Version]`, or an option line above no heading.
/// A file that [`is_so_named`] is also Touchstone, if faulty, where it opens with numbers or its
/// first line starts as an option line.
pub(in crate::network) fn recognises(path: &Path, text: &str) -> bool {
    let lines = text.lines().map(|line| split_comment(unwrap_scpi(line)).0);
    let mut lines = lines.filter(|content| !content.is_empty());
    let first = lines.next().unwrap_or_default();
    match first.strip_prefix('#') {
        Some(fields) => {
            let titled = |next: &str| next.starts_with(|c: char| c.is_alphabetic() || c == '#');
            let start: Vec<&str> = words(fields).take(2).collect();
            let starts_well = start.len() == 2 && Options::parse(&start.join(" ")).is_ok();
            starts_well && is_so_named(path)
                || Options::parse(fields).is_ok()
                    && !(fields.is_empty() && lines.next().is_some_and(titled))
        }
        None => match keyword(first) {
            Some((name, _)) => name == "version",
            None => is_so_named(path) && push_plain(first.as_bytes(), &mut Vec::new()).is_some(),
        },
    }
}

/// Whether one of the first lines of `text` is an option line with several fields.
pub(in crate::network) fn has_option_line(text: &str) -> bool {
    const LINES: usize = 100;
    let lines = text.lines().take(LINES).map(|line| split_comment(line).0);
    lines
        .filter_map(|content| content.strip_prefix('#'))
        .any(|fields| words(fields).count() > 2 && Options::parse(fields).is_ok())
}

/// Whether `path` has one of Touchstone's extensions.
pub(in crate::network) fn is_so_named(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ports_in_name(path).is_some() || extension.eq_ignore_ascii_case("ts")
}

/// Reads decoded `text`. The extension of `path` gives the port count of a version 1 file.
pub(in crate::network) fn parse(path: &Path, text: &str) -> Result<Network, InputError> {
    parse_from(path, text, text.len(), std::iter::empty())
}

/// The fast path, for a large file: it is read piece by piece. `None` if it is not Touchstone or
/// has a fault, which reading it whole will explain.
pub(in crate::network) fn parse_in_pieces(path: &Path, mut pieces: Pieces) -> Option<Network> {
    let first = pieces
        .next()?
        .ok()
        .filter(|first| recognises(path, first))?;
    parse_from(path, &first, pieces.length, pieces).ok()
}

/// Reads a file of `length` bytes that starts with `text`, which holds the header, and goes on
/// with the pieces of `rest`.
fn parse_from(
    path: &Path,
    text: &str,
    length: usize,
    rest: impl Iterator<Item = std::io::Result<String>>,
) -> Result<Network, InputError> {
    let error = |fault: Fault| InputError::new(path, fault.problem, fault.remedy);
    let mut unread = (1..).zip(lines(text));
    let mut header = Header::default();
    let mut comments = Comments::default();
    let mut information = false;
    let mut last_line = 1;
    // The first line of data is looked at here and read below.
    let data = loop {
        let from_here = unread.clone();
        let Some((number, line)) = unread.next() else {
            let problem = if text.trim().is_empty() {
                "is empty"
            } else {
                "holds no network data"
            };
            return Err(InputError::new(path, problem, CUT_SHORT).at(last_line));
        };
        last_line = number;
        refuse_spreadsheet_error(line).map_err(|f| error(f).at(number))?;
        let (content, comment) = split_comment(unwrap_scpi(line));
        if let Some(comment) = comment.filter(|_| content.is_empty()) {
            comments.read(number, comment);
        }
        if starts_data(&mut header, &mut information, content).map_err(|f| error(f).at(number))? {
            break from_here;
        }
    };
    if let Some(declared) = header.points.filter(|&declared| declared > length) {
        let problem = format!("declares {declared} frequencies, more than the file can hold");
        return Err(InputError::new(path, problem, CUT_SHORT).at(last_line));
    }
    let ports = || port_count(path, &header, data.clone().map(|(_, line)| line));
    let layout = ports().and_then(|ports| header.layout(ports));
    let mut body = Body::new(layout.map_err(|f| error(f).at(last_line))?, &header);
    let mut number = last_line - 1;
    let mut take = |line: &str| {
        number += 1;
        body.line(number, line).map_err(|f| error(f).at(body.blame))
    };
    data.map(|(_, line)| line).try_for_each(&mut take)?;
    // The last piece may be too short to show whether the file stops in the middle of a number.
    let (mut before, mut last) = (Cow::Borrowed(""), Cow::Borrowed(text));
    for piece in rest {
        let piece = piece.map_err(|cause| InputError::new(path, cause.to_string(), CUT_SHORT))?;
        lines(&piece).try_for_each(&mut take)?;
        before = std::mem::replace(&mut last, Cow::Owned(piece));
    }
    let tail = before + last;
    let blame = body.blame;
    let (lines, surplus) = (std::mem::take(&mut body.lines), body.surplus);
    let mut network = body.finish(&tail).map_err(|f| error(f).at(blame))?;
    if network.resistances().is_none() {
        network.waves = comments.waves;
    }
    if header
        .options
        .as_ref()
        .is_some_and(|options| options.immittance.is_none())
    {
        comments.apply(path, &mut network, header.stated_order());
    }
    if surplus > 0 {
        let ports = network.ports;
        let text = format!(
            "each line has {surplus} more than the numbers of a {ports}-port; the last are ignored"
        );
        network.warn(path, &text);
    }
    network.sorted(path, &lines)
}

/// Takes a line into `header`, unless it is the first line of data.
fn starts_data(header: &mut Header, information: &mut bool, content: &str) -> Result<bool, Fault> {
    if let Some((name, argument)) = keyword(content) {
        match name.as_str() {
            "begin information" => *information = true,
            "end information" => *information = false,
            _ if *information => {}
            "network data" => header.layout(header.ports.unwrap_or(1)).map(drop)?,
            "end" => return fault("holds no network data", CUT_SHORT),
            _ => header.keyword(&name, argument)?,
        }
    } else if *information || content.is_empty() {
    } else if let Some(fields) = content.strip_prefix('#') {
        // The specification has any option line after the first ignored.
        if header.options.is_none() {
            header.options = Some(Options::parse(fields)?);
        }
    } else if header.awaits_references() {
        header.push_references(content)?;
    } else if header.options.is_some() {
        return Ok(true);
    } else {
        return fault(
            format!("\"{content:.40}\" comes before any option line: this is not Touchstone"),
            "export it as Touchstone, where comments start with ! and a line such as \
             \"# GHz S MA R 50\" comes before the data",
        );
    }
    Ok(false)
}

/// The port count: declared, or in the extension, or else shown by the first frequency's data.
fn port_count<'a>(
    path: &Path,
    header: &Header,
    lines: impl Iterator<Item = &'a str>,
) -> Result<usize, Fault> {
    if let Some(ports) = header.ports.or_else(|| ports_in_name(path)) {
        return Ok(ports);
    }
    // Values come in pairs, so a line with an odd count starts a frequency.
    let mut values = Vec::new();
    for line in lines {
        let before = values.len();
        let readable = push_numbers(split_comment(line).0, &mut values).is_ok();
        if before > 0 && (!readable || (values.len() - before) % 2 == 1) {
            values.truncate(before);
            break;
        }
    }
    match (values.len() / 2).isqrt() {
        ports @ 1.. if values.len() == 1 + 2 * ports * ports => Ok(ports),
        _ => fault(
            "neither the file's name nor its data give the number of ports",
            "end the name in .s1p, .s2p and so on",
        ),
    }
}

/// The N of a file name that ends in `.sNp`, or in `.yNp`, `.zNp`, `.gNp` or `.hNp`.
fn ports_in_name(path: &Path) -> Option<usize> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    let digits = extension
        .strip_prefix(['s', 'y', 'z', 'g', 'h'])?
        .strip_suffix('p')?;
    digits
        .parse()
        .ok()
        .filter(|ports| (1..=MAX_PORTS).contains(ports))
}
