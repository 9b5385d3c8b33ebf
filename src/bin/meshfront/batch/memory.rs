//! The memory that a process and its descendants hold, as Linux shows it.

use std::fs::{read_dir, read_to_string};

fn own_kibibytes(status: &str) -> u64 {
    let number = |line: &str| {
        line.strip_prefix("VmRSS:").or(line.strip_prefix("VmSwap:"))?.split_whitespace().next()?.parse::<u64>().ok()
    };
    status.lines().filter_map(number).sum()
}

/// 0 where the system does not show it.
pub fn mebibytes_of_family(id: u32) -> f64 {
    let (mut waiting, mut kibibytes) = (vec![id], 0);
    while let Some(id) = waiting.pop() {
        kibibytes += own_kibibytes(&read_to_string(format!("/proc/{id}/status")).unwrap_or_default());
        for thread in read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten() {
            let children = read_to_string(thread.path().join("children")).unwrap_or_default();
            waiting.extend(children.split_whitespace().filter_map(|child| child.parse::<u32>().ok()));
        }
    }
    kibibytes as f64 / 1024.0
}
