//! Plots as data, drawn as self-contained SVG.
//!
//! The plotter is our own because an antenna report needs what no one plotting crate gives
//! together: Smith charts, a mark on every plot that holds synthetic data, and the same bytes on
//! every run. The SVG uses presentation attributes only, with no style sheet, script or element id,
//! so that any number of plots can share a page and any SVG converter draws them as a browser does.
//!
//! A kind of plot supplies a frame that maps data to the page, as [`cartesian`] does. Pens, the
//! legend and the canvas know nothing of axes.

mod axis;
mod canvas;
mod cartesian;
mod chart;
mod clip;
mod hover;
mod legend;
mod map;
mod pen;
mod polar;
mod smith;

pub(crate) use axis::Axis;
pub(crate) use chart::Chart;
pub(crate) use map::Map;
pub(crate) use pen::Pen;
pub(crate) use smith::Smith;

/// Series against two linear axes.
#[derive(Clone, Debug)]
pub(crate) struct Plot {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// In the legend's order. The first is drawn on top.
    pub series: Vec<Series>,
}

/// One trace.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// Its entry in the legend.
    pub name: String,
    pub role: Role,
    pub pen: Pen,
    /// Whether the data is made up, which the plot then says.
    pub synthetic: bool,
    /// In the axes' units. A point that is not finite breaks the line.
    pub points: Vec<(f64, f64)>,
    pub error_bars: Vec<ErrorBar>,
}

/// The upright interval that a point may lie in, in the axes' units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorBar {
    pub x: f64,
    pub low: f64,
    pub high: f64,
}

/// What a series is, which settles how it is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Densely sampled: a line.
    Curve,
    /// The lesser companion of a curve, such as cross-polarisation: a thin line.
    Companion,
    /// A few values: a marker on each, joined by a thin line.
    Samples,
    /// A shaded area behind the rest, between the ends of the error bars. The points are not drawn.
    Band,
}

impl Plot {
    /// Whether there is nothing to draw.
    pub fn is_empty(&self) -> bool {
        self.series.iter().all(|series| series.points.is_empty())
    }

    /// The plot as an `<svg>` element, valid alone or inside HTML.
    pub fn to_svg(&self) -> String {
        cartesian::draw(self).still()
    }

    /// The series that have points.
    fn drawn(&self) -> impl DoubleEndedIterator<Item = &Series> {
        self.series.iter().filter(|s| !s.points.is_empty())
    }

    fn is_synthetic(&self) -> bool {
        self.drawn().any(|series| series.synthetic)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plot(name: &str, synthetic: bool, points: Vec<(f64, f64)>) -> Plot {
        Plot {
            title: "Match".to_owned(),
            x: Axis::new("Frequency (GHz)"),
            y: Axis::new("S11 (dB)"),
            series: vec![Series {
                name: name.to_owned(),
                role: Role::Curve,
                pen: Pen::nth(1),
                synthetic,
                points,
                error_bars: Vec::new(),
            }],
        }
    }

    #[test]
    fn names_stay_text() {
        let svg = plot("<script>&\"\u{1}", false, vec![(0.0, 0.0), (1.0, 1.0)]).to_svg();
        assert!(svg.contains("&lt;script&gt;&amp;&quot;"));
        assert!(!svg.contains("<script") && !svg.contains('\u{1}'));
    }

    #[test]
    fn only_synthetic_data_is_marked() {
        let points = vec![(0.0, 0.0), (1.0, 1.0)];
        let svg = |synthetic| plot("a", synthetic, points.clone()).to_svg();
        assert!(svg(true).contains("SYNTHETIC"));
        assert!(!svg(false).contains("SYNTHETIC"));
    }

    #[test]
    fn degenerate_data_gives_finite_coordinates() {
        for points in [
            vec![],
            vec![(25.0, -3.0)],
            vec![(1.0, f64::NAN), (2.0, 1.0), (3.0, f64::INFINITY)],
            vec![(-1e308, 1e308), (1e308, -1e308)],
        ] {
            let svg = plot("a", false, points).to_svg();
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
        }
    }

    #[test]
    fn hovering_tells_a_sample_with_its_units() {
        let plot = plot("a", false, vec![(24.0, -10.0), (25.5, -20.25)]);
        let svg = cartesian::draw(&plot).with_hints();
        assert!(svg.contains("<title>a: -20.25 dB at 25.5 GHz</title>"));
    }

    #[test]
    fn a_long_sweep_stays_small() {
        let points = (0..200_000).map(|i| (f64::from(i), f64::from(i % 7)));
        assert!(plot("a", false, points.collect()).to_svg().len() < 80_000);
    }
}
