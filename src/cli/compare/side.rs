//! The options that each side of `compare` has of its own.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::cli::reading::ReadArgs;
use crate::input::assignment::pair;
use crate::workflow::compare::{SIMULATED, SideOptions};
use crate::workflow::limits::ANGLE;
use crate::workflow::pattern::End;

#[derive(Args)]
pub(super) struct SideArgs {
    /// The files' angle of the antenna's normal, from which angles are then counted
    #[arg(long, value_name = "ANGLE", value_parser = ANGLE.parser(), allow_hyphen_values = true)]
    normal_at: Option<f64>,
    /// The same for the E-plane, where it differs
    #[arg(long, value_name = "ANGLE", value_parser = ANGLE.parser(), allow_hyphen_values = true)]
    e_normal_at: Option<f64>,
    /// The end that the files' angles rise toward; feed reverses them [default: load]
    #[arg(long, value_name = "END")]
    angles_toward: Option<End>,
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
    pub fn options(self, files: Vec<PathBuf>) -> SideOptions {
        SideOptions {
            files,
            normal_at: self.normal_at,
            e_normal_at: self.e_normal_at,
            angles_toward: self.angles_toward.unwrap_or_default(),
            h_plane: self.h_plane,
            e_plane: self.e_plane,
            traces: self.trace,
            reading: self.reading.options(),
        }
    }
}

/// [`SideArgs`] again, each under [`SIMULATED`].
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

impl Args for Simulated {
    fn augment_args(command: Command) -> Command {
        let plain = plain();
        let twins = plain.get_arguments().filter_map(|arg| {
            let name = format!("{SIMULATED}{}", arg.get_long()?);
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
            let values = matches.get_many::<OsString>(&format!("{SIMULATED}{name}"));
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
