//! The strip above the drawer: its three places, and the tabs of the one that is chosen.

use leptos::prelude::*;
use web_sys::KeyboardEvent;
use workbench::editor::TableKind;

use super::finder::FindButton;
use super::menu::{Menu, MenuItem};
use super::tabs::{PROBLEMS, Place, Tab};
use super::{Drawer, focus};
use crate::icon::{self, Icon};

#[component]
pub fn DrawerBar() -> impl IntoView {
    let drawer = Drawer::get();
    let place = Memo::new(move |_| drawer.find(drawer.tab.get()).map(|tab| tab.place));
    let titles = move |is_listed: bool| {
        Memo::new(move |_| {
            let tabs = drawer.tabs().into_iter().filter(|tab| Some(tab.place) == place.get());
            let wanted = tabs.filter(|tab| (!tab.is_unused() || tab.title == drawer.tab.get()) == is_listed);
            wanted.map(|tab| tab.title).collect::<Vec<_>>()
        })
    };
    let (listed, waiting) = (titles(true), titles(false));
    let on_key = move |event: KeyboardEvent| {
        let titles = listed.get_untracked();
        let at = titles.iter().position(|&title| title == drawer.tab.get_untracked()).unwrap_or(0);
        let to = match event.key().as_str() {
            "ArrowRight" => at + 1,
            "ArrowLeft" => at + titles.len() - 1,
            "Home" => 0,
            "End" => titles.len() - 1,
            _ => return,
        };
        event.prevent_default();
        drawer.show(titles[to % titles.len()]);
        focus(&format!("#{}", tab_id(drawer.tab.get_untracked())));
    };
    // Problems must not pass unseen from the other places.
    let problems = move || {
        drawer.find(PROBLEMS).filter(|_| place.get() != Some(Place::Problem)).map_or(0, |tab| tab.count.get())
    };
    let place_button = move |own: Place| {
        view! {
            <button aria-pressed=move || (place.get() == Some(own)).to_string() on:click=move |_| drawer.go_to(own)>
                {own.title()}
                <span class="tab-count warn" aria-hidden="true" hidden=move || own != Place::Problem || problems() == 0>{problems}</span>
            </button>
        }
    };
    let addition = move |title: &'static str| {
        let detail = drawer.find(title).map_or("", |tab| tab.purpose);
        view! { <MenuItem title detail act=move || drawer.show(title) /> }
    };
    let menu = move |own: Place, label, icon| {
        let titles = move || if place.get() == Some(own) { waiting.get() } else { Vec::new() };
        view! {
            <div class="drawer-add" hidden=move || titles().is_empty()>
                <Menu label icon>{move || titles().into_iter().map(addition).collect_view()}</Menu>
            </div>
        }
    };
    view! {
        <div class="drawer-bar">
            <div class="segmented places" role="group" aria-label="Places">{Place::ALL.map(place_button)}</div>
            <div class="tabs" role="tablist" aria-label="Tables and results" on:keydown=on_key>
                <For each=move || listed.get() key=|&title| title let:title>{drawer.find(title).map(|tab| view! { <TabButton tab /> })}</For>
            </div>
            {menu(Place::Problem, "Add table", icon::TABLE)}
            {menu(Place::Explore, "Algorithms", icon::STEPS)}
            <FindButton />
            <button
                class="button quiet small drawer-toggle"
                aria-label="Drawer"
                title="Show or hide the drawer"
                aria-expanded=move || drawer.is_open().to_string()
                on:click=move |_| drawer.toggle()
            >
                {move || view! { <Icon path=if drawer.is_open() { icon::CHEVRON_DOWN } else { icon::CHEVRON_UP } /> }}
            </button>
        </div>
    }
}

pub fn tab_id(title: &str) -> String {
    format!("tab-{}", title.to_lowercase().replace(' ', "-"))
}

#[component]
fn TabButton(tab: Tab) -> impl IntoView {
    let Tab { title, table, count, .. } = tab;
    let drawer = Drawer::get();
    let chosen = move || drawer.tab.get() == title;
    view! {
        <button
            class="tab"
            id=tab_id(title)
            role="tab"
            title=table.map(TableKind::file_types)
            aria-controls="drawer-panel"
            aria-selected=move || chosen().to_string()
            tabindex=move || if chosen() { "0" } else { "-1" }
            on:click=move |_| drawer.show(title)
        >
            {title}
            <span class="tab-count" class:warn=title == PROBLEMS aria-hidden="true" hidden=move || count.get() == 0>{count}</span>
        </button>
    }
}
