//! Writes bulk data in small fields, and in large ones where numbers need them.

use std::io::{Result, Write};

use super::{orders, thickness_fields};
use crate::formats::deck::{Exponent, Output, fitted, real};
use crate::mesh::{SetKind, Shape};
use crate::options::Key;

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
    let is_exact = |value: f64| real(&fitted(value, 8, Exponent::Sign), "").is_ok_and(|read| read == value);
    match output.options.choice(Key::Fields) {
        "narrow" => 8,
        "auto" if reals.all(is_exact) => 8,
        _ => 16,
    }
}

fn card(out: &mut dyn Write, name: &str, width: usize, fields: &[Field]) -> Result<()> {
    let (mark, star) = if width == 8 { ('+', "") } else { ('*', "*") };
    write!(out, "{name}{star:rest$}", rest = 8 - name.len())?;
    for (index, field) in fields.iter().enumerate() {
        if index > 0 && index % (64 / width) == 0 {
            write!(out, "{mark}\n{mark:8}")?;
        }
        match *field {
            Field::Blank => write!(out, "{:width$}", ""),
            Field::Whole(value) => write!(out, "{value:>width$}"),
            Field::Real(value) => write!(out, "{:>width$}", fitted(value, width, Exponent::Sign)),
            Field::Word(word) => write!(out, "{word:>width$}"),
        }?;
    }
    // Large fields come in pairs of lines.
    let lacks_partner = width == 16 && fields.len().div_ceil(4) % 2 == 1;
    writeln!(out, "{}", if lacks_partner { "\n*" } else { "" })
}

fn sets(output: &Output, nodes: &[i64], elements: &[i64], out: &mut dyn Write) -> Result<()> {
    for (set, id) in output.sets.iter().zip(output.set_ids(LARGEST_ID, false)?) {
        let (code, word, ids) = if set.kind == SetKind::Nodes { (1, "GRID", nodes) } else { (2, "ELEM", elements) };
        if !set.name.is_empty() {
            writeln!(out, "$HMSET {id:>8} {code:>8} \"{}\"", output.name(&set.name, LONGEST_NAME))?;
        }
        let members = set.members.iter().map(|&member| Field::Whole(ids[member as usize]));
        card(out, "SET3", 8, &[Field::Whole(id), Field::Word(word)].into_iter().chain(members).collect::<Vec<_>>())?;
    }
    Ok(())
}

pub fn write_sets(output: &Output, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "$ Sets, written by meshfront")?;
    sets(output, &output.node_ids(LARGEST_ID)?, &output.element_ids(LARGEST_ID, false)?, out)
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
    for part in groups.iter().map(|group| &group.part) {
        if !part.name.is_empty() {
            writeln!(out, "$HMNAME PROP{:>20}\"{}\"", part.id, output.name(&part.name, LONGEST_NAME))?;
        }
        if let Some(thickness) = part.thickness {
            // One material serves membrane, bending and transverse shear.
            let fields = [Whole(part.id), Whole(1), Real(thickness), Whole(1), Blank, Whole(1)];
            card(out, "PSHELL", width_for(output, [thickness].into_iter()), &fields)?;
        }
    }
    let width = width_for(output, mesh.nodes().iter().flatten().copied());
    for (&[x, y, z], &id) in mesh.nodes().iter().zip(&nodes) {
        card(out, "GRID", width, &[Whole(id), Blank, Real(x), Real(y), Real(z)])?;
    }
    let mut fields = Vec::new();
    for (index, &id) in elements.iter().enumerate() {
        let (shape, ids) = output.element(index, &nodes);
        fields.clear();
        fields.extend([id, groups[group_of[index]].part.id].into_iter().chain(orders.in_file(shape, &ids)).map(Whole));
        let mut width = 8;
        if let Some(corners) = mesh.corner_thicknesses(index) {
            fields.resize(thickness_fields(shape).0, Blank);
            fields.extend(corners.iter().map(|&thickness| if thickness > 0.0 { Real(thickness) } else { Blank }));
            width = width_for(output, corners.iter().copied());
        }
        card(out, name_of(shape), width, &fields)?;
    }
    for (ends, id) in output.segments.iter().zip(1..) {
        card(out, "PLOTEL", 8, &[id, nodes[ends[0] as usize], nodes[ends[1] as usize]].map(Whole))?;
    }
    sets(output, &nodes, &elements, out)?;
    writeln!(out, "ENDDATA")
}
