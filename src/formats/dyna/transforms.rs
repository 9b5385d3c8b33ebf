//! `*INCLUDE_TRANSFORM`, `*NODE_TRANSFORM` and the `*DEFINE_TRANSFORMATION` that they name.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cards::{Card, Cards};
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Draft, Holds, Place};
use crate::math::{Motion, Vec3};

/// Offsets may nest as deeply as includes without overflowing.
const LARGEST_OFFSET: i64 = 1 << 54;

/// What the includes round a file add to its ids and titles, and their factor on its lengths.
#[derive(Clone)]
pub struct Offsets {
    pub node: i64,
    pub element: i64,
    pub part: i64,
    pub set: i64,
    pub definition: i64,
    pub other: i64,
    pub length: f64,
    prefix: String,
    suffix: String,
}

impl Offsets {
    pub fn none() -> Self {
        let (node, element, part, set, definition, other, prefix, suffix) = Default::default();
        Self { node, element, part, set, definition, other, length: 1.0, prefix, suffix }
    }

    /// Reads the cards of `*INCLUDE_TRANSFORM` after the name. Gives the file's offsets, its own factor on lengths,
    /// and the id of its transformation.
    pub fn nested(&self, cards: &mut Cards) -> Result<(Self, f64, i64)> {
        // Any of the four may be blank, so blank lines count unless there are too many lines for that.
        let has_strays = cards.lines.iter().skip(4).any(|line| !line.1.trim().is_empty());
        let [ids, more, factors, last] = [(); 4].map(|()| {
            let line = if has_strays { cards.filled_line() } else { cards.line() };
            cards.split(line.unwrap_or_default(), &[10])
        });
        let offset = |card: &Card, field| {
            let offset = card.whole(field, "an offset")?;
            ensure!(offset.abs() <= LARGEST_OFFSET, Limit, "the offset {offset} is beyond {LARGEST_OFFSET}");
            Ok(offset)
        };
        let length = Some(factors.real(2, "a factor on lengths")?).filter(|&factor| factor != 0.0).unwrap_or(1.0);
        ensure!(length > 0.0, File, "the factor on lengths is {length}; it must be above 0");
        let dotted = |before: &str, text: &str, after: &str| {
            if text.is_empty() { String::new() } else { format!("{before}{text}{after}") }
        };
        let nested = Self {
            node: self.node + offset(&ids, 0)?,
            element: self.element + offset(&ids, 1)?,
            part: self.part + offset(&ids, 2)?,
            set: self.set + offset(&ids, 4)?,
            definition: self.definition + offset(&ids, 6)?,
            other: self.other + offset(&more, 0)?,
            length: self.length * length,
            prefix: self.prefix.clone() + &dotted("", more.text(2), "."),
            suffix: dotted(".", more.text(3), "") + &self.suffix,
        };
        let id = last.whole(0, "the id of a transformation")?;
        Ok((nested, length, if id == 0 { 0 } else { id + self.definition }))
    }

    pub fn titled(&self, title: &str) -> String {
        format!("{}{title}{}", self.prefix, self.suffix)
    }
}

struct Step {
    option: String,
    /// A fault in them matters only if the transformation is used.
    values: Result<Vec<f64>>,
    node_offset: i64,
    place: Place,
}

#[derive(Default)]
pub struct Transformations {
    definitions: FxHashMap<i64, Vec<Step>>,
    /// In the order in which they apply.
    uses: Vec<(Target, i64, Place)>,
}

pub enum Target {
    /// The nodes and elements of an included file, and the factor on its lengths.
    File(Range<usize>, Range<usize>, f64),
    NodeSet(i64),
}

fn motion(steps: &[Step], draft: &Draft) -> Result<Motion> {
    let (mut whole, mut points) = (Motion::identity(), FxHashMap::default());
    for Step { option, values, node_offset, place } in steps {
        draft.input.go_to(*place);
        let a = values.clone()?;
        let triple = |first: usize| Vec3::new(a[first], a[first + 1], a[first + 2]);
        if option == "POINT" {
            points.insert(a[0] as i64, triple(1));
            continue;
        }
        let point = |field: usize| {
            points.get(&(a[field] as i64)).copied().ok_or_else(|| error!(File, "there is no POINT {} above", a[field]))
        };
        let node = |field: usize| {
            let found = draft.nodes.iter().find(|node| Some(node.id) == (a[field] as i64).checked_add(*node_offset));
            found.map(|node| Vec3::from(node.point)).ok_or_else(|| error!(File, "node {} is not in the file", a[field]))
        };
        let position = |at: &dyn Fn(usize) -> Result<Vec3>| -> Result<Option<Motion>> {
            let (from, to) = (Motion::frame(at(0)?, at(1)?, at(2)?), Motion::frame(at(3)?, at(4)?, at(5)?));
            Ok(from.zip(to).map(|(from, to)| from.reversed().then(&to)))
        };
        let step = match option.as_str() {
            "TRANSL" => Some(Motion::translation(triple(0))),
            "TRANSL2ND" => {
                let way = node(1)? - node(0)?;
                way.try_normalize(0.0).map(|along| Motion::translation(if a[2] == 0.0 { way } else { along * a[2] }))
            }
            "SCALE" => Some(Motion::scaling(triple(0).map(|factor| if factor == 0.0 { 1.0 } else { factor }))),
            "ROTATE" if a[3..] != [0.0; 4] => Motion::rotation(triple(3), triple(0), a[6]),
            // Without points, it is a turn by no angle about an axis through the origin.
            "ROTATE" if points.is_empty() => Some(Motion::identity()),
            "ROTATE" => Motion::rotation(point(0)?, point(1)? - point(0)?, a[2]),
            "ROTATE3NA" => Motion::rotation(node(2)?, node(1)? - node(0)?, a[3]),
            "MIRROR" => Motion::reflection(triple(0), triple(3) - triple(0)),
            "POS6P" => position(&point)?,
            "POS6N" => position(&node)?,
            _ => return Err(error!(File, "the transformation {option:?} is not read")),
        };
        whole = whole.then(&step.ok_or_else(|| error!(File, "{option} has an axis without length"))?);
    }
    Ok(whole)
}

impl Transformations {
    pub fn define(&mut self, cards: &mut Cards, has_title: bool, offsets: &Offsets) -> Result<()> {
        has_title.then(|| cards.title());
        let id = cards.needed(&[10], "the transformation's id")?.id(0, "the id of a transformation")?;
        let mut steps = Vec::new();
        while let Some(card) = cards.next(&[10]) {
            let values = (1..8).map(|field| card.real(field, "a number")).collect();
            steps.push(Step {
                option: card.text(0).to_ascii_uppercase(),
                values,
                node_offset: offsets.node,
                place: cards.input.place(),
            });
        }
        self.definitions.insert(id + offsets.definition, steps);
        Ok(())
    }

    /// The id 0 moves nothing.
    pub fn add_use(&mut self, target: Target, id: i64, place: Place) {
        self.uses.push((target, id, place));
    }

    pub fn apply(self, draft: &mut Draft) -> Result<()> {
        let end = draft.input.place();
        for (target, id, place) in self.uses {
            draft.input.go_to(place);
            let missing = || error!(File, "there is no *DEFINE_TRANSFORMATION {id}");
            let motion = if id == 0 {
                Motion::identity()
            } else {
                motion(self.definitions.get(&id).ok_or_else(missing)?, draft)?
            };
            draft.input.go_to(place);
            match target {
                Target::File(nodes, elements, length) => {
                    draft.nodes[nodes]
                        .iter_mut()
                        .for_each(|node| node.point = motion.apply(node.point.map(|x| x * length)));
                    if motion.mirrors() {
                        draft.turn(elements);
                    }
                }
                Target::NodeSet(id) => {
                    let set = draft.sets.iter().find(|set| set.id == id && set.holds == Holds::Nodes);
                    let set = set.ok_or_else(|| error!(File, "there is no node set {id} that lists its nodes"))?;
                    let is_member = set.test();
                    draft
                        .nodes
                        .iter_mut()
                        .filter(|node| is_member(node.id))
                        .for_each(|node| node.point = motion.apply(node.point));
                }
            }
        }
        draft.input.go_to(end);
        Ok(())
    }
}
