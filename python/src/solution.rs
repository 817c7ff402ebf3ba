//! Reads and exports a solution.

use std::collections::BTreeMap;

use gwm::{Constraint, Variable};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::errors::input_error;
use crate::values::{Worded, doubles, doubles_or_nan};
use crate::waiting::wait_for;
use crate::{Record, results};

#[pyclass(module = "gwm._native", frozen)]
pub struct Solution(pub gwm::Solution);

#[pymethods]
impl Solution {
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Record<'py>> {
        let solution = &self.0;
        let variable = |found: Variable| {
            record!(py;
                name: found.name, kind: found.kind.word(), value: found.value, reduced_cost: found.reduced_cost,
                coefficient: found.coefficient, coefficient_low: found.coefficient_range.0,
                coefficient_high: found.coefficient_range.1, maximum_price: found.maximum_price,
            )
        };
        let constraint = |found: Constraint| {
            record!(py;
                name: found.name, bound: found.bound, value: found.value, simulated: found.simulated,
                binding: found.binding, broken: found.broken, shadow_price: found.shadow_price,
                bound_low: found.range.0, bound_high: found.range.1,
            )
        };
        let changes = solution.relaxation().map(|change| (change.name, change.from, change.to));
        record!(py;
            status: solution.status().word(), message: solution.message(), warnings: solution.warnings(),
            objective: solution.objective(), bound: solution.bound(), gap: solution.gap(),
            variables: solution.variables().map(variable).collect::<PyResult<Vec<_>>>()?,
            constraints: solution.constraints().map(constraint).collect::<PyResult<Vec<_>>>()?,
            states: solution.states().collect::<Vec<_>>(), broken_bounds: solution.broken_bounds(),
            conflict: solution.conflict().collect::<Vec<_>>(), relaxation: changes.collect::<Vec<_>>(),
            assessment: solution.assessment().map(|found| results::assessment(py, &found)).transpose()?,
        )
    }

    fn heads<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        doubles_or_nan(py, py.detach(|| self.0.heads()).iter().flatten())
    }

    fn response_matrix<'py>(&self, py: Python<'py>) -> Option<(Vec<&str>, Bound<'py, PyByteArray>)> {
        let matrix = self.0.response_matrix()?;
        Some((matrix.rows, doubles(py, matrix.columns.iter().flatten().copied())))
    }

    fn report(&self, py: Python) -> PyResult<String> {
        wait_for(py, |_| Ok(self.0.report()))
    }

    fn files(&self, py: Python) -> PyResult<BTreeMap<String, Vec<u8>>> {
        wait_for(py, |_| Ok(self.0.files()))
    }

    /// With its warnings.
    fn export(&self, py: Python, extension: &str) -> PyResult<(Vec<u8>, Vec<String>)> {
        let solution = &self.0;
        let exported = wait_for(py, |_| {
            Ok(Some(match extension {
                ".csv" => (solution.plan_csv().into_bytes(), Vec::new()),
                ".xlsx" => (solution.workbook()?, Vec::new()),
                ".html" => (solution.memo().into_bytes(), Vec::new()),
                ".geojson" => solution.geo_json(),
                ".zip" => solution.gis_zip()?,
                _ => return Ok(None),
            }))
        });
        exported?.ok_or_else(|| {
            input_error(format!(
                "expected a name that ends in .csv (the plan), .xlsx (every table), .html (the memo), .geojson \
                 (wells, limits and contours) or .zip (those, and rasters); found \"{extension}\""
            ))
        })
    }
}
