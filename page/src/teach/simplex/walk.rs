//! The way from the first tableau to the present one, by a student's picks or by a rule.

use std::sync::Arc;

use super::tableau::Basis;
use super::{Stop, Tableau};
use crate::teach::Formulation;

/// A rule makes no more than this at one go.
const MOST_PIVOTS: usize = 1000;

/// How the entering variable is picked. Of equals, and of rows that tie, each takes the first variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rule {
    #[default]
    LargestCoefficient,
    Bland,
    GreatestImprovement,
}

impl Rule {
    pub const ALL: [Self; 3] = [Self::LargestCoefficient, Self::Bland, Self::GreatestImprovement];

    pub fn title(self) -> &'static str {
        match self {
            Self::LargestCoefficient => "Largest coefficient",
            Self::Bland => "Bland's rule",
            Self::GreatestImprovement => "Greatest improvement",
        }
    }

    fn entering(self, tableau: &Tableau) -> Option<usize> {
        let merit = |column: usize| match self {
            Self::LargestCoefficient => tableau.gain(column),
            Self::Bland => 0.0,
            Self::GreatestImprovement => {
                tableau.gain(column) * tableau.ratio_test(column).map_or(f64::INFINITY, |(step, _)| step)
            }
        };
        let merits = tableau.improving().into_iter().map(|column| (column, merit(column)));
        // Rounding must not decide between equals, or another machine would count other pivots.
        Some(merits.reduce(|best, next| if next.1 > best.1 * (1.0 + 1e-9) { next } else { best })?.0)
    }
}

#[derive(Clone, Debug)]
pub struct Pivot {
    before: Basis,
    pub column: usize,
    pub stop: Stop,
    pub entering: usize,
    /// The entering variable itself, if that only went to its other bound.
    pub leaving: usize,
    /// The change of the entering variable: 0 in a degenerate pivot.
    pub change: f64,
    /// The other variables that reached a bound at the same moment.
    pub tied: Vec<usize>,
    pub is_in_phase_one: bool,
    /// It came back to a basis that was visited before.
    pub closes_cycle: bool,
}

#[derive(Clone, Debug)]
pub struct Walk {
    pub tableau: Tableau,
    pub pivots: Vec<Pivot>,
    /// The column that has been picked to enter, until the ratio test is done.
    pub entering: Option<usize>,
    /// Those that were stepped back from, the latest last.
    undone: Vec<(usize, Stop)>,
    rule: Rule,
}

impl Walk {
    pub fn new(formulation: Arc<Formulation>, rule: Rule) -> Self {
        Self {
            tableau: Tableau::first(formulation),
            pivots: Vec::new(),
            entering: None,
            undone: Vec::new(),
            rule,
        }
    }

    /// As far as the rule goes by itself.
    pub fn by_rule(formulation: Arc<Formulation>, rule: Rule) -> Self {
        let mut walk = Self::new(formulation, rule);
        // Where it is stuck, its tableau has no ending.
        _ = walk.go_on_while(|_| true);
        walk
    }

    pub fn rule(&self) -> Rule {
        self.rule
    }

    pub fn set_rule(&mut self, rule: Rule) {
        self.rule = rule;
        self.undone.clear();
    }

    pub fn start_over(&mut self) {
        *self = Self::new(self.tableau.formulation.clone(), self.rule);
    }

    pub fn has_cycled(&self) -> bool {
        self.pivots.iter().any(|pivot| pivot.closes_cycle)
    }

    /// Picks the entering column, or says why it is a wrong pick.
    pub fn enter(&mut self, column: usize) -> Result<(), String> {
        self.entering = None;
        if self.tableau.gain(column) <= 0.0 {
            return Err(self.tableau.why_not_entering(column));
        }
        self.entering = Some(column);
        Ok(())
    }

    /// Pivots on the picked row, or says why it is a wrong pick.
    pub fn leave(&mut self, stop: Stop) -> Result<(), String> {
        let column = self.entering.ok_or("First pick a column: its variable is the one to enter.")?;
        let tableau = &self.tableau;
        let test = tableau.ratio_test(column).filter(|(_, stops)| stops.contains(&stop));
        let (step, stops) = test.ok_or_else(|| tableau.why_not_leaving(column, stop))?;
        let next =
            tableau.after(column, stop).ok_or("This pivot is too near 0 to divide by. Pick another.")?;
        let others = stops.into_iter().filter(|&other| other != stop);
        self.pivots.push(Pivot {
            before: tableau.basis.clone(),
            column,
            stop,
            entering: tableau.basis.columns[column],
            leaving: tableau.stopped_variable(column, stop),
            change: step * tableau.direction(column),
            tied: others.map(|other| tableau.stopped_variable(column, other)).collect(),
            is_in_phase_one: tableau.shortfall.is_some(),
            closes_cycle: self.pivots.iter().any(|pivot| pivot.before.places == next.basis.places),
        });
        if self.undone.pop() != Some((column, stop)) {
            self.undone.clear();
        }
        (self.tableau, self.entering) = (next, None);
        Ok(())
    }

    /// Takes back the pick of a column, or else the last pivot.
    pub fn back(&mut self) {
        if self.entering.take().is_none()
            && let Some(Pivot { before, column, stop, .. }) = self.pivots.pop()
            && let Some(tableau) = Tableau::at(self.tableau.formulation.clone(), before)
        {
            self.tableau = tableau;
            self.undone.push((column, stop));
        }
    }

    /// One pivot: on the picked column, or the one that was stepped back from, or the rule's.
    pub fn forward(&mut self) -> Result<(), String> {
        let again =
            self.undone.last().copied().filter(|(column, _)| self.entering.is_none_or(|own| own == *column));
        // Bland's rule cannot cycle.
        let rule = if self.has_cycled() { Rule::Bland } else { self.rule };
        let column = again.map(|pivot| pivot.0).or(self.entering).or_else(|| rule.entering(&self.tableau));
        let first_stop = |column| Some(self.tableau.ratio_test(column)?.1[0]);
        let stop = again.map(|pivot| pivot.1).or_else(|| first_stop(column?));
        self.entering = column;
        stop.map_or(Ok(()), |stop| self.leave(stop))
    }

    /// Pivots by the rule to the end of the present phase.
    pub fn finish_phase(&mut self) -> Result<(), String> {
        let is_in_phase_one = self.tableau.shortfall.is_some();
        self.go_on_while(|tableau| !is_in_phase_one || tableau.shortfall.is_some())
    }

    fn go_on_while(&mut self, is_wanted: impl Fn(&Tableau) -> bool) -> Result<(), String> {
        self.undone.clear();
        for _ in 0..MOST_PIVOTS {
            if self.tableau.ending().is_some() || !is_wanted(&self.tableau) {
                return Ok(());
            }
            self.forward()?;
        }
        Err(format!("It has paused after {MOST_PIVOTS} pivots."))
    }
}
