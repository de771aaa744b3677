//! What the comments above the data say about them.

use std::path::Path;

use crate::input::Heading;
use crate::input::heading::{Entry, Quantity};
use crate::network::Network;
use crate::network::known::parameter_name;
use crate::network::waves::Waves;

/// The order of a two-port's columns in the specification.
const STANDARD: [Entry; 4] = [(0, 0), (1, 0), (0, 1), (1, 1)];
/// A longer comment is no heading of a one- or two-port.
const HEADING_BYTES: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Comments {
    pub waves: Waves,
    /// The last comment that heads the columns, or else the last that lists parameters.
    list: Option<List>,
}

/// The parameters that one comment names, in its order.
#[derive(Debug)]
struct List {
    line: usize,
    entries: Vec<Entry>,
    /// Whether it names the frequency first, or both parts of each parameter.
    heads_columns: bool,
}

impl Comments {
    pub fn read(&mut self, line: usize, comment: &str) {
        self.waves = Waves::stated_in(comment).unwrap_or(self.waves);
        let is_headed = self.list.as_ref().is_some_and(|list| list.heads_columns);
        let list = List::of(line, comment).filter(|list| list.heads_columns || !is_headed);
        self.list = list.or(self.list.take());
    }

    /// Follows a heading whose columns are in another order than `network` was read in, and warns
    /// of any such comment. `stated` is the order that a keyword gives, which stands.
    pub fn apply(&self, path: &Path, network: &mut Network, stated: Option<[Entry; 4]>) {
        let Some(List {
            line,
            entries,
            heads_columns,
        }) = &self.list
        else {
            return;
        };
        let order = stated.unwrap_or(STANDARD);
        let text = match (network.ports, &entries[..]) {
            (1, &[(to, from)]) if to != from => format!(
                "line {line} names {}, but a one-port's only parameter is read as S11",
                names(entries)
            ),
            (2, listed) if listed == order || !is_whole_two_port(listed) => return,
            (2, listed) if *heads_columns && stated.is_none() => {
                for matrix in network.s.chunks_exact_mut(4) {
                    let columns = STANDARD.map(|(to, from)| matrix[2 * to + from]);
                    for (&(to, from), s) in listed.iter().zip(columns) {
                        matrix[2 * to + from] = s;
                    }
                }
                format!(
                    "the columns are read as line {line} heads them, {}; Touchstone's order is {}",
                    names(listed),
                    names(&order)
                )
            }
            (2, listed) => format!(
                "line {line} lists {}, but the columns are read in Touchstone's order, {}",
                names(listed),
                names(&order)
            ),
            _ => return,
        };
        network.warn(path, &text);
    }
}

fn is_whole_two_port(entries: &[Entry]) -> bool {
    entries.len() == 4 && STANDARD.iter().all(|entry| entries.contains(entry))
}

fn names(entries: &[Entry]) -> String {
    let name = |&(to, from): &Entry| parameter_name(to.max(from) + 1, to, from);
    entries.iter().map(name).collect::<Vec<_>>().join(", ")
}

impl List {
    fn of(line: usize, comment: &str) -> Option<Self> {
        if comment.len() > HEADING_BYTES {
            return None;
        }
        // A comma between digits belongs to a name, as in S(2,1).
        let mut words = Vec::new();
        for word in comment.split([' ', '\t', ';']) {
            let mut start = 0;
            for (at, _) in word.match_indices(',') {
                if !word[at + 1..].starts_with(|c: char| c.is_ascii_digit()) {
                    words.push(&word[start..at]);
                    start = at + 1;
                }
            }
            words.push(&word[start..]);
        }
        let words = words.into_iter().filter(|word| !word.is_empty());
        let quantities: Vec<Quantity> = words.map(|word| Heading::parse(word).quantity).collect();
        let entry = |quantity: &Quantity| match quantity {
            Quantity::Scattering(entry) => Some(*entry),
            _ => None,
        };
        let mut entries: Vec<Entry> = quantities.iter().filter_map(entry).collect();
        let mentions = entries.len();
        entries.dedup();
        let is_frequency_first = quantities.first() == Some(&Quantity::Frequency);
        (mentions > 0).then(|| Self {
            line,
            heads_columns: is_frequency_first || mentions == 2 * entries.len(),
            entries,
        })
    }
}
