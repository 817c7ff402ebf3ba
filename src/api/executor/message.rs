//! The bytes of a model, a task and its result. They mean something to one release only, which each of them names.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::api::batch::Row;
use crate::api::ensemble::have_one_flow_model;
use crate::api::setting::Change;
use crate::lp::Search;
use crate::manage::ensemble::{Outcome, Task};
use crate::manage::{Options, ResponseMethod};
use crate::model::{Management, Project};

const RELEASE: &str = env!("CARGO_PKG_VERSION");
const MARK: [u8; 3] = *b"gwm";

/// What starts every message. Its layout never changes, so that any release can name another.
#[derive(Serialize, Deserialize)]
struct Heading<'a> {
    mark: [u8; 3],
    release: &'a str,
    kind: &'a str,
}

fn seal(kind: &str, body: &impl Serialize) -> Vec<u8> {
    let message = (Heading { mark: MARK, release: RELEASE, kind }, body);
    postcard::to_allocvec(&message).expect("every list has a length")
}

fn open<T: DeserializeOwned>(kind: &str, bytes: &[u8]) -> Result<T, String> {
    let heading =
        postcard::take_from_bytes::<Heading>(bytes).ok().filter(|(heading, _)| heading.mark == MARK);
    let (heading, body) = heading.ok_or_else(|| format!("expected a {kind} of gwm, found other bytes"))?;
    if heading.release != RELEASE {
        return Err(format!(
            "the {kind} is of gwm {}, and this is gwm {RELEASE}: install one release on every machine",
            heading.release
        ));
    }
    if heading.kind != kind {
        return Err(format!("expected a {kind}, found a {}", heading.kind));
    }
    match postcard::take_from_bytes(body) {
        Ok((body, [])) => Ok(body),
        _ => Err(format!("the {kind} is damaged, or of another build of gwm {RELEASE}")),
    }
}

/// Names `bytes` in 32 letters and digits.
pub fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// All that an answer depends on. Memory is each machine's own matter.
#[derive(Serialize, Deserialize)]
pub(super) struct Model {
    pub project: Project,
    response: ResponseMethod,
    gap: f64,
    search: Search,
}

impl Model {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        open("model", bytes)
    }

    pub fn options(&self) -> Options {
        Options { response: self.response, gap: self.gap, search: self.search, ..Options::default() }
    }
}

pub(in crate::api) struct Shipment {
    model: Model,
    pub bytes: Vec<u8>,
    pub key: String,
}

impl Shipment {
    pub fn new(project: &Project, Options { response, gap, search, .. }: Options) -> Self {
        let model =
            Model { project: Project { site: Arc::default(), ..project.clone() }, response, gap, search };
        let bytes = seal("model", &model);
        Self { key: digest(&bytes), bytes, model }
    }

    /// Whether a worker that has it answers such requests as one that has `project` would.
    pub fn serves(&self, project: &Project, options: Options, request: &Request) -> bool {
        let Model { project: shipped, response, gap, search } = &self.model;
        let has_one_problem = match request {
            Request::Realization(_) => {
                simulated_part(&shipped.management) == simulated_part(&project.management)
            }
            Request::Scenario(_) => {
                shipped.management == project.management && (*gap, *search) == (options.gap, options.search)
            }
        };
        has_one_problem
            && *response == options.response
            && shipped.uncertainty == project.uncertainty
            && have_one_flow_model(shipped, project)
    }
}

/// Without what only the optimizer reads.
fn simulated_part(management: &Management) -> Management {
    let mut part = Management { reliability: None, ..management.clone() };
    part.limits.iter_mut().for_each(|limit| limit.bound = 0.0);
    part.sums.iter_mut().for_each(|sum| sum.bound = 0.0);
    part.flow_variables.iter_mut().for_each(|well| well.cost = 0.0);
    part.external_variables.iter_mut().for_each(|variable| variable.cost = 0.0);
    part.binary_variables.iter_mut().for_each(|site| site.cost = 0.0);
    part
}

#[derive(Serialize, Deserialize)]
pub(in crate::api) enum Request {
    Realization(Task),
    Scenario(Vec<Change>),
}

impl Request {
    pub(super) fn to_bytes(&self, key: &str) -> Vec<u8> {
        seal("task", &(key, self))
    }

    pub(super) fn from_bytes(bytes: &[u8], key: &str) -> Result<Self, String> {
        let (its_key, request): (String, Self) = open("task", bytes)?;
        if its_key != key {
            return Err(format!("the task is for the model {its_key}, and this worker has {key}"));
        }
        Ok(request)
    }
}

/// A reply names its task, so that one that is out of order or stale is never taken.
pub(in crate::api) trait Answer: Serialize + DeserializeOwned {
    fn to_reply(&self, task: &[u8]) -> Vec<u8> {
        seal("result", &(digest(task), self))
    }

    fn from_reply(reply: &[u8], task: &[u8]) -> Result<Self, String> {
        let (its_task, answer): (String, Self) = open("result", reply)?;
        if its_task != digest(task) {
            return Err("a result is that of another task: they must come in the order of the tasks".into());
        }
        Ok(answer)
    }
}

impl Answer for Outcome {}
impl Answer for Row {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_release_is_named() {
        let bytes =
            postcard::to_allocvec(&(Heading { mark: MARK, release: "0.0.7", kind: "task" }, 1u8)).unwrap();
        let fault = open::<u8>("task", &bytes).unwrap_err();
        assert!(fault.contains("gwm 0.0.7") && fault.contains(RELEASE), "{fault}");
    }
}
