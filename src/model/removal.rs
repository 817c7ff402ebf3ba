//! Takes items out of a problem, with every mention of them.

use std::collections::HashSet;

use super::{Item, Management, Measure, Quantity};

/// What a removal took from a binary variable or a sum that is still there.
pub struct LostMembers {
    pub item: Item,
    pub names: Vec<String>,
    pub is_emptied: bool,
}

impl Management {
    /// Leaves to the caller what this empties, and [`Self::levels_without_bores`].
    pub fn remove(&mut self, doomed: &HashSet<Item>) -> Vec<LostMembers> {
        let named = self.variables().filter(|(item, _)| doomed.contains(item));
        let gone: HashSet<String> = named.map(|(_, name)| name.to_owned()).collect();
        remove(&mut self.flow_variables, Item::FlowVariable, doomed);
        remove(&mut self.external_variables, Item::ExternalVariable, doomed);
        remove(&mut self.binary_variables, Item::BinaryVariable, doomed);
        remove(&mut self.state_variables, Item::StateVariable, doomed);
        remove(&mut self.limits, Item::Limit, doomed);
        remove(&mut self.sums, Item::Sum, doomed);

        let mut losses = Vec::new();
        for (index, binary) in self.binary_variables.iter_mut().enumerate() {
            let names = binary.members.extract_if(.., |member| gone.contains(member)).collect();
            losses.push(LostMembers {
                item: Item::BinaryVariable(index),
                names,
                is_emptied: binary.members.is_empty(),
            });
        }
        for (index, sum) in self.sums.iter_mut().enumerate() {
            let terms = sum.terms.extract_if(.., |term| gone.contains(&term.variable));
            let names = terms.map(|term| term.variable).collect();
            losses.push(LostMembers { item: Item::Sum(index), names, is_emptied: sum.terms.is_empty() });
        }
        losses.retain(|loss| !loss.names.is_empty());
        losses
    }

    /// The name of the bore whose level a limit or a state variable measures.
    pub fn measured_bore(&self, item: Item) -> Option<&str> {
        match item {
            Item::Limit(index) => match &self.limits.get(index)?.measure {
                Measure::WellHead { bore } => Some(bore),
                _ => None,
            },
            Item::StateVariable(index) => match &self.state_variables.get(index)?.quantity {
                Quantity::WellHead { bore, .. } => Some(bore),
                _ => None,
            },
            _ => None,
        }
    }

    /// The limits and state variables on the level in a bore that no well has.
    pub fn levels_without_bores(&self) -> Vec<Item> {
        let parts = self.flow_variables.iter().flat_map(|well| &well.bores);
        let bores: HashSet<&str> = parts.map(|part| part.bore.name.as_str()).collect();
        let items = self.variables().chain(self.constraints()).map(|(item, _)| item);
        items.filter(|&item| self.measured_bore(item).is_some_and(|bore| !bores.contains(bore))).collect()
    }
}

fn remove<T>(list: &mut Vec<T>, item: fn(usize) -> Item, doomed: &HashSet<Item>) {
    let mut indices = 0..;
    list.retain(|_| indices.next().is_some_and(|index| !doomed.contains(&item(index))));
}
