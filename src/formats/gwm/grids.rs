//! A problem on several grids, parted as GWM wants it: each grid's files hold what lies in that grid.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashSet};

use super::conventions::{limit_kind, limit_order, state_kind, state_order, state_per_unit};
use crate::model::{
    Item, Limit, Management, ManagementFiles, Measure, Project, Quantity, StateVariable, Sum, Term,
};

/// As GWM-2005 is compiled.
const MOST_GRIDS: usize = 10;

/// The models that an item lies in. Storage without a zone lies in all, and is said to lie in none.
fn models(management: &Management, item: Item) -> BTreeSet<usize> {
    let of_bore = |name: &str| {
        let bores = management.flow_variables.iter().flat_map(|well| &well.bores);
        bores
            .filter(|part| part.bore.name == name)
            .flat_map(|part| part.bore.sites())
            .map(|cell| cell.model)
            .collect()
    };
    match item {
        Item::FlowVariable(index) => {
            management.flow_variables[index].sites().iter().map(|cell| cell.model).collect()
        }
        Item::Limit(index) => match &management.limits[index].measure {
            Measure::WellHead { bore } => of_bore(bore),
            measure => measure
                .cells()
                .iter()
                .map(|cell| cell.model)
                .chain(measure.reach().map(|reach| reach.model))
                .collect(),
        },
        Item::StateVariable(index) => match &management.state_variables[index].quantity {
            Quantity::Head { cell, .. } => [cell.model].into(),
            Quantity::WellHead { bore, .. } => of_bore(bore),
            Quantity::Discharge { cells, .. } => cells.iter().map(|cell| cell.model).collect(),
            Quantity::Streamflow { reach, .. } | Quantity::Leakage { reach, .. } => [reach.model].into(),
            Quantity::StorageChange { zone, .. } => zone.iter().flatten().map(|part| part.model).collect(),
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                drains.iter().map(|drain| drain.cell.model).collect()
            }
        },
        Item::ExternalVariable(_) | Item::BinaryVariable(_) | Item::Sum(_) => BTreeSet::new(),
    }
}

pub(super) fn fault(management: &Management, item: Item) -> Option<&'static str> {
    let must_keep_to_one = match item {
        Item::FlowVariable(_) => true,
        Item::StateVariable(index) => {
            !matches!(management.state_variables[index].quantity, Quantity::StorageChange { .. })
        }
        _ => false,
    };
    (must_keep_to_one && models(management, item).len() > 1).then_some(
        "has cells in several grids, which GWM's files cannot say: make it one variable for each grid",
    )
}

/// GWM numbers variables and limits grid by grid, and reads a saved response matrix in that order.
pub(super) fn order_fault(management: &Management) -> Option<&'static str> {
    management.method.saved_response.as_ref()?;
    let is_sorted = |items: &mut dyn Iterator<Item = (usize, Item)>| {
        items.map(|(kind, item)| (kind, models(management, item).first().copied())).is_sorted()
    };
    let mut wells = (0..management.flow_variables.len()).map(|index| (0, Item::FlowVariable(index)));
    let mut limits = limit_order(management)
        .into_iter()
        .map(|index| (limit_kind(&management.limits[index].measure).0, Item::Limit(index)));
    let mut states = state_order(management)
        .into_iter()
        .map(|index| (state_kind(&management.state_variables[index].quantity).0, Item::StateVariable(index)));
    let is_kept = matches!(lowered(management), Cow::Borrowed(_))
        && is_sorted(&mut wells)
        && is_sorted(&mut limits)
        && is_sorted(&mut states);
    (!is_kept).then_some(
        "the saved response matrix is not in the order of the grids, in which GWM reads it: remove it",
    )
}

pub(super) fn doubts(Project { flow, management, .. }: &Project) -> impl Iterator<Item = &'static str> {
    let is_drain = |index: &usize| {
        matches!(
            management.state_variables[*index].quantity,
            Quantity::DrainFlow { .. } | Quantity::DrainVolume { .. }
        )
    };
    let drains = (0..management.state_variables.len()).filter(is_drain);
    let drained: BTreeSet<_> =
        drains.flat_map(|index| models(management, Item::StateVariable(index))).collect();
    let mut states = management.state_variables.iter();
    let has_storage = states.any(|state| matches!(state.quantity, Quantity::StorageChange { .. }));
    [
        (flow.children.len() >= MOST_GRIDS, "GWM-2005 holds at most 10 grids, so it will not run these files"),
        (drained.len() > 1, "GWM-2005 1.5.2 crashes on drain variables in several grids: to run it there, keep those of one"),
        (
            has_storage && !flow.children.is_empty(),
            "with refined grids, GWM-2005 1.5.2 counts a change of storage once for each grid, so its answer will differ, if it runs",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, doubt)| applies.then_some(doubt))
}

/// The same problem, with each difference or gradient between two grids as a sum of two heads.
pub(super) fn lowered(management: &Management) -> Cow<'_, Management> {
    let crosses =
        |limit: &Limit| matches!(limit.measure.cells()[..], [higher, lower] if higher.model != lower.model);
    if !management.limits.iter().any(crosses) {
        return Cow::Borrowed(management);
    }
    let taken: HashSet<String> =
        management.variables().chain(management.constraints()).map(|(_, name)| name.to_lowercase()).collect();
    let mut free_names = (1..).map(|number| format!("across{number}")).filter(|name| !taken.contains(name));
    let mut free_name = || free_names.next().unwrap_or_default();
    let mut plain = management.clone();
    for Limit { name, measure, relation, bound, period, .. } in
        plain.limits.extract_if(.., |limit| crosses(limit))
    {
        let mut terms = Vec::new();
        for (cell, coefficient) in measure.cells().into_iter().zip([1.0, -1.0]) {
            let variable = free_name();
            plain.state_variables.push(StateVariable {
                name: variable.clone(),
                quantity: Quantity::Head { cell, period },
                cost: 0.0,
            });
            terms.push(Term { variable, coefficient });
        }
        let name = if plain.sums.iter().any(|sum| sum.name == name) { free_name() } else { name };
        plain.sums.push(Sum::new(name, terms, relation, bound * state_per_unit(&measure)));
    }
    Cow::Owned(plain)
}

/// What one grid's DECVAR, STAVAR, VARCON, HEDCON and STRMCON hold. External and binary variables go with the
/// first wells.
pub(super) fn share_of(whole: &Management, model: usize) -> Management {
    fn within<T: Clone>(list: &[T], is_within: impl Fn(usize) -> bool) -> Vec<T> {
        list.iter().enumerate().filter(|&(index, _)| is_within(index)).map(|(_, item)| item.clone()).collect()
    }
    let has = |item| models(whole, item).contains(&model);
    let flow_variables = within(&whole.flow_variables, |index| has(Item::FlowVariable(index)));
    let homes = (0..whole.flow_variables.len()).flat_map(|index| models(whole, Item::FlowVariable(index)));
    let is_first = homes.min() == Some(model);
    let mut state_variables = within(&whole.state_variables, |index| {
        let is_everywhere =
            matches!(whole.state_variables[index].quantity, Quantity::StorageChange { zone: None, .. });
        let homes = models(whole, Item::StateVariable(index));
        is_everywhere || homes.contains(&model) || homes.is_empty() && model == 0
    });
    for state in &mut state_variables {
        if let Quantity::StorageChange { zone: Some(zone), .. } = &mut state.quantity {
            zone.retain(|part| part.model == model);
        }
    }
    let wells = whole.files.wells_of(model).filter(|_| !flow_variables.is_empty()).map(String::from);
    Management {
        flow_variables,
        external_variables: within(&whole.external_variables, |_| is_first),
        binary_variables: within(&whole.binary_variables, |_| is_first),
        state_variables,
        limits: within(&whole.limits, |index| has(Item::Limit(index))),
        files: ManagementFiles { wells, ..whole.files.clone() },
        ..Management::default()
    }
}
