//! Says what is not known about the model: ranges and fields to draw realizations from, or a table of them.

mod coverage;
mod fields;
mod ranges;
pub(super) mod table;

use std::sync::Arc;

use gwm::model::{Project, Uncertainty};
use gwm::realizations::{Realizations, usual_uncertainty};

use super::{Change, Form};
use crate::editor::Checked;
use crate::editor::parse::{self, Domain};

const ADDITIONS: [&str; 3] = ["Nothing", "A range, by layer or zone", "Patchy conductivity (a random field)"];

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let stated = &*project.uncertainty;
    if let Some(own) = &stated.table {
        table::preview(project, form, own);
        if !form.check("Remove the table, and use ranges", false) {
            return Err(form.awaits("To use another table, drop its file on the page."));
        }
    }
    let is_stated = !(stated.ranges.is_empty() && stated.fields.is_empty());
    let start = if is_stated { stated.clone() } else { usual_uncertainty(&project.flow) };
    form.say(
        "How far off may the model be? Each range holds 19 times in 20: “0.5 to 2” is from half to twice the \
         model's value. Leave empty what is known.",
    );
    let (ranges, fields) =
        (ranges::ask(project, form, &start.ranges), fields::ask(project, form, &start.fields));
    let count = form.number("Realizations", "", Some(stated.count as f64), Domain::Count);
    let seed = form.parsed("Seed", "of the draws", &stated.seed.to_string(), |text| {
        text.parse().or_else(|_| parse::number(text, Domain::Whole).map(|seed| seed as u32))
    });
    if is_stated && form.check("Remove them all", false) {
        return without_any(project, form);
    }
    let addition = form.choice("Add", &ADDITIONS, 0);
    let mut uncertainty =
        Uncertainty { table: None, ranges: ranges?, fields: fields?, count: count? as usize, seed: seed? };
    match addition {
        1 => ranges::add(project, form, &mut uncertainty.ranges)?,
        2 => fields::add(project, form, &mut uncertainty.fields)?,
        _ => {}
    }
    if uncertainty.is_empty() {
        return without_any(project, form);
    }
    let change = change(project, form, "Set the uncertainty", uncertainty)?;
    if addition != 1 {
        fields::show_last(&change.project, form);
    }
    if stated.table.is_none() && !project.flow.parameters.is_empty() {
        form.say(
            "For a table of the deck's parameters, from PEST++ or pyemu, drop its CSV file on the page.",
        );
    }
    Ok(change)
}

fn without_any(project: &Project, form: &mut Form) -> Checked<Change> {
    form.say("With none of its own, the project is tested against the usual ranges.");
    change(project, form, "Remove the uncertainty", Uncertainty::default())
}

/// Refused unless realizations can be made of it.
fn change(project: &Project, form: &Form, label: &str, uncertainty: Uncertainty) -> Checked<Change> {
    let changed = Project { uncertainty: Arc::new(uncertainty), ..project.clone() };
    if let Some(errors) = Realizations::new(&changed).err().filter(|_| !changed.uncertainty.is_empty()) {
        let sentences: Vec<String> =
            errors.iter().map(|error| format!("With this change, {}.", error.message)).collect();
        return Err(sentences.join("\n"));
    }
    Change::by(&changed, label, |_| Ok(form.standpoint.selection.clone()))
}
