//! Sets up the cost of energy: the tariff, and a lift for some wells.

use gwm::model::{Direction, FlowVariable, Goal, Item, Lift, Project};

use super::{Change, Form, units};
use crate::editor::Checked;
use crate::editor::bores::usual_radius;
use crate::editor::parse::{self, Domain};
use crate::wording::{self, count};

/// In a field whose wells differ. It leaves each with its own.
const VARIOUS: &str = "various";
const TOP: &str = "top";
const USUAL_EFFICIENCY: f64 = 0.7;

pub(super) fn cost(project: &Project, form: &mut Form) -> Checked<Change> {
    let mut project = project.clone();
    form.say(
        "The objective pays for lifting each well's water from the level in the well, which falls as it and its \
         neighbours pump.",
    );
    units::state_length(&mut project, form)?;
    let is_new = project.management.lifts().next().is_none();
    let chosen = choose_wells(&project, form)?;
    if !is_new && form.check("Stop counting their energy", false) {
        return without_lifts(project, &chosen, form);
    }

    let objective = &project.management.objective;
    let currency =
        form.text("Counted in", if is_new && !is_money(&objective.unit) { "$" } else { &objective.unit });
    let tariff = (!is_new).then_some(objective.tariff);
    let tariff = form.number("Tariff", &format!("{currency} per kWh"), tariff, Domain::NotNegative);
    let lifts = ask_lifts(&project, &chosen, form);
    let has_costs = chosen.iter().any(|&well| project.management.flow_variables[well].cost != 0.0);
    let is_all =
        has_costs && form.check("Energy is their only running cost", is_new && !is_money(&objective.unit));
    let (tariff, lifts) = (tariff?, lifts?);

    let problem = &mut project.management;
    for (&index, lift) in chosen.iter().zip(lifts) {
        let well = &mut problem.flow_variables[index];
        (well.lift, well.cost) = (Some(lift), if is_all { 0.0 } else { well.cost });
    }
    (problem.objective.tariff, problem.objective.unit) = (tariff, currency);
    if is_all && problem.objective.goal == Goal::Maximize {
        problem.objective.goal = Goal::Minimize;
        form.warn(
            "The goal becomes the least cost. Without a demand or a limit to meet, that is to pump nothing.",
        );
    } else if problem.objective.goal == Goal::Maximize {
        form.say("The cost of energy is taken off what is maximized.");
    }
    preview(&project, &chosen, form);
    Change::by(&project, "Set the energy cost", |_| Ok(form.standpoint.selection.clone()))
}

fn is_money(unit: &str) -> bool {
    wording::CURRENCIES.contains(&unit)
}

fn choose_wells(project: &Project, form: &mut Form) -> Checked<Vec<usize>> {
    let wells = &project.management.flow_variables;
    let those = |is_wanted: &dyn Fn(usize) -> bool| -> Vec<usize> {
        (0..wells.len())
            .filter(|&well| wells[well].direction == Direction::Withdrawal && is_wanted(well))
            .collect()
    };
    let all = those(&|_| true);
    if all.is_empty() {
        return Err("There is no withdrawal well to lift water. Add one first.".to_owned());
    }
    // A well with a schedule is several variables at one place.
    let is_selected = |well: usize| {
        let is_same = |other: &FlowVariable| other.sites() == wells[well].sites();
        form.standpoint
            .selection
            .iter()
            .any(|item| matches!(item, &Item::FlowVariable(other) if wells.get(other).is_some_and(is_same)))
    };
    let some = [
        ("Those that have a lift", those(&|well| wells[well].lift.is_some())),
        ("Those selected", those(&is_selected)),
    ];
    let mut groups: Vec<_> =
        some.into_iter().filter(|(_, group)| !group.is_empty() && *group != all).collect();
    let default = if groups.first().is_some_and(|(_, group)| wells[group[0]].lift.is_some()) {
        0
    } else {
        groups.len()
    };
    groups.push(("All that withdraw", all));
    let labels: Vec<&str> = groups.iter().map(|group| group.0).collect();
    let chosen = if groups.len() > 1 { form.choice("Wells", &labels, default) } else { 0 };
    Ok(groups.swap_remove(chosen).1)
}

/// One for each chosen well.
fn ask_lifts(project: &Project, chosen: &[usize], form: &mut Form) -> Checked<Vec<Lift>> {
    let (wells, length) = (&project.management.flow_variables, wording::length_unit(&project.flow));
    let usual =
        Lift { delivery_level: None, efficiency: USUAL_EFFICIENCY, radius: usual_radius(&project.flow) };
    let usual = project.management.lifts().next().map_or(usual, |(.., lift)| lift);
    let mut lifts: Vec<Lift> = chosen.iter().map(|&well| wells[well].lift.unwrap_or(usual)).collect();
    let mut ask =
        |label: &str, unit: &str, show: fn(&Lift) -> String, set: fn(&mut Lift, &str) -> Checked| {
            let first = show(&lifts[0]);
            let default = if lifts.iter().all(|lift| show(lift) == first) { &first } else { VARIOUS };
            form.parsed(label, unit, default, |text| match text {
                VARIOUS => Ok(()),
                _ => lifts.iter_mut().try_for_each(|lift| set(lift, text)),
            })
        };
    let efficiency =
        ask("Efficiency", "%", |lift| wording::number_to(100.0 * lift.efficiency, 10), set_efficiency);
    let level = ask(
        "Delivery level",
        &length,
        |lift| lift.delivery_level.map_or(TOP.to_owned(), parse::number_text),
        set_delivery_level,
    );
    let radius = match chosen.iter().any(|&well| wells[well].bores.is_empty()) {
        true => ask(
            "Well radius",
            &length,
            |lift| parse::number_text(lift.radius),
            |lift, text| parse::number(text, Domain::Positive).map(|radius| lift.radius = radius),
        ),
        false => Ok(()),
    };
    form.say(
        "The delivery level is an elevation, with any pressure and friction as head; “top” is the top of the aquifer \
         at each well. A well that has a screen keeps its own radius.",
    );
    efficiency.and(level).and(radius).map(|()| lifts)
}

fn set_efficiency(lift: &mut Lift, text: &str) -> Checked {
    let percent = parse::number(text.trim_end_matches('%'), Domain::Any)?;
    lift.efficiency = percent / 100.0;
    // 1 may be meant as all of it.
    if percent > 1.0 && percent <= 100.0 {
        Ok(())
    } else {
        Err("Expected a percentage, such as 70.".to_owned())
    }
}

fn set_delivery_level(lift: &mut Lift, text: &str) -> Checked {
    let is_top = text.is_empty() || text.eq_ignore_ascii_case(TOP);
    lift.delivery_level = if is_top { None } else { Some(parse::number(text, Domain::Any)?) };
    Ok(())
}

fn without_lifts(mut project: Project, chosen: &[usize], form: &mut Form) -> Checked<Change> {
    let problem = &mut project.management;
    chosen.iter().for_each(|&well| problem.flow_variables[well].lift = None);
    if problem.lifts().next().is_none() {
        problem.objective.tariff = 0.0;
    }
    if chosen.iter().all(|&well| problem.flow_variables[well].cost == 0.0) {
        form.warn("These wells will cost nothing to run, until they are given a unit cost.");
    }
    Change::by(&project, "Remove the energy cost", |_| Ok(form.standpoint.selection.clone()))
}

/// What each well lifts before any pumping, by which a wrong level or datum shows.
fn preview(project: &Project, chosen: &[usize], form: &mut Form) {
    let (flow, length) = (&*project.flow, wording::length_unit(&project.flow));
    let (mut rows, mut flowing, mut places) = (Vec::new(), 0, Vec::new());
    for well in chosen.iter().map(|&well| &project.management.flow_variables[well]) {
        let sites = well.sites();
        let Some((lift, &site)) = well.lift.zip(sites.first()).filter(|_| !places.contains(&sites)) else {
            continue;
        };
        if sites.iter().all(|&site| flow.contains(site)) {
            let height = lift.at_starting_heads(flow, well);
            flowing += usize::from(height == 0.0);
            rows.push(vec![
                well.name.clone(),
                wording::number(lift.delivery_level_at(flow, site)),
                wording::number(height),
            ]);
        }
        places.push(sites);
    }
    form.table(
        &["Well".to_owned(), format!("Delivers at ({length})"), format!("Lift at starting heads ({length})")],
        &rows,
    );
    if flowing > 0 {
        form.warn(&format!(
            "At {} the water starts at or above the delivery level, so it costs nothing until it has fallen below that.",
            count(flowing, "well")
        ));
    }
}
