//! New wells, and sites for them.

use gwm::model::{Cell, Direction, FlowVariable, Project, WellCell};

use super::Form;
use crate::editor::Checked;
use crate::editor::parse::{self, Domain};
use crate::editor::placing::check_site;
use crate::plan::{Plan, Point, Rect};
use crate::wording::Unit;

/// A nameless withdrawal at one rate through all periods, at a cost of 1.
pub(super) fn well(project: &Project, cells: Vec<WellCell>, maximum: f64) -> FlowVariable {
    FlowVariable {
        name: String::new(),
        direction: Direction::Withdrawal,
        cells,
        bores: Vec::new(),
        periods: (0..project.flow.periods.len()).collect(),
        available: true,
        minimum: 0.0,
        maximum,
        reference_rate: 0.0,
        base_rate: None,
        cost: 1.0,
        lift: None,
    }
}

pub(super) fn ask_rate(project: &Project, form: &mut Form, label: &str) -> Checked<f64> {
    let unit = Unit::rate(project);
    form.parsed(label, &unit.symbol, "", |text| parse::amount(text, &unit, Domain::Positive))
}

/// The active cells that are not in the ascending `area`, and no further from it than a cell or two.
pub(super) fn fringe(project: &Project, plan: &Plan, area: &[Cell]) -> Vec<Cell> {
    let mut cells = Vec::new();
    for &cell in area {
        let (centre, size) = (plan.centre(cell), plan.rect(cell).size());
        let steps = [Point::new(size.x, 0.0), Point::new(0.0, size.y)];
        let beyond = steps.into_iter().flat_map(|step| [centre + step * 0.55, centre - step * 0.55]);
        cells.extend(
            beyond.filter_map(|point| plan.cell_at(point)).filter(|next| area.binary_search(next).is_err()),
        );
    }
    cells.retain(|&cell| check_site(&project.flow, cell).is_ok());
    cells.sort();
    cells.dedup();
    cells
}

/// Up to `count` of `cells`, each the furthest from those before it, and then each moved to the middle of the
/// cells that it is nearest to.
pub(super) fn spread(plan: &Plan, cells: &[Cell], count: usize) -> Vec<Cell> {
    const MOST_SITES: usize = 4000;
    const ROUNDS: usize = 8;
    let cells: Vec<Cell> = cells.iter().copied().step_by(cells.len() / MOST_SITES + 1).collect();
    let points: Vec<Point> = cells.iter().map(|&cell| plan.centre(cell)).collect();
    let middle = Rect::holding(points.iter().copied()).centre();
    let (mut chosen, mut distances) =
        (Vec::new(), points.iter().map(|&point| (point - middle).length()).collect::<Vec<_>>());
    while chosen.len() < count.min(cells.len()) {
        let next = (0..points.len()).max_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap_or(0);
        for (distance, &point) in distances.iter_mut().zip(&points) {
            let to_next = (point - points[next]).length();
            *distance = if chosen.is_empty() { to_next } else { distance.min(to_next) };
        }
        chosen.push(next);
    }
    let nearest = |among: &[usize], to: Point| {
        (0..among.len())
            .min_by(|&a, &b| (points[among[a]] - to).length().total_cmp(&(points[among[b]] - to).length()))
    };
    for _ in 0..ROUNDS {
        let mut groups = vec![Vec::new(); chosen.len()];
        (0..points.len()).for_each(|index| {
            nearest(&chosen, points[index]).into_iter().for_each(|site| groups[site].push(index))
        });
        for (site, group) in chosen.iter_mut().zip(groups) {
            let total = group.iter().fold(Point::default(), |sum, &index| sum + points[index]);
            *site = nearest(&group, total * (1.0 / group.len() as f64)).map_or(*site, |place| group[place]);
        }
    }
    chosen.sort_unstable();
    chosen.into_iter().map(|index| cells[index]).collect()
}
