//! The conductance of a cell's faces, as BCF6, LPF and HFB6 define it.

use std::collections::HashMap;

use crate::flow::link::{Conductance, Extent, Horizontal, Mean, Variable, Vertical};
use crate::model::{Cell, FlowModel, Formulation, InterblockMean, LayerKind, LayerPropertyOptions, Side};

/// LPF drops a cell's vertical resistance the moment it is not full, and that jump can leave the equations
/// with no solution. We spread it over this fraction of the cell's thickness.
const RAMP: f64 = 1e-6;

/// Finds the conductance of any face of a model.
pub struct Conductances<'a> {
    model: &'a FlowModel,
    /// For a unit of the face's area.
    barrier_resistances: HashMap<[Cell; 2], f64>,
}

impl<'a> Conductances<'a> {
    pub fn new(model: &'a FlowModel) -> Self {
        let mut barrier_resistances = HashMap::new();
        for barrier in &model.aquifer.barriers {
            let [first, second] = barrier.between;
            *barrier_resistances.entry([first.min(second), first.max(second)]).or_default() +=
                1.0 / barrier.hydraulic_characteristic;
        }
        Self { model, barrier_resistances }
    }

    /// None if no water can pass.
    pub fn across(&self, cell: Cell, side: Side) -> Option<Conductance> {
        self.horizontal(cell, side).filter(passes_water)
    }

    /// To the cell below, which must be inside the grid.
    pub fn down(&self, cell: Cell) -> Option<Conductance> {
        self.vertical(cell).filter(passes_water)
    }

    /// The thickness through which the cell conducts when it is full.
    pub fn thickness(&self, cell: Cell) -> f64 {
        self.extent(cell).thickness()
    }

    fn extent(&self, cell: Cell) -> Extent {
        let (aquifer, place) = (&self.model.aquifer, self.model.grid.plan_index(cell));
        let layer = &aquifer.layers[cell.layer];
        let from_start = layer.kind == LayerKind::ConfinedAtStartingHead;
        let top = if from_start { &layer.starting_head } else { aquifer.layer_top(cell.layer) };
        Extent { bottom: layer.bottom.at(place), top: top.at(place) }
    }

    fn horizontal(
        &self,
        cell: Cell,
        Side { beyond, width, lengths, northness }: Side,
    ) -> Option<Conductance> {
        let (grid, layer) = (&self.model.grid, &self.model.aquifer.layers[cell.layer]);
        let cells = [cell, Cell { place: beyond, ..cell }];
        if width == 0.0 {
            return None;
        }
        // A row or column of no width resists next to nothing.
        let span = lengths[0] + lengths[1];
        let least = if span > 0.0 { 1e-12 * span } else { 1e-6 * width };
        let lengths = lengths.map(|length| if length > 0.0 { length } else { least });
        let conductivities = cells
            .map(|cell| grid.plan_index(cell))
            .map(|place| layer.horizontal.at(place) * directional(layer.anisotropy.at(place), northness));
        let barrier = self
            .barrier_resistances
            .get(&[cells[0].min(cells[1]), cells[0].max(cells[1])])
            .map_or(0.0, |resistance| resistance / width);
        if conductivities.iter().any(|&value| value <= 0.0) || barrier.is_infinite() {
            return None;
        }
        let (mean, weights) = weighted(layer.mean, conductivities, width, lengths);
        let extents = cells.map(|cell| self.extent(cell));
        if layer.kind.has_water_table() {
            let is_unbounded = layer.kind == LayerKind::Unconfined;
            let link = Horizontal { mean, weights, extents, is_unbounded, barrier };
            return Some(Conductance::Variable(Variable::Horizontal(link)));
        }
        let is_transmissivity = self.model.aquifer.takes_transmissivity(cell.layer);
        let thicknesses = if is_transmissivity { [1.0; 2] } else { extents.map(Extent::thickness) };
        let open = mean.of([0, 1].map(|side| weights[side] * thicknesses[side])).0;
        if barrier == 0.0 {
            return Some(Conductance::Constant(open));
        }
        let top = self.model.aquifer.layer_top(cell.layer);
        let height = |side: usize| top.at(grid.plan_index(cells[side])) - extents[side].bottom;
        Some(Conductance::Constant(Mean::Series.of([open, (height(0) + height(1)) / (2.0 * barrier)]).0))
    }

    fn vertical(&self, cell: Cell) -> Option<Conductance> {
        let (layers, below) = (&self.model.aquifer.layers, cell.below());
        positive(self.model.grid.area(cell))?;
        let mut link = Vertical {
            upper: self.extent(cell),
            upper_resistance: 0.0,
            fixed_resistance: 0.0,
            lower_resistance: 0.0,
            lower_top: self.extent(below).top,
            ramp: RAMP * self.thickness(below),
            is_limited: layers[below.layer].kind.converts(),
        };
        match self.model.aquifer.formulation {
            Formulation::BlockCentered => {
                let leakance = layers[cell.layer].vertical.at(self.model.grid.plan_index(cell));
                link.fixed_resistance = 1.0 / (positive(leakance)? * self.model.grid.area(cell));
            }
            Formulation::LayerProperty(options) => self.add_resistances(&mut link, cell, options)?,
        }
        if link.is_limited || link.upper_resistance > 0.0 || link.lower_resistance > 0.0 {
            return Some(Conductance::Variable(Variable::Vertical(link)));
        }
        Some(Conductance::Constant(1.0 / link.fixed_resistance))
    }

    fn add_resistances(&self, link: &mut Vertical, cell: Cell, options: LayerPropertyOptions) -> Option<()> {
        let (place, area) = (self.model.grid.plan_index(cell), self.model.grid.area(cell));
        let layers = &self.model.aquifer.layers[cell.layer..];
        let [upper, lower] = [&layers[0], &layers[1]].map(|layer| {
            let given = layer.vertical.at(place);
            let conductivity =
                if layer.vertical_is_ratio { layer.horizontal.at(place) / given } else { given };
            positive(conductivity).map(|conductivity| 0.5 / (conductivity * area))
        });
        let (upper, lower) = (upper?, lower? * self.thickness(cell.below()));
        if let Some(bed) = &layers[0].confining_bed {
            let conductivity = positive(bed.vertical_conductivity.at(place))?;
            link.fixed_resistance += (link.upper.bottom - bed.bottom.at(place)) / (conductivity * area);
        }
        let follows_heads = !options.constant_vertical_conductance;
        if follows_heads && layers[0].kind.converts() {
            link.upper_resistance = upper;
        } else {
            link.fixed_resistance += upper * link.upper.thickness();
        }
        link.is_limited &= !options.no_vertical_flow_correction;
        if follows_heads && link.is_limited && !options.no_conductance_correction {
            link.lower_resistance = lower;
        } else {
            link.fixed_resistance += lower;
        }
        Some(())
    }
}

/// The conductivity through a side, as a multiple of that towards the east.
fn directional(anisotropy: f64, northness: f64) -> f64 {
    match northness {
        0.0 => 1.0,
        1.0 => anisotropy,
        _ => 1.0 / (1.0 - northness + northness / anisotropy),
    }
}

fn passes_water(found: &Conductance) -> bool {
    !matches!(found, Conductance::Constant(value) if !(*value > 0.0 && value.is_finite()))
}

fn positive(value: f64) -> Option<f64> {
    (value > 0.0).then_some(value)
}

/// The mean, and what each cell's thickness is multiplied by, that give the conductance.
fn weighted(
    mean: InterblockMean,
    conductivities: [f64; 2],
    width: f64,
    lengths: [f64; 2],
) -> (Mean, [f64; 2]) {
    let shape = width / (lengths[0] + lengths[1]);
    match mean {
        InterblockMean::Harmonic => {
            (Mean::Series, [0, 1].map(|side| 2.0 * conductivities[side] * width / lengths[side]))
        }
        InterblockMean::Arithmetic => (Mean::Sum, conductivities.map(|value| value * shape)),
        InterblockMean::Logarithmic => (Mean::Logarithmic, conductivities.map(|value| 2.0 * value * shape)),
        InterblockMean::ThicknessAndLogarithmic => {
            (Mean::Sum, [Mean::Logarithmic.of(conductivities).0 * shape; 2])
        }
    }
}
