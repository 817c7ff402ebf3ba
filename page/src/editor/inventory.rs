//! What an opened deck holds that no tool or table edits.

use std::collections::HashSet;

use gwm::model::{
    Field, FlowModel, InterblockMean, Layer, Listed, Management, PackageKind, Project, Quantity, Streams,
    kind,
};

use crate::wording;

/// One line for each such part. All of them are simulated or carried, and exported.
pub fn kept_without_editor(project: &Project) -> Vec<String> {
    let mut lines = kept_in(&project.flow, &project.management);
    for (number, child) in (2..).zip(&project.flow.children) {
        let (rows, columns) = (child.flow.grid.rows(), child.flow.grid.columns());
        lines.push(format!(
            "Grid {number} (LGR): {}, {} × {rows} × {columns} cells",
            child.name,
            child.flow.layers()
        ));
        let own = kept_in(&child.flow, &Management::default());
        lines.extend(own.into_iter().map(|line| format!("Grid {number}: {line}")));
    }
    lines
}

fn kept_in(flow: &FlowModel, problem: &Management) -> Vec<String> {
    fn longest<'a, T: 'a>(packages: impl Iterator<Item = &'a Listed<T>>) -> usize {
        packages.map(|listed| listed.values().map(Vec::len).max().unwrap_or(0)).sum()
    }
    let (aquifer, boundaries) = (&flow.aquifer, &flow.boundaries);
    let layers_with = |test: fn(&Layer) -> bool| aquifer.layers.iter().filter(|layer| test(layer)).count();
    let (sfr_segments, diversions, has_manning) = match boundaries.streams() {
        Some(Streams::Sfr(network)) => (network.reaches.len(), 0, false),
        Some(Streams::Str(network)) => {
            let diversions =
                network.segments.list(0).iter().filter(|segment| segment.diverted_from.is_some());
            (0, diversions.count(), network.manning_constant.is_some())
        }
        None => (0, 0, false),
    };
    let networks = flow.models().filter_map(|model| model.boundaries.streams()?.sfr());
    let tables = networks.map(|network| network.inflow_tables.len()).sum();
    let series =
        boundaries.all::<kind::TimeSeries>().map(|series| series.flows.len() + series.heads.len()).sum();
    let sites = |kind| {
        let packages = boundaries.packages().filter(|package| package.kind() == kind);
        let cells = packages.flat_map(|package| package.cells(0..flow.periods.len()));
        cells.map(|cell| cell.place).collect::<HashSet<_>>().len()
    };
    let states = problem.state_variables.iter();
    let zones = states
        .filter(|state| matches!(state.quantity, Quantity::StorageChange { zone: Some(_), .. }))
        .count();
    let counts = [
        ("Flow barriers (HFB6)", aquifer.barriers.len(), "face"),
        ("Confining beds", layers_with(|layer| layer.confining_bed.is_some()), "layer"),
        ("Horizontal anisotropy", layers_with(|layer| layer.anisotropy != Field::Uniform(1.0)), "layer"),
        (
            "Non-harmonic interblock means",
            layers_with(|layer| layer.mean != InterblockMean::Harmonic),
            "layer",
        ),
        ("Rewetting", layers_with(|layer| layer.wetting_threshold.is_some()), "layer"),
        ("Time-varying heads (CHD)", longest(boundaries.all::<kind::SpecifiedHeads>()), "cell"),
        ("Drains with return flow (DRT)", longest(boundaries.all::<kind::ReturnDrains>()), "cell"),
        ("Flow and head series (FHB)", series, "cell"),
        ("Multi-node wells (MNW1)", sites(PackageKind::LimitedWells), "site"),
        ("Multi-node wells (MNW2)", sites(PackageKind::MultiNodeWells), "site"),
        ("Streams (SFR)", sfr_segments, "segment"),
        ("Stream inflows from tables (SFR's TABFILES)", tables, "segment"),
        ("Stream diversions (STR)", diversions, "segment"),
        ("Storage zones (STAVAR)", zones, "zone"),
    ];
    let flags = [
        (
            "Segmented evapotranspiration (ETS)",
            boundaries.get::<kind::SegmentedEvapotranspiration>().is_some(),
        ),
        ("Stream stage by Manning's equation (STR)", has_manning),
        ("Output control (OC)", !flow.files.output_control.is_empty()),
        ("Saved response matrix", problem.method.saved_response.is_some()),
    ];
    (counts.into_iter().filter(|&(_, count, _)| count > 0))
        .map(|(what, count, noun)| format!("{what}: {}", wording::count(count, noun)))
        .chain(flags.into_iter().filter(|&(_, present)| present).map(|(what, _)| what.to_owned()))
        .chain(flow.files.carried.iter().map(|file| format!("{} file: exported, not used", file.file_type)))
        .collect()
}
