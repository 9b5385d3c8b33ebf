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
    histograms: Vec<Histogram>,
    mesh_wide: Vec<Value>,
    worst: Vec<Value>,
    removed: Vec<Value>,
}

/// The limits that an element breaks, or else the criterion that it is furthest off target in.
fn reasons(readings: &Readings, columns: &[Column], criteria: usize, element: usize) -> Vec<String> {
    let row = || columns.iter().zip(readings.row(element)).take(criteria).filter(|entry| !entry.1.value.is_nan());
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
    match (broken.is_empty(), readings.scores[element].failed) {
        _ if readings.mesh.inversion(element).is_some() => vec!["flat or inverted".into()],
        (false, _) => broken,
        (true, true) => vec!["inverted by its mid-nodes".into()],
        (true, false) => {
            furthest.iter().map(|(column, own)| format!("{} {}", column.name, figure(own.value.into(), 4))).collect()
        }
    }
}

fn worst(readings: &Readings, columns: &[Column], criteria: usize) -> Vec<Value> {
    let scores = readings.scores;
    let order = |&a: &usize, &b: &usize| {
        scores[b].failed.cmp(&scores[a].failed).then(scores[b].value.total_cmp(&scores[a].value)).then(a.cmp(&b))
    };
    let mut elements: Vec<usize> =
        (0..scores.len()).filter(|&own| scores[own].failed || scores[own].value > 1e-6).collect();
    if elements.len() > WORST {
        elements.select_nth_unstable_by(WORST, order);
        elements.truncate(WORST);
    }
    elements.sort_by(order);
    let entry = |element: usize| {
        let (id, reasons) =
            (readings.mesh.labels.element_ids.of(element).to_string(), reasons(readings, columns, criteria, element));
        json!({ "element": element, "id": id, "failed": scores[element].failed, "reasons": reasons })
    };
    elements.into_iter().map(entry).collect()
}

fn exhibit(readings: &Readings, columns: &[Column], criteria: usize, classes: &[Classes]) -> Result<Exhibit> {
    let of_mesh = |(Column { name, min, target, max, .. }, value, is_broken): &(Column, f64, bool)| json!({ "name": name, "min": min, "target": target, "max": max, "value": value, "is_broken": is_broken });
    let removed = |Removed { feature, id, point, size }: &Removed| json!({ "feature": feature.name(), "id": id.to_string(), "point": point, "size": size });
    Ok(Exhibit {
        packed: pack(readings, classes).map_err(|cause| error!(Internal, "a mesh cannot be packed: {cause}"))?,
        histograms: classes.iter().enumerate().map(|(column, own)| own.histogram(readings, column)).collect(),
        mesh_wide: readings.mesh_wide.iter().map(of_mesh).collect(),
        worst: worst(readings, columns, criteria),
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
    let (columns, criteria, readings) = judge.read(meshes, &mut crew)?;
    let classes = crew.map("sorting for the report", columns.len(), |column| {
        let all = readings.iter().flat_map(|own| own.column(column));
        Ok(Classes::new(columns[column].clone(), all.map(|reading| reading.value)))
    })?;
    let exhibits =
        crew.map("packing the report", meshes.len(), |index| exhibit(&readings[index], &columns, criteria, &classes))?;
    Ok((classes, exhibits))
}
