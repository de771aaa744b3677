//! The reader, on small synthetic files.

use std::path::Path;

use num_complex::Complex64;

use crate::input::InputError;
use crate::network::{Network, ReadOptions};

fn read(text: &str, select: &[(&str, f64)]) -> Result<Network, InputError> {
    assert!(super::recognises(text), "{text}");
    let options = ReadOptions {
        select: select
            .iter()
            .map(|&(name, value)| (name.into(), value))
            .collect(),
        ..ReadOptions::default()
    };
    super::parse(Path::new("f"), text, &options)
}

fn swept() -> String {
    let block = |(gap, width, s11)| {
        format!(
            "VAR gap = {gap}\nVAR W(real)={width}mm\nBEGIN ACDATA\n# GHz S RI R 50\n%F n11x n11y\n25 {s11} 0\nEND\n\
             BEGIN NDATA\n# GHz S MA R 50\n%F nfmin n11x n11y rn\n25 1 0.9 0 0.3\nEND\n"
        )
    };
    [(1, 5, 0.1), (1, 6, 0.2), (2, 6, 0.3)].map(block).concat()
}

#[test]
fn every_dialect_gives_the_same_two_port() {
    for body in [
        "# GHz S DB R 75\n%F n11x n11y n21x n21y n12x n12y n22x n22y\n25 -20 0 -40 90 -3 0 -9 0",
        "# AC ( MHz S MA R 75 FC 1 0 )\n% F n11x n11y n12x n12y\n% n21x n21y\n25000 .1 0 .7 0\n.01 90",
        "% Freq S11 S12 S21 S22\n# Hz S RI R 75\n25e9 .1 0 .7 0 0 .01 .3 0",
        "# GHz S RI R 75\n25 .1 0 0 .01 .7 0 .3 0 ! no names",
        "# Hz RI R 75\n%freq(real) nf_db(real) s11_db(real) s11_deg(real) s21_db(real) s21_deg(real)\n25e9 3 -20 0 -40 90",
        "% freq(real) Y[1,1](complex) S[1,1](complex) S[2,1](complex) PortZ[1](complex) PortZ[2](complex)\n\
         25e9 9 9 .1 0 0 .01\n75 0 75 0",
    ] {
        let network = read(&format!("REM Synthetic\nBEGIN ACDATA\n{body}\nEND"), &[]).unwrap();
        assert_eq!(network.frequencies(), [25e9], "{body}");
        assert!((network.s(0, 0, 0) - 0.1).norm() < 1e-12, "{body}");
        assert!(
            (network.s(0, 1, 0) - Complex64::new(0.0, 0.01)).norm() < 1e-12,
            "{body}"
        );
        assert_eq!(network.resistances().unwrap(), [75.0; 2], "{body}");
    }
}

#[test]
fn a_sweep_is_chosen_by_its_variables_or_its_place() {
    for (select, s11) in [
        (&[("gap", 2.0)][..], 0.3),
        (&[("GAP", 1.0), ("w", 6e-3)], 0.2),
        (&[("block", 2.0)], 0.2),
    ] {
        assert_eq!(read(&swept(), select).unwrap().s(0, 0, 0).re, s11);
    }
    let error = read(&swept(), &[("gap", 1.0)]).unwrap_err();
    assert_eq!(error.problem, "also sweeps w, over 5.0, 6.0");
}

#[test]
fn faults_are_located() {
    let two_port = "BEGIN ACDATA\n# GHz S RI\n%F n11x n11y n21x n21y\n";
    for (text, line, problem) in [
        (format!("{two_port}1 0 0 0 0"), 1, "no END"),
        (format!("{two_port}1 0 0 0 0\n2 0 0\nEND"), 5, "3 numbers"),
        (format!("{two_port}1 0 0 0\n2 0 0 0 0\nEND"), 4, "4 numbers"),
        (
            format!("{two_port}#REF! 0 0 0 0\n2 0 0 0 0\nEND"),
            4,
            "#REF",
        ),
        (format!("{two_port}1 0 0 0 0\nEND\n2 0 0 0 0"), 6, "outside"),
        (
            format!("{}1 0 0 0 0\nEND", two_port.replace(" S ", " Z ")),
            2,
            "only S-parameters",
        ),
        (
            format!("{}1 0 0 0 0\nEND", two_port.replace("%F", "%Pin")),
            1,
            "not the frequency",
        ),
    ] {
        let error = read(&text, &[]).unwrap_err();
        assert!(error.problem.contains(problem), "{error}");
        assert_eq!(error.line, Some(line), "{error}");
    }
}
