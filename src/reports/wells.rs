//! GWMWFILE: the plan's rates, laid out as the stress periods of a WEL file.

use super::printing::{put, scientific};
use crate::manage::Solution;
use crate::model::{Project, WellCell};

/// Those in one model.
pub fn wells(project: &Project, solution: &Solution, model: usize) -> String {
    let is_inside = |part: &&WellCell| part.cell.model == model;
    let mut text = String::new();
    for period in 0..project.flow.periods.len() {
        let rates = project.management.flow_variables.iter().zip(&solution.variables);
        let active = rates.filter(|(well, _)| well.available && well.periods.binary_search(&period).is_ok());
        let count: usize = active.clone().map(|(well, _)| well.cells.iter().filter(is_inside).count()).sum();
        put!(text, "{count:>10}{:>10}{:29}Stress Period:{:>5}", 0, "", period + 1);
        for (well, rate) in active {
            let total: f64 = well.cells.iter().map(|part| part.share).sum();
            for part in well.cells.iter().filter(is_inside) {
                let (layer, row, column) = (part.cell.layer, part.cell.row(), part.cell.column());
                let share = part.share / total;
                let inflow = scientific(well.direction.sign() * rate.value * share, 7);
                let place = format!("{:>10}{:>10}{:>10}", layer + 1, row + 1, column + 1);
                put!(text, "{place}{inflow:>15}    Flow Variable:{:<10} RATIO={share:8.4}", well.name);
            }
        }
    }
    text
}
