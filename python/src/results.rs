//! The results of what-ifs, ensembles and batches, as records.

use gwm::{Assessment, FreshTest, Influence, ReliabilityPoint, ScenarioResult, Tradeoff, TradeoffPoint};
use pyo3::prelude::*;

use crate::Record;
use crate::values::{Worded, doubles_or_nan};

pub fn tradeoff<'py>(py: Python<'py>, curve: &Tradeoff) -> PyResult<Record<'py>> {
    let point = |point: &TradeoffPoint| {
        record!(py;
            bound: point.bound, status: point.status.word(), objective: point.objective, slope: point.slope,
            is_break: point.is_break, values: &point.values,
        )
    };
    record!(py;
        points: curve.points.iter().map(point).collect::<PyResult<Vec<_>>>()?, complete: curve.complete,
        infeasible_below: curve.infeasible_below, infeasible_above: curve.infeasible_above,
    )
}

pub fn assessment<'py>(py: Python<'py>, found: &Assessment) -> PyResult<Record<'py>> {
    let realizations = found.realizations.iter().map(|one| {
        record!(py;
            name: &one.name, holds: one.holds, binding: &one.binding, objective: one.objective, failure: &one.failure,
        )
    });
    let constraints = found.constraints.iter().map(|one| {
        record!(py; name: &one.name, reliability: one.reliability, influences: influences(&one.influences))
    });
    record!(py;
        asked: found.asked, reliability: found.reliability, influences: influences(&found.influences),
        realizations: realizations.collect::<PyResult<Vec<_>>>()?,
        constraints: constraints.collect::<PyResult<Vec<_>>>()?,
        values: doubles_or_nan(py, found.constraints.iter().flat_map(|one| &one.values)),
        fresh: fresh(py, found.fresh.as_ref())?,
    )
}

pub fn reliability_point<'py>(py: Python<'py>, point: &ReliabilityPoint) -> PyResult<Record<'py>> {
    record!(py; asked: point.asked, objective: point.objective, fresh: fresh(py, point.fresh.as_ref())?)
}

pub fn scenario<'py>(py: Python<'py>, row: &ScenarioResult) -> PyResult<Record<'py>> {
    record!(py;
        name: &row.name, status: row.status.map_or("failed", Worded::word), objective: row.objective, gap: row.gap,
        reliability: row.reliability, message: &row.message, warnings: &row.warnings, variables: &row.variables,
        binding: &row.binding,
    )
}

fn influences(found: &[Influence]) -> Vec<(&str, f64, bool)> {
    found.iter().map(|one| (one.name.as_str(), one.share, one.raises)).collect()
}

fn fresh<'py>(py: Python<'py>, test: Option<&FreshTest>) -> PyResult<Option<Record<'py>>> {
    let record = |test: &FreshTest| record!(py; count: test.count, reliability: test.reliability, interval: test.interval, failed: &test.failed);
    test.map(record).transpose()
}
