//! The flow between two neighbouring cells, as BCF6, LPF and HFB6 define it.

use std::collections::HashMap;

use crate::model::{Cell, FlowModel, Formulation, InterblockMean, LayerKind, LayerPropertyOptions};

/// The three faces through which a cell leads to a later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    East,
    South,
    Down,
}

impl Face {
    pub const ALL: [Self; 3] = [Self::East, Self::South, Self::Down];

    /// The cell beyond the face, which may be outside the grid.
    pub fn beyond(self, cell: Cell) -> Cell {
        match self {
            Self::East => Cell { column: cell.column + 1, ..cell },
            Self::South => Cell { row: cell.row + 1, ..cell },
            Self::Down => Cell { layer: cell.layer + 1, ..cell },
        }
    }
}

/// Whether a layer's transmissivity follows its head, so that its cells can go dry.
pub fn has_water_table(kind: LayerKind) -> bool {
    matches!(kind, LayerKind::Unconfined | LayerKind::Convertible)
}

/// Whether a layer behaves differently once its head is below its top.
pub fn converts(kind: LayerKind) -> bool {
    matches!(kind, LayerKind::ConvertibleStorage | LayerKind::Convertible)
}

/// The flow from a link's first cell to its second.
#[derive(Clone, Copy, Debug)]
pub struct LinkFlow {
    pub flow: f64,
    pub conductance: f64,
    /// The flow's derivatives by the two heads.
    pub slopes: [f64; 2],
}

#[derive(Clone, Debug)]
pub enum Conductance {
    Constant(f64),
    Variable(Variable),
}

impl Conductance {
    pub fn flow(&self, heads: [f64; 2]) -> f64 {
        match self {
            Self::Constant(conductance) => conductance * (heads[0] - heads[1]),
            Self::Variable(law) => law.flow(heads).flow,
        }
    }
}

/// A conductance that depends on the heads.
#[derive(Clone, Debug)]
pub enum Variable {
    Horizontal(Horizontal),
    Vertical(Vertical),
}

impl Variable {
    #[inline]
    pub fn flow(&self, heads: [f64; 2]) -> LinkFlow {
        match self {
            Self::Horizontal(link) => link.flow(heads),
            Self::Vertical(link) => link.flow(heads),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Extent {
    bottom: f64,
    top: f64,
}

impl Extent {
    fn thickness(self) -> f64 {
        self.top - self.bottom
    }

    /// The saturated thickness and its derivative.
    #[inline]
    fn saturated(self, head: f64) -> (f64, f64) {
        if head < self.top { (head - self.bottom, 1.0) } else { (self.thickness(), 0.0) }
    }
}

/// A conductance as a mean of two weighted thicknesses.
#[derive(Clone, Copy, Debug)]
enum Mean {
    /// Of the two half cells in series.
    Series,
    Sum,
    Logarithmic,
}

impl Mean {
    /// The mean and its derivatives.
    #[inline]
    fn of(self, [first, second]: [f64; 2]) -> (f64, [f64; 2]) {
        match self {
            Self::Series => {
                let inverse = 1.0 / (first + second);
                (first * second * inverse, [(second * inverse).powi(2), (first * inverse).powi(2)])
            }
            Self::Sum => (first + second, [1.0; 2]),
            Self::Logarithmic => {
                let logarithm = (second / first).ln();
                if logarithm.abs() < 1e-5 {
                    return ((first + second) / 2.0, [0.5; 2]);
                }
                let mean = (second - first) / ((second - first) / first).ln_1p();
                (mean, [(mean / first - 1.0) / logarithm, (1.0 - mean / second) / logarithm])
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Horizontal {
    mean: Mean,
    weights: [f64; 2],
    extents: [Extent; 2],
    /// Thickness goes on growing above the top, though not at a barrier.
    is_unbounded: bool,
    /// The barriers' resistance for a unit of thickness.
    barrier: f64,
}

impl Horizontal {
    #[inline]
    fn flow(&self, heads: [f64; 2]) -> LinkFlow {
        let bounded = [0, 1].map(|side| self.extents[side].saturated(heads[side]));
        let wetted = if self.is_unbounded {
            [0, 1].map(|side| (heads[side] - self.extents[side].bottom, 1.0))
        } else {
            bounded
        };
        let (mut conductance, by_term) = self.mean.of([0, 1].map(|side| self.weights[side] * wetted[side].0));
        let mut rises = [0, 1].map(|side| by_term[side] * self.weights[side] * wetted[side].1);
        if self.barrier > 0.0 {
            let wall = (bounded[0].0 + bounded[1].0) / (2.0 * self.barrier);
            let (series, [by_aquifer, by_wall]) = Mean::Series.of([conductance, wall]);
            conductance = series;
            rises = [0, 1]
                .map(|side| by_aquifer * rises[side] + by_wall * bounded[side].1 / (2.0 * self.barrier));
        }
        let drop = heads[0] - heads[1];
        let slopes = [conductance + rises[0] * drop, rises[1] * drop - conductance];
        LinkFlow { flow: conductance * drop, conductance, slopes }
    }
}

/// Resistances in series, from the upper cell's centre to the lower's.
#[derive(Clone, Debug)]
pub struct Vertical {
    upper: Extent,
    /// For each unit of the upper cell's saturated thickness.
    upper_resistance: f64,
    fixed_resistance: f64,
    /// Counts only while the lower cell is full.
    lower_resistance: f64,
    lower_top: f64,
    /// A head below the lower cell's top draws no more water than one at it.
    is_limited: bool,
}

impl Vertical {
    #[inline]
    fn flow(&self, heads: [f64; 2]) -> LinkFlow {
        let (thickness, rise) = self.upper.saturated(heads[0]);
        let is_full = heads[1] >= self.lower_top;
        let lower = if is_full { self.lower_resistance } else { 0.0 };
        let conductance = 1.0 / (self.upper_resistance * thickness + self.fixed_resistance + lower);
        let (lower_head, by_lower) =
            if is_full || !self.is_limited { (heads[1], -conductance) } else { (self.lower_top, 0.0) };
        let flow = conductance * (heads[0] - lower_head);
        LinkFlow {
            flow,
            conductance,
            slopes: [conductance * (1.0 - flow * self.upper_resistance * rise), by_lower],
        }
    }
}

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

    /// None if no water can pass. The face must be inside the grid.
    pub fn through(&self, cell: Cell, face: Face) -> Option<Conductance> {
        let found = if face == Face::Down { self.vertical(cell) } else { self.horizontal(cell, face) };
        found.filter(
            |found| !matches!(found, Conductance::Constant(value) if !(*value > 0.0 && value.is_finite())),
        )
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

    fn horizontal(&self, cell: Cell, face: Face) -> Option<Conductance> {
        let (grid, layer) = (&self.model.grid, &self.model.aquifer.layers[cell.layer]);
        let cells = [cell, face.beyond(cell)];
        let (width, lengths) = match face {
            Face::East => (grid.row_heights[cell.row], cells.map(|cell| grid.column_widths[cell.column])),
            _ => (grid.column_widths[cell.column], cells.map(|cell| grid.row_heights[cell.row])),
        };
        let conductivities = cells.map(|cell| grid.plan_index(cell)).map(|place| {
            layer.horizontal.at(place) * if face == Face::East { 1.0 } else { layer.anisotropy.at(place) }
        });
        let barrier = self.barrier_resistances.get(&cells).map_or(0.0, |resistance| resistance / width);
        if conductivities.iter().any(|&value| value <= 0.0) || barrier.is_infinite() {
            return None;
        }
        let (mean, weights) = weighted(layer.mean, conductivities, width, lengths);
        let extents = cells.map(|cell| self.extent(cell));
        if has_water_table(layer.kind) {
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
        let (layers, below) = (&self.model.aquifer.layers, Face::Down.beyond(cell));
        let mut link = Vertical {
            upper: self.extent(cell),
            upper_resistance: 0.0,
            fixed_resistance: 0.0,
            lower_resistance: 0.0,
            lower_top: self.extent(below).top,
            is_limited: converts(layers[below.layer].kind),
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
        let (upper, lower) = (upper?, lower? * self.thickness(Face::Down.beyond(cell)));
        if let Some(bed) = &layers[0].confining_bed {
            let conductivity = positive(bed.vertical_conductivity.at(place))?;
            link.fixed_resistance += (link.upper.bottom - bed.bottom.at(place)) / (conductivity * area);
        }
        let follows_heads = !options.constant_vertical_conductance;
        if follows_heads && converts(layers[0].kind) {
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
