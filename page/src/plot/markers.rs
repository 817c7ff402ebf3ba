//! The symbols of managed wells and limits.

use std::collections::BTreeMap;

use gwm::manage::ConstraintState;
use gwm::model::{
    Cell, Direction, FlowModel, FlowVariable, Item, Limit, ManagedBore, Management, Measure, Project,
    Relation, WellCell,
};
use gwm::ordered::Ordered;

use super::{Outcome, Viewport};
use crate::plan::{Level, Plan, Point, reaches, site};
use crate::wording;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// From the higher head to the lower one, at this [`site`].
    Arrow(Cell),
    Withdrawal,
    Injection,
    AtMost,
    AtLeast,
    /// A difference between layers.
    Vertical,
}

impl Shape {
    pub fn is_well(self) -> bool {
        matches!(self, Self::Withdrawal | Self::Injection)
    }
}

/// One symbol, which stands for all the items of its shape at one [`site`].
#[derive(Clone, Debug, PartialEq)]
pub struct Marker {
    /// The one that is drawn comes first.
    pub items: Vec<Item>,
    pub name: String,
    pub cell: Cell,
    pub shape: Shape,
    /// A well's rate in the period, in the project's unit, or a limit's shadow price; none without a result.
    pub value: Option<f64>,
    /// The whole rate of a well that stands at other sites too.
    pub whole_rate: Option<f64>,
    /// The size of `value`, as a fraction of the greatest of its kind.
    pub weight: f64,
    pub state: Option<ConstraintState>,
    pub in_conflict: bool,
    /// It belongs to another layer or period.
    pub elsewhere: bool,
    /// How many symbols have a better claim to the centre of its cell.
    pub displaced: usize,
}

impl Marker {
    /// In pixels, where a cell is `cell_size` wide. Its area grows with its weight.
    pub fn radius(&self, cell_size: f64) -> f64 {
        let least = (cell_size * 0.26).clamp(3.5, 8.0);
        match self.state {
            _ if self.shape.is_well() && self.value.is_none() => least * 1.35,
            _ if self.shape.is_well() => least.max((cell_size * 0.8).clamp(9.0, 24.0) * self.weight.sqrt()),
            Some(ConstraintState::Binding) => {
                (least * 1.15).max((cell_size * 0.58).clamp(8.0, 18.0) * self.weight.sqrt())
            }
            Some(ConstraintState::Broken) => least * 1.6,
            _ => least * 0.9,
        }
    }

    /// Its centre twice, or the two ends of its arrow, in pixels.
    pub fn ends(&self, plan: &Plan, view: Viewport) -> [Point; 2] {
        let tip = if let Shape::Arrow(tip) = self.shape { tip } else { self.cell };
        let corners = [(0.0, 0.0), (1.0, -1.0), (-1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let (east, south) = corners[self.displaced % corners.len()];
        let shift = Point::new(east, south) * (plan.typical_side() * view.scale * 0.42).clamp(6.0, 16.0);
        [self.cell, tip].map(|cell| view.to_screen(plan.centre(cell)) + shift)
    }

    /// A well's rate here: `500`, or `500 of 1,500`.
    pub fn rate_text(&self) -> Option<String> {
        let here = wording::number(self.value.filter(|_| self.shape.is_well())?);
        Some(match self.whole_rate.filter(|_| self.items.len() <= 1) {
            Some(whole) => format!("{here} of {}", wording::number(whole)),
            None => here,
        })
    }

    fn importance(&self) -> (bool, bool, Option<u8>, f64) {
        (self.in_conflict, !self.elsewhere, self.state.map(|state| state as u8), self.weight)
    }

    fn absorb(&mut self, mut other: Self) {
        if other.importance() > self.importance() {
            std::mem::swap(self, &mut other);
        }
        if self.shape.is_well() && !other.elsewhere {
            self.value = self.value.zip(other.value).map(|(first, second)| first + second).or(self.value);
            self.weight = (self.weight + other.weight).min(1.0);
        }
        self.items.append(&mut other.items);
    }
}

/// The symbols for one layer and period, in the order of drawing: small ones lie on large ones.
pub fn markers(project: &Project, outcome: &dyn Outcome, level: Level, period: usize) -> Vec<Marker> {
    let mut sites: BTreeMap<(Cell, Shape), Marker> = BTreeMap::new();
    let all =
        wells(project, outcome, level, period).into_iter().chain(limits(project, outcome, level, period));
    for marker in all.filter(|marker| project.flow.contains(marker.cell)) {
        let site = (site(marker.cell), marker.shape);
        match sites.get_mut(&site) {
            Some(first) => first.absorb(marker),
            None => drop(sites.insert(site, marker)),
        }
    }
    let mut markers: Vec<Marker> = sites.into_values().collect();
    for site in markers.chunk_by_mut(|first, second| site(first.cell) == site(second.cell)) {
        site.order_by_key(|marker| marker.elsewhere);
        let symbols = site.iter_mut().filter(|marker| !matches!(marker.shape, Shape::Arrow(..)));
        symbols.enumerate().for_each(|(before, marker)| marker.displaced = before);
    }
    markers.order_by_key(|marker| {
        (
            !marker.elsewhere,
            !matches!(marker.shape, Shape::Arrow(..)),
            !marker.shape.is_well(),
            (marker.weight * -1e6) as i64,
        )
    });
    markers
}

/// Makes the markers of one problem stand for the items of the same names in another, where it has them.
pub fn renumber(markers: &mut [Marker], from: &Management, to: &Management) {
    fn by_name<'a>(items: impl Iterator<Item = (Item, &'a str)>) -> BTreeMap<&'a str, Item> {
        items.map(|(item, name)| (name, item)).collect()
    }
    let (variables, constraints) = (by_name(to.variables()), by_name(to.constraints()));
    for marker in markers {
        let counterpart = |item: &Item| match *item {
            Item::FlowVariable(index) => variables.get(from.flow_variables[index].name.as_str()),
            Item::Limit(index) => constraints.get(from.limits[index].name.as_str()),
            _ => None,
        };
        marker.items = marker.items.iter().filter_map(counterpart).copied().collect();
    }
}

/// The topmost symbol within `reach` pixels of `pixel`.
pub fn marker_at<'a>(
    markers: &'a [Marker],
    plan: &Plan,
    view: Viewport,
    pixel: Point,
    reach: f64,
) -> Option<&'a Marker> {
    let cell_size = plan.typical_side() * view.scale;
    let gap = |marker: &Marker| {
        let [from, to] = marker.ends(plan, view);
        pixel.distance_to_segment(from, to) - marker.radius(cell_size) * if from == to { 1.0 } else { 0.6 }
    };
    let within = |reach: f64| markers.iter().rev().find(|marker| gap(marker) <= reach);
    within(0.0).or_else(|| within(reach))
}

fn fraction(value: Option<f64>, greatest: f64) -> f64 {
    value.filter(|_| greatest > 0.0).map_or(0.0, |value| value.abs() / greatest)
}

fn wells(project: &Project, outcome: &dyn Outcome, level: Level, period: usize) -> Vec<Marker> {
    let variables = &project.management.flow_variables;
    let greatest = variables.iter().filter_map(|well| outcome.rate(&well.name)).fold(0.0, f64::max);
    let (unit, mut markers) = (wording::Unit::rate(project), Vec::new());
    let wholes = project.management.wells();
    for ((index, well), whole) in variables.iter().enumerate().zip(project.management.well_of_each(&wholes)) {
        let acts = well.periods.contains(&period);
        for (cell, share) in columns(&project.flow, well, level) {
            let value = outcome.rate(&well.name).map(|rate| if acts { rate * share } else { 0.0 });
            markers.push(Marker {
                items: vec![Item::FlowVariable(index)],
                name: wholes[whole].name.clone(),
                cell,
                shape: if well.direction == Direction::Withdrawal {
                    Shape::Withdrawal
                } else {
                    Shape::Injection
                },
                value: value.map(|rate| unit.shown(rate)),
                whole_rate: outcome
                    .rate(&well.name)
                    .map(|rate| unit.shown(rate))
                    .filter(|_| acts && (share - 1.0).abs() > 1e-9),
                weight: fraction(value, greatest),
                state: None,
                in_conflict: outcome.in_conflict(&well.name),
                elsewhere: !acts || !level.shows(&project.flow, cell),
                displaced: 0,
            });
        }
    }
    markers
}

/// One cell of the well for each site, the one on show if it has one there, and their share of its rate.
fn columns(flow: &FlowModel, well: &FlowVariable, level: Level) -> impl Iterator<Item = (Cell, f64)> {
    let mut cells = well.cells.clone();
    for ManagedBore { bore, share } in &well.bores {
        let open = Some(bore).filter(|bore| bore.is_sound(flow)).map(|bore| bore.cells(flow));
        let open = open.filter(|open| !open.is_empty()).unwrap_or_else(|| bore.sites());
        cells.extend(open.iter().map(|&cell| WellCell { cell, share: share / open.len() as f64 }));
    }
    let total: f64 = cells.iter().map(|open| open.share).sum();
    let mut bores = BTreeMap::new();
    for open in &cells {
        let (cell, share) = bores.entry(site(open.cell)).or_insert((open.cell, 0.0));
        *share += if total > 0.0 { open.share / total } else { 1.0 / cells.len() as f64 };
        if level.shows(flow, open.cell) {
            *cell = open.cell;
        }
    }
    bores.into_values()
}

fn limits(project: &Project, outcome: &dyn Outcome, level: Level, period: usize) -> Vec<Marker> {
    let all = &project.management.limits;
    let standings: Vec<_> = all.iter().map(|limit| outcome.standing(limit)).collect();
    // Prices compare only within one kind of limit, since their units differ.
    let mut greatest: BTreeMap<&str, f64> = BTreeMap::new();
    for (limit, standing) in all.iter().zip(&standings) {
        let price = greatest.entry(limit.measure.label()).or_default();
        *price = price.max(standing.map_or(0.0, |(_, price)| price.abs()));
    }
    let (reaches, is_shown) = (reaches(&project.flow, period), |cell| level.shows(&project.flow, cell));
    let marker = |(index, limit): (usize, &Limit)| {
        let single = if limit.relation == Relation::AtMost { Shape::AtMost } else { Shape::AtLeast };
        let (cell, shape, in_layer) = match limit.measure {
            Measure::Head { cell } | Measure::Drawdown { cell } => (cell, single, is_shown(cell)),
            Measure::Area { .. } | Measure::BoundaryDepletion { .. } => {
                let cell = super::patches::anchor(limit, outcome, &is_shown)?;
                (cell, single, is_shown(cell) || limit.measure.is_flow())
            }
            Measure::WellHead { ref bore } => {
                (*project.management.find_bore(bore)?.1.sites().first()?, single, true)
            }
            Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. } => {
                let stacked = site(higher) == site(lower);
                let shape = if stacked { Shape::Vertical } else { Shape::Arrow(site(lower)) };
                (higher, shape, is_shown(higher) || is_shown(lower))
            }
            Measure::Streamflow { reach } | Measure::Depletion { reach } | Measure::Leakage { reach } => {
                (reaches[reaches.binary_search_by_key(&reach, |&(id, _)| id).ok()?].1, single, true)
            }
        };
        let (value, in_conflict) =
            (standings[index].map(|(_, price)| price), outcome.in_conflict(&limit.name));
        Some(Marker {
            items: vec![Item::Limit(index)],
            name: limit.name.clone(),
            cell,
            shape,
            value,
            whole_rate: None,
            weight: fraction(value, greatest[limit.measure.label()]),
            state: standings[index].map(|(state, _)| state),
            in_conflict,
            elsewhere: !in_layer || limit.period != period,
            displaced: 0,
        })
    };
    all.iter().enumerate().filter_map(marker).collect()
}
