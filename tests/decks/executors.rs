//! The library's ensembles and batches, here and through an executor.

use std::sync::{Arc, Mutex};

use gwm::{Coverage, ErrorKind, Executor, Job, Project, Property, Scenario, Solver, Status, Worker};

use crate::shell::{DEWATER_OPTIMUM, assert_holds, assert_near};

type Replies = Result<Vec<Vec<u8>>, Box<dyn std::error::Error + Send + Sync>>;

/// What travelled: each model, and each task.
#[derive(Default)]
struct Traffic {
    models: Vec<Vec<u8>>,
    tasks: Vec<Vec<u8>>,
}

struct Recording {
    traffic: Arc<Mutex<Traffic>>,
    worker: Option<(String, Worker)>,
    spoil: fn(Vec<Vec<u8>>) -> Replies,
}

impl Executor for Recording {
    fn run(&mut self, job: &Job, go_on: &mut dyn FnMut() -> bool) -> Replies {
        let mut traffic = self.traffic.lock().unwrap();
        if self.worker.as_ref().is_none_or(|(key, _)| key != job.key) {
            traffic.models.push(job.model.to_vec());
            self.worker = Some((job.key.to_owned(), Worker::new(job.model)?));
        }
        traffic.tasks.extend_from_slice(job.tasks);
        let worker = &self.worker.as_ref().unwrap().1;
        let replies = job.tasks.iter().take_while(|_| go_on()).map(|task| worker.run(task));
        (self.spoil)(replies.collect::<Result<_, _>>()?)
    }
}

fn remote(spoil: fn(Vec<Vec<u8>>) -> Replies) -> (Solver, Arc<Mutex<Traffic>>) {
    let (mut solver, traffic) = (Solver::new(), Arc::default());
    solver.set_executor(Some(Box::new(Recording { traffic: Arc::clone(&traffic), worker: None, spoil })));
    (solver, traffic)
}

fn uncertain() -> Project {
    let mut project = Project::example("dewater").unwrap();
    project.add_range("T", Property::Conductivity, Coverage::Layer(0), (0.5, 2.0)).unwrap();
    project.set_sample(8, 3).unwrap();
    project.set_reliability(Some(0.75)).unwrap();
    project
}

fn scenarios() -> Vec<Scenario> {
    let scenario = |factor: f64| {
        let mut scenario = Scenario::new(&factor.to_string());
        scenario.scale("conductivity", factor);
        scenario
    };
    [2.0, -1.0, 0.5].map(scenario).into()
}

#[test]
fn an_executor_gives_this_machine_s_answer_and_gets_the_model_once() {
    let (mut project, (mut solver, traffic)) = (uncertain(), remote(Ok));
    for (name, value) in [("reliability", 0.75), ("reliability", 1.0), ("b-01", 51.0), ("Q1.cost", 2.0)] {
        project.set(name, value).unwrap();
        let [there, here] = [&mut solver, &mut Solver::new()].map(|solver| solver.solve(&project).unwrap());
        assert_near(&there.objective().into(), here.objective().unwrap(), 1e-12);
        let [there, here] = [there, here].map(|solution| solution.assessment().unwrap());
        assert_eq!((there.reliability, there.fresh), (project.reliability().unwrap(), here.fresh));
    }
    assert_eq!(traffic.lock().unwrap().models.len(), 1);
    project.scale("conductivity", 2.0).unwrap();
    solver.solve(&project).unwrap();
    assert_eq!(traffic.lock().unwrap().models.len(), 2);
}

#[test]
fn an_executor_s_failure_is_an_error_and_no_failed_realization() {
    type Spoiler = fn(Vec<Vec<u8>>) -> Replies;
    let spoilers: [(Spoiler, _); 4] = [
        (|_| Err("the cluster is down".into()), "the cluster is down"),
        (|replies| Ok(replies[1..].to_vec()), "results for"),
        (|replies| Ok(replies.into_iter().rev().collect()), "another task"),
        (|replies| Ok(replies.iter().map(|reply| reply[..reply.len() - 1].to_vec()).collect()), "damaged"),
    ];
    for (spoil, cause) in spoilers {
        let (project, mut solver) = (uncertain(), remote(spoil).0);
        for error in
            [solver.solve(&project).unwrap_err(), solver.batch(&project, &scenarios(), || true).unwrap_err()]
        {
            assert_eq!(error.kind(), ErrorKind::Executor);
            assert_holds(&error.to_string(), &[cause]);
        }
        solver.set_executor(None);
        assert_eq!(solver.solve(&project).unwrap().status(), Status::Optimal);
    }
}

#[test]
fn a_worker_refuses_what_is_not_its_own() {
    let (mut project, (mut solver, traffic)) = (uncertain(), remote(Ok));
    solver.solve(&project).unwrap();
    project.set("seed", 4.0).unwrap();
    solver.solve(&project).unwrap();
    let Traffic { models, tasks } = &*traffic.lock().unwrap();
    let worker = Worker::new(&models[1]).unwrap();
    assert_holds(&worker.run(&tasks[0]).unwrap_err().to_string(), &["the task is for the model"]);
    assert_holds(&worker.run(b"junk").unwrap_err().to_string(), &["other bytes"]);
    assert_holds(&Worker::new(&tasks[0]).unwrap_err().to_string(), &["expected a model, found a task"]);
    assert_eq!(worker.run_while(tasks.last().unwrap(), || false), Ok(None));
}

#[test]
fn a_batch_is_the_same_here_and_there() {
    let mut project = Project::example("dewater").unwrap();
    let (mut solver, _) = remote(Ok);
    for cost in [1.0, 3.0] {
        project.set("Q*.cost", cost).unwrap();
        let here = Solver::new().batch(&project, &scenarios(), || true).unwrap();
        assert_eq!(solver.batch(&project, &scenarios(), || true).unwrap(), here);
        assert_near(&here[0].objective.into(), 2.0 * cost * DEWATER_OPTIMUM, 1e-9);
        assert_eq!((here[1].status, here[2].status), (None, Some(Status::Optimal)));
    }
    let mut stray = Scenario::new("stray");
    stray.set("Q9", 1.0);
    assert_eq!(solver.batch(&project, &[stray], || true).unwrap_err().kind(), ErrorKind::UnknownName);
}

#[test]
fn every_long_call_can_be_cancelled() {
    let (project, mut plain) = (uncertain(), uncertain());
    plain.set_reliability(None).unwrap();
    let solution = Solver::new().solve(&plain).unwrap();
    for mut solver in [Solver::new(), remote(Ok).0] {
        assert_eq!(solver.solve_while(&project, || false).unwrap().status(), Status::Cancelled);
        assert_eq!(solver.test(&plain, &solution, || false).unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(
            solver.reliability_curve(&project, &[0.5], || false).unwrap_err().kind(),
            ErrorKind::Cancelled
        );
        let rows = solver.batch(&plain, &scenarios(), || false).unwrap();
        assert!(rows.iter().all(|row| row.status == Some(Status::Cancelled)));
    }
}

#[test]
fn a_plan_is_tested_in_the_realizations_that_are_given() {
    let (mut project, mut solver) = (uncertain(), Solver::new());
    let solution = solver.solve(&project).unwrap();
    project.clear_uncertainty();
    project.add_range("T", Property::Conductivity, Coverage::Everywhere, (10.0, 11.0)).unwrap();
    project.set_sample(3, 1).unwrap();
    let found = solver.test(&project, &solution, || true).unwrap();
    assert_eq!((found.reliability, found.realizations.len(), found.asked), (0.0, 3, None));
    project.set("b-01", 60.0).unwrap();
    assert_holds(
        &solver.test(&project, &solution, || true).unwrap_err().to_string(),
        &["another model or problem"],
    );
}

#[test]
fn a_row_of_a_table_gives_the_project_that_it_stands_for() {
    let project = Project::example("dewater").unwrap();
    let rows = project.read_scenarios("cases.csv", b"name,Q1*,b-01\nhalf,0.5,\nword,,high\n").unwrap();
    let halved = rows[0].applied_to(&project).unwrap();
    assert_eq!((rows[0].name(), halved.get("Q1"), halved.get("b-01")), ("half", Ok(10_000.0), Ok(50.0)));
    assert_holds(&rows[1].applied_to(&project).unwrap_err().to_string(), &["cases.csv, line 3", "`high`"]);
}
