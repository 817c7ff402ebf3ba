//! MODFLOW's binary head, drawdown and cell-by-cell files: single precision, without record marks.

use super::steps::{Step, budget_label};
use crate::flow::{FaceFlows, Run, face_flows};

/// One record for each layer.
pub fn layers(step: &Step, label: &str, values: &[f64]) -> Vec<u8> {
    let (grid, (step_number, period_number)) = (&step.model.grid, step.numbers());
    let mut bytes = Vec::new();
    for (layer, values) in (1..).zip(values.chunks(grid.cells_per_layer())) {
        put_integers(&mut bytes, [step_number as i32, period_number as i32]);
        put_reals(&mut bytes, &[step.period_time, step.state.time]);
        bytes.extend(format!("{label:>16}").bytes());
        put_integers(&mut bytes, [grid.columns() as i32, grid.rows() as i32, layer]);
        put_reals(&mut bytes, values);
    }
    bytes
}

/// One array for each term and each direction of flow between cells, under the compact header, which has the times.
pub fn cell_budget(step: &Step, run: &Run) -> Vec<u8> {
    const FULL_ARRAY: i32 = 1;
    let (model, (step_number, period_number)) = (step.model, step.numbers());
    let (columns, rows, layers) = (model.grid.columns(), model.grid.rows(), model.layers());
    let mut bytes = Vec::new();
    let mut record = |label: &str, flows: &[f64]| {
        put_integers(&mut bytes, [step_number as i32, period_number as i32]);
        bytes.extend(format!("{label:>16}").bytes());
        put_integers(&mut bytes, [columns as i32, rows as i32, -(layers as i32), FULL_ARRAY]);
        put_reals(&mut bytes, &[step.length, step.period_time, step.state.time]);
        put_reals(&mut bytes, flows);
    };
    for (kind, flows) in run.cell_flows(step.period, step.output.step) {
        record(budget_label(kind), &flows);
    }
    let mut faces = FaceFlows::default();
    for layer in 0..layers {
        let FaceFlows { east, south, down } = face_flows(model, &step.state.heads, layer);
        for (all, flows) in [(&mut faces.east, east), (&mut faces.south, south), (&mut faces.down, down)] {
            all.extend(flows);
            all.resize((layer + 1) * rows * columns, 0.0);
        }
    }
    let directions = [
        ("FLOW RIGHT FACE ", columns, faces.east),
        ("FLOW FRONT FACE ", rows, faces.south),
        ("FLOW LOWER FACE ", layers, faces.down),
    ];
    directions.iter().filter(|(_, cells, _)| *cells > 1).for_each(|(label, _, flows)| record(label, flows));
    bytes
}

fn put_integers<const N: usize>(bytes: &mut Vec<u8>, integers: [i32; N]) {
    bytes.extend(integers.into_iter().flat_map(i32::to_le_bytes));
}

fn put_reals(bytes: &mut Vec<u8>, reals: &[f64]) {
    bytes.extend(reals.iter().flat_map(|&real| (real as f32).to_le_bytes()));
}
