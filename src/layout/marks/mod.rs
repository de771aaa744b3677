//! The port numbers, the name and the design's hash, etched where the fields are weak.
//!
//! A mark is copper on the bare laminate of the slotted side if there is room. Otherwise it is etched
//! out of copper that lies outside the via walls.

mod font;
mod hash;
mod site;
#[cfg(test)]
mod tests;

use font::Letter;
use site::{Found, Site};

use super::{Board, Contour, Copper, Mark, Surface};

/// The numbers of a name's letters that are tried in turn.
const NAME_LENGTHS: [usize; 7] = [32, 24, 16, 12, 9, 6, 4];

impl Board {
    /// The hash of the antenna's design, as its marks and its report show it.
    ///
    /// The same finished antenna has the same hash, at any shop and on any panel.
    pub fn design_hash(&self) -> &str {
        &self.hash
    }

    /// This board with its marks, which call the antenna `name`.
    ///
    /// It is unchanged if it has them already, or if [`LayoutOptions::has_marks`] was not set.
    ///
    /// [`LayoutOptions::has_marks`]: super::LayoutOptions::has_marks
    pub fn marked(&self, name: &str) -> Self {
        let mut board = self.clone();
        if !std::mem::take(&mut board.needs_marks) {
            return board;
        }
        for piece in &self.pieces {
            let ports = self.ports_of(piece);
            let ports = ports.map(|port| (vec![port.number.to_string()], Some(port.centre.x)));
            // What tells one coupon from another is at the end of its name.
            let own = piece.coupon.as_ref().map(|_| {
                let end = piece
                    .name
                    .split_once('-')
                    .map_or(&*piece.name, |parts| parts.1);
                [vec![piece.name.to_ascii_uppercase()], shortened(end)].concat()
            });
            let words = std::iter::once(vec![self.hash.clone()]).chain(own);
            let words = words.chain([shortened(name)]).map(|forms| (forms, None));
            let mut site = Site::new(self, piece);
            for (forms, port) in ports.chain(words) {
                let found = forms
                    .iter()
                    .find_map(|form| Some((form, site.take(form, port)?)));
                if let Some((_, found)) = &found {
                    board.etch(found);
                }
                board.marks.push(Mark {
                    piece: piece.name.clone(),
                    text: found.as_ref().map_or(&forms[0], |found| found.0).clone(),
                    place: found.map(|(_, found)| (found.surface, found.low, found.high)),
                });
            }
        }
        board
    }

    fn etch(&mut self, found: &Found) {
        let is_ground = found.surface == Surface::Ground;
        let side = if is_ground {
            &mut self.bottom
        } else {
            &mut self.top
        };
        let island = |outline: Contour, lettering: Vec<Contour>| Copper {
            lettering,
            is_mark: true,
            ..Copper::new(outline, Vec::new())
        };
        for Letter { outline, counters } in found.text.draw(found.low, found.cell, is_ground) {
            if let Some(host) = found.host {
                side.copper[host].lettering.push(outline);
                let counters = counters.into_iter();
                side.copper
                    .extend(counters.map(|own| island(own, Vec::new())));
            } else {
                side.copper.push(island(outline, counters));
            }
        }
    }
}

/// `name` in capitals, and then ever less of its beginning.
fn shortened(name: &str) -> Vec<String> {
    let cut = |length| name.to_ascii_uppercase().chars().take(length).collect();
    let mut forms: Vec<String> = NAME_LENGTHS.map(cut).into();
    forms.dedup();
    forms
}
