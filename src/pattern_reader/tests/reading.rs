use proptest::prelude::*;

use crate::input::InputError;
use crate::pattern::tests::{assert_near, config};
use crate::pattern::{Cut, Pattern, Scale};
use crate::pattern_reader::frequency::frequencies_in;
use crate::pattern_reader::{LevelUnit, ReadOptions, Reading, read};

pub(super) fn reading(
    name: &str,
    text: &str,
    options: &ReadOptions,
) -> Result<Reading, InputError> {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join(name);
    std::fs::write(&path, text).unwrap();
    read(&[path], options)
}

fn read_with(name: &str, text: &str, options: &ReadOptions) -> Result<Vec<Pattern>, InputError> {
    reading(name, text, options).map(|reading| reading.patterns)
}

pub(super) fn patterns(text: &str) -> Vec<Pattern> {
    read_with("scan.csv", text, &ReadOptions::default()).unwrap_or_else(|e| panic!("{text}\n{e}"))
}

#[test]
fn a_polar_cut_under_its_simulator_s_name_has_a_frequency_and_no_gaps() {
    let text = "Theta [deg.],Phi [deg.],Abs(Grlz)[dBi]\n0,0,7\n60,0,1\n120,0,-9\n180,0,-18\n120,180,-9\n60,180,1\n";
    for (name, frequency) in [
        ("farfield (f=28) [1].txt", Some(28e9)),
        ("f=2.45.txt", Some(2.45e9)),
        ("farfield (f=2450) [1].txt", None),
        ("ref=28.txt", None),
    ] {
        let reading = reading(name, text, &ReadOptions::default()).unwrap();
        assert_eq!(reading.patterns[0].frequency, frequency, "{name}");
        assert!(!reading.warnings.concat().contains("gaps"), "{name}");
    }
}

#[test]
fn every_layout_of_two_frequencies_reads_alike() {
    let expected = patterns(
        "frequency_ghz,angle_deg,level_db\n24,-10,-3\n24,0,0\n24,10,-4\n24.5,-10,-5\n24.5,0,-1\n24.5,10,-2\n",
    );
    assert_eq!(expected[1].frequency, Some(24.5e9));
    assert_eq!(expected[1].cuts[0].co, [-5.0, -1.0, -2.0]);
    for text in [
        "Azimuth (°),24 GHz,24500 MHz\n10,-4,-2\n0,0,-1\n-10,-3,-5\n",
        "Board 1\nAngle;S21 24,0 GHz (dB);S21 24,5 GHz (dB)\n-10;-3;-5\n0;0;-1\n10;-4;-2\nEnd of data\n",
        "head,24,24.5\n-10,-3,-5\n0,0,-1\n10,-4,-2\n",
        "Freq (MHz),-10,0,10\n24500,-5,-1,-2\n24000,-3,0,-4\n",
        "Angle,Freq,Amp,Phase\ndeg,Hz,dB,deg\n-10,24e9,-3,1\n-10,24.5e9,-5,2\n0,24e9,0,3\n0,24.5e9,-1,4\n10,24e9,-4,5\n10,24.5e9,-2,6\n",
        "Frequency: 24 GHz\nangle,level\n-10,-3\n0,0\n10,-4\n\nFrequency (GHz): 24.5\nangle,level\n-10,-5\n0,-1\n10,-2\n",
        "# f = 24 GHz\n-10 -3\n0 0\n10 -4\n# f = 24.5 GHz\n-10 -5\n0 -1\n10 -2\n",
    ] {
        assert_eq!(patterns(text), expected, "{text}");
    }
}

#[test]
fn cross_polar_columns_are_found() {
    for header in [
        "angle,X-pol (dB),Co-pol (dB)",
        "theta,dB(RealizedGainLHCP),dB(RealizedGainRHCP)",
        ",25 GHz,\nangle,cross,co",
        "# angle,cx,co",
    ] {
        let read = patterns(&format!("{header}\n-10,-30,-3\n0,-31,0\n10,-32,-4\n"));
        assert_eq!(
            read[0].cuts[0].cross,
            Some(vec![-30.0, -31.0, -32.0]),
            "{header}"
        );
    }
}

#[test]
fn half_cuts_join_through_the_pole() {
    let mut text = "Phi [deg],Theta [deg],Directivity (dBi)\n".to_owned();
    for phi in [0, 90, 180, 270, 360] {
        for theta in 0..=12 {
            text += &format!("{phi},{theta},{}\n", -theta * (1 + phi % 360 / 90));
        }
    }
    let pattern = &patterns(&text)[0];
    let labels: Vec<&str> = pattern.cuts.iter().map(|cut| &*cut.label).collect();
    assert_eq!(
        (pattern.scale, labels),
        (Scale::Directivity, vec!["phi = 0°", "phi = 90°"])
    );
    assert_eq!(pattern.cuts[0].co[11..14], [-3.0, 0.0, -1.0]);
}

#[test]
fn units_come_from_headers_or_options() {
    let rows = "\n-0.5,0\n0,100\n0.5,10\n";
    let cut = &patterns(&format!("angle (rad),power (mW){rows}"))[0].cuts[0];
    assert_near(Some(cut.angles[2]), 28.6479, 1e-4);
    assert_eq!(cut.co, [-300.0, 20.0, 10.0]);
    let options = ReadOptions {
        level_unit: Some(LevelUnit::Amplitude),
        ..ReadOptions::default()
    };
    let read = read_with("a.csv", &format!("angle_deg,mag{rows}"), &options).unwrap();
    assert_eq!(read[0].cuts[0].co[1], 40.0);
    assert_eq!(
        patterns("0,-inf\n10,0\n20,-999\n")[0].cuts[0].co,
        [-300.0, 0.0, -300.0]
    );
}

#[test]
fn frequencies_in_names() {
    for name in [
        "24.5GHz",
        "b1_24p5GHz.csv",
        "run_2_24500MHz",
        "scan 24,5 GHz",
        "2026-03-01-24.5ghz",
        "f=2.45e10 Hz",
        "phi_90_24500MHz",
    ] {
        assert_eq!(frequencies_in(name), [24.5e9], "{name}");
    }
    for (name, hertz) in [
        ("a_24_05GHz", 24.05e9),
        ("phi_90_28GHz", 28e9),
        ("run_2_28GHz", 28e9),
        ("board1_28GHz", 28e9),
        ("scan_07_28GHz", 28e9),
        ("2026-03-10-28GHz", 28e9),
    ] {
        assert_eq!(frequencies_in(name), [hertz], "{name}");
    }
    for name in [
        "a_24_5GHz.csv",
        "24-26GHz.csv",
        "a_24_25GHz.csv",
        "a_24_125GHz.csv",
        "patch-2-45GHz.csv",
        "f24_25GHz.csv",
        "433_92MHz.csv",
    ] {
        let error = read_with(name, "0,-1\n10,0\n20,-1\n", &ReadOptions::default()).unwrap_err();
        assert!(error.remedy.contains("--frequency"), "{name}");
    }
}

#[test]
fn repeats_that_agree_are_averaged() {
    let text = "angle,level_db\n-10,-40\n0,0.2\n10,-5\n20,-9\n0,-0.2\n-10,-50\n30,-12\n";
    let cut = &patterns(text)[0].cuts[0];
    assert_eq!(cut.angles, [-10.0, 0.0, 10.0, 20.0, 30.0]);
    assert_near(Some(cut.co[0]), -42.596, 1e-3);
    assert_near(Some(cut.co[1]), 0.0046, 1e-4);
}

#[test]
fn faults_are_located_and_name_their_remedy() {
    for (text, line, words) in [
        ("angle,level_db\n", 1, "whole"),
        ("angle,level_db\n0,-1\n", 2, "whole"),
        ("angle,level_db\n0,NaN\n10,0\n20,-1\n", 2, "NaN"),
        ("angle,level_db\nNaN,-1\n10,0\n20,-1\n30,-2\n", 2, "NaN"),
        ("angle,level_db\nn/a,-1\n10,0\n20,-1\n30,-2\n", 2, "n/a"),
        (
            "angle,level_db\n#REF!,#REF!\n10,0\n20,-1\n30,-2\n",
            2,
            "#REF!",
        ),
        (
            "angle,level_db\nx,y\n10,0\n20,-1\n30,-2\n",
            2,
            "not a number",
        ),
        ("angle,level_db\n0,\n10,0\n20,-1\n30,-2\n", 2, "empty"),
        ("angle,level_db\n,-1\n10,0\n20,-1\n30,-2\n", 2, "empty"),
        (
            "angle,level_db\n0,-1\nx,0\n20,-1\n30,-2\n40,-3\n",
            3,
            "not a number",
        ),
        ("n/a,24\n10,-1\n20,0\n30,-2\n", 1, "n/a"),
        ("1O,24\n10,-1\n20,0\n30,-2\n", 1, "1O"),
        ("0,-1\n10,0\n#N/A,-1\n30,-2\n40,-3\n", 3, "#N/A"),
        ("0,-1\n10,0\n20,-1\nn/a,-2\n", 4, "n/a"),
        ("0,-1\n10,0\n20,-1\n#REF!,#REF!\n", 4, "#REF!"),
        ("0,-1\n10,0\n20,-1\nthirty,-2\n", 4, "thirty"),
        ("0,-1\n10,0\nmotor stalled\n20,-1\n", 3, "stalled"),
        ("Theta / deg,Gain []\n0,1\n10,9\n20,1\n", 1, "--level-unit"),
        (
            "angle,a (dB)\n0,-1\n10,0\n20,-1\nangle,b (dB)\n0,-1\n9,0\n20,-1\n",
            6,
            "second curve",
        ),
        ("0,-1\n10,0\nx,-1\n30,-2\n", 3, "not a number"),
        ("angle,level_db\n0,-1\n10,0\n20,-1\n30", 5, "empty"),
        (
            "angle,level_db\n0,-1\n10,9.91e37\n20,-1\n",
            3,
            "cannot be a level",
        ),
        (
            "angle,level_db\n0,-1,5\n10,0,5\n20,-1,5\n",
            2,
            "decimal mark",
        ),
        ("angle,level_db\n0,-1\n10,0\n10,-2\n20,-1\n", 4, "line 3"),
        ("0,-1,-2\n10,0,-2\n20,-1,-2\n", 1, "--level-column"),
        ("level_db,x\n-1,0\n0,10\n-1,20\n", 1, "--angle-column"),
        ("angle,level\n0,0.1\n10,1\n20,0.1\n", 1, "--level-unit"),
        ("angle,level\n-1.5,-1\n0,0\n1.5,-1\n", 1, "--angle-unit"),
        (
            "angle,300,400\n0,-1,-1\n10,0,0\n20,-1,-1\n",
            1,
            "--frequency-unit",
        ),
    ] {
        let error = read_with("a.csv", text, &ReadOptions::default()).expect_err(text);
        assert!(
            error.line == Some(line) && error.to_string().contains(words),
            "{text}\n{error}"
        );
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn our_csv_reads_back(
        levels in prop::collection::vec(-9000..3000, 3..20),
        frequency in prop::option::of(1..100_000),
        scale in prop::sample::select(vec![Scale::Relative, Scale::RealisedGain, Scale::Directivity]),
        labels in prop::sample::subsequence(vec!["", "H-plane", "phi = 90°", "a, \"b\""], 1..4),
    ) {
        let co: Vec<f64> = levels.iter().map(|level| f64::from(*level) / 100.0).collect();
        let cuts = labels.iter().map(|label| Cut {
            label: (*label).to_owned(),
            angles: (0..co.len()).map(|i| i as f64 / 4.0 - 1.0).collect(),
            co: co.clone(),
            cross: (label.len() > 6).then(|| co.clone()),
        });
        let pattern = Pattern::new(frequency.map(|mhz| f64::from(mhz) * 1e6), scale, cuts.collect());
        prop_assert_eq!(patterns(&pattern.to_csv(&["Synthetic; 1, 2,\n3"])), [pattern]);
    }

    #[test]
    fn no_table_panics(text in "((angle|freq|phi|theta|co|cut|24GHz|dB|#|-?[0-9]|nan|)[,,,\n]){0,12}(-?[0-9],-?[0-9](,-?[0-9])?\n){0,6}") {
        for pattern in read_with("a.csv", &text, &ReadOptions::default()).unwrap_or_default() {
            prop_assert!(pattern.metrics().peak_db.is_some());
        }
    }
}
