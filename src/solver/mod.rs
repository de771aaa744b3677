//! The prediction: an antenna's S-parameters and pattern by the method of moments.
