//! Writes bulk data in small fields, and in large ones where numbers need them.

use std::io::{Result, Write};

use super::{orders, thickness_fields};
use crate::formats::deck::{Exponent, Output, fit, real};
use crate::mesh::{Element, SetKind, Shape};
use crate::options::Key;

/// It fills a small field.
const LARGEST_ID: i64 = 99_999_999;
const LONGEST_NAME: usize = 200;

fn name_of(shape: Shape) -> &'static str {
    match shape {
        Shape::Tri3 => "CTRIA3",
        Shape::Quad4 => "CQUAD4",
        Shape::Tri6 => "CTRIA6",
        Shape::Quad8 => "CQUAD8",
        Shape::Tet4 | Shape::Tet10 => "CTETRA",
        Shape::Hex8 | Shape::Hex20 => "CHEXA",
        Shape::Wedge6 | Shape::Wedge15 => "CPENTA",
        Shape::Pyramid5 | Shape::Pyramid13 => "CPYRAM",
    }
}

#[derive(Clone, Copy)]
enum Field {
    Blank,
    Whole(i64),
    Real(f64),
    Word(&'static str),
}

fn width_for(output: &Output, mut reals: impl Iterator<Item = f64>) -> usize {
    let mut text = String::new();
    let is_exact = |value: f64| {
        fit(&mut text, value, 8, Exponent::Sign);
        real(&text, "").is_ok_and(|read| read == value)
    };
    match output.options.choice(Key::Fields) {
        "narrow" => 8,
        "auto" if reals.all(is_exact) => 8,
        _ => 16,
    }
}

struct Deck<'a> {
    out: &'a mut dyn Write,
    /// The card and the real number that are being written, kept for their room.
    card: Vec<u8>,
    number: String,
}

impl<'a> Deck<'a> {
    fn new(out: &'a mut dyn Write) -> Self {
        Self { out, card: Vec::new(), number: String::new() }
    }

    fn card(&mut self, name: &str, width: usize, fields: &[Field]) -> Result<()> {
        let (mark, star, in_line) = if width == 8 { (b'+', b' ', 8) } else { (b'*', b'*', 4) };
        let (card, mut digits, mut end) = (&mut self.card, itoa::Buffer::new(), 8);
        let lines = fields.len().div_ceil(in_line);
        card.clear();
        card.resize(10 * lines + width * fields.len() - 2, b' ');
        card[..name.len()].copy_from_slice(name.as_bytes());
        card[name.len()] = star;
        for (line, fields) in fields.chunks(in_line).enumerate() {
            if line > 0 {
                card[end..end + 3].copy_from_slice(&[mark, b'\n', mark]);
                end += 10;
            }
            for field in fields {
                let text = match *field {
                    Field::Blank => "",
                    Field::Whole(value) => digits.format(value),
                    Field::Real(value) => {
                        fit(&mut self.number, value, width, Exponent::Sign);
                        &self.number
                    }
                    Field::Word(word) => word,
                };
                end += width;
                card[end - text.len()..end].copy_from_slice(text.as_bytes());
            }
        }
        // Large fields come in pairs of lines.
        if width == 16 && lines % 2 == 1 {
            card.extend_from_slice(b"\n*");
        }
        card.push(b'\n');
        self.out.write_all(card)
    }
}

fn sets(output: &Output, nodes: &[i64], elements: &[i64], deck: &mut Deck) -> Result<()> {
    for (set, id) in output.sets.iter().zip(output.set_ids(LARGEST_ID, false)?) {
        let (code, word, ids) = if set.kind == SetKind::Nodes { (1, "GRID", nodes) } else { (2, "ELEM", elements) };
        if !set.name.is_empty() {
            writeln!(deck.out, "$HMSET {id:>8} {code:>8} \"{}\"", output.name(&set.name, LONGEST_NAME))?;
        }
        let members = set.members.iter().map(|&member| Field::Whole(ids[member as usize]));
        deck.card("SET3", 8, &[Field::Whole(id), Field::Word(word)].into_iter().chain(members).collect::<Vec<_>>())?;
    }
    Ok(())
}

pub fn write_sets(output: &Output, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "$ Sets, written by meshfront")?;
    sets(output, &output.node_ids(LARGEST_ID)?, &output.element_ids(LARGEST_ID, false)?, &mut Deck::new(out))
}

pub fn write(output: &Output, out: &mut dyn Write) -> Result<()> {
    use Field::{Blank, Real, Whole};
    let (mesh, orders) = (output.mesh, orders());
    let (nodes, elements) = (output.node_ids(LARGEST_ID)?, output.element_ids(LARGEST_ID, false)?);
    let (groups, group_of) = output.groups(LARGEST_ID, false)?;
    writeln!(
        out,
        "$ Written by meshfront. The material 1, and properties without a\n$ card, are yours to define.\nCEND\nBEGIN BULK"
    )?;
    let mut deck = Deck::new(out);
    for part in groups.iter().map(|group| &group.part) {
        if !part.name.is_empty() {
            writeln!(deck.out, "$HMNAME PROP{:>20}\"{}\"", part.id, output.name(&part.name, LONGEST_NAME))?;
        }
        if let Some(thickness) = part.thickness {
            // One material serves membrane, bending and transverse shear.
            let fields = [Whole(part.id), Whole(1), Real(thickness), Whole(1), Blank, Whole(1)];
            deck.card("PSHELL", width_for(output, [thickness].into_iter()), &fields)?;
        }
    }
    let width = width_for(output, mesh.nodes().iter().flatten().copied());
    for (&[x, y, z], &id) in mesh.nodes().iter().zip(&nodes) {
        deck.card("GRID", width, &[Whole(id), Blank, Real(x), Real(y), Real(z)])?;
    }
    let mut fields = Vec::new();
    for (index, &id) in elements.iter().enumerate() {
        let Element { shape, nodes: own } = mesh.element(index);
        fields.clear();
        fields.extend([id, groups[group_of[index]].part.id].map(Whole));
        fields.extend(orders.in_file(shape, own).iter().map(|&node| Whole(nodes[node as usize])));
        let mut width = 8;
        if let Some(corners) = mesh.corner_thicknesses(index) {
            fields.resize(thickness_fields(shape).0, Blank);
            fields.extend(corners.iter().map(|&thickness| if thickness > 0.0 { Real(thickness) } else { Blank }));
            width = width_for(output, corners.iter().copied());
        }
        deck.card(name_of(shape), width, &fields)?;
    }
    for (ends, id) in output.segments.iter().zip(1..) {
        deck.card("PLOTEL", 8, &[id, nodes[ends[0] as usize], nodes[ends[1] as usize]].map(Whole))?;
    }
    sets(output, &nodes, &elements, &mut deck)?;
    writeln!(deck.out, "ENDDATA")
}
