//! Fills a host's own surface mesh, which stays as it is.

use rustc_hash::FxHashMap;

use super::block::{Block, Finish, Middle};
use super::hull::pair;
use super::improve::Improver;
use super::lift::check_upright;
use super::{TETS_IN_CUBE, fill_chambers};
use crate::error::{Error, Result, ensure, error};
use crate::geometry::check_element_count;
use crate::math::{Each, Vec3, area_vector, show};
use crate::mesh::{Element, Mesh, Shape, curved};
use crate::mesher::volume::{Face, Flaw, Sizing, boundary_points, chambers, flaw, key, sides};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

impl Flaw {
    /// `model` takes a place into the user's coordinates.
    pub fn error(&self, model: impl Fn(&Vec3) -> Vec3) -> Error {
        let (what, place) = match self {
            Self::Open(place) => ("is open: an edge has only one triangle", place),
            Self::Flat(place) => ("has a triangle without area", place),
            Self::Doubled(place) => ("has a triangle twice", place),
            Self::Crossing(places) => ("crosses or touches itself", &places[0]),
        };
        error!(Geometry, "the boundary {what} near {}", show(&model(place)))
    }
}

fn triangles(surface: &Mesh) -> Result<Vec<Face>> {
    ensure!(surface.elements().len() > 0, Geometry, "the surface has no triangles");
    let triangle = |(element, id): (Element, i64)| {
        let name = element.shape.name();
        ensure!(
            name == "tri",
            Geometry,
            "element {id} is a {name}; only a surface of triangles can be filled as it is"
        );
        ensure!(element.shape == surface.element(0).shape, Geometry, "element {id} is not of the order of the first");
        Ok([0, 1, 2].each(|corner| element.nodes[corner]))
    };
    surface.elements().zip(surface.element_ids()).map(triangle).collect()
}

fn fill(surface: &Mesh, options: &Options, stop: &Stop) -> Result<Mesh> {
    let (faces, points): (_, Vec<Vec3>) =
        (triangles(surface)?, surface.nodes().iter().map(|&node| node.into()).collect());
    flaw(&points, &faces, stop)?.map_or(Ok(()), |flaw| Err(flaw.error(|place| *place)))?;
    let chambers = chambers(&points, &faces).map_err(|place| {
        error!(Geometry, "the boundary is open: a triangle near {} has the same space on both sides", show(&place))
    })?;

    let mut tets = boundary_points(&points, &faces);
    let weighted = faces.iter().map(|face| (area_vector(&tets.points_of(*face)).norm(), tets.mean_size(face)));
    let (area, sum) = weighted.fold((0.0, 0.0), |sums, (area, size)| (sums.0 + area, sums.1 + area * size));
    let size = options.real_or_auto(Key::Size).unwrap_or(sum / area);
    let cone = |face: &Face| {
        area_vector(&tets.points_of(*face)).dot(&(points[faces[0][0] as usize] - points[face[0] as usize])) / 3.0
    };
    check_element_count(TETS_IN_CUBE * chambers.iter().flatten().map(cone).sum::<f64>() / size.powi(3), size, options)?;
    let (low, high) = options.range(Key::MesherGradation);
    let sizing = Sizing { size, gradation: 0.5 * (low + high), balls: &[], field: None };
    let mut bodies = fill_chambers(&mut tets, chambers.iter().zip(0..), &sizing, options, stop)?.map_err(|place| {
        error!(Geometry, "no tetrahedra were found for the space near {}; improve the triangles there", show(&place))
    })?;
    Improver::new(&mut tets, None, &mut bodies).run(stop)?;
    let block = Block::of(tets, &bodies);
    check_upright(&block)?;

    let mut middles = FxHashMap::default();
    for (element, &face) in surface.elements().zip(&faces) {
        middles.extend(sides(face).each(pair).into_iter().zip(element.nodes[3..].iter().copied()));
    }
    let middle = |edge: [u32; 2], _| middles.get(&edge).map(|&node| Middle::Known(node));
    let part_id = |element: usize| surface.element_part(element).map_or(1, |part| surface.parts()[part].id);
    let is_second_order = surface.element(0).shape == Shape::Tri6 || options.integer(Key::Order) == 2;
    let faces = faces.iter().enumerate().map(|(element, &face)| (key(face), part_id(element))).collect();
    let mut mesh = block
        .finish(Finish { kept: points.len(), ties: None, faces, middle: is_second_order.then_some(&middle) }, stop)?;
    let inverted = (0..mesh.elements().len()).find(|&element| curved::least_share(&mesh, element) <= 0.0);
    let place = inverted.map(|element| show(&mesh.corners(element)[0]));
    ensure!(place.is_none(), Geometry, "the mid-nodes near {} curve too much for any tet", place.unwrap_or_default());
    mesh.take_node_labels(surface);
    Ok(mesh)
}

impl Mesh {
    /// Fills a closed surface of triangles with tetrahedra, whose boundary is just those triangles. The nodes keep
    /// their places, order and ids, and the new ones follow; of several at one point, the first serves. Each enclosed
    /// space is a part; one within another is a void. The option `size` is the size inside, by default that of
    /// the triangles.
    pub fn fill(&self, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let welded = self.welded()?;
        let surface = welded.as_ref().unwrap_or(self);
        if let lost @ 1.. = self.nodes().len() - surface.nodes().len() {
            monitor.log(&format!("nodes left out, as an earlier one is at the very same point: {lost}"));
        }
        on_worker("filling with tetrahedra", monitor, |stop| fill(surface, options, stop))
    }
}
