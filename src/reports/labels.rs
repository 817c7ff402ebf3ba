//! The numbers, units and verdicts that head and fill tables.

use crate::manage::{ConstraintState, Status};
use crate::model::{AreaKind, ExternalKind, FlowModel, Item, Measure, Project, Quantity, Weighting};

pub fn length_unit(flow: &FlowModel) -> String {
    flow.grid.length_unit.symbol().into()
}

pub fn volume_unit(flow: &FlowModel) -> String {
    format!("{}³", length_unit(flow))
}

pub fn rate_unit(flow: &FlowModel) -> String {
    format!("{}/{}", volume_unit(flow), flow.time_unit.symbol())
}

pub fn measure_unit(flow: &FlowModel, measure: &Measure) -> String {
    match measure {
        Measure::Gradient { .. } | Measure::Area { kind: AreaKind::InwardGradient, .. } => {
            format!("{0}/{0}", length_unit(flow))
        }
        _ if measure.is_flow() => rate_unit(flow),
        _ => length_unit(flow),
    }
}

/// The unit of a variable's value or a constraint's bound; empty if it has none, or none that is known.
pub fn item_unit(project: &Project, item: Item) -> String {
    let (flow, management) = (&*project.flow, &project.management);
    let unit = match item {
        Item::FlowVariable(_) => Some(rate_unit(flow)),
        Item::BinaryVariable(_) => None,
        Item::ExternalVariable(index) => {
            management.external_variables.get(index).and_then(|variable| match variable.kind {
                ExternalKind::Head => Some(length_unit(flow)),
                ExternalKind::Storage => Some(volume_unit(flow)),
                ExternalKind::General => None,
                _ => Some(rate_unit(flow)),
            })
        }
        Item::StateVariable(index) => {
            management.state_variables.get(index).map(|variable| match variable.quantity {
                Quantity::Head { .. } | Quantity::WellHead { .. } => length_unit(flow),
                Quantity::StorageChange { .. } | Quantity::DrainVolume { .. } => volume_unit(flow),
                _ => rate_unit(flow),
            })
        }
        Item::Limit(index) => management.limits.get(index).map(|limit| measure_unit(flow, &limit.measure)),
        Item::Sum(index) => management.sums.get(index).and_then(|sum| {
            // Other coefficients may carry units of their own, such as a cost.
            let first = sum.terms.first().filter(|_| sum.terms.iter().all(|t| t.coefficient.abs() == 1.0))?;
            let (item, _) = management.variables().find(|(_, name)| *name == first.variable)?;
            Some(item_unit(project, item))
        }),
    };
    unit.unwrap_or_default()
}

/// The project's own label; else a volume or a rate if the objective only adds up wells; else empty.
pub fn objective_unit(project: &Project) -> String {
    let management = &project.management;
    let only_wells = !management.pays_for_energy()
        && management.flow_variables.iter().all(|well| [0.0, 1.0].contains(&well.cost.abs()))
        && management.external_variables.iter().all(|variable| variable.cost == 0.0)
        && management.binary_variables.iter().all(|variable| variable.cost == 0.0)
        && management.state_variables.iter().all(|variable| variable.cost == 0.0);
    match management.objective.weighting {
        _ if !management.objective.unit.is_empty() || !only_wells => management.objective.unit.clone(),
        Weighting::None => rate_unit(&project.flow),
        Weighting::All | Weighting::FlowVariables => volume_unit(&project.flow),
    }
}

pub fn status(status: Status) -> &'static str {
    match status {
        Status::Optimal => "Optimal",
        Status::Unconfirmed => "Not confirmed",
        Status::Infeasible => "Infeasible",
        Status::Unbounded => "Unbounded",
        Status::NotConverged => "Not converged",
        Status::Cancelled => "Cancelled",
        Status::Evaluated => "Simulated",
        Status::Formulated => "Formulated",
    }
}

pub fn state(state: ConstraintState) -> &'static str {
    match state {
        ConstraintState::Slack => "Slack",
        ConstraintState::Binding => "Binding",
        ConstraintState::Broken => "Broken",
    }
}

pub const CURRENCIES: [&str; 4] = ["$", "€", "£", "¥"];

/// Four significant digits or the whole part, whichever is longer: `2,865,655`, `47.72`, `0.00375`.
pub fn number(value: f64) -> String {
    number_to(value, 4)
}

/// As [`number`], with `digits` significant digits.
pub fn number_to(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "–".into();
    }
    let sign = if value < 0.0 { "-" } else { "" };
    let size = value.abs();
    if size == 0.0 {
        "0".into()
    } else if size.is_infinite() {
        format!("{sign}∞")
    } else if !(1e-5..1e12).contains(&size) {
        let text = format!("{size:.*e}", digits.saturating_sub(1));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        format!("{sign}{}e{exponent}", trimmed(mantissa))
    } else {
        let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize;
        format!("{sign}{}", grouped(trimmed(&format!("{size:.decimals$}"))))
    }
}

fn trimmed(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

pub(super) fn grouped(text: &str) -> String {
    let whole = text.find('.').unwrap_or(text.len());
    let mut result = String::new();
    for (place, digit) in text.char_indices() {
        if place > 0 && place < whole && (whole - place).is_multiple_of(3) {
            result.push(',');
        }
        result.push(digit);
    }
    result
}

/// `50 ft`, `-$1,552`, or the bare number if `unit` is empty.
pub fn amount(value: f64, unit: &str) -> String {
    with_unit(&number(value), unit)
}

pub fn with_unit(number: &str, unit: &str) -> String {
    match (CURRENCIES.contains(&unit), number.strip_prefix('-')) {
        (true, Some(size)) => format!("-{unit}{size}"),
        (true, None) => format!("{unit}{number}"),
        _ if unit.is_empty() => number.into(),
        _ => format!("{number} {unit}"),
    }
}
