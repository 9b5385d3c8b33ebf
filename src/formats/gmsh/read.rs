//! An element's first physical group is its part, and further ones are sets. Groups of points and lines become sets
//! of nodes. Without physical groups, the entities are the parts.

use rustc_hash::FxHashMap;

use super::{LINES, OWN_DATA, POINT, TYPES, orders};
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Draft, Holds, Input, Number, Orders, Scanner, as_bytes};
use crate::mesh::{Mesh, Shape};
use crate::text::quoted;

const INT: Number = Number::Signed(4);
const REAL: Number = Number::Real(8);

/// A dimension and a tag.
type Key = (i64, i64);

#[derive(Clone, Copy)]
struct Kind {
    dimension: i64,
    shape: Option<Shape>,
    nodes: usize,
}

fn kind(code: i64) -> Result<Kind> {
    let shapes = TYPES.iter().flat_map(|&(shape, types)| {
        types.iter().map(move |&(code, nodes)| (code, 2 + i64::from(shape.is_solid()), Some(shape), nodes))
    });
    let others = LINES.map(|(code, nodes)| (code, 1, None, nodes)).into_iter().chain([(POINT, 0, None, 1)]);
    let found = shapes.chain(others).find(|entry| entry.0 == code);
    let (_, dimension, shape, nodes) = found.ok_or_else(|| error!(File, "the element type {code} is not read"))?;
    Ok(Kind { dimension, shape, nodes })
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft<'a>,
    orders: Orders,
    is_version_2: bool,
    /// The type of counts and tags.
    size: Number,
    names: FxHashMap<Key, String>,
    physicals: FxHashMap<Key, Vec<i64>>,
    sets: FxHashMap<Key, usize>,
    /// Of each element.
    entities: Vec<i64>,
    nodes: Vec<i64>,
}

impl Reader<'_> {
    fn count(&mut self, width: usize, what: &str) -> Result<usize> {
        let count = self.scanner.whole(self.size, what)?;
        self.scanner.check_count(count, width, what)
    }

    fn tags(&mut self, count: usize) -> Result<Vec<i64>> {
        (0..count).map(|_| self.scanner.whole(INT, "a tag")).collect()
    }

    fn format(&mut self) -> Result<()> {
        let version = self.scanner.needed_word("the format's version")?;
        self.is_version_2 = matches!(version, "2" | "2.0" | "2.1" | "2.2");
        ensure!(
            self.is_version_2 || version == "4.1",
            File,
            "the version is {}; save the mesh as 2.2 or 4.1",
            quoted(version)
        );
        let (is_binary, size) =
            (self.scanner.whole_word("the file's type")? != 0, self.scanner.whole_word("the size of data")?);
        ensure!(
            size == 8 || (size == 4 && !self.is_version_2) || !is_binary,
            File,
            "the size of data is {size}, not 8"
        );
        self.size = if self.is_version_2 { INT } else { Number::Unsigned(size.clamp(4, 8) as usize) };
        self.scanner.rest_of_line();
        if is_binary {
            let one = self.scanner.raw(4, "the number 1")?;
            ensure!(one == [1, 0, 0, 0] || one == [0, 0, 0, 1], File, "the number that shows the byte order is not 1");
            (self.scanner.is_binary, self.scanner.big_endian) = (true, one[0] == 0);
        }
        Ok(())
    }

    fn physical_names(&mut self) -> Result<()> {
        for _ in 0..self.scanner.count(5, "the number of names")? {
            let key = (self.scanner.whole_word("a dimension")?, self.scanner.whole_word("a tag")?);
            let name = self.scanner.rest_of_line();
            self.names
                .insert(key, name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(&name).into());
        }
        Ok(())
    }

    fn entities(&mut self, are_partitioned: bool) -> Result<()> {
        if are_partitioned {
            self.scanner.whole(self.size, "the number of partitions")?;
            let ghosts = self.count(2, "the number of ghost entities")?;
            self.tags(2 * ghosts)?;
        }
        let counts = (0..4).map(|_| self.count(5, "the number of entities")).collect::<Result<Vec<_>>>()?;
        for (dimension, count) in (0..).zip(counts) {
            for _ in 0..count {
                let tag = self.tags(if are_partitioned { 3 } else { 1 })?[0];
                let partitions = if are_partitioned { self.count(1, "the number of partitions")? } else { 0 };
                self.tags(partitions)?;
                for _ in 0..if dimension == 0 { 3 } else { 6 } {
                    // An empty entity's box is not finite.
                    if self.scanner.is_binary {
                        self.scanner.raw(8, "a box").map(drop)
                    } else {
                        self.scanner.needed_word("a box").map(drop)
                    }?;
                }
                let count = self.count(1, "the number of physical tags")?;
                let physicals = self.tags(count)?.into_iter().map(i64::abs).collect();
                self.physicals.insert((dimension, tag), physicals);
                let borders = if dimension > 0 { self.count(1, "the number of bounding entities")? } else { 0 };
                self.tags(borders)?;
            }
        }
        Ok(())
    }

    /// The count that opens a section of version 2 is text even in a binary file.
    fn text_count(&mut self, width: usize, what: &str) -> Result<usize> {
        let count = self.scanner.count(width, what)?;
        self.scanner.rest_of_line();
        Ok(count)
    }

    /// Reads the blocks of a section of version 4. `block` takes the entity, a third number, and the count.
    fn blocks(&mut self, what: &str, mut block: impl FnMut(&mut Self, Key, i64, usize) -> Result<()>) -> Result<()> {
        let (blocks, total) = (self.count(4, "the number of blocks")?, self.count(2, what)?);
        (0..2).try_for_each(|_| self.scanner.whole(self.size, "a tag").map(drop))?;
        let mut found = 0;
        for _ in 0..blocks {
            let (head, count) = (self.tags(3)?, self.count(2, what)?);
            block(self, (head[0], head[1]), head[2], count)?;
            found += count;
        }
        ensure!(found == total, File, "{what} is {total}, but the blocks hold {found}");
        Ok(())
    }

    fn nodes(&mut self) -> Result<()> {
        if self.is_version_2 {
            return (0..self.text_count(8, "the number of nodes")?).try_for_each(|_| {
                let id = self.scanner.whole(INT, "the tag of a node")?;
                self.draft.add_node(id, self.scanner.point()?)
            });
        }
        self.blocks("the number of nodes", |this, (dimension, _), is_parametric, count| {
            let ids =
                (0..count).map(|_| this.scanner.whole(this.size, "the tag of a node")).collect::<Result<Vec<_>>>()?;
            ids.into_iter().try_for_each(|id| {
                this.draft.add_node(id, this.scanner.point()?)?;
                (0..if is_parametric == 0 { 0 } else { dimension })
                    .try_for_each(|_| this.scanner.real(REAL, "a parameter").map(drop))
            })
        })
    }

    fn add_to_set(&mut self, key: Key, id: i64) -> Result<()> {
        let set = *self.sets.entry(key).or_insert(self.draft.sets.len());
        if set == self.draft.sets.len() {
            self.draft.new_set(key.1, "", if key.0 < 2 { Holds::Nodes } else { Holds::Elements });
        }
        self.draft.sets[set].add(id)
    }

    /// Reads the nodes of an element, and adds it.
    fn element(&mut self, id: i64, kind: Kind, entity: i64, physicals: &[i64]) -> Result<()> {
        self.nodes.clear();
        for _ in 0..kind.nodes {
            self.nodes.push(self.scanner.whole(self.size, "the tag of a node")?);
        }
        let Some(shape) = kind.shape else {
            self.draft.input.skip(if kind.dimension == 0 { "points" } else { "lines" }, 1);
            let nodes = self.nodes.clone();
            return physicals
                .iter()
                .try_for_each(|&tag| nodes.iter().try_for_each(|&node| self.add_to_set((kind.dimension, tag), node)));
        };
        let (nodes, part) = (self.orders.own(shape, &self.nodes), physicals.first().copied().unwrap_or(0));
        // Version 2 repeats an element for each further group.
        let repeats = |&last: &usize| {
            let entry = &self.draft.elements[last];
            self.is_version_2
                && entry.part != part
                && entry.shape == shape
                && self.entities[last] == entity
                && nodes.starts_with(self.draft.nodes_of(last))
        };
        if let Some(last) = self.entities.len().checked_sub(1).filter(repeats) {
            self.draft.input.remark("elements repeated for a further physical group, kept once", 1);
            return self.add_to_set((kind.dimension, part), self.draft.elements[last].id);
        }
        self.entities.push(entity);
        self.draft.add_element(shape, id, part, &nodes)?;
        physicals.iter().skip(1).try_for_each(|&tag| self.add_to_set((kind.dimension, tag), id))
    }

    fn elements_of_version_2(&mut self) -> Result<()> {
        let mut left = self.text_count(4, "the number of elements")?;
        while left > 0 {
            // Text gives an id, a type and the number of tags; binary a type, a count and the number of tags.
            let (head, is_binary) = (self.tags(3)?, self.scanner.is_binary);
            let (kind, count) = if is_binary { (kind(head[0])?, head[1]) } else { (kind(head[1])?, 1) };
            ensure!((1..=left as i64).contains(&count), File, "a block has {count} elements, but {left} are left");
            let tag_count = self.scanner.check_count(head[2], 1, "the number of tags")?;
            for _ in 0..count {
                let (id, mut tags) =
                    (if is_binary { self.scanner.whole(INT, "an id")? } else { head[0] }, self.tags(tag_count)?);
                tags.resize(2, 0);
                self.element(id, kind, tags[1], &tags[..usize::from(tags[0] != 0)])?;
            }
            left -= count as usize;
        }
        Ok(())
    }

    fn elements(&mut self) -> Result<()> {
        if self.is_version_2 {
            return self.elements_of_version_2();
        }
        self.blocks("the number of elements", |this, entity, code, count| {
            let (kind, physicals) = (kind(code)?, this.physicals.get(&entity).cloned().unwrap_or_default());
            (0..count).try_for_each(|_| {
                let id = this.scanner.whole(this.size, "the tag of an element")?;
                this.element(id, kind, entity.1, &physicals)
            })
        })
    }

    /// Returns whether it was the thickness, which is read.
    fn element_data(&mut self) -> Result<bool> {
        let texts: Vec<String> = (0..self.text_count(2, "the number of names")?)
            .map(|_| self.scanner.word().to_owned() + &self.scanner.rest_of_line())
            .collect();
        if !texts.first().is_some_and(|name| name.eq_ignore_ascii_case("\"thickness\"")) {
            return Ok(false);
        }
        (0..self.scanner.count(2, "the number of real tags")?)
            .try_for_each(|_| self.scanner.needed_word("a time").map(drop))?;
        let tags = (0..self.scanner.count(2, "the number of tags")?)
            .map(|_| self.scanner.whole_word("a tag"))
            .collect::<Result<Vec<_>>>()?;
        let [_, 1, count, ..] = tags[..] else { return Ok(false) };
        self.scanner.rest_of_line();
        let indices: FxHashMap<i64, usize> = self.draft.elements.iter().map(|entry| entry.id).zip(0..).collect();
        for _ in 0..self.scanner.check_count(count, 4, "the number of values")? {
            let (id, thickness) =
                (self.scanner.whole(INT, "the tag of an element")?, self.scanner.real(REAL, "a thickness")?);
            indices.get(&id).map_or(Ok(()), |&element| self.draft.set_thickness(element, [thickness; 4]))?;
        }
        Ok(true)
    }

    /// Returns false for a section that is not read.
    fn section(&mut self, name: &str) -> Result<bool> {
        match name {
            "MeshFormat" => self.format(),
            "PhysicalNames" => self.physical_names(),
            "Entities" | "PartitionedEntities" if !self.is_version_2 => self.entities(name != "Entities"),
            "Nodes" => self.nodes(),
            "Elements" => self.elements(),
            "ElementData" => return self.element_data(),
            OWN_DATA => {
                let is_binary = std::mem::take(&mut self.scanner.is_binary);
                return self.element_data().inspect(|_| self.scanner.is_binary = is_binary);
            }
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    fn finish(mut self) -> Result<Mesh> {
        if self.draft.elements.iter().all(|entry| entry.part == 0) {
            self.draft.elements.iter_mut().zip(self.entities).for_each(|(entry, entity)| entry.part = entity);
            self.names.retain(|key, _| key.0 < 2);
        }
        for (key, name) in self.names {
            if let Some(&set) = self.sets.get(&key) {
                self.draft.sets[set].name = name.clone();
            }
            if key.0 >= 2 {
                self.draft.part(key.1, key.0 == 3).name = name;
            }
        }
        self.draft.finish()
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let bytes = as_bytes(bytes);
    let (scanner, draft, (is_version_2, names, physicals, sets, entities, nodes)) =
        (Scanner::new(input, &bytes), Draft::new(input), Default::default());
    let mut reader =
        Reader { scanner, draft, orders: orders(), is_version_2, size: INT, names, physicals, sets, entities, nodes };
    let first = reader.scanner.peek();
    ensure!(
        matches!(first, "$MeshFormat" | "$Comments"),
        File,
        "expected $MeshFormat, found {}; is it Gmsh's?",
        quoted(first)
    );
    loop {
        let word = reader.scanner.word();
        if word.is_empty() {
            return reader.finish();
        }
        let name = word.strip_prefix('$').ok_or_else(|| error!(File, "expected a section, found {}", quoted(word)))?;
        reader.scanner.rest_of_line();
        let end = format!("$End{}", name.chars().take(40).collect::<String>());
        if reader.section(name)? {
            reader.scanner.expect(&end)?;
        } else {
            input.skip(word, 1);
            reader.scanner.pass(&end)?;
        }
    }
}
