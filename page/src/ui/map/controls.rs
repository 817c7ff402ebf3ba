//! The map's controls: what to show, layer and period, zoom, and saving.

use leptos::prelude::*;
use workbench::plan::{Level, sublayers};
use workbench::plot::{Property, Topic};

use super::keyboard::ZOOM_STEP;
use super::legend;
use super::renderer::save_picture;
use super::scene::Scene;
use crate::charts::PICTURE;
use crate::icon::{self, Icon};
use crate::stepper::Stepper;

#[component]
pub fn Toolbar(scene: Scene) -> impl IntoView {
    let workspace = scene.workspace;
    let layers = Memo::new(move |_| workspace.flow.read().layers());
    let parts = Memo::new(move |_| sublayers(&workspace.flow.read(), workspace.layer.get()));
    let set_part =
        Callback::new(move |sublayer| workspace.set_level(Level { sublayer, ..workspace.level.get() }));
    let periods = Memo::new(move |_| workspace.flow.read().periods.len());
    let toggle = |name: &'static str, on: RwSignal<bool>| {
        view! {
            <button class="button quiet small" aria-pressed=move || on.get().to_string() on:click=move |_| on.update(|on| *on = !*on)>
                {name}
            </button>
        }
    };
    view! {
        <div class="panel-bar map-bar">
            <TopicPicker scene />
            <Show when=move || { layers.get() > 1 }>
                <Stepper name="Layer" index=workspace.layer count=layers.into() set=Callback::new(move |layer| workspace.set_layer(layer)) />
            </Show>
            <Show when=move || { parts.get() > 1 }>
                <Stepper name="Sublayer" index=Signal::derive(move || workspace.level.get().sublayer) count=parts.into() set=set_part />
            </Show>
            <Show when=move || { periods.get() > 1 }>
                <Stepper name="Period" index=workspace.period count=periods.into() set=Callback::new(move |period| workspace.set_period(period)) slider=true />
            </Show>
            <div class="map-toggles" role="group" aria-label="Drawn on the map">
                {toggle("Contours", scene.show_contours)}
                {toggle("Flow", scene.show_arrows)}
                {toggle("Names", scene.show_names)}
                {move || scene.site.site.read().is_some().then(|| toggle("Site", scene.site.is_shown))}
            </div>
        </div>
    }
}

#[component]
fn TopicPicker(scene: Scene) -> impl IntoView {
    let workspace = scene.workspace;
    let topics = Memo::new(move |_| {
        let (flow, level, period) = (workspace.flow.get(), workspace.level.get(), workspace.period.get());
        let offered = |&topic: &Topic| match topic {
            _ if scene.topic.get() == Some(topic) => true,
            Topic::Heads | Topic::Drawdown => true,
            Topic::Streamflow | Topic::Depletion => {
                flow.models().any(|own| own.boundaries.streams().is_some())
            }
            Topic::Property(property) => property.exists(&flow, level, period),
        };
        let results = [Topic::Heads, Topic::Drawdown, Topic::Streamflow, Topic::Depletion];
        let all = results.into_iter().chain(Property::ALL.map(Topic::Property)).filter(offered);
        all.map(|topic| (topic, topic.label(&flow, level.layer))).collect::<Vec<_>>()
    });
    let options = move |results: bool| {
        let listed = topics
            .get()
            .into_iter()
            .enumerate()
            .filter(move |(_, (topic, _))| matches!(topic, Topic::Property(_)) != results);
        let option = move |(index, (topic, label)): (usize, (Topic, &'static str))| {
            view! { <option value=index prop:selected=move || scene.topic.get() == Some(topic)>{label}</option> }
        };
        listed.map(option).collect_view()
    };
    let choose = move |event| {
        let picked = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| topics.read().get(index).copied());
        scene.painted.set(None);
        scene.state.is_set_aside.set(picked.is_some());
        if let Some((topic, _)) = picked {
            scene.chosen.set(topic);
        }
    };
    let overlay = move || {
        let title = scene.state.offered.read().as_ref()?.title.clone();
        Some(
            view! { <option value="overlay" prop:selected=move || scene.topic.get().is_none()>{title}</option> },
        )
    };
    view! {
        <select class="map-topic" aria-label="Show on the map" on:change=choose>
            {overlay}
            <optgroup label="Results">{move || options(true)}</optgroup>
            <optgroup label="Aquifer">{move || options(false)}</optgroup>
        </select>
    }
}

#[component]
pub fn ViewButtons(scene: Scene) -> impl IntoView {
    let button = |name: &'static str, path: &'static str, act: fn(Scene)| {
        view! {
            <button class="button quiet small" aria-label=name title=name on:click=move |_| act(scene)>
                <Icon path />
            </button>
        }
    };
    let beside_legend = move || format!("{}px", scene.size.get().x - scene.view.get().size.x);
    view! {
        <div class="map-buttons" style:margin-right=beside_legend>
            {button("Zoom in", "M12 5v14M5 12h14", |scene| scene.zoom(ZOOM_STEP))}
            {button("Zoom out", "M5 12h14", |scene| scene.zoom(1.0 / ZOOM_STEP))}
            {button("Show the whole grid", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5", |scene| scene.moved.set(None))}
            {button("Save the map as a picture", PICTURE, |scene| _ = save_picture(scene))}
        </div>
    }
}

/// What lies along the map's lower edge: its caveat, and on a narrow canvas the folded legend.
#[component]
pub fn MapFoot(scene: Scene, caveat: Memo<Option<String>>) -> impl IntoView {
    let unfolded = scene.is_legend_unfolded;
    let above_legend = move || format!("{}px", scene.size.get().y - scene.view.get().size.y);
    view! {
        <div class="map-foot" style:margin-bottom=above_legend>
            {move || caveat.get().map(|text| view! { <p class="map-caveat badge warn" data-testid="map-caveat">{text}</p> })}
            <button
                class="button small"
                hidden=move || !legend::folds(scene.size.get(), scene.palette.read().font_size)
                aria-expanded=move || unfolded.get().to_string()
                on:click=move |_| unfolded.update(|unfolded| *unfolded = !*unfolded)
            >
                "Legend"
                {move || view! { <Icon path=if unfolded.get() { icon::CHEVRON_DOWN } else { icon::CHEVRON_UP } /> }}
            </button>
        </div>
    }
}
