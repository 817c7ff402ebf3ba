use std::collections::BTreeMap;
use std::sync::Arc;

use gwm::manage::{Session, unobserved};
use gwm::model::{Cell, CellStatus, FlowFiles, Project, Schedule, StepOutput, StressPeriod, WellCell};
use gwm::reports::simulation_files;
use serde::Deserialize;

use crate::python::python;
use crate::{assert_lines, example, solve, text_file};

#[derive(Deserialize)]
struct Read {
    times: Vec<f64>,
    budget_times: Vec<f64>,
    listing_times: Vec<f64>,
    shape: [usize; 3],
    heads: Vec<f64>,
    drawdowns: Vec<f64>,
    cell_flows: BTreeMap<String, Vec<f64>>,
    rates: BTreeMap<String, f64>,
}

/// SEAWATER's two layers, with an inactive corner and a transient period of three steps, two of them saved.
fn transient_project() -> Project {
    let mut project = example("seawater");
    project.management.flow_variables.iter_mut().for_each(|well| well.periods = vec![1]);
    let model = Arc::make_mut(&mut project.flow);
    model.periods.push(StressPeriod { length: 70.0, steps: 3, step_multiplier: 2.0, steady: false });
    for layer in &mut model.aquifer.layers {
        (layer.storage, layer.specific_yield) =
            (gwm::model::Field::Uniform(1e-3), gwm::model::Field::Uniform(0.1));
    }
    model.aquifer.layers[0].wetting_threshold = None;
    model.aquifer.layers[0].status.cells_mut(model.grid.cells_per_layer())[0] = CellStatus::Inactive;
    let saved = |step| StepOutput {
        step,
        save_heads: true,
        save_drawdown: true,
        save_budget: true,
        ..StepOutput::default()
    };
    let mut output_control = Schedule::default();
    output_control.set_from(1, vec![saved(0), saved(2)]);
    let [listing, heads, drawdown, cell_budget] =
        ["lst", "hds", "ddn", "cbc"].map(|end| Some(format!("out.{end}")));
    let inactive_head = Some(-77.0);
    model.files = FlowFiles {
        listing,
        heads,
        drawdown,
        cell_budget,
        output_control,
        inactive_head,
        ..FlowFiles::default()
    };
    project
}

#[test]
fn flopy_reads_heads_drawdowns_cell_flows_and_the_listing() {
    let project = transient_project();
    let run = Session::default().simulate(&project, &[3000.0], &mut unobserved).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in simulation_files(&project, &run).files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let read: Read = python("modflow_outputs.py", &folder.path());

    let (grid, start) = (&project.flow.grid, project.flow.periods[0].length);
    assert_eq!(read.shape, [2, grid.rows(), grid.columns()]);
    assert_eq!(read.times, [start + 10.0, start + 70.0]);
    assert_eq!(read.budget_times, read.times);
    assert_eq!(read.listing_times, [start, start + 70.0]);
    assert_eq!((read.heads[0], read.drawdowns[0]), (-77.0, -77.0));
    for (index, &head) in run.state(1, 2).heads.iter().enumerate().filter(|(_, head)| !head.is_nan()) {
        let cell = grid.cell(index);
        let starting_head = project.flow.aquifer.layers[cell.layer].starting_head.at(grid.plan_index(cell));
        assert!(
            (read.heads[index] - head).abs() < 1e-5
                && (read.drawdowns[index] + head - starting_head).abs() < 1e-5
        );
    }
    assert_eq!(read.rates["MANAGED_WELLS_OUT"], 3000.0);
    assert_eq!(read.rates["PERCENT_DISCREPANCY"], 0.0);
    let from_storage: f64 = read.cell_flows["STORAGE"].iter().sum();
    assert!(
        from_storage > 1.0
            && (read.rates["STORAGE_IN"] - read.rates["STORAGE_OUT"] - from_storage).abs() < 0.01
    );
    assert_cells_balance(&project, &read);
}

/// What the terms bring to each cell leaves it through its six faces.
fn assert_cells_balance(project: &Project, read: &Read) {
    let grid = &project.flow.grid;
    let faces = [
        ("FLOW RIGHT FACE", 1),
        ("FLOW FRONT FACE", grid.columns()),
        ("FLOW LOWER FACE", grid.cells_per_layer()),
    ];
    for index in
        (0..read.heads.len()).filter(|&index| project.flow.status(grid.cell(index)) == CellStatus::Active)
    {
        let terms = read.cell_flows.iter().filter(|(name, _)| !name.starts_with("FLOW"));
        let outflows = faces.iter().map(|&(name, stride)| {
            read.cell_flows[name][index]
                - index.checked_sub(stride).map_or(0.0, |before| read.cell_flows[name][before])
        });
        let (inflow, outflow): (f64, f64) = (terms.map(|(_, flows)| flows[index]).sum(), outflows.sum());
        assert!((inflow - outflow).abs() < 0.01, "{}: {inflow} in, {outflow} out", grid.cell(index));
    }
}

#[test]
fn without_output_control_the_listing_has_the_plans_heads_and_budget() {
    let mut project = example("dewater");
    Arc::make_mut(&mut project.flow).files =
        FlowFiles { listing: Some("out.lst".into()), ..FlowFiles::default() };
    let listing = text_file(&project, &solve(&project), "out.lst");
    assert_lines(
        &listing,
        &["HEAD IN LAYER 1 AT END OF TIME STEP 1 IN STRESS PERIOD 1", "1 80.0000 77.7271"],
    );
    assert_lines(&listing, &["OUT:", "MANAGED WELLS = 2865654.", "PERCENT DISCREPANCY ="]);
}

#[test]
fn the_well_file_shares_each_rate_among_its_cells() {
    let mut project = example("dewater");
    project.management.files.wells = Some("rates.wel".into());
    let well = &mut project.management.flow_variables[0];
    well.cells =
        vec![WellCell { share: 3.0, ..well.cells[0] }, WellCell { cell: Cell::new(0, 6, 12), share: 1.0 }];
    project.management.flow_variables[1].available = false;
    let solution = solve(&project);
    let text = text_file(&project, &solution, "rates.wel");
    let lines: Vec<Vec<&str>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!((lines.len(), lines[0][0]), (8, "7"));
    assert_eq!(lines[2][..3], ["1", "7", "13"]);
    let rate = solution.variables[0].value;
    assert!(rate > 1.0 && (lines[2][3].parse::<f64>().unwrap() + 0.25 * rate).abs() < 1e-4);
}
