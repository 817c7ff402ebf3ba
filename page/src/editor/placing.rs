//! New wells and limits.

use std::collections::{HashMap, HashSet};

use gwm::model::{
    Cell, CellStatus, FlowModel, FlowVariable, Item, Limit, Measure, ReachId, Tiling, WellCell,
};

use super::draft::Draft;
use super::setting::Pen;
use super::{Checked, LimitKind, Setting, names};
use crate::plan::{Level, Plan, reaches};

/// Refuses a cell whose head no well can change.
pub(super) fn check_site(flow: &FlowModel, cell: Cell) -> Checked {
    match flow.contains(cell).then(|| flow.status(cell)) {
        _ if flow.covering_child(cell).is_some() => {
            Err(format!("A refined grid covers {cell}; choose one of its cells."))
        }
        Some(CellStatus::Active) => Ok(()),
        Some(CellStatus::ConstantHead) => {
            Err(format!("The head is constant at {cell}; choose another cell."))
        }
        Some(CellStatus::Inactive) => Err(format!("The cell at {cell} is inactive; choose another.")),
        None => Err(format!("The grid has no {cell}.")),
    }
}

/// Refuses ends that are the same or have no head. One of them may be constant.
pub(super) fn check_arrow(flow: &FlowModel, higher: Cell, lower: Cell) -> Checked {
    if higher == lower {
        return Err("Drag from the cell with the higher head to the cell with the lower.".to_owned());
    }
    let lacks_head = |&cell: &Cell| !flow.contains(cell) || flow.status(cell) == CellStatus::Inactive;
    [higher, lower].into_iter().filter(lacks_head).try_for_each(|cell| check_site(flow, cell))
}

/// Between the centres of two cells; 0 if either is outside the grid.
pub(super) fn centre_distance(flow: &FlowModel, a: Cell, b: Cell) -> f64 {
    if !(flow.contains(a) && flow.contains(b)) {
        return 0.0;
    }
    let along = |sizes: &[f64], a: usize, b: usize| {
        sizes[a.min(b)..=a.max(b)].iter().sum::<f64>() - sizes[a].midpoint(sizes[b])
    };
    let elevation = |cell: Cell| {
        let model = flow.model_of(cell);
        let (aquifer, index) = (&model.aquifer, model.grid.plan_index(cell));
        aquifer.layer_top(cell.layer).at(index).midpoint(aquifer.layers[cell.layer].bottom.at(index))
    };
    let is_level = [Level::of(flow, a), Level::of(flow, b)]
        .iter()
        .any(|level| level.shows(flow, a) && level.shows(flow, b));
    let across = match &flow.model_of(a).grid.tiling {
        _ if a.model != b.model => {
            let plan = Plan::new(flow, Level::default());
            (plan.centre(a) - plan.centre(b)).length()
        }
        Tiling::Rectangular(lattice) => along(&lattice.row_heights, a.row(), b.row()).hypot(along(
            &lattice.column_widths,
            a.column(),
            b.column(),
        )),
        Tiling::Vertices(polygons) => {
            let [from, to] = [a, b].map(|cell| polygons.cells[cell.column()].centre);
            (from[0] - to[0]).hypot(from[1] - to[1])
        }
    };
    across.hypot(if is_level { 0.0 } else { elevation(a) - elevation(b) })
}

/// A measure of `kind`, from those of the places given that it needs. No bore is given, so a level is a cell's.
pub(super) fn measure(
    flow: &FlowModel,
    kind: LimitKind,
    [cell, lower]: [Cell; 2],
    reach: ReachId,
) -> Measure {
    match kind {
        LimitKind::Head | LimitKind::WellLevel => Measure::Head { cell },
        LimitKind::Drawdown => Measure::Drawdown { cell },
        LimitKind::HeadDifference => Measure::HeadDifference { higher: cell, lower },
        LimitKind::Gradient => {
            Measure::Gradient { higher: cell, lower, distance: centre_distance(flow, cell, lower) }
        }
        LimitKind::Streamflow => Measure::Streamflow { reach },
        LimitKind::Depletion => Measure::Depletion { reach },
        LimitKind::Leakage => Measure::Leakage { reach },
    }
}

pub(super) const FIRST_REACH: ReachId = ReachId { model: 0, segment: 0, reach: 0 };

/// Every `spacing`th cell along `course` that can take a limit of `kind`, with what it would measure.
pub(super) fn limit_sites(
    flow: &FlowModel,
    kind: LimitKind,
    course: &[Cell],
    spacing: usize,
    period: usize,
) -> Vec<(Cell, Measure)> {
    let reach_in: HashMap<Cell, ReachId> = match kind.is_on_stream() {
        true => reaches(flow, period).into_iter().map(|(reach, cell)| (cell, reach)).collect(),
        false => HashMap::new(),
    };
    let site = |&cell: &Cell| {
        let reach = match kind.is_on_stream() {
            true => *reach_in.get(&cell)?,
            false => check_site(flow, cell).ok().map(|()| FIRST_REACH)?,
        };
        Some((cell, measure(flow, kind, [cell, cell], reach)))
    };
    course.iter().filter_map(site).step_by(spacing.max(1)).collect()
}

impl Draft {
    pub(super) fn add_well(&mut self, cell: Cell, pen: &Pen) -> Checked<Item> {
        check_site(self.flow(), cell)?;
        let well = FlowVariable {
            name: names::numbered(self.problem(), "Q"),
            direction: pen.options.direction,
            cells: vec![WellCell { cell, share: 1.0 }],
            bores: Vec::new(),
            periods: pen.periods.clone().collect(),
            available: true,
            minimum: 0.0,
            maximum: pen.value(Setting::MaximumRate, self.flow()),
            reference_rate: 0.0,
            base_rate: None,
            cost: pen.cost(&self.project),
            // Or it would pump for nothing beside those that pay.
            lift: self.project.management.lifts().last().map(|(.., lift)| lift),
        };
        let wells = &mut self.problem().flow_variables;
        wells.push(well);
        Ok(Item::FlowVariable(wells.len() - 1))
    }

    /// Adds a row of limits along `course`, or an arrow between its ends. Returns those of the period shown.
    pub(super) fn add_limits(&mut self, kind: LimitKind, course: &[Cell], pen: &Pen) -> Checked<Vec<Item>> {
        let measures = self.measures_along(kind, course, pen)?;
        self.add_measures(kind, measures, pen)
    }

    /// Adds a limit on each, in the periods that have none like it. Returns those of the period shown.
    pub(super) fn add_measures(
        &mut self,
        kind: LimitKind,
        measures: Vec<Measure>,
        pen: &Pen,
    ) -> Checked<Vec<Item>> {
        let (relation, bound) = (pen.options.relation(kind), pen.value(Setting::Bound(kind), self.flow()));
        let problem = self.problem();
        let mut shown = Vec::new();
        for measure in measures {
            let twins = problem
                .limits
                .iter()
                .filter(|limit| (&limit.measure, limit.relation) == (&measure, relation));
            let covered: HashSet<usize> = twins.map(|limit| limit.period).collect();
            let stem = names::numbered(problem, kind.name_prefix());
            for period in pen.periods.clone().filter(|period| !covered.contains(period)) {
                let name = if pen.periods.len() > 1 {
                    names::fresh_for_period(problem, &stem, period)
                } else {
                    stem.clone()
                };
                if period == pen.period {
                    shown.push(Item::Limit(problem.limits.len()));
                }
                problem.limits.push(Limit::new(name, measure.clone(), relation, bound, period));
            }
        }
        Ok(shown)
    }

    fn measures_along(&self, kind: LimitKind, course: &[Cell], pen: &Pen) -> Checked<Vec<Measure>> {
        let (flow, ends) = (self.flow(), [course[0], course[course.len() - 1]]);
        if kind.is_arrow() {
            check_arrow(flow, ends[0], ends[1])?;
            return Ok(vec![measure(flow, kind, ends, FIRST_REACH)]);
        }
        let sites = limit_sites(flow, kind, course, pen.value(Setting::Spacing, flow) as usize, pen.period);
        if sites.is_empty() && kind == LimitKind::Depletion {
            return Ok(vec![super::areas::measure_over(flow, kind, course, pen.period)?]);
        } else if sites.is_empty() && kind.is_on_stream() {
            return Err(format!(
                "A {} limit goes on a stream, and none is here.",
                kind.label().to_lowercase()
            ));
        }
        if sites.is_empty() {
            check_site(flow, ends[0])?;
        }
        Ok(sites.into_iter().map(|(_, measure)| measure).collect())
    }
}
