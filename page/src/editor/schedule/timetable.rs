//! A problem read as wells by periods, with the sums that are its demands and caps.

use std::collections::HashMap;

use gwm::model::{
    Calendar, Direction, ExternalKind, ExternalVariable, ManagedWell, Project, Relation, Sum, Term, Year,
};

use crate::wording;

/// How the names of the sums start that are made here. A name decides only where the form leaves doubt.
pub(super) const DEMAND: &str = "demand";
pub(super) const CAP: &str = "cap";

/// What a sum says. The supply of a period is the rates of all withdrawal wells and imports that act in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The supply of this period is at least, or exactly, the bound.
    Demand(usize),
    MostSupply(usize),
    /// The volume of one well in a year is at most the bound; with no well, that of all withdrawal wells.
    Cap {
        well: Option<usize>,
        year: usize,
    },
}

impl Role {
    /// Its period or year.
    fn number(self) -> usize {
        let (Self::Demand(number) | Self::MostSupply(number) | Self::Cap { year: number, .. }) = self;
        number
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Timetable {
    pub wells: Vec<ManagedWell>,
    /// For each flow variable, its place among `wells`.
    pub well_of: Vec<usize>,
    pub calendar: Calendar,
    pub years: Vec<Year>,
    /// Those of `years` in which some well acts.
    pub working_years: Vec<usize>,
    /// With the places of their sums. One sum has several roles where the same variables act in several periods.
    pub roles: Vec<(Role, usize)>,
    /// By period: the withdrawal wells' variables that act in it.
    withdrawing: Vec<Vec<usize>>,
    /// By period: places among the external variables.
    importing: Vec<Vec<usize>>,
}

fn is_import(external: &ExternalVariable) -> bool {
    external.kind == ExternalKind::Import
}

/// The last number in a name, counted from 0.
fn number_in(name: &str) -> Option<usize> {
    let digits = name.rsplit(|letter: char| !letter.is_ascii_digit()).find(|digits| !digits.is_empty())?;
    digits.parse::<usize>().ok()?.checked_sub(1)
}

/// Whether it ends as `demand.3` and `cap.y2` do, and so is meant for that period or year alone.
fn is_for_one(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, end)| end.trim_start_matches('y').parse::<usize>().is_ok())
}

impl Timetable {
    pub fn of(project: &Project) -> Self {
        let (problem, calendar) = (&project.management, project.calendar());
        let wells = problem.wells();
        let mut table = Self {
            well_of: problem.well_of_each(&wells),
            wells,
            years: calendar.years(),
            working_years: Vec::new(),
            calendar,
            roles: Vec::new(),
            withdrawing: vec![Vec::new(); project.flow.periods.len()],
            importing: vec![Vec::new(); project.flow.periods.len()],
        };
        let enter = |lists: &mut [Vec<usize>], index: usize, periods: &[usize]| {
            for &period in periods {
                lists.get_mut(period).into_iter().for_each(|list| list.push(index));
            }
        };
        for (index, well) in problem.flow_variables.iter().enumerate() {
            if well.direction == Direction::Withdrawal {
                enter(&mut table.withdrawing, index, &well.periods);
            }
        }
        for (index, external) in problem.external_variables.iter().enumerate() {
            if is_import(external) {
                enter(&mut table.importing, index, &external.periods);
            }
        }
        let is_worked = |&year: &usize| {
            problem
                .flow_variables
                .iter()
                .any(|well| table.calendar.time_within(&well.periods, &table.years[year]) > 0.0)
        };
        table.working_years = (0..table.years.len()).filter(is_worked).collect();
        table.find_roles(project);
        table
    }

    pub fn sum(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(known, _)| *known == role).map(|&(_, sum)| sum)
    }

    /// The well that a flow variable belongs to.
    pub fn well(&self, variable: usize) -> Option<&ManagedWell> {
        self.well_of.get(variable).map(|&well| &self.wells[well])
    }

    /// The external variables that are imports in `period`.
    pub fn imports(&self, period: usize) -> &[usize] {
        self.importing.get(period).map_or(&[], Vec::as_slice)
    }

    /// `Apr 2027`, or `period 4`.
    pub fn period_name(&self, period: usize) -> String {
        self.calendar.period_label(period).unwrap_or_else(|| format!("period {}", period + 1))
    }

    pub fn when(&self, role: Role) -> String {
        match role {
            Role::Demand(period) | Role::MostSupply(period) => self.period_name(period),
            Role::Cap { year, .. } => {
                self.years.get(year).map_or("that year".into(), |year| year.label.to_lowercase())
            }
        }
    }

    /// What a sum is, if it is a demand or a cap: `demand in Apr 2027`.
    pub fn describe(&self, project: &Project, sum: usize) -> Option<String> {
        let &(role, _) = self.roles.iter().find(|&&(_, own)| own == sum)?;
        let what = match role {
            Role::Demand(_) => "demand".to_owned(),
            Role::MostSupply(_) => "most supply".to_owned(),
            Role::Cap { well, .. } => {
                format!("cap on {}", well.map_or("all wells", |well| &self.wells[well].name))
            }
        };
        let unit = if matches!(role, Role::Cap { .. }) {
            format!(" ({})", wording::volume_unit(&project.flow))
        } else {
            String::new()
        };
        Some(format!("{what} in {}{unit}", self.when(role)))
    }

    /// What the sum of this role adds up; nothing if no well acts then.
    pub fn terms(&self, project: &Project, role: Role, with_imports: bool) -> Vec<Term> {
        let (problem, mut terms) = (&project.management, Vec::new());
        let mut add = |name: &String, coefficient| terms.push(Term { variable: name.clone(), coefficient });
        match role {
            Role::Demand(period) | Role::MostSupply(period) => {
                for &index in self.withdrawing.get(period).into_iter().flatten() {
                    add(&problem.flow_variables[index].name, 1.0);
                }
                for &index in if with_imports { self.imports(period) } else { &[] } {
                    add(&problem.external_variables[index].name, 1.0);
                }
            }
            Role::Cap { well, year } => {
                for (index, time) in self.times(project, well, year) {
                    add(&problem.flow_variables[index].name, time);
                }
            }
        }
        terms
    }

    /// The variables of a well, or of all withdrawal wells, that act in a year, and for how long.
    fn times(&self, project: &Project, well: Option<usize>, year: usize) -> Vec<(usize, f64)> {
        let (all, mut times) = (&project.management.flow_variables, Vec::new());
        let Some(year) = self.years.get(year) else { return times };
        for member in well.map_or(&self.wells[..], |well| &self.wells[well..=well]) {
            for &index in &member.variables {
                let time = self.calendar.time_within(&all[index].periods, year);
                if time > 0.0 && (well.is_some() || all[index].direction == Direction::Withdrawal) {
                    times.push((index, time));
                }
            }
        }
        times
    }

    fn find_roles(&mut self, project: &Project) {
        let problem = &project.management;
        if problem.sums.is_empty() {
            return;
        }
        let places: HashMap<&str, usize> =
            problem.variables().enumerate().map(|(place, (_, name))| (name, place)).collect();
        let fitting: Vec<Vec<Role>> =
            problem.sums.iter().map(|sum| self.fitting(project, &places, sum)).collect();
        // Each sum takes the role that its name gives, or else the first that is free, and last those left over.
        let mut has_role = vec![false; fitting.len()];
        for round in 0..3 {
            for (index, (sum, roles)) in problem.sums.iter().zip(&fitting).enumerate() {
                for &role in roles {
                    let wants = match round {
                        0 => !has_role[index] && number_in(&sum.name) == Some(role.number()),
                        1 => !has_role[index],
                        _ => has_role[index] && !is_for_one(&sum.name),
                    };
                    if wants && self.sum(role).is_none() {
                        self.roles.push((role, index));
                        has_role[index] = true;
                    }
                }
            }
        }
    }

    /// The roles whose form `sum` has. It may leave out wells that are not available, and all imports.
    fn fitting(&self, project: &Project, places: &HashMap<&str, usize>, sum: &Sum) -> Vec<Role> {
        let (wells, externals) = (&project.management.flow_variables, &project.management.external_variables);
        let counted: Option<Vec<usize>> =
            sum.terms.iter().map(|term| places.get(&*term.variable).copied()).collect();
        let Some(counted) = counted.filter(|counted| !counted.is_empty()) else { return Vec::new() };
        // With one period a total is as likely anything else.
        if project.flow.periods.len() == 1 && !sum.name.starts_with(DEMAND) {
            return Vec::new();
        }
        let is_live = |index: usize| wells.get(index).is_some_and(|well| well.available);
        let live = counted.iter().filter(|&&index| is_live(index)).count();
        let is_plain = sum.terms.iter().all(|term| term.coefficient == 1.0);
        let mut roles = Vec::new();

        let is_named_cap = sum.name.starts_with(CAP) || sum.name.contains(".y");
        if sum.relation == Relation::AtMost
            && (is_named_cap || !is_plain)
            && counted.iter().all(|&index| index < wells.len())
        {
            let first = self.well_of[counted[0]];
            let is_one_well = counted.iter().all(|&index| self.well_of[index] == first);
            let owners = if sum.name.starts_with(CAP) { [None, Some(first)] } else { [Some(first), None] };
            for well in owners.into_iter().filter(|well| well.is_none() || is_one_well) {
                let fits = |&year: &usize| {
                    let has_time = |(&index, term): (&usize, &Term)| {
                        let time = self.calendar.time_within(&wells[index].periods, &self.years[year]);
                        time > 0.0
                            && (term.coefficient - time).abs() <= 1e-6 * time
                            && (well.is_some() || wells[index].direction == Direction::Withdrawal)
                    };
                    counted.iter().zip(&sum.terms).all(has_time)
                        && self.times(project, well, year).iter().filter(|(index, _)| is_live(*index)).count()
                            == live
                };
                roles.extend((0..self.years.len()).filter(fits).map(|year| Role::Cap { well, year }));
                if !roles.is_empty() {
                    return roles;
                }
            }
        }

        let periods = |index: usize| match (wells.get(index), externals.get(index.wrapping_sub(wells.len())))
        {
            (Some(well), _) if well.direction == Direction::Withdrawal => &well.periods[..],
            (_, Some(external)) if is_import(external) => &external.periods,
            _ => &[],
        };
        let imports = counted.iter().filter(|&&index| index >= wells.len()).count();
        for &period in
            periods(counted[0]).iter().filter(|&&period| is_plain && period < self.withdrawing.len())
        {
            if counted.iter().all(|&index| periods(index).contains(&period))
                && self.withdrawing[period].iter().filter(|&&index| is_live(index)).count() == live
                && [0, self.importing[period].len()].contains(&imports)
            {
                roles.push(if sum.relation == Relation::AtMost {
                    Role::MostSupply(period)
                } else {
                    Role::Demand(period)
                });
            }
        }
        roles
    }
}
