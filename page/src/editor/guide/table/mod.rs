//! Wells or limits from a table.

use gwm::formats::text::decode;
use gwm::model::Project;

use super::{Change, Form};
use crate::editor::Checked;

pub(super) fn pasted(project: &Project, form: &mut Form) -> Checked<Change> {
    let text = form.paste("Table, with its headings");
    guide(project, form, &text)
}

pub(super) fn dropped(project: &Project, form: &mut Form, name: &str, bytes: &[u8]) -> Checked<Change> {
    form.heading(name);
    guide(project, form, &decode(bytes))
}

fn guide(project: &Project, _: &mut Form, _: &str) -> Checked<Change> {
    Change::by(project, "Add a table", |_| Err("Tables cannot be read yet.".into()))
}
