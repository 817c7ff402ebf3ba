//! A toolbar button that drops a list of choices.

use leptos::html;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::icon::{self, Icon};

#[component]
pub fn Menu(label: &'static str, icon: &'static str, children: Children) -> impl IntoView {
    let open = RwSignal::new(false);
    let (root, button) = (NodeRef::<html::Div>::new(), NodeRef::<html::Button>::new());
    let close_if_outside = move |event: &web_sys::Event| {
        let target = event.target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
        if open.get_untracked() && !root.get_untracked().is_some_and(|root| root.contains(target.as_ref())) {
            open.set(false);
        }
    };
    window_event_listener(leptos::ev::pointerdown, move |event| close_if_outside(&event));
    window_event_listener(leptos::ev::focusin, move |event| close_if_outside(&event));
    let close = move || {
        open.set(false);
        button.get_untracked().inspect(|button| _ = button.focus());
    };
    let on_key = move |event: KeyboardEvent| {
        let from: HtmlElement = event_target(&event);
        let to = match event.key().as_str() {
            "Escape" => return close(),
            "ArrowDown" if from.matches(".choice") == Ok(true) => from.next_element_sibling(),
            "ArrowDown" => root.get_untracked().and_then(|root| root.query_selector(".choice").ok()?),
            "ArrowUp" => from.previous_element_sibling(),
            _ => return,
        };
        event.prevent_default();
        to.inspect(|to| _ = to.unchecked_ref::<HtmlElement>().focus());
    };
    view! {
        <div class="menu" node_ref=root on:keydown=on_key>
            <button
                class="button quiet"
                node_ref=button
                title=label
                aria-expanded=move || open.get().to_string()
                on:click=move |_| open.update(|open| *open = !*open)
            >
                <Icon path=icon />
                <span class="toolbar-label">{label}</span>
                <Icon path=icon::CHEVRON_DOWN />
            </button>
            <div class="menu-list" hidden=move || !open.get() on:click=move |_| close()>
                {children()}
            </div>
        </div>
    }
}

#[component]
pub fn MenuItem(
    title: &'static str,
    #[prop(optional)] tag: &'static str,
    detail: &'static str,
    act: impl Fn() + 'static,
) -> impl IntoView {
    view! {
        <button class="choice" on:click=move |_| act()>
            <strong>{title}" "<small>{tag.to_uppercase()}</small></strong>
            <span class="hint">{detail}</span>
        </button>
    }
}
