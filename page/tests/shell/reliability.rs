//! The coordinator and its helpers, joined by bytes as the page joins them, and what the view is given.

use std::cell::Cell;
use std::sync::Arc;

use gwm::examples::Example;
use gwm::manage::ensemble::Ensemble;
use gwm::manage::{Options, Session, Solution, Status, unobserved};
use gwm::model::{AreaKind, Item, Measure, Project, Uncertainty};
use workbench::editor::Editor;
use workbench::plot::Findings;
use workbench::plot::chart::{Figure, Series};
use workbench::protocol::*;

const MEMORY: u64 = 1000;

/// A worker whose clock advances by `tick` each time that it is read.
struct Worker {
    sender: Sender,
    engine: Engine,
    machine: Machine,
}

#[derive(Default)]
struct Machine {
    messages: Vec<Vec<u8>>,
    clock: Cell<f64>,
    tick: f64,
    memory: u64,
}

impl Host for Machine {
    fn send(&mut self, message: Vec<u8>) {
        self.messages.push(message);
    }

    fn now(&self) -> f64 {
        self.clock.replace(self.clock.get() + self.tick)
    }

    fn memory(&self) -> u64 {
        self.memory << 20
    }
}

impl Worker {
    fn new(tick: f64, memory: u64) -> Self {
        let engine = Engine::new(Options { memory_limit: Some(MEMORY << 20), ..Options::default() });
        Self { sender: Sender::default(), engine, machine: Machine { tick, memory, ..Machine::default() } }
    }

    fn ask<Q: Question>(&mut self, project: &Arc<Project>, question: Q) -> Q::Answer {
        let request = self.sender.request(Some(project), Q::NAME, &encode(&question));
        self.engine.serve_annex(&request, &mut self.machine);
        match decode(&self.machine.messages.pop().unwrap()).unwrap() {
            (Reply::Answered, answer) => decode(answer).unwrap().0,
            (Reply::Refused(reason), _) => panic!("{reason}"),
            (Reply::Event(_), _) => panic!("no answer"),
        }
    }

    /// The answer, and how many helpers each deal had.
    fn coordinate(&mut self, project: &Arc<Project>, assignment: Assignment) -> (Round, Vec<usize>) {
        let (mut outcomes, mut deals, mut helper) = (Vec::new(), Vec::new(), Self::new(0.0, 0));
        loop {
            match self.ask(project, Coordinate { assignment: assignment.clone(), cores: 8, outcomes }) {
                Round::Deal(deal) => {
                    deals.push(deal.helpers);
                    let batches = deal.batches.into_iter().rev();
                    outcomes = batches.map(|batch| helper.ask(project, RunTasks(batch))).collect();
                }
                answer => return (answer, deals),
            }
        }
    }

    fn solve(&mut self, project: &Arc<Project>) -> (Solution, Vec<usize>) {
        match self.coordinate(project, Assignment::Solve) {
            (Round::Solved(Outcome::Finished(finished)), deals) => (finished.solution, deals),
            _ => panic!("not solved"),
        }
    }
}

fn example(id: &str, count: usize, reliability: Option<f64>) -> Arc<Project> {
    let mut project = Example::find(id).unwrap().project();
    project.uncertainty = Arc::new(Uncertainty { count, ..Uncertainty::default() });
    project.management.reliability = reliability;
    Arc::new(project)
}

fn at(project: &Project, reliability: f64) -> Arc<Project> {
    let mut changed = project.clone();
    changed.management.reliability = Some(reliability);
    Arc::new(changed)
}

fn tested(project: &Arc<Project>) -> Solution {
    let plain = Session::default().solve(project, &mut unobserved).unwrap();
    match Worker::new(5.0, 0).coordinate(project, Assignment::Test(plain.clone().into())).0 {
        Round::Tested(assessment) => Solution { assessment: Some(assessment), ..plain },
        _ => panic!("not tested"),
    }
}

fn series<'a>(figure: &'a Figure, name: &str) -> &'a Series {
    figure.series.iter().find(|series| series.name == name).unwrap()
}

#[test]
fn helpers_give_the_answer_of_one_machine() {
    for (id, count) in [("dewater", 40), ("dewatermb", 20), ("seawater", 12)] {
        let project = example(id, count, Some(0.8));
        let direct = Ensemble::default().solve(&project, None, &mut unobserved).unwrap();
        let (relayed, deals) = Worker::new(20.0, 0).solve(&project);
        assert!(!deals.is_empty(), "{id}");
        assert_eq!((relayed.status, relayed.objective), (direct.status, direct.objective), "{id}");
        assert_eq!(relayed.assessment, direct.assessment, "{id}");
    }
}

#[test]
fn quick_tasks_start_no_helper_and_memory_limits_their_number() {
    let project = example("dewater", 40, Some(0.8));
    let deals = |tick, memory| Worker::new(tick, memory).solve(&project).1;
    assert_eq!(deals(0.0, 0), [0; 0]);
    assert_eq!(deals(20.0, 1)[0], 8);
    assert_eq!(deals(20.0, MEMORY / 5)[0], 3);
    assert_eq!(deals(20.0, MEMORY / 2), [0; 0]);
}

#[test]
fn another_reliability_of_a_linear_model_deals_nothing() {
    let (project, mut worker) = (example("dewater", 40, Some(0.8)), Worker::new(20.0, 0));
    let (first, _) = worker.solve(&project);
    let (second, deals) = worker.solve(&at(&project, 0.9));
    assert_eq!(deals, [0; 0]);
    assert!(second.objective > first.objective);
    let cell = project.management.limits[0].measure.cells()[0];
    assert!(!worker.ask(&project, Hydrograph { cell, rates: None }).plan.is_empty());
}

#[test]
fn an_assignment_that_was_given_up_leaves_nothing_in_the_next() {
    let (mut worker, project) = (Worker::new(20.0, 0), example("dewater", 20, Some(0.8)));
    let first = Coordinate { assignment: Assignment::Solve, cores: 8, outcomes: Vec::new() };
    assert!(matches!(worker.ask(&project, first), Round::Deal(_)));
    let mut other = Project::clone(&project);
    Arc::make_mut(&mut other.uncertainty).seed = 2;
    let direct = Ensemble::default().solve(&other, None, &mut unobserved).unwrap();
    assert_eq!(worker.solve(&other.into()).0.assessment, direct.assessment);
}

#[test]
fn the_curve_passes_through_the_plan_of_each_reliability() {
    let project = example("dewater", 20, None);
    let Round::Traced(curve) = Worker::new(20.0, 0).coordinate(&project, Assignment::Curve).0 else {
        panic!()
    };
    let line = &series(&curve, "asked").points;
    let objective = Worker::new(0.0, 0).solve(&at(&project, 0.8)).0.objective.unwrap();
    let on_curve = line.iter().find(|point| point.0 == 80.0).unwrap().1;
    assert!((on_curve - objective).abs() < 1e-6 * objective);
    assert!(line[0].1 < on_curve);

    assert!(have_one_curve(&project, &at(&project, 0.8)));
    let mut eased = Project::clone(&project);
    eased.management.limits[0].bound += 1.0;
    assert!(!have_one_curve(&project, &eased));
    assert!(has_quick_curve(&project) && !has_quick_curve(&example("seawater", 20, None)));
}

#[test]
fn a_histogram_counts_every_realization_on_its_side_of_the_bound() {
    let project = example("dewater", 40, Some(0.9));
    let (solution, _) = Worker::new(0.0, 0).solve(&project);
    for (index, chance) in solution.assessment.as_ref().unwrap().constraints.iter().enumerate() {
        let figure = Findings::new(&project, Some(&solution), &[Item::Limit(index)]).histogram.unwrap();
        assert_eq!(figure.title, chance.name);
        let bound = series(&figure, "bound").points[0].0;
        assert_eq!(bound, project.management.limits[index].bound);
        let bars = |name: &str| {
            let own = figure.series.iter().filter(|series| series.name == name);
            own.flat_map(|series| series.points.chunks(5).map(|corners| corners[2])).collect::<Vec<_>>()
        };
        let total = |name| bars(name).iter().map(|bar| bar.1).sum::<f64>();
        assert_eq!((total("holds") / 40.0, total("holds") + total("broken")), (chance.reliability, 40.0));
        assert!(
            bars("holds").iter().all(|bar| bar.0 < bound) && bars("broken").iter().all(|bar| bar.0 > bound)
        );
    }
}

#[test]
fn each_cell_of_an_area_has_its_chance_and_names_stay_text() {
    let mut project = Project::clone(&example("dewater", 20, None));
    let limits = &mut project.management.limits;
    let mut cells: Vec<_> = limits.iter().flat_map(|limit| limit.measure.cells()).collect();
    cells.sort();
    limits.truncate(1);
    limits[0].name = "<b>\"pit".into();
    limits[0].measure = Measure::Area { kind: AreaKind::Head, cells: cells.clone().into() };
    let project = Arc::new(project);
    let solution = tested(&project);
    let findings = Findings::new(&project, Some(&solution), &[]);
    let (chances, area) = (findings.chances.unwrap(), &solution.assessment.as_ref().unwrap().constraints[0]);
    let drawn: Vec<_> = cells.iter().map(|&cell| chances.of_cell(cell, 0).unwrap()).collect();
    assert_eq!(drawn, area.members);
    assert_eq!(chances.of_limits(&[Item::FlowVariable(0), Item::Limit(0)], 0), Some(area.reliability));
    assert!(findings.table.contains("&lt;b&gt;&quot;pit") && !findings.table.contains("<b>"));
    assert!(findings.basis.contains("usual ranges"));
}

#[test]
fn findings_say_so_without_limits_or_without_a_plan() {
    let mut project = Project::clone(&example("dewater", 10, None));
    project.management.limits.clear();
    let project = Arc::new(project);
    let findings = Findings::new(&project, Some(&tested(&project)), &[]);
    assert!(findings.summary.contains("no limits") && findings.histogram.is_none());

    let mut project = Project::clone(&example("dewater", 10, Some(1.0)));
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 1.0);
    let project = Arc::new(project);
    let (solution, _) = Worker::new(0.0, 0).solve(&project);
    assert_eq!(solution.status, Status::Infeasible);
    assert!(Findings::new(&project, Some(&solution), &[]).summary.contains("No plan holds in all 10"));
}

#[test]
fn a_slide_of_the_reliability_is_one_undo_step() {
    let mut editor = Editor::new(Project::clone(&example("dewater", 10, None)));
    let asked = |editor: &Editor| editor.project().management.reliability;
    [0.7, 0.8, 0.95].into_iter().for_each(|reliability| editor.slide_reliability(reliability));
    editor.end_slide();
    assert_eq!(asked(&editor), Some(0.95));
    editor.undo();
    assert_eq!(asked(&editor), None);
    assert_eq!((editor.type_reliability(" 25 %"), asked(&editor)), (Ok(()), Some(0.25)));
    for text in ["0", "101", "sure"] {
        assert!(editor.type_reliability(text).is_err() && asked(&editor) == Some(0.25));
    }
    assert_eq!((editor.type_reliability(""), asked(&editor)), (Ok(()), None));
}
