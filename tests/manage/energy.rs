//! The cost of energy, against a case solved by hand, a search of every plan, and solving again.

use std::f64::consts::TAU;
use std::sync::Arc;

use gwm::formats::{export, export_warnings, open_bundle, read_project, write_project};
use gwm::manage::{Candidate, Session, Solution, Status, Sweep, unobserved};
use gwm::model::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::*;

/// To lift 1 m³ by 1 m, at 0.2 for each kWh and 70%.
const PRICE: f64 = 0.2 * 9806.65 / 3.6e6 / 0.7;
const RADIUS: f64 = 0.2;

fn lifted(name: &str, cell: Cell, delivery_level: f64) -> FlowVariable {
    let lift = Lift { delivery_level: Some(delivery_level), efficiency: 0.7, radius: RADIUS };
    FlowVariable { cost: 0.0, lift: Some(lift), ..well(name, cell, 1e4) }
}

/// Cells of 100 m between heads of 50 m in the first and the last column, for one day. The transmissivity is
/// 500 m²/d, or under a water table starts as that.
fn field(rows: usize, columns: usize, kind: LayerKind, wells: Vec<FlowVariable>, demand: f64) -> Project {
    let mut project = example("dewater");
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid = Grid::rectangular(vec![100.0; columns], vec![100.0; rows], LengthUnit::Meters);
    (flow.periods[0].length, flow.aquifer.top) = (1.0, Field::Uniform(80.0));
    let is_edge = |place: usize| [0, columns - 1].contains(&(place % columns));
    let status = |place| if is_edge(place) { CellStatus::ConstantHead } else { CellStatus::Active };
    let layer = &mut flow.aquifer.layers[0];
    (layer.kind, layer.bottom, layer.starting_head) = (kind, Field::Uniform(0.0), Field::Uniform(50.0));
    layer.status = Field::from_cells((0..rows * columns).map(status).collect());
    layer.horizontal = Field::Uniform(if kind == LayerKind::Confined { 500.0 } else { 10.0 });
    let terms: Vec<_> = wells.iter().map(|well| (well.name.as_str(), 1.0)).collect();
    project.management = Management {
        sums: vec![sum("demand", &terms, Relation::AtLeast, demand)],
        flow_variables: wells,
        objective: Objective { tariff: 0.2, ..Objective::default() },
        ..Management::default()
    };
    project
}

fn two_wells() -> Project {
    let wells = vec![lifted("A", Cell::new(0, 0, 1), 60.0), lifted("B", Cell::new(0, 0, 2), 64.0)];
    field(1, 4, LayerKind::Confined, wells, 3000.0)
}

fn rates(solution: &Solution) -> Vec<f64> {
    solution.variables.iter().map(|variable| variable.value).collect()
}

fn is_local(solution: &Solution) -> bool {
    solution.warnings.iter().any(|warning| warning.contains("optimum is local"))
}

/// The working is in docs/energy.md.
#[test]
fn two_wells_share_a_demand_as_worked_by_hand_by_any_method() {
    let sequential = changed(&two_wells(), |problem| problem.method.kind = MethodKind::Sequential);
    for solution in [solve(&two_wells()), solve(&sequential), perturb(&two_wells()), perturb(&sequential)] {
        assert_eq!((solution.status, &solution.warnings[..]), (Status::Optimal, &[][..]));
        let (own, other) = (2.0 / 1500.0 + (14.0 * 2f64.sqrt() / RADIUS).ln() / (TAU * 500.0), 1.0 / 1500.0);
        let [a, b] = [1.0, -1.0].map(|sign| 1500.0 + sign / (own - other));
        let lifts = [10.0 + own * a + other * b, 14.0 + own * b + other * a];
        assert_near(a, 1969.63, 1e-5);
        assert_near(solution.variables[0].value, a, 1e-8);
        assert_near(solution.energy[1].lift, lifts[1], 1e-8);
        assert_near(solution.energy[0].energy, PRICE / 0.2 * a * lifts[0], 1e-8);
        assert_near(solution.objective.unwrap(), PRICE * (a * lifts[0] + b * lifts[1]), 1e-10);
        assert_near(solution.constraints[0].shadow_price, PRICE * (10.0 + 2.0 * (own * a + other * b)), 1e-7);
        assert_eq!(solution.constraints[0].range, None);
    }
}

#[test]
fn the_same_aquifer_in_feet_and_seconds_costs_the_same() {
    let (mut project, foot, day) = (two_wells(), 0.3048, 86_400.0);
    let flow = Arc::make_mut(&mut project.flow);
    flow.grid = Grid::rectangular(vec![100.0 / foot; 4], vec![100.0 / foot], LengthUnit::Feet);
    (flow.time_unit, flow.periods[0].length) = (TimeUnit::Seconds, day);
    flow.aquifer.layers[0].starting_head = Field::Uniform(50.0 / foot);
    flow.aquifer.layers[0].horizontal = Field::Uniform(500.0 / foot / foot / day);
    project.management.sums[0].bound /= foot.powi(3) * day;
    for well in &mut project.management.flow_variables {
        let lift = well.lift.as_mut().unwrap();
        (lift.delivery_level, lift.radius) = (lift.delivery_level.map(|level| level / foot), RADIUS / foot);
        well.maximum = 1e20;
    }
    assert_near(optimum(&project), optimum(&two_wells()), 1e-9);
}

#[test]
fn a_bore_gives_the_level_in_place_of_the_radius() {
    let mut project = two_wells();
    for well in &mut project.management.flow_variables {
        let bore = Bore::screened(&well.name, well.cells.remove(0).cell, [80.0, 0.0], RADIUS);
        (well.bores, well.lift.as_mut().unwrap().radius) = (vec![ManagedBore { bore, share: 1.0 }], 5.0);
    }
    assert_near(optimum(&project), optimum(&two_wells()), 1e-7);
}

#[test]
fn water_that_rises_by_itself_is_free_and_earns_nothing() {
    let mut project = two_wells();
    project.management.flow_variables[0].lift.as_mut().unwrap().delivery_level = Some(45.0);
    project.management.flow_variables[1].lift.as_mut().unwrap().delivery_level = Some(50.5);
    project.management.sums[0].bound = 1000.0;
    assert_eq!(optimum(&project), 0.0);
    // Past its kink A is dearer than B, so it gives just what leaves its level at 45 m.
    project.management.sums[0].bound = 2000.0;
    let solution = solve(&project);
    assert!(solution.energy[0].lift < 1e-7 && solution.variables[1].value > 100.0, "{:?}", solution.energy);
    assert_prices_are_true(&project, 1e-3);
}

/// Three wells and a limit. In turn, one has a fixed cost in place of a lift, and one may rise by itself.
fn seeded(seed: u64, kind: LayerKind) -> Project {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut wells = Vec::new();
    for (column, name) in (1..).zip(["A", "B", "C"]) {
        let well =
            lifted(name, Cell::new(0, random.random_range(0..2), column), random.random_range(52.0..60.0));
        wells.push(FlowVariable { maximum: random.random_range(1800.0..5000.0), ..well });
    }
    match seed % 3 {
        1 => (wells[1].lift, wells[1].cost) = (None, PRICE * random.random_range(10.0..25.0)),
        2 => wells[0].lift.as_mut().unwrap().delivery_level = Some(random.random_range(40.0..50.0)),
        _ => {}
    }
    let measure = Measure::Head { cell: wells[0].cells[0].cell };
    let mut project = field(2, 5, kind, wells, random.random_range(2500.0..3500.0));
    project.management.limits =
        vec![limit("floor", measure, Relation::AtLeast, random.random_range(47.0..48.2))];
    project
}

/// From a simulation's heads alone. None if the plan breaks a bound or the limit.
fn cost_of(session: &mut Session, project: &Project, rates: &[f64]) -> Option<f64> {
    let (wells, floor) = (&project.management.flow_variables, project.management.limits[0].bound);
    wells.iter().zip(rates).all(|(well, rate)| (0.0..=well.maximum).contains(rate)).then_some(())?;
    let simulation = session.simulate(project, rates, &mut unobserved).ok()?.simulation();
    let head = |well: &FlowVariable| simulation.periods[0].heads[project.flow.index(well.cells[0].cell)];
    let cost = |(well, &rate): (&FlowVariable, &f64)| {
        let transmissivity = if project.is_linear() { 500.0 } else { 10.0 * head(well) };
        let level = head(well) - rate * (14.0 * 2f64.sqrt() / RADIUS).ln() / (TAU * transmissivity);
        rate * well.lift.map_or(well.cost, |lift| PRICE * (lift.delivery_level.unwrap() - level).max(0.0))
    };
    (head(&wells[0]) >= floor - 1e-6).then(|| wells.iter().zip(rates).map(cost).sum())
}

/// The least cost on a grid of all plans that just meet the demand, and on ever finer grids about the best.
fn least_on_grids(session: &mut Session, project: &Project) -> f64 {
    let demand = project.management.sums[0].bound;
    let (mut least, mut best, mut spacing) = (f64::INFINITY, [demand / 2.0; 2], demand / 12.0);
    for _ in 0..7 {
        let centre = best;
        for place in 0..13 * 13 {
            let [a, b] = [(0, place / 13), (1, place % 13)]
                .map(|(axis, step)| (centre[axis] + f64::from(step - 6) * spacing).max(0.0));
            if let Some(cost) =
                cost_of(session, project, &[a, b, demand - a - b]).filter(|&cost| cost < least)
            {
                (least, best) = (cost, [a, b]);
            }
        }
        spacing /= 3.0;
    }
    least
}

#[test]
fn no_plan_on_a_fine_grid_is_cheaper_confined_or_under_a_water_table() {
    let count = std::env::var("ENERGY_SEEDS").map_or(9, |count| count.parse().unwrap());
    for (seed, kind) in
        (0..count).flat_map(|seed| [(seed, LayerKind::Confined), (seed, LayerKind::Unconfined)])
    {
        let (project, session) = (seeded(seed, kind), &mut Session::default());
        let solution = solve(&project);
        assert_eq!(solution.status, Status::Optimal, "{seed} {kind:?}: {:?}", solution.message);
        let (found, least) = (solution.objective.unwrap(), least_on_grids(session, &project));
        assert_near(found, cost_of(session, &project, &rates(&solution)).unwrap(), 1e-7);
        assert!(
            found <= least * (1.0 + 1e-6) && found >= 0.99 * least,
            "{seed} {kind:?}: {found} and {least}"
        );
        assert!(solution.iterations.len() <= if project.is_linear() { 1 } else { 8 }, "{seed} {kind:?}");
        if seed % 3 < 2 {
            assert_eq!(is_local(&solution), seed % 3 == 1, "{seed} {kind:?}");
        }
    }
}

/// Moves each bound and each maximum both ways, and solves again. Gives how many had a price.
#[track_caller]
fn assert_prices_are_true(project: &Project, tolerance: f64) -> usize {
    let solution = solve(project);
    let bounds = solution.constraints.iter().map(|result| (result.item, result.shadow_price));
    let maximums = solution.variables.iter().map(|result| (result.item, result.maximum_price));
    let mut priced = 0;
    for (item, price) in bounds.chain(maximums).filter(|(item, _)| !matches!(item, Item::BinaryVariable(_))) {
        let step = if matches!(item, Item::Limit(_)) { 1e-3 } else { 1.0 };
        let [below, above] = [-step, step].map(|by| {
            optimum(&changed(project, |problem| match problem.bound_mut(item) {
                Some(bound) => *bound += by,
                None => *problem.maximum_mut(item).unwrap() += by,
            }))
        });
        let slope = (above - below) / (2.0 * step);
        assert!(
            (slope - price).abs() <= tolerance * price.abs() + 1e-7 / step,
            "{item:?}: {slope} and {price}"
        );
        priced += usize::from(price != 0.0);
    }
    priced
}

#[test]
fn prices_are_what_moving_a_bound_and_solving_again_gives() {
    let cases =
        (0..9).flat_map(|seed| [seeded(seed, LayerKind::Confined), seeded(seed, LayerKind::Unconfined)]);
    let priced: usize = cases.map(|project| assert_prices_are_true(&project, 1e-3)).sum();
    assert!(priced > 18, "only the demands had prices");
}

#[test]
fn an_optimum_on_a_kink_is_found_again_from_itself() {
    let mut project = seeded(2, LayerKind::Unconfined);
    let on_kink = |level: i32| {
        project.management.flow_variables[0].lift.as_mut().unwrap().delivery_level = Some(f64::from(level));
        project.management.limits.clear();
        let solution = solve(&project);
        assert_eq!(solution.status, Status::Optimal, "{level}: {:?}", solution.message);
        solution.energy[0].lift < 1e-4
    };
    assert!((40..48).map(on_kink).filter(|&is_on| is_on).count() > 1);
}

/// A fixed cost all but ties with its neighbours', and the cost is not convex.
#[test]
fn a_well_without_a_lift_does_not_slow_the_descent() {
    let mut project = example("dewater");
    let problem = &mut project.management;
    problem.objective.tariff = 0.7;
    problem.sums.push(sum("alike", &[("Q1", 1.0), ("Q2", -1.0)], Relation::Equal, 0.0));
    for (well, level) in problem.flow_variables.iter_mut().zip([96.0, 0.0, 81.0, 83.0, 0.0, 0.0, 0.0]) {
        let lift = Lift { delivery_level: Some(level), efficiency: 0.7, radius: 0.5 };
        (well.cost, well.lift) = (0.001, (level > 0.0).then_some(lift));
    }
    problem.flow_variables.push(FlowVariable { name: "twin".into(), ..problem.flow_variables[0].clone() });
    let solution = solve(&project);
    assert!(
        solution.status == Status::Optimal && is_local(&solution) && solution.work.pivots < 1000,
        "{:?}",
        solution.work
    );
}

#[test]
fn a_maximized_benefit_loses_the_cost_and_needs_no_maximum() {
    let project = changed(&two_wells(), |problem| {
        (problem.objective.goal, problem.sums) = (Goal::Maximize, Vec::new());
        problem.flow_variables.truncate(1);
        (problem.flow_variables[0].cost, problem.flow_variables[0].maximum) = (30.0 * PRICE, 1e20);
    });
    let own = 2.0 / 1500.0 + (14.0 * 2f64.sqrt() / RADIUS).ln() / (TAU * 500.0);
    assert_near(optimum(&project), PRICE * 100.0 / own, 1e-10);
}

#[test]
fn infeasible_and_unbounded_problems_say_so() {
    let solution = solve(&changed(&two_wells(), |problem| problem.sums[0].bound = 3e4));
    assert_eq!((solution.status, solution.conflict.unwrap().relaxation.len()), (Status::Infeasible, 1));
    let (name, kind) = ("sold".into(), ExternalKind::Export);
    let sold = ExternalVariable { name, kind, periods: vec![0], minimum: 0.0, maximum: 1e20, cost: -1.0 };
    assert_eq!(
        solve(&changed(&two_wells(), |problem| problem.external_variables.push(sold))).status,
        Status::Unbounded
    );
}

#[test]
fn the_sites_that_are_built_are_the_best_of_every_choice() {
    for (seed, kind) in (0..4).flat_map(|seed| [(seed, LayerKind::Confined), (seed, LayerKind::Unconfined)]) {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut new_well = |index: usize| {
            lifted(&format!("Q{index}"), Cell::new(0, index % 2, 1 + index), random.random_range(52.0..58.0))
        };
        let plain = field(2, 7, kind, (0..5).map(&mut new_well).collect(), 3000.0);
        let costs: Vec<f64> = (0..5).map(|_| random.random_range(0.5..4.0)).collect();
        let with_only = |choice: usize| {
            let is_built = |site: &usize| choice >> site & 1 == 1;
            let project = changed(&plain, |problem| {
                (0..5).for_each(|site| problem.flow_variables[site].available = is_built(&site))
            });
            optimum(&project) + (0..5).filter(is_built).map(|site| costs[site]).sum::<f64>()
        };
        let project = changed(&plain, |problem| {
            for (well, &cost) in problem.flow_variables.iter().zip(&costs) {
                let (name, members) = (format!("B{}", well.name), vec![well.name.clone()]);
                problem.binary_variables.push(BinaryVariable { name, members, cost });
            }
        });
        assert_near(optimum(&project), (1..32).map(with_only).fold(f64::INFINITY, f64::min), 1e-7);
        assert_eq!(solve(&project).gap(), Some(0.0));
        assert_prices_are_true(&project, 1e-3);
    }
}

/// Twenty wells through twelve months, with a demand in each and a limit at every well.
fn well_field(kind: LayerKind) -> Project {
    let mut project = field(9, 12, kind, Vec::new(), 0.0);
    let flow = Arc::make_mut(&mut project.flow);
    flow.periods = vec![StressPeriod { length: 30.0, steps: 2, step_multiplier: 1.0, steady: false }; 12];
    flow.aquifer.layers[0].storage = Field::Uniform(0.05);
    flow.aquifer.layers[0].specific_yield = Field::Uniform(0.05);
    let problem = &mut project.management;
    problem.sums.clear();
    for period in 0..12 {
        let names: Vec<String> = (0..20).map(|site| format!("Q{site}_{period}")).collect();
        for (site, name) in names.iter().enumerate() {
            let cell = Cell::new(0, 1 + 2 * (site / 5), 1 + 2 * (site % 5));
            let well = lifted(name, cell, 55.0 + (site * 7 % 5) as f64);
            problem.flow_variables.push(FlowVariable { periods: vec![period], maximum: 1500.0, ..well });
            problem
                .limits
                .push(Limit { period, ..limit(name, Measure::Head { cell }, Relation::AtLeast, 47.5) });
        }
        let terms: Vec<_> = names.iter().map(|name| (name.as_str(), 1.0)).collect();
        let demand = 9000.0 - 3000.0 * (TAU * period as f64 / 12.0).cos();
        problem.sums.push(sum(&format!("month{period}"), &terms, Relation::AtLeast, demand));
    }
    project
}

#[test]
fn a_year_of_twenty_wells_takes_one_quadratic_program_or_a_few() {
    for (kind, iterations, exchanges) in [(LayerKind::Confined, 1, 300), (LayerKind::Unconfined, 6, 2000)] {
        let project = well_field(kind);
        let solution = solve(&project);
        assert_eq!((solution.status, &solution.warnings[..]), (Status::Optimal, &[][..]));
        assert!(
            solution.iterations.len() <= iterations && solution.work.pivots <= exchanges,
            "{} {:?}",
            solution.iterations.len(),
            solution.work
        );
        let [below, above] =
            [-5.0, 5.0].map(|by| optimum(&changed(&project, |problem| problem.sums[6].bound += by)));
        assert_near(solution.constraints[246].shadow_price, (above - below) / 10.0, 1e-3);
    }
}

#[test]
fn plans_by_hand_trade_offs_and_the_next_well_count_energy() {
    let (project, mut session) = (seeded(0, LayerKind::Confined), Session::default());
    let by_hand = session.evaluate(&project, &[500.0, 1000.0, 1500.0], &mut unobserved).unwrap();
    assert_near(by_hand.objective.unwrap(), cost_of(&mut session, &project, &rates(&by_hand)).unwrap(), 1e-9);

    let sweep = Sweep { constraints: vec![Item::Sum(0)], from: 500.0, to: 3000.0 };
    let curve = session.tradeoff(&project, &sweep, &mut unobserved).unwrap();
    assert!(curve.complete && curve.points.len() > 10);
    for point in &curve.points {
        assert_near(point.objective.unwrap(), optimum(&sweep.project_at(&project, point.bound)), 1e-9);
    }

    // The map's well is in no sum, and has the first well's pump.
    let (solution, cell) = (session.solve(&project, &mut unobserved).unwrap(), Cell::new(0, 1, 2));
    let map =
        session.next_well_map(&project, &solution, &Candidate::typical(&project), &mut unobserved).unwrap();
    let with_well = changed(&project, |problem| {
        let next = FlowVariable { lift: problem.flow_variables[0].lift, ..lifted("next", cell, 0.0) };
        problem.flow_variables.push(next);
    });
    assert_near(map[project.flow.index(cell)], solve(&with_well).variables[3].reduced_cost, 1e-7);
}

#[test]
fn it_is_saved_and_reported_and_exported_as_a_fixed_lift_with_a_warning() {
    let project = two_wells();
    let text = write_project(&project);
    assert!(text.contains("\"version\": 2") && read_project(&text).unwrap() == project);
    let report = gwm::reports::report(&project, &solve(&project));
    assert!(report.contains("ENERGY USED BY EACH WELL") && report.contains("3.941"), "{report}");

    assert!(export_warnings(&project)[0].message.contains("cannot hold the cost of energy"));
    let exported = open_bundle(&export(&project).unwrap(), None).unwrap().project;
    assert_near(exported.management.flow_variables[1].cost, PRICE * 14.0, 1e-7);
}

#[test]
fn what_cannot_be_counted_is_refused_by_name() {
    let refusal = |project: &Project| {
        Session::default().solve(project, &mut unobserved).unwrap_err()[0].message.clone()
    };
    let mut project = two_wells();
    project.management.flow_variables[1].lift.as_mut().unwrap().efficiency = 70.0;
    assert!(refusal(&project).starts_with("well B: the efficiency must be from 0.01 to 1"));
    Arc::make_mut(&mut project.flow).grid.length_unit = LengthUnit::Undefined;
    assert!(refusal(&project).contains("unit of length is undefined"));
    let many = changed(&two_wells(), |problem| {
        let site =
            |number| BinaryVariable { name: format!("S{number}"), members: vec!["A".into()], cost: 1.0 };
        problem.binary_variables = (0..25).map(site).collect();
    });
    assert!(refusal(&many).contains("may have 24 binary variables"));
}
