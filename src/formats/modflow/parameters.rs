//! Parameters: their definitions and instances, and the values that PVAL and SEN give them.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::deck::{Deck, count_or_zero, push_list};
use crate::formats::text::{Input, Record, Result, TextFile};
use crate::model::{
    self, Cell, Cluster, ClusterSum, Field, ParameterKind, ParameterMember, ParameterRow, Schedule,
    parameter_name,
};

const ZONES_PER_CLUSTER: usize = 10;

/// What the definitions in all packages may refer to.
#[derive(Default)]
pub(super) struct Parameters {
    pub zones: HashMap<String, Field<i32>>,
    pub multipliers: HashMap<String, Field>,
    /// From PVAL or SEN, until a definition takes them.
    values: BTreeMap<String, (f64, Record)>,
    /// For the model.
    pub kept: Vec<model::Parameter>,
    pub arrays: Vec<Field>,
    /// The place among those of each array that a cluster has named, and whether it is of zones.
    places: HashMap<(String, bool), usize>,
}

/// A name as MODFLOW compares it.
pub(super) fn read_name(record: &mut Record, what: &str) -> Result<String> {
    Ok(parameter_name(&record.word(what)?))
}

impl Parameters {
    pub fn read_pval(&mut self, file: &TextFile) -> Result<()> {
        let what = "the number of parameter values (NP)";
        let count = file.record(what)?.count(what, u32::MAX as usize)?;
        self.read_values(file, count, &[])
    }

    pub fn read_sen(&mut self, file: &TextFile) -> Result<()> {
        let what = "the number of parameters (NPLIST)";
        let count = file.record(what)?.count(what, u32::MAX as usize)?;
        file.record("IPRINTS, ISENSU, ISENPU and ISENFM")?;
        self.read_values(file, count, &["the sensitivity flag (ISENS)", "the logarithm flag (LN)"])
    }

    fn read_values(&mut self, file: &TextFile, count: usize, flags: &[&str]) -> Result<()> {
        for number in 1..=count {
            let mut record = file.counted("the name and value of parameter", number, count)?;
            let name = read_name(&mut record, "a parameter's name")?;
            for flag in flags {
                record.integer(flag)?;
            }
            self.values.insert(name, (record.real("the parameter's value")?, record));
        }
        Ok(())
    }

    fn array_place(&mut self, name: String, is_of_zones: bool) -> Option<usize> {
        let key = (name, is_of_zones);
        if !self.places.contains_key(&key) {
            let array = if is_of_zones {
                self.zones.get(&key.0)?.map(f64::from)
            } else {
                self.multipliers.get(&key.0)?.clone()
            };
            self.places.insert(key.clone(), self.arrays.len());
            self.arrays.push(array);
        }
        self.places.get(&key).copied()
    }

    /// Notes all that the parameters of one package multiply from `period` on.
    pub fn keep<T>(
        &mut self,
        defined: &Defined<T>,
        period: usize,
        members: impl IntoIterator<Item = (usize, ParameterMember)>,
    ) {
        let mut lists = vec![Vec::new(); defined.parameters.len()];
        members.into_iter().for_each(|(index, member)| lists[index].push(member));
        for (parameter, list) in self.kept[defined.first..].iter_mut().zip(lists) {
            push_list(&mut parameter.members, period, list);
        }
    }

    /// The same for `rows` of a list, whose entries are in `cells`. A row that has its cell to itself needs no mark.
    pub fn keep_rows<T>(
        &mut self,
        defined: &Defined<T>,
        period: usize,
        rows: impl IntoIterator<Item = (usize, ParameterRow)>,
        cells: impl IntoIterator<Item = Cell>,
    ) {
        if defined.is_empty() {
            return;
        }
        let mut counts = HashMap::<Cell, usize>::new();
        cells.into_iter().for_each(|cell| *counts.entry(cell).or_default() += 1);
        let member = |(index, row): (usize, ParameterRow)| {
            let is_barrier = defined.parameters[index].kind == ParameterKind::Barrier;
            let mark = row.mark.filter(|_| is_barrier || counts.get(&row.cell) > Some(&1));
            (index, ParameterMember::Row(ParameterRow { mark, ..row }))
        };
        self.keep(defined, period, rows.into_iter().map(member));
    }

    pub fn report_unused(&self, input: &mut Input) {
        for (name, (_, record)) in &self.values {
            input.report(
                record.warning(format!("no package defines the parameter {name}, so this value is not used")),
            );
        }
    }
}

/// A value that multiplies clusters of cells, or the rows of a list.
pub(super) struct Parameter<T> {
    pub kind: ParameterKind,
    value: f64,
    /// One, without a name, unless the parameter varies in time.
    instances: Vec<Vec<T>>,
    instance_names: HashMap<String, usize>,
}

impl<T> Parameter<T> {
    /// The members of an instance, each with the parameter's value.
    pub fn terms(&self, instance: usize) -> impl Iterator<Item = (f64, &T)> {
        self.instances[instance].iter().map(|member| (self.value, member))
    }
}

/// The parameters of one package.
pub(super) struct Defined<T> {
    parameters: Vec<Parameter<T>>,
    names: HashMap<String, usize>,
    /// The place of its first among those that are kept.
    first: usize,
}

/// A parameter and its instance.
pub(super) type Activation = (usize, usize);

impl<T> Defined<T> {
    pub fn all(&self) -> &[Parameter<T>] {
        &self.parameters
    }

    pub fn is_empty(&self) -> bool {
        self.parameters.is_empty()
    }

    /// Reads the `count` lines that name the parameters in use.
    pub fn read_active(&self, file: &TextFile, count: usize) -> Result<Vec<Activation>> {
        let mut seen = HashSet::new();
        let mut read_one = || {
            let what = "the name of a parameter that this file defines";
            let mut record = file.record(what)?;
            let index =
                *self.names.get(&read_name(&mut record, what)?).ok_or_else(|| record.expected(what))?;
            if !seen.insert(index) {
                return Err(record.error("this parameter is in use already: list it once"));
            }
            let instances = &self.parameters[index].instance_names;
            if instances.is_empty() {
                return Ok((index, 0));
            }
            let what = "the name of one of the parameter's instances";
            Ok((index, *instances.get(&read_name(&mut record, what)?).ok_or_else(|| record.expected(what))?))
        };
        (0..count).map(|_| read_one()).collect()
    }

    /// As [`Self::terms`], with each parameter's place instead of its value.
    pub fn members<'a>(&'a self, active: &'a [Activation]) -> impl Iterator<Item = (usize, &'a T)> {
        active.iter().flat_map(|&(index, instance)| {
            self.parameters[index].terms(instance).map(move |it| (index, it.1))
        })
    }

    pub fn terms(&self, active: &[Activation]) -> Vec<(f64, &T)> {
        active.iter().flat_map(|&(index, instance)| self.parameters[index].terms(instance)).collect()
    }
}

/// The count on a `PARAMETER` line, if the file goes on with one.
pub(super) fn read_declaration(file: &TextFile) -> Result<usize> {
    if !file.peek_record().is_some_and(|mut record| record.take_keyword("PARAMETER")) {
        return Ok(0);
    }
    let mut record = file.record("PARAMETER")?;
    record.next_word();
    count_or_zero(&mut record, "the number of parameters")
}

/// Reads `count` definitions. `read_members` reads a given number of clusters or rows.
pub(super) fn define<T>(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    kinds: &[ParameterKind],
    mut read_members: impl FnMut(&mut Deck, usize) -> Result<Vec<T>>,
) -> Result<Defined<T>> {
    let mut defined =
        Defined { parameters: Vec::new(), names: HashMap::new(), first: deck.parameters.kept.len() };
    let keywords: Vec<_> = kinds.iter().map(|kind| kind.keyword()).collect();
    for index in 0..count {
        let mut record = file.record("a parameter's name, type, value and count")?;
        let name = read_name(&mut record, "a parameter's name")?;
        if defined.names.insert(name.clone(), index).is_some() {
            return Err(record.error(format!("the parameter {name} is defined twice: rename one")));
        }
        let what = format!("the parameter type {}", keywords.join(" or "));
        let written = record.word(&what)?;
        let kind = *kinds
            .iter()
            .find(|kind| kind.keyword().eq_ignore_ascii_case(&written))
            .ok_or_else(|| record.expected(&what))?;
        let own_value = record.real("the parameter's value (Parval)")?;
        let value = deck.parameters.values.remove(&name).map_or(own_value, |(value, _)| value);
        let members = record.count("the number of the parameter's clusters or rows", u32::MAX as usize)?;
        let mut parameter = Parameter { kind, value, instances: Vec::new(), instance_names: HashMap::new() };
        let varies = record.take_keyword("INSTANCES");
        let named = if varies { count_or_zero(&mut record, "the number of instances (NUMINST)")? } else { 0 };
        for instance in 0..named.max(1) {
            if named > 0 {
                let what = "the name of an instance";
                parameter.instance_names.insert(read_name(&mut file.record(what)?, what)?, instance);
            }
            parameter.instances.push(read_members(deck, members)?);
        }
        defined.parameters.push(parameter);
        deck.parameters.kept.push(model::Parameter { name, kind, value, members: Schedule::default() });
    }
    Ok(defined)
}

pub(super) fn read_clusters(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    with_layer: bool,
) -> Result<Vec<Cluster>> {
    let mut clusters = Vec::new();
    for _ in 0..count {
        let cluster =
            read_cluster(deck, file.record("a cluster: a multiplier array and a zone array")?, with_layer);
        clusters.extend(deck.input.keep(cluster));
    }
    Ok(clusters)
}

fn read_cluster(deck: &mut Deck, mut record: Record, with_layer: bool) -> Result<Cluster> {
    let layer = if with_layer { record.index("the cluster's layer", deck.layers)? } else { 0 };
    let mut array = |what, none, is_of_zones| match read_name(&mut record, what)? {
        name if name == none => Ok(None),
        name => deck.parameters.array_place(name, is_of_zones).map(Some).ok_or_else(|| record.expected(what)),
    };
    let multiplier = array("NONE or the name of an array in the MULT file", "NONE", false)?;
    let zone_array = array("ALL or the name of an array in the ZONE file", "ALL", true)?;
    let next_zone = || zone_array.and_then(|_| record.integer("").ok()).filter(|&zone| zone != 0);
    let zones: Vec<_> =
        std::iter::from_fn(next_zone).take(ZONES_PER_CLUSTER).map(|zone| zone as f64).collect();
    if zone_array.is_some() && zones.is_empty() {
        return Err(record.expected("a zone number other than 0"));
    }
    Ok(Cluster { layer, multiplier, zone_array, zones })
}

/// The array that clusters add up to.
pub(super) fn sum(deck: &mut Deck, file: &TextFile, terms: &[(f64, &Cluster)]) -> Result<Field> {
    // Each further cluster takes time but no memory, so it counts for less.
    let cells = ClusterSum::length(terms, &deck.parameters.arrays);
    deck.spend(file, cells.saturating_mul(terms.len() + 8) / 8)?;
    Ok(ClusterSum::new(terms, &deck.parameters.arrays).into_field())
}
