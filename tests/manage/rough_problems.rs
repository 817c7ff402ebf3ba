//! Seeded problems in which streams, drains and cells go dry, each posed around a plan that meets its limits.

use std::sync::Arc;

use gwm::manage::{Session, Solution, Status, unobserved};
use gwm::model::*;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::{limit, sum, well};

const SIDE: usize = 7;
const END: ReachId = ReachId { model: 0, segment: 0, reach: SIDE - 1 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The greatest yield that leaves water in a stream,
    Streamflow,
    /// that takes only so much from it,
    Depletion,
    /// that leaves springs flowing,
    Springs,
    /// or that the wells' own cells can give.
    Yield,
    /// The least injection that makes a stream flow.
    Augmentation,
    /// A demand at the least cost, with water left in a stream; with a cost for each site.
    Demand,
    Sites,
    /// The most spring flow for the cost of injection.
    Restoration,
}

use Kind::*;
const KINDS: [Kind; 8] = [Streamflow, Depletion, Springs, Yield, Augmentation, Demand, Sites, Restoration];

pub struct Posed {
    pub kind: Kind,
    pub project: Project,
    /// The plan that is known to be feasible.
    pub rates: Vec<f64>,
    pub objective: f64,
}

pub fn pose(seed: u64) -> Posed {
    let (kind, random) = (KINDS[seed as usize % KINDS.len()], &mut Pcg64::seed_from_u64(seed));
    loop {
        let flow = aquifer(kind, random);
        let management = management(kind, &flow, random);
        let mut project = Project {
            name: format!("{seed}"),
            description: String::new(),
            flow: Arc::new(flow),
            management,
            site: Arc::default(),
            uncertainty: Arc::default(),
        };
        let draw = |_| if random.random_bool(0.35) { 0.0 } else { random.random_range(600.0..20_000.0) };
        let rates: Vec<f64> = project.management.flow_variables.iter().map(draw).collect();
        // The largest share of those rates at which everything that is limited still has water.
        let mut plans = (0..10)
            .map(|halvings| rates.iter().map(|rate| rate * 0.7_f64.powi(halvings)).collect::<Vec<_>>());
        let Some((rates, known)) = plans.find_map(|rates| Some((rates.clone(), simulate(&project, &rates)?)))
        else {
            continue;
        };
        if bind(&mut project, &rates, &known, random) {
            return Posed { kind, project, rates, objective: known.objective.unwrap() };
        }
    }
}

/// None if a well or a limit is dry, or there is no flow to protect.
fn simulate(project: &Project, rates: &[f64]) -> Option<Solution> {
    let plan = Session::default().evaluate(project, rates, &mut unobserved).ok()?;
    let flows = |name: &str, value: Option<f64>| !["stream", "springs"].contains(&name) || value > Some(1.0);
    let has_water = plan
        .constraints
        .iter()
        .all(|result| result.simulated.is_some() && flows(&result.name, result.simulated));
    (plan.status == Status::Evaluated && plan.broken_bounds.is_empty() && has_water).then_some(plan)
}

/// Moves each bound to just outside the known plan. False if that plan does nothing.
fn bind(project: &mut Project, rates: &[f64], known: &Solution, random: &mut Pcg64) -> bool {
    for result in &known.constraints {
        let value = result.simulated.unwrap();
        *project.management.bound_mut(result.item).unwrap() = match result.name.as_str() {
            "depletion" => value + 0.002 * value.abs(),
            "stream" | "springs" | "demand" => 0.998 * value,
            name if name.starts_with("mound") => value + random.random_range(0.1..30.0),
            _ => value * random.random_range::<f64, _>(0.0..1.0).powf(0.3),
        };
    }
    for (well, rate) in project.management.flow_variables.iter_mut().zip(rates) {
        let huge = if well.minimum > 0.0 { 1e5 } else { 1e20 };
        well.maximum = [10_000.0_f64, 30_000.0, 30_000.0, 100_000.0, huge].choose(random).unwrap().max(*rate);
    }
    rates.iter().any(|&rate| rate > 0.0)
}

fn management(kind: Kind, flow: &FlowModel, random: &mut Pcg64) -> Management {
    let injects = matches!(kind, Augmentation | Restoration);
    let (last, layer) = (flow.periods.len() - 1, flow.layers() - 1);
    let mut management = Management::default();
    management.method.kind = MethodKind::Sequential;
    management.objective.weighting = Weighting::None;
    management.objective.goal =
        if matches!(kind, Augmentation | Demand | Sites) { Goal::Minimize } else { Goal::Maximize };
    let mut places: Vec<Cell> =
        (0..SIDE).flat_map(|row| (1..SIDE).map(move |column| Cell::new(layer, row, column))).collect();
    places.shuffle(random);
    let first = random.random_range(0..=last);
    for (index, &cell) in places[..random.random_range(2..=5)].iter().enumerate() {
        let name = format!("Q{index}");
        management.flow_variables.push(FlowVariable {
            direction: if injects { Direction::Injection } else { Direction::Withdrawal },
            periods: (first..=last).collect(),
            minimum: if kind == Sites { 300.0 } else { 0.0 },
            cost: random.random_range(0.7..1.3) * if kind == Restoration { -0.3 } else { 1.0 },
            ..well(&name, cell, 1e5)
        });
        let (label, relation) =
            if injects { ("mound", Relation::AtMost) } else { ("floor", Relation::AtLeast) };
        management.limits.push(limit(&format!("{label}{index}"), Measure::Head { cell }, relation, 0.0));
        if kind == Sites {
            let cost = random.random_range(500.0..3000.0);
            management.binary_variables.push(BinaryVariable {
                name: format!("B{index}"),
                members: vec![name],
                cost,
            });
        }
    }
    match kind {
        Yield => {}
        Depletion => management.limits.push(limit(
            "depletion",
            Measure::Depletion { reach: END },
            Relation::AtMost,
            0.0,
        )),
        Springs | Restoration => {
            let drains = flow
                .boundaries
                .get::<kind::Drains>()
                .unwrap()
                .list(0)
                .iter()
                .map(|drain| DrainId { cell: drain.cell, tag: None });
            let quantity = Quantity::DrainFlow { drains: drains.collect(), period: last };
            management.state_variables.push(StateVariable {
                name: "D".into(),
                quantity,
                cost: f64::from(injects),
            });
            management.sums.push(sum("springs", &[("D", 1.0)], Relation::AtLeast, 0.0));
        }
        _ => management.limits.push(limit(
            "stream",
            Measure::Streamflow { reach: END },
            Relation::AtLeast,
            0.0,
        )),
    }
    management.limits.iter_mut().for_each(|limit| limit.period = last);
    if matches!(kind, Demand | Sites) {
        let terms: Vec<_> = management.flow_variables.iter().map(|well| (well.name.as_str(), 1.0)).collect();
        management.sums.push(sum("demand", &terms, Relation::AtLeast, 0.0));
    }
    management
}

/// Fed by recharge, with a constant head of 50 in the west. A second layer leaves a thin one on top.
fn aquifer(kind: Kind, random: &mut Pcg64) -> FlowModel {
    let bottoms: &[f64] = if random.random_bool(0.4) { &[44.0, 0.0] } else { &[0.0] };
    let layer_kind =
        if kind == Yield || random.random_bool(0.75) { LayerKind::Convertible } else { LayerKind::Confined };
    let rewets = bottoms.len() > 1 && layer_kind == LayerKind::Convertible && random.random();
    let status =
        |place: usize| if place.is_multiple_of(SIDE) { CellStatus::ConstantHead } else { CellStatus::Active };
    let layer = |&bottom: &f64| Layer {
        kind: layer_kind,
        mean: InterblockMean::Harmonic,
        status: if bottom == 0.0 {
            Field::from_cells((0..SIDE * SIDE).map(status).collect())
        } else {
            Field::Uniform(CellStatus::Active)
        },
        starting_head: Field::Uniform(50.0),
        bottom: Field::Uniform(bottom),
        horizontal: Field::from_cells(
            (0..SIDE * SIDE).map(|_| 20.0 * random.random_range(-0.8..0.8_f64).exp()).collect(),
        ),
        anisotropy: Field::Uniform(1.0),
        vertical: Field::Uniform(2.0),
        vertical_is_ratio: false,
        storage: Field::Uniform(1e-4),
        specific_yield: Field::Uniform(0.1),
        wetting_threshold: (rewets && bottom > 0.0).then_some(Field::Uniform(-1.0)),
        confining_bed: None,
    };
    let layers = bottoms.iter().map(layer).collect();
    let mut periods = vec![StressPeriod { length: 1.0, steps: 1, step_multiplier: 1.0, steady: true }];
    periods.extend(random.random_bool(0.4).then_some(StressPeriod {
        length: 150.0,
        steps: 2,
        step_multiplier: 1.2,
        steady: false,
    }));
    FlowModel {
        grid: Grid::rectangular(vec![200.0; SIDE], vec![200.0; SIDE], LengthUnit::Feet),
        aquifer: Aquifer {
            formulation: Formulation::LayerProperty(LayerPropertyOptions::default()),
            top: Field::Uniform(60.0),
            layers,
            rewetting: rewets.then_some(Rewetting {
                factor: 1.0,
                iteration_interval: 1,
                head_from_threshold: false,
            }),
            barriers: Vec::new(),
        },
        periods,
        boundaries: boundaries(kind, random),
        time_unit: TimeUnit::Days,
        head_closure: 1e-6,
        damping: Damping::NONE,
        files: FlowFiles::default(),
        children: Vec::new(),
        parameters: Vec::new(),
        parameter_arrays: Vec::new(),
    }
}

fn boundaries(kind: Kind, random: &mut Pcg64) -> Boundaries {
    let flux = Field::Uniform(random.random_range(0.002..0.01));
    let mut all =
        Boundaries::default().with(Schedule::always(Recharge { flux, target: ArealTarget::HighestActive }));
    if random.random() {
        all.set(Schedule::always(Evapotranspiration {
            surface: Field::Uniform(53.0),
            maximum_flux: Field::Uniform(0.01),
            extinction_depth: Field::Uniform(4.0),
            target: ArealTarget::HighestActive,
            curve: Vec::new(),
        }));
    }
    // Where water is injected, what it is meant for starts high and dry.
    let lift = if matches!(kind, Augmentation | Restoration) { random.random_range(3.0..9.0) } else { 0.0 };
    if matches!(kind, Springs | Restoration) || random.random_bool(0.3) {
        let drain = |row| Drain {
            cell: Cell::new(0, row, random.random_range(2..SIDE)),
            elevation: lift + random.random_range(47.0..52.0),
            conductance: random.random_range(500.0..3000.0),
            tag: None,
        };
        all.set(Schedule::always((0..SIDE).step_by(2).map(drain).collect::<Vec<_>>()));
    }
    if matches!(kind, Springs | Restoration | Yield) { all } else { all.with(stream(lift, random)) }
}

/// It runs from north to south, with its bed a foot lower at the end.
fn stream(lift: f64, random: &mut Pcg64) -> Streams {
    let (column, inflow) = (random.random_range(3..SIDE), random.random_range(200.0..9000.0));
    let cells = (0..SIDE).map(|row| Cell::new(0, row, column));
    let end = |bed_top: f64, random: &mut Pcg64| SfrEnd {
        bed_conductivity: random.random_range(0.5..2.5),
        bed_thickness: 2.0,
        bed_top: lift + bed_top,
        width: 8.0,
        depth: 0.0,
        soil: Soil::default(),
    };
    let (upstream, downstream) = (end(51.0, random), end(50.0, random));
    if random.random_bool(0.6) {
        let segment = SfrSegment {
            channel: Channel::Rectangular { roughness: 0.03 },
            flows_into: None,
            diversion: None,
            inflow,
            runoff: 0.0,
            evaporation: 0.0,
            precipitation: 0.0,
            upstream,
            downstream,
        };
        let reaches = vec![cells.map(|cell| SfrReach { cell, length: 200.0, bed: None }).collect()];
        let segments = Schedule::always(vec![segment]);
        return Streams::Sfr(SfrNetwork {
            inflow_tables: Vec::new(),
            unsaturated_zone: None,
            manning_constant: 128_390.0,
            depth_tolerance: 1e-8,
            reaches,
            segments,
        });
    }
    let reach = |cell: Cell| {
        let bed_top = upstream.bed_top - 0.15 * cell.row() as f64;
        let conductance = 1000.0 * upstream.bed_conductivity;
        StrReach {
            cell,
            stage: bed_top + 0.5,
            conductance,
            bed_bottom: bed_top - 1.5,
            bed_top,
            width: 8.0,
            slope: 1e-3,
            roughness: 0.03,
        }
    };
    let segment = StrSegment {
        inflow,
        tributaries: Vec::new(),
        diverted_from: None,
        reaches: cells.map(reach).collect(),
    };
    let manning_constant = random.random::<bool>().then_some(128_390.0);
    Streams::Str(StrNetwork { manning_constant, segments: Schedule::always(vec![segment]) })
}
