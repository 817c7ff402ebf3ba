//! Maps of what a well anywhere would do: to the objective, or to one limit.

use gwm::manage::Candidate;
use gwm::model::{Cell, Direction, Goal, Item, Measure, Project};
use leptos::prelude::*;
use workbench::editor::parse::{self, Domain};
use workbench::plan::total_cells;
use workbench::protocol::WellMap;
use workbench::wording::Unit;

use super::{choice, selected_names, show_field};
use crate::edit::{NumberField, Workspace, segmented};
use crate::map::Overlay;
use crate::results::Results;

/// The map's title and unit, and a sentence on how to read it.
fn legend(project: &Project, limit: Option<&str>) -> Option<(String, Unit, String)> {
    let rate = Unit::rate(project);
    let Some(name) = limit else {
        let good = if project.management.objective.goal == Goal::Minimize { "below" } else { "above" };
        let how = format!(
            "The map shows how the objective would change for each {rate} at a new well, with the other wells \
             adjusting. A well helps where this is {good} zero."
        );
        return Some(("Value of a new well".into(), Unit::objective(project).per(&rate), how));
    };
    let measure = project.management.limits.iter().find(|limit| limit.name == name)?.measure.clone();
    Some(if let Measure::Depletion { .. } | Measure::BoundaryDepletion { .. } = measure {
        let how =
            format!("The map shows the share of a well's rate that is missing from the stream at {name}.");
        (format!("Capture at {name}"), "share of the rate".into(), how)
    } else {
        let how = format!(
            "The map shows how the {} at {}{name} would change for each {rate} at a well.",
            measure.label(),
            if measure.is_area() { "the worst cell of " } else { "" }
        );
        (format!("Response of {name}"), Unit::measure(project, &measure).per(&rate), how)
    })
}

/// The cell where a well would improve the objective most, and its value. Gains of rounding's size are none.
fn best_cell(project: &Project, values: &[f64]) -> Option<(Cell, f64)> {
    let sign = if project.management.objective.goal == Goal::Minimize { -1.0 } else { 1.0 };
    let rounding = 1e-9 * values.iter().fold(0.0, |most, value| value.abs().max(most));
    let gains = values.iter().enumerate().filter(|&(_, value)| sign * value > rounding);
    let (index, &value) = gains.max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))?;
    Some((project.flow.cell(index), value))
}

fn candidate_form(candidate: RwSignal<Candidate>, workspace: Workspace) -> AnyView {
    let period_count = move || workspace.flow.read().periods.len();
    let set_periods = move |text: String| {
        parse::periods(&text, untrack(period_count)).map(|periods| candidate.write().periods = periods)
    };
    let unit = move || Unit::cost(&workspace.project.read(), Item::FlowVariable(0));
    let set_cost = move |text: String| {
        parse::amount(&text, &untrack(unit), Domain::Any).map(|cost| candidate.write().cost = cost)
    };
    view! {
        {segmented(
            "Direction of the new well",
            &[(Direction::Withdrawal, "Withdrawal"), (Direction::Injection, "Injection")],
            move || candidate.read().direction,
            move |direction| candidate.write().direction = direction,
        )}
        <div class="explore-fields">
            <NumberField label="Cost" unit="" value=Signal::derive(move || parse::amount_text(candidate.read().cost, &unit())) commit=set_cost />
            <NumberField label="Periods" unit="" value=Signal::derive(move || parse::periods_text(&candidate.read().periods)) commit=set_periods />
        </div>
    }
    .into_any()
}

pub fn view() -> AnyView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let candidate = RwSignal::new(Candidate::typical(&workspace.project.get_untracked()));
    let limit = RwSignal::new(None::<String>);
    let selected = selected_names(workspace, |item| matches!(item, Item::Limit(_)));
    Effect::new(move || _ = selected.get().first().map(|name| limit.set(Some(name.clone()))));
    Effect::new(move || {
        let project = workspace.project.get();
        let is_gone = |name: &String| project.management.limits.iter().all(|limit| limit.name != *name);
        if limit.read_untracked().as_ref().is_some_and(is_gone) {
            limit.set(None);
        }
    });

    let answer = results.watch(move || Some(WellMap { candidate: candidate.get(), limit: limit.get() }));
    let values =
        move || answer.get()?.ok().filter(|values| values.len() == total_cells(&workspace.flow.read()));
    let words = Memo::new(move |_| legend(&workspace.project.get(), limit.read().as_deref()));
    let add =
        move |cell: Cell| workspace.update(|editor| editor.add_candidate(cell, &candidate.get_untracked()));
    let on_click = Some(Callback::new(add));
    show_field(move || {
        let (values, (title, unit, _)) = (values()?, words.get()?);
        let diverging = limit.read_untracked().is_none() || values.iter().any(|&value| value < 0.0);
        Some(Overlay {
            title,
            values: values.iter().map(|value| value / unit.size).collect::<Vec<_>>().into(),
            unit: unit.symbol,
            diverging,
            hint: "Click a cell to add the well there.".into(),
            on_click,
        })
    });

    let best = Memo::new(move |_| {
        best_cell(&workspace.project.get(), &values().filter(|_| limit.read().is_none())?)
    });
    let finding = move || match (answer.get(), best.get(), words.get()) {
        (Some(Err(why)), ..) => why,
        (None, ..) => "Solve the problem to see the map.".to_owned(),
        (_, Some((cell, value)), Some(_)) => {
            let (objective, rate) = (Unit::objective(&workspace.project.read()), workspace.rate_unit.get());
            format!("The best place is {cell}: {} per {rate}.", objective.amount(value * rate.size))
        }
        _ if limit.read().is_none() => "No such well would improve this plan, wherever it stood.".to_owned(),
        _ => String::new(),
    };
    let options = move || {
        let project = workspace.project.get();
        let limits = project
            .management
            .limits
            .iter()
            .map(|limit| (limit.name.clone(), format!("{} ({})", limit.name, limit.measure.label())));
        [(String::new(), "The objective".to_owned())].into_iter().chain(limits).collect()
    };
    view! {
        <div class="explore-form">
            {choice("Effect on", options, move || limit.get().unwrap_or_default(), move |name| limit.set(Some(name).filter(|name| !name.is_empty())))}
            {candidate_form(candidate, workspace)}
        </div>
        <div class="explore-main explore-text">
            <p>{move || words.get().map(|(.., how)| how)}</p>
            <p class="explore-finding" role="status" data-testid="next-well-note">{finding}</p>
            <button class="button primary" hidden=move || best.read().is_none() on:click=move |_| _ = best.get().map(|(cell, _)| add(cell))>
                "Add a well there"
            </button>
            <p class="hint">"These are rates of change at this plan. The new well is in no sum, and costs nothing to build."</p>
        </div>
    }
    .into_any()
}
