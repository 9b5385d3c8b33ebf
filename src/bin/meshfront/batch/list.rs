//! Reads a list of parts and their settings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use meshfront::for_command::{decode, line_of, parse_toml, quoted, read_file, suggestion};
use meshfront::{Error, ErrorKind, Options, Result};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::digest;
use super::settings::{PartSettings, from_root, limit, preset_or_file};
use crate::common::{named_criteria, named_mesher};

const VERSION: i64 = 1;
/// The keys that are short for the option of their name.
const OPTIONS: [&str; 6] = ["size", "elements", "order", "midsurface", "candidates", "seed"];
const OTHERS: [&str; 7] = ["set", "criteria", "reference", "mesher", "time_limit", "memory_limit", "skip"];

type Table = BTreeMap<Spanned<String>, Value>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tables {
    #[serde(rename = "version")]
    _version: i64,
    #[serde(default)]
    defaults: Table,
    #[serde(default)]
    part: Vec<Spanned<Table>>,
    #[serde(default)]
    rule: Vec<Spanned<Table>>,
}

pub struct Entry {
    /// Or a folder.
    pub file: PathBuf,
    pub name: Option<String>,
    pub settings: PartSettings,
}

pub struct Rule {
    pub pattern: String,
    pub settings: PartSettings,
    /// The file and the line.
    pub place: String,
}

#[derive(Default)]
pub struct List {
    pub defaults: PartSettings,
    pub entries: Vec<Entry>,
    pub rules: Vec<Rule>,
}

fn refusal(words: String) -> Error {
    Error::new(ErrorKind::File, words)
}

fn text_of<'a>(key: &str, value: &'a Value) -> Result<&'a str> {
    let text = value.as_str().filter(|text| !text.trim().is_empty());
    text.ok_or_else(|| refusal(format!("{key} takes a text in quotes that is not empty")))
}

fn switch(key: &str, value: &Value) -> Result<bool> {
    value.as_bool().ok_or_else(|| refusal(format!("{key} takes true or false")))
}

/// As `--set` takes it.
fn spelled(key: &str, value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::Boolean(is_on) => Ok(if *is_on { "on" } else { "off" }.into()),
        _ => Err(refusal(format!("{key} takes a number, a text, true or false"))),
    }
}

/// TOML reads a name with a dot as a table, unless it is in quotes.
fn add_options(name: &str, value: &Value, options: &mut Vec<(String, String)>) -> Result<()> {
    if let Value::Table(inner) = value {
        return inner.iter().try_for_each(|(last, value)| add_options(&format!("{name}.{last}"), value, options));
    }
    let text = spelled(name, value)?;
    Options::default().set(name, &text)?;
    if options.iter().any(|other| other.0 == name) {
        return Err(refusal(format!("{name} is set twice")));
    }
    options.push((name.into(), text));
    Ok(())
}

struct Reader<'a> {
    text: &'a str,
    /// Where the list is.
    folder: &'a Path,
}

impl Reader<'_> {
    fn at<T>(&self, item: &Spanned<T>) -> impl Fn(Error) -> Error {
        let start = item.span().start;
        move |error| refusal(format!("line {}: {error}", line_of(self.text, start)))
    }

    /// Lists come from Windows too.
    fn file(&self, key: &str, value: &Value) -> Result<PathBuf> {
        let name = text_of(key, value)?;
        Ok(if self.folder.join(name).exists() { name.into() } else { name.replace('\\', "/").into() })
    }

    fn set(&self, key: &str, value: &Value, settings: &mut PartSettings) -> Result<()> {
        let named = |value: &Value| preset_or_file(&self.file(key, value)?, self.folder);
        match key {
            "set" => {
                let table = value.as_table().ok_or_else(|| refusal("set takes a table: { NAME = VALUE }".into()))?;
                table.iter().try_for_each(|(name, value)| add_options(name, value, &mut settings.options))?;
            }
            "criteria" => named_criteria(settings.criteria.insert(named(value)?)).map(drop)?,
            "reference" => {
                let file = from_root(&self.folder.join(self.file(key, value)?))?;
                digest::of_file(settings.reference.insert(file))?;
            }
            "mesher" => {
                let names = value.as_array().filter(|names| !names.is_empty());
                let names = names.map_or(std::slice::from_ref(value), Vec::as_slice);
                settings.meshers = names.iter().map(named).collect::<Result<_>>()?;
                settings.meshers.iter().try_for_each(|name| named_mesher(name).map(drop))?;
            }
            "time_limit" => settings.time_limit = Some(limit(&spelled(key, value)?)?),
            "memory_limit" => settings.memory_limit = Some(limit(&spelled(key, value)?)?),
            "skip" => settings.skip = Some(switch(key, value)?),
            "whole" => settings.whole = Some(switch(key, value)?),
            _ if OPTIONS.contains(&key) => add_options(key, value, &mut settings.options)?,
            _ => text_of(key, value).map(drop)?,
        }
        Ok(())
    }

    /// `own` are the further keys that this kind of table takes.
    fn settings(&self, table: &Table, own: &[&str]) -> Result<PartSettings> {
        let (mut settings, keys) = (PartSettings::default(), [own, &OPTIONS, &OTHERS].concat());
        for (key, value) in table {
            let word = key.get_ref().as_str();
            if !keys.contains(&word) {
                let (guess, keys) = (suggestion(word, keys.iter().copied()), keys.join(", "));
                return Err(self.at(key)(refusal(format!(
                    "there is no key {}{guess} here, only {keys}",
                    quoted(word)
                ))));
            }
            self.set(word, value, &mut settings).map_err(self.at(key))?;
        }
        Ok(settings)
    }

    fn required<'a>(&self, table: &'a Spanned<Table>, key: &str) -> Result<&'a Value> {
        table.get_ref().get(key).ok_or_else(|| self.at(table)(refusal(format!("this table lacks its {key}"))))
    }

    fn entry(&self, table: &Spanned<Table>) -> Result<Entry> {
        let settings = self.settings(table.get_ref(), &["file", "name", "whole"])?;
        let name = table.get_ref().get("name").and_then(Value::as_str).map(String::from);
        Ok(Entry { file: self.folder.join(self.file("file", self.required(table, "file")?)?), name, settings })
    }

    fn rule(&self, table: &Spanned<Table>, path: &Path) -> Result<Rule> {
        let settings = self.settings(table.get_ref(), &["match"])?;
        let place = format!("{}: line {}", path.display(), line_of(self.text, table.span().start));
        Ok(Rule { pattern: text_of("match", self.required(table, "match")?)?.into(), settings, place })
    }
}

/// Whether a TOML file is a [`meshfront::Model`]. `None` if it is no TOML.
pub fn is_model(path: &Path) -> Option<bool> {
    let table = read_file(path, |bytes| Ok(decode(bytes).parse::<toml::Table>().ok()));
    Some(table.ok()??.contains_key("shape"))
}

pub fn read(path: &Path) -> Result<List> {
    read_file(path, |bytes| {
        let text = decode(bytes);
        let tables: Tables = parse_toml(&text, VERSION)?;
        let reader = Reader { text: &text, folder: path.parent().unwrap_or(Path::new("")) };
        if tables.part.is_empty() {
            return Err(refusal("it lists no [[part]]".into()));
        }
        Ok(List {
            defaults: reader.settings(&tables.defaults, &["whole"])?,
            entries: tables.part.iter().map(|table| reader.entry(table)).collect::<Result<_>>()?,
            rules: tables.rule.iter().map(|table| reader.rule(table, path)).collect::<Result<_>>()?,
        })
    })
}
