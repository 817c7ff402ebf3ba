//! The left column: the model's frame, the tools, and the options of the tool in hand.

use std::mem::discriminant;

use gwm::model::{FlowModel, Listed, Well};
use leptos::prelude::*;
use workbench::editor::guide::Topic;
use workbench::editor::{LimitKind, Paint, Tool, kept_without_editor};

use super::dialogs::Dialog;
use super::field::{goal_switch, picker};
use super::tool_options::ToolOptionsPanel;
use super::{Workspace, icons};
use crate::dialog::Dialogs;
use crate::guide::Guides;
use crate::icon::Icon;

const PROPERTIES: [Paint; 8] = [
    Paint::Conductivity,
    Paint::Active,
    Paint::StartingHead,
    Paint::Top,
    Paint::Bottom,
    Paint::Storage,
    Paint::SpecificYield,
    Paint::Vertical,
];

const BOUNDARIES: [Paint; 7] = [
    Paint::ConstantHead,
    Paint::Recharge,
    Paint::River,
    Paint::Drain,
    Paint::GeneralHead,
    Paint::Evapotranspiration,
    Paint::FixedWell,
];

/// Each button's first tool, label, icon and description.
const FAMILIES: [(Tool, &str, &str, &str); 6] = [
    (Tool::Select, "Select", icons::SELECT, "Select and move wells and limits, and pan the map"),
    (
        Tool::Paint(PROPERTIES[0]),
        "Property",
        icons::PROPERTY,
        "Paint transmissivity, active cells, elevations, storage",
    ),
    (
        Tool::Paint(BOUNDARIES[0]),
        "Boundary",
        icons::BOUNDARY,
        "Paint constant heads, recharge, rivers, drains, fixed wells",
    ),
    (Tool::Stream, "Stream", icons::STREAM, "Draw a stream whose flow is routed, or a tributary"),
    (Tool::Well, "Well", icons::WELL, "Place a well whose rate the optimizer chooses"),
    (
        Tool::Limit(LimitKind::Head),
        "Limit",
        icons::LIMIT,
        "Place limits on heads, drawdown, gradients and streams",
    ),
];

fn same_family(a: Tool, b: Tool) -> bool {
    match (a, b) {
        (Tool::Paint(a), Tool::Paint(b)) => PROPERTIES.contains(&a) == PROPERTIES.contains(&b),
        _ => discriminant(&a) == discriminant(&b),
    }
}

#[component]
pub fn ToolPanel() -> impl IntoView {
    let workspace = Workspace::get();
    // A drawing tool's options need the room.
    let is_idle = Memo::new(move |_| workspace.tool.get() == Tool::Select);
    view! {
        <div class="tool-panel">
            <FrameButtons />
            <section>
                <h2 class="section-title">"Draw"</h2>
                <div class="tools" role="group" aria-label="Tools">
                    {FAMILIES.map(|family| tool_button(workspace, family))}
                </div>
                <div class="tool-options">
                    <KindPicker />
                    <ToolOptionsPanel />
                </div>
            </section>
            <section class="goal">
                <h2 class="section-title">"Objective"</h2>
                {goal_switch(workspace)}
                {guide_button(Topic::Starters, is_idle.into())}
                {guide_button(Topic::Managing, Signal::derive(move || is_idle.get() && has_fixed_wells(&workspace.flow.read())))}
            </section>
            <Kept />
        </div>
    }
}

fn has_fixed_wells(flow: &FlowModel) -> bool {
    flow.models().any(|model| model.boundaries.get::<Listed<Well>>().is_some())
}

fn guide_button(topic: Topic, is_offered: Signal<bool>) -> AnyView {
    let guides = Guides::get();
    view! {
        <button type="button" class="button" aria-haspopup="dialog" hidden=move || !is_offered.get() on:click=move |_| guides.show(topic)>
            {topic.title()}
        </button>
    }
    .into_any()
}

/// The button comes back to the tool of its family that was used last.
fn tool_button(
    workspace: Workspace,
    (first, label, icon, description): (Tool, &'static str, &'static str, &'static str),
) -> impl IntoView {
    let last_used = Memo::new(move |last: Option<&Tool>| match workspace.tool.get() {
        tool if same_family(tool, first) => tool,
        _ => last.copied().unwrap_or(first),
    });
    view! {
        <button
            type="button"
            class="button"
            title=description
            aria-pressed=move || (workspace.tool.get() == last_used.get()).to_string()
            on:click=move |_| workspace.set_tool(last_used.get())
        >
            <Icon path=icon />
            {label}
        </button>
    }
}

/// Chooses among the tools of the family in hand.
#[component]
fn KindPicker() -> impl IntoView {
    let workspace = Workspace::get();
    let choices = Memo::new(move |_| {
        let (flow, layer) = (workspace.flow.get(), workspace.layer.get());
        let paints = |paints: &[Paint]| {
            paints.iter().map(|&paint| (Tool::Paint(paint), paint.label(&flow, layer))).collect()
        };
        match workspace.tool.get() {
            Tool::Paint(paint) if PROPERTIES.contains(&paint) => {
                Some(("Property to paint", paints(&PROPERTIES)))
            }
            Tool::Paint(_) => Some(("Boundary to paint", paints(&BOUNDARIES))),
            Tool::Limit(_) => {
                Some(("Kind of limit", LimitKind::ALL.map(|kind| (Tool::Limit(kind), kind.label())).to_vec()))
            }
            Tool::Select | Tool::Stream | Tool::Well => None,
        }
    });
    move || {
        let (label, choices) = choices.get()?;
        Some(picker(
            label.to_owned(),
            choices,
            move || workspace.tool.get(),
            move |tool| workspace.set_tool(tool),
        ))
    }
}

#[component]
fn FrameButtons() -> impl IntoView {
    let workspace = Workspace::get();
    let dialogs = Dialogs::get();
    let button = move |dialog: Dialog, label: &'static str| {
        let summary = move || {
            let flow = workspace.flow.read();
            match dialog {
                Dialog::Grid if flow.grid.lattice().is_none() => flow.grid.columns().to_string(),
                Dialog::Grid => format!("{}×{}", flow.grid.rows(), flow.grid.columns()),
                Dialog::Layers => flow.layers().to_string(),
                Dialog::Periods => flow.periods.len().to_string(),
            }
        };
        view! {
            <button type="button" class="button" aria-haspopup="dialog" on:click=move |_| dialog.show(dialogs)>
                {label}
                " "
                <span class="hint">{summary}</span>
            </button>
        }
    };
    view! {
        <section>
            <h2 class="section-title">"Model"</h2>
            <div class="tools frame">
                {button(Dialog::Grid, "Grid")} {button(Dialog::Layers, "Layers")} {button(Dialog::Periods, "Periods")}
            </div>
        </section>
    }
}

#[component]
fn Kept() -> impl IntoView {
    let workspace = Workspace::get();
    let lines = Memo::new(move |_| kept_without_editor(&workspace.project.read()));
    view! {
        <details class="kept" hidden=move || lines.read().is_empty()>
            <summary>"Also in this model (" {move || lines.read().len()} ")"</summary>
            <p class="hint">"These have no editor here. They are kept through edits and export."</p>
            <ul>{move || lines.get().into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul>
        </details>
    }
}
