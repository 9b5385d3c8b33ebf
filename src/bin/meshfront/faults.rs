//! Shows the faults of a part.

use meshfront::{Fault, Result};
use serde_json::{Value, json};

use crate::terminal::print;

/// How many of each kind a person is shown.
const SHOWN: usize = 20;

pub fn as_json(faults: &[Fault]) -> Value {
    let entry = |Fault { kind, faces, point, size, is_healed, .. }: &Fault| json!({ "kind": kind.name(), "faces": faces, "point": point, "size": size, "healed": is_healed });
    faults.iter().map(entry).collect()
}

pub fn list(faults: &[Fault]) -> Result<()> {
    let mut sorted = faults.to_vec();
    sorted.sort_by(|a, b| {
        (!a.is_healed, a.kind.name()).cmp(&(!b.is_healed, b.kind.name())).then(b.size.total_cmp(&a.size))
    });
    let healed = faults.iter().filter(|fault| fault.is_healed).count();
    print(format!("faults   {healed} healed, {} left", faults.len() - healed))?;
    for alike in sorted.chunk_by(|a, b| (a.is_healed, a.kind) == (b.is_healed, b.kind)) {
        alike.iter().take(SHOWN).try_for_each(|fault| print(format!("  {fault}")))?;
        if alike.len() > SHOWN {
            print(format!("  and {} smaller ones, which --json lists", alike.len() - SHOWN))?;
        }
    }
    Ok(())
}
