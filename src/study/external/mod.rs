//! Meshers that are programs of their own.

mod definition;
mod presets;
mod process;
mod template;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::TempDir;

use super::parameters::Parameter;
use crate::error::{Error, Result, ensure, error};
use crate::formats::files::read_file;
use crate::geometry::Geometry;
use crate::math::Digest;
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::text::decode;
use crate::workers::{Stop, apart};
use definition::Definition;
use process::Launch;

/// No format needs more bytes for an element and its nodes.
const BYTES_PER_ELEMENT: u64 = 1000;
const FACETS: &str = "facets.stl";

/// A program that meshes a part, with the parameters that a study may vary. It runs once for each candidate, in a
/// folder of its own, on the study's worker threads.
#[derive(Clone, Debug)]
pub struct ExternalMesher {
    definition: Definition,
    program: PathBuf,
    /// Where its file is.
    folder: PathBuf,
    /// Of what decides its meshes; `None` for a preset, which a release may improve.
    digest: Option<Digest>,
}

impl ExternalMesher {
    /// `gmsh` or `netgen`. Fails if that is not installed.
    pub fn preset(name: &str) -> Result<Self> {
        let (definition, program) = presets::preset(name)?;
        Ok(Self { definition, program, folder: PathBuf::new(), digest: None })
    }

    /// Reads a mesher file. Fails if its program is missing.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        read_file(path, |bytes| {
            let whole = std::path::absolute(path).map_err(|cause| error!(File, "cannot be placed: {cause}"))?;
            let folder = whole.parent().unwrap_or(&whole).to_owned();
            let definition =
                Definition::parse(&decode(bytes), &path.file_stem().unwrap_or_default().to_string_lossy())?;
            let name = definition.command[0].filled(|_| folder.clone().into());
            let program = process::programs(Path::new(&name), &folder).next();
            let program = program.ok_or_else(|| error!(File, "the program {name:?} is missing, or may not be run"))?;
            Ok(Self { digest: Some(definition.digest), definition, program, folder })
        })
    }

    /// The name under which its candidates are listed.
    pub fn name(&self) -> &str {
        &self.definition.name
    }

    pub(super) fn parameters(&self) -> Vec<Parameter> {
        self.definition.parameters.iter().map(|variable| variable.parameter.clone()).collect()
    }
}

fn scratch() -> Result<TempDir> {
    let folder = apart(|| tempfile::Builder::new().prefix("meshfront-").tempdir());
    folder.map_err(|cause| error!(File, "cannot make a temporary folder for the mesher: {cause}"))
}

/// An external mesher, ready for one part.
pub(super) struct Runner {
    mesher: ExternalMesher,
    /// Holds what each run gets a copy of, under names that are safe in any script.
    inputs: TempDir,
    /// The placeholders that are the same for every run.
    values: Vec<(&'static str, String)>,
    size: f64,
    thickness: Option<f64>,
    most_elements: u64,
    turn: Mutex<()>,
}

impl Runner {
    /// Without a file of the part, and for a mid-surface, the mesher gets the part's triangulation.
    pub fn new(mesher: &ExternalMesher, part: Option<&Path>, geometry: &Geometry, options: &Options) -> Result<Self> {
        let (part, inputs, definition) =
            (part.filter(|_| geometry.thickness().is_none()), scratch()?, &mesher.definition);
        let suffix = part
            .map_or("stl".into(), |part| part.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase());
        let suffix: String = suffix.chars().filter(char::is_ascii_alphanumeric).collect();
        let name = if part.is_some() { format!("part.{suffix}") } else { FACETS.into() };
        if let Some(part) = part.filter(|_| definition.uses("part")) {
            let copy = std::fs::copy(part, inputs.path().join(&name));
            copy.map_err(|cause| error!(File, "{}: cannot be copied for the mesher: {cause}", part.display()))?;
        }
        if definition.uses("facets") || (part.is_none() && definition.uses("part")) {
            crate::formats::write_facets(geometry, &inputs.path().join(FACETS))?;
        }
        let values = vec![
            ("part", name),
            ("suffix", suffix),
            ("facets", FACETS.into()),
            ("output", definition.output.clone()),
            ("size", geometry.size().to_string()),
            ("sewing", geometry.sewing().to_string()),
            ("crease_angle", options.real(Key::CreaseAngle).to_string()),
            ("elements", options.choice(Key::Elements).into()),
            ("order", options.integer(Key::Order).to_string()),
        ];
        let (size, most_elements) = (geometry.size(), options.integer(Key::ElementLimit));
        Ok(Self {
            mesher: mesher.clone(),
            inputs,
            values,
            size,
            thickness: geometry.thickness(),
            most_elements,
            turn: Mutex::new(()),
        })
    }

    pub fn digest(&self) -> Option<Digest> {
        self.mesher.digest
    }

    fn launch(&self, values: &[f64], folder: &Path) -> std::io::Result<Launch> {
        let definition = &self.mesher.definition;
        let value_of = |name: &str| {
            let variable = definition.parameters.iter().zip(values).find(|entry| entry.0.parameter.name == name);
            let fixed = || self.values.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone());
            variable
                .map(|(variable, &value)| variable.text(value, self.size))
                .or_else(fixed)
                .map_or_else(|| self.mesher.folder.clone().into(), Into::into)
        };
        for input in std::fs::read_dir(self.inputs.path())? {
            let input = input?;
            std::fs::copy(input.path(), folder.join(input.file_name()))?;
        }
        for (name, content) in &definition.files {
            std::fs::write(folder.join(name), content.filled(value_of).as_encoded_bytes())?;
        }
        Ok(Launch {
            program: self.mesher.program.clone(),
            arguments: definition.command[1..].iter().map(|argument| argument.filled(value_of)).collect(),
            environment: definition
                .environment
                .iter()
                .map(|(name, value)| (name.clone(), value.filled(value_of)))
                .collect(),
            folder: folder.into(),
            timeout: Duration::from_secs_f64(definition.timeout),
        })
    }

    fn read_output(&self, path: &Path) -> Result<Mesh> {
        let bytes =
            std::fs::metadata(path).map_err(|_| error!(NoMesh, "it wrote no {}", self.mesher.definition.output))?.len();
        let check = |is_within: bool| {
            ensure!(is_within, Limit, "its mesh is beyond limit.elements, which is {}", self.most_elements);
            Ok(())
        };
        check(bytes <= BYTES_PER_ELEMENT * self.most_elements.max(1000))?;
        let mut mesh = Mesh::read(path).map_err(|cause| error!(NoMesh, "its mesh cannot be read: {cause}"))?;
        check(mesh.elements().len() as u64 <= self.most_elements)?;
        // Meshers that work face by face leave whole faces the wrong way round.
        let turned = mesh.orient_shells();
        mesh.notices.extend((turned > 0).then(|| format!("shells turned to agree with their neighbours: {turned}")));
        Ok(mesh.with_thickness(self.thickness))
    }

    /// The mesh, and a sentence with the end of the program's output, if it had any.
    pub fn mesh(&self, values: &[f64], stop: &Stop) -> (Result<Mesh>, Option<String>) {
        let _turn =
            (!self.mesher.definition.parallel).then(|| self.turn.lock().unwrap_or_else(PoisonError::into_inner));
        let scratch = match stop.check().and_then(|()| scratch()) {
            Ok(scratch) => scratch,
            Err(cause) => return (Err(cause), None),
        };
        let (outcome, output) = match self.launch(values, scratch.path()) {
            Ok(launch) => launch.run(stop),
            Err(cause) => (Err(error!(File, "cannot write the mesher's files: {cause}")), String::new()),
        };
        let mesh = outcome.and_then(|()| self.read_output(&scratch.path().join(&self.mesher.definition.output)));
        // The folder's name is random, and would make the results of equal studies differ.
        let plain = |text: String| text.replace(&scratch.path().join("").display().to_string(), "");
        let last_words = (!output.is_empty()).then(|| plain(format!("its last output:\n{output}")));
        (mesh.map_err(|cause| Error::new(cause.kind(), plain(cause.to_string()))), last_words)
    }
}
