//! The map in words: its title, the tool's hint and the values under the cursor.

use gwm::manage::ConstraintState;
use gwm::model::{Cell, Item};
use gwm::reports::reliability::percent;
use leptos::prelude::*;
use workbench::editor::Tool;
use workbench::extremes;
use workbench::plan::{Level, cell_position, position, site};
use workbench::plot::{Marker, Surface, Texture, Topic, holds_water, tight_elsewhere};
use workbench::wording::{self, amount};

use super::outcome::Shown;
use super::scene::Scene;
use super::{chances, keyboard};
use crate::results::Source;

pub fn title(scene: Scene) -> String {
    match scene.topic.get() {
        Some(topic) => topic.label(&scene.workspace.flow.read(), scene.workspace.layer.get()).into(),
        None => scene.state.overlay().map(|overlay| overlay.title).unwrap_or_default(),
    }
}

/// `Layer 2, period 3`, with only what the model has several of.
pub fn place(scene: Scene) -> String {
    let (workspace, flow) = (scene.workspace, scene.workspace.flow.get());
    let (level, period) =
        (workspace.level.get().words(&flow).replacen('l', "L", 1), workspace.period.get() + 1);
    match (Level::all(&flow).count() > 1, flow.periods.len() > 1) {
        (true, true) => format!("{level}, period {period}"),
        (true, false) => level,
        (false, true) => format!("End of period {period}"),
        (false, false) => String::new(),
    }
}

/// Why the picture is not that of the project's optimum.
pub fn caveat(scene: Scene) -> Option<String> {
    let stand_ins = scene.results.doubt().filter(|_| scene.results.rest_on_stand_ins());
    [plan_caveat(scene), stand_ins].into_iter().flatten().reduce(|plan, doubt| format!("{plan}. {doubt}"))
}

fn plan_caveat(scene: Scene) -> Option<String> {
    let plan = scene.results.plan.get();
    match plan.as_ref().map(|plan| plan.source) {
        Some(_) if scene.results.outdated.get() => Some("Result out of date".into()),
        Some(Source::Iteration(number)) => Some(format!("Iteration {number}")),
        Some(Source::Other(label)) => Some(label.into()),
        Some(Source::Estimate) => Some("Linear estimate".into()),
        _ if !scene.shows_result() => None,
        _ if scene.surface.read().is_none() && scene.simulation.read().is_none() => {
            Some("No result yet".into())
        }
        _ if scene.surface.read().is_none() => Some("No values here".into()),
        _ => plan
            .filter(|plan| plan.values.is_empty() && !plan.project().management.flow_variables.is_empty())
            .map(|_| "No plan: base rates".into()),
    }
}

/// What a reader who cannot see the picture is told of it.
pub fn summary(scene: Scene) -> String {
    let range = scene.surface.read().as_ref().and_then(|surface| {
        let (low, high) = extremes(surface.values.iter().copied())?;
        Some(format!(" from {} to {}", amount(low, &surface.unit), amount(high, &surface.unit)))
    });
    let markers = scene.markers.read();
    let count = |wanted: &dyn Fn(&Marker) -> bool, noun: &str| {
        let found = markers
            .iter()
            .filter(|marker| wanted(marker) && (marker.in_conflict || !marker.elsewhere))
            .count();
        if found == 0 { String::new() } else { wording::count(found, noun) }
    };
    let in_state = |state| {
        count(
            &|marker| marker.state == Some(state),
            &format!("{} limit", wording::state(state).to_lowercase()),
        )
    };
    let parts = [
        title(scene) + &range.unwrap_or_default(),
        place(scene),
        caveat(scene).unwrap_or_default(),
        count(
            &|marker| marker.shape.is_well() && marker.value.is_some_and(|rate| rate > 0.0),
            "pumping well",
        ),
        in_state(ConstraintState::Binding),
        in_state(ConstraintState::Broken),
        count(&|marker| marker.in_conflict, "conflicting item"),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(". ")
}

fn marker_words(scene: Scene, item: Item) -> Option<String> {
    let (markers, project) = (scene.markers.read(), scene.results.shown_project());
    let marker = markers.iter().find(|marker| marker.items.contains(&item))?;
    let mut words = marker.name.clone();
    if marker.shape.is_well() {
        words.extend(marker.rate_text().map(|rate| format!(": {rate} {}", wording::Unit::rate(&project))));
    } else {
        words += &format!(
            ": {}",
            wording::constraint(&project, project.management.find_constraint(&marker.name)?)
        );
        words.extend(marker.state.map(|state| format!(", {}", wording::state(state).to_lowercase())));
    }
    words.extend(chances::of_marker(scene, marker).map(|chance| format!(", holds in {}", percent(chance))));
    words.extend(marker.in_conflict.then_some(", in conflict"));
    words.extend(marker.elsewhere.then_some(" (another layer or period)"));
    Some(words)
}

fn cell_words(scene: Scene, cell: Cell) -> Vec<String> {
    let (flow, terrain, surface) = (scene.workspace.flow.get(), scene.terrain.read(), scene.surface.read());
    let mut words = vec![wording::place(cell)];
    let model = flow.model_of(cell);
    let of_reaches = surface.as_ref().filter(|surface| surface.texture == Texture::Reaches);
    let reading = |surface: &Surface, index: usize| {
        let value = surface.values.get(index).filter(|value| !value.is_nan())?;
        Some(format!("{} {}", surface.title, amount(*value, &surface.unit)))
    };
    words.extend(match surface.as_ref().filter(|_| of_reaches.is_none()) {
        _ if !holds_water(model, cell.layer)(model.grid.plan_index(cell)) => Some("Inactive".into()),
        Some(surface) => reading(surface, scene.plan.read().index(cell)).or_else(|| {
            matches!(scene.topic.get(), Some(Topic::Heads | Topic::Drawdown)).then(|| "Dry".into())
        }),
        None => None,
    });
    let features = terrain
        .features
        .iter()
        .filter(|(_, groups)| groups.iter().any(|group| group.cells.binary_search(&cell).is_ok()));
    words.extend(features.map(|(feature, ..)| feature.label().to_owned()));
    let chance =
        chances::on_show(scene).and_then(|chances| chances.of_cell(cell, scene.workspace.period.get()));
    words.extend(chance.map(|chance| format!("Holds here in {}", percent(chance))));
    // A junction has several.
    for (index, course) in terrain.courses.iter().enumerate() {
        if site(course.cell) == site(cell) {
            words.extend(of_reaches.and_then(|surface| reading(surface, index)));
            words.push(format!("Stream {}", course.reach));
        }
    }
    words
}

/// Of the pointer, to a pixel; or of the centre of the keyboard's cell.
fn position_words(scene: Scene) -> Option<String> {
    let flow = scene.workspace.flow.get();
    flow.grid.placement.as_ref()?;
    let [x, y] = match scene.cursor.get() {
        Some(cursor) if cursor.by_keyboard => cell_position(&flow, scene.cursor_cell()?),
        _ => position(&flow, scene.pointed.get()?, 1.0 / scene.view.get().scale),
    };
    Some(format!("X {x}, Y {y}"))
}

#[component]
pub fn StatusLine(scene: Scene) -> impl IntoView {
    let by_keyboard = Memo::new(move |_| scene.cursor.get().is_some_and(|cursor| cursor.by_keyboard));
    let hint = Memo::new(move |_| {
        let overlay = scene.state.overlay().map(|overlay| overlay.hint);
        let overlay = overlay.filter(|hint| !hint.is_empty() && scene.workspace.tool.get() == Tool::Select);
        if by_keyboard.get() && !scene.workspace.dragging.get() {
            keyboard::HELP.to_owned()
        } else {
            overlay.unwrap_or_else(|| scene.workspace.hint.get())
        }
    });
    let values = Memo::new(move |_| {
        let mut words = scene.cursor_cell().map(|cell| cell_words(scene, cell)).unwrap_or_default();
        words.extend(scene.hovered.get().and_then(|item| marker_words(scene, item)));
        words.extend(position_words(scene));
        words.join(" · ")
    });
    view! {
        <footer class="map-status">
            <p class="map-hint" data-testid="map-hint" title=hint>{hint}</p>
            <p class="map-readout" data-testid="map-readout" aria-live=move || if by_keyboard.get() { "polite" } else { "off" }>
                {values}
            </p>
            <Elsewhere scene />
        </footer>
    }
}

/// Leads to the limits that decide the plan, where they are not in the layer and period on show.
#[component]
fn Elsewhere(scene: Scene) -> impl IntoView {
    let workspace = scene.workspace;
    let next = Memo::new(move |_| {
        let (level, period) = (workspace.level.get(), workspace.period.get());
        let found =
            tight_elsewhere(&scene.results.shown_project(), &Shown::read(scene.results), level, period)?;
        let there = (found.level != level).then(|| found.level.words(&workspace.flow.read()));
        let then = (found.period != period).then(|| format!("period {}", found.period + 1));
        let place: Vec<_> = there.into_iter().chain(then).collect();
        let state = wording::state(found.state).to_lowercase();
        Some((found, format!("{} {state} in {}", found.count, place.join(", "))))
    });
    let go = move |_| {
        if let Some((found, _)) = next.get() {
            workspace.set_level(found.level);
            workspace.set_period(found.period);
        }
    };
    view! {
        <button class="map-elsewhere" title="Show these limits" hidden=move || next.read().is_none() on:click=go>
            {move || next.get().map(|(_, text)| text)}
        </button>
    }
}
