//! The options that each side of `compare` has of its own.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::cli::pattern::{ReadArgs, angle};
use crate::input::assignment::pair;
use crate::network;
use crate::study::{Choice, Turntable};
use crate::workflow::compare::Side;

/// What the simulated side's options start with.
pub(super) const PREFIX: &str = "simulated-";

#[derive(Args)]
pub(super) struct SideArgs {
    /// The files' angle of the antenna's normal, from which angles are then counted
    #[arg(long, value_name = "ANGLE", value_parser = angle, allow_hyphen_values = true)]
    normal_at: Option<f64>,
    /// The same for the E-plane, where it differs
    #[arg(long, value_name = "ANGLE", value_parser = angle, allow_hyphen_values = true)]
    e_normal_at: Option<f64>,
    /// The end that the files' angles rise toward; feed reverses them [default: load]
    #[arg(long, value_name = "END", value_parser = ["load", "feed"])]
    angles_toward: Option<String>,
    /// The H-plane's label or file, such as phi=90 [default: by name, or else by shape]
    #[arg(long, alias = "cut", value_name = "LABEL")]
    h_plane: Option<String>,
    /// The E-plane's label or file
    #[arg(long, alias = "e-cut", value_name = "LABEL")]
    e_plane: Option<String>,
    /// Take the trace whose name holds TEXT as this S-parameter, as in S11=Trc1
    #[arg(long, value_name = "Sij=TEXT", value_parser = pair)]
    trace: Vec<(String, String)>,
    #[command(flatten)]
    reading: ReadArgs,
}

impl SideArgs {
    pub fn side(&self, files: &[PathBuf]) -> Side {
        let patterns = self.reading.options();
        let turntable = |normal_at: Option<f64>| Turntable {
            normal_at: normal_at.unwrap_or_default(),
            is_reversed: self.angles_toward.as_deref() == Some("feed"),
        };
        Side {
            files: files.to_vec(),
            networks: network::ReadOptions {
                select: patterns.select.clone(),
                traces: self.trace.clone(),
                ..network::ReadOptions::default()
            },
            patterns,
            planes: Choice {
                labels: [self.h_plane.clone(), self.e_plane.clone()],
                turntables: [self.normal_at, self.e_normal_at.or(self.normal_at)].map(turntable),
                is_slot_row: false,
            },
            ..Side::default()
        }
    }
}

/// [`SideArgs`] again, each under [`PREFIX`].
pub(super) struct Simulated(pub SideArgs);

/// A command with [`SideArgs`] alone, which parses their values for [`Simulated`].
fn plain() -> Command {
    SideArgs::augment_args(Command::new("slotforge compare").no_binary_name(true))
}

fn names() -> Vec<String> {
    let plain = plain();
    let longs = plain.get_arguments().filter_map(Arg::get_long);
    longs.map(str::to_owned).collect()
}

/// `remedy` with each option of [`SideArgs`] as the simulated side spells it.
pub(super) fn for_simulated(remedy: &str) -> String {
    let names = names();
    let mut parts = remedy.split("--");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        let name = part.split(|c: char| !c.is_alphabetic() && c != '-').next();
        let is_own = names.iter().any(|own| Some(own.as_str()) == name);
        format!("{text}--{}{part}", if is_own { PREFIX } else { "" })
    })
}

impl Args for Simulated {
    fn augment_args(command: Command) -> Command {
        let plain = plain();
        let twins = plain.get_arguments().filter_map(|arg| {
            let name = format!("{PREFIX}{}", arg.get_long()?);
            let twin = Arg::new(name.clone()).long(name).hide(true);
            let count = arg.get_num_args().unwrap_or_default();
            let twin = twin.num_args(count).action(ArgAction::Append);
            Some(twin.value_parser(clap::value_parser!(OsString)))
        });
        command.args(twins)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Simulated {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut words = Vec::new();
        for name in names() {
            let values = matches.get_many::<OsString>(&format!("{PREFIX}{name}"));
            for value in values.into_iter().flatten() {
                let mut word = OsString::from(format!("--{name}="));
                word.push(value);
                words.push(word);
            }
        }
        SideArgs::from_arg_matches(&plain().try_get_matches_from(words)?).map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
