//! `meshfront info`.

use std::path::PathBuf;

use meshfront::{Mesh, Result, Summary};
use serde_json::json;

use crate::common::{Common, check_apart, in_file, tell};
use crate::progress::Bar;
use crate::terminal::{figure, inert, print};
use crate::{contents, faults, part};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront info sheet.step --midsurface
  meshfront info housing.iges --check
  meshfront info housing.step --size 2 --voxels cubes.vtu --octree")]
pub struct Arguments {
    #[command(flatten)]
    common: Common,
    /// Lists gaps, flipped faces, duplicates, openings and intersections, and which of them reading has healed.
    #[arg(long)]
    check: bool,
    /// Writes the part as cubes of the size L.
    #[arg(long, value_name = "MESH")]
    voxels: Option<PathBuf>,
    /// Merges those cubes into an octree.
    #[arg(long, requires = "voxels")]
    octree: bool,
}

/// Without what is only rounding beside `scale`.
fn triple(values: [f64; 3], scale: f64) -> String {
    format!("({})", values.map(|value| figure(if value.abs() < 1e-7 * scale { 0.0 } else { value })).join(", "))
}

pub fn run(Arguments { common, check, voxels, octree }: &Arguments) -> Result<()> {
    let (options, mut bar) = (common.options(&[("voxels.octree", &octree.then(|| "on".into()))])?, Bar::new());
    voxels.iter().try_for_each(|path| Mesh::check_writable(path).and_then(|()| check_apart(path, [&common.part])))?;
    let geometry = part::open(&common.part, &options, &mut bar)?.geometry;
    let faults = check.then(|| geometry.faults(&mut bar)).transpose()?;
    let cubes =
        voxels.as_ref().map(|_| geometry.voxels(&options, &mut bar)).transpose().map_err(in_file(&common.part))?;
    drop(bar);
    let mut notices = geometry.notices().to_vec();
    if let Some((path, cubes)) = voxels.as_ref().zip(cubes.as_ref()) {
        notices.extend(tell(path, &cubes.write(path, &options)?));
    }
    let Summary { bodies, faces, edges, area, volume, bounds, centre, inertia, shells, genus, .. } =
        *geometry.summary();
    if common.settings.json {
        return print(json!({
            "bodies": bodies, "faces": faces, "edges": edges, "area": area, "volume": volume, "bbox": bounds,
            "centre": centre, "inertia": inertia, "shells": shells, "genus": genus,
            "size": geometry.size(), "thickness": geometry.thickness(), "notices": notices,
            "faults": faults.as_deref().map(faults::as_json), "voxels": cubes.map(|cubes| cubes.elements().len()),
        }));
    }
    let [low, high, centre] = [bounds[0], bounds[1], centre].map(|point| triple(point, geometry.size()));
    let inertia = inertia.map(|row| triple(row, inertia[0][0] + inertia[1][1])).join("\n         ");
    let [area, volume, size] = [area, volume, geometry.size()].map(figure);
    print(format!("bodies   {bodies}\nshells   {shells}\ngenus    {genus}\nfaces    {faces}\nedges    {edges}"))?;
    print(format!("area     {area}\nvolume   {volume}\ncentre   {centre}\ninertia  {inertia}"))?;
    print(format!("bbox     {low} to {high}\nsize     {size}"))?;
    geometry.thickness().map_or(Ok(()), |thickness| print(format!("sheet    {} thick", figure(thickness))))?;
    faults.as_deref().map_or(Ok(()), faults::list)?;
    let mut written = voxels.iter().zip(&cubes);
    written
        .try_for_each(|(path, cubes)| print(format!("Wrote {}: {}.", inert(path.display()), contents::in_words(cubes))))
}
