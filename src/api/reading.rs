//! Reads a problem back, in the library's own types.

use super::{
    Cell, External, Goal, Limit, Measure, Method, Project, Reach, Relation, Site, Sum, Weighting, Well,
};
use crate::model::{self, AreaKind, Direction, MethodKind};

impl Project {
    /// It also names exported files.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether every head and flow is exactly linear in the rates of wells.
    pub fn is_linear(&self) -> bool {
        self.0.is_linear()
    }

    pub fn wells(&self) -> impl Iterator<Item = Well> {
        self.0.management.flow_variables.iter().map(|well| Well {
            name: well.name.clone(),
            cells: well.cells.iter().map(|part| (Cell::of(part.cell), part.share)).collect(),
            injects: well.direction == Direction::Injection,
            periods: Some(well.periods.clone()),
            minimum: well.minimum,
            maximum: well.maximum,
            cost: well.cost,
            reference_rate: well.reference_rate,
            available: well.available,
        })
    }

    pub fn externals(&self) -> impl Iterator<Item = External> {
        self.0.management.external_variables.iter().map(|external| External {
            name: external.name.clone(),
            periods: Some(external.periods.clone()),
            minimum: external.minimum,
            maximum: external.maximum,
            cost: external.cost,
        })
    }

    pub fn sites(&self) -> impl Iterator<Item = Site> {
        self.0.management.binary_variables.iter().map(|site| Site::new(&site.name, &site.members, site.cost))
    }

    pub fn limits(&self) -> impl Iterator<Item = Limit> {
        self.0.management.limits.iter().map(|limit| Limit {
            period: Some(limit.period),
            locked: limit.is_locked,
            ..Limit::new(&limit.name, measure(&limit.measure), Relation::of(limit.relation), limit.bound)
        })
    }

    pub fn sums(&self) -> impl Iterator<Item = Sum> {
        self.0.management.sums.iter().map(|sum| {
            let terms = sum.terms.iter().map(|term| (&term.variable, term.coefficient));
            Sum { locked: sum.is_locked, ..Sum::new(&sum.name, terms, Relation::of(sum.relation), sum.bound) }
        })
    }

    pub fn goal(&self) -> Goal {
        match self.0.management.objective.goal {
            model::Goal::Minimize => Goal::Minimize,
            model::Goal::Maximize => Goal::Maximize,
        }
    }

    pub fn weighting(&self) -> Weighting {
        match self.0.management.objective.weighting {
            model::Weighting::All => Weighting::All,
            model::Weighting::FlowVariables => Weighting::Wells,
            model::Weighting::None => Weighting::None,
        }
    }

    pub fn method(&self) -> Method {
        match self.0.management.method.kind {
            MethodKind::Linear => Method::Linear,
            MethodKind::Sequential => Method::Sequential,
            MethodKind::ForwardRun => Method::ForwardRun,
            MethodKind::ResponseOnly => Method::ResponseOnly,
            MethodKind::WriteProgram => Method::WriteProgram,
        }
    }
}

impl Relation {
    fn of(relation: model::Relation) -> Self {
        match relation {
            model::Relation::AtMost => Self::AtMost,
            model::Relation::AtLeast => Self::AtLeast,
            model::Relation::Equal => Self::Equal,
        }
    }
}

fn measure(measure: &model::Measure) -> Measure {
    let cells = measure.cells().into_iter().map(Cell::of).collect();
    match *measure {
        model::Measure::Head { .. } | model::Measure::Area { kind: AreaKind::Head, .. } => {
            Measure::Head(cells)
        }
        model::Measure::Drawdown { .. } | model::Measure::Area { kind: AreaKind::Drawdown, .. } => {
            Measure::Drawdown(cells)
        }
        model::Measure::Area { kind: AreaKind::InwardDifference, .. } => Measure::InwardDifference(cells),
        model::Measure::Area { kind: AreaKind::InwardGradient, .. } => Measure::InwardGradient(cells),
        model::Measure::BoundaryDepletion { .. } => Measure::BoundaryDepletion(cells),
        model::Measure::HeadDifference { higher, lower } => {
            Measure::HeadDifference(Cell::of(higher), Cell::of(lower))
        }
        model::Measure::Gradient { higher, lower, distance } => {
            Measure::Gradient(Cell::of(higher), Cell::of(lower), distance)
        }
        model::Measure::Streamflow { reach } => Measure::Streamflow(Reach::of(reach)),
        model::Measure::Depletion { reach } => Measure::Depletion(Reach::of(reach)),
        model::Measure::Leakage { reach } => Measure::Leakage(Reach::of(reach)),
        model::Measure::WellHead { ref bore } => Measure::WellHead(bore.clone()),
    }
}
