//! Damaged files of every format are read or refused, without a panic.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::pattern_reader::{ReadOptions, read};

const ENDINGS: [&str; 8] = [
    "ffd", "ffs", "ffe", "cut", "msi", "nec.out", "nsi.txt", "mvg.txt",
];
const WORDS: [&str; 12] = [
    "", "0", "-1", "1", "2.5", "1e9", "1e99", "NaN", "é", "\n", "#", "1 2 3 4",
];

proptest! {
    #![proptest_config(crate::seeded(400, 4))]

    #[test]
    fn damage_gives_an_error_or_finite_levels(
        ending in select(&ENDINGS[..]),
        edits in prop::collection::vec((any::<Index>(), any::<bool>(), select(&WORDS[..])), 1..4),
    ) {
        let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/patterns");
        let text = fs::read_to_string(data.join(format!("synthetic.{ending}"))).unwrap();
        let mut words: Vec<String> = text.split_inclusive(char::is_whitespace).map(Into::into).collect();
        for (index, in_header, word) in edits {
            let at = index.index(if in_header { words.len().min(80) } else { words.len() });
            words[at] = format!("{word}{}", words[at].trim_start_matches(|c: char| !c.is_whitespace()));
        }
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("damaged");
        fs::write(&path, words.concat()).unwrap();
        match read(std::slice::from_ref(&path), &ReadOptions::default()) {
            Ok(reading) => {
                let mut cuts = reading.patterns.iter().flat_map(|pattern| &pattern.cuts);
                prop_assert!(cuts.all(|cut| cut.co.iter().all(|level| level.is_finite())));
            }
            Err(error) => prop_assert_eq!(error.path, path),
        }
    }
}
