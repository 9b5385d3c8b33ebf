//! The processes that a batch starts. They are no subcommands for users, and any release may change them.

use std::path::PathBuf;

use clap::Parser;
use meshfront::Result;

use super::process::end_with_parent;
use super::{slurm, survey};
use crate::mesh;

#[derive(Parser)]
#[command(args_override_self = true)]
pub enum Helper {
    #[command(name = "batch-mesh")]
    Mesh {
        #[arg(long)]
        copy: PathBuf,
        #[command(flatten)]
        arguments: Box<mesh::Arguments>,
    },
    #[command(name = "batch-survey")]
    Survey { file: PathBuf, folder: PathBuf },
    #[command(name = "batch-task")]
    Task { folder: PathBuf, index: usize },
}

impl Helper {
    pub fn asked_for() -> Option<Self> {
        let name = std::env::args_os().nth(1)?.into_string().ok()?;
        <Self as clap::Subcommand>::has_subcommand(&name).then(Self::parse)
    }

    pub fn run(self) -> Result<()> {
        match self {
            Self::Mesh { copy, mut arguments } => {
                end_with_parent();
                arguments.study.copy = Some(copy);
                mesh::run(&arguments, "")
            }
            Self::Survey { file, folder } => {
                end_with_parent();
                survey::look_into(&file, &folder)
            }
            Self::Task { folder, index } => slurm::run_task(&folder, index),
        }
    }
}
