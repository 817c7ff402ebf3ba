//! The open lesson: its steps, the student's answers, and the problem that each step puts on the bench.

mod answering;

use std::sync::Arc;

use gwm::lessons::{Ask, Handout, Lesson};
use gwm::model::Project;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Json, OpenLesson, PoseStep};
use workbench::teach::{Bookmark, drafting};

use crate::edit::Workspace;
use crate::files::Origin;
use crate::frame::FocusLayout;
use crate::results::{Results, Solving};

crate::handle::handle!(Course, CourseParts);

pub struct CourseParts {
    /// Saved with the work, also once the lesson is closed.
    pub bookmark: RwSignal<Option<Arc<Bookmark>>>,
    /// The assignment that is being made of the open project. Saved with the work.
    pub draft: RwSignal<Option<Arc<Lesson>>>,
    /// Present while the lesson is open, once it has been read.
    pub(super) handout: RwSignal<Option<Arc<Handout>>>,
    /// The student's last press is being acted on, and another must wait.
    pub(super) busy: RwSignal<bool>,
    /// The project as the step put it on the bench.
    posed: RwSignal<Option<Arc<Project>>>,
    pub(super) workspace: Workspace,
    pub(super) results: Results,
    solver: Solving,
    layout: FocusLayout,
}

impl Course {
    pub fn provide() {
        let course = Self::new(CourseParts {
            bookmark: RwSignal::new(None),
            draft: RwSignal::new(None),
            handout: RwSignal::new(None),
            busy: RwSignal::new(false),
            posed: RwSignal::new(None),
            workspace: Workspace::get(),
            results: Results::get(),
            solver: Solving::get(),
            layout: FocusLayout::get(),
        });
        provide_context(course);
        Effect::new(move || {
            let hides = course.hides_results();
            untrack(|| course.solver.hide_results(hides));
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub(super) fn is_open(self) -> bool {
        self.bookmark.get().is_some_and(|bookmark| !bookmark.is_closed)
    }

    /// Also until the lesson has been read, since it may turn out to ask for that.
    fn hides_results(self) -> bool {
        let hides =
            |bookmark: &Bookmark, handout: &Handout| bookmark.hides_results(handout, self.is_changed());
        self.is_open() && self.ask(hides).unwrap_or(true)
    }

    /// Whether the problem on the bench is no longer the step's own.
    pub(super) fn is_changed(self) -> bool {
        let project = self.workspace.project.get();
        self.posed.get().is_some_and(|posed| !is_same_problem(&posed, &project))
    }

    /// None unless a lesson is open.
    pub(super) fn ask<T>(self, question: impl FnOnce(&Bookmark, &Handout) -> T) -> Option<T> {
        Some(question(&*self.bookmark.get()?, &*self.handout.get()?))
    }

    /// A project has just been opened, in a lesson or in none.
    pub fn open(self, origin: &Origin) {
        let (bookmark, handout, draft) = match origin {
            Origin::Lesson { bookmark, handout, .. } => (Some(bookmark.clone()), Some(handout.clone()), None),
            Origin::Saved(entry) => {
                (Bookmark::from_text(&entry.bookmark), None, drafting::from_text(&entry.draft))
            }
            Origin::Draft(draft) => (None, None, Some(Lesson::clone(draft))),
            Origin::Template { .. } | Origin::Files => (None, None, None),
        };
        let is_read = handout.is_some();
        self.draft.set(draft.map(Arc::new));
        self.busy.set(false);
        self.posed.set(Some(self.workspace.project.get_untracked()));
        self.set(bookmark, handout);
        if !is_read && untrack(|| self.is_open()) {
            self.act(move |bookmark| async move {
                let read = self.results.ask_about(None, OpenLesson(bookmark.seat())).await.map(|read| read.0);
                let posed = match &read {
                    Ok(handout) => self.problem_of(bookmark.step, &bookmark, handout).await.ok(),
                    Err(_) => None,
                };
                Box::new(move || {
                    self.posed.set(posed.map(Arc::new));
                    self.set(
                        Some(Bookmark { is_closed: read.is_err(), ..Bookmark::clone(&bookmark) }),
                        read.clone().ok(),
                    );
                    read.map(drop)
                }) as Then
            });
        }
    }

    fn set(self, bookmark: Option<Bookmark>, handout: Option<Handout>) {
        untrack(|| {
            let was_open = self.is_open();
            self.bookmark.set(bookmark.map(Arc::new));
            self.handout.set(handout.map(Arc::new));
            if was_open || self.is_open() {
                self.layout.set(self.is_open());
            }
            self.solver.hide_results(self.hides_results());
        });
    }

    /// The answers stay with the work, and are there when the lesson is opened again.
    pub(super) fn close(self) {
        let bookmark = self.bookmark.get_untracked().filter(|bookmark| !bookmark.answers.is_empty());
        self.set(bookmark.map(|bookmark| Bookmark { is_closed: true, ..Bookmark::clone(&bookmark) }), None);
    }

    fn change(self, change: impl FnOnce(&mut Bookmark)) {
        if let Some(old) = self.bookmark.get_untracked() {
            let mut new = Bookmark::clone(&old);
            change(&mut new);
            if new != *old {
                self.bookmark.set(Some(Arc::new(new)));
            }
        }
    }

    /// Waits for the worker, and then acts on its answer, unless the lesson has been left meanwhile.
    fn act<F: Future<Output = Then> + 'static>(self, task: impl FnOnce(Arc<Bookmark>) -> F) {
        if let Some(bookmark) = self.bookmark.get_untracked().filter(|_| !self.busy.get_untracked()) {
            self.busy.set(true);
            self.see_through(Box::pin(task(bookmark)), true);
        }
    }

    fn see_through(self, task: std::pin::Pin<Box<dyn Future<Output = Then>>>, was_busy: bool) {
        let opened = self.workspace.opened.get_untracked();
        spawn_local(async move {
            let then = task.await;
            if self.workspace.opened.get_untracked() != opened {
                return;
            }
            self.busy.update(|busy| *busy &= !was_busy);
            if let Some(Err(reason)) = untrack(|| self.is_open().then(then)) {
                self.workspace.notify(reason, true);
            }
        });
    }

    /// As one undo step, so that nothing the student did is lost.
    fn put_on_bench(self, label: &str, project: &Project) {
        let (before, selection) =
            (self.workspace.project.get_untracked(), self.workspace.selection.get_untracked());
        if !is_same_problem(&before, project) {
            self.workspace.update(|editor| editor.adopt(label, project));
            self.workspace.select(selection);
            self.results.hidden.set(self.hides_results_on_bench());
            self.solver.start_over();
        }
        self.solver.hide_results(self.hides_results_on_bench());
    }

    fn hides_results_on_bench(self) -> bool {
        self.posed.set(Some(self.workspace.project.get_untracked()));
        self.hides_results()
    }

    /// A step's problem, as far as the student has come with it.
    async fn problem_of(
        self,
        step: usize,
        bookmark: &Bookmark,
        handout: &Handout,
    ) -> Result<Project, String> {
        let is_prediction = handout.steps.get(step).is_some_and(|posed| posed.ask == Some(Ask::Prediction));
        let (answer, is_solved) =
            (bookmark.answer(step).cloned().map(Json), is_prediction && bookmark.is_settled(handout, step));
        self.results.ask(PoseStep { seat: bookmark.seat(), step, answer, is_solved }).await
    }

    pub fn turn_to(self, step: usize) {
        let Some(handout) = self.handout.get_untracked() else { return };
        let step = step.min(handout.steps.len());
        if handout.carries_on || step == handout.steps.len() {
            return self.change(|bookmark| bookmark.step = step);
        }
        self.act(move |bookmark| async move {
            let posed = self.problem_of(step, &bookmark, &handout).await;
            Box::new(move || {
                let project = posed?;
                self.change(|bookmark| bookmark.step = step);
                self.put_on_bench(&format!("Go to step {}", step + 1), &project);
                Ok(())
            }) as Then
        });
    }

    pub(super) fn is_settled(self, step: usize) -> bool {
        self.ask(|bookmark, handout| bookmark.is_settled(handout, step)) == Some(true)
    }
}

/// What to do with the worker's answer. An error is a sentence for the user.
type Then = Box<dyn FnOnce() -> Result<(), String>>;

fn is_same_problem(one: &Project, other: &Project) -> bool {
    one.management == other.management
        && one.uncertainty == other.uncertainty
        && (Arc::ptr_eq(&one.flow, &other.flow) || one.flow == other.flow)
}
