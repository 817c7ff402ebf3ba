//! What the rest of the page may ask of the map.

use std::sync::Arc;

use gwm::model::Cell;
use gwm::plot::chart::Transect;
use leptos::prelude::*;

/// A field that another panel shows on the map in place of heads.
#[derive(Clone)]
pub struct Overlay {
    pub title: String,
    pub unit: String,
    /// By layer, row and column; NaN is left blank.
    pub values: Arc<Vec<f64>>,
    /// Colour by sign, about zero.
    pub diverging: bool,
    /// Replaces the tool's hint.
    pub hint: String,
    /// Gets clicks on cells while the Select tool is in use, also those made with the keyboard.
    pub on_click: Option<Callback<Cell>>,
}

#[derive(Clone, Copy)]
pub struct MapState {
    /// The map clears it when the user chooses something else to show.
    pub overlay: RwSignal<Option<Overlay>>,
    /// The line of the cross-section on show.
    pub transect: RwSignal<Option<Transect>>,
}

impl MapState {
    pub fn provide() {
        provide_context(Self { overlay: RwSignal::new(None), transect: RwSignal::new(None) });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub(super) fn takes_clicks(self) -> bool {
        self.overlay.read().as_ref().is_some_and(|overlay| overlay.on_click.is_some())
    }
}
