//! Reading a Touchstone file line by line.

use std::path::Path;

use num_complex::Complex64;

use super::comments::Comments;
use super::header::{Header, Layout, MAX_PORTS, Options};
use super::line::{ends_mid_number, push_numbers, push_plain, split_comment, unwrap_scpi, words};
use super::port_impedance::PortImpedances;
use super::{EXPORT_AGAIN, Fault, fault};
use crate::input::InputError;
use crate::network::Network;

/// The numbers in a line of noise parameters.
const NOISE_LENGTH: usize = 5;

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
    let error = |fault: Fault| InputError::new(path, fault.problem, fault.remedy);
    let mut lines = (1..).zip(text.lines());
    let mut header = Header::default();
    let mut comments = Comments::default();
    let mut information = false;
    let mut last_line = 1;
    // The first line of data is looked at here and read below.
    let data = loop {
        let from_here = lines.clone();
        let Some((number, line)) = lines.next() else {
            let problem = if text.trim().is_empty() {
                "is empty"
            } else {
                "holds no network data"
            };
            return Err(InputError::new(path, problem, EXPORT_AGAIN).at(last_line));
        };
        last_line = number;
        let (content, comment) = split_comment(unwrap_scpi(line));
        if let Some(comment) = comment.filter(|_| content.is_empty()) {
            comments.read(number, comment);
        }
        if starts_data(&mut header, &mut information, content).map_err(|f| error(f).at(number))? {
            break from_here;
        }
    };
    if let Some(declared) = header.points.filter(|&declared| declared > text.len()) {
        let problem = format!("declares {declared} frequencies, more than the file can hold");
        return Err(InputError::new(path, problem, EXPORT_AGAIN).at(last_line));
    }
    let ports = || port_count(path, &header, data.clone().map(|(_, line)| line));
    let layout = ports().and_then(|ports| header.layout(ports));
    let mut body = Body::new(layout.map_err(|f| error(f).at(last_line))?, &header);
    for (number, line) in data {
        body.line(number, line)
            .map_err(|f| error(f).at(body.blame))?;
    }
    let blame = body.blame;
    let (lines, surplus) = (std::mem::take(&mut body.lines), body.surplus);
    let mut network = body.finish(text).map_err(|f| error(f).at(blame))?;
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

/// The name of a keyword in lower case, and its argument.
fn keyword(content: &str) -> Option<(String, &str)> {
    let (name, argument) = content.strip_prefix('[')?.split_once(']')?;
    let words: Vec<&str> = name
        .split([' ', '\t', '_'])
        .filter(|w| !w.is_empty())
        .collect();
    Some((words.join(" ").to_lowercase(), argument))
}

/// Takes a line into `header`, unless it is the first line of data.
fn starts_data(header: &mut Header, information: &mut bool, content: &str) -> Result<bool, Fault> {
    if let Some((name, argument)) = keyword(content) {
        match name.as_str() {
            "begin information" => *information = true,
            "end information" => *information = false,
            _ if *information => {}
            "network data" => header.layout(header.ports.unwrap_or(1)).map(drop)?,
            "end" => return fault("holds no network data", EXPORT_AGAIN),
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Network,
    Noise,
    Ended,
}

/// The state of reading the lines after the header.
struct Body<'a> {
    header: &'a Header,
    layout: Layout,
    section: Section,
    /// The line that a fault is reported at.
    blame: usize,
    /// The numbers of the frequency being read.
    record: Vec<f64>,
    record_line: usize,
    /// How many numbers follow the data on every line.
    surplus: usize,
    /// The line of each frequency.
    lines: Vec<usize>,
    frequencies: Vec<f64>,
    s: Vec<Complex64>,
    impedances: PortImpedances,
}

impl<'a> Body<'a> {
    fn new(layout: Layout, header: &'a Header) -> Self {
        Self {
            header,
            layout,
            section: Section::Network,
            blame: 1,
            record: Vec::new(),
            record_line: 1,
            surplus: 0,
            lines: Vec::new(),
            frequencies: Vec::new(),
            s: Vec::new(),
            impedances: PortImpedances::default(),
        }
    }

    fn line(&mut self, number: usize, line: &str) -> Result<(), Fault> {
        let (content, comment) = split_comment(line);
        if !content.is_empty() && self.section != Section::Ended {
            self.blame = number;
            self.content(content)?;
        }
        if let Some(comment) = comment
            && self.section == Section::Network
            && self.layout.options.immittance.is_none()
        {
            self.impedances.comment(comment);
        }
        Ok(())
    }

    fn content(&mut self, content: &str) -> Result<(), Fault> {
        if let Some((name, _)) = keyword(content) {
            self.require_whole_record()?;
            self.section = match name.as_str() {
                "noise data" => Section::Noise,
                "end" => Section::Ended,
                _ => {
                    return fault(
                        format!("[{name:.40}] stands among the data"),
                        "move it above them",
                    );
                }
            };
        } else if let Some(fields) = content.strip_prefix('#') {
            // Ignoring this line, as the specification would, could misread all that follows.
            if Options::parse(fields).is_ok_and(|new| Some(&new) != self.header.options.as_ref()) {
                return fault(
                    "the options change among the data",
                    "keep one sweep in each file",
                );
            }
        } else if content == "END" {
            self.section = Section::Ended;
        } else {
            self.numbers(content)?;
        }
        Ok(())
    }

    fn numbers(&mut self, content: &str) -> Result<(), Fault> {
        let before = self.record.len();
        push_numbers(content, &mut self.record)?;
        let count = self.record.len() - before;
        if self.section == Section::Noise || self.starts_noise() {
            self.section = Section::Noise;
            self.record.clear();
            if count != NOISE_LENGTH {
                let problem =
                    format!("a line of noise data has {count} numbers, not {NOISE_LENGTH}");
                return fault(problem, EXPORT_AGAIN);
            }
            return Ok(());
        }
        if before == 0 {
            self.record_line = self.blame;
            self.impedances
                .close(self.layout.ports, self.frequencies.len())?;
        }
        // Version 1 never splits a pair, so an odd count shows the next frequency starting early.
        let early = before > 0 && count % 2 == 1 && !self.layout.version_2;
        let length = self.layout.record_length();
        // A comma among blanks may have split one number in two, and shifted the rest.
        let trusted = || !(content.contains(',') && content.contains([' ', '\t', ';']));
        if before == 0 && self.frequencies.is_empty() && self.layout.ports <= 2 && trusted() {
            self.surplus = count.saturating_sub(length);
        }
        if self.surplus > 0 {
            if count != length + self.surplus {
                let problem = format!(
                    "this line has {count} numbers, where the first has {}",
                    length + self.surplus
                );
                return fault(problem, "check the port count in the file's name");
            }
            self.record.truncate(length);
        }
        if early || self.record.len() > length {
            self.blame = self.record_line;
            return self.wrong_length(if before > 0 { before } else { count });
        }
        if self.record.len() == length {
            self.push_record()?;
        }
        Ok(())
    }

    /// In version 1, only a step back in frequency marks the start of a two-port's noise data.
    fn starts_noise(&self) -> bool {
        let steps_back = |&last: &f64| self.record[0] * self.layout.options.unit <= last;
        !self.layout.version_2
            && self.layout.ports == 2
            && self.record.len() == NOISE_LENGTH
            && self.frequencies.last().is_some_and(steps_back)
    }

    fn push_record(&mut self) -> Result<(), Fault> {
        let frequency = self.record[0] * self.layout.options.unit;
        let start = self.s.len();
        self.layout.push_matrix(&self.record[1..], &mut self.s);
        if !self.s[start..].iter().all(|s| s.norm_sqr().is_finite()) {
            let problem = "these values give no finite S-parameters";
            return fault(problem, "check the option line, or remove this frequency");
        }
        self.frequencies.push(frequency);
        self.lines.push(self.record_line);
        self.record.clear();
        Ok(())
    }

    fn wrong_length(&self, count: usize) -> Result<(), Fault> {
        let (ports, length) = (self.layout.ports, self.layout.record_length());
        fault(
            format!("this frequency has {count} numbers, where a {ports}-port file has {length}"),
            "export the file again if it is cut short, and check the port count in its name",
        )
    }

    fn require_whole_record(&self) -> Result<(), Fault> {
        match self.record.len() {
            0 => Ok(()),
            count => self.wrong_length(count),
        }
    }

    fn finish(mut self, text: &str) -> Result<Network, Fault> {
        self.require_whole_record()?;
        let (ports, points) = (self.layout.ports, self.frequencies.len());
        if points == 0 {
            return fault("holds no network data", EXPORT_AGAIN);
        }
        if let Some(declared) = self.header.points.filter(|&declared| declared != points) {
            let problem = format!("holds {points} frequencies, but declares {declared}");
            return fault(problem, EXPORT_AGAIN);
        }
        if self.section == Section::Network && ends_mid_number(text) {
            return fault(
                "the file stops in the middle of a number",
                "export it again; if the number is whole, end the line after it",
            );
        }
        self.impedances.close(ports, points)?;
        let commented = self.impedances.into_references(ports);
        if commented.is_none() && self.header.lacks_references() {
            return fault(
                "the option line's R has no value, and no Port Impedance comments give one",
                "write the option line as in \"# GHz S MA R 50\"",
            );
        }
        let stated = || {
            self.layout
                .options
                .resistances
                .iter()
                .map(Into::into)
                .collect()
        };
        Ok(Network {
            reference: commented.unwrap_or_else(stated),
            ..Network::new(ports, self.frequencies, self.s, 0.0)
        })
    }
}
