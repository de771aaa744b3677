//! Negative values after a space, which clap would take for short options.

use std::ffi::OsString;

/// `words` with each negative value joined to the option before it: `--horn-level -38dB` becomes
/// `--horn-level=-38dB`. No short option is a digit, so no other meaning is lost.
///
/// Clap's `allow_hyphen_values` cannot do this for an option of several values, which would then
/// swallow every option after it.
pub(super) fn attach(
    command: impl Fn() -> clap::Command,
    words: impl IntoIterator<Item = OsString>,
) -> Vec<OsString> {
    let mut words = words.into_iter();
    let mut joined: Vec<OsString> = Vec::new();
    for word in words.by_ref() {
        let ends_options = word == "--";
        let long = |option: &OsString| Some(option.to_str()?.strip_prefix("--")?.to_owned());
        match joined.last_mut() {
            Some(option)
                if is_negative(&word.to_string_lossy())
                    && long(option).is_some_and(|name| takes_value(&command(), &name)) =>
            {
                option.push("=");
                option.push(word);
            }
            _ => joined.push(word),
        }
        if ends_options {
            break;
        }
    }
    joined.extend(words);
    joined
}

fn is_negative(word: &str) -> bool {
    word.strip_prefix('-')
        .map(|rest| rest.strip_prefix('.').unwrap_or(rest))
        .is_some_and(|digits| digits.starts_with(|c: char| c.is_ascii_digit()))
}

/// Whether `command`, or one of its subcommands, has an option `--name` with a value.
fn takes_value(command: &clap::Command, name: &str) -> bool {
    let is_named = |arg: &&clap::Arg| {
        arg.get_long() == Some(name) || arg.get_all_aliases().unwrap_or_default().contains(&name)
    };
    let mut named = command.get_arguments().filter(is_named);
    named.any(|arg| arg.get_action().takes_values())
        || command.get_subcommands().any(|sub| takes_value(sub, name))
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;
    use clap::error::ErrorKind;

    use super::*;
    use crate::cli::Cli;

    fn attached(line: &str) -> Vec<OsString> {
        attach(Cli::command, line.split(' ').map(OsString::from))
    }

    #[test]
    fn only_a_negative_value_is_joined_to_its_option() {
        for (line, expected) in [
            ("--horn-level -38dB -o out", "--horn-level=-38dB -o out"),
            ("--reflection-b -.5dB", "--reflection-b=-.5dB"),
            ("--horn-level -o out", "--horn-level -o out"),
            ("--json -3", "--json -3"),
            ("--thru=-1dB -3", "--thru=-1dB -3"),
            ("-- --thru -3", "-- --thru -3"),
        ] {
            assert_eq!(attached(line).join(" ".as_ref()), expected);
        }
    }

    #[test]
    fn no_option_takes_its_negative_value_for_another_option() {
        let mut top = Cli::command();
        for command in Cli::command().get_subcommands() {
            let valued = command
                .get_arguments()
                .filter(|arg| arg.get_action().takes_values());
            for long in valued.filter_map(clap::Arg::get_long) {
                let line = format!("slotforge {} --{long} -3dB", command.get_name());
                let words = attach(|| command.clone(), line.split(' ').map(OsString::from));
                let error = top.try_get_matches_from_mut(words).err();
                let kind = error.map(|error| error.kind());
                assert_ne!(kind, Some(ErrorKind::UnknownArgument), "{line}");
            }
        }
    }
}
