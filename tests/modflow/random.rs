//! Valid models that use every package, in the form that reading gives: what a file cannot hold is zero.

use gwm::model::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const ROWS: usize = 3;
const COLUMNS: usize = 12;

struct Maker {
    random: Pcg64,
    layers: usize,
    periods: usize,
}

pub fn model(seed: u64) -> FlowModel {
    let mut random = Pcg64::seed_from_u64(seed);
    let mut maker = Maker { layers: random.random_range(1..4), periods: random.random_range(1..4), random };
    let periods = maker.several(maker.periods, |maker| StressPeriod {
        length: maker.positive(),
        steps: 2,
        step_multiplier: 1.0 + maker.fraction(),
        steady: maker.chance(),
    });
    FlowModel {
        grid: Grid::rectangular(
            maker.several(COLUMNS, Maker::positive),
            vec![maker.positive(); ROWS],
            maker.pick(&[LengthUnit::Undefined, LengthUnit::Centimeters]),
        ),
        aquifer: maker.aquifer(periods.iter().any(|period| !period.steady)),
        time_unit: maker.pick(&[TimeUnit::Seconds, TimeUnit::Years]),
        periods,
        boundaries: maker.boundaries(),
        head_closure: maker.positive(),
        damping: Damping::NONE,
        files: maker.files(),
        children: Vec::new(),
        parameters: Vec::new(),
        parameter_arrays: Vec::new(),
    }
}

impl Maker {
    fn chance(&mut self) -> bool {
        self.random.random()
    }

    fn fraction(&mut self) -> f64 {
        self.random.random()
    }

    fn positive(&mut self) -> f64 {
        (0.1 + self.fraction()) * 10_f64.powi(self.random.random_range(-7..7))
    }

    fn signed(&mut self) -> f64 {
        self.positive() * self.pick(&[-1.0, 1.0])
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())].clone()
    }

    fn several<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    fn field<T: Copy + PartialEq>(&mut self, make: impl FnMut(&mut Self) -> T) -> Field<T> {
        let count = self.pick(&[1, ROWS * COLUMNS]);
        Field::from_cells(self.several(count, make))
    }

    fn field_if(&mut self, is_read: bool) -> Field {
        if is_read { self.field(Self::positive) } else { Field::default() }
    }

    fn cell(&mut self) -> Cell {
        let [layer, row, column] =
            [self.layers, ROWS, COLUMNS - 1].map(|count| self.random.random_range(0..count));
        Cell::new(layer, row, column)
    }

    fn changing<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Schedule<T> {
        let mut schedule = Schedule::default();
        for period in 0..self.periods {
            if period == 0 || self.chance() {
                schedule.set_from(period, make(self));
            }
        }
        schedule
    }

    fn sometimes<T>(&mut self, make: impl FnMut(&mut Self) -> T) -> Schedule<T> {
        if self.chance() { self.changing(make) } else { Schedule::default() }
    }

    fn list<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Schedule<Vec<T>> {
        let mut schedule = self.sometimes(|maker| maker.several(2, &mut make));
        if schedule.changes.len() > 1 && self.chance() {
            schedule.changes[1].value.clear();
        }
        schedule
    }

    fn aquifer(&mut self, transient: bool) -> Aquifer {
        let options = LayerPropertyOptions {
            storage_coefficient: self.chance(),
            constant_vertical_conductance: self.chance(),
            no_conductance_correction: self.chance(),
            no_vertical_flow_correction: self.chance(),
        };
        let formulation = self.pick(&[Formulation::BlockCentered, Formulation::LayerProperty(options)]);
        let rewets = self.chance();
        let layers: Vec<_> =
            (0..self.layers).map(|index| self.layer(index, formulation, transient, rewets)).collect();
        let rewetting =
            Rewetting { factor: self.fraction(), iteration_interval: 3, head_from_threshold: self.chance() };
        let barrier_count = self.pick(&[0, 2]);
        let barriers = self.several(barrier_count, |maker| {
            let cell = maker.cell();
            Barrier {
                between: [cell, cell.moved_to(cell.row(), cell.column() + 1)],
                hydraulic_characteristic: maker.positive(),
            }
        });
        let rewetting = layers.iter().any(|layer| layer.wetting_threshold.is_some()).then_some(rewetting);
        Aquifer { formulation, top: self.field(Self::fraction), layers, rewetting, barriers }
    }

    fn layer(&mut self, index: usize, formulation: Formulation, transient: bool, rewets: bool) -> Layer {
        use {InterblockMean::*, LayerKind::*};
        let (layered, is_lowest) = (formulation != Formulation::BlockCentered, index + 1 == self.layers);
        let kind = match (layered, index) {
            (true, _) => self.pick(&[Confined, Convertible, ConfinedAtStartingHead]),
            (false, 0) => self.pick(&[Confined, Unconfined, Convertible]),
            (false, _) => self.pick(&[Confined, ConvertibleStorage, Convertible]),
        };
        let has_water_table = matches!(kind, Unconfined | Convertible);
        let third_mean = if layered || has_water_table { ThicknessAndLogarithmic } else { Arithmetic };
        let level = -10.0 * (index + 1) as f64;
        Layer {
            kind,
            mean: self.pick(&[Harmonic, Logarithmic, third_mean]),
            status: self.field(|maker| maker.pick(&[-1, 0, 1, 1, 1]).into()),
            starting_head: self.field(Self::fraction),
            bottom: self.field(|maker| level + maker.fraction()),
            horizontal: self.field(Self::positive),
            anisotropy: if layered { self.field(Self::positive) } else { Field::Uniform(self.positive()) },
            vertical: self.field_if(layered || !is_lowest),
            vertical_is_ratio: layered && self.chance(),
            storage: self.field_if(transient && kind != Unconfined),
            specific_yield: self.field_if(transient && (has_water_table || kind == ConvertibleStorage)),
            wetting_threshold: (rewets && has_water_table).then(|| self.field(Self::signed)),
            confining_bed: (!is_lowest && self.chance()).then(|| ConfiningBed {
                bottom: Field::Uniform(level - 2.0),
                vertical_conductivity: self.field_if(layered),
            }),
        }
    }

    fn target(&mut self) -> ArealTarget {
        let layers = self.field(|maker| maker.cell().layer as u32);
        self.pick(&[ArealTarget::TopLayer, ArealTarget::Layers(layers), ArealTarget::HighestActive])
    }

    fn evapotranspiration(&mut self, points: usize) -> Schedule<Evapotranspiration> {
        let (target, extinction_depth) = (self.target(), self.field(Self::positive));
        self.sometimes(|maker| Evapotranspiration {
            surface: maker.field(Self::signed),
            maximum_flux: maker.field(Self::positive),
            extinction_depth: extinction_depth.clone(),
            target: target.clone(),
            curve: maker.several(points, |maker| CurvePoint {
                depth_fraction: maker.field(Self::fraction),
                flux_fraction: maker.field(Self::fraction),
            }),
        })
    }

    fn boundaries(&mut self) -> Boundaries {
        let (target, tag, points) = (self.target(), self.pick(&[None, Some(7)]), self.pick(&[0, 2]));
        let series =
            |maker: &mut Self| CellSeries { cell: maker.cell(), values: maker.several(2, Self::signed) };
        let mut all = Boundaries::default();
        all.set(self.list(|maker| Well { cell: maker.cell(), rate: maker.signed() }));
        all.set(self.sometimes(|maker| Recharge { flux: maker.field(Self::signed), target: target.clone() }));
        all.set(self.list(|maker| River {
            cell: maker.cell(),
            stage: maker.signed(),
            conductance: maker.positive(),
            bottom: maker.signed(),
        }));
        all.set(self.list(|maker| Drain {
            cell: maker.cell(),
            elevation: maker.signed(),
            conductance: maker.positive(),
            tag,
        }));
        all.set(self.list(|maker| ReturnDrain {
            cell: maker.cell(),
            elevation: maker.signed(),
            conductance: maker.positive(),
            return_flow:
                maker.chance().then(|| ReturnFlow { cell: maker.cell(), proportion: maker.fraction() }),
        }));
        all.set(self.list(|maker| GeneralHead {
            cell: maker.cell(),
            head: maker.signed(),
            conductance: maker.positive(),
        }));
        all.set(self.evapotranspiration(0));
        all.set(SegmentedEvapotranspiration(self.evapotranspiration(points)));
        all.set(self.list(|maker| SpecifiedHead {
            cell: maker.cell(),
            start_head: maker.signed(),
            end_head: maker.signed(),
        }));
        if self.chance() {
            all.set(TimeSeriesBoundaries {
                times: vec![0.0, self.positive()],
                interpolate_when_steady: self.chance(),
                flows: self.several(2, series),
                heads: self.several(points, series),
            });
        }
        match self.pick(&[0, 1, 2]) {
            0 => all,
            1 => all.with(Streams::Str(self.str_network())),
            _ => all.with(Streams::Sfr(self.sfr_network())),
        }
    }

    fn str_network(&mut self) -> StrNetwork {
        let manning_constant = self.chance().then(|| self.positive());
        let reach = |maker: &mut Self| {
            let [width, slope, roughness] =
                [(); 3].map(|()| manning_constant.map_or(0.0, |_| maker.positive()));
            let [stage, bed_bottom, bed_top] = [(); 3].map(|()| maker.signed());
            StrReach {
                cell: maker.cell(),
                stage,
                conductance: maker.positive(),
                bed_bottom,
                bed_top,
                width,
                slope,
                roughness,
            }
        };
        let segments = self.changing(|maker| {
            let links = [
                (maker.positive(), vec![], None),
                (maker.positive(), vec![], Some(0)),
                (-1.0, vec![0, 1], None),
            ];
            let segment = |(inflow, tributaries, diverted_from)| StrSegment {
                inflow,
                tributaries,
                diverted_from,
                reaches: maker.several(2, reach),
            };
            links.map(segment).into()
        });
        StrNetwork { manning_constant, segments }
    }

    fn sfr_network(&mut self) -> SfrNetwork {
        let by_reach = self.chance();
        let reach = |maker: &mut Self| {
            let [length, top, slope, thickness, conductivity] = [(); 5].map(|()| maker.positive());
            SfrReach {
                cell: maker.cell(),
                length,
                bed: by_reach.then_some(SfrBed {
                    top,
                    slope,
                    thickness,
                    conductivity,
                    soil: Soil::default(),
                }),
            }
        };
        SfrNetwork {
            inflow_tables: Vec::new(),
            unsaturated_zone: None,
            manning_constant: self.positive(),
            depth_tolerance: self.positive(),
            reaches: self.several(3, |maker| maker.several(2, reach)),
            segments: self.changing(|maker| (0..3).map(|index| maker.sfr_segment(index, by_reach)).collect()),
        }
    }

    fn sfr_segment(&mut self, index: usize, by_reach: bool) -> SfrSegment {
        use DiversionRule::*;
        let [first, second, third, fourth] = [(); 4].map(|()| self.positive());
        let rising = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let (channel, end_fields) = self.pick(&[
            (Channel::SpecifiedDepth, 5),
            (Channel::Rectangular { roughness: first }, 4),
            (
                Channel::EightPoint {
                    channel_roughness: first,
                    bank_roughness: second,
                    offsets: rising,
                    elevations: [third; 8],
                },
                3,
            ),
            (
                Channel::PowerLaw {
                    depth_coefficient: first,
                    depth_exponent: second,
                    width_coefficient: third,
                    width_exponent: fourth,
                },
                3,
            ),
            (
                Channel::Table {
                    flows: vec![first, 2.0 * first],
                    depths: vec![second, 2.0 * second],
                    widths: vec![third, fourth],
                },
                3,
            ),
        ]);
        let [upstream, downstream] = [2.0, 1.0].map(|level| {
            let is_read = |field| field < end_fields && (field > 2 || !by_reach);
            let [bed_conductivity, bed_thickness, bed_top, width, depth] =
                [0, 1, 2, 3, 4].map(|field| if is_read(field) { level + self.fraction() } else { 0.0 });
            SfrEnd { bed_conductivity, bed_thickness, bed_top, width, depth, soil: Soil::default() }
        });
        let rule = self.pick(&[UpToAvailable, AllOrNothing, Fraction, Excess]);
        let [inflow, runoff, evaporation, precipitation] = [(); 4].map(|()| self.fraction());
        let (flows_into, diversion) =
            ((index < 2).then_some(2), (index == 1).then_some(Diversion { from_segment: 0, rule }));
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

    fn files(&mut self) -> FlowFiles {
        let output = StepOutput {
            step: 1,
            save_heads: true,
            print_drawdown: self.chance(),
            save_budget: self.chance(),
            ..StepOutput::default()
        };
        FlowFiles {
            listing: Some("run.lst".into()),
            heads: Some("run.hds".into()),
            drawdown: self.pick(&[None, Some("run.ddn"), Some("run.hds")]).map(String::from),
            cell_budget: self.chance().then(|| "run.cbc".into()),
            output_control: self.pick(&[
                Schedule::default(),
                Schedule::always(vec![]),
                Schedule::always(vec![output]),
            ]),
            inactive_head: Some(self.signed()),
            dry_head: Some(-1e30),
            carried: self
                .pick(&[vec![], vec![CarriedFile { file_type: "PCG".into(), text: "50 30 1\n".into() }]]),
            ..FlowFiles::default()
        }
    }
}
