//! Small models, and short ways to run them.

use std::ops::ControlFlow;

use gwm::flow::{Failure, Observation, Options, Run, Simulator, Source};
use gwm::model::*;

pub const SIDE: f64 = 100.0;
pub const STEADY: StressPeriod = StressPeriod { length: 1.0, steps: 1, step_multiplier: 1.0, steady: true };

pub fn transient(length: f64, steps: usize, step_multiplier: f64) -> StressPeriod {
    StressPeriod { length, steps, step_multiplier, steady: false }
}

pub fn layer(kind: LayerKind, bottom: f64) -> Layer {
    Layer {
        kind,
        mean: InterblockMean::Harmonic,
        status: Field::Uniform(CellStatus::Active),
        starting_head: Field::Uniform(40.0),
        bottom: Field::Uniform(bottom),
        horizontal: Field::Uniform(10.0),
        anisotropy: Field::Uniform(1.0),
        vertical: Field::Uniform(0.1),
        vertical_is_ratio: false,
        storage: Field::Uniform(1e-4),
        specific_yield: Field::Uniform(0.1),
        wetting_threshold: None,
        confining_bed: None,
    }
}

/// A steady LPF model with its top at 50 and no boundary.
pub fn closed(rows: usize, columns: usize, layers: Vec<Layer>) -> FlowModel {
    FlowModel {
        grid: Grid::rectangular(vec![SIDE; columns], vec![SIDE; rows], LengthUnit::Meters),
        aquifer: Aquifer {
            formulation: Formulation::LayerProperty(LayerPropertyOptions::default()),
            top: Field::Uniform(50.0),
            layers,
            rewetting: None,
            barriers: Vec::new(),
        },
        time_unit: TimeUnit::Days,
        periods: vec![STEADY],
        boundaries: Boundaries::default(),
        head_closure: 1e-6,
        damping: Damping::NONE,
        files: FlowFiles::default(),
        children: Vec::new(),
        parameters: Vec::new(),
        parameter_arrays: Vec::new(),
    }
}

/// The same, with a constant head of 40 down the west side of the first layer.
pub fn open(rows: usize, columns: usize, layers: Vec<Layer>) -> FlowModel {
    let mut model = closed(rows, columns, layers);
    (0..rows).for_each(|row| fix(&mut model, Cell::new(0, row, 0), 40.0));
    model
}

/// One confined layer with a transmissivity of 500.
pub fn confined(rows: usize, columns: usize) -> FlowModel {
    open(rows, columns, vec![layer(LayerKind::Confined, 0.0)])
}

pub fn set_status(model: &mut FlowModel, cell: Cell, status: CellStatus) {
    let (count, place) = (model.grid.cells_per_layer(), model.grid.plan_index(cell));
    model.aquifer.layers[cell.layer].status.cells_mut(count)[place] = status;
}

pub fn fix(model: &mut FlowModel, cell: Cell, head: f64) {
    let (count, place) = (model.grid.cells_per_layer(), model.grid.plan_index(cell));
    set_status(model, cell, CellStatus::ConstantHead);
    model.aquifer.layers[cell.layer].starting_head.cells_mut(count)[place] = head;
}

pub fn recharge(flux: f64) -> Recharge {
    Recharge { flux: Field::Uniform(flux), target: ArealTarget::HighestActive }
}

/// A cell of the first layer.
pub fn at(row: usize, column: usize) -> Cell {
    Cell::new(0, row, column)
}

pub fn withdrawal(cell: Cell, periods: impl IntoIterator<Item = usize>) -> Source {
    Source { bores: Vec::new(), inflows: vec![(cell, -1.0)], periods: periods.into_iter().collect() }
}

pub fn observation(quantity: Quantity) -> Observation {
    Observation { terms: vec![(quantity, 1.0)] }
}

pub fn head(cell: Cell, period: usize) -> Observation {
    observation(Quantity::Head { cell, period })
}

pub fn go_on(_fraction: f64) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

pub fn simulator(model: &FlowModel) -> Simulator {
    Simulator::new(model, Options::default()).unwrap()
}

pub fn try_run(model: &FlowModel, sources: &[Source], rates: &[f64]) -> Result<Run, Failure> {
    simulator(model).run(sources, rates, None, &mut go_on)
}

pub fn run(model: &FlowModel) -> Run {
    try_run(model, &[], &[]).unwrap()
}

pub fn head_at(run: &Run, cell: Cell, period: usize) -> f64 {
    run.observe(&head(cell, period)).unwrap()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected}");
}
