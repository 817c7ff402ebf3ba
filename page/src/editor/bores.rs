//! Wells that have a bore, and so a water level of their own.

use std::collections::HashSet;

use gwm::model::{
    Bore, Cell, Direction, FlowModel, FlowVariable, Item, LengthUnit, Limit, ManagedBore, ManagedWell,
    Management, Measure, MultiNodeWells, Openings, Project, Quantity, Relation, WellCell,
};

use super::draft::Draft;
use super::placing::check_site;
use super::{Checked, Editor, names};
use crate::wording;

/// What the page calls a bore: by its well, unless that has several.
pub fn bore_label<'a>(problem: &'a Management, bore: &'a str) -> &'a str {
    problem.find_bore(bore).filter(|(well, _)| well.bores.len() == 1).map_or(bore, |(well, _)| &well.name)
}

fn bores(problem: &Management) -> impl Iterator<Item = &Bore> + Clone {
    problem.flow_variables.iter().flat_map(|well| &well.bores).map(|part| &part.bore)
}

/// The name of the bore that has this label, or else this name.
pub(super) fn labelled_bore(problem: &Management, text: &str) -> Checked<String> {
    let labelled = bores(problem).find(|bore| bore_label(problem, &bore.name).eq_ignore_ascii_case(text));
    match labelled {
        Some(bore) => Ok(bore.name.clone()),
        None if matches!(names::find(problem, text, false), Some(Item::FlowVariable(_))) => {
            Err(format!("Give {text} a radius first; of several bores, name one."))
        }
        None => Err(format!("No well is called {text}.")),
    }
}

/// The bore in the column of `near`, or else the first.
pub(super) fn likely_bore(problem: &Management, near: Option<Cell>) -> Checked<String> {
    let is_there =
        |site: &Cell| near.is_some_and(|near| (site.model, site.place) == (near.model, near.place));
    let found = bores(problem).find(|bore| bore.sites().iter().any(is_there)).or(bores(problem).next());
    Ok(found
        .ok_or("Only a well with a radius has a water level of its own: give one a radius first.")?
        .name
        .clone())
}

/// The highest cell in which the bore takes water.
pub(super) fn wet_cell(flow: &FlowModel, bore: &Bore) -> Option<Cell> {
    let cells = if bore.is_sound(flow) { bore.cells(flow) } else { Vec::new() };
    cells.into_iter().find(|&cell| check_site(flow, cell).is_ok())
}

/// Refuses a bore that could yield nothing where it stands.
pub(super) fn check_bore(flow: &FlowModel, bore: &Bore) -> Checked {
    bore.sites()
        .into_iter()
        .filter(|&site| !flow.contains(site))
        .try_for_each(|site| check_site(flow, site))?;
    let sites = bore.sites();
    if sites.iter().any(|site| site.model != sites[0].model) {
        return Err("A bore must lie in one grid.".to_owned());
    }
    let cell = wet_cell(flow, bore).ok_or("The well would be open to no active cell.")?;
    let covered = bore.cells(flow).into_iter().find(|&cell| flow.covering_child(cell).is_some());
    covered.map_or(Ok(()), |cell| check_site(flow, cell))?;
    let widest = flow.equivalent_radius(cell);
    if bore.losses().iter().any(|loss| loss.radius().is_some_and(|radius| radius >= widest)) {
        let widest = wording::amount(widest, &wording::length_unit(flow));
        return Err(format!("In a cell of this size, a well's radius must be under {widest}."));
    }
    Ok(())
}

/// `stem`, numbered if a bore has that name.
pub(super) fn unused_bore_name(project: &Project, stem: &str) -> String {
    let packages = project.flow.models().flat_map(|model| model.boundaries.all::<MultiNodeWells>());
    let fixed = packages.flat_map(|package| &package.wells).map(|well| &well.bore);
    let taken: HashSet<String> =
        fixed.chain(bores(&project.management)).map(|bore| bore.name.to_uppercase()).collect();
    let numbered = (2..).map(|count| format!("{stem}_{count}"));
    [stem.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| !taken.contains(&name.to_uppercase()))
        .unwrap_or_default()
}

/// A bore that is screened through the cells of a well that has none. Its radius stands in for one to be typed.
pub(super) fn first_bore(project: &Project, well: &FlowVariable) -> Checked<Bore> {
    let (flow, site) = (&project.flow, well.cells.first().ok_or("The well has no cell.")?.cell);
    if well.cells.iter().any(|part| (part.cell.model, part.cell.place) != (site.model, site.place)) {
        return Err("A bore is vertical, and this well's cells are not above one another.".to_owned());
    }
    well.cells
        .iter()
        .filter(|part| !flow.contains(part.cell))
        .try_for_each(|part| check_site(flow, part.cell))?;
    let (FlowModel { aquifer, grid, .. }, layers) =
        (flow.model_of(site), well.cells.iter().map(|part| part.cell.layer));
    let [highest, lowest] = [layers.clone().min(), layers.max()].map(Option::unwrap_or_default);
    let ends = [aquifer.layer_top(highest), &aquifer.layers[lowest].bottom]
        .map(|field| field.at(grid.plan_index(site)));
    Ok(Bore::screened(unused_bore_name(project, &well.name), site, ends, usual_radius(flow)))
}

pub(super) fn usual_radius(flow: &FlowModel) -> f64 {
    match flow.grid.length_unit {
        LengthUnit::Feet => 0.5,
        LengthUnit::Centimeters => 15.0,
        LengthUnit::Meters | LengthUnit::Undefined => 0.15,
    }
}

/// Gives a copy of a well bores of its own, and moves to them what measures their levels in its periods.
pub(super) fn part_bores(project: &mut Project, copy: usize) {
    for index in 0..project.management.flow_variables[copy].bores.len() {
        let name = unused_bore_name(project, &project.management.flow_variables[copy].name);
        let Management { flow_variables, limits, state_variables, .. } = &mut project.management;
        let well = &mut flow_variables[copy];
        let old = std::mem::replace(&mut well.bores[index].bore.name, name.clone());
        let limited = limits.iter_mut().filter_map(|Limit { measure, period, .. }| match measure {
            Measure::WellHead { bore } => Some((bore, *period)),
            _ => None,
        });
        let measured = state_variables.iter_mut().filter_map(|state| match &mut state.quantity {
            Quantity::WellHead { bore, period } => Some((bore, *period)),
            _ => None,
        });
        for (bore, _) in
            limited.chain(measured).filter(|(bore, period)| **bore == old && well.periods.contains(period))
        {
            name.clone_into(bore);
        }
    }
}

impl Draft {
    pub(super) fn set_bore(&mut self, index: usize, bore: Bore) -> Checked {
        check_bore(self.flow(), &bore)?;
        let well = &mut self.problem().flow_variables[index];
        let share = well.bores.first().map_or(1.0, |part| part.share);
        (well.cells, well.bores) = (Vec::new(), vec![ManagedBore { bore, share }]);
        Ok(())
    }

    /// Makes the well a plain one, in the highest cell that it was open to.
    pub(super) fn remove_bore(&mut self, index: usize) -> Checked {
        let (flow, well) = (&self.project.flow, &mut self.project.management.flow_variables[index]);
        let Some(ManagedBore { bore, .. }) = well.bores.first() else { return Ok(()) };
        let cell = wet_cell(flow, bore).or(bore.sites().first().copied()).ok_or("The well has no cell.")?;
        (well.cells, well.bores) = (vec![WellCell { cell, share: 1.0 }], Vec::new());
        self.note_with(
            "Without a bore, it draws from one cell",
            Item::FlowVariable(index),
            &cell.to_string(),
        );
        self.delete_levels_without_bores();
        Ok(())
    }

    pub(super) fn delete_levels_without_bores(&mut self) {
        let lost = self.project.management.levels_without_bores();
        self.delete_because(&lost, "with the bore whose level was measured");
    }

    /// Limits the level in each of the well's bores, in each of its periods that has no such limit.
    fn limit_levels(&mut self, whole: &ManagedWell) -> Checked<Vec<Item>> {
        let well = self.problem().flow_variables[whole.first()].clone();
        let relation =
            if well.direction == Direction::Withdrawal { Relation::AtLeast } else { Relation::AtMost };
        let mut added = Vec::new();
        for (place, ManagedBore { bore, .. }) in well.bores.iter().enumerate() {
            let (bound, count) = (likely_level(self.flow(), bore, relation)?, self.flow().periods.len());
            let problem = self.problem();
            let stem = names::numbered(problem, "wl");
            for period in 0..count {
                let Some(acting) = whole.variable_in(problem, period) else { continue };
                let measure =
                    Measure::WellHead { bore: problem.flow_variables[acting].bores[place].bore.name.clone() };
                let is_it = |limit: &Limit| {
                    (&limit.measure, limit.relation, limit.period) == (&measure, relation, period)
                };
                if !problem.limits.iter().any(is_it) {
                    let name = if well.periods.len() > 1 || whole.has_schedule() {
                        names::fresh_for_period(problem, &stem, period)
                    } else {
                        stem.clone()
                    };
                    added.push(Item::Limit(problem.limits.len()));
                    problem.limits.push(Limit::new(name, measure, relation, bound, period));
                }
            }
        }
        if added.is_empty() {
            Err(format!("The level in {} is limited already.", whole.name))
        } else {
            Ok(added)
        }
    }
}

/// Half way from the starting head to the bottom of the bore, or as far above it for a well that injects.
fn likely_level(flow: &FlowModel, bore: &Bore, relation: Relation) -> Checked<f64> {
    let cell = wet_cell(flow, bore).ok_or("The well is open to no active cell.")?;
    let model = flow.model_of(cell);
    let (layer, place) = (&model.aquifer.layers[cell.layer], model.grid.plan_index(cell));
    let bottom = match &bore.openings {
        Openings::Screens { screens, .. } => {
            screens.iter().map(|screen| screen.bottom).fold(f64::INFINITY, f64::min)
        }
        Openings::Cells(_) => layer.bottom.at(place),
    };
    let start = layer.starting_head.at(place);
    let half = (start - bottom).abs() / 2.0;
    Ok(if relation == Relation::AtLeast { start - half } else { start + half }.round())
}

impl Editor {
    /// Adds limits on the water level in a well that has a bore, and selects that of the period shown.
    pub fn limit_levels(&mut self, well: usize) {
        let Some(whole) = self.timetable().well(well).cloned() else { return };
        let added = self.command("Limit the water level", |draft| {
            let added = draft.limit_levels(&whole)?;
            draft.note("Added, at a level that is only a guess", added.iter().copied());
            Ok(added)
        });
        let limits = &self.project.management.limits;
        let is_shown =
            |item: &&Item| matches!(item, Item::Limit(index) if limits[*index].period == self.period);
        if let Some(&limit) = added.iter().flatten().find(is_shown).or(added.iter().flatten().next()) {
            self.select(vec![limit]);
        }
    }
}
