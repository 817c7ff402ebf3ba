//! One round of cuts: which sums of rows are rounded, and which of their cuts are kept.

use super::model::Model;
use super::rounding::{Cut, round};
use super::tableau::{Slot, Tableau};
use crate::lp::matrix::dot;
use crate::ordered::Ordered;

const MOST_PER_ROUND: usize = 50;
/// Of two cuts whose cosine is larger, only the deeper is kept.
const PARALLEL: f64 = 0.9;

/// Adds cuts that the tableau's optimum breaks. False if it finds none.
pub fn separate(model: &mut Model, tableau: &mut Tableau) -> bool {
    let mut cuts = from_rows(model, tableau);
    // Gomory's cuts are dense, and seldom pay where a single row gives a cut.
    if cuts.is_empty() {
        cuts = from_tableau(model, tableau);
    }
    cuts.order_by(|a, b| b.depth.total_cmp(&a.depth));
    let mut kept: Vec<Cut> = Vec::new();
    for cut in cuts {
        if kept.len() < MOST_PER_ROUND && kept.iter().all(|other| dot(&other.terms, &cut.terms) < PARALLEL) {
            kept.push(cut);
        }
    }
    for cut in &kept {
        model.add_row(cut.terms.iter().copied().enumerate(), f64::NEG_INFINITY, cut.rhs);
    }
    tableau.admit_new_rows(model);
    !kept.is_empty()
}

/// From each row in the tableau alone, cuts too.
fn from_rows(model: &Model, tableau: &Tableau) -> Vec<Cut> {
    let rows = (0..model.rows.len()).filter(|row| tableau.slots[model.first_row() + row] != Slot::Absent);
    let sides = rows.flat_map(|row| {
        let variable = model.first_row() + row;
        [(model.upper[variable], (row, 1.0)), (model.lower[variable], (row, -1.0))]
    });
    sides
        .filter(|(bound, _)| bound.is_finite())
        .filter_map(|(_, side)| round(model, tableau, &[side]))
        .collect()
}

/// From the tableau's row for each binary column that is built in part.
fn from_tableau(model: &Model, tableau: &Tableau) -> Vec<Cut> {
    let is_fractional = |&row: &usize| {
        let variable = tableau.basic[row];
        model.is_binary.get(variable) == Some(&true) && (0.005..0.995).contains(&tableau.values[variable])
    };
    let mut cuts = Vec::new();
    for row in (0..tableau.basic.len()).filter(is_fractional) {
        for sign in [1.0, -1.0] {
            let weights = tableau.row_weights(model, row).filter(|(_, weight)| weight.abs() > 1e-9);
            let weights: Vec<_> = weights.map(|(row, weight)| (row, sign * weight)).collect();
            cuts.extend(round(model, tableau, &weights));
        }
    }
    cuts
}

/// Forgets the cuts that do not bind.
pub fn forget_slack_cuts(model: &mut Model, tableau: &mut Tableau) {
    *tableau = tableau.compacted(model, 1e-6);
    let first_cut = model.first_row() + model.first_cut;
    let is_kept = |variable: usize| variable < first_cut || tableau.slots[variable] != Slot::Absent;
    let kept: Vec<usize> = (0..tableau.slots.len()).filter(|&variable| is_kept(variable)).collect();
    model.retain_cuts(is_kept);
    tableau.renumber(model.first_row(), &kept);
}
