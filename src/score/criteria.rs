//! Sets of element criteria, and the TOML that states them.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::measures::{Formula, MEASURES, Measure, Shapes};
use crate::error::{Result, ensure, error};
use crate::options::{Key, Options};
use crate::text::{line_of, parse_toml, suggestion};

const VERSION: i64 = 1;

const PRESETS: [(&str, &str); 3] = [
    ("crash", include_str!("presets/crash.toml")),
    ("nvh", include_str!("presets/nvh.toml")),
    ("general", include_str!("presets/general.toml")),
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    base: Option<Spanned<String>>,
    material: Option<Spanned<Material>>,
    #[serde(default)]
    features: BTreeMap<String, Spanned<toml::Value>>,
    #[serde(default)]
    criterion: Vec<Spanned<Entry>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Material {
    youngs_modulus: f64,
    density: f64,
    poisson_ratio: f64,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Unit {
    Size,
    Model,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    measure: String,
    shape: Option<String>,
    unit: Option<Unit>,
    target: Option<f64>,
    min: Option<f64>,
    max: Option<f64>,
    scale: Option<f64>,
    weight: Option<f64>,
    allow_percent: Option<f64>,
}

/// A measure with its target or limits.
#[derive(Clone, Debug)]
pub(crate) struct Criterion {
    pub measure: &'static Measure,
    pub shapes: Shapes,
    /// Whether its lengths are multiples of the target size.
    pub relative: bool,
    pub target: Option<f64>,
    pub min: f64,
    pub max: f64,
    /// `None` for the measure's own.
    pub scale: Option<f64>,
    pub weight: f64,
    /// The share of the elements, from 0 to 1, that may break the limits at no cost.
    pub allowed: f64,
}

/// What elements are judged by. The default is the preset `crash`.
#[derive(Clone, Debug)]
pub struct Criteria {
    pub(crate) list: Vec<Criterion>,
    /// In a shell's plane and in a solid; given wherever a time step is judged.
    pub(crate) sound_speed: Option<[f64; 2]>,
    /// Holds the feature rules, which apply where the study's options leave them at auto.
    pub(crate) rules: Options,
}

impl Entry {
    fn criterion(&self, sound_speed: Option<[f64; 2]>) -> Result<Criterion> {
        let name = &self.measure;
        let measure = Measure::named(name).ok_or_else(|| {
            let known: Vec<&str> = MEASURES.iter().map(|measure| measure.names[0]).collect();
            let guess = suggestion(name, known.iter().copied());
            error!(File, "there is no measure {name:?}{guess}; there are {}", known.join(", "))
        })?;
        let numbers = [self.target, self.min, self.max, self.scale, self.weight, self.allow_percent];
        ensure!(numbers.iter().flatten().all(|x| x.is_finite()), File, "the numbers of {name} must be finite");
        let stated = self
            .target
            .or(self.min)
            .or(self.max)
            .ok_or_else(|| error!(File, "{name} needs a target, a min or a max"))?;
        let asked = Shapes::named(self.shape.as_deref().unwrap_or("all"))
            .ok_or_else(|| error!(File, "a shape is one of {}", Shapes::NAMED.map(|entry| entry.0).join(", ")))?;
        let shapes = asked.and(measure.shapes);
        ensure!(!shapes.is_empty(), File, "{name} is not defined for that shape");
        ensure!(
            measure.dimension > 0 || self.unit.is_none(),
            File,
            "{name} is no length, area or volume, so it takes no unit"
        );
        ensure!(
            !measure.is_mesh_wide() || (self.shape.is_none() && self.allow_percent.is_none()),
            File,
            "{name} belongs to the whole mesh, so it takes neither shape nor allow_percent"
        );
        ensure!(
            sound_speed.is_some() || !matches!(measure.formula, Formula::TimeStep(_)),
            File,
            "{name} needs a [material] with youngs_modulus, density and poisson_ratio"
        );
        let criterion = Criterion {
            measure,
            shapes,
            relative: self.unit != Some(Unit::Model),
            target: self.target,
            min: self.min.unwrap_or(f64::NEG_INFINITY),
            max: self.max.unwrap_or(f64::INFINITY),
            scale: self.scale.or(measure.scale.is_none().then_some(stated)),
            weight: self.weight.unwrap_or(1.0),
            allowed: self.allow_percent.unwrap_or(0.0) / 100.0,
        };
        ensure!((criterion.min..=criterion.max).contains(&stated), File, "{name} needs min <= target <= max");
        ensure!(criterion.scale.is_none_or(|scale| scale > 0.0), File, "the scale of {name} must be above 0");
        ensure!(criterion.weight >= 0.0, File, "the weight of {name} must be 0 or more");
        ensure!((0.0..=1.0).contains(&criterion.allowed), File, "allow_percent of {name} must be from 0 to 100");
        Ok(criterion)
    }
}

impl Material {
    fn sound_speed(&self) -> Result<[f64; 2]> {
        let speed = (self.youngs_modulus / (self.density * (1.0 - self.poisson_ratio.powi(2)))).sqrt();
        ensure!(
            self.density > 0.0 && speed > 0.0 && speed.is_finite() && self.poisson_ratio <= 0.5,
            File,
            "youngs_modulus and density must be above 0, and poisson_ratio above -1 and at most 0.5"
        );
        let nu = self.poisson_ratio;
        Ok([speed, (speed * (1.0 - nu) / (1.0 - 2.0 * nu).sqrt()).min(f64::MAX)])
    }
}

impl Default for Criteria {
    fn default() -> Self {
        Self::preset("crash").expect("the presets are sound")
    }
}

impl Criteria {
    /// `crash`, `nvh` or `general`.
    pub fn preset(name: &str) -> Result<Self> {
        let preset = PRESETS.iter().find(|preset| preset.0 == name);
        Self::from_toml(
            preset
                .ok_or_else(|| {
                    error!(Argument, "there are no criteria {name:?}; the presets are crash, nvh and general")
                })?
                .1,
        )
    }

    /// Criteria from the text of a criteria file.
    pub fn from_toml(text: &str) -> Result<Self> {
        let file: File = parse_toml(text, VERSION)?;
        let at = |span: std::ops::Range<usize>| {
            move |error: crate::Error| error.at(format_args!("line {}", line_of(text, span.start)))
        };
        let mut criteria = match &file.base {
            Some(base) => Self::preset(base.get_ref()).map_err(at(base.span()))?,
            None => Self { list: Vec::new(), sound_speed: None, rules: Options::default() },
        };
        if let Some(material) = &file.material {
            criteria.sound_speed = Some(material.get_ref().sound_speed().map_err(at(material.span()))?);
        }
        for (name, value) in &file.features {
            criteria.set_rule(name, value.get_ref()).map_err(at(value.span()))?;
        }
        let mut own = Vec::new();
        for entry in &file.criterion {
            let criterion = entry.get_ref().criterion(criteria.sound_speed).map_err(at(entry.span()))?;
            criteria.give_way_to(&criterion);
            own.push(criterion);
        }
        criteria.list.extend(own);
        criteria.list.retain(|criterion| criterion.weight > 0.0);
        ensure!(!criteria.list.is_empty(), File, "there is no [[criterion]] with any weight, and no base");
        Ok(criteria)
    }

    /// A line for each criterion. Stored studies hold these lines, so their form must never change.
    pub(crate) fn in_words(&self) -> Vec<String> {
        let line = |criterion: &Criterion| {
            let Criterion { measure, shapes, relative, target, min, max, scale, weight, allowed } = *criterion;
            let numbers = [
                ("target", target),
                ("min", Some(min)),
                ("max", Some(max)),
                ("scale", scale),
                ("weight", Some(weight)),
                ("allowed", Some(allowed)),
            ];
            let numbers = numbers.into_iter().filter_map(|(name, value)| {
                value.filter(|value| value.is_finite()).map(|value| format!(" {name}={value}"))
            });
            format!(
                "{} {}{}{}",
                measure.names[0],
                measure.name_of(shapes),
                if relative { "" } else { " model" },
                numbers.collect::<String>()
            )
        };
        let speeds = self.sound_speed.map(|[shell, solid]| format!("sound_speed shell={shell} solid={solid:e}"));
        self.list.iter().map(line).chain(speeds).collect()
    }

    /// Undoes `in_words`. The feature rules are not among them.
    pub(crate) fn from_words(lines: &[String]) -> Option<Self> {
        let mut criteria = Self { list: Vec::new(), sound_speed: None, rules: Options::default() };
        for line in lines {
            let words: Vec<&str> = line.split(' ').collect();
            let number = |name: &str| words.iter().find_map(|word| word.strip_prefix(name)?.parse::<f64>().ok());
            if words[0] == "sound_speed" {
                criteria.sound_speed = Some([number("shell=")?, number("solid=")?]);
                continue;
            }
            let measure = Measure::named(words[0])?;
            criteria.list.push(Criterion {
                measure,
                shapes: Shapes::named(words.get(1)?)?.and(measure.shapes),
                relative: !words.contains(&"model"),
                target: number("target="),
                min: number("min=").unwrap_or(f64::NEG_INFINITY),
                max: number("max=").unwrap_or(f64::INFINITY),
                scale: number("scale="),
                weight: number("weight=")?,
                allowed: number("allowed=")?,
            });
        }
        Some(criteria)
    }

    /// From a number, or from a list of pairs of a length and the value that holds from there on.
    fn set_rule(&mut self, name: &str, value: &toml::Value) -> Result<()> {
        let names = Key::FEATURE_RULES.map(|key| key.name().trim_start_matches("features."));
        ensure!(names.contains(&name), File, "there is no feature rule {name:?}; there are {}", names.join(", "));
        let steps = |steps: Vec<Vec<f64>>| {
            let step =
                |step: &Vec<f64>| if let [from, value] = step[..] { Some(format!("{from}:{value}")) } else { None };
            Some(steps.iter().map(step).collect::<Option<Vec<_>>>()?.join(","))
        };
        let number = value.clone().try_into().ok().map(|number: f64| number.to_string());
        let text = number.or_else(|| steps(value.clone().try_into().ok()?));
        let text = text.ok_or_else(|| error!(File, "{name} takes a number, or a list of [from, value] pairs"))?;
        self.rules.set(&format!("features.{name}"), text).map(drop).map_err(|error| error!(File, "{error}"))
    }

    /// Takes the shapes that `newer` covers from the criteria on the same measure.
    fn give_way_to(&mut self, newer: &Criterion) {
        let remains = |older: Criterion| {
            let taken = std::ptr::eq(older.measure, newer.measure).then_some(newer.shapes);
            let pieces = older.measure.pieces(taken.map_or(older.shapes, |taken| older.shapes.without(taken)));
            pieces.into_iter().map(move |shapes| Criterion { shapes, ..older.clone() })
        };
        self.list = std::mem::take(&mut self.list).into_iter().flat_map(remains).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_overrides_its_base_shape_by_shape() {
        let text = "version = 1\nbase = 'crash'\n[[criterion]]\nmeasure = 'skew'\nshape = 'tri'\nmax = 55";
        let criteria = Criteria::from_toml(text).unwrap();
        let skews: Vec<_> =
            criteria.list.iter().filter(|c| c.measure.names[0] == "skew").map(|c| (c.shapes, c.max)).collect();
        assert_eq!(skews, [(Shapes::named("quad").unwrap(), 40.0), (Shapes::named("tri").unwrap(), 55.0)]);
    }

    #[test]
    fn mistakes_are_named_with_their_line() {
        for (entry, expected) in [
            ("measure = 'skw'\nmax = 1", "line 3: there is no measure \"skw\""),
            ("measure = 'skew'", "line 3: skew needs a target"),
            ("measure = 'skew'\nmaximum = 1", "line 5: unknown field `maximum`"),
            ("measure = 'skew'\nmin = 2\nmax = 1", "line 3: skew needs min <= target <= max"),
            ("measure = 'skew'\nmax = nan", "line 3: the numbers of skew must be finite"),
            ("measure = 'time_step'\nmin = 1e-6", "line 3: time_step needs a [material]"),
            ("measure = 'warpage'\nshape = 'tri'\nmax = 9", "line 3: warpage is not defined"),
        ] {
            let message =
                Criteria::from_toml(&format!("version = 1\n\n[[criterion]]\n{entry}")).unwrap_err().to_string();
            assert!(message.starts_with(expected), "{message}");
        }
        assert!(Criteria::from_toml("version = 2\nnew = 1").unwrap_err().to_string().contains("version 2"));
        assert!(Criteria::from_toml("base = 'crash'").unwrap_err().to_string().contains("version = 1"));
    }

    #[test]
    fn every_preset_limits_length_and_angles() {
        for (name, _) in PRESETS {
            let list = Criteria::preset(name).unwrap().list;
            assert!(
                ["length", "min_angle"]
                    .iter()
                    .all(|name| list.iter().any(|c| c.measure.names[0] == *name && c.min > 0.0))
            );
        }
    }
}
