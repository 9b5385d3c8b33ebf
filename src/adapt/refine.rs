//! Refines a mesh and keeps its nodes: by bisection, by splitting, or by Butterfly subdivision.

use super::butterfly::Butterfly;
use super::complex::Complex;
use super::fabric::{Fabric, pair};
use super::finish::{Form, carry};
use super::outline::{check_only, outline};
use super::remesh::log_short;
use super::skin::Skin;
use super::support::Support;
use crate::error::{Result, ensure};
use crate::field::Manner;
use crate::geometry::Geometry;
use crate::math::Vec3;
use crate::mesh::{Mesh, SetKind, Shape, Simplex};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

/// By default Butterfly takes folds from this many degrees as creases: those of a cube, and not those of an octahedron.
const BUTTERFLY_CREASE: f64 = 80.0;

impl Complex {
    /// Equal lengths are told apart by their nodes, so that no chain of longer edges is a ring.
    fn longest_of(&self, cells: impl Iterator<Item = Simplex>) -> Option<[u32; 2]> {
        let length = |[a, b]: [u32; 2]| ((self.point(a) - self.point(b)).norm_squared().to_bits(), [a, b]);
        cells.flat_map(Simplex::edges).map(pair).max_by_key(|&edge| length(edge))
    }

    /// Rivara's method: an edge is split only when it is the longest of all its elements.
    fn bisect(&mut self, marked: impl Iterator<Item = Simplex>, most: usize, stop: &Stop) -> Result<()> {
        let mut pending: Vec<[u32; 2]> = marked.filter_map(|cell| self.longest_of([cell].into_iter())).collect();
        while let Some(&edge) = pending.last() {
            stop.check().and_then(|()| self.check_count(most))?;
            match self.longest_of(self.around(&edge).map(|cell| cell.nodes)) {
                Some(longest) if longest != edge => pending.push(longest),
                Some(_) => drop(self.split(edge)),
                None => drop(pending.pop()),
            }
        }
        self.check_count(most)
    }
}

/// The elements in a set, those with a node in it, or those with a value above 0 in a field.
fn marked(mesh: &Mesh, name: &str) -> Result<Vec<usize>> {
    let mut sets =
        mesh.sets().iter().filter(|set| set.name == name || set.name.is_empty() && set.id.to_string() == name);
    let (kind, is_marked): (_, Vec<bool>) = match (mesh.field(name), sets.next()) {
        (Ok(field), _) => {
            field.check_finite(mesh)?;
            (field.on, field.values.chunks(field.components).map(|own| own.iter().any(|&value| value > 0.0)).collect())
        }
        (_, Some(set)) => {
            (set.kind, (0..mesh.count_of(set.kind) as u32).map(|own| set.members.binary_search(&own).is_ok()).collect())
        }
        (Err(error), None) => return Err(error.at(format_args!("no set has the name {name:?}"))),
    };
    let has_mark = |&element: &usize| match kind {
        SetKind::Elements => is_marked[element],
        SetKind::Nodes => mesh.element(element).corners().iter().any(|&node| is_marked[node as usize]),
    };
    Ok((0..mesh.elements().len()).filter(has_mark).collect())
}

fn subdivide(
    fabric: &mut Fabric,
    marks: Option<Vec<usize>>,
    is_butterfly: bool,
    has_part: bool,
    stop: &Stop,
) -> Result<usize> {
    let (old, is_uniform) = (is_butterfly.then(|| fabric.clone()), marks.is_none());
    let middles = match marks {
        Some(marks) => fabric.split_some(marks.into_iter(), stop)?,
        None => fabric.split_all(stop)?,
    };
    let Some(butterfly) = old.as_ref().map(Butterfly::new) else { return Ok(0) };
    // The other nodes stay loose, and go onto the smooth surface.
    let goal = |edge| butterfly.middle(edge).filter(|point| is_uniform || butterfly.is_centred(edge, point));
    let goals: Vec<(u32, Vec3)> = middles.into_iter().filter_map(|(edge, node)| Some((node, goal(edge)?))).collect();
    goals.iter().for_each(|goal| fabric.nodes[goal.0 as usize].is_loose = has_part);
    fabric.approach(&goals, stop)
}

/// One level. Also returns the number of nodes that stay short of the surface.
fn refine(
    mesh: &Mesh,
    marks: Option<&str>,
    skin: Option<&Skin>,
    options: &Options,
    stop: &Stop,
) -> Result<(Mesh, usize)> {
    let (scheme, marks) = (options.choice(Key::RefineScheme), marks.map(|name| marked(mesh, name)).transpose()?);
    let (is_butterfly, most) = (scheme == "butterfly", options.integer(Key::ElementLimit) as usize);
    let usual = if is_butterfly { BUTTERFLY_CREASE } else { options.real(Key::CreaseAngle) };
    let (mut fabric, directions) =
        outline(mesh, skin, options.real_or_auto(Key::AdaptCreaseAngle).unwrap_or(usual).to_radians(), stop)?;
    let support = Support::new(mesh, (&fabric, directions), is_butterfly || skin.is_some(), skin, stop)?;
    let mut short = 0;
    if scheme == "bisect" {
        let cells = marks
            .unwrap_or_else(|| (0..mesh.elements().len()).collect())
            .into_iter()
            .map(|own| Simplex::of(mesh.element(own).corners()));
        let mut complex = Complex::of(mesh, fabric)?;
        complex.bisect(cells, most, stop)?;
        fabric = complex.into_fabric();
    } else {
        short = subdivide(&mut fabric, marks, is_butterfly, skin.is_some(), stop)?;
        ensure!(
            fabric.elements.len() <= most,
            Limit,
            "more than {most} elements are needed; raise the option limit.elements"
        );
    }
    short += fabric.lift(&support, stop)?;
    let new = fabric.into_mesh(mesh, &support, Form::like(mesh, true), stop)?.0;
    Ok((carry(mesh, new, Manner::of(options), stop)?, short))
}

fn check_request(mesh: &Mesh, is_marked: bool, options: &Options) -> Result<()> {
    let (scheme, levels) = (options.choice(Key::RefineScheme), options.integer(Key::RefineLevels) as i32);
    match scheme {
        "bisect" => check_only(
            mesh,
            &[Shape::Tri3, Shape::Tet4],
            "bisection takes triangles and tets; choose the scheme split",
        )?,
        "butterfly" => check_only(mesh, &[Shape::Tri3], "Butterfly subdivision takes triangles")?,
        _ if is_marked => {
            check_only(mesh, &[Shape::Tri3], "only triangles are split where marked; bisect tets, or split all")?
        }
        _ => {}
    }
    let pieces = |is_solid: bool| {
        if scheme == "bisect" {
            2f64
        } else if is_solid {
            8.0
        } else {
            4.0
        }
    };
    let needed: f64 =
        mesh.elements().filter(|_| !is_marked).map(|element| pieces(element.shape.is_solid()).powi(levels)).sum();
    let most = options.integer(Key::ElementLimit);
    ensure!(
        needed <= most as f64,
        Limit,
        "{needed:.2e} elements are needed, more than {most}; raise the option limit.elements"
    );
    Ok(())
}

impl Mesh {
    /// A conforming refinement under the options `refine.*`, with the old nodes, and with the parts, sets and fields.
    /// `marks` names a set, or a field that is above 0 where the mesh is to be refined; without it all is. New nodes go
    /// onto the part, if there is one.
    pub fn refine(
        &self,
        marks: Option<&str>,
        part: Option<&Geometry>,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<Self> {
        check_request(self, marks.is_some(), options)?;
        let (mesh, short) = on_worker("refining", monitor, |stop| {
            let skin = part.map(Skin::new);
            let level = |mesh: &Self, before: usize| {
                refine(mesh, marks, skin.as_ref(), options, stop).map(|(new, short)| (new, before + short))
            };
            (1..options.integer(Key::RefineLevels)).try_fold(level(self, 0)?, |(mesh, short), _| level(&mesh, short))
        })?;
        log_short(short, monitor);
        Ok(mesh)
    }
}
