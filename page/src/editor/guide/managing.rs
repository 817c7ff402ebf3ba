//! Turns a model's fixed wells into variables.

use std::collections::{BTreeMap, HashSet};

use gwm::model::{
    Cell, Direction, FlowModel, FlowVariable, Goal, Item, LimitedWells, Listed, MultiNodeWells, OfKind,
    Project, Well, WellCell,
};

use super::naming::Namer;
use super::picture::Tone;
use super::region::Region;
use super::{Change, Form, candidates};
use crate::editor::Checked;
use crate::editor::draft::Draft;
use crate::editor::parse::{self, Domain};
use crate::editor::placing::check_site;
use crate::plan::site;
use crate::wording::{self, Unit};

/// Each takes a solve of the flow model, or a row of the program.
const MOST_VARIABLES: usize = 20_000;

/// By cell and whether it injects: its rate in each period, never negative.
type Fixed = BTreeMap<(Cell, bool), Vec<f64>>;

/// Those in cells where a managed well could stand.
fn fixed_wells(flow: &FlowModel) -> Fixed {
    let mut found = Fixed::new();
    for (model, own) in flow.models().enumerate() {
        for period in 0..flow.periods.len() {
            for well in own.boundaries.entries::<Well>(period).filter(|well| well.rate != 0.0) {
                let key = (Cell { model, ..well.cell }, well.rate > 0.0);
                found.entry(key).or_insert_with(|| vec![0.0; flow.periods.len()])[period] += well.rate.abs();
            }
        }
    }
    found.retain(|&(cell, _), _| check_site(flow, cell).is_ok());
    found
}

fn greatest(rates: &[f64]) -> f64 {
    rates.iter().copied().fold(0.0, f64::max)
}

pub(super) fn guide(project: &Project, form: &mut Form) -> Checked<Change> {
    let (flow, unit) = (&project.flow, Unit::rate(project));
    let mut wells = fixed_wells(flow);
    let has_bores = |model: &FlowModel| {
        model.boundaries.get::<MultiNodeWells>().is_some() || model.boundaries.get::<LimitedWells>().is_some()
    };
    if flow.models().any(has_bores) {
        form.warn("Multi-node wells stay fixed: only those of the WEL package can be managed here.");
    }
    if wells.is_empty() {
        return Err("This model has no fixed well that pumps in an active cell.".into());
    }
    form.say("The optimizer will choose the rates of these wells, which the model now fixes.");
    form.action = "Manage them";
    // Wells that inject often stand for inflow at the model's edge, so they are not taken unasked.
    if wells.keys().any(|key| key.1) && wells.keys().any(|key| !key.1) {
        let chosen = form.choice("Wells that", &["Pump out", "Inject", "Do either"], 0);
        wells.retain(|&(_, injects), _| chosen == 2 || injects == (chosen == 1));
    }
    let mut region = Region::ask(project, form, "Within", 0, true);
    let least =
        form.parsed("Of at least", &unit.symbol, "0", |text| parse::amount(text, &unit, Domain::NotNegative));
    let factor = form.number("Maximum", "× its greatest rate", Some(2.0), Domain::Positive);
    let by_period = flow.periods.len() > 1
        && form.choice("A new rate", &["Where it changes now", "In every period"], 0) == 1;
    let from_present =
        form.choice("Drawdown is measured from", &["The present pumping", "No pumping"], 0) == 0;
    let inside = region.cells(form).map(|cells| cells.into_iter().map(site).collect::<HashSet<Cell>>());
    if let (Ok(inside), Ok(least)) = (&inside, &least) {
        let is_inside = |cell| inside.contains(&site(region.plan.showing(cell)));
        wells.retain(|&(cell, _), rates| is_inside(cell) && greatest(rates) >= *least);
    }
    wells.keys().for_each(|&(cell, _)| region.picture.dot(region.plan.centre(cell), "", Tone::New));
    form.picture(region.picture);
    let (_, _, factor) = (inside?, least?, factor?);
    if wells.is_empty() {
        return Err("No fixed well is among those chosen.".into());
    }

    let (mut namer, mut series) = (Namer::of(&project.management), Namer::series(&project.management, "Q"));
    let (mut variables, mut rows) = (Vec::new(), Vec::new());
    for (&(cell, injects), rates) in &wells {
        let stem = series.next().unwrap_or_default();
        let direction = if injects { Direction::Injection } else { Direction::Withdrawal };
        let well = candidates::well(project, vec![WellCell { cell, share: 1.0 }], factor * greatest(rates));
        let spells = well.periods.chunk_by(|&a, &b| !by_period && rates[a] == rates[b]);
        let spells: Vec<&[usize]> = spells.filter(|spell| by_period || rates[spell[0]] > 0.0).collect();
        variables.extend(spells.iter().map(|spell| FlowVariable {
            name: namer.take_for(&stem, spell[0], spells.len()),
            direction,
            periods: spell.to_vec(),
            reference_rate: if from_present { rates[spell[0]] } else { 0.0 },
            cost: f64::from(!injects),
            ..well.clone()
        }));
        rows.push(vec![stem, cell.to_string(), unit.amount(greatest(rates)), unit.amount(well.maximum)]);
        if variables.len() > MOST_VARIABLES {
            return Err(format!(
                "That makes more than {}. Choose fewer wells.",
                wording::count(MOST_VARIABLES, "rate")
            ));
        }
    }
    form.table(&["Well", "Cell", "Greatest rate now", "Maximum"], &rows);
    Change::by(project, &format!("Manage {}", wording::count(wells.len(), "well")), |draft| {
        remove_fixed(draft, &wells);
        let first = draft.problem().flow_variables.len();
        if draft.problem().variables().next().is_none() {
            draft.problem().objective.goal = Goal::Maximize;
            draft.remark("The objective is the most pumping. Next, add limits, or pose a common problem.");
        }
        draft.problem().flow_variables.extend(variables);
        Ok(vec![Item::FlowVariable(first)])
    })
}

fn remove_fixed(draft: &mut Draft, wells: &Fixed) {
    for model in 0..=draft.project.flow.children.len() {
        draft.on_grid(model, |draft| {
            for listed in draft.flow_mut().boundaries.packages_mut().filter_map(Listed::<Well>::of_mut) {
                let is_managed =
                    |well: &Well| wells.contains_key(&(Cell { model, ..well.cell }, well.rate > 0.0));
                listed.values_mut().for_each(|list| list.retain(|well| !is_managed(well)));
                if listed.values().all(Vec::is_empty) {
                    listed.changes.clear();
                }
            }
        });
    }
}
