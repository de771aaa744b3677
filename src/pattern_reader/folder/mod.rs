//! A folder with one Touchstone file for each angle.

mod names;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::AngleUnit;
use super::assemble::{Sample, Samples};
use super::source::{Source, file_name};
use crate::input::{Flag, InputError, files, parse_number, read_text, remedy};
use crate::network::{Known, Network};
use crate::pattern::{Pattern, Scale};
use crate::units::{FLOOR_DB, format_trimmed, power_db};

const NAMING: &str =
    "name the files as in az_-12.5deg.s2p, or give each a comment such as \"! angle = -12.5\"";

pub(super) fn patterns(source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let files = touchstone_files(source.path)?;
    let (angles, labels) = angles(&files, source)?;
    let mut taken = HashMap::new();
    let mut gaps_told = HashSet::new();
    let mut samples = Samples::default();
    let mut band: Option<Vec<f64>> = None;
    for ((path, angle), label) in files.iter().zip(&angles).zip(&labels) {
        if let Some(twin) = taken.insert((angle.to_bits(), label), path) {
            let problem = format!("has the same angle as {}", file_name(twin));
            return Err(InputError::new(
                path,
                problem,
                "keep one file for each angle",
            ));
        }
        let network = Network::read(path)?;
        // An analyser that leaves out some parameters does so in every file, and once is enough to say it.
        let missing = network.parameters(Known::Missing);
        if missing.is_empty() || network.warnings().len() > 1 || gaps_told.insert(missing) {
            source.adopt(network.diagnostics());
        }
        if band.get_or_insert_with(|| network.frequencies().to_vec()) != network.frequencies() {
            let problem = format!("has other frequencies than {}", file_name(&files[0]));
            return Err(InputError::new(
                path,
                problem,
                "check that the file is whole, and of the same scan",
            ));
        }
        for (frequency, wave) in network
            .frequencies()
            .iter()
            .zip(sweep(&network, path, source)?)
        {
            let co = power_db(wave.norm_sqr()).max(FLOOR_DB);
            let sample = Sample {
                line: 1,
                angle: *angle,
                co,
                cross: None,
            };
            samples.add(Some(*frequency), label.clone(), sample);
        }
    }
    samples.into_patterns(source.options.scale.unwrap_or(Scale::Relative), 3, source)
}

/// The complex wave received at one angle, at each of the network's frequencies.
fn sweep(
    network: &Network,
    path: &Path,
    source: &mut Source,
) -> Result<Vec<Complex64>, InputError> {
    let name = source.options.level_column.as_deref().unwrap_or_else(|| {
        source.assume("the level is S21 (--level-column picks another)");
        "S21"
    });
    let port = |digit: u8| {
        usize::from(digit)
            .checked_sub(usize::from(b'1'))
            .filter(|p| *p < network.ports())
    };
    let ports = match name.as_bytes() {
        [b'S' | b's', to, from] => port(*to).zip(port(*from)),
        _ => None,
    };
    let (to, from) = ports.ok_or_else(|| {
        InputError::new(
            path,
            format!("has no {name}"),
            remedy![
                "give ",
                Flag("level-column"),
                " a parameter of the file, such as S11"
            ],
        )
    })?;
    let needed = source
        .options
        .gate
        .map_or(Known::Magnitude, |_| Known::Complex);
    if ![needed, Known::Complex].contains(&network.known(to, from)) {
        let problem = format!("lacks {name}, or the phase that a gate needs");
        return Err(InputError::new(
            path,
            problem,
            "save that trace as complex data",
        ));
    }
    let points = 0..network.frequencies().len();
    let mut waves: Vec<Complex64> = points.map(|point| network.s(point, to, from)).collect();
    super::gating::sweep(network.frequencies(), &mut waves, source)?;
    Ok(waves)
}

fn touchstone_files(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let mut files = files::source().list(folder).map_err(|error| {
        InputError::new(
            folder,
            format!("cannot be read: {error}"),
            "check its permissions",
        )
    })?;
    files.retain(|path| {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        matches!(
            extension.as_encoded_bytes(),
            [b's', b'1'..=b'9', b'p'] | b"ts"
        ) && !file_name(path).starts_with('.')
    });
    files.sort();
    if files.len() < 3 {
        let problem = "is a folder without a Touchstone file for each of three or more angles";
        return Err(InputError::new(
            folder,
            problem,
            "name the pattern files in it",
        ));
    }
    Ok(files)
}

/// Each file's angle in degrees and its cut: from its comments if all have one, or else its name.
fn angles(files: &[PathBuf], source: &mut Source) -> Result<(Vec<f64>, Vec<String>), InputError> {
    let commented: Option<Vec<f64>> =
        (files.iter().map(|path| in_comments(&read_text(path).ok()?))).collect();
    let ((mut angles, labels), place) =
        match commented.filter(|all| all.iter().any(|angle| *angle != all[0])) {
            Some(angles) => ((angles, vec![String::new(); files.len()]), "comments"),
            None => (names::angles(files, source)?, "names"),
        };
    if source.options.angle_unit == Some(AngleUnit::Radians) {
        angles
            .iter_mut()
            .for_each(|angle| *angle = angle.to_degrees());
    }
    if let Some(index) = angles.iter().position(|angle| angle.abs() > 720.0) {
        return Err(InputError::new(
            &files[index],
            "has an angle of more than two turns",
            NAMING,
        ));
    }
    let [least, most] = [f64::min, f64::max]
        .map(|pick| format_trimmed(angles.iter().copied().fold(angles[0], pick), 3));
    source.assume(format!(
        "the files' {place} give angles from {least}° to {most}°"
    ));
    Ok((angles, labels))
}

fn in_comments(text: &str) -> Option<f64> {
    text.lines()
        .filter_map(|line| line.trim().strip_prefix('!'))
        .find_map(|comment| {
            let comment = comment.to_lowercase();
            let mut words = (comment.split([' ', '\t', '=', ':', '°', '(', ')', '[', ']']))
                .map(|word| word.trim_end_matches("deg"))
                .filter(|word| !word.is_empty());
            words.find(|word| ["angle", "azimuth", "az", "theta", "position"].contains(word))?;
            parse_number(words.next()?)
        })
}
