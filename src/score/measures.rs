//! The measures by name.

use super::shell::Shell;
use super::solid::Solid;
use crate::mesh::Shape;

#[derive(Clone, Copy, Debug)]
pub enum Formula {
    Of(fn(&Shell) -> f64),
    /// Two values: the shortest side and the longest.
    Lengths,
    /// A length over the material's speed of sound.
    TimeStep(fn(&Shell) -> f64),
    ChordDeviation,
    /// Of solids alone.
    None,
    /// Of the whole mesh, in per cent.
    TriangleShare,
    /// Of the whole mesh.
    ElementCount,
}

/// A set of shapes, of either order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shapes(u8);

const TRI: Shapes = Shapes(1);
const QUAD: Shapes = Shapes(2);
const TET: Shapes = Shapes(4);
const SHELL: Shapes = Shapes(3);
const SOLID: Shapes = Shapes(60);
const ALL: Shapes = Shapes(63);

impl Shapes {
    pub const NAMED: [(&str, Self); 9] = [
        ("tri", TRI),
        ("quad", QUAD),
        ("tet", TET),
        ("hex", Self(8)),
        ("wedge", Self(16)),
        ("pyramid", Self(32)),
        ("all", ALL),
        ("shell", SHELL),
        ("solid", SOLID),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The place of a shape among the six.
    #[inline]
    pub fn place(shape: Shape) -> usize {
        match shape.first_order() {
            Shape::Tri3 => 0,
            Shape::Quad4 => 1,
            Shape::Tet4 => 2,
            Shape::Hex8 => 3,
            Shape::Wedge6 => 4,
            _ => 5,
        }
    }

    #[inline]
    pub fn has(self, shape: Shape) -> bool {
        self.has_place(Self::place(shape))
    }

    #[inline]
    pub fn has_place(self, place: usize) -> bool {
        self.0 >> place & 1 == 1
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

#[derive(Debug)]
pub struct Measure {
    /// Its own name, then those of the vendors whose definition it is.
    pub names: &'static [&'static str],
    pub formula: Formula,
    /// For `Formula::Lengths` the shortest edge, and for `Formula::TimeStep` the length.
    pub of_solid: Option<fn(&Solid) -> f64>,
    pub shapes: Shapes,
    /// 1 for a length, 2 for an area and 3 for a volume.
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
    Measure { names, formula, of_solid: None, shapes, dimension, scale: if scale > 0.0 { Some(scale) } else { None } }
}

const fn of_solids(
    names: &'static [&'static str],
    formula: fn(&Solid) -> f64,
    shapes: Shapes,
    dimension: i32,
    scale: f64,
) -> Measure {
    measure(names, Formula::None, Shapes(0), dimension, scale).and(shapes, formula)
}

use Formula::Of;

pub static MEASURES: &[Measure] = &[
    measure(&["length"], Formula::Lengths, SHELL, 1, 0.5).and(SOLID, Solid::min_length),
    measure(&["min_length"], Of(Shell::min_length), SHELL, 1, 0.5).and(SOLID, Solid::min_length),
    measure(&["max_length"], Of(Shell::max_length), SHELL, 1, 0.5).and(SOLID, Solid::max_length),
    measure(&["min_height"], Of(Shell::min_height), SHELL, 1, 0.5).and(SOLID, Solid::min_height),
    measure(&["min_height.hypermesh"], Of(Shell::normalised_height), SHELL, 1, 0.5),
    measure(&["area"], Of(Shell::area), SHELL, 2, 0.5),
    measure(&["aspect", "aspect.nastran", "aspect.abaqus"], Of(Shell::edge_ratio), SHELL, 0, 2.0)
        .and(SOLID, Solid::edge_ratio),
    measure(&["aspect.hypermesh"], Of(Shell::aspect_by_height), SHELL, 0, 2.0),
    measure(&["aspect.patran"], Of(Shell::aspect_patran), SHELL, 0, 2.0),
    measure(&["aspect.verdict"], Of(Shell::aspect_verdict), SHELL, 0, 2.0),
    measure(&["warpage", "warpage.hypermesh"], Of(Shell::warpage), QUAD, 0, 15.0),
    measure(&["warpage.nastran"], Of(Shell::warpage_nastran), QUAD, 0, 0.05),
    measure(&["warpage.verdict"], Of(Shell::warpage_verdict), QUAD, 0, 0.1),
    measure(&["skew", "skew.hypermesh"], Of(Shell::skew), SHELL, 0, 40.0),
    measure(&["skew.nastran"], Of(Shell::skew_nastran), SHELL, 0, 40.0),
    measure(&["skew.verdict"], Of(Shell::skew_verdict), QUAD, 0, 0.5),
    measure(&["skew.equiangle"], Of(Shell::skew_equiangle), SHELL, 0, 0.5),
    measure(&["taper", "taper.hypermesh"], Of(Shell::taper), QUAD, 0, 0.5),
    measure(&["taper.nastran"], Of(Shell::taper_nastran), QUAD, 0, 0.5),
    measure(&["taper.patran"], Of(Shell::taper_patran), QUAD, 0, 0.5),
    measure(&["taper.verdict"], Of(Shell::taper_verdict), QUAD, 0, 0.5),
    measure(&["min_angle"], Of(Shell::min_angle), SHELL, 0, 40.0),
    measure(&["max_angle"], Of(Shell::max_angle), SHELL, 0, 40.0),
    measure(&["jacobian", "jacobian.hypermesh"], Of(Shell::jacobian), SHELL, 0, 0.4),
    measure(&["jacobian.corner"], Of(Shell::jacobian_corner), SHELL, 0, 0.4),
    measure(&["scaled_jacobian", "jacobian.verdict"], Of(Shell::scaled_jacobian), SHELL, 0, 0.4)
        .and(SOLID, Solid::scaled_jacobian),
    measure(&["radius_ratio"], Of(Shell::radius_ratio), TRI, 0, 0.5).and(TET, Solid::radius_ratio),
    measure(&["shape_factor", "skew.abaqus"], Of(Shell::shape_factor), TRI, 0, 0.5),
    measure(&["stretch"], Of(Shell::stretch), QUAD, 0, 0.5),
    measure(&["time_step"], Formula::TimeStep(Shell::step_length), SHELL, 0, 0.0).and(SOLID, Solid::min_height),
    measure(&["time_step.diagonal"], Formula::TimeStep(Shell::step_length_diagonal), SHELL, 0, 0.0),
    measure(&["chord_deviation"], Formula::ChordDeviation, SHELL, 1, 0.1),
    of_solids(&["volume"], Solid::volume, SOLID, 3, 0.1),
    of_solids(&["collapse"], Solid::collapse, TET, 0, 0.5),
    of_solids(&["volume_skew"], Solid::volume_skew, TET, 0, 0.8),
    of_solids(&["min_dihedral"], Solid::min_dihedral, SOLID, 0, 40.0),
    of_solids(&["max_dihedral"], Solid::max_dihedral, SOLID, 0, 60.0),
    measure(&["triangle_share"], Formula::TriangleShare, SHELL, 0, 10.0),
    measure(&["element_count"], Formula::ElementCount, SHELL, 0, 0.0),
];

impl Measure {
    const fn and(self, shapes: Shapes, formula: fn(&Solid) -> f64) -> Self {
        Self { of_solid: Some(formula), shapes: Shapes(self.shapes.0 | shapes.0), ..self }
    }

    /// The fewest named sets that make up some of its shapes.
    pub fn pieces(&self, shapes: Shapes) -> Vec<Shapes> {
        let (mut left, mut pieces) = (shapes, Vec::new());
        for piece in Shapes::NAMED[6..].iter().chain(&Shapes::NAMED).map(|entry| entry.1.and(self.shapes)) {
            if !piece.is_empty() && piece.without(left).is_empty() {
                pieces.push(piece);
                left = left.without(piece);
            }
        }
        pieces
    }

    pub fn name_of(&self, piece: Shapes) -> &'static str {
        Shapes::NAMED.iter().find(|entry| entry.1.and(self.shapes) == piece).map_or("all", |entry| entry.0)
    }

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
