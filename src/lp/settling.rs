//! The linear program that is left once every binary column has its value.
//!
//! A row with one continuous column then only bounds it. Solved as bounds, such rows hold exactly, and
//! thousands of them do not enter the kernel.

use super::simplex::{Place, Simplex};
use super::switches::Switches;
use super::{Basis, Optimum, Status};

/// A row that holds a column more tightly than its own bound does.
#[derive(Clone, Copy)]
struct Holder {
    row: usize,
    coefficient: f64,
}

/// The optimum with the binary columns at `choices`. The simplex keeps its bounds, but not its basis.
pub fn settle(simplex: &mut Simplex, switches: &Switches, choices: &[bool]) -> Result<Optimum, Status> {
    let bounds = (simplex.lower.clone(), simplex.upper.clone());
    switches.fix(simplex, switches.binaries.iter().copied().zip(choices.iter().copied()));
    let holders = turn_rows_into_bounds(simplex);
    // From the slack basis no fixed column ever enters, so prices and ranges are the free columns' alone.
    simplex.load(&Basis::of_slacks(simplex.program));
    let settled = match simplex.solve() {
        Status::Optimal => {
            let mut optimum = with_rows_restored(simplex, &holders);
            optimum.basis.choices = choices.to_vec();
            Ok(optimum)
        }
        status => Err(status),
    };
    (simplex.lower, simplex.upper) = bounds;
    settled
}

/// Gives, by column, the rows that are now its lower and its upper bound.
fn turn_rows_into_bounds(simplex: &mut Simplex) -> Vec<[Option<Holder>; 2]> {
    let columns = &simplex.program.columns;
    let mut holders = vec![[None; 2]; columns.len()];
    for (index, row) in simplex.program.rows.iter().enumerate() {
        let mut continuous = row.terms.iter().filter(|term| !columns[term.0].binary);
        let (Some(&(column, coefficient)), None) = (continuous.next(), continuous.next()) else { continue };
        if row.is_rounded || row.terms.len() == 1 || !coefficient.is_normal() {
            continue;
        }
        let binaries = row.terms.iter().filter(|term| term.0 != column);
        let (rest, size) = (binaries.map(|&(binary, weight)| weight * simplex.lower[binary]))
            .fold((0.0, row.rhs.abs()), |sums, term| (sums.0 + term, sums.1 + term.abs()));
        let (least, most) = row.bounds();
        let room = |side: f64| if (side - rest).abs() <= 1e-13 * size { 0.0 } else { side - rest };
        let implied = |side: f64| room(side) / coefficient / simplex.scaling.units[column];
        let (lower, upper) =
            if coefficient > 0.0 { (implied(least), implied(most)) } else { (implied(most), implied(least)) };
        // Bounds that differ by rounding meet.
        let rounding = 1e-10 * size / coefficient.abs() / simplex.scaling.units[column];
        let meeting = |bound: f64, other: f64| if (bound - other).abs() <= rounding { other } else { bound };
        if lower > simplex.lower[column] {
            simplex.lower[column] = meeting(lower, simplex.upper[column]);
            holders[column][0] = Some(Holder { row: index, coefficient });
        }
        if upper < simplex.upper[column] {
            simplex.upper[column] = meeting(upper, simplex.lower[column]);
            holders[column][1] = Some(Holder { row: index, coefficient });
        }
        simplex.set_bounds(columns.len() + index, (f64::NEG_INFINITY, f64::INFINITY));
    }
    holders
}

/// A column that rests on a row's bound is basic, and its reduced cost is that row's price.
fn with_rows_restored(simplex: &Simplex, holders: &[[Option<Holder>; 2]]) -> Optimum {
    let mut optimum = simplex.optimum();
    for (column, holders) in holders.iter().enumerate().filter(|&(column, _)| !simplex.is_basic(column)) {
        let rests_above = if simplex.lower[column] == simplex.upper[column] {
            simplex.reduced_costs[column] < 0.0
        } else {
            simplex.places[column] == Place::Upper
        };
        optimum.basis.places[column] = if rests_above { Place::Upper } else { Place::Lower };
        let Some(Holder { row, coefficient }) = holders[usize::from(rests_above)] else { continue };
        let price = optimum.reduced_costs[column] / coefficient;
        for &(other, weight) in &simplex.program.rows[row].terms {
            optimum.reduced_costs[other] -= price * weight;
        }
        (optimum.reduced_costs[column], optimum.duals[row], optimum.binding[row]) = (0.0, price, true);
        optimum.basis.places[column] = Place::Basic;
        optimum.basis.places[simplex.program.columns.len() + row] = Place::Lower;
    }
    optimum
}
