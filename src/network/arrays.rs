//! A network from a caller's own numbers.

use num_complex::Complex64;

use super::{Network, OperationError, Waves};

impl Network {
    /// A network from `frequencies` in Hz and its matrices `s`, by frequency, then row, then column.
    ///
    /// `references` are the ports' impedances in Ω: one for each port, or those for each frequency
    /// in turn. `waves` matters only where they are complex.
    ///
    /// ```
    /// use slotforge::network::{Network, Waves};
    /// let network = Network::from_arrays(1, vec![25e9], vec![0.1.into()], &[50.0.into()], Waves::Power)?;
    /// assert!((network.point(0).return_loss_db() - 20.0).abs() < 1e-9);
    /// # Ok::<(), slotforge::network::OperationError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the sizes disagree, the frequencies do not rise, or a value is not finite.
    pub fn from_arrays(
        ports: usize,
        frequencies: Vec<f64>,
        s: Vec<Complex64>,
        references: &[Complex64],
        waves: Waves,
    ) -> Result<Self, OperationError> {
        let entries = ports.saturating_mul(frequencies.len());
        let is_frequency = |hz: &f64| hz.is_finite() && *hz >= 0.0;
        let checks = [
            (
                entries > 0,
                "a network needs at least one port and one frequency",
            ),
            (
                s.len() == entries.saturating_mul(ports),
                "the S-parameters must be one square matrix for each frequency",
            ),
            (
                frequencies.iter().all(is_frequency) && frequencies.is_sorted_by(|a, b| a < b),
                "the frequencies must be finite, not negative, and rising",
            ),
            (
                s.iter().all(|s| s.is_finite()),
                "the S-parameters must be finite",
            ),
            (
                [ports, entries].contains(&references.len()),
                "there must be one reference impedance for each port, or for each frequency and port",
            ),
            (
                references.iter().all(|z| z.is_finite() && z.norm() > 0.0),
                "the reference impedances must be finite, and not zero",
            ),
        ];
        if let Some((_, problem)) = checks.iter().find(|(is_met, _)| !is_met) {
            return Err(OperationError::Argument(problem));
        }
        let network = Self {
            waves,
            ..Self::new(ports, frequencies, s, 0.0)
        };
        Ok(network
            .with_references(|point, port| references[(point * ports + port) % references.len()]))
    }

    /// The definition of the waves, which matters only where a reference impedance is complex.
    pub fn waves(&self) -> Waves {
        self.waves
    }
}
