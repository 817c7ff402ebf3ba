//! The flow between two neighbouring cells, and its derivatives by their heads.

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
        self.link_flow(heads).flow
    }

    pub fn link_flow(&self, heads: [f64; 2]) -> LinkFlow {
        match *self {
            Self::Constant(conductance) => LinkFlow {
                flow: conductance * (heads[0] - heads[1]),
                conductance,
                slopes: [conductance, -conductance],
            },
            Self::Variable(ref law) => law.flow(heads),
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

    /// The heads of the second cell between which the conductance all but jumps.
    pub fn ramp(&self) -> Option<[f64; 2]> {
        let Self::Vertical(link) = self else { return None };
        (link.lower_resistance > 0.0).then_some([link.lower_top - link.ramp, link.lower_top])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub bottom: f64,
    pub top: f64,
}

impl Extent {
    pub fn thickness(self) -> f64 {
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
pub enum Mean {
    /// Of the two half cells in series.
    Series,
    Sum,
    Logarithmic,
}

impl Mean {
    /// The mean and its derivatives.
    #[inline]
    pub fn of(self, [first, second]: [f64; 2]) -> (f64, [f64; 2]) {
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
    pub mean: Mean,
    pub weights: [f64; 2],
    pub extents: [Extent; 2],
    /// Thickness goes on growing above the top, though not at a barrier.
    pub is_unbounded: bool,
    /// The barriers' resistance for a unit of thickness.
    pub barrier: f64,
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
    pub upper: Extent,
    /// For each unit of the upper cell's saturated thickness.
    pub upper_resistance: f64,
    pub fixed_resistance: f64,
    /// Counts only while the lower cell is full.
    pub lower_resistance: f64,
    pub lower_top: f64,
    /// The depth below that top over which its resistance fades.
    pub ramp: f64,
    /// A head below the lower cell's top draws no more water than one at it.
    pub is_limited: bool,
}

impl Vertical {
    #[inline]
    fn flow(&self, heads: [f64; 2]) -> LinkFlow {
        let (thickness, rise) = self.upper.saturated(heads[0]);
        let is_full = heads[1] >= self.lower_top;
        let (fullness, filling) = match (heads[1] - self.lower_top) / self.ramp {
            _ if is_full => (1.0, 0.0),
            along if along > -1.0 => (1.0 + along, 1.0 / self.ramp),
            _ => (0.0, 0.0),
        };
        let lower = fullness * self.lower_resistance;
        let conductance = 1.0 / (self.upper_resistance * thickness + self.fixed_resistance + lower);
        let (lower_head, pull) =
            if is_full || !self.is_limited { (heads[1], 1.0) } else { (self.lower_top, 0.0) };
        let flow = conductance * (heads[0] - lower_head);
        let by_upper = 1.0 - flow * self.upper_resistance * rise;
        let by_lower = -pull - flow * self.lower_resistance * filling;
        LinkFlow { flow, conductance, slopes: [conductance * by_upper, conductance * by_lower] }
    }
}
