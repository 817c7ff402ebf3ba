//! The tables of a plan's rates and values, and of what each adds to the objective.

use super::Report;
use super::variable_echo::external_label;
use crate::formats::gwm::conventions::state_order;
use crate::model::Direction;
use crate::reports::printing::{put, scientific};

const RULE: &str = "------------";

fn amount(value: f64) -> String {
    format!("{:>13}", scientific(value, 6))
}

/// A variable's value, and that times its coefficient in the objective.
#[derive(Clone, Copy)]
struct Entry {
    value: f64,
    contribution: f64,
}

fn total(entries: &[Entry], part: fn(&Entry) -> f64) -> f64 {
    entries.iter().map(part).sum()
}

impl Report<'_> {
    /// `values` follow the flow, external and binary variables.
    pub(super) fn decisions(&mut self, adjective: &str, values: &[f64]) {
        // A solve that ends without a plan has its coefficients only in the program.
        let coefficient = |index: usize| match self.solution.variables.get(index) {
            Some(variable) => variable.coefficient,
            None => self.footing.costs.get(index).copied().unwrap_or(f64::NAN),
        };
        let entry =
            |(index, &value): (usize, &f64)| Entry { value, contribution: value * coefficient(index) };
        let entries: Vec<Entry> = values.iter().enumerate().map(entry).collect();
        let (rates, others) = entries.split_at(self.management.flow_variables.len());
        let (externals, binaries) = others.split_at(self.management.external_variables.len());
        if !rates.is_empty() {
            self.rates(adjective, rates);
        }
        if !externals.is_empty() {
            self.external_variables(adjective, externals);
        }
        if !binaries.is_empty() {
            self.binary_variables(adjective, binaries);
        }
    }

    fn rates(&mut self, adjective: &str, entries: &[Entry]) {
        let title = format!("{adjective}RATES FOR EACH FLOW VARIABLE");
        self.plan_heading(&title, [("Withdrawal", "Rate"), ("Injection", "Rate")]);
        let mut totals = [0.0; 2];
        for (well, entry) in self.management.flow_variables.iter().zip(entries) {
            let side = usize::from(well.direction == Direction::Injection);
            let mut cells = [String::new(), String::new()];
            cells[side] = amount(entry.value);
            totals[side] += entry.value;
            self.plan_line(&format!(" {}", well.name), cells, entry.contribution);
        }
        self.plan_total("TOTALS", totals.map(amount), entries);
    }

    fn external_variables(&mut self, adjective: &str, entries: &[Entry]) {
        let title = format!("{adjective}VALUES FOR EACH EXTERNAL VARIABLE");
        self.plan_heading(
            &title,
            [("Variable", "Type"), (if adjective.is_empty() { "" } else { "Optimal" }, "Value")],
        );
        for (variable, entry) in self.management.external_variables.iter().zip(entries) {
            let cells = [format!("  {}", external_label(variable.kind)), amount(entry.value)];
            self.plan_line(&format!(" {}", variable.name), cells, entry.contribution);
        }
        self.plan_total("TOTAL", Default::default(), entries);
    }

    fn binary_variables(&mut self, adjective: &str, entries: &[Entry]) {
        self.plan_heading(&format!("{adjective}VALUES FOR EACH BINARY VARIABLE"), [("", "Value"), ("", "")]);
        let cells = |value: f64| [format!("{value:>6}"), String::new()];
        for (variable, entry) in self.management.binary_variables.iter().zip(entries) {
            self.plan_line(&format!(" {}", variable.name), cells(entry.value), entry.contribution);
        }
        self.plan_total("TOTALS", cells(total(entries, |entry| entry.value)), entries);
    }

    pub(super) fn state_variables(&mut self, adjective: &str) {
        let states = &self.solution.state_variables;
        if states.is_empty() {
            return;
        }
        self.plan_heading(&format!("{adjective}VALUES FOR EACH STATE VARIABLE"), [("", "Value"), ("", "")]);
        let mut entries = Vec::new();
        for state in state_order(self.management).into_iter().map(|index| &states[index]) {
            let entry = Entry { value: state.value, contribution: state.value * state.coefficient };
            self.plan_line(
                &format!(" {}", state.name),
                [amount(entry.value), String::new()],
                entry.contribution,
            );
            entries.push(entry);
        }
        self.plan_total("TOTALS", [amount(total(&entries, |entry| entry.value)), String::new()], &entries);
    }

    pub(super) fn energy(&mut self) {
        if self.solution.energy.is_empty() {
            return;
        }
        self.plan_heading("ENERGY USED BY EACH WELL", [("Energy", "in kWh"), ("Mean", "Lift")]);
        let mut entries = Vec::new();
        for well in &self.solution.energy {
            let entry =
                Entry { value: well.energy, contribution: self.management.objective.as_loss(well.cost) };
            self.plan_line(
                &format!(" {}", well.name),
                [well.energy, well.lift].map(amount),
                entry.contribution,
            );
            entries.push(entry);
        }
        self.plan_total("TOTALS", [amount(total(&entries, |entry| entry.value)), String::new()], &entries);
    }

    pub(super) fn objective(&mut self, objective: f64) {
        put!(self.text, "\n\n       {:<51}{}", "OBJECTIVE FUNCTION VALUE", amount(objective));
    }

    fn plan_heading(&mut self, title: &str, [first, second]: [(&str, &str); 2]) {
        put!(self.text, "\n       {title}\n       {}", "-".repeat(39));
        put!(self.text, "Variable           {:<20}{:<20}Contribution", first.0, second.0);
        put!(self.text, "Name               {:<20}{:<20}To Objective", first.1, second.1);
        put!(self.text, "----------         {:<20}{:<20}{RULE}", rule_under(first.1), rule_under(second.1));
    }

    fn plan_line(&mut self, name: &str, [first, second]: [String; 2], contribution: f64) {
        put!(self.text, "{name:<17} {first:<20}{second:<20}{}", amount(contribution));
    }

    fn plan_total(&mut self, label: &str, cells: [String; 2], entries: &[Entry]) {
        put!(self.text, "{:19}{:<20}{:<20}{RULE}", "", rule_under(&cells[0]), rule_under(&cells[1]));
        self.plan_line(label, cells, total(entries, |entry| entry.contribution));
    }
}

fn rule_under(cell: &str) -> &'static str {
    if cell.is_empty() { "" } else { RULE }
}
