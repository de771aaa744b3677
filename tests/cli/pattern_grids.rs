//! `slotforge pattern` on two-angle tables and folders: synthetic fields, then public files.

use std::path::Path;

use serde_json::Value;

use crate::pattern::{assert_near, error_in, json_in};

/// The first frequency of `text`, read with `options`.
fn read(text: &str, options: &[&str]) -> Value {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("a.csv"), text).unwrap();
    json_in(dir.path(), &[&["pattern", "a.csv"], options].concat())["frequencies"][0].take()
}

/// A table of θ, φ and `cells`, which takes radians.
fn sphere(
    header: &str,
    thetas: [i32; 2],
    last_phi: i32,
    step: usize,
    cells: impl Fn(f64, f64) -> String,
) -> String {
    let mut text = format!("Theta [deg],Phi [deg],{header}\n");
    for phi in (0..=last_phi).step_by(step.max(5)) {
        for theta in (thetas[0]..=thetas[1]).step_by(step) {
            let cells = cells(f64::from(theta).to_radians(), f64::from(phi).to_radians());
            text += &format!("{theta},{phi},{cells}\n");
        }
    }
    text
}

fn beam(theta: f64, n: i32) -> f64 {
    theta.cos().max(0.0).powi(n)
}

#[test]
fn directivities_match_their_closed_forms() {
    for (thetas, last_phi, step) in [
        ([0, 180], 360, 5),
        ([-180, 180], 175, 5),
        ([0, 180], 355, 1),
    ] {
        for n in [1, 2, 10, 100] {
            let text = sphere("Power (W)", thetas, last_phi, step, |t, _| {
                format!("{:e}", beam(t, n))
            });
            let entry = read(&text, &[]);
            assert_near(
                &entry["directivity_dbi"],
                10.0 * f64::from(2 * n + 2).log10(),
                0.02,
            );
            assert_near(&entry["coverage"], 1.0, 1e-6);
            assert_near(&entry["beam_deg"], 0.0, 1e-3);
            assert_near(
                &entry["hpbw_deg"],
                2.0 * 0.5f64.powf(1.0 / f64::from(n)).acos().to_degrees(),
                0.05,
            );
        }
        // Half-wave dipoles along z and along x.
        for along_x in [false, true] {
            let text = sphere("Power (W)", thetas, last_phi, step, |t, p| {
                let cos = if along_x { t.sin() * p.cos() } else { t.cos() };
                let power =
                    (std::f64::consts::FRAC_PI_2 * cos).cos().powi(2) / (1.0 - cos * cos).max(1e-9);
                format!("{power:e}")
            });
            assert_near(&read(&text, &[])["directivity_dbi"], 2.151, 0.02);
        }
    }
}

#[test]
fn a_partial_or_coarse_scan_has_no_directivity() {
    let scan = |last, n| {
        read(
            &sphere("Power (W)", [0, last], 360, 5, |t, _| {
                format!("{:e}", beam(t, n))
            }),
            &[],
        )
    };
    let (loud, quiet, coarse) = (scan(60, 2), scan(60, 20), scan(180, 2000));
    assert_near(&loud["coverage"], 0.25, 1e-6);
    assert!(loud["directivity_dbi"].is_null() && loud["scan_directivity_dbi"].is_null());
    assert!(quiet["directivity_dbi"].is_null());
    assert_near(&quiet["scan_directivity_dbi"], 16.232, 0.02);
    assert!(
        coarse["absent"]["directivity_dbi"]
            .as_str()
            .unwrap()
            .contains("coarse")
    );
}

#[test]
fn complex_components_give_any_polarisation() {
    // E = θ̂ − jφ̂ leaves along z as a right-hand wave.
    let header = "re(rETheta) [V],im(rETheta) [V],re(rEPhi) [mV],im(rEPhi) [mV]";
    let text = sphere(header, [0, 180], 360, 5, |t, _| {
        format!("{:e},0,0,{:e}", beam(t, 2), -1e3 * beam(t, 2))
    });
    assert_near(&read(&text, &[])["directivity_dbi"], 10.0, 0.02);
    assert_near(
        &read(&text, &["--polarisation", "rhcp"])["peak_db"],
        3.01,
        0.01,
    );
    assert_near(
        &read(&text, &["--polarisation", "y"])["cross_pol_db"],
        0.0,
        0.01,
    );
}

#[test]
fn cst_s_linear_gain_gives_efficiency() {
    let header =
        "Abs(Grlz)[ ],Abs(Theta)[ ],Phase(Theta)[deg.],Abs(Phi )[ ],Phase(Phi )[deg.],Ax.Ratio[ ]";
    let text = sphere(header, [0, 180], 355, 5, |t, p| {
        let gain = 5.0 * beam(t, 4);
        let polar = |part: f64| {
            format!(
                "{:e},{}",
                gain * part * part,
                if part < 0.0 { 180 } else { 0 }
            )
        };
        format!("{gain:e},{},{},100", polar(p.sin()), polar(p.cos()))
    });
    let entry = read(&text, &[]);
    assert_near(&entry["efficiency"], 0.5, 1e-3);
    assert!(entry["grid_cross_pol_db"].as_f64().unwrap() < -100.0);
}

#[test]
fn matrices_and_wide_reports_read_like_long_tables() {
    let level = |theta: i32, phi: i32| -(theta - 10).abs() - theta * phi / 900;
    let phis = [0, 90, 180, 270];
    let wide = |corner: &str, head: fn(i32) -> String| {
        let row = |t| format!("{t},{}\n", phis.map(|p| level(t, p).to_string()).join(","));
        format!(
            "{corner},{}\n{}",
            phis.map(head).join(","),
            (0..=30).map(row).collect::<String>()
        )
    };
    let rows = (0..=30).flat_map(|t| phis.map(|p| format!("{t} {p} {}\n", level(t, p))));
    let expected = read(&rows.collect::<String>(), &[]);
    assert_eq!(expected["cuts"].as_array().unwrap().len(), 2);
    assert_eq!(read(&wide("Theta\\Phi", |p| p.to_string()), &[]), expected);
    let report = read(
        &wide("Theta [deg]", |p| {
            format!("\"dB(RealizedGainTotal) [] - Freq='25GHz' Phi='{p}deg'\"")
        }),
        &[],
    );
    assert_eq!(
        (&report["cuts"], &report["frequency_hz"]),
        (&expected["cuts"], &25e9.into())
    );
}

#[test]
fn a_cross_polar_file_may_have_a_shifted_grid() {
    let dir = tempfile::tempdir().unwrap();
    for (name, shift, peak) in [("co.txt", 0.0, 0.0), ("x.txt", 0.1, -25.0)] {
        let row = |i: i32| {
            let (az, el) = (f64::from(i % 41 - 20) + shift, f64::from(i / 41 - 20));
            format!(
                "{az} {el} {}\n",
                peak - 0.1 * ((az - 2.0).powi(2) + el * el)
            )
        };
        std::fs::write(
            dir.path().join(name),
            (0..41 * 41).map(row).collect::<String>(),
        )
        .unwrap();
    }
    let args = [
        "pattern",
        "co.txt",
        "--cross-file",
        "x.txt",
        "--normal-at",
        "-1deg",
        "--angles-toward",
        "feed",
    ];
    let entry = &json_in(dir.path(), &args)["frequencies"][0];
    assert_near(&entry["beam_deg"], -3.0, 0.01);
    assert_near(&entry["cross_pol_db"], -25.0, 0.02);
}

#[test]
fn a_folder_of_sweeps_gives_a_pattern_at_each_frequency() {
    let names: [fn(i32) -> String; 3] = [
        |angle| format!("b2_az{angle}deg"),
        |angle| format!("scan-{angle}.0"),
        |angle| format!("run{}", (angle + 25) / 5),
    ];
    for (index, name) in names.into_iter().enumerate() {
        let dir = tempfile::tempdir().unwrap();
        for angle in (-20..=20).step_by(5) {
            let row =
                |ghz, beam: i32| format!("{ghz} -20 0 {} 0 -90 0 -20 0\n", -(angle - beam).abs());
            let comment = if index == 2 {
                format!("! Angle: {angle} deg\n")
            } else {
                String::new()
            };
            let text = format!("{comment}# GHz S DB R 50\n{}{}", row(24, -5), row(25, 5));
            std::fs::write(dir.path().join(name(angle) + ".s2p"), text).unwrap();
        }
        let json = json_in(dir.path(), &["pattern", "."]);
        assert_near(&json["frequencies"][0]["beam_deg"], -5.0, 0.01);
        assert_near(&json["steering"]["total_deg"], 10.0, 0.01);
        assert!(
            error_in(dir.path(), &["pattern", ".", "--level-column", "S31"]).contains("has no S31")
        );
    }
}

#[test]
fn public_grids_give_their_stated_figures() {
    let dir = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/samples/patterns");
    if !dir.is_dir() && std::env::var_os("CI").is_none() {
        eprintln!("skipped: no sample files");
        return;
    }
    let entry =
        |args: &[&str]| json_in(&dir, &[&["pattern"], args].concat())["frequencies"][0].take();
    let cst = "cst_directivity_2p92ghz.txt";
    // The stated figure is at θ = 0, the top of the first cut; the peak is 4.5° off in another.
    let stated = entry(&[cst]);
    assert_near(&stated["cuts"][0]["peak_db"], 6.986, 0.005);
    assert_near(&stated["directivity_dbi"], 7.014, 0.005);
    // A plain sum in NumPy finds the file's own levels to average 0.123 dB above isotropic.
    let integrated = entry(&[cst, "--scale", "relative"]);
    assert_near(&integrated["directivity_dbi"], 7.014 - 0.123, 0.02);
    assert_near(
        &entry(&["measured_array_element_rhcp.cut"])["efficiency"],
        0.97337,
        1e-4,
    );
    let nsi = entry(&[
        "nsi2000_alma_35ghz_copol.txt",
        "--cross-file",
        "nsi2000_alma_35ghz_xpol.txt",
    ]);
    assert_near(&nsi["scan_directivity_dbi"], 33.266, 0.07);
    assert_near(&nsi["grid_cross_pol_db"], -55.753 + 25.178, 0.1);
    assert_near(
        &entry(&["cst_efield_ludwig3_linear.txt"])["coverage"],
        1.0,
        1e-6,
    );
    assert_near(
        &entry(&["feko_patch_1ghz_cuts.dat"])["peak_db"],
        8.8056,
        1e-3,
    );
    assert_near(
        &entry(&["hfss_report_circular_gain.csv"])["gain_dbi"],
        -3.0,
        0.01,
    );
    let alma = entry(&["alma_40ghz_headerless_copol.txt"]);
    assert_eq!(alma["frequency_hz"], 40e9);
    assert_near(&alma["beam_deg"], 1.8, 0.15);
}

#[test]
fn a_matrix_with_a_damaged_angle_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    let text = "Theta/Phi,n/a,90,180\n0,0,0,0\n10,-1,-2,-1\n20,-6,-7,-6\n";
    std::fs::write(dir.path().join("a.csv"), text).unwrap();
    assert!(error_in(dir.path(), &["pattern", "a.csv"]).contains("a.csv:1: column 2"));
}
