//! Checks of a table of realizations, against the parameters of a flow model.

use std::collections::{HashMap, HashSet};

use super::{FlowModel, MAX_REALIZATIONS, MAX_TABLE_VALUES, MOST_NAMED, RealizationTable, parameter_name};

pub(crate) struct TableFault {
    /// The realization; none for the headings.
    pub row: Option<usize>,
    /// The parameter; none for the realization's name, or for the whole.
    pub column: Option<usize>,
    pub message: String,
}

impl RealizationTable {
    pub(crate) fn faults(&self, flow: &FlowModel) -> Vec<TableFault> {
        let fault = |row, column, message: String| TableFault { row, column, message };
        let (columns, rows) = (self.parameters.len(), self.realizations.len());
        if rows > MAX_REALIZATIONS || rows.saturating_mul(columns) > MAX_TABLE_VALUES {
            let message =
                format!("a table can have {MAX_REALIZATIONS} realizations, and {MAX_TABLE_VALUES} values");
            return vec![fault(None, None, message)];
        } else if rows == 0 || columns == 0 {
            let message = "expected a column for each parameter that varies, and a row for each realization";
            return vec![fault(None, None, message.into())];
        }
        let known: HashMap<_, _> =
            flow.models().flat_map(|it| &it.parameters).map(|it| (&it.name, it)).collect();
        let names: Vec<String> = self.parameters.iter().map(|name| parameter_name(name)).collect();
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        for (column, (written, name)) in self.parameters.iter().zip(&names).enumerate() {
            if !known.contains_key(name) {
                found.push(fault(None, Some(column), flow.unknown_parameter(written)));
            } else if !seen.insert(name) {
                let why = if written.len() > name.len() {
                    ", since only ten characters of a name count"
                } else {
                    ""
                };
                found.push(fault(
                    None,
                    Some(column),
                    format!("`{written}` is a second column for {name}{why}: keep one"),
                ));
            }
        }
        let (mut seen, mut refusals) = (HashSet::new(), 0);
        // A value that is possible alone may not be beside one that is subtracted.
        let has_doubtful = known.values().any(|parameter| parameter.is_doubtful(parameter.value));
        for (row, realization) in self.realizations.iter().enumerate() {
            let (name, values) = (&realization.name, &realization.values);
            if name.is_empty() {
                found.push(fault(Some(row), None, "the realization has no name: give it one".into()));
            } else if !seen.insert(name) {
                found.push(fault(
                    Some(row),
                    None,
                    format!("there is an earlier realization `{name}`: rename one"),
                ));
            }
            let is_doubtful = |(name, &value)| known.get(name).is_some_and(|it| it.is_doubtful(value));
            if values.len() != columns {
                found.push(fault(
                    Some(row),
                    None,
                    "the realization does not have one value for each parameter".into(),
                ));
            } else if refusals < MOST_NAMED
                && (has_doubtful || names.iter().zip(values).any(is_doubtful))
                && let (_, Some((column, reason))) = flow.with_parameters(&names, values)
            {
                found.push(fault(Some(row), Some(column), reason));
                refusals += 1;
            }
        }
        found
    }

    /// For a table that has no lines to point to.
    pub(crate) fn describe(&self, fault: &TableFault) -> String {
        let row = fault.row.map(|row| format!("realization `{}`: ", self.realizations[row].name));
        let column = fault.column.filter(|_| row.is_none()).map(|column| format!("column {}: ", column + 2));
        row.or(column).unwrap_or_default() + &fault.message
    }

    /// With the names that the model's parameters have.
    pub(crate) fn with_exact_names(mut self) -> Self {
        self.parameters.iter_mut().for_each(|name| *name = parameter_name(name));
        self
    }
}
