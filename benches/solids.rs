//! Time and memory for one scored tetrahedral mesh of a ring, at growing sizes: `cargo bench --bench solids`.
//! Each size runs in a process of its own, so that its peak of memory is its own.

use std::f64::consts::TAU;
use std::process::Command;
use std::time::Instant;

use meshfront::{Criteria, Geometry, Mesh, Options, Reference, Result, Shape, Study};

const SIZES: [&str; 5] = ["1", "0.63", "0.4", "0.317", "0.24"];
const STEPS: u32 = 96;

/// A torus with the radii 12 and 6.
fn ring() -> Result<Mesh> {
    let (mut mesh, node) = (Mesh::new(), |i: u32, j: u32| i % STEPS * STEPS + j % STEPS);
    let places = || (0..STEPS).flat_map(|i| (0..STEPS).map(move |j| (i, j)));
    let point = |(i, j): (u32, u32)| {
        let [(sin, cos), (height, out)] = [i, j].map(|step| (TAU * f64::from(step) / f64::from(STEPS)).sin_cos());
        [(12.0 + 6.0 * out) * cos, (12.0 + 6.0 * out) * sin, 6.0 * height]
    };
    mesh.add_nodes(&places().map(point).collect::<Vec<_>>())?;
    let quads = places().flat_map(|(i, j)| [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)]);
    mesh.add_elements(Shape::Quad4, &quads.collect::<Vec<_>>()).map(|()| mesh)
}

/// In bytes, where the system tells it.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(1024.0 * status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()?)
}

fn measure(size: &str) -> Result<()> {
    let (mut options, start) = (Options::default(), Instant::now());
    options.set("size", size)?.set("elements", "tet")?.set("candidates", 1)?.set("limit.elements", 10_000_000)?;
    let geometry = Geometry::from_mesh(&ring()?, options.set("threads", 1)?, &mut ())?;
    let mut study = Study::new(&Reference::new(&geometry, &options, &mut ())?, &Criteria::default(), &options)?;
    study.run(None, &mut ())?;
    let tets = study.candidates()[study.selected().expect("a valid mesh")].mesh()?.elements().len() as f64;
    let (seconds, bytes) = (start.elapsed().as_secs_f64(), peak_memory().unwrap_or(f64::NAN));
    println!("{tets:9} {seconds:8.1} {:8.0} {:9.1} {:12.0}", bytes / 1e6, 1e6 * seconds / tets, bytes / tets);
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(size) = std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        return Ok(measure(&size)?);
    }
    println!("     tets  seconds       MB  µs a tet  bytes a tet");
    for size in SIZES {
        assert!(Command::new(std::env::current_exe()?).arg(size).status()?.success());
    }
    Ok(())
}
