//! Messages between the page and its worker.
//!
//! The page asks one [`Question`] at a time. The worker's [`Engine`] replies with any number of
//! [`Event`]s and then the answer. Each message is one buffer of bytes, which the browser moves without copying.
//!
//! To add a question, implement [`Question`] for a new type and list it in [`Engine::serve`] or
//! [`Engine::serve_annex`].

mod commons;
mod engine;
mod examples;
mod explore;
mod files;
mod formulation;
mod guides;
mod hand_over;
mod inspect;
mod lessons;
mod reliability;
mod solve;
mod tangents;

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use gwm::model::{FlowModel, Management, Project, Site, Uncertainty};

pub use commons::*;
pub use engine::{Engine, Host};
pub use examples::*;
pub use explore::*;
pub use files::*;
pub use formulation::*;
pub use guides::*;
pub use hand_over::*;
pub use inspect::*;
pub use lessons::*;
pub use reliability::*;
pub use solve::*;
pub use tangents::*;

pub trait Question: Serialize + DeserializeOwned + 'static {
    const NAME: &'static str;
    /// Whether the answer does not depend on earlier questions, so that any worker can give it.
    const STANDS_ALONE: bool = false;
    /// Whether the annex answers it: the module that few people need, and that loads after the first screen.
    const IN_ANNEX: bool = false;
    /// Whether it is about the last solution, which only the worker that found it has whole.
    const OF_SOLUTION: bool = false;
    type Answer: Serialize + DeserializeOwned;

    /// Runs in the worker. An error is a sentence for the user.
    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Self::Answer, String>;
}

/// A project, without those of its large parts that the worker already has.
#[derive(Serialize, Deserialize)]
struct Update {
    name: String,
    description: String,
    flow: Option<Arc<FlowModel>>,
    management: Management,
    site: Option<Arc<Site>>,
    uncertainty: Option<Arc<Uncertainty>>,
}

/// The page's record of what one worker has been told.
#[derive(Default)]
pub struct Sender {
    sent: Option<Arc<Project>>,
}

impl Sender {
    /// The message that asks an [`encode`]d question about `project`. It repeats nothing that the worker has.
    pub fn request(&mut self, project: Option<&Arc<Project>>, name: &str, question: &[u8]) -> Vec<u8> {
        let sent = self.sent.as_ref();
        let changed = project.filter(|project| !sent.is_some_and(|sent| Arc::ptr_eq(sent, project)));
        let update = changed.map(|project| Update {
            name: project.name.clone(),
            description: project.description.clone(),
            flow: (!sent.is_some_and(|sent| Arc::ptr_eq(&sent.flow, &project.flow)))
                .then(|| project.flow.clone()),
            management: project.management.clone(),
            site: (!sent.is_some_and(|sent| Arc::ptr_eq(&sent.site, &project.site)))
                .then(|| project.site.clone()),
            uncertainty: (!sent.is_some_and(|sent| Arc::ptr_eq(&sent.uncertainty, &project.uncertainty)))
                .then(|| project.uncertainty.clone()),
        });
        if changed.is_some() {
            self.sent = changed.cloned();
        }
        let mut message = encode(&(update, name));
        message.extend_from_slice(question);
        message
    }
}

/// The start of each message from the worker.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Event(Box<Event>),
    /// The answer follows.
    Answered,
    Refused(String),
}

pub fn encode<T: Serialize>(value: &T) -> Vec<u8> {
    postcard::to_allocvec(value).expect("messages hold only plain data")
}

/// The value at the start of `bytes`, and the bytes after it.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, &[u8]), String> {
    postcard::take_from_bytes(bytes).map_err(|error| {
        format!("The page and its solver misunderstood each other ({error}). Reload the page.")
    })
}
