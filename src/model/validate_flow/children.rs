//! Checks of child grids: each by itself, its place in the parent, and the streams between grids.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use crate::model::{
    ArealTarget, Cell, CellStatus, Child, Contact, Diagnostic, FlowModel, Lattice, LengthUnit, MAX_CELLS,
    MAX_GRIDS, PackageKind, Refinement, SegmentId, SfrNetwork, SfrSegment, StreamCrossing, Subject, TimeUnit,
    kind,
};

/// By this fraction the child's cells may fail to fill one of the parent's, as when widths are rounded.
const MISFIT: f64 = 0.01;

/// Adds to what was `found` in the parent itself.
pub(super) fn check(parent: &FlowModel, found: &mut Vec<Diagnostic>) {
    if parent.children.len() >= MAX_GRIDS {
        let count = parent.children.len() + 1;
        return found.push(Diagnostic::error(format!("expected at most {MAX_GRIDS} grids, found {count}")));
    }
    let is_sound = |found: &[Diagnostic]| !found.iter().any(Diagnostic::is_error);
    for (model, child) in (1..).zip(&parent.children) {
        let own = |found: Diagnostic| Diagnostic {
            message: format!("in {}, {}", label(model, child), found.message),
            subject: match found.subject {
                Some(Subject::Cell(cell)) => Some(Subject::Cell(Cell { model, ..cell })),
                _ => None,
            },
            ..found
        };
        if child.flow.children.is_empty() {
            found.extend(child.flow.validate().into_iter().map(own));
        } else {
            found.push(about(
                model,
                child,
                Diagnostic::error("has a child of its own, which is not supported"),
            ));
        }
    }
    if parent.children.is_empty() || !is_sound(found) {
        return;
    }
    let cells: usize = parent.models().map(FlowModel::cell_count).sum();
    if cells > MAX_CELLS {
        found.push(Diagnostic::error(format!(
            "expected at most {MAX_CELLS} cells in all grids, found {cells}"
        )));
    }
    for (model, child) in (1..).zip(&parent.children) {
        let faults = [misfit(parent, child), overlap(parent, model), other_periods(parent, child)];
        found.extend(faults.into_iter().flatten().map(|fault| about(model, child, Diagnostic::error(fault))));
    }
    found.extend(crossing_fault(parent).map(Diagnostic::error));
    if is_sound(found) {
        for (model, child) in (1..).zip(&parent.children) {
            let doubts =
                doubts(parent, child).into_iter().chain(differences(parent, child).map(String::from));
            found.extend(doubts.map(|doubt| about(model, child, Diagnostic::warning(doubt))));
        }
    }
}

fn label(model: usize, child: &Child) -> String {
    format!("grid {} ({})", model + 1, child.name)
}

fn about(model: usize, child: &Child, found: Diagnostic) -> Diagnostic {
    let message = format!("{} {}", label(model, child), found.message);
    Diagnostic { message, ..found }.about(Subject::Grid(model))
}

fn misfit(parent: &FlowModel, Child { flow, refinement, .. }: &Child) -> Option<String> {
    let Refinement { rows, columns, cells_across, child_layers } = refinement;
    let (Some(coarse), Some(fine)) = (parent.grid.lattice(), flow.grid.lattice()) else {
        return Some("and its parent must both be rectangular".into());
    };
    if child_layers.len() > parent.layers() {
        return Some(format!(
            "reaches layer {} of a parent that has {}",
            child_layers.len(),
            parent.layers()
        ));
    }
    let layers = child_layers.iter().fold(0, |sum: usize, &count| sum.saturating_add(count));
    if child_layers.contains(&0) {
        return Some("needs a layer of its own in each layer of the parent that it reaches (NCPPL)".into());
    }
    if layers != flow.layers() {
        return Some(format!(
            "has {} layers, and its place in the parent takes {layers} (NCPPL)",
            flow.layers()
        ));
    }
    let along = |noun: &str, span: &Range<usize>, sizes: fn(&Lattice) -> &[f64]| {
        let (coarse, fine) = (sizes(coarse), sizes(fine));
        let Some(covered) = coarse.get(span.clone()).filter(|covered| !covered.is_empty()) else {
            let (first, last, count) = (span.start.saturating_add(1), span.end, coarse.len());
            return Some(format!("covers {noun}s {first} to {last} of a parent that has {count}"));
        };
        if covered.len().checked_mul(*cells_across) != Some(fine.len()) {
            let (count, covered) = (fine.len(), covered.len());
            return Some(format!(
                "has {count} {noun}s, and needs {cells_across} (NCPP) for each of the {covered} that it covers"
            ));
        }
        let filled = fine.chunks(*cells_across).map(|sizes| sizes.iter().sum::<f64>());
        let (number, (size, sum)) = (span.start + 1..)
            .zip(covered.iter().zip(filled))
            .find(|(_, (size, sum))| (*size - sum).abs() > MISFIT * *size)?;
        Some(format!(
            "does not fit: its {noun}s add up to {sum} in the parent's {noun} {number}, which spans {size}"
        ))
    };
    along("row", rows, |lattice| &lattice.row_heights)
        .or(along("column", columns, |lattice| &lattice.column_widths))
}

/// How many of the parent's rows, and how many of its columns, two children share. Negative: lie between them.
fn shared(first: &Refinement, second: &Refinement) -> [i128; 2] {
    [(&first.rows, &second.rows), (&first.columns, &second.columns)]
        .map(|(first, second)| first.end.min(second.end) as i128 - first.start.max(second.start) as i128)
}

fn overlap(parent: &FlowModel, model: usize) -> Option<String> {
    let own = &parent.children[model - 1].refinement;
    let (other, child) = (1..model)
        .zip(&parent.children)
        .find(|(_, other)| shared(own, &other.refinement).iter().all(|&count| count > 0))?;
    Some(format!("overlaps {}: move one of them", label(other, child)))
}

fn other_periods(parent: &FlowModel, child: &Child) -> Option<String> {
    let (own, wanted) = (&child.flow.periods, &parent.periods);
    if own.len() != wanted.len() {
        return Some(format!(
            "has {} stress periods, and its parent {}: give them the same",
            own.len(),
            wanted.len()
        ));
    }
    let period = own.iter().zip(wanted).position(|(own, wanted)| own != wanted)?;
    Some(format!(
        "differs from its parent in stress period {}: give them the same length, steps, multiplier and SS or TR",
        period + 1
    ))
}

fn crossing_fault(parent: &FlowModel) -> Option<String> {
    let network = |model| parent.model(model)?.boundaries.streams()?.sfr();
    let name = |id: SegmentId| {
        format!("segment {} of grid {}", id.segment.saturating_add(1), id.model.saturating_add(1))
    };
    let mut receivers = HashSet::new();
    for StreamCrossing { from, to } in parent.stream_crossings() {
        let holder = |id: SegmentId| network(id.model).filter(|network| id.segment < network.reaches.len());
        let fault = match (holder(from), holder(to)) {
            (None, _) | (_, None) => "the grids' SFR packages lack one of those segments",
            _ if from.model == to.model => "they are in one grid: join them by OUTSEG",
            _ if !receivers.insert(to) => "a segment can take the water of only one other grid's",
            (_, Some(network)) if has_own_inflow(network, to.segment) => {
                "that one is a diversion, or has an inflow of its own, as well"
            }
            _ => continue,
        };
        return Some(format!("{} flows into {}, and {fault}", name(from), name(to)));
    }
    let networks: Vec<_> = (0..=parent.children.len()).map(network).collect();
    let count =
        |networks: &[Option<&SfrNetwork>]| networks.iter().flatten().map(|all| all.reaches.len()).sum();
    let number = |id: SegmentId| -> usize { id.segment + count(&networks[..id.model]) };
    let crossings: Vec<_> =
        parent.stream_crossings().map(|crossing| [crossing.from, crossing.to].map(number)).collect();
    let changes = networks.iter().flatten().flat_map(|network| &network.segments.changes);
    let period =
        changes.map(|change| change.from_period).collect::<BTreeSet<_>>().into_iter().find(|&period| {
            let segments: Vec<_> =
                networks.iter().flatten().map(|network| network.segments.list(period)).collect();
            SfrSegment::order(&segments, &crossings).len() < count(&networks)
        })?;
    Some(format!(
        "the streams that pass between grids form a loop in stress period {}: break the loop",
        period + 1
    ))
}

fn has_own_inflow(network: &SfrNetwork, segment: usize) -> bool {
    network.inflow_tables.iter().any(|table| table.segment == segment)
        || network.segments.values().any(|all| all[segment].inflow != 0.0 || all[segment].diversion.is_some())
}

fn doubts(parent: &FlowModel, child: &Child) -> Vec<String> {
    let (flow, refinement, mut doubts) = (&child.flow, &child.refinement, Vec::new());
    let (lengths, times) =
        ([parent, flow].map(|model| model.grid.length_unit), [parent.time_unit, flow.time_unit]);
    if lengths[0] != lengths[1] && !lengths.contains(&LengthUnit::Undefined)
        || times[0] != times[1] && !times.contains(&TimeUnit::Undefined)
    {
        doubts.push("has other units than its parent, and no value is converted".into());
    }
    let touches = |other: &Child| matches!(shared(refinement, &other.refinement), [0, (1..)] | [(1..), 0]);
    if parent.children.iter().any(touches) {
        doubts.push("touches another child, and as in MODFLOW no water passes there: leave the parent's cells between".into());
    }
    let is_covered = |cell: &Cell| cell.layer < refinement.child_layers.len() && refinement.spans(cell.place);
    for package in parent.boundaries.packages() {
        let is_lost = flow.boundaries.packages().all(|own| own.kind() != package.kind())
            && (is_areal(package.kind()) || package.cells(0..parent.periods.len()).iter().any(is_covered));
        doubts.extend(is_lost.then(|| {
            let things = package.kind().labels().whole;
            format!("has no {things}, and the parent's do not count under it: add them to the child if they belong there")
        }));
    }
    let is_cut_off = |contact: &Contact| {
        flow.status(contact.fine) == CellStatus::Inactive
            && parent.status(contact.coarse) != CellStatus::Inactive
    };
    if let Some(contact) = child.contacts(parent).into_iter().find(is_cut_off) {
        doubts.push(format!(
            "has an inactive cell on its edge, at {}. MODFLOW traces the interface around such cells, so it may stop \
             or differ",
            contact.fine
        ));
    }
    doubts
}

fn is_areal(kind: PackageKind) -> bool {
    matches!(
        kind,
        PackageKind::Recharge | PackageKind::Evapotranspiration | PackageKind::SegmentedEvapotranspiration
    )
}

/// What we simulate as it is described, and MODFLOW-LGR does not.
fn differences(parent: &FlowModel, child: &Child) -> impl Iterator<Item = &'static str> {
    let has_bed = |model: &FlowModel| model.aquifer.layers.iter().any(|layer| layer.confining_bed.is_some());
    let evaporates_below = parent
        .boundaries
        .all::<kind::SegmentedEvapotranspiration>()
        .any(|package| package.0.values().any(|period| period.target != ArealTarget::TopLayer));
    let is_above_bottom = child.ends_above_bottom(parent);
    [
        (
            child.refinement.columns.start == 0,
            "starts in the parent's first column, where MODFLOW misplaces its ghost nodes, so MODFLOW's answer will \
             differ",
        ),
        (
            has_bed(parent) || has_bed(&child.flow),
            "or its parent has a confining bed, which MODFLOW takes for a layer at the interface, so MODFLOW's answer \
             may differ: make the bed a layer",
        ),
        (
            is_above_bottom && child.flow.layers() == 1,
            "has one layer and ends above the parent's bottom, on which MODFLOW stops: give it two",
        ),
        (
            is_above_bottom && evaporates_below,
            "has the parent's ETS beneath it, which is left out here and counts in MODFLOW, so MODFLOW's answer may \
             differ: make its rate 0 there",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, difference)| applies.then_some(difference))
}
