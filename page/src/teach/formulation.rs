//! The linear program of a solve, with what the algorithm views need to speak of it.

use gwm::lp::{Program, Row, Sense};
use gwm::manage::Solution;
use gwm::model::Project;
use serde::{Deserialize, Serialize};

use crate::wording::{self, count};

/// A larger program cannot be followed by eye.
const MOST_COLUMNS: usize = 50;
const MOST_ROWS: usize = 120;

/// Every column has a finite lower bound of 0 or more.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Formulation {
    pub program: Program,
    /// So many rows are limits and sums. The rest tie rates to binary variables.
    pub constraint_count: usize,
    /// Of the columns, and then of the limits and sums.
    pub units: Vec<String>,
    pub objective_unit: String,
}

impl Formulation {
    /// An error is a sentence for the user.
    pub fn of(project: &Project, solution: &Solution) -> Result<Self, String> {
        require_linear_objective(project)?;
        let program = solution.program.as_deref().filter(|program| !program.columns.is_empty());
        let program = program.ok_or("This solve built no linear program, so there is nothing to work on.")?;
        if program.columns.len() > MOST_COLUMNS || program.rows.len() > MOST_ROWS {
            return Err(format!(
                "With {} and {}, this problem is too large to follow by hand. \
                 There is room for {MOST_COLUMNS} variables and {MOST_ROWS} rows.",
                count(program.columns.len(), "variable"),
                count(program.rows.len(), "row"),
            ));
        }
        let management = &project.management;
        let variables = management.variables().take(program.columns.len());
        let mut units: Vec<_> = variables.map(|(item, _)| wording::item_unit(project, item)).collect();
        // By hand, each member of an area is a row like any other.
        let mut plain = Program { families: Vec::new(), ..program.clone() };
        for ((item, name), rows) in management.constraints().zip(program.row_groups()) {
            units.resize(units.len() + rows.len(), wording::item_unit(project, item));
            for row in rows.clone().filter(|_| rows.len() > 1) {
                plain.rows[row].name = format!("{name}_{}", row - rows.start + 1);
            }
        }
        Ok(Self {
            program: plain,
            constraint_count: units.len().saturating_sub(program.columns.len()),
            units,
            objective_unit: wording::objective_unit(project),
        })
    }

    pub fn binaries(&self) -> impl Iterator<Item = usize> {
        (0..self.program.columns.len()).filter(|&column| self.program.columns[column].binary)
    }

    /// `value` of a column, or of a row if they are numbered on from the columns.
    pub fn amount(&self, variable: usize, value: f64) -> String {
        wording::amount(value, self.units.get(variable).map_or("", String::as_str))
    }

    pub fn objective_amount(&self, value: f64) -> String {
        wording::amount(value, &self.objective_unit)
    }

    /// Turns the objective into one to be minimized.
    pub(super) fn sign(&self) -> f64 {
        if self.program.maximize { -1.0 } else { 1.0 }
    }

    /// The columns that the binary column `site` switches.
    pub fn switched_by(&self, site: usize) -> Vec<usize> {
        let ties = self.program.rows[self.constraint_count..].iter().filter_map(tie);
        let mut members: Vec<usize> = ties.filter(|tie| tie.1 == site).map(|tie| tie.0).collect();
        members.dedup();
        members
    }

    /// The program with these binary columns fixed, and the others free to take fractions. The ties to a
    /// fixed column become bounds, which a huge maximum cannot blur.
    pub(super) fn relaxed(&self, fixed: &[(usize, bool)]) -> Program {
        let mut program = self.program.clone();
        program.columns.iter_mut().for_each(|column| column.binary = false);
        for &(site, is_built) in fixed {
            let column = &mut program.columns[site];
            (column.lower, column.upper) = (f64::from(is_built), f64::from(is_built));
        }
        for row in program.rows.split_off(self.constraint_count) {
            let settled = tie(&row).and_then(|(member, site, rate)| {
                let &(_, is_built) = fixed.iter().find(|choice| choice.0 == site)?;
                Some((member, if is_built { rate } else { 0.0 }))
            });
            match settled.map(|(member, bound)| (&mut program.columns[member], bound)) {
                Some((member, bound)) if row.sense == Sense::AtMost => member.upper = member.upper.min(bound),
                Some((member, bound)) => member.lower = member.lower.max(bound),
                None => program.rows.push(row),
            }
        }
        program
    }
}

/// For a view that has nothing true to show of a curved objective.
pub fn require_linear_objective(project: &Project) -> Result<(), String> {
    let refusal =
        "This view needs a linear objective, and the cost of energy is not: it grows with drawdown.";
    if project.management.pays_for_energy() { Err(refusal.to_owned()) } else { Ok(()) }
}

/// The column that is switched, the binary column, and the bound that holds where it is 1.
fn tie(row: &Row) -> Option<(usize, usize, f64)> {
    let [(member, _), (site, coefficient)] = row.terms[..] else { return None };
    Some((member, site, -coefficient))
}
