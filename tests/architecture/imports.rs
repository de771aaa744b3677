//! Which module imports what, followed through re-exports to the module that defines it.

use std::collections::{BTreeMap, BTreeSet};

use crate::tokens::{is_word, item_length, product_tokens};

/// The segments of a path. Those of a module start below the crate's root.
pub type Path = Vec<String>;

/// One path in a module's code that leads into the crate.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Import {
    /// The module that holds the path.
    pub from: Path,
    /// The module that defines the item.
    pub to: Path,
    /// The last module that the path spells out, which may only re-export the item.
    pub through: Path,
    /// The path as it is written.
    pub written: String,
}

/// The imports of a crate. `read` gives the text of a file, from its path below `src/`.
///
/// A `pub use` only gives an item another path. It counts in the modules that use the item.
pub fn imports(read: impl Fn(&str) -> Option<String>) -> BTreeSet<Import> {
    let mut tree = Tree::default();
    let root = read("lib.rs").expect("a library has a root");
    tree.add(Path::new(), &product_tokens(&root), &read);
    let mut imports = BTreeSet::new();
    for (from, module) in &tree.modules {
        for path in &module.paths {
            if let Some(to) = tree.follow(from, path, true) {
                imports.insert(Import {
                    from: from.clone(),
                    through: tree.follow(from, path, false).unwrap_or(to.clone()),
                    to,
                    written: path.join("::"),
                });
            }
        }
    }
    imports
}

#[derive(Default)]
struct Module {
    /// What each name that a `use` brings in stands for.
    names: BTreeMap<String, Path>,
    /// Every path that the code uses.
    paths: BTreeSet<Path>,
}

impl Module {
    /// Records the leaves of one `use` tree, and returns the tokens after it.
    fn add_use<'a>(&mut self, mut path: Path, mut rest: Tokens<'a>, public: bool) -> Tokens<'a> {
        while let [segment, "::", others @ ..] = rest {
            path.push(segment.to_string());
            rest = others;
        }
        let (last, alias, rest) = match rest {
            ["{", ..] => {
                while !matches!(rest, ["}", ..] | [",", "}", ..]) {
                    rest = self.add_use(path.clone(), &rest[1..], public);
                }
                return &rest[if rest[0] == "," { 2 } else { 1 }..];
            }
            [last, "as", alias, rest @ ..] => (*last, Some(alias.to_string()), rest),
            [last, rest @ ..] => (*last, None, rest),
            [] => return rest,
        };
        if last != "self" {
            path.push(last.to_string());
        }
        let name = alias.unwrap_or(path[path.len() - 1].clone());
        self.names.insert(name, path.clone());
        self.paths.extend((!public).then_some(path));
        rest
    }
}

type Tokens<'a> = &'a [&'a str];

#[derive(Default)]
struct Tree {
    modules: BTreeMap<Path, Module>,
}

impl Tree {
    /// Adds the module `at`, and those that it declares.
    fn add(&mut self, at: Path, mut rest: Tokens, read: &impl Fn(&str) -> Option<String>) {
        let mut module = Module::default();
        let mut mentioned = BTreeSet::new();
        let mut previous = "";
        while let [first, others @ ..] = rest {
            rest = match rest {
                ["mod", name, ";", others @ ..] => {
                    let child = child(&at, name);
                    let stem = child.join("/");
                    let text = read(&format!("{stem}.rs"))
                        .or_else(|| read(&format!("{stem}/mod.rs")))
                        .unwrap_or_else(|| panic!("no file holds the module {stem}"));
                    self.add(child, &product_tokens(&text), read);
                    others
                }
                ["mod", name, "{", ..] => {
                    let (item, others) = rest.split_at(item_length(rest));
                    self.add(child(&at, name), &item[3..], read);
                    others
                }
                ["use", next, ..] if *next != "<" => {
                    module.add_use(Path::new(), others, matches!(previous, "pub" | ")"))
                }
                [_, "::", ..] if is_word(first) && previous != "." => {
                    let mut path = vec![first.to_string()];
                    let mut others = others;
                    while let ["::", segment, after @ ..] = others
                        && is_word(segment)
                    {
                        path.push(segment.to_string());
                        others = after;
                    }
                    module.paths.insert(path);
                    others
                }
                _ => {
                    if first.starts_with(char::is_uppercase) || others.first() == Some(&"(") {
                        mentioned.extend((!matches!(previous, "." | "fn")).then_some(*first));
                    }
                    others
                }
            };
            previous = first;
        }
        // A module that also uses what it re-exports imports it like any other.
        let used = (module.names.iter()).filter(|(name, _)| mentioned.contains(name.as_str()));
        module.paths.extend(used.map(|(_, path)| path.clone()));
        self.modules.insert(at, module);
    }

    /// The module in which `path`, written in `from`, ends, unless that is in another crate.
    fn follow(&self, from: &Path, path: &[String], through_re_exports: bool) -> Option<Path> {
        let mut at = from.clone();
        for (index, segment) in path.iter().enumerate() {
            let name = self.modules[&at].names.get(segment);
            let is_child = self.modules.contains_key(&child(&at, segment));
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                "*" => panic!("{} hides its imports behind a `*`", from.join("::")),
                // A function may have the name of the module that it comes from.
                _ if is_child && (index + 1 < path.len() || name.is_none()) => {
                    at.push(segment.clone());
                }
                _ => {
                    return match name {
                        Some(name) if name[0] == *segment && !is_child => None,
                        Some(name) if index == 0 || through_re_exports => {
                            let whole = [name, &path[index + 1..]].concat();
                            self.follow(&at, &whole, through_re_exports)
                        }
                        _ => (index > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }
}

fn child(parent: &[String], name: &str) -> Path {
    [parent, &[name.to_string()]].concat()
}
