//! Wells as people count them: the flow variables of one well's schedule, taken together.

use std::collections::{HashMap, HashSet};

use super::{Cell, FlowVariable, Management};

/// Flow variables that draw alike from the same place, each in periods of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ManagedWell {
    /// What the names of its variables have in common, or else that of the first. No other well has it.
    pub name: String,
    /// Places in [`Management::flow_variables`], ascending. There is at least one.
    pub variables: Vec<usize>,
}

impl ManagedWell {
    pub fn first(&self) -> usize {
        self.variables[0]
    }

    pub fn has_schedule(&self) -> bool {
        self.variables.len() > 1
    }

    /// The variable that is its rate in `period`.
    pub fn variable_in(&self, problem: &Management, period: usize) -> Option<usize> {
        self.variables.iter().copied().find(|&index| problem.flow_variables[index].periods.contains(&period))
    }
}

impl FlowVariable {
    /// Whether both draw alike from the same places, whatever their bores are called.
    pub fn stands_like(&self, other: &Self) -> bool {
        let [ours, theirs] =
            [self, other].map(|well| well.bores.iter().map(|part| (&part.bore.openings, part.share)));
        (self.direction, &self.cells) == (other.direction, &other.cells) && ours.eq(theirs)
    }
}

/// A well while its variables are gathered.
struct Gathering {
    variables: Vec<usize>,
    /// Ascending.
    periods: Vec<usize>,
    /// The well before it that starts in the same cell.
    neighbour: Option<usize>,
}

impl Management {
    /// In the order of their first variables. Of several wells that a variable would fit, it joins the one whose
    /// names are most like its own.
    pub fn wells(&self) -> Vec<ManagedWell> {
        let all = &self.flow_variables;
        let (mut found, mut last_in) = (Vec::<Gathering>::new(), HashMap::<Cell, usize>::new());
        for (index, variable) in all.iter().enumerate() {
            let site = variable.sites().first().copied();
            let neighbour = site.and_then(|site| last_in.get(&site).copied());
            let fits = |well: &Gathering| {
                variable.periods.iter().all(|period| well.periods.binary_search(period).is_err())
                    && all[well.variables[0]].stands_like(variable)
            };
            let home = std::iter::successors(neighbour, |&well| found[well].neighbour)
                .filter(|&well| fits(&found[well]))
                .max_by_key(|&well| shared_start(&all[found[well].variables[0]].name, &variable.name));
            let home = home.unwrap_or_else(|| {
                last_in.extend(site.map(|site| (site, found.len())));
                found.push(Gathering { variables: Vec::new(), periods: Vec::new(), neighbour });
                found.len() - 1
            });
            let Gathering { variables, periods, .. } = &mut found[home];
            variables.push(index);
            for &period in &variable.periods {
                periods.insert(periods.partition_point(|&earlier| earlier < period), period);
            }
        }
        name_wells(all, found)
    }

    /// For each flow variable, the place of its well among `wells`.
    pub fn well_of_each(&self, wells: &[ManagedWell]) -> Vec<usize> {
        let mut places = vec![0; self.flow_variables.len()];
        for (place, well) in wells.iter().enumerate() {
            well.variables.iter().for_each(|&index| places[index] = place);
        }
        places
    }
}

fn name_wells(all: &[FlowVariable], found: Vec<Gathering>) -> Vec<ManagedWell> {
    let names = |well: &Gathering| well.variables.iter().map(|&index| &*all[index].name).collect::<Vec<_>>();
    let stems: Vec<&str> = found.iter().map(|well| common_name(&names(well))).collect();
    // Any well may have to fall back on the name of its first variable.
    let firsts: HashSet<&str> = found.iter().map(|well| &*all[well.variables[0]].name).collect();
    let (mut seen, mut shared) = (HashSet::<&str>::new(), HashSet::<&str>::new());
    shared.extend(stems.iter().copied().filter(|stem| !seen.insert(stem)));
    let mut wells = Vec::with_capacity(found.len());
    for (Gathering { variables, .. }, stem) in found.into_iter().zip(stems) {
        let is_its_own = !shared.contains(stem) && !firsts.contains(stem);
        let name = if is_its_own { stem } else { &all[variables[0]].name };
        wells.push(ManagedWell { name: name.to_owned(), variables });
    }
    wells
}

/// In bytes.
fn shared_start(first: &str, second: &str) -> usize {
    first.chars().zip(second.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// `Q1` for `Q1_10` and `Q1_11`, `Bank` for `Bank-Jun` and `Bank-Jul`; the first name if they share nothing.
pub fn common_name<'a>(names: &[&'a str]) -> &'a str {
    let Some(&first) = names.first().filter(|_| names.len() > 1) else {
        return names.first().copied().unwrap_or_default();
    };
    let shared = names.iter().map(|name| shared_start(first, name)).min().unwrap_or(0);
    let parts_words = |name: &str, place: usize| match name.as_bytes()[place - 1..] {
        [before, after, ..] if before.is_ascii_digit() => !after.is_ascii_digit(),
        [before, after, ..] if is_letter(before) => {
            !is_letter(after) || before.is_ascii_lowercase() && after.is_ascii_uppercase()
        }
        _ => true,
    };
    let end =
        (1..=shared).rfind(|&place| names.iter().all(|name| parts_words(name, place))).unwrap_or(shared);
    let mut stem = &first[..end];
    // The `p` of `Q1p3` belongs to the period's number.
    let bare = stem.trim_end_matches(char::is_alphabetic);
    if !bare.is_empty()
        && stem.len() - bare.len() <= 2
        && first[end..].starts_with(|next: char| next.is_ascii_digit())
    {
        stem = bare;
    }
    match stem.trim_end_matches(|letter: char| !letter.is_alphanumeric()) {
        "" => first,
        stem => stem,
    }
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}
