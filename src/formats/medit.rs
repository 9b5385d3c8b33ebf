//! Medit's text format. An element's reference is its part.

use std::io::Write;

use super::deck::{Draft, Input, Number, Output, Scanner, Sink, as_bytes};
use crate::error::{Result, ensure};
use crate::mesh::Shape::{self, *};
use crate::mesh::{Mesh, Nodes};
use crate::text::quoted;

/// Each with its shape and its number of nodes. The first of a shape is written, if it has just that shape's nodes.
const KEYWORDS: [(&str, Shape, usize); 15] = [
    ("Triangles", Tri3, 3),
    ("Quadrilaterals", Quad4, 4),
    ("Tetrahedra", Tet4, 4),
    ("Prisms", Wedge6, 6),
    ("Pyramids", Pyramid5, 5),
    ("Hexahedra", Hex8, 8),
    ("TrianglesP2", Tri6, 6),
    ("TetrahedraP2", Tet10, 10),
    ("QuadrilateralsQ2", Quad8, 9),
    ("HexahedraQ2", Hex8, 27),
    ("Quadrangles", Quad4, 4),
    ("Pentahedra", Wedge6, 6),
    ("Hexaedra", Hex8, 8),
    ("TrianglesP3", Tri3, 10),
    ("TetrahedraP3", Tet4, 20),
];

fn keyword<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    loop {
        match scanner.word() {
            word if word.starts_with('#') => drop(scanner.rest_of_line()),
            word => return word,
        }
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let bytes = as_bytes(bytes);
    let (mut scanner, mut draft, mut dimension) = (Scanner::new(input, &bytes), Draft::new(input), 3);
    let first = keyword(&mut scanner);
    ensure!(
        first.eq_ignore_ascii_case("MeshVersionFormatted"),
        File,
        "expected MeshVersionFormatted, found {}; is it Medit's?",
        quoted(first)
    );
    scanner.whole_word("the version")?;
    loop {
        let word = keyword(&mut scanner);
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if word.is_empty() {
            input.remark("the file ends without End; it may be truncated", 0);
        }
        if word.is_empty() || is("End") {
            return draft.finish();
        } else if is("Dimension") {
            dimension = scanner.whole_word("the dimension")?;
            ensure!(matches!(dimension, 2 | 3), File, "the dimension is {dimension}, not 2 or 3");
        } else if is("Vertices") {
            for _ in 0..scanner.count(6, "the number of vertices")? {
                let mut point = [0.0; 3];
                for coordinate in &mut point[..dimension as usize] {
                    *coordinate = scanner.real(Number::Real(8), "a coordinate")?;
                }
                scanner.whole_word("a vertex's reference")?;
                draft.add_node(draft.nodes.len() as i64 + 1, point)?;
            }
        } else if let Some(&(_, shape, count)) = KEYWORDS.iter().find(|entry| is(entry.0)) {
            for _ in 0..scanner.count(2 * count, "the number of elements")? {
                let nodes =
                    (0..count).map(|_| scanner.whole_word("the number of a vertex")).collect::<Result<Nodes<i64>>>()?;
                draft.add_element(
                    shape,
                    draft.elements.len() as i64 + 1,
                    scanner.whole_word("an element's reference")?,
                    &nodes,
                )?;
            }
        } else {
            ensure!(
                word.starts_with(|first: char| first.is_ascii_alphabetic()),
                File,
                "expected a keyword, found {}; is the count above too small?",
                quoted(word)
            );
            input.skip(word, 0);
            scanner.rest_of_line();
            while scanner.peek().starts_with(|first: char| !first.is_ascii_alphabetic() && first != '#') {
                scanner.word();
            }
        }
    }
}

pub fn write(output: &Output, out: &mut dyn Write) -> std::io::Result<()> {
    Sink::fill(out, false, false, |sink| write_blocks(output, sink))
}

fn write_blocks(output: &Output, sink: &mut Sink) -> std::io::Result<()> {
    let mesh = output.mesh;
    let (groups, group_of) = output.groups(i32::MAX.into(), true)?;
    output.lose_part_details();
    output.remark("sets left out, as the format has none", output.sets.len());
    output.remark(
        "nodes numbered anew, as the format has no ids",
        mesh.node_ids().zip(1..).filter(|ids| ids.0 != ids.1).count(),
    );
    writeln!(sink.out, "MeshVersionFormatted 2\nDimension 3\nVertices\n{}", mesh.nodes().len())?;
    mesh.nodes().iter().try_for_each(|&point| sink.reals(point)?.wholes(4, [0])?.end_row())?;

    let (numbers, mut ids): (Vec<i64>, _) = ((1..=mesh.nodes().len() as i64).collect(), Vec::new());
    let keyword_of = |shape: Shape| KEYWORDS.iter().position(|entry| entry.1 == shape && entry.2 == shape.node_count());
    let mut blocks = vec![Vec::new(); KEYWORDS.len()];
    for element in 0..mesh.elements().len() {
        let (shape, nodes) = output.element(element, &numbers);
        let (shape, nodes) = if keyword_of(shape).is_some() { (shape, nodes) } else { output.lowered(shape, &nodes) };
        blocks[keyword_of(shape).expect("every first order has a keyword")].push((element, nodes));
    }
    for (block, (keyword, ..)) in blocks.into_iter().zip(KEYWORDS).filter(|entry| !entry.0.is_empty()) {
        writeln!(sink.out, "{keyword}\n{}", block.len())?;
        for (element, nodes) in block {
            sink.wholes(4, nodes)?.wholes(4, [groups[group_of[element]].part.id])?.end_row()?;
            ids.push(mesh.labels.element_ids.of(element));
        }
    }
    output.remark(
        "elements numbered anew, as the format has no ids",
        ids.into_iter().zip(1..).filter(|ids| ids.0 != ids.1).count(),
    );
    writeln!(sink.out, "End")
}
