//! Keeping the deck's parameters, and the places of ranges and fields, true through edits.

use std::sync::Arc;

use gwm::model::{
    Cluster, Coverage, Field, FlowModel, MOST_NAMED, Package, PackageKind, Parameter, ParameterKind,
    ParameterMember,
};

use super::draft::Draft;
use crate::wording;

impl Draft {
    /// Removes the ranges and fields whose coverage `change` does not keep.
    pub(super) fn change_coverages(&mut self, change: &dyn Fn(&mut Coverage) -> bool) {
        if self.project.uncertainty.ranges.is_empty() && self.project.uncertainty.fields.is_empty() {
            return;
        }
        let (uncertainty, mut lost) = (Arc::make_mut(&mut self.project.uncertainty), Vec::new());
        let mut keeps = |name: &String, coverage: &mut Coverage| {
            let is_kept = change(coverage);
            lost.extend((!is_kept).then(|| name.clone()));
            is_kept
        };
        uncertainty.ranges.retain_mut(|range| keeps(&range.name, &mut range.coverage));
        uncertainty.fields.retain_mut(|field| keeps(&field.name, &mut field.coverage));
        if !lost.is_empty() {
            self.remark(format!(
                "Removed, with the cells that it covered: the uncertainty of {}.",
                listed(&lost)
            ));
        }
    }

    /// A value that is edited keeps what it was given, whatever its parameter is later set to. Changes of the grid
    /// carry the parameters along, and say themselves what they lose.
    pub(super) fn note_left_parameters(&mut self, before: &FlowModel) {
        let mut names = Vec::new();
        for (old, new) in before.models().zip(self.project.flow.models()) {
            let is_alike = old.grid.tiling == new.grid.tiling
                && old.layers() == new.layers()
                && old.periods.len() == new.periods.len();
            let mut changed = Vec::new();
            for parameter in new.parameters.iter().filter(|_| is_alike) {
                let differs =
                    changed.iter().find(|(kind, _)| *kind == parameter.kind).map(|&(_, differs)| differs);
                let differs = differs.unwrap_or_else(|| package_differs(parameter.kind, old, new));
                changed.push((parameter.kind, differs));
                if differs && !parameter.members.is_empty() || is_painted_over(parameter, old, new) {
                    names.push(parameter.name.clone());
                }
            }
        }
        if !names.is_empty() {
            self.remark(format!(
                "Values that were changed or added here do not follow the deck's parameters ({}).",
                listed(&names)
            ));
        }
    }
}

fn listed(names: &[String]) -> String {
    wording::list(&Vec::from_iter(names.iter().map(String::as_str)), MOST_NAMED)
}

fn package_differs(kind: ParameterKind, old: &FlowModel, new: &FlowModel) -> bool {
    fn package(model: &FlowModel, kind: PackageKind) -> Option<&Package> {
        model.boundaries.packages().find(|package| package.kind() == kind)
    }
    match kind.package() {
        Some(kind) => package(old, kind) != package(new, kind),
        None => kind == ParameterKind::Barrier && old.aquifer.barriers != new.aquifer.barriers,
    }
}

fn is_painted_over(parameter: &Parameter, old: &FlowModel, new: &FlowModel) -> bool {
    parameter.members.list(0).iter().any(|member| {
        let ParameterMember::Cluster(cluster) = member else { return false };
        let field = |model: &FlowModel| -> Option<Field> {
            parameter.kind.field_of(&mut model.aquifer.layers.get(cluster.layer)?.clone()).cloned()
        };
        let (Some(before), Some(after)) = (field(old), field(new)) else { return false };
        let is_changed =
            |place| before.at(place) != after.at(place) && cluster.covers(&new.parameter_arrays, place);
        before.stored().as_ptr() != after.stored().as_ptr() && (0..new.grid.cells_per_layer()).any(is_changed)
    })
}

/// Gives the parameters of the aquifer's arrays the clusters that `layer` had as those of the one below it too.
pub(super) fn copy_clusters_down(flow: &mut FlowModel, layer: usize) {
    for parameter in flow.parameters.iter_mut().filter(|parameter| parameter.kind.package().is_none()) {
        let mut copies = Vec::new();
        for cluster in parameter.clusters(0, layer) {
            copies.push(ParameterMember::Cluster(Cluster { layer: layer + 1, ..cluster.clone() }));
        }
        parameter.members.values_mut().for_each(|members| members.append(&mut copies));
    }
}

/// Replaces each member by what `change` adds to the new list.
pub(super) fn replace_members(
    parameters: &mut [Parameter],
    change: &mut dyn FnMut(ParameterKind, ParameterMember, &mut Vec<ParameterMember>),
) {
    for Parameter { kind, members, .. } in parameters {
        for members in members.values_mut() {
            std::mem::take(members).into_iter().for_each(|member| change(*kind, member, members));
        }
    }
}
