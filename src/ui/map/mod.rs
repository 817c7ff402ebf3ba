//! The canvas map.

use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct MapState;

impl MapState {
    pub fn provide() -> Self {
        provide_context(Self);
        Self
    }
}

#[component]
pub fn MapPane() -> impl IntoView {
    view! { <section class="map" aria-label="Map"></section> }
}
