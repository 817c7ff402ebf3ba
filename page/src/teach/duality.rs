//! The dual of the linear program, and the pairs of complementary slackness.

use gwm::lp::{Column, Program, Row, Sense};
use gwm::ordered::Ordered;

use super::Formulation;
use super::symbols::{expression, relation};
use crate::wording::number;

/// A slack or a gap this small, as a share of the terms that make it, is none.
const ROUNDING: f64 = 1e-7;
/// A line that is cut short keeps this many terms.
const FEW_TERMS: usize = 3;

/// One of the two programs. Its columns are bounded only by 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    pub program: Program,
    /// Absent without an optimum.
    pub values: Option<Vec<f64>>,
}

/// The well, limit or sum that a pair is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Variable(String),
    Constraint(String),
}

/// Each row of either program goes with the same column of the other.
#[derive(Clone, Debug, PartialEq)]
pub struct Duality {
    pub primal: Side,
    pub dual: Side,
    /// By the primal's rows, and then its columns.
    subjects: Vec<Subject>,
}

/// A constraint, or a variable's sign.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub text: String,
    /// A constraint's slack, or a variable's value. It is 0 where the condition is tight.
    pub room: Option<f64>,
    pub is_variable: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub name: String,
    pub subject: Subject,
    pub primal: Condition,
    pub dual: Condition,
}

impl Duality {
    /// `optimum` has the columns' values, and the prices of the limits and sums. As those prices do, it takes
    /// binary variables as fixed at their values.
    pub fn of(formulation: &Formulation, optimum: Option<(&[f64], &[f64])>) -> Self {
        let is_built = |site| Some((site, optimum?.0[site] > 0.5));
        let fixed: Vec<_> = formulation.binaries().filter_map(is_built).collect();
        let source = formulation.relaxed(&fixed);
        // A variable that cannot move is a constant.
        let free: Vec<usize> = (0..source.columns.len())
            .filter(|&own| source.columns[own].lower < source.columns[own].upper)
            .collect();
        let constant = |terms: &mut dyn Iterator<Item = (usize, f64)>| -> f64 {
            let held = terms.filter(|(column, _)| !free.contains(column));
            held.map(|(column, coefficient)| coefficient * source.columns[column].lower).sum()
        };
        let costs = &mut source.columns.iter().map(|column| column.cost).enumerate();
        let mut primal = Program {
            maximize: source.maximize,
            constant: source.constant + constant(costs),
            ..Program::default()
        };
        let (mut subjects, mut prices) = (Vec::new(), Vec::new());
        for (index, row) in source.rows.iter().enumerate() {
            let kept = |&(column, coefficient)| Some((free.binary_search(&column).ok()?, coefficient));
            let rhs = row.rhs - constant(&mut row.terms.iter().copied());
            primal.rows.push(Row { terms: row.terms.iter().filter_map(kept).collect(), rhs, ..row.clone() });
            subjects.push(Subject::Constraint(row.name.clone()));
            prices.push(optimum.and_then(|(_, prices)| prices.get(index).copied()).unwrap_or(0.0));
        }
        for (place, column) in free.iter().map(|&column| &source.columns[column]).enumerate() {
            // What the limits' prices leave of its cost is the price of the bound that holds it.
            let terms = primal.rows.iter().zip(&prices).map(|(row, price)| -price * coefficient(row, place));
            let left = net(terms.chain([column.cost]));
            for (label, sense, rhs, is_held) in [
                ("max", Sense::AtMost, column.upper, formulation.sign() * left < 0.0),
                ("min", Sense::AtLeast, column.lower, formulation.sign() * left > 0.0),
            ] {
                if rhs != 0.0 && rhs.is_finite() {
                    let name = format!("{label} {}", column.name);
                    primal.rows.push(Row { name, terms: vec![(place, 1.0)], sense, rhs, is_rounded: false });
                    subjects.push(Subject::Variable(column.name.clone()));
                    prices.push(if is_held { left } else { 0.0 });
                }
            }
            primal.columns.push(Column { lower: 0.0, upper: f64::INFINITY, ..column.clone() });
        }
        subjects.extend(primal.columns.iter().map(|column| Subject::Variable(column.name.clone())));
        let values = optimum.map(|(values, _)| free.iter().map(|&column| values[column]).collect());
        let dual = Side { program: dual_of(&primal), values: optimum.map(|_| prices) };
        Self { primal: Side { program: primal, values }, dual, subjects }
    }

    pub fn pair_count(&self) -> usize {
        self.subjects.len()
    }

    /// Those of the primal's rows come first. Unless `is_whole`, long lines are cut short.
    pub fn pair(&self, index: usize, is_whole: bool) -> Pair {
        let (program, subject) = (&self.primal.program, self.subjects[index].clone());
        let (name, primal, dual) = match index.checked_sub(program.rows.len()) {
            None => {
                (&program.rows[index].name, self.primal.constraint(index, is_whole), self.dual.sign(index))
            }
            Some(own) => {
                (&program.columns[own].name, self.primal.sign(own), self.dual.constraint(own, is_whole))
            }
        };
        Pair { name: name.clone(), subject, primal, dual }
    }

    /// Whether both sides are feasible and complementary, which proves both optimal.
    pub fn is_proof(&self) -> bool {
        (0..self.pair_count()).map(|index| self.pair(index, false)).all(|Pair { primal, dual, .. }| {
            let is_met = |side: &Condition| side.is_variable || side.room >= Some(0.0);
            is_met(&primal) && is_met(&dual) && (primal.is_tight() || dual.is_tight())
        })
    }
}

impl Condition {
    pub fn is_tight(&self) -> bool {
        self.room == Some(0.0)
    }
}

impl Pair {
    /// What complementary slackness says here.
    pub fn sentence(&self) -> Option<String> {
        let (name, primal, dual) =
            (&self.name, number(self.primal.room?), number(self.dual.room?).replace('-', "−"));
        Some(match (self.primal.is_variable, self.primal.is_tight(), self.dual.is_tight()) {
            (false, true, true) => format!(
                "{name} binds, and yet its price is 0. Both are tight: the optimum is degenerate, or is not the only one."
            ),
            (false, true, false) => format!(
                "{name} binds, so it may have a price: raising it by 1 changes the objective by {dual}."
            ),
            (false, false, _) => format!("{name} has {primal} to spare, so its price must be 0."),
            (true, true, true) => format!(
                "{name} is not used, and yet it breaks even at these prices. Both are tight: the optimum is degenerate, or is not the only one."
            ),
            (true, true, false) => {
                format!("At these prices each unit of {name} would lose {dual}, so it must not be used.")
            }
            (true, false, _) => format!(
                "{name} is in use, so it must break even: at these prices, what it does to the limits just balances its own term in the objective."
            ),
        })
    }
}

impl Side {
    pub fn objective(&self) -> Option<f64> {
        let terms =
            self.program.columns.iter().zip(self.values.as_ref()?).map(|(column, value)| column.cost * value);
        Some(self.program.constant + terms.sum::<f64>())
    }

    pub fn objective_text(&self, is_whole: bool) -> String {
        let costs: Vec<_> = self.program.columns.iter().map(|column| column.cost).enumerate().collect();
        let goal = if self.program.maximize { "Maximize" } else { "Minimize" };
        format!("{goal} {}", self.written(self.program.constant, &costs, is_whole))
    }

    fn written(&self, constant: f64, terms: &[(usize, f64)], is_whole: bool) -> String {
        let mut terms = terms.to_vec();
        let is_cut = !is_whole && terms.len() > FEW_TERMS + 1;
        if let Some(values) = self.values.as_ref().filter(|_| is_cut) {
            terms.order_by_key(|&(column, _)| values[column] == 0.0);
        }
        expression(&self.program, constant, &terms, if is_cut { FEW_TERMS } else { usize::MAX })
    }

    fn constraint(&self, index: usize, is_whole: bool) -> Condition {
        let row = &self.program.rows[index];
        let slack = |values: &Vec<f64>| {
            let terms = row.terms.iter().map(|&(column, coefficient)| coefficient * values[column]);
            let excess = net(terms.chain([-row.rhs]));
            match row.sense {
                Sense::AtLeast => excess,
                Sense::AtMost => -excess,
                Sense::Equal => -excess.abs(),
            }
        };
        let rhs = number(row.rhs).replace('-', "−");
        let text = format!("{} {} {rhs}", self.written(0.0, &row.terms, is_whole), relation(row.sense));
        Condition { text, room: self.values.as_ref().map(slack), is_variable: false }
    }

    fn sign(&self, index: usize) -> Condition {
        let column = &self.program.columns[index];
        let sign = match (column.lower == 0.0, column.upper == 0.0) {
            (true, _) => "≥ 0",
            (_, true) => "≤ 0",
            _ => "of either sign",
        };
        let room = self.values.as_ref().map(|values| values[index]);
        Condition { text: format!("{} {sign}", column.name), room, is_variable: true }
    }
}

fn coefficient(row: &Row, column: usize) -> f64 {
    row.terms.iter().find(|term| term.0 == column).map_or(0.0, |term| term.1)
}

/// The sum, or 0 if the terms cancel.
fn net(terms: impl Iterator<Item = f64>) -> f64 {
    let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if f64::abs(sum) <= ROUNDING * size { 0.0 } else { sum }
}

/// Its variables are d(objective)/d(rhs), so they have the signs of the shadow prices.
fn dual_of(primal: &Program) -> Program {
    let price = |row: &Row| {
        let (lower, upper) = match (row.sense, primal.maximize) {
            (Sense::Equal, _) => (f64::NEG_INFINITY, f64::INFINITY),
            (Sense::AtMost, true) | (Sense::AtLeast, false) => (0.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, 0.0),
        };
        Column { name: format!("y({})", row.name), cost: row.rhs, lower, upper, binary: false }
    };
    let balance = |(place, column): (usize, &Column)| Row {
        name: column.name.clone(),
        terms: primal
            .rows
            .iter()
            .map(|row| coefficient(row, place))
            .enumerate()
            .filter(|term| term.1 != 0.0)
            .collect(),
        sense: if primal.maximize { Sense::AtLeast } else { Sense::AtMost },
        rhs: column.cost,
        is_rounded: true,
    };
    Program {
        maximize: !primal.maximize,
        constant: primal.constant,
        columns: primal.rows.iter().map(price).collect(),
        rows: primal.columns.iter().enumerate().map(balance).collect(),
        families: Vec::new(),
    }
}
