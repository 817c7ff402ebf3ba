//! Each limit, with the ground that it is on and how it fared.

use std::collections::BTreeSet;

use geo::{LineString, MultiPolygon, Polygon, unary_union};

use crate::manage::{ConstraintResult, ConstraintState, Solution};
use crate::model::{Cell, Item, Limit, Measure, Project};
use crate::plan::{Plan, Point, site};
use crate::reports::tables::Location;

/// From the least telling to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// No plan was simulated against it.
    Unchecked,
    Slack,
    Binding,
    Broken,
    InConflict,
}

impl Standing {
    pub fn of(result: &ConstraintResult) -> Self {
        match result.state {
            ConstraintState::Broken => Self::Broken,
            _ if result.simulated.is_none() => Self::Unchecked,
            ConstraintState::Binding => Self::Binding,
            ConstraintState::Slack => Self::Slack,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Unchecked => "not checked",
            Self::Slack => "slack",
            Self::Binding => "binding",
            Self::Broken => "broken",
            Self::InConflict => "in conflict",
        }
    }
}

pub struct PlacedLimit<'a> {
    pub item: Item,
    pub limit: &'a Limit,
    pub result: Option<&'a ConstraintResult>,
    pub standing: Standing,
    /// As [`Location::cells`].
    pub cells: Vec<Cell>,
    /// The cells at which an area binds or, if it is broken anywhere, at which it is.
    pub tight_cells: Vec<Cell>,
}

/// In the plan's coordinates.
pub enum Ground {
    Point(Point),
    /// From the higher head to the lower.
    Pair([Point; 2]),
    Area(MultiPolygon),
}

impl PlacedLimit<'_> {
    pub fn is_area(&self) -> bool {
        matches!(self.limit.measure, Measure::Area { .. } | Measure::BoundaryDepletion { .. })
    }

    /// None for a reach that its period lacks.
    pub fn ground(&self, plan: &Plan) -> Option<Ground> {
        Some(match self.cells[..] {
            [] => return None,
            _ if self.is_area() => Ground::Area(outline(plan, &self.cells)),
            [higher, lower] if self.limit.measure.cells().len() == 2 && site(higher) != site(lower) => {
                Ground::Pair([higher, lower].map(|cell| plan.centre(cell)))
            }
            [first, ..] => Ground::Point(plan.centre(first)),
        })
    }
}

pub fn place<'a>(project: &'a Project, solution: &'a Solution) -> Vec<PlacedLimit<'a>> {
    let conflict = solution.conflict.iter().flat_map(|conflict| &conflict.constraints);
    let conflict: BTreeSet<Item> = conflict.map(|named| named.item).collect();
    let placed = |(index, limit)| {
        let (item, result) = (Item::Limit(index), solution.constraints.get(index));
        let standing = match conflict.contains(&item) {
            true => Standing::InConflict,
            false => result.map_or(Standing::Unchecked, Standing::of),
        };
        let members = solution.area(index).into_iter().flat_map(|area| &area.tight);
        let tight = members.filter(|member| result.is_some_and(|result| result.state == member.state));
        // That of a pair which is inside the area comes last.
        let tight: BTreeSet<Cell> = tight.filter_map(|member| member.measure.cells().pop()).collect();
        let cells = Location::of(project, item).cells;
        PlacedLimit { item, limit, result, standing, cells, tight_cells: Vec::from_iter(tight) }
    };
    project.management.limits.iter().enumerate().map(placed).collect()
}

/// The ground that cells of any layers cover, as one shape.
pub fn outline(plan: &Plan, cells: &[Cell]) -> MultiPolygon {
    let sites: BTreeSet<Cell> = cells.iter().copied().map(site).collect();
    let polygon = |ring: Vec<Point>| {
        Polygon::new(ring.into_iter().map(|Point { x, y }| (x, y)).collect::<LineString>(), Vec::new())
    };
    let parts: Vec<_> = plan.cover_cells(&Vec::from_iter(sites)).into_iter().map(polygon).collect();
    unary_union(&parts)
}
