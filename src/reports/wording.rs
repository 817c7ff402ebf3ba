//! Numbers, units and results in plain words.

use crate::lp::Standing;
use crate::manage::{
    ConstraintResult, ConstraintState, EnergyResult, Range, Relaxation, Stage, VariableResult, percentage,
};
use crate::model::{Goal, Item, Limit, ManagedWell, Measure, Project};

pub use super::labels::*;
pub use super::unit::Unit;
pub use crate::formats::download_stem;

/// Two amounts, with as many digits as it takes to tell them apart.
fn distinct(first: f64, second: f64, unit: &Unit) -> [String; 2] {
    let [first, second] = [first, second].map(|value| unit.shown(value));
    let digits = (4..12).find(|&digits| number_to(first, digits) != number_to(second, digits)).unwrap_or(4);
    [first, second].map(|value| with_unit(&number_to(value, digits), &unit.symbol))
}

/// `1 well`, `1,200 wells`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(count as f64), if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; past `most` names, `a, b and 7 more`.
pub fn list(names: &[&str], most: usize) -> String {
    match names {
        [] => String::new(),
        [only] => (*only).into(),
        _ if names.len() > most => format!("{} and {} more", names[..most].join(", "), names.len() - most),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

pub fn stage(stage: Stage) -> &'static str {
    match stage {
        Stage::Simulating => "Simulating",
        Stage::Responses => "Finding responses",
        Stage::Optimizing => "Optimizing",
        Stage::Checking => "Checking",
        Stage::Explaining => "Explaining",
    }
}

/// `Best plan 1,040 $. Bound 1,030 $. Gap 0.97%.`
pub fn standing(standing: Standing, objective_unit: &Unit) -> String {
    let sentence = |label: &str, value: f64| format!("{label} {}.", objective_unit.amount(value));
    let sentences = [
        Some(standing.best.map_or("No plan yet.".to_owned(), |best| sentence("Best plan", best))),
        standing.bound.map(|bound| sentence("Bound", bound)),
        standing.gap().map(|gap| format!("Gap {}.", percentage(gap))),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// `head ≤ 50 ft`.
pub fn limit(project: &Project, limit: &Limit) -> String {
    let bound = Unit::measure(project, &limit.measure).amount(limit.bound);
    let place = extent(&limit.measure).map_or(String::new(), |extent| {
        format!(" {} {extent}", if limit.measure.is_area() { "over" } else { "of" })
    });
    format!("{} {} {bound}{place}", limit.measure.label(), limit.relation.symbol())
}

/// Of a limit on a set of cells: `99 cells`, `the edge of 99 cells`, `12 river or drain cells`.
pub fn extent(measure: &Measure) -> Option<String> {
    let cells = measure.cell_set()?.len();
    Some(match measure {
        Measure::Area { kind, .. } if kind.is_on_edge() => format!("the edge of {}", count(cells, "cell")),
        Measure::Area { .. } => count(cells, "cell"),
        _ => count(cells, "river or drain cell"),
    })
}

/// What a limit or a sum asks for: `head ≤ 50 ft`, `sum ≥ 3`.
pub fn constraint(project: &Project, item: Item) -> String {
    let management = &project.management;
    let text = match item {
        Item::Limit(index) => management.limits.get(index).map(|found| limit(project, found)),
        Item::Sum(index) => management.sums.get(index).map(|sum| {
            format!("sum {} {}", sum.relation.symbol(), Unit::of(project, item).amount(sum.bound))
        }),
        _ => None,
    };
    text.unwrap_or_default()
}

/// `from 47.7 ft to 50.3 ft`, `up to 50.3 ft`, `from 47.7 ft up`, `at any value`.
pub fn range(range: &Range, unit: &Unit) -> String {
    match (&range.lower, &range.upper) {
        (Some(lower), Some(upper)) => {
            let [lower, upper] = distinct(lower.value, upper.value, unit);
            format!("from {lower} to {upper}")
        }
        (None, Some(upper)) => format!("up to {}", unit.amount(upper.value)),
        (Some(lower), None) => format!("from {} up", unit.amount(lower.value)),
        (None, None) => "at any value".into(),
    }
}

/// What a change of the objective means for its goal: `saves $1,552`, `loses 30 ft³`.
fn effect(project: &Project, change: f64) -> String {
    let verb = match (project.management.objective.goal, change < 0.0) {
        (Goal::Minimize, true) => "saves",
        (Goal::Minimize, false) => "costs",
        (Goal::Maximize, true) => "loses",
        (Goal::Maximize, false) => "gains",
    };
    format!("{verb} {}", Unit::objective(project).amount(change.abs()))
}

/// What a price means for each `unit`: `saves $1,552 per ft`.
pub fn worth(project: &Project, price: f64, unit: &Unit) -> String {
    format!("{} {}", effect(project, price * unit.size), Unit::default().per(unit))
}

/// A constraint's state, shadow price and range. `project` is the one that was solved.
pub fn price_sentence(project: &Project, result: &ConstraintResult) -> String {
    let unit = Unit::of(project, result.item);
    let distance = unit.amount((result.simulated.unwrap_or(result.value) - result.bound).abs());
    match result.state {
        ConstraintState::Broken if result.simulated.is_none() => "Broken: its cell is dry.".into(),
        ConstraintState::Broken => format!("Broken by {distance} in the simulation."),
        ConstraintState::Slack if (result.value - result.bound).abs() <= 1e-9 * result.bound.abs() => {
            "Just met, but easing it alone gains nothing.".into()
        }
        ConstraintState::Slack => format!("Slack, with {distance} to spare: a small change alters nothing."),
        ConstraintState::Binding if result.shadow_price == 0.0 => {
            "Binding, but easing it alone gains nothing.".into()
        }
        ConstraintState::Binding => {
            let holds =
                result.range.as_ref().map(|ends| format!(", {}", range(ends, &unit))).unwrap_or_default();
            format!("Binding: raising it {}{holds}.", worth(project, result.shadow_price, &unit))
        }
    }
}

/// Why a variable has its value, and what moving it is worth. `project` is the one that was solved.
pub fn variable_sentence(project: &Project, result: &VariableResult) -> String {
    let unit = Unit::of(project, result.item);
    let worth = |price| worth(project, price, &unit);
    if matches!(result.item, Item::BinaryVariable(_)) {
        if result.value > 0.5 { "Built." } else { "Not built." }.into()
    } else if result.maximum_price != 0.0 {
        format!("At its maximum: raising that {}.", worth(result.maximum_price))
    } else if result.value != 0.0 && result.minimum_price != 0.0 {
        format!("At its minimum: raising that {}.", worth(result.minimum_price))
    } else if result.value != 0.0 {
        let holds = cost_range(project, result).map(|ends| range(&ends, &Unit::cost(project, result.item)));
        holds.map_or("In use.".into(), |holds| {
            format!("In use. Its unit cost can be {holds} without changing the plan.")
        })
    } else if result.reduced_cost != 0.0 {
        format!("Not used: using it {}.", worth(result.reduced_cost))
    } else {
        "Not used.".into()
    }
}

/// As [`variable_sentence`], of a well with a schedule. `results` are those of all variables, if there is a plan.
pub fn schedule_sentence(
    project: &Project,
    well: &ManagedWell,
    results: &[VariableResult],
) -> Option<String> {
    let (mut periods, mut running, mut held, mut price) = (0, 0, 0, 0.0);
    for &index in &well.variables {
        let (result, own) = (results.get(index)?, project.management.flow_variables[index].periods.len());
        periods += own;
        running += if result.value == 0.0 { 0 } else { own };
        held += if result.maximum_price == 0.0 { 0 } else { own };
        price += result.maximum_price;
    }
    let runs = format!("Runs in {running} of {}", count(periods, "period"));
    Some(match (running, held) {
        (0, 0) => "Not used in any period.".into(),
        (_, 0) => runs + ".",
        _ => {
            let worth = worth(project, price, &Unit::rate(project));
            format!("{runs}. Its maximum holds it in {held}: raising that {worth}.")
        }
    })
}

/// `Energy: 1,240 kWh, costing $248.`, for all of `wells`; none without any.
pub fn energy_total(project: &Project, wells: &[EnergyResult]) -> Option<String> {
    let (energy, cost) =
        wells.iter().fold((0.0, 0.0), |(energy, cost), well| (energy + well.energy, cost + well.cost));
    let cost = Unit::objective(project).amount(cost);
    (!wells.is_empty()).then(|| format!("Energy: {} kWh, costing {cost}.", number(energy)))
}

/// One well's lift and, if it pumps, its energy.
pub fn energy_sentence(project: &Project, well: &EnergyResult) -> String {
    let total = energy_total(project, std::slice::from_ref(well)).filter(|_| well.energy > 0.0);
    let lift = amount(well.lift, &length_unit(&project.flow));
    format!("Its lift is {lift}. {}", total.unwrap_or_default()).trim_end().to_owned()
}

/// The range of a variable's coefficient, as one of the cost that the user typed.
fn cost_range(project: &Project, result: &VariableResult) -> Option<Range> {
    let cost = match result.item {
        Item::FlowVariable(index) => project.management.flow_variables.get(index)?.cost,
        Item::ExternalVariable(index) => project.management.external_variables.get(index)?.cost,
        _ => return None,
    };
    let mut ends = result.coefficient_range.clone().filter(|_| result.coefficient != 0.0)?;
    for end in ends.lower.iter_mut().chain(&mut ends.upper) {
        end.value *= cost / result.coefficient;
    }
    Some(ends)
}

/// `Raise b-01 from 50 ft to 52.3 ft`.
pub fn relaxation(project: &Project, change: &Relaxation) -> String {
    let [from, to] = distinct(change.from, change.to, &Unit::of(project, change.item));
    let verb = if change.to > change.from { "Raise" } else { "Lower" };
    let what = if matches!(change.item, Item::Limit(_) | Item::Sum(_)) { "" } else { "the maximum of " };
    format!("{verb} {what}{} from {from} to {to}", change.name)
}

/// Where a cell is on the map: `Row 3, column 4` or `Cell 12`, and in a child `Grid 2, layer 1, row 3, column 4`.
pub fn place(cell: crate::model::Cell) -> String {
    let mut words = if cell.model > 0 { cell.to_string() } else { cell.place.to_string() };
    words[..1].make_ascii_uppercase();
    words
}
