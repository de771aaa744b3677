//! The reader and the writer, on small synthetic files.

use std::path::Path;

use num_complex::Complex64;
use proptest::prelude::*;

use super::line::{push_loose, push_plain};
use crate::input::{InputError, Pieces, read_text};
use crate::network::Network;

fn parse(name: &str, text: &str) -> Result<Network, InputError> {
    super::parse(Path::new(name), text)
}

#[track_caller]
fn assert_matrix(name: &str, text: &str, expected: &[f64]) -> Network {
    let network = parse(name, text).unwrap();
    assert_eq!(network.matrix(0).len(), expected.len());
    for (s, expected) in network.matrix(0).iter().zip(expected) {
        assert!(
            (s - expected).norm() < 1e-12,
            "{s} is not {expected} in {text}"
        );
    }
    network
}

fn version_2(options: &str, ports: usize, rest: &str) -> String {
    format!("[Version] 2.0\n# {options}\n[Number of Ports] {ports}\n{rest}\n[End]\n")
}

#[test]
fn spellings_of_one_file_read_alike() {
    for text in [
        "# GHz S RI R 50\n1.5 -0.1 0",
        "#\n1.5 .1 180 ! defaults",
        "  # r 50.0 db mhz s\n\n1500\t-20\t-180\n",
        "#Hz RI R50\n# GHz MA\n+1.5E+009 -1e-1 0",
        "# GHz S RI R 50,0\n1,5 −0,1 0",
        "#;GHz;S;RI;R;50\n1,5;-0,1;0;;\n;;;",
        "\"! a, b\",,\n#,GHz,S,RI,R,50\n1.5,-0.1,0,,",
        "# RI\n\"1,5\",\"-0,1\",\"0\"",
        "# RI\n1.5\u{a0}-0.1, 0",
        "BEGIN\n#3123!Analyser\n# RI\n1.5 -0.1 0\n\nEND\n",
        "#212# RI\n1.5 -0.1 0\n",
    ] {
        for name in ["a.S1P", "a.txt"] {
            let network = assert_matrix(name, text, &[-0.1]);
            assert_eq!(network.frequencies, [1.5e9]);
            assert_eq!(network.reference, [50.0.into()]);
        }
    }
    assert_matrix("a.s1p", "# DB\n1 -inf 0", &[0.0]);
}

#[test]
fn entries_land_in_their_places() {
    let data = "1 1 0 2 0 3 0 4 0";
    assert_matrix("a.s2p", &format!("#\n{data}"), &[1., 3., 2., 4.]);
    for (order, expected) in [("12_21", [1., 2., 3., 4.]), ("21_12", [1., 3., 2., 4.])] {
        let rest = format!("[Two-Port Data Order] {order}\n[Network Data]\n{data}");
        assert_matrix("a.ts", &version_2("", 2, &rest), &expected);
    }
    let full = "#\n1 1 0 2 0 3 0\n4 0 5 0 6 0\n7 0 8 0 9 0";
    assert_matrix("a", full, &[1., 2., 3., 4., 5., 6., 7., 8., 9.]);
    for (format, expected) in [
        ("Lower", [1., 2., 4., 2., 3., 5., 4., 5., 6.]),
        ("UPPER", [1., 2., 3., 2., 4., 5., 3., 5., 6.]),
    ] {
        let rest = format!(
            "[Reference] 10 ! one\n20\n30\n[Matrix Format] {format}\n[Begin Information]\n\
             [Maker] 3\ntext\n[End Information]\n[Network Data]\n{data} 5\n0 6 0"
        );
        let network = assert_matrix("a.ts", &version_2("", 3, &rest), &expected);
        assert_eq!(network.resistances().unwrap(), [10.0, 20.0, 30.0]);
    }
}

#[test]
fn a_heading_in_another_order_is_followed_and_a_mere_list_is_not() {
    let data = "1 1 0 2 0 3 0 4 0";
    for (comment, expected, is_warned) in [
        (
            "Freq dB(S11) Ang(S11) dB(S12) Ang(S12) dB(S21) Ang(S21) dB(S22) Ang(S22)",
            [1., 2., 3., 4.],
            true,
        ),
        (
            "freq[GHz],S(1,1),S(1,2),S(2,1),S(2,2)",
            [1., 2., 3., 4.],
            true,
        ),
        ("Freq S11 S22 S21 S12", [1., 4., 3., 2.], true),
        ("Corrected: S11, S12, S21, S22", [1., 3., 2., 4.], true),
        (
            "freq ReS11 ImS11 ReS21 ImS21 ReS12 ImS12 ReS22 ImS22\n! S11 S12 S21 S22",
            [1., 3., 2., 4.],
            false,
        ),
    ] {
        let network = assert_matrix("a.s2p", &format!("#\n! {comment}\n{data}"), &expected);
        assert_eq!(network.warnings.len(), usize::from(is_warned), "{comment}");
    }
    let rest =
        format!("[Two-Port Data Order] 21_12\n! Freq S11 S12 S21 S22\n[Network Data]\n{data}");
    let network = assert_matrix("a.ts", &version_2("", 2, &rest), &[1., 3., 2., 4.]);
    assert!(network.warnings[0].contains("line 5"));
}

#[test]
fn immittances_become_the_s_of_their_circuit() {
    assert_matrix("a.s1p", "# Z RI R 75\n1 3 0", &[0.5]);
    assert_matrix("a.s1p", "# Y RI R 75\n1 3 0", &[-0.5]);
    // 50 Ω in series, then 100 Ω to ground, between ports of 25 Ω and 100 Ω.
    for (kind, data) in [
        ("Z", "150 0 100 0 100 0 100 0"),
        ("Y", ".02 0 -.02 0 -.02 0 .03 0"),
        ("H", "50 0 1 0 -1 0 .01 0"),
        (
            "G",
            ".00666666666666667 0 -.666666666666667 0 .666666666666667 0 33.3333333333333 0",
        ),
    ] {
        let rest =
            format!("[Two-Port Data Order] 12_21\n[Reference] 25 100\n[Network Data]\n1 {data}");
        let text = version_2(&format!("{kind} RI"), 2, &rest);
        assert_matrix("a.ts", &text, &[0.6, 0.4, 0.4, -0.4]);
    }
}

#[test]
fn noise_data_are_passed_over() {
    let data = "1 1 0 2 0 3 0 4 0\n2 1 0 2 0 3 0 4 0\n";
    let noise = "2 .7 .6 69 .4\n3 .8 .5 70 .4";
    let rest = format!("[Two-Port Data Order] 21_12\n[Network Data]\n{data}[Noise Data]\n{noise}");
    for text in [format!("#\n{data}{noise}"), version_2("", 2, &rest)] {
        assert_eq!(parse("a.s2p", &text).unwrap().frequencies, [1e9, 2e9]);
    }
}

#[test]
fn port_impedance_comments_give_the_references() {
    let text = "! Port impedance 1 2\n#\n1 1 0 2 0 3 0 4 0\n! Gamma ! 0 9\n! 0 9\n\
                ! Port Impedance51 1\n! 52 2\n2 1 0 2 0 3 0 4 0\n\
                ! Port Impedance 61 3 0 0\n!  0 0 62 4\n! Gamma 0 9\n! 0 9\n";
    let expected = [(51., 1.), (52., 2.), (61., 3.), (62., 4.)].map(|(r, x)| Complex64::new(r, x));
    assert_eq!(parse("a.s2p", text).unwrap().reference, expected);
}

#[test]
fn faults_are_located() {
    let fixed: String = (1..=9).map(|n| format!("{n} 0.5 1.25e-02\n")).collect();
    let cut = format!("#\n{fixed}10 0.5 1.25e-0");
    let short = version_2("", 1, "[Number of Frequencies] 2\n[Network Data]\n1 0 0");
    let unordered = version_2("", 2, "[Network Data]\n1 1 0 2 0 3 0 4 0");
    let mixed = version_2("", 2, "[Mixed-Mode Order] D1,2 C1,2");
    for (name, text, line, problem) in [
        ("a.s1p", "", 1, "is empty"),
        ("a.s1p", "! a\n# GHz\n", 2, "no network data"),
        ("a.s1p", "1 0 0", 1, "option line"),
        ("a.s1p", "# GHz RI MA\n1 0 0", 1, "\"ma\""),
        ("a.s1p", "# R 0\n1 0 0", 1, "resistance"),
        ("a.s1p", "# RI\n#REF!,#REF!,#REF!\n2,0,0", 2, "#REF!"),
        ("a.s1p", "# RI\n1 0 0\n#N/A 0 0\n", 3, "#N/A"),
        ("a.s1p", "# RI R\n1 0 0", 2, "R has no value"),
        ("a.s1p", "#\n1 0 0\n2 NaN 0", 3, "\"NaN\""),
        ("a.s1p", "#\n1 9.91E37 0", 2, "missing value"),
        ("a.s1p", "# RI\n1 -inf 0", 2, "finite"),
        ("a.s1p", "# Z RI\n1 -1 0", 2, "finite"),
        ("a.s1p", "#\n2 0 0\n1 0 0\n2 0 0", 4, "given twice"),
        ("a.s1p", "#\n-1 0 0", 2, "negative"),
        ("a.s1p", "#\n1 0 0\n# MHz\n2000 0 0", 3, "options change"),
        ("a.s1p", "#\n1,000 0.5 0", 2, "4 numbers"),
        (
            "a.s1p",
            "#\n1 0 0\n! Port Impedance 9 0\n2 0 0\n",
            4,
            "Port Impedance",
        ),
        ("a.s1p", &cut, 11, "middle of a number"),
        ("a.s2p", "#\n1 0 0\n2 0 0\n3 0 0", 2, "3 numbers"),
        ("a.s2p", "#\n1 1 0 2 0 3 0 4 0\n2 1 0 2 0", 3, "5 numbers"),
        ("a.ts", &short, 7, "declares 2"),
        ("a.ts", &unordered, 4, "S21 or S12"),
        ("a.ts", &mixed, 4, "mixed-mode"),
    ] {
        let error = parse(name, text).unwrap_err();
        assert!(error.problem.contains(problem), "{error}");
        assert_eq!(error.line, Some(line), "{error}");
    }
}

fn networks() -> impl Strategy<Value = Network> {
    let complex = || (-2.0..2.0, -2.0..2.0).prop_map(|(re, im)| Complex64::new(re, im));
    (1..7usize, 2..5usize).prop_flat_map(move |(ports, points)| {
        let reference = prop_oneof![
            Just(vec![Complex64::from(75.0); ports]),
            prop::collection::vec((1.0..99.0f64).prop_map(Complex64::from), ports),
            prop::collection::vec(complex(), ports * points),
        ];
        let s = prop::collection::vec(complex(), points * ports * ports);
        (s, reference, 1.0..1e10).prop_map(move |(s, reference, step): (_, _, f64)| {
            let frequencies = (0..points).map(|n| n as f64 * step).collect();
            Network {
                reference,
                ..Network::new(ports, frequencies, s, 0.0)
            }
        })
    })
}

proptest! {
    #![proptest_config(crate::seeded(256, 2))]

    #[test]
    fn what_is_written_reads_back(network in networks(), comment in "[#!a1 \r\n\\[\\]]{0,20}") {
        for text in [network.to_touchstone(&[&comment]), network.to_touchstone_2(&[&comment])] {
            prop_assert_eq!(&parse("a", &text).unwrap(), &network);
        }
    }

    #[test]
    fn damage_gives_a_located_error_or_finite_data(
        network in networks(),
        at: prop::sample::Index,
        junk in "[-#!e1,. µ\n\\[\\]]{0,4}",
        cut: bool,
    ) {
        let mut text = network.to_touchstone(&[]);
        let at = at.index(text.len());
        text.replace_range(at..if cut { text.len() } else { at }, &junk);
        match parse(&format!("a.s{}p", network.ports), &text) {
            Ok(read) => prop_assert!(read.s.iter().all(|s| s.is_finite()) && !read.s.is_empty()),
            Err(error) => prop_assert!(error.line.is_some()),
        }
    }

    #[test]
    fn a_file_reads_in_pieces_as_it_does_whole(
        network in networks(),
        piece_bytes in 1800..2400usize,
        end in prop::sample::select(vec!["\n", "\r\n"]),
        cut in 0..4usize,
    ) {
        let text = network.to_touchstone(&["Synthetic, at 20 °C"]).replace('\n', end);
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join(format!("a.s{}p", network.ports));
        std::fs::write(&path, &text[..text.len() - cut]).unwrap();
        if let Some(pieces) = Pieces::with_size(&path, piece_bytes) {
            let whole = super::parse(&path, &read_text(&path).unwrap()).ok();
            prop_assert!(whole.is_some() || cut > 0);
            prop_assert_eq!(super::parse_in_pieces(&path, pieces), whole);
        }
    }

    #[test]
    fn the_fast_path_agrees_with_the_plain_one(text in "([-+]?[0-9.]{1,5}(e-?[0-9])?[ \t,]{0,2}){1,4}") {
        let (mut fast, mut plain) = (Vec::new(), Vec::new());
        if push_plain(text.as_bytes(), &mut fast).is_some() {
            prop_assert!(push_loose(&text, &mut plain).is_ok());
            prop_assert_eq!(fast, plain);
        }
    }
}
