//! Parameters as they are written: each package's definitions, and the ZONE, MULT and PVAL files that serve them.

use super::writing::{Writing, joined, numbers};
use crate::formats::text::{Shape, format_number, write_array};
use crate::model::{
    Cluster, ClusterSum, Field, ParameterKind, ParameterRow, Schedule, owners, parameter_name,
};

/// What the packages of one grid have defined and referred to.
#[derive(Default)]
pub(super) struct Register {
    pub values: Vec<(String, f64)>,
    multipliers: Vec<Field>,
    zones: Vec<Field>,
}

impl Register {
    /// The type and text of each file that is needed.
    pub fn files(&self, shape: Shape) -> Vec<(&'static str, String)> {
        let [mut zones, mut multipliers, mut values] =
            [self.zones.len(), self.multipliers.len(), self.values.len()].map(|count| format!("{count}\n"));
        for (number, array) in (1..).zip(&self.zones) {
            put!(zones, "ZONES{number}");
            write_array(&mut zones, &array.map(|zone| zone as i32), shape, "zones");
        }
        for (number, array) in (1..).zip(&self.multipliers) {
            put!(multipliers, "MULT{number}");
            let finite = array.map(|factor| if factor.is_finite() { factor } else { 0.0 });
            write_array(&mut multipliers, &finite, shape, "multipliers");
        }
        self.values.iter().for_each(|(name, value)| put!(values, "{} {}", word(name), format_number(*value)));
        let mut files = vec![("ZONE", zones), ("MULT", multipliers), ("PVAL", values)];
        files.retain(|(_, text)| text != "0\n");
        files
    }

    fn multiplier(&mut self, array: &Field) -> String {
        format!("MULT{}", place(&mut self.multipliers, array) + 1)
    }
}

/// It is added if it is new.
fn place<T: Clone + PartialEq>(known: &mut Vec<T>, wanted: &T) -> usize {
    known.iter().position(|other| other == wanted).unwrap_or_else(|| {
        known.push(wanted.clone());
        known.len() - 1
    })
}

fn word(name: &str) -> String {
    if name.contains([' ', ',']) { format!("'{name}'") } else { name.into() }
}

/// One of the model's parameters, or else the one of value 1 that gives what follows none of them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Own(usize),
    Rest(ParameterKind),
}

/// The parameters of one package.
#[derive(Default)]
pub(super) struct Definitions {
    sources: Vec<Source>,
    /// Of each: the lines of its members, for each instance.
    instances: Vec<Vec<Vec<String>>>,
    /// Each with its instance.
    active: Schedule<Vec<[usize; 2]>>,
}

impl Writing<'_> {
    pub(super) fn parameters_of(&self, kind: ParameterKind) -> impl Iterator<Item = usize> + Clone {
        (0..self.parameters.len()).filter(move |&index| self.parameters[index].kind == kind)
    }

    /// The periods in which `schedule` or the use of these parameters changes, and the first.
    fn starts<T>(&self, kind: ParameterKind, schedule: &Schedule<T>) -> Vec<usize> {
        let changes = self.parameters_of(kind).flat_map(|index| &self.parameters[index].members.changes);
        let mut starts: Vec<usize> = changes.map(|change| change.from_period).chain([0]).collect();
        starts.extend(schedule.changes.iter().map(|change| change.from_period));
        starts.sort_unstable();
        starts.dedup();
        starts
    }

    fn name_and_value(&self, source: Source) -> (String, ParameterKind, f64) {
        match source {
            Source::Own(index) => {
                let parameter = &self.parameters[index];
                (parameter.name.clone(), parameter.kind, parameter.value)
            }
            Source::Rest(kind) => {
                let mut names =
                    (1..).map(|number| parameter_name(&format!("REST{number}_{}", kind.keyword())));
                (names.find(|name| self.whole.parameter(name).is_none()).unwrap_or_default(), kind, 1.0)
            }
        }
    }

    /// A cluster, less its layer, that adds nothing.
    pub(super) fn empty_cluster(&self) -> String {
        self.register.borrow_mut().multiplier(&Field::Uniform(0.0)) + " ALL"
    }

    /// Clusters, less their layer, that add up to `field`. MODFLOW wants some to cover each cell of an LPF array.
    pub(super) fn clusters(
        &self,
        kind: ParameterKind,
        period: usize,
        layer: Option<usize>,
        field: &Field,
    ) -> Vec<(Source, String)> {
        let (arrays, cells) = (&self.parameter_arrays, self.grid.cells_per_layer());
        let of_parameter = |index: usize| {
            self.parameters[index].clusters(period, layer.unwrap_or(0)).map(move |it| (index, it))
        };
        let clusters: Vec<(usize, &Cluster)> = self.parameters_of(kind).flat_map(of_parameter).collect();
        let terms: Vec<_> = clusters.iter().map(|&(index, it)| (self.parameters[index].value, it)).collect();
        let sum = ClusterSum::new(&terms, arrays);
        let edited: Vec<usize> = (0..cells).filter(|&place| !sum.gives(field.at(place), place)).collect();
        let (register, mut lines) = (&mut *self.register.borrow_mut(), Vec::new());
        for &(index, cluster) in &clusters {
            let mut multiplier = cluster.multiplier.map(|array| arrays[array].clone());
            if edited.iter().any(|&place| cluster.covers(arrays, place)) {
                let mut factors = multiplier.unwrap_or(Field::Uniform(1.0)).to_cells(cells);
                edited.iter().for_each(|&place| factors[place] = 0.0);
                multiplier = Some(Field::from_cells(factors));
            }
            let zones = cluster.zone_array.map_or("ALL".into(), |array| {
                format!("ZONES{} {}", place(&mut register.zones, &arrays[array]) + 1, numbers(&cluster.zones))
            });
            let multiplier = multiplier.map_or("NONE".into(), |array| register.multiplier(&array));
            lines.push((Source::Own(index), format!("{multiplier} {zones}")));
        }
        let is_bare = |place| {
            layer.is_some_and(|layer| self.aquifer.may_hold_water(layer, place))
                && !clusters.iter().any(|(_, cluster)| cluster.covers(arrays, place))
        };
        if lines.is_empty() || edited.iter().any(|&place| field.at(place) != 0.0) || (0..cells).any(is_bare) {
            let mut rest = vec![0.0; cells];
            edited.iter().for_each(|&place| rest[place] = field.at(place));
            lines.push((Source::Rest(kind), register.multiplier(&Field::from_cells(rest)) + " ALL"));
        }
        lines
    }
}

/// A list's entries from period to period, as lines.
#[derive(Default)]
pub(super) struct RowLines {
    pub definitions: Definitions,
    /// Those that no parameter gives.
    pub plain: Schedule<Vec<String>>,
    /// Whether parameters give all entries, one after another, so that their order is kept.
    pub is_in_order: bool,
}

impl Definitions {
    /// `rows` gives the entries of one value of `schedule`, and `lines` writes them with other values.
    pub fn of_rows<T>(
        model: &Writing,
        kind: ParameterKind,
        schedule: &Schedule<Vec<T>>,
        rows: impl Fn(&[T]) -> Vec<ParameterRow>,
        lines: impl Fn(&[T], &[[f64; 2]]) -> Vec<String>,
    ) -> RowLines {
        let starts = model.starts(kind, schedule);
        let owners_in = |period| owners(&model.parameters, kind, period, &rows(schedule.list(period)));
        // The instances of a parameter must have as many rows each.
        let (mut sizes, mut is_even) = (vec![0; model.parameters.len()], vec![true; model.parameters.len()]);
        for &period in starts.iter().filter(|_| model.parameters_of(kind).next().is_some()) {
            let mut counts = vec![0; sizes.len()];
            owners_in(period).iter().flatten().for_each(|owner| counts[owner.parameter] += 1);
            for (index, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
                is_even[index] &= [0, count].contains(&std::mem::replace(&mut sizes[index], count));
            }
        }
        let mut found =
            RowLines { definitions: Self::default(), plain: Schedule::default(), is_in_order: true };
        let mut any_line = None;
        for period in starts {
            let (list, mut owners) = (schedule.list(period), owners_in(period));
            owners.iter_mut().for_each(|owner| *owner = owner.filter(|owner| is_even[owner.parameter]));
            let values: Vec<_> = rows(list)
                .iter()
                .zip(&owners)
                .map(|(row, owner)| owner.map_or(row.factors, |it| it.factors))
                .collect();
            let (mut plain, mut members) = (Vec::new(), Vec::new());
            for (line, owner) in lines(list, &values).into_iter().zip(owners) {
                any_line.get_or_insert_with(|| line.clone());
                match owner {
                    Some(owner) => members.push((Source::Own(owner.parameter), line)),
                    None => plain.push(line),
                }
            }
            let runs = members.chunk_by(|a, b| a.0 == b.0).count();
            found.definitions.activate(period, members);
            found.is_in_order &= plain.is_empty() && runs == found.definitions.count_in(period);
            found.plain.set_from(period, plain);
        }
        for index in model.parameters_of(kind).filter(|&index| sizes[index] == 0) {
            any_line.iter().for_each(|line| found.definitions.add_idle(index, line.clone()));
        }
        found
    }

    /// Of recharge or evapotranspiration. Empty if the model has no such parameter.
    pub fn of_flux<T>(
        model: &Writing,
        kind: ParameterKind,
        schedule: &Schedule<T>,
        flux: fn(&T) -> &Field,
    ) -> Self {
        let (mut definitions, none_yet) = (Self::default(), Field::default());
        if model.parameters_of(kind).next().is_none() {
            return definitions;
        }
        for period in model.starts(kind, schedule) {
            definitions.activate(
                period,
                model.clusters(kind, period, None, schedule.at(period).map_or(&none_yet, flux)),
            );
        }
        for index in model.parameters_of(kind) {
            if !definitions.has(index) {
                definitions.add_idle(index, model.empty_cluster());
            }
        }
        for instances in &mut definitions.instances {
            let most = instances.iter().map(Vec::len).max().unwrap_or(0);
            instances.iter_mut().for_each(|lines| lines.resize_with(most, || model.empty_cluster()));
        }
        definitions
    }

    /// These members, and no others, are in use from `period` on.
    pub fn activate(&mut self, period: usize, members: Vec<(Source, String)>) {
        let (mut sources, mut lists) = (Vec::new(), Vec::new());
        for (source, line) in members {
            let index = place(&mut sources, &source);
            lists.resize(sources.len(), Vec::new());
            lists[index].push(line);
        }
        let activation = |(source, lines)| {
            let index = place(&mut self.sources, source);
            self.instances.resize(self.sources.len(), Vec::new());
            [index, place(&mut self.instances[index], lines)]
        };
        let active = sources.iter().zip(&lists).map(activation).collect();
        self.active.set_from(period, active);
    }

    pub fn has(&self, parameter: usize) -> bool {
        self.sources.contains(&Source::Own(parameter))
    }

    /// A parameter that gives nothing is written all the same, so that a table which names it still applies.
    pub fn add_idle(&mut self, parameter: usize, line: String) {
        self.sources.push(Source::Own(parameter));
        self.instances.push(vec![vec![line]]);
    }

    pub fn count(&self) -> usize {
        self.sources.len()
    }

    /// Of all instances together.
    pub fn members(&self) -> usize {
        self.instances.iter().flatten().map(Vec::len).sum()
    }

    pub fn count_in(&self, period: usize) -> usize {
        self.active.list(period).len()
    }

    pub fn changes_in(&self, period: usize) -> bool {
        period == 0 || self.active.at(period) != self.active.at(period - 1)
    }

    /// The PARAMETER line of a list, if it needs one.
    pub fn declaration(&self) -> String {
        if self.sources.is_empty() {
            String::new()
        } else {
            format!("PARAMETER {} {}\n", self.count(), self.members())
        }
    }

    /// In the model's order, which decides how overlapping clusters round.
    pub fn text(&self, model: &Writing) -> String {
        let mut all: Vec<_> = self.sources.iter().zip(&self.instances).collect();
        all.sort_by_key(|(source, _)| if let Source::Own(index) = source { *index } else { usize::MAX });
        let mut out = String::new();
        for (&source, instances) in all {
            let (name, kind, value) = model.name_and_value(source);
            let varies =
                if instances.len() > 1 { format!(" INSTANCES {}", instances.len()) } else { String::new() };
            put!(
                out,
                "{} {} {} {}{varies}",
                word(&name),
                kind.keyword(),
                format_number(value),
                instances[0].len()
            );
            for (number, lines) in (1..).zip(instances) {
                if instances.len() > 1 {
                    put!(out, "I{number}");
                }
                lines.iter().for_each(|line| put!(out, "{line}"));
            }
            model.register.borrow_mut().values.push((name, value));
        }
        out
    }

    /// A line for each that is in use.
    pub fn names_in(&self, model: &Writing, period: usize) -> String {
        let line = |&[index, instance]: &[usize; 2]| {
            let instance = (self.instances[index].len() > 1).then(|| format!("I{}", instance + 1));
            joined([word(&model.name_and_value(self.sources[index]).0)].into_iter().chain(instance)) + "\n"
        };
        self.active.list(period).iter().map(line).collect()
    }
}
