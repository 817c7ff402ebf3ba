//! The linear program, written out with its numbers.

use gwm::lp::{Program, Sense};
use gwm::manage::{ConstraintState, Solution};
use gwm::model::Project;
use serde::{Deserialize, Serialize};

use crate::wording::{Unit, count, number};

/// Beyond these, the rest is counted and not written.
const MOST_TERMS: usize = 12;
const MOST_LINES: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Equations {
    pub objective: Equation,
    pub constraints: Vec<Equation>,
    /// Bounds of the variables, and their ties to binary variables.
    pub bounds: Vec<Equation>,
    pub lines_left_out: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Equation {
    pub label: String,
    pub text: String,
    pub binding: bool,
}

impl Equations {
    /// None if the solve built no program.
    pub fn of(project: &Project, solution: &Solution) -> Option<Self> {
        let management = &project.management;
        let constraint_bounds: Vec<f64> =
            management.constraints().filter_map(|(item, _)| management.bound(item)).collect();
        let mut program = solution.program.as_deref()?.clone();
        let sizes = in_shown_units(project, &mut program);
        let program = &program;
        let costs: Vec<_> = program.columns.iter().map(|column| column.cost).enumerate().collect();
        let objective = Equation {
            label: if program.maximize { "Maximize" } else { "Minimize" }.to_owned(),
            text: expression(program, program.constant, &costs, MOST_TERMS),
            binding: false,
        };
        // A limit reads as typed: the state with every well off, plus each well's effect, against the bound.
        // An area is shown by its worst member.
        let groups: Vec<_> = program.row_groups().collect();
        let row = |index: usize| {
            let (rows, worst) = (&groups[index], solution.area(index).map_or(0, |area| area.worst.index));
            let row = &program.rows[rows.start + worst];
            let bound = constraint_bounds.get(index).map_or(row.rhs, |bound| bound / sizes[rows.start]);
            let at_rest =
                Some(bound - row.rhs).filter(|rest| rest.abs() > 1e-12 * bound.abs()).unwrap_or(0.0);
            let left = expression(program, at_rest, &row.terms, MOST_TERMS);
            Equation {
                label: match rows.len() {
                    _ if index >= constraint_bounds.len() => String::new(),
                    1 => row.name.clone(),
                    count => format!("{} (worst of {})", row.name, number(count as f64)),
                },
                text: format!("{left} {} {}", relation(row.sense), number(bound)),
                binding: solution
                    .constraints
                    .get(index)
                    .is_some_and(|result| result.state == ConstraintState::Binding),
            }
        };
        let column = |index: usize| {
            let column = &program.columns[index];
            let text = match column.upper {
                _ if column.binary => format!("{} ∈ {{0, 1}}", column.name),
                f64::INFINITY => format!("{} ≤ {}", number(column.lower), column.name),
                upper => format!("{} ≤ {} ≤ {}", number(column.lower), column.name, number(upper)),
            };
            let binding = solution.variables.get(index).is_some_and(|result| result.maximum_price != 0.0);
            Equation { text, binding, ..Equation::default() }
        };
        let (named, rows) = (constraint_bounds.len().min(groups.len()), groups.len());
        let constraints: Vec<_> = (0..named).take(MOST_LINES).map(row).collect();
        let bounds: Vec<_> =
            (0..program.columns.len()).map(column).chain((named..rows).map(row)).take(MOST_LINES).collect();
        let lines_left_out = rows + program.columns.len() - constraints.len() - bounds.len();
        Some(Self { objective, constraints, bounds, lines_left_out })
    }
}

/// Gives the size of each row's unit.
fn in_shown_units(project: &Project, program: &mut Program) -> Vec<f64> {
    let (management, objective) = (&project.management, Unit::objective(project).size);
    let size = |(item, _)| Unit::of(project, item).size;
    let columns: Vec<f64> = management.variables().map(size).collect();
    let groups = management.constraints().map(size).zip(program.row_groups());
    let mut rows: Vec<f64> = groups.flat_map(|(size, rows)| rows.map(move |_| size)).collect();
    program.constant /= objective;
    for (column, size) in program.columns.iter_mut().zip(&columns) {
        (column.cost, column.upper) = (column.cost * size / objective, column.upper / size);
    }
    for (index, row) in program.rows.iter_mut().enumerate() {
        // A tie is in the unit of the variable that it bounds.
        if index == rows.len() {
            rows.push(row.terms.first().map_or(1.0, |term| columns[term.0]));
        }
        row.rhs /= rows[index];
        row.terms.iter_mut().for_each(|(column, coefficient)| *coefficient *= columns[*column] / rows[index]);
    }
    rows
}

pub(super) fn relation(sense: Sense) -> &'static str {
    match sense {
        Sense::AtMost => "≤",
        Sense::AtLeast => "≥",
        Sense::Equal => "=",
    }
}

/// `71.72 − 0.0125 Q1 + Q2`.
pub(super) fn expression(
    program: &Program,
    constant: f64,
    terms: &[(usize, f64)],
    most_terms: usize,
) -> String {
    let mut text = if constant == 0.0 { String::new() } else { number(constant).replace('-', "−") };
    let mut terms = terms.iter().filter(|&&(_, coefficient)| coefficient != 0.0);
    for &(column, coefficient) in terms.by_ref().take(most_terms) {
        text += match (text.is_empty(), coefficient < 0.0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        if coefficient.abs() != 1.0 {
            text += &(number(coefficient.abs()) + " ");
        }
        text += &program.columns[column].name;
    }
    match terms.count() {
        0 if text.is_empty() => "0".to_owned(),
        0 => text,
        more => format!("{text} + … ({})", count(more, "more term")),
    }
}
