//! The model and the method that the answer rests on.

use std::collections::BTreeSet;

use super::html::Document;
use super::phrases::{self, agreeing, capitalized, span};
use super::{answer, aquifer, budget};
use crate::manage::Status;
use crate::model::{CellStatus, FlowModel, LengthUnit, MethodKind, PackageKind, TimeUnit, kind};
use crate::plan::reaches;
use crate::reports::Study;
use crate::reports::wording::{amount, count, number, number_to};

pub fn write(document: &mut Document, study: &Study) {
    let flow = &*study.project.flow;
    document.section("Assumptions");
    let uncertainty = match study.solution.assessment.is_some()
        || study.project.management.reliability.is_some()
    {
        true => {
            ". The maps, the budget and what follows are of the model as it stands, and not of its realizations"
        }
        false => ", or allows for the uncertainty of its properties",
    };
    document.lead(&format!(
        "Every figure here comes from a model, and is no better than that model. Nothing in this memo compares it with \
         measurements{uncertainty}."
    ));
    let facts = [
        ("Grid", grid(study)),
        ("Location", location(flow)),
        ("Units", units(flow)),
        ("Time", time(study)),
        ("Boundaries", boundaries(flow)),
        ("Energy", energy(study)),
        ("Method", method(study)),
        ("Checked", checked(study)),
    ];
    document.facts(&Vec::from_iter(facts.into_iter().filter(|fact| !fact.1.is_empty())));
    document.subsection(agreeing(flow.layers(), "The aquifer", "The layers"));
    aquifer::write(document, flow);
    document.note(&format!(
        "Ranges are over the cells that take part in flow. Written by gwm {}, which follows the methods of the USGS's \
         GWM and MODFLOW, and is not a USGS product.",
        env!("CARGO_PKG_VERSION")
    ));
}

fn grid(study: &Study) -> String {
    let flow = &*study.project.flow;
    let (length, size) = (flow.grid.length_unit.symbol(), study.plan.bounds().size());
    let cells = match flow.grid.lattice() {
        Some(lattice) => format!(
            "{} by {}, with cells of {} by {}",
            count(flow.grid.rows(), "row"),
            count(flow.grid.columns(), "column"),
            span(lattice.column_widths.iter().copied(), length),
            span(lattice.row_heights.iter().copied(), length)
        ),
        None => {
            let areas = (0..flow.grid.cells_per_layer()).map(|index| flow.grid.area(flow.grid.cell(index)));
            format!(
                "{} of {}",
                count(flow.grid.cells_per_layer(), "polygon"),
                span(areas, &format!("{length}²"))
            )
        }
    };
    let mut text = format!(
        "{} of {cells}; {} by {} in all.",
        count(flow.layers(), "layer"),
        number(size.x),
        amount(size.y, length)
    );
    for (child, grid) in flow.children.iter().zip(2..) {
        text += &format!(
            " Grid {grid} ({}) makes a block of {} by {} cells {} times finer, in {}.",
            child.name,
            child.refinement.rows.len(),
            child.refinement.columns.len(),
            child.refinement.cells_across,
            count(child.flow.layers(), "layer")
        );
    }
    text
}

fn location(flow: &FlowModel) -> String {
    let Some(placement) = &flow.grid.placement else {
        return "The grid has not been placed on the earth. Coordinates are its own, and the top of the map is taken as north.".into();
    };
    let system = placement.crs.as_ref().map_or("No coordinate system is named", |crs| &crs.name);
    let [east, north] = placement.origin.map(|value| number_to(value, 9));
    let turn = match placement.rotation {
        0.0 => "it is not rotated".into(),
        angle @ ..0.0 => format!("it is turned {}° clockwise", number(-angle)),
        angle => format!("it is turned {}° anticlockwise", number(angle)),
    };
    format!(
        "{system}. The grid's origin is at {east}\u{a0}E, {north}\u{a0}N, and {turn}. North on the maps is that of the coordinates."
    )
}

/// Empty if both are known, and so speak for themselves.
fn units(flow: &FlowModel) -> String {
    match (flow.grid.length_unit == LengthUnit::Undefined, flow.time_unit == TimeUnit::Undefined) {
        (true, true) => "The model names no units: L stands for its length, and T for its time.",
        (true, false) => "The model names no unit of length: L stands for it.",
        (false, true) => "The model names no unit of time: T stands for it.",
        (false, false) => "",
    }
    .into()
}

fn time(study: &Study) -> String {
    let (flow, calendar) = (&study.project.flow, study.project.calendar());
    let (all, steady) = (flow.periods.len(), flow.periods.iter().filter(|period| period.steady).count());
    let (unit, steps) = (flow.time_unit.symbol(), flow.periods.iter().map(|period| period.steps).sum());
    let (duration, lengths) =
        (amount(calendar.end(), unit), span(flow.periods.iter().map(|period| period.length), unit));
    let mut text = match (all, steady) {
        (1, 1) => {
            format!("Steady state: the levels that are reached in the long run. Volumes are for {duration}.")
        }
        (1, _) => format!("Transient: one period of {duration}, in {}.", count(steps, "time step")),
        _ => {
            let state = match steady {
                0 => "All are transient".into(),
                _ if steady == all => "Each is at steady state".into(),
                _ => {
                    let places = Vec::from_iter((0..all).filter(|&period| flow.periods[period].steady));
                    let [noun, verb] = if steady == 1 { ["Period", "is"] } else { ["Periods", "are"] };
                    format!("{noun} {} {verb} at steady state", phrases::runs(&places))
                }
            };
            format!(
                "{} of {lengths}, {duration} in all, in {}. {state}.",
                count(all, "period"),
                count(steps, "time step")
            )
        }
    };
    if let Some((start, end)) = calendar.start().zip(calendar.date(calendar.end())) {
        text += &format!(" It starts on {}, and ends as {} begins.", start.label(), end.label());
    }
    if steady < all && !study.limits.is_empty() {
        text += " A limit is checked at the end of its period, and not in between.";
    }
    text
}

fn boundaries(flow: &FlowModel) -> String {
    let length = flow.grid.length_unit.symbol();
    let mut heads = Vec::new();
    for (model, layer) in
        flow.models().flat_map(|model| model.aquifer.layers.iter().map(move |layer| (model, layer)))
    {
        let fixed = (0..model.grid.cells_per_layer())
            .filter(|&index| layer.status.at(index) == CellStatus::ConstantHead);
        heads.extend(fixed.map(|index| layer.starting_head.at(index)));
    }
    let mut parts = Vec::new();
    if !heads.is_empty() {
        parts.push(format!(
            "constant heads of {} in {}",
            span(heads.iter().copied(), length),
            count(heads.len(), "cell")
        ));
    }
    let packages = || {
        flow.models()
            .enumerate()
            .flat_map(|(number, model)| model.boundaries.packages().map(move |package| (number, package)))
    };
    for kind in packages().map(|(_, package)| package.kind()).collect::<BTreeSet<_>>() {
        let alike = packages().filter(|(_, package)| package.kind() == kind);
        let cells: BTreeSet<_> = alike
            .flat_map(|(number, package)| {
                package.cells(0..flow.periods.len()).into_iter().map(move |cell| (number, cell))
            })
            .collect();
        let name = kind.labels().whole;
        parts.push(match kind {
            PackageKind::Recharge => {
                let schedules = flow.models().flat_map(|model| model.boundaries.all::<kind::Recharge>());
                let fluxes = schedules
                    .flat_map(|schedule| schedule.values())
                    .flat_map(|recharge| recharge.flux.stored());
                format!(
                    "{name} of {}",
                    span(fluxes.copied(), &format!("{length}/{}", flow.time_unit.symbol()))
                )
            }
            PackageKind::Streams => format!("{name} of {} reaches", reaches(flow, 0).len()),
            _ if cells.is_empty() => name.into(),
            _ => format!("{name} in {}", count(cells.len(), "cell")),
        });
    }
    let barriers: usize = flow.models().map(|model| model.aquifer.barriers.len()).sum();
    if barriers > 0 {
        parts.push(format!("barriers on {}", count(barriers, "cell face")));
    }
    match parts.is_empty() {
        true => "No water crosses the model's edges.".into(),
        false => format!("{}. Elsewhere no water crosses the model's edges.", capitalized(&parts.join("; "))),
    }
}

fn energy(study: &Study) -> String {
    let management = &study.project.management;
    if !management.pays_for_energy() {
        return String::new();
    }
    format!(
        "{} a kWh, with pumps that are {} efficient. The lift is from the water level in each well.",
        amount(management.objective.tariff, &management.objective.unit),
        span(management.lifts().map(|(_, _, lift)| 100.0 * lift.efficiency), "") + "%"
    )
}

fn method(study: &Study) -> String {
    let (project, solution) = (study.project, study.solution);
    let management = &project.management;
    let how = match project.method_kind() {
        _ if matches!(solution.status, Status::Evaluated | Status::Formulated) => {
            return "Nothing was optimized.".into();
        }
        _ if management.reliability.is_some() => {
            let kind = if management.pays_for_energy() { "Quadratic" } else { "Linear" };
            let rounds = count(solution.iterations.len(), "iteration");
            format!("{kind} programming on the simulated responses of every realization, in {rounds}")
        }
        _ if management.pays_for_energy() => {
            format!(
                "Quadratic programming on the simulated responses, in {}",
                count(solution.iterations.len(), "iteration")
            )
        }
        MethodKind::Sequential => {
            format!("Sequential linear programming, in {}", count(solution.iterations.len(), "iteration"))
        }
        _ if management.pays_for_energy() => {
            "Quadratic programming on the aquifer's response to each well".into()
        }
        _ if management.method.saved_response.is_some() => {
            "Linear programming on saved responses to each well".into()
        }
        _ => "Linear programming on the aquifer's simulated response to each well".into(),
    };
    let sites = if management.binary_variables.is_empty() {
        ""
    } else {
        ", with branch and bound to choose the sites"
    };
    let response = if project.is_linear() { "responds" } else { "does not respond" };
    format!("{how}{sites}. The aquifer {response} to pumping in exact proportion.")
}

fn checked(study: &Study) -> String {
    let mut sentences =
        Vec::from_iter((!study.solution.variables.is_empty()).then(|| answer::check(study)).flatten());
    sentences.extend((!study.has_plan()).then(|| "There is no plan to simulate.".into()));
    if let Some(simulation) = study.simulation {
        let discrepancy = budget::discrepancy(simulation);
        sentences.push(match discrepancy < 0.01 {
            true => "The simulation's inflow and outflow agree to within 0.01%.".into(),
            false => {
                format!("The simulation's inflow and outflow differ by up to {}%.", number_to(discrepancy, 2))
            }
        });
    }
    if study.limits.iter().any(|placed| !placed.limit.measure.is_flow()) {
        sentences.push("A cell's head is a mean over the cell: the level in a pumped well is lower.".into());
    }
    sentences.join(" ")
}
