//! The controls of the maker. Each shows the draft as it was when the form was drawn, and writes to it.

use std::rc::Rc;
use std::sync::Arc;

use gwm::lessons::{Lesson, Step};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use workbench::editor::Checked;

use crate::edit::Reason;
use crate::learn::Course;

/// Takes a control's text. A refusal says what was expected.
type Entry = Box<dyn Fn(&mut Lesson, &str) -> Checked>;
type Action = Rc<dyn Fn(&mut Lesson, usize)>;

#[derive(Clone, Copy)]
pub struct Form {
    pub course: Course,
    /// The step on show.
    pub step: RwSignal<usize>,
    /// Fires when controls come or go.
    pub shape: Trigger,
}

impl Form {
    pub fn change<T>(self, change: impl FnOnce(&mut Lesson) -> T) -> Option<T> {
        self.course.draft.write().as_mut().map(|draft| change(Arc::make_mut(draft)))
    }

    /// Draws the form again, and leaves the keyboard's focus in its place.
    pub fn reshape(self) {
        let controls = || {
            let list = document().query_selector_all(".maker :is(input, select, textarea, button)").ok();
            list.into_iter().flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index)))
        };
        let active = document().active_element().map(web_sys::Node::from);
        let place = controls().position(|control| Some(control) == active);
        self.shape.notify();
        request_animation_frame(move || {
            let is_lost = document()
                .active_element()
                .is_none_or(|active| !matches!(active.closest(".maker"), Ok(Some(_))));
            if let Some(control) = place.filter(|_| is_lost).and_then(|place| controls().nth(place)) {
                _ = control.unchecked_into::<HtmlElement>().focus();
            }
        });
    }

    pub fn line(
        self,
        label: &str,
        value: String,
        enter: impl Fn(&mut Lesson, &str) -> Checked + 'static,
    ) -> AnyView {
        self.text(label, value, 1, Box::new(enter))
    }

    pub fn lines(
        self,
        label: &str,
        value: String,
        rows: usize,
        enter: impl Fn(&mut Lesson, &str) + 'static,
    ) -> AnyView {
        let enter = move |draft: &mut Lesson, text: &str| {
            enter(draft, text);
            Ok(())
        };
        self.text(label, value, rows, Box::new(enter))
    }

    fn text(self, label: &str, value: String, rows: usize, enter: Entry) -> AnyView {
        let reason = RwSignal::new(None::<String>);
        let on_input = move |event: web_sys::Event| {
            reason.set(self.change(|draft| enter(draft, &event_target_value(&event))).and_then(Result::err));
        };
        let is_invalid = move || reason.read().is_some().to_string();
        let control = match rows {
            1 => view! { <input autocomplete="off" prop:value=value aria-invalid=is_invalid on:input=on_input /> }.into_any(),
            _ => view! { <textarea rows=rows prop:value=value on:input=on_input /> }.into_any(),
        };
        view! { <div><label class="field"><span>{label.to_owned()}</span>{control}</label><Reason text=reason /></div> }.into_any()
    }

    /// `choose` gets the place of the option.
    pub fn list(
        self,
        label: &str,
        options: Vec<String>,
        chosen: usize,
        choose: impl Fn(&mut Lesson, usize) + 'static,
    ) -> AnyView {
        self.list_of(label, options, chosen, Rc::new(choose))
    }

    fn list_of(self, label: &str, options: Vec<String>, chosen: usize, choose: Action) -> AnyView {
        let option = |(index, text): (usize, String)| view! { <option value=index selected=index == chosen>{text}</option> };
        let on_change = move |event: web_sys::Event| {
            self.change(|draft| choose(draft, event_target_value(&event).parse().unwrap_or(0)));
            self.reshape();
        };
        view! {
            <label class="field">
                <span>{label.to_owned()}</span>
                <select aria-label=label.to_owned() on:change=on_change>{options.into_iter().enumerate().map(option).collect_view()}</select>
            </label>
        }
        .into_any()
    }

    /// A list whose first entry stands for nothing, and is chosen unless `chosen` is among `names`.
    pub fn optional(
        self,
        label: &str,
        none: &str,
        names: Vec<String>,
        chosen: Option<&str>,
        choose: impl Fn(&mut Lesson, Option<usize>) + 'static,
    ) -> AnyView {
        let place = names.iter().position(|name| Some(name.as_str()) == chosen).map_or(0, |place| place + 1);
        self.list(label, [vec![none.to_owned()], names].concat(), place, move |draft, place| {
            choose(draft, place.checked_sub(1))
        })
    }

    pub fn tick(self, label: &str, is_ticked: bool, set: impl Fn(&mut Lesson, bool) + 'static) -> AnyView {
        self.tick_of(label, is_ticked, Rc::new(move |draft, ticked| set(draft, ticked == 1)))
    }

    fn tick_of(self, label: &str, is_ticked: bool, set: Action) -> AnyView {
        let on_change = move |event: web_sys::Event| {
            _ = self.change(|draft| set(draft, event_target_checked(&event).into()))
        };
        view! { <label class="check"><input type="checkbox" prop:checked=is_ticked on:change=on_change />{label.to_owned()}</label> }.into_any()
    }

    pub fn button(self, text: &'static str, label: String, act: impl Fn(&mut Lesson) + 'static) -> AnyView {
        self.button_of(text, label, Rc::new(move |draft, _| act(draft)))
    }

    fn button_of(self, text: &'static str, label: String, act: Action) -> AnyView {
        let on_click = move |_| {
            self.change(|draft| act(draft, 0));
            self.reshape();
        };
        view! { <button class="button small" aria-label=label on:click=on_click>{text}</button> }.into_any()
    }

    /// The step on show, in `draft`.
    pub fn step_in(self, draft: &mut Lesson) -> &mut Step {
        let index = self.step.get_untracked();
        draft.steps.resize_with(draft.steps.len().max(index + 1), Step::default);
        &mut draft.steps[index]
    }
}

/// Controls side by side.
pub fn row(controls: Vec<AnyView>) -> AnyView {
    view! { <div class="maker-row">{controls}</div> }.into_any()
}

pub fn group(title: String, controls: Vec<AnyView>) -> AnyView {
    view! { <fieldset><legend class="section-title">{title}</legend>{controls}</fieldset> }.into_any()
}

pub fn hint(text: impl Into<String>) -> AnyView {
    view! { <p class="hint">{text.into()}</p> }.into_any()
}
