//! Shadow prices, reduced costs and their ranges, in figures and in words.

use gwm::manage::{ConstraintResult, ConstraintState, Range, RangeEnd, VariableResult};
use gwm::model::Project;
use gwm::reports::tables::Kind;
use leptos::prelude::*;
use workbench::wording::{self, Unit};

use super::{Key, empty, name_button, selected_keys};
use crate::edit::Workspace;
use crate::results::{Results, Solved};
use crate::save_table::SaveTable;

const PAGE_ROWS: usize = 40;

const LIMIT_HEADINGS: [&str; 6] = ["Limit", "Value", "Shadow price", "Holds from", "to", "In words"];
const VARIABLE_HEADINGS: [&str; 6] = ["Value", "Coefficient", "Reduced cost", "Holds from", "to", "In words"];

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Limits,
    Variables,
}

struct Row {
    key: Key,
    /// The badge's text and class.
    state: (&'static str, &'static str),
    figures: [String; 3],
    range: Option<Range>,
    range_unit: Unit,
    sentence: String,
}

fn limit_row(project: &Project, result: &ConstraintResult) -> Row {
    let class = match result.state {
        ConstraintState::Slack => "badge",
        ConstraintState::Binding => "badge binding",
        ConstraintState::Broken => "badge broken",
    };
    let unit = Unit::of(project, result.item);
    Row {
        key: Key::new(result.item, &result.name),
        state: (wording::state(result.state), class),
        figures: [
            wording::constraint(project, result.item),
            unit.number(result.simulated.unwrap_or(result.value)),
            wording::number_to(Unit::objective(project).per(&unit).shown(result.shadow_price), 5),
        ],
        range: result.range.clone(),
        range_unit: unit,
        sentence: wording::price_sentence(project, result),
    }
}

fn variable_row(project: &Project, result: &VariableResult) -> Row {
    let unit = Unit::of(project, result.item);
    let price = Unit::objective(project).per(&unit);
    Row {
        key: Key::new(result.item, &result.name),
        state: if result.value == 0.0 { ("Unused", "badge") } else { ("In use", "badge good") },
        figures: [
            unit.amount(result.value),
            price.number(result.coefficient),
            wording::number_to(price.shown(result.reduced_cost), 5),
        ],
        range: result.coefficient_range.clone(),
        range_unit: price,
        sentence: wording::variable_sentence(project, result),
    }
}

/// The first `most` rows that pass the filter, and how many pass it.
fn rows(solved: &Solved, subject: Subject, active_only: bool, most: usize) -> (Vec<Row>, usize) {
    let (project, solution) = (solved.project(), &solved.solution);
    match subject {
        Subject::Limits => {
            let kept =
                solution.constraints.iter().filter(|row| !active_only || row.state != ConstraintState::Slack);
            (kept.clone().take(most).map(|row| limit_row(project, row)).collect(), kept.count())
        }
        Subject::Variables => {
            let kept = solution.variables.iter().filter(|row| !active_only || row.value != 0.0);
            (kept.clone().take(most).map(|row| variable_row(project, row)).collect(), kept.count())
        }
    }
}

#[component]
pub fn Sensitivity() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let (subject, active_only, most) =
        (RwSignal::new(Subject::Limits), RwSignal::new(false), RwSignal::new(PAGE_ROWS));
    let selected = selected_keys();
    let by_subject =
        move |limits, variables| move || if subject.get() == Subject::Limits { limits } else { variables };
    let choice = move |choice, label: &'static str| {
        view! { <button aria-pressed=move || (subject.get() == choice).to_string() on:click=move |_| subject.set(choice)>{label}</button> }
    };
    let table = move || {
        let Some(solved) = results.solved.get().filter(|solved| !solved.solution.variables.is_empty()) else {
            return empty("Prices appear here once there is a plan.");
        };
        let (rows, count) = rows(&solved, subject.get(), active_only.get(), most.get());
        let left = count - rows.len();
        let headings = if subject.get() == Subject::Limits { LIMIT_HEADINGS } else { VARIABLE_HEADINGS };
        let headings = headings.map(|heading| view! { <th scope="col">{heading}</th> });
        let selected = selected.read();
        let rows = rows.into_iter().map(|row| table_row(workspace, selected.contains(&row.key), row));
        view! {
            <table class="data-table sensitivity" data-testid="sensitivity">
                <thead><tr><th scope="col">"Name"</th><th scope="col">"State"</th>{headings}</tr></thead>
                <tbody>{rows.collect_view()}</tbody>
            </table>
            <button class="button small show-more" hidden=left == 0 on:click=move |_| *most.write() += 10 * PAGE_ROWS>
                {format!("Show more ({left} left)")}
            </button>
        }
        .into_any()
    };
    let scroller = NodeRef::<leptos::html::Div>::new();
    Effect::new(move || {
        selected.with(|_| ());
        request_animation_frame(move || reveal_selected_row(scroller));
    });
    let explanation = by_subject(
        "A shadow price is the change in the objective per unit that the limit is raised. It holds while the limit stays in its range.",
        "The plan stays optimal while one coefficient (cost times duration) stays in its range.",
    );
    view! {
        <div class="panel">
            <div class="panel-bar">
                <div class="segmented" role="group" aria-label="Prices of">
                    {choice(Subject::Limits, "Limits")}{choice(Subject::Variables, "Variables")}
                </div>
                <label class="check">
                    <input type="checkbox" on:change=move |event| active_only.set(event_target_checked(&event)) />
                    {by_subject("Hide slack", "Hide unused")}
                </label>
                <span class="hint">{explanation}</span>
                <SaveTable kind=Signal::derive(move || if subject.get() == Subject::Limits { Kind::Prices } else { Kind::Costs }) />
            </div>
            <div class="panel-scroll" node_ref=scroller class:stale=results.outdated role="group" aria-label="Prices and ranges" tabindex="0">{table}</div>
        </div>
    }
}

fn reveal_selected_row(scroller: NodeRef<leptos::html::Div>) {
    let scroller = scroller.try_get_untracked().flatten();
    if let Some(row) = scroller.and_then(|scroller| scroller.query_selector(".selected").ok()?) {
        let options = web_sys::ScrollIntoViewOptions::new();
        options.set_block(web_sys::ScrollLogicalPosition::Nearest);
        row.scroll_into_view_with_scroll_into_view_options(&options);
    }
}

fn table_row(workspace: Workspace, is_selected: bool, row: Row) -> impl IntoView {
    let Row { key, state: (state, class), figures, range, range_unit, sentence } = row;
    let range_end = |end, infinite| range_end(end, infinite, &range_unit);
    let ends = match range {
        Some(Range { lower, upper }) => [range_end(lower, "-∞"), range_end(upper, "∞")],
        None => [range_end(None, "–"), range_end(None, "–")],
    };
    view! {
        <tr class:selected=is_selected>
            <th scope="row">{name_button(workspace, key)}</th>
            <td><span class=class>{state}</span></td>
            {figures.map(|figure| view! { <td>{figure}</td> })}
            {ends}
            <td>{sentence}</td>
        </tr>
    }
}

/// The end's value, with the change of basis there as a hint.
fn range_end(end: Option<RangeEnd>, infinite: &'static str, unit: &Unit) -> impl IntoView + use<> {
    let text = end.as_ref().map_or(infinite.into(), |end| wording::number_to(unit.shown(end.value), 5));
    let change = end.and_then(|end| {
        Some(format!("Past this, {} enters the basis and {} leaves.", end.entering?, end.leaving?))
    });
    view! { <td title=change>{text}</td> }
}
