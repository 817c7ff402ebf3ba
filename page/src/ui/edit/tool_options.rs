//! The options of the tool in hand.

use gwm::model::{Direction, Relation};
use leptos::prelude::*;
use workbench::editor::{Editor, LimitKind, Paint, Setting, Shape, Tool, ToolOptions};

use super::field::{NumberField, picker, segmented};
use super::{Workspace, icons};
use crate::icon::Icon;

const BRUSH_SIZES: [(usize, &str); 6] = [(1, "1"), (2, "2"), (3, "3"), (5, "5"), (9, "9"), (25, "25")];

fn set(workspace: Workspace, change: impl FnOnce(&mut ToolOptions)) {
    workspace.update(|editor| change(&mut editor.options));
}

#[component]
pub fn ToolOptionsPanel() -> impl IntoView {
    let workspace = Workspace::get();
    let has_periods = Memo::new(move |_| workspace.flow.read().periods.len() > 1);
    let over_area = Memo::new(move |_| workspace.options.read().over_area);
    move || {
        let tool = workspace.tool.get();
        let can_span = matches!(tool, Tool::Limit(kind) if kind.can_span());
        let is_area = can_span && over_area.get();
        let settings =
            tool.settings().into_iter().filter(|&setting| !(is_area && setting == Setting::Spacing));
        if tool == Tool::Select {
            return view! { <p class="hint">"Choose a tool and draw on the map. Every stroke can be undone."</p> }.into_any();
        }
        let kind_options = match tool {
            Tool::Well => Some(direction_switch(workspace)),
            Tool::Limit(kind) if !kind.is_arrow() => Some(relation_switch(workspace, kind)),
            _ => None,
        };
        view! {
            {can_span.then(|| extent_switch(workspace))}
            {kind_options}
            {settings.map(|setting| setting_field(workspace, setting)).collect_view()}
            {(is_area || matches!(tool, Tool::Paint(_))).then(|| shapes(workspace))}
            {(tool.is_timed() && has_periods.get()).then(|| period_switch(workspace))}
            <div class="option-row">
                {erase_switch(workspace, tool)}
                {matches!(tool, Tool::Paint(_)).then(|| view! {
                    <button
                        type="button"
                        class="button small"
                        title="Apply to every cell of this layer"
                        on:click=move |_| workspace.update(Editor::fill_layer)
                    >
                        "Fill layer"
                    </button>
                })}
            </div>
        }
        .into_any()
    }
}

fn setting_field(workspace: Workspace, setting: Setting) -> impl IntoView {
    let wording = Memo::new(move |_| {
        let (flow, layer) = (workspace.flow.get(), workspace.layer.get());
        (setting.label(&flow, layer), setting.unit(&workspace.project.read(), layer).symbol)
    });
    let text = Memo::new(move |_| {
        let _ = (workspace.options.get(), workspace.project.get(), workspace.layer.get());
        workspace.read(|editor| editor.setting_text(setting))
    });
    let (value, refusal) = (Signal::derive(move || text.get().0), Signal::derive(move || text.get().1));
    let commit = move |text: String| workspace.update(|editor| editor.type_setting(setting, &text));
    move || {
        let (label, unit) = wording.get();
        view! { <NumberField label unit value commit refusal eager=true /> }
    }
}

fn direction_switch(workspace: Workspace) -> AnyView {
    segmented(
        "Direction",
        &[(Direction::Withdrawal, "Withdrawal"), (Direction::Injection, "Injection")],
        move || workspace.options.read().direction,
        move |direction| set(workspace, |options| options.direction = direction),
    )
}

fn relation_switch(workspace: Workspace, kind: LimitKind) -> AnyView {
    segmented(
        "Relation",
        &[(Relation::AtMost, "At most"), (Relation::AtLeast, "At least")],
        move || workspace.options.read().relation(kind),
        move |relation| set(workspace, |options| _ = options.relations.insert(kind, relation)),
    )
}

fn extent_switch(workspace: Workspace) -> AnyView {
    segmented(
        "Where the limit holds",
        &[(false, "Points"), (true, "Area")],
        move || workspace.options.read().over_area,
        move |over_area| set(workspace, |options| options.set_over_area(over_area)),
    )
}

fn period_switch(workspace: Workspace) -> AnyView {
    segmented(
        "Periods to draw in",
        &[(true, "All periods"), (false, "This period")],
        move || workspace.options.read().every_period,
        move |every| set(workspace, |options| options.every_period = every),
    )
}

fn erase_switch(workspace: Workspace, tool: Tool) -> AnyView {
    let (draw, erase) = if tool == Tool::Paint(Paint::Active) { ("On", "Off") } else { ("Draw", "Erase") };
    segmented(
        "Draw or erase",
        &[(false, draw), (true, erase)],
        move || workspace.options.read().erasing,
        move |erasing| set(workspace, |options| options.erasing = erasing),
    )
}

fn shapes(workspace: Workspace) -> impl IntoView {
    let button = move |(shape, label, icon): (Shape, &'static str, &'static str)| {
        view! {
            <button
                type="button"
                aria-label=label
                title=label
                aria-pressed=move || (workspace.options.read().shape == shape).to_string()
                on:click=move |_| set(workspace, |options| options.shape = shape)
            >
                <Icon path=icon />
            </button>
        }
    };
    let shapes = [
        (Shape::Brush, "Brush", icons::BRUSH),
        (Shape::Line, "Line", icons::LINE),
        (Shape::Rectangle, "Rectangle", icons::RECTANGLE),
    ];
    let size = picker(
        "Width in cells".to_owned(),
        BRUSH_SIZES.to_vec(),
        move || workspace.options.read().brush_size,
        move |size| set(workspace, |options| options.brush_size = size),
    );
    view! {
        <div class="option-row">
            <div class="segmented" role="group" aria-label="Shape">{shapes.map(button)}</div>
            <span class="brush-size" title="Width in cells" hidden=move || workspace.options.read().shape == Shape::Rectangle>
                {size}
            </span>
        </div>
    }
}
