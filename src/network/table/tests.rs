//! Tables as analysers, simulators and people write them. All the data are synthetic.

use std::path::Path;

use num_complex::Complex64;
use proptest::prelude::*;

use crate::input::{InputError, Table};
use crate::network::{Known, Network, ReadOptions};

/// Reads `text` with the words of `flags`: `db`, `linear`, `GHz`, a trace `S11=TEXT` or `NAME=VALUE`.
fn read(text: &str, flags: &str) -> Result<Network, InputError> {
    let mut options = ReadOptions::default();
    for flag in flags.split_whitespace() {
        match flag.split_once('=') {
            Some((name, text)) if name.starts_with('S') => {
                options.traces.push((name.into(), text.into()))
            }
            Some((name, value)) => options.select.push((name.into(), value.parse().unwrap())),
            None if flag == "GHz" => options.frequency_unit = Some(1e9),
            None => options.decibels = Some(flag == "db"),
        }
    }
    let path = Path::new("f");
    Ok(super::parse(&Table::parse(path, text)?, &options)?.check_plausibility(path))
}

const CST: &str = "#Parameters = {w=5.6; t=0.5}\n#\"Frequency / GHz\"\t\"S1,1 [Magnitude / dB]\"\n#------\n24\t-9\n25\t-20\n";
const LONG: &str =
    "\"$L [mm]\",\"Freq [GHz]\",\"dB(S(1,1)) []\"\n4,24,-9\n4,25,-11\n4.1,24,-9\n4.1,25,-20\n";
const WIDE: &str = "\"Freq [GHz]\",\"dB(S(1,1)) [] - L='4mm' W='2mm'\",\"dB(S(1,1)) [] - L='4.1mm' W='2mm'\"\n\
                    24,-9,-9\n24.5,-10,\n25,-11,-20\n";

#[test]
fn every_table_gives_an_s11_of_minus_20_db_and_says_what_it_assumed() {
    let other_run = CST.replace("5.6", "5.7").replace("-20", "-11");
    for (text, flags, said) in [
        (
            "\"Freq [GHz]\",\"mag(S(1,1)) [] - loss_tan='0.001' z='1mm'\"\n25,0.1",
            "",
            "",
        ),
        ("Freq [GHz],dB(S(Port1,Port1)) []\n25,-20", "", ""),
        (
            "\"Freq [GHz]\",\"dB(St(Feed_T1,Feed_T1)) []\"\n25,-20",
            "",
            "\"feed_t1\" as port 1",
        ),
        (
            "\"Freq [GHz]\",\"dB(S(1:2,1:1))\",\"dB(S(1:1,1:1))\"\n25,-50,-20",
            "",
            "",
        ),
        (
            "\"Freq [GHz]\",\"dB(St(a_T2,a_T2))\",\"dB(St(a_T1,a_T1))\"\n25,-5,-20",
            "",
            "\"a_t2\" as port 2",
        ),
        ("\"Freq [GHz]\",\"VSWR(1) []\"\n25,1.22222", "", ""),
        (
            "\"f0 [GHz]\",\"Freq [GHz]\",\"dB(S(1,1))\"\n30,25,-20",
            "",
            "",
        ),
        (CST, "", ""),
        (
            &CST.replace("S1,1", "S1(1),1(1)").replace(" / dB", ""),
            "",
            "taken as dB",
        ),
        (&format!("{other_run}{CST}"), "w=5.6", ""),
        (&format!("{other_run}{CST}"), "block=2", ""),
        (CST, "gap=1", "--select gap is not used"),
        (
            "  Frequency / GHz      S1,1/abs,dB\n-----------\n  24    -9\n  25    -20\n",
            "",
            "",
        ),
        (LONG, "L=4.1", ""),
        (LONG, "$L=0.0041", ""),
        (WIDE, "L=4.1", ""),
        ("Frequency (GHz),S11 (dB)\n24,8.5\n25,20", "", "return loss"),
        ("Freq(Hz),S11(U)\n24e9,2.2\n25e9,1.22222", "", "SWR"),
        (
            "Frequency (GHz),Return loss (dB)\n25,20",
            "",
            "taken as S11",
        ),
        (
            "Frequency (GHz),Return loss (dB)\n25,-20",
            "",
            "is negative",
        ),
        (
            "GHz,Voltage standing wave ratio\n25,1.22222",
            "",
            "taken as S11",
        ),
        (
            "Frequency(Hz);Returnloss(dB);SWR;Rs\n25e9;20,0;1,22;55",
            "",
            "taken as S11",
        ),
        ("Frequency,S11_Magnitude,S11_Phase,\n25e9,-20,31,", "db", ""),
        (
            "Frequency (MHz),S11 (dB)\n25,0.1",
            "GHz linear",
            "--level-unit overrides",
        ),
        ("Freq,S11,,S21\nGHz,dB,deg,dB\n25,-20,90,-3", "", ""),
        ("Frequency\tS11\n[GHz]\t[dB]\n25\t-20\nEnd of sweep", "", ""),
        (
            "! Maker, S2VNA\n! Stimulus(Hz), S11(dB), S21(dB)\n25e9, -20, -8",
            "",
            "",
        ),
        (
            "! Stimulus(Hz), S21 [dB], S11 [dB]\n25e9, -8, 0, -20, 0",
            "",
            "",
        ),
        (
            "freq_ghz,s11_db\n# frequency steps, coarse\n24,-9\n# frequency steps, fine\n25,-20",
            "",
            "",
        ),
        (
            "\"# Trace 1\"\nFrequency, Formatted Data, Formatted Data\n25e9, -20, 0",
            "S11=Formatted",
            "dB",
        ),
        (
            "Frequency, Formatted Data, Formatted Data\n25e9, 0.06, -0.08",
            "S11=Formatted",
            "real and",
        ),
        (
            "Frequency, Formatted Data, Formatted Data\n25e9, -20, 130",
            "S11=Formatted",
            "degrees",
        ),
        (
            "24.1, -9\n25, -20",
            "GHz db",
            "\"column 2\" is taken as S11",
        ),
        ("x,Curve1\n25,-20", "GHz", "\"Curve1\" is taken as S11"),
        ("25e9 -3 -20", "S11=3", ""),
        ("freq\tdB(S(1,1))\n900 MHz\t-9\n25.0 GHz\t-20", "", ""),
        (
            "% Version 1\nfreq;reTrc1_S11;imTrc1_S11;\n25e9;0.1;0;",
            "",
            "",
        ),
        ("f_ghz,Re(S11),Im(S11)\n-,-,-\n25,0.1,0", "", ""),
        ("f_ghz,mag(S11) with cable loss\n25,0.1", "", ""),
        (
            "L [mm],f [GHz],S11\nmm,GHz,dB\n4,25,-20\n5,25,-9",
            "L=4",
            "",
        ),
        (
            "  f / GHz    S1,1 (a=1)/abs,dB\n-----\n25 -9\n  f / GHz    S1,1 (a=2)/abs,dB\n-----\n25 -20",
            "a=2",
            "",
        ),
        (
            "Frequency,S11_Magnitude,S11_Magnitude (linear),S11_VSWR,S11_Phase,S11_Real,S11_Imaginary,S11_Reactance\n\
          25e9,-20.00,0.100,1.222,53.13,0.060,0.080,9",
            "db",
            "",
        ),
        ("f_ghz,Port 1 log mag S11,S21 log mag\n25,-20,12", "", ""),
    ] {
        let network = read(text, flags).unwrap_or_else(|error| panic!("{error} in {text}"));
        let level = network.at(25e9).unwrap().db(0, 0);
        assert!((level + 20.0).abs() < 1e-3, "{level} dB in {text}");
        let warnings = network.warnings().join("\n");
        assert!(warnings.contains(said), "{warnings} in {text}");
        assert!(!warnings.contains("reaches"), "{warnings} in {text}");
    }
}

#[test]
fn doubtful_tables_are_refused_at_their_line() {
    let plain = |rows: &str| format!("Frequency (GHz),S11 (dB)\n{rows}");
    for (text, flags, reason, line) in [
        (plain("#REF!,#REF!\n24,-9\n25,-8"), "", "#REF!", Some(2)),
        (plain("n/a,n/a\n24,-9\n25,-8"), "", "n/a", Some(2)),
        (plain("oops,oops\n24,-9\n25,-8"), "", "oops", Some(2)),
        (plain("24 GHz,-9 dB\n25,-8"), "", "24 GHz", Some(2)),
        (plain("24,-9\n#N/A,-3\n25,-8"), "", "#N/A", Some(3)),
        (
            plain("24,-9\nsecond board\n25,-8"),
            "",
            "second board",
            Some(3),
        ),
        (plain("24,-9\n25,-8\n#N/A"), "", "#N/A", Some(4)),
        (plain("24,-9\n25,"), "", "is empty", Some(3)),
        ("#REF!,-3\n24,-9\n25,-8".into(), "GHz", "#REF!", Some(1)),
        ("about 23,-3\n24,-9".into(), "GHz", "about 23", Some(1)),
        ("24,-9\n25,-8".into(), "", "--frequency-unit", Some(1)),
        (
            "Angle,Level\n0,-9\n1,-8".into(),
            "GHz db",
            "no frequency column",
            None,
        ),
        (
            "Frequency (GHz),Gain (dBi)\n24,14".into(),
            "db",
            "no column names",
            Some(1),
        ),
        (
            "f_ghz,S11 dB,S11 lin\n24,-20.0,0.10\n25,-20.0,0.20".into(),
            "",
            "disagrees",
            Some(3),
        ),
        (
            "f_ghz,S11 re,S11 im,S11 deg\n24,0.060,0.080,-53".into(),
            "",
            "disagrees",
            Some(2),
        ),
        (LONG.into(), "", "--select l=", Some(1)),
        (LONG.into(), "L=4.2", "only for 4.0, 4.1", None),
        (WIDE.into(), "", "--select l=", None),
        (CST.into(), "w=6", "only for 5.6", None),
        (CST.repeat(2), "", "--select block=", None),
        (
            format!("{CST}{}", CST.replace("5.6", "5.7").replace("S1,", "S2,")),
            "",
            "--select w=",
            None,
        ),
        (
            format!("{CST}{}", CST.replace("25", "26").replace("S1,", "S2,")),
            "",
            "different frequencies",
            Some(7),
        ),
    ] {
        let error = read(&text, flags).unwrap_err();
        assert!(error.to_string().contains(reason), "{error} in {text}");
        assert_eq!(error.line, line, "{error} in {text}");
    }
}

#[test]
fn stacked_curves_make_one_network() {
    let phase = CST.replace("Magnitude / dB", "Phase").replace("-20", "90");
    let s21 = CST.replace("S1,1", "S2,1").replace("-20", "-10");
    let point = read(&format!("{CST}{s21}{phase}"), "").unwrap().point(1);
    assert!((point.accepted_power() - 0.89).abs() < 1e-9);
    assert!((point.s(0, 0) - Complex64::new(0.0, 0.1)).norm() < 1e-9);
}

#[test]
fn reference_columns_and_a_row_of_units_are_read() {
    let text = "#\n#\"Frequency / GHz\"\t\"S1,1 [Re]\"\t\"S1,1 [Im]\"\t\"Ref.Imp. [Re]\"\t\"Ref.Imp. [Im]\"\n#---\n25\t0.2\t0.1\t75\t0";
    let network = read(text, "").unwrap();
    assert_eq!(network.resistances().unwrap(), [75.0]);
    assert!(network.warnings().is_empty());
    let network = read("f_ghz,S11 dB,Z0 (ohm)\n25,-20,75", "").unwrap();
    assert_eq!(network.resistances().unwrap(), [75.0]);
    let network = read(
        "Freq (GHz),S11 mag,S11 phase\n,lin,rad\n25,0.1,1.570796",
        "",
    )
    .unwrap();
    assert!((network.s(0, 0, 0).im - 0.1).abs() < 1e-9);
}

#[test]
fn a_transmission_may_have_gain_or_be_written_as_a_loss() {
    for (heading, level) in [
        ("S21 (dB)", 12.0),
        ("S21 Log Mag", 12.0),
        ("Insertion loss (dB)", -12.0),
    ] {
        let network = read(&format!("f_ghz,{heading}\n25,12"), "").unwrap();
        assert!(
            (network.point(0).db(1, 0) - level).abs() < 1e-9,
            "{heading}"
        );
        assert_eq!(network.known(0, 0), Known::Missing);
    }
}

#[test]
fn fifty_ohms_is_a_custom_and_a_guessed_unit_is_not() {
    let network = read("f_ghz,S11\n25,-20", "").unwrap();
    let warnings = network.diagnostics().iter();
    let kinds = warnings.map(|own| (own.message.contains("50 Ω"), own.is_assumption()));
    assert_eq!(kinds.collect::<Vec<_>>(), [(false, false), (true, true)]);
}

#[test]
fn squares_and_other_spellings_give_the_magnitude() {
    for text in [
        "f_ghz,|S11|^2\n25,0.01",
        "f_ghz,|S11|²\n25,0.01",
        "f_ghz,abs(S11)^2\n25,0.01",
        "f_ghz,S11^2\n25,0.01",
        "f_ghz,S11 power\n25,0.01",
        "f_ghz,S11 mag at low power\n25,0.1",
        "f_ghz,\"mag(S(1,1))^2 []\"\n25,0.01",
        "f_ghz,|S11|^2 (dB)\n25,-20",
        "f_ghz,Reflected power (%)\n25,1",
        "f_ghz,1-mag(S11)^2,S11 (dB)\n25,0.99,-20",
        "Frequency,S11\n(GHz),(mU)\n25,100",
        "Freq [GHz],dB(ActiveS(1:1)) []\n25,-20",
        "freq\tS(1,1)\n25.00 GHz\t0.100 / -45.0",
        "freq\tS(1,1)\n25.00 GHz\t-20.0 / -45.0",
        "% freq (GHz)    S-parameter, dB, 11 component (dB)\n25    -20",
    ] {
        let network = read(text, "").unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!((network.s(0, 0, 0).norm() - 0.1).abs() < 1e-9, "{text}");
    }
    for flags in ["", "db"] {
        assert!(read("f_ghz,dB(S21)-dB(S11)\n25,-20", flags).is_err());
    }
}

#[test]
fn each_port_takes_the_impedance_that_names_it() {
    let text =
        "Freq [GHz]\tre(Zo(2)) []\tdB(S(1,1)) []\tdB(S(2,2)) []\tre(Zo(1)) []\n25\t60\t-9\t-8\t75";
    assert_eq!(read(text, "").unwrap().resistances().unwrap(), [75.0, 60.0]);
}

#[test]
fn a_portless_column_that_contradicts_the_reflection_is_a_warning() {
    for (heading, value, is_wrong) in [
        ("VSWR", 3.0, true),
        ("VSWR", 1.22, false),
        ("Return loss (dB)", 12.0, true),
        ("Return loss (dB)", -20.1, false),
    ] {
        let text = format!("f_ghz,S11 (dB),{heading}\n25,-20.00,{value}");
        let warnings = read(&text, "").unwrap().warnings().join(" ");
        assert_eq!(warnings.contains("disagrees"), is_wrong, "{text}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(64, 5))]

    #[test]
    fn rounded_forms_of_one_value_agree(size in 1e-3..0.99f64, degrees in -180.0..180.0f64, decimals in 1..7usize) {
        let s = Complex64::from_polar(size, degrees.to_radians());
        let forms = [s.re, s.im, 20.0 * size.log10(), size, (1.0 + size) / (1.0 - size), degrees];
        let cells = forms.map(|value| format!("{value:.decimals$}")).join(",");
        let text = format!("f_ghz,S11 re,S11 im,S11 dB,S11 lin,S11 SWR,S11 deg\n25,{cells}");
        let read = read(&text, "").unwrap().s(0, 0, 0);
        prop_assert!((read - s).norm() < 10f64.powi(-(decimals as i32)));
    }
}
