//! The Pareto diagram as SVG, for the page and as a file of its own.

use super::markup::{FAINT_INK, INK, escaped, figure, round_step, sheet_head};
use crate::options::Key;
use crate::study::{Candidate, Findings};

const PANEL: [f64; 2] = [420.0, 330.0];
/// The plot's corners within a panel: at the least values, and at the largest.
const CORNERS: [[f64; 2]; 2] = [[58.0, 286.0], [406.0, 30.0]];
/// Okabe and Ito's, which colour-blind readers can tell apart. Each also has a shape, and the two counts are coprime.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b27c00", "#000000"];
const SHAPES: [&str; 5] = [
    "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0z",
    "M-4.5-4.5h9v9h-9z",
    "M0-6L5.5 4H-5.5z",
    "M0-6L6 0L0 6L-6 0z",
    "M0 6L5.5-4H-5.5z",
];
const CROSS: &str = "<path d=\"M-7-7L7 7M7-7L-7 7\" stroke=\"#1c2430\" stroke-width=\"1.3\"/>";
const RING: &str = "r=\"9.5\" fill=\"none\" stroke=\"#1c2430\" stroke-width=\"2\"";
/// The whole view reaches to at most this many times the front's largest value; what is beyond stands at its border.
const REACH: f64 = 3.0;
/// The file gives the reasons of so many invalid candidates.
const LISTED: usize = 40;

/// The values that a panel spans on each axis.
#[derive(Clone, Copy)]
struct Frame([[f64; 2]; 2]);

impl Frame {
    fn scale(&self, axis: usize) -> f64 {
        (CORNERS[1][axis] - CORNERS[0][axis]) / (self.0[axis][1] - self.0[axis][0])
    }

    fn place(&self, pair: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| CORNERS[0][axis] + (pair[axis] - self.0[axis][0]) * self.scale(axis))
    }

    fn clamped(&self, pair: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| pair[axis].min(self.0[axis][1]).max(self.0[axis][0]))
    }

    fn ticks(&self, axis: usize) -> impl Iterator<Item = f64> {
        let [low, high] = self.0[axis];
        let step = round_step((high - low) / 6.0);
        (0..7).map(move |tick| ((low / step).ceil() + f64::from(tick)) * step).filter(move |&value| value <= high)
    }

    fn axes(&self) -> String {
        let [[left, bottom], [right, top]] = CORNERS;
        let (mut grid, mut labels) = (String::new(), String::new());
        for value in self.ticks(0) {
            let (x, y) = (self.place([value, 0.0])[0], bottom + 16.0);
            grid += &format!("M{x:.1} {top}V{bottom}");
            labels += &format!("<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{}</text>", figure(value, 6));
        }
        for value in self.ticks(1) {
            let (x, y) = (left - 7.0, self.place([0.0, value])[1]);
            grid += &format!("M{left} {y:.1}H{right}");
            labels += &format!("<text x=\"{x}\" y=\"{:.1}\" text-anchor=\"end\">{}</text>", y + 4.0, figure(value, 6));
        }
        format!(
            "<path d=\"{grid}\" stroke=\"#e3e7ec\"/><path d=\"M{left} {top}V{bottom}H{right}\" fill=\"none\" \
             stroke=\"{FAINT_INK}\"/>\n<g fill=\"{FAINT_INK}\" font-size=\"11\">{labels}</g>\n\
             <text x=\"{}\" y=\"{}\" text-anchor=\"middle\">SDG: deviation from the geometry, in sizes</text>\
             <text x=\"4\" y=\"15\">SDE: deviation of the elements</text>\n",
            0.5 * (left + right),
            bottom + 36.0
        )
    }
}

fn marker(style: usize, is_filled: bool) -> String {
    let (shape, colour) = (SHAPES[style % SHAPES.len()], COLOURS[style % COLOURS.len()]);
    let fill = if is_filled { colour } else { "#fff" };
    format!("<path d=\"{shape}\" stroke=\"{colour}\" stroke-width=\"1.5\" fill=\"{fill}\"/>")
}

pub struct Diagram<'a> {
    findings: &'a Findings,
    sources: Vec<&'a str>,
    /// Ascending in SDG.
    front: Vec<[f64; 2]>,
}

impl<'a> Diagram<'a> {
    pub fn new(findings: &'a Findings) -> Self {
        let mut sources = Vec::new();
        for source in findings.candidates().iter().map(Candidate::source) {
            sources.extend((!sources.contains(&source)).then_some(source));
        }
        let front = findings.candidates().iter().filter(|candidate| candidate.is_on_front());
        let mut front: Vec<[f64; 2]> = front.filter_map(|candidate| findings.pair(candidate)).collect();
        front.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Self { findings, sources, front }
    }

    fn whole(&self) -> Frame {
        Frame([0, 1].map(|axis| {
            let largest = |pairs: &mut dyn Iterator<Item = [f64; 2]>, most: f64| {
                pairs.map(|pair| pair[axis]).filter(|&value| value <= most).fold(0.0, f64::max)
            };
            let of_front = largest(&mut self.front.iter().copied(), f64::MAX);
            let mut all = self.findings.candidates().iter().filter_map(|candidate| self.findings.pair(candidate));
            // A front at zero tells no scale, so the unit of the axis does.
            let unit = 1.0 / self.findings.weights(0.5)[axis];
            let most = if self.front.is_empty() { 1e300 } else { (REACH * of_front).max(0.3 * unit) };
            [0.0, 1.1 * largest(&mut all, most.min(1e300)).max(0.01 * unit)]
        }))
    }

    fn close_up(&self) -> Frame {
        let whole = self.whole();
        Frame([0, 1].map(|axis| {
            let values = self.front.iter().map(|&pair| whole.clamped(pair)[axis]);
            let extremes = values.clone().reduce(f64::min).zip(values.reduce(f64::max));
            extremes.map_or(whole.0[axis], |(low, high)| {
                let room = (high - low).max(0.1 * whole.0[axis][1]);
                [(low - 0.15 * room).max(0.0), high + 0.4 * room]
            })
        }))
    }

    fn description(&self, index: usize) -> String {
        let candidate = &self.findings.candidates()[index];
        let pair = self.findings.pair(candidate).map(|pair| pair.map(|value| figure(value, 4)));
        let pair = pair.map_or(String::new(), |[sdg, sde]| format!(", SDG {sdg}, SDE {sde}"));
        let standing = if candidate.is_on_front() { "on the front" } else { "dominated" };
        let standing = candidate.reason().map_or(standing.into(), |reason| format!("invalid: {reason}"));
        format!("Candidate {index}, {}{pair}, {standing}", candidate.source())
    }

    fn points(&self, frame: &Frame, is_whole: bool) -> String {
        let candidates = self.findings.candidates();
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        order.sort_by_key(|&index| (candidates[index].is_valid(), candidates[index].is_on_front()));
        let meshless = candidates.iter().filter(|candidate| candidate.score().is_none()).count() as f64;
        let (mut svg, mut in_row) = (String::new(), 0.0);
        if is_whole && meshless > 0.0 {
            svg += &format!("<text x=\"288\" y=\"15\" text-anchor=\"end\" fill=\"{FAINT_INK}\">no mesh</text>");
        }
        for index in order {
            let (candidate, pair) = (&candidates[index], self.findings.pair(&candidates[index]));
            let is_inside = pair.is_some_and(|pair| frame.clamped(pair) == pair);
            if !is_inside && !is_whole {
                continue;
            }
            let [x, y] = pair
                .map_or([300.0 + in_row * (110.0 / meshless).min(16.0), 11.0], |pair| frame.place(frame.clamped(pair)));
            in_row += f64::from(u8::from(pair.is_none()));
            let style = self.sources.iter().position(|&source| source == candidate.source()).unwrap_or(0);
            let mut shapes = marker(style, candidate.is_on_front()) + if candidate.is_valid() { "" } else { CROSS };
            if let Some(pair) = pair.filter(|_| !is_inside) {
                let turn = if pair[1] > frame.0[1][1] { -90 } else { 0 };
                shapes += &format!("<path d=\"M8-4L13 0L8 4z\" transform=\"rotate({turn})\"/>");
            }
            svg += &format!(
                "<g data-candidate=\"{index}\" transform=\"translate({x:.2} {y:.2})\"><title>{}</title>{shapes}</g>\n",
                escaped(&self.description(index))
            );
        }
        svg
    }

    /// The front's numbers, on its empty side. One that could be taken for another's is left out.
    fn labels(&self, frame: &Frame) -> String {
        let front = self.findings.candidates().iter().enumerate().filter(|entry| entry.1.is_on_front());
        let mut front: Vec<(usize, [f64; 2])> = front
            .filter_map(|(index, own)| Some((index, frame.place(frame.clamped(self.findings.pair(own)?)))))
            .collect();
        front.sort_by_key(|entry| self.findings.selected() != Some(entry.0));
        let (mut svg, mut taken) = (String::new(), Vec::<[f64; 2]>::new());
        for &(index, [x, y]) in &front {
            let (label, gap) = ([x - 14.0, y + 13.0], |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]));
            let is_clear = front.iter().all(|other| gap(other.1, label) > gap([x, y], label) - 1.0);
            if is_clear && taken.iter().all(|&other| gap(other, label) > 16.0) {
                taken.push(label);
                svg += &format!("<text x=\"{:.1}\" y=\"{:.1}\">{index}</text>", label[0], label[1] + 4.0);
            }
        }
        format!("<g text-anchor=\"middle\" font-size=\"11\" aria-hidden=\"true\">{svg}</g>\n")
    }

    /// The way from the origin to the selected mesh, and all pairs as far away. The page's script moves them.
    fn selection(&self, frame: &Frame, name: &str) -> String {
        let findings = self.findings;
        let Some(pair) = findings.selected().and_then(|index| findings.pair(&findings.candidates()[index])) else {
            return String::new();
        };
        let weights = findings.weights(findings.judge.options.real(Key::Preference));
        let distance = (weights[0] * pair[0]).hypot(weights[1] * pair[1]);
        let [rx, ry] = [0, 1].map(|axis| (distance / weights[axis] * frame.scale(axis).abs()).min(1e6));
        let ([ox, oy], [x, y]) = (frame.place([0.0; 2]), frame.place(frame.clamped(pair)));
        let ([[left, bottom], [right, top]], [sx, sy]) = (CORNERS, [0, 1].map(|axis| frame.scale(axis)));
        let corners = self.front.iter().map(|&pair| frame.place(frame.clamped(pair)));
        let steps: Vec<String> = corners.map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        format!(
            "<clipPath id=\"{name}-plot\"><path d=\"M{left} {top}H{right}V{bottom}H{left}z\"/></clipPath>\
             <g clip-path=\"url(#{name}-plot)\" fill=\"none\">\
             <ellipse class=\"equal\" cx=\"{ox:.2}\" cy=\"{oy:.2}\" rx=\"{rx:.2}\" ry=\"{ry:.2}\" stroke=\"#9aa5b3\" \
             data-scale=\"{sx} {sy}\"/>\
             <line class=\"reach\" x1=\"{ox:.2}\" y1=\"{oy:.2}\" x2=\"{x:.2}\" y2=\"{y:.2}\" stroke=\"{INK}\" \
             stroke-dasharray=\"5 4\"/><path class=\"front\" d=\"M{}\" stroke=\"{FAINT_INK}\" stroke-width=\"1.5\"/></g>\
             <circle class=\"winner\" cx=\"{x:.2}\" cy=\"{y:.2}\" {RING}/>\n",
            steps.join("L")
        )
    }

    /// Their names, and their content.
    fn panels(&self) -> [(&'static str, String); 2] {
        [("whole", self.whole()), ("close", self.close_up())].map(|(name, frame)| {
            let labels = if name == "close" { self.labels(&frame) } else { String::new() };
            (name, frame.axes() + &labels + &self.selection(&frame, name) + &self.points(&frame, name == "whole"))
        })
    }

    /// Each symbol, with what it means.
    fn legend(&self) -> Vec<(String, &str)> {
        let plain =
            |fill: &str| format!("<circle r=\"5\" stroke=\"{FAINT_INK}\" stroke-width=\"1.5\" fill=\"{fill}\"/>");
        let standings = [
            (format!("<circle {RING}/>"), "nearest to the origin"),
            ("<path d=\"M-7-8Q6-6 8 8\" fill=\"none\" stroke=\"#9aa5b3\"/>".into(), "equally near"),
            (plain(FAINT_INK), "on the front"),
            (plain("#fff"), "dominated"),
            (CROSS.into(), "invalid"),
        ];
        let sources = self.sources.iter().enumerate().map(|(style, &source)| (marker(style, true), source));
        standings.into_iter().chain(sources).collect()
    }

    pub fn in_page(&self) -> String {
        let [width, height] = PANEL;
        let panel = |(name, content)| {
            format!(
                "<svg id=\"{name}\" class=\"panel\" viewBox=\"0 0 {width} {height}\" font-size=\"12\">{content}</svg>\n"
            )
        };
        let entry = |(symbol, meaning): (String, &str)| {
            format!("<li><svg viewBox=\"-11 -11 22 22\" aria-hidden=\"true\">{symbol}</svg>{}</li>", escaped(meaning))
        };
        let legend: String = self.legend().into_iter().map(entry).collect();
        format!("{}<ul class=\"legend\">{legend}</ul>", self.panels().map(panel).concat())
    }

    pub fn sheet(&self) -> String {
        let (candidates, options) = (self.findings.candidates(), &self.findings.judge.options);
        let selected = self.findings.selected().map_or("No candidate is valid.".into(), |index| {
            let distance = figure(candidates[index].distance().unwrap_or(0.0), 4);
            format!("Selected, at the distance {distance} from the origin: {}", self.description(index))
        });
        let invalid: Vec<usize> = (0..candidates.len()).filter(|&index| !candidates[index].is_valid()).collect();
        let reasons = invalid.iter().take(LISTED).map(|&index| self.description(index));
        let more = (invalid.len() > LISTED).then(|| format!("{} more are invalid.", invalid.len() - LISTED));

        let (mut body, mut y) = (String::new(), 44.0);
        for ((_, content), place) in self.panels().into_iter().zip([0.0, 1.0]) {
            body += &format!("<g transform=\"translate({} {y})\">{content}</g>\n", 12.0 + place * (PANEL[0] + 16.0));
        }
        y += PANEL[1] + 24.0;
        for (place, (symbol, meaning)) in self.legend().into_iter().enumerate() {
            // The standings share a row, and each source has its own.
            y += if place < 5 { 0.0 } else { 20.0 };
            let (x, meaning) = (28 + if place < 5 { 170 * place } else { 0 }, escaped(meaning));
            body +=
                &format!("<g transform=\"translate({x} {y})\">{symbol}<text x=\"16\" y=\"4\">{meaning}</text></g>\n");
        }
        y += 14.0;
        for note in [selected].into_iter().chain(reasons).chain(more) {
            y += 18.0;
            let cut = note.char_indices().nth(130).map(|(end, _)| format!("{}…", &note[..end]));
            body += &format!("<text x=\"16\" y=\"{y}\">{}</text>\n", escaped(&cut.unwrap_or(note)));
        }
        sheet_head(options.text(Key::Title), "Pareto diagram", [2.0 * PANEL[0] + 40.0, y + 16.0]) + &body + "</svg>\n"
    }
}
