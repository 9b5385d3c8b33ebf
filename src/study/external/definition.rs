//! The mesher file.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::{Spanned, Value};

use super::template::{Template, is_name};
use crate::error::{Result, ensure, error};
use crate::math::Digest;
use crate::mesh::Mesh;
use crate::study::parameters::Parameter;
use crate::text::{line_of, parse_toml};

const VERSION: i64 = 1;
const USUAL_TIMEOUT: f64 = 600.0;
const LONGEST_TIMEOUT: f64 = 1e7;

/// The placeholders that are no parameters. A parameter hides the one of its name, so this list can grow.
const FIXED: [&str; 10] =
    ["part", "suffix", "facets", "output", "size", "sewing", "crease_angle", "elements", "order", "folder"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: i64,
    name: Option<String>,
    command: Spanned<Vec<String>>,
    output: Spanned<String>,
    timeout: Option<Spanned<f64>>,
    parallel: Option<bool>,
    #[serde(default)]
    parameter: Vec<Spanned<Entry>>,
    #[serde(default)]
    files: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    environment: BTreeMap<String, Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    min: Option<f64>,
    max: Option<f64>,
    default: Option<Value>,
    #[serde(default)]
    integer: bool,
    #[serde(default)]
    times_size: bool,
    choices: Option<Vec<Value>>,
}

/// A parameter, and how its value becomes text.
#[derive(Clone, Debug)]
pub struct Variable {
    pub parameter: Parameter,
    times_size: bool,
    choices: Vec<String>,
}

impl Variable {
    pub fn text(&self, value: f64, size: f64) -> String {
        let number = || (value * if self.times_size { size } else { 1.0 }).to_string();
        self.choices.get(value as usize).cloned().unwrap_or_else(number)
    }
}

fn as_text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

impl Entry {
    fn variable(&self) -> Result<Variable> {
        let name = &self.name;
        ensure!(is_name(name), File, "a parameter's name is a letter and then letters, digits and _, not {name:?}");
        let choices: Vec<String> = self.choices.iter().flatten().map(as_text).collect();
        let parameter = match (self.min, self.max, choices.len()) {
            (None, None, count @ 1..) if !self.integer && !self.times_size => {
                let default = self
                    .default
                    .as_ref()
                    .map_or(Some(0), |default| choices.iter().position(|choice| *choice == as_text(default)));
                let default = default.ok_or_else(|| error!(File, "the default of {name} is none of its choices"))?;
                Parameter::integer(name, 0, count as i32 - 1, default as i32)
            }
            (Some(min), Some(max), 0) => {
                let middle = if self.integer { (0.5 * (min + max)).floor() } else { 0.5 * (min + max) };
                let default = self.default.clone().map_or(Ok(middle), Value::try_into);
                let default: f64 = default.map_err(|_| error!(File, "the default of {name} is no number"))?;
                let is_whole = [min, max, default].iter().all(|&value| f64::from(value as i32) == value);
                ensure!(!self.integer || is_whole, File, "{name} is an integer, so min, max and default must be");
                if self.integer {
                    Parameter::integer(name, min as i32, max as i32, default as i32)
                } else {
                    Parameter::real(name, min, max, default)
                }
            }
            _ => Err(error!(File, "{name} needs either min and max, or just a list of choices")),
        };
        Ok(Variable {
            parameter: parameter.map_err(|cause| error!(File, "{cause}"))?,
            times_size: self.times_size,
            choices,
        })
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub command: Vec<Template>,
    pub output: String,
    pub timeout: f64,
    pub parallel: bool,
    pub parameters: Vec<Variable>,
    pub files: Vec<(String, Template)>,
    pub environment: Vec<(String, Template)>,
    pub digest: Digest,
}

fn check_file_name(name: &str) -> Result<()> {
    let is_plain = Path::new(name).file_name().is_some_and(|last| last == name) && !name.contains(['\\', '\0']);
    ensure!(is_plain, File, "{name:?} must be the name of a file, without a folder");
    Ok(())
}

impl File {
    /// Leaves out the name, the timeout and the layout, which change no mesh.
    fn digest(&self, parameters: &[Variable]) -> Digest {
        let tables =
            self.files.iter().chain(&self.environment).flat_map(|(name, text)| [name.as_str(), text.get_ref()]);
        let variables = parameters.iter().flat_map(|variable| {
            variable.choices.iter().map(String::as_str).chain([if variable.times_size { "L" } else { "1" }])
        });
        let texts = self
            .command
            .get_ref()
            .iter()
            .chain([self.output.get_ref()])
            .map(String::as_str)
            .chain(tables)
            .chain(variables);
        Digest::default().bytes(texts.flat_map(|text| text.bytes().filter(|&byte| byte != b'\r').chain([0])))
    }
}

impl Definition {
    pub fn parse(text: &str, unnamed: &str) -> Result<Self> {
        let file: File = parse_toml(text, VERSION)?;
        let at = |span: std::ops::Range<usize>| {
            move |error: crate::Error| error.at(format_args!("line {}", line_of(text, span.start)))
        };
        let parameters = file.parameter.iter().map(|entry| entry.get_ref().variable().map_err(at(entry.span())));
        let parameters: Vec<Variable> = parameters.collect::<Result<_>>()?;
        let template = |text: &str| {
            // A script must not get the line ends of the editor that saved this file.
            let template = Template::parse(&text.replace("\r\n", "\n"));
            let is_known = |name: &&str| {
                FIXED.contains(name) || parameters.iter().any(|variable| variable.parameter.name == *name)
            };
            if let Some(name) = template.placeholders().find(|name| !is_known(name)) {
                return Err(error!(
                    File,
                    "{{{name}}} is no parameter, and none of {}; for plain text write {{{{{name}}}}}",
                    FIXED.join(", ")
                ));
            }
            Ok(template)
        };
        let table = |entries: &BTreeMap<String, Spanned<String>>, check: fn(&str) -> Result<()>| {
            let entry = |(name, text): (&String, &Spanned<String>)| {
                check(name).and_then(|()| Ok((name.clone(), template(text.get_ref())?))).map_err(at(text.span()))
            };
            entries.iter().map(entry).collect::<Result<Vec<_>>>()
        };
        let command = file
            .command
            .get_ref()
            .iter()
            .map(|argument| template(argument))
            .collect::<Result<Vec<_>>>()
            .and_then(|command| {
                let is_fixed =
                    command.first().is_some_and(|program| program.placeholders().all(|name| name == "folder"));
                ensure!(is_fixed, File, "the command must begin with its program, in which only {{folder}} may stand");
                Ok(command)
            });
        let output = file.output.get_ref();
        check_file_name(output).and_then(|()| Mesh::check_readable(output)).map_err(at(file.output.span()))?;
        let timeout = file.timeout.as_ref().map_or(Ok(USUAL_TIMEOUT), |timeout| match *timeout.get_ref() {
            seconds if seconds > 0.0 && seconds <= LONGEST_TIMEOUT => Ok(seconds),
            _ => Err(at(timeout.span())(error!(
                File,
                "the timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds"
            ))),
        })?;
        let definition = Self {
            name: file.name.clone().unwrap_or_else(|| unnamed.into()),
            command: command.map_err(at(file.command.span()))?,
            output: output.clone(),
            timeout,
            parallel: file.parallel.unwrap_or(true),
            files: table(&file.files, check_file_name)?,
            environment: table(&file.environment, |_| Ok(()))?,
            digest: file.digest(&parameters),
            parameters,
        };
        let mut unused =
            definition.parameters.iter().zip(&file.parameter).filter(|entry| !definition.uses(&entry.0.parameter.name));
        if let Some((Variable { parameter: Parameter { name, .. }, .. }, entry)) = unused.next() {
            return Err(at(entry.span())(error!(
                File,
                "{{{name}}} stands nowhere in the command, the files or the environment"
            )));
        }
        Ok(definition)
    }

    pub fn uses(&self, name: &str) -> bool {
        let others = self.files.iter().chain(&self.environment).map(|entry| &entry.1);
        self.command.iter().chain(others).flat_map(Template::placeholders).any(|used| used == name)
    }
}
