//! The echo of DECVAR, STAVAR, OBJFNC and VARCON.

use super::Report;
use super::grid_echo::grid_note;
use crate::formats::gwm::conventions::{state_kind, state_order};
use crate::model::{
    Cell, Direction, DrainId, ExternalKind, FlowVariable, Goal, Quantity, StateVariable, Weighting,
};
use crate::reports::printing::{put, scientific};

impl Report<'_> {
    pub(super) fn echo_variables(&mut self) {
        let management = self.management;
        self.count("NO. OF FLOW-RATE DECISION VARIABLES (NFVAR)", management.flow_variables.len());
        self.count("NO. OF EXTERNAL DECISION VARIABLES (NEVAR)", management.external_variables.len());
        self.count("NO. OF BINARY DECISION VARIABLES (NBVAR)", management.binary_variables.len());
        if self.is_detailed("DECVAR") {
            self.echo_wells();
            self.echo_bores();
            self.echo_external_variables();
            self.echo_binary_variables();
        }
        self.echo_state_variables();
        self.echo_objective();
        if self.is_detailed("VARCON") {
            self.echo_bounds();
        }
    }

    fn echo_wells(&mut self) {
        let headings =
            format!("{:51}FRACTION\n  NUMBER     NAME       TYPE      LAY   ROW   COL   OF FLOW", "");
        let wells = (1..).zip(&self.management.flow_variables).filter(|(_, well)| well.bores.is_empty());
        if wells.clone().next().is_some() {
            self.table("FLOW-RATE VARIABLES", &headings);
        }
        for (number, well) in wells {
            let direction = direction_label(well);
            let mut lead = format!("{number:>5}      {:<10} {direction:<10}", well.name);
            let total: f64 = well.cells.iter().map(|part| part.share).sum();
            for part in &well.cells {
                let (lead, grid) = (std::mem::take(&mut lead), grid_note([part.cell.model]));
                put!(self.text, "{lead:<32}{}{:>10.4}{grid}", cell_columns(part.cell, 6), part.share / total);
            }
            put!(self.text, "{}", availability(well));
        }
    }

    fn echo_external_variables(&mut self) {
        for (number, variable) in (1..).zip(&self.management.external_variables) {
            if number == 1 {
                self.table("EXTERNAL VARIABLES", "  NUMBER     NAME        TYPE");
            }
            put!(self.text, "{number:>5}        {:<11} {}", variable.name, external_label(variable.kind));
            put!(self.text, "   AVAILABLE IN STRESS PERIODS: {}\n", period_list(&variable.periods));
        }
    }

    fn echo_binary_variables(&mut self) {
        for (number, variable) in (1..).zip(&self.management.binary_variables) {
            if number == 1 {
                let headings = "  NUMBER     NAME  ASSOCIATED VARIABLES  ASSOCIATED VARIABLES";
                self.table(
                    "BINARY VARIABLES",
                    &format!("{:23}NUMBER OF             NAME OF\n{headings}", ""),
                );
            }
            let (name, members) = (&variable.name, &variable.members);
            put!(
                self.text,
                "{number:>5}        {name:<10} {:>5}{:16}{}",
                members.len(),
                "",
                members.join(" ")
            );
        }
    }

    fn echo_state_variables(&mut self) {
        let states = &self.management.state_variables;
        if states.is_empty() {
            return;
        }
        let kinds = [("HEAD", "NHVAR"), ("STREAMFLOW", "NRVAR"), ("STORAGE", "NSVAR"), ("DRAIN", "NDVAR")];
        put!(self.text);
        for (rank, (kind, code)) in kinds.iter().enumerate() {
            let count = states.iter().filter(|state| state_kind(&state.quantity).0 == rank).count();
            self.count(&format!("NO. OF {kind} STATE VARIABLES ({code})"), count);
        }
        if !self.is_detailed("STAVAR") {
            return;
        }
        let mut last_rank = None;
        for (number, index) in (1..).zip(state_order(self.management)) {
            let rank = state_kind(&states[index].quantity).0;
            if last_rank.replace(rank) != Some(rank) {
                let place = ["LAY  ROW  COL", "SEG REACH  TYPE", "ZONE", "LAY  ROW  COL  AUX"][rank];
                self.table(
                    &format!("{} TYPE STATE VARIABLES", kinds[rank].0),
                    &format!("  NUMBER     NAME{:12}{place}", ""),
                );
            }
            self.echo_state_variable(number, &states[index]);
        }
    }

    fn echo_state_variable(&mut self, number: usize, state: &StateVariable) {
        let drain = |drain: &DrainId| {
            format!(
                "{}{:>5}{}",
                cell_columns(drain.cell, 5),
                drain.tag.map(|tag| tag.to_string()).unwrap_or_default(),
                grid_note([drain.cell.model])
            )
        };
        let places = match &state.quantity {
            Quantity::Head { cell, .. } => vec![cell_columns(*cell, 5) + &grid_note([cell.model])],
            Quantity::Discharge { cells, .. } => cells.iter().map(|&cell| cell_columns(cell, 5)).collect(),
            Quantity::WellHead { bore, .. } => vec![format!("  {bore}")],
            Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. } => {
                let kind = if matches!(state.quantity, Quantity::Leakage { .. }) { "LEAK" } else { "FLOW" };
                vec![format!(
                    "{:>5}{:>6}  {kind}-TYPE{}",
                    reach.segment + 1,
                    reach.reach + 1,
                    grid_note([reach.model])
                )]
            }
            Quantity::StorageChange { zone: None, .. } => vec!["  ALL CELLS".to_owned()],
            Quantity::StorageChange { zone: Some(zone), .. } => zone
                .iter()
                .map(|part| format!("  CELLS OF LAYER {}{}", part.layer + 1, grid_note([part.model])))
                .collect(),
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                drains.iter().map(drain).collect()
            }
        };
        let mut lead = format!("{number:>7}      {}", state.name);
        places.iter().for_each(|place| put!(self.text, "{:<27}{place}", std::mem::take(&mut lead)));
        let is_total =
            matches!(state.quantity, Quantity::StorageChange { .. } | Quantity::DrainVolume { .. });
        let when = if is_total { "VOLUME OVER STRESS PERIODS" } else { "AT END OF STRESS PERIOD" };
        put!(self.text, "   {when}: {}", period_list(&state.quantity.periods().collect::<Vec<_>>()));
    }

    fn echo_objective(&mut self) {
        let management = self.management;
        let goal = if management.objective.goal == Goal::Maximize { "MAX" } else { "MIN" };
        let weighting = match management.objective.weighting {
            Weighting::All => "WSDV",
            Weighting::FlowVariables => "MSDV",
            Weighting::None => "USDV",
        };
        put!(self.text, "\n OBJECTIVE TYPE: {goal}   FUNCTION TYPE: {weighting}");
        if self.is_detailed("OBJFNC") {
            let costs = (management.flow_variables.iter().map(|variable| variable.cost))
                .chain(management.external_variables.iter().map(|variable| variable.cost))
                .chain(management.binary_variables.iter().map(|variable| variable.cost))
                .chain(management.state_variables.iter().map(|variable| variable.cost));
            let terms =
                costs.zip(management.variables().map(|(_, name)| name)).filter(|&(cost, _)| cost != 0.0);
            put!(self.text, "\n OBJECTIVE FUNCTION: (before weighting by time)\n");
            self.terms(&format!(" {goal}   "), &terms.collect::<Vec<_>>());
        }
    }

    fn echo_bounds(&mut self) {
        let line = |number: usize, name: &str, bounds: &[f64]| {
            let bounds: String =
                bounds.iter().map(|&bound| format!("{:>15}", scientific(bound, 3))).collect();
            format!("{number:>5}      {name:<7}{bounds}")
        };
        let headings = "  NUMBER   NAME         FLOW RATE      FLOW RATE      FLOW RATE";
        self.table(
            "FLOW RATE VARIABLES",
            &format!("{:24}MINIMUM        MAXIMUM        REFERENCE\n{headings}", ""),
        );
        for (number, well) in (1..).zip(&self.management.flow_variables) {
            put!(
                self.text,
                "{}",
                line(number, &well.name, &[well.minimum, well.maximum, well.reference_rate])
            );
        }
        for (number, variable) in (1..).zip(&self.management.external_variables) {
            if number == 1 {
                let headings = "  NUMBER   NAME          VALUE          VALUE";
                self.table("EXTERNAL VARIABLES", &format!("{:24}MINIMUM        MAXIMUM\n{headings}", ""));
            }
            put!(self.text, "{}", line(number, &variable.name, &[variable.minimum, variable.maximum]));
        }
    }
}

pub fn direction_label(well: &FlowVariable) -> &'static str {
    if well.direction == Direction::Withdrawal { "WITHDRAWAL" } else { "INJECTION" }
}

pub fn availability(well: &FlowVariable) -> String {
    let status = if well.available { "" } else { "NOT " };
    format!("   {status}AVAILABLE IN STRESS PERIODS: {}\n", period_list(&well.periods))
}

pub fn external_label(kind: ExternalKind) -> &'static str {
    match kind {
        ExternalKind::Import => "Import",
        ExternalKind::Export => "Export",
        ExternalKind::Head => "Head",
        ExternalKind::Streamflow => "Strmflow",
        ExternalKind::Storage => "Storage",
        ExternalKind::Drain => "Drain",
        ExternalKind::General => "General",
    }
}

pub fn cell_columns(cell: Cell, width: usize) -> String {
    format!("{:>width$}{:>width$}{:>width$}", cell.layer + 1, cell.row() + 1, cell.column() + 1)
}

/// Such as `2:5-7:12`.
fn period_list(periods: &[usize]) -> String {
    let runs = periods.chunk_by(|earlier, later| earlier + 1 == *later).map(|run| match run {
        [first, .., last] => format!("{}-{}", first + 1, last + 1),
        _ => (run[0] + 1).to_string(),
    });
    runs.collect::<Vec<_>>().join(":")
}
