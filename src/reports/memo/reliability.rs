//! How often the plan holds when the model is varied.

use super::html::{Column, Document, Fit};
use super::limits::described;
use super::phrases::{self, MOST_NAMED, MOST_ROWS, capitalized};
use super::question::aim;
use crate::manage::ensemble::{Assessment, ConstraintChance};
use crate::reports::Study;
use crate::reports::reliability::{self, binding_in, percent};
use crate::reports::wording::{Unit, count, with_unit};

pub fn write(document: &mut Document, study: &Study) {
    let (project, assessment) = (study.project, study.solution.assessment.as_deref());
    if assessment.is_none() && project.management.reliability.is_none() {
        return;
    }
    document.section(if assessment.is_some() { "How sure the plan is" } else { "The uncertainty" });
    let meaning = "A realization is one version of the model that might be the true one.";
    match assessment {
        Some(assessment) => {
            let sentences = [Some(reliability::verdict(assessment)), reliability::fresh(assessment)];
            document.paragraph(&format!(
                "{meaning} {}",
                Vec::from_iter(sentences.into_iter().flatten()).join(" ")
            ));
            chances(document, study, assessment);
            binding(document, assessment);
            influences(document, study, assessment);
            failures(document, assessment);
        }
        None => document.paragraph(meaning),
    }
    document.subsection("What was varied");
    document.lead(&reliability::source(project));
    let assumed = reliability::assumptions(project);
    let rows = &assumed[..assumed.len().min(MOST_ROWS)];
    document.table(Column::of_rows([(Fit::Label, "Input"), (Fit::Words, "How it varies")], rows), 0);
    document.note(&format!(
        "{} All else is taken as known, so these chances are no better than what was varied.",
        phrases::rest(assumed.len())
    ));
}

fn chances(document: &mut Document, study: &Study, assessment: &Assessment) {
    let doubtful = reliability::doubtful(assessment);
    if doubtful.is_empty() {
        return;
    }
    document.subsection("The chance of each limit");
    let listed = &doubtful[..doubtful.len().min(MOST_ROWS)];
    let mut columns = described(study, listed.iter().map(|chance| (chance.item, &*chance.name)));
    columns.truncate(2);
    let spread = |chance: &&ConstraintChance| {
        let unit = Unit::of(study.project, chance.item);
        let values = chance.values.iter().flatten().map(|&value| unit.shown(value));
        Some(phrases::span(values, ""))
            .filter(|span| !span.is_empty())
            .map(|span| with_unit(&span, &unit.symbol))
    };
    columns.extend([
        Column::new(Fit::Figures, "Holds in", listed.iter().map(|chance| percent(chance.reliability))),
        Column::new(
            Fit::Label,
            "Ranges over",
            listed.iter().map(|chance| spread(chance).unwrap_or_default()),
        ),
    ]);
    document.table(columns, 0);
    let sure = match assessment.constraints.len() - doubtful.len() {
        0 => String::new(),
        1 => "The other limit holds in every realization.".into(),
        others => format!("The other {} hold in every realization.", count(others, "limit")),
    };
    document.note(&format!("{} {sure}", phrases::rest(doubtful.len())));
}

fn binding(document: &mut Document, assessment: &Assessment) {
    let binding = assessment.realizations.iter().filter(|result| !result.binding.is_empty());
    let rows: Vec<_> =
        binding.map(|result| [result.name.clone(), phrases::names(binding_in(assessment, result))]).collect();
    if rows.is_empty() {
        return;
    }
    document.subsection("The realizations that bind");
    document.lead("These hold the plan back: in each, it meets some limit with nothing to spare.");
    let listed = &rows[..rows.len().min(MOST_ROWS)];
    document
        .table(Column::of_rows([(Fit::Label, "Realization"), (Fit::Words, "Limits that bind")], listed), 0);
    document.note(&phrases::rest(rows.len()));
}

fn influences(document: &mut Document, study: &Study, assessment: &Assessment) {
    let binds = |place: usize| assessment.realizations.iter().any(|result| result.binding.contains(&place));
    let mut limits: Vec<_> = assessment
        .constraints
        .iter()
        .enumerate()
        .filter(|(_, chance)| !chance.influences.is_empty())
        .collect();
    limits.sort_by_cached_key(|&(place, chance)| (!binds(place), chance.reliability.to_bits()));
    // Limits that depend alike share a row.
    let mut groups: Vec<(Vec<&str>, String)> = Vec::new();
    for (_, chance) in limits {
        let Some(inputs) = reliability::influences(&chance.influences) else { continue };
        match groups.iter_mut().find(|group| group.1 == inputs) {
            Some((names, _)) => names.push(&chance.name),
            None => groups.push((vec![&chance.name], inputs)),
        }
    }
    let of_objective = reliability::influences(&assessment.influences);
    let of_objective = of_objective.map(|inputs| [format!("The {} at its best", aim(study.project)), inputs]);
    let of_limits = groups.into_iter().map(|(names, inputs)| [phrases::names(names), inputs]);
    let rows: Vec<_> = of_objective.into_iter().chain(of_limits).collect();
    if rows.is_empty() {
        return;
    }
    document.subsection("What matters most");
    document.lead("Each input is given with its share of the result's spread. Those with the most are the ones to measure better.");
    let listed = &rows[..rows.len().min(MOST_NAMED + 1)];
    document.table(Column::of_rows([(Fit::Words, "Result"), (Fit::Words, "Depends on")], listed), 0);
    if listed.len() < rows.len() {
        document.note("The workbook lists the rest.");
    }
}

fn failures(document: &mut Document, assessment: &Assessment) {
    let Some(sentences) = reliability::failed(assessment) else { return };
    document.subsection("The realizations that failed");
    document.lead(&sentences);
    let failed = assessment.realizations.iter();
    let rows: Vec<_> = failed
        .filter_map(|result| Some([result.name.clone(), capitalized(result.failure.as_ref()?)]))
        .collect();
    let listed = &rows[..rows.len().min(MOST_ROWS)];
    document.table(Column::of_rows([(Fit::Label, "Realization"), (Fit::Words, "Cause")], listed), 0);
    document.note(&phrases::rest(rows.len()));
}
