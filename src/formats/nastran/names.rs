//! Bulk data has no names, so pre-processors keep them in comments.

pub enum Named<'a> {
    Part(i64, &'a str),
    Set(i64, &'a str),
}

fn hypermesh(rest: &str) -> Option<(i64, &str)> {
    let (numbers, name) = rest.split_once('"')?;
    Some((numbers.split_whitespace().next()?.parse().ok()?, name.rsplit_once('"')?.0))
}

fn ansa(rest: &str) -> Option<Named<'_>> {
    let mut fields = rest.split(';');
    let (id, card, name) = (fields.next()?.parse().ok()?, fields.next()?, fields.next()?);
    ["PSHELL", "PSOLID", "PCOMP", "PCOMPG"].contains(&card).then_some(Named::Part(id, name))
}

fn femap(rest: &str) -> Option<Named<'_>> {
    let (id, name) = rest.split_once(" Property ")?.1.split_once(" : ")?;
    Some(Named::Part(id.parse().ok()?, name.trim()))
}

fn patran(rest: &str) -> Option<Named<'_>> {
    let (name, card) = rest.split_once("\" will be imported as: \"")?;
    Some(Named::Part(card.trim_end().trim_end_matches('"').rsplit_once('.')?.1.parse().ok()?, name))
}

pub fn named(comment: &str) -> Option<Named<'_>> {
    let after = |start: &str| comment.strip_prefix(start);
    let part = || after("$HMNAME PROP").and_then(hypermesh).map(|(id, name)| Named::Part(id, name));
    let set = || after("$HMSET ").and_then(hypermesh).map(|(id, name)| Named::Set(id, name));
    part()
        .or_else(set)
        .or_else(|| after("$ANSA_NAME_COMMENT;").and_then(ansa))
        .or_else(|| after("$ Femap").and_then(femap))
        .or_else(|| after("$ Pset: \"").and_then(patran))
}
