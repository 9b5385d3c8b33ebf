//! One candidate's parameters.

use crate::math::Each;
use crate::options::{Key, Options};

/// The options whose ranges a study searches, each with the value that is best on its own.
pub const PARAMETERS: [(Key, f64); 8] = [
    (Key::MesherSize, 1.0),
    (Key::MesherMinSize, 0.8),
    (Key::MesherCurvature, 30.0),
    (Key::MesherGradation, 0.3),
    (Key::MesherStretch, 1.0),
    (Key::MesherLineGap, 0.5),
    (Key::MesherMerge, 0.15),
    (Key::MesherFidelity, 1.0),
];

/// The tets that become hexes are this many times as large. The hexes' edges on the surface then have 0.7 L on average.
const HEX_COARSENING: f64 = 1.9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Elements {
    Triangles,
    MostlyQuads,
    OnlyQuads,
    Tets,
    Hexes,
}

impl Elements {
    pub fn of(options: &Options) -> Self {
        match options.choice(Key::Elements) {
            "tri" => Self::Triangles,
            "quad_only" => Self::OnlyQuads,
            "tet" => Self::Tets,
            "hex" => Self::Hexes,
            _ => Self::MostlyQuads,
        }
    }

    pub fn are_solid(self) -> bool {
        matches!(self, Self::Tets | Self::Hexes)
    }
}

/// In the ground's unit and in radians.
#[derive(Clone)]
pub struct Settings {
    pub elements: Elements,
    pub may_leave_part: bool,
    pub uses_templates: bool,
    /// How many times as large as the final elements the triangles are.
    pub coarsening: f64,
    /// Their size in multiples of L.
    pub factor: f64,
    pub size: f64,
    pub min_size: f64,
    pub curvature_angle: f64,
    pub gradation: f64,
    pub stretch: f64,
    pub line_gap: f64,
    pub merge: f64,

    pub fidelity: f64,
}

impl Settings {
    /// `values` follows `PARAMETERS`, and `target` is L.
    pub fn new(values: &[f64], target: f64, options: &Options) -> Self {
        let &[factor, min_size, curvature_angle, gradation, stretch, line_gap, merge, fidelity] = values else {
            unreachable!("the study passes one value for each parameter")
        };
        let elements = Elements::of(options);
        let own = Self {
            elements,
            coarsening: 1.0,
            uses_templates: elements == Elements::Hexes && options.choice(Key::HexLocal) == "templates",
            may_leave_part: options.choice(Key::LeavePart) == "on",
            factor,
            size: factor * target,
            min_size: factor * min_size,
            curvature_angle: curvature_angle.to_radians(),
            gradation,
            stretch,
            line_gap: factor * line_gap,
            merge,
            fidelity,
        };
        if elements == Elements::Hexes { own.coarser(HEX_COARSENING) } else { own }
    }

    /// For triangles that are so many times as large.
    pub fn coarser(&self, by: f64) -> Self {
        let [coarsening, factor, size, min_size, curvature_angle, line_gap] =
            [self.coarsening, self.factor, self.size, self.min_size, self.curvature_angle, self.line_gap]
                .each(|own| own * by);
        Self { coarsening, factor, size, min_size, curvature_angle, line_gap, ..*self }
    }

    /// The length of the edges that make a row of this height.
    pub fn edge_for_row(&self, height: f64) -> f64 {
        if self.wants_quads() { height } else { height / 0.75f64.sqrt() }
    }

    #[inline]
    pub fn wants_quads(&self) -> bool {
        matches!(self.elements, Elements::MostlyQuads | Elements::OnlyQuads)
    }
}
