//! One candidate's parameters.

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Elements {
    Triangles,
    MostlyQuads,
    OnlyQuads,
}

impl Elements {
    fn of(options: &Options) -> Self {
        match options.choice(Key::Elements) {
            "tri" => Self::Triangles,
            "quad_only" => Self::OnlyQuads,
            _ => Self::MostlyQuads,
        }
    }
}

/// In the ground's unit and in radians.
pub struct Settings {
    pub elements: Elements,
    pub may_leave_part: bool,
    /// The size in multiples of L.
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
        Self {
            elements: Elements::of(options),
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
        }
    }

    /// The length of the edges that make a row of this height.
    pub fn edge_for_row(&self, height: f64) -> f64 {
        if self.wants_quads() { height } else { height / 0.75f64.sqrt() }
    }

    pub fn wants_quads(&self) -> bool {
        self.elements != Elements::Triangles
    }
}
