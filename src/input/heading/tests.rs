use proptest::prelude::*;

use super::*;

const DB: Unit = Unit::Decibels(Reference::Unstated);

#[test]
fn names_and_units_are_found() {
    for (text, name, unit) in [
        ("Slot Offset (mm)", "slot_offset", Unit::Metres(1e-3)),
        ("Length [mils]", "length", Unit::Metres(25.4e-6)),
        ("freq_GHz", "freq", Unit::Hertz(1e9)),
        ("Width in μm", "width", Unit::Metres(1e-6)),
        ("W", "w", Unit::Unstated),
        ("Angle (°)", "angle", Unit::Degrees(1.0)),
        ("Theta [deg.]", "theta", Unit::Degrees(1.0)),
        ("dB(GainTotal) []", "gaintotal", DB),
        ("Gain,Phi=90.0 []", "gain", Unit::Empty),
        ("Level (D B)", "level", DB),
        ("Length (rod)", "length", Unit::Unknown("rod".into())),
        ("Element #", "element", Unit::Unstated),
    ] {
        let heading = Heading::parse(text);
        assert_eq!((&*heading.name, heading.unit), (name, unit), "{text}");
    }
}

#[test]
fn quantities_and_parts_are_found() {
    let s21 = Quantity::Scattering((1, 0));
    for (text, quantity, part) in [
        ("Stimulus(Hz)", Quantity::Frequency, None),
        ("Theta / deg", Quantity::Angle(Some(Axis::Theta)), None),
        ("re:Trc1_S21", s21, Some(Part::Real)),
        ("S2,1 [Magnitude / dB]", s21, Some(Part::Magnitude)),
        ("ang_deg(S(2,1)) [deg]", s21, Some(Part::Phase)),
        ("VSWR", Quantity::Reflection, Some(Part::StandingWaveRatio)),
        ("dB(RealizedGainTotal) []", Quantity::RealisedGain, None),
        ("Phase(Theta)[deg.]", Quantity::Unknown, Some(Part::Phase)),
    ] {
        let heading = Heading::parse(text);
        assert_eq!((heading.quantity, heading.part), (quantity, part), "{text}");
    }
}

#[test]
fn a_minus_sign_before_a_parameter_makes_a_loss() {
    for text in [
        "-S21 (dB)",
        "−dB(S(2,1)) []",
        "-20*log10(|S21|)",
        "-|S11| dB",
    ] {
        assert!(Heading::parse(text).is_loss, "{text}");
    }
    for text in ["-20deg S21 (dB)", "- S21 (dB)", "-X pol (dB)"] {
        assert!(!Heading::parse(text).is_loss, "{text}");
    }
    assert_eq!(Heading::parse("-Im(S11)").quantity, Quantity::Other);
}

#[test]
fn variables_say_nothing_of_the_column() {
    let heading = Heading::parse("mag(rEPhi) [V] - Freq='25GHz' W='5.6mm' loss_tan='0.0013'");
    assert_eq!(heading.unit, Unit::Volts(1.0));
    assert_eq!(heading.component, Some(Component::Phi));
    assert!(!heading.is_loss);
    let frequency = heading.variable("freq").unwrap();
    assert_eq!(frequency.value, Some(25.0));
    assert_eq!(frequency.unit, Unit::Hertz(1e9));
    assert_eq!(heading.variable("loss_tan").unwrap().value, Some(0.0013));

    let heading = Heading::parse("Gain (φ = 90°) dBi");
    assert_eq!(heading.variable("phi").unwrap().value, Some(90.0));
    assert_eq!(heading.component, None);
    assert_eq!(heading.unit, Unit::Decibels(Reference::Isotropic));
}

#[test]
fn planes_are_told_from_polarisations() {
    for (text, plane, component) in [
        ("E-plane co (dB)", Some("E-plane"), Some(Component::Co)),
        (
            "H plane V-pol (dB)",
            Some("H-plane"),
            Some(Component::Vertical),
        ),
        ("Vertical plane (dB)", Some("vertical plane"), None),
        ("Vertical (dB)", None, Some(Component::Vertical)),
        ("XZplane", Some("xz-plane"), None),
        ("E- and H-plane", None, None),
    ] {
        let heading = Heading::parse(text);
        assert_eq!(
            (heading.plane(), heading.component),
            (plane, component),
            "{text}"
        );
    }
}

#[test]
fn angles_without_an_equals_sign_are_variables_too() {
    for (text, phi) in [
        ("Gain_phi_90_28GHz", Some(90.0)),
        ("phi90deg", Some(90.0)),
        ("Phi = 22,5", Some(22.5)),
        ("Gain phi 24p5GHz", None),
    ] {
        let found = Heading::parse(text).variable("phi").and_then(|v| v.value);
        assert_eq!(found, phi, "{text}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(256, 1))]

    #[test]
    fn letter_case_does_not_matter(text in "([a-z0-9=',()\\[\\] _/°é-]|db|s11|phi|ghz){0,20}") {
        let upper = Heading { text: text.clone(), ..Heading::parse(&text.to_uppercase()) };
        prop_assert_eq!(upper, Heading::parse(&text));
    }
}
