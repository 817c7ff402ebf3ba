//! The memo: a result as one printable page of HTML, in a client's words. It claims only what was shown.

mod answer;
mod aquifer;
mod assumptions;
mod budget;
mod html;
mod limits;
mod map;
mod phrases;
mod plan;
mod question;
mod reliability;
mod schedule;
mod svg;

use super::Study;
use html::Document;

pub fn memo(study: &Study) -> String {
    let name = study.project.name.trim();
    let title = if name.is_empty() { "Untitled" } else { name };
    let kind = study.label.map_or(String::new(), |label| format!(" · {label}"));
    let mut document = Document::default();
    document.header(&format!("Groundwater management memo{kind}"), title);
    question::write(&mut document, study);
    answer::write(&mut document, study);
    let [first, second] = map::figures(study);
    first.iter().for_each(|figure| document.figure(&figure.drawing, &figure.caption));
    plan::write(&mut document, study);
    limits::write(&mut document, study);
    reliability::write(&mut document, study);
    budget::write(&mut document, study);
    second.iter().for_each(|figure| document.figure(&figure.drawing, &figure.caption));
    answer::write_warnings(&mut document, study);
    assumptions::write(&mut document, study);
    document.finish(title)
}
