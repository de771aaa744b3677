//! The formats other than Touchstone, and the operations, on synthetic data.

use num_complex::Complex64;
use proptest::prelude::*;

use super::{Known, Network, OperationError, ReadOptions};
use crate::input::InputError;

fn fixture(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/network");
    std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

fn read_named(name: &str, text: &str, options: &ReadOptions) -> Result<Network, InputError> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join(name), text).unwrap();
    Network::read_with(dir.path().join(name), options)
}

fn read_with(text: &str, options: &ReadOptions) -> Result<Network, InputError> {
    read_named("a.s1p", text, options)
}

fn read_two_port(text: &str) -> Network {
    read_named("a.s2p", text, &ReadOptions::default()).unwrap()
}

fn read(text: &str) -> Result<Network, InputError> {
    read_with(text, &ReadOptions::default())
}

#[track_caller]
fn assert_near(found: &[Complex64], expected: &[Complex64]) {
    let near = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).norm() < 1e-7);
    assert!(
        near && found.len() == expected.len(),
        "{found:?} {expected:?}"
    );
}

#[test]
fn every_layout_gives_the_same_traces() {
    for name in [
        "pna.csv",
        "rohde-schwarz.csv",
        "anritsu.csv",
        "segments.cti",
        "generalised.mdf",
    ] {
        let network = read(&fixture(name)).unwrap();
        assert_eq!(network.frequencies, [1e9, 2e9], "{name}");
        let expected = [Complex64::new(0.0, 0.1), Complex64::new(0.3, -0.4)];
        assert_near(&[network.s(0, 0, 0), network.s(0, 1, 0)], &expected);
        assert_eq!(network.gaps().unwrap(), "no S12, S22");
    }
}

#[test]
fn magnitudes_never_gain_a_phase() {
    let network = read(&fixture("fieldfox.csv")).unwrap();
    assert!((network.point(0).load_power().unwrap() - 0.25).abs() < 1e-9);
    assert!(network.point(0).db(1, 1).is_nan() && network.point(0).t().is_none());
    assert_eq!(network.flip().known(1, 1), Known::Magnitude);
    let again = read(&network.interpolate(&[1.5e9]).unwrap().to_csv()).unwrap();
    assert_eq!(
        again.gaps().unwrap(),
        "no phase for S11, S21 and no S12, S22"
    );
    assert!(
        network
            .to_touchstone(&[])
            .contains("1000000000 NaN NaN NaN")
    );
    let refused = network.renormalise(&[75.0.into()]);
    assert!(matches!(refused, Err(OperationError::Incomplete { .. })));
}

#[test]
fn options_settle_what_a_file_leaves_open() {
    let mut options = ReadOptions {
        select: vec![("GAP".into(), 0.2)],
        ..ReadOptions::default()
    };
    let network = read_with(&fixture("swept.cti"), &options).unwrap();
    assert_near(&network.s, &[0.3.into(), 0.4.into()]);
    assert_eq!(network.resistances().unwrap(), [75.0]);
    options.traces = vec![("S11".into(), "b".into())];
    (options.frequency_unit, options.decibels) = (Some(1e6), Some(false));
    let network = read_with("f,a,b\n1,0.5,0.25\n", &options).unwrap();
    assert_eq!((network.frequencies[0], network.s[0].re), (1e6, 0.25));
}

#[test]
fn doubtful_files_are_refused_with_the_reason() {
    let (citi, pna) = (fixture("segments.cti"), fixture("pna.csv"));
    for (text, reason) in [
        (fixture("swept.cti"), "--select gap="),
        (
            citi.replace("MAG 2", "MAG 1000000000"),
            "more than the file can hold",
        ),
        (citi.replace("2E9 2", "2E9 1e9"), "segment"),
        (citi.replace("-40,0\n", ""), "declares 2"),
        (citi.replace("S[2,1]", "S[1000000000,1]"), "too high"),
        (citi.repeat(2), "--select block="),
        (pna.repeat(2), "--select block="),
        (pna.replace("END", ""), "no END"),
        (pna.replace("0.6", "9.91E37"), "cannot be"),
        (pna.replace("0.6", "0,6"), "7 cells"),
        ("f,S11 (dB)\n1,-3".into(), "--frequency-unit"),
        ("f_ghz,S11\n1,0.5".into(), "--level-unit"),
        ("f_ghz,S11 lin mag\n1,-3".into(), "true unit"),
        ("f_ghz,S11 dB,Mem S11 dB\n1,-3,-4".into(), "--trace"),
        (
            "#\n1 0 0 0 0 0 0\n0 0 0 0 0 0".into(),
            "where the first has",
        ),
        (
            "[Version] 2.0\n#\n[Number of Frequencies] 1000000000\n1 0 0".into(),
            "can hold",
        ),
    ] {
        let error = read(&text).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn disorder_and_surplus_columns_are_mended_with_a_warning() {
    let text = "# RI\n2 .2 0 7\n! Port Impedance 20 0\n1 .1 0 7\n! Port Impedance 10 0\n";
    let network = read(text).unwrap();
    assert_near(&network.s, &[0.1.into(), 0.2.into()]);
    assert_near(&network.reference, &[10.0.into(), 20.0.into()]);
    assert!(network.warnings[0].contains("ignored") && network.warnings[1].contains("line 4"));
}

#[test]
fn a_series_resistor_keeps_its_chain_matrix_under_any_reference() {
    let resistor = Network::new(2, vec![1e9], vec![0.5.into(); 4], 50.0);
    for references in [[50.0.into(); 2], [Complex64::new(20.0, 9.0), 75.0.into()]] {
        let point = resistor.renormalise(&references).unwrap().point(0);
        let expected = [1.0, 100.0, 0.0, 1.0].map(Complex64::from);
        assert_near(point.abcd(references).unwrap().as_flattened(), &expected);
    }
}

#[test]
fn zeros_are_not_measured_but_still_compute() {
    for (format, unmeasured) in [
        ("RI", "0 0"),
        ("DB", "-200 45"),
        ("DB", "0 0"),
        ("DB", "-inf 0"),
    ] {
        let row = |f| format!("{f} {unmeasured} -0.5 0.1 {unmeasured} {unmeasured}\n");
        let network = read_two_port(&format!("# GHz {format}\n{}{}", row(1), row(2)));
        assert_eq!(network.parameters(Known::Missing), ["S11", "S12", "S22"]);
        assert!(network.warnings()[0].contains("S11, S12, S22: zero"));
        let point = network.point(0);
        assert!(point.db(0, 0).is_nan() && point.accepted_power().is_nan());
        assert!(point.vswr().is_none() && network.matched_bands(-10.0).is_empty());
        assert_eq!(read_two_port(&network.to_touchstone(&[])).s, network.s);
        assert_eq!(read_two_port(&network.to_csv()).known, network.known);
    }
    let pad = read_two_port("# RI\n1 0 0 0.5 0 0.5 0 0 0");
    let padded = pad.cascade(&read("# RI\n1 0.4 0").unwrap()).unwrap();
    assert!((padded.point(0).db(0, 0) + 20.0).abs() < 1e-9);
    assert_eq!(pad.cascade(&pad).unwrap().known(0, 0), Known::Missing);
}

#[test]
fn the_zeros_of_a_lossless_network_are_true() {
    for data in ["0 0 1 -30 1 -30 0 0", "1 180 0 0 0 0 1 0"] {
        let network = read_two_port(&format!("#\n1 {data}"));
        assert!(network.warnings().is_empty() && network.known.is_empty());
    }
}

#[test]
fn gain_is_doubted_only_in_a_reflection() {
    let warnings = |data| read_two_port(&format!("# DB\n1 {data}")).warnings;
    assert!(warnings("0.3 9 20 9 -30 9 -8 9").is_empty());
    assert!(warnings("-8 9 -3 9 -3 9 12 9")[0].contains("S22 reaches +12.0 dB at 1 GHz"));
}

#[test]
fn a_shared_edge_is_averaged_if_its_readings_agree() {
    let text = "# RI\n1 0.3 0\n2 0.100 0\n2 0.102 0\n3 0.3 0";
    let network = read(text).unwrap();
    assert_near(&network.s, &[0.3.into(), 0.101.into(), 0.3.into()]);
    assert!(matches!(network.warnings(), [only] if only.contains("line 4")));
    let error = read(&text.replace("0.102", "0.13")).unwrap_err();
    assert!(error.problem.contains("different values") && error.line == Some(4));
    let weak = read("# DB\n1 -50 0\n2 -50 0\n2 -56 0");
    assert!(weak.is_err());
}

#[test]
fn every_definition_of_waves_gives_the_same_device() {
    // 100 Ω in series, between ports of 40 + 15j Ω and 70 − 20j Ω.
    let z = [Complex64::new(40.0, 15.0), Complex64::new(70.0, -20.0)];
    let total = z[0] + z[1] + 100.0;
    let power = |to: usize, from: usize| match to == from {
        true => 1.0 - 2.0 * z[to].re / total,
        false => 2.0 * (z[0].re * z[1].re).sqrt() / total,
    };
    let pseudo = |to: usize, from: usize| {
        let scale = |port: usize| z[port].re.sqrt() / z[port].norm();
        let change = 2.0 * z[to] / total * scale(to) / scale(from);
        if to == from { 1.0 - change } else { change }
    };
    let entries = [(0, 0), (1, 0), (0, 1), (1, 1)];
    for (name, columns) in [
        ("power", entries.map(|(to, from)| power(to, from))),
        ("pseudo", entries.map(|(to, from)| pseudo(to, from))),
    ] {
        let data = columns.map(|s| format!("{} {}", s.re, s.im)).join(" ");
        let network = read_two_port(&format!(
            "! S-parameter uses the {name} definition\n# RI R\n1 {data}\n! Port Impedance 40 15 70 -20\n"
        ));
        assert_eq!(network.s(0, 1, 0), columns[1]);
        assert_eq!(read_two_port(&network.to_touchstone(&[])), network);
        let in_50_ohms = |network: &Network| network.renormalise(&[50.0.into()]).unwrap().s;
        assert_near(&in_50_ohms(&network), &[0.5.into(); 4]);
        let twice = network.cascade(&network).unwrap();
        assert_near(
            &in_50_ohms(&twice),
            &[2.0, 1.0, 1.0, 2.0].map(|n| (n / 3.0).into()),
        );
    }
}

#[test]
fn a_file_in_no_format_is_not_blamed_on_touchstone() {
    let error = read_named("a.csv", "some words\nand more", &ReadOptions::default()).unwrap_err();
    assert!(error.problem.contains("no rows of"), "{error}");
    let titled = "Board 1\n# Hz S RI R 75\n! freq ReS11 ImS11\n1e9 0.1 0";
    assert_eq!(read(titled).unwrap_err().line, Some(1));
    let error = read("! freq ReS11 ImS11\n1e9 0.1 0").unwrap_err();
    assert!(error.problem.contains("option line"), "{error}");
}

fn two_ports() -> impl Strategy<Value = Network> {
    let wave = (0.1..0.5, -3.0..3.0).prop_map(|(size, angle)| Complex64::from_polar(size, angle));
    prop::collection::vec(wave, 4).prop_map(|s| Network::new(2, vec![1e9], s, 50.0))
}

proptest! {
    #![proptest_config(crate::seeded(256, 4))]

    #[test]
    fn a_cascade_multiplies_t_matrices(a in two_ports(), b in two_ports()) {
        let [x, y, both] = [&a, &b, &a.cascade(&b).unwrap()].map(|n| n.point(0).t().unwrap());
        let product = [0, 1].map(|i| [0, 1].map(|j| x[i][0] * y[0][j] + x[i][1] * y[1][j]));
        assert_near(both.as_flattened(), product.as_flattened());
    }

    #[test]
    fn deembedding_undoes_a_cascade(left in two_ports(), device in two_ports(), right in two_ports()) {
        let other = device.renormalise(&[Complex64::new(30.0, -8.0), 70.0.into()]).unwrap();
        let whole = left.cascade(&other).unwrap().cascade(&right).unwrap();
        let left = left.renormalise(&[60.0.into()]).unwrap();
        assert_near(&whole.deembed(Some(&left), Some(&right)).unwrap().s, &device.s);
    }
}
