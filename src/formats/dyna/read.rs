//! Walks the keywords of a deck and of its includes.

use super::cards::{Cards, Layout, Parameters};
use super::elements::{self, SHELL_OPTIONS, SOLID_OPTIONS};
use super::properties::{PART_OPTIONS, SET_OPTIONS, Sections, read_parameters, read_set};
use super::transforms::{Offsets, Target, Transformations};
use crate::error::{Result, error};
use crate::formats::deck::{Draft, Holds, Input, Place};
use crate::mesh::Mesh;
use crate::text::decode;

struct Reader<'a> {
    draft: Draft<'a>,
    sections: Sections,
    transformations: Transformations,
    parameters: Parameters,
    folders: Vec<String>,
}

/// What a keyword asks for that must wait until its cards are read.
enum Sequel {
    Nothing,
    Parameters(Vec<(String, f64)>),
    Includes(Vec<(String, Place)>, Option<(Offsets, f64, i64)>),
}

/// The words of a keyword's name, and the layout that a mark behind it asks for.
fn parse_keyword(line: &str) -> (Vec<&str>, Option<Layout>) {
    let end = line[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '_').map_or(line.len(), |end| end + 1);
    let layout = match line[end..].split_whitespace().next() {
        Some("+") => Some(Layout::Long),
        Some("-") => Some(Layout::Standard),
        Some("%") => Some(Layout::TenDigits),
        _ => None,
    };
    (line[1..end].split('_').collect(), layout)
}

/// A name goes on in the next line after a blank and a plus.
fn file_name(cards: &mut Cards) -> Option<(String, Place)> {
    let mut name = cards.filled_line()?.trim().to_owned();
    let place = cards.input.place();
    while let Some(start) = name.strip_suffix(" +") {
        name = format!("{}{}", start.trim_end(), cards.filled_line().unwrap_or_default().trim());
    }
    Some((name, place))
}

impl Reader<'_> {
    fn keyword(
        &mut self,
        words: &[&str],
        lines: &[(usize, &str)],
        layout: Layout,
        offsets: &Offsets,
    ) -> Result<Sequel> {
        let (input, draft) = (self.draft.input, &mut self.draft);
        let cards = &mut Cards { lines, layout, input, parameters: &self.parameters };
        let among = |options: &[&str], known: &[&str]| options.iter().all(|option| known.contains(option));
        match words {
            ["NODE"] | ["NODE", "MERGE"] => elements::nodes(cards, offsets, draft)?,
            ["ELEMENT", "SHELL", options @ ..] if among(options, &SHELL_OPTIONS) => {
                elements::shells(cards, options, offsets, draft)?
            }
            ["ELEMENT", "SOLID", options @ ..] if among(options, &SOLID_OPTIONS) => {
                elements::solids(cards, options, offsets, draft)?
            }
            ["ELEMENT", "TSHELL", options @ ..] if among(options, &["BETA", "COMPOSITE"]) => {
                elements::solids(cards, options, offsets, draft)?;
                input.remark("thick shells are read as solids", 0);
            }
            ["ELEMENT", "SHELL" | "SOLID" | "TSHELL", ..] if words != ["ELEMENT", "SHELL", "SOURCE", "SINK"] => {
                return Err(error!(File, "elements of this kind are not read"));
            }
            ["PART", options @ ..] if among(options, &PART_OPTIONS) => {
                self.sections.read_parts(cards, options, offsets, draft)?
            }
            ["SECTION", "SHELL", options @ ..] => self.sections.read_shell_sections(cards, options, offsets),
            ["SET", kind @ ("NODE" | "SHELL" | "SOLID" | "TSHELL"), options @ ..] if among(options, &SET_OPTIONS) => {
                let holds = if *kind == "NODE" {
                    Holds::Nodes
                } else if *kind == "SHELL" {
                    Holds::Shells
                } else {
                    Holds::Solids
                };
                let count = draft.sets.len();
                if let Err(cause) = read_set(cards, holds, options, offsets, draft) {
                    draft.sets.truncate(count);
                    input.remark(&format!("{}: a set is left out: {cause}", input.describe(input.place())), 0);
                }
            }
            ["PARAMETER", options @ ..] if among(options, &["LOCAL", "MUTABLE", "EXPRESSION"]) => {
                return Ok(Sequel::Parameters(read_parameters(cards, options.contains(&"EXPRESSION"))));
            }
            ["DEFINE", "TRANSFORMATION", options @ ..] => {
                self.transformations.define(cards, options == ["TITLE"], offsets)?
            }
            ["NODE", "TRANSFORM"] => {
                while let Some(card) = cards.next(&[10]) {
                    let set = Target::NodeSet(card.id(1, "the id of a set")? + offsets.set);
                    self.transformations.add_use(
                        set,
                        card.id(0, "the id of a transformation")? + offsets.definition,
                        input.place(),
                    );
                }
            }
            ["INCLUDE"] => return Ok(Sequel::Includes(std::iter::from_fn(|| file_name(cards)).collect(), None)),
            ["INCLUDE", "TRANSFORM"] => {
                let name = file_name(cards).ok_or_else(|| error!(File, "the file's name is missing"))?;
                return Ok(Sequel::Includes(vec![name], Some(offsets.nested(cards)?)));
            }
            ["INCLUDE", "PATH", ..] => self.folders.extend(std::iter::from_fn(|| file_name(cards)).map(|name| name.0)),
            ["PART", "MOVE" | "DUPLICATE", ..] => {
                input.remark(
                    &format!("*{} is not applied, so the solver's mesh differs from the one read", words.join("_")),
                    0,
                );
            }
            ["INCLUDE", "AUTO", "OFFSET", ..] => {
                return Err(error!(File, "its offsets are not known; use *INCLUDE_TRANSFORM"));
            }
            ["KEYWORD", ..] | ["TITLE" | "COMMENT"] => {}
            _ => input.skip(&format!("*{}", words.join("_")), 1),
        }
        Ok(Sequel::Nothing)
    }

    fn include(
        &mut self,
        name: &str,
        transform: Option<&(Offsets, f64, i64)>,
        layout: Layout,
        offsets: &Offsets,
    ) -> Result<()> {
        let (input, starts) = (self.draft.input, (self.draft.nodes.len(), self.draft.elements.len()));
        let offsets = transform.map_or(offsets, |transform| &transform.0);
        input.include(name, &self.folders.clone(), |text| self.file(text, layout, offsets))?;
        if let Some(&(_, length, id)) = transform {
            let target = Target::File(starts.0..self.draft.nodes.len(), starts.1..self.draft.elements.len(), length);
            self.transformations.add_use(target, id, input.place());
        }
        Ok(())
    }

    fn file(&mut self, text: &str, mut layout: Layout, offsets: &Offsets) -> Result<()> {
        let input = self.draft.input;
        let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).filter(|line| !line.1.starts_with('$')).collect();
        let (mut has_begun, mut is_in_mesh) = (false, false);
        for block in lines.chunk_by(|_, line| !line.1.starts_with('*')).filter(|block| block[0].1.starts_with('*')) {
            input.at_line(block[0].0);
            let line = block[0].1.to_ascii_uppercase();
            let (words, own_layout) = parse_keyword(&line);
            if words == ["END"] {
                return Ok(());
            }
            if words[0] == "KEYWORD" {
                let says = |setting: &str| line.replace(' ', "").contains(setting);
                layout = if says("LONG=Y") {
                    Layout::Long
                } else if says("I10=Y") {
                    Layout::TenDigits
                } else if says("LONG=S") {
                    Layout::Standard
                } else {
                    layout
                };
                has_begun = true;
            }
            is_in_mesh = matches!(words[0], "NODE" | "ELEMENT");
            let sequel = self.keyword(&words, &block[1..], own_layout.unwrap_or(layout), offsets);
            match sequel.map_err(|error| error.at(format_args!("*{}", words.join("_"))))? {
                Sequel::Nothing => {}
                Sequel::Parameters(values) => self.parameters.extend(values),
                Sequel::Includes(names, transform) => names.iter().try_for_each(|(name, place)| {
                    input.go_to(*place);
                    self.include(name, transform.as_ref(), own_layout.unwrap_or(layout), offsets)
                })?,
            }
        }
        input.at_line(lines.last().map_or(1, |line| line.0));
        input.end_without("*END", has_begun, is_in_mesh, text)
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let (sections, transformations, parameters, folders) = Default::default();
    let mut reader = Reader { draft: Draft::new(input), sections, transformations, parameters, folders };
    reader.file(&decode(bytes), Layout::Standard, &Offsets::none())?;
    reader.sections.apply(&mut reader.draft);
    reader.transformations.apply(&mut reader.draft)?;
    reader.draft.finish()
}
