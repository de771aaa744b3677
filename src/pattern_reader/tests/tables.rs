//! Tables as chambers, simulators and plotting programs lay them out. All are synthetic.

use proptest::prelude::*;

use super::reading::{patterns, reading};
use crate::pattern::tests::{assert_near, config};
use crate::pattern::{Cut, Pattern, Scale};
use crate::pattern_reader::{ReadOptions, Reading, read};

const ANGLES: [i32; 7] = [-30, -20, -10, 0, 10, 20, 30];

/// The level in dB at `angle` of a beam at `beam`.
fn level(angle: i32, beam: i32) -> f64 {
    -f64::from((angle - beam).pow(2)) / 100.0 - 1.0
}

fn levels(beam: i32) -> Vec<f64> {
    ANGLES.map(|angle| level(angle, beam)).to_vec()
}

/// `row` for each angle, with `@` for the angle, and `A`, `B` and `X` for the levels of a beam
/// at −10°, of one at 10° and of a cross-polar pattern.
fn rows(row: &str) -> String {
    let fill = |angle: i32| {
        let cell = |cell: &str| match cell {
            "@" => angle.to_string(),
            "A" => level(angle, -10).to_string(),
            "B" => level(angle, 10).to_string(),
            "X" => (level(angle, 0) - 20.0).to_string(),
            other => other.to_owned(),
        };
        Vec::from_iter(row.split(',').map(cell)).join(",") + "\n"
    };
    ANGLES.map(fill).concat()
}

fn all(text: &str) -> Reading {
    reading("scan.csv", text, &ReadOptions::default()).unwrap_or_else(|e| panic!("{text}\n{e}"))
}

#[track_caller]
fn assert_levels(found: &[f64], expected: &[f64], text: &str) {
    let near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6;
    let is_same = found.len() == expected.len() && found.iter().zip(expected).all(near);
    assert!(is_same, "{found:?} is not {expected:?} in\n{text}");
}

fn labels(pattern: &Pattern) -> Vec<&str> {
    pattern.cuts.iter().map(|cut| &*cut.label).collect()
}

fn only_cut(text: &str) -> Cut {
    let mut read = patterns(text);
    assert_eq!((read.len(), read[0].cuts.len()), (1, 1), "{text}");
    read.remove(0).cuts.remove(0)
}

/// One of CST's curves, with the design variable `pitch`.
fn cst_curve(name: &str, pitch: f64, row: &str) -> String {
    let head =
        format!("#Parameters = {{pitch={pitch}; phi=7}}\n#\"Theta / deg\"\t\"{name}\"\n#------\n");
    head + &rows(row).replace(',', "\t")
}

fn hfss(quantity: &str, variables: &str) -> String {
    format!("\"dB({quantity}) [] - {variables}\"")
}

#[test]
fn two_planes_read_alike_in_every_layout() {
    let [a, b] = [rows("@,A"), rows("@,B")];
    let gain = |phi| {
        hfss(
            "GainTotal",
            &format!("f0='9GHz' Freq='25GHz' Phi='{phi}deg'"),
        )
    };
    let by_angle = [
        format!(
            "\"Theta [deg]\",{},{}\n{}",
            gain(0),
            gain(90),
            rows("@,A,B")
        ),
        cst_curve("Gain,Phi=0.0 []", 6.4, "@,A") + &cst_curve("Gain,Phi=90.0 []", 6.4, "@,B"),
        format!("Phi = 0\nAngle,Level\n{a}Phi = 90\nAngle,Level\n{b}"),
        format!("# phi: 0 deg\n{a}# phi: 90 deg\n{b}"),
        format!("Angle,phi0,Angle,phi90\n{}", rows("@,A,@,B")),
        format!(
            "cut,angle,level\n{}{}",
            rows("Phi=0,@,A"),
            rows("Phi=90,@,B")
        ),
    ];
    let by_name = [
        format!("E-plane\n{a}H-plane\n{b}"),
        format!("Angle,E plane (dB)\n{a}Angle,H plane (dB)\n{b}"),
        format!("plane,angle,level\n{}{}", rows("E,@,A"), rows("H,@,B")),
        rows("E-plane,@,A") + &rows("H-plane,@,B"),
        format!(
            "E-plane,,H-plane,\nAngle,Level,Angle,Level\n{}",
            rows("@,A,@,B")
        ),
    ];
    for (texts, names) in [
        (&by_angle[..], ["phi = 0°", "phi = 90°"]),
        (&by_name[..], ["E-plane", "H-plane"]),
    ] {
        for text in texts {
            let pattern = &patterns(text)[0];
            assert_eq!(labels(pattern), names, "{text}");
            assert_levels(&pattern.cuts[0].co, &levels(-10), text);
            assert_levels(&pattern.cuts[1].co, &levels(10), text);
        }
    }
}

#[test]
fn two_frequencies_read_alike_in_every_layout() {
    let gain = |ghz| hfss("RealizedGainTotal", &format!("Freq='{ghz}GHz' Phi='0deg'"));
    let matrix = |mhz, beam| {
        let [angles, levels] = [ANGLES.map(f64::from).to_vec(), levels(beam)]
            .map(|values| Vec::from_iter(values.iter().map(f64::to_string)).join(","));
        format!(",{mhz},Theta Angle (°),{angles}\n,,Phi Angle (°),Power (dBm)\n,,0,{levels}\n")
    };
    for text in [
        format!(
            "\"Theta [deg]\",{},{}\n{}",
            gain(24),
            gain(25),
            rows("@,A,B")
        ),
        cst_curve("farfield (f=24) [1]", 6.4, "@,A")
            + &cst_curve("farfield (f=25) [1]", 6.4, "@,B"),
        format!(
            "V,actual_V,H,actual_H,24e9,25e9\n{}",
            rows("0,0.02,@,@,A,B")
        ),
        rows("24 GHz,@,A") + &rows("25 GHz,@,B"),
        format!(
            "Angle,Level\nFrequency: 24 GHz\n{}25 GHz\n{}",
            rows("@,A"),
            rows("@,B")
        ),
        format!(
            "Polarization\nTotal,Frequency (MHz)\n{}\n{}",
            matrix(24000, -10),
            matrix(25000, 10)
        ),
    ] {
        let read = patterns(&text);
        let frequencies = Vec::from_iter(read.iter().map(|pattern| pattern.frequency));
        assert_eq!(frequencies, [Some(24e9), Some(25e9)], "{text}");
        assert_levels(&read[0].cuts[0].co, &levels(-10), &text);
        assert_levels(&read[1].cuts[0].co, &levels(10), &text);
    }
}

#[test]
fn a_cross_polar_curve_joins_its_co_polar_one() {
    let cross = ANGLES.map(|angle| level(angle, 0) - 20.0);
    let numbered = |name: &str, row: &str| {
        let lines = rows(row) + ",\n,\n";
        let line = |(index, line)| format!("{name},{},{line}\n", index + 1);
        lines.lines().enumerate().map(line).collect::<String>()
    };
    for text in [
        numbered("Co-pol.", "@,A") + &numbered("Cross-pol.", "@,X"),
        format!("Pol,Angle,Level\n{}{}", rows("H,@,X"), rows("V,@,A")),
        format!(
            "Angle,Polarisation,Level\n{}{}",
            rows("@,theta,A"),
            rows("@,phi,X")
        ),
        format!("Co-polar\n{}Cross-polar\n{}", rows("@,A"), rows("@,X")),
        format!(
            "Angle,Co,Angle,Cross\n{},,40,-40\n,,50,-40\n",
            rows("@,A,@,X")
        ),
        format!("Angle,Co,Cross\n{}40,,-40\n50,,-40\n", rows("@,A,X")),
    ] {
        let cut = only_cut(&text);
        assert_levels(&cut.co, &levels(-10), &text);
        assert_levels(&cut.cross.unwrap_or_default(), &cross, &text);
    }
}

#[test]
fn a_single_cut_is_labelled_with_its_plane() {
    for (head, row, label) in [
        (
            "Freq [GHz],Phi [deg],Theta [deg],dB(GainTotal)",
            "25,90,@,A",
            "phi = 90°",
        ),
        ("Theta [deg],Phi [deg],Level", "90,@,A", "theta = 90°"),
        ("Horn 2, H-plane\nAngle,Level", "@,A", "H-plane"),
        ("Phi,90\nTheta,Level", "@,A", "phi = 90°"),
        ("E-plane angle (deg),Level", "@,A", "E-plane"),
        ("Angle,E-plane (φ = 90°)", "@,A", "E-plane, phi = 90°"),
        ("Phi start = 0\nE and H plane\nAngle,Level", "@,A", ""),
    ] {
        assert_eq!(only_cut(&format!("{head}\n{}", rows(row))).label, label);
    }
}

#[test]
fn one_variation_of_a_sweep_must_be_selected() {
    let gain = |w| hfss("GainTotal", &format!("Freq='25GHz' Phi='0deg' W='{w}'"));
    let long = |name: &str| {
        let head = format!("{name},Freq [GHz],Theta [deg],dB(GainTotal) []\n");
        head + &rows("5.6,25,@,A") + &rows("5.7,25,@,B")
    };
    for (name, text) in [
        ("W", long("W [mm]")),
        ("er", long("$er []")),
        ("scan_theta", long("scan_theta [deg]")),
        ("power", long("power [W]")),
        (
            "W",
            format!(
                "Theta [deg],{},{}\n{}",
                gain("5.6mm"),
                gain("5.7mm"),
                rows("@,A,B")
            ),
        ),
        (
            "pitch",
            cst_curve("Gain [dB]", 5.6, "@,A") + &cst_curve("Gain [dB]", 5.7, "@,B"),
        ),
    ] {
        let with = |select| {
            let options = ReadOptions {
                select,
                ..ReadOptions::default()
            };
            reading("a.csv", &text, &options)
        };
        let remedy = with(Vec::new()).expect_err(&text).remedy;
        assert!(
            remedy.contains(&format!("--select {}=5.6", name.to_lowercase())),
            "{text}{remedy}"
        );
        let chosen = with(vec![(name.to_owned(), 5.7)]).expect(&text);
        assert_levels(&chosen.patterns[0].cuts[0].co, &levels(10), &text);
        assert!(
            with(vec![(name.to_owned(), 9.0)])
                .unwrap_err()
                .problem
                .contains("5.6, 5.7")
        );
    }
}

#[test]
fn a_simulator_s_plain_gain_is_said_to_leave_out_the_mismatch() {
    for (heading, scale, is_said) in [
        ("dB(RealizedGainTotal) []", Scale::RealisedGain, false),
        ("dB(GainTotal) []", Scale::RealisedGain, true),
        ("Gain (IEEE) [dB]", Scale::RealisedGain, true),
        ("dB10normalize(GainTotal) []", Scale::Relative, false),
        ("Gain (dB)", Scale::Relative, false),
    ] {
        let read = all(&format!("Theta [deg],{heading}\n{}", rows("@,A")));
        let says = read
            .assumptions
            .iter()
            .any(|text| text.contains("mismatch"));
        assert_eq!(
            (read.patterns[0].scale, says),
            (scale, is_said),
            "{heading}"
        );
    }
}

#[test]
fn a_loss_is_turned_into_a_level() {
    let positive = rows("@,A").replace(",-", ",");
    for heading in ["Attenuation (dB)", "Path loss", "IL [dB]", "-S21 (dB)"] {
        let text = format!("Angle,{heading}\n{positive}");
        assert_levels(&only_cut(&text).co, &levels(-10), &text);
    }
    let read = all(&format!("Angle,Loss (dB)\n{}", rows("@,A")));
    assert_eq!(read.patterns[0].cuts[0].co, levels(-10));
    assert!(read.warnings[0].contains("sign"));
    let text = format!("Angle,Attenuation (dB),Level (dBm)\n{}", rows("@,10,A"));
    assert_eq!(only_cut(&text).co, levels(-10));
}

#[test]
fn a_positioner_s_readings_are_the_angles() {
    let log = |head: &str, reading: fn(f64) -> f64| {
        let row = |angle: i32| {
            let (actual, jitter) = (reading(angle.into()), f64::from(angle % 20) / 1e3);
            format!("{angle},{actual},{jitter},{}\n", level(angle, 0))
        };
        all(&format!(
            "{head},Elevation,Level\n{}",
            ANGLES.map(row).concat()
        ))
    };
    for head in [
        "Target azimuth,Actual azimuth",
        "az_cmd,az_meas",
        "Angle,Encoder (deg)",
    ] {
        let read = log(head, |angle| angle + 0.5);
        let cut = &read.patterns[0].cuts[0];
        assert_eq!((cut.angles[3], &*cut.label), (0.5, "el = 0°"), "{head}");
        let stuck = log(head, |_| 0.0);
        assert_eq!(stuck.patterns[0].cuts[0].angles[0], -30.0);
        assert!(stuck.warnings[0].contains("does not follow"));
    }
}

#[test]
fn the_evenly_stepped_column_of_a_bare_table_is_the_angle() {
    let read = all(&rows("A,@"));
    assert_eq!(read.patterns[0].cuts[0].co, levels(-10));
    assert!(read.assumptions[0].contains("column 2"));
    let linear = all("0.001,0\n0.01,10\n0.1,20\n0.01,30\n0.001,40\n");
    assert_near(Some(linear.patterns[0].cuts[0].co[2]), -20.0, 1e-9);
    assert!(linear.warnings[0].contains("--level-unit power"));
}

#[test]
fn other_columns_of_a_log_are_passed_over() {
    for (head, row) in [
        ("Angle,Tx power (dBm),Rx power (dBm)", "@,10,A"),
        ("Azimuth,Magnitude (dB),Angle (deg)", "@,A,B"),
        ("```csv\nAngle,Level (dB),Noise floor (dB)", "@,A,-90"),
    ] {
        assert_eq!(only_cut(&format!("{head}\n{}", rows(row))).co, levels(-10));
    }
    let cut = only_cut("Angle,Re(S21),Im(S21)\n0,0.06,0.08\n10,-0.8,0.6\n20,0,0.01\n");
    assert_levels(&cut.co, &[-20.0, 0.0, -40.0], "real and imaginary parts");
}

#[test]
fn the_user_s_level_column_wins_in_every_layout() {
    let named = format!(
        "Pol,Angle,Raw (dB),Level (dB)\n{}{}",
        rows("cross,@,X,X"),
        rows("co,@,B,A")
    );
    let gain = |name, phi| hfss(name, &format!("Phi='{phi}deg'"));
    let wide = [
        ("GainTotal", 0),
        ("GainTotal", 90),
        ("DirTotal", 0),
        ("DirTotal", 90),
    ];
    let wide = wide.map(|(name, phi)| gain(name, phi)).join(",");
    for (text, choice) in [
        (named.clone(), "3"),
        (named, "raw"),
        (
            format!("Angle,a (dB),Angle,b (dB)\n{}", rows("@,A,@,B")),
            "4",
        ),
        (
            format!(
                "Angle,24 GHz,25 GHz\n{}",
                rows("@,B,A").replacen(",-5\n", "\n", 1)
            ),
            "2",
        ),
        (
            format!("Theta [deg],{wide}\n{}", rows("@,A,A,B,B")),
            "DirTotal",
        ),
    ] {
        let options = ReadOptions {
            level_column: Some(choice.to_owned()),
            ..ReadOptions::default()
        };
        let read = reading("a.csv", &text, &options).expect(&text);
        assert_levels(&read.patterns[0].cuts[0].co, &levels(10), &text);
    }
}

#[test]
fn a_damaged_coordinate_never_drops_data_in_silence() {
    let matrix = |head: &str| format!(",{head}\n,,Phi,Power (dBm)\n,,0,-9,-1,-9\n");
    let nested = |head| {
        format!(
            "Total,Frequency (MHz)\n{}{}",
            matrix("24000,Theta,-10,0,10"),
            matrix(head)
        )
    };
    for (text, line) in [
        (nested("n/a,Theta,-10,0,10"), 5),
        (nested("25000,Theta,-10,n/a,10"), 5),
        (
            "az,actual_az,level\n0,0,-9\n10,n/a,-1\n20,20,-9\n".to_owned(),
            3,
        ),
    ] {
        let error = reading("a.csv", &text, &ReadOptions::default()).expect_err(&text);
        assert_eq!(error.line, Some(line), "{text}");
    }
    let wide = all(&format!("Angle,24,#REF!\n{}", rows("@,A,B")));
    assert!(wide.warnings[0].contains("column 3"));
}

#[test]
fn nested_components_give_the_co_and_cross_polar_levels() {
    let section = |name: &str, unit: &str, values: &str| {
        format!(
            "{name},Frequency (MHz)\n,25000,Theta Angle (°),-10,0,10\n,,Phi Angle (°),Response ({unit})\n,,0,{values}\n"
        )
    };
    let text = [
        section("Theta Log Magnitude", "dB", "-9,-1,-8"),
        section("Theta Phase", "deg", "0,10,20"),
        section("Phi Log Magnitude", "dB", "-30,-31,-32"),
        section("Phi Phase", "deg", "90,100,110"),
    ]
    .concat();
    let cut = only_cut(&text);
    assert_near(Some(cut.co[1]), -1.0, 1e-6);
    assert_near(cut.cross.map(|cross| cross[1]), -31.0, 1e-6);
}

#[test]
fn impossible_levels_are_doubted() {
    for (text, words) in [
        (
            "Angle,Gain (dBi)\n0,10\n10,100\n20,10\n".to_owned(),
            "75 dBi",
        ),
        (format!("Angle,Level (dB)\n{}", rows("@,0")), "every angle"),
    ] {
        assert!(all(&text).warnings[0].contains(words), "{text}");
    }
}

#[test]
fn figures_below_a_table_are_no_data() {
    let text = format!("Angle,Level\n{}Max,-1\nBeamwidth:,34\nEnd\n", rows("@,A"));
    assert_eq!(only_cut(&text).co, levels(-10));
}

#[test]
fn a_folder_s_names_give_signed_angles() {
    type Name = fn(i32, i32) -> String;
    let names: [(Name, f64, &str); 7] = [
        (|angle, _| format!("az_{angle}deg"), -20.0, ""),
        (|angle, _| format!("{angle}"), -20.0, ""),
        (|angle, _| format!("az_m{}", -angle), -20.0, ""),
        (|angle, _| format!("scan-{angle}"), -20.0, ""),
        (|angle, _| format!("scan{angle}"), 20.0, ""),
        (|angle, count| format!("{count:03}_dut_{angle}"), -20.0, ""),
        (
            |angle, count| format!("EL_5.0_AZ_{angle}.0_{count}"),
            -20.0,
            "el = 5°",
        ),
    ];
    for (name, beam, label) in names {
        let dir = tempfile::tempdir().unwrap();
        for (angle, count) in [-30, -20, -10].into_iter().zip(1..) {
            let text = format!(
                "# GHz S DB R 50\n25 -9 0 {} 0 -9 0 -9 0\n",
                level(angle, -20)
            );
            std::fs::write(dir.path().join(name(angle, count) + ".s2p"), text).unwrap();
        }
        let read = read(&[dir.path().to_owned()], &ReadOptions::default()).unwrap();
        let cut = &read.patterns[0].cuts[0];
        assert_eq!(
            (cut.angles[1], &*cut.label),
            (beam, label),
            "{}",
            name(-1, 1)
        );
        assert_eq!(read.warnings.len(), usize::from(beam > 0.0));
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_order_of_rows_panics(lines in prop::collection::vec(prop::sample::select(vec![
        "Angle,Co", "Angle,Co,Angle,Cross", "Phi = 0", "Cross-pol", "24 GHz", "0,-1", "10,-2", "20,-3,0,-4",
        ",,10,-3", "co,0,-1", "x,1", "H,actual_H,24e9", "Freq,0,10", "Total,Frequency (MHz)", "#{w=1}",
        ",24000,Theta,0,10", ",,Phi,Power (dBm)", ",,0,-1,-2", "w [mm],Theta [deg],dB(GainTotal) []", "1,0,-1",
    ]), 1..14)) {
        let read = reading("a.csv", &lines.join("\n"), &ReadOptions::default());
        for pattern in read.unwrap_or_default().patterns {
            prop_assert!(pattern.metrics().peak_db.is_some());
        }
    }
}
