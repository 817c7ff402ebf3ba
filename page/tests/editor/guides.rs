//! The frame of the guides, and the way in which tests answer them.

use gwm::model::Project;
use workbench::editor::guide::{Change, Consultation, Dropped, Standpoint, Topic, consult};
use workbench::editor::new_project;

pub fn answer(
    project: &Project,
    topic: Topic,
    dropped: &[Dropped],
    answers: &[(&str, &str)],
) -> Consultation {
    let answers = answers.iter().map(|&(label, text)| (label.to_owned(), text.to_owned())).collect();
    consult(project, topic, dropped, Standpoint::default(), answers)
}

/// What the guide comes to. It fails with what the dialog shows, if that cannot be applied.
#[track_caller]
pub fn change(project: &Project, topic: Topic, dropped: &[Dropped], answers: &[(&str, &str)]) -> Change {
    let consultation = answer(project, topic, dropped, answers);
    let html = consultation.html();
    consultation.outcome.unwrap_or_else(|reason| panic!("{reason}\n{html}")).unwrap()
}

#[test]
fn what_is_typed_stays_text() {
    let typed = "</textarea><img src=x>,\"<b>\"\n<i>,2";
    let html = answer(&new_project(), Topic::PastedTable, &[], &[("Table, with its headings", typed)]).html();
    assert!(
        html.contains("&lt;img") && !["<img", "<b>", "<i>"].iter().any(|tag| html.contains(tag)),
        "{html}"
    );
}
