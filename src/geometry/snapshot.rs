//! Copies a host's curves and surfaces: exactly where it gives exact data, else by fitting.

use super::brep::{Brep, Edge, Face, Use};
use super::checked::Checked;
use super::curve::Curve;
use super::fit::{self, CurveSource, SurfaceSource};
use super::host::{EdgeUse, Host};
use super::loops;
use super::sew::WIDEST;
use super::spline::Spline;
use super::surface::{Form, Surface, on_axis};
use super::topology::{RawEdge, RawFace, Topology};
use crate::error::{Result, ensure, error};
use crate::math::{Digest, Vec2, Vec3, lerp, polyline_length, steps};
use crate::options::{Key, Options};
use crate::workers::{Monitor, report};

/// Fits keep within this share of the target size.
const FIT: f64 = 1e-3;
/// Without a size, the target size is the diagonal over this.
pub const SIZES_PER_DIAGONAL: f64 = 50.0;
/// Sizes below this share of the diagonal are refused: the tolerances derived from them would drown in rounding.
const SMALLEST_SIZE: f64 = 1e-5;
/// Where exact data is compared with the host's points. The shares avoid the usual places of symmetry.
const CHECKS: [f64; 5] = [0.0, 0.23, 0.51, 0.86, 1.0];

pub fn check_size(size: f64, diagonal: f64) -> Result<()> {
    ensure!(
        size >= SMALLEST_SIZE * diagonal,
        Limit,
        "the size {size:e} is below the limit of {SMALLEST_SIZE:e} times the part's diagonal of {diagonal:.4e}; \
         choose a larger size"
    );
    Ok(())
}

pub fn sewing_tolerance(options: &Options, diagonal: f64) -> f64 {
    options.real_or_auto(Key::Sewing).unwrap_or(1e-4 * diagonal)
}

struct Reader<'a> {
    host: Checked<'a>,
    size: f64,
    extent: f64,
    /// The gap that two edges of a loop may leave, beside their tolerances.
    slack: f64,
    notices: Vec<String>,
}

/// Reads the host once, and says what it had to work around.
pub fn take(host: &dyn Host, options: &Options, monitor: &mut dyn Monitor) -> Result<(Brep, Digest, Vec<String>)> {
    let host = Checked(host);
    let mut topology = Topology::read(&host, monitor)?;
    let extent = topology.extent(&host)?;
    let sewing = sewing_tolerance(options, extent);
    let slack = sewing.max(1e-4 * extent);
    topology.measure_tolerances(WIDEST * extent);
    topology.check_connections(slack)?;
    let size = options.real_or_auto(Key::Size).unwrap_or(extent / SIZES_PER_DIAGONAL).min(extent / 4.0);
    check_size(size, extent)?;

    let mut reader = Reader { host, size, extent, slack, notices: Vec::new() };
    let (mut edges, mut faces) = (Vec::new(), Vec::new());
    let total = topology.edges.len() + topology.faces.len();
    for edge in &topology.edges {
        report(monitor, "reading curves and surfaces", edges.len(), total)?;
        edges.push(reader.edge(edge).map_err(|error| error.at(format_args!("edge {}", edge.id)))?);
    }
    for face in &topology.faces {
        report(monitor, "reading curves and surfaces", edges.len() + faces.len(), total)?;
        faces.push(reader.face(face, &topology, &edges).map_err(|error| error.at(format_args!("face {}", face.id)))?);
    }
    let digest = topology.digest(&reader.host)?;
    let Topology { body_count, vertices, .. } = topology;
    Ok((Brep { body_count, vertices, edges, faces, extent, sewing }, digest, reader.notices))
}

fn inside(interval: [f64; 2], share: f64) -> f64 {
    lerp(interval, share).min(interval[1])
}

impl Reader<'_> {
    /// A first division fine enough to notice any feature that an element could show.
    fn pieces(&self, length: f64, most: usize) -> usize {
        steps(length / (2.0 * self.size)).clamp(4, most)
    }

    /// Curves are cheap, and sewing and thin faces need them closer than the size does.
    fn fit_curve(&self, source: &CurveSource, length: f64) -> Result<Spline<1>> {
        fit::curve(source, self.pieces(length, 256), (FIT * self.size).min(1e-6 * self.extent), FIT * self.size)
    }

    fn keeps_exact(&mut self, what: &str, id: i64, gap: f64) -> bool {
        let agrees = gap <= FIT * self.size;
        if !agrees {
            self.notices
                .push(format!("{what} {id}: its exact data is {gap:.3e} off its points, so the points were fitted"));
        }
        agrees
    }

    fn edge(&mut self, raw: &RawEdge) -> Result<Edge> {
        let (id, interval) = (raw.id, raw.info.interval);
        let mut edge = Edge { id, curve: None, fitted: false, interval, ends: raw.ends, tolerance: raw.info.tolerance };
        if raw.info.degenerate {
            return Ok(edge);
        }
        if let Some(curve) = self.host.0.exact_curve(id)?.map(Curve::new).transpose()? {
            let mut gap = 0.0f64;
            for t in CHECKS.map(|share| inside(interval, share)) {
                gap = gap.max((curve.point(t) - self.host.curve_point(id, t)?).norm());
            }
            edge.curve = self.keeps_exact("edge", id, gap).then_some(curve);
        }
        if edge.curve.is_none() {
            let source = CurveSource {
                interval,
                point: &|t| self.host.curve_point(id, t),
                derivative: &|t| self.host.curve_derivative(id, t),
                distance: &|step| step.norm(),
            };
            (edge.curve, edge.fitted) =
                (Some(Curve::Spline(self.fit_curve(&source, polyline_length(&raw.points))?)), true);
        }
        Ok(edge)
    }

    /// The form, and whether it is a fit.
    fn form(&mut self, id: i64, intervals: [[f64; 2]; 2]) -> Result<(Form, bool)> {
        let at =
            |axis, along, across| on_axis(axis, inside(intervals[axis], along), inside(intervals[1 - axis], across));
        if let Some(form) = self.host.0.exact_surface(id)?.map(Form::new).transpose()? {
            let mut gap = 0.0f64;
            for uv in (0..CHECKS.len()).map(|i| at(0, CHECKS[i], CHECKS[(2 * i + 1) % CHECKS.len()])) {
                gap = gap.max((form.evaluate(uv)[0] - self.host.surface_point(id, uv)?).norm());
            }
            if self.keeps_exact("face", id, gap) {
                return Ok((form, false));
            }
        }
        let mut pieces = [0; 2];
        for (axis, pieces) in pieces.iter_mut().enumerate() {
            let middle = CHECKS.iter().map(|&share| self.host.surface_point(id, at(axis, share, 0.5)));
            *pieces = self.pieces(polyline_length(&middle.collect::<Result<Vec<_>>>()?), 32);
        }
        let source = SurfaceSource {
            intervals,
            point: &|uv| self.host.surface_point(id, uv),
            derivatives: &|uv| self.host.surface_derivatives(id, uv),
        };
        Ok((Form::Spline(fit::surface(&source, pieces, FIT * self.size)?), true))
    }

    fn face(&mut self, raw: &RawFace, topology: &Topology, edges: &[Edge]) -> Result<Face> {
        let (id, info) = (raw.id, &raw.info);
        let (form, fitted) = self.form(id, info.intervals)?;
        let surface = Surface::new(form, info.intervals, info.tolerance.max(1e-4 * self.extent));
        for (axis, name) in ["u", "v"].iter().enumerate() {
            ensure!(
                surface.closed[axis] || !info.periodic[axis],
                Geometry,
                "it is periodic in {name}, but does not close over {:?}; give one whole period",
                info.intervals[axis]
            );
        }
        let index = |edge_use: &EdgeUse| topology.edge_index[&edge_use.edge];
        let tolerance = info.loops.iter().flatten().map(|u| edges[index(u)].tolerance).fold(info.tolerance, f64::max);
        // Kernels understate their tolerances, so only a gross gap is an error.
        let allowed_gap = 4.0 * tolerance + 1e-3 * self.extent;
        let (bodies, reversed) = (raw.bodies.clone(), info.reversed);
        let mut face = Face { id, bodies, surface, fitted, reversed, allowed_gap, loops: Vec::new() };
        for raw_uses in &info.loops {
            let mut uses = Vec::new();
            for edge_use in raw_uses {
                let edge = index(edge_use);
                let Some(curve) = &edges[edge].curve else { continue };
                let pcurve = self.pcurve(&face, *edge_use, curve, &topology.edges[edge]);
                let pcurve = pcurve.map_err(|error| error.at(format_args!("the pcurve of edge {}", edge_use.edge)))?;
                uses.push(Use { edge, reversed: edge_use.reversed, pcurve });
            }
            face.loops.extend((!uses.is_empty()).then_some(uses));
        }
        if info.unsorted {
            loops::sort(&mut face, edges, &topology.vertices, self.slack)?;
        }
        Ok(face)
    }

    fn pcurve(&self, face: &Face, edge_use: EdgeUse, curve: &Curve, edge: &RawEdge) -> Result<Option<Spline<1>>> {
        let interval = edge.info.interval;
        if self.host.pcurve_point(face.id, edge_use, interval[0])?.is_none() {
            return Ok(None);
        }
        let point = |t: f64| -> Result<Vec2> {
            let uv = self.host.pcurve_point(face.id, edge_use, t)?;
            let uv = uv.ok_or_else(|| error!(Geometry, "it has no point at {t}, though it has one at its start"))?;
            let gap = (face.surface.point(uv) - curve.point(t)).norm();
            ensure!(
                gap <= face.allowed_gap,
                Geometry,
                "at t = {t} it lies {gap:.3e} from the edge, beyond their tolerances; it must share the edge's parameter"
            );
            Ok(uv)
        };
        let source = CurveSource {
            interval,
            point: &|t| Ok(point(t)?.push(0.0)),
            derivative: &|_| Ok(None),
            distance: &|step: Vec3| step.xy().component_mul(&face.surface.speeds).norm(),
        };
        self.fit_curve(&source, 0.0).map(Some)
    }
}
