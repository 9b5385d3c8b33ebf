//! `meshfront check`.

use std::path::PathBuf;

use meshfront::{Check, Failure, Mesh, Result};
use serde_json::{Value, json};

use crate::common::{CriteriaName, Settings, check_apart, check_picture, in_file, read_mesh, tell, with_caption};
use crate::contents;
use crate::progress::Bar;
use crate::terminal::{figure, inert, print};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront check pillar.bdf --size 4 --report pillar.html
  meshfront check pillar.k --criteria strict.toml --failed failed.k")]
pub struct Arguments {
    /// The mesh: Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit, I-DEAS, STL, OBJ, PLY or OFF.
    mesh: PathBuf,
    /// The target size L [default: the mean edge length].
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    size: Option<String>,
    /// With tri, a mesh of triangles alone is not blamed for their share [default: quad].
    #[arg(long, value_name = "quad|tri")]
    elements: Option<String>,
    #[command(flatten)]
    criteria: CriteriaName,
    /// A background mesh with the field size or metric on its nodes, to judge in.
    #[arg(long, value_name = "FIELD.vtu")]
    sizes: Option<PathBuf>,
    /// Writes the failed elements as sets to include in a deck (.bdf, .k or .inp), or their ids (.txt).
    #[arg(long, value_name = "FILE")]
    failed: Option<PathBuf>,
    /// Writes the mesh with those sets.
    #[arg(short, long, value_name = "MESH")]
    output: Option<PathBuf>,
    /// Writes a page with the mesh in 3D, its worst elements and a histogram for each criterion.
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
}

fn id_of(element: usize, mesh: &Mesh) -> i64 {
    mesh.element_ids().nth(element).expect("the element is one of this mesh")
}

fn as_json(failure: &Failure, mesh: &Mesh) -> Value {
    json!({
        "measure": failure.measure,
        "shapes": failure.shapes,
        "bound": if failure.is_maximum { "max" } else { "min" },
        "limit": failure.limit,
        "count": failure.elements.len(),
        "worst": failure.worst,
        "worst_element": failure.worst_element.map(|element| id_of(element, mesh)),
    })
}

fn print_table(check: &Check) -> Result<()> {
    let [low, high] = check.mesh().bounds().map(|corner| corner.map(figure).join(", "));
    print(format!("{}\nfrom ({low}) to ({high})", contents::in_words(check.mesh())))?;
    if !check.failures().is_empty() {
        print(format!("\n{:24} {:>14} {:>8} {:>12} {:>12}", "criterion", "limit", "failed", "worst", "at element"))?;
    }
    for Failure { measure, shapes, is_maximum, limit, worst, worst_element, elements, .. } in check.failures() {
        let name = if ["all", "shell"].contains(shapes) { (*measure).into() } else { format!("{measure} ({shapes})") };
        let limit = format!("{} {}", if *is_maximum { "max" } else { "min" }, figure(*limit));
        let (count, element) = worst_element.map_or(("mesh".into(), String::new()), |element| {
            (elements.len().to_string(), id_of(element, check.mesh()).to_string())
        });
        print(format!("{name:24} {limit:>14} {count:>8} {:>12} {element:>12}", figure(*worst)).trim_end())?;
    }
    let (failed, all) = (check.failed(), check.element_scores().len());
    print(format!(
        "\n{failed} of {all} elements fail ({:.2} %) at the size {}.",
        100.0 * failed as f64 / all as f64,
        figure(check.size())
    ))
}

pub fn run(
    Arguments { mesh, size, elements, criteria, sizes, failed, output, report, settings }: &Arguments,
    invocation: &str,
) -> Result<()> {
    let (options, criteria, mut notices) =
        (settings.options(&[("size", size), ("elements", elements)])?, criteria.read()?, Vec::new());
    let options = with_caption(options, mesh, invocation)?;
    output.iter().try_for_each(Mesh::check_writable)?;
    report.iter().try_for_each(|path| check_picture(path, &["html", "htm"]))?;
    output.iter().chain(failed).try_for_each(|path| check_apart(path, [mesh].into_iter().chain(sizes)))?;
    let judged = read_mesh(mesh, &mut notices)?;
    crate::contents::refuse_scan(&judged, mesh)?;
    let check = match sizes {
        Some(path) => {
            Check::with_sizes(judged, &read_mesh(path, &mut notices)?, &criteria, &options).map_err(in_file(path))
        }
        None => Check::new(judged, &criteria, &options),
    }?;
    if let Some(path) = failed {
        notices.extend(tell(path, &check.write_failed(path, &options)?));
    }
    if let Some(path) = output {
        notices.extend(tell(path, &check.write(path, &options)?));
    }
    report.iter().try_for_each(|path| check.write_report(path, &mut Bar::new()))?;
    if !settings.json {
        print_table(&check)?;
        let mut files = [output, failed, report].into_iter().flatten();
        return files.try_for_each(|path| print(format!("Wrote {}.", inert(path.display()))));
    }
    let failures: Vec<Value> = check.failures().iter().map(|failure| as_json(failure, check.mesh())).collect();
    let own = json!({ "failed": check.failed(), "failures": failures, "size": check.size(), "sde": check.sde(), "notices": notices });
    print(contents::as_json(check.mesh(), own))
}
