//! The tables of range analysis.

use super::Report;
use crate::manage::{ConstraintState, Range, RangeEnd};
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn ranges(&mut self) {
        if !self.management.method.print_ranges {
            return put!(self.text, "\n       Range Analysis Not Reported");
        }
        put!(self.text, "\n       RANGE ANALYSIS");
        if self.management.pays_for_energy() {
            return self.note("The cost of energy is not linear, so every price changes as its bound moves.");
        }
        self.note(
            "Between its lower and upper bound a figure leaves the basis as it is. Past a bound, one variable \
             enters the basis and one leaves it. A constraint's name stands for its slack.",
        );
        if !self.management.binary_variables.is_empty() {
            self.note(
                "Binary variables are held at their values. Other choices may win within these ranges.",
            );
        }
        self.constraint_ranges();
        self.coefficient_ranges();
    }

    fn constraint_ranges(&mut self) {
        self.range_heading("Constraint Ranges", [("Constraint", "Name"), ("", "Slack"), ("Original", "RHS")]);
        for stated in self.constraints.iter().filter(|stated| !stated.is_binary) {
            let result = &self.solution.constraints[stated.index];
            let Some(range) = &result.range else { continue };
            let is_binding = result.state == ConstraintState::Binding || result.shadow_price != 0.0;
            let slack = if is_binding { 0.0 } else { stated.slack(result.value).max(0.0) };
            let scale = stated.scale.abs();
            self.range_lines(stated.name, [slack, stated.bound * scale], range, scale, "-Infinity");
        }
    }

    fn coefficient_ranges(&mut self) {
        let headings = [("Variable", "Name"), ("Reduced", "Cost"), ("Original", "Coefficient")];
        self.range_heading("Objective-Function Coefficient Ranges", headings);
        for variable in &self.solution.variables {
            if let Some(range) = &variable.coefficient_range {
                // GWM prints no sign on a lower bound of minus infinity in this table.
                self.range_lines(
                    &variable.name,
                    [variable.reduced_cost, variable.coefficient],
                    range,
                    1.0,
                    "Infinity",
                );
            }
        }
    }

    fn range_heading(&mut self, title: &str, [name, second, third]: [(&str, &str); 3]) {
        put!(self.text, "\n       {title}\n");
        put!(self.text, "{:<12}{:<14}{:<14}Lower/Upper", name.0, second.0, third.0);
        put!(self.text, "{:<12}{:<14}{:<14}Bound            Entering    Leaving", name.1, second.1, third.1);
        put!(self.text, "----------  ----------    ----------    ----------       ----------  ----------");
    }

    fn range_lines(&mut self, name: &str, figures: [f64; 2], range: &Range, scale: f64, lowest: &str) {
        let [second, third] = figures.map(|figure| scientific(figure, 4));
        put!(self.text, "{name:<10}{second:>12}{third:>14}{}", end_columns(&range.lower, scale, lowest));
        put!(self.text, "{:36}{}\n", "", end_columns(&range.upper, scale, "Infinity"));
    }
}

fn end_columns(end: &Option<RangeEnd>, scale: f64, infinity: &str) -> String {
    let Some(RangeEnd { value, entering, leaving }) = end else {
        return format!("{infinity:>14}       ----- No Change -----");
    };
    let members = match (entering, leaving) {
        (Some(entering), Some(leaving)) => format!("{entering:<11} {leaving}"),
        (Some(entering), None) => format!("{entering:<11} UNBOUNDED"),
        (None, _) => "-- Degenerate Basis -".to_owned(),
    };
    format!("{:>14}       {members}", scientific(value * scale, 4))
}
