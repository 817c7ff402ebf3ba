//! Long work runs on threads of its own, without the GIL, while Python's thread attends to signals and executors.

use std::error::Error;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::errors::OrRaise;

const PATIENCE: Duration = Duration::from_millis(25);
/// As a main thread's.
const STACK_BYTES: usize = 8 << 20;

/// What the work has of its caller.
pub struct Caller<'a> {
    is_stopped: &'a AtomicBool,
    messages: Sender<Message>,
}

enum Message {
    Job { key: String, model: Option<Vec<u8>>, tasks: Vec<Vec<u8>>, replies: Sender<Vec<Vec<u8>>> },
    Done,
}

impl Caller<'_> {
    pub fn goes_on(&self) -> bool {
        !self.is_stopped.load(Ordering::Relaxed)
    }

    pub fn executor(&self) -> Box<dyn gwm::Executor> {
        Box::new(Relay { messages: self.messages.clone(), last_key: String::new() })
    }
}

/// Sent also if the work panics.
impl Drop for Caller<'_> {
    fn drop(&mut self) {
        self.messages.send(Message::Done).ok();
    }
}

/// Hands jobs to Python's thread.
struct Relay {
    messages: Sender<Message>,
    last_key: String,
}

impl gwm::Executor for Relay {
    fn run(
        &mut self,
        job: &gwm::Job,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<Vec<u8>>, Box<dyn Error + Send + Sync>> {
        let model = (self.last_key != job.key).then(|| job.model.to_vec());
        job.key.clone_into(&mut self.last_key);
        let (replies, answer) = mpsc::channel();
        let message = Message::Job { key: job.key.to_owned(), model, tasks: job.tasks.to_vec(), replies };
        self.messages.send(message).ok();
        let answer = answer.recv();
        // So that the solver knows a job that was called off from one that failed.
        go_on();
        Ok(answer?)
    }
}

pub fn wait_for<T: Send>(
    py: Python,
    work: impl FnOnce(&Caller) -> Result<T, gwm::Error> + Send,
) -> PyResult<T> {
    attend(py, None, work)
}

/// `attendant` is a `gwm._attendant.Attendant`. An exception of its, or of a signal's handler, stops the work and is
/// raised once that has ended.
pub fn attend<T: Send>(
    py: Python,
    attendant: Option<&Py<PyAny>>,
    work: impl FnOnce(&Caller) -> Result<T, gwm::Error> + Send,
) -> PyResult<T> {
    let pool = new_pool()?;
    let (is_stopped, mut result, mut raised) = (AtomicBool::new(false), None, None);
    py.detach(|| {
        let (messages, inbox) = mpsc::channel();
        let caller = Caller { is_stopped: &is_stopped, messages };
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let caller = caller;
                result = Some(work(&caller));
            });
            loop {
                let message = match inbox.recv_timeout(PATIENCE) {
                    Ok(Message::Done) | Err(RecvTimeoutError::Disconnected) => break,
                    _ if is_stopped.load(Ordering::Relaxed) => continue,
                    message => message.ok(),
                };
                let goes_on = Python::attach(|py| serve(py, attendant, message.as_ref()));
                let goes_on = goes_on.map_err(|error| raised = Some(error)) == Ok(true);
                is_stopped.store(!goes_on, Ordering::Relaxed);
            }
        });
    });
    raised.map_or_else(|| result.expect("the work has ended").or_raise(), Err)
}

/// `fork`, by which a `ProcessPoolExecutor` may start, leaves a lasting pool without its threads, and whoever then
/// waits for them waits for ever. So each call has its own. The library's further threads would use rayon's lasting
/// one, so a process that was forked after any work keeps to a single thread.
fn new_pool() -> PyResult<rayon::ThreadPool> {
    static FIRST_PROCESS: OnceLock<u32> = OnceLock::new();
    let is_forked = *FIRST_PROCESS.get_or_init(std::process::id) != std::process::id();
    let builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES);
    let pool = if is_forked { builder.num_threads(1) } else { builder }.build();
    pool.map_err(|error| PyOSError::new_err(format!("cannot start threads: {error}")))
}

/// Whether to go on.
fn serve(py: Python, attendant: Option<&Py<PyAny>>, message: Option<&Message>) -> PyResult<bool> {
    py.check_signals()?;
    let Some(attendant) = attendant.map(|attendant| attendant.bind(py)) else { return Ok(true) };
    let Some(Message::Job { key, model, tasks, replies }) = message else {
        return attendant.call_method0("goes_on")?.extract();
    };
    let answer: Option<Vec<Vec<u8>>> = attendant.call_method1("run", (key, model, tasks))?.extract()?;
    Ok(answer.is_some_and(|answer| replies.send(answer).is_ok()))
}
