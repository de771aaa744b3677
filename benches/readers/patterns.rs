//! A synthetic cardioid in each format of patterns, with about a given number of samples.

use crate::lines;

/// A sphere has this many values of φ, and as many of θ as its size asks for.
const PHIS: usize = 200;
const PHI_STEP: f64 = 360.0 / PHIS as f64;

/// The field at `theta` in degrees.
fn field(theta: f64) -> f64 {
    1.01 + theta.to_radians().cos()
}

fn level(theta: f64) -> f64 {
    20.0 * field(theta).log10()
}

/// The real and imaginary parts of Eθ and Eφ, with `separator` between them.
fn components(theta: f64, phi: f64, separator: &str) -> String {
    let (sin, cos) = phi.to_radians().sin_cos();
    let parts = [0.6 * cos, 0.8 * cos, -0.6 * sin, -0.8 * sin];
    parts
        .map(|part| format!("{:.5e}", part * field(theta)))
        .join(separator)
}

/// `count` angles from `start` to `stop`.
fn angles(start: f64, stop: f64, count: usize) -> impl Iterator<Item = f64> {
    (0..count).map(move |index| start + (stop - start) * index as f64 / (count - 1) as f64)
}

fn theta_count(size: usize) -> usize {
    size / PHIS + 1
}

fn thetas(size: usize) -> impl Iterator<Item = f64> {
    angles(0.0, 180.0, theta_count(size))
}

fn phis() -> impl Iterator<Item = f64> {
    angles(0.0, 360.0 - PHI_STEP, PHIS)
}

/// The `line` for each θ and φ, with θ changing fastest.
fn sphere(size: usize, line: impl Fn(f64, f64) -> String) -> String {
    let directions = phis().flat_map(|phi| thetas(size).map(move |theta| (theta, phi)));
    lines(directions, |(theta, phi)| line(theta, phi))
}

pub fn cut(size: usize) -> String {
    let row = |angle| format!("{angle:.4},{:.4}", level(angle));
    "Angle (deg),Gain (dBi)\n".to_owned() + &lines(angles(-180.0, 180.0, size + 1), row)
}

pub fn cuts(size: usize) -> String {
    let samples = (0..size / PHIS).flat_map(|point| phis().map(move |angle| (point, angle)));
    let row = |(point, angle)| format!("{},{angle:.1},{:.4}", 20_000 + point, level(angle));
    "Frequency (MHz),Angle (deg),Gain (dBi)\n".to_owned() + &lines(samples, row)
}

pub fn grid(size: usize) -> String {
    let row = |theta, phi| format!("{theta:.2},{phi:.1},{:.4}", level(theta));
    "Theta (deg),Phi (deg),Gain (dBi)\n".to_owned() + &sphere(size, row)
}

pub fn ffs(size: usize) -> String {
    format!(
        "// CST Farfield Source File\n// Version:\n3.0\n// Data Type\nFarfield\n// #Frequencies\n1\n\
         // Position\n0 0 0\n// zAxis\n0 0 1\n// xAxis\n1 0 0\n\
         // Radiated/Accepted/Stimulated Power , Frequency\n0.25\n0.4\n0.5\n25e9\n\
         // >> Total #phi samples, total #theta samples\n{PHIS} {}\n\
         // >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):\n{}",
        theta_count(size),
        sphere(size, |theta, phi| format!(
            "{phi:.1} {theta:.2} {}",
            components(theta, phi, " ")
        ))
    )
}

pub fn ffe(size: usize) -> String {
    format!(
        "##File Type: Far field\n##File Format: 8\n#Frequency: 25e9\n#Coordinate System: Spherical\n\
         #No. of Theta Samples: {}\n#No. of Phi Samples: {PHIS}\n#Result Type: Directivity\n\
         #No. of Header Lines: 1\n\
         # \"Theta\" \"Phi\" \"Re(Etheta)\" \"Im(Etheta)\" \"Re(Ephi)\" \"Im(Ephi)\" \"Directivity(Total)\"\n{}",
        theta_count(size),
        sphere(size, |theta, phi| {
            format!(
                "{theta:.2} {phi:.1} {} {:.4}",
                components(theta, phi, " "),
                level(theta)
            )
        })
    )
}

pub fn grasp(size: usize) -> String {
    let count = theta_count(size);
    let step = 180.0 / (count - 1) as f64;
    let cut = |phi| {
        let rows = lines(thetas(size), |theta| components(theta, phi, " "));
        format!("Field data in cuts\n0.0 {step} {count} {phi:.1} 1 1 2\n{rows}")
    };
    phis().map(cut).collect()
}

pub fn ffd(size: usize) -> String {
    let directions = thetas(size).flat_map(|theta| phis().map(move |phi| (theta, phi)));
    format!(
        "0 180 {}\n0 {} {PHIS}\nFrequencies 1\nFrequency 25e9\n{}",
        theta_count(size),
        360.0 - PHI_STEP,
        lines(directions, |(theta, phi)| components(theta, phi, " "))
    )
}

pub fn msi(size: usize) -> String {
    let count = size / 2;
    let row = |angle| format!("{angle:.4} {:.3}", level(0.0) - level(angle));
    let rows = lines(angles(0.0, 360.0, count + 1).take(count), row);
    format!(
        "NAME Synthetic\nFREQUENCY 25000\nGAIN 2.62 dBd\nHORIZONTAL {count}\n{rows}VERTICAL {count}\n{rows}"
    )
}

pub fn mvg(size: usize) -> String {
    let row = |theta: f64, phi: f64| {
        let (field, gain) = (components(theta, phi, "\t"), level(theta));
        format!(
            "25000000000\t{:.6}\t{:.6}\t{field}\t{gain:.4}",
            phi.to_radians(),
            theta.to_radians()
        )
    };
    "3\nFrequency\tPhi\tTheta\tE(Theta). Real part\tE(Theta). Imaginary part\t\
     E(Phi). Real part\tE(Phi). Imaginary part\tGain . dB\n"
        .to_owned()
        + &sphere(size, row)
}

pub fn nec(size: usize) -> String {
    let row = |theta, phi| {
        let (gain, field) = (level(theta), field(theta));
        format!(
            "{theta:.2} {phi:.2} {gain:.2} -999.99 {gain:.2} 0.0 0.00 LINEAR {field:.4E} 0.00 0.0 0.00"
        )
    };
    format!(
        "NUMERICAL ELECTROMAGNETICS CODE\nFREQUENCY= 2.5000E+04 MHZ\n- - - RADIATION PATTERNS - - -\n\
         - - ANGLES - -  - POWER GAINS -  - - - POLARIZATION - - -  - - - E(THETA) - - -  - - - E(PHI) - - -\n\
         THETA PHI VERT. HOR. TOTAL AXIAL TILT SENSE MAGNITUDE PHASE MAGNITUDE PHASE\n\
         DEGREES DEGREES DB DB DB RATIO DEG. VOLTS/M DEGREES VOLTS/M DEGREES\n{}\n***** DATA CARD NO. 4 EN\n",
        sphere(size, row)
    )
}

pub fn nsi(size: usize) -> String {
    format!(
        "NSI2000 V4\nFar-field display setup\nTheta (deg)\nSpan = 180.0 deg, #pts = {}\n\
         Phi (deg)\nSpan = {} deg, #pts = {PHIS}\nCoordinate system: Th-Phi; Polarization: L3\n\
         Selected beam(s) 1 of 1\n1 25.0000 GHz\nNear-field setup:\n\
         Theta (deg)  Phi (deg)  Amp  Phase  P-pol Data starts on next line:\n{}",
        theta_count(size),
        360.0 - PHI_STEP,
        sphere(size, |theta, phi| format!(
            "{theta:.2} {phi:.1} {:.4} 0.0",
            level(theta)
        ))
    )
}

/// Half the values of φ, each with θ on both sides of the pole.
pub fn trx(size: usize) -> String {
    let (azimuths, elevations) = (PHIS / 2, 2 * size / PHIS + 1);
    let directions = phis()
        .take(azimuths)
        .flat_map(|phi| angles(-180.0, 180.0, elevations).map(move |theta| (theta, phi)));
    let [last_azimuth, half_turn] = [180.0 - PHI_STEP, 180.0].map(f64::to_radians);
    format!(
        "TRXV5\n3\n4\n0\n5\ninteger IsArchMeasurement=1\ninteger IsSpherical=1\n\
         integer FrequencyAxisIndex=0\ninteger AzimuthAxisIndex=1\ninteger ElevationAxisIndex=2\n\
         Frequency\n5 1 25e9 25e9 LIN\nAzimuth\n7 {azimuths} 0 {last_azimuth} LIN\n\
         Elevation\n7 {elevations} -{half_turn} {half_turn} LIN\n\
         Polar H Real Part\n13\nPolar H Imaginary Part\n14\nPolar V Real Part\n13\nPolar V Imaginary Part\n14\n{}",
        lines(directions, |(theta, phi)| components(theta, phi, " "))
    )
}
