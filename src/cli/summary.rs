//! The readable summary of a solve.

use gwm::manage::ensemble::{Assessment, CurvePoint};
use gwm::manage::{
    Conflict, ConstraintResult, ConstraintState, Range, Solution, Status, VariableResult, percentage,
};
use gwm::model::{Goal, Item, MOST_NAMED, ManagedWell, Management, Project};
use gwm::reports::reliability::{self, percent};

use crate::json::{kind, relation};
use crate::table::{counted, figure, first_few, listed, table};

pub fn solution(project: &Project, solution: &Solution, curve: Option<&[CurvePoint]>) -> String {
    let mut text = headline(project, solution);
    text += &wells(project, solution);
    text += &variables(project, solution);
    let states = solution.state_variables.iter();
    let states = states.map(|state| [state.name.clone(), figure(state.simulated.unwrap_or(state.value))]);
    text += &table(["State variable", "Value"], 1, states);
    let pumping = solution.energy.iter().filter(|well| well.energy > 0.0);
    let pumping =
        pumping.map(|well| [well.name.clone(), figure(well.lift), figure(well.energy), figure(well.cost)]);
    text += &table(["Well", "Lift", "Energy (kWh)", "Cost"], 1, pumping);
    text += &constraints(&project.management, solution);
    if let Some(found) = &solution.conflict {
        text += &conflict(&project.management, found);
    }
    let offered = solution.offered_limits.iter().filter_map(|limit| {
        let place = format!("{}, period {}", limit.measure.cells().first()?, limit.period + 1);
        Some([limit.name.clone(), place, figure(limit.bound)])
    });
    text += &table(["Limit to add", "At", "Least head"], 2, offered);
    match solution.assessment.as_deref() {
        Some(found) => text += &assessment(project, found),
        None if project.management.reliability.is_some() || curve.is_some() => {
            text += &format!("\n{}\n", reliability::source(project));
        }
        None => {}
    }
    text + &reliability_curve(curve.unwrap_or_default()) + "\n" + &work(solution)
}

/// All but the verdict, which is in the headline.
fn assessment(project: &Project, assessment: &Assessment) -> String {
    let doubtful = reliability::doubtful(assessment);
    let rows = doubtful.iter().take(MOST_NAMED).map(|chance| {
        [
            chance.name.clone(),
            requirement(&project.management, chance.item),
            reliability::greatest_influence(chance),
            percent(chance.reliability),
        ]
    });
    let sentences = [
        reliability::failed(assessment),
        reliability::binding(assessment),
        reliability::what_matters(assessment),
        Some(reliability::source(project)),
    ];
    table(["Least sure", "Requires", "Depends most on", "Holds in"], 3, rows)
        + &others(doubtful.iter().skip(MOST_NAMED).map(|chance| &*chance.name), "Also broken in some")
        + "\n"
        + &sentences.into_iter().flatten().map(|sentence| sentence + "\n").collect::<String>()
}

fn reliability_curve(points: &[CurvePoint]) -> String {
    let row = |point: &CurvePoint| {
        let fresh = point.fresh.as_ref();
        [
            percent(point.asked),
            point.objective.map_or("no plan".to_owned(), figure),
            fresh.map(|test| percent(test.reliability)).unwrap_or_default(),
            fresh.map(reliability::interval).unwrap_or_default(),
        ]
    };
    table(
        ["Reliability", "Objective", "In fresh realizations", "With 95% confidence"],
        0,
        points.iter().map(row),
    )
}

pub fn headline(project: &Project, solution: &Solution) -> String {
    let gap = solution.gap().filter(|&gap| gap > 0.0);
    let verdict = match solution.status {
        Status::Optimal if let Some(gap) = gap => &format!("within {} of optimal", percentage(gap)),
        Status::Optimal => "optimal",
        Status::Unconfirmed => "not confirmed by the last simulation",
        Status::Infeasible => "infeasible",
        Status::Unbounded => "unbounded",
        Status::NotConverged => "not converged",
        Status::Cancelled => "cancelled",
        Status::Evaluated => "simulated at the given rates",
        Status::Formulated => "formulated, and not solved",
    };
    let objective = &project.management.objective;
    let label = match (solution.status, objective.goal) {
        _ if gap.is_some() => "Objective",
        (Status::Optimal, Goal::Minimize) => "Minimum",
        (Status::Optimal, Goal::Maximize) => "Maximum",
        _ => "Objective",
    };
    let value = solution.objective.map(|value| format!("{label}: {} {}", figure(value), objective.unit));
    let bound = solution.bound.map(|bound| {
        let amount = format!("{} {}", figure(bound), objective.unit);
        let gap = solution.gap().map(|gap| format!(" (gap {})", percentage(gap)));
        format!("Bound: {}{}", amount.trim_end(), gap.unwrap_or_default())
    });
    let assessment = solution.assessment.as_deref();
    let (holds, fresh) = (assessment.map(reliability::verdict), assessment.and_then(reliability::fresh));
    let lines =
        [Some(format!("{}: {verdict}", project.name)), solution.message.clone(), value, bound, holds, fresh];
    lines.into_iter().flatten().map(|line| format!("{}\n", line.trim_end())).collect()
}

/// Each well once, if any has a schedule.
fn wells(Project { flow, management, .. }: &Project, solution: &Solution) -> String {
    let wells = management.wells();
    if solution.variables.is_empty() || !wells.iter().any(ManagedWell::has_schedule) {
        return String::new();
    }
    let rate = |index: usize| solution.variables[index].value;
    let (used, idle): (Vec<_>, Vec<_>) =
        wells.iter().partition(|well| well.variables.iter().any(|&index| rate(index) != 0.0));
    let row = |well: &&ManagedWell| {
        let parts =
            || well.variables.iter().map(|&index| (&management.flow_variables[index].periods, rate(index)));
        let running: usize = parts().filter(|&(_, rate)| rate != 0.0).map(|(periods, _)| periods.len()).sum();
        [
            well.name.clone(),
            format!("{running} of {}", parts().map(|(periods, _)| periods.len()).sum::<usize>()),
            figure(parts().map(|(_, rate)| rate).fold(0.0, f64::max)),
            figure(parts().map(|(periods, rate)| rate * flow.duration(periods)).sum()),
        ]
    };
    let (length, time) = (flow.grid.length_unit.symbol(), flow.time_unit.symbol());
    let (peak, volume) = (format!("Greatest rate ({length}³/{time})"), format!("Volume ({length}³)"));
    format!("{} of {} in use\n", used.len(), counted(wells.len(), "well"))
        + &table(["Well", "Periods running", &peak, &volume], 1, used.iter().map(row))
        + &others(idle.iter().map(|well| well.name.as_str()), "Not used")
}

/// Those that are not zero.
fn variables(Project { flow, management, .. }: &Project, solution: &Solution) -> String {
    let rate_unit = format!("{}³/{}", flow.grid.length_unit.symbol(), flow.time_unit.symbol());
    let (used, idle): (Vec<_>, Vec<_>) =
        solution.variables.iter().partition(|variable| variable.value != 0.0);
    let row = |variable: &VariableResult| {
        let price = match (variable.maximum_price, variable.minimum_price) {
            (0.0, 0.0) => String::new(),
            (0.0, price) => format!("{} (minimum)", figure(price)),
            (price, _) => format!("{} (maximum)", figure(price)),
        };
        let kind = match (kind(management, variable.item), variable.item) {
            (kind, Item::FlowVariable(_)) => format!("{kind} ({rate_unit})"),
            (kind, _) => kind.to_owned(),
        };
        [variable.name.clone(), kind, figure(variable.value), price]
    };
    table(["Variable", "Kind", "Value", "Price of its bound"], 2, used.into_iter().map(row))
        + &others(idle.iter().map(|variable| variable.name.as_str()), "At zero")
}

/// Those that are broken, and then those that bind.
fn constraints(management: &Management, solution: &Solution) -> String {
    let with = |state| solution.constraints.iter().filter(move |constraint| constraint.state == state);
    let broken = with(ConstraintState::Broken).map(|constraint| {
        let simulated = constraint.simulated.map_or("dry".to_owned(), figure);
        [constraint.name.clone(), requirement(management, constraint.item), simulated]
    });
    let binding = |constraint: &ConstraintResult| {
        let range = constraint.range.as_ref().map(interval).unwrap_or_default();
        [
            constraint.name.clone(),
            requirement(management, constraint.item),
            figure(constraint.shadow_price),
            range,
        ]
    };
    let headings = ["Binding", "Requires", "Shadow price", "For bounds of"];
    table(["Broken", "Requires", "Simulated"], 2, broken)
        + &table(headings, 2, with(ConstraintState::Binding).map(binding))
        + &others(with(ConstraintState::Slack).map(|constraint| constraint.name.as_str()), "Slack")
}

fn interval(range: &Range) -> String {
    match (&range.lower, &range.upper) {
        (Some(lower), Some(upper)) => format!("{} to {}", figure(lower.value), figure(upper.value)),
        (Some(lower), None) => format!("{} or more", figure(lower.value)),
        (None, Some(upper)) => format!("{} or less", figure(upper.value)),
        (None, None) => "any size".to_owned(),
    }
}

/// Such as "head ≤ 50", or a variable's "value ≤ 20,000".
fn requirement(management: &Management, item: Item) -> String {
    let (what, bound) = match item {
        Item::Limit(index) => (management.limits[index].measure.label(), management.limits[index].bound),
        Item::Sum(index) => ("sum", management.sums[index].bound),
        Item::FlowVariable(index) => ("rate", management.flow_variables[index].maximum),
        Item::ExternalVariable(index) => ("value", management.external_variables[index].maximum),
        Item::BinaryVariable(_) | Item::StateVariable(_) => return String::new(),
    };
    format!("{what} {} {}", relation(management, item).symbol(), figure(bound))
}

/// A line that names the first few of what a table left out.
fn others<'a>(names: impl Iterator<Item = &'a str>, label: &str) -> String {
    let names = first_few(names);
    if names.is_empty() { names } else { format!("\n  {label}: {names}\n") }
}

fn conflict(management: &Management, conflict: &Conflict) -> String {
    let members = conflict.constraints.iter().chain(&conflict.maximums);
    let members = members.map(|member| [member.name.clone(), requirement(management, member.item)]);
    let changes = conflict
        .relaxation
        .iter()
        .map(|change| [change.name.clone(), figure(change.from), figure(change.to)]);
    table(["In conflict", "Requires"], 2, members) + &table(["Least relaxation", "From", "To"], 1, changes)
}

fn work(solution: &Solution) -> String {
    let counts = [
        (solution.iterations.len(), "iteration"),
        (solution.work.subproblems, "subproblem"),
        (solution.work.pivots, "pivot"),
        (solution.work.flow.simulations, "simulation"),
        (solution.work.flow.factorizations, "factorization"),
    ];
    let counts = listed(&counts);
    if counts.is_empty() { counts } else { format!("Took {counts}\n") }
}
