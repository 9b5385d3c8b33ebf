//! Makes a mesh of a fabric: nodes onto their lines and faces, mid-nodes, and the labels and fields of the old mesh.

use rustc_hash::FxHashMap;

use super::fabric::{Cell, Element, Fabric, Node, pair};
use super::support::Support;
use crate::error::Result;
use crate::field::{Manner, transfer};
use crate::math::{NONE, Vec3, simplex};
use crate::mesh::{Facet, Ids, Mesh, MeshSet, SetKind, Simplex, curved, least_jacobian};
use crate::workers::Stop;

/// Going onto its support, a node may leave an element this share of its worst corner.
const KEPT_SHARE: f64 = 0.25;
/// The field in which an estimate leaves each element's error. It says nothing of another mesh.
pub const ERROR: &str = "error";

impl Fabric {
    /// `flat` are the points that tell which way up a shell is.
    fn worst_corner(element: &Element, points: &[Vec3], flat: &[Vec3]) -> f64 {
        let (nodes, count) = (&element.nodes, element.nodes.len());
        if element.shape.is_solid() {
            return least_jacobian(element.shape, |corner| points[nodes[corner] as usize]);
        }
        let normal = |points: &[Vec3], corner: usize| {
            simplex::direction(&[0, 1, count - 1].map(|step| points[nodes[(corner + step) % count] as usize]))
        };
        (0..count).map(|corner| normal(points, corner).dot(&normal(flat, corner))).fold(f64::INFINITY, f64::min)
    }

    /// Moves nodes to their goals, but for those of the elements that this would spoil, which go less far. Returns their number.
    pub fn approach(&mut self, goals: &[(u32, Vec3)], stop: &Stop) -> Result<usize> {
        let before: Vec<Vec3> = self.nodes.iter().map(|node| node.point).collect();
        let (mut points, mut setbacks, mut is_settled) = (before.clone(), vec![0u8; before.len()], false);
        goals.iter().for_each(|&(node, goal)| points[node as usize] = goal);
        let mut suspects: Vec<&Element> = self.elements.iter().collect();
        while !std::mem::replace(&mut is_settled, true) {
            suspects.retain(|element| element.nodes.iter().any(|&node| points[node as usize] != before[node as usize]));
            for element in &suspects {
                stop.check()?;
                if Self::worst_corner(element, &points, &before)
                    > KEPT_SHARE * Self::worst_corner(element, &before, &before)
                {
                    continue;
                }
                for node in element.nodes.iter().map(|&node| node as usize) {
                    if points[node] != before[node] {
                        (setbacks[node], is_settled) = (setbacks[node] + 1, false);
                        points[node] =
                            if setbacks[node] > 4 { before[node] } else { before[node].lerp(&points[node], 0.6) };
                    }
                }
            }
        }
        self.nodes.iter_mut().zip(points).for_each(|(node, point)| node.point = point);
        Ok(setbacks.iter().filter(|&&count| count > 0).count())
    }

    fn lines_and_faces(&self) -> impl Iterator<Item = &Cell> {
        self.cells_of(2).chain(self.cells_of(3))
    }

    /// Takes the loose nodes onto their support, and returns how many could not go all the way.
    pub fn lift(&mut self, support: &Support, stop: &Stop) -> Result<usize> {
        let (mut goals, mut nodes) = (Vec::new(), self.nodes.clone());
        for cell in self.lines_and_faces().filter(|_| support.is_curved()) {
            stop.check()?;
            for &node in cell.nodes.iter() {
                let own = &mut nodes[node as usize];
                let foot =
                    || support.project(cell.tag, &own.point, &simplex::direction(&self.corners(cell.nodes)), true);
                if let Some(foot) = own.is_loose.then(foot).flatten() {
                    goals.push((node, foot.point));
                    own.tie = foot.tie;
                }
                own.is_loose = false;
            }
        }
        self.nodes = nodes;
        self.approach(&goals, stop)
    }

    /// Returns the line or face of each new node that lies on one.
    fn add_middles(&mut self, support: &Support, stop: &Stop) -> Result<Vec<(u32, u32)>> {
        let mut carriers: FxHashMap<[u32; 2], Cell> = FxHashMap::default();
        for cell in self.lines_and_faces() {
            cell.nodes.edges().for_each(|edge| _ = carriers.entry(pair(edge)).or_insert(*cell));
        }
        let (mut known, mut bound, mut elements) =
            (FxHashMap::default(), Vec::new(), std::mem::take(&mut self.elements));
        for element in &mut elements {
            stop.check()?;
            for edge in element.shape.edges() {
                let ends = pair(edge.map(|end| element.nodes[usize::from(end)]));
                element.nodes.push(*known.entry(ends).or_insert_with(|| {
                    let (middle, carrier) = (0.5 * (self.point(ends[0]) + self.point(ends[1])), carriers.get(&ends));
                    let project = |cell: &Cell| {
                        support.project(cell.tag, &middle, &simplex::direction(&self.corners(cell.nodes)), true)
                    };
                    let foot = carrier.filter(|_| support.is_curved()).and_then(project);
                    self.nodes
                        .push(foot.map_or(Node::new(middle), |foot| Node { tie: foot.tie, ..Node::new(foot.point) }));
                    bound.extend(carrier.map(|cell| (self.nodes.len() as u32 - 1, cell.tag)));
                    self.nodes.len() as u32 - 1
                }));
            }
            element.shape = element.shape.second_order();
        }
        self.elements = elements;
        Ok(bound)
    }

    fn facets(&self) -> Vec<Facet> {
        let named = self.cells_of(3).filter_map(|cell| Some((cell.nodes.key(), self.classes[cell.tag as usize].face?)));
        let (faces, mut facets): (FxHashMap<Simplex, i64>, _) = (named.collect(), Vec::new());
        for (own, element) in self.elements.iter().zip(0..).filter(|_| !faces.is_empty()) {
            for (corners, side) in own.shape.faces().iter().zip(0..) {
                let half = |first: usize| {
                    Simplex::of(&[0, 1, 2].map(|step| own.nodes[usize::from(corners[(first + step) % corners.len()])]))
                        .key()
                };
                facets.extend((0..2).find_map(|first| faces.get(&half(first))).map(|&face| Facet {
                    element,
                    side,
                    face,
                }));
            }
        }
        facets
    }

    /// For each set of the old mesh, the new nodes in it, in any order.
    fn members(&self, source: &Mesh, bound: &[(u32, u32)]) -> Vec<Vec<u32>> {
        let mut heirs = vec![NONE; source.nodes().len()];
        self.nodes
            .iter()
            .zip(0..)
            .filter(|entry| entry.0.origin != NONE)
            .for_each(|(node, index)| heirs[node.origin as usize] = index);
        let old = |set: &MeshSet| {
            set.members.iter().filter(|_| set.kind == SetKind::Nodes).map(|&node| heirs[node as usize]).collect()
        };
        let mut members: Vec<Vec<u32>> = source.sets().iter().map(old).collect();
        let cells = self.cells.iter().map(|cell| (&cell.nodes[..], cell.tag));
        let others = self.elements.iter().map(|element| (&element.nodes[..], element.tag));
        for (nodes, tag) in cells.chain(others).chain(bound.iter().map(|own| (std::slice::from_ref(&own.0), own.1))) {
            self.classes[tag as usize].sets.iter().for_each(|&set| members[set as usize].extend(nodes));
        }
        members
    }

    /// With the parts, the facets and the sets of nodes of `source`, which it was made from. Also returns the nodes.
    pub fn into_mesh(mut self, source: &Mesh, support: &Support, form: Form, stop: &Stop) -> Result<(Mesh, Vec<Node>)> {
        let bound = if form.is_second_order { self.add_middles(support, stop)? } else { Vec::new() };
        let mut numbers = vec![NONE; self.nodes.len()];
        numbers[..source.nodes().len()].fill(if form.keeps_nodes && !form.is_second_order { 0 } else { NONE });
        self.elements.iter().flat_map(|element| &element.nodes).for_each(|&node| numbers[node as usize] = 0);
        numbers.iter_mut().filter(|number| **number != NONE).zip(0..).for_each(|(number, count)| *number = count);
        let nodes: Vec<Node> =
            self.nodes.iter().zip(&numbers).filter(|entry| *entry.1 != NONE).map(|entry| *entry.0).collect();

        let mut mesh = Mesh::new();
        mesh.add_nodes(&nodes.iter().map(|node| node.point.into()).collect::<Vec<_>>())?;
        for run in self.elements.chunk_by(|a, b| a.shape == b.shape) {
            let connectivity: Vec<u32> =
                run.iter().flat_map(|element| &element.nodes).map(|&node| numbers[node as usize]).collect();
            mesh.add_elements(run[0].shape, &connectivity)?;
        }
        if form.is_second_order {
            let mut is_bound = vec![false; nodes.len()];
            bound.iter().for_each(|own| is_bound[numbers[own.0 as usize] as usize] = true);
            mesh.has_solids().then(|| curved::bend_inner_edges(&mut mesh, &is_bound, stop)).transpose()?;
            curved::straighten_inverted(&mut mesh, stop)?;
        }
        if form.keeps_nodes {
            let old = nodes.iter().take_while(|node| node.origin != NONE);
            mesh.labels.node_ids = Ids::new(old.map(|node| source.labels.node_ids.of(node.origin as usize)).collect());
        }
        let parts = self
            .elements
            .iter()
            .map(|element| self.classes[element.tag as usize].part.map_or(NONE, |part| part as u32));
        mesh.take_parts(source.parts(), parts.collect());
        for (set, members) in source.sets().iter().zip(self.members(source, &bound)) {
            let members = members
                .into_iter()
                .filter_map(|node| numbers.get(node as usize).copied().filter(|&number| number != NONE));
            mesh.push_set(set, members.collect());
        }
        mesh.facets = self.facets();
        Ok((mesh, nodes))
    }
}

#[derive(Clone, Copy)]
pub struct Form {
    pub is_second_order: bool,
    /// Whether the old nodes keep their ids, and in first order their indices.
    pub keeps_nodes: bool,
}

impl Form {
    pub fn like(source: &Mesh, keeps_nodes: bool) -> Self {
        Self { is_second_order: source.elements().any(|element| element.shape.is_second_order()), keeps_nodes }
    }
}

/// Gives a new mesh of the same body the fields, the sets of elements and the thicknesses of the old one.
pub fn carry(source: &Mesh, mut mesh: Mesh, manner: Manner, stop: &Stop) -> Result<Mesh> {
    let (fields, holders) = transfer(source, &mesh, Manner { reach: f64::INFINITY, ..manner }, stop)?;
    for field in fields.into_iter().filter(|field| field.name != ERROR || field.on == SetKind::Nodes) {
        mesh.set_field(&field.name, field.on, field.components, field.values)?;
    }
    for set in source.sets().iter().filter(|set| set.kind == SetKind::Elements) {
        let members = (0..).zip(&holders).filter(|entry| set.members.binary_search(entry.1).is_ok());
        mesh.push_set(set, members.map(|entry| entry.0).collect());
    }
    let thickness =
        |&holder: &u32| source.corner_thicknesses(holder as usize).and(source.element_thickness(holder as usize));
    if holders.iter().any(|holder| thickness(holder).is_some()) {
        mesh.labels.thicknesses = holders.iter().map(|holder| [thickness(holder).unwrap_or(0.0); 4]).collect();
    }
    Ok(mesh)
}
