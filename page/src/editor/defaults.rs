//! The model that a new project starts from.

use std::sync::Arc;

use gwm::model::{
    Aquifer, Boundaries, CellStatus, Field, FlowFiles, FlowModel, Formulation, Grid, InterblockMean, Layer,
    LayerKind, LengthUnit, Management, Project, StressPeriod, TimeUnit,
};

const ROWS: usize = 20;
const COLUMNS: usize = 30;
const WEST_HEAD: f64 = 70.0;
const EAST_HEAD: f64 = 60.0;
pub(super) const THICKNESS: f64 = 100.0;
pub(super) const LEAKANCE: f64 = 0.001;
pub(super) const STORAGE: f64 = 0.001;
pub(super) const SPECIFIC_YIELD: f64 = 0.2;

/// A confined aquifer in steady flow between constant heads at its west and east edges, with no wells yet.
pub fn new_project() -> Project {
    let flow = FlowModel {
        grid: Grid::rectangular(vec![100.0; COLUMNS], vec![100.0; ROWS], LengthUnit::Feet),
        aquifer: Aquifer {
            formulation: Formulation::BlockCentered,
            top: Field::Uniform(THICKNESS),
            layers: vec![first_layer()],
            rewetting: None,
            barriers: Vec::new(),
        },
        time_unit: TimeUnit::Days,
        periods: vec![StressPeriod { length: 1000.0, steps: 1, step_multiplier: 1.0, steady: true }],
        boundaries: Boundaries::default(),
        head_closure: 1e-8,
        damping: gwm::model::Damping::NONE,
        files: FlowFiles::default(),
        children: Vec::new(),
        parameters: Vec::new(),
        parameter_arrays: Vec::new(),
    };
    Project {
        name: "Untitled".to_owned(),
        description: String::new(),
        flow: Arc::new(flow),
        management: Management::default(),
        site: Arc::default(),
        uncertainty: Arc::default(),
    }
}

fn first_layer() -> Layer {
    let columns = || (0..ROWS).flat_map(|_| 0..COLUMNS);
    let status = |column| {
        if column == 0 || column == COLUMNS - 1 { CellStatus::ConstantHead } else { CellStatus::Active }
    };
    // The steady state, so that the model is at rest when it is made transient.
    let head = |column| WEST_HEAD + (EAST_HEAD - WEST_HEAD) * column as f64 / (COLUMNS - 1) as f64;
    Layer {
        kind: LayerKind::Confined,
        mean: InterblockMean::Harmonic,
        status: Field::from_cells(columns().map(status).collect()),
        starting_head: Field::from_cells(columns().map(head).collect()),
        bottom: Field::Uniform(0.0),
        horizontal: Field::Uniform(500.0),
        anisotropy: Field::Uniform(1.0),
        vertical: Field::Uniform(LEAKANCE),
        vertical_is_ratio: false,
        storage: Field::Uniform(STORAGE),
        specific_yield: Field::Uniform(SPECIFIC_YIELD),
        wetting_threshold: None,
        confining_bed: None,
    }
}
