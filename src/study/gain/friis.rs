//! Friis's transmission formula, solved for realised gains. Levels are in dB.

use crate::units::{SPEED_OF_LIGHT, power_db, wavenumber};

/// (4πR/λ)², the loss between isotropic antennas `distance` metres apart.
pub(super) fn path_loss(distance: f64, frequency: f64) -> f64 {
    power_db((2.0 * wavenumber(frequency) * distance).powi(2))
}

/// 2D²/λ in metres, where the far field of an antenna `aperture` metres across begins.
pub(super) fn far_field_distance(aperture: f64, frequency: f64) -> f64 {
    2.0 * aperture * aperture * frequency / SPEED_OF_LIGHT
}

/// The gains of A, B and C from the transmissions A–B, A–C and B–C, each G₁ + G₂ − `loss`.
pub(super) fn three_antennas([ab, ac, bc]: [f64; 3], loss: f64) -> [f64; 3] {
    [ab + ac - bc, ab + bc - ac, ac + bc - ab].map(|sum| (sum + loss) / 2.0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(256, 1))]

        #[test]
        fn three_random_antennas_come_back(
            gains in prop::array::uniform3(0.01..1e4f64),
            distance in 0.1..100.0f64,
            frequency in 1e8..1e11f64,
        ) {
            let spreading = SPEED_OF_LIGHT / frequency / (4.0 * std::f64::consts::PI * distance);
            let received = |(i, j): (usize, usize)| power_db(gains[i] * gains[j] * spreading.powi(2));
            let found = three_antennas([(0, 1), (0, 2), (1, 2)].map(received), path_loss(distance, frequency));
            for (found, gain) in found.into_iter().zip(gains) {
                prop_assert!((found - power_db(gain)).abs() < 1e-9);
            }
        }
    }
}
