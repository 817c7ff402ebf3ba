//! The fixed answers and the figures in the lessons on the four teaching examples, each computed again.

use gwm::lessons::{Amount, Reading};
use gwm::manage::{ConstraintState, Session, Solution, Status, unobserved};
use gwm::model::{Measure, Project, ReachId};
use workbench::teach::LessonSource;
use workbench::teach::commons::Game;
use workbench::teach::tangents::{Region, Tangent, descend};

use super::commons::market;
use super::{example, solve};

#[track_caller]
fn assert_near(found: &[f64], printed: &[f64], share: f64) {
    let is_near = |(found, printed): (&f64, &f64)| (found - printed).abs() <= share * printed.abs();
    assert!(
        found.len() == printed.len() && found.iter().zip(printed).all(is_near),
        "{found:?}, not {printed:?}"
    );
}

#[track_caller]
fn assert_fixed_answers(lesson: &str, found: &[f64]) {
    let steps = LessonSource::BuiltIn(lesson.into()).read().unwrap().steps;
    let fixed = steps.iter().filter_map(|step| match step.answer {
        Some(Reading::Number(Amount::Number(number))) => Some(number),
        _ => None,
    });
    assert_near(found, &fixed.collect::<Vec<_>>(), 0.005);
}

fn try_rates(project: &Project, rates: &[(&str, f64)]) -> Solution {
    let rate = |(_, name)| rates.iter().find(|rate| rate.0 == name).map_or(0.0, |rate| rate.1);
    let values: Vec<f64> = project.management.variables().map(rate).collect();
    Session::default().evaluate(project, &values, &mut unobserved).unwrap()
}

fn level(plan: &Solution, name: &str) -> f64 {
    plan.constraints.iter().find(|result| result.name == name).unwrap().simulated.unwrap()
}

fn value(plan: &Solution, name: &str) -> f64 {
    plan.variables.iter().find(|result| result.name == name).unwrap().value
}

fn holds(plan: &Solution) -> bool {
    plan.constraints.iter().all(|result| result.state != ConstraintState::Broken)
}

/// With these bounds of constraints, or maxima of variables.
fn solve_with(project: &Project, changes: &[(&str, f64)]) -> Solution {
    let mut project = project.clone();
    let management = &mut project.management;
    for &(name, number) in changes {
        match management.find_constraint(name) {
            Some(item) => *management.bound_mut(item).unwrap() = number,
            None => *management.maximum_mut(management.find_variable(name).unwrap()).unwrap() = number,
        }
    }
    solve(&project)
}

#[test]
fn formulation() {
    let project = example("plume");
    let cost = try_rates(&project, &[("Toe", 300.0), ("Return-S", 100.0)]).objective.unwrap();
    let [off, on] = [0.0, 100.0].map(|rate| level(&try_rates(&project, &[("Toe", rate)]), "Front-2"));
    assert_near(&[off, on], &[-0.00278, -0.00199], 0.002);
    assert_fixed_answers("formulation", &[cost, 100.0 * (0.0005 - off) / (on - off)]);

    let round_rates =
        [("Toe", 400.0), ("Yard", 100.0), ("Orchard", 50.0), ("Return-N", 100.0), ("Return-S", 300.0)];
    let by_hand = try_rates(&project, &round_rates);
    assert!(holds(&by_hand) && by_hand.objective.unwrap() < 1.25 * 100_866.0);
    let no_margin: Vec<_> =
        project.management.limits[1..].iter().map(|limit| (limit.name.as_str(), 0.0)).collect();
    assert!((0.7..0.75).contains(&(solve_with(&project, &no_margin).objective.unwrap() / 100_866.0)));
}

#[test]
fn infeasibility() {
    let project = example("plume");
    let with = |changes: &[(&str, f64)]| {
        solve_with(&project, &[&[("Return-N", 0.0), ("Return-S", 0.0)], changes].concat())
    };
    let conflict = |changes: &[(&str, f64)]| with(changes).conflict.unwrap();
    let names =
        |named: &[gwm::manage::Named]| named.iter().map(|named| named.name.clone()).collect::<Vec<_>>();
    assert_eq!(names(&conflict(&[]).constraints), ["Church", "South-3"]);
    assert_eq!(with(&[("Plant", 1200.0)]).status, Status::Infeasible);
    let second = conflict(&[("Church", 0.8)]);
    assert_eq!(
        (names(&second.constraints), names(&second.maximums)),
        (vec!["Front-3".into(), "Plant".into()], vec!["Toe".into(), "Return-S".into()])
    );
    assert_eq!(second.relaxation[0].name, "Front-3");
    for (name, edge) in [("Plant", [620.1, 620.2]), ("Toe", [430.0, 431.0])] {
        assert_eq!(
            edge.map(|number| with(&[("Church", 0.8), (name, number)]).status),
            [Status::Infeasible, Status::Optimal],
            "{name}"
        );
    }
}

#[test]
fn nonlinearity() {
    let (mut project, mut session) = (example("wetland"), Session::default());
    let [half, full] = [1500.0, 3000.0].map(|rate| level(&try_rates(&project, &[("Pines", rate)]), "Sedges"));
    assert_near(&[half], &[0.30], 0.01);
    let tangent = Tangent::at(&mut session, &project, &[]).unwrap();
    let mut first_step = |percent: f64| {
        let step = tangent.step(&Region::new(&project, &[], percent / 100.0)).unwrap();
        Tangent::at(&mut session, &project, &step.values).unwrap().plan
    };
    let excess = 100.0 * (level(&first_step(100.0), "Sedges") / 0.5 - 1.0);
    let largest_safe =
        [100.0, 50.0, 25.0, 10.0].into_iter().find(|&percent| holds(&first_step(percent))).unwrap();
    let region = Region::new(&project, &[], 1.0);
    let [best, worse] = [0.0, 3000.0].map(|north| {
        descend(&mut session, &project, &[0.0, 0.0, north, 0.0], &region, &|| true).unwrap().plan
    });
    let between = [("Heath", 633.0), ("Pines", 911.0), ("North", 1480.0), ("South", 1500.0)];
    assert_near(
        &between.map(|(name, _)| (value(&best, name) + value(&worse, name)) / 2.0),
        &between.map(|rate| rate.1),
        0.001,
    );
    let loss = best.objective.unwrap() - worse.objective.unwrap();
    assert_fixed_answers(
        "nonlinearity",
        &[full, excess, largest_safe, loss, level(&try_rates(&project, &between), "Mill")],
    );

    let mill = project.management.limits.last_mut().unwrap();
    mill.measure = Measure::Streamflow { reach: ReachId { model: 0, segment: 1, reach: 9 } };
    assert_eq!(level(&try_rates(&project, &[("South", 2200.0)]), "Mill"), 0.0, "the south brook is dry");
}

#[test]
fn stream_depletion() {
    let project = example("drought");
    let months = |well| {
        let plan = try_rates(&project, &[(well, 1000.0)]);
        ["May", "Jun", "Jul", "Aug"].map(|month| level(&plan, &format!("River-{month}")).round())
    };
    assert_eq!(
        [months("Bank-May"), months("Hill-May")],
        [[628.0, 142.0, 62.0, 39.0], [91.0, 148.0, 140.0, 119.0]]
    );
    let three_months = try_rates(&project, &["Hill-May", "Hill-Jun", "Hill-Jul"].map(|well| (well, 1000.0)));
    assert_fixed_answers("stream-depletion", &[level(&three_months, "River-Jul")]);

    let (best, spawning) = (solve(&project), solve_with(&project, &[("River-Oct", 1000.0)]));
    assert!(value(&best, "Lake-Jun") > 0.0 && value(&best, "Hill-Jun") == 0.0);
    assert_near(&[value(&best, "Hill-Aug"), value(&spawning, "Hill-Aug")], &[3500.0, 238.0], 0.002);
    assert!(value(&spawning, "Hill-Oct") > value(&best, "Hill-Oct"));
    assert_near(&[solve_with(&project, &[("River-Sep", 779.0)]).objective.unwrap()], &[200_000.0], 2e-4);
    let promised = 1200.0 + (200_000.0 - best.objective.unwrap()) / best.constraints[4].shadow_price;
    assert_near(&[promised], &[719.0], 0.001);
}

#[test]
fn commons() {
    let market = market(&example("commons"), &Game::default());
    let round = |alder: f64, others: f64| market.outcome([vec![alder], vec![others; 5]].concat(), &[]);
    let alone = round(1000.0, 0.0);
    assert_near(&alone.lifts[..1], &[7.58], 0.001);
    let best_reply = (0..=3000)
        .map(f64::from)
        .max_by(|a, b| round(*a, 1500.0).payoffs[0].total_cmp(&round(*b, 1500.0).payoffs[0]));
    let (even, greedy) = (round(1500.0, 1500.0), round(2600.0, 1500.0));
    let gain = greedy.payoffs[0] - even.payoffs[0];
    assert_near(&[gain], &[14_800.0], 0.005);

    let (selfish, agreement) = (market.outcome(market.selfish(&[]).unwrap(), &[]), market.agree().unwrap());
    let taxed = market.outcome(agreement.rates, &agreement.taxes);
    let refund = taxed.taxes_paid.iter().sum::<f64>() / 6.0;
    let gains: Vec<f64> =
        taxed.payoffs.iter().zip(&selfish.payoffs).map(|(taxed, selfish)| taxed + refund - selfish).collect();
    assert!(gains.iter().all(|gain| (0.0..refund).contains(gain)));
    assert!(agreement.taxes[1..5].iter().all(|&tax| tax < agreement.taxes[0].min(agreement.taxes[5])));
    assert_fixed_answers(
        "commons",
        &[alone.payoffs[0], best_reply.unwrap(), even.welfare() - greedy.welfare() + gain, gains[0]],
    );
}
