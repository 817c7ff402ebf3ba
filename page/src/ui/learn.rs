//! Guided lessons: the list to choose from, and the card that leads through one.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;
use workbench::protocol::OpenLesson;
use workbench::teach::{Bookmark, LESSONS, Lesson, LessonSource, Step};

use crate::edit::Workspace;
use crate::files::Opener;
use crate::frame::{Drawer, FocusLayout, Pane};
use crate::icon::{self, Icon};
use crate::results::{Results, Solving};

const LARGEST_FILE: f64 = 64e6;

#[derive(Clone, Copy)]
pub struct Course {
    /// Present for as long as a lesson is open, and saved with the work.
    pub bookmark: RwSignal<Option<Arc<Bookmark>>>,
    /// The bookmark's lesson, once it has been read.
    lesson: RwSignal<Option<Arc<Lesson>>>,
    workspace: Workspace,
    results: Results,
    layout: FocusLayout,
}

impl Course {
    pub fn provide() {
        let (bookmark, lesson) = (RwSignal::new(None), RwSignal::new(None));
        provide_context(Self {
            bookmark,
            lesson,
            workspace: Workspace::get(),
            results: Results::get(),
            layout: FocusLayout::get(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// A project has just been opened, in this lesson or in none.
    pub fn open(self, bookmark: Option<Bookmark>) {
        if bookmark.is_some() || self.bookmark.read_untracked().is_some() {
            self.layout.set(bookmark.is_some());
        }
        self.lesson.set(None);
        self.bookmark.set(bookmark.clone().map(Arc::new));
        let (Some(bookmark), opened) = (bookmark, self.workspace.opened.get_untracked()) else { return };
        spawn_local(async move {
            match self.results.ask_about(None, OpenLesson(bookmark.lesson)).await {
                _ if self.workspace.opened.get_untracked() != opened => {}
                Ok((lesson, _)) => self.lesson.set(Some(Arc::new(lesson))),
                Err(reason) => self.workspace.notify(reason, true),
            }
        });
    }

    fn mark(self, change: impl FnOnce(&mut Bookmark)) {
        if let Some(old) = self.bookmark.get_untracked() {
            let mut new = Bookmark::clone(&old);
            change(&mut new);
            if new != *old {
                self.bookmark.set(Some(Arc::new(new)));
            }
        }
    }
}

#[component]
pub fn LessonList() -> impl IntoView {
    let (opener, workspace) = (Opener::get(), Workspace::get());
    let entry = move |(number, (id, title, summary)): (usize, (&'static str, &'static str, &'static str))| {
        view! {
            <button class="choice" on:click=move |_| opener.open_lesson(LessonSource::BuiltIn(id.into()))>
                <strong>{format!("{}. {title}", number + 1)}</strong>
                <span class="hint">{summary}</span>
            </button>
        }
    };
    let open_file = move |event| {
        let Some(file) = event_target::<HtmlInputElement>(&event).files().and_then(|files| files.get(0))
        else {
            return;
        };
        spawn_local(async move {
            let text =
                if file.size() <= LARGEST_FILE { JsFuture::from(file.text()).await.ok() } else { None };
            match text.and_then(|text| text.as_string()) {
                Some(text) => opener.open_lesson(LessonSource::Text(text)),
                None => workspace.notify(format!("{} cannot be read as a lesson.", file.name()), true),
            }
        });
    };
    view! {
        <div class="lesson-list">{LESSONS.into_iter().enumerate().map(entry).collect_view()}</div>
        <label class="field">
            <span>"Or a lesson file from your teacher"</span>
            <input type="file" accept=".toml,.txt" data-testid="open-lesson" on:change=open_file />
        </label>
    }
}

/// Above the tools, while a lesson is open.
#[component]
pub fn LessonCard() -> impl IntoView {
    let course = Course::get();
    let place = Memo::new(move |_| {
        let lesson = course.lesson.get()?;
        let step = course.bookmark.get()?.step.min(lesson.steps.len().checked_sub(1)?);
        Some((lesson, step, course.workspace.opened.get()))
    });
    move || place.get().map(|(lesson, index, _)| untrack(|| card(course, &lesson, index)))
}

fn set_stage(step: &Step, workspace: Workspace) {
    let (drawer, solver) = (Drawer::get(), Solving::get());
    let (show, select) = (step.show.clone(), step.select.clone());
    Effect::new(move || {
        untrack(|| {
            let management = &workspace.project.get().management;
            let item = select
                .as_ref()
                .and_then(|name| management.find_constraint(name).or(management.find_variable(name)));
            workspace.select(item.into_iter().collect());
            drawer.pane.set(Pane::Map);
            show.as_ref().inspect(|title| drawer.show_titled(title));
            solver.live.set(true);
        });
    });
}

fn card(course: Course, lesson: &Lesson, index: usize) -> AnyView {
    let (workspace, results) = (course.workspace, Results::get());
    let (step, count) = (StoredValue::new(lesson.steps[index].clone()), lesson.steps.len());
    let Step { text, task, answer, solution, done, .. } = step.get_value();
    set_stage(&step.read_value(), workspace);

    let (typed, checked) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let passes = Memo::new(move |_| {
        results.current().is_some_and(|solved| {
            step.read_value().is_done(solved.project(), &solved.solution, &checked.read())
        })
    });
    let has_task = task.is_some();
    // A task stays done when the student plays on.
    Effect::new(move || {
        if has_task && passes.get() {
            course.mark(|bookmark| bookmark.reached = bookmark.reached.max(index + 1));
        }
    });
    let is_done = Memo::new(move |_| {
        !has_task || course.bookmark.get().is_some_and(|bookmark| bookmark.reached > index)
    });
    let check = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        checked.set(typed.get());
    };
    let feedback = move || match (is_done.get(), checked.read().is_empty()) {
        (true, _) if has_task => Some(view! { <p class="lesson-done">{format!("✓ {done}")}</p> }.into_any()),
        (false, false) => Some(
            view! { <p class="explore-bad">"Not quite. Look again, and give three digits."</p> }.into_any(),
        ),
        _ => None,
    };
    let (has_solution, is_last) = (!solution.is_empty(), index + 1 == count);
    let go_on =
        move |_| if is_last { course.open(None) } else { course.mark(|bookmark| bookmark.step = index + 1) };
    view! {
        <section class="lesson" aria-label="Lesson" data-testid="lesson">
            <div class="lesson-head">
                <h2>{lesson.title.clone()}</h2>
                <span class="hint">{format!("{} of {count}", index + 1)}</span>
                <button class="button quiet small" aria-label="Leave the lesson" on:click=move |_| course.open(None)>
                    <Icon path=icon::CLOSE />
                </button>
            </div>
            <div class="lesson-body" tabindex="0" role="group" aria-label="This step">
                {text.split("\n\n").map(|paragraph| view! { <p>{paragraph.to_owned()}</p> }).collect_view()}
                {task.map(|task| view! { <p class="lesson-task">{task}</p> })}
                <form class="explore-buttons" hidden=answer.is_none() on:submit=check>
                    <input aria-label="Your answer" autocomplete="off" on:input=move |event| typed.set(event_target_value(&event)) />
                    <button class="button">"Check"</button>
                </form>
                <div role="status">{feedback}</div>
            </div>
            <div class="explore-buttons">
                <button class="button small" disabled=index == 0 on:click=move |_| course.mark(|bookmark| bookmark.step = index.saturating_sub(1))>"Back"</button>
                <button
                    class="button small quiet"
                    hidden=move || !has_solution || is_done.get()
                    on:click=move |_| workspace.update(|editor| editor.apply_edits("Show me", &solution))
                >
                    "Show me"
                </button>
                <button class="button small primary lesson-next" disabled=move || !is_done.get() on:click=go_on>
                    {if is_last { "Finish" } else { "Next" }}
                </button>
            </div>
        </section>
    }
    .into_any()
}
