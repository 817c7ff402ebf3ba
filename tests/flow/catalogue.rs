//! One model for each layer type, option and package, all with the same wells and periods.

use gwm::flow::{Observation, Source};
use gwm::model::*;

use crate::support::*;

const ROWS: usize = 5;
pub const COLUMNS: usize = 6;
pub const RATES: [f64; 3] = [300.0, 200.0, 150.0];

pub fn sources() -> Vec<Source> {
    let shared = Source {
        bores: Vec::new(),
        inflows: vec![(at(3, 2), -0.4), (Cell::new(1, 3, 2), -0.6)],
        periods: vec![1, 2],
    };
    vec![withdrawal(at(1, 4), [0, 1]), shared, withdrawal(Cell::new(1, 4, 5), [2])]
}

/// Every kind of quantity that the model has.
pub fn observations(model: &FlowModel) -> Vec<Observation> {
    let zone = Some(vec![ZoneLayer { model: 0, layer: 1, included: Field::Uniform(true) }]);
    let mut quantities = vec![
        Quantity::Head { cell: at(1, 4), period: 0 },
        Quantity::Head { cell: at(2, 3), period: 1 },
        Quantity::Head { cell: Cell::new(1, 4, 4), period: 2 },
        Quantity::StorageChange { zone: None, first_period: 0, last_period: 2 },
        Quantity::StorageChange { zone, first_period: 2, last_period: 2 },
    ];
    if model.boundaries.get::<kind::Drains>().is_some() {
        let drains = vec![DrainId { cell: at(2, 4), tag: Some(2) }, DrainId { cell: at(0, 5), tag: None }];
        quantities.push(Quantity::DrainFlow { drains: drains.clone(), period: 1 });
        quantities.push(Quantity::DrainVolume { drains, first_period: 0, last_period: 2 });
    }
    let cells = model.river_and_drain_cells(1);
    quantities.extend((!cells.is_empty()).then_some(Quantity::Discharge { cells, period: 1 }));
    for (reach, _) in model.boundaries.streams().into_iter().flat_map(|streams| streams.reach_cells(0)) {
        quantities
            .extend([Quantity::Streamflow { reach, period: 2 }, Quantity::Leakage { reach, period: 0 }]);
    }
    quantities.into_iter().map(observation).collect()
}

fn base(kinds: [LayerKind; 2]) -> FlowModel {
    let mut model = open(ROWS, COLUMNS, vec![layer(kinds[0], 20.0), layer(kinds[1], -10.0)]);
    model.grid.lattice_mut().unwrap().column_widths[2] = 160.0;
    model.grid.lattice_mut().unwrap().row_heights[3] = 70.0;
    let uneven: Vec<f64> = (0..ROWS * COLUMNS).map(|place| 6.0 + (place * 7 % 11) as f64).collect();
    for layer in &mut model.aquifer.layers {
        (layer.horizontal, layer.anisotropy) = (Field::from_cells(uneven.clone()), Field::Uniform(0.6));
    }
    model.periods = vec![STEADY, transient(20.0, 2, 1.5), transient(10.0, 1, 1.0)];
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    model
}

/// The lower layer's head is below its top in the east, and crosses it as the wells pump.
fn perched(options: LayerPropertyOptions) -> FlowModel {
    let mut model = base([LayerKind::Convertible; 2]);
    model.aquifer.formulation = Formulation::LayerProperty(options);
    let bed = ConfiningBed { bottom: Field::Uniform(18.0), vertical_conductivity: Field::Uniform(4e-4) };
    model.aquifer.layers[0].confining_bed = Some(bed);
    fix(&mut model, Cell::new(1, 0, 5), 12.0);
    model
}

fn block_centered(kinds: [LayerKind; 2], mean: InterblockMean) -> FlowModel {
    let mut model = base(kinds);
    model.aquifer.formulation = Formulation::BlockCentered;
    for index in 0..2 {
        let takes_transmissivity = model.aquifer.takes_transmissivity(index);
        let layer = &mut model.aquifer.layers[index];
        (layer.mean, layer.vertical) = (mean, Field::Uniform(2e-4));
        if takes_transmissivity {
            layer.horizontal = Field::Uniform(300.0);
        }
    }
    fix(&mut model, Cell::new(1, 0, 5), 17.0);
    model
}

fn with(kind: LayerKind, change: impl FnOnce(&mut FlowModel)) -> FlowModel {
    let mut model = base([kind, LayerKind::Confined]);
    change(&mut model);
    model
}

fn aquifers() -> Vec<(String, FlowModel)> {
    use InterblockMean::*;
    use LayerKind::*;
    let plain = LayerPropertyOptions::default();
    let barriers = [[at(1, 3), at(1, 4)], [at(2, 4), at(1, 4)], [Cell::new(1, 3, 2), Cell::new(1, 3, 3)]]
        .map(|between| Barrier { between, hydraulic_characteristic: 0.02 });
    let mut found = vec![
        ("confined".to_string(), base([Confined; 2])),
        ("THICKSTRT".into(), base([ConfinedAtStartingHead, Confined])),
        ("perched".into(), perched(plain)),
        ("CONSTANTCV".into(), perched(LayerPropertyOptions { constant_vertical_conductance: true, ..plain })),
        ("NOCVCORRECTION".into(), perched(LayerPropertyOptions { no_conductance_correction: true, ..plain })),
        ("NOVFC".into(), perched(LayerPropertyOptions { no_vertical_flow_correction: true, ..plain })),
        ("STORAGECOEFFICIENT".into(), perched(LayerPropertyOptions { storage_coefficient: true, ..plain })),
        ("barriers".into(), with(Convertible, |model| model.aquifer.barriers = barriers.to_vec())),
        ("storage conversion".into(), with(Convertible, |model| model.aquifer.top = Field::Uniform(39.7))),
        ("BCF 0 and 2".into(), block_centered([Confined, ConvertibleStorage], Harmonic)),
    ];
    for mean in [Harmonic, Arithmetic, Logarithmic, ThicknessAndLogarithmic] {
        found.push((format!("BCF 1 and 3, {mean:?}"), block_centered([Unconfined, Convertible], mean)));
    }
    found
}

fn evapotranspiration(curve: &[(f64, f64)]) -> Schedule<Evapotranspiration> {
    let point = |&(depth, flux)| CurvePoint {
        depth_fraction: Field::Uniform(depth),
        flux_fraction: Field::Uniform(flux),
    };
    Schedule::always(Evapotranspiration {
        surface: Field::Uniform(39.9),
        maximum_flux: Field::Uniform(1e-3),
        extinction_depth: Field::Uniform(1.5),
        target: ArealTarget::TopLayer,
        curve: curve.iter().map(point).collect(),
    })
}

fn packages() -> Vec<(String, Boundaries)> {
    let none = || Boundaries::default().with(Schedule::always(recharge(1e-3)));
    let river = |cell, bottom| River { cell, stage: 44.0, conductance: 40.0, bottom };
    let drain = |cell, elevation, tag| Drain { cell, elevation, conductance: 60.0, tag };
    let drains =
        vec![drain(at(2, 4), 45.0, Some(1)), drain(at(2, 4), 36.0, Some(2)), drain(at(0, 5), 37.0, None)];
    let return_flow = Some(ReturnFlow { cell: at(4, 1), proportion: 0.7 });
    let returning = ReturnDrain { cell: at(2, 4), elevation: 36.0, conductance: 80.0, return_flow };
    let general = |conductance| vec![GeneralHead { cell: at(4, 5), head: 43.0, conductance }];
    let mut general_heads = Schedule::always(general(50.0));
    general_heads.set_from(2, general(90.0));
    let mut specified_heads = Schedule::default();
    specified_heads.set_from(1, vec![SpecifiedHead { cell: at(2, 5), start_head: 40.0, end_head: 38.0 }]);
    let time_series = TimeSeriesBoundaries {
        times: vec![0.0, 15.0, 31.0],
        interpolate_when_steady: false,
        flows: vec![CellSeries { cell: at(0, 3), values: vec![0.0, 90.0, 20.0] }],
        heads: vec![CellSeries { cell: at(4, 3), values: vec![40.0, 42.0, 39.0] }],
    };
    let mut found = vec![
        ("WEL".to_string(), none().with(Schedule::always(vec![Well { cell: at(0, 2), rate: -80.0 }]))),
        ("RIV".into(), none().with(Schedule::always(vec![river(at(2, 4), 35.0), river(at(3, 4), 43.0)]))),
        ("DRN".into(), none().with(Schedule::always(drains))),
        ("DRT".into(), none().with(Schedule::always(vec![returning]))),
        ("GHB".into(), none().with(general_heads)),
        ("CHD".into(), none().with(specified_heads)),
        ("FHB".into(), none().with(time_series)),
        ("EVT".into(), none().with(evapotranspiration(&[]))),
        ("ETS".into(), none().with(SegmentedEvapotranspiration(evapotranspiration(&[(0.3, 0.4)])))),
        ("STR".into(), none().with(str_network(None))),
        ("STR, Manning".into(), none().with(str_network(Some(86400.0)))),
    ];
    let rules = [
        DiversionRule::UpToAvailable,
        DiversionRule::AllOrNothing,
        DiversionRule::Fraction,
        DiversionRule::Excess,
    ];
    for (index, channel) in channels().into_iter().enumerate() {
        let streams = sfr_network(channel, rules[index % 4]);
        found.push((format!("SFR, ICALC {index}"), none().with(streams)));
    }
    found
}

pub fn models() -> Vec<(String, FlowModel)> {
    let mut found = aquifers();
    for (name, boundaries) in packages() {
        for kind in [LayerKind::Confined, LayerKind::Convertible] {
            found.push((
                format!("{name}, {kind:?}"),
                with(kind, |model| model.boundaries = boundaries.clone()),
            ));
        }
    }
    found
}

/// Two streams, a diversion from the first that runs dry, and the stream that the first two join to make.
const COURSES: [&[(usize, usize)]; 4] =
    [&[(0, 5), (1, 5), (1, 4)], &[(4, 4), (3, 4)], &[(0, 3), (0, 2)], &[(2, 3), (2, 2), (2, 1)]];

pub fn str_reach(cell: Cell, bed_top: f64) -> StrReach {
    let (stage, bed_bottom) = (bed_top + 0.2, bed_top - 3.0);
    StrReach { cell, stage, conductance: 70.0, bed_bottom, bed_top, width: 0.3, slope: 1e-4, roughness: 0.05 }
}

fn str_network(manning_constant: Option<f64>) -> Streams {
    let segment = |index: usize, inflow, bed_top, tributaries, diverted_from| {
        let reaches =
            COURSES[index].iter().map(|&(row, column)| str_reach(at(row, column), bed_top)).collect();
        StrSegment { inflow, tributaries, diverted_from, reaches }
    };
    let segments = vec![
        segment(0, 700.0, 40.0, vec![], None),
        segment(1, 400.0, 38.0, vec![], None),
        segment(2, 150.0, 41.5, vec![], Some(0)),
        segment(3, -1.0, 39.0, vec![0, 1], None),
    ];
    Streams::Str(StrNetwork { manning_constant, segments: Schedule::always(segments) })
}

pub fn channels() -> [Channel; 5] {
    [
        Channel::SpecifiedDepth,
        Channel::Rectangular { roughness: 0.5 },
        Channel::EightPoint {
            channel_roughness: 0.5,
            bank_roughness: 0.8,
            offsets: [0.0, 0.5, 1.0, 1.2, 1.6, 1.8, 2.5, 3.0],
            elevations: [2.0, 0.15, 0.1, 0.0, 0.0, 0.1, 0.2, 2.0],
        },
        Channel::PowerLaw {
            depth_coefficient: 0.02,
            depth_exponent: 0.4,
            width_coefficient: 0.1,
            width_exponent: 0.45,
        },
        Channel::Table {
            flows: vec![50.0, 500.0, 900.0],
            depths: vec![0.1, 0.3, 0.5],
            widths: vec![0.8, 1.5, 2.5],
        },
    ]
}

pub fn sfr_segment(channel: Channel, inflow: f64, bed_top: f64) -> SfrSegment {
    let upstream = SfrEnd {
        bed_conductivity: 1.0,
        bed_thickness: 3.0,
        bed_top,
        width: 2.0,
        depth: 0.2,
        soil: Soil::default(),
    };
    let downstream = SfrEnd { bed_top: bed_top - 0.3, ..upstream };
    let (flows_into, diversion, runoff, evaporation, precipitation) = (None, None, 0.0, 0.0, 0.0);
    SfrSegment {
        channel,
        flows_into,
        diversion,
        inflow,
        runoff,
        evaporation,
        precipitation,
        upstream,
        downstream,
    }
}

pub fn sfr(courses: &[&[(usize, usize)]], segments: Vec<SfrSegment>) -> Streams {
    let reach = |&(row, column)| SfrReach { cell: at(row, column), length: SIDE, bed: None };
    let reaches = courses.iter().map(|course| course.iter().map(reach).collect()).collect();
    Streams::Sfr(SfrNetwork {
        inflow_tables: Vec::new(),
        unsaturated_zone: None,
        manning_constant: 86400.0,
        depth_tolerance: 1e-4,
        reaches,
        segments: Schedule::always(segments),
    })
}

/// The same courses, with the last one numbered first.
fn sfr_network(channel: Channel, rule: DiversionRule) -> Streams {
    let segment = |inflow, bed_top| sfr_segment(channel.clone(), inflow, bed_top);
    let request = if rule == DiversionRule::Fraction { 0.3 } else { 150.0 };
    let segments = vec![
        SfrSegment { runoff: 40.0, evaporation: 0.05, precipitation: 0.01, ..segment(0.0, 39.0) },
        SfrSegment { flows_into: Some(0), ..segment(700.0, 40.0) },
        SfrSegment { flows_into: Some(0), ..segment(0.0, 37.0) },
        SfrSegment { diversion: Some(Diversion { from_segment: 1, rule }), ..segment(request, 41.5) },
    ];
    sfr(&[COURSES[3], COURSES[0], COURSES[1], COURSES[2]], segments)
}
