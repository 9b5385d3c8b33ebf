//! The summary of a batch as one page, without a script.

use std::path::Path;

use meshfront::Result;
use meshfront::for_command::{escaped, write_file};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::outcome::Status;
use super::results::{Results, Row};
use super::table::{cells, verdict};
use crate::terminal::{counted, significant};

const STYLES: &str = include_str!("page.css");
const IN_ADDRESS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'_').remove(b'-');
const HEADINGS: [&str; 8] = ["instances", "size", "elements", "failed", "SDG", "SDE", "seconds", "MiB"];

fn link(path: &str, text: &str) -> String {
    format!("<a href=\"{}\">{}</a>", utf8_percent_encode(path, IN_ADDRESS), escaped(text))
}

fn lines(text: &str) -> String {
    text.lines().map(escaped).collect::<Vec<_>>().join("<br>")
}

fn notices(notices: &[String], attributes: &str) -> String {
    if notices.is_empty() {
        return String::new();
    }
    let items: String = notices.iter().map(|notice| format!("<li>{}</li>", lines(notice))).collect();
    format!("<details{attributes}><summary>{}</summary><ul>{items}</ul></details>", counted(notices.len(), "notice"))
}

/// Its class, and its words.
fn standing(row: &Row) -> (&'static str, String) {
    match (&row.outcome.mesh, row.outcome.status) {
        (Some(mesh), _) if mesh.failed > 0 => {
            ("flawed", format!("{} % fail", significant(100.0 * mesh.failed_share(), 2)))
        }
        (Some(_), _) => ("sound", "none fails".into()),
        (None, Status::Waiting) => ("waiting", Status::Waiting.in_words().into()),
        (None, status) => ("failed", status.in_words().into()),
    }
}

fn table_row(row: &Row) -> String {
    let (outcome, (class, words)) = (&row.outcome, standing(row));
    let name = row.report.as_ref().map_or_else(|| escaped(&row.name), |report| link(report, &row.name));
    let shared = row.same_as.as_ref().map_or(String::new(), |first| format!(", the same as {first}"));
    let reason = outcome.reason.as_ref().map_or(String::new(), |reason| format!("<p>{}</p>", lines(reason)));
    let about =
        format!("<small>{}</small>{reason}{}", escaped(&(row.file.clone() + &shared)), notices(&outcome.notices, ""));
    let cost = [format!("{:.1}", outcome.seconds), outcome.memory.to_string()];
    let cost = Some(cost).filter(|_| outcome.seconds > 0.0 && row.same_as.is_none()).unwrap_or_default();
    let figures = [&[row.instances.to_string()][..], &outcome.mesh.as_ref().map(cells).unwrap_or_default(), &cost];
    let figures: String = figures.concat().iter().map(|cell| format!("<td class=\"figure\">{cell}</td>")).collect();
    let files = [(&row.deck, "deck"), (&row.log, "log")].map(|(path, text)| Some(link(path.as_ref()?, text)));
    let files = files.into_iter().flatten().collect::<Vec<_>>().join(" ");
    format!(
        "<tr class=\"{class}\"><th scope=\"row\"><b>{name}</b>{about}</th><td class=\"standing\">{words}</td>\
         {figures}<td>{files}</td></tr>\n"
    )
}

pub fn write(path: &Path, title: &str, results: &Results) -> Result<()> {
    let headings: String =
        HEADINGS.iter().map(|name| format!("<th scope=\"col\" class=\"figure\">{name}</th>")).collect();
    let (title, verdict, notices) = (escaped(title), verdict(results), notices(&results.notices, " open"));
    let rows: String = results.rows.iter().map(table_row).collect();
    write_file(path, |out| {
        write!(
            out,
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{STYLES}</style>\n\
             <h1>{title}</h1>\n<p id=\"verdict\">{verdict}</p>\n\
             <p>The worst parts come first, and a name leads to its report. The figures are those of one instance.</p>\n\
             <main tabindex=\"0\"><table>\n\
             <thead><tr><th scope=\"col\">part</th><th scope=\"col\">result</th>{headings}<th scope=\"col\">files</th></tr>\
             </thead>\n<tbody>\n{rows}</tbody></table></main>\n{notices}\n</html>\n"
        )
    })
}
