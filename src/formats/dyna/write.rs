//! Writes a keyword deck in the standard format, or in the long one where ids or coordinates need it.

use std::io::{Result, Write};

use crate::formats::deck::{Exponent, Output, as_hexahedron, fitted};
use crate::math::Vec3;
use crate::mesh::{Nodes, SetKind, Shape, face_name};
use crate::options::Key;

const LARGEST_SHORT_ID: i64 = 99_999_999;
/// Sixteen columns must place a node to within this share of the mesh's diagonal.
const ROUNDING: f64 = 1e-11;
const LONGEST_TITLE: usize = 69;

struct Deck<'a> {
    output: &'a Output<'a>,
    out: &'a mut dyn Write,
    is_long: bool,
    largest: i64,
    nodes: Vec<i64>,
    elements: Vec<i64>,
}

fn needs_long_format(output: &Output) -> bool {
    let mesh = output.mesh;
    let [low, high] = mesh.bounds().map(Vec3::from);
    let ids = mesh.node_ids().chain(mesh.element_ids()).chain(mesh.parts().iter().map(|part| part.id));
    // A sign and the point leave fourteen digits.
    let rounding = 0.5 * 10f64.powf(low.amax().max(high.amax()).log10().floor() - 13.0);
    ids.chain(output.sets.iter().map(|set| set.id)).any(|id| id > LARGEST_SHORT_ID)
        || rounding > ROUNDING * (high - low).norm()
}

impl<'a> Deck<'a> {
    fn begin(output: &'a Output, out: &'a mut dyn Write) -> Result<Self> {
        let is_long = match output.options.choice(Key::Fields) {
            "auto" => needs_long_format(output),
            choice => choice == "wide",
        };
        let largest = if is_long { i64::MAX } else { LARGEST_SHORT_ID };
        writeln!(out, "*KEYWORD{}", if is_long { " LONG=Y" } else { "" })?;
        Ok(Self {
            output,
            out,
            is_long,
            largest,
            nodes: output.node_ids(largest)?,
            elements: output.element_ids(largest, true)?,
        })
    }

    fn width(&self, standard: usize) -> usize {
        if self.is_long { 20 } else { standard }
    }

    fn card(&mut self, (ids, id_width): (&[i64], usize), (reals, real_width): (&[f64], usize)) -> Result<()> {
        let (id_width, width) = (self.width(id_width), self.width(real_width));
        ids.iter().try_for_each(|id| write!(self.out, "{id:>id_width$}"))?;
        reals.iter().try_for_each(|&value| write!(self.out, "{:>width$}", fitted(value, width, Exponent::Letter)))?;
        writeln!(self.out)
    }

    fn ids(&mut self, ids: &[i64], width: usize) -> Result<()> {
        self.card((ids, width), (&[], 0))
    }

    /// In the first column, a `*` or a `$` would make it a keyword or a comment.
    fn title(&mut self, keyword: &str, name: &str) -> Result<()> {
        let title = self.output.name(name, LONGEST_TITLE);
        writeln!(self.out, "{keyword}\n{}{title}", if title.starts_with(['*', '$']) { " " } else { "" })
    }

    fn shell(&self, shape: Shape, nodes: &[i64]) -> Nodes<i64> {
        match shape {
            Shape::Tri3 => [0, 1, 2, 2].map(|i| nodes[i]).into_iter().collect(),
            Shape::Tri6 => [0, 1, 2, 2, 3, 4, 5, 5].map(|i| nodes[i]).into_iter().collect(),
            _ => nodes.into(),
        }
    }

    /// `keyword` is the one that the element before stood under.
    fn element(&mut self, index: usize, part: i64, keyword: &mut &'static str) -> Result<()> {
        let (mut shape, mut nodes) = self.output.element(index, &self.nodes);
        if matches!(shape, Shape::Wedge15 | Shape::Pyramid13) {
            (shape, nodes) = self.output.lowered(shape, &nodes);
        }
        let thicknesses = self.output.mesh.corner_thicknesses(index);
        let own = match shape {
            Shape::Hex20 => "*ELEMENT_SOLID_H20",
            Shape::Tet10 => "*ELEMENT_SOLID\n$ ten nodes",
            _ if shape.is_solid() => "*ELEMENT_SOLID",
            _ if thicknesses.is_some() => "*ELEMENT_SHELL_THICKNESS",
            _ => "*ELEMENT_SHELL",
        };
        if std::mem::replace(keyword, own) != own {
            writeln!(self.out, "{own}")?;
        }
        let head = [self.elements[index], part];
        if matches!(shape, Shape::Hex20 | Shape::Tet10) {
            return [&head[..]].into_iter().chain(nodes.chunks(10)).try_for_each(|ids| self.ids(ids, 8));
        }
        let nodes = if shape.is_solid() { as_hexahedron(shape, &nodes).1 } else { self.shell(shape, &nodes) };
        self.ids(&[&head[..], &nodes].concat(), 8)?;
        let Some(own) = thicknesses else { return Ok(()) };
        let corners = [0, 1, 2, own.len() - 1].map(|corner| own[corner]);
        self.card((&[], 0), (&corners, 16))?;
        if shape.is_second_order() {
            self.card((&[], 0), (&[0, 1, 2, 3].map(|side| 0.5 * (corners[side] + corners[(side + 1) % 4])), 16))?;
        }
        Ok(())
    }

    /// Each face's facets, for pressures and contacts. A triangle repeats its last corner.
    fn segments(&mut self) -> Result<()> {
        let mesh = self.output.mesh;
        let faces = mesh.facets_by_face();
        let keeps_ids = faces.keys().all(|id| (1..=self.largest).contains(id));
        for ((face, facets), number) in faces.into_iter().zip(1..) {
            self.title("*SET_SEGMENT_TITLE", &face_name(face))?;
            self.ids(&[if keeps_ids { face } else { number }], 10)?;
            for (shape, nodes) in facets.iter().map(|facet| mesh.face_of(facet.element as usize, facet.side.into())) {
                self.ids(&[0, 1, 2, shape.corner_count() - 1].map(|corner| self.nodes[nodes[corner] as usize]), 10)?;
            }
        }
        Ok(())
    }

    fn sets_and_end(&mut self) -> Result<()> {
        let (output, mesh) = (self.output, self.output.mesh);
        for (set, id) in output.sets.iter().zip(output.set_ids(self.largest, true)?) {
            let members = set.members.iter().map(|&member| member as usize);
            let elements = |of_solids: bool| {
                members
                    .clone()
                    .filter(|&i| mesh.element(i).shape.is_solid() == of_solids)
                    .map(|i| self.elements[i])
                    .collect()
            };
            let lists: Vec<(&str, Vec<i64>)> = match set.kind {
                SetKind::Nodes => {
                    vec![("*SET_NODE_LIST_TITLE", members.clone().map(|node| self.nodes[node]).collect())]
                }
                SetKind::Elements => {
                    vec![("*SET_SHELL_LIST_TITLE", elements(false)), ("*SET_SOLID_TITLE", elements(true))]
                }
            };
            let lists: Vec<_> = lists.into_iter().filter(|list| !list.1.is_empty()).collect();
            output.remark("sets split into one of shells and one of solids", lists.len().saturating_sub(1));
            for (keyword, ids) in lists {
                self.title(keyword, &set.name)?;
                [&[id][..]].into_iter().chain(ids.chunks(8)).try_for_each(|ids| self.ids(ids, 10))?;
            }
        }
        writeln!(self.out, "*END")
    }
}

pub fn write_sets(output: &Output, out: &mut dyn Write) -> Result<()> {
    Deck::begin(output, out)?.sets_and_end()
}

pub fn write(output: &Output, out: &mut dyn Write) -> Result<()> {
    let mut deck = Deck::begin(output, out)?;
    let (groups, group_of) = output.groups(deck.largest, false)?;
    writeln!(deck.out, "$ Written by meshfront. The material 1, and sections without a card, are yours\n$ to define.")?;
    for group in &groups {
        let id = group.part.id;
        deck.title("*PART", &group.part.name)?;
        deck.ids(&[id, id, 1], 10)?;
        if let Some(thickness) = group.part.thickness {
            let shapes = || group.elements.iter().map(|&element| output.mesh.element(element).shape);
            let form =
                [(Shape::Quad8, 23), (Shape::Tri6, 24)].into_iter().find(|form| shapes().any(|shape| shape == form.0));
            writeln!(deck.out, "*SECTION_SHELL")?;
            deck.ids(&[id, form.map_or(2, |form| form.1)], 10)?;
            deck.card((&[], 0), (&[thickness; 4], 10))?;
        }
    }
    writeln!(deck.out, "*NODE")?;
    for (index, point) in output.mesh.nodes().iter().enumerate() {
        deck.card((&[deck.nodes[index]], 8), (point, 16))?;
    }
    let mut keyword = "";
    for (index, &group) in group_of.iter().enumerate() {
        deck.element(index, groups[group].part.id, &mut keyword)?;
    }
    deck.segments()?;
    deck.sets_and_end()
}
