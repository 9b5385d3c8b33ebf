//! The arrays that both of VTK's formats hold, and what they mean for a mesh.

use rustc_hash::FxHashSet;

use crate::error::{Result, ensure, error, reserved};
use crate::formats::deck::{Draft, Holds, Input, Output, Place, Values};
use crate::mesh::Shape::{self, *};
use crate::mesh::{Ids, MOST_COMPONENTS, Mesh, Nodes, SetKind};

/// Each shape, with the codes of the cell types that are read as it. The first is written.
const TYPES: [(Shape, &[i64]); 12] = [
    (Tri3, &[5, 69, 76]),
    (Quad4, &[9, PIXEL, 30, 70, 77]),
    (Tet4, &[10, 71, 78]),
    (Hex8, &[12, VOXEL, 72, 79]),
    (Wedge6, &[WEDGE, 31, 73, 80]),
    (Pyramid5, &[14]),
    (Tri6, &[22, 34]),
    (Quad8, &[23, 28]),
    (Tet10, &[24]),
    (Hex20, &[25, 29, 33]),
    (Wedge15, &[26, 32]),
    (Pyramid13, &[27, 37]),
];
pub const VERTICES: i64 = 2;
const LINE: i64 = 3;
pub const POLYLINE: i64 = 4;
pub const STRIP: i64 = 6;
pub const POLYGON: i64 = 7;
const PIXEL: i64 = 8;
const VOXEL: i64 = 11;
/// VTK documents it the other way round than its other solids.
const WEDGE: i64 = 13;

/// Names of arrays that give the cells' parts, the first present one counting.
const PART_ARRAYS: [&str; 6] = ["part", "gmsh:physical", "CellEntityIds", "mat_id", "material", "medit:ref"];
const LONGEST_NAME: usize = 70;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum On {
    Points,
    Cells,
    Whole,
}

pub struct Array {
    pub name: String,
    pub on: On,
    pub components: usize,
    pub values: Values,
}

#[derive(Default)]
pub struct Grid {
    pub points: Vec<[f64; 3]>,
    pub connectivity: Vec<i64>,
    /// Where each cell's nodes end.
    pub ends: Vec<i64>,
    pub types: Vec<i64>,
    pub arrays: Vec<Array>,
    /// Where the points and the cells begin in the file.
    pub places: [Place; 2],
}

/// The id and the name in `part:7:Door` or `set:3:Rim`.
fn labelled<'a>(name: &'a str, kind: &str) -> Option<(i64, &'a str)> {
    let (id, name) = name.strip_prefix(kind)?.strip_prefix(':')?.split_once(':')?;
    Some((id.parse().ok()?, name))
}

/// Whether an array is a label of the mesh or a field.
pub fn is_read(name: &str, on: On, components: usize) -> bool {
    match is_label(name, on) {
        true => components == 1,
        false => on != On::Whole && (1..=MOST_COMPONENTS).contains(&components) && !name.trim().is_empty(),
    }
}

fn is_label(name: &str, on: On) -> bool {
    match on {
        On::Points => name == "node_id" || labelled(name, "set").is_some(),
        On::Cells => {
            matches!(name, "element_id" | "thickness") || PART_ARRAYS.contains(&name) || labelled(name, "set").is_some()
        }
        On::Whole => labelled(name, "part").is_some(),
    }
}

/// Visits the type and the points of each cell that is written.
pub fn for_each_cell(
    output: &Output,
    mut visit: impl FnMut(i64, &[u32]) -> std::io::Result<()>,
) -> std::io::Result<()> {
    for element in output.mesh.elements() {
        match TYPES.iter().find(|entry| entry.0 == element.shape).expect("every shape has a type").1[0] {
            WEDGE => visit(WEDGE, &element.shape.turned(element.nodes)),
            code => visit(code, element.nodes),
        }?;
    }
    output.segments.iter().try_for_each(|ends| visit(LINE, ends))
}

impl Grid {
    fn array(&self, name: &str, on: On) -> Option<&Values> {
        self.arrays.iter().find(|array| array.name == name && array.on == on).map(|array| &array.values)
    }

    /// The nodes of each cell.
    fn cells(&self) -> impl Iterator<Item = Option<&[i64]>> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts
            .zip(&self.ends)
            .map(|(&start, &end)| self.connectivity.get(usize::try_from(start).ok()?..usize::try_from(end).ok()?))
    }

    /// The elements get the number of their cell, from 1, as their id.
    fn add_cell(&self, cell: usize, nodes: &[i64], part: i64, draft: &mut Draft) -> Result<()> {
        let (code, id) = (self.types[cell], cell as i64 + 1);
        if let Some(node) = nodes.iter().find(|&&node| !(0..self.points.len() as i64).contains(&node)) {
            return Err(error!(File, "cell {cell} names point {node}, but there are {} points", self.points.len()));
        }
        let shape = match (code, nodes.len()) {
            (POLYGON, 3) => Tri3,
            (POLYGON, 4) => Quad4,
            (STRIP, _) => {
                let triangle =
                    |(i, n): (usize, &[i64])| if i % 2 == 0 { [n[0], n[1], n[2]] } else { [n[1], n[0], n[2]] };
                return nodes
                    .windows(3)
                    .enumerate()
                    .map(triangle)
                    .try_for_each(|nodes| draft.add_element(Tri3, id, part, &nodes));
            }
            (0..=POLYLINE | 21 | 35 | 68 | 75, _) => {
                draft.input.skip("points and lines", 1);
                return Ok(());
            }
            (_, count) => {
                let unread = || error!(File, "cell {cell} has the type {code} with {count} points, which is not read");
                TYPES.iter().find(|entry| entry.1.contains(&code)).ok_or_else(unread)?.0
            }
        };
        let is_exact = TYPES.iter().any(|entry| entry.1[0] == code) || matches!(code, PIXEL | VOXEL);
        let fits = if is_exact { nodes.len() == shape.node_count() } else { nodes.len() >= shape.node_count() };
        ensure!(fits, File, "cell {cell} of the type {code} cannot have {} points", nodes.len());
        let mut nodes = if code == WEDGE { shape.turned(nodes) } else { Nodes::from_slice(nodes) };
        if matches!(code, PIXEL | VOXEL) {
            nodes.chunks_exact_mut(4).for_each(|face| face.swap(2, 3));
        }
        draft.add_element(shape, id, part, &nodes)
    }

    fn draft<'a>(&self, input: &'a Input) -> Result<Draft<'a>> {
        let mut draft = Draft::new(input);
        input.go_to(self.places[0]);
        self.points.iter().zip(0..).try_for_each(|(&point, index)| draft.add_node(index, point))?;
        input.go_to(self.places[1]);
        ensure!(
            self.types.len() == self.ends.len(),
            File,
            "there are {} cells, but {} types",
            self.ends.len(),
            self.types.len()
        );
        for Array { name, on, components, values } in &self.arrays {
            let count = components * if *on == On::Points { self.points.len() } else { self.ends.len() };
            ensure!(
                *on == On::Whole || values.len() == count,
                File,
                "the array {name:?} has {} values, not {count}",
                values.len()
            );
            if let Some((id, name)) = labelled(name, "part") {
                draft.name_part(id, name);
            } else if let Some((id, name)) = labelled(name, "set") {
                let (set, first) = if *on == On::Points {
                    (draft.new_set(id, name, Holds::Nodes), 0)
                } else {
                    (draft.new_set(id, name, Holds::Elements), 1)
                };
                (0..count)
                    .filter(|&index| values.whole(index) != 0)
                    .try_for_each(|index| set.add(index as i64 + first))?;
            }
        }
        let (parts, thicknesses) =
            (PART_ARRAYS.iter().find_map(|name| self.array(name, On::Cells)), self.array("thickness", On::Cells));
        for (cell, nodes) in self.cells().enumerate() {
            let (nodes, first) = (
                nodes.ok_or_else(|| error!(File, "the offset of cell {cell} lies outside the connectivity"))?,
                draft.elements.len(),
            );
            self.add_cell(cell, nodes, parts.map_or(0, |parts| parts.whole(cell)), &mut draft)?;
            if let Some(thickness) =
                thicknesses.map(|all| all.real(cell)).filter(|&thickness| thickness > 0.0 && thickness.is_finite())
            {
                (first..draft.elements.len()).try_for_each(|element| draft.set_thickness(element, [thickness; 4]))?;
            }
        }
        Ok(draft)
    }

    pub fn into_mesh(self, input: &Input) -> Result<Mesh> {
        let end = input.place();
        let mut mesh = self.draft(input)?.finish()?;
        let node_ids = self
            .array("node_id", On::Points)
            .map(|ids| (0..ids.len()).map(|index| ids.whole(index)).collect::<Vec<_>>());
        let is_distinct = |ids: &Vec<i64>| ids.iter().collect::<FxHashSet<_>>().len() == ids.len();
        if node_ids.as_ref().is_some_and(|ids| !is_distinct(ids)) {
            input.skip("the array \"node_id\", which repeats ids", 1);
        }
        mesh.labels.node_ids = Ids::new(node_ids.filter(is_distinct).unwrap_or_default());
        for array in self.arrays.iter().filter(|array| !is_label(&array.name, array.on)) {
            let (on, rows): (_, Vec<usize>) = match array.on {
                On::Points => (SetKind::Nodes, (0..self.points.len()).collect()),
                _ => (SetKind::Elements, mesh.element_ids().map(|cell| cell as usize - 1).collect()),
            };
            let (width, mut values) = (array.components, reserved(rows.len() * array.components)?);
            values.extend(
                rows.into_iter().flat_map(|row| row * width..(row + 1) * width).map(|place| array.values.real(place)),
            );
            mesh.set_field(&array.name, on, width, values)?;
        }
        if let Some(ids) = self.array("element_id", On::Cells) {
            mesh.labels.element_ids = Ids::new(mesh.element_ids().map(|cell| ids.whole(cell as usize - 1)).collect());
        }
        // Programs disagree on which way round a wedge is.
        for shape in [Wedge6, Wedge15] {
            let wedges: Vec<usize> =
                (0..mesh.elements().len()).filter(|&index| mesh.element(index).shape == shape).collect();
            if 2 * wedges.iter().filter(|&&index| mesh.is_left_handed(index)).count() > wedges.len() {
                wedges.iter().for_each(|&index| mesh.turn(index));
                input.remark("wedges turned, as most were inside out", wedges.len());
            }
        }
        input.go_to(end);
        Ok(mesh)
    }

    pub fn of(output: &Output) -> std::io::Result<Self> {
        let mut grid = Self { points: output.mesh.nodes().to_vec(), ..Self::of_arrays(output)? };
        for_each_cell(output, |code, nodes| {
            grid.connectivity.extend(nodes.iter().map(|&node| i64::from(node)));
            grid.ends.push(grid.connectivity.len() as i64);
            grid.types.push(code);
            Ok(())
        })?;
        Ok(grid)
    }

    /// Without its points and cells.
    pub fn of_arrays(output: &Output) -> std::io::Result<Self> {
        let (mesh, mut grid) = (output.mesh, Self::default());
        let mut add = |name: &str, on, values| grid.arrays.push(Array { name: name.into(), on, components: 1, values });
        if !mesh.labels.node_ids.given().is_empty() {
            add("node_id", On::Points, Values::Whole(mesh.node_ids().collect()));
        }
        if !mesh.labels.element_ids.given().is_empty() {
            add("element_id", On::Cells, Values::Whole(mesh.element_ids().collect()));
        }
        if !mesh.parts().is_empty() {
            let (groups, group_of) = output.groups(i64::MAX, false)?;
            add("part", On::Cells, Values::Whole(group_of.iter().map(|&group| groups[group].part.id).collect()));
            for part in groups.iter().map(|group| &group.part).filter(|part| !part.name.is_empty()) {
                add(
                    &format!("part:{}:{}", part.id, output.name(&part.name, LONGEST_NAME)),
                    On::Whole,
                    Values::Whole(vec![part.id]),
                );
            }
        }
        output.thicknesses().into_iter().for_each(|all| add("thickness", On::Cells, Values::Real(all)));
        for (set, id) in output.sets.iter().zip(output.set_ids(i64::MAX, true)?) {
            let (on, count) = if set.kind == SetKind::Nodes {
                (On::Points, mesh.nodes().len())
            } else {
                (On::Cells, mesh.elements().len())
            };
            add(
                &format!("set:{id}:{}", output.name(&set.name, LONGEST_NAME)),
                on,
                Values::Marks(count, set.members.clone()),
            );
        }
        output.fields.iter().for_each(|(name, values)| add(name, On::Cells, values.clone()));
        for field in mesh.fields() {
            let on = if field.on == SetKind::Nodes { On::Points } else { On::Cells };
            let name = output.name(&field.name, LONGEST_NAME);
            output.remark("fields left out, as their name is that of a label", usize::from(is_label(&name, on)));
            if !is_label(&name, on) && grid.array(&name, on).is_none() {
                grid.arrays.push(Array {
                    name,
                    on,
                    components: field.components,
                    values: Values::Real(field.values.clone()),
                });
            }
        }
        Ok(grid)
    }
}
