//! A folder with one Touchstone file for each angle.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::assemble::{Sample, Samples};
use super::read::{Source, file_name};
use super::{AngleUnit, Pattern, Scale};
use crate::input::{InputError, parse_number, read_text};
use crate::network::{Known, Network};
use crate::units::{FLOOR_DB, format_trimmed, power_db};

const NAMING: &str =
    "name the files as in az_-12.5deg.s2p, or give each a comment such as \"! angle = -12.5\"";

pub(super) fn patterns(source: &mut Source) -> Result<Vec<Pattern>, InputError> {
    let files = touchstone_files(source.path)?;
    let angles = angles(&files, source)?;
    let mut samples = Samples::default();
    let mut band: Option<Vec<f64>> = None;
    for (index, (path, angle)) in files.iter().zip(&angles).enumerate() {
        if let Some(twin) = angles[..index].iter().position(|other| other == angle) {
            let problem = format!("has the same angle as {}", file_name(&files[twin]));
            return Err(InputError::new(
                path,
                problem,
                "keep one file for each angle",
            ));
        }
        let network = Network::read(path)?;
        source.adopt(network.warnings());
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
            samples.add(Some(*frequency), String::new(), sample);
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
            "give --level-column a parameter of the file, such as S11",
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
    let entries = std::fs::read_dir(folder).and_then(|entries| {
        entries
            .map(|entry| Ok(entry?.path()))
            .collect::<Result<Vec<_>, _>>()
    });
    let mut files = entries.map_err(|error| {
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

/// Each file's angle in degrees: from its comments if all have one, or else from its name.
fn angles(files: &[PathBuf], source: &mut Source) -> Result<Vec<f64>, InputError> {
    let commented: Option<Vec<f64>> =
        (files.iter().map(|path| in_comments(&read_text(path).ok()?))).collect();
    let (mut angles, place) = match commented.filter(|all| all.iter().any(|angle| *angle != all[0]))
    {
        Some(angles) => (angles, "comments"),
        None => (in_names(files, source)?, "names"),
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
    Ok(angles)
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

/// The one number that differs from name to name, or of several, the one followed by `deg`.
fn in_names(files: &[PathBuf], source: &Source) -> Result<Vec<f64>, InputError> {
    let stem = |path: &PathBuf| {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
    };
    let names: Vec<_> = files.iter().map(|path| numbers(&stem(path))).collect();
    if let Some(odd) = names.iter().position(|name| name.len() != names[0].len()) {
        let problem = format!("is not named like {}", file_name(&files[0]));
        return Err(InputError::new(&files[odd], problem, NAMING));
    }
    let mut places: Vec<usize> = (0..names[0].len())
        .filter(|i| {
            names.iter().any(|name| {
                name[*i].value != names[0][*i].value || name[*i].minus != names[0][*i].minus
            })
        })
        .collect();
    if places.len() > 1 {
        places.retain(|i| names[0][*i].in_degrees);
    }
    let unclear = |problem| Err(InputError::new(source.path, problem, NAMING));
    let [place] = places[..] else {
        return unclear("its files' names do not show one angle");
    };
    // A hyphen that every name has is a separator.
    let separators = names
        .iter()
        .map(|name| name[place].minus)
        .min()
        .unwrap_or(0);
    let signed = |n: &Number| {
        if n.minus > separators {
            -n.value
        } else {
            n.value
        }
    };
    let angles: Vec<f64> = names.iter().map(|name| signed(&name[place])).collect();
    let is_count = |angle: &f64| angle.fract() == 0.0 && (0.0..=files.len() as f64).contains(angle);
    if angles.iter().all(is_count)
        && !names[0][place].in_degrees
        && source.options.angle_unit.is_none()
    {
        let remedy =
            format!("if the numbers are degrees, give --angle-unit deg; otherwise {NAMING}");
        return Err(InputError::new(
            source.path,
            "its files seem to be numbered in turn",
            remedy,
        ));
    }
    Ok(angles)
}

struct Number {
    value: f64,
    /// How many hyphens or words for minus stand before it.
    minus: usize,
    in_degrees: bool,
}

/// The numbers of a name, such as `-12.5`, `m12p5` and `neg12,5deg`.
fn numbers(name: &str) -> Vec<Number> {
    let digits = |text: &str| {
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len())
    };
    let mut found = Vec::new();
    let mut rest = name;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (before, text) = rest.split_at(start);
        let mut end = digits(text);
        if let Some(places @ 1..) = text[end..].strip_prefix(['.', ',', 'p']).map(digits) {
            end += 1 + places;
        }
        rest = &text[end..];
        let word = before
            .rsplit(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or("");
        let unit = rest.trim_start_matches([' ', '_']);
        found.push(Number {
            value: text[..end]
                .replace([',', 'p'], ".")
                .parse()
                .unwrap_or(f64::INFINITY),
            minus: before
                .chars()
                .rev()
                .take_while(|c| matches!(c, '-' | '−'))
                .count()
                + 2 * usize::from(matches!(word, "m" | "n" | "neg" | "minus")),
            in_degrees: unit.starts_with("deg") || unit.starts_with('°'),
        });
    }
    found
}
