//! Finds what must stay of a mesh: its faces, its lines and its corners.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::fabric::{Cell, Class, Element, Fabric, Memberships, Node, pair};
use super::skin::Skin;
use crate::error::{Result, ensure};
use crate::math::{NONE, Sets, Vec3, angle, simplex, unit};
use crate::mesh::{Mesh, SetKind, Shape, Side, Sides, Simplex, halves, neighbours};
use crate::workers::Stop;

/// Below this many radians a surface is flat and a line straight,
const FLAT: f64 = 1e-4;
/// and between two such pieces this many are a fold.
const KINK: f64 = 0.01;
/// A fold of this many radians is one even where the part has no edge.
const SURELY_SHARP: f64 = 1.05;
/// A node is a tip if the normals round it stray by this many crease angles from their mean.
const TIP: f64 = 1.4;

/// The directions of the smooth surface that a mesh stands for.
#[derive(Default)]
pub struct Directions {
    /// At the corners of each face.
    pub normals: Vec<[Vec3; 3]>,
    /// At the nodes inside lines.
    pub tangents: FxHashMap<u32, Vec3>,
}

struct Numbering<T>(FxHashMap<T, u32>, Vec<T>);

impl<T: Clone + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Self(FxHashMap::default(), Vec::new())
    }

    fn of(&mut self, item: T) -> u32 {
        *self.0.entry(item).or_insert_with_key(|item| {
            self.1.push(item.clone());
            self.1.len() as u32 - 1
        })
    }
}

struct Survey<'a> {
    mesh: &'a Mesh,
    skin: Option<&'a Skin<'a>>,
    crease: f64,
    memberships: Vec<Memberships>,
    /// For each set, whether it has nodes off the borders. One that has none names a border, though it may have all
    /// nodes of an element in a corner.
    is_bulk: Vec<bool>,
    fabric: Fabric,
    /// For each face, its shell or its solid's side, since no line runs through those.
    owners: Vec<(u32, u8)>,
}

fn check_shapes(mesh: &Mesh, stop: &Stop) -> Result<()> {
    ensure!(mesh.elements().len() > 0, Argument, "the mesh has no elements");
    for (index, element) in mesh.elements().enumerate() {
        stop.check()?;
        let has_area = |own: &Simplex| simplex::slopes(&own.points(|node| mesh.point(node))).is_some();
        let is_sound = if element.shape.is_solid() {
            mesh.inversion(index).is_none()
        } else {
            mesh.simplices(index).iter().all(has_area)
        };
        ensure!(is_sound, Geometry, "{} is flat or inverted", mesh.name_of(SetKind::Elements, index));
    }
    Ok(())
}

impl Survey<'_> {
    fn common(&self, nodes: &[u32], only_bulk: bool) -> Memberships {
        let is_common = |set: &u32| nodes.iter().all(|&node| self.memberships[node as usize].contains(set));
        let counts = |set: &u32| !only_bulk || self.is_bulk[*set as usize];
        self.memberships[nodes[0] as usize].iter().copied().filter(is_common).filter(counts).collect()
    }

    fn find_bulk(&mut self, simplices: &[Simplex], elements: &[u32], beyond: &[[u32; 4]]) {
        let (mut is_inner, part) =
            (vec![false; self.memberships.len()], |cell: usize| self.mesh.element_part(elements[cell] as usize));
        simplices.iter().flat_map(|own| own.iter()).for_each(|&node| is_inner[node as usize] = true);
        for (cell, corner) in
            (0..simplices.len()).flat_map(|cell| (0..simplices[cell].len()).map(move |corner| (cell, corner)))
        {
            if beyond[cell][corner] == NONE || part(beyond[cell][corner] as usize) != part(cell) {
                simplices[cell].side(corner).iter().for_each(|&node| is_inner[node as usize] = false);
            }
        }
        let inner = self.memberships.iter().zip(is_inner).filter(|entry| entry.1);
        inner.flat_map(|entry| entry.0).for_each(|&set| self.is_bulk[set as usize] = true);
    }

    /// Lists the elements and the faces, with tags that tell only their classes apart.
    fn add_faces(&mut self, stop: &Stop) -> Result<()> {
        let (mesh, mut classes) = (self.mesh, Numbering::new());
        let (simplices, elements) = mesh.all_simplices(|_| true)?;
        let beyond = neighbours(&simplices)?;
        self.find_bulk(&simplices, &elements, &beyond);
        for (index, element) in mesh.elements().enumerate() {
            stop.check()?;
            let (part, sets) = (mesh.element_part(index), self.common(element.corners(), true));
            let tag = classes.of(Class { is_element: true, part, sets, ..Class::default() });
            self.fabric.elements.push(Element {
                shape: element.shape.first_order(),
                nodes: element.corners().into(),
                tag,
            });
        }
        let facets: FxHashMap<(u32, u8), i64> =
            mesh.facets().iter().map(|own| ((own.element, own.side), own.face)).collect();
        let mut shells = FxHashMap::default();
        for (&nodes, &element) in simplices.iter().zip(&elements).filter(|entry| entry.0.len() == 3) {
            shells.insert(nodes.key(), self.owners.len());
            self.owners.push((element, u8::MAX));
            self.fabric.cells.push(Cell { nodes, tag: self.fabric.elements[element as usize].tag });
        }
        let tag_of =
            |cell: u32| elements.get(cell as usize).map_or(NONE, |&element| self.fabric.elements[element as usize].tag);
        let mut walls = Vec::new();
        for (cell, corner) in (0..simplices.len())
            .filter(|&cell| simplices[cell].len() == 4)
            .flat_map(|cell| (0..4).map(move |corner| (cell, corner)))
        {
            let beside = [cell as u32, beyond[cell][corner]].map(tag_of);
            walls.extend((beside[0] < beside[1]).then(|| (simplices[cell].side(corner), elements[cell], beside)));
        }
        for (nodes, element, beside) in walls {
            stop.check()?;
            let own = &self.fabric.elements[element as usize];
            let has_all = |face: &&[u8]| {
                nodes.iter().all(|node| face.iter().any(|&corner| own.nodes[usize::from(corner)] == *node))
            };
            let side = own.shape.faces().iter().position(has_all).unwrap_or(0);
            let whole: SmallVec<[u32; 4]> =
                own.shape.faces()[side].iter().map(|&corner| own.nodes[usize::from(corner)]).collect();
            let face = facets.get(&(element, side as u8)).copied();
            let class = Class { sets: self.common(&whole, false), face, beside: beside.into(), ..Class::default() };
            match shells.get(&nodes.key()).filter(|_| halves(&whole).count() == 1) {
                Some(&shell) => {
                    let part = classes.1[self.fabric.cells[shell].tag as usize].part;
                    self.fabric.cells[shell].tag = classes.of(Class { is_element: true, part, ..class });
                }
                None => {
                    self.owners.push((element, side as u8));
                    self.fabric.cells.push(Cell { nodes, tag: classes.of(class) });
                }
            }
        }
        self.fabric.classes = classes.1;
        Ok(())
    }

    /// Whether the part or the lack of one allows a fold of this angle to be sharp.
    fn may_be_sharp(&self, ends: [u32; 2], fold: f64) -> bool {
        fold > SURELY_SHARP.max(self.crease)
            || self.skin.is_none_or(|skin| skin.carries(&ends.map(|end| self.fabric.point(end))))
    }

    /// The corners of faces that meet smoothly at a node, and for each face whether one of its corners lies in a plane.
    fn fans(&self, smooth: &[[Side; 2]], normals: &[Vec3]) -> (Vec<u32>, Vec<bool>) {
        let (mut fans, corner) = (Sets::new(3 * normals.len()), |side: &Side, step: u32| {
            (3 * side.element + (side.corner + step) % 3) as usize
        });
        for [a, b] in smooth {
            fans.join(corner(a, 0), corner(b, 1));
            fans.join(corner(a, 1), corner(b, 0));
        }
        let (fans, count) = fans.labels();
        let mut spreads = vec![(0, Vec3::zeros(), 0.0); count];
        for (corner, &fan) in fans.iter().enumerate() {
            let ((faces, first, spread), normal) = (spreads[fan as usize], normals[corner / 3]);
            spreads[fan as usize] =
                if faces == 0 { (1, normal, 0.0) } else { (faces + 1, first, (normal - first).norm().max(spread)) };
        }
        let is_plane = |&fan: &u32| spreads[fan as usize].0 > 2 && spreads[fan as usize].2 < FLAT;
        let is_flat = fans.chunks(3).map(|own| own.iter().any(is_plane)).collect();
        (fans, is_flat)
    }

    /// Gives each patch of faces its own tag, and appends the lines between them. Returns the faces' normals.
    fn add_lines(&mut self, stop: &Stop) -> Result<Vec<[Vec3; 3]>> {
        let faces = self.fabric.cells.clone();
        let normals: Vec<Vec3> =
            faces.iter().map(|face| unit(simplex::direction(&self.fabric.corners(face.nodes)))).collect();
        let fold = |[a, b]: &[Side; 2]| angle(&normals[a.element as usize], &normals[b.element as usize]);
        let is_within_one = |[a, b]: &[Side; 2]| self.owners[a.element as usize] == self.owners[b.element as usize];
        let (sides, mut smooth) = (Sides::new(faces.iter().map(|face| &face.nodes[..])), Vec::new());
        for group in sides.edges() {
            stop.check()?;
            let &[a, b] = group else { continue };
            let (ends, tags) = ([a.from, a.to], [a, b].map(|side| faces[side.element as usize].tag));
            let is_alike = tags[0] == tags[1]
                && self.common(&ends, true).iter().all(|set| self.fabric.classes[tags[0] as usize].sets.contains(set));
            let is_sharp = fold(&[a, b]) >= self.crease - FLAT && self.may_be_sharp(ends, fold(&[a, b]));
            smooth.extend((a.from == b.to && (is_within_one(&[a, b]) || is_alike && !is_sharp)).then_some([a, b]));
        }
        let is_flat = self.fans(&smooth, &normals).1;
        smooth.retain(|own| {
            let is_kink = own.iter().all(|side| is_flat[side.element as usize]) && fold(own) > KINK;
            !is_kink || is_within_one(own) || !self.may_be_sharp([own[0].from, own[0].to], fold(own))
        });

        let mut patches = Sets::new(faces.len());
        smooth.iter().for_each(|[a, b]| _ = patches.join(a.element as usize, b.element as usize));
        let ((patches, count), first) = (patches.labels(), self.fabric.classes.len());
        self.fabric.classes.resize(first + count, Class::default());
        for ((cell, patch), &(element, side)) in self.fabric.cells.iter_mut().zip(patches).zip(&self.owners) {
            self.fabric.classes[first + patch as usize] = self.fabric.classes[cell.tag as usize].clone();
            cell.tag = first as u32 + patch;
            if side == u8::MAX {
                self.fabric.elements[element as usize].tag = cell.tag;
            }
        }
        let mut rest = smooth.iter().map(|own| pair([own[0].from, own[0].to])).peekable();
        for group in sides.edges().filter(|group| rest.next_if_eq(&pair([group[0].from, group[0].to])).is_none()) {
            let mut beside: SmallVec<_> =
                group.iter().map(|side| self.fabric.cells[side.element as usize].tag).collect();
            let nodes = Simplex::of(&[group[0].from, group[0].to]);
            beside.sort_unstable();
            self.fabric.cells.push(Cell { nodes, tag: self.fabric.classes.len() as u32 });
            self.fabric.classes.push(Class { sets: self.common(&nodes, false), beside, ..Class::default() });
        }
        Ok(self.smooth_normals(&faces, &normals, self.fans(&smooth, &normals)))
    }

    /// Max's weights make them exact on a sphere. Beside a plane they are the plane's. Marks tips and pinches as corners.
    fn smooth_normals(
        &mut self,
        faces: &[Cell],
        normals: &[Vec3],
        (fans, is_flat): (Vec<u32>, Vec<bool>),
    ) -> Vec<[Vec3; 3]> {
        let mut sums = vec![[Vec3::zeros(); 2]; fans.len()];
        for (place, &fan) in fans.iter().enumerate() {
            let (corners, corner) = (self.fabric.corners(faces[place / 3].nodes), place % 3);
            let [u, v] = [1, 2].map(|step| corners[(corner + step) % 3] - corners[corner]);
            sums[fan as usize][usize::from(is_flat[place / 3])] += u.cross(&v) / (u.norm_squared() * v.norm_squared());
        }
        let normal = |fan: u32| sums[fan as usize][1].try_normalize(0.0).unwrap_or_else(|| unit(sums[fan as usize][0]));
        let (mut firsts, mut is_on_line) = (vec![NONE; self.fabric.nodes.len()], vec![false; self.fabric.nodes.len()]);
        self.fabric.cells_of(2).flat_map(|line| line.nodes.iter()).for_each(|&node| is_on_line[node as usize] = true);
        for (place, &fan) in fans.iter().enumerate() {
            let node = faces[place / 3].nodes[place % 3] as usize;
            let is_pinched = ![NONE, fan].contains(&std::mem::replace(&mut firsts[node], fan));
            self.fabric.nodes[node].is_corner |=
                !is_on_line[node] && (is_pinched || angle(&normal(fan), &normals[place / 3]) > TIP * self.crease);
        }
        fans.chunks(3).map(|own| [0, 1, 2].map(|corner| normal(own[corner]))).collect()
    }

    /// Marks the corners of the lines, and gives each run between them one tag. Returns the tangents.
    fn join_lines(&mut self) -> FxHashMap<u32, Vec3> {
        let (fabric, first) = (&mut self.fabric, self.owners.len());
        let lines: Vec<Cell> = fabric.cells[first..].into();
        let mut uses: Vec<(u32, usize)> =
            lines.iter().enumerate().flat_map(|(line, own)| own.nodes.iter().map(move |&node| (node, line))).collect();
        uses.sort_unstable();
        let (mut joints, mut is_straight) = (Vec::new(), vec![false; lines.len()]);
        for at in uses.chunk_by(|a, b| a.0 == b.0) {
            fabric.nodes[at[0].0 as usize].is_corner = true;
            if let &[(node, a), (_, b)] = at {
                let away = |line: usize| {
                    fabric.point(lines[line].nodes[usize::from(lines[line].nodes[0] == node)]) - fabric.point(node)
                };
                let ways = [-away(a), away(b)];
                [a, b].iter().for_each(|&line| is_straight[line] |= angle(&ways[0], &ways[1]) < FLAT);
                joints.push((node, [a, b], ways));
            }
        }
        let (mut runs, mut tangents) = (Sets::new(lines.len()), FxHashMap::default());
        for (node, [a, b], ways) in joints {
            let limit = if is_straight[a] && is_straight[b] { KINK } else { self.crease - FLAT };
            if angle(&ways[0], &ways[1]) < limit
                && fabric.classes[lines[a].tag as usize] == fabric.classes[lines[b].tag as usize]
            {
                // These weights are exact on a circle.
                let round = ways.iter().map(|way| way / way.norm_squared()).sum();
                tangents.insert(
                    node,
                    unit([a, b].iter().position(|&line| is_straight[line]).map_or(round, |straight| ways[straight])),
                );
                fabric.nodes[node as usize].is_corner = false;
                runs.join(a, b);
            }
        }
        (0..lines.len()).for_each(|line| fabric.cells[first + line].tag = lines[runs.find(line)].tag);
        tangents
    }

    /// A node stays if it is in a set that the new nodes round it would not join.
    fn pin_members(&mut self) {
        let (fabric, mut is_seen) = (&mut self.fabric, vec![false; self.memberships.len()]);
        let cells = fabric.cells.iter().rev().map(|cell| (&cell.nodes[..], cell.tag));
        for (nodes, tag) in cells.chain(fabric.elements.iter().map(|element| (&element.nodes[..], element.tag))) {
            for node in
                nodes.iter().map(|&node| node as usize).filter(|&node| !std::mem::replace(&mut is_seen[node], true))
            {
                fabric.nodes[node].is_corner |= self.memberships[node] != fabric.classes[tag as usize].sets;
            }
        }
    }
}

/// Folds and turns of `crease` radians or more are sharp.
pub fn outline(mesh: &Mesh, skin: Option<&Skin>, crease: f64, stop: &Stop) -> Result<(Fabric, Directions)> {
    check_shapes(mesh, stop)?;
    let mut memberships = vec![Memberships::new(); mesh.nodes().len()];
    for (set, index) in mesh.sets().iter().zip(0..).filter(|entry| entry.0.kind == SetKind::Nodes) {
        set.members.iter().for_each(|&node| memberships[node as usize].push(index));
    }
    let node = |origin: u32| Node {
        origin,
        is_loose: false,
        tie: mesh.ties().get(origin as usize).copied(),
        ..Node::new(mesh.point(origin))
    };
    let nodes = (0..mesh.nodes().len() as u32).map(node).collect();
    let fabric = Fabric { nodes, elements: Vec::new(), cells: Vec::new(), classes: Vec::new() };
    let mut survey =
        Survey { mesh, skin, crease, memberships, is_bulk: vec![false; mesh.sets().len()], fabric, owners: Vec::new() };
    survey.add_faces(stop)?;
    let directions = Directions { normals: survey.add_lines(stop)?, tangents: survey.join_lines() };
    survey.pin_members();
    Ok((survey.fabric, directions))
}

/// Fails unless all elements have one of these shapes, in either order.
pub fn check_only(mesh: &Mesh, shapes: &[Shape], what: &str) -> Result<()> {
    let other = mesh.elements().position(|element| !shapes.contains(&element.shape.first_order()));
    other.map_or(Ok(()), |index| {
        let (name, shape) = (mesh.name_of(SetKind::Elements, index), mesh.element(index).shape.name());
        Err(crate::error::error!(Argument, "{name} is a {shape}, but {what}"))
    })
}
