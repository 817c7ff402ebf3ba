//! Which stretches of a bore lie in each of its cells.

use super::passage::{Course, Loss, Passage};
use super::surroundings::Surroundings;
use crate::model::{Bore, Cell, FlowModel, OpenCell, Openings, WellLoss};

/// Each cell to which the bore is open, with its passages there.
pub fn passages(
    bore: &Bore,
    model: &FlowModel,
    around: impl Fn(Cell) -> Surroundings,
) -> Vec<(Cell, Vec<Passage>)> {
    match &bore.openings {
        Openings::Screens { screens, .. } => {
            let in_cell = |cell| {
                let Surroundings { top, bottom, .. } = around(cell);
                let inside = screens.iter().filter(|screen| screen.top.min(top) > screen.bottom.max(bottom));
                let passages = inside.map(|screen| Passage {
                    course: Course::Screen { top: screen.top, bottom: screen.bottom },
                    loss: Loss::Given(screen.loss),
                });
                (cell, passages.collect())
            };
            bore.cells(model).into_iter().map(in_cell).collect()
        }
        Openings::Cells(cells) if is_slanted(bore, model) => slanted(cells, model, around),
        Openings::Cells(cells) => {
            let upright = |&OpenCell { cell, loss, penetration }| {
                let course = if bore.partial_penetration && penetration < 1.0 {
                    let around = around(cell);
                    Course::Length(penetration * around.thickness(around.starting_level()).value)
                } else {
                    Course::Whole
                };
                (cell, vec![Passage { course, loss: Loss::Given(loss) }])
            };
            cells.iter().map(upright).collect()
        }
    }
}

/// A conductance that is given holds whichever way the bore runs.
pub fn is_slanted(bore: &Bore, model: &FlowModel) -> bool {
    let places: Vec<usize> = bore.sites().into_iter().map(|cell| model.grid.plan_index(cell)).collect();
    places.iter().any(|&place| place != places[0]) && !matches!(bore.losses()[0], WellLoss::Specified { .. })
}

/// A cell as a box about the middle of the water that it starts with.
struct Block {
    centre: [f64; 3],
    sizes: [f64; 3],
}

/// The straight line from one cell's centre to the next's.
#[derive(Clone, Copy)]
struct Leg {
    /// Within the first cell, and within the second.
    lengths: [f64; 2],
    direction: [f64; 3],
}

/// The bore comes down to the first cell's centre, runs from centre to centre, and goes on through the last cell.
fn slanted(
    cells: &[OpenCell],
    model: &FlowModel,
    around: impl Fn(Cell) -> Surroundings,
) -> Vec<(Cell, Vec<Passage>)> {
    let block = |open: &OpenCell| {
        let (around, [x, y]) = (around(open.cell), model.grid.centre(open.cell));
        let z = around.bottom + around.thickness(around.starting_level()).value / 2.0;
        Block { centre: [x, y, z], sizes: [around.sizes[0], around.sizes[1], around.top - around.bottom] }
    };
    let blocks: Vec<Block> = cells.iter().map(block).collect();
    let legs: Vec<Option<Leg>> = blocks.windows(2).map(|pair| leg(&pair[0], &pair[1])).collect();
    let in_cell = |(number, open): (usize, &OpenCell)| {
        let arriving = number.checked_sub(1).and_then(|before| legs[before]);
        let leaving = legs.get(number).copied();
        let course = |leg: Option<Leg>, end: usize, skin_share| match leg {
            None => Course::Half { skin_share },
            // MNW2 gives both stretches in a cell the direction in which the bore leaves it.
            Some(leg) => Course::Slanted {
                length: leg.lengths[end],
                direction: leaving.flatten().unwrap_or(leg).direction,
            },
        };
        let courses = match leaving {
            Some(leaving) => [course(arriving, 1, 0.5), course(leaving, 0, 0.5)],
            None => [course(arriving, 1, 0.25); 2],
        };
        (open.cell, courses.map(|course| Passage { course, loss: Loss::Given(open.loss) }).to_vec())
    };
    cells.iter().enumerate().map(in_cell).collect()
}

/// None if it is upright.
fn leg(from: &Block, to: &Block) -> Option<Leg> {
    let offsets = [0, 1, 2].map(|axis| (to.centre[axis] - from.centre[axis]).abs());
    if offsets[..2] == [0.0; 2] {
        return None;
    }
    let length = offsets.iter().map(|offset| offset * offset).sum::<f64>().sqrt();
    // The share of the leg at which it meets each pair of a block's faces.
    let [leaves, enters] =
        [from, to].map(|block| [0, 1, 2].map(|axis| block.sizes[axis] / (2.0 * offsets[axis])));
    let [first, second] = [leaves, enters].map(|shares| shares.into_iter().fold(f64::INFINITY, f64::min));
    let leaves_into_next = (0..3)
        .any(|axis| leaves[axis] <= first * (1.0 + 1e-9) && (leaves[axis] + enters[axis] - 1.0).abs() < 1e-9);
    let second = if leaves_into_next { 1.0 - first } else { second };
    Some(Leg {
        lengths: [first * length, second * length],
        direction: offsets.map(|offset| (offset / length).powi(2)),
    })
}
