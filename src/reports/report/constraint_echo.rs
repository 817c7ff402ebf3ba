//! The echo of SUMCON, HEDCON and STRMCON.

use super::Report;
use super::constraints::symbol;
use super::grid_echo::grid_note;
use super::variable_echo::cell_columns;
use crate::formats::gwm::conventions::limit_kind;
use crate::model::{Limit, Measure, Relation};
use crate::reports::printing::{put, scientific};

const ONE_CELL: &str = "                                           RIGHT-HAND    STRESS
 NUMBER  NAME        LAY  ROW  COL  TYPE      SIDE       PERIOD";
const DIFFERENCE: &str = "                       FIRST CELL    SECOND CELL    RIGHT-HAND  STRESS
 NUMBER  NAME        LAY  ROW  COL  LAY  ROW  COL      SIDE     PERIOD";
const GRADIENT: &str = "                       FIRST CELL    SECOND CELL                             STRESS
 NUMBER  NAME        LAY  ROW  COL  LAY  ROW  COL      LEN         GRAD      PERIOD";
const REACH: &str = "                                          RIGHT-HAND   STRESS
 NUMBER  NAME      SEGMENT  REACH  TYPE      SIDE      PERIOD";

/// In the order of [`limit_kind`]: the file type, the title and the headings.
const TABLES: [(&str, &str, &str); 7] = [
    ("HEDCON", "HEAD CONSTRAINTS", ONE_CELL),
    ("HEDCON", "DRAWDOWN CONSTRAINTS", ONE_CELL),
    ("HEDCON", "HEAD-DIFFERENCE CONSTRAINTS", DIFFERENCE),
    ("HEDCON", "GRADIENT CONSTRAINTS", GRADIENT),
    ("STRMCON", "STREAMFLOW CONSTRAINTS", REACH),
    ("STRMCON", "STREAMFLOW-DEPLETION CONSTRAINTS", REACH),
    ("STRMCON", "STREAM LEAKAGE CONSTRAINTS", REACH),
];

impl Report<'_> {
    pub(super) fn echo_constraints(&mut self) {
        self.echo_sums();
        // GWM numbers the constraints of each file on from table to table.
        let (mut last_file_type, mut number) = ("", 0);
        for (rank, (file_type, title, headings)) in TABLES.into_iter().enumerate() {
            let limits = self.management.limits.iter().filter(|limit| limit_kind(&limit.measure).0 == rank);
            let count = limits.clone().count();
            if count == 0 {
                continue;
            }
            if std::mem::replace(&mut last_file_type, file_type) != file_type {
                number = 0;
            }
            put!(self.text);
            self.count(&format!("NUMBER OF {title}"), count);
            if self.is_detailed(file_type) {
                self.table(title, headings);
                for limit in limits {
                    number += 1;
                    let cells = limit.measure.cells().into_iter().map(|cell| cell.model);
                    let grid = grid_note(cells.chain(limit.measure.reach().map(|reach| reach.model)));
                    put!(self.text, "{number:>6}   {:<10}{}{grid}", limit.name, limit_columns(limit));
                }
            }
        }
    }

    fn echo_sums(&mut self) {
        let sums = &self.management.sums;
        if sums.is_empty() {
            return;
        }
        put!(self.text);
        self.count("NUMBER OF SUMMATION CONSTRAINTS", sums.len());
        if !self.is_detailed("SUMCON") {
            return;
        }
        put!(self.text, "\n SUMMATION CONSTRAINTS:");
        for sum in sums {
            put!(self.text, "\n {}", sum.name);
            let terms: Vec<_> =
                sum.terms.iter().map(|term| (term.coefficient, term.variable.as_str())).collect();
            self.terms("  ", &terms);
            let or_equal = if sum.relation == Relation::Equal { ' ' } else { '=' };
            put!(self.text, "  {}{or_equal}{:>11}", symbol(sum.relation), scientific(sum.bound, 2));
        }
    }
}

fn limit_columns(limit: &Limit) -> String {
    let (relation, bound, period) = (symbol(limit.relation), scientific(limit.bound, 4), limit.period + 1);
    let cells: String = limit.measure.cells().into_iter().map(|cell| cell_columns(cell, 5)).collect();
    match limit.measure {
        Measure::Head { .. } | Measure::Drawdown { .. } => {
            format!("{cells}   {relation}{bound:>14}{period:>10}")
        }
        Measure::Area { ref cells, .. } | Measure::BoundaryDepletion { ref cells } => {
            format!("{:>9} CELLS   {relation}{bound:>14}{period:>10}", cells.len())
        }
        Measure::WellHead { ref bore } => format!("  {bore:<13}   {relation}{bound:>14}{period:>10}"),
        Measure::HeadDifference { .. } => format!("{cells}{bound:>13}{period:>6}"),
        Measure::Gradient { distance, .. } => {
            format!("{cells}{:>13}{bound:>13}{period:>6}", scientific(distance, 4))
        }
        Measure::Streamflow { reach } | Measure::Depletion { reach } | Measure::Leakage { reach } => {
            format!("{:>7}{:>7}   {relation}{bound:>15}{period:>8}", reach.segment + 1, reach.reach + 1)
        }
    }
}
