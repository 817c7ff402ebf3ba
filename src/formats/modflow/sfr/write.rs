//! SFR, written with every segment whenever one changes.

use super::RULES;
use super::layout::{Layout, end_values};
use crate::formats::modflow::deck::new_list;
use crate::formats::modflow::definitions::{Definitions, RowLines};
use crate::formats::modflow::writing::{Writing, budget_unit, cell_row, numbers};
use crate::model::{Channel, Diversion, ParameterKind, SfrNetwork, SfrSegment, StreamCrossing, segment_rows};

pub fn write(model: &Writing, network: &SfrNetwork) -> Option<String> {
    let bed_by_reach = network.reaches.iter().flatten().next()?.bed.is_some();
    let (reaches, segments) = (network.reaches.iter().flatten().count(), network.reaches.len());
    let crossings: Vec<_> =
        model.whole.stream_crossings().filter(|crossing| crossing.to.model == model.number).collect();
    let layout = Layout { bed_by_reach, zone: network.unsaturated_zone };
    let (sign, option) = match (bed_by_reach || layout.zone.is_some(), crossings.is_empty()) {
        (false, true) => ("", String::new()),
        (true, true) => ("-", format!(" {} 0", layout.words())),
        (false, false) => ("", " AUX LGRGRID AUX LGRSEG".into()),
        (true, false) => ("-", format!(" {} AUX LGRGRID AUX LGRSEG", layout.words())),
    };
    let tie = |number: usize| match crossings.iter().find(|crossing| crossing.to.segment + 1 == number) {
        Some(StreamCrossing { from, .. }) => format!(" {} {}", from.model + 1, from.segment + 1),
        None => if crossings.is_empty() { "" } else { " 0 0" }.into(),
    };
    // MODFLOW has no parameters beside beds by reach, or an unsaturated zone.
    let RowLines { definitions, plain, .. } =
        if sign.is_empty() { lines(model, network, &tie) } else { RowLines::default() };
    let constants = numbers(&[network.manning_constant, network.depth_tolerance]);
    let (mut out, tables) = (String::new(), &network.inflow_tables);
    if let Some(longest) = tables.iter().map(|table| table.times.len()).max() {
        put!(out, "TABFILES {} {longest}", tables.len());
    }
    let counts = format!("{} {}", definitions.count(), definitions.members());
    put!(out, "{sign}{reaches} {segments} {counts} {constants} {} 0{option}", budget_unit(model));
    for (segment, reaches) in (1..).zip(&network.reaches) {
        for (number, reach) in (1..).zip(reaches) {
            let mut values = vec![f64::from(segment), f64::from(number), reach.length];
            if let Some(bed) = reach.bed {
                values.extend([bed.top, bed.slope, bed.thickness, bed.conductivity]);
                values.extend(&bed.soil.values()[..layout.soil_values()]);
            }
            put!(out, "{}", cell_row(reach.cell, &values));
        }
    }
    out += &definitions.text(model);
    for period in 0..model.periods.len() {
        if definitions.count() > 0 {
            put!(out, "{} 0 0 {}", plain.list(period).len(), definitions.count_in(period));
            plain.list(period).iter().for_each(|lines| put!(out, "{lines}"));
            out += &definitions.names_in(model, period);
        } else {
            let segments = new_list(&network.segments, period);
            put!(out, "{} 0 0", segments.map_or(-1, |segments| segments.len() as i64));
            for (number, segment) in (1..).zip(segments.unwrap_or_default()) {
                write_segment(&mut out, number, segment, layout, period, &tie(number));
            }
        }
        for (table, unit) in tables.iter().zip(model.first_table_unit()..).filter(|_| period == 0) {
            put!(out, "{} {} {unit}", table.segment + 1, table.times.len());
        }
    }
    Some(out)
}

fn lines(model: &Writing, network: &SfrNetwork, tie: &dyn Fn(usize) -> String) -> RowLines {
    let text = |(number, (segment, ends)): (usize, (&SfrSegment, &[f64; 2]))| {
        let (mut segment, mut out) = (segment.clone(), String::new());
        [segment.upstream.bed_conductivity, segment.downstream.bed_conductivity] = *ends;
        write_segment(&mut out, number, &segment, Layout::default(), 0, &tie(number));
        out.trim_end().to_owned()
    };
    let rows = |segments: &[SfrSegment]| segment_rows(&network.reaches, segments);
    Definitions::of_rows(model, ParameterKind::SfrSegment, &network.segments, rows, |segments, values| {
        (1..).zip(segments.iter().zip(values)).map(text).collect()
    })
}

/// `tie` ends its first line.
fn write_segment(
    out: &mut String,
    number: usize,
    segment: &SfrSegment,
    layout: Layout,
    period: usize,
    tie: &str,
) {
    let (method, coefficients, shape): (u8, Vec<f64>, Vec<&[f64]>) = match &segment.channel {
        Channel::SpecifiedDepth => (0, vec![], vec![]),
        Channel::Rectangular { roughness } => (1, vec![*roughness], vec![]),
        Channel::EightPoint { channel_roughness, bank_roughness, offsets, elevations } => {
            (2, vec![*channel_roughness, *bank_roughness], vec![offsets, elevations])
        }
        Channel::PowerLaw { depth_coefficient, depth_exponent, width_coefficient, width_exponent } => {
            (3, vec![*depth_coefficient, *depth_exponent, *width_coefficient, *width_exponent], vec![])
        }
        Channel::Table { flows, depths, widths } => (4, vec![], vec![flows, depths, widths]),
    };
    let source = segment.diversion.map_or("0".into(), |Diversion { from_segment, rule }| {
        format!(
            "{} {}",
            from_segment + 1,
            -(RULES.iter().position(|&other| other == rule).unwrap_or(0) as i64)
        )
    });
    let table_rows = if method == 4 { format!(" {}", shape[0].len()) } else { String::new() };
    let values =
        [&[segment.inflow, segment.runoff, segment.evaporation, segment.precipitation], &coefficients[..]]
            .concat();
    let outlet = segment.flows_into.map_or(0, |next| next + 1);
    put!(out, "{number} {method} {outlet} {source}{table_rows} {}{tie}", numbers(&values));
    let is_abridged = period > 0 && layout.is_abridged(&segment.channel);
    let fields = layout.end_fields(&segment.channel, is_abridged);
    for end in [segment.upstream, segment.downstream].into_iter().take_while(|_| !fields.is_empty()) {
        let values: Vec<f64> = fields.iter().map(|&field| end_values(end)[field]).collect();
        put!(out, "{}", numbers(&values));
    }
    for values in shape.into_iter().filter(|_| !is_abridged) {
        put!(out, "{}", numbers(values));
    }
}
