//! The cells of head and stream limits.

use gwm::model::{Cell, FlowModel, Item, Limit, Measure, Polygon, ReachId, Relation, Tiling};

use super::places::{coordinate_view, parse_grid, type_coordinate};
use super::terms::RELATIONS;
use super::{Attribute, CellView, Input, areas};
use crate::editor::bores::{labelled_bore, likely_bore, wet_cell};
use crate::editor::draft::Draft;
use crate::editor::items::own_reaches;
use crate::editor::moving::aim;
use crate::editor::parse::{self, Choice, Domain};
use crate::editor::placing::{FIRST_REACH, measure};
use crate::editor::{Checked, LimitKind, item_cells};

pub(super) const HEAD_KINDS: &[Choice<LimitKind>] = &[
    (LimitKind::Head, "head", &[]),
    (LimitKind::Drawdown, "drawdown", &[]),
    (LimitKind::HeadDifference, "difference", &["head difference"]),
    (LimitKind::Gradient, "gradient", &[]),
    (LimitKind::WellLevel, "level in well", &["head in well", "well"]),
];

const STREAM_KINDS: &[Choice<LimitKind>] = &[
    (LimitKind::Streamflow, "streamflow", &[]),
    (LimitKind::Depletion, "depletion", &[]),
    (LimitKind::Leakage, "leakage", &[]),
];

fn kinds_like(kind: LimitKind) -> &'static [Choice<LimitKind>] {
    if kind.is_on_stream() { STREAM_KINDS } else { HEAD_KINDS }
}

fn is_of_lower_cell(attribute: Attribute) -> bool {
    attribute.of_lower_cell().is_some()
}

fn is_of_any_limit(attribute: Attribute) -> bool {
    matches!(attribute, Attribute::Relation | Attribute::Periods)
}

pub(super) fn view(limit: &Limit, attribute: Attribute) -> Option<CellView> {
    let kind = LimitKind::of(&limit.measure);
    match (attribute, &limit.measure) {
        (_, measure) if let Some(cells) = measure.cell_set().filter(|_| !is_of_any_limit(attribute)) => {
            areas::view(measure, cells, attribute)
        }
        (Attribute::Kind, _) => Some(CellView::choice(kind, kinds_like(kind))),
        (Attribute::Relation, _) if kind.is_arrow() => {
            Some(CellView::new(Input::ReadOnly, limit.relation.symbol()))
        }
        (Attribute::Relation, _) => Some(CellView::choice(limit.relation, &RELATIONS[..2])),
        (Attribute::Periods, _) => {
            Some(CellView::new(Input::Text, limit.period.saturating_add(1).to_string()))
        }
        (Attribute::Distance, Measure::Gradient { distance, .. }) => Some(CellView::number(*distance)),
        (_, measure) if let Some(reach) = measure.reach() => reach_view(reach, attribute),
        (_, measure) => {
            coordinate_view(*measure.cells().get(usize::from(is_of_lower_cell(attribute)))?, attribute)
        }
    }
}

pub(super) fn reach_view(reach: ReachId, attribute: Attribute) -> Option<CellView> {
    match attribute {
        Attribute::Grid => Some(CellView::index(reach.model)),
        Attribute::Segment => Some(CellView::index(reach.segment)),
        Attribute::Reach => Some(CellView::index(reach.reach)),
        _ => None,
    }
}

/// In a shorter segment the reach becomes its last, and so does the segment in a grid that has fewer.
pub(super) fn typed_reach(
    flow: &FlowModel,
    period: usize,
    old: ReachId,
    attribute: Attribute,
    text: &str,
) -> Checked<ReachId> {
    let model = if attribute == Attribute::Grid { parse_grid(flow, text)? } else { old.model };
    let all = flow.model(model).map(|own| own_reaches(own, period)).unwrap_or_default();
    let segment = match attribute {
        Attribute::Grid => old.segment.min(all.last().ok_or("That grid has no stream.")?.0.segment),
        Attribute::Segment => parse::index(text, all.last().map_or(0, |(id, _)| id.segment + 1), "segment")?,
        _ => old.segment,
    };
    let count = all.iter().filter(|(id, _)| id.segment == segment).count();
    match attribute {
        Attribute::Grid | Attribute::Segment => {
            Ok(ReachId { model, segment, reach: old.reach.min(count.saturating_sub(1)) })
        }
        _ => match parse::number(text, Domain::Count)? as usize {
            place if place <= count => Ok(ReachId { model, segment, reach: place - 1 }),
            _ => Err(format!("Segment {} ends at reach {count}.", segment.saturating_add(1))),
        },
    }
}

/// A first guess at the other end of an arrow.
fn beside(flow: &FlowModel, cell: Cell) -> Cell {
    let grid = &flow.model(cell.model).unwrap_or(flow).grid;
    if let Tiling::Vertices(polygons) = &grid.tiling
        && let Some(own) = polygons.cells.get(cell.column())
    {
        let distance =
            |other: &Polygon| (other.centre[0] - own.centre[0]).hypot(other.centre[1] - own.centre[1]);
        let others = polygons.cells.iter().map(distance).enumerate().filter(|other| other.0 != cell.column());
        return others.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(cell, |nearest| cell.moved_to(0, nearest.0));
    }
    let column =
        if cell.column() < grid.columns() - 1 { cell.column() + 1 } else { cell.column().saturating_sub(1) };
    cell.moved_to(cell.row(), column)
}

impl Draft {
    pub(super) fn type_limit(&mut self, index: usize, attribute: Attribute, text: &str) -> Checked {
        let limit = &mut self.project.management.limits[index];
        if limit.measure.cell_set().is_some() && !is_of_any_limit(attribute) {
            return areas::set(&self.project.flow, limit, attribute, text);
        }
        let problem = &self.project.management;
        let old = &problem.limits[index].measure;
        let bore = match attribute {
            Attribute::Well => Some(labelled_bore(problem, text)?),
            Attribute::Kind
                if parse::choice(text, kinds_like(LimitKind::of(old)))? == LimitKind::WellLevel =>
            {
                Some(likely_bore(problem, item_cells(&self.project, Item::Limit(index)).first().copied())?)
            }
            _ => None,
        };
        let at_bore = problem
            .measured_bore(Item::Limit(index))
            .and_then(|bore| wet_cell(self.flow(), problem.find_bore(bore)?.1));
        let (flow, limit) = (&self.project.flow, &mut self.project.management.limits[index]);
        if let Some(bore) = bore {
            limit.measure = Measure::WellHead { bore };
            return Ok(());
        }
        let (mut kind, cells) = (LimitKind::of(&limit.measure), limit.measure.cells());
        let first = cells.first().copied().or(at_bore).unwrap_or(flow.grid.cell(0));
        let mut ends = [first, cells.get(1).copied().unwrap_or_else(|| beside(flow, first))];
        let mut reach = limit.measure.reach().unwrap_or(FIRST_REACH);
        match (attribute, &mut limit.measure) {
            (Attribute::Relation, _) => {
                return parse::choice(text, &RELATIONS[..2]).map(|relation| limit.relation = relation);
            }
            (Attribute::Periods, _) => {
                return parse::index(text, flow.periods.len(), "period").map(|period| limit.period = period);
            }
            (Attribute::Distance, Measure::Gradient { distance, .. }) => {
                return parse::number(text, Domain::Positive).map(|typed| *distance = typed);
            }
            (Attribute::Kind, _) => kind = parse::choice(text, kinds_like(kind))?,
            _ if kind.is_on_stream() => reach = typed_reach(flow, limit.period, reach, attribute, text)?,
            _ => type_coordinate(flow, &mut ends[usize::from(is_of_lower_cell(attribute))], attribute, text)?,
        }
        if kind.is_arrow() && kind == LimitKind::of(&limit.measure) {
            aim(flow, &mut limit.measure, ends);
        } else {
            limit.measure = measure(flow, kind, ends, reach);
        }
        if kind.is_arrow() {
            limit.relation = Relation::AtLeast;
        }
        Ok(())
    }
}
