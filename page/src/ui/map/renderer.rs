//! Redraws each canvas when something on it has changed, at most once in a frame.

use leptos::html::Canvas;
use leptos::prelude::*;
use leptos::reactive::graph::{ToAnySubscriber, WithObserver};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{Blob, HtmlCanvasElement};
use workbench::plot::Edges;
use workbench::wording::download_stem;

use super::pen::Pen;
use super::scene::{Scene, derived};
use super::{marks, picture, readout};
use crate::download::download_blob;

/// Pixels of a saved picture to each of the page's.
const SAVED_DENSITY: f64 = 2.0;

pub fn keep_drawn(scene: Scene, picture: NodeRef<Canvas>, sheet: NodeRef<Canvas>) {
    // Zooming the page, or moving it to another screen, changes the density and resizes the window.
    let density = RwSignal::new(window().device_pixel_ratio());
    let listener =
        window_event_listener(leptos::ev::resize, move |_| density.set(window().device_pixel_ratio()));
    on_cleanup(|| listener.remove());
    let pen = move |canvas: NodeRef<Canvas>| {
        Pen::new(&canvas.get()?, scene.size.get(), density.get(), scene.palette.get())
    };
    in_next_frame(move || _ = pen(picture).map(|pen| picture::draw(&pen, scene)));
    in_next_frame(move || _ = pen(sheet).map(|pen| marks::draw(&pen, scene)));
    publish_view(scene, sheet);
}

/// Runs `draw` in the next frame whenever something that it read has changed, however often it has.
fn in_next_frame(draw: impl Fn() + Copy + 'static) {
    let requested = StoredValue::new(false);
    // A memo stands in as the reader. An effect would miss a change of one memo that it reads after another,
    // unchanged, that depends on it.
    let reader = derived(|| ());
    Effect::new(move || {
        reader.get();
        if !requested.get_value() {
            requested.set_value(true);
            request_animation_frame(move || {
                if requested.try_update_value(|requested| *requested = false).is_some() {
                    ArcMemo::from(reader).to_any_subscriber().with_observer(draw);
                }
            });
        }
    });
}

/// Tells scripts, such as the browser tests, where cells are.
fn publish_view(scene: Scene, sheet: NodeRef<Canvas>) {
    let set =
        move |name: &str, value: String| _ = sheet.get().map(|canvas| canvas.set_attribute(name, &value));
    Effect::new(move || {
        let list = |edges: &Edges| edges.all().iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
        let plan = scene.plan.get();
        let grid = plan.rulings().next();
        set("data-column-edges", grid.map(|grid| list(&grid.columns)).unwrap_or_default());
        set("data-row-edges", grid.map(|grid| list(&grid.rows)).unwrap_or_default());
    });
    Effect::new(move || {
        let view = scene.view.get();
        set("data-origin-x", view.origin.x.to_string());
        set("data-origin-y", view.origin.y.to_string());
        set("data-scale", view.scale.to_string());
    });
}

pub fn save_picture(scene: Scene) -> Option<()> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let pen = Pen::new(&canvas, scene.size.get(), SAVED_DENSITY, scene.palette.get())?;
    // Away from the page, only its legend says what a picture is of.
    let was_unfolded = scene.is_legend_unfolded.get();
    scene.is_legend_unfolded.set(true);
    picture::draw(&pen, scene);
    scene.is_legend_unfolded.set(was_unfolded);
    let name = download_stem(
        [
            scene.workspace.project.read().name.clone(),
            readout::title(scene),
            readout::place(scene),
            readout::caveat(scene).unwrap_or_default(),
        ]
        .join(" ")
        .trim_end(),
    ) + ".png";
    let save = Closure::once_into_js(move |blob: Option<Blob>| {
        blob.iter().for_each(|blob| download_blob(&name, blob))
    });
    canvas.to_blob(save.unchecked_ref()).ok()
}
