//! LPF: layer-property flow.

use std::collections::{HashMap, HashSet};

use super::bcf::{USUAL_DRY_HEAD, outputs_text, read_rewetting, rewetting_text};
use super::deck::{Deck, count_or_zero, is_transient, options, take_not_a_number};
use super::definitions::{Definitions, Source};
use super::parameters::{self, Parameter};
use super::writing::{Writing, joined, numbers};
use crate::formats::text::{Result, Shape, TextFile, read_values, write_array};
use crate::model::{
    Aquifer, Cluster, Field, Formulation, InterblockMean, Layer, LayerKind, LayerPropertyOptions,
    ParameterKind, ParameterMember,
};

/// By LAYAVG.
const MEANS: [InterblockMean; 3] =
    [InterblockMean::Harmonic, InterblockMean::Logarithmic, InterblockMean::ThicknessAndLogarithmic];
const PARAMETER_KINDS: [ParameterKind; 7] = [
    ParameterKind::Conductivity,
    ParameterKind::Anisotropy,
    ParameterKind::VerticalConductivity,
    ParameterKind::VerticalRatio,
    ParameterKind::Storage,
    ParameterKind::SpecificYield,
    ParameterKind::ConfiningBed,
];

/// Fills in the aquifer, and gives HDRY.
pub(super) fn read(deck: &mut Deck, file: &TextFile, aquifer: &mut Aquifer) -> Result<f64> {
    let mut record = file.record("ILPFCB, HDRY and NPLPF")?;
    deck.budget_units.push(record.integer("the unit for cell-by-cell flows (ILPFCB)")?);
    let dry_head = if take_not_a_number(&mut record) {
        USUAL_DRY_HEAD
    } else {
        record.real("the head of dry cells (HDRY)")?
    };
    let parameter_count = count_or_zero(&mut record, "the number of parameters (NPLPF)")?;
    let words = options(record);
    let has = |option: &str| words.iter().any(|word| word == option);
    aquifer.formulation = Formulation::LayerProperty(LayerPropertyOptions {
        storage_coefficient: has("STORAGECOEFFICIENT"),
        constant_vertical_conductance: has("CONSTANTCV"),
        no_conductance_correction: has("NOCVCORRECTION"),
        no_vertical_flow_correction: has("NOVFC"),
    });
    read_flags(file, &mut aquifer.layers, has("THICKSTRT"))?;
    deck.ties.mixed_anisotropies = has_array_below_constant(&aquifer.layers).then(|| file.source());
    if aquifer.layers.iter().any(|layer| layer.wetting_threshold.is_some()) {
        aquifer.rewetting = Some(read_rewetting(&mut file.record("WETFCT, IWETIT and IHDWET")?)?);
    }
    let parameters = parameters::define(deck, file, parameter_count, &PARAMETER_KINDS, |deck, count| {
        parameters::read_clusters(deck, file, count, true)
    })?;
    let mut read = HashSet::new();
    for (index, layer) in aquifer.layers.iter_mut().enumerate() {
        read_layer(deck, file, index, layer, |deck, kind, what| {
            read.insert((kind, index));
            read_property(deck, file, parameters.all(), kind, what, index)
        })?;
    }
    // A cluster of an array that the layer does not have, such as storage in a steady model, gives nothing.
    let used = parameters.all().iter().enumerate().flat_map(|(index, parameter)| {
        let clusters =
            parameter.terms(0).filter(|(_, cluster)| read.contains(&(parameter.kind, cluster.layer)));
        clusters.map(move |(_, cluster)| (index, ParameterMember::Cluster(cluster.clone())))
    });
    deck.parameters.keep(&parameters, 0, used);
    Ok(dry_head)
}

fn read_flags(file: &TextFile, layers: &mut [Layer], thickness_from_start: bool) -> Result<()> {
    let count = layers.len();
    let kinds: Vec<i32> = read_values(file, count, "a type for each layer (LAYTYP)")?;
    let means: Vec<i32> = read_values(file, count, "an interblock mean for each layer (LAYAVG)")?;
    let anisotropies: Vec<f64> = read_values(file, count, "an anisotropy for each layer (CHANI)")?;
    let ratios: Vec<i32> = read_values(file, count, "a flag for each layer (LAYVKA)")?;
    let wettable: Vec<i32> = read_values(file, count, "a wetting flag for each layer (LAYWET)")?;
    for (index, layer) in layers.iter_mut().enumerate() {
        layer.kind = match kinds[index] {
            0 => LayerKind::Confined,
            ..0 if thickness_from_start => LayerKind::ConfinedAtStartingHead,
            _ => LayerKind::Convertible,
        };
        layer.mean =
            *usize::try_from(means[index]).ok().and_then(|code| MEANS.get(code)).ok_or_else(|| {
                file.error(format!(
                    "expected LAYAVG of layer {} from 0 to 2, found {}",
                    index + 1,
                    means[index]
                ))
            })?;
        layer.anisotropy = Field::Uniform(anisotropies[index]);
        layer.vertical_is_ratio = ratios[index] != 0;
        layer.wetting_threshold = (wettable[index] != 0).then(Field::default);
        if wettable[index] != 0 && layer.kind != LayerKind::Convertible {
            return Err(
                file.error(format!("layer {} is confined and cannot rewet: set its LAYWET to 0", index + 1))
            );
        }
    }
    Ok(())
}

/// With refined grids, MODFLOW then takes another layer's HANI at the interface.
fn has_array_below_constant(layers: &[Layer]) -> bool {
    !layers.iter().map(|layer| uniform_anisotropy(layer).is_some()).is_sorted()
}

/// CHANI, unless the layer needs an array.
fn uniform_anisotropy(layer: &Layer) -> Option<f64> {
    match layer.anisotropy {
        Field::Uniform(ratio) if ratio > 0.0 => Some(ratio),
        _ => None,
    }
}

fn read_layer(
    deck: &mut Deck,
    file: &TextFile,
    index: usize,
    layer: &mut Layer,
    mut read_property: impl FnMut(&mut Deck, ParameterKind, &str) -> Result<Field>,
) -> Result<()> {
    let transient = deck.is_transient();
    let mut property = |kind, what| read_property(deck, kind, what);
    layer.horizontal = property(ParameterKind::Conductivity, "the conductivity (HK)")?;
    if uniform_anisotropy(layer).is_none() {
        layer.anisotropy = property(ParameterKind::Anisotropy, "the anisotropy (HANI)")?;
    }
    layer.vertical = property(vertical_kind(layer), "the vertical conductivity (VKA)")?;
    if transient {
        layer.storage = property(ParameterKind::Storage, "the specific storage (Ss)")?;
    }
    if transient && layer.kind == LayerKind::Convertible {
        layer.specific_yield = property(ParameterKind::SpecificYield, "the specific yield (Sy)")?;
    }
    if let Some(bed) = &mut layer.confining_bed {
        bed.vertical_conductivity =
            property(ParameterKind::ConfiningBed, "the confining bed's conductivity (VKCB)")?;
    }
    if let Some(threshold) = &mut layer.wetting_threshold {
        *threshold = deck.layer_array(file, "the wetting threshold (WETDRY)", index)?;
    }
    Ok(())
}

fn vertical_kind(layer: &Layer) -> ParameterKind {
    if layer.vertical_is_ratio { ParameterKind::VerticalRatio } else { ParameterKind::VerticalConductivity }
}

/// Whether a parameter of one kind means that parameters give the other's array, in every layer.
fn share_array(first: ParameterKind, second: ParameterKind) -> bool {
    let is_vertical =
        |kind| matches!(kind, ParameterKind::VerticalConductivity | ParameterKind::VerticalRatio);
    first == second || is_vertical(first) && is_vertical(second)
}

/// An array, or a print code where parameters of its `kind` define the property.
fn read_property(
    deck: &mut Deck,
    file: &TextFile,
    parameters: &[Parameter<Cluster>],
    kind: ParameterKind,
    what: &str,
    layer: usize,
) -> Result<Field> {
    if !parameters.iter().any(|other| share_array(other.kind, kind)) {
        return deck.layer_array(file, what, layer);
    }
    let expected = format!("a print code, since parameters define {what} of layer {}", layer + 1);
    let mut record = file.record(&expected)?;
    record.integer(&expected)?;
    let of_kind = parameters.iter().filter(|parameter| parameter.kind == kind);
    let terms: Vec<_> = of_kind
        .flat_map(|parameter| parameter.terms(0))
        .filter(|(_, cluster)| cluster.layer == layer)
        .collect();
    if terms.is_empty() {
        return Err(record.error(format!(
            "no {} parameter has a cluster in layer {}: add one",
            kind.keyword(),
            layer + 1
        )));
    }
    parameters::sum(deck, file, &terms)
}

pub(super) fn write(model: &Writing, options: LayerPropertyOptions) -> String {
    let Aquifer { layers, rewetting, .. } = &model.aquifer;
    let rewets = |layer: &Layer| {
        rewetting.is_some() && layer.kind == LayerKind::Convertible && layer.wetting_threshold.is_some()
    };
    let chosen = [
        (options.storage_coefficient, "STORAGECOEFFICIENT"),
        (options.constant_vertical_conductance, "CONSTANTCV"),
        (layers.iter().any(|layer| layer.kind == LayerKind::ConfinedAtStartingHead), "THICKSTRT"),
        (options.no_conductance_correction, "NOCVCORRECTION"),
        (options.no_vertical_flow_correction, "NOVFC"),
    ];
    let has_parameters = |kind| model.parameters.iter().any(|parameter| share_array(parameter.kind, kind));
    let needs_arrays = has_parameters(ParameterKind::Anisotropy)
        || !model.whole.children.is_empty() && has_array_below_constant(layers);
    let uniform_anisotropy = |layer: &Layer| uniform_anisotropy(layer).filter(|_| !needs_arrays);
    let transient = is_transient(&model.periods);
    let (mut arrays, mut clusters, mut layer_of) = (String::new(), Vec::new(), HashMap::new());
    for (index, layer) in layers.iter().enumerate() {
        let (number, has_yield) = (index + 1, transient && layer.kind == LayerKind::Convertible);
        let bed = layer.confining_bed.as_ref().map(|bed| &bed.vertical_conductivity);
        for (field, name, kind) in [
            (Some(&layer.horizontal), "HK", Some(ParameterKind::Conductivity)),
            (
                uniform_anisotropy(layer).is_none().then_some(&layer.anisotropy),
                "HANI",
                Some(ParameterKind::Anisotropy),
            ),
            (Some(&layer.vertical), "VKA", Some(vertical_kind(layer))),
            (transient.then_some(&layer.storage), "Ss", Some(ParameterKind::Storage)),
            (has_yield.then_some(&layer.specific_yield), "Sy", Some(ParameterKind::SpecificYield)),
            (bed, "VKCB", Some(ParameterKind::ConfiningBed)),
            (layer.wetting_threshold.as_ref().filter(|_| rewets(layer)), "WETDRY", None),
        ] {
            let Some(field) = field else { continue };
            if let Some(kind) = kind.filter(|&kind| has_parameters(kind)) {
                let own = model.clusters(kind, 0, Some(index), field).into_iter();
                clusters.extend(own.map(|(source, line)| (source, format!("{number} {line}"))));
                layer_of.insert(kind, number);
                put!(arrays, "-1  {name}, layer {number}");
            } else {
                write_array(&mut arrays, field, Shape::of(&model.grid), &format!("{name}, layer {number}"));
            }
        }
    }
    let definitions = define(model, clusters, &layer_of);
    let words = joined(chosen.iter().filter(|(on, _)| *on).map(|(_, word)| word));
    let mut out = format!("{} {} {words}\n", outputs_text(model), definitions.count());
    let mut flags =
        |flag: &dyn Fn(&Layer) -> f64| put!(out, "{}", numbers(&layers.iter().map(flag).collect::<Vec<_>>()));
    flags(&|layer| match layer.kind {
        LayerKind::Confined => 0.0,
        LayerKind::ConfinedAtStartingHead => -1.0,
        _ => 1.0,
    });
    flags(&|layer| MEANS.iter().position(|&mean| mean == layer.mean).unwrap_or(0) as f64);
    flags(&|layer| uniform_anisotropy(layer).unwrap_or(-1.0));
    flags(&|layer| layer.vertical_is_ratio.into());
    flags(&|layer| rewets(layer).into());
    if let Some(rewetting) = rewetting.filter(|_| layers.iter().any(rewets)) {
        put!(out, "{}  WETFCT IWETIT IHDWET", rewetting_text(&rewetting));
    }
    out + &definitions.text(model) + &arrays
}

/// `layer_of` has the number of a layer for each kind of array that `clusters` give.
fn define(
    model: &Writing,
    clusters: Vec<(Source, String)>,
    layer_of: &HashMap<ParameterKind, usize>,
) -> Definitions {
    let mut definitions = Definitions::default();
    definitions.activate(0, clusters);
    for kind in PARAMETER_KINDS {
        // MODFLOW stops on VK in a layer that takes VANI, and the reverse.
        let any_layer = (!share_array(kind, ParameterKind::VerticalRatio)).then_some(&1);
        let Some(layer) = layer_of.get(&kind).or(any_layer) else { continue };
        for index in model.parameters_of(kind) {
            if !definitions.has(index) {
                definitions.add_idle(index, format!("{layer} {}", model.empty_cluster()));
            }
        }
    }
    definitions
}
