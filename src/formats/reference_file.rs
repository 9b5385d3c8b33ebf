//! The reference file: edits to a reference, or a whole one as polylines, and the host's wishes for the mesh.

use std::io::Write;

use serde::Deserialize;
use toml::Spanned;

use crate::error::{Result, error};
use crate::reference::{Line, Reference, Region};
use crate::text::{line_of, parse_toml};

const VERSION: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    clear: bool,
    #[serde(default)]
    suppress: Vec<Spanned<i64>>,
    #[serde(default)]
    add: Vec<Spanned<i64>>,
    #[serde(default)]
    weight: Vec<Spanned<Weight>>,
    #[serde(default)]
    modal: Vec<Spanned<Weight>>,
    #[serde(default)]
    polyline: Vec<Spanned<Polyline>>,
    #[serde(default)]
    keep: Vec<Spanned<i64>>,
    #[serde(default)]
    fix: Vec<Spanned<[f64; 3]>>,
    #[serde(default)]
    size: Vec<Spanned<Size>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Size {
    face: Option<i64>,
    edge: Option<i64>,
    centre: Option<[f64; 3]>,
    radius: Option<f64>,
    size: f64,
}

impl Size {
    fn apply(&self, reference: &mut Reference) -> Result<()> {
        match (self.face, self.edge, self.centre, self.radius) {
            (Some(face), None, None, None) => reference.size_face(face, self.size),
            (None, Some(edge), None, None) => reference.size_edge(edge, self.size),
            (None, None, Some(centre), Some(radius)) => reference.size_near(centre, radius, self.size),
            _ => Err(error!(File, "a size needs either a face, or an edge, or a centre and a radius")),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Weight {
    edge: i64,
    weight: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Polyline {
    points: Vec<[f64; 3]>,
    weight: Option<f64>,
}

fn each<T>(text: &str, entries: &[Spanned<T>], mut apply: impl FnMut(&T) -> Result<()>) -> Result<()> {
    let line = |entry: &Spanned<T>| line_of(text, entry.span().start);
    entries
        .iter()
        .try_for_each(|entry| apply(entry.get_ref()).map_err(|error| error.at(format_args!("line {}", line(entry)))))
}

pub fn edited(mut reference: Reference, text: &str) -> Result<Reference> {
    let file: File = parse_toml(text, VERSION)?;
    if file.clear {
        reference.clear();
    }
    each(text, &file.suppress, |&edge| reference.suppress_edge(edge))?;
    each(text, &file.add, |&edge| reference.add_edge(edge, 1.0))?;
    each(text, &file.weight, |entry| reference.weight_edge(entry.edge, entry.weight))?;
    if !file.modal.is_empty() {
        each(text, &file.modal, |entry| reference.check_modal_weight(entry.edge, entry.weight))?;
        reference.set_modal_weights(
            file.modal.iter().map(Spanned::get_ref).map(|entry| (entry.edge, entry.weight)).collect(),
        );
    }
    each(text, &file.polyline, |line| reference.add_polyline(&line.points, line.weight.unwrap_or(1.0)))?;
    each(text, &file.keep, |&edge| reference.keep_edge(edge))?;
    each(text, &file.fix, |&point| reference.fix_point(point))?;
    each(text, &file.size, |size| size.apply(&mut reference))?;
    Ok(reference)
}

pub fn write(reference: &Reference, out: &mut dyn Write) -> std::io::Result<()> {
    writeln!(out, "version = {VERSION}\nclear = true")?;
    write_wishes_and(reference, reference.lines().iter(), out)
}

/// The end of a file that gives this reference, once `version`, `suppress`, `add` and `weight` stand before it.
pub fn beside_edge_edits(reference: &Reference) -> String {
    let mut text = if reference.edits.is_cleared { b"clear = true\n".to_vec() } else { Vec::new() };
    if !reference.modal_weights.is_empty() {
        let entry = |(edge, weight)| format!("    {{ edge = {edge}, weight = {weight:?} }},\n");
        text.extend(format!("modal = [\n{}]\n", reference.modal_weights.iter().map(entry).collect::<String>()).bytes());
    }
    let supplied = reference.lines().iter().filter(|line| line.edge().is_none());
    write_wishes_and(reference, supplied, &mut text).expect("a vector takes all");
    String::from_utf8_lossy(&text).into()
}

fn write_wishes_and<'a>(
    reference: &Reference,
    lines: impl Iterator<Item = &'a Line>,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    let wishes = &reference.wishes;
    if !wishes.kept_edges.is_empty() {
        writeln!(out, "keep = {:?}", wishes.kept_edges)?;
    }
    if !wishes.fixed_points.is_empty() {
        writeln!(out, "fix = {:?}", wishes.fixed_points.iter().map(|point| point.as_slice()).collect::<Vec<_>>())?;
    }
    for (region, size) in &wishes.sizes {
        let place = match region {
            Region::Face(face) => format!("face = {face}"),
            Region::Edge(edge) => format!("edge = {edge}"),
            Region::Ball(centre, radius) => format!("centre = {:?}\nradius = {radius:?}", centre.as_slice()),
        };
        writeln!(out, "\n[[size]]\n{place}\nsize = {size:?}")?;
    }
    for line in lines {
        let origin = line.edge().map_or(String::new(), |edge| format!(" # edge {edge}"));
        writeln!(out, "\n[[polyline]]{origin}\nweight = {:?}\npoints = [", line.weight())?;
        line.points().iter().try_for_each(|point| writeln!(out, "    {point:?},"))?;
        writeln!(out, "]")?;
    }
    Ok(())
}
