//! Light or dark: the system's choice until the user makes one.

use leptos::prelude::*;

const KEY: &str = "gwm.theme";

#[derive(Clone, Copy)]
pub struct Theme {
    /// The style sheets' tokens have already changed when this does.
    pub dark: RwSignal<bool>,
}

impl Theme {
    pub fn provide() {
        let chosen = preferences().and_then(|storage| storage.get_item(KEY).ok().flatten());
        let system = window().match_media("(prefers-color-scheme: dark)").ok().flatten();
        let dark = chosen.map_or(system.is_some_and(|query| query.matches()), |name| name == "dark");
        apply(dark);
        provide_context(Self { dark: RwSignal::new(dark) });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn toggle(self) {
        let dark = !self.dark.get_untracked();
        apply(dark);
        self.dark.set(dark);
        // Where storage is blocked, the choice lasts for this visit.
        if let Some(storage) = preferences() {
            _ = storage.set_item(KEY, name(dark));
        }
    }
}

fn preferences() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

fn name(dark: bool) -> &'static str {
    if dark { "dark" } else { "light" }
}

fn apply(dark: bool) {
    if let Some(root) = document().document_element() {
        _ = root.set_attribute("data-theme", name(dark));
    }
}
