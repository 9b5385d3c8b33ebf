//! Turns shells to agree with their neighbours.

use super::{Mesh, Sides};

impl Mesh {
    /// In each sheet of shells, turns those that face against most of it. Returns their number.
    pub(crate) fn orient_shells(&mut self) -> usize {
        let shells = self.elements().map(|element| if element.shape.is_solid() { &[] } else { element.corners() });
        let mut neighbours = vec![smallvec::SmallVec::<[(u32, bool); 4]>::new(); self.shapes.len()];
        for edge in Sides::new(shells).edges() {
            if let [a, b] = edge {
                neighbours[a.element as usize].push((b.element, a.from == b.from));
                neighbours[b.element as usize].push((a.element, a.from == b.from));
            }
        }
        let (mut is_seen, mut turned) = (vec![false; neighbours.len()], 0);
        for first in 0..neighbours.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            // Each with whether it faces against the first.
            let (mut sheet, mut next) = (vec![(first, false)], 0);
            while let Some(&(element, is_against)) = sheet.get(next) {
                let new =
                    neighbours[element].iter().filter(|other| !std::mem::replace(&mut is_seen[other.0 as usize], true));
                sheet.extend(new.map(|&(other, differs)| (other as usize, is_against != differs)));
                next += 1;
            }
            let minority = 2 * sheet.iter().filter(|entry| entry.1).count() <= sheet.len();
            for &(element, _) in sheet.iter().filter(|entry| entry.1 == minority) {
                self.turn(element);
                turned += 1;
            }
        }
        turned
    }
}
