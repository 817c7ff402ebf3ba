//! MNW2: multi-node wells.

use std::collections::HashMap;

use super::deck::Deck;
use super::package_file::PackageFile;
use super::writing::{Writing, budget_unit, numbers};
use crate::formats::bore::{self, Heading};
use crate::formats::text::{Record, Result, TextFile};
use crate::model::{
    Bore, Change, Cutoff, CutoffUnit, Diagnostic, FlowModel, MultiNodeWell, MultiNodeWells, OpenCell,
    Openings, PumpCurve, PumpPoint, Pumping, PumpingLimit, Schedule, WellLoss,
};

/// Written for a limit that is given in some periods only, and read as none.
const NO_LIMIT: f64 = 1e30;

const CUTOFF_DIFFERENCE: &str = "pumps stop under Qfrcmn and restart over Qfrcmx, as MNW2's manual says; MODFLOW-2005 may stop one as soon as it is under Qfrcmx, and holds a restarted one back for a time step";

/// Qlimit: where a well's limit is given.
#[derive(Clone, Copy)]
enum Limited {
    Always(Option<PumpingLimit>),
    ByPeriod,
}

impl PackageFile for MultiNodeWells {
    const FILE_TYPES: &'static [&'static str] = &["MNW2"];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        let mut record = file.record("MNWMAX, IWL2CB and MNWPRNT")?;
        let count = record.integer("the number of wells (MNWMAX)")?;
        if count < 0 {
            record.integer("the number of nodes (NODTOT)")?;
        }
        deck.budget_unit(&mut record)?;
        let (mut package, mut known, count) =
            (Self::default(), HashMap::new(), count.unsigned_abs() as usize);
        for place in 0..count {
            let mut record = file.counted("well", place + 1, count)?;
            let (well, limited) = read_well(deck, &mut record, file)?;
            if known.insert(well.bore.name.to_uppercase(), (place, limited)).is_some() {
                return Err(record
                    .error(format!("another well is named `{}`: give each its own name", well.bore.name)));
            }
            if let Some(difference) = difference(&well) {
                deck.input.report(record.warning(difference));
            }
            package.wells.push(well);
        }
        for from_period in 0..deck.periods.len() * usize::from(count > 0) {
            let what = format!("the number of wells in stress period {} (ITMP)", from_period + 1);
            let Ok(count) = usize::try_from(file.record(&what)?.integer(&what)?) else { continue };
            let (mut value, mut places) = (Vec::new(), HashMap::new());
            for number in 1..=count {
                let mut record = file.counted("well's rate", number, count)?;
                let Some(&(well, limited)) = known.get(&bore::read_name(&mut record)?.to_uppercase()) else {
                    return Err(record.expected(&format!(
                        "the name of a well that this file defines, for rate {number} of {count}"
                    )));
                };
                let pumping =
                    read_pumping(&mut record, file, well, package.wells[well].pump.is_some(), limited)?;
                let place = *places.entry(well).or_insert(value.len());
                if place == value.len() {
                    value.push(pumping);
                } else {
                    value[place] = pumping;
                    deck.input.report(record.warning(
                        "this well is listed twice in the period; as in MODFLOW, its last rate holds",
                    ));
                }
            }
            package.pumping.changes.push(Change { from_period, value });
        }
        if package
            .pumping
            .values()
            .flatten()
            .any(|pumping| pumping.limit.is_some_and(|limit| limit.cutoff.is_some()))
        {
            deck.input.report(Diagnostic::warning(CUTOFF_DIFFERENCE).at(file.source()));
        }
        Ok(Some(package).filter(|_| count > 0))
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(Some(("MNW2", write(self, model, 0))))
    }
}

/// Where MODFLOW-2005 does not simulate the well as it is described.
fn difference(MultiNodeWell { bore, pump }: &MultiNodeWell) -> Option<&'static str> {
    let (sites, losses) = (bore.sites(), bore.losses());
    let is_nonlinear =
        |loss: &WellLoss| matches!(*loss, WellLoss::General { nonlinear, .. } if nonlinear > 0.0);
    if matches!(losses[0], WellLoss::General { .. }) && sites.iter().any(|cell| cell.place != sites[0].place)
    {
        Some(
            "this well slants and has a GENERAL loss, for which MODFLOW-2005 finds no meaningful conductance; here B and C add to its resistance",
        )
    } else if matches!(bore.openings, Openings::Screens { .. }) && losses.iter().any(is_nonlinear) {
        Some(
            "this well's nonlinear loss follows its flow; in confined layers MODFLOW-2005 keeps that of screens a time step behind",
        )
    } else {
        pump.as_ref().map(|_| "this pump works exactly on its curve; MODFLOW-2005 stops within about 1% of it, and in some time steps ignores it")
    }
}

fn read_well(deck: &mut Deck, record: &mut Record, file: &TextFile) -> Result<(MultiNodeWell, Limited)> {
    let (name, count) = bore::read_name_and_count(record)?;
    let mut flags = file.record("LOSSTYPE, PUMPLOC, Qlimit, PPFLAG and PUMPCAP")?;
    let kind = bore::read_loss_type(&mut flags)?;
    let pump_place = flags.integer("the flag for the pump's place (PUMPLOC)")?;
    let limit_flag = flags.integer("the flag for a limit (Qlimit)")?;
    let partial_penetration = flags.integer("the flag for partial penetration (PPFLAG)")? > 0;
    let point_count =
        flags.integer_in("the number of points on the pump's curve (PUMPCAP)", i64::MIN..=25)?;
    let bore =
        bore::read_openings(file, Heading { name, count, kind, partial_penetration }, &|layer, record| {
            match layer {
                Some(layer) => deck.cell_in(layer, record),
                None => deck.cell(record),
            }
        })?;
    // It shapes only the flow along the bore, which no head depends on.
    if pump_place != 0 {
        file.record("the pump's place")?.real("the pump's layer, or its elevation (Zpump)")?;
    }
    let limited = match limit_flag {
        ..0 => Limited::ByPeriod,
        0 => Limited::Always(None),
        1.. => Limited::Always(read_limit(file)?),
    };
    let pump = (point_count > 0).then(|| read_curve(file, point_count as usize)).transpose()?;
    Ok((MultiNodeWell { bore, pump }, limited))
}

fn read_limit(file: &TextFile) -> Result<Option<PumpingLimit>> {
    let mut record = file.record("Hlim and QCUT")?;
    let head = record.real("the limit on the head in the well (Hlim)")?;
    let unit = match record.integer("the flag for a cut-off (QCUT)")? {
        0 => return Ok(Some(PumpingLimit { head, cutoff: None })),
        1.. => CutoffUnit::Rate,
        ..0 => CutoffUnit::Fraction,
    };
    let (stop, restart) = (
        record.real("the rate that stops the pump (Qfrcmn)")?,
        record.real("the rate that restarts it (Qfrcmx)")?,
    );
    Ok(Some(PumpingLimit { head, cutoff: Some(Cutoff { stop, restart, unit }) }))
}

fn read_curve(file: &TextFile, count: usize) -> Result<PumpCurve> {
    let mut record = file.record("Hlift, LIFTq0, LIFTqmax and HWtol")?;
    let outlet = record.real("the head to which the pump lifts (Hlift)")?;
    let shutoff_lift = record.real("the lift at no flow (LIFTq0)")?;
    let full_rate_lift = record.real("the lift at the full rate (LIFTqmax)")?.abs();
    let tolerance = record.real("the tolerance of the head (HWtol)")?;
    let point = |number| {
        let mut record = file.counted("the pump's point", number, count)?;
        Ok(PumpPoint { lift: record.real("a lift (LIFTn)")?, rate: record.real("a rate (Qn)")?.abs() })
    };
    Ok(PumpCurve {
        outlet,
        shutoff_lift,
        full_rate_lift,
        tolerance,
        points: (1..=count).map(point).collect::<Result<_>>()?,
    })
}

fn read_pumping(
    record: &mut Record,
    file: &TextFile,
    well: usize,
    has_pump: bool,
    limited: Limited,
) -> Result<Pumping> {
    let rate = record.real("the well's rate (Qdes)")?;
    let capacity_factor =
        if has_pump { record.real("the factor of the pump's capacity (CapMult)")? } else { 1.0 };
    let limit = match limited {
        Limited::Always(limit) => limit,
        Limited::ByPeriod => read_limit(file)?,
    };
    Ok(Pumping { well, rate, capacity_factor, limit: limit.filter(|limit| *limit != no_limit(rate)) })
}

fn no_limit(rate: f64) -> PumpingLimit {
    PumpingLimit { head: NO_LIMIT.copysign(rate), cutoff: None }
}

/// The file, with room for the `managed` bores that GWM adds to it.
pub fn write_multi_node_wells(mut package: MultiNodeWells, model: &Writing, managed: &[&Bore]) -> String {
    let spare_nodes = managed.iter().map(|bore| bore::most_nodes(bore, model)).sum();
    // Room is asked for by a negative count of wells, so it takes a well. And GWM-2005 crashes on a file that has
    // wells but lists none. One cell at no rate changes no head.
    let needs_well = !package.wells.is_empty() || spare_nodes > usual_room(0, model);
    if needs_well
        && package.pumping.values().all(Vec::is_empty)
        && let Some(&cell) = managed[0].cells(model.whole).first()
    {
        let bores = managed.iter().copied().chain(package.wells.iter().map(|well| &well.bore));
        let is_free = |name: &String| bores.clone().all(|bore| !bore.name.eq_ignore_ascii_case(name));
        let name = (1..).map(|number| format!("UNUSED{number}")).find(is_free).unwrap_or_default();
        let openings = Openings::Cells(vec![OpenCell { cell, loss: WellLoss::None, penetration: 1.0 }]);
        let idle = Pumping { well: package.wells.len(), rate: 0.0, capacity_factor: 1.0, limit: None };
        package.pumping = Schedule::always(vec![idle]);
        package
            .wells
            .push(MultiNodeWell { bore: Bore { name, openings, partial_penetration: false }, pump: None });
    }
    write(&package, model, spare_nodes)
}

/// The nodes for which MODFLOW makes room unasked. Its older releases cannot be asked for more.
fn usual_room(wells: usize, model: &FlowModel) -> usize {
    (wells + 10) * model.layers() + 25
}

fn write(package: &MultiNodeWells, model: &Writing, spare_nodes: usize) -> String {
    let mut is_limited = vec![false; package.wells.len()];
    package
        .pumping
        .values()
        .flatten()
        .for_each(|pumping| is_limited[pumping.well] |= pumping.limit.is_some());
    let (count, mut out) = (package.wells.len(), String::new());
    let nodes =
        spare_nodes + package.wells.iter().map(|well| bore::most_nodes(&well.bore, model)).sum::<usize>();
    let has_room = nodes <= usual_room(count, model);
    put!(
        out,
        "{} {} 0",
        if has_room { count.to_string() } else { format!("-{count} {nodes}") },
        budget_unit(model)
    );
    for (MultiNodeWell { bore, pump }, &is_limited) in package.wells.iter().zip(&is_limited) {
        let (kind, points) =
            (bore.losses()[0].keyword(), pump.as_ref().map_or(0, |curve| curve.points.len()));
        put!(out, "{}", bore::name_and_count(bore));
        put!(out, "{kind} 0 {} {} {points}", -i8::from(is_limited), u8::from(bore.partial_penetration));
        bore::opening_lines(bore).iter().for_each(|line| put!(out, "{line}"));
        if let Some(curve) = pump {
            put!(
                out,
                "{}",
                numbers(&[curve.outlet, curve.shutoff_lift, curve.full_rate_lift, curve.tolerance])
            );
            curve.points.iter().for_each(|point| put!(out, "{}", numbers(&[point.lift, point.rate])));
        }
    }
    let mut changes = package.pumping.changes.iter().peekable();
    for period in 0..model.periods.len() {
        let Some(Change { value: listed, .. }) = changes.next_if(|change| change.from_period == period)
        else {
            put!(out, "{}", if period == 0 { 0 } else { -1 });
            continue;
        };
        put!(out, "{}", listed.len());
        for &Pumping { well, rate, capacity_factor, limit } in listed {
            let MultiNodeWell { bore, pump } = &package.wells[well];
            let values = &[rate, capacity_factor][..1 + usize::from(pump.is_some())];
            put!(out, "{} {}", bore::quoted_name(&bore.name), numbers(values));
            if is_limited[well] {
                put!(out, "{}", limit_line(limit.unwrap_or(no_limit(rate))));
            }
        }
    }
    out
}

fn limit_line(PumpingLimit { head, cutoff }: PumpingLimit) -> String {
    match cutoff {
        None => numbers(&[head, 0.0]),
        Some(Cutoff { stop, restart, unit }) => {
            numbers(&[head, if unit == CutoffUnit::Rate { 1.0 } else { -1.0 }, stop, restart])
        }
    }
}
