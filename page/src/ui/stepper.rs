//! Buttons, and perhaps a slider, that step through layers, periods or iterations.

use leptos::prelude::*;

use crate::icon::Icon;

/// Chooses one of `count` things, counted from 1 for the reader.
#[component]
pub fn Stepper(
    name: &'static str,
    index: Signal<usize>,
    count: Signal<usize>,
    set: Callback<usize>,
    #[prop(optional)] slider: bool,
) -> impl IntoView {
    let button = move |word: &str, path: &'static str, by: isize| {
        let target = move || index.get().checked_add_signed(by).filter(|&target| target < count.get());
        view! {
            <button
                class="button quiet small"
                aria-label=format!("{word} {}", name.to_lowercase())
                aria-disabled=move || target().is_none().to_string()
                on:click=move |_| _ = target().map(|target| set.run(target))
            >
                <Icon path />
            </button>
        }
    };
    let slide = move |event| {
        _ = event_target_value(&event).parse::<usize>().map(|number| set.run(number.saturating_sub(1)))
    };
    let range = move || {
        // The value is set again after the maximum, which may have cut it short.
        let value = move || (index.get() + 1).min(count.get());
        view! { <input type="range" aria-label=name min="1" max=count prop:value=value on:input=slide /> }
    };
    view! {
        <div class="stepper">
            {button("Previous", "m14 7-5 5 5 5", -1)}
            <span>{name} " " <b>{move || index.get() + 1}</b> " of " {count}</span>
            {button("Next", "m10 7 5 5-5 5", 1)}
            {slider.then(range)}
        </div>
    }
}
