//! `*NODE`, `*ELEMENT_SHELL` and `*ELEMENT_SOLID` with their options.

use super::cards::{Card, Cards};
use super::transforms::Offsets;
use crate::error::{Result, error};
use crate::formats::deck::{Draft, collapsed};
use crate::mesh::{Nodes, Shape};

pub fn nodes(cards: &mut Cards, offsets: &Offsets, draft: &mut Draft) -> Result<()> {
    while let Some(card) = cards.next(&[8, 16, 16, 16, 8]) {
        let coordinate = |field| card.real(field, "a coordinate");
        draft.add_node(
            card.id(0, "the id of a node")? + offsets.node,
            [coordinate(1)?, coordinate(2)?, coordinate(3)?],
        )?;
    }
    Ok(())
}

fn append_nodes(card: &Card, fields: std::ops::Range<usize>, offsets: &Offsets, nodes: &mut Nodes<i64>) -> Result<()> {
    for field in fields {
        let id = card.whole(field, "the id of a node")?;
        nodes.push(if id == 0 { 0 } else { id + offsets.node });
    }
    Ok(())
}

fn ids(card: &Card, offsets: &Offsets) -> Result<(i64, i64)> {
    Ok((card.id(0, "the id of an element")? + offsets.element, card.whole(1, "the id of a part")? + offsets.part))
}

/// The further cards of an element, which may be blank.
fn further<'a>(cards: &mut Cards<'a>, what: &str) -> Result<Card<'a>> {
    let is_element = |cards: &Cards<'a>, line| {
        let card = cards.split(line, &[8]);
        (0..2).all(|field| card.text(field).parse::<u64>().is_ok_and(|id| id > 0))
    };
    let line = cards
        .maybe_blank(is_element)
        .ok_or_else(|| error!(File, "the card with {what} is missing; is the file truncated?"))?;
    Ok(cards.split(line, &[16]))
}

fn shell(nodes: &[i64]) -> (Shape, Nodes<i64>) {
    let corners = [nodes[0], nodes[1], nodes[2], if nodes[3] == 0 { nodes[2] } else { nodes[3] }];
    let (shape, mut own) = collapsed(Shape::Quad4, &corners);
    if shape == Shape::Quad4 {
        return (Shape::Quad8, nodes.into());
    }
    // Writers differ in what they put on the side without length.
    for &node in nodes[4..].iter().filter(|&&node| node != 0) {
        if !own.contains(&node) {
            own.push(node);
        }
    }
    own.resize(6, 0);
    (Shape::Tri6, own)
}

/// The sum over the cards of plies, which end at the next element.
fn plies(cards: &mut Cards, is_long: bool) -> Result<f64> {
    let mut total = 0.0;
    while cards.peek().is_some_and(|line| cards.split(line, &[10]).real(3, "").is_ok_and(|unused| unused == 0.0)) {
        let card = cards.needed(&[10], "a ply")?;
        total += card.real(1, "a thickness")? + if is_long { 0.0 } else { card.real(5, "a thickness")? };
    }
    Ok(total)
}

pub const SHELL_OPTIONS: [&str; 10] =
    ["THICKNESS", "BETA", "MCID", "OFFSET", "DOF", "COMPOSITE", "LONG", "SHL4", "TO", "SHL8"];

pub fn shells(cards: &mut Cards, options: &[&str], offsets: &Offsets, draft: &mut Draft) -> Result<()> {
    let has = |option: &str| options.contains(&option);
    while let Some(card) = cards.next(&[8]) {
        let ((id, part), mut nodes) = (ids(&card, offsets)?, Nodes::new());
        (2..5).try_for_each(|field| card.id(field, "the id of a node").map(drop))?;
        append_nodes(&card, 2..10, offsets, &mut nodes)?;
        let (shape, own) = shell(&nodes);
        draft.add_element_with_gaps(shape, id, part, &own)?;
        let mut corners = [0.0; 4];
        if has("THICKNESS") || has("BETA") || has("MCID") {
            let card = further(cards, "the thickness")?;
            for (corner, thickness) in corners.iter_mut().enumerate().take(shape.corner_count()) {
                let field = nodes.iter().position(|&node| node == own[corner]).unwrap_or(corner);
                *thickness = card.real(field, "a thickness")?.abs();
            }
            if has("THICKNESS") && nodes[4..].iter().any(|&node| node != 0) {
                further(cards, "the thickness at the mid-nodes")?;
            }
        }
        if has("OFFSET") && further(cards, "the offset")?.real(0, "an offset")? != 0.0 {
            cards.input.remark("shells read without their offset", 1);
        }
        if has("DOF") {
            further(cards, "the scalar nodes")?;
        }
        if has("COMPOSITE") {
            corners = [plies(cards, has("LONG"))?; 4];
            cards.input.remark("laminates read as their whole thickness", 1);
        }
        draft.set_thickness(draft.elements.len() - 1, corners.map(|thickness| thickness * offsets.length))?;
    }
    Ok(())
}

pub const SOLID_OPTIONS: [&str; 7] = ["ORTHO", "DOF", "TET4TOTET10", "H8TOH20", "H8TOH27", "H20", "H27"];

fn solid(nodes: &mut Nodes<i64>) -> (Shape, Nodes<i64>) {
    while nodes.last() == Some(&0) {
        nodes.pop();
    }
    match nodes.len() {
        4 => (Shape::Tet4, nodes.clone()),
        5 => (Shape::Pyramid5, nodes.clone()),
        6 => (Shape::Wedge6, nodes.clone()),
        8 => collapsed(Shape::Hex8, nodes),
        10 => (Shape::Tet10, nodes.clone()),
        20 => collapsed(Shape::Hex20, nodes),
        count => (if count < 8 { Shape::Hex8 } else { Shape::Hex20 }, nodes.clone()),
    }
}

/// Thick shells are solids too.
pub fn solids(cards: &mut Cards, options: &[&str], offsets: &Offsets, draft: &mut Draft) -> Result<()> {
    let has = |option: &str| options.contains(&option);
    while let Some(card) = cards.next(&[8]) {
        let ((id, part), place, mut nodes) = (ids(&card, offsets)?, cards.input.place(), Nodes::new());
        if card.whole(2, "the id of a node")? != 0 {
            append_nodes(&card, 2..10, offsets, &mut nodes)?;
        } else {
            for _ in 0..1 + usize::from(has("H20")) + 2 * usize::from(has("H27")) {
                append_nodes(&cards.needed(&[8], "the nodes")?, 0..10, offsets, &mut nodes)?;
            }
        }
        let (shape, nodes) = solid(&mut nodes);
        cards.input.go_to(place);
        draft.add_element(shape, id, part, &nodes)?;
        for _ in 0..2 * usize::from(has("ORTHO")) + usize::from(has("DOF") || has("BETA")) {
            further(cards, "the material axes or scalar nodes")?;
        }
        if has("COMPOSITE") {
            plies(cards, false)?;
        }
    }
    Ok(())
}
