//! What the page shows of each mesh.

use serde::Serialize;
use serde_json::{Value, json};

use super::histogram::{Classes, Histogram};
use super::markup::figure;
use super::packing::{Packed, pack};
use crate::error::{Result, error};
use crate::mesh::{Mesh, Removed};
use crate::score::{Column, ElementScore, Judge, Readings};
use crate::workers::{Crew, Monitor};

/// The list of the worst elements is this long.
const WORST: usize = 100;

#[derive(Serialize)]
pub struct Exhibit {
    #[serde(flatten)]
    pub packed: Packed,
    has_solids: bool,
    histograms: Vec<Histogram>,
    mesh_wide: Vec<Value>,
    worst: Vec<Value>,
    removed: Vec<Value>,
}

/// The limits that a face breaks, or else the criterion that it is furthest off target in.
fn reasons(readings: &Readings, columns: &[Column], criteria: usize, face: usize) -> Vec<String> {
    let row = || columns.iter().zip(readings.row(face)).take(criteria).filter(|entry| !entry.1.value.is_nan());
    let broken = row().filter(|entry| entry.1.is_broken).map(|(column, reading)| {
        let value = f64::from(reading.value);
        match (column.min, column.max.filter(|&max| value > max || column.min.is_none())) {
            _ if !value.is_finite() => format!("{}: degenerate", column.name),
            (_, Some(max)) => format!("{} {} > {}", column.name, figure(value, 4), figure(max, 4)),
            (min, None) => format!("{} {} < {}", column.name, figure(value, 4), figure(min.unwrap_or(value), 4)),
        }
    });
    let broken: Vec<String> = broken.collect();
    let off = |column: &Column, value: f32| {
        column.target.map_or(0.0, |target| (f64::from(value) - target).abs() / column.scale)
    };
    let furthest = row().max_by(|a, b| off(a.0, a.1.value).total_cmp(&off(b.0, b.1.value)));
    match (broken.is_empty(), readings.scores[readings.owner(face)].failed) {
        (false, _) => broken,
        (true, true) => vec!["flat or inverted".into()],
        (true, false) => {
            furthest.iter().map(|(column, own)| format!("{} {}", column.name, figure(own.value.into(), 4))).collect()
        }
    }
}

fn worst(readings: &Readings, columns: &[Column], criteria: usize) -> Vec<Value> {
    let mut face_of = vec![None::<usize>; readings.scores.len()];
    let broken = |face: usize| readings.row(face).iter().filter(|reading| reading.is_broken).count();
    for face in 0..readings.faces().elements().len() {
        let chosen = &mut face_of[readings.owner(face)];
        *chosen = Some(chosen.filter(|&other| broken(other) >= broken(face)).unwrap_or(face));
    }
    let score = |face: usize| readings.scores[readings.owner(face)];
    // One that is inverted has no value to tell how bad it is.
    let rank = |face: usize| (score(face).failed, score(face).failed && broken(face) == 0);
    let order =
        |&a: &usize, &b: &usize| rank(b).cmp(&rank(a)).then(score(b).value.total_cmp(&score(a).value)).then(a.cmp(&b));
    let mut faces: Vec<usize> =
        face_of.into_iter().flatten().filter(|&face| score(face).failed || score(face).value > 1e-6).collect();
    if faces.len() > WORST {
        faces.select_nth_unstable_by(WORST, order);
        faces.truncate(WORST);
    }
    faces.sort_by(order);
    let entry = |face: usize| {
        let id = readings.mesh.labels.element_ids.of(readings.owner(face)).to_string();
        json!({ "face": face, "id": id, "failed": score(face).failed, "reasons": reasons(readings, columns, criteria, face) })
    };
    faces.into_iter().map(entry).collect()
}

fn exhibit(readings: &Readings, judge: &Judge, classes: &[Classes]) -> Result<Exhibit> {
    let of_mesh = |(Column { name, min, target, max, .. }, value, is_broken): &(Column, f64, bool)| json!({ "name": name, "min": min, "target": target, "max": max, "value": value, "is_broken": is_broken });
    let removed = |Removed { feature, id, point, size }: &Removed| json!({ "feature": feature.name(), "id": id.to_string(), "point": point, "size": size });
    Ok(Exhibit {
        packed: pack(readings, classes).map_err(|cause| error!(Internal, "a mesh cannot be packed: {cause}"))?,
        has_solids: readings.mesh.has_solids(),
        histograms: classes.iter().enumerate().map(|(column, own)| own.histogram(readings, column)).collect(),
        mesh_wide: readings.mesh_wide.iter().map(of_mesh).collect(),
        worst: worst(readings, &judge.columns(), judge.criteria_columns().count()),
        removed: readings.mesh.removed().iter().map(removed).collect(),
    })
}

/// The classes that all meshes share, and an exhibit of each.
pub fn prepare(
    judge: &Judge,
    meshes: &[(&Mesh, &[ElementScore])],
    monitor: &mut dyn Monitor,
) -> Result<(Vec<Classes>, Vec<Exhibit>)> {
    let mut crew = Crew { threads: judge.options.threads(), monitor };
    let readings =
        meshes.iter().map(|(mesh, scores)| judge.read(mesh, scores, &mut crew)).collect::<Result<Vec<_>>>()?;
    let columns = judge.columns();
    let classes = crew.map("sorting for the report", columns.len(), |column| {
        let all = readings.iter().flat_map(|own| own.column(column));
        Ok(Classes::new(columns[column].clone(), all.map(|reading| reading.value)))
    })?;
    let exhibits = crew.map("packing the report", meshes.len(), |index| exhibit(&readings[index], judge, &classes))?;
    Ok((classes, exhibits))
}
