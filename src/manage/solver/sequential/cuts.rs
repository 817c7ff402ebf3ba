//! Tangents from the far side of a kink.
//!
//! On a ridge, the responses of either side lead straight across it, and every step is refused. With the
//! responses of a refused plan as further rows, the linear program sees the ridge and follows it.

use super::Point;
use crate::lp::{Optimum, Program, Row, Sense};

/// Older cuts are from farther away.
const MOST_CUTS: usize = 40;

struct Cut {
    /// The constraint of which it is a tangent; none for the objective.
    constraint: Option<usize>,
    row: Row,
}

#[derive(Default)]
pub(super) struct Cuts(Vec<Cut>);

impl Cuts {
    /// Adds the tangent in `beyond`, the program at `refused`, of each constraint that is broken there; of an area,
    /// that of its worst member.
    pub fn add_constraints(&mut self, beyond: &Program, refused: &Point, centre: &Point) {
        let miss = |row: &usize| refused.readings[*row].miss();
        let worst = beyond.row_groups().take_while(|rows| rows.start < refused.readings.len());
        let worst = worst.filter_map(|rows| rows.max_by(|a, b| miss(a).total_cmp(&miss(b))));
        let rows = worst
            .filter(|&row| refused.readings[row].is_broken())
            .map(|row| Cut { constraint: Some(row), row: beyond.rows[row].clone() });
        self.0.extend(rows.filter(|cut| cut.row.sense != Sense::Equal && cut.is_outside(centre)));
        self.0.drain(..self.0.len().saturating_sub(MOST_CUTS));
    }

    /// Asks of a step that the objective's tangent in `beyond` promise a tenth of the gain that the one `here` does.
    pub fn add_objective(&mut self, beyond: &Program, here: &Program, centre: &Point) {
        let objective = |program: &Program| -> f64 {
            let terms =
                program.columns.iter().zip(&centre.decisions).map(|(column, value)| column.cost * value);
            program.constant + terms.sum::<f64>()
        };
        let room = objective(beyond) - objective(here);
        let costs = beyond.columns.iter().zip(&here.columns).map(|(far, near)| far.cost - 0.1 * near.cost);
        let terms = costs.enumerate().filter(|term| term.1 != 0.0).collect();
        let sense = if here.maximize { Sense::AtLeast } else { Sense::AtMost };
        let mut row = Row { name: String::new(), terms, sense, rhs: 0.0, is_rounded: true };
        row.rhs = row.activity(&centre.decisions) - room;
        if !row.terms.is_empty() && (room > 0.0) == here.maximize {
            self.0.push(Cut { constraint: None, row });
        }
    }

    pub fn move_to(&mut self, centre: &Point) {
        self.0.retain(|cut| cut.is_outside(centre));
    }

    pub fn rows(&self) -> impl Iterator<Item = Row> {
        self.0.iter().map(|cut| cut.row.clone())
    }

    /// Whether any binds `optimum`, whose program has them from row `first` on.
    pub fn hold(&self, optimum: &Optimum, first: usize) -> bool {
        optimum.duals[first..][..self.0.len()].iter().any(|&dual| dual != 0.0)
    }

    /// Gives each cut's price to its constraint.
    pub fn fold_prices(&self, optimum: &mut Optimum, first: usize) {
        for (row, cut) in (first..).zip(&self.0) {
            if let Some(constraint) = cut.constraint {
                optimum.duals[constraint] += std::mem::take(&mut optimum.duals[row]);
                optimum.binding[constraint] |= optimum.binding[row];
            }
        }
    }
}

impl Cut {
    /// Whether it leaves `centre` all the room that the constraint does. Otherwise the constraint bends the other
    /// way between them, and the cut would hide feasible plans.
    fn is_outside(&self, centre: &Point) -> bool {
        let Some(constraint) = self.constraint.filter(|_| !self.row.terms.is_empty()) else { return false };
        let excess = self.row.activity(&centre.decisions) - self.row.rhs;
        let slack = if self.row.sense == Sense::AtMost { -excess } else { excess };
        slack >= centre.readings[constraint].slack().max(0.0)
    }
}
