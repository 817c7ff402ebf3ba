//! The problems that are most often posed, each from a few answers.

use gwm::model::{
    AreaKind, Cell, Direction, FlowVariable, Goal, Item, Limit, Measure, MethodKind, Objective, Project,
    Relation, Weighting, WellCell,
};

use super::naming::Namer;
use super::picture::Tone;
use super::region::Region;
use super::{Change, Form, candidates};
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Domain};
use crate::editor::{Checked, schedule};
use crate::wording::{self, Unit};

const MOST_CANDIDATES: f64 = 200.0;

#[derive(Clone, Copy, PartialEq)]
enum Starter {
    Dewater,
    Yield,
    Demand,
    Contain,
}

/// Each with its name and what it asks of the optimizer.
const STARTERS: [(Starter, &str, &str); 4] = [
    (
        Starter::Dewater,
        "Dewater an area",
        "The least pumping that holds the head down in every cell of the area.",
    ),
    (
        Starter::Yield,
        "The greatest yield",
        "The most pumping that keeps the drawdown within a limit in every cell of the area.",
    ),
    (
        Starter::Demand,
        "Meet a demand",
        "The cheapest plan that supplies the demand, with the drawdown within a limit in every cell of the area.",
    ),
    (
        Starter::Contain,
        "Contain an area",
        "The least pumping that makes water flow inward all round the area.",
    ),
];

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let (starter, title, meaning) = STARTERS[form.choice("Problem", &STARTERS.map(|starter| starter.1), 0)];
    form.say(meaning);
    form.action = "Pose it";
    let flow = &project.flow;
    let layers: Vec<String> = (1..=flow.layers()).map(|number| number.to_string()).collect();
    let layer = if layers.len() > 1 {
        form.choice("Layer", &layers, form.standpoint.layer.min(layers.len() - 1))
    } else {
        0
    };
    let mut region =
        Region::ask(project, form, "Area", layer, matches!(starter, Starter::Yield | Starter::Demand));
    let bound = starter.ask_bound(project, form);
    let demands = (starter == Starter::Demand).then(|| ask_demands(project, form)).transpose();
    let periods = match flow.periods.len() {
        1 => Ok(vec![0]),
        count => form.parsed("In periods", "", "all", |text| parse::periods(text, count)),
    };
    let new_wells = ask_wells(project, form);
    let has_constraints = project.management.constraints().next().is_some();
    let replaces = has_constraints && form.check("Remove the limits and sums that there are", false);

    let area = region.active_cells(project, form);
    let mut sites = Vec::new();
    if let Ok(area) = &area {
        let around = (starter == Starter::Dewater).then(|| candidates::fringe(project, &region.plan, area));
        let count = new_wells.as_ref().map_or(0, |wells| wells.0);
        sites = candidates::spread(
            &region.plan,
            &around.filter(|cells| !cells.is_empty()).unwrap_or_else(|| area.clone()),
            count,
        );
        region.picture.cells(&region.plan, area, Tone::New);
        sites.iter().for_each(|&site| region.picture.dot(region.plan.centre(site), "", Tone::New));
    }
    form.picture(region.picture);
    let (area, bound, demands, periods, (_, maximum)) = (area?, bound?, demands?, periods?, new_wells?);
    let maximum = maximum.transpose()?.unwrap_or_default();
    form.say(&format!("One limit covers {}.", wording::count(area.len(), "cell")));

    Change::by(project, title, |draft| {
        if replaces {
            let constraints: Vec<Item> = draft.problem().constraints().map(|(item, _)| item).collect();
            draft.delete(&constraints);
        }
        add_wells(draft, &sites, maximum);
        let limit = starter.add_limits(draft, region.name.as_deref(), area, bound, &periods);
        starter.set_objective(draft);
        if let Some(demands) = demands {
            let all: Vec<usize> = (0..draft.problem().flow_variables.len()).collect();
            schedule::give_schedules(&mut draft.project, &all);
            schedule::set_demands(&mut draft.project, &demands)?;
        }
        Ok(vec![limit])
    })
}

/// How many wells to add, and their maximum if there are any.
fn ask_wells(project: &Project, form: &mut Form) -> Checked<(usize, Option<Checked<f64>>)> {
    let pumps = project.management.flow_variables.iter().any(|well| well.direction == Direction::Withdrawal);
    let count =
        form.parsed("Wells to add", "", if pumps { "0" } else { "8" }, |text| {
            match parse::number(text, Domain::Whole)? {
                count if count > MOST_CANDIDATES => Err(format!("Add up to {MOST_CANDIDATES} at a time.")),
                count if count == 0.0 && !pumps => {
                    Err("The project has no well that pumps, so add some.".into())
                }
                count => Ok(count as usize),
            }
        })?;
    Ok((count, (count > 0).then(|| candidates::ask_rate(project, form, "Maximum of each"))))
}

fn ask_demands(project: &Project, form: &mut Form) -> Checked<Vec<Option<f64>>> {
    let (unit, count) = (Unit::rate(project), project.flow.periods.len());
    let hint = if count > 1 { format!("{unit}; or 5; 8; … by period") } else { unit.symbol.clone() };
    form.parsed("Demand", &hint, "", |text| {
        let rates = text
            .split([';', '\t'])
            .map(|part| parse::amount(part.trim(), &unit, Domain::NotNegative).map(Some));
        match rates.collect::<Checked<Vec<_>>>()? {
            rates if rates.len() == 1 => Ok(vec![rates[0]; count]),
            rates if rates.len() == count => Ok(rates),
            rates => Err(format!(
                "{} for {}: give one for all, or one for each.",
                wording::count(rates.len(), "rate"),
                wording::count(count, "period")
            )),
        }
    })
}

fn add_wells(draft: &mut Draft, sites: &[Cell], maximum: f64) {
    let mut namer = Namer::of(draft.problem());
    for (&cell, name) in sites.iter().zip(Namer::series(draft.problem(), "Q")) {
        let well = candidates::well(&draft.project, vec![WellCell { cell, share: 1.0 }], maximum);
        draft.problem().flow_variables.push(FlowVariable { name: namer.take(&name, ""), ..well });
    }
}

impl Starter {
    fn ask_bound(self, project: &Project, form: &mut Form) -> Checked<f64> {
        let length = wording::length_unit(&project.flow);
        match self {
            Self::Dewater => form.number("Head at most", &length, None, Domain::Any),
            Self::Yield | Self::Demand => form.number("Drawdown at most", &length, None, Domain::NotNegative),
            Self::Contain => form.number("Inward gradient at least", "", Some(0.0001), Domain::NotNegative),
        }
    }

    /// Returns the first.
    fn add_limits(
        self,
        draft: &mut Draft,
        area_name: Option<&str>,
        area: Vec<Cell>,
        bound: f64,
        periods: &[usize],
    ) -> Item {
        let (usual, kind, relation) = match self {
            Self::Dewater => ("Dry", AreaKind::Head, Relation::AtMost),
            Self::Yield | Self::Demand => ("Drawdown", AreaKind::Drawdown, Relation::AtMost),
            Self::Contain => ("Inward", AreaKind::InwardGradient, Relation::AtLeast),
        };
        let name =
            area_name.map(Namer::legal).filter(|name| !name.is_empty()).unwrap_or_else(|| usual.into());
        let (measure, problem) = (Measure::area(kind, area), draft.problem());
        let (mut namer, first) = (Namer::of(problem), problem.limits.len());
        for &period in periods {
            let name = namer.take_for(&name, period, periods.len());
            problem.limits.push(Limit::new(name, measure.clone(), relation, bound, period));
        }
        Item::Limit(first)
    }

    /// Only a demand is met at the costs that the wells have; the others count water.
    fn set_objective(self, draft: &mut Draft) {
        let is_steady = draft.flow().periods.len() == 1;
        let problem = draft.problem();
        let has_costs =
            problem.flow_variables.iter().any(|well| well.lift.is_some() || ![0.0, 1.0].contains(&well.cost))
                || problem.binary_variables.iter().any(|site| site.cost != 0.0)
                || problem.external_variables.iter().any(|variable| variable.cost != 0.0)
                || problem.state_variables.iter().any(|variable| variable.cost != 0.0);
        let goal = if self == Self::Yield { Goal::Maximize } else { Goal::Minimize };
        let keeps_costs = has_costs && self != Self::Yield && problem.objective.goal == goal;
        if !matches!(problem.method.kind, MethodKind::Linear | MethodKind::Sequential) {
            problem.method.kind = MethodKind::Linear;
        }
        if !keeps_costs {
            let weighting = if is_steady { Weighting::None } else { Weighting::All };
            problem.objective = Objective { goal, weighting, ..Objective::default() };
            let items: Vec<Item> = problem.variables().map(|(item, _)| item).collect();
            items
                .into_iter()
                .for_each(|item| problem.cost_mut(item).into_iter().for_each(|cost| *cost = 0.0));
            for well in &mut problem.flow_variables {
                (well.cost, well.lift) = (f64::from(well.direction == Direction::Withdrawal), None);
            }
        }
        if has_costs {
            draft.remark(match keeps_costs {
                true => "The objective stays the costs that the project has.",
                false => "The objective becomes the water that is pumped, in place of the costs that the project has.",
            });
        }
        draft.choose_method();
    }
}
