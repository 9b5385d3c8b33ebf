//! Turns the files of a batch into parts, and those into jobs.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use meshfront::for_command::{quoted, suggestion};
use meshfront::{Error, ErrorKind, Result};
use wildmatch::WildMatch;

use super::digest;
use super::job::{Job, Shape};
use super::names::Names;
use super::outcome::Outcome;
use super::pool::{Watch, work_through};
use super::settings::PartSettings;
use super::sources::{Input, Sources, some_of};
use super::survey::{Findings, Survey};
use crate::occt::{self, Placement};
use crate::part::needs_kernel;
use crate::terminal::counted;

/// Why a file gave no shape, and the folder of the log that says more.
#[derive(Clone)]
pub struct Unread(pub Box<Outcome>, pub Option<String>);

impl From<Error> for Unread {
    fn from(error: Error) -> Self {
        Self(Box::new(error.into()), None)
    }
}

pub struct Part {
    pub name: String,
    /// As the user named it.
    pub file: PathBuf,
    /// Empty for a part that is not from an assembly.
    pub placements: Vec<Placement>,
    /// For writing its instances.
    pub options: Vec<(String, String)>,
    /// A place in `Plan::jobs`.
    pub job: Result<usize, Unread>,
}

#[derive(Default)]
pub struct Plan {
    pub parts: Vec<Part>,
    pub jobs: Vec<Job>,
    pub notices: Vec<String>,
}

/// A file's digest, and what is in it.
type Contents = Result<(String, Option<(Survey, Findings)>), Unread>;

fn read_all(inputs: &[Input], root: &Path, at_once: usize, watch: &mut Watch) -> Result<Vec<Contents>> {
    let mut firsts = Vec::new();
    for (done, Input { file, settings, .. }) in inputs.iter().enumerate() {
        watch.bar.show("reading the files", done, inputs.len());
        watch.check()?;
        let with_survey = |digest: String| Ok((Survey::of(file, &digest, settings.whole == Some(true))?, digest));
        firsts.push(digest::of_file(file).and_then(with_survey));
    }
    let mut wanted = BTreeMap::new();
    for (input, first) in inputs.iter().zip(&firsts) {
        if let Ok((Some(survey), digest)) = first {
            wanted.entry(survey).or_insert((input, digest));
        }
    }
    let (mut found, wanted) = (HashMap::new(), Vec::from_iter(wanted));
    work_through(
        &wanted,
        at_once,
        ("finding the parts", watch),
        |(survey, (input, digest)), stop| match survey.stored(root) {
            Some(findings) => Ok(findings),
            None => survey.run(root, (&input.file, digest), input.settings.limits(), stop),
        },
        |(survey, _), findings, _| _ = found.insert(survey.folder.clone(), findings),
    );
    watch.check()?;
    let complete = |first: Result<(Option<Survey>, String)>| match first? {
        (None, digest) => Ok((digest, None)),
        (Some(survey), digest) => match found[&survey.folder].clone() {
            Ok(findings) => Ok((digest, Some((survey, findings)))),
            Err(outcome) => Err(Unread(outcome, Some(survey.folder))),
        },
    };
    Ok(firsts.into_iter().map(complete).collect())
}

/// A part before it has its last name and its settings.
type Piece = (String, Vec<Placement>, Result<Shape, Unread>);

fn pieces_of(input: &Input, contents: Contents, root: &Path, notices: &mut Vec<String>) -> Vec<Piece> {
    let alone = |shape| vec![(input.name.clone(), Vec::new(), shape)];
    let whole = |bytes, content| alone(Ok(Shape { file: input.file.clone(), bytes, content }));
    let (bytes, survey, components) = match contents {
        Err(unread) => return alone(Err(unread)),
        Ok((bytes, None)) => return whole(bytes.clone(), bytes),
        Ok((bytes, Some((_, Findings::Mesh(content))))) => return whole(bytes, content),
        Ok((bytes, Some((survey, Findings::Parts(components))))) => (bytes, survey, components),
    };
    let (empty, components): (Vec<_>, Vec<_>) =
        components.into_iter().enumerate().partition(|entry| entry.1.placements.is_empty());
    let remark = |name| format!("{}: the component {} has no faces", input.file.display(), quoted(name));
    notices.extend(empty.iter().map(|entry| remark(&entry.1.name)));
    if components.iter().map(|entry| entry.1.placements.len()).sum::<usize>() <= 1 {
        return whole(bytes.clone(), bytes);
    }
    let mut pieces = Vec::new();
    for (index, component) in components {
        let own = Some(component.name.trim()).filter(|own| !own.is_empty()).unwrap_or("part");
        let (name, file) = (format!("{}/{own}", input.name), Survey::part_file(&root.join(&survey.folder), index));
        let is_scaled = |[_, axis, ..]: &&Placement| (axis.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() > 1e-4;
        if let scaled @ 1.. = component.placements.iter().filter(is_scaled).count() {
            notices.push(format!("{name}: its elements are scaled with it, in {}", counted(scaled, "instance")));
        }
        let shape = digest::of_file(&file).map(|bytes| Shape { file, content: bytes.clone(), bytes });
        pieces.push((name, component.placements, shape.map_err(Unread::from)));
    }
    pieces
}

/// The rules of all lists, and whether each has matched.
struct Rules<'a> {
    sources: &'a Sources,
    patterns: Vec<(WildMatch, bool)>,
}

impl Rules<'_> {
    fn settings(&mut self, input: &Input, name: &str) -> PartSettings {
        let mut settings = input.settings.clone();
        for index in input.rules.clone() {
            if self.patterns[index].0.matches(name) {
                (settings, self.patterns[index].1) = (settings.then(&self.sources.rules[index].settings), true);
            }
        }
        settings
    }

    /// Of rules that match nothing. That is no error, as one may be meant for an assembly that cannot be read.
    fn complaints(&self, parts: &[Part]) -> Vec<String> {
        let idle = self.sources.rules.iter().zip(&self.patterns).filter(|entry| !entry.1.1);
        let lowered: Vec<String> = parts.iter().map(|part| part.name.to_lowercase()).collect();
        idle.map(|(rule, _)| {
            let guess = suggestion(&rule.pattern, lowered.iter().map(String::as_str));
            let names = some_of(parts.iter().map(|part| &part.name));
            format!("{}: {} matches no part{guess}; they are {names}", rule.place, quoted(&rule.pattern))
        })
        .collect()
    }
}

impl Plan {
    pub fn new(sources: &Sources, root: &Path, format: &str, at_once: usize, watch: &mut Watch) -> Result<Self> {
        let inputs = &sources.inputs;
        if inputs.iter().any(|input| needs_kernel(&input.file)) {
            // Without it every part would fail alike, and building it is no part's work.
            occt::adapter()?;
        }
        let patterns = sources.rules.iter().map(|rule| (WildMatch::new_case_insensitive(&rule.pattern), false));
        let mut rules = Rules { sources, patterns: patterns.collect() };
        let (mut plan, mut names, mut places) = (Self::default(), Names::default(), HashMap::new());
        for (input, contents) in inputs.iter().zip(read_all(inputs, root, at_once, watch)?) {
            for (wanted, placements, shape) in pieces_of(input, contents, root, &mut plan.notices) {
                let name = names.unique(&wanted);
                let settings = rules.settings(input, &name);
                if settings.skip == Some(true) {
                    plan.notices.push(format!("{name}: is skipped, as the list says"));
                    continue;
                }
                if name != wanted {
                    plan.notices.push(format!("{}: is called {name}, as {wanted} is taken", input.file.display()));
                }
                let job = shape.and_then(|shape| Ok(Job::new(&name, &shape, &settings, format)?));
                let job = job.map(|job| plan.place_of(job, &mut places));
                plan.parts.push(Part { name, file: input.file.clone(), placements, options: settings.options, job });
            }
        }
        plan.notices.extend(rules.complaints(&plan.parts));
        if plan.parts.is_empty() {
            return Err(Error::new(ErrorKind::File, "every part is skipped"));
        }
        Ok(plan)
    }

    fn place_of(&mut self, job: Job, places: &mut HashMap<String, usize>) -> usize {
        let place = *places.entry(job.folder.clone()).or_insert(self.jobs.len());
        match self.jobs.get_mut(place) {
            Some(first) => first.share_with(&job),
            None => self.jobs.push(job),
        }
        place
    }
}
