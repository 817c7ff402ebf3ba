//! What the rest of the page may ask of the map.

use std::sync::Arc;

use gwm::model::Cell;
use leptos::prelude::*;
use workbench::plot::Chances;
use workbench::plot::chart::Transect;

/// A field that another panel shows on the map in place of heads.
#[derive(Clone)]
pub struct Overlay {
    pub title: String,
    pub unit: String,
    /// Listed as heads are; NaN is left blank.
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
    /// What a panel offers to show.
    pub offered: RwSignal<Option<Overlay>>,
    /// The user has chosen something else, until they choose it again or another is offered.
    pub(super) is_set_aside: RwSignal<bool>,
    /// The line of the cross-section on show.
    pub transect: RwSignal<Option<Transect>>,
    /// That the limits hold, while a view tells of it.
    pub chances: RwSignal<Option<Arc<Chances>>>,
}

impl MapState {
    pub fn provide() {
        let (offered, is_set_aside) = (RwSignal::new(None::<Overlay>), RwSignal::new(false));
        let title = Memo::new(move |_| offered.read().as_ref().map(|overlay| overlay.title.clone()));
        Effect::new(move || {
            title.with(|_| ());
            is_set_aside.set(false);
        });
        provide_context(Self {
            offered,
            is_set_aside,
            transect: RwSignal::new(None),
            chances: RwSignal::new(None),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// The offered field, while it is on the map.
    pub(super) fn overlay(self) -> Option<Overlay> {
        self.offered.get().filter(|_| !self.is_set_aside.get())
    }

    pub(super) fn takes_clicks(self) -> bool {
        self.overlay().is_some_and(|overlay| overlay.on_click.is_some())
    }
}
