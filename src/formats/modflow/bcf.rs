//! BCF6: block-centered flow.

use super::deck::{Deck, count_or_zero, integer_or_zero, is_transient, take_not_a_number};
use super::writing::{Writing, budget_unit, joined, numbers};
use crate::formats::text::{
    Record, Result, Shape, TextFile, read_array, read_in_format, read_values, write_array,
};
use crate::model::{Aquifer, Field, InterblockMean, Layer, LayerKind, Rewetting};

/// By the units digit of Ltype.
const KINDS: [LayerKind; 4] =
    [LayerKind::Confined, LayerKind::Unconfined, LayerKind::ConvertibleStorage, LayerKind::Convertible];
/// By its tens digit.
const MEANS: [InterblockMean; 4] = [
    InterblockMean::Harmonic,
    InterblockMean::Arithmetic,
    InterblockMean::Logarithmic,
    InterblockMean::ThicknessAndLogarithmic,
];
pub(super) const USUAL_DRY_HEAD: f64 = -888.88;

/// Fills in the aquifer, and gives HDRY.
pub(super) fn read(deck: &mut Deck, file: &TextFile, aquifer: &mut Aquifer) -> Result<f64> {
    let mut record = deck.record(file, 6, "IBCFCB, HDRY and the wetting settings")?;
    deck.budget_units.push(record.integer("the unit for cell-by-cell flows (IBCFCB)")?);
    let dry_head = if take_not_a_number(&mut record) {
        USUAL_DRY_HEAD
    } else {
        record.optional_real("the head of dry cells (HDRY)")?.unwrap_or(0.0)
    };
    let rewets = integer_or_zero(&mut record, "the wetting flag (IWDFLG)")? != 0;
    aquifer.rewetting = rewets.then(|| read_rewetting(&mut record)).transpose()?;
    let what = "a type for each layer (Ltype)";
    let codes: Vec<i32> = if deck.free {
        read_values(file, deck.layers, what)
    } else {
        read_in_format(file, "(40I2)", deck.layers, what)
    }?;
    let anisotropy = read_array(deck.input, file, Shape::line(deck.layers), "the anisotropy (TRPY)")?;
    for (index, (layer, code)) in aquifer.layers.iter_mut().zip(codes).enumerate() {
        let digits =
            usize::try_from(code).ok().and_then(|code| KINDS.get(code % 10).zip(MEANS.get(code / 10)));
        (layer.kind, layer.mean) = digits.map(|(kind, mean)| (*kind, *mean)).ok_or_else(|| {
            file.error(format!(
                "expected the type of layer {} as two digits from 0 to 3, found {code}",
                index + 1
            ))
        })?;
        // Where transmissivity is given there is no thickness to average.
        if layer.mean == InterblockMean::ThicknessAndLogarithmic && !layer.kind.has_water_table() {
            layer.mean = InterblockMean::Logarithmic;
        }
        layer.anisotropy = Field::Uniform(anisotropy.at(index));
        read_layer(deck, file, index, layer, rewets)?;
    }
    Ok(dry_head)
}

fn read_layer(deck: &mut Deck, file: &TextFile, index: usize, layer: &mut Layer, rewets: bool) -> Result<()> {
    let (transient, is_lowest) = (deck.is_transient(), index + 1 == deck.layers);
    let mut array = |what| deck.layer_array(file, what, index);
    if transient {
        let primary =
            if layer.kind == LayerKind::Unconfined { &mut layer.specific_yield } else { &mut layer.storage };
        *primary = array("the storage (Sf1)")?;
    }
    layer.horizontal = array(if layer.kind.has_water_table() {
        "the conductivity (HY)"
    } else {
        "the transmissivity (Tran)"
    })?;
    if !is_lowest {
        layer.vertical = array("the leakance (Vcont)")?;
    }
    if transient && layer.kind.converts() {
        layer.specific_yield = array("the specific yield (Sf2)")?;
    }
    if rewets && layer.kind.has_water_table() {
        layer.wetting_threshold = Some(array("the wetting threshold (WETDRY)")?);
    }
    Ok(())
}

pub(super) fn read_rewetting(record: &mut Record) -> Result<Rewetting> {
    Ok(Rewetting {
        factor: record.real("the wetting factor (WETFCT)")?,
        iteration_interval: count_or_zero(record, "the wetting interval (IWETIT)")?.max(1),
        head_from_threshold: integer_or_zero(record, "the wetting equation (IHDWET)")? != 0,
    })
}

pub(super) fn rewetting_text(rewetting: &Rewetting) -> String {
    let equation = u8::from(rewetting.head_from_threshold);
    format!("{} {} {equation}", numbers(&[rewetting.factor]), rewetting.iteration_interval)
}

/// The unit for cell-by-cell flows, and HDRY.
pub(super) fn outputs_text(model: &Writing) -> String {
    format!("{} {}", budget_unit(model), numbers(&[model.files.dry_head.unwrap_or(USUAL_DRY_HEAD)]))
}

pub(super) fn write(model: &Writing) -> String {
    let Aquifer { layers, rewetting, .. } = &model.aquifer;
    let transient = is_transient(&model.periods);
    let wetting = rewetting.map_or("0 1 1 0".into(), |rewetting| format!("1 {}", rewetting_text(&rewetting)));
    let code = |layer: &Layer| {
        let mean = MEANS.iter().position(|&mean| mean == layer.mean).unwrap_or(0);
        format!("{mean}{}", KINDS.iter().position(|&kind| kind == layer.kind).unwrap_or(0))
    };
    let mut out = String::new();
    put!(out, "{} {wetting}  IBCFCB HDRY IWDFLG WETFCT IWETIT IHDWET", outputs_text(model));
    put!(out, "{}", joined(layers.iter().map(code)));
    let anisotropy = Field::from_cells(layers.iter().map(|layer| layer.anisotropy.at(0)).collect());
    write_array(&mut out, &anisotropy, Shape::line(layers.len()), "TRPY");
    for (number, layer) in (1..).zip(layers) {
        let primary =
            if layer.kind == LayerKind::Unconfined { &layer.specific_yield } else { &layer.storage };
        let threshold = layer.wetting_threshold.clone().unwrap_or_default();
        for (is_read, field, name) in [
            (transient, primary, "Sf1"),
            (true, &layer.horizontal, if layer.kind.has_water_table() { "HY" } else { "Tran" }),
            (number < layers.len(), &layer.vertical, "Vcont"),
            (transient && layer.kind.converts(), &layer.specific_yield, "Sf2"),
            (rewetting.is_some() && layer.kind.has_water_table(), &threshold, "WETDRY"),
        ] {
            if is_read {
                write_array(&mut out, field, Shape::of(&model.grid), &format!("{name}, layer {number}"));
            }
        }
    }
    out
}
