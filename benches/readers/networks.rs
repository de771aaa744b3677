//! One synthetic two-port in each format of S-parameters, with a given number of frequencies.

use crate::lines;

const NAMES: [&str; 4] = ["S[1,1]", "S[2,1]", "S[1,2]", "S[2,2]"];

fn frequency(point: usize) -> f64 {
    20e9 + 1e4 * point as f64
}

/// The real and imaginary parts of one parameter, with `separator` between them.
fn pair(point: usize, parameter: usize, separator: &str) -> String {
    let (im, re) = (1e-3 * point as f64 + parameter as f64).sin_cos();
    format!("{:.9e}{separator}{:.9e}", 0.5 * re, 0.5 * im)
}

fn rows(points: usize, separator: &str) -> String {
    lines(0..points, |point| {
        let pairs = [0, 1, 2, 3].map(|parameter| pair(point, parameter, separator));
        format!("{}{separator}{}", frequency(point), pairs.join(separator))
    })
}

pub fn touchstone(points: usize) -> String {
    format!("# Hz S RI R 50\n{}", rows(points, " "))
}

pub fn mdif(points: usize) -> String {
    format!(
        "BEGIN ACDATA\n# Hz S RI R 50\n% F {}\n{}END\n",
        NAMES.join(" "),
        rows(points, " ")
    )
}

pub fn table(points: usize) -> String {
    let headings = ["S11", "S21", "S12", "S22"].map(|name| format!("{name}(REAL),{name}(IMAG)"));
    format!("Freq(Hz),{}\n{}", headings.join(","), rows(points, ","))
}

pub fn citi(points: usize) -> String {
    let declarations = lines(NAMES, |name| format!("DATA {name} RI"));
    let frequencies = lines(0..points, |point| frequency(point).to_string());
    let array = |parameter| {
        format!(
            "BEGIN\n{}END",
            lines(0..points, |point| pair(point, parameter, ","))
        )
    };
    format!(
        "CITIFILE A.01.00\nVAR FREQ MAG {points}\n{declarations}VAR_LIST_BEGIN\n{frequencies}VAR_LIST_END\n{}",
        lines(0..NAMES.len(), array)
    )
}
