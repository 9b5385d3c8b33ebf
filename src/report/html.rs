//! The report as one file: the page in `page`, with its data.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::diagram::Diagram;
use super::exhibit;
use super::markup::escaped;
use super::view::View;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::options::Key;
use crate::score::{Check, ElementScore, Judge};
use crate::study::{Candidate, Ending, Findings};
use crate::workers::Monitor;

const TEMPLATE: &str = include_str!("page/page.html");
const STYLES: &str = include_str!("page/page.css");

macro_rules! modules {
    ($($name:literal),*) => { [$(include_str!(concat!("page/", $name, ".js"))),*] };
}

/// Each imports only from those before it. They become one module, so their names must all differ.
const MODULES: [&str; 17] = modules![
    "data",
    "dom",
    "state",
    "meshes",
    "colours",
    "camera",
    "faces",
    "raster",
    "lines",
    "pane",
    "gestures",
    "viewer",
    "editor",
    "choice",
    "histograms",
    "lists",
    "main"
];
/// The slider has so many steps.
const PREFERENCES: u32 = 100;

fn without_imports(module: &str) -> impl Iterator<Item = &str> {
    let mut is_in_import = false;
    module.lines().filter(move |line| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        !is_import
    })
}

pub struct Page {
    title: String,
    diagram: String,
    data: Value,
    /// By candidate.
    packed: Vec<(usize, String)>,
}

type Shown<'a> = (usize, (&'a Mesh, &'a [ElementScore]));

/// The meshes that fit, the most telling first: the selected, those that another preference selects, the front.
fn shown<'a>(findings: &'a Findings, winners: &[Option<usize>]) -> Vec<Shown<'a>> {
    let (candidates, selected) = (findings.candidates(), findings.selected());
    let kept =
        |index: usize| Some((index, candidates[index].mesh().ok().zip(candidates[index].element_scores().ok())?));
    let mut meshes: Vec<Shown> = (0..candidates.len()).filter_map(kept).collect();
    meshes.sort_by_key(|&(index, _)| {
        (selected != Some(index), !winners.contains(&Some(index)), !candidates[index].is_on_front())
    });
    let (room, mut taken) = (findings.judge.options.integer(Key::ReportElements) as usize, 0);
    meshes.retain(|(_, (_, scores))| {
        let fits = taken == 0 || taken + scores.len() <= room;
        taken += if fits { scores.len() } else { 0 };
        fits
    });
    meshes
}

fn describe(findings: &Findings, candidate: &Candidate) -> Value {
    let score = candidate.score();
    json!({
        "source": candidate.source(),
        "pair": findings.pair(candidate),
        "elements": score.map_or(0, |score| score.elements),
        "failed": score.map_or(0, |score| score.failed),
        "flagged": score.map_or(0, |score| score.flagged),
        "reason": candidate.reason(),
        "on_front": candidate.is_on_front(),
        "was_kept": candidate.mesh().is_ok(),
        "parameters": candidate.parameters(),
    })
}

impl Page {
    fn new(judge: &Judge, shown: Vec<Shown>, mut data: Value, monitor: &mut dyn Monitor) -> Result<Self> {
        let (options, (indices, meshes)): (_, (Vec<_>, Vec<_>)) = (&judge.options, shown.into_iter().unzip());
        let (classes, exhibits) = exhibit::prepare(judge, &meshes, monitor)?;
        let faces = meshes.iter().take(1).flat_map(|(mesh, _)| {
            let shells = mesh.elements().filter(|element| !element.shape.is_solid());
            shells.map(|shell| [0, 1, 2].map(|corner| mesh.point(shell.nodes[corner])))
        });
        let settings =
            options.changed().filter(|(name, _)| *name != Key::Threads.name() && !name.starts_with("report."));
        data["settings"] = json!(settings.collect::<Vec<_>>());
        (data["size"], data["command"]) = (judge.size.into(), options.text(Key::Command).into());
        (data["view"], data["classes"]) = (json!(View::new(options, faces)), json!(classes));
        let by_index = indices.iter().zip(&exhibits).map(|(index, exhibit)| (index.to_string(), json!(exhibit)));
        data["exhibits"] = by_index.collect::<Map<_, _>>().into();
        let title = Some(options.text(Key::Title)).filter(|title| !title.is_empty()).unwrap_or("Mesh report").into();
        let packed = indices.into_iter().zip(exhibits.into_iter().map(|exhibit| exhibit.packed.text)).collect();
        Ok(Self { title, diagram: String::new(), data, packed })
    }

    pub fn of_study(findings: &Findings, monitor: &mut dyn Monitor) -> Result<Self> {
        let preferences = (0..=PREFERENCES).map(|step| f64::from(step) / f64::from(PREFERENCES));
        let winners: Vec<_> = preferences.clone().map(|preference| findings.selected_at(preference)).collect();
        let choice = |preference: f64| json!({ "preference": preference, "winner": findings.selected_at(preference), "weights": findings.weights(preference) });
        let data = json!({
            "candidates": findings.candidates().iter().map(|candidate| describe(findings, candidate)).collect::<Vec<_>>(),
            "study": {
                "choice": choice(findings.judge.options.real(Key::Preference)),
                "choices": preferences.map(choice).collect::<Vec<_>>(),
                "was_cut_short": matches!(findings.ending(), Some(Ending::Time | Ending::Cancelled)),
                "sketch": findings.sketch,
            },
        });
        let page = Self::new(&findings.judge, shown(findings, &winners), data, monitor)?;
        Ok(Self { diagram: Diagram::new(findings).in_page(), ..page })
    }

    pub fn of_check(check: &Check, monitor: &mut dyn Monitor) -> Result<Self> {
        let scores = check.element_scores();
        let only = json!({
            "source": "", "pair": null, "reason": null, "on_front": false, "was_kept": true, "parameters": [],
            "elements": scores.len(), "failed": check.failed(), "flagged": scores.iter().filter(|score| score.flagged).count(),
        });
        Self::new(
            &check.judge,
            vec![(0, (check.mesh(), scores))],
            json!({ "candidates": [only], "study": null }),
            monitor,
        )
    }

    fn fill(&self, slot: &str, out: &mut dyn Write) -> io::Result<()> {
        match slot {
            "title" => out.write_all(escaped(&self.title).as_bytes()),
            "version" => out.write_all(env!("CARGO_PKG_VERSION").as_bytes()),
            "styles" => write!(out, "<style>\n{STYLES}</style>"),
            "diagram" => out.write_all(self.diagram.as_bytes()),
            "scripts" => {
                // Only a string can hold a "<", and without one nothing can end the element.
                let data = self.data.to_string().replace('<', "\\u003c");
                writeln!(out, "<script type=\"application/json\" id=\"data\">{data}</script>")?;
                for (index, text) in &self.packed {
                    writeln!(out, "<script type=\"application/octet-stream\" id=\"mesh-{index}\">{text}</script>")?;
                }
                writeln!(out, "<script type=\"module\">")?;
                MODULES.into_iter().flat_map(without_imports).try_for_each(|line| writeln!(out, "{line}"))?;
                write!(out, "</script>")
            }
            _ => unreachable!("the page has no slot {slot}"),
        }
    }

    /// In one pass, so that a user's text is never taken for a slot.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rest = TEMPLATE;
        while let Some((before, (slot, after))) =
            rest.split_once("<!--$").and_then(|cut| Some((cut.0, cut.1.split_once("-->")?)))
        {
            out.write_all(before.as_bytes()).and_then(|()| self.fill(slot, out))?;
            rest = after;
        }
        out.write_all(rest.as_bytes())
    }
}
