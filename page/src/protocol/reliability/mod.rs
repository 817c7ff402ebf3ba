//! Questions about a project's realizations. The annex answers them all.
//!
//! One worker coordinates, and keeps the [`Ensemble`]. Workers share no memory, and it cannot wait for others. So it
//! breaks off with the tasks that it lacks, the page deals them out to helpers, and asks again with their outcomes.

mod relay;

use std::cell::RefCell;
use std::sync::Arc;

use gwm::manage::ensemble::{Assessment, CurvePoint, Ensemble, Runner, Task};
use gwm::manage::{Options, Solution, Stage};
use gwm::model::{Diagnostic, Item, Project};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::explore::first_error;
use super::solve::{advised, finish};
use super::{Engine, Host, Outcome, Question, decode, encode};
use crate::plot::Findings;
use crate::plot::chart::{Figure, reliability_curve};
use relay::{Ledger, Relay, Reporter};

/// The reliabilities that the curve is drawn through.
const LEVELS: [f64; 8] = [0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1.0];
/// A curve of more cells times time steps times realizations waits to be asked for.
const QUICK_CURVE: usize = 1_000_000;

#[derive(Clone, Serialize, Deserialize)]
pub enum Assignment {
    /// The best plan at the project's reliability.
    Solve,
    Test(Arc<Solution>),
    Curve,
}

/// One round of an assignment.
#[derive(Serialize, Deserialize)]
pub struct Coordinate {
    pub assignment: Assignment,
    pub cores: usize,
    /// The answers to the last round's [`Deal`], in any order. None in the first round.
    pub outcomes: Vec<ByteBuf>,
}

#[derive(Serialize, Deserialize)]
pub enum Round {
    Deal(Deal),
    Solved(Outcome),
    Tested(Arc<Assessment>),
    Traced(Figure),
}

/// Work for the helpers.
#[derive(Serialize, Deserialize)]
pub struct Deal {
    /// Each is one [`RunTasks`].
    pub batches: Vec<ByteBuf>,
    /// As many as the cores and the memory allow.
    pub helpers: usize,
    pub stage: Stage,
    /// The assignment's progress before and after.
    pub span: [f64; 2],
}

/// What a coordinator or a helper keeps between questions.
pub(super) struct Realizing {
    ensemble: Ensemble,
    runner: KeptRunner,
    ledger: Ledger,
    /// Of the curve under way.
    points: Vec<CurvePoint>,
}

struct KeptRunner {
    options: Options,
    kept: Option<Runner>,
}

impl KeptRunner {
    fn serving(&mut self, project: &Project) -> Result<&Runner, Vec<Diagnostic>> {
        let runner = match self.kept.take().filter(|runner| runner.serves(project)) {
            Some(runner) => runner,
            None => Runner::new(project, self.options)?,
        };
        Ok(self.kept.insert(runner))
    }
}

impl Engine {
    fn realizing(&mut self) -> &mut Realizing {
        let options = self.options;
        self.realizing.get_or_insert_with(|| {
            Box::new(Realizing {
                ensemble: Ensemble::new(options),
                runner: KeptRunner { options, kept: None },
                ledger: Ledger::default(),
                points: Vec::new(),
            })
        })
    }
}

impl Question for Coordinate {
    const NAME: &'static str = "coordinate";
    const IN_ANNEX: bool = true;
    type Answer = Round;

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Round, String> {
        let project = engine.project()?;
        let Realizing { ensemble, runner, ledger, points } = engine.realizing();
        if self.outcomes.is_empty() {
            ledger.begin(host.now());
            points.clear();
        }
        ledger.enter(self.outcomes)?;
        let reporter = RefCell::new(Reporter::new(&mut *host));
        let observer = &mut |event: gwm::manage::Event| reporter.borrow_mut().pass(&event);
        let mut relay = Relay::new(&project, runner, ledger, &reporter, self.cores);
        match self.assignment {
            Assignment::Solve => {
                let solved = ensemble.solve(&project, Some(&mut relay), observer);
                let solution = match relay.end().and_then(|deal| Ok((deal, solved?))) {
                    Ok((Some(deal), _)) => return Ok(Round::Deal(deal)),
                    Ok((None, solution)) => solution,
                    Err(problems) => {
                        return Ok(Round::Solved(Outcome::Unusable(
                            problems.into_iter().map(advised).collect(),
                        )));
                    }
                };
                engine.milliseconds = host.now() - ledger.began;
                // The page's last reference may be another worker's.
                engine.sent_reference = None;
                Ok(Round::Solved(finish(engine, project, solution)))
            }
            Assignment::Test(solution) => {
                let tested = ensemble.test(&project, &solution, Some(&mut relay), observer);
                if let Some(deal) = relay.end().map_err(cannot_test)? {
                    return Ok(Round::Deal(deal));
                }
                Ok(Round::Tested(tested.map_err(cannot_test)?.ok_or("There is no plan to test.")?.into()))
            }
            Assignment::Curve => {
                // SLP's levels share no responses, and a finished one need not be repeated in the next round.
                let at_once = if project.is_linear() { LEVELS.len() } else { 1 };
                for levels in LEVELS[points.len()..].chunks(at_once) {
                    let share = |count: usize| count as f64 / LEVELS.len() as f64;
                    reporter.borrow_mut().span = [share(points.len()), share(points.len() + levels.len())];
                    let traced = ensemble.curve(&project, levels, Some(&mut relay), observer);
                    if let Some(deal) = relay.end().map_err(first_error)? {
                        return Ok(Round::Deal(deal));
                    }
                    points.extend(traced.map_err(first_error)?.ok_or("The curve was cancelled.")?);
                }
                Ok(Round::Traced(reliability_curve(&project, points)))
            }
        }
    }
}

fn cannot_test(problems: Vec<Diagnostic>) -> String {
    let error = problems.into_iter().find(Diagnostic::is_error).map(advised);
    format!("The plan cannot be tested: {}.", error.map(|error| error.message).unwrap_or_default())
}

/// One batch of a [`Deal`], for a helper.
#[derive(Serialize, Deserialize)]
pub struct RunTasks(pub ByteBuf);

impl Question for RunTasks {
    const NAME: &'static str = "run tasks";
    const IN_ANNEX: bool = true;
    type Answer = ByteBuf;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<ByteBuf, String> {
        let project = engine.project()?;
        let runner = engine.realizing().runner.serving(&project).map_err(first_error)?;
        let run = |task: Task| {
            let outcome = runner.run(&task, &mut |_| std::ops::ControlFlow::Continue(()))?;
            Some((task, outcome))
        };
        let done: Option<Vec<_>> = decode::<Vec<Task>>(&self.0)?.0.into_iter().map(run).collect();
        Ok(encode(&done.ok_or("A realization was cancelled.")?).into())
    }
}

/// Words and draws what is known of a plan's reliability.
#[derive(Serialize, Deserialize)]
pub struct Portray {
    pub solution: Option<Arc<Solution>>,
    /// Its first constraint is the one whose histogram is wanted.
    pub selection: Vec<Item>,
}

impl Question for Portray {
    const NAME: &'static str = "portray";
    const IN_ANNEX: bool = true;
    type Answer = Arc<Findings>;

    fn answer(self, engine: &mut Engine, _: &mut dyn Host) -> Result<Self::Answer, String> {
        Ok(Findings::new(&*engine.project()?, self.solution.as_deref(), &self.selection).into())
    }
}

/// Whether two projects differ in nothing that their curve depends on.
pub fn have_one_curve(first: &Project, second: &Project) -> bool {
    let mut management = first.management.clone();
    management.reliability = second.management.reliability;
    Arc::ptr_eq(&first.flow, &second.flow)
        && Arc::ptr_eq(&first.uncertainty, &second.uncertainty)
        && management == second.management
}

pub fn realization_count(project: &Project) -> usize {
    let uncertainty = &project.uncertainty;
    uncertainty.table.as_ref().map_or(uncertainty.count, |table| table.realizations.len())
}

/// Whether its curve may be traced unasked.
pub fn has_quick_curve(project: &Project) -> bool {
    let (flow, count) = (&project.flow, realization_count(project));
    let steps = flow.periods.iter().fold(0, |steps, period| period.steps.saturating_add(steps));
    crate::plan::total_cells(flow).saturating_mul(steps).saturating_mul(count) <= QUICK_CURVE
        && project.is_linear()
}
