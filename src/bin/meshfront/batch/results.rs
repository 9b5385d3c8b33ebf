//! Collects what the jobs have left into decks, and into a row for each part.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use meshfront::{Mesh, Options, Result};
use serde::Serialize;

use super::decks::{Ids, Meshed, labels};
use super::folder::{DECKS, Folder, remove};
use super::job::REPORT;
use super::outcome::{Outcome, Status};
use super::plan::{Part, Plan, Unread};
use super::process::LOG;
use super::sources::some_of;
use crate::common::options_of;
use crate::progress::Bar;

/// Its files are named from the batch's folder.
#[derive(Serialize)]
pub struct Row {
    pub name: String,
    pub file: String,
    pub instances: usize,
    /// The earlier part whose mesh it shares.
    pub same_as: Option<String>,
    /// Whether an earlier run did the work.
    pub reused: bool,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub deck: Option<String>,
    pub report: Option<String>,
    pub log: Option<String>,
    pub ids: Option<Ids>,
}

/// The share of failed elements decides among meshes, and then the pair's distance from the ideal.
fn worse_first(a: &Row, b: &Row) -> std::cmp::Ordering {
    let badness = |row: &Row| row.outcome.mesh.as_ref().map(|mesh| (mesh.failed_share(), mesh.distance));
    a.outcome
        .status
        .cmp(&b.outcome.status)
        .then(badness(b).partial_cmp(&badness(a)).unwrap_or(std::cmp::Ordering::Equal))
}

pub struct Results {
    /// The worst come first.
    pub rows: Vec<Row>,
    /// The one deck, if it was written.
    pub output: Option<PathBuf>,
    pub notices: Vec<String>,
}

pub struct Collector<'a> {
    pub plan: &'a Plan,
    pub folder: &'a Folder,
    pub format: &'a str,
    /// For each job.
    pub were_settled: &'a [bool],
}

impl Collector<'_> {
    fn row(&self, part: &Part) -> Row {
        let (root, job) = (&self.folder.root, part.job.as_ref().map(|&job| &self.plan.jobs[job]));
        let (outcome, folder) = match job {
            Ok(job) => (job.outcome(root), Some(&job.folder)),
            Err(Unread(outcome, folder)) => (Outcome::clone(outcome), folder.as_ref()),
        };
        let existing = |name| folder.map(|folder| format!("{folder}/{name}")).filter(|path| root.join(path).exists());
        Row {
            name: part.name.clone(),
            file: part.file.to_string_lossy().into(),
            instances: part.placements.len().max(1),
            same_as: job.ok().map(|job| job.name.clone()).filter(|first| *first != part.name),
            reused: part.job.as_ref().is_ok_and(|&job| self.were_settled[job]),
            report: existing(REPORT).filter(|_| [Status::Meshed, Status::Invalid].contains(&outcome.status)),
            log: existing(LOG),
            outcome,
            deck: None,
            ids: None,
        }
    }

    /// Parts from identical files lie in each other, which a solver would take without a word.
    fn overlaps(&self, rows: &[Row]) -> Vec<String> {
        let (mut firsts, mut notices) = (HashMap::new(), Vec::new());
        for (part, _) in self.plan.parts.iter().zip(rows).filter(|entry| entry.1.ids.is_some()) {
            let place = (part.job.as_ref().ok(), format!("{:?}", part.placements));
            let first = *firsts.entry(place).or_insert(&part.name);
            notices.extend((*first != part.name).then(|| format!("{} lies exactly where {first} does", part.name)));
        }
        notices
    }

    /// `output` is the one deck, with the options for writing it.
    pub fn collect(&self, output: Option<(&Path, &Options)>, bar: &mut Bar) -> Result<Results> {
        let (parts, root) = (&self.plan.parts, &self.folder.root);
        let (labels, mut whole) = (labels(parts, self.format), Mesh::new());
        let mut rows: Vec<Row> = parts.iter().map(|part| self.row(part)).collect();
        let is_meshed = |row: &Row| row.outcome.status == Status::Meshed;
        let decks = labels.iter().zip(&rows).filter(|entry| is_meshed(entry.1));
        self.folder.claim_decks(decks.map(|entry| entry.0.file.clone()).collect())?;
        for (index, row) in rows.iter_mut().enumerate().filter(|entry| is_meshed(entry.1)) {
            bar.show("writing the decks", index, parts.len());
            let (part, labels) = (&parts[index], &labels[index]);
            let Ok(job) = part.job.as_ref().map(|&job| &self.plan.jobs[job]) else { continue };
            let (meshed, deck) = (Meshed { part, job, labels, root }, format!("{DECKS}/{}", labels.file));
            let mut write = || -> Result<_> {
                let remarks = meshed.write(&root.join(&deck), &options_of(&part.options)?)?;
                Ok((remarks, output.map(|_| meshed.add_to(&mut whole)).transpose()?))
            };
            match write() {
                Ok((remarks, ids)) => {
                    row.outcome.notices.extend(remarks.iter().map(|remark| format!("{deck}: {remark}")));
                    (row.deck, row.ids) = (Some(deck), ids);
                }
                Err(error) => {
                    // Its file may be damaged, and the next run writes that anew.
                    job.forget(root)?;
                    remove(&root.join(deck))?;
                    row.outcome = error.into();
                }
            }
        }
        let (output, mut notices) = (output.filter(|_| rows.iter().any(is_meshed)), Vec::new());
        if let Some((path, options)) = output {
            let lacking: Vec<&String> = rows.iter().filter(|row| !is_meshed(row)).map(|row| &row.name).collect();
            notices.extend((!lacking.is_empty()).then(|| format!("lacks {}", some_of(lacking.iter()))));
            notices.extend(self.overlaps(&rows).into_iter().chain(whole.write(path, options)?));
            notices.iter_mut().for_each(|notice| *notice = format!("{}: {notice}", path.display()));
        }
        rows.sort_by(worse_first);
        Ok(Results { rows, output: output.map(|output| output.0.into()), notices })
    }
}

impl Results {
    pub fn count(&self, is_counted: impl Fn(&Row) -> bool) -> usize {
        self.rows.iter().filter(|row| is_counted(row)).count()
    }

    /// How many parts are meshed, have failed and are waiting.
    pub fn tally(&self) -> [usize; 3] {
        let [meshed, waiting] =
            [Status::Meshed, Status::Waiting].map(|own| self.count(|row| row.outcome.status == own));
        [meshed, self.rows.len() - meshed - waiting, waiting]
    }
}
