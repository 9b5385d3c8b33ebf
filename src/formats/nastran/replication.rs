//! Cards made from the one before: `=` repeats a field, `==` the rest, `*x` adds x, and `=n` does all that n more times.

use super::cards::Card;
use crate::error::{Result, ensure, error};
use crate::formats::deck::{real, whole};

/// For one deck.
const MOST_CARDS: i64 = 2_000_000;

fn bare(text: &str) -> &str {
    text.trim_start_matches('(').trim_end_matches(')').trim_ascii()
}

pub fn is_rule(card: &Card) -> bool {
    card.fields.iter().any(|field| matches!(field.as_bytes(), [b'=' | b'*', ..]))
}

#[derive(Default)]
pub struct Replicator {
    /// The fields of the last card, if it was replicated.
    fields: Option<Vec<String>>,
    rule: Vec<String>,
    made: i64,
}

impl Replicator {
    /// For a card that is written out.
    pub fn forget(&mut self) {
        self.fields = None;
    }

    /// Takes a line with its first field `head`, and returns how many cards it stands for.
    pub fn begin(&mut self, head: &str, line: &Card, before: &Card) -> Result<i64> {
        let owned = |card: &Card| card.fields.iter().map(|&field| field.into()).collect();
        let count = match head.strip_prefix('=').map(bare) {
            None | Some("") => {
                self.rule = owned(line);
                1
            }
            Some(count) => {
                ensure!(self.fields.is_some(), File, "{head} follows no card with = or *");
                whole(count, "a number of cards")?.max(0)
            }
        };
        self.fields.get_or_insert_with(|| owned(before));
        self.made += count;
        ensure!(self.made <= MOST_CARDS, Limit, "more than {MOST_CARDS} cards are replicated");
        Ok(count)
    }

    pub fn next_card(&mut self) -> Result<Card<'_>> {
        let (before, mut fields) = (self.fields.take().unwrap_or_default(), Vec::new());
        for (index, rule) in self.rule.iter().enumerate() {
            let old = before.get(index).map_or("", String::as_str);
            match (rule.as_str(), rule.strip_prefix('*').map(bare)) {
                ("==", _) => {
                    fields.extend(before.iter().skip(index).cloned());
                    break;
                }
                ("=", _) => fields.push(old.into()),
                (_, Some(step)) => fields.push(match (whole(old, ""), whole(step, "")) {
                    (Ok(old), Ok(step)) => (old + step).to_string(),
                    _ => format!("{:?}", real(old, "a number to add to")? + real(step, "a number to add")?),
                }),
                (text, _) if text.starts_with('=') => return Err(error!(File, "the field {text:?} is not read")),
                (text, _) => fields.push(text.into()),
            }
        }
        Ok(Card::of(self.fields.insert(fields)))
    }
}
