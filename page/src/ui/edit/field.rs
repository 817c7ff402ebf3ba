//! Labelled controls that the panels and dialogs share.

use gwm::model::{Goal, Objective};
use leptos::prelude::*;
use workbench::editor::{Attribute, Checked, Input, Row};

use super::Workspace;

/// A row of buttons of which one is on.
pub fn segmented<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    choices: &[(T, &'static str)],
    current: impl Fn() -> T + Copy + Send + Sync + 'static,
    choose: impl Fn(T) + Copy + 'static,
) -> AnyView {
    let button = |&(value, text): &(T, &'static str)| {
        view! {
            <button type="button" aria-pressed=move || (current() == value).to_string() on:click=move |_| choose(value)>
                {text}
            </button>
        }
    };
    view! { <div class="segmented" role="group" aria-label=label>{choices.iter().map(button).collect_view()}</div> }.into_any()
}

/// A drop-down list of labelled values.
pub fn picker<T: Copy + PartialEq + Send + Sync + 'static>(
    label: String,
    choices: Vec<(T, &'static str)>,
    current: impl Fn() -> T + Copy + Send + Sync + 'static,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    let option = |&(value, text): &(T, &'static str)| view! { <option prop:selected=move || current() == value>{text}</option> };
    let options = choices.iter().map(option).collect_view();
    let on_change = move |event| {
        let text = event_target_value(&event);
        if let Some(&(value, _)) = choices.iter().find(|choice| choice.1 == text) {
            choose(value);
        }
    };
    view! { <select aria-label=label on:change=on_change>{options}</select> }.into_any()
}

pub fn goal_switch(workspace: Workspace) -> AnyView {
    segmented(
        "Goal",
        &[(Goal::Minimize, "Minimize"), (Goal::Maximize, "Maximize")],
        move || workspace.project.read().management.objective.goal,
        move |goal| change_objective(workspace, |objective| objective.goal = goal),
    )
}

pub fn change_objective(workspace: Workspace, change: impl FnOnce(&mut Objective)) {
    let mut objective = workspace.project.read_untracked().management.objective.clone();
    change(&mut objective);
    workspace.update(|editor| editor.set_objective(objective));
}

/// A number with its label and unit. Text that `commit` refuses stays, with the reason.
#[component]
pub fn NumberField(
    #[prop(into)] label: String,
    #[prop(into)] unit: String,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] commit: Callback<(String,), Checked>,
    /// Commit each keystroke, and not only the finished text.
    #[prop(optional)]
    eager: bool,
    /// Why `value` itself cannot be used, where refused text outlives the field.
    #[prop(optional, into)]
    refusal: Signal<Option<String>>,
) -> impl IntoView {
    let (typed, reason) = (RwSignal::new(None::<String>), RwSignal::new(None::<String>));
    let on_input = move |event| {
        let text = event_target_value(&event);
        if eager && commit.run((text.clone(),)).is_ok() {
            reason.set(None);
        }
        typed.set(Some(text));
    };
    let on_change = move |event| {
        let Some(outcome) = commit.try_run((event_target_value(&event),)) else { return };
        if outcome.is_ok() {
            typed.try_set(None);
        }
        reason.try_set(outcome.err());
    };
    let reason =
        Signal::derive(move || reason.get().or_else(|| refusal.get().filter(|_| typed.read().is_none())));
    view! {
        <label class="inline-field">
            <span>{label} " " <span class="unit">{unit}</span></span>
            <input
                class="number"
                autocomplete="off"
                prop:value=move || typed.get().unwrap_or_else(|| value.get())
                aria-invalid=move || reason.read().is_some().to_string()
                on:input=on_input
                on:change=on_change
            />
        </label>
        <Reason text=reason />
    }
}

#[component]
pub fn Reason(#[prop(into)] text: Signal<Option<String>>) -> impl IntoView {
    move || text.get().map(|text| view! { <p class="reason" role="alert">{text}</p> })
}

/// One cell of a table, as a labelled control. Nothing, if the cell cannot be edited.
#[component]
pub fn CellField(
    row: Row,
    attribute: Attribute,
    #[prop(into)] label: String,
    #[prop(into)] unit: String,
) -> impl IntoView {
    let workspace = Workspace::get();
    let cell = Memo::new(move |_| workspace.read_cells(|editor| editor.cell_view(row, attribute)));
    let input = Memo::new(move |_| cell.read().input.clone());
    let on_change = move |event| {
        _ = workspace.update(|editor| editor.type_cell(row, attribute, &event_target_value(&event)))
    };
    move || {
        let control = match input.get() {
            Input::ReadOnly | Input::Absent => return None,
            Input::Choice(labels) => {
                let option = |text: &'static str| view! { <option prop:selected=move || cell.read().text == text>{text}</option> };
                view! { <select on:change=on_change>{labels.into_iter().map(option).collect_view()}</select> }
                    .into_any()
            }
            kind => view! {
                <input
                    class:number=kind == Input::Number
                    autocomplete="off"
                    spellcheck="false"
                    prop:value=move || cell.read().text.clone()
                    aria-invalid=move || cell.read().rejection.is_some().to_string()
                    on:change=on_change
                />
            }
            .into_any(),
        };
        Some(view! {
            <label class="inline-field">
                <span>{label.clone()} " " <span class="unit">{unit.clone()}</span></span>
                {control}
            </label>
            <Reason text=Signal::derive(move || cell.read().rejection.clone()) />
        })
    }
}
