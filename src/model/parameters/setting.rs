//! Giving parameters other values, and the model what follows from them.

use super::{
    Cluster, ClusterSum, Parameter, ParameterKind, ParameterRow, Scalable, owners, parameter_name,
    reach_rows, segment_rows,
};
use crate::model::{Field, FlowModel, LARGEST_VALUE, Listed, OfKind, Schedule, Streams, kind, name_some};

/// The parameter at fault, by its place among those that were to be set, and why.
pub(crate) type Refusal = (usize, String);

impl FlowModel {
    /// As if the deck's PVAL file had this value, in every grid that has the parameter. A refusal changes nothing.
    pub fn set_parameter(&mut self, name: &str, value: f64) -> Result<(), String> {
        if self.parameter(name).is_none() {
            return Err(self.unknown_parameter(name));
        }
        let (changed, refusal) = self.with_parameters(&[parameter_name(name)], &[value]);
        refusal.map_or(Ok(()), |(_, reason)| Err(reason))?;
        *self = changed;
        Ok(())
    }

    pub(crate) fn unknown_parameter(&self, name: &str) -> String {
        match name_some(self.models().flat_map(|model| &model.parameters).map(|it| &it.name)).as_str() {
            "" => format!("`{name}` is not a parameter of the model, which has none"),
            known => format!("`{name}` is not a parameter of the model, which has {known}"),
        }
    }

    /// The model with all these values at once, possible or not. The names are as the parameters have them.
    pub(crate) fn with_parameters(&self, names: &[String], values: &[f64]) -> (Self, Option<Refusal>) {
        let (mut changed, mut refusal) = (self.clone(), None);
        let columns: std::collections::HashMap<_, _> = names.iter().zip(0..values.len()).collect();
        for (number, old) in self.models().enumerate() {
            let column = |parameter: &Parameter| columns.get(&parameter.name).copied();
            let values =
                old.parameters.iter().map(|it| column(it).map_or(it.value, |at| values[at])).collect();
            let mut setting = Setting { old, values, fault: None };
            setting.apply(changed.model_mut(number).expect("it is a copy"));
            if let Some((index, fault)) = setting.fault {
                let (parameter, value) = (&old.parameters[index], setting.values[index]);
                let reason = format!("{} cannot be {value:?}, which {fault}", parameter.name);
                refusal.get_or_insert((column(parameter).unwrap_or(0), reason));
            }
        }
        (changed, refusal)
    }
}

/// New values for the parameters of one grid.
struct Setting<'a> {
    old: &'a FlowModel,
    values: Vec<f64>,
    fault: Option<(usize, &'static str)>,
}

/// Why a value of the model cannot be so.
fn fault(kind: ParameterKind, value: f64) -> Option<&'static str> {
    match kind {
        _ if value.is_nan() || value.abs() >= LARGEST_VALUE => Some("gives a value past 1e40"),
        ParameterKind::SpecificYield if value > 1.0 => Some("gives a specific yield above 1"),
        ParameterKind::VerticalRatio if value == 0.0 => Some("gives a ratio of conductivities of 0"),
        _ if value >= 0.0 || kind.is_signed() => None,
        ParameterKind::Storage | ParameterKind::SpecificYield => Some("gives a negative storage"),
        ParameterKind::Evapotranspiration | ParameterKind::SegmentedEvapotranspiration => {
            Some("gives a negative evapotranspiration")
        }
        ParameterKind::Anisotropy | ParameterKind::VerticalRatio => {
            Some("gives a negative ratio of conductivities")
        }
        _ => Some("gives a negative conductivity or conductance"),
    }
}

impl Parameter {
    /// Whether it takes a look at the model's cells to say that `value` is possible.
    pub(crate) fn is_doubtful(&self, value: f64) -> bool {
        fault(self.kind, value).is_some() || value.abs() > LARGEST_VALUE.sqrt()
    }
}

impl Setting<'_> {
    fn is_changed(&self, parameter: usize) -> bool {
        self.values[parameter] != self.old.parameters[parameter].value
    }

    fn apply(&mut self, model: &mut FlowModel) {
        let mut kinds = Vec::new();
        for (index, parameter) in model.parameters.iter_mut().enumerate() {
            parameter.value = self.values[index];
            if parameter.value.is_nan() || parameter.value.abs() >= LARGEST_VALUE {
                self.fault.get_or_insert((index, "is not a number below 1e40"));
            }
            if self.is_changed(index) && !kinds.contains(&parameter.kind) {
                kinds.push(parameter.kind);
            }
        }
        kinds.into_iter().for_each(|kind| self.apply_kind(kind, model));
    }

    fn apply_kind(&mut self, kind: ParameterKind, model: &mut FlowModel) {
        let FlowModel { aquifer, boundaries, .. } = model;
        match kind {
            ParameterKind::Conductivity
            | ParameterKind::Anisotropy
            | ParameterKind::VerticalConductivity
            | ParameterKind::VerticalRatio
            | ParameterKind::Storage
            | ParameterKind::SpecificYield
            | ParameterKind::ConfiningBed => {
                for (index, layer) in aquifer.layers.iter_mut().enumerate() {
                    kind.field_of(layer).into_iter().for_each(|field| self.array(kind, 0, index, field));
                }
            }
            ParameterKind::Recharge => {
                self.periods(kind, boundaries.get_mut::<kind::Recharge>(), |own, period, it| {
                    own.array(kind, period, 0, &mut it.flux);
                })
            }
            ParameterKind::Evapotranspiration | ParameterKind::SegmentedEvapotranspiration => {
                let schedule = match kind {
                    ParameterKind::Evapotranspiration => boundaries.get_mut::<kind::Evapotranspiration>(),
                    _ => boundaries.get_mut::<kind::SegmentedEvapotranspiration>().map(|it| &mut it.0),
                };
                self.periods(kind, schedule, |own, period, it| {
                    own.array(kind, period, 0, &mut it.maximum_flux)
                });
            }
            ParameterKind::Barrier => self.list(0, &mut aquifer.barriers),
            ParameterKind::Well => self.listed(boundaries.get_mut::<kind::Wells>()),
            ParameterKind::River => self.listed(boundaries.get_mut::<kind::Rivers>()),
            ParameterKind::Drain => self.listed(boundaries.get_mut::<kind::Drains>()),
            ParameterKind::ReturnDrain => self.listed(boundaries.get_mut::<kind::ReturnDrains>()),
            ParameterKind::GeneralHead => self.listed(boundaries.get_mut::<kind::GeneralHeads>()),
            ParameterKind::SpecifiedHead => self.listed(boundaries.get_mut::<kind::SpecifiedHeads>()),
            ParameterKind::StrReach | ParameterKind::SfrSegment => match boundaries.get_mut() {
                Some(Streams::Str(network)) => {
                    self.periods(kind, Some(&mut network.segments), |own, period, all| {
                        let values = own.rows(kind, period, &reach_rows(all));
                        for (reach, [conductance, _]) in
                            all.iter_mut().flat_map(|it| &mut it.reaches).zip(values)
                        {
                            reach.conductance = conductance;
                        }
                    })
                }
                Some(Streams::Sfr(network)) => {
                    self.periods(kind, Some(&mut network.segments), |own, period, all| {
                        let values = own.rows(kind, period, &segment_rows(&network.reaches, all));
                        for (segment, ends) in all.iter_mut().zip(values) {
                            [segment.upstream.bed_conductivity, segment.downstream.bed_conductivity] = ends;
                        }
                    })
                }
                None => {}
            },
        }
    }

    /// Periods that were alike only at the old values come apart, and those that become alike are joined.
    fn periods<T: Clone + PartialEq>(
        &mut self,
        kind: ParameterKind,
        schedule: Option<&mut Schedule<T>>,
        change: impl Fn(&mut Self, usize, &mut T),
    ) {
        let Some(schedule) = schedule else { return };
        let own = self.old.parameters.iter().filter(|parameter| parameter.kind == kind);
        for period in own.flat_map(|parameter| &parameter.members.changes).map(|it| it.from_period) {
            if schedule.changes.binary_search_by_key(&period, |it| it.from_period).is_err()
                && let Some(value) = schedule.at(period).cloned()
            {
                schedule.set_from(period, value);
            }
        }
        schedule.changes.iter_mut().for_each(|it| change(self, it.from_period, &mut it.value));
        schedule.changes.dedup_by(|later, earlier| later.value == earlier.value);
    }

    fn listed<T: Scalable + Clone + PartialEq>(&mut self, schedule: Option<&mut Listed<T>>)
    where
        Listed<T>: OfKind,
    {
        self.periods(T::KIND, schedule, |own, period, entries| own.list(period, entries));
    }

    fn list<T: Scalable>(&mut self, period: usize, entries: &mut [T]) {
        let values = self.rows(T::KIND, period, &Vec::from_iter(entries.iter().map(T::row)));
        entries.iter_mut().zip(values).for_each(|(entry, values)| entry.set(values));
    }

    /// The values that `entries` are to have.
    fn rows(&mut self, kind: ParameterKind, period: usize, entries: &[ParameterRow]) -> Vec<[f64; 2]> {
        let mut values: Vec<_> = entries.iter().map(|entry| entry.factors).collect();
        for (values, owner) in values.iter_mut().zip(owners(&self.old.parameters, kind, period, entries)) {
            let Some(owner) = owner.filter(|owner| self.is_changed(owner.parameter)) else { continue };
            for (value, factor) in values.iter_mut().zip(owner.factors) {
                let old = std::mem::replace(value, factor * self.values[owner.parameter]);
                if let (None, Some(fault)) = (fault(kind, old), fault(kind, *value)) {
                    self.fault.get_or_insert((owner.parameter, fault));
                }
            }
        }
        values
    }

    fn array(&mut self, kind: ParameterKind, period: usize, layer: usize, field: &mut Field) {
        let FlowModel { parameters, parameter_arrays: arrays, .. } = self.old;
        let own = parameters.iter().enumerate().filter(|(_, parameter)| parameter.kind == kind);
        let clusters: Vec<(usize, &Cluster)> =
            own.flat_map(|(index, own)| own.clusters(period, layer).map(move |it| (index, it))).collect();
        if !clusters.iter().any(|&(index, _)| self.is_changed(index)) {
            return;
        }
        let terms =
            |value: &dyn Fn(usize) -> f64| Vec::from_iter(clusters.iter().map(|it| (value(it.0), it.1)));
        let (old_terms, new_terms) =
            (terms(&|index| parameters[index].value), terms(&|index| self.values[index]));
        let (old, new) = (ClusterSum::new(&old_terms, arrays), ClusterSum::new(&new_terms, arrays));
        let mut values = field.to_cells(ClusterSum::length(&old_terms, arrays).max(field.stored().len()));
        for (place, value) in values.iter_mut().enumerate() {
            if new.at(place) == old.at(place) || !old.gives(*value, place) {
                continue;
            }
            let before = std::mem::replace(value, new.at(place));
            if let (Some(fault), None, None) = (fault(kind, *value), fault(kind, before), self.fault) {
                let here =
                    clusters.iter().filter(|it| self.is_changed(it.0) && it.1.weight(arrays, place) != 0.0);
                let culprit =
                    here.map(|it| it.0).max_by_key(|&at| parameters[at].is_doubtful(self.values[at]));
                self.fault = Some((culprit.unwrap_or(clusters[0].0), fault));
            }
        }
        *field = Field::from_cells(values);
    }
}
