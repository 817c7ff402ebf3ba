//! The one dialog that shows any guide. The annex gives its parts as HTML, and this sends back what is entered.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use leptos::{ev, html};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, HtmlInputElement};
use workbench::editor::guide::{Answers, Change, Consultation, Part, Standpoint, Topic};
use workbench::protocol::{Consult, Files};

use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::files::Opener;
use crate::results::{Link, Results};

/// Opens guides.
#[derive(Clone, Copy)]
pub struct Guides {
    workspace: Workspace,
    dialogs: Dialogs,
    results: Results,
}

impl Guides {
    pub fn get() -> Self {
        Self { workspace: Workspace::get(), dialogs: Dialogs::get(), results: Results::get() }
    }

    pub fn show(self, topic: Topic) {
        self.begin(topic, None);
    }

    /// The guide of each file in turn.
    pub fn show_files(self, files: Files) {
        self.begin(Topic::Dropped(0), Some(files));
    }

    fn begin(self, topic: Topic, files: Option<Files>) {
        // Only the dialog holds the files and the worker, so both go when it closes.
        let files = Arc::new(std::sync::Mutex::new(files));
        self.dialogs.show(topic.title(), move || {
            self.view(topic, files.lock().ok().and_then(|mut files| files.take()))
        });
    }

    fn view(self, topic: Topic, files: Option<Files>) -> AnyView {
        let sitting = Rc::new(Sitting {
            guides: self,
            opener: Opener::get(),
            worker: if files.is_some() { Link::to_annex() } else { self.results.annex() },
            topic: Cell::new(topic),
            files: RefCell::new(files),
            answers: RefCell::default(),
            shown: RefCell::default(),
            is_stale: Cell::new(false),
            is_submitted: Cell::new(false),
            body: NodeRef::new(),
            state: RwSignal::default(),
        });
        sitting.refresh();
        let (body, state, dialogs) = (sitting.body, sitting.state, self.dialogs);
        let [typing, clicking, submitting, skipping] = [(); 4].map(|()| sitting.clone());
        let on_submit = move |event: ev::SubmitEvent| {
            event.prevent_default();
            submitting.is_submitted.set(true);
            submitting.refresh();
        };
        let on_skip = move |event: ev::MouseEvent| {
            if event.detail() < 2 {
                skipping.go_on();
            }
        };
        view! {
            <form class="guide" aria-busy=move || state.read().is_busy.to_string() on:submit=on_submit>
                <div class="guide-parts" node_ref=body on:input=move |event| typing.take_input(&event) on:click=move |event| _ = clicking.take_click(&event)></div>
                <div class="actions" on:click=ignore_repeat>
                    <button type="button" class="button" on:click=move |_| dialogs.close()>"Cancel"</button>
                    <button type="button" class="button" hidden=move || !state.read().has_next on:click=on_skip>"Skip this file"</button>
                    <button type="submit" class="button primary" disabled=move || state.with(|state| !state.is_ready && !state.is_busy)>
                        {move || state.read().action.clone().unwrap_or_else(|| "Apply".into())}
                    </button>
                </div>
            </form>
        }
        .into_any()
    }
}

/// A double click must not reach the next file.
fn ignore_repeat(event: ev::MouseEvent) {
    if event.detail() > 1 {
        event.prevent_default();
    }
}

#[derive(Default)]
struct State {
    is_busy: bool,
    is_ready: bool,
    has_next: bool,
    action: Option<String>,
}

/// One open dialog.
struct Sitting {
    guides: Guides,
    opener: Opener,
    worker: Link,
    topic: Cell<Topic>,
    files: RefCell<Option<Files>>,
    answers: RefCell<Answers>,
    shown: RefCell<Vec<(Part, Element)>>,
    /// The answers have changed since the worker was asked.
    is_stale: Cell<bool>,
    is_submitted: Cell<bool>,
    body: NodeRef<html::Div>,
    state: RwSignal<State>,
}

impl Sitting {
    fn set(self: &Rc<Self>, label: String, text: String) {
        self.answers.borrow_mut().retain(|(known, _)| *known != label);
        self.answers.borrow_mut().push((label, text));
        self.is_submitted.set(false);
        self.refresh();
    }

    fn take_input(self: &Rc<Self>, event: &web_sys::Event) {
        let field: HtmlInputElement = event_target(event);
        let is_box = field.get_attribute("type").is_some_and(|kind| kind == "checkbox");
        self.set(field.name(), if is_box { field.checked().to_string() } else { field.value() });
    }

    /// On a picture that takes points, or on the button that clears them.
    fn take_click(self: &Rc<Self>, event: &ev::MouseEvent) -> Option<()> {
        let target = event_target::<Element>(event).closest("svg[name], button[name]").ok()??;
        let (label, frame) = (target.get_attribute("name")?, target.get_bounding_client_rect());
        let mut points = String::new();
        if target.tag_name() == "svg" {
            points.extend(
                self.answers
                    .borrow()
                    .iter()
                    .filter(|(known, _)| *known == label)
                    .map(|(_, text)| text.as_str()),
            );
            let x = (f64::from(event.client_x()) - frame.left()) / frame.width();
            points += &format!(" {x},{}", (f64::from(event.client_y()) - frame.top()) / frame.height());
        }
        self.set(label, points);
        Some(())
    }

    fn go_on(self: &Rc<Self>) {
        match self.topic.get() {
            Topic::Dropped(index) if self.state.read_untracked().has_next => {
                self.topic.set(Topic::Dropped(index + 1));
                self.answers.take();
                self.is_submitted.set(false);
                self.state.write().has_next = false;
                self.show(Vec::new());
                self.refresh();
            }
            _ => self.guides.dialogs.close(),
        }
    }

    /// At most one question is under way, and only an answer to the latest is used.
    fn refresh(self: &Rc<Self>) {
        self.is_stale.set(true);
        // What has not been seen is not applied.
        self.is_submitted.set(self.is_submitted.get() && !self.shown.borrow().is_empty());
        if std::mem::replace(&mut self.state.write().is_busy, true) {
            return;
        }
        let sitting = self.clone();
        spawn_local(async move {
            while sitting.is_stale.replace(false) {
                let project = sitting.guides.workspace.project.get_untracked();
                let reply = sitting.worker.inquire(Some(project), sitting.question()).await;
                if sitting.state.is_disposed() {
                    return;
                }
                if !sitting.is_stale.get() {
                    sitting.receive(reply);
                }
            }
            sitting.state.try_update(|state| state.is_busy = false);
        });
    }

    fn question(&self) -> Consult {
        let standpoint = self.guides.workspace.read(|editor| Standpoint {
            layer: editor.layer(),
            period: editor.period(),
            selection: editor.selection().to_vec(),
        });
        let (files, answers) = (self.files.take(), self.answers.borrow().clone());
        Consult { topic: self.topic.get(), files, standpoint, answers, wants_change: self.is_submitted.get() }
    }

    fn receive(self: &Rc<Self>, reply: Result<Consultation, String>) {
        self.is_submitted.set(false);
        let applied = reply.and_then(|Consultation { parts, action, has_next, outcome }| {
            self.show(parts);
            self.state.set(State {
                is_busy: true,
                is_ready: outcome.is_ok(),
                has_next,
                action: Some(action),
            });
            outcome.ok().flatten().map_or(Ok(()), |change| self.apply(change))
        });
        if let Err(reason) = applied {
            self.guides.dialogs.close();
            self.guides.workspace.notify(reason, true);
        }
    }

    fn apply(self: &Rc<Self>, change: Change) -> Result<(), String> {
        if !change.is_new_project {
            self.guides.workspace.update(|editor| editor.apply(change))?;
        } else if !self.opener.open_made(Arc::unwrap_or_clone(change.project)) {
            return Ok(());
        }
        self.go_on();
        Ok(())
    }

    /// Leaves in place what is unchanged, and the field that is being used.
    fn show(&self, parts: Vec<Part>) {
        let Some(body) = self.body.get_untracked() else { return };
        let (mut before, active) = (self.shown.take(), document().active_element());
        let is_first = before.is_empty();
        before.retain(|(old, element)| {
            let is_in_use = element.tag_name() == "LABEL" && element.contains(active.as_deref());
            let stays = parts.iter().any(|new| new.key == old.key && (is_in_use || new.html == old.html));
            if !stays {
                element.remove();
            }
            stays
        });
        let mut last: Option<Element> = None;
        for part in parts {
            let kept =
                before.iter().position(|(old, _)| old.key == part.key).map(|place| before.remove(place));
            let Some(shown) = kept.or_else(|| {
                let next = |last: Option<&Element>| {
                    last.map_or(body.first_element_child(), Element::next_element_sibling)
                };
                _ = match &last {
                    Some(last) => last.insert_adjacent_html("afterend", &part.html),
                    None => body.insert_adjacent_html("afterbegin", &part.html),
                };
                Some((part, next(last.as_ref())?))
            }) else {
                continue;
            };
            last = Some(shown.1.clone());
            self.shown.borrow_mut().push(shown);
        }
        if let Some(field) =
            body.query_selector("input, select, textarea").ok().flatten().filter(|_| is_first)
        {
            _ = field.unchecked_into::<HtmlElement>().focus();
        }
    }
}
