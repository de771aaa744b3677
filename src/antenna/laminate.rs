//! The substrate and its copper.

/// A copper-clad laminate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Laminate {
    /// The name to order it by.
    pub material: String,
    /// The relative permittivity.
    pub permittivity: f64,
    /// The dielectric loss tangent.
    pub loss_tangent: f64,
    /// The substrate's thickness, without copper.
    pub thickness: f64,
    /// The finished copper thickness. Zero selects the thin-wall model, still with copper's loss.
    pub copper: f64,
    /// The copper's conductivity in S/m; infinite for a perfect conductor.
    pub conductivity: f64,
}
