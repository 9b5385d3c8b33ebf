//! Lowers sizes until none grows faster than a rate along the edges of a mesh.

use std::collections::VecDeque;

use super::locate::Locator;
use crate::error::Result;
use crate::math::{Metric, Vec3};
use crate::workers::Stop;

/// A metric passes on a change of at least this share.
const NOTICEABLE: f64 = 0.01;

/// `limit` lowers its second value for the first, which holds at the given offset, and says whether that mattered.
fn spread<T: Copy>(
    locator: &Locator,
    values: &mut [T],
    stop: &Stop,
    limit: impl Fn(T, &mut T, Vec3) -> bool,
) -> Result<()> {
    let edges = locator.cells.iter().flat_map(|cell| cell.key().edges());
    let mut links: Vec<[u32; 2]> = edges.collect();
    links.sort_unstable();
    links.dedup();
    links.extend_from_within(..);
    let half = links.len() / 2;
    links[half..].iter_mut().for_each(|link| link.reverse());
    links.sort_unstable();
    let (mut queue, mut is_queued): (VecDeque<u32>, _) = ((0..values.len() as u32).collect(), vec![true; values.len()]);
    while let Some(node) = queue.pop_front() {
        stop.check()?;
        is_queued[node as usize] = false;
        let own = links[links.partition_point(|link| link[0] < node)..].iter().take_while(|link| link[0] == node);
        for [from, to] in own.map(|link| link.map(|end| end as usize)) {
            let offset = locator.points[to] - locator.points[from];
            if limit(values[from], &mut values[to], offset) && !std::mem::replace(&mut is_queued[to], true) {
                queue.push_back(to as u32);
            }
        }
    }
    Ok(())
}

pub fn grade_lengths(locator: &Locator, lengths: &mut [f64], rate: f64, stop: &Stop) -> Result<()> {
    spread(locator, lengths, stop, |from, to, offset| {
        let grown = from + rate * offset.norm();
        let is_lowered = grown < *to * (1.0 - 1e-9);
        *to = if is_lowered { grown } else { *to };
        is_lowered
    })
}

/// Over a length of 1 in a metric, each of its sizes may grow by the rate times itself. So a stretch stays as it is.
pub fn grade_metrics(locator: &Locator, metrics: &mut [Metric], rate: f64, stop: &Stop) -> Result<()> {
    spread(locator, metrics, stop, |from, to, offset| {
        let lowered = to.lowered(&(from * (1.0 + rate * from.length(&offset)).recip()), NOTICEABLE);
        *to = lowered.unwrap_or(*to);
        lowered.is_some()
    })
}
