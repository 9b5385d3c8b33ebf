//! I-DEAS universal files: nodes (2411), elements (2412) and groups (2467, 2477). An element's physical property
//! table is its part.

use std::io::Write;

use super::deck::{Draft, Holds, Input, Orders, Output, as_hexahedron, collapsed, columns, id, real, whole};
use crate::error::{Result, ensure, error};
use crate::mesh::Shape::{self, *};
use crate::mesh::{Mesh, SetKind};
use crate::text::{decode, quoted};

/// Each shape with its descriptors: thin shells or solids first, which are written, and then plates, membranes, plane
/// and axisymmetric elements, and thick shells.
const DESCRIPTORS: [(Shape, &[i64]); 12] = [
    (Tri3, &[91, 41, 51, 61, 74, 81]),
    (Tri6, &[92, 42, 52, 62, 72, 82]),
    (Quad4, &[94, 44, 54, 64, 71, 84]),
    (Quad8, &[95, 45, 55, 65, 75, 85]),
    (Tet4, &[111]),
    (Tet10, &[118]),
    (Wedge6, &[112, 101]),
    (Wedge15, &[113]),
    (Hex8, &[115, 104]),
    (Hex20, &[116]),
    (Pyramid5, &[312, 119]),
    (Pyramid13, &[114]),
];
/// Rods, beams and pipes, which have a further record.
const BEAMS: std::ops::RangeInclusive<i64> = 11..=32;
const SHELLS_AND_SOLIDS: std::ops::RangeInclusive<i64> = 41..=119;
/// The kinds of a group's members.
const NODE: i64 = 7;
const ELEMENT: i64 = 8;
/// Ten digits would touch the field before, which many readers cannot part.
const LARGEST_ID: i64 = 999_999_999;
const LONGEST_NAME: usize = 80;

fn orders() -> Orders {
    Orders::new(&[
        (Tri6, "0 01 1 12 2 20"),
        (Quad8, "0 01 1 12 2 23 3 30"),
        (Tet10, "0 01 1 12 2 20 03 13 23 3"),
        (Wedge15, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53"),
        (Hex20, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74"),
        (Pyramid13, "0 01 1 12 2 23 3 30 04 14 24 34 4"),
    ])
}

/// The lines of one data set that are not blank.
struct Records<'a> {
    input: &'a Input,
    lines: &'a [(usize, &'a str)],
}

impl<'a> Records<'a> {
    fn line(&mut self, what: &str) -> Result<&'a str> {
        let (&(number, line), rest) =
            self.lines.split_first().ok_or_else(|| error!(File, "the data set ends where {what} should be"))?;
        self.lines = rest;
        self.input.at_line(number);
        Ok(line)
    }

    /// Reads lines until they have given `count` words. Fields of this `width` may touch.
    fn words(&mut self, count: usize, width: usize, what: &str) -> Result<Vec<&'a str>> {
        let mut words = Vec::new();
        while words.len() < count {
            let line = self.line(what)?.trim_end();
            if line.split_ascii_whitespace().any(|word| word.len() > width) {
                words.extend((0..line.len().min(80)).step_by(width).map(|first| columns(line, first, width)));
            } else {
                words.extend(line.split_ascii_whitespace());
            }
        }
        ensure!(words.len() == count, File, "{what} should be {count} numbers, not {}", words.len());
        Ok(words)
    }

    fn wholes(&mut self, count: usize, what: &str) -> Result<Vec<i64>> {
        self.words(count, 10, what)?.into_iter().map(|word| whole(word, "a whole number")).collect()
    }

    fn count(&self, count: i64, per_line: usize, what: &str) -> Result<usize> {
        let fitting = usize::try_from(count).ok().filter(|&count| count <= self.lines.len() * per_line);
        fitting
            .ok_or_else(|| error!(File, "the number of {what} is {count}, which the rest of the data set cannot hold"))
    }
}

fn node(records: &mut Records, draft: &mut Draft) -> Result<()> {
    let label = id(records.words(4, 10, "a node's labels")?[0], "the label of a node")?;
    let words = records.words(3, 25, "a node's coordinates")?;
    let coordinate = |axis: usize| real(words[axis], "a coordinate");
    draft.add_node(label, [coordinate(0)?, coordinate(1)?, coordinate(2)?])
}

fn element(records: &mut Records, orders: &Orders, draft: &mut Draft) -> Result<()> {
    let head = records.wholes(6, "an element's labels")?;
    let (label, descriptor, count, place) =
        (head[0], head[1], records.count(head[5], 20, "nodes")?, draft.input.place());
    if BEAMS.contains(&descriptor) {
        records.line("a beam's orientation")?;
    }
    let nodes = records.wholes(count, "an element's nodes")?;
    draft.input.go_to(place);
    let Some(&(shape, _)) = DESCRIPTORS.iter().find(|entry| entry.1.contains(&descriptor)) else {
        ensure!(
            !SHELLS_AND_SOLIDS.contains(&descriptor),
            File,
            "element {label} has the descriptor {descriptor}, which is not read"
        );
        draft.input.skip(&format!("elements with the descriptor {descriptor}"), 1);
        return Ok(());
    };
    ensure!(
        count == shape.node_count(),
        File,
        "element {label} with the descriptor {descriptor} cannot have {count} nodes"
    );
    let (shape, nodes) = collapsed(shape, &orders.own(shape, &nodes));
    draft.add_element(shape, label, head[2], &nodes)
}

fn group(records: &mut Records, draft: &mut Draft) -> Result<()> {
    let head = records.wholes(8, "a group's labels")?;
    let (count, name) = (records.count(head[7], 4, "members")?, records.line("a group's name")?.trim());
    let members = records.wholes(4 * count, "a group's members")?;
    for (code, holds) in [(NODE, Holds::Nodes), (ELEMENT, Holds::Elements)] {
        let mut ids = members.chunks(4).filter(|member| member[0] == code).map(|member| member[1]).peekable();
        if ids.peek().is_some() {
            let set = draft.new_set(head[0], if name == "NONE" { "" } else { name }, holds);
            ids.try_for_each(|id| set.add(id))?;
        }
    }
    Ok(())
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let (text, orders, mut draft) = (decode(bytes), orders(), Draft::new(input));
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines()).filter(|line| line.1.bytes().any(|byte| byte > b' ')).collect();
    let is_delimiter = |line: &str| line.trim() == "-1" && line.trim_end().len() <= 6;
    let mut rest = Records { input, lines: &lines };
    while !rest.lines.is_empty() {
        let first = rest.line("-1")?;
        ensure!(is_delimiter(first), File, "expected the -1 that begins a data set, found {}", quoted(first));
        let kind = rest.line("the number of a data set")?.split_ascii_whitespace().next().unwrap_or_default();
        let Some(end) = rest.lines.iter().position(|line| is_delimiter(line.1)) else {
            input.at_line(lines[lines.len() - 1].0);
            return Err(error!(File, "the file ends within the data set {}; is it truncated?", quoted(kind)));
        };
        let mut records = Records { input, lines: &rest.lines[..end] };
        while !records.lines.is_empty() {
            match kind {
                "2411" | "781" => node(&mut records, &mut draft)?,
                "2412" => element(&mut records, &orders, &mut draft)?,
                "2435" | "2452" | "2467" | "2477" => group(&mut records, &mut draft)?,
                _ => {
                    input.skip(&format!("data set {kind}"), 0);
                    break;
                }
            }
        }
        input.at_line(rest.lines[end].0);
        rest.lines = &rest.lines[end + 1..];
    }
    draft.finish()
}

fn record(out: &mut dyn Write, numbers: &[i64]) -> std::io::Result<()> {
    numbers.chunks(8).try_for_each(|line| {
        line.iter().try_for_each(|number| write!(out, "{number:>10}")).and_then(|()| writeln!(out))
    })
}

pub fn write(output: &Output, out: &mut dyn Write) -> std::io::Result<()> {
    let (nodes, elements, orders) = (output.node_ids(LARGEST_ID)?, output.element_ids(LARGEST_ID, false)?, orders());
    let (groups, group_of) = output.groups(LARGEST_ID, true)?;
    output.lose_part_details();
    writeln!(out, "    -1\n  2411")?;
    for (point, &id) in output.mesh.nodes().iter().zip(&nodes) {
        record(out, &[id, 1, 1, 11])?;
        point.iter().try_for_each(|value| write!(out, "{value:>25.16E}"))?;
        writeln!(out)?;
    }
    writeln!(out, "    -1\n    -1\n  2412")?;
    for (index, &id) in elements.iter().enumerate() {
        let (mut shape, mut own) = output.element(index, &nodes);
        if shape.first_order() == Pyramid5 {
            output.remark("pyramids written as hexes with a repeated node", 1);
            (shape, own) = as_hexahedron(shape, &own);
        }
        let descriptor = DESCRIPTORS.iter().find(|entry| entry.0 == shape).expect("every shape has a descriptor").1[0];
        record(out, &[id, descriptor, groups[group_of[index]].part.id, 1, 7, own.len() as i64])?;
        record(out, &orders.in_file(shape, &own))?;
    }
    writeln!(out, "    -1")?;
    if output.sets.is_empty() {
        return Ok(());
    }
    writeln!(out, "    -1\n  2477")?;
    for (set, id) in output.sets.iter().zip(output.set_ids(LARGEST_ID, false)?) {
        let (code, ids) = if set.kind == SetKind::Nodes { (NODE, &nodes) } else { (ELEMENT, &elements) };
        record(out, &[id, 0, 0, 0, 0, 0, 0, set.members.len() as i64])?;
        match output.name(&set.name, LONGEST_NAME).as_str() {
            "" => writeln!(out, "NONE"),
            // Further right, it is no delimiter.
            "-1" => writeln!(out, "{:>10}", -1),
            name => writeln!(out, "{name}"),
        }?;
        record(out, &set.members.iter().flat_map(|&member| [code, ids[member as usize], 0, 0]).collect::<Vec<_>>())?;
    }
    writeln!(out, "    -1")
}
