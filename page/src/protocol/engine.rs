//! The worker's state, and how it answers a request.

use std::sync::Arc;

use gwm::flow::Run;
use gwm::lessons::Sheet;
use gwm::manage::{Options, Session, Solution};

use super::*;
use crate::editor::guide::Dropped;
use crate::teach::Seat;

/// What the engine needs of the place where it runs.
pub trait Host {
    fn send(&mut self, message: Vec<u8>);

    /// Milliseconds from any fixed moment.
    fn now(&self) -> f64;

    /// The bytes that this worker has taken.
    fn memory(&self) -> u64 {
        0
    }

    fn report(&mut self, event: Event) {
        self.send(encode(&Reply::Event(Box::new(event))));
    }
}

type Answerer = fn(&mut Engine, &[u8], &mut dyn Host) -> Result<Vec<u8>, String>;

pub struct Engine {
    pub session: Session,
    pub(super) options: Options,
    project: Option<Arc<Project>>,
    pub(super) solved: Option<(Arc<Project>, Solution)>,
    /// The reference run whose heads the page has.
    pub(super) sent_reference: Option<Arc<Run>>,
    /// How long the last whole solve took.
    pub(super) milliseconds: f64,
    /// The lesson that was last asked about, with its steps solved.
    pub(super) sheet: Option<(Seat, Arc<Sheet>)>,
    pub(super) dropped: Vec<Dropped>,
    pub(super) realizing: Option<Box<Realizing>>,
}

impl Engine {
    pub fn new(options: Options) -> Self {
        Self {
            session: Session::new(options),
            options,
            project: None,
            solved: None,
            sent_reference: None,
            milliseconds: 0.0,
            sheet: None,
            dropped: Vec::new(),
            realizing: None,
        }
    }

    /// The project as the page had it when it asked.
    pub fn project(&self) -> Result<Arc<Project>, String> {
        self.project.clone().ok_or_else(|| "No project is open.".into())
    }

    /// The last solution, and the project that it solves.
    pub fn solved(&self) -> Result<(&Project, &Solution), String> {
        let (project, solution) = self.solved.as_ref().ok_or("Solve the problem to see this.")?;
        Ok((project, solution))
    }

    /// Answers a message from [`Sender::request`].
    pub fn serve(&mut self, request: &[u8], host: &mut dyn Host) {
        self.reply(request, host, |name| {
            Some(match name {
                Solve::NAME => Self::answer::<Solve>,
                OpenExample::NAME => Self::answer::<OpenExample>,
                Restore::NAME => Self::answer::<Restore>,
                WriteProject::NAME => Self::answer::<WriteProject>,
                Outputs::NAME => Self::answer::<Outputs>,
                Hydrograph::NAME => Self::answer::<Hydrograph>,
                Responses::NAME => Self::answer::<Responses>,
                TraceTradeoff::NAME => Self::answer::<TraceTradeoff>,
                SolveAside::NAME => Self::answer::<SolveAside>,
                Evaluate::NAME => Self::answer::<Evaluate>,
                WellMap::NAME => Self::answer::<WellMap>,
                SliceOf::NAME => Self::answer::<SliceOf>,
                WriteEquations::NAME => Self::answer::<WriteEquations>,
                Formulate::NAME => Self::answer::<Formulate>,
                OpenLink::NAME => Self::answer::<OpenLink>,
                _ => return None,
            })
        });
    }

    /// As [`Self::serve`], for the questions that are [`Question::IN_ANNEX`]. The page does not link their code.
    pub fn serve_annex(&mut self, request: &[u8], host: &mut dyn Host) {
        self.reply(request, host, |name| {
            Some(match name {
                Open::NAME => Self::answer::<Open>,
                Consult::NAME => Self::answer::<Consult>,
                Export::NAME => Self::answer::<Export>,
                Zip::NAME => Self::answer::<Zip>,
                WriteLink::NAME => Self::answer::<WriteLink>,
                FileStems::NAME => Self::answer::<FileStems>,
                Report::NAME => Self::answer::<Report>,
                Workbook::NAME => Self::answer::<Workbook>,
                HandOver::NAME => Self::answer::<HandOver>,
                OpenLesson::NAME => Self::answer::<OpenLesson>,
                UnpackLesson::NAME => Self::answer::<UnpackLesson>,
                PoseStep::NAME => Self::answer::<PoseStep>,
                MarkAnswer::NAME => Self::answer::<MarkAnswer>,
                ModelAnswer::NAME => Self::answer::<ModelAnswer>,
                WriteHandIn::NAME => Self::answer::<WriteHandIn>,
                ReadDraft::NAME => Self::answer::<ReadDraft>,
                Publish::NAME => Self::answer::<Publish>,
                Grade::NAME => Self::answer::<Grade>,
                Descend::NAME => Self::answer::<Descend>,
                TakeStep::NAME => Self::answer::<TakeStep>,
                SurveyBasin::NAME => Self::answer::<SurveyBasin>,
                Coordinate::NAME => Self::answer::<Coordinate>,
                RunTasks::NAME => Self::answer::<RunTasks>,
                Portray::NAME => Self::answer::<Portray>,
                // A reliable plan is the annex's.
                Outputs::NAME => Self::answer::<Outputs>,
                Hydrograph::NAME => Self::answer::<Hydrograph>,
                _ => return None,
            })
        });
    }

    fn reply(&mut self, request: &[u8], host: &mut dyn Host, find: fn(&str) -> Option<Answerer>) {
        let reply = self.receive(request).and_then(|(name, question)| {
            let unknown = || format!("The solver does not know the question \"{name}\". Reload the page.");
            find(&name).ok_or_else(unknown)?(self, question, host)
        });
        host.send(reply.unwrap_or_else(|reason| encode(&Reply::Refused(reason))));
    }

    fn receive<'a>(&mut self, request: &'a [u8]) -> Result<(String, &'a [u8]), String> {
        let ((update, question_name), question) = decode::<(Option<Update>, String)>(request)?;
        if let Some(Update { name, description, flow, management, site, uncertainty }) = update {
            let flow = match flow {
                Some(flow) => flow,
                None => self.project()?.flow.clone(),
            };
            let site = match site {
                Some(site) => site,
                None => self.project()?.site.clone(),
            };
            let uncertainty = match uncertainty {
                Some(uncertainty) => uncertainty,
                None => self.project()?.uncertainty.clone(),
            };
            self.project = Some(Arc::new(Project { name, description, flow, management, site, uncertainty }));
        }
        Ok((question_name, question))
    }

    fn answer<Q: Question>(&mut self, question: &[u8], host: &mut dyn Host) -> Result<Vec<u8>, String> {
        let answer = decode::<Q>(question)?.0.answer(self, host)?;
        Ok(encode(&(Reply::Answered, answer)))
    }
}
