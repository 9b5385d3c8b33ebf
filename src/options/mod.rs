//! Options, set by name and checked against their table.

mod steps;
mod table;

use std::fmt;

use crate::error::{Result, error};
use crate::text::{quoted, suggestion};
pub(crate) use steps::Steps;
pub(crate) use table::Key;
use table::TABLE;

/// The values that an option takes.
#[derive(Clone, Copy, Debug)]
enum Kind {
    Real(f64, f64),
    /// A real, or `auto`.
    RealOrAuto(f64, f64),
    Integer(u64, u64),
    Choice(&'static [&'static str]),
    /// `low..high`, or one number for both.
    Range(f64, f64),
    /// Values up to a largest by a length, or `auto`. Unless 0, the second number is what each is a multiple of.
    Steps(f64, f64),
    Text,
}

/// In bytes. It holds the longest command line.
const LONGEST_TEXT: usize = 1 << 22;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Auto,
    Real(f64),
    Integer(u64),
    Choice(&'static str),
    Range(f64, f64),
    Steps(Steps),
    Text(String),
}

/// The description of one option.
#[derive(Debug)]
pub struct OptionInfo {
    name: &'static str,
    kind: Kind,
    default: &'static str,
    help: &'static str,
}

/// Writes very large and very small numbers with an exponent.
fn short(number: f64) -> String {
    if number != 0.0 && !(1e-4..1e7).contains(&number.abs()) { format!("{number:e}") } else { number.to_string() }
}

impl OptionInfo {
    /// The name by which it is set.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// `real`, `integer`, `choice`, `range`, `steps` or `text`.
    pub fn kind(&self) -> &'static str {
        match self.kind {
            Kind::Real(..) | Kind::RealOrAuto(..) => "real",
            Kind::Integer(..) => "integer",
            Kind::Choice(_) => "choice",
            Kind::Range(..) => "range",
            Kind::Steps(..) => "steps",
            Kind::Text => "text",
        }
    }

    /// The default, as [`Options::set`] takes it.
    pub fn default(&self) -> &'static str {
        self.default
    }

    /// The values that it takes, in words.
    pub fn allowed(&self) -> String {
        match self.kind {
            Kind::Real(min, max) => format!("{} to {}", short(min), short(max)),
            Kind::RealOrAuto(min, max) => format!("{} to {}, or auto", short(min), short(max)),
            Kind::Integer(min, max) => format!("a whole number from {min} to {max}"),
            Kind::Choice(names) => names.join(", "),
            Kind::Text => format!("any text up to {} MB", LONGEST_TEXT >> 20),
            Kind::Range(min, max) => format!("low..high or one number, within {} to {}", short(min), short(max)),
            Kind::Steps(max, multiple) => {
                let values = match multiple {
                    0.0 => "lengths".into(),
                    1.0 => format!("whole numbers up to {max}"),
                    _ => format!("even numbers from 4 to {max}, or 0"),
                };
                let most = steps::MOST_STEPS;
                format!("one value, or up to {most} of from:value,... with ascending lengths; {values}; or auto")
            }
        }
    }

    /// What it does.
    pub fn help(&self) -> &'static str {
        self.help
    }

    fn parse(&self, text: &str) -> Option<Value> {
        let real = |text: &str, min, max| text.trim().parse().ok().filter(|x| (min..=max).contains(x));
        match self.kind {
            Kind::RealOrAuto(..) | Kind::Steps(..) if text == "auto" => Some(Value::Auto),
            Kind::Steps(max, multiple) => {
                // Two nodes make no hole.
                let fits = |x: f64| {
                    (0.0..=max).contains(&x) && (multiple == 0.0 || x % multiple == 0.0) && (multiple, x) != (2.0, 2.0)
                };
                Steps::parse(text, fits).map(Value::Steps)
            }
            Kind::Real(min, max) | Kind::RealOrAuto(min, max) => real(text, min, max).map(Value::Real),
            Kind::Integer(min, max) => text.parse().ok().filter(|n| (min..=max).contains(n)).map(Value::Integer),
            Kind::Choice(names) => names.iter().find(|name| **name == text).map(|name| Value::Choice(name)),
            Kind::Text => (text.len() <= LONGEST_TEXT).then(|| Value::Text(text.into())),
            Kind::Range(min, max) => {
                let (low, high) = text.split_once("..").unwrap_or((text, text));
                let low = real(low, min, max)?;
                Some(Value::Range(low, real(high, low, max)?))
            }
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Value::Auto => f.write_str("auto"),
            Value::Steps(ref steps) => steps.fmt(f),
            Value::Text(ref text) => f.write_str(text),
            Value::Real(x) => f.write_str(&short(x)),
            Value::Integer(n) => write!(f, "{n}"),
            Value::Choice(name) => f.write_str(name),
            Value::Range(low, high) if low == high => f.write_str(&short(low)),
            Value::Range(low, high) => write!(f, "{}..{}", short(low), short(high)),
        }
    }
}

/// Every setting of the library. One set serves the geometry, the reference and the study.
#[derive(Clone, Debug)]
pub struct Options {
    values: Vec<Value>,
}

impl Default for Options {
    fn default() -> Self {
        Self { values: TABLE.iter().map(|info| info.parse(info.default).expect("a default is in range")).collect() }
    }
}

fn position(name: &str) -> Result<usize> {
    let found = TABLE.iter().position(|info| info.name == name);
    found.ok_or_else(|| {
        let guess = suggestion(name, TABLE.iter().map(|info| info.name));
        error!(Argument, "there is no option {}{guess}; `meshfront options` lists them", quoted(name))
    })
}

impl Options {
    /// Describes every option.
    pub fn list() -> &'static [OptionInfo] {
        TABLE
    }

    /// Sets one option from a number or a text. After an error it keeps its old value.
    pub fn set(&mut self, name: &str, value: impl fmt::Display) -> Result<&mut Self> {
        let (index, text) = (position(name)?, value.to_string());
        let info = &TABLE[index];
        let value = info.parse(text.trim());
        self.values[index] = value.ok_or_else(|| {
            error!(Argument, "option {name} cannot be {}; it takes {}", quoted(&text), info.allowed())
        })?;
        Ok(self)
    }

    /// One option's value, as [`Options::set`] takes it.
    pub fn get(&self, name: &str) -> Result<String> {
        Ok(self.values[position(name)?].to_string())
    }

    pub(crate) fn real_or_auto(&self, key: Key) -> Option<f64> {
        match self.values[key as usize] {
            Value::Real(x) => Some(x),
            _ => None,
        }
    }

    pub(crate) fn real(&self, key: Key) -> f64 {
        self.real_or_auto(key).expect("the option is a real")
    }

    pub(crate) fn integer(&self, key: Key) -> u64 {
        let Value::Integer(n) = self.values[key as usize] else { unreachable!("{key:?} is no integer") };
        n
    }

    pub(crate) fn choice(&self, key: Key) -> &'static str {
        let Value::Choice(name) = self.values[key as usize] else { unreachable!("{key:?} is no choice") };
        name
    }

    pub(crate) fn range(&self, key: Key) -> (f64, f64) {
        let Value::Range(low, high) = self.values[key as usize] else { unreachable!("{key:?} is no range") };
        (low, high)
    }

    pub(crate) fn text(&self, key: Key) -> &str {
        let Value::Text(text) = &self.values[key as usize] else { unreachable!("{key:?} is no text") };
        text
    }

    /// The names and values of those that are not at their defaults.
    pub(crate) fn changed(&self) -> impl Iterator<Item = (&'static str, String)> {
        let values = TABLE.iter().zip(&self.values).map(|(info, value)| (info, value.to_string()));
        values.filter(|(info, value)| value != info.default).map(|(info, value)| (info.name, value))
    }

    /// Auto gives no steps.
    pub(crate) fn steps(&self, key: Key) -> Steps {
        if let Value::Steps(steps) = &self.values[key as usize] { steps.clone() } else { Steps::default() }
    }

    /// Takes the value from `other` for each of these options that is auto.
    pub(crate) fn fill_from(&mut self, other: &Self, keys: &[Key]) {
        for index in keys.iter().map(|&key| key as usize) {
            if self.values[index] == Value::Auto {
                self.values[index] = other.values[index].clone();
            }
        }
    }

    pub(crate) fn threads(&self) -> usize {
        match self.integer(Key::Threads) {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            count => count as usize,
        }
    }
}

impl Key {
    /// The rules that a criteria file can hold too.
    pub(crate) const FEATURE_RULES: [Self; 7] = [
        Self::HoleDiameter,
        Self::HoleNodes,
        Self::WasherRings,
        Self::WasherWidth,
        Self::FilletRows,
        Self::BeadRows,
        Self::FlangeRows,
    ];

    pub(crate) fn name(self) -> &'static str {
        TABLE[self as usize].name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_reads_back_as_listed() {
        for info in Options::list() {
            assert_eq!(Options::default().get(info.name()).unwrap(), info.default());
        }
    }

    #[test]
    fn a_bad_value_is_named_and_changes_nothing() {
        let mut options = Options::default();
        options.set("size", 4).unwrap();
        for bad in ["0", "-1", "NaN", "inf", "4,5", ""] {
            let message = options.set("size", bad).unwrap_err().to_string();
            assert!(message.contains("option size") && message.contains(&format!("{bad:?}")), "{message}");
        }
        assert_eq!(options.get("size").unwrap(), "4");
        assert!(options.set("mesher.size", "1.2..0.8").is_err());
        assert!(options.set("sise", 4).unwrap_err().to_string().contains("\"sise\""));
    }

    #[test]
    fn a_mistyped_name_gets_a_suggestion_and_a_strange_one_none() {
        let message = |name: &str| Options::default().get(name).unwrap_err().to_string();
        for (typed, meant) in [
            ("sise", "size"),
            ("SEED", "seed"),
            ("select.prefrence", "select.preference"),
            ("preference", "select.preference"),
            ("mesher.hole-diameter", "features.hole_diameter"),
            ("stop_seconds", "stop.seconds"),
        ] {
            assert!(message(typed).contains(&format!("did you mean {meant}?")), "{}", message(typed));
        }
        assert!(["colour", "", "x", &"size".repeat(1 << 20)].iter().all(|name| !message(name).contains("mean")));
    }
}
