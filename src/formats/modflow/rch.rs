//! RCH: recharge.

use super::areal::{self, FluxReader, PeriodWriter};
use super::deck::{Deck, integer_or_zero, push_change};
use super::definitions::Definitions;
use super::package_file::PackageFile;
use super::parameters::read_declaration;
use super::writing::{Writing, budget_unit};
use crate::formats::text::{Result, Shape, TextFile};
use crate::model::{ArealTarget, Field, ParameterKind, Recharge, Schedule};

impl PackageFile for Schedule<Recharge> {
    const FILE_TYPES: &'static [&'static str] = &["RCH"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        read(deck, file).map(Some)
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(write(model, self)?.map(|text| ("RCH", text)))
    }
}

fn read(deck: &mut Deck, file: &TextFile) -> Result<Schedule<Recharge>> {
    let parameter_count = read_declaration(file)?;
    let mut record = deck.record(file, 2, "NRCHOP and IRCHCB")?;
    let mut recharge = Recharge { flux: Field::default(), target: areal::read_option(&mut record)? };
    deck.budget_unit(&mut record)?;
    let mut flux = FluxReader::new(deck, file, parameter_count, ParameterKind::Recharge)?;
    let fields = 1 + usize::from(matches!(recharge.target, ArealTarget::Layers(_)));
    let mut schedule = Schedule::default();
    for period in 0..deck.periods.len() {
        let what = format!("the flag for recharge in stress period {} (INRECH)", period + 1);
        let mut record = deck.record(file, fields, &what)?;
        let flux_flag = record.integer(&what)?;
        let layer_flag =
            if fields > 1 { integer_or_zero(&mut record, "the flag for layers (INIRCH)")? } else { -1 };
        flux.read(deck, file, flux_flag, &mut recharge.flux, period, "the recharge")?;
        areal::read_layers(deck, file, layer_flag, &mut recharge.target, period, 1)?;
        if period == 0 || flux_flag >= 0 || layer_flag >= 0 {
            push_change(&mut schedule, period, recharge.clone());
        }
    }
    Ok(schedule)
}

fn write(model: &Writing, schedule: &Schedule<Recharge>) -> Result<Option<String>> {
    let Some(first) = schedule.values().next() else { return Ok(None) };
    let none_yet = Recharge { flux: Field::default(), ..first.clone() };
    let option = areal::option_number(schedule.values().map(|recharge| &recharge.target), "recharge")?;
    let definitions =
        Definitions::of_flux(model, ParameterKind::Recharge, schedule, |recharge| &recharge.flux);
    let mut out = areal::declaration(definitions.count());
    put!(out, "{option} {}  NRCHOP IRCHCB", budget_unit(model));
    out += &definitions.text(model);
    let mut before: Option<&Recharge> = None;
    for period in 0..model.periods.len() {
        let recharge = schedule.at(period).unwrap_or(&none_yet);
        let mut writer = PeriodWriter::new(Shape::of(&model.grid));
        if definitions.count() > 0 {
            writer.parameters(model, &definitions, period);
        } else {
            writer.changed_array(&recharge.flux, before.map(|before| &before.flux), "RECH");
        }
        writer.layers(&recharge.target, before.map(|before| &before.target));
        writer.finish(&mut out, period);
        before = Some(recharge);
    }
    Ok(Some(out))
}
