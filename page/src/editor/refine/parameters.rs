//! The deck's parameters on a refined grid. Each member goes where the value that it gives has gone.

use gwm::model::{Cell, Cluster, Field, FlowModel, ParameterKind, ParameterMember, ParameterRow, Streams};

use super::streams::Splitting;
use super::walls;
use crate::editor::parameters::replace_members;

/// Returns whether the streams' conductances have lost their parameters.
pub(super) fn carry(
    before: &FlowModel,
    flow: &mut FlowModel,
    splitting: &Splitting,
    has_fixed: bool,
) -> bool {
    let (mapping, mut has_lost) = (splitting.mapping, false);
    let FlowModel { parameters, parameter_arrays: arrays, boundaries, .. } = flow;
    arrays.iter_mut().for_each(|array| mapping.sample(array));
    let networks =
        before.boundaries.streams().and_then(Streams::sfr).zip(boundaries.streams().and_then(Streams::sfr));
    replace_members(parameters, &mut |kind, member, members| {
        let row = match member {
            ParameterMember::Row(row) if before.contains(row.cell) => row,
            ParameterMember::Row(_) => return,
            // Recharge is averaged, so that a cell on the border of two zones has a share of each.
            ParameterMember::Cluster(cluster) if kind == ParameterKind::Recharge => {
                let places = 0..before.grid.cells_per_layer();
                let mut weights = Field::from_cells(
                    places.map(|place| cluster.weight(&before.parameter_arrays, place)).collect(),
                );
                mapping.average(&mut weights);
                let multiplier = arrays.iter().position(|array| *array == weights).or(Some(arrays.len()));
                arrays.extend((multiplier == Some(arrays.len())).then_some(weights));
                let cluster = Cluster { multiplier, zone_array: None, zones: Vec::new(), ..cluster };
                return members.push(ParameterMember::Cluster(cluster));
            }
            cluster => return members.push(cluster),
        };
        let mut add = |cell: Cell, share: f64| {
            let factors = [row.factors[0] * share, row.factors[1]];
            members.push(ParameterMember::Row(ParameterRow { cell, factors, ..row }));
        };
        match kind {
            ParameterKind::Well if has_fixed => add(mapping.point(row.cell), 1.0),
            ParameterKind::SpecifiedHead => mapping.own(row.cell).for_each(|cell| add(cell, 1.0)),
            ParameterKind::Barrier => {
                let mut barriers = before.aquifer.barriers.iter();
                if let Some(old) =
                    barriers.find(|it| it.between[0] == row.cell && Some(it.direction()) == row.mark)
                {
                    for wall in walls(old, mapping) {
                        let (cell, mark) = (wall.between[0], Some(wall.direction()));
                        members.push(ParameterMember::Row(ParameterRow { cell, mark, ..row }));
                    }
                }
            }
            ParameterKind::SfrSegment => {
                let Some((old, new)) = networks else { return };
                let is_own = |&index: &usize| {
                    old.reaches[index].first().is_some_and(|reach| reach.cell == row.cell)
                        && row.mark.is_none_or(|mark| mark == index as f64)
                };
                if let Some(first) =
                    (0..old.reaches.len()).find(is_own).and_then(|at| new.reaches[at].first())
                {
                    add(first.cell, 1.0);
                }
            }
            ParameterKind::StrReach => has_lost = true,
            _ => mapping.parts(row.cell).into_iter().for_each(|(cell, share)| add(cell, share)),
        }
    });
    has_lost
}
