//! What RCH, EVT and ETS have in common: a flux that parameters may define, and the layers that it reaches.

use std::mem::discriminant;

use super::deck::{Deck, as_count};
use super::definitions::Definitions;
use super::parameters::{self, Activation, Defined};
use super::writing::Writing;
use crate::formats::text::{Record, Result, Shape, TextFile, write_array};
use crate::model::{ArealTarget, Cluster, Diagnostic, Field, ParameterKind, ParameterMember};

/// Reads NRCHOP, NEVTOP or NETSOP.
pub(super) fn read_option(record: &mut Record) -> Result<ArealTarget> {
    Ok(match record.integer_in("the choice of layers", 1..=3)? {
        1 => ArealTarget::TopLayer,
        2 => ArealTarget::Layers(Field::default()),
        _ => ArealTarget::HighestActive,
    })
}

/// In a layer array, the columns that get nothing.
pub(super) const NO_LAYER: u32 = u32::MAX;

/// Reads the layer array, if there is one and `flag` does not keep the last. Only ETS has a `least` of 0.
pub(super) fn read_layers(
    deck: &mut Deck,
    file: &TextFile,
    flag: i64,
    target: &mut ArealTarget,
    period: usize,
    least: i32,
) -> Result<()> {
    let (ArealTarget::Layers(layers), 0..) = (target, flag) else { return Ok(()) };
    let what = format!("the layer array of stress period {}", period + 1);
    let control = file.peek_record();
    let numbers = deck.array::<i32>(file, &what)?;
    // A column without any active cell may hold a no-data marker.
    let is_used = |place| {
        deck.aquifer
            .as_ref()
            .is_none_or(|aquifer| (0..deck.layers).any(|layer| aquifer.may_hold_water(layer, place)))
    };
    let allowed = least..=deck.layers as i32;
    let mut places = numbers.iter(deck.shape.len()).enumerate();
    let stray =
        places.find(|(place, number)| !allowed.contains(number) && is_used(*place)).map(|(_, number)| number);
    if let Some((stray, control)) = stray.zip(control) {
        deck.input.report(
            control
                .error(format!("expected layers from {least} to {} in {what}, found {stray}", deck.layers)),
        );
    }
    *layers = numbers.map(|number| {
        if allowed.contains(&number) { u32::try_from(number - 1).unwrap_or(NO_LAYER) } else { 0 }
    });
    Ok(())
}

/// The flux of a package from period to period.
pub(super) struct FluxReader {
    parameters: Defined<Cluster>,
    active: Vec<Activation>,
}

impl FluxReader {
    pub fn new(deck: &mut Deck, file: &TextFile, count: usize, kind: ParameterKind) -> Result<Self> {
        let read_clusters = |deck: &mut Deck, count| parameters::read_clusters(deck, file, count, false);
        Ok(Self {
            parameters: parameters::define(deck, file, count, &[kind], read_clusters)?,
            active: Vec::new(),
        })
    }

    /// Replaces `flux`, unless `flag` is negative. With parameters, `flag` counts those in use.
    pub fn read(
        &mut self,
        deck: &mut Deck,
        file: &TextFile,
        flag: i64,
        flux: &mut Field,
        period: usize,
        what: &str,
    ) -> Result<()> {
        if flag >= 0 && self.parameters.is_empty() {
            *flux = deck.array(file, &format!("{what} of stress period {}", period + 1))?;
        } else if flag >= 0 {
            let active = self.parameters.read_active(file, as_count(flag))?;
            if active != self.active {
                *flux = parameters::sum(deck, file, &self.parameters.terms(&active))?;
                let clusters = self
                    .parameters
                    .members(&active)
                    .map(|(at, it)| (at, ParameterMember::Cluster(it.clone())));
                deck.parameters.keep(&self.parameters, period, clusters);
                self.active = active;
            }
        }
        Ok(())
    }
}

/// The option's number, which MODFLOW holds for all periods.
pub(super) fn option_number<'a>(
    mut targets: impl Iterator<Item = &'a ArealTarget>,
    subject: &str,
) -> Result<u8> {
    let first = targets.next().unwrap_or(&ArealTarget::TopLayer);
    if targets.any(|target| discriminant(target) != discriminant(first)) {
        return Err(Diagnostic::error(format!(
            "{subject} reaches layers by different rules in different stress periods, \
             which MODFLOW cannot hold: choose one"
        )));
    }
    Ok(match first {
        ArealTarget::TopLayer => 1,
        ArealTarget::Layers(_) => 2,
        ArealTarget::HighestActive => 3,
    })
}

/// The PARAMETER line of RCH or EVT, if it needs one.
pub(super) fn declaration(count: usize) -> String {
    if count > 0 { format!("PARAMETER {count}\n") } else { String::new() }
}

/// The flags and arrays of one stress period.
pub(super) struct PeriodWriter {
    shape: Shape,
    flags: String,
    arrays: String,
}

impl PeriodWriter {
    pub fn new(shape: Shape) -> Self {
        Self { shape, flags: String::new(), arrays: String::new() }
    }

    /// Adds the flag that says whether arrays follow or the last are kept.
    pub fn flag(&mut self, changed: bool) -> bool {
        self.flags += if changed { "1 " } else { "-1 " };
        changed
    }

    pub fn array(&mut self, field: &Field, label: &str) {
        write_array(&mut self.arrays, field, self.shape, label);
    }

    pub fn changed_array(&mut self, field: &Field, before: Option<&Field>, label: &str) {
        if self.flag(before != Some(field)) {
            self.array(field, label);
        }
    }

    /// In place of an array, the parameters that give it.
    pub fn parameters(&mut self, model: &Writing, definitions: &Definitions, period: usize) {
        if definitions.changes_in(period) {
            self.flags += &format!("{} ", definitions.count_in(period));
            self.arrays += &definitions.names_in(model, period);
        } else {
            self.flag(false);
        }
    }

    pub fn layers(&mut self, target: &ArealTarget, before: Option<&ArealTarget>) {
        self.flag(matches!(target, ArealTarget::Layers(_)) && before != Some(target));
        if let (ArealTarget::Layers(layers), true) = (target, before != Some(target)) {
            write_array(&mut self.arrays, &layers.map(|layer| layer as i32 + 1), self.shape, "layers");
        }
    }

    pub fn finish(self, out: &mut String, period: usize) {
        put!(out, "{} stress period {}", self.flags, period + 1);
        *out += &self.arrays;
    }
}
