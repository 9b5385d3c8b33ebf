//! Reads the nodes, shells, solids, properties and sets of a deck.

use rustc_hash::FxHashMap;

use super::cards::{Card, Lines};
use super::frames::Frames;
use super::lines::{Line, Role, without_tabs};
use super::names::{Named, named};
use super::replication::{Replicator, is_rule};
use super::{orders, thickness_fields};
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Draft, Holds, Input, Orders, columns, real, whole};
use crate::mesh::{Mesh, Shape};
use crate::text::{decode, quoted};

#[derive(Clone, Copy)]
enum Kind {
    Node,
    Element(Shape),
    NodeDefaults,
    Frame,
    Shell,
    /// With the fields that each ply takes, and the place of its thickness among them.
    Laminate(usize, usize),
    Solid,
    /// With the place of its first member.
    Set(usize),
}

fn kind(name: &str) -> Option<Kind> {
    Some(match name {
        "GRID" => Kind::Node,
        "CQUAD4" | "CQUADR" => Kind::Element(Shape::Quad4),
        "CTRIA3" | "CTRIAR" => Kind::Element(Shape::Tri3),
        "CQUAD8" | "CQUAD" => Kind::Element(Shape::Quad8),
        "CTRIA6" => Kind::Element(Shape::Tri6),
        "CTETRA" => Kind::Element(Shape::Tet10),
        "CHEXA" => Kind::Element(Shape::Hex20),
        "CPENTA" => Kind::Element(Shape::Wedge15),
        "CPYRAM" | "CPYRA" => Kind::Element(Shape::Pyramid13),
        "GRDSET" => Kind::NodeDefaults,
        "CORD1R" | "CORD1C" | "CORD1S" | "CORD2R" | "CORD2C" | "CORD2S" => Kind::Frame,
        "PSHELL" => Kind::Shell,
        "PCOMP" => Kind::Laminate(4, 1),
        "PCOMPG" => Kind::Laminate(8, 2),
        "PSOLID" => Kind::Solid,
        "SET3" => Kind::Set(2),
        "SET" => Kind::Set(3),
        _ => return None,
    })
}

/// What the first field of a line says. A deck has long runs of the same.
#[derive(Default)]
struct Heading<'a> {
    first: &'a str,
    /// In capitals.
    name: String,
    kind: Option<Kind>,
    /// Whether data follows the name within the field.
    is_crowded: bool,
}

impl<'a> Heading<'a> {
    fn read(&mut self, first: &'a str) {
        let (name, rest) = first.split_at(first.bytes().take_while(u8::is_ascii_alphanumeric).count());
        name.clone_into(&mut self.name);
        self.name.make_ascii_uppercase();
        (self.first, self.kind) = (first, kind(&self.name));
        self.is_crowded = !rest.trim_ascii_start().trim_start_matches('*').is_empty();
    }
}

struct Reader<'a> {
    draft: Draft<'a>,
    orders: Orders,
    frames: Frames,
    set_names: FxHashMap<i64, String>,
    /// The shells whose thicknesses are factors on their property's.
    relative: Vec<usize>,
    replicator: Replicator,
    has_begun: bool,
    has_ended: bool,
    /// Whether the last card was a node or an element.
    is_in_mesh: bool,
}

/// The name after INCLUDE, which within quotes may run over lines.
fn included_name(line: &Line) -> Result<(String, usize)> {
    let rest = line.text().trim_ascii_start()["INCLUDE".len()..].trim_ascii_start();
    let Some(quote) = rest.chars().next().filter(|first| matches!(first, '\'' | '"')) else {
        return Ok((Line::first(rest, 1).map_or("", |rest| rest.content).into(), 1));
    };
    let mut name = String::new();
    for (line, count) in [&rest[1..]].into_iter().chain(line.texts().skip(1)).zip(1..=50) {
        match line.split_once(quote) {
            Some((last, _)) => return Ok((name + last.trim_ascii(), count)),
            None => name += line.trim_ascii(),
        }
    }
    Err(error!(File, "the name after INCLUDE has no closing quote"))
}

impl Reader<'_> {
    fn file(&mut self, text: &str) -> Result<()> {
        let (text, input) = (without_tabs(text), self.draft.input);
        let (mut lines, mut heading, mut resume) = (Lines::new(&text), Heading::default(), 0);
        // This card, and the one before it with its name, if that was read.
        let (mut card, mut before, mut last) = (Card::default(), Card::default(), None::<String>);
        while let Some(line) = lines.take() {
            let first = match line.role {
                Role::Comment => {
                    self.comment(line.texts().next().unwrap_or_default());
                    continue;
                }
                Role::Card if line.number >= resume => line.head,
                Role::Statement if line.number >= resume => line.content.trim_ascii_start(),
                _ => continue,
            };
            input.at_line(line.number);
            if first != heading.first {
                heading.read(first);
            }
            let name = &heading.name;
            match (name.as_str(), heading.kind) {
                ("ENDDATA", None) => {
                    self.has_ended = true;
                    return Ok(());
                }
                ("INCLUDE", None) => {
                    let (name, count) = included_name(&line)?;
                    resume = line.number + count;
                    // Executive control includes a site's own programs, and never a mesh.
                    let ends_control = |line: &str| columns(line.trim_ascii_start(), 0, 5).eq_ignore_ascii_case("CEND");
                    if !self.has_begun && !input.can_include(&name) && line.texts().any(ends_control) {
                        input.remark(&format!("the file {name:?}, included before CEND, is missing"), 0);
                    } else {
                        input.include(&name, &[], |text| self.file(text))?;
                    }
                }
                ("BEGIN", _) if !self.has_begun => {
                    self.has_begun = true;
                    input.forget_skipped();
                }
                // Case control has a SET of its own.
                (_, Some(kind)) if name != "SET" || !line.content.contains('=') => {
                    ensure!(
                        !heading.is_crowded,
                        File,
                        "the first field is {}; a card's data begins in column 9, or after a comma",
                        quoted(first)
                    );
                    lines.read_card(&line, &mut card);
                    let is_like_last = last.as_ref() == Some(name);
                    if is_like_last && is_rule(&card) {
                        self.replicate(name, first, &card, &before)?;
                    } else {
                        self.card(kind, name, &card).map_err(|error| error.at(name))?;
                        self.replicator.forget();
                        std::mem::swap(&mut card, &mut before);
                        if !is_like_last {
                            last.get_or_insert_default().clone_from(name);
                        }
                    }
                    self.is_in_mesh = matches!(kind, Kind::Node | Kind::Element(_));
                }
                ("", _) if first.starts_with('=') => {
                    lines.read_card(&line, &mut card);
                    last.iter().try_for_each(|name| self.replicate(name, first, &card, &before))?;
                }
                _ => {
                    input.skip(if name.is_empty() { "unreadable lines" } else { name }, 1);
                    (self.is_in_mesh, last) = (false, None);
                }
            }
        }
        input.at_line(lines.passed);
        Ok(())
    }

    fn comment(&mut self, text: &str) {
        match named(text) {
            Some(Named::Part(id, name)) => self.draft.name_part(id, name),
            Some(Named::Set(id, name)) => drop(self.set_names.insert(id, name.into())),
            None => {}
        }
    }

    fn replicate(&mut self, name: &str, head: &str, line: &Card, before: &Card) -> Result<()> {
        let (kind, mut replicator) =
            (kind(name).expect("the card before was read"), std::mem::take(&mut self.replicator));
        for _ in 0..replicator.begin(head, line, before)? {
            self.card(kind, name, &replicator.next_card()?).map_err(|error| error.at(name))?;
        }
        self.replicator = replicator;
        Ok(())
    }

    fn card(&mut self, kind: Kind, name: &str, card: &Card) -> Result<()> {
        let frame = || card.whole(1, "the id of a coordinate system");
        let property = || card.id(0, "the id of a property");
        match kind {
            Kind::Node => {
                if !card.text(1).is_empty() {
                    self.frames.name_for(self.draft.nodes.len(), frame()?)?;
                }
                self.draft.add_node(card.id(0, "the id of a node")?, card.point(2)?)?;
            }
            Kind::Element(shape) => self.element(shape, name, card)?,
            Kind::NodeDefaults => self.frames.default = frame()?,
            Kind::Frame => self.frames.add(name, card, self.draft.input.place())?,
            Kind::Shell => {
                self.draft.part(property()?, false).thickness = Some(card.real(2, "a thickness")?).filter(|&t| t > 0.0)
            }
            Kind::Laminate(width, place) => {
                let (mut total, mut ply) = (0.0, 0.0);
                for fields in card.fields[8.min(card.fields.len())..]
                    .chunks(width)
                    .filter(|ply| ply.iter().any(|field| !field.is_empty()))
                {
                    // A blank repeats the ply before.
                    if let Some(text) = fields.get(place).filter(|text| !text.is_empty()) {
                        ply = real(text, "a thickness")?;
                    }
                    total += ply;
                }
                let halves = if card.text(7).to_ascii_uppercase().starts_with("SY") { 2.0 } else { 1.0 };
                self.draft.part(property()?, false).thickness = Some(halves * total).filter(|&t| t > 0.0);
                self.draft.input.remark("laminates read as their whole thickness", 1);
            }
            Kind::Solid => {}
            Kind::Set(first) => self.set(first, name, card)?,
        }
        Ok(())
    }

    fn element(&mut self, shape: Shape, name: &str, card: &Card) -> Result<()> {
        let id = card.id(0, "the id of an element")?;
        let part = if card.text(1).is_empty() { id } else { card.whole(1, "the id of a property")? };
        let (mut nodes, corners) = ([0; 20], shape.corner_count());
        let nodes = &mut nodes[..shape.node_count()];
        for (place, node) in nodes.iter_mut().enumerate() {
            let what = "the id of a node";
            *node = if place < corners { card.id(2 + place, what) } else { card.whole(2 + place, what) }?;
        }
        // Only mid-nodes have an order of their own.
        if nodes[corners..].iter().all(|&node| node == 0) {
            self.draft.add_element(shape.first_order(), id, part, &nodes[..corners])?;
        } else {
            self.draft.add_element_with_gaps(shape, id, part, &self.orders.own(shape, nodes))?;
        }
        let (first, flag) = thickness_fields(shape);
        if shape.is_solid() || card.fields.len() <= first {
            return Ok(());
        }
        if name == "CQUAD" {
            if card.whole(first, "the id of a node")? != 0 {
                self.draft.input.remark("elements read without the nodes inside their faces", 1);
            }
            return Ok(());
        }
        let mut corners = [0.0; 4];
        for (corner, thickness) in corners.iter_mut().enumerate().take(shape.corner_count()) {
            *thickness = card.real(first + corner, "a thickness")?;
        }
        let element = self.draft.elements.len() - 1;
        self.relative.extend((card.text(flag) == "1" && corners != [0.0; 4]).then_some(element));
        self.draft.set_thickness(element, corners)
    }

    fn set(&mut self, first: usize, name: &str, card: &Card) -> Result<()> {
        let words: Vec<String> = card
            .fields
            .iter()
            .skip(first)
            .filter(|field| !field.is_empty())
            .map(|field| field.to_ascii_uppercase())
            .collect();
        let is_list = first == 2 || card.text(2).is_empty() || card.text(2).eq_ignore_ascii_case("LIST");
        let is_plain = is_list && words.iter().all(|word| word == "THRU" || word.parse::<u64>().is_ok());
        let (holds, id) = match (card.text(1).to_ascii_uppercase().as_str(), card.id(0, "")) {
            ("GRID", Ok(id)) if is_plain => (Holds::Nodes, id),
            ("ELEM", Ok(id)) if is_plain => (Holds::Elements, id),
            _ => {
                self.draft.input.skip(name, 1);
                return Ok(());
            }
        };
        let (set, mut rest) = (self.draft.new_set(id, "", holds), &words[..]);
        let member = |word: &str| whole(word, "an id");
        loop {
            rest = match rest {
                [first, thru, last, rest @ ..] if thru == "THRU" => {
                    set.add_range(member(first)?, member(last)?, 1).map(|()| rest)?
                }
                [single, rest @ ..] => set.add(member(single)?).map(|()| rest)?,
                [] => return Ok(()),
            };
        }
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let (text, draft) = (decode(bytes), Draft::new(input));
    let (frames, set_names, relative, replicator, has_begun, has_ended, is_in_mesh) = Default::default();
    let mut reader =
        Reader { draft, orders: orders(), frames, set_names, relative, replicator, has_begun, has_ended, is_in_mesh };
    reader.file(&text)?;
    let Reader { mut draft, frames, mut set_names, relative, has_begun, has_ended, is_in_mesh, .. } = reader;
    if !has_ended {
        input.end_without("ENDDATA", has_begun, is_in_mesh, &text)?;
        if is_in_mesh {
            input.remark("the file ends among nodes and elements, without ENDDATA; it may be truncated", 0);
        }
    }
    frames.resolve(&mut draft)?;
    draft.sets.iter_mut().for_each(|set| set.name = set_names.remove(&set.id).unwrap_or_default());
    for element in relative {
        let whole = draft.part(draft.elements[element].part, false).thickness.unwrap_or(0.0);
        draft.thicknesses[element].iter_mut().for_each(|factor| *factor *= whole);
    }
    let mut mesh = draft.finish()?;
    // Nastran takes a solid either way round; other solvers do not.
    let count = mesh.elements().len();
    for element in 0..count {
        if mesh.is_left_handed(element) {
            mesh.turn(element);
            input.remark("left-handed solids, turned", 1);
        }
    }
    Ok(mesh)
}
