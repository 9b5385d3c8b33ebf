//! Reads line by line, since an include may stand anywhere, even among data lines.

use super::assembly::number_parts;
use super::blocks::{Keyword, entries};
use super::model::Aliases;
use super::names::{FIRST_LINE, LAST_LINE, parse_comment};
use super::scopes::Scopes;
use super::types::shape_of;
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Holds, Input, Place, collapsed, id, real, whole};
use crate::math::{Motion, Vec3, from_cylindrical, from_spherical};
use crate::mesh::{Mesh, Shape};
use crate::text::decode;

/// What the data lines under the last keyword are.
enum Data {
    Ignored,
    Nodes {
        set: Option<usize>,
        to_cartesian: fn([f64; 3]) -> [f64; 3],
    },
    Elements {
        set: Option<usize>,
        shape: Shape,
        count: usize,
    },
    Skipped(String),
    Set {
        holds: Holds,
        label: String,
        instance: Option<usize>,
        is_generated: bool,
    },
    Thickness {
        is_layered: bool,
    },
    /// Numbers that apply when all are read.
    System(Vec<f64>),
    Position(Vec<Vec<f64>>),
}

struct Reader<'a> {
    input: &'a Input,
    scopes: Scopes<'a>,
    system: Option<Motion>,
    aliases: Aliases,
    data: Data,
    data_place: Place,
    /// The numbers of an element whose lines go on, and where it began.
    element: (Vec<i64>, Place),
}

fn numbers(line: &str) -> Result<Vec<f64>> {
    entries(line).map(|entry| real(entry, "a number")).collect()
}

fn point(numbers: &[f64], first: usize) -> Vec3 {
    Vec3::from_fn(|axis, _| numbers.get(first + axis).copied().unwrap_or(0.0))
}

/// From an origin, and perhaps a point on the x axis and one in the xy plane.
fn system(numbers: &[f64]) -> Option<Motion> {
    let [origin, on_x, in_xy] = [0, 3, 6].map(|first| point(numbers, first));
    match numbers.len() {
        0..=3 => Some(Motion::translation(origin)),
        4..=6 => Motion::frame(origin, Vec3::new(on_x.x, on_x.y, origin.z), origin + Vec3::z().cross(&(on_x - origin))),
        _ => Motion::frame(origin, on_x, in_xy),
    }
}

impl<'a> Reader<'a> {
    fn end_element(&mut self) -> Result<()> {
        let Data::Elements { set, shape, .. } = self.data else { return Ok(()) };
        let (mut numbers, place) = (std::mem::take(&mut self.element.0), self.input.place());
        let Some((&id, nodes)) = numbers.split_first() else { return Ok(()) };
        self.input.go_to(self.element.1);
        let count = shape.node_count();
        ensure!(nodes.len() >= count, File, "element {id} has {} of its {count} nodes", nodes.len());
        let draft = &mut self.scopes.model().draft;
        if nodes[count..].iter().any(|&node| node != 0) {
            draft.add_element(shape, id, 0, nodes)?;
        } else {
            let (shape, nodes) = collapsed(shape, &nodes[..count]);
            draft.add_element_with_gaps(shape, id, 0, &nodes)?;
        }
        set.map_or(Ok(()), |set| draft.sets[set].add(id))?;
        numbers.clear();
        self.element.0 = numbers;
        self.input.go_to(place);
        Ok(())
    }

    fn end_data(&mut self) -> Result<()> {
        self.end_element()?;
        let place = self.input.place();
        self.input.go_to(self.data_place);
        match std::mem::replace(&mut self.data, Data::Ignored) {
            Data::System(numbers) => {
                let motion = system(&numbers).ok_or_else(|| error!(File, "the points of *SYSTEM lie in one line"))?;
                self.system = Some(motion).filter(|_| !numbers.is_empty());
            }
            Data::Position(lines) => {
                for line in lines {
                    let step = match (point(&line, 0), line.get(6)) {
                        (shift, None) if line.len() <= 3 => Some(Motion::translation(shift)),
                        (_, Some(0.0) | None) => Some(Motion::identity()),
                        (start, Some(&degrees)) => Motion::rotation(start, point(&line, 3) - start, degrees),
                    };
                    self.scopes.move_instance(
                        &step.ok_or_else(|| error!(File, "the instance turns about an axis without length"))?,
                    );
                }
            }
            _ => {}
        }
        self.input.go_to(place);
        Ok(())
    }

    fn begin_set(&mut self, holds: Holds, keyword: &Keyword) -> Result<Data> {
        let label = keyword.needed(&keyword.name)?.to_owned();
        let instance = keyword.get("INSTANCE").map(|name| self.scopes.instance_named(name)).transpose()?;
        if holds == Holds::Nodes && keyword.get("ELSET").is_some() {
            self.input.skip("*NSET from an element set", 1);
        }
        Ok(Data::Set { holds, label, instance, is_generated: keyword.get("GENERATE").is_some() })
    }

    fn keyword(&mut self, keyword: &Keyword) -> Result<()> {
        if keyword.name == "INCLUDE" {
            return self.input.include(keyword.needed("INPUT")?, &[], |text| self.file(text));
        }
        self.end_data()?;
        self.data_place = self.input.place();
        let mut is_read = true;
        self.data = match keyword.name.as_str() {
            "NODE" => {
                let to_cartesian = match keyword.get("SYSTEM").map(str::to_ascii_uppercase).as_deref() {
                    Some("C") => from_cylindrical,
                    Some("S") => |[radius, about, up]: [f64; 3]| from_spherical([radius, 90.0 - up, about]),
                    _ => |point| point,
                };
                Data::Nodes {
                    set: keyword.get("NSET").map(|label| self.scopes.model().set(Holds::Nodes, label)),
                    to_cartesian,
                }
            }
            "ELEMENT" => {
                let (name, model) = (keyword.needed("TYPE")?.to_ascii_uppercase(), self.scopes.model());
                model.blocks.extend(keyword.get("ELSET").map(str::to_owned));
                let set = keyword.get("ELSET").map(|label| model.set(Holds::Elements, label));
                shape_of(&name).map_or(Data::Skipped(format!("{name} elements")), |(shape, count)| Data::Elements {
                    set,
                    shape,
                    count,
                })
            }
            "NSET" => self.begin_set(Holds::Nodes, keyword)?,
            "ELSET" => self.begin_set(Holds::Elements, keyword)?,
            name @ ("SHELLSECTION" | "MEMBRANESECTION" | "SHELLGENERALSECTION" | "SOLIDSECTION") => {
                self.scopes.model().sections.push((keyword.needed("ELSET")?.into(), None));
                let is_layered = keyword.get("COMPOSITE").is_some();
                let is_stiffness = name == "SHELLGENERALSECTION" && !is_layered && keyword.get("MATERIAL").is_none();
                if keyword.get("NODALTHICKNESS").or(keyword.get("SHELLTHICKNESS")).is_some() || is_stiffness {
                    self.input.remark("sections whose thickness stands elsewhere, read without it", 1);
                    Data::Ignored
                } else {
                    Data::Thickness { is_layered }
                }
            }
            "SYSTEM" => Data::System(Vec::new()),
            "INSTANCE" => {
                self.scopes.begin_instance(keyword.needed("NAME")?, keyword.needed("PART")?)?;
                Data::Position(Vec::new())
            }
            name => {
                match name {
                    "PART" | "ENDPART" | "ENDINSTANCE" => {
                        self.system = None;
                        if name == "PART" {
                            self.scopes.begin_part(keyword.needed("NAME")?)
                        } else {
                            self.scopes.leave()
                        }
                    }
                    "ASSEMBLY" | "ENDASSEMBLY" => self.scopes.is_in_assembly = name == "ASSEMBLY",
                    "NGEN" | "NFILL" | "NCOPY" | "NMAP" | "ELGEN" | "ELCOPY" => {
                        return Err(error!(
                            File,
                            "{} makes or moves nodes or elements in a way that is not read; write them out",
                            keyword.shown
                        ));
                    }
                    "HEADING" => {}
                    _ => self.input.skip(&keyword.shown, 1),
                }
                is_read = false;
                Data::Ignored
            }
        };
        keyword
            .get("INPUT")
            .filter(|_| is_read)
            .map_or(Ok(()), |name| self.input.include(name, &[], |text| self.file(text)))
    }

    fn data_line(&mut self, line: &str) -> Result<()> {
        match &mut self.data {
            Data::Ignored => {}
            Data::Skipped(kind) => self.input.skip(kind, usize::from(!line.ends_with(','))),
            &mut Data::Nodes { set, to_cartesian } => {
                let mut entries = entries(line);
                let id = id(entries.next().unwrap_or_default(), "the id of a node")?;
                let mut coordinate = || real(entries.next().unwrap_or_default(), "a coordinate");
                let point = to_cartesian([coordinate()?, coordinate()?, coordinate()?]);
                let (point, draft) =
                    (self.system.map_or(point, |system| system.apply(point)), &mut self.scopes.model().draft);
                draft.add_node(id, point)?;
                set.map_or(Ok(()), |set| draft.sets[set].add(id))?;
            }
            &mut Data::Elements { count, shape, .. } => {
                let is_first_line = self.element.0.is_empty();
                if is_first_line {
                    self.element.1 = self.input.place();
                }
                for entry in entries(line) {
                    self.element.0.push(whole(entry, "the id of an element or a node")?);
                }
                // CalculiX ignores what follows the nodes on their line. On a later line, it means that some are missing.
                if is_first_line && self.element.0.iter().skip(count + 1).any(|&node| node != 0) {
                    self.input.remark("elements with more nodes than their type has, read without those", 1);
                    self.element.0.truncate(count + 1);
                }
                let given = self.element.0.len().saturating_sub(1);
                ensure!(
                    given <= count || self.element.0[count + 1..].iter().all(|&node| node == 0),
                    File,
                    "element {} has more than its {count} nodes",
                    self.element.0[0]
                );
                if given >= count || (given >= shape.node_count() && !line.ends_with(',')) {
                    self.end_element()?;
                }
            }
            &mut Data::Set { holds, ref label, instance, is_generated: true } => {
                let ends = entries(line).map(|entry| whole(entry, "an id")).collect::<Result<Vec<_>>>()?;
                ensure!(matches!(ends.len(), 2 | 3), File, "GENERATE takes a first id, a last, and perhaps a step");
                let step = ends.get(2).copied().filter(|&step| step != 0).unwrap_or(1);
                self.scopes.add_range(holds, label, instance, [ends[0], ends[1], step])?;
            }
            &mut Data::Set { holds, ref label, instance, .. } => {
                entries(line)
                    .filter(|entry| !entry.is_empty())
                    .try_for_each(|entry| self.scopes.add_to_set(holds, label, instance, entry))?;
            }
            &mut Data::Thickness { is_layered } => {
                let stated = real(entries(line).next().unwrap_or_default(), "a thickness");
                if let Err(cause) = &stated {
                    self.input.remark(&format!("sections read without their thickness ({cause})"), 1);
                }
                if let (Some((_, thickness)), Ok(layer @ 0.0..)) = (self.scopes.model().sections.last_mut(), stated) {
                    *thickness = Some(thickness.unwrap_or(0.0) + layer).filter(|&total| total > 0.0);
                }
                if !is_layered {
                    self.data = Data::Ignored;
                }
            }
            Data::System(all) => {
                all.resize(all.len().next_multiple_of(6), 0.0);
                all.extend(numbers(line)?);
            }
            Data::Position(lines) => lines.push(numbers(line)?),
        }
        Ok(())
    }

    fn file(&mut self, text: &str) -> Result<()> {
        let mut lines = (1..)
            .zip(text.lines().map(|line| line.trim_matches(|c: char| c <= ' ')))
            .filter(|line| !line.1.is_empty())
            .peekable();
        while let Some((number, line)) = lines.next() {
            self.input.at_line(number);
            if let Some((label, id, name)) = parse_comment(line) {
                self.aliases.insert(label.to_ascii_uppercase(), (id, name.into()));
            } else if !line.starts_with('*') {
                self.data_line(line)?;
            } else if !line.starts_with("**") {
                // Writers also leave a comma behind a whole keyword, so only parameters continue it.
                let mut whole = line.to_owned();
                let continues = |line: &(usize, &str)| {
                    line.1.starts_with(|c: char| c.is_ascii_alphabetic())
                        && (line.1.contains('=') || line.1.eq_ignore_ascii_case("GENERATE"))
                };
                while let Some(more) = lines.next_if(|next| whole.ends_with(',') && continues(next)) {
                    whole += more.1;
                }
                self.keyword(&Keyword::parse(&whole))?;
            }
        }
        let (began, is_in_mesh) =
            (text.starts_with(FIRST_LINE), matches!(self.data, Data::Nodes { .. } | Data::Elements { .. }));
        if began && text.contains(LAST_LINE) {
            Ok(())
        } else {
            self.input.end_without(LAST_LINE, began, is_in_mesh, text)
        }
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let (system, aliases, data_place, element) = Default::default();
    let mut reader =
        Reader { input, scopes: Scopes::new(input), system, aliases, data: Data::Ignored, data_place, element };
    reader.file(&decode(bytes))?;
    reader.end_data()?;
    let mut mesh = reader.scopes.finish(&reader.aliases)?;
    number_parts(&mut mesh);
    Ok(mesh)
}
