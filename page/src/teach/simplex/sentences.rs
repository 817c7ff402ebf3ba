//! What a tableau and a pivot mean, in words.

use super::{Ending, Place, Stop, Tableau, Walk};
use crate::wording::{count, list, number};

const MOST_NAMED: usize = 4;

impl Tableau {
    /// `Q1`, or `b-01's slack`.
    fn called(&self, variable: usize) -> String {
        format!("{}{}", self.name(variable), if self.slack_of(variable).is_some() { "'s slack" } else { "" })
    }

    fn listed(&self, variables: impl Iterator<Item = usize>) -> String {
        list(&variables.map(|variable| self.name(variable)).collect::<Vec<_>>(), MOST_NAMED)
    }

    fn moves(&self, column: usize) -> &'static str {
        if self.direction(column) > 0.0 { "rises" } else { "falls" }
    }

    /// What the phase is after, and the verb for getting nearer.
    fn aim(&self) -> (&'static str, &'static str) {
        match self.shortfall {
            Some(_) => ("the shortfall", "lowers"),
            None => ("the objective", if self.formulation.program.maximize { "raises" } else { "lowers" }),
        }
    }

    pub(super) fn why_not_entering(&self, column: usize) -> String {
        let (name, (aim, _)) = (self.called(self.basis.columns[column]), self.aim());
        let rate = self.shortfall.as_ref().unwrap_or(&self.objective).rates[column] * self.direction(column);
        let start = match self.direction(column) > 0.0 {
            true => format!("{name} can only rise"),
            false => format!("{name} is at its maximum, so it can only fall"),
        };
        if self.is_fixed(column) {
            format!("{name} is fixed at {}, so it cannot enter.", number(self.rest(column)))
        } else if rate == 0.0 {
            format!("{start}, and that leaves {aim} as it is.")
        } else {
            let verb = if rate > 0.0 { "raises" } else { "lowers" };
            format!("{start}, and each unit of that {verb} {aim} by {}: the wrong way.", number(rate.abs()))
        }
    }

    pub(super) fn why_not_leaving(&self, column: usize, stop: Stop) -> String {
        let entering = self.basis.columns[column];
        let (name, moves) = (self.called(entering), self.moves(column));
        let picked = self.called(self.stopped_variable(column, stop));
        let (Some(ratio), Some((least, first))) = (self.ratio(column, stop), self.ratio_test(column)) else {
            return match stop {
                Stop::OwnBound => format!("{name} has no maximum."),
                Stop::Row(row) if self.rows[row].rates[column] == 0.0 => {
                    format!("{picked} does not change as {name} {moves}, so it cannot stop it.")
                }
                Stop::Row(_) => {
                    format!("As {name} {moves}, {picked} moves away from its bound, so it cannot stop it.")
                }
            };
        };
        let sooner = self.stopped_variable(column, first[0]);
        let event = match first[0] {
            Stop::OwnBound => format!("{name} would pass its own bound"),
            Stop::Row(row) if self.excess(row) != 0.0 => format!("{} is met", self.name(sooner)),
            Stop::Row(_) if self.slack_of(sooner).is_some() => format!("{} would break", self.name(sooner)),
            Stop::Row(_) => format!("{} would pass its bound", self.name(sooner)),
        };
        let [ratio, least] = [ratio, least].map(|step| self.formulation.amount(entering, step));
        format!(
            "{picked} reaches its bound when {name} has moved by {ratio}. But {event} sooner, at {least}. The least ratio wins."
        )
    }

    fn ending_sentence(&self, ending: Ending) -> String {
        let columns = || (0..self.basis.columns.len()).filter(|&column| !self.is_fixed(column));
        match ending {
            Ending::Optimal => {
                let level = columns().filter(|&column| self.objective.rates[column] == 0.0);
                let level = self.listed(level.map(|column| self.basis.columns[column]));
                let others = match level.is_empty() {
                    true => String::new(),
                    false => {
                        format!(" The objective's rate is 0 under {level}, so other plans may be as good.")
                    }
                };
                let objective = self.formulation.objective_amount(self.objective.value);
                format!("Optimal: no column {} the objective, which is {objective}.{others}", self.aim().1)
            }
            Ending::Infeasible => format!(
                "Infeasible: no column lowers the shortfall, so {} cannot be met together with the other limits and bounds.",
                self.listed(self.broken_rows().map(|row| self.basis.rows[row]))
            ),
            Ending::Unbounded(column) => format!(
                "Unbounded: {} {} the objective as it rises, and no row or bound ever stops it.",
                self.called(self.basis.columns[column]),
                self.aim().1
            ),
        }
    }
}

impl Walk {
    /// What the student is to do now, or how it ended.
    pub fn prompt(&self) -> String {
        let tableau = &self.tableau;
        let (aim, improves) = tableau.aim();
        match (tableau.ending(), self.entering) {
            (Some(ending), _) => tableau.ending_sentence(ending),
            (_, Some(column)) => format!(
                "{} enters, and {}. Pick the row that reaches its bound first: the least distance ÷ rate.",
                tableau.called(tableau.basis.columns[column]),
                tableau.moves(column)
            ),
            _ if tableau.shortfall.is_some() => format!(
                "Phase 1: this plan breaks {}. Pick a column that {improves} {aim}.",
                count(tableau.broken_rows().count(), "limit")
            ),
            _ => format!("Phase 2: this plan meets every limit. Pick a column that {improves} {aim}."),
        }
    }

    /// What the last pivot did, or where the method starts.
    pub fn story(&self) -> String {
        let tableau = &self.tableau;
        let Some(pivot) = self.pivots.last() else {
            return match tableau.shortfall {
                Some(_) => "All variables start at their least. A broken limit has a negative slack, and the shortfall adds those up.",
                None => "All variables start at their least. A limit's slack is the room that it has left.",
            }
            .into();
        };
        let (entering, leaving) = (tableau.called(pivot.entering), tableau.called(pivot.leaving));
        let end =
            if tableau.basis.places[pivot.leaving] == Place::Upper { "its maximum" } else { "its least" };
        let verb = if pivot.change > 0.0 { "rose" } else { "fell" };
        let moved = format!(
            "{entering} {verb} by {}",
            tableau.formulation.amount(pivot.entering, pivot.change.abs())
        );
        let mut text = match pivot.stop {
            _ if pivot.change == 0.0 => format!(
                "A degenerate pivot: {leaving} was on its bound already. It gave its row to {entering}, and the plan did not move."
            ),
            Stop::OwnBound => format!("{moved}, to {end}. No row stopped it, so none left."),
            _ if tableau.slack_of(pivot.leaving).is_some() => {
                format!(
                    "{moved}, until {} was just met. Its slack left the basis.",
                    tableau.name(pivot.leaving)
                )
            }
            _ => format!("{moved}, until {leaving} reached {end} and left the basis."),
        };
        if pivot.change != 0.0 && !pivot.tied.is_empty() {
            text += &format!(
                " It tied with {}, so this corner is degenerate.",
                tableau.listed(pivot.tied.iter().copied())
            );
        }
        if pivot.closes_cycle {
            text += " This basis was visited before: the pivots have cycled. Bland's rule, which cannot, takes over.";
        }
        text
    }
}
