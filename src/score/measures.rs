//! The measures by name.

use super::shell::Shell;

#[derive(Clone, Copy, Debug)]
pub enum Formula {
    Of(fn(&Shell) -> f64),
    /// Two values: the shortest side and the longest.
    Lengths,
    /// A length over the material's speed of sound.
    TimeStep(fn(&Shell) -> f64),
    ChordDeviation,
    /// Of the whole mesh, in per cent.
    TriangleShare,
    /// Of the whole mesh.
    ElementCount,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Shapes {
    All,
    Tri,
    Quad,
}

impl Shapes {
    pub fn name(self) -> &'static str {
        match self {
            Self::All => "all",
            Self::Tri => "tri",
            Self::Quad => "quad",
        }
    }
}

#[derive(Debug)]
pub struct Measure {
    /// Its own name, then those of the vendors whose definition it is.
    pub names: &'static [&'static str],
    pub formula: Formula,
    pub shapes: Shapes,
    /// 1 for a length and 2 for an area.
    pub dimension: i32,
    /// A deviation that is clearly noticeable; `None` where only the user's numbers can tell.
    pub scale: Option<f64>,
}

const fn measure(
    names: &'static [&'static str],
    formula: Formula,
    shapes: Shapes,
    dimension: i32,
    scale: f64,
) -> Measure {
    Measure { names, formula, shapes, dimension, scale: if scale > 0.0 { Some(scale) } else { None } }
}

use Formula::Of;
use Shapes::{All, Quad, Tri};

pub static MEASURES: &[Measure] = &[
    measure(&["length"], Formula::Lengths, All, 1, 0.5),
    measure(&["min_length"], Of(Shell::min_length), All, 1, 0.5),
    measure(&["max_length"], Of(Shell::max_length), All, 1, 0.5),
    measure(&["min_height"], Of(Shell::min_height), All, 1, 0.5),
    measure(&["min_height.hypermesh"], Of(Shell::normalised_height), All, 1, 0.5),
    measure(&["area"], Of(Shell::area), All, 2, 0.5),
    measure(&["aspect", "aspect.nastran", "aspect.abaqus"], Of(Shell::edge_ratio), All, 0, 2.0),
    measure(&["aspect.hypermesh"], Of(Shell::aspect_by_height), All, 0, 2.0),
    measure(&["aspect.patran"], Of(Shell::aspect_patran), All, 0, 2.0),
    measure(&["aspect.verdict"], Of(Shell::aspect_verdict), All, 0, 2.0),
    measure(&["warpage", "warpage.hypermesh"], Of(Shell::warpage), Quad, 0, 15.0),
    measure(&["warpage.nastran"], Of(Shell::warpage_nastran), Quad, 0, 0.05),
    measure(&["warpage.verdict"], Of(Shell::warpage_verdict), Quad, 0, 0.1),
    measure(&["skew", "skew.hypermesh"], Of(Shell::skew), All, 0, 40.0),
    measure(&["skew.nastran"], Of(Shell::skew_nastran), All, 0, 40.0),
    measure(&["skew.verdict"], Of(Shell::skew_verdict), Quad, 0, 0.5),
    measure(&["skew.equiangle"], Of(Shell::skew_equiangle), All, 0, 0.5),
    measure(&["taper", "taper.hypermesh"], Of(Shell::taper), Quad, 0, 0.5),
    measure(&["taper.nastran"], Of(Shell::taper_nastran), Quad, 0, 0.5),
    measure(&["taper.patran"], Of(Shell::taper_patran), Quad, 0, 0.5),
    measure(&["taper.verdict"], Of(Shell::taper_verdict), Quad, 0, 0.5),
    measure(&["min_angle"], Of(Shell::min_angle), All, 0, 40.0),
    measure(&["max_angle"], Of(Shell::max_angle), All, 0, 40.0),
    measure(&["jacobian", "jacobian.hypermesh"], Of(Shell::jacobian), All, 0, 0.4),
    measure(&["jacobian.corner"], Of(Shell::jacobian_corner), All, 0, 0.4),
    measure(&["scaled_jacobian", "jacobian.verdict"], Of(Shell::scaled_jacobian), All, 0, 0.4),
    measure(&["radius_ratio"], Of(Shell::radius_ratio), Tri, 0, 0.5),
    measure(&["shape_factor", "skew.abaqus"], Of(Shell::shape_factor), Tri, 0, 0.5),
    measure(&["stretch"], Of(Shell::stretch), Quad, 0, 0.5),
    measure(&["time_step"], Formula::TimeStep(Shell::step_length), All, 0, 0.0),
    measure(&["time_step.diagonal"], Formula::TimeStep(Shell::step_length_diagonal), All, 0, 0.0),
    measure(&["chord_deviation"], Formula::ChordDeviation, All, 1, 0.1),
    measure(&["triangle_share"], Formula::TriangleShare, All, 0, 10.0),
    measure(&["element_count"], Formula::ElementCount, All, 0, 0.0),
];

impl Measure {
    pub fn named(name: &str) -> Option<&'static Self> {
        MEASURES.iter().find(|measure| measure.names.contains(&name))
    }

    pub fn is_mesh_wide(&self) -> bool {
        matches!(self.formula, Formula::TriangleShare | Formula::ElementCount)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_names_every_measure() {
        let manual = include_str!("../../docs/criteria.md");
        for name in MEASURES.iter().flat_map(|measure| measure.names) {
            assert!(manual.contains(&format!("`{name}`")), "{name}");
        }
    }
}
