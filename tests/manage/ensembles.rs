//! Plans over realizations, against solving and simulating each realization as a model of its own.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::flow::Progress;
use gwm::lp;
use gwm::manage::ensemble::{Assessment, Ensemble, Outcome, Pool, Runner, Task};
use gwm::manage::{ConstraintState, Event, Options, Session, Solution, Stage, Status, unobserved};
use gwm::model::*;
use gwm::realizations::Realizations;

use crate::support::*;

fn uncertain(mut project: Project, count: usize, factor: f64, reliability: f64) -> Project {
    let field =
        RandomField { name: "K".into(), coverage: Coverage::Everywhere, factor, correlation_length: 400.0 };
    project.uncertainty = Arc::new(Uncertainty { fields: vec![field], count, ..Uncertainty::default() });
    project.management.reliability = Some(reliability);
    project
}

fn range(name: &str, property: UncertainProperty, [low, high]: [f64; 2]) -> UncertainRange {
    UncertainRange { name: name.into(), property, coverage: Coverage::Everywhere, low, high }
}

fn reliable(project: &Project) -> Solution {
    Ensemble::default().solve(project, None, &mut unobserved).unwrap()
}

fn assessment(solution: &Solution) -> &Assessment {
    solution.assessment.as_deref().expect("a plan has its assessment")
}

/// Realizations `first` and on, each as a plain project.
fn models(project: &Project, first: usize) -> Vec<Project> {
    let realizations = Realizations::new(project).unwrap();
    let plain = changed(project, |problem| problem.reliability = None);
    let model = |own| Project { flow: Arc::new(realizations.model(first + own)), ..plain.clone() };
    (0..realizations.count()).map(model).collect()
}

fn holds_in(session: &mut Session, model: &Project, values: &[f64]) -> bool {
    let tried = session.evaluate(model, values, &mut unobserved).unwrap();
    tried.status == Status::Evaluated
        && tried.broken_bounds.is_empty()
        && tried.constraints.iter().all(|limit| limit.state != ConstraintState::Broken)
}

fn holds(models: &[Project], solution: &Solution) -> Vec<bool> {
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    models.iter().map(|model| holds_in(&mut Session::default(), model, &values)).collect()
}

/// Of a linear model: the least objective over every choice of `needed` realizations.
fn least_of_all_choices(project: &Project, needed: u32) -> f64 {
    let programs: Vec<_> = models(project, 0).iter().map(|model| solve(model).program.unwrap()).collect();
    let objective = |bits: u32| {
        let kept = programs.iter().enumerate().filter(|(own, _)| bits >> own & 1 == 1);
        let rows = kept.flat_map(|(_, program)| program.rows.clone()).collect();
        let whole = lp::Program { rows, families: Vec::new(), ..(*programs[0]).clone() };
        let outcome = lp::solve(&whole, lp::Options::default(), &mut |_| ControlFlow::Continue(()));
        outcome.optimum.map_or(f64::INFINITY, |optimum| optimum.objective)
    };
    (0..1 << programs.len())
        .filter(|bits: &u32| bits.count_ones() == needed)
        .map(objective)
        .fold(f64::INFINITY, f64::min)
}

fn with_pit(project: &Project) -> Project {
    let cells = (6..9).flat_map(|row| (12..16).map(move |column| Cell::new(0, row, column)));
    let pit = limit("pit", Measure::area(AreaKind::Head, cells), Relation::AtMost, 50.0);
    changed(project, |problem| problem.limits.splice(..4, [pit]).for_each(drop))
}

#[test]
fn a_linear_optimum_is_the_best_of_all_choices_and_holds_where_it_says() {
    for project in [example("dewater"), example("dewatermb"), with_pit(&example("dewater"))] {
        for (reliability, needed) in [(1.0, 6), (0.6, 4)] {
            let project = uncertain(project.clone(), 6, 2.0, reliability);
            let solution = reliable(&project);
            assert_ends(&solution, Status::Optimal, &[]);
            assert_near(solution.objective.unwrap(), least_of_all_choices(&project, needed), 1e-8);
            let found = assessment(&solution);
            let said: Vec<bool> = found.realizations.iter().map(|own| own.holds).collect();
            assert_eq!(said, holds(&models(&project, 0), &solution));
            assert_eq!((found.asked, found.reliability), (Some(reliability), f64::from(needed) / 6.0));
            assert_eq!(solution.constraints.len(), project.management.constraints().count());
            assert!(found.realizations.iter().any(|own| !own.binding.is_empty()));
            assert!(found.realizations.iter().all(|own| own.holds || own.binding.is_empty()));
        }
    }
}

#[test]
fn a_price_is_what_moving_the_bound_in_every_realization_is_worth() {
    let project = uncertain(with_pit(&example("dewater")), 8, 2.0, 0.75);
    let mut ensemble = Ensemble::default();
    let first = ensemble.solve(&project, None, &mut unobserved).unwrap();
    let binding: Vec<_> = first.constraints.iter().filter(|limit| limit.shadow_price != 0.0).collect();
    assert!(!binding.is_empty());
    for limit in binding {
        let step = 1e-3_f64.min(limit.range.clone().unwrap().upper.unwrap().value - limit.bound);
        let moved = changed(&project, |problem| *problem.bound_mut(limit.item).unwrap() += step);
        let second = ensemble.solve(&moved, None, &mut unobserved).unwrap();
        assert_near((second.objective.unwrap() - first.objective.unwrap()) / step, limit.shadow_price, 1e-5);
        assert_eq!(second.work.flow.factorizations, 0, "responses are kept");
    }
}

#[test]
fn realizations_share_an_ordering_and_another_reliability_simulates_none() {
    let (project, mut ensemble) = (uncertain(example("dewater"), 10, 2.0, 0.9), Ensemble::default());
    let work = ensemble.solve(&project, None, &mut unobserved).unwrap().work.flow;
    assert_eq!((work.orderings, work.factorizations), (1, 1 + 10 + 10));
    let levels = [0.3, 0.5, 0.7, 1.0];
    let mut refusing = Relay::default();
    let curve = ensemble.curve(&project, &levels, Some(&mut refusing), &mut unobserved).unwrap().unwrap();
    assert!(curve.is_sorted_by(|low, high| low.objective < high.objective));
    for point in curve {
        let at = changed(&project, |problem| problem.reliability = Some(point.asked));
        let solution = ensemble.solve(&at, Some(&mut refusing), &mut unobserved).unwrap();
        assert_eq!((solution.objective, &assessment(&solution).fresh), (point.objective, &point.fresh));
    }
    assert!(refusing.wanted.is_empty());
}

#[test]
fn the_fresh_test_is_of_other_realizations() {
    let project = uncertain(example("dewater"), 12, 3.0, 0.5);
    let solution = reliable(&project);
    let fresh = assessment(&solution).fresh.clone().unwrap();
    let holding = holds(&models(&project, 12), &solution).into_iter().filter(|&holds| holds).count();
    assert_eq!((fresh.count, fresh.reliability), (12, holding as f64 / 12.0));
    assert_ne!(holds(&models(&project, 12), &solution), holds(&models(&project, 0), &solution));
    assert!(fresh.interval[0] < fresh.reliability && fresh.reliability < fresh.interval[1]);
}

#[test]
fn a_plain_optimum_is_tested_limit_by_limit() {
    let mut project = with_pit(&example("dewater"));
    let ranges = vec![
        range("heads", UncertainProperty::BoundaryHead, [-0.2, 0.2]),
        range("K", UncertainProperty::Conductivity, [0.7, 1.0 / 0.7]),
    ];
    project.uncertainty = Arc::new(Uncertainty { ranges, count: 20, ..Uncertainty::default() });
    let solution = solve(&project);
    let found = Ensemble::default().test(&project, &solution, None, &mut unobserved).unwrap().unwrap();
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    for (own, model) in models(&project, 0).iter().enumerate() {
        let tried = Session::default().evaluate(model, &values, &mut unobserved).unwrap();
        for (chance, limit) in found.constraints.iter().zip(&tried.constraints) {
            assert_near(chance.values[own].unwrap(), limit.simulated.unwrap(), 1e-9);
        }
    }
    for chance in &found.constraints {
        let holding = chance.values.iter().flatten().filter(|&&head| head <= 50.0).count();
        assert_eq!(chance.reliability, holding as f64 / 20.0);
        assert!(chance.reliability >= found.reliability);
    }
    let pit = &found.constraints[0];
    assert!(pit.members.len() == 12 && pit.members.iter().all(|&member| member >= pit.reliability));
    assert!((0.1..0.9).contains(&found.reliability));
    // More conductive ground needs more pumping, and leaves the pit wetter.
    for influences in [&found.influences, &pit.influences] {
        assert!(
            influences[0].name == "K" && influences[0].raises && influences[0].share > 0.9,
            "{influences:?}"
        );
    }
}

#[test]
fn what_no_plan_achieves_is_infeasible_with_its_conflict() {
    let capped = changed(&example("dewater"), |problem| {
        let terms: Vec<_> = problem.flow_variables.iter().map(|well| (&well.name[..], 1.0)).collect();
        problem.sums = vec![sum("total", &terms, Relation::AtMost, 2900.0)];
    });
    let solution = reliable(&uncertain(capped.clone(), 10, 3.0, 0.9));
    assert_ends(&solution, Status::Infeasible, &["No plan holds in 9 of the 10 realizations", "total"]);
    let conflict = solution.conflict.unwrap();
    let eased = changed(&capped, |problem| {
        conflict.relaxation.iter().for_each(|change| *problem.bound_mut(change.item).unwrap() = change.to);
    });
    assert_ends(&reliable(&uncertain(eased, 10, 3.0, 0.9)), Status::Optimal, &[]);
    assert_ends(&reliable(&uncertain(capped, 10, 3.0, 0.1)), Status::Optimal, &[]);
}

#[test]
fn a_sum_of_states_must_hold_in_each_realization_and_their_cost_is_the_projects_own() {
    let project = changed(&example("dewater"), |problem| {
        let state = |name: &str, column| StateVariable {
            name: name.into(),
            quantity: Quantity::Head { cell: Cell::new(0, 7, column), period: 0 },
            cost: 0.0,
        };
        problem.state_variables = vec![state("west", 12), state("east", 17)];
        problem.sums = vec![sum("mean", &[("west", 0.5), ("east", 0.5)], Relation::AtMost, 44.0)];
    });
    let project = uncertain(project, 6, 2.0, 0.8);
    let solution = reliable(&project);
    assert_near(solution.objective.unwrap(), least_of_all_choices(&project, 5), 1e-8);
    assert_eq!(solution.constraints.last().unwrap().state, ConstraintState::Binding);

    let priced = changed(&project, |problem| problem.state_variables[0].cost = 20.0);
    let solution = reliable(&priced);
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    let own = Session::default().evaluate(&priced, &values, &mut unobserved).unwrap();
    assert_near(solution.objective.unwrap(), own.objective.unwrap(), 1e-9);
}

/// Two wells under a water table, each with a floor under its head.
fn two_wells(floor: f64) -> Project {
    let cells = [Cell::new(0, 2, 2), Cell::new(0, 0, 4)];
    changed(&small_water_table(), |problem| {
        problem.flow_variables =
            vec![well("A", cells[0], 6000.0), FlowVariable { cost: 1.4, ..well("B", cells[1], 6000.0) }];
        let floor = |(name, cell)| limit(name, Measure::Head { cell }, Relation::AtLeast, floor);
        problem.limits = ["a", "b"].into_iter().zip(cells).map(floor).collect();
    })
}

/// The most that `rates` may be multiplied by, and still hold in `needed` of the models.
fn reach(models: &mut [(Project, Session)], rates: &[f64], needed: usize) -> f64 {
    let own_reach = |(model, session): &mut (Project, Session)| {
        let (mut low, mut high) = (0.0, 6000.0);
        for _ in 0..16 {
            let middle = (low + high) / 2.0;
            let values: Vec<f64> = rates.iter().map(|rate| rate * middle).collect();
            *if holds_in(session, model, &values) { &mut low } else { &mut high } = middle;
        }
        low
    };
    let mut reaches: Vec<f64> = models.iter_mut().map(own_reach).collect();
    reaches.sort_by(|a, b| b.total_cmp(a));
    reaches[needed - 1]
}

fn with_sessions(project: &Project) -> Vec<(Project, Session)> {
    models(project, 0).into_iter().map(|model| (model, Session::default())).collect()
}

#[test]
fn a_nonlinear_optimum_is_as_good_as_brute_force() {
    for (reliability, needed) in [(1.0, 8), (0.75, 6), (0.5, 4)] {
        let project = uncertain(two_wells(45.0), 8, 4.0, reliability);
        let solution = reliable(&project);
        assert_ends(&solution, Status::Optimal, &[]);
        let holding = holds(&models(&project, 0), &solution).into_iter().filter(|&holds| holds).count();
        assert_eq!((holding, assessment(&solution).reliability), (needed, reliability));
        let models = &mut with_sessions(&project);
        let along = |share: f64| (1.0 + 0.4 * share) * reach(models, &[1.0 - share, share], needed);
        let best = (0..=20).map(|step| f64::from(step) / 20.0).map(along).fold(0.0, f64::max);
        let objective = solution.objective.unwrap();
        assert!(objective >= best * (1.0 - 1e-4) && objective < 1.03 * best, "{objective} against {best}");
    }
}

#[test]
fn realizations_that_go_dry_are_named_and_count_as_not_holding() {
    // Nothing but the aquifer's bottom stops this well.
    let project = changed(&two_wells(1.0), |problem| problem.flow_variables.truncate(1));
    let project = uncertain(project, 8, 4.0, 0.75);
    let solution = reliable(&project);
    let found = assessment(&solution);
    let failed: Vec<_> = found.realizations.iter().filter(|own| own.failure.is_some()).collect();
    assert_eq!((failed.len(), found.reliability), (2, 0.75), "{:?}", solution.message);
    assert!(failed.iter().all(|own| !own.holds && own.failure.as_ref().unwrap().contains("well A")));
    let names = format!("{}, {}.", failed[0].name, failed[1].name);
    assert!(solution.warnings.iter().any(|warning| warning.ends_with(&names)), "{:?}", solution.warnings);
    assert_near(solution.objective.unwrap(), reach(&mut with_sessions(&project), &[1.0], 6), 0.02);
}

/// Answers only from what it was given, as the page's pool does.
#[derive(Default)]
struct Relay {
    known: Vec<(Task, Outcome)>,
    wanted: Vec<Task>,
}

impl Pool for Relay {
    fn run(&mut self, tasks: &[Task], _: Progress) -> Option<Vec<Outcome>> {
        let find =
            |task: &Task| self.known.iter().find(|known| known.0 == *task).map(|known| known.1.clone());
        self.wanted.extend(tasks.iter().filter(|task| find(task).is_none()).cloned());
        tasks.iter().map(find).collect()
    }
}

#[test]
fn a_solve_that_is_begun_again_for_each_round_of_tasks_ends_the_same() {
    let drawdown = limit("fall", Measure::Drawdown { cell: Cell::new(0, 1, 3) }, Relation::AtMost, 18.0);
    let nonlinear = changed(&two_wells(45.0), |problem| problem.limits.push(drawdown));
    for project in [example("dewater"), nonlinear] {
        let project = uncertain(project, 6, 3.0, 0.6);
        let (runner, mut relay) = (Runner::new(&project, Options::default()).unwrap(), Relay::default());
        let (mut ensemble, mut rounds) = (Ensemble::default(), 0);
        let solution = loop {
            let solution = ensemble.solve(&project, Some(&mut relay), &mut unobserved).unwrap();
            if relay.wanted.is_empty() {
                break solution;
            }
            for task in relay.wanted.drain(..).rev() {
                relay
                    .known
                    .push((task.clone(), runner.run(&task, &mut |_| ControlFlow::Continue(())).unwrap()));
            }
            rounds += 1;
            assert!(rounds < 30);
        };
        let direct = reliable(&project);
        assert_eq!((&solution.variables, &solution.assessment), (&direct.variables, &direct.assessment));
    }
}

#[test]
fn outcomes_of_another_project_are_refused() {
    let project = uncertain(example("dewater"), 3, 2.0, 1.0);
    let other = changed(&project, |problem| problem.limits.truncate(4));
    let runner = Runner::new(&other, Options::default()).unwrap();
    assert!(
        !runner.serves(&project) && runner.serves(&changed(&other, |problem| problem.limits[0].bound = 3.0))
    );
    let errors = Ensemble::default().solve(&project, Some(&mut &runner), &mut unobserved).unwrap_err();
    assert!(errors[0].message.contains("another project"), "{errors:?}");
}

#[test]
fn a_solve_can_be_cancelled_at_any_moment() {
    let project = uncertain(two_wells(45.0), 4, 3.0, 0.75);
    let mut cancelled = 0;
    for patience in (0..11).map(|power| 1 << power) {
        let mut events = 0;
        let observer = &mut |_: Event| {
            events += 1;
            if events >= patience { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let solution = Ensemble::default().solve(&project, None, observer).unwrap();
        assert!(matches!(solution.status, Status::Cancelled | Status::Optimal), "{:?}", solution.message);
        cancelled += usize::from(solution.status == Status::Cancelled);
        if solution.objective.is_some() {
            assert!(holds(&models(&project, 0), &solution).into_iter().filter(|&holds| holds).count() >= 3);
        }
    }
    assert!(cancelled >= 5);
}

#[test]
fn a_search_that_is_cancelled_keeps_its_plan() {
    let project = uncertain(example("dewater"), 12, 3.0, 0.5);
    let mut is_stopped = false;
    let observer = &mut |event: Event| {
        is_stopped |= matches!(event, Event::Progress { stage: Stage::Optimizing, .. });
        if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let solution = Ensemble::default().solve(&project, None, observer).unwrap();
    assert_ends(&solution, Status::Cancelled, &["The best plan found is kept"]);
    assert!(assessment(&solution).reliability >= 0.5);
}

#[test]
fn more_responses_than_memory_holds_are_refused_before_any_work() {
    let project = uncertain(example("dewater"), 10_000, 2.0, 0.9);
    let options = Options { memory_limit: Some(50 << 20), ..Options::default() };
    let errors = Ensemble::new(options).solve(&project, None, &mut unobserved).unwrap_err();
    assert!(errors[0].message.contains("There is memory for 5957 realizations"), "{errors:?}");
}
