//! The line to one worker: a queue of questions, and a fresh worker after a cancel or a crash.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use gwm::model::Project;
use js_sys::{Array, Promise, Uint8Array};
use workbench::protocol::{self, Event, Question, Reply, Sender};

use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ErrorEvent, MessageEvent, Worker};

#[wasm_bindgen]
extern "C" {
    /// In www/start.js.
    #[wasm_bindgen(js_name = startWorker, catch)]
    fn start_worker() -> Result<Worker, js_sys::Error>;

    #[wasm_bindgen(js_name = startAnnexWorker, catch)]
    fn start_annex_worker() -> Result<Worker, js_sys::Error>;

    #[wasm_bindgen(js_name = loadAnnex, catch)]
    pub async fn load_annex() -> Result<JsValue, JsValue>;
}

#[derive(Clone, Debug)]
pub enum Failure {
    Cancelled,
    /// A sentence for the user.
    Failed(String),
}

/// Called once, with the bytes of the answer.
type Finish = Box<dyn FnOnce(Result<&[u8], Failure>)>;

struct Job {
    name: &'static str,
    question: Vec<u8>,
    project: Option<Arc<Project>>,
    on_event: Rc<dyn Fn(Event)>,
    finish: Finish,
}

/// A running worker, which ends when this is dropped.
struct Connection {
    worker: Worker,
    sender: Sender,
    greeted: bool,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(ErrorEvent)>,
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

#[derive(Default)]
struct State {
    connection: Option<Connection>,
    is_to_annex: bool,
    running: Option<Job>,
    waiting: VecDeque<Job>,
}

#[derive(Clone, Default)]
pub struct Link(Rc<RefCell<State>>);

impl Link {
    /// Sends the question at once, so that the worker need not wait for the page to redraw.
    pub fn ask<Q: Question, E: Fn(Event) + 'static>(
        &self,
        question: Q,
        project: Option<Arc<Project>>,
        on_event: E,
    ) -> impl Future<Output = Result<Q::Answer, Failure>> + use<Q, E> {
        let answer = Rc::new(RefCell::new(Err(Failure::Cancelled)));
        let mut wake = None;
        let done = Promise::new(&mut |resolve, _| wake = Some(resolve));
        let slot = answer.clone();
        let finish: Finish = Box::new(move |reply| {
            *slot.borrow_mut() =
                reply.and_then(|bytes| Ok(protocol::decode(bytes).map_err(Failure::Failed)?.0));
            _ = wake.map(|wake| wake.call0(&JsValue::NULL));
        });
        let job = Job {
            name: Q::NAME,
            question: protocol::encode(&question),
            project,
            on_event: Rc::new(on_event),
            finish,
        };
        drop(question);
        self.0.borrow_mut().waiting.push_back(job);
        self.advance();
        async move {
            _ = JsFuture::from(done).await;
            answer.replace(Err(Failure::Cancelled))
        }
    }

    /// It may be asked once [`load_annex`] has succeeded.
    pub fn to_annex() -> Self {
        Self(Rc::new(RefCell::new(State { is_to_annex: true, ..State::default() })))
    }

    /// A link whose worker starts now, and not at its first question.
    pub fn started() -> Self {
        let link = Self::default();
        link.advance();
        link
    }

    /// Ends every question at once. A worker cannot be interrupted, so one that is at work is replaced.
    pub fn cancel(&self) {
        if self.0.borrow().running.is_some() {
            self.0.borrow_mut().connection = None;
        }
        self.fail_all(&Failure::Cancelled);
        self.advance();
    }

    /// Ends every question, and the worker. The next question starts another.
    pub fn close(&self) {
        self.0.borrow_mut().connection = None;
        self.fail_all(&Failure::Cancelled);
    }

    /// Ends the questions that the worker has not begun.
    pub fn withdraw(&self) {
        let waiting = std::mem::take(&mut self.0.borrow_mut().waiting);
        for job in waiting {
            (job.finish)(Err(Failure::Cancelled));
        }
    }

    /// Starts a worker if there is none, or gives it the next question if it is free.
    fn advance(&self) {
        if self.0.borrow().connection.is_none() {
            return self.start();
        }
        let State { connection: Some(connection), running: running @ None, waiting, .. } =
            &mut *self.0.borrow_mut()
        else {
            return;
        };
        let Some(mut job) = connection.greeted.then(|| waiting.pop_front()).flatten() else { return };
        let question = std::mem::take(&mut job.question);
        let request = connection.sender.request(job.project.as_ref(), job.name, &question);
        let bytes = Uint8Array::from(request.as_slice());
        connection.worker.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer())).unwrap_throw();
        *running = Some(job);
    }

    fn start(&self) {
        let is_to_annex = self.0.borrow().is_to_annex;
        match if is_to_annex { start_annex_worker() } else { start_worker() } {
            Ok(worker) => self.0.borrow_mut().connection = Some(self.connect(worker)),
            Err(error) => self.lose_worker(&String::from(error.message())),
        }
    }

    fn connect(&self, worker: Worker) -> Connection {
        // The handlers must not keep the link alive, or its worker would never end.
        let weak = Rc::downgrade(&self.0);
        let link = move || weak.upgrade().map(Self);
        let (for_messages, for_errors) = (link.clone(), link);
        let on_message = Closure::<dyn Fn(_)>::new(move |message: MessageEvent| {
            for_messages().inspect(|link| link.receive(message.data()));
        });
        let on_error = Closure::<dyn Fn(_)>::new(move |error: ErrorEvent| {
            error.prevent_default();
            let reason =
                error.dyn_ref::<ErrorEvent>().map_or("its script was blocked".into(), ErrorEvent::message);
            for_errors().inspect(|link| link.lose_worker(&reason));
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Connection {
            worker,
            sender: Sender::default(),
            greeted: false,
            _on_message: on_message,
            _on_error: on_error,
        }
    }

    fn receive(&self, data: JsValue) {
        match data.as_string() {
            Some(panic) if self.is_greeted() => self.lose_worker(&panic),
            Some(_) => {
                if let Some(connection) = &mut self.0.borrow_mut().connection {
                    connection.greeted = true;
                }
                self.advance();
            }
            None => self.read_reply(&data.unchecked_into::<Uint8Array>().to_vec()),
        }
    }

    fn read_reply(&self, bytes: &[u8]) {
        let answer = match protocol::decode(bytes) {
            Ok((Reply::Event(event), _)) => {
                let on_event = self.0.borrow().running.as_ref().map(|job| job.on_event.clone());
                return on_event.map_or((), |on_event| on_event(*event));
            }
            Ok((Reply::Answered, answer)) => Ok(answer),
            Ok((Reply::Refused(reason), _)) => Err(Failure::Failed(reason)),
            Err(reason) => return self.lose_worker(&reason),
        };
        let job = self.0.borrow_mut().running.take();
        self.advance();
        if let Some(job) = job {
            (job.finish)(answer);
        }
    }

    fn is_greeted(&self) -> bool {
        self.0.borrow().connection.as_ref().is_some_and(|connection| connection.greeted)
    }

    fn lose_worker(&self, reason: &str) {
        let had_started = self.is_greeted();
        self.0.borrow_mut().connection = None;
        if !had_started {
            let message = format!("The solver could not start: {reason}. Reload the page.");
            return self.fail_all(&Failure::Failed(message));
        }
        let message = format!(
            "The solver crashed and was restarted; your work is unchanged. If the model is large, memory may \
             have run out: save it and use the gwm command. ({reason})"
        );
        let job = self.0.borrow_mut().running.take();
        self.advance();
        if let Some(job) = job {
            (job.finish)(Err(Failure::Failed(message)));
        }
    }

    fn fail_all(&self, failure: &Failure) {
        let jobs: Vec<_> = {
            let state = &mut *self.0.borrow_mut();
            state.running.take().into_iter().chain(state.waiting.drain(..)).collect()
        };
        for job in jobs {
            (job.finish)(Err(failure.clone()));
        }
    }
}
