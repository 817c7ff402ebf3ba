//! The tables of a plan in its realizations. The page's first screen must not reach them.

use super::{Table, Value};
use crate::manage::ensemble::{Assessment, Influence};
use crate::model::{Project, UncertainProperty};
use crate::realizations::Realizations;
use crate::reports::reliability::{self, binding_in};
use crate::reports::unit::Unit;

/// A sheet has room for 16,384 columns, and a workbook is made in memory.
const MOST_COLUMNS: usize = 16_000;
const MOST_CELLS: usize = 2_000_000;

/// With their titles.
pub(super) fn tables(project: &Project, assessment: &Assessment) -> Vec<(&'static str, Table)> {
    let [(inputs, of_inputs), (results, of_results)] =
        [inputs(project, assessment), results(project, assessment)];
    vec![
        ("Reliability", summary(project, assessment, of_inputs.into_iter().chain(of_results))),
        ("Chances", chances(project, assessment)),
        ("Influences", influences(assessment)),
        ("Realization inputs", inputs),
        ("Realization results", results),
    ]
}

fn summary(project: &Project, assessment: &Assessment, notes: impl Iterator<Item = String>) -> Table {
    let fresh = assessment.fresh.as_ref();
    let facts = [
        ("reliability asked for", assessment.asked.into()),
        ("reliability", assessment.reliability.into()),
        ("realizations", (assessment.realizations.len() as f64).into()),
        ("fresh realizations", fresh.map(|test| test.count as f64).into()),
        ("fresh reliability", fresh.map(|test| test.reliability).into()),
        ("95% interval from", fresh.map(|test| test.interval[0]).into()),
        ("95% interval to", fresh.map(|test| test.interval[1]).into()),
        ("source", reliability::source(project).into()),
    ];
    let assumed = reliability::assumptions(project).into_iter();
    let assumed = assumed.map(|[name, words]| ("assumed", Value::from(format!("{name}: {words}"))));
    let failed = fresh.into_iter().flat_map(|test| &test.failed);
    let failed = failed.map(|name| ("fresh realization that failed", name.as_str().into()));
    let all = facts.into_iter().chain(assumed).chain(failed).chain(notes.map(|note| ("note", note.into())));
    let stated = all.filter(|(_, value)| *value != Value::Empty);
    Table::new(&["item", "value"], stated.map(|(item, value)| vec![item.into(), value]).collect())
}

fn chances(project: &Project, assessment: &Assessment) -> Table {
    let rows = assessment.constraints.iter().map(|chance| {
        let unit = Unit::of(project, chance.item);
        let numbers = [project.management.bound(chance.item)].into_iter().chain(reliability::spread(chance));
        let numbers = numbers.map(|number| number.map(|number| unit.shown(number)).into());
        let own = [chance.name.as_str().into(), chance.reliability.into()];
        own.into_iter().chain(numbers).chain([unit.symbol.as_str().into()]).collect()
    });
    Table::new(&["name", "reliability", "bound", "least", "median", "greatest", "unit"], rows.collect())
}

fn influences(assessment: &Assessment) -> Table {
    let of_limits = assessment.constraints.iter().map(|chance| (&*chance.name, &chance.influences));
    let rows =
        [("the objective", &assessment.influences)].into_iter().chain(of_limits).flat_map(|(result, all)| {
            all.iter().map(move |Influence { name, share, raises }| {
                vec![
                    result.into(),
                    name.as_str().into(),
                    (*share).into(),
                    if *raises { "raises" } else { "lowers" }.into(),
                ]
            })
        });
    Table::new(&["result", "input", "share of variance", "effect"], rows.take(MOST_CELLS / 4).collect())
}

/// How many of `all` columns fit, and what to say if that is not every one.
fn fitting(all: usize, assessment: &Assessment, what: &str) -> (usize, Option<String>) {
    let kept = all.min(MOST_COLUMNS).min(MOST_CELLS / assessment.realizations.len().max(1));
    (kept, (kept < all).then(|| format!("There is room for only {kept} of the {all} {what}.")))
}

/// A parameter's value, a range's factor or length, and the geometric mean of a field's factors.
fn inputs(project: &Project, assessment: &Assessment) -> (Table, Option<String>) {
    let (used, count) = (reliability::uncertainty_used(project), assessment.realizations.len());
    let Some(realizations) = Realizations::new(project).ok().filter(|made| made.count() == count) else {
        return (Table::default(), Some("The realizations are not the project's present ones.".into()));
    };
    // Each heading, and whether the engine holds the logarithm.
    let columns: Vec<(String, bool)> = match &used.table {
        Some(table) => table.parameters.iter().map(|name| (name.clone(), false)).collect(),
        None => {
            let ranges = used.ranges.iter().map(|range| match range.property {
                UncertainProperty::BoundaryHead => {
                    (format!("{} (added, {})", range.name, project.flow.grid.length_unit.symbol()), false)
                }
                _ => (format!("{} (factor)", range.name), true),
            });
            ranges
                .chain(used.fields.iter().map(|field| (format!("{} (mean factor)", field.name), true)))
                .collect()
        }
    };
    let (kept, note) = fitting(columns.len(), assessment, "inputs");
    let row = |realization: usize| {
        let values = match &used.table {
            Some(table) => table.realizations[realization].values.clone(),
            None => realizations.inputs(realization),
        };
        let values = values.into_iter().zip(&columns[..kept]);
        let values =
            values.map(|(value, &(_, is_logarithm))| if is_logarithm { value.exp() } else { value }.into());
        [realizations.name(realization).into()].into_iter().chain(values).collect()
    };
    let rows = (0..count).map(row).collect();
    let headings =
        ["realization".to_owned()].into_iter().chain(columns.into_iter().take(kept).map(|column| column.0));
    (Table { headings: headings.collect(), rows }, note)
}

fn results(project: &Project, assessment: &Assessment) -> (Table, Option<String>) {
    let (kept, note) =
        fitting(assessment.constraints.len(), assessment, "constraints; the least sure are kept");
    let mut chances: Vec<_> = assessment.constraints.iter().collect();
    if note.is_some() {
        chances.sort_by(|a, b| a.reliability.total_cmp(&b.reliability));
    }
    let columns: Vec<_> =
        chances[..kept].iter().map(|chance| (chance, Unit::of(project, chance.item))).collect();
    let objective = Unit::objective(project);
    let rows = assessment.realizations.iter().enumerate().map(|(place, result)| {
        let own = [
            result.name.as_str().into(),
            if result.holds { "yes" } else { "no" }.into(),
            binding_in(assessment, result).join(" ").into(),
            result.objective.map(|value| objective.shown(value)).into(),
            result.failure.as_deref().into(),
        ];
        let values =
            columns.iter().map(|(chance, unit)| chance.values[place].map(|value| unit.shown(value)).into());
        own.into_iter().chain(values).collect()
    });
    let names = columns.iter().map(|(chance, _)| &*chance.name);
    let headings: Vec<_> =
        ["realization", "holds", "binding", "objective", "failure"].into_iter().chain(names).collect();
    (Table::new(&headings, rows.collect()), note)
}
