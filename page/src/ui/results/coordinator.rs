//! The line to a worker that answers about realizations, and the helpers that all such workers share.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use gwm::model::Project;
use js_sys::Date;
use leptos::prelude::{set_timeout, window};
use serde_bytes::ByteBuf;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use workbench::protocol::{Assignment, Coordinate, Deal, Event, Round, RunTasks};

use super::Progress;
use super::ask::ANNEX_MISSING;
use super::link::{Failure, Link, load_annex};

/// A younger assignment that is no longer wanted is left to end, if its worker will keep the responses.
const PATIENCE_MILLISECONDS: f64 = 1000.0;
/// Helpers give their memory back after this long without a deal.
const IDLE: Duration = Duration::from_secs(60);

thread_local! {
    static HELPERS: RefCell<Vec<Link>> = const { RefCell::new(Vec::new()) };
    /// Counts the batches dealt.
    static DEALT: Cell<u32> = const { Cell::new(0) };
}

fn close_helpers() {
    HELPERS.with_borrow(Vec::clone).iter().for_each(Link::close);
}

fn helper(index: usize) -> Link {
    HELPERS.with_borrow_mut(|helpers| {
        while helpers.len() <= index {
            helpers.push(Link::to_annex());
        }
        helpers[index].clone()
    })
}

struct State {
    link: Link,
    /// Counts the assignments begun or given up.
    turn: Cell<u32>,
    /// Until when the one under way would be left to end.
    spared_until: Cell<Option<f64>>,
}

#[derive(Clone)]
pub struct Coordinator(Rc<State>);

impl Default for Coordinator {
    fn default() -> Self {
        Self(Rc::new(State { link: Link::to_annex(), turn: Cell::new(0), spared_until: Cell::new(None) }))
    }
}

impl Coordinator {
    /// Does `assignment` in place of the one under way. The answer is never a deal.
    pub fn run(
        &self,
        assignment: Assignment,
        project: Arc<Project>,
        on_progress: Box<dyn Fn(Progress)>,
    ) -> Pin<Box<dyn Future<Output = Result<Round, Failure>>>> {
        self.give_up();
        let spared_until = if project.is_linear() { Date::now() + PATIENCE_MILLISECONDS } else { 0.0 };
        self.0.spared_until.set(Some(spared_until));
        let errand = Rc::new(Errand {
            state: self.0.clone(),
            turn: self.0.turn.get(),
            project,
            on_progress,
            batches: RefCell::default(),
            outcomes: RefCell::default(),
            failure: RefCell::default(),
        });
        Box::pin(async move {
            let answer = errand.rounds(assignment).await;
            errand.check()?;
            errand.state.spared_until.set(None);
            answer
        })
    }

    pub(super) fn link(&self) -> Link {
        self.0.link.clone()
    }

    /// The assignment under way is no longer wanted.
    pub fn give_up(&self) {
        if self.0.spared_until.get().is_some_and(|time| Date::now() > time) {
            self.close();
        }
        self.0.turn.update(|turn| turn + 1);
        self.0.spared_until.set(None);
        self.0.link.withdraw();
    }

    /// Ends the assignment under way at once, with its workers.
    pub fn cancel(&self) {
        if self.0.spared_until.get().is_some() {
            self.close();
        }
    }

    /// Ends the workers, at work or not, and so forgets all responses.
    pub fn close(&self) {
        self.0.turn.update(|turn| turn + 1);
        self.0.spared_until.set(None);
        self.0.link.close();
        close_helpers();
    }
}

/// One assignment, through all its rounds.
struct Errand {
    state: Rc<State>,
    turn: u32,
    project: Arc<Project>,
    on_progress: Box<dyn Fn(Progress)>,
    /// Of the present deal: those that no helper has taken, and the answers so far.
    batches: RefCell<Vec<ByteBuf>>,
    outcomes: RefCell<Vec<ByteBuf>>,
    failure: RefCell<Option<Failure>>,
}

impl Errand {
    fn check(&self) -> Result<(), Failure> {
        if self.state.turn.get() == self.turn { Ok(()) } else { Err(Failure::Cancelled) }
    }

    fn report(&self, progress: Progress) {
        if self.check().is_ok() {
            (self.on_progress)(progress);
        }
    }

    async fn rounds(self: &Rc<Self>, assignment: Assignment) -> Result<Round, Failure> {
        load_annex().await.map_err(|_| Failure::Failed(ANNEX_MISSING.into()))?;
        let cores = window().navigator().hardware_concurrency() as usize;
        loop {
            self.check()?;
            let question =
                Coordinate { assignment: assignment.clone(), cores, outcomes: self.outcomes.take() };
            let errand = self.clone();
            let on_event = move |event| {
                if let Event::Progress { stage, fraction } = event {
                    errand.report(Progress { stage, fraction });
                }
            };
            match self.state.link.ask(question, Some(self.project.clone()), on_event).await? {
                Round::Deal(deal) => self.deal(deal).await?,
                answer => return Ok(answer),
            }
        }
    }

    async fn deal(
        self: &Rc<Self>,
        Deal { batches, helpers, stage, span: [from, to] }: Deal,
    ) -> Result<(), Failure> {
        let step = (to - from) / batches.len() as f64;
        self.batches.replace(batches);
        let mut shifts = Vec::new();
        for index in 0..helpers {
            let errand = self.clone();
            shifts.push(future_to_promise(async move {
                while let Some(batch) = errand.next_batch() {
                    let question = RunTasks(batch.clone());
                    match helper(index).ask(question, Some(errand.project.clone()), drop).await {
                        Ok(outcomes) => errand.outcomes.borrow_mut().push(outcomes),
                        // Another coordinator may have closed the helpers.
                        Err(Failure::Cancelled) => errand.batches.borrow_mut().push(batch),
                        Err(failure) => _ = errand.failure.replace(Some(failure)),
                    }
                    let fraction = from + step * errand.outcomes.borrow().len() as f64;
                    errand.report(Progress { stage, fraction });
                }
                Ok(JsValue::NULL)
            }));
        }
        for shift in shifts {
            _ = JsFuture::from(shift).await;
        }
        let dealt = DEALT.get();
        set_timeout(move || (DEALT.get() == dealt).then(close_helpers).unwrap_or_default(), IDLE);
        self.failure.take().map_or(Ok(()), Err)
    }

    fn next_batch(&self) -> Option<ByteBuf> {
        self.check().ok().filter(|()| self.failure.borrow().is_none())?;
        DEALT.set(DEALT.get() + 1);
        self.batches.borrow_mut().pop()
    }
}
