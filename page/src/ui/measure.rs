//! What pictures need to know of the page: an element's size, and the theme's colours.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::ResizeObserver;
use workbench::plot::chart::Palette;
use workbench::plot::{Point, Rgb};

use crate::theme::Theme;

/// The size of `element` in CSS pixels; zero until it is laid out.
pub fn measured(element: NodeRef<Div>) -> Signal<Point> {
    let size = RwSignal::new(Point::default());
    let resized = StoredValue::new_local(Closure::<dyn Fn()>::new(move || {
        if let Some(element) = element.try_get_untracked().flatten() {
            size.set(Point::new(element.client_width().into(), element.client_height().into()));
        }
    }));
    if let Ok(observer) = resized.with_value(|resized| ResizeObserver::new(resized.as_ref().unchecked_ref()))
    {
        let watcher = observer.clone();
        element.on_load(move |element| watcher.observe(&element));
        on_cleanup(move || observer.disconnect());
    }
    size.into()
}

/// The style sheets' tokens. The size of text follows the window's, so it is read again when `size` changes.
pub fn palette(size: Signal<Point>) -> Memo<Palette> {
    let dark = Theme::get().dark;
    Memo::new(move |_| {
        dark.track();
        size.track();
        let style = document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
        let token = |name: &str| {
            style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default()
        };
        let colour = |name: &str| Rgb::parse(&token(name)).unwrap_or_default();
        Palette {
            background: colour("--surface"),
            grid: colour("--border"),
            text: colour("--text"),
            muted: colour("--muted"),
            accent: colour("--accent"),
            good: colour("--good"),
            warning: colour("--warn"),
            bad: colour("--bad"),
            withdrawal: colour("--withdrawal"),
            injection: colour("--injection"),
            binding: colour("--binding"),
            font: token("--font"),
            font_size: token("font-size").trim_end_matches("px").parse().unwrap_or(16.0) * 0.8125,
        }
    })
}
