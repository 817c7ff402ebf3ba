//! The canvas map: a picture that is redrawn when the model or the view changes, under a sheet for the
//! pointer's marks.

mod areas;
mod chances;
mod controls;
mod ground;
mod keyboard;
mod legend;
mod marks;
mod outcome;
mod pen;
mod picture;
mod pointer;
mod readout;
mod renderer;
mod scene;
mod shapes;
mod site;
pub mod state;
mod symbols;
mod waters;

use leptos::html::Canvas;
use leptos::prelude::*;
use workbench::editor::Tool;

use crate::measure::measured;
use controls::{MapFoot, Toolbar, ViewButtons};
use pointer::Pointers;
use readout::StatusLine;
use scene::Scene;
pub use state::{MapState, Overlay};

#[component]
pub fn MapPane() -> impl IntoView {
    let (picture, sheet) = (NodeRef::<Canvas>::new(), NodeRef::<Canvas>::new());
    let stage = NodeRef::new();
    let scene = Scene::new(measured(stage));
    renderer::keep_drawn(scene, picture, sheet);
    let pointers = Pointers::new(scene, sheet);
    let summary = Memo::new(move |_| readout::summary(scene));
    let caveat = Memo::new(move |_| readout::caveat(scene));
    let cursor = move || match (pointers.panning.get(), scene.workspace.tool.get()) {
        (true, _) => "grabbing",
        (_, Tool::Select) if scene.state.takes_clicks() => "copy",
        (_, Tool::Select) if scene.hovered.get().is_some() => "pointer",
        (_, Tool::Select) => "grab",
        _ => "crosshair",
    };
    view! {
        <section class="map" aria-label="Map">
            <Toolbar scene />
            <div class="map-stage" node_ref=stage>
                <canvas
                    node_ref=picture
                    data-testid="map-picture"
                    role="img"
                    aria-label=summary
                ></canvas>
                <canvas
                    node_ref=sheet
                    data-testid="map"
                    tabindex="0"
                    role="application"
                    aria-label="Map cells"
                    aria-describedby="map-keys"
                    style:cursor=cursor
                    on:pointerdown=move |event| pointers.down(&event)
                    on:pointermove=move |event| pointers.moved(&event)
                    on:pointerup=move |event| pointers.up(&event)
                    on:pointercancel=move |_| pointers.cancel()
                    on:pointerleave=move |event| pointers.left(&event)
                    on:wheel=move |event| pointers.wheel(&event)
                    on:contextmenu=|event| event.prevent_default()
                    on:keydown=move |event| keyboard::pressed(scene, pointers, &event)
                    on:blur=move |_| keyboard::left(scene)
                ></canvas>
                <p id="map-keys" hidden>{keyboard::HELP}</p>
                <ViewButtons scene />
                <MapFoot scene caveat />
            </div>
            <StatusLine scene />
        </section>
    }
}
