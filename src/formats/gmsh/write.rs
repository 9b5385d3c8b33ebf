//! Each part is a physical group. In version 4.1 so is each set of elements, and an entity holds the elements that
//! are in the same groups.

use std::collections::BTreeMap;
use std::io::{Result, Write};

use super::{LINES, OWN_DATA, TYPES, orders};
use crate::formats::deck::{Output, Sink};
use crate::mesh::{Nodes, SetKind};
use crate::options::Key;

const LARGEST_ID: i64 = i32::MAX as i64;
const LONGEST_NAME: usize = 127;

/// An element's index, its id and the ids of its nodes.
type Row = (usize, i64, Nodes<i64>);

/// By dimension and tag.
type Names = BTreeMap<[i64; 2], String>;

struct Entity {
    dimension: i64,
    physicals: Vec<i64>,
    /// By the code of their type.
    blocks: BTreeMap<i64, Vec<Row>>,
}

/// The entities in the order of their dimensions, and the names of the physical groups.
fn arrange(output: &Output, nodes: &[i64], with_sets: bool) -> Result<(Vec<Entity>, Names)> {
    let (mesh, orders, ids) = (output.mesh, orders(), output.element_ids(LARGEST_ID, false)?);
    let (groups, group_of) = output.groups(LARGEST_ID, true)?;
    let dimension = |element: usize| 2 + i64::from(groups[group_of[element]].is_solid);
    let mut names: BTreeMap<_, _> =
        groups.iter().map(|group| ([2 + i64::from(group.is_solid), group.part.id], group.part.name.clone())).collect();
    let mut physicals: Vec<smallvec::SmallVec<[i64; 2]>> =
        group_of.iter().map(|&group| [groups[group].part.id][..].into()).collect();
    let mut free = 1..;
    for set in &output.sets {
        if !with_sets || set.kind == SetKind::Nodes {
            output.remark("sets left out, as only version 4.1 has sets, and only of elements", 1);
            continue;
        }
        let is_free = |id: &i64| {
            (1..=LARGEST_ID).contains(id) && [2, 3].iter().all(|&dimension| !names.contains_key(&[dimension, *id]))
        };
        let id = std::iter::once(set.id).chain(&mut free).find(is_free).expect("the numbers do not end");
        output.remark("sets given a new id, as theirs is taken or too large", usize::from(set.id != 0 && id != set.id));
        for element in set.members.iter().map(|&member| member as usize) {
            names.entry([dimension(element), id]).or_insert_with(|| set.name.clone());
            physicals[element].push(id);
        }
        output.remark(
            "sets split into one of shells and one of solids",
            usize::from([2, 3].iter().all(|&dimension| names.contains_key(&[dimension, id]))),
        );
    }
    let mut entities = BTreeMap::<_, BTreeMap<i64, Vec<Row>>>::new();
    for (element, physicals) in physicals.into_iter().enumerate().take(mesh.elements().len()) {
        let (shape, own) = output.element(element, nodes);
        let code = TYPES.iter().find(|entry| entry.0 == shape).expect("every shape has a type").1[0].0;
        let block = entities.entry((dimension(element), physicals)).or_default().entry(code).or_default();
        block.push((element, ids[element], orders.in_file(shape, &own)));
    }
    for (index, ends) in output.segments.iter().enumerate() {
        let row = (index, index as i64 + 1, ends.iter().map(|&end| nodes[end as usize]).collect());
        entities.entry((1, [1][..].into())).or_default().entry(LINES[0].0).or_default().push(row);
    }
    names.retain(|_, name| !name.is_empty());
    let entity = |((dimension, physicals), blocks): ((i64, smallvec::SmallVec<[i64; 2]>), _)| Entity {
        dimension,
        physicals: physicals.to_vec(),
        blocks,
    };
    Ok((entities.into_iter().map(entity).collect(), names))
}

fn rows(entities: &[Entity]) -> impl Iterator<Item = &Row> + Clone {
    entities.iter().flat_map(|entity| entity.blocks.values().flatten())
}

fn section(sink: &mut Sink, name: &str, content: impl FnOnce(&mut Sink) -> Result<()>) -> Result<()> {
    writeln!(sink.out, "${name}")?;
    content(sink)?;
    sink.end_block()?;
    writeln!(sink.out, "$End{name}")
}

fn version_2(output: &Output, nodes: &[i64], entities: &[Entity], is_binary: bool, sink: &mut Sink) -> Result<()> {
    section(sink, "Nodes", |sink| {
        writeln!(sink.out, "{}", nodes.len())?;
        nodes
            .iter()
            .zip(output.mesh.nodes())
            .try_for_each(|(&id, &point)| sink.wholes(4, [id])?.reals(point)?.end_row())
    })?;
    section(sink, "Elements", |sink| {
        writeln!(sink.out, "{}", rows(entities).count())?;
        for (entity, tag) in entities.iter().zip(1..) {
            for (&code, rows) in &entity.blocks {
                let (of_block, of_row) =
                    if is_binary { (&[code, rows.len() as i64, 2][..], &[][..]) } else { (&[][..], &[code, 2][..]) };
                sink.wholes(4, of_block.iter().copied())?;
                for (_, id, nodes) in rows {
                    sink.wholes(4, [&[*id], of_row, &[entity.physicals[0], tag], nodes].concat())?.end_row()?;
                }
            }
        }
        Ok(())
    })
}

fn version_4(output: &Output, nodes: &[i64], entities: &[Entity], sink: &mut Sink) -> Result<()> {
    let header = |blocks: usize, ids: Vec<i64>| {
        [
            blocks as i64,
            ids.len() as i64,
            ids.iter().copied().min().unwrap_or(0),
            ids.iter().copied().max().unwrap_or(0),
        ]
    };
    section(sink, "Entities", |sink| {
        sink.wholes(
            8,
            (0..4).map(|dimension| entities.iter().filter(|entity| entity.dimension == dimension).count() as i64),
        )?
        .end_row()?;
        let bounds = output.mesh.bounds().concat();
        entities.iter().zip(1..).try_for_each(|(Entity { physicals, .. }, tag)| {
            sink.wholes(4, [tag])?.reals(bounds.iter().copied())?.wholes(8, [physicals.len() as i64])?;
            sink.wholes(4, physicals.iter().copied())?.wholes(8, [0])?.end_row()
        })
    })?;
    section(sink, "Nodes", |sink| {
        sink.wholes(8, header(1, nodes.to_vec()))?.end_row()?;
        let (dimension, tag) = entities.last().map_or((0, 1), |last| (last.dimension, entities.len() as i64));
        sink.wholes(4, [dimension, tag, 0])?.wholes(8, [nodes.len() as i64])?.end_row()?;
        nodes.iter().try_for_each(|&id| sink.wholes(8, [id])?.end_row())?;
        output.mesh.nodes().iter().try_for_each(|&point| sink.reals(point)?.end_row())
    })?;
    section(sink, "Elements", |sink| {
        let blocks = entities.iter().map(|entity| entity.blocks.len()).sum();
        sink.wholes(8, header(blocks, rows(entities).map(|row| row.1).collect()))?.end_row()?;
        for (entity, tag) in entities.iter().zip(1..) {
            for (&code, rows) in &entity.blocks {
                sink.wholes(4, [entity.dimension, tag, code])?.wholes(8, [rows.len() as i64])?.end_row()?;
                rows.iter().try_for_each(|(_, id, nodes)| {
                    sink.wholes(8, [*id])?.wholes(8, nodes.iter().copied())?.end_row()
                })?;
            }
        }
        Ok(())
    })
}

pub fn write(output: &Output, out: &mut dyn Write) -> Result<()> {
    let is_binary = output.options.choice(Key::Encoding) != "text";
    Sink::fill(out, is_binary, false, |sink| sections(output, is_binary, sink))
}

fn sections(output: &Output, is_binary: bool, sink: &mut Sink) -> Result<()> {
    let version = output.options.choice(Key::MshVersion);
    let nodes = output.node_ids(LARGEST_ID)?;
    let (entities, names) = arrange(output, &nodes, version == "4.1")?;
    section(sink, "MeshFormat", |sink| {
        writeln!(sink.out, "{version} {} 8", u8::from(is_binary))?;
        sink.wholes(4, is_binary.then_some(1)).map(drop)
    })?;
    if !names.is_empty() {
        writeln!(sink.out, "$PhysicalNames\n{}", names.len())?;
        for ([dimension, tag], name) in &names {
            output.remark("names whose double quotes became single ones", usize::from(name.contains('"')));
            writeln!(sink.out, "{dimension} {tag} \"{}\"", output.name(name, LONGEST_NAME).replace('"', "'"))?;
        }
        writeln!(sink.out, "$EndPhysicalNames")?;
    }
    if version == "4.1" {
        version_4(output, &nodes, &entities, sink)
    } else {
        version_2(output, &nodes, &entities, is_binary, sink)
    }?;
    let Some(thicknesses) = output.thicknesses() else { return Ok(()) };
    // meshio fails on $ElementData in version 2.2, and in a binary file with other ids than 1, 2, 3 and so on.
    let is_own = version != "4.1" || (is_binary && rows(&entities).zip(1..).any(|(row, count)| row.1 != count));
    Sink::fill(&mut sink.out, is_binary && !is_own, false, |sink| {
        section(sink, if is_own { OWN_DATA } else { "ElementData" }, |sink| {
            writeln!(sink.out, "1\n\"thickness\"\n1\n0\n3\n0\n1\n{}", thicknesses.len())?;
            rows(&entities).try_for_each(|row| sink.wholes(4, [row.1])?.reals([thicknesses[row.0]])?.end_row())
        })
    })
}
