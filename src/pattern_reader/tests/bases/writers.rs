//! The synthetic antenna as each simulator and chamber would write it.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::antenna::System::{AzOverEl, ElOverAz, Ludwig3, Spherical};
use super::antenna::{Antenna, Point, STEP, System, Wave, range};

const LINEAR: Wave = Wave::Linear(0.0);

fn rows(points: &[Point], row: impl Fn(&Point) -> String) -> String {
    points.iter().map(|point| row(point) + "\n").collect()
}

pub fn decibels(amplitude: f64) -> f64 {
    20.0 * amplitude.max(1e-10).log10()
}

fn polar(part: Complex64) -> String {
    format!(
        "{:.4} {:.3}",
        decibels(part.norm()),
        part.arg().to_degrees()
    )
}

fn cartesian([a, b]: [Complex64; 2]) -> String {
    format!("{:.6e} {:.6e} {:.6e} {:.6e}", a.re, a.im, b.re, b.im)
}

/// CST's ASCII export of `points` on `grid`, whose components in `system` are `wave` and the
/// orthogonal one, under these `names`.
pub fn cst(points: &[Point], grid: System, system: System, wave: Wave, names: [&str; 2]) -> String {
    let (angles, [first, second]) = match grid {
        AzOverEl => ("Elev. [deg.]  Azim. [deg.]", [1, 0]),
        ElOverAz => ("Alpha [deg.]  Epsi. [deg.]", [0, 1]),
        _ => ("Theta [deg.]  Phi   [deg.]", [0, 1]),
    };
    let [a, b] = names.map(|name| format!("Abs({name:5})[dBi   ]  Phase({name:5})[deg.]"));
    let rule = "-".repeat(150);
    format!("{angles}  Abs(Grlz)[dBi   ]   {a}  {b}  Ax.Ratio[dB    ]\n{rule}\n")
        + &rows(points, |p| {
            let [a, b] = p.parts(system, wave).map(polar);
            let total = decibels(p.total());
            format!(
                "{} {} {total:.4} {a} {b} 40",
                p.angles[first], p.angles[second]
            )
        })
}

/// An NSI2000 file with the P-pol listing (0), the X-pol listing (1) or both.
pub fn nsi(
    antenna: &Antenna,
    grid: System,
    system: System,
    wave: Wave,
    listings: &[usize],
) -> String {
    let points = antenna.sphere(grid);
    let [across, down] = Antenna::ranges(grid).map(|angles| angles.len());
    let (first, second, coordinates) = match grid {
        AzOverEl => ("Azimuth", "Elevation", "Az/El"),
        ElOverAz => ("Azimuth", "Elevation", "El/Az"),
        _ => ("Theta", "Phi", "Th-Phi"),
    };
    let polarisation = match system {
        Spherical => "L2 Eth-Eph",
        AzOverEl => "L2 Az/El",
        ElOverAz => "L2 El/Az",
        Ludwig3 => "L3",
    };
    let sense = match wave {
        Wave::Linear(tilt) => format!("Linear, Tau = {tilt:.3}  deg"),
        Wave::Right => "RHCP".into(),
        Wave::Left => "LHCP".into(),
    };
    // The receiver's levels are 40 dB below the gain.
    let gain =
        decibels((points.iter().map(|p| p.parts(system, wave)[0].norm())).fold(0.0, f64::max));
    let title = if listings == [1] {
        "Ecross"
    } else {
        "Eprincipal"
    };
    let mut text = format!(
        "Far-field amplitude, {title}: {sense}\nGain = {gain:.4} dBi\nNSI2000 V4, synthetic\n\
         Far-field display setup\n {first} (deg)\n  #pts = {across}\n {second} (deg)\n  #pts = {down}\n\
         Coordinate system: {coordinates}; Polarization: {polarisation}, Auto Tau: Off\n\
         Selected beam(s) 1 of 1\n1  25.0  GHz\nNear-field setup:\n"
    );
    for (listing, mark) in listings.iter().zip(["P", "X"]) {
        text += &format!(
            "{first} (deg)  {second} (deg)  Amp  Phase  {mark}-pol Data starts on next line:\n"
        );
        text += &rows(&points, |p| {
            let part = polar(p.parts(system, wave)[*listing] / 100.0);
            format!("{} {} {part}", p.angles[0], p.angles[1])
        });
    }
    text
}

/// GRASP's polar cuts, or its conical ones.
pub fn grasp(antenna: &Antenna, icomp: u8, conical: bool) -> String {
    let values = |p: &Point| {
        let [right, left] = p.parts(Ludwig3, Wave::Right);
        cartesian(match icomp {
            1 => p.spherical(),
            2 => [right, left],
            3 => p.parts(Ludwig3, LINEAR),
            4 => [
                right.norm() + left.norm(),
                (right.norm() - left.norm()).abs(),
            ]
            .map(|axis| (axis / 2f64.sqrt()).into()),
            _ => [p.total().into(), (right / (left + 1e-30)).sqrt()],
        })
    };
    let (swept, constants) = if conical {
        (range(0.0, 360.0), range(0.0, 180.0))
    } else {
        (range(-180.0, 180.0), range(0.0, 180.0 - STEP))
    };
    let cut = |constant: &f64| {
        let (points, icut) = if conical {
            (antenna.scan(Spherical, &[*constant], &swept), 2)
        } else {
            (antenna.scan(Spherical, &swept, &[*constant]), 1)
        };
        let header = format!(
            "{} {STEP} {} {constant} {icomp} {icut} 2",
            swept[0],
            swept.len()
        );
        format!(
            "Synthetic realized gain\n{header}\n{}",
            rows(&points, values)
        )
    };
    constants.iter().map(cut).collect()
}

pub fn ffd(antenna: &Antenna) -> String {
    let [thetas, phis] = Antenna::ranges(Spherical);
    let ring = |theta: &f64| {
        rows(&antenna.scan(Spherical, &[*theta], &phis), |p| {
            cartesian(p.spherical())
        })
    };
    let ranges = format!("0 180 {}\n0 {} {}", thetas.len(), 360.0 - STEP, phis.len());
    format!("{ranges}\nFrequencies 1\nFrequency 25e9\n")
        + &thetas.iter().map(ring).collect::<String>()
}

/// With a stimulated power of 0.5 W, the peak field in volts is √(G η / 4π).
pub fn ffs(antenna: &Antenna) -> String {
    let [thetas, phis] = Antenna::ranges(Spherical).map(|angles| angles.len());
    let volts = (376.730 / (4.0 * PI)).sqrt();
    format!(
        "// CST Farfield Source File\n// Data Type\nFarfield\n// #Frequencies\n1\n\
         // Radiated/Accepted/Stimulated Power , Frequency\n0.4\n0.45\n0.5\n25e9\n\
         // >> Total #phi samples, total #theta samples\n{phis} {thetas}\n// >> Phi, Theta\n"
    ) + &rows(&antenna.sphere(Spherical), |p| {
        let parts = cartesian(p.spherical().map(|part| part * volts));
        format!("{} {} {parts}", p.angles[1], p.angles[0])
    })
}

pub fn ffe(antenna: &Antenna) -> String {
    let [thetas, phis] = Antenna::ranges(Spherical).map(|angles| angles.len());
    format!(
        "##File Type: Far field\n#Frequency: 25e9\n#Coordinate System: Spherical\n\
         #No. of Theta Samples: {thetas}\n#No. of Phi Samples: {phis}\n\
         # \"Theta\" \"Phi\" \"Re(Etheta)\" \"Im(Etheta)\" \"Re(Ephi)\" \"Im(Ephi)\" \"RealisedGain(Total)\"\n"
    ) + &rows(&antenna.sphere(Spherical), |p| {
        let parts = cartesian(p.spherical().map(|part| part * 7.0));
        format!(
            "{} {} {parts} {:.4}",
            p.angles[0],
            p.angles[1],
            decibels(p.total())
        )
    })
}

pub fn nec(antenna: &Antenna) -> String {
    let table = rows(&antenna.sphere(Spherical), |p| {
        let [a, b] = (p.spherical())
            .map(|part| format!("{:.4e} {:.2}", part.norm(), part.arg().to_degrees()));
        let total = decibels(p.total());
        format!(
            "{} {} 0 0 {total:.2} 0 0 LINEAR {a} {b}",
            p.angles[0], p.angles[1]
        )
    });
    format!(
        "NUMERICAL ELECTROMAGNETICS CODE\nFREQUENCY : 2.5E+04 MHz\n\
         ---- ANGLES ---- ---- POWER GAINS ---- ---- POLARIZATION ----\n{table}DATA CARD No: 5 EN\n"
    )
}

/// An arch's half turn of φ and whole turn of θ.
fn arch(antenna: &Antenna) -> Vec<Point> {
    antenna.scan(Spherical, &range(-180.0, 180.0), &range(0.0, 180.0 - STEP))
}

/// E_φ times `sign`, then E_θ.
fn phi_then_theta(point: &Point, sign: f64) -> String {
    let [theta, phi] = point.spherical();
    cartesian([sign * phi, theta])
}

pub fn mvg(antenna: &Antenna, sign: f64) -> String {
    "Frequency\tPhi\tTheta\tE(Phi). Real part\tE(Phi). Imaginary part\t\
     E(Theta). Real part\tE(Theta). Imaginary part\n"
        .to_owned()
        + &rows(&arch(antenna), |p| {
            let [theta, phi] = p.angles.map(f64::to_radians);
            format!("25e9 {phi:.7} {theta:.7} {}", phi_then_theta(p, sign))
        })
}

/// A `.trx` file with these names of the two angles and the two components.
pub fn trx(antenna: &Antenna, [phi, theta, first, second]: [&str; 4], sign: f64) -> String {
    let (count, last) = (180.0 / STEP, (180.0 - STEP).to_radians());
    let layers =
        [first, second].map(|name| format!("{name} Real part\n13\n{name} Imaginary part\n14\n"));
    format!(
        "TRXV5\n3\n4\n1\n1\nstring Generator=synthetic\nFrequency\n5 1 25e9 25e9 LIN\n\
         {phi}\n7 {count} 0 {last} LIN\n{theta}\n7 {} -{PI} {PI} LIN\n{}Phase\n7 0xC0000003 0 1\n{}",
        2.0 * count + 1.0,
        layers.concat(),
        rows(&arch(antenna), |p| phi_then_theta(p, sign))
    )
}

/// A comma-separated table under `header`, of the components `wave` and its orthogonal one.
pub fn table(antenna: &Antenna, grid: System, system: System, wave: Wave, header: &str) -> String {
    let body = rows(&antenna.sphere(grid), |p| {
        let parts = p.parts(system, wave);
        let in_decibels = header.to_lowercase().contains("db");
        let cells = if in_decibels {
            parts.map(polar).join(" ")
        } else {
            cartesian(parts)
        };
        format!("{} {} {cells}", p.angles[0], p.angles[1])
    });
    format!("{header}\n{}", body.replace(' ', ","))
}
