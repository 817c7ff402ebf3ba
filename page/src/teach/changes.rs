//! The differences between two projects, in sentences.

use std::collections::HashMap;

use gwm::model::{
    BinaryVariable, ExternalVariable, FlowModel, FlowVariable, Item, Layer, Limit, Package, Project,
    Refinement, StateVariable, Sum,
};
use gwm::ordered::Ordered;
use gwm::reports::reliability::percent;

use crate::wording::{Unit, list, number_to};

/// A named part of a management problem.
trait Part: Clone + PartialEq {
    fn name(&self) -> &str;
    /// The numbers whose changes are spelled out.
    fn numbers(&mut self) -> Vec<(&'static str, &mut f64)>;
}

macro_rules! part {
    ($kind:ty: $($label:literal $field:ident),*) => {
        impl Part for $kind {
            fn name(&self) -> &str {
                &self.name
            }

            fn numbers(&mut self) -> Vec<(&'static str, &mut f64)> {
                vec![$(($label, &mut self.$field)),*]
            }
        }
    };
}

part!(FlowVariable: "cost" cost, "minimum" minimum, "maximum" maximum, "reference rate" reference_rate);
part!(ExternalVariable: "cost" cost, "minimum" minimum, "maximum" maximum);
part!(BinaryVariable: "cost" cost);
part!(StateVariable: "cost" cost);
part!(Limit: "limit" bound);
part!(Sum: "limit" bound);

pub(super) fn changes(before: &Project, after: &Project) -> Vec<String> {
    let (old, new) = (&before.management, &after.management);
    let mut found = Vec::new();
    let has_lifts = old.lifts().chain(new.lifts()).next().is_some();
    let rest = if has_lifts { "cells, periods, lift or use" } else { "cells, periods or use" };
    compare(&old.flow_variables, &new.flow_variables, rest, (after, Item::FlowVariable), &mut found);
    compare(
        &old.external_variables,
        &new.external_variables,
        "kind or periods",
        (after, Item::ExternalVariable),
        &mut found,
    );
    compare(
        &old.binary_variables,
        &new.binary_variables,
        "members",
        (after, Item::BinaryVariable),
        &mut found,
    );
    compare(
        &old.state_variables,
        &new.state_variables,
        "definition",
        (after, Item::StateVariable),
        &mut found,
    );
    compare(&old.limits, &new.limits, "place, period or kind", (after, Item::Limit), &mut found);
    compare(&old.sums, &new.sums, "terms or relation", (after, Item::Sum), &mut found);
    if old.reliability != new.reliability {
        let [from, to] = [old, new].map(|own| own.reliability.map_or("none".into(), percent));
        found.push(format!("Reliability: {from} → {to}."));
    }
    let others = [
        ("the objective", old.objective != new.objective),
        ("the method", old.method != new.method),
        ("the realizations", before.uncertainty != after.uncertainty),
    ];
    let others: Vec<&str> = (flow_changes(&before.flow, &after.flow).into_iter().chain(others))
        .filter_map(|(what, differs)| differs.then_some(what))
        .collect();
    if !others.is_empty() {
        found.push(format!("Changed {}.", list(&others, others.len())));
    }
    found
}

/// `rest` names what else an item of this kind has.
fn compare<T: Part>(
    before: &[T],
    after: &[T],
    rest: &str,
    (project, item): (&Project, fn(usize) -> Item),
    found: &mut Vec<String>,
) {
    let mut earlier: HashMap<&str, &T> = before.iter().map(|part| (part.name(), part)).collect();
    let mut added = Vec::new();
    for (index, part) in after.iter().enumerate() {
        let name = part.name();
        let Some(old) = earlier.remove(name) else {
            added.push(name);
            continue;
        };
        let (mut old, mut new) = (old.clone(), part.clone());
        for ((label, from), (_, to)) in old.numbers().into_iter().zip(new.numbers()) {
            if from != to {
                let unit = if label == "cost" { Unit::cost } else { Unit::of }(project, item(index));
                let [was, is] = [*from, *to].map(|value| number_to(unit.shown(value), 7));
                found.push(format!("{name}: {label} from {was} to {is}."));
                *from = *to;
            }
        }
        if old != new {
            found.push(format!("{name}: changed its {rest}."));
        }
    }
    let removed: Vec<&str> =
        before.iter().map(Part::name).filter(|name| earlier.contains_key(name)).collect();
    for (verb, names) in [("Added", added), ("Removed", removed)] {
        if !names.is_empty() {
            found.push(format!("{verb} {}.", list(&names, 6)));
        }
    }
}

fn refinements(flow: &FlowModel) -> impl Iterator<Item = &Refinement> {
    flow.children.iter().map(|child| &child.refinement)
}

fn flow_changes(before: &FlowModel, after: &FlowModel) -> Vec<(&'static str, bool)> {
    let (old, new) = (&before.aquifer, &after.aquifer);
    let layers =
        |differ: fn(&Layer, &Layer) -> bool| old.layers.iter().zip(&new.layers).any(|(a, b)| differ(a, b));
    let (was, is) = (&before.boundaries, &after.boundaries);
    let mut changes = vec![
        ("the grid", before.grid != after.grid || refinements(before).ne(refinements(after))),
        (
            "the layers",
            old.layers.len() != new.layers.len()
                || old.formulation != new.formulation
                || layers(|a, b| (a.kind, a.mean) != (b.kind, b.mean)),
        ),
        ("the stress periods", before.periods != after.periods),
        ("active or constant-head cells", layers(|a, b| a.status != b.status)),
        ("starting or constant heads", layers(|a, b| a.starting_head != b.starting_head)),
        (
            "elevations",
            old.top != new.top
                || layers(|a, b| (&a.bottom, &a.confining_bed) != (&b.bottom, &b.confining_bed)),
        ),
        (
            "conductivity",
            layers(|a, b| {
                (&a.horizontal, &a.anisotropy, &a.vertical) != (&b.horizontal, &b.anisotropy, &b.vertical)
            }),
        ),
        ("storage", layers(|a, b| (&a.storage, &a.specific_yield) != (&b.storage, &b.specific_yield))),
        (
            "rewetting",
            old.rewetting != new.rewetting || layers(|a, b| a.wetting_threshold != b.wetting_threshold),
        ),
        ("barriers", old.barriers != new.barriers),
    ];
    let mut kinds: Vec<_> = was.packages().chain(is.packages()).map(Package::kind).collect();
    kinds.order();
    kinds.dedup();
    let differ = |kind| {
        let [old, new] = [was, is].map(|all| all.packages().filter(move |package| package.kind() == kind));
        old.ne(new)
    };
    changes.extend(kinds.into_iter().map(|kind| (kind.labels().whole, differ(kind))));
    for (before, after) in before.children.iter().zip(&after.children) {
        let of_child = flow_changes(&before.flow, &after.flow).into_iter();
        changes.extend(of_child.filter(|change| !changes.contains(change)).collect::<Vec<_>>());
    }
    changes
}
