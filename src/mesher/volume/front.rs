//! The faces round the space that is still empty, and the tets that can be put into it or taken back.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::delaunay::clashes;
use super::tets::{Face, Tet, Tets, face, key, reversed, sides};
use crate::math::{Bounds, Each, NONE};

/// A face that meets more cubes is looked at in every search.
const MOST_CUBES: i64 = 64;

#[derive(Clone, Copy)]
pub struct Wall {
    /// It looks into the empty space.
    pub face: Face,
    /// `NONE` for a face of the boundary.
    pub behind: u32,
}

pub struct Front<'a> {
    pub tets: &'a mut Tets,
    walls: FxHashMap<Face, Wall>,
    /// The keys of the walls that meet each cube, and of some that have gone.
    cubes: FxHashMap<[i64; 3], SmallVec<[Face; 8]>>,
    large: Vec<Face>,
    cube: f64,
}

impl<'a> Front<'a> {
    /// Between the faces of a boundary, which look in, and the tets that are there.
    pub fn new(tets: &'a mut Tets, boundary: &[Face]) -> Self {
        let mut walls: FxHashMap<Face, Wall> =
            boundary.iter().map(|&face| (key(face), Wall { face, behind: NONE })).collect();
        for tet in tets.alive() {
            for own in (0..4).filter(|&side| tets.beyond(tet)[side] == NONE).map(|side| face(tets.tet(tet), side)) {
                if walls.remove(&key(own)).is_none() {
                    walls.insert(key(own), Wall { face: own, behind: tet });
                }
            }
        }
        walls.shrink_to_fit();
        let mut front = Self { tets, walls, cubes: FxHashMap::default(), large: Vec::new(), cube: 1.0 };
        front.index();
        front
    }

    /// Forgets the walls that have gone.
    pub fn index(&mut self) {
        let walls = self.walls();
        let mut extents: Vec<f64> =
            walls.iter().map(|wall| Bounds::of(self.tets.points_of(wall.face)).diagonal()).collect();
        extents.sort_by(f64::total_cmp);
        (self.cubes, self.large) = Default::default();
        self.cube = extents.get(extents.len() / 2).map_or(1.0, |median| 1.5 * median);
        walls.into_iter().for_each(|wall| self.insert(wall));
    }

    /// In an order that depends on nothing else.
    pub fn walls(&self) -> Vec<Wall> {
        let mut walls: Vec<Wall> = self.walls.values().copied().collect();
        walls.sort_unstable_by_key(|wall| key(wall.face));
        walls
    }

    pub fn is_closed(&self) -> bool {
        self.walls.is_empty()
    }

    pub fn has(&self, face: Face) -> bool {
        self.walls.get(&key(face)).is_some_and(|wall| sides(wall.face).contains(&[face[0], face[1]]))
    }

    /// `None` if there are more than `most`.
    fn cubes_of(&self, bounds: &Bounds, most: i64) -> Option<impl Iterator<Item = [i64; 3]> + use<>> {
        let [low, high] = [bounds.low, bounds.high].each(|corner| corner.map(|x| (x / self.cube).floor()));
        let ([a, b, c], [x, y, z]) =
            (<[i64; 3]>::from(low.map(|x| x as i64)), <[i64; 3]>::from(high.map(|x| x as i64)));
        let cubes = (a..=x).flat_map(move |i| (b..=y).flat_map(move |j| (c..=z).map(move |k| [i, j, k])));
        ((high - low).add_scalar(1.0).product() <= most as f64).then_some(cubes)
    }

    fn insert(&mut self, wall: Wall) {
        self.walls.insert(key(wall.face), wall);
        match self.cubes_of(&Bounds::of(self.tets.points_of(wall.face)), MOST_CUBES) {
            Some(cubes) => cubes.for_each(|cube| self.cubes.entry(cube).or_default().push(key(wall.face))),
            None => self.large.push(key(wall.face)),
        }
    }

    /// The faces of all walls whose boxes meet this one.
    pub fn near(&self, bounds: &Bounds) -> Vec<Face> {
        let mut keys: Vec<Face> = match self.cubes_of(bounds, self.walls.len() as i64 / 4) {
            Some(cubes) => {
                cubes.filter_map(|cube| self.cubes.get(&cube)).flatten().chain(&self.large).copied().collect()
            }
            None => self.walls.keys().copied().collect(),
        };
        keys.retain(|&own| Bounds::of(self.tets.points_of(own)).meets(bounds));
        keys.sort_unstable();
        keys.dedup();
        keys.iter().filter_map(|own| self.walls.get(own)).map(|wall| wall.face).collect()
    }

    /// Whether a tet over a wall lies in the empty space. `near` has every wall that it could meet.
    pub fn has_room_for(&self, tet: &Tet, near: &[Face]) -> bool {
        (0..4).all(|side| !self.has(face(tet, side))) && !near.iter().any(|&wall| clashes(&self.tets.points, tet, wall))
    }

    /// Returns the new walls.
    pub fn place(&mut self, corners: Tet) -> SmallVec<[Face; 3]> {
        let (tet, mut new) = (self.tets.add(corners), SmallVec::new());
        for side in 0..4 {
            let own = face(&corners, side);
            if let Some(wall) = self.walls.remove(&key(own)) {
                self.tets.link(tet, side, wall.behind);
            } else {
                self.insert(Wall { face: own, behind: tet });
                new.push(own);
            }
        }
        new
    }

    pub fn take_back(&mut self, tet: u32) {
        if tet == NONE || !self.tets.is_alive(tet) {
            return;
        }
        for (side, behind) in self.tets.beyond(tet).into_iter().enumerate() {
            let own = face(self.tets.tet(tet), side);
            if self.walls.remove(&key(own)).is_none() {
                self.insert(Wall { face: reversed(own), behind });
            }
        }
        self.tets.remove(tet);
    }
}
