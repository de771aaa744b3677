//! `slotforge compare`, and a project with no antenna, on synthetic files.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{json, number, refusal, slotforge};

/// The synthetic antenna's half-power beamwidths in degrees, as measured and as simulated.
const E_WIDTHS: [f64; 2] = [62.0, 60.0];
const H_WIDTHS: [f64; 2] = [21.0, 20.0];

/// A Gaussian beam `width` degrees wide, in dB, on a floor.
fn beam(angle: f64, width: f64) -> f64 {
    (-3.0103 * (2.0 * angle / width).powi(2)).max(-40.0)
}

/// A table under `header`, with the cells that `row` gives for each degree from −90 to 90.
fn table(header: &str, row: impl Fn(f64) -> Vec<f64>) -> String {
    let cells = |angle| Vec::from_iter(row(f64::from(angle)).iter().map(f64::to_string)).join(",");
    (-90..=90).fold(format!("{header}\n"), |text, angle| {
        text + &cells(angle) + "\n"
    })
}

fn cut(width: f64, peak: f64) -> String {
    table("Angle (deg),Gain (dBi)", |angle| {
        vec![angle, peak + beam(angle, width)]
    })
}

/// HFSS's export of the cuts at φ = 0° and 90°, which are `widths` wide.
fn hfss(variables: &str, widths: [f64; 2]) -> String {
    let heading = |phi| format!("\"dB(RealizedGainTotal) [] - {variables}Phi='{phi}deg'\"");
    let header = format!("\"Theta [deg]\",{},{}", heading(0), heading(90));
    table(&header, |angle| {
        vec![
            angle,
            13.0 + beam(angle, widths[0]),
            13.0 + beam(angle, widths[1]),
        ]
    })
}

fn write(dir: &Path, name: &str, text: impl AsRef<[u8]>) {
    fs::write(dir.join(name), text).unwrap();
}

fn lab() -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path();
    // |S11| is 0.1 and 0.3 either side of 28 GHz.
    write(
        path,
        "board.s1p",
        "# GHz S MA R 50\n27 0.5 0\n27.9 0.1 10\n28.1 0.3 20\n29 0.6 30\n",
    );
    write(
        path,
        "s11.csv",
        "\"Freq [GHz]\",\"dB(S(1,1)) []\"\n27,-5\n28,-25\n29,-6\n",
    );
    write(path, "E-plane_28GHz.csv", cut(E_WIDTHS[0], 12.0));
    write(path, "H-plane_28GHz.csv", cut(H_WIDTHS[0], 11.9));
    write(
        path,
        "hfss.csv",
        hfss("Freq='28GHz' ", [H_WIDTHS[1], E_WIDTHS[1]]),
    );
    dir
}

const CUTS: &str = "E-plane_28GHz.csv H-plane_28GHz.csv";

/// The one row of `result` for this quantity and dataset, in `plane` unless that is empty.
#[track_caller]
fn row<'a>(result: &'a Value, quantity: &str, dataset: &str, plane: &str) -> &'a Value {
    let mut rows = result["figures"].as_array().unwrap().iter().filter(|row| {
        row["quantity"] == quantity
            && row["dataset"] == dataset
            && row["plane"].as_str().unwrap_or("") == plane
    });
    let found = rows
        .next()
        .unwrap_or_else(|| panic!("no {quantity} of {dataset}: {result:#}"));
    assert_eq!(rows.next(), None);
    found
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!(
        (number(value) - expected).abs() < 0.02,
        "{value} for {expected}"
    );
}

#[track_caller]
fn assert_beamwidths(result: &Value, datasets: [&str; 2]) {
    for (plane, widths) in [("E-plane", E_WIDTHS), ("H-plane", H_WIDTHS)] {
        for (dataset, width) in datasets.into_iter().zip(widths) {
            assert_near(&row(result, "hpbw_deg", dataset, plane)["value"], width);
        }
    }
}

#[test]
fn a_labs_files_need_no_option() {
    let dir = lab();
    let line = format!("compare --measured board.s1p {CUTS} --simulated s11.csv hfss.csv");
    let result = json(dir.path(), &line);
    assert_beamwidths(&result, ["Measured", "Simulated"]);
    let s11 = row(&result, "s11_db", "Measured", "");
    assert_near(&s11["value"], 20.0 * 0.2_f64.log10());
    assert_near(&s11["minus_simulated"], 20.0 * 0.2_f64.log10() + 25.0);
    assert_near(
        &row(&result, "gain_dbi", "Measured", "")["minus_simulated"],
        -1.0,
    );
    assert!(
        result["assumptions"]
            .to_string()
            .contains("phi = 0° is held against the H-plane")
    );

    let read = |name: &str| fs::read(dir.path().join("output/compare").join(name)).unwrap();
    let summary = String::from_utf8(read("summary.csv")).unwrap();
    assert_eq!(summary.matches("\nhpbw_deg,28,").count(), 4);
    assert_eq!(summary.matches("\ns11_db,28,").count(), 2);
    assert!(!summary.contains(",predicted,"));
    let page = String::from_utf8(read("report.html"))
        .unwrap()
        .to_lowercase();
    assert!(!page.contains("predict") && !page.contains("slotted"));
    assert!(read("report.pdf").starts_with(b"%PDF"));
    assert!(read("plots/e-plane-polar-28GHz.svg").starts_with(b"<svg"));
}

#[test]
fn planes_are_paired_by_shape_unless_the_user_names_them() {
    let dir = lab();
    // The model is turned, and the export names no frequency.
    write(dir.path(), "hfss.csv", hfss("", [E_WIDTHS[1], H_WIDTHS[1]]));
    let line = format!("compare --measured {CUTS} --simulated hfss.csv");
    assert_beamwidths(&json(dir.path(), &line), ["Measured", "Simulated"]);
    let named = json(dir.path(), &format!("{line} --simulated-e-plane phi=90"));
    assert_near(
        &row(&named, "hpbw_deg", "Simulated", "E-plane")["value"],
        H_WIDTHS[1],
    );

    write(dir.path(), "hfss.csv", hfss("", [40.0, 41.0]));
    assert!(
        json(dir.path(), &line)["warnings"]
            .to_string()
            .contains("hardly tell the planes apart")
    );
}

#[test]
fn a_horn_a_turntable_and_a_simulated_sphere_give_the_efficiency() {
    let dir = tempfile::tempdir().unwrap();
    for (name, peak) in [("az_copol_28GHz.csv", -40.0), ("az_xpol_28GHz.csv", -65.0)] {
        let row = |angle: f64| vec![180.0 + angle, peak + beam(angle + 5.0, 90.0)];
        write(dir.path(), name, table("Angle (deg),Level (dB)", row));
    }
    // cos²θ over the front half has a directivity of 6.
    let mut sphere = "Freq (GHz),Theta (deg),Phi (deg),Gain (dBi)\n".to_owned();
    for (theta, phi) in (0..=36).flat_map(|theta| (0..24).map(move |phi| (5 * theta, 15 * phi))) {
        let gain = 6.0 * f64::from(theta).to_radians().cos().max(1e-4).powi(2);
        writeln!(sphere, "27.9,{theta},{phi},{}", 10.0 * gain.log10()).unwrap();
    }
    write(dir.path(), "sphere.csv", sphere);
    let result = json(
        dir.path(),
        "compare --measured az_copol_28GHz.csv az_xpol_28GHz.csv --simulated sphere.csv --horn-gain 20dBi \
         --horn-level -26dB --normal-at 180deg --angles-toward feed",
    );
    let plane = result["planes"][0].as_str().unwrap();
    assert_near(
        &row(&result, "beam_deg", "Measured", plane)["minus_simulated"],
        5.0,
    );
    assert_near(
        &row(&result, "cross_pol_db", "Measured", plane)["value"],
        -25.0,
    );
    assert_near(&row(&result, "gain_dbi", "Measured", "")["value"], 6.0);
    assert_near(
        &row(&result, "efficiency", "Measured", "")["value"],
        10f64.powf(0.6) / 6.0,
    );
    assert!(
        result["assumptions"]
            .to_string()
            .contains("at 28 GHz is held against the simulated one at 27.9")
    );
    assert!(result["files"].to_string().contains("sphere-dataset-2.svg"));
}

#[test]
fn two_boards_stay_apart_and_a_gain_sweep_is_interpolated() {
    let dir = lab();
    for (board, width) in [("board1", 20.0), ("board2", 24.0)] {
        write(
            dir.path(),
            &format!("{board}_Hplane_28GHz.csv"),
            cut(width, 10.0),
        );
        fs::copy(
            dir.path().join("board.s1p"),
            dir.path().join(format!("{board}.s1p")),
        )
        .unwrap();
    }
    let rows = (0..40).map(|step| {
        format!(
            "{},{}\n",
            26.05 + 0.1 * f64::from(step),
            10.0 + 0.01 * f64::from(step)
        )
    });
    write(
        dir.path(),
        "gain.csv",
        format!(
            "Freq [GHz],dB(RealizedGainTotal) []\n{}",
            rows.collect::<String>()
        ),
    );
    let result = json(
        dir.path(),
        "compare --measured board1.s1p board2.s1p board2_Hplane_28GHz.csv board1_Hplane_28GHz.csv --simulated gain.csv",
    );
    assert_near(
        &row(&result, "hpbw_deg", "board1", "H-plane")["value"],
        20.0,
    );
    assert_near(
        &row(&result, "hpbw_deg", "board2", "H-plane")["value"],
        24.0,
    );
    assert_near(&row(&result, "gain_dbi", "Simulated", "")["value"], 10.195);
}

#[test]
fn what_cannot_be_settled_is_refused_with_its_sides_option() {
    let dir = lab();
    write(dir.path(), "cut.csv", cut(20.0, 10.0));
    write(
        dir.path(),
        "curve.csv",
        "27,-5\n27.5,-9\n28,-25\n28.5,-10\n29,-6\n",
    );
    write(
        dir.path(),
        "two.csv",
        table("Angle (deg),A (dB),B (dB)", |angle| {
            vec![angle, beam(angle, 9.0), beam(angle, 12.0)]
        }),
    );
    for (arguments, cause) in [
        ("--measured cut.csv", "names no frequency"),
        (
            "--measured curve.csv --simulated hfss.csv",
            "a pattern or a sweep",
        ),
        ("--simulated two.csv", "--simulated-level-column"),
        (
            "--simulated hfss.csv --simulated-h-plane phi=45",
            "--simulated-h-plane a label such as \"phi = 0°",
        ),
        ("--measured absent.csv", "absent.csv"),
    ] {
        let words: Vec<&str> = ["compare"]
            .into_iter()
            .chain(arguments.split(' '))
            .collect();
        let message = refusal(slotforge(dir.path(), &words));
        assert!(message.contains(cause), "{message}");
    }
    assert!(!dir.path().join("output").exists());
}

#[test]
fn a_project_without_an_antenna_does_the_same() {
    let dir = lab();
    let project = r#"
name = "patch"
[[dataset]]
name = "board"
kind = "measured"
sparams = "board.s1p"
patterns = "?-plane_*.csv"
directivity = "13 dBi"
[[dataset]]
name = "HFSS"
kind = "simulated"
sparams = "s11.csv"
patterns = "hfss.csv"
"#;
    write(dir.path(), "project.toml", project);
    let result = &json(dir.path(), "run .")["report"];
    assert_beamwidths(result, ["board", "HFSS"]);
    assert_near(
        &row(result, "efficiency", "board", "")["value"],
        10f64.powf(-0.1),
    );
    assert_eq!(result["verdict"]["result"], "no limits");
    assert!(dir.path().join("output/patch/report.pdf").exists());

    assert!(refusal(slotforge(dir.path(), &["fab", "."])).contains("no antenna"));
    let limited = slotforge(dir.path(), &["report", ".", "--set", "limits.s11=-10 dB"]);
    assert!(refusal(limited).contains("`limits` needs an antenna"));
}

#[test]
fn short_headings_and_doubtful_names_are_settled_by_their_company() {
    let dir = lab();
    let both = |angle| vec![angle, beam(angle, E_WIDTHS[0]), beam(angle, H_WIDTHS[0])];
    // The name could mean 1.28 GHz, but the analyser swept 27 to 29 GHz.
    write(
        dir.path(),
        "board_1_28GHz.csv",
        table("Angle (deg),E (dB),H (dB)", both),
    );
    let result = json(
        dir.path(),
        "compare --measured board.s1p board_1_28GHz.csv --simulated hfss.csv",
    );
    assert_beamwidths(&result, ["Measured", "Simulated"]);

    let crossed = |angle| vec![angle, beam(angle, 30.0) - 22.0, beam(angle, 30.0)];
    write(
        dir.path(),
        "cut.csv",
        table("Angle (deg),H (dBm),V (dBm)", crossed),
    );
    assert_near(
        &json(dir.path(), "pattern cut.csv")["frequencies"][0]["cross_pol_db"],
        -22.0,
    );
}

#[test]
fn a_steered_beam_keeps_its_two_planes_at_every_frequency() {
    let dir = tempfile::tempdir().unwrap();
    let mut sphere = "Freq (GHz),Theta (deg),Phi (deg),Gain (dBi)\n".to_owned();
    for (gigahertz, squint) in [(27, 0.0), (28, 0.25), (29, 0.5)] {
        for (theta, phi) in (0..=30).flat_map(|t| (0..72).map(move |p| (3 * t, 5 * p))) {
            let (sine, turn) = (
                f64::from(theta).to_radians().sin(),
                f64::from(phi).to_radians(),
            );
            let gain = 15.0 + beam(sine * turn.cos() - squint, 0.3) + beam(sine * turn.sin(), 0.8);
            writeln!(sphere, "{gigahertz},{theta},{phi},{gain}").unwrap();
        }
    }
    write(dir.path(), "sphere.csv", sphere);
    let result = json(dir.path(), "compare --simulated sphere.csv");
    assert_eq!(
        result["planes"],
        serde_json::json!(["phi = 0°", "across the peak"])
    );
    assert_eq!(result["warnings"], serde_json::json!([]));
    let values = |quantity: &str, plane: &str| {
        let rows = result["figures"].as_array().unwrap().iter();
        let rows = rows.filter(|row| row["quantity"] == quantity && row["plane"] == plane);
        Vec::from_iter(rows.map(|row| number(&row["value"]).round()))
    };
    assert_eq!(values("beam_deg", "phi = 0°"), [0.0, 14.0, 30.0]);
    assert_eq!(values("hpbw_deg", "across the peak").len(), 3);
    assert_eq!(values("hpbw_deg", "across the peak")[0], 47.0);
}

#[test]
fn files_follow_their_board_wherever_its_name_stands() {
    let dir = lab();
    for (board, peak) in [("A", 6.0), ("B", 3.0)] {
        fs::copy(
            dir.path().join("board.s1p"),
            dir.path().join(format!("{board}.s1p")),
        )
        .unwrap();
        for plane in ["E", "H"] {
            write(
                dir.path(),
                &format!("{plane}-plane_28GHz_{board}.csv"),
                cut(10.0 * peak, peak),
            );
        }
    }
    let cuts = "E-plane_28GHz_B.csv H-plane_28GHz_A.csv E-plane_28GHz_A.csv H-plane_28GHz_B.csv";
    for sweeps in ["", "A.s1p B.s1p "] {
        let result = json(dir.path(), &format!("compare --measured {sweeps}{cuts}"));
        for plane in ["E-plane", "H-plane"] {
            assert_near(&row(&result, "hpbw_deg", "A", plane)["value"], 60.0);
            assert_near(&row(&result, "hpbw_deg", "B", plane)["value"], 30.0);
        }
    }
    let result = json(
        dir.path(),
        "compare --measured A.s1p B.s1p E-plane_28GHz_B.csv",
    );
    assert_near(&row(&result, "gain_dbi", "B", "")["value"], 3.0);
}

#[test]
fn every_column_of_a_table_against_frequency_counts() {
    let dir = lab();
    let header = "Frequency (GHz),S11 (dB),Gain (dBi),Directivity (dBi),Radiation efficiency (%)";
    write(
        dir.path(),
        "all.csv",
        format!("{header}\n27,-9,5,8,70\n28,-20,6,8,72\n29,-8,5,8,74\n"),
    );
    write(
        dir.path(),
        "eff.csv",
        "Freq [GHz],TotalEfficiency []\n27,0.5\n29,0.7\n",
    );
    write(
        dir.path(),
        "s21.csv",
        "Freq [GHz],\"dB(S(2,1)) []\"\n27,-30\n29,-30\n",
    );
    let result = json(
        dir.path(),
        &format!("compare --measured all.csv {CUTS} --simulated s11.csv s21.csv eff.csv"),
    );
    let rows = result["figures"].as_array().unwrap().iter();
    let central = serde_json::json!({"figures": Vec::from_iter(rows.filter(|row| row["frequency_hz"] == 28e9))});
    for (quantity, dataset, value) in [
        ("s11_db", "Measured", -20.0),
        ("gain_dbi", "Measured", 6.0),
        ("efficiency", "Measured", 10f64.powf(-0.2)),
        ("radiation_efficiency", "Measured", 0.72),
        ("efficiency", "Simulated", 0.6),
        ("s21_db", "Simulated", -30.0),
    ] {
        assert_near(&row(&central, quantity, dataset, "")["value"], value);
    }
    assert!(
        result["warnings"]
            .to_string()
            .contains("the pattern peaks at 12.00 dBi")
    );
}

#[test]
fn a_dipole_has_no_beam_in_its_h_plane_and_angles_differ_the_short_way() {
    let dir = tempfile::tempdir().unwrap();
    let circle = |level: &dyn Fn(f64) -> f64| {
        let rows = (-179..=180).map(|angle| format!("{angle},{}\n", level(f64::from(angle))));
        format!("Angle (deg),Gain (dBi)\n{}", rows.collect::<String>())
    };
    write(
        dir.path(),
        "ring_2GHz.csv",
        circle(&|angle| 2.0 + 0.1 * (angle / 7.0).sin()),
    );
    let ring = json(dir.path(), "compare --measured ring_2GHz.csv");
    for quantity in ["beam_deg", "sll_db"] {
        assert!(
            row(&ring, quantity, "Measured", "pattern")["absent"]
                .to_string()
                .contains("all the way round")
        );
    }
    for (name, at) in [("a_2GHz.csv", -178.0), ("b_2GHz.csv", 178.0)] {
        write(
            dir.path(),
            name,
            circle(&|angle| 10.0 * (angle - at).to_radians().cos()),
        );
    }
    let result = json(
        dir.path(),
        "compare --measured a_2GHz.csv --simulated b_2GHz.csv",
    );
    assert_near(
        &row(&result, "beam_deg", "Measured", "pattern")["minus_simulated"],
        4.0,
    );
}
