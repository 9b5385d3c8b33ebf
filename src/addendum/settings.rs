//! The options of the addendum, as lengths and radians.

use crate::error::{Result, ensure, error};
use crate::geometry::Geometry;
use crate::math::{Vec3, is_usable};
use crate::options::{Key, Options};

/// No length may pass this many of the part's diagonals.
const LONGEST: f64 = 10.0;
/// The extension, the radii and the binder's width count as at least this share of the diagonal.
const SHORTEST: f64 = 1e-3;

pub struct Settings {
    pub direction: Option<Vec3>,
    pub smoothing: f64,
    pub extension: f64,
    pub punch_radius: f64,
    pub draft: f64,
    pub die_radius: f64,
    pub depth: Option<f64>,
    pub is_curved: bool,
    pub binder_width: f64,
    /// The length that facets should keep to.
    pub resolution: f64,
}

fn direction(text: &str) -> Result<Vec3> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|word| word.trim().parse().ok()).collect();
    let vector = numbers.filter(|own| own.len() == 3 && is_usable(own)).map(Vec3::from_vec);
    vector.and_then(|own| own.try_normalize(0.0)).ok_or_else(|| {
        error!(Argument, "the option addendum.direction cannot be {text:?}; it takes three numbers as x,y,z, not all 0")
    })
}

impl Settings {
    pub fn new(part: &Geometry, options: &Options) -> Result<Self> {
        let diagonal = part.summary().diagonal();
        let length = |key: Key, share: f64| {
            let length = options.real_or_auto(key).unwrap_or(share * diagonal);
            let (name, most) = (key.name(), LONGEST * diagonal);
            ensure!(
                length <= most,
                Argument,
                "the option {name} cannot be {length}; for this part, at most {most:.3e}"
            );
            Ok(length.max(SHORTEST * diagonal))
        };
        let text = options.text(Key::AddendumDirection).trim();
        let settings = Self {
            direction: (!text.is_empty()).then(|| direction(text)).transpose()?,
            smoothing: length(Key::AddendumSmoothing, 0.1)?,
            extension: length(Key::AddendumExtension, 0.02)?,
            punch_radius: length(Key::AddendumPunchRadius, 0.02)?,
            draft: options.real(Key::AddendumDraft).to_radians(),
            die_radius: length(Key::AddendumDieRadius, 0.02)?,
            depth: length(Key::AddendumDepth, 0.0).map(|_| options.real_or_auto(Key::AddendumDepth))?,
            is_curved: options.choice(Key::AddendumBinder) == "curved",
            binder_width: length(Key::AddendumBinderWidth, 0.1)?,
            resolution: part.resolution(),
        };
        let wall = settings.depth.unwrap_or(0.0) / settings.draft.cos();
        let reach = settings.extension + settings.punch_radius + wall + settings.die_radius + settings.binder_width;
        let area = 4.0 * reach * (diagonal / 2.0 + reach);
        crate::geometry::check_element_count(area / part.size().powi(2), part.size(), options)?;
        Ok(settings)
    }
}
