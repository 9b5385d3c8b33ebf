//! `*PART`, `*SECTION_SHELL`, `*SET` and `*PARAMETER`.

use rustc_hash::FxHashMap;

use super::cards::{Card, Cards};
use super::transforms::Offsets;
use crate::error::Result;
use crate::formats::deck::{Draft, Holds};

/// The options of `*PART` that keep its first two cards.
pub const PART_OPTIONS: [&str; 10] =
    ["INERTIA", "REPOSITION", "CONTACT", "PRINT", "ATTACHMENT", "NODES", "AVERAGED", "FIELD", "COMPOSITE", "LONG"];

/// A section's id or label, with the offset of its file.
type SectionKey = (String, i64);

#[derive(Default)]
pub struct Sections {
    of_parts: Vec<(i64, SectionKey)>,
    thicknesses: FxHashMap<SectionKey, f64>,
}

fn key(card: &Card, field: usize, offsets: &Offsets) -> SectionKey {
    card.whole(field, "")
        .map_or_else(|_| (card.text(field).to_ascii_uppercase(), 0), |id| (String::new(), id + offsets.other))
}

impl Sections {
    pub fn read_parts(
        &mut self,
        cards: &mut Cards,
        options: &[&str],
        offsets: &Offsets,
        draft: &mut Draft,
    ) -> Result<()> {
        while let Some(title) = cards.title() {
            let card = cards.needed(&[10], "the part's id")?;
            let id = card.id(0, "the id of a part")? + offsets.part;
            draft.name_part(id, &offsets.titled(title));
            if options.contains(&"COMPOSITE") {
                cards.input.remark("composite parts read without their thickness", 1);
            } else {
                self.of_parts.push((id, key(&card, 1, offsets)));
            }
            // The options' cards differ in number, so a second part under the keyword cannot be told from them.
            if !options.is_empty() {
                break;
            }
        }
        Ok(())
    }

    pub fn read_shell_sections(&mut self, cards: &mut Cards, options: &[&str], offsets: &Offsets) {
        while cards.peek().is_some() {
            options.contains(&"TITLE").then(|| cards.title());
            let Some(first) = cards.next(&[10]) else { break };
            let second = cards.maybe_blank(|_, _| false).map(|line| cards.split(line, &[10]));
            match second.map_or(Ok(0.0), |card| card.real(0, "a thickness")) {
                Ok(thickness) => _ = self.thicknesses.insert(key(&first, 0, offsets), thickness.abs() * offsets.length),
                Err(cause) => cards.input.remark(&format!("sections read without their thickness ({cause})"), 1),
            }
            let has_angles = first.whole(6, "").is_ok_and(|flag| flag == 1);
            let is_user_defined = first.whole(1, "").is_ok_and(|form| (101..=105).contains(&form));
            if is_user_defined || options.iter().any(|&option| option != "TITLE") {
                break;
            }
            let points = first.whole(3, "").unwrap_or(0).clamp(1, 1000);
            (0..if has_angles { (points + 7) / 8 } else { 0 }).for_each(|_| _ = cards.line());
        }
    }

    pub fn apply(self, draft: &mut Draft) {
        for (part, section) in self.of_parts {
            draft.part(part, false).thickness =
                self.thicknesses.get(&section).copied().filter(|&thickness| thickness > 0.0);
        }
    }
}

pub const SET_OPTIONS: [&str; 6] = ["LIST", "GENERATE", "INCREMENT", "COLUMN", "TITLE", "COLLECT"];

pub fn read_set(cards: &mut Cards, holds: Holds, options: &[&str], offsets: &Offsets, draft: &mut Draft) -> Result<()> {
    let has = |option: &str| options.contains(&option);
    let title = if has("TITLE") { cards.title().map(|title| offsets.titled(title)) } else { None };
    let id = cards.needed(&[10], "the set's id")?.whole(0, "").map_or(0, |id| id + offsets.set);
    let offset = if holds == Holds::Nodes { offsets.node } else { offsets.element };
    let set = draft.new_set(id, &title.unwrap_or_default(), holds);
    while let Some(card) = cards.next(&[10]) {
        let ids = (0..if has("COLUMN") { 1 } else { 8 }).map(|field| card.whole(field, "an id"));
        let ids = ids.collect::<Result<Vec<i64>>>()?;
        if has("INCREMENT") {
            set.add_range(ids[0] + offset, ids.get(1).unwrap_or(&0) + offset, *ids.get(2).unwrap_or(&0).max(&1))?;
        } else if has("GENERATE") {
            let mut ranges = ids.chunks_exact(2).filter(|ends| ends[0] != 0);
            ranges.try_for_each(|ends| set.add_range(ends[0] + offset, ends[1].max(ends[0]) + offset, 1))?;
        } else {
            ids.iter().filter(|&&id| id != 0).try_for_each(|id| set.add(id + offset))?;
        }
    }
    Ok(())
}

/// The names and values that are plain numbers. Each name has a letter for its type before it.
pub fn read_parameters(cards: &mut Cards, is_expression: bool) -> Vec<(String, f64)> {
    let mut found = Vec::new();
    while let Some(line) = cards.filled_line() {
        let card = cards.split(line, if is_expression { &[10, 70] } else { &[10] });
        for field in [0, 2, 4, 6].into_iter().filter(|&field| !card.text(field + 1).is_empty()) {
            let name = card.text(field).strip_prefix(['R', 'r', 'I', 'i']).map(|name| name.trim().to_ascii_uppercase());
            // In an expression, 3-1 is a difference.
            let is_plain = !is_expression || card.text(field + 1).parse::<f64>().is_ok();
            found.extend(name.zip(card.real(field + 1, "").ok().filter(|_| is_plain)));
        }
    }
    found
}
