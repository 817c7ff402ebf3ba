//! EVT and ETS: evapotranspiration, along a straight line or along segments.

use super::areal::{self, FluxReader, NO_LAYER, PeriodWriter};
use super::deck::{Deck, count_or_zero, integer_or_zero, push_change};
use super::definitions::Definitions;
use super::package_file::PackageFile;
use super::parameters::read_declaration;
use super::writing::{Writing, budget_unit};
use crate::formats::text::{Result, Shape, TextFile};
use crate::model::{
    ArealTarget, CurvePoint, Diagnostic, Evapotranspiration, Field, ParameterKind, Schedule,
    SegmentedEvapotranspiration,
};

/// NETSEG.
const MOST_SEGMENTS: usize = 1000;

impl PackageFile for Schedule<Evapotranspiration> {
    const FILE_TYPES: &'static [&'static str] = &["EVT"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        read_evt(deck, file).map(Some)
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(write(model, self, ParameterKind::Evapotranspiration)?.map(|text| ("EVT", text)))
    }
}

impl PackageFile for SegmentedEvapotranspiration {
    const FILE_TYPES: &'static [&'static str] = &["ETS"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        read_ets(deck, file).map(|schedule| Some(Self(schedule)))
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(write(model, &self.0, ParameterKind::SegmentedEvapotranspiration)?.map(|text| ("ETS", text)))
    }
}

fn read_evt(deck: &mut Deck, file: &TextFile) -> Result<Schedule<Evapotranspiration>> {
    let parameter_count = read_declaration(file)?;
    let mut record = deck.record(file, 2, "NEVTOP and IEVTCB")?;
    let target = areal::read_option(&mut record)?;
    deck.budget_unit(&mut record)?;
    let flux = FluxReader::new(deck, file, parameter_count, ParameterKind::Evapotranspiration)?;
    read_periods(deck, file, flux, target, 0, 1)
}

fn read_ets(deck: &mut Deck, file: &TextFile) -> Result<Schedule<Evapotranspiration>> {
    let mut record = deck.record(file, 4, "NETSOP, IETSCB, NPETS and NETSEG")?;
    let target = areal::read_option(&mut record)?;
    deck.budget_unit(&mut record)?;
    let parameter_count = count_or_zero(&mut record, "the number of parameters (NPETS)")?;
    let inner_points = record.index("the number of segments (NETSEG)", MOST_SEGMENTS)?;
    let flux = FluxReader::new(deck, file, parameter_count, ParameterKind::SegmentedEvapotranspiration)?;
    read_periods(deck, file, flux, target, inner_points, 0)
}

fn read_periods(
    deck: &mut Deck,
    file: &TextFile,
    mut flux: FluxReader,
    target: ArealTarget,
    inner_points: usize,
    least_layer: i32,
) -> Result<Schedule<Evapotranspiration>> {
    let fields = if inner_points > 0 { 5 } else { 3 + usize::from(matches!(target, ArealTarget::Layers(_))) };
    let mut current = Evapotranspiration {
        surface: Field::default(),
        maximum_flux: Field::default(),
        extinction_depth: Field::default(),
        target,
        curve: Vec::new(),
    };
    let mut schedule = Schedule::default();
    for period in 0..deck.periods.len() {
        let of_period = |what: &str| format!("{what} of stress period {}", period + 1);
        let what = of_period("the flags");
        let mut record = deck.record(file, fields, &what)?;
        let mut flags = [record.integer(&what)?, -1, -1, -1, -1];
        for flag in &mut flags[1..fields] {
            *flag = integer_or_zero(&mut record, &what)?;
        }
        let [surface_flag, flux_flag, depth_flag, layer_flag, curve_flag] = flags;
        if surface_flag >= 0 {
            current.surface = deck.array(file, &of_period("the surface"))?;
        }
        flux.read(deck, file, flux_flag, &mut current.maximum_flux, period, "the maximum flux")?;
        if depth_flag >= 0 {
            current.extinction_depth = deck.array(file, &of_period("the extinction depth"))?;
        }
        areal::read_layers(deck, file, layer_flag, &mut current.target, period, least_layer)?;
        if curve_flag >= 0 {
            current.curve = (0..inner_points).map(|_| read_point(deck, file)).collect::<Result<_>>()?;
        }
        if period == 0 || flags.iter().any(|&flag| flag >= 0) {
            deck.spend(file, 4 * inner_points)?;
            let resolved = without_flux_where_no_layer(deck, file, current.clone())?;
            push_change(&mut schedule, period, resolved);
        }
    }
    Ok(schedule)
}

/// A layer of 0 means no loss, which the model says with a flux of 0.
fn without_flux_where_no_layer(
    deck: &mut Deck,
    file: &TextFile,
    mut loss: Evapotranspiration,
) -> Result<Evapotranspiration> {
    if let ArealTarget::Layers(layers) = &mut loss.target
        && layers.stored().contains(&NO_LAYER)
    {
        let cells = deck.shape.len();
        deck.spend(file, 2 * cells)?;
        let flux = |place| if layers.at(place) == NO_LAYER { 0.0 } else { loss.maximum_flux.at(place) };
        loss.maximum_flux = Field::from_cells((0..cells).map(flux).collect());
        *layers = layers.map(|layer| if layer == NO_LAYER { 0 } else { layer });
    }
    Ok(loss)
}

fn read_point(deck: &mut Deck, file: &TextFile) -> Result<CurvePoint> {
    Ok(CurvePoint {
        depth_fraction: deck.array(file, "the fraction of the extinction depth (PXDP)")?,
        flux_fraction: deck.array(file, "the fraction of the maximum flux (PETM)")?,
    })
}

fn write(
    model: &Writing,
    schedule: &Schedule<Evapotranspiration>,
    kind: ParameterKind,
) -> Result<Option<String>> {
    let Some(first) = schedule.values().next() else { return Ok(None) };
    if schedule.values().any(|later| later.curve.len() != first.curve.len()) {
        return Err(Diagnostic::error(
            "the evapotranspiration curve changes its number of points, \
             which MODFLOW cannot hold: keep one number",
        ));
    }
    let none_yet = Evapotranspiration { maximum_flux: Field::default(), ..first.clone() };
    let option = areal::option_number(schedule.values().map(|value| &value.target), "evapotranspiration")?;
    let definitions = Definitions::of_flux(model, kind, schedule, |loss| &loss.maximum_flux);
    let (unit, count) = (budget_unit(model), definitions.count());
    let mut out = match kind {
        ParameterKind::Evapotranspiration => {
            format!("{}{option} {unit}  NEVTOP IEVTCB\n", areal::declaration(count))
        }
        _ => format!("{option} {unit} {count} {}  NETSOP IETSCB NPETS NETSEG\n", first.curve.len() + 1),
    };
    out += &definitions.text(model);
    let mut before: Option<&Evapotranspiration> = None;
    for period in 0..model.periods.len() {
        let now = schedule.at(period).unwrap_or(&none_yet);
        let mut writer = PeriodWriter::new(Shape::of(&model.grid));
        writer.changed_array(&now.surface, before.map(|before| &before.surface), "surface");
        if count > 0 {
            writer.parameters(model, &definitions, period);
        } else {
            writer.changed_array(
                &now.maximum_flux,
                before.map(|before| &before.maximum_flux),
                "maximum flux",
            );
        }
        writer.changed_array(
            &now.extinction_depth,
            before.map(|before| &before.extinction_depth),
            "extinction depth",
        );
        writer.layers(&now.target, before.map(|before| &before.target));
        if !now.curve.is_empty() && writer.flag(before.is_none_or(|before| before.curve != now.curve)) {
            for point in &now.curve {
                writer.array(&point.depth_fraction, "PXDP");
                writer.array(&point.flux_fraction, "PETM");
            }
        }
        writer.finish(&mut out, period);
        before = Some(now);
    }
    Ok(Some(out))
}
