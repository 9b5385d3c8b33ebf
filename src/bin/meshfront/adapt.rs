//! `meshfront adapt`.

use meshfront::{Error, ErrorKind, Mesh, Result, SetKind};
use serde_json::json;

use crate::change::{Change, OnPart};
use crate::common::Flag;

/// What meshfront itself writes beside a solution.
const OWN_FIELDS: [&str; 7] = ["size", "metric", "error", "face", "deviation", "flagged", "failed"];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  meshfront adapt solved.vtu --field temperature --error 0.02 -o next.vtu
  meshfront adapt solved.vtu --field mach --estimator hessian --count 50000 --part wing.step -o next.vtu
  meshfront adapt sized.vtu -o next.vtu      # to its own field size or metric")]
pub struct Arguments {
    #[command(flatten)]
    change: Change,
    #[command(flatten)]
    part: OnPart,
    /// The solution [default: none if the mesh has a field size or metric, else the only field that is not meshfront's].
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    /// The error aimed at, as a share of the solution [default: half the present one].
    #[arg(long, value_name = "SHARE", allow_negative_numbers = true)]
    error: Option<String>,
    /// The number of elements aimed at; with --error, the most.
    #[arg(long, value_name = "N")]
    count: Option<String>,
    /// The Hessian stretches elements along layers and fronts [default: gradient].
    #[arg(long, value_name = "gradient|hessian")]
    estimator: Option<String>,
    /// Keeps the integral of each field.
    #[arg(long)]
    conserve: bool,
}

impl Arguments {
    fn solution(&self, mesh: &Mesh) -> Result<Option<String>> {
        let is_size = |name: &str| ["size", "metric"].contains(&name);
        let asks_for_estimate = self.error.is_some() || self.count.is_some() || self.estimator.is_some();
        let has_sizes = mesh.fields().iter().any(|field| field.on == SetKind::Nodes && is_size(&field.name));
        let names: Vec<&str> =
            mesh.fields().iter().map(|field| &*field.name).filter(|name| !OWN_FIELDS.contains(name)).collect();
        match (&self.field, &names[..]) {
            (Some(name), _) => Ok(Some(name.clone())),
            _ if has_sizes && !asks_for_estimate => Ok(None),
            (_, [only]) => Ok(Some((*only).into())),
            (_, []) => {
                Err(Error::new(ErrorKind::Argument, "the mesh has no solution; fields are read from .vtu and .vtk"))
            }
            _ => Err(Error::new(ErrorKind::Argument, format!("name the solution with --field: one of {names:?}"))),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let conserve = arguments.conserve.then(|| "on".into());
    let flags: [Flag; 4] = [
        ("adapt.error", &arguments.error),
        ("adapt.elements", &arguments.count),
        ("adapt.estimator", &arguments.estimator),
        ("transfer.conserve", &conserve),
    ];
    arguments.change.run(&flags, Some(&arguments.part), |mut mesh, part, options, log| {
        let estimate = arguments.solution(&mesh)?.map(|name| mesh.estimate(&name, options, log)).transpose()?;
        let told = estimate.map(|own| {
            format!("The error was about {:.3e}, or {:.3} % of the solution.", own.error, 100.0 * own.relative)
        });
        let keys =
            json!({ "error": estimate.map(|own| own.error), "relative_error": estimate.map(|own| own.relative) });
        Ok((mesh.remesh(part, options, log)?, keys, told))
    })
}
