//! The mandrel that a bent antenna is mounted on: a solid to print, and a note on its use.

mod curve;
mod frame;
mod mesh;
mod note;
#[cfg(test)]
mod tests;

use serde::{Serialize, Serializer};

use super::File;
use crate::antenna::{Antenna, Backing};
use crate::input::{Diagnostic, DiagnosticKind};
use crate::layout::Board;
use curve::Curve;
use frame::Frame;

/// A mandrel's files, and its main dimensions.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mandrel {
    /// The STL file, then the note. They are not for the shop.
    #[serde(skip)]
    pub files: Vec<File>,
    /// The radius of the surface that the bottom copper lies on.
    pub radius_mm: f64,
    /// The angle through which the board turns.
    pub wrap_deg: f64,
    /// The length of the flat at each port.
    pub flats_mm: Vec<f64>,
    /// From port 1's end of the board to the mark at the middle of the slot row, along the board.
    pub middle_mm: f64,
    /// The size of the box round the STL file's solid, along x, y and z.
    pub size_mm: [f64; 3],
    /// What the prediction assumed behind the board. It leaves the mandrel itself out.
    #[serde(serialize_with = "backing_word")]
    pub backing: Backing,
}

/// Why a bent board has no mandrel.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.diagnostic())]
#[non_exhaustive]
pub enum MandrelError {
    /// The radius leaves no room for the frame.
    TooTight,
    /// The board wraps so far round that the frame would run into itself.
    EndsMeet,
}

impl MandrelError {
    /// The same as data.
    pub fn diagnostic(&self) -> Diagnostic {
        let cause = match self {
            Self::TooTight => "the bend is too tight to hold one",
            Self::EndsMeet => "its ends would meet",
        };
        let problem = format!("there is no mandrel, because {cause}");
        DiagnosticKind::Fabrication
            .says(problem)
            .remedy("increase `bend.radius`")
    }
}

/// The mandrel for `board`, which was laid out from `antenna`. Its files' names begin
/// with `stem`. A flat antenna has none, and nor has a panel of coupons alone.
///
/// ```
/// use slotforge::{export, layout::Board, project::Project};
/// let project = Project::load("templates/starters/k25-1x25".as_ref(), &[])?;
/// let board = Board::new(&project.antenna, &project.fab)?;
/// let mandrel = export::mandrel(&board, &project.antenna, "demo")?.unwrap();
/// assert_eq!(mandrel.radius_mm, 99.715);
/// assert_eq!(mandrel.files[0].0, "demo-mandrel.stl");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the bend leaves no room for a mandrel. The board can still be made.
pub fn mandrel(
    board: &Board,
    antenna: &Antenna,
    stem: &str,
) -> Result<Option<Mandrel>, MandrelError> {
    let Some(frame) = Frame::new(board, &antenna.guide) else {
        return Ok(None);
    };
    let Some(curve) = Curve::new(board, &frame) else {
        return Ok(None);
    };
    let depth = curve.frame_depth()?;
    let triangles = mesh::triangles(&frame, &curve, depth);
    let rounded = |value: f64| (value * 1e3).round() / 1e3;
    let ports = frame.ends.iter().filter(|end| end.port.is_some());
    let mut mandrel = Mandrel {
        files: Vec::new(),
        radius_mm: curve.surface,
        wrap_deg: rounded(curve.wrap().to_degrees()),
        flats_mm: ports.map(|end| rounded(end.flat)).collect(),
        middle_mm: rounded(frame.middle),
        size_mm: mesh::size(&triangles).map(rounded),
        backing: antenna.backing,
    };
    let note = note::write(&mandrel, &frame, &curve, stem);
    mandrel.files = vec![
        (format!("{stem}-mandrel.stl"), mesh::stl(&triangles)),
        (format!("{stem}-mandrel.txt"), note.into_bytes()),
    ];
    Ok(Some(mandrel))
}

impl Mandrel {
    /// What the prediction assumed behind the board, and how the mandrel differs, in a sentence.
    pub fn assumption(&self) -> &'static str {
        match self.backing {
            Backing::None => {
                "The prediction assumed air or foam behind the board, and leaves the mandrel out."
            }
            Backing::Metal => {
                "The prediction assumed a wide conductor against the ground, which a plastic print is not."
            }
            Backing::Ideal => {
                "The prediction assumed slots in an endless conductor, which no board on this mandrel has."
            }
        }
    }
}

/// The value of `mount.backing`.
fn backing_word<S: Serializer>(backing: &Backing, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match backing {
        Backing::None => "none",
        Backing::Metal => "metal",
        Backing::Ideal => "ideal",
    })
}
