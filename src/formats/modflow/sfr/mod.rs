//! SFR, in the forms of SFR1 and SFR2: streams, without transient routing.

mod layout;
mod tables;
mod write;

use std::mem::discriminant;

use layout::Layout;
pub(super) use tables::write as write_table;
pub(super) use write::write;

use super::deck::{
    Deck, as_count, as_end_of_list, continued, count_or_zero, integer_or_zero, options, push_list,
};
use super::lgr::StreamTie;
use super::list::scaled;
use super::parameters::{self, Defined};
use crate::formats::text::{Record, Result, TextFile, read_values};
use crate::model::{
    Channel, Diversion, DiversionRule, InflowTable, MAX_RATING_ROWS, ParameterKind, ParameterRow, Schedule,
    SfrBed, SfrEnd, SfrNetwork, SfrReach, SfrSegment, Soil, UnsaturatedZone,
};

/// By IPRIOR, from 0 down.
const RULES: [DiversionRule; 4] = [
    DiversionRule::UpToAvailable,
    DiversionRule::AllOrNothing,
    DiversionRule::Fraction,
    DiversionRule::Excess,
];

const SOIL: [&str; 4] = [
    "the saturated water content (THTS)",
    "the initial water content (THTI)",
    "the Brooks-Corey exponent (EPS)",
    "the conductivity of the unsaturated zone (UHC)",
];

struct Heading {
    reaches: usize,
    segments: usize,
    parameters: usize,
    manning_constant: f64,
    depth_tolerance: f64,
    layout: Layout,
    /// NUMTAB.
    tables: usize,
    /// The names of the values that end each segment's first line.
    auxiliaries: Vec<String>,
}

/// A segment with its index.
type SegmentRow = (usize, SfrSegment);

pub(super) fn read(deck: &mut Deck, file: &TextFile) -> Result<Option<SfrNetwork>> {
    let heading = read_heading(deck, file)?;
    if heading.reaches == 0 {
        return Ok(None);
    }
    let reaches = read_reaches(deck, file, &heading)?;
    let read_rows = |deck: &mut Deck, count| read_segments(deck, file, count, &heading, &[]);
    let parameters =
        parameters::define(deck, file, heading.parameters, &[ParameterKind::SfrSegment], read_rows)?;
    let (segments, inflow_tables) = read_periods(deck, file, &parameters, &heading, &reaches)?;
    let Heading { manning_constant, depth_tolerance, .. } = heading;
    Ok(Some(SfrNetwork {
        manning_constant,
        depth_tolerance,
        reaches,
        segments,
        inflow_tables,
        unsaturated_zone: heading.layout.zone,
    }))
}

fn read_heading(deck: &mut Deck, file: &TextFile) -> Result<Heading> {
    let (mut keywords, mut tables) = (Vec::new(), 0);
    let mut record = loop {
        let record = file.record("NSTRM, NSS, NSFRPAR, NPARSEG, CONST and DLEAK")?;
        if record.has_number() {
            break record;
        }
        tables = read_table_count(record.clone())?.unwrap_or(tables);
        keywords.extend(read_options(record)?);
    };
    let signed_reaches = record.integer("the number of reaches (NSTRM)")?;
    let reaches = as_count(signed_reaches.saturating_abs());
    let segments = record.count("the number of segments (NSS)", reaches)?;
    let parameters = as_count(record.integer("the number of parameters (NSFRPAR)")?);
    record.integer("the number of segments in parameters (NPARSEG)")?;
    let manning_constant = record.real("Manning's constant (CONST)")?;
    let depth_tolerance = record.real("the depth tolerance (DLEAK)")?;
    deck.budget_unit(&mut record)?;
    integer_or_zero(&mut record, "the unit for streamflow (ISTCB2)")?;
    // A negative NSTRM is the older way to choose both options.
    let has = |option: &str| signed_reaches < 0 || keywords.iter().any(|word| word == option);
    let layout = if has("REACHINPUT") { read_layout(&mut record)? } else { Layout::default() };
    if has("TRANSROUTE")
        && integer_or_zero(&mut record, "the routing flag (IRTFLG)")? > 0
        && deck.is_transient()
    {
        return Err(record.error("SFR's transient routing is not supported: set IRTFLG to 0"));
    }
    let words = options(record);
    let declarations = words.windows(2).filter(|pair| pair[0] == "AUX" || pair[0] == "AUXILIARY");
    let auxiliaries = declarations.map(|pair| pair[1].clone()).collect();
    Ok(Heading {
        reaches,
        segments,
        parameters,
        manning_constant,
        depth_tolerance,
        layout,
        tables,
        auxiliaries,
    })
}

/// ISFROPT, and what follows it for an unsaturated zone.
fn read_layout(record: &mut Record) -> Result<Layout> {
    let option = integer_or_zero(record, "the input option (ISFROPT)")?;
    let mut count = |what| record.integer(what).map(as_count);
    let zone = match option {
        ..=1 => None,
        2..=5 => Some(UnsaturatedZone {
            trailing_waves: count("the number of trailing waves (NSTRAIL)")?,
            compartments: count("the number of unsaturated compartments (ISUZN)")?,
            wave_sets: count("the number of sets of waves (NSFRSETS)")?,
            conductivity_from_layer: option % 2 == 0,
        }),
        _ => return Err(record.expected("an input option (ISFROPT) from 0 to 5")),
    };
    Ok(Layout { bed_by_reach: (1..=3).contains(&option), zone })
}

/// None if a line of keywords has no TABFILES. The longest table's length, which follows, is not needed.
fn read_table_count(mut record: Record) -> Result<Option<usize>> {
    while let Some(word) = record.next_word() {
        if word.eq_ignore_ascii_case("TABFILES") {
            return Ok(Some(as_count(record.integer("the number of tables of inflows (NUMTAB)")?)));
        }
    }
    Ok(None)
}

/// The words of a line of keywords.
fn read_options(mut record: Record) -> Result<Vec<String>> {
    let words = options(record.clone());
    let has = |option: &str| words.iter().any(|word| word == option);
    record.next_word();
    if let Some(option) = ["STRHC1KH", "STRHC1KV"].into_iter().find(|option| has(option)) {
        Err(record
            .error(format!("SFR's {option} is not supported: remove it, and give the bed's conductivity")))
    } else if has("LOSSFACTOR") {
        Err(record.error("SFR's LOSSFACTOR is not supported: remove it, and scale the bed's conductivity"))
    } else if ["REACHINPUT", "TRANSROUTE", "TABFILES", "OPTIONS", "END", "PARAMETER"].into_iter().any(has) {
        Ok(words)
    } else {
        Err(record.expected("the number of reaches (NSTRM), or REACHINPUT"))
    }
}

fn read_reaches(deck: &mut Deck, file: &TextFile, heading: &Heading) -> Result<Vec<Vec<SfrReach>>> {
    let mut segments: Vec<Vec<SfrReach>> = Vec::new();
    for number in 1..=heading.reaches {
        let mut record = file.counted("reach", number, heading.reaches)?;
        let place =
            deck.cell(&mut record).and_then(|cell| Ok((cell, record.index("a segment", heading.segments)?)));
        let (cell, segment) =
            place.map_err(|fault| as_end_of_list(fault, &record, number, heading.reaches).0)?;
        if segment == segments.len() {
            segments.push(Vec::new());
        }
        let started = segments.len();
        let in_order = || record.expected(&format!("the segments in order, so at most {}", started + 1));
        let reaches = segments.get_mut(segment).ok_or_else(in_order)?;
        if as_count(record.integer("a reach")?) != reaches.len() + 1 {
            return Err(record.expected(&format!("reach {}, the next of its segment", reaches.len() + 1)));
        }
        let mut value = |what| continued(&mut record, file).real(what);
        let length = value("the length of the reach (RCHLEN)")?;
        let mut read_bed = || -> Result<_> {
            Ok(SfrBed {
                top: value("the top of the bed (STRTOP)")?,
                slope: value("the slope")?,
                thickness: value("the thickness of the bed (STRTHICK)")?,
                conductivity: value("the conductivity of the bed (STRHC1)")?,
                soil: {
                    let mut values = [0.0; 4];
                    for (slot, what) in values.iter_mut().zip(SOIL).take(heading.layout.soil_values()) {
                        *slot = value(what)?;
                    }
                    Soil::of(values)
                },
            })
        };
        reaches.push(SfrReach {
            cell,
            length,
            bed: heading.layout.bed_by_reach.then(&mut read_bed).transpose()?,
        });
    }
    if segments.len() < heading.segments {
        return Err(file.error(format!("segment {} has no reach: add one, or lower NSS", segments.len() + 1)));
    }
    Ok(segments)
}

fn read_periods(
    deck: &mut Deck,
    file: &TextFile,
    parameters: &Defined<SegmentRow>,
    heading: &Heading,
    reaches: &[Vec<SfrReach>],
) -> Result<(Schedule<Vec<SfrSegment>>, Vec<InflowTable>)> {
    let mut current: Vec<Option<SfrSegment>> = vec![None; heading.segments];
    // The parameter that last gave each segment.
    let mut owners = vec![None; heading.segments];
    let (mut schedule, mut inflow_tables) = (Schedule::default(), Vec::new());
    for period in 0..deck.periods.len() {
        let what = format!("the number of segments in stress period {} (ITMP)", period + 1);
        let mut record = file.record(&what)?;
        let count = as_count(record.integer(&what)?);
        let mut flags = record.clone();
        let [_, _, in_use] = ["IRDFLG", "IPTFLG", "NP"].map(|flag| count_or_zero(&mut flags, flag));
        let count = if period == 0 && parameters.is_empty() { heading.segments } else { count };
        let mut rows = read_segments(deck, file, count, heading, &current)?;
        if !parameters.is_empty() {
            let active = parameters.read_active(file, in_use?)?;
            rows.iter().for_each(|&(index, _)| owners[index] = None);
            for (parameter, (index, segment)) in parameters.members(&active) {
                owners[*index] = Some((parameter, ParameterRow::of_segment(reaches, *index, segment)));
            }
            let cells = reaches.iter().filter_map(|own| Some(own.first()?.cell));
            deck.parameters.keep_rows(parameters, period, owners.iter().flatten().copied(), cells);
            rows.extend(scaled(parameters.terms(&active), |(_, segment), value| {
                segment.upstream.bed_conductivity *= value;
                segment.downstream.bed_conductivity *= value;
            }));
        }
        if period == 0 {
            inflow_tables = tables::read(deck, file, heading.tables, heading.segments)?;
        } else if rows.is_empty() {
            continue;
        }
        deck.spend(file, (heading.segments + rows.len()).saturating_mul(size_of::<SfrSegment>() / 8))?;
        for (index, segment) in rows {
            current[index] = Some(segment);
        }
        if let Some(undefined) = current.iter().position(Option::is_none) {
            return Err(
                record.error(format!("segment {} is not defined in the first stress period", undefined + 1))
            );
        }
        push_list(&mut schedule, period, current.iter().flatten().cloned().collect());
    }
    Ok((schedule, inflow_tables))
}

/// `known` holds each segment that an earlier stress period has given.
fn read_segments(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    heading: &Heading,
    known: &[Option<SfrSegment>],
) -> Result<Vec<SegmentRow>> {
    (1..=count)
        .map(|number| read_segment(deck, file.counted("segment", number, count)?, file, heading, known))
        .collect()
}

fn read_segment(
    deck: &mut Deck,
    mut record: Record,
    file: &TextFile,
    heading: &Heading,
    known: &[Option<SfrSegment>],
) -> Result<SegmentRow> {
    let first_line = record.clone();
    if record.leading_numbers(4) < 4 {
        record.next_word();
        return Err(record.error("expected a segment's NSEG, ICALC, OUTSEG and IUPSEG: the period may have fewer segments than its count"));
    }
    let index = record.index("a segment (NSEG)", heading.segments)?;
    let method = record.integer_in("the depth method (ICALC)", -1..=4)?;
    let flows_into =
        read_link(&mut record, "the segment downstream (OUTSEG)")?.filter(|&next| next < heading.segments);
    let diversion = read_diversion(deck, &mut record)?;
    let table_rows =
        if method == 4 { record.count("the number of table rows (NSTRPTS)", MAX_RATING_ROWS)? } else { 0 };
    let mut value = |what| continued(&mut record, file).real(what);
    let (inflow, runoff) = (value("the inflow (FLOW)")?, value("the runoff")?);
    let (evaporation, precipitation) =
        (value("the evaporation (ETSW)")?, value("the precipitation (PPTSW)")?);
    let mut channel = match method {
        1 => Channel::Rectangular { roughness: value("the roughness (ROUGHCH)")? },
        2 => Channel::EightPoint {
            channel_roughness: value("the channel's roughness (ROUGHCH)")?,
            bank_roughness: value("the banks' roughness (ROUGHBK)")?,
            offsets: [0.0; 8],
            elevations: [0.0; 8],
        },
        3 => Channel::PowerLaw {
            depth_coefficient: value("the depth coefficient (CDPTH)")?,
            depth_exponent: value("the depth exponent (FDPTH)")?,
            width_coefficient: value("the width coefficient (AWDTH)")?,
            width_exponent: value("the width exponent (BWDTH)")?,
        },
        4 => Channel::Table { flows: Vec::new(), depths: Vec::new(), widths: Vec::new() },
        _ => Channel::SpecifiedDepth,
    };
    deck.ties.streams.extend(read_tie(record, index, &heading.auxiliaries)?);
    let layout = heading.layout;
    let earlier = (known.get(index).and_then(Option::as_ref))
        .filter(|earlier| layout.is_abridged(&earlier.channel) || layout.is_abridged(&channel));
    if earlier.is_some_and(|earlier| discriminant(&earlier.channel) != discriminant(&channel)) {
        return Err(first_line.error(format!(
            "segment {} changes to or from ICALC 1 or 2, which an unsaturated zone does not allow: keep the first \
             stress period's ICALC",
            index + 1
        )));
    }
    let fields = layout.end_fields(&channel, earlier.is_some());
    let [upstream, downstream] =
        earlier.map(|earlier| [earlier.upstream, earlier.downstream]).unwrap_or_default();
    let (upstream, downstream) = (read_end(file, &fields, upstream)?, read_end(file, &fields, downstream)?);
    match (&mut channel, earlier.map(|earlier| &earlier.channel)) {
        (
            Channel::EightPoint { offsets, elevations, .. },
            Some(Channel::EightPoint { offsets: across, elevations: up, .. }),
        ) => (*offsets, *elevations) = (*across, *up),
        (channel, _) => read_channel_shape(file, channel, table_rows)?,
    }
    let mut segment = SfrSegment {
        channel,
        flows_into,
        diversion,
        inflow,
        runoff,
        evaporation,
        precipitation,
        upstream,
        downstream,
    };
    for change in mend(&mut segment) {
        deck.input.report(first_line.warning(format!("segment {}: {change}, as in MODFLOW", index + 1)));
    }
    Ok((index, segment))
}

/// LGRGRID and LGRSEG, if the rest of a segment's first line holds them.
fn read_tie(mut record: Record, segment: usize, auxiliaries: &[String]) -> Result<Option<StreamTie>> {
    if !auxiliaries.iter().any(|name| name == "LGRGRID") {
        return Ok(None);
    }
    let (mut grid, mut source) = (0, 0);
    for name in auxiliaries {
        let value = record.optional_real(&format!("the segment's {name}"))?.unwrap_or(0.0) as i64;
        match name.as_str() {
            "LGRGRID" => grid = value,
            "LGRSEG" => source = value,
            _ => {}
        }
    }
    Ok(Some(StreamTie { segment, grid, source, line: record.source() }))
}

/// Replaces the values that MODFLOW replaces, and says what has changed.
fn mend(segment: &mut SfrSegment) -> Vec<&'static str> {
    let mut changes = Vec::new();
    let is_fraction = segment.diversion.is_some_and(|diversion| diversion.rule == DiversionRule::Fraction);
    if is_fraction && !(0.0..=1.0).contains(&segment.inflow) {
        segment.inflow = 0.0;
        changes.push("the fraction to divert (FLOW) is not from 0 to 1, so nothing is diverted");
    }
    if let Channel::Table { flows, depths, widths } = &mut segment.channel {
        for (column, least, change) in [
            (flows, 0.1, "the table's first flow is not above 0, and is taken as 0.1"),
            (depths, 0.01, "the table's first depth is not above 0, and is taken as 0.01"),
            (widths, 1.0, "the table's first width is not above 0, and is taken as 1"),
        ] {
            if let Some(first) = column.first_mut().filter(|first| **first <= 0.0) {
                *first = least;
                changes.push(change);
            }
        }
    }
    changes
}

fn read_link(record: &mut Record, what: &str) -> Result<Option<usize>> {
    match record.integer(what)? {
        ..0 => Err(record.error("a negative segment number names a lake, and LAK is not supported: use 0")),
        number => Ok(as_count(number).checked_sub(1)),
    }
}

fn read_diversion(deck: &mut Deck, record: &mut Record) -> Result<Option<Diversion>> {
    let Some(from_segment) = read_link(record, "the source of a diversion (IUPSEG)")? else {
        return Ok(None);
    };
    let rule = match record.integer("the diversion rule (IPRIOR)")? {
        code @ -3..=0 => RULES[as_count(-code)],
        _ => {
            deck.input
                .report(record.warning("IPRIOR is not from -3 to 0, and is taken as 0, as MODFLOW does"));
            RULES[0]
        }
    };
    Ok(Some(Diversion { from_segment, rule }))
}

/// `end` with its `fields` replaced by the file's.
fn read_end(file: &TextFile, fields: &[usize], end: SfrEnd) -> Result<SfrEnd> {
    let read = read_values(file, fields.len(), "a number for the bed, channel or soil at a segment's end")?;
    let mut values = layout::end_values(end);
    fields.iter().zip(read).for_each(|(&field, value)| values[field] = value);
    let [bed_conductivity, bed_thickness, bed_top, width, depth, soil @ ..] = values;
    Ok(SfrEnd { bed_conductivity, bed_thickness, bed_top, width, depth, soil: Soil::of(soil) })
}

fn read_channel_shape(file: &TextFile, channel: &mut Channel, table_rows: usize) -> Result<()> {
    match channel {
        Channel::EightPoint { offsets, elevations, .. } => {
            offsets.copy_from_slice(&read_values(file, 8, "eight offsets across the channel (XCPT)")?);
            elevations.copy_from_slice(&read_values(file, 8, "eight heights across the channel (ZCPT)")?);
        }
        Channel::Table { flows, depths, widths } => {
            *flows = read_values(file, table_rows, "the table's flows (FLOWTAB)")?;
            *depths = read_values(file, table_rows, "the table's depths (DPTHTAB)")?;
            *widths = read_values(file, table_rows, "the table's widths (WDTHTAB)")?;
        }
        _ => {}
    }
    Ok(())
}
