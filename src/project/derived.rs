//! A project file written anew from this one, for another folder and another antenna.

use std::path::{Component, Path, PathBuf};

use super::connector::CONNECTORS;
use super::document::{Node, Origin, Raw};
use super::schema::{Key, Kind};
use super::shop::SHOPS;
use super::{KEYS, Project};
use crate::antenna::Antenna;
use crate::export::File;
use crate::input::{InputError, files};
use crate::units::{format_length, format_trimmed};

/// What a derived project describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The board that the datasets are of.
    Measured,
    /// A drawing to order from, and whether the board that it should become keeps to the limits.
    Order { meets_limits: bool },
    /// The board that an order should become.
    Expected,
}

/// The way from the folder `from`, which need not exist yet, to the folder `to`.
fn relative(from: &Path, to: &Path) -> PathBuf {
    // Links are resolved as far as the folders exist, since `..` follows the real ones.
    let resolve = |path: &Path| {
        let path = std::path::absolute(path.join(".")).unwrap_or_else(|_| path.to_owned());
        let real = |ancestor: &Path| {
            Some(
                files::source()
                    .canonical(ancestor)
                    .ok()?
                    .join(path.strip_prefix(ancestor).ok()?),
            )
        };
        path.ancestors()
            .find_map(real)
            .unwrap_or_else(|| path.clone())
    };
    let (from, to) = (resolve(from), resolve(to));
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 {
        to
    } else {
        up.chain(to.components().skip(shared)).collect()
    }
}

/// Writes a document as TOML, with its paths starting from another folder.
struct Writer<'a> {
    /// The folder that the paths started from, and the one that they will.
    home: &'a Path,
    folder: &'a Path,
}

impl Writer<'_> {
    fn text(&self, text: &str, origin: &Origin, key: &Key) -> String {
        let is_path = match key.kind {
            _ if key.name == "shop" => SHOPS.built_in(text).is_none(),
            _ if key.name == "connector" => CONNECTORS.built_in(text).is_none(),
            Kind::Path | Kind::List(Kind::Path) => true,
            Kind::Text => key.may_be_a_file && files::is_file(&self.home.join(text)),
            _ => false,
        };
        let is_from_here = matches!(origin, Origin::Override(_))
            && !files::exists(&self.home.join(text))
            && files::exists(Path::new(text));
        let moved = || {
            relative(
                self.folder,
                if is_from_here {
                    Path::new("")
                } else {
                    self.home
                },
            )
            .join(text)
        };
        let text = if is_path {
            moved().to_string_lossy().replace('\\', "/")
        } else {
            text.to_owned()
        };
        toml::Value::String(text).to_string()
    }

    fn value(&self, node: &Node, key: &Key) -> String {
        match &node.raw {
            Raw::Text(text) if matches!(key.kind, Kind::Number(..) | Kind::Integer(..)) => {
                text.trim().parse().map_or_else(
                    |_| self.text(text, &node.origin, key),
                    |number: f64| number.to_string(),
                )
            }
            Raw::Text(text) => self.text(text, &node.origin, key),
            Raw::Number(_, spelling) => spelling.clone(),
            Raw::List(items) => format!(
                "[{}]",
                items
                    .iter()
                    .map(|item| self.value(item, key))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Raw::Table(_) => format!(
                "{{ {} }}",
                self.lines(node, key.kind.keys(), |_| true).join(", ")
            ),
        }
    }

    fn lines(&self, table: &Node, keys: &[Key], wanted: impl Fn(&Key) -> bool) -> Vec<String> {
        let line = |key: &Key| {
            Some(format!(
                "{} = {}",
                key.name,
                self.value(table.get(key.name)?, key)
            ))
        };
        keys.iter()
            .filter(|key| wanted(key))
            .filter_map(line)
            .collect()
    }

    fn document(&self, root: &Node) -> String {
        let mut blocks = vec![self.lines(root, KEYS, |key| key.kind.keys().is_empty())];
        for (key, node) in KEYS
            .iter()
            .filter_map(|key| Some((key, root.get(key.name)?)))
        {
            let block = |heading: String, table: &Node| {
                [vec![heading], self.lines(table, key.kind.keys(), |_| true)].concat()
            };
            match &node.raw {
                Raw::Table(_) => blocks.push(block(format!("[{}]", key.name), node)),
                Raw::List(tables) => blocks.extend(
                    tables
                        .iter()
                        .map(|table| block(format!("[[{}]]", key.name), table)),
                ),
                _ => {}
            }
        }
        blocks
            .iter()
            .map(|lines| lines.join("\n") + "\n")
            .collect::<Vec<_>>()
            .join("\n")
    }
}

impl Project {
    /// This project with the laminate, vias, feed and slots of `antenna`, as `NAME.toml` and
    /// `NAME.csv` for `folder`. `remark` heads it.
    pub(crate) fn derive(
        &self,
        antenna: &Antenna,
        name: &str,
        folder: &Path,
        remark: &str,
        purpose: Purpose,
    ) -> Result<[File; 2], InputError> {
        let Antenna {
            laminate,
            guide,
            feed,
            ..
        } = antenna;
        let lengths = [
            ("laminate.thickness", Some(laminate.thickness)),
            ("laminate.copper", Some(laminate.copper)),
            ("guide.via_drill", Some(guide.via_drill)),
            ("guide.effective_width", guide.effective_width),
            ("guide.short_distance", guide.short),
            ("feed.line_width", Some(feed.line_width)),
            ("feed.line_length", Some(feed.line_length)),
            ("feed.taper_width", Some(feed.taper_width)),
            ("feed.taper_length", Some(feed.taper_length)),
            ("feed.launch_width", feed.launch.map(|launch| launch.width)),
            ("feed.launch_gap", feed.launch.map(|launch| launch.gap)),
            (
                "feed.launch_length",
                feed.launch.map(|launch| launch.length),
            ),
        ];
        let lengths = lengths
            .into_iter()
            .filter_map(|(key, length)| Some(format!("{key}={}", format_length(length?))));
        let others = [
            format!(
                "name={}",
                toml::Value::String(format!("{} {name}", self.name))
            ),
            format!(
                "laminate.permittivity={}",
                format_trimmed(laminate.permittivity, 5)
            ),
            format!(
                "laminate.loss_tangent={}",
                format_trimmed(laminate.loss_tangent, 6)
            ),
        ];
        let (path, mut document) = (self.design.path(), self.document.clone());
        for assignment in lengths.chain(others) {
            document.set(path, &assignment)?;
        }
        self.state_board(&mut document)?;
        let caution = match purpose {
            Purpose::Order { meets_limits: true } => None,
            Purpose::Order { .. } => Some(
                "the board that this order should become misses [limits]: `slotforge fab` on expected.toml says which",
            ),
            _ => Some(
                "this project describes a finished board, with the shop's errors in it: do not order from it",
            ),
        };
        if let Some(caution) = caution {
            document.set(path, &format!("fab.caution={}", toml::Value::from(caution)))?;
        }
        let dropped: &[&str] = match purpose {
            Purpose::Measured => &[],
            Purpose::Expected => &["dataset"],
            // Its own prediction is off on purpose, and to tune it would undo that.
            Purpose::Order { .. } => &["dataset", "goals", "limits"],
        };
        for key in dropped {
            document.remove(&[key]);
        }
        let table = format!("{name}.csv");
        Ok([
            (
                format!("{name}.toml"),
                self.write(document, folder, &table, remark),
            ),
            (table, self.table.to_csv(antenna).into_bytes()),
        ])
    }

    /// This project on the board that it has now, as a file in `folder` beside its new `table`.
    pub(crate) fn redesigned(
        &self,
        folder: &Path,
        table: &str,
        remark: &str,
    ) -> Result<Vec<u8>, InputError> {
        let mut document = self.document.clone();
        let name = toml::Value::String(self.name.clone());
        document.set(self.design.path(), &format!("name={name}"))?;
        document.remove(&["dataset"]);
        self.state_board(&mut document)?;
        Ok(self.write(document, folder, table, remark))
    }

    /// Makes `document` state the board that is in use, where that may not be the file's own.
    fn state_board(&self, document: &mut Node) -> Result<(), InputError> {
        let is_stated = self.fab.board_width.is_some() || self.board_warning.is_some();
        if let Some(section) = self.antenna.section.filter(|_| is_stated) {
            let (path, copper) = (self.design.path(), self.fab.top_copper.name());
            document.set(
                path,
                &format!("fab.board_width={}", format_length(section.width)),
            )?;
            document.set(path, &format!("fab.top_copper={copper}"))?;
        }
        Ok(())
    }

    /// `document` as a file in `folder`, headed by `remark`, with the slot `table` beside it.
    fn write(&self, mut document: Node, folder: &Path, table: &str, remark: &str) -> Vec<u8> {
        // The table's path is written apart from the others, which are moved.
        document.remove(&["slots", "table"]);
        let text = Writer {
            home: &self.design.path().with_file_name(""),
            folder,
        }
        .document(&document);
        let text = text.replacen(
            "\n[slots]\n",
            &format!("\n[slots]\ntable = \"{table}\"\n"),
            1,
        );
        let remark: String = remark.lines().map(|line| format!("# {line}\n")).collect();
        format!("{remark}\n{text}").into_bytes()
    }
}
