//! The model file: named shapes, each a primitive or made of earlier ones. The last is the model.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use toml::Spanned;

use crate::error::{Result, ensure, error};
use crate::geometry::Nurbs;
use crate::model::{Model, Operation, Profile};
use crate::text::{line_of, parse_toml, quoted, suggestion};

const VERSION: i64 = 1;
/// How many shapes a file may have.
const MOST_SHAPES: usize = 5000;

type Point = [f64; 3];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    shape: Vec<Spanned<Shape>>,
}

/// Declares tables that take no other keys.
macro_rules! tables {
    ($($name:ident { $($(#[$rule:meta])* $key:ident: $kind:ty),+ })+) => {
        $(#[derive(Deserialize)] #[serde(deny_unknown_fields)] struct $name { $($(#[$rule])* $key: $kind),+ })+
    };
}

tables! {
    Cuboid { from: Point, to: Point }
    Cylinder { base: Point, axis: Point, radius: f64 }
    Cone { base: Point, axis: Point, base_radius: f64, top_radius: f64 }
    Sphere { centre: Point, radius: f64 }
    Torus { centre: Point, axis: Point, radius: f64, tube_radius: f64 }
    Extrusion { profile: Vec<Spanned<Stroke>>, along: Point }
    Revolution { profile: Vec<Spanned<Stroke>>, degrees: Option<f64> }
    Face { degrees: [usize; 2], knots: [Vec<f64>; 2], points: Vec<Vec<f64>>, trim: Option<Vec<Spanned<Stroke>>> }
    Circle { centre: [f64; 2], radius: f64 }
    Rotation { #[serde(default)] point: Point, axis: Point, degrees: f64 }
    Mirror { #[serde(default)] point: Point, normal: Point }
    Transform { origin: Point, axes: [Point; 3] }
    Shape {
        name: Option<String>,
        #[serde(rename = "box")] cuboid: Option<Cuboid>,
        cylinder: Option<Cylinder>,
        cone: Option<Cone>,
        sphere: Option<Sphere>,
        torus: Option<Torus>,
        extrusion: Option<Extrusion>,
        revolution: Option<Revolution>,
        nurbs: Option<Face>,
        copy: Option<String>,
        union: Option<Vec<String>>,
        intersection: Option<Vec<String>>,
        difference: Option<Vec<String>>,
        #[serde(default)] moves: Vec<Spanned<Move>>
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Stroke {
    Start([f64; 2]),
    Line([f64; 2]),
    Arc([[f64; 2]; 2]),
    Spline(Vec<[f64; 2]>),
    Circle(Circle),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Move {
    Translate(Point),
    Rotate(Rotation),
    Scale(Point),
    Mirror(Mirror),
    Transform(Transform),
}

/// Tells on which line an entry fails.
fn placed<E, T>(text: &str, entry: &Spanned<E>, outcome: Result<T>) -> Result<T> {
    outcome.map_err(|error| match error.to_string().starts_with("line ") {
        true => error,
        false => error.at(format_args!("line {}", line_of(text, entry.span().start))),
    })
}

fn profile(text: &str, strokes: &[Spanned<Stroke>]) -> Result<Profile> {
    let mut profile = Profile::new();
    for stroke in strokes {
        let drawn = match stroke.get_ref() {
            Stroke::Start(point) => profile.start(*point),
            Stroke::Line(to) => profile.line(*to),
            Stroke::Arc([through, to]) => profile.arc(*through, *to),
            Stroke::Spline(through) => profile.spline(through),
            Stroke::Circle(circle) => profile.circle(circle.centre, circle.radius),
        };
        placed(text, stroke, drawn)?;
    }
    Ok(profile)
}

fn face(text: &str, Face { degrees, knots, points, trim }: &Face) -> Result<Model> {
    let weighted = |point: &Vec<f64>| match point[..] {
        [x, y, z] => Ok([x, y, z, 1.0]),
        [x, y, z, weight] => Ok([x, y, z, weight]),
        _ => Err(error!(File, "a control point has x, y, z and perhaps a weight, not {} numbers", point.len())),
    };
    let surface =
        Nurbs { degrees: *degrees, knots: knots.clone(), points: points.iter().map(weighted).collect::<Result<_>>()? };
    Model::nurbs_face(&surface, trim.as_ref().map(|trim| profile(text, trim)).transpose()?.as_ref())
}

/// The models of the shapes so far, and the index of each name.
#[derive(Default)]
struct Known<'a> {
    models: Vec<Model>,
    names: FxHashMap<&'a str, usize>,
}

impl Known<'_> {
    fn get(&self, name: &str) -> Result<&Model> {
        self.names.get(name).map(|&index| &self.models[index]).ok_or_else(|| {
            let mut names: Vec<&str> = self.names.keys().copied().collect();
            names.sort_unstable();
            error!(File, "no earlier shape is named {}{}", quoted(name), suggestion(name, names.into_iter()))
        })
    }

    fn combined(&self, operation: Operation, names: &[String]) -> Result<Model> {
        ensure!(names.len() >= 2, File, "an operation needs two shapes or more");
        let mut model = self.get(&names[0])?.clone();
        names[1..].iter().try_for_each(|name| model.combine(operation, self.get(name)?).map(drop))?;
        Ok(model)
    }
}

impl Shape {
    fn operands(&self) -> impl Iterator<Item = &String> {
        [&self.union, &self.intersection, &self.difference].into_iter().flatten().flatten().chain(&self.copy)
    }

    fn model(&self, text: &str, known: &Known) -> Result<Model> {
        let combined =
            |operation, names: &Option<Vec<String>>| names.as_ref().map(|own| known.combined(operation, own));
        let kinds = [
            self.cuboid.as_ref().map(|own| Model::cuboid(own.from, own.to)),
            self.cylinder.as_ref().map(|own| Model::cylinder(own.base, own.axis, own.radius)),
            self.cone.as_ref().map(|own| Model::cone(own.base, own.axis, own.base_radius, own.top_radius)),
            self.sphere.as_ref().map(|own| Model::sphere(own.centre, own.radius)),
            self.torus.as_ref().map(|own| Model::torus(own.centre, own.axis, own.radius, own.tube_radius)),
            self.extrusion.as_ref().map(|own| Model::extrusion(&profile(text, &own.profile)?, own.along)),
            (self.revolution.as_ref())
                .map(|own| Model::revolution(&profile(text, &own.profile)?, own.degrees.unwrap_or(360.0))),
            self.nurbs.as_ref().map(|own| face(text, own)),
            self.copy.as_ref().map(|name| known.get(name).cloned()),
            combined(Operation::Union, &self.union),
            combined(Operation::Intersection, &self.intersection),
            combined(Operation::Difference, &self.difference),
        ];
        let mut given: Vec<Result<Model>> = kinds.into_iter().flatten().collect();
        ensure!(
            given.len() == 1,
            File,
            "a shape needs just one of box, cylinder, cone, sphere, torus, extrusion, revolution, nurbs, copy, union, \
             intersection and difference"
        );
        let mut model = given.remove(0)?;
        for entry in &self.moves {
            let moved = match entry.get_ref() {
                Move::Translate(by) => model.translate(*by),
                Move::Rotate(own) => model.rotate(own.point, own.axis, own.degrees),
                Move::Scale(factors) => model.scale(*factors),
                Move::Mirror(own) => model.mirror(own.point, own.normal),
                Move::Transform(own) => model.transform(own.origin, own.axes),
            };
            placed(text, entry, moved)?;
        }
        Ok(model)
    }
}

pub fn read(text: &str) -> Result<Model> {
    let shapes = parse_toml::<File>(text, VERSION)?.shape;
    ensure!(shapes.len() <= MOST_SHAPES, Limit, "a model file may have {MOST_SHAPES} shapes, not {}", shapes.len());
    let (mut known, mut is_used) = (Known::default(), vec![false; shapes.len()]);
    for (index, entry) in shapes.iter().enumerate() {
        let shape = entry.get_ref();
        known.models.push(placed(text, entry, shape.model(text, &known))?);
        shape.operands().for_each(|name| is_used[known.names[&**name]] = true);
        if let Some(name) = shape.name.as_deref().filter(|name| known.names.insert(name, index).is_some()) {
            return placed(text, entry, Err(error!(File, "an earlier shape is named {} too", quoted(name))));
        }
    }
    match is_used.iter().position(|is_used| !is_used).filter(|&index| index + 1 < shapes.len()) {
        Some(index) => placed(
            text,
            &shapes[index],
            Err(error!(File, "no later shape uses this one, and only the last is the model")),
        ),
        None => known.models.pop().ok_or_else(|| error!(File, "the file has no [[shape]]")),
    }
}
