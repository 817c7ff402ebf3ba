//! A table of realizations, over the deck's own parameters.

use gwm::formats::read_ensemble;
use gwm::formats::text::{base_name, decode};
use gwm::model::{Diagnostic, FlowModel, Project, RealizationTable, Uncertainty};

use crate::editor::Checked;
use crate::editor::guide::{Change, Form};
use crate::wording::{self, count, number};

/// What pyemu and PEST++ call the first column.
const FIRST_HEADING: &str = "real_name";
const MOST_HEADING_BYTES: usize = 1 << 16;
/// The headings may stand under this many lines of title.
const MOST_TITLE_LINES: usize = 5;

/// PEST++'s other form, `.bin`, shares its ending with too much else.
pub fn is_binary(path: &str) -> bool {
    path.to_lowercase().ends_with(".jcb")
}

fn has_headings(bytes: &[u8], test: impl Fn(&[&str]) -> bool) -> bool {
    let text = decode(&bytes[..bytes.len().min(MOST_HEADING_BYTES)]);
    text.lines().take(MOST_TITLE_LINES + 1).any(|line| {
        let words = line.split([',', ';', '\t', ' ', '"']);
        test(&words.filter(|word| !word.is_empty() && !word.starts_with(['(', '['])).collect::<Vec<_>>())
    })
}

/// Whether it is about this deck's parameters, and not about its observations or wells.
pub fn is_about(flow: &FlowModel, path: &str, bytes: &[u8]) -> bool {
    if is_binary(path) {
        return read_ensemble(path, bytes, flow).is_ok();
    }
    has_headings(bytes, |headings| {
        let known = headings.iter().filter(|heading| flow.parameter(heading).is_some()).count();
        known > 0 && 2 * known + 1 >= headings.len()
    })
}

/// Whether a table is meant as one, however faulty it is.
pub fn is_meant(flow: &FlowModel, path: &str, bytes: &[u8]) -> bool {
    let is_named =
        |headings: &[&str]| headings.first().is_some_and(|first| first.eq_ignore_ascii_case(FIRST_HEADING));
    is_binary(path) || has_headings(bytes, is_named) || is_about(flow, path, bytes)
}

pub(in crate::editor::guide) fn dropped(
    project: &Project,
    form: &mut Form,
    name: &str,
    bytes: &[u8],
) -> Checked<Change> {
    form.action = "Use these realizations";
    let table = read_ensemble(base_name(name), bytes, &project.flow).map_err(|faults| {
        form.heading(base_name(name));
        form.say("This table of realizations cannot be used. Correct it, and drop it again.");
        faults.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n")
    })?;
    preview(project, form, &table);
    let before = &project.uncertainty;
    match &before.table {
        Some(old) => form.warn(&format!("It takes the place of {}.", old.name)),
        None if !before.is_empty() => {
            form.warn("It is used in place of the project's ranges, which come back if it is removed.")
        }
        None => form.say("Plans are then tested against them, under Explore, Reliability."),
    }
    let uncertainty = Uncertainty { table: Some(table), ..Uncertainty::clone(before) };
    super::change(project, form, "Use a table of realizations", uncertainty)
}

/// Each column beside the deck's own value, by which a table of logarithms or multipliers shows.
pub(super) fn preview(project: &Project, form: &mut Form, table: &RealizationTable) {
    form.heading(&table.name);
    form.say(&format!(
        "{} of {}.",
        count(table.realizations.len(), "realization"),
        count(table.parameters.len(), "parameter")
    ));
    let (mut rows, mut apart) = (Vec::new(), Vec::new());
    for (column, name) in table.parameters.iter().enumerate() {
        let values = table.realizations.iter().filter_map(|row| row.values.get(column).copied());
        let Some(((least, most), own)) = crate::extremes(values).zip(project.flow.parameter(name)) else {
            continue;
        };
        apart.extend((!(least..=most).contains(&own.value)).then_some(name.as_str()));
        rows.push(vec![name.clone(), number(own.value), number(least), number(most)]);
    }
    form.table(&["Parameter", "In the deck", "Least", "Most"], &rows);
    if !apart.is_empty() && table.realizations.len() > 1 {
        form.warn(&format!(
            "The deck's own value lies outside the table's for {}. The table must hold values, and not logarithms or multipliers.",
            wording::list(&apart, 5)
        ));
    }
}
