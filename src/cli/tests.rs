use clap::CommandFactory;
use clap::error::ErrorKind;

use super::*;

/// The words of each example that `--help` shows for the command called `name`, up to any `>`.
fn examples(name: Option<&str>) -> Vec<Vec<String>> {
    let words = ["slotforge"].into_iter().chain(name).chain(["--help"]);
    let help = Cli::command().term_width(0).try_get_matches_from(words);
    let help = help.unwrap_err().to_string();
    let (_, examples) = help.split_once("\nExample").unwrap_or_default();
    let lines = examples.lines().filter(|l| l.starts_with("  slotforge "));
    let words = |line| shlex::split(line).unwrap().into_iter();
    let command = |line| words(line).take_while(|word| word != ">").collect();
    lines.map(command).collect()
}

#[test]
fn every_help_has_an_example_and_every_example_parses() {
    let top = Cli::command();
    let names = top
        .get_subcommands()
        .map(|command| Some(command.get_name()));
    for name in names.chain([None]) {
        let examples = examples(name);
        let is_own = |words: &Vec<String>| name.is_none_or(|name| words[1] == name);
        assert!(examples.iter().any(is_own), "{name:?} has no example");
        for words in examples {
            if let Err(error) = Cli::try_parse_from(&words) {
                assert_eq!(error.kind(), ErrorKind::DisplayHelp, "{words:?}: {error}");
            }
        }
    }
}
