use gwm::flow::{BudgetKind, BudgetTerm, Observation, Options, Simulator, Source};
use gwm::model::*;

use crate::catalogue;
use crate::support::*;

const RATES: [f64; 3] = [200.0, 150.0, 100.0];

fn in_child(layer: usize, row: usize, column: usize) -> Cell {
    Cell { model: 1, ..Cell::new(layer, row, column) }
}

/// `model` with a child in rows and columns 2 and 3, which has the properties of the cells that it covers.
pub fn refined(mut model: FlowModel, cells_across: usize, child_layers: &[usize]) -> FlowModel {
    let refinement =
        Refinement { rows: 1..3, columns: 1..3, cells_across, child_layers: child_layers.to_vec() };
    let lattice = model.grid.lattice().unwrap();
    let split = |sizes: &[f64]| {
        sizes[1..3].iter().flat_map(|size| vec![size / cells_across as f64; cells_across]).collect()
    };
    let mut flow = closed(1, 1, Vec::new());
    flow.grid =
        Grid::rectangular(split(&lattice.column_widths), split(&lattice.row_heights), LengthUnit::Meters);
    let places: Vec<usize> = (flow.grid.places().map(|place| Cell { place, ..at(0, 0) }))
        .map(|cell| model.grid.plan_index(refinement.parent_cell(cell)))
        .collect();
    let by_place =
        |value: &dyn Fn(usize) -> f64| Field::from_cells(places.iter().map(|&place| value(place)).collect());
    for (index, (given, &count)) in model.aquifer.layers.iter().zip(child_layers).enumerate() {
        let (top, is_given_whole) =
            (model.aquifer.layer_top(index), model.aquifer.takes_transmissivity(index));
        let thickness = |place| top.at(place) - given.bottom.at(place);
        let kind = if given.kind.has_water_table() { LayerKind::Convertible } else { LayerKind::Confined };
        for part in 1..=count {
            // The upper layers are the thicker, so that a water table stays in the first.
            let depth = (part as f64 / count as f64).powf(0.3);
            flow.aquifer.layers.push(Layer {
                bottom: by_place(&|place| top.at(place) - depth * thickness(place)),
                horizontal: by_place(&|place| {
                    given.horizontal.at(place) / if is_given_whole { thickness(place) } else { 1.0 }
                }),
                anisotropy: given.anisotropy.clone(),
                ..layer(kind, 0.0)
            });
        }
    }
    flow.aquifer.top = by_place(&|place| model.aquifer.top.at(place));
    flow.periods = model.periods.clone();
    model.children.push(Child { name: "fine".into(), flow, refinement, stream_crossings: Vec::new() });
    assert_eq!(model.validate().iter().find(|found| found.is_error()), None);
    model
}

/// Every model of the catalogue, with children that end above its bottom and that reach it in turn.
fn models() -> impl Iterator<Item = (String, FlowModel)> {
    let shapes: [(usize, &[usize]); 3] = [(3, &[2]), (2, &[2, 1]), (2, &[1, 2])];
    let models = catalogue::models().into_iter().zip(shapes.into_iter().cycle());
    models.map(|((name, model), (across, layers))| (name, refined(model, across, layers)))
}

fn sources() -> Vec<Source> {
    vec![
        withdrawal(in_child(1, 3, 0), [0, 1]),
        withdrawal(at(3, 2), [1, 2]),
        withdrawal(Cell::new(1, 1, 3), [2]),
    ]
}

fn observations(model: &FlowModel) -> Vec<Observation> {
    let zone = Some(vec![ZoneLayer { model: 1, layer: 0, included: Field::Uniform(true) }]);
    let mut observations = catalogue::observations(model);
    observations.extend([head(in_child(0, 0, 3), 1), head(in_child(1, 3, 3), 2), head(in_child(1, 2, 1), 0)]);
    observations.push(observation(Quantity::StorageChange { zone, first_period: 1, last_period: 2 }));
    observations
}

#[track_caller]
fn assert_exact_derivatives(name: &str, model: &FlowModel, observations: &[Observation]) {
    const NUDGE: f64 = 0.05;
    let (sources, mut simulator) = (sources(), simulator(model));
    let run = simulator.run(&sources, &RATES, None, &mut go_on).unwrap();
    for (which, source) in sources.iter().enumerate() {
        let forward =
            simulator.derivatives(&run, std::slice::from_ref(source), observations, &mut go_on).unwrap();
        let [above, below] = [NUDGE, -NUDGE].map(|nudge| {
            let mut rates = RATES;
            rates[which] += nudge;
            simulator.run(&sources, &rates, None, &mut go_on).unwrap()
        });
        for (observed, &forward) in observations.iter().zip(&forward[0]) {
            let expected =
                (above.observe(observed).unwrap() - below.observe(observed).unwrap()) / (2.0 * NUDGE);
            let map = simulator.sensitivity(&run, observed, &source.periods, &mut go_on).unwrap();
            for found in [forward, -map[model.index(source.inflows[0].0)]] {
                let is_near = (found - expected).abs() <= 1e-5 * expected.abs() + 1e-7;
                assert!(is_near, "{name}, source {which}, {observed:?}: {found}, expected {expected}");
            }
        }
    }
}

#[test]
fn forward_and_adjoint_derivatives_across_grids_agree_with_finite_differences() {
    for (name, model) in models() {
        assert_exact_derivatives(&name, &model, &observations(&model));
    }
}

fn imbalance(terms: &[BudgetTerm]) -> f64 {
    let net = |term: &BudgetTerm| (term.inflow - term.outflow, term.volume_in - term.volume_out);
    let (rate, volume) = terms.iter().map(net).fold((0.0, 0.0), |sum, net| (sum.0 + net.0, sum.1 + net.1));
    f64::max(f64::abs(rate), f64::abs(volume) / 100.0)
}

#[test]
fn the_budget_of_the_whole_and_of_each_grid_closes() {
    for (name, mut model) in models() {
        // The parent's constant heads are on the child's west, and this one meets the parent too.
        fix(&mut model.children[0].flow, at(0, 3), 40.5);
        for state in try_run(&model, &sources(), &RATES).unwrap().simulation().periods {
            assert!(
                [&state.budget].into_iter().chain(&state.grid_budgets).all(|terms| imbalance(terms) < 1e-6),
                "{name}"
            );
            let [parent, child] = [0, 1].map(|grid| *state.grid_budgets[grid].last().unwrap());
            assert_eq!(parent.kind, BudgetKind::OtherGrids);
            assert!(parent.outflow > 1.0, "{name}");
            assert_eq!((parent.inflow, parent.outflow), (child.outflow, child.inflow), "{name}");
        }
    }
}

/// Without ghost nodes, the child's cells beside one of the parent's would all be drawn towards its head.
#[test]
fn a_uniform_gradient_passes_through_a_child_undisturbed() {
    let plane = |east: f64, south: f64| 40.0 - 0.01 * east + 0.004 * south;
    let mut model = closed(4, 4, vec![layer(LayerKind::Confined, 0.0)]);
    for (row, column) in (0..4).flat_map(|index| [(0, index), (3, index), (index, 0), (index, 3)]) {
        fix(&mut model, at(row, column), plane(SIDE * (column as f64 + 0.5), SIDE * (row as f64 + 0.5)));
    }
    let run = run(&refined(model, 4, &[1]));
    for (row, column) in [(0, 0), (3, 7), (5, 2), (7, 4)] {
        let [east, south] = [column, row].map(|index| SIDE * (1.0 + (index as f64 + 0.5) / 4.0));
        assert_near(head_at(&run, in_child(0, row, column), 0), plane(east, south), 1e-10);
    }
    assert_eq!(run.observe(&head(at(1, 1), 0)), None);
}

#[test]
fn a_child_no_finer_than_its_parent_changes_no_head_even_over_a_confining_bed() {
    let mut plain = open(5, 6, vec![layer(LayerKind::Confined, 20.0), layer(LayerKind::Confined, 0.0)]);
    plain.aquifer.layers[0].confining_bed =
        Some(ConfiningBed { bottom: Field::Uniform(17.0), vertical_conductivity: Field::Uniform(1e-3) });
    let sources = [withdrawal(Cell::new(1, 2, 2), [0])];
    let [whole, parted] =
        [plain.clone(), refined(plain, 1, &[1])].map(|model| try_run(&model, &sources, &[300.0]).unwrap());
    assert_near(head_at(&parted, in_child(0, 1, 1), 0), head_at(&whole, at(2, 2), 0), 1e-10);
    assert_near(head_at(&parted, Cell::new(1, 2, 2), 0), head_at(&whole, Cell::new(1, 2, 2), 0), 1e-10);
}

#[test]
fn a_linear_model_with_a_child_is_factored_once() {
    let model =
        refined(open(5, 6, vec![layer(LayerKind::Confined, 20.0), layer(LayerKind::Confined, 0.0)]), 3, &[2]);
    let (mut simulator, sources) = (simulator(&model), [withdrawal(in_child(1, 3, 0), [0])]);
    let run = simulator.run(&sources, &[100.0], None, &mut go_on).unwrap();
    simulator.derivatives(&run, &sources, &[head(at(4, 5), 0)], &mut go_on).unwrap();
    assert!(simulator.is_linear());
    assert_eq!(simulator.work().factorizations, 1);
}

/// Without room for a nonsymmetric factor, a symmetric one leads an iteration to the same answer.
#[test]
fn the_least_memory_that_will_do_gives_the_same_answer() {
    let model = refined(
        open(6, 6, vec![layer(LayerKind::Confined, 20.0), layer(LayerKind::Confined, 0.0)]),
        12,
        &[3],
    );
    let (sources, observed) = ([withdrawal(in_child(1, 3, 0), [0])], [head(at(4, 5), 0)]);
    let limits = (4..200).map(|count| Options { memory_limit: Some(count * 100_000), ..Options::default() });
    let least = limits.filter_map(|options| Simulator::new(&model, options).ok()).next().unwrap();
    let [tight, roomy] = [least, simulator(&model)].map(|mut simulator| {
        let run = simulator.run(&sources, &[100.0], None, &mut go_on).unwrap();
        let slope = simulator.derivatives(&run, &sources, &observed, &mut go_on).unwrap()[0][0];
        (run.observe(&observed[0]).unwrap(), slope)
    });
    assert_near(tight.0, roomy.0, 1e-9);
    assert_near(tight.1, roomy.1, 1e-11);
    assert_ne!(tight, roomy, "only their rounding shows that the two took different ways");
}

#[test]
fn recharge_does_not_pass_a_child_by() {
    let mut model = open(4, 4, vec![layer(LayerKind::Confined, 20.0), layer(LayerKind::Confined, 0.0)]);
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    let budget = run(&refined(model, 2, &[2])).state(0, 0).budget;
    let term = budget.iter().find(|term| term.kind == BudgetKind::Package(PackageKind::Recharge)).unwrap();
    // Four cells have constant heads, and four are covered.
    assert_near(term.inflow, 8.0 * SIDE * SIDE * 1e-3, 1e-9);
}

#[test]
fn a_dry_child_rewets_from_the_parent() {
    let mut model = refined(open(4, 4, vec![layer(LayerKind::Convertible, 0.0)]), 2, &[1]);
    let aquifer = &mut model.children[0].flow.aquifer;
    aquifer.rewetting = Some(Rewetting { factor: 1.0, iteration_interval: 1, head_from_threshold: false });
    aquifer.layers[0].wetting_threshold = Some(Field::Uniform(1.0));
    aquifer.layers[0].starting_head = Field::Uniform(-5.0);
    assert_near(head_at(&run(&model), in_child(0, 1, 2), 0), 40.0, 1e-8);
}

fn stream(cells: &[&[Cell]], inflow: f64) -> Streams {
    let end = |bed_top| SfrEnd {
        bed_conductivity: 0.1,
        bed_thickness: 1.0,
        bed_top,
        width: 3.0,
        depth: 0.0,
        soil: Soil::default(),
    };
    let segment = |inflow| SfrSegment {
        channel: Channel::Rectangular { roughness: 0.03 },
        flows_into: None,
        diversion: None,
        inflow,
        runoff: 0.0,
        evaporation: 0.0,
        precipitation: 0.0,
        upstream: end(40.5),
        downstream: end(40.3),
    };
    let reaches =
        |cells: &&[Cell]| cells.iter().map(|&cell| SfrReach { cell, length: 80.0, bed: None }).collect();
    Streams::Sfr(SfrNetwork {
        manning_constant: 86_400.0,
        depth_tolerance: 1e-6,
        reaches: cells.iter().map(reaches).collect(),
        segments: Schedule::always([inflow, 0.0].into_iter().take(cells.len()).map(segment).collect()),
        inflow_tables: Vec::new(),
        unsaturated_zone: None,
    })
}

#[test]
fn a_stream_carries_its_water_and_its_derivatives_through_a_child() {
    let mut model = open(5, 6, vec![layer(LayerKind::Convertible, 20.0), layer(LayerKind::Confined, 0.0)]);
    model.periods = vec![STEADY, transient(20.0, 2, 1.5), transient(10.0, 1, 1.0)];
    model.boundaries.set(stream(&[&[at(1, 4), at(1, 3)], &[at(3, 1), at(4, 1)]], 800.0));
    let mut model = refined(model, 2, &[1, 1]);
    let (child, segment) = (&mut model.children[0], |model, segment| SegmentId { model, segment });
    child.flow.boundaries.set(stream(&[&[at(0, 3), at(1, 2), at(3, 0)]], 0.0));
    child.stream_crossings = [(segment(0, 0), segment(1, 0)), (segment(1, 0), segment(0, 1))]
        .map(|(from, to)| StreamCrossing { from, to })
        .into();
    let reaches = run(&model).state(0, 0).reaches;
    let places: Vec<_> = reaches.iter().map(|flow| (flow.reach.model, flow.reach.segment)).collect();
    assert_eq!(places, [(0, 0), (0, 0), (0, 1), (0, 1), (1, 0), (1, 0), (1, 0)]);
    assert_eq!((reaches[4].inflow, reaches[2].inflow), (reaches[1].outflow, reaches[6].outflow));
    assert!(reaches[2].inflow > 0.0 && reaches[2].inflow < reaches[4].inflow);
    let flows = reaches.iter().map(|flow| observation(Quantity::Streamflow { reach: flow.reach, period: 2 }));
    assert_exact_derivatives("streams", &model, &flows.collect::<Vec<_>>());
}

#[test]
fn a_table_gives_a_segment_the_mean_of_its_flows_as_modflow_takes_it() {
    let mut model = confined(2, 3);
    let Streams::Sfr(mut network) = stream(&[&[at(0, 2)]], 5.0) else { unreachable!() };
    network.inflow_tables = vec![InflowTable {
        segment: 0,
        times: vec![5.0, 14.0, 16.0, 34.0],
        flows: vec![100.0, 200.0, 400.0, 800.0],
    }];
    model.boundaries.set(Streams::Sfr(network));
    model.periods = vec![transient(50.0, 5, 1.0)];
    let run = run(&model);
    // As GWM-2005 1.5.2 lists them.
    for (step, expected) in [100.0, 240.0, 400.0, 160.0, 800.0].into_iter().enumerate() {
        assert_near(run.state(0, step).reaches[0].inflow, expected, 1e-9);
    }
    assert!(model.validate().iter().any(|found| found.message.contains("ends before the simulation does")));
}
