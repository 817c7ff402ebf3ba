use std::sync::Arc;

use gwm::examples::{EXAMPLES, Example};
use gwm::manage::{Options, Status};
use gwm::model::{Cell, Project};
use workbench::protocol::*;

/// A host whose clock stands still, so that nothing timed is reported.
#[derive(Default)]
struct Mailbox(Vec<Vec<u8>>);

impl Host for Mailbox {
    fn send(&mut self, message: Vec<u8>) {
        self.0.push(message);
    }

    fn now(&self) -> f64 {
        0.0
    }
}

/// A page and its worker, joined by bytes.
struct Pair {
    sender: Sender,
    engine: Engine,
    events: Vec<Event>,
}

impl Pair {
    fn new(options: Options) -> Self {
        Self { sender: Sender::default(), engine: Engine::new(options), events: Vec::new() }
    }

    fn ask<Q: Question>(&mut self, project: Option<&Arc<Project>>, question: Q) -> Result<Q::Answer, String> {
        let mut mailbox = Mailbox::default();
        let serve = if Q::IN_ANNEX { Engine::serve_annex } else { Engine::serve };
        serve(&mut self.engine, &self.sender.request(project, Q::NAME, &encode(&question)), &mut mailbox);
        self.events.clear();
        for message in &mailbox.0 {
            match decode(message).unwrap() {
                (Reply::Event(event), _) => self.events.push(*event),
                (Reply::Answered, answer) => return Ok(decode(answer).unwrap().0),
                (Reply::Refused(reason), _) => return Err(reason),
            }
        }
        panic!("no answer");
    }

    fn solve(&mut self, project: &Arc<Project>) -> Finished {
        match self.ask(Some(project), Solve::default()).unwrap() {
            Outcome::Finished(finished) => *finished,
            _ => panic!("not solved"),
        }
    }
}

fn example(id: &str) -> Arc<Project> {
    Arc::new(Example::find(id).unwrap().project())
}

fn with_first_limit_scaled(project: &Project, factor: f64) -> Arc<Project> {
    let mut changed = project.clone();
    changed.management.limits[0].bound *= factor;
    Arc::new(changed)
}

#[test]
fn every_example_crosses_unchanged() {
    for example in EXAMPLES {
        match Pair::new(Options::default()).ask(None, OpenExample { id: example.id.into() }).unwrap() {
            Opening::Opened { project, .. } => assert_eq!(*project, example.project()),
            _ => panic!("{} did not open", example.id),
        }
    }
}

#[test]
fn a_request_repeats_nothing_that_the_worker_has() {
    let (mut sender, project) = (Sender::default(), example("supply"));
    let whole = sender.request(Some(&project), "x", &[]).len();
    assert_eq!(sender.request(Some(&project), "x", &[]).len(), 3);
    let changed = sender.request(Some(&with_first_limit_scaled(&project, 2.0)), "x", &[]).len();
    assert_eq!(changed, whole - encode(&(&project.flow, &project.site, &project.uncertainty)).len());
}

#[test]
fn a_changed_limit_needs_no_factorization_and_no_new_reference() {
    let (mut pair, project) = (Pair::new(Options::default()), example("dewater"));
    let first = pair.solve(&project);
    assert!((first.solution.objective.unwrap() - 2_865_655.0).abs() < 5.0);
    assert!(matches!(first.reference, Reference::Changed(Some(_))));
    let second = pair.solve(&with_first_limit_scaled(&project, 0.99));
    assert!(second.solution.objective > first.solution.objective);
    assert_eq!(second.solution.work.flow.factorizations, 0);
    assert!(matches!(second.reference, Reference::Unchanged));
    assert!(pair.events.is_empty());
}

#[test]
fn iterations_come_with_heads_and_an_estimate_can_stand_alone() {
    let (mut pair, project) = (Pair::new(Options::default()), example("seawater"));
    let iterations = pair.solve(&project).solution.iterations.len();
    let with_heads = pair.events.iter().filter(|event| matches!(event, Event::Iteration(_, Some(_)))).count();
    assert!(iterations > 1);
    assert_eq!(with_heads, iterations);

    let changed = with_first_limit_scaled(&project, 1.01);
    assert!(matches!(
        pair.ask(Some(&changed), Solve { estimate_only: true, ..Solve::default() }),
        Ok(Outcome::Estimated)
    ));
    assert!(matches!(pair.events[..], [Event::Estimate(_)]));
    assert_eq!(pair.solve(&changed).solution.status, Status::Optimal);
}

#[test]
fn questions_that_cannot_be_answered_are_refused_in_words() {
    let mut pair = Pair::new(Options::default());
    assert_eq!(pair.ask(None, Outputs::default()).unwrap_err(), "Solve the problem to see this.");
    pair.solve(&example("dewater"));
    assert_eq!(pair.ask(None, Hydrograph { cell: Cell::new(0, 5, 5), rates: None }).unwrap().plan.len(), 1);
    assert!(
        pair.ask(None, Hydrograph { cell: Cell::new(4, 0, 0), rates: None }).unwrap_err().contains("layer 5")
    );
}

#[test]
fn a_model_too_large_is_pointed_to_the_command() {
    let mut pair = Pair::new(Options { memory_limit: Some(1000), ..Options::default() });
    let message = match pair.ask(Some(&example("dewater")), Solve::default()).unwrap() {
        Outcome::Unusable(problems) => problems[0].message.clone(),
        Outcome::Finished(finished) => finished.solution.message.unwrap(),
        Outcome::Estimated => panic!("an estimate was not asked for"),
    };
    assert!(message.contains("gwm"), "{message}");
}

#[test]
fn a_new_worker_simulates_the_best_plan_of_a_cancelled_solve() {
    // Five sites must be built, and two of them need pump nothing.
    let mut project = Project::clone(&example("dewatermb"));
    project.management.flow_variables.iter_mut().for_each(|well| well.minimum = 0.0);
    project.management.sums.iter_mut().find(|sum| sum.name == "Binlower").unwrap().bound = 5.0;
    let (project, mut first) = (Arc::new(project), Pair::new(Options::default()));
    let whole = first.solve(&project).solution;
    let best = first
        .events
        .into_iter()
        .rev()
        .find_map(|event| if let Event::Best(values) = event { Some(values) } else { None });

    let objective = whole.objective.unwrap();
    let cancelled_at = Some(BestSoFar { values: best.unwrap(), bound: Some(0.975 * objective) });
    let outcome =
        Pair::new(Options::default()).ask(Some(&project), Solve { cancelled_at, ..Solve::default() });
    let Ok(Outcome::Finished(finished)) = outcome else { panic!("not finished") };
    let kept = &finished.solution;
    assert_eq!((kept.status, kept.work.pivots), (Status::Cancelled, 0));
    assert!((kept.objective.unwrap() - objective).abs() < 1e-6 && finished.simulation.is_some());
    assert!(kept.variables.iter().zip(&whole.variables).all(|(kept, found)| kept.value == found.value));
    assert!(kept.message.as_ref().unwrap().contains("within 2.5% of the best"), "{:?}", kept.message);
}

#[test]
fn slp_announces_only_plans_that_meet_every_limit() {
    let mut pair = Pair::new(Options::default());
    let solution = pair.solve(&example("seawater")).solution;
    let plans: Vec<_> = pair
        .events
        .iter()
        .filter_map(|event| if let Event::Best(values) = event { Some(values) } else { None })
        .collect();
    // The first iteration promises more than the optimum, by breaking a limit.
    assert!(!plans.is_empty() && !plans.contains(&&solution.iterations[0].values));
}

#[test]
fn the_annex_writes_the_report_that_the_solver_would() {
    let mut infeasible = Example::find("dewater").unwrap().project();
    infeasible.management.flow_variables.iter_mut().for_each(|well| well.maximum = 10.0);
    for project in [example("wetland"), example("drought"), Arc::new(infeasible)] {
        let mut pair = Pair::new(Options::default());
        let Finished { solution, footing, .. } = pair.solve(&project);
        let report = Pair::new(Options::default()).ask(Some(&project), Report(solution, footing)).unwrap();
        assert_eq!(report, gwm::reports::report(&project, pair.engine.solved().unwrap().1));
    }
}

#[test]
fn an_iteration_is_simulated_for_its_memo_and_is_not_called_an_optimum() {
    let question = HandOver {
        deliverable: Deliverable::Memo,
        label: Some("Iteration 1".into()),
        solution: None,
        values: vec![1000.0; 7],
        simulation: None,
        reference: None,
    };
    let (memo, _) = Pair::new(Options::default()).ask(Some(&example("dewater")), question).unwrap();
    let memo = String::from_utf8(memo.into_vec()).unwrap();
    for words in ["Iteration 1", "only simulated", "7,000 ft³/d", "Drawdown at these rates"] {
        assert!(memo.contains(words), "{words}");
    }
}
