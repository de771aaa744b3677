//! Arrays as the bytes of their numbers, which NumPy reads and writes in place.

use num_complex::Complex64;

pub fn from_reals(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().flat_map(f64::to_ne_bytes).collect()
}

pub fn from_complex(values: impl IntoIterator<Item = Complex64>) -> Vec<u8> {
    from_reals(values.into_iter().flat_map(|z| [z.re, z.im]))
}

pub fn reals(bytes: &[u8]) -> Vec<f64> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(f64::from_ne_bytes)
        .collect()
}

pub fn complex(bytes: &[u8]) -> Vec<Complex64> {
    let parts = reals(bytes);
    parts
        .as_chunks()
        .0
        .iter()
        .map(|&[re, im]| Complex64::new(re, im))
        .collect()
}
