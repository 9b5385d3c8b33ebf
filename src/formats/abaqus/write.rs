//! Writes a flat model, without parts and instances, which both solvers read.

use std::io::{Result, Write};

use super::names::{FIRST_LINE, LAST_LINE, Labels, comment};
use super::types::name_of;
use crate::formats::deck::{Exponent, Output, as_hexahedron, fitted};
use crate::mesh::{SetKind, Shape, face_name};
use crate::options::Key;

const LARGEST_ID: i64 = 999_999_999;
const LONGEST_NAME: usize = 160;
/// CalculiX reads so many characters of a number,
const DIGITS: usize = 20;
/// and 132 of a line.
const IDS_ON_LINE: usize = 11;

fn ids(out: &mut dyn Write, ids: &[i64], line_break: &str) -> Result<()> {
    for (index, id) in ids.iter().enumerate() {
        write!(
            out,
            "{}{id}",
            if index == 0 {
                ""
            } else if index % IDS_ON_LINE == 0 {
                line_break
            } else {
                ", "
            }
        )?;
    }
    writeln!(out)
}

/// Writes the comment that keeps the id and the name, and returns the label.
fn label(
    output: &Output,
    labels: &mut Labels,
    (kind, id, name): (&str, i64, &str),
    out: &mut dyn Write,
) -> Result<String> {
    let label = labels.new_label(name, kind, id);
    output.remark(
        "names changed into labels that the solver takes, and kept in a comment",
        usize::from(!name.is_empty() && label != name),
    );
    writeln!(out, "{}", comment(&label, id, &output.name(name, LONGEST_NAME)).trim_end())?;
    Ok(label)
}

fn sets(output: &Output, labels: &mut Labels, nodes: &[i64], elements: &[i64], out: &mut dyn Write) -> Result<()> {
    for set in &output.sets {
        let (keyword, all) = if set.kind == SetKind::Nodes { ("NSET", nodes) } else { ("ELSET", elements) };
        let label = label(output, labels, ("SET", set.id, &set.name), out)?;
        writeln!(out, "*{keyword}, {keyword}={label}")?;
        ids(out, &set.members.iter().map(|&member| all[member as usize]).collect::<Vec<_>>(), "\n")?;
    }
    Ok(())
}

fn surfaces(output: &Output, elements: &[i64], out: &mut dyn Write) -> Result<()> {
    for (face, facets) in output.mesh.facets_by_face() {
        writeln!(out, "*SURFACE, NAME={}_surface, TYPE=ELEMENT", face_name(face))?;
        // Both solvers number the faces of tets and hexes as a facet does, but from 1.
        facets
            .iter()
            .try_for_each(|facet| writeln!(out, "{}, S{}", elements[facet.element as usize], facet.side + 1))?;
    }
    Ok(())
}

pub fn write_sets(output: &Output, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "** Sets, written by meshfront")?;
    sets(output, &mut Labels::default(), &output.node_ids(LARGEST_ID)?, &output.element_ids(LARGEST_ID, false)?, out)
}

pub fn write(output: &Output, out: &mut dyn Write) -> Result<()> {
    let (mesh, for_calculix) = (output.mesh, output.options.choice(Key::InpDialect) == "calculix");
    let (nodes, elements) = (output.node_ids(LARGEST_ID)?, output.element_ids(LARGEST_ID, false)?);
    let (groups, _) = output.groups(i64::MAX, true)?;
    writeln!(out, "{FIRST_LINE}\n*NODE")?;
    for (point, id) in mesh.nodes().iter().zip(&nodes) {
        let [x, y, z] = point.map(|value| fitted(value, DIGITS, Exponent::Letter));
        writeln!(out, "{id}, {x}, {y}, {z}")?;
    }
    let (mut labels, mut sections) = (Labels::default(), String::new());
    for mut group in groups {
        let label = label(output, &mut labels, ("PART", group.part.id, &group.part.name), out)?;
        let type_of = |&element: &usize| name_of(mesh.element(element).shape, for_calculix);
        group.elements.sort_by_key(type_of);
        for block in group.elements.chunk_by(|a, b| type_of(a) == type_of(b)) {
            writeln!(out, "*ELEMENT, TYPE={}, ELSET={label}", type_of(&block[0]))?;
            for &element in block {
                let (shape, mut own) = output.element(element, &nodes);
                if shape.first_order() == Shape::Pyramid5 {
                    output.remark("pyramids written as hexes with a repeated node", 1);
                    own = as_hexahedron(shape, &own).1;
                }
                own.insert(0, elements[element]);
                ids(out, &own, ",\n")?;
            }
        }
        let own = group.elements.iter().filter(|&&element| mesh.corner_thicknesses(element).is_some());
        output.remark("shells written without a thickness of their own, as only a section has one", own.count());
        if let Some(thickness) = group.part.thickness.map(|thickness| fitted(thickness, DIGITS, Exponent::Letter)) {
            sections += &format!("*SHELL SECTION, ELSET={label}, MATERIAL=MATERIAL_1\n{thickness}\n");
        }
    }
    sets(output, &mut labels, &nodes, &elements, out)?;
    surfaces(output, &elements, out)?;
    writeln!(out, "{sections}{LAST_LINE}")
}
