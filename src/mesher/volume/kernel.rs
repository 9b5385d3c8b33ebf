//! The point from which all faces of a cavity are best seen, by linear programming.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::math::{Bounds, Each, Vec3, area_vector, unit};

/// The point whose least height over the faces is largest, and its height over each. Heights are in units of a face's
/// own size, and negative behind it, so there is an answer even where no point sees all.
pub fn best_view(faces: &[[Vec3; 3]]) -> Option<(Vec3, Vec<f64>)> {
    let bounds = Bounds::of(faces.iter().flatten().copied());
    let (centre, extent) = (bounds.centre(), bounds.diagonal());
    let plane = |corners: &[Vec3; 3]| {
        let (normal, size) = (unit(area_vector(corners)), Bounds::of(*corners).diagonal() / extent);
        (normal, normal.dot(&(corners[0] - centre)) / extent, size)
    };
    let planes: Vec<(Vec3, f64, f64)> = faces.iter().map(plane).collect();

    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let [x, y, z] = [(); 3].each(|()| problem.add_var(0.0, (-0.5, 0.5)));
    let least = problem.add_var(1.0, (f64::NEG_INFINITY, 10.0));
    for &(normal, offset, size) in &planes {
        problem.add_constraint([(x, normal.x), (y, normal.y), (z, normal.z), (least, -size)], ComparisonOp::Ge, offset);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    let found = Vec3::from([x, y, z].each(|variable| solution.var_value(variable)));
    let heights = planes.iter().map(|(normal, offset, size)| (normal.dot(&found) - offset) / size);
    Some((centre + found * extent, heights.collect()))
}
