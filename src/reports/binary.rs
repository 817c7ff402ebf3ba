//! MODFLOW's binary numbers, and its cell-by-cell file: single precision, without record marks.

use super::steps::OutputStep;
use crate::flow::{Face, FaceFlows, Run, face_flows};
use crate::model::CellStatus;

/// One array for each term and each direction of flow between cells, under the compact header, which has the times.
pub fn cell_budget(step: &OutputStep, run: &Run) -> Vec<u8> {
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
        if step.has_term(kind) {
            record(step.label(kind), &flows[step.cells.clone()]);
        }
    }
    let mut faces = FaceFlows::default();
    for layer in 0..layers {
        let FaceFlows { east, south, down } = face_flows(model, &step.state.heads, layer);
        for (all, flows) in [(&mut faces.east, east), (&mut faces.south, south), (&mut faces.down, down)] {
            all.extend(flows);
            all.resize((layer + 1) * rows * columns, 0.0);
        }
    }
    clear_flows_between_constant_heads(step, &mut faces);
    let directions = [
        ("FLOW RIGHT FACE ", columns, faces.east),
        ("FLOW FRONT FACE ", rows, faces.south),
        ("FLOW LOWER FACE ", layers, faces.down),
    ];
    let has_faces = model.grid.lattice().is_some();
    directions
        .iter()
        .filter(|(_, cells, _)| has_faces && *cells > 1)
        .for_each(|(label, _, flows)| record(label, flows));
    bytes
}

/// As in MODFLOW, since that water never enters the aquifer.
fn clear_flows_between_constant_heads(step: &OutputStep, faces: &mut FaceFlows) {
    let (model, grid) = (step.model, &step.model.grid);
    let statuses = model.aquifer.layers.iter().flat_map(|layer| layer.status.iter(grid.cells_per_layer()));
    let mut is_constant: Vec<bool> = statuses.map(|status| status == CellStatus::ConstantHead).collect();
    model.boundaries.specified_cells(step.period).for_each(|cell| is_constant[model.index(cell)] = true);
    for (face, flows) in Face::ALL.into_iter().zip([&mut faces.east, &mut faces.south, &mut faces.down]) {
        for index in (0..flows.len()).filter(|&index| is_constant[index]) {
            let beyond = face.beyond(grid.cell(index));
            if model.contains(beyond) && is_constant[model.index(beyond)] {
                flows[index] = 0.0;
            }
        }
    }
}

pub fn put_integers<const N: usize>(bytes: &mut Vec<u8>, integers: [i32; N]) {
    bytes.extend(integers.into_iter().flat_map(i32::to_le_bytes));
}

pub fn put_reals(bytes: &mut Vec<u8>, reals: &[f64]) {
    bytes.extend(reals.iter().flat_map(|&real| (real as f32).to_le_bytes()));
}
