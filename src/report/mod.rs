//! The comparison of measurements, simulations and the prediction.
