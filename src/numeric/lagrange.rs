//! Lagrange interpolation between evenly spaced samples.

/// The first of the four samples nearest to `place`, and their weights in Lagrange's cubic.
///
/// The samples lie at 0, 1, … `last`, which is at least 3.
pub(crate) fn cubic_weights(place: f64, last: usize) -> (usize, [f64; 4]) {
    let first = (place as usize).saturating_sub(1).min(last - 3);
    let t = place - first as f64;
    let weights = [
        -(t - 1.0) * (t - 2.0) * (t - 3.0) / 6.0,
        t * (t - 2.0) * (t - 3.0) / 2.0,
        -t * (t - 1.0) * (t - 3.0) / 2.0,
        t * (t - 1.0) * (t - 2.0) / 6.0,
    ];
    (first, weights)
}

/// The first of six samples about `place`, counted from the first of all, and their weights.
pub(crate) fn quintic_weights(place: f64) -> (usize, [f64; 6]) {
    const DIVISORS: [f64; 6] = [-120.0, 24.0, -12.0, 12.0, -24.0, 120.0];
    let first = place as usize - 2;
    let gaps: [f64; 6] = std::array::from_fn(|i| place - (first + i) as f64);
    let weight = |i: usize| gaps[..i].iter().chain(&gaps[i + 1..]).product::<f64>() / DIVISORS[i];
    (first, std::array::from_fn(weight))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cubic_is_reproduced_up_to_both_ends() {
        let cubic = |x: f64| 2.0 - x * (3.0 + x * (0.5 - 0.25 * x));
        for place in (0..=60).map(|tenth| f64::from(tenth) / 10.0) {
            let (first, weights) = cubic_weights(place, 6);
            let terms = (first..=6).zip(weights).map(|(i, w)| w * cubic(i as f64));
            assert!((terms.sum::<f64>() - cubic(place)).abs() < 1e-12, "{place}");
        }
    }
}
