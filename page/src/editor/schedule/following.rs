//! Keeps demands and caps true when wells and periods change.

use gwm::model::{Item, Project, Sum, Term};

use super::{Role, Timetable};
use crate::editor::draft::Draft;

/// Places of sums, ascending but for `changed`.
#[derive(Default)]
pub struct Followed {
    pub changed: Vec<usize>,
    pub added: Vec<usize>,
    /// No well acts in their period or year. They are left for the caller to remove.
    pub emptied: Vec<usize>,
}

/// Whether the sums that were demands and caps in one still have that form in the other.
fn have_same_frame(before: &Project, after: &Project) -> bool {
    let (old, new) = (&before.management, &after.management);
    (old.flow_variables.len(), old.external_variables.len())
        == (new.flow_variables.len(), new.external_variables.len())
        && (before.flow.time_unit, old.start_date) == (after.flow.time_unit, new.start_date)
        && before.flow.periods == after.flow.periods
        && (old.flow_variables.iter().zip(&new.flow_variables))
            .all(|(a, b)| (&a.periods, a.available) == (&b.periods, b.available) && a.stands_like(b))
        && (old.external_variables.iter().zip(&new.external_variables))
            .all(|(a, b)| (&a.periods, a.kind) == (&b.periods, b.kind))
}

fn are_alike(old: &[Term], new: &[Term]) -> bool {
    let is_new = |a: &Term| {
        new.iter().any(|b| {
            a.variable == b.variable && (a.coefficient - b.coefficient).abs() <= 1e-9 * b.coefficient
        })
    };
    old == new || old.len() == new.len() && old.iter().all(is_new)
}

/// Gives the demands and caps of `before` the terms that they need in `project`. A second call changes nothing.
pub fn follow_schedules(before: &Project, project: &mut Project) -> Followed {
    let (old_sums, mut followed) = (&before.management.sums, Followed::default());
    // What held for a model's only period holds for all that take its place.
    let is_divided = before.flow.periods.len() == 1 && project.flow.periods.len() > 1;
    if old_sums.is_empty() || is_divided || have_same_frame(before, project) {
        return followed;
    }
    let (old, mut table) = (Timetable::of(before), Timetable::of(project));
    // Only new sums are taken at their form: an old one may have come to look like another.
    table.roles.retain(|&(_, sum)| old_sums.iter().all(|old| old.name != project.management.sums[sum].name));
    let count = project.management.sums.len();
    let (mut is_met, mut is_kept) = (vec![false; count], vec![false; count]);
    let mut last_caps = Vec::new();
    for &(role, place) in &old.roles {
        let (sums, name) = (&project.management.sums, &old_sums[place].name);
        let is_it = |&index: &usize| index < count && sums[index].name == *name;
        let Some(index) = [place].into_iter().chain(0..count).find(is_it) else { continue };
        let role = match role {
            Role::Cap { well: Some(_), year } => {
                let counted = |term: &Term| match project.management.find_variable(&term.variable)? {
                    Item::FlowVariable(variable) => Some(table.well_of[variable]),
                    _ => None,
                };
                let Some(well) = sums[index].terms.iter().find_map(counted) else { continue };
                Role::Cap { well: Some(well), year }
            }
            role => role,
        };
        let had_imports = match role {
            Role::Demand(period) | Role::MostSupply(period) => {
                old.imports(period).first().is_none_or(|&import| {
                    let name = &before.management.external_variables[import].name;
                    old_sums[place].terms.iter().any(|term| term.variable == *name)
                })
            }
            Role::Cap { .. } => false,
        };
        let terms = table.terms(project, role, had_imports);
        is_met[index] = true;
        if terms.is_empty() || is_kept[index] && table.sum(role).is_some() {
            continue;
        }
        let sum = &mut project.management.sums[index];
        let home = match (are_alike(&sum.terms, &terms), std::mem::replace(&mut is_kept[index], true)) {
            (true, _) => index,
            (false, false) => {
                sum.terms = terms;
                followed.changed.push(index);
                index
            }
            (false, true) => {
                let copy = Sum { terms, ..sum.clone() };
                table.add_sum(project, role, copy)
            }
        };
        table.roles.push((role, home));
        if let Role::Cap { well, year } = role
            && year + 1 == old.years.len()
        {
            last_caps.push((well, home));
        }
    }
    // The cap of the last year goes on into new ones.
    for (well, index) in last_caps {
        for role in (old.years.len()..table.years.len()).map(|year| Role::Cap { well, year }) {
            let terms = table.terms(project, role, false);
            if !terms.is_empty() && table.sum(role).is_none() {
                let copy = Sum { terms, ..project.management.sums[index].clone() };
                table.add_sum(project, role, copy);
            }
        }
    }
    followed.added.extend(count..project.management.sums.len());
    followed.emptied.extend((0..count).filter(|&index| is_met[index] && !is_kept[index]));
    followed
}

impl Draft {
    pub(in crate::editor) fn follow_schedules(&mut self, before: &Project) {
        let Followed { changed, added, emptied } = follow_schedules(before, &mut self.project);
        let items = |sums: Vec<usize>| sums.into_iter().map(Item::Sum).collect::<Vec<_>>();
        self.note("These demands and caps count the wells as they now are", items(changed));
        self.note("Added, so that demands and caps hold throughout", items(added));
        self.delete_because(&items(emptied), "with no well in their period or year");
    }
}
