//! Opens, reads and edits a project.

use std::collections::BTreeMap;
use std::path::PathBuf;

use gwm::{
    Coverage, External, Goal, Limit, Method, ParameterKind, Property, Relation, Site, Sum, Weighting, Well,
};
use pyo3::prelude::*;

use crate::Record;
use crate::errors::OrRaise;
use crate::values::{Worded, cell, cell_tuple, described, measure};
use crate::waiting::wait_for;

type Files = BTreeMap<String, Vec<u8>>;

/// Long work takes a copy, so that another thread may edit this meanwhile.
#[pyclass(module = "gwm._native", from_py_object)]
#[derive(Clone)]
pub struct Project(pub gwm::Project);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct WellFields {
    cells: Vec<([usize; 4], f64)>,
    injects: bool,
    periods: Option<Vec<usize>>,
    minimum: f64,
    maximum: f64,
    cost: f64,
    reference_rate: f64,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct LimitFields<'py> {
    measure: String,
    place: Bound<'py, PyAny>,
    distance: f64,
    relation: String,
    bound: f64,
    period: Option<usize>,
    locked: bool,
}

#[pymethods]
impl Project {
    #[staticmethod]
    fn example(name: &str) -> Option<Self> {
        gwm::Project::example(name).map(Self)
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<(Self, Vec<String>)> {
        wait_for(py, |_| gwm::Project::open(path)).map(|opened| (Self(opened.project), opened.warnings))
    }

    #[staticmethod]
    fn open_files(py: Python, files: Files, entry: Option<&str>) -> PyResult<(Self, Vec<String>)> {
        let opened = wait_for(py, |_| gwm::Project::open_files(files, entry))?;
        Ok((Self(opened.project), opened.warnings))
    }

    #[staticmethod]
    fn from_json(py: Python, text: &str) -> PyResult<Self> {
        wait_for(py, |_| gwm::Project::from_json(text)).map(Self)
    }

    #[staticmethod]
    fn to_json(py: Python, project: Self) -> String {
        py.detach(|| project.0.to_json())
    }

    #[staticmethod]
    fn to_files(py: Python, project: Self) -> PyResult<(Files, Vec<String>)> {
        wait_for(py, |_| project.0.to_files_with_warnings())
    }

    fn copy(&self) -> Self {
        self.clone()
    }

    fn equals(&self, other: Self) -> bool {
        self.0 == other.0
    }

    fn outline<'py>(&self, py: Python<'py>) -> PyResult<Record<'py>> {
        let project = &self.0;
        record!(py;
            name: project.name(), shapes: project.shapes(), periods: project.periods(), goal: project.goal().word(),
            weighting: project.weighting().word(), method: project.method().word(), reliability: project.reliability(),
        )
    }

    fn is_linear(&self) -> bool {
        self.0.is_linear()
    }

    fn wells<'py>(&self, py: Python<'py>) -> PyResult<Vec<Record<'py>>> {
        let row = |well: Well| {
            let (cells, shares): (Vec<_>, Vec<_>) = well.cells.into_iter().unzip();
            let cells = cells.into_iter().map(|cell| cell_tuple(py, cell)).collect::<PyResult<Vec<_>>>()?;
            record!(py;
                name: well.name, cells: cells, shares: shares, injects: well.injects, periods: well.periods,
                minimum: well.minimum, maximum: well.maximum, cost: well.cost, reference_rate: well.reference_rate,
                available: well.available,
            )
        };
        self.0.wells().map(row).collect()
    }

    fn externals<'py>(&self, py: Python<'py>) -> PyResult<Vec<Record<'py>>> {
        let row = |External { name, periods, minimum, maximum, cost, .. }| record!(py; name: name, periods: periods, minimum: minimum, maximum: maximum, cost: cost);
        self.0.externals().map(row).collect()
    }

    fn sites<'py>(&self, py: Python<'py>) -> PyResult<Vec<Record<'py>>> {
        self.0
            .sites()
            .map(|site| record!(py; name: site.name, members: site.members, cost: site.cost))
            .collect()
    }

    fn limits<'py>(&self, py: Python<'py>) -> PyResult<Vec<Record<'py>>> {
        let row = |limit: Limit| {
            let (measure, place, distance) = described(py, &limit.measure)?;
            record!(py;
                name: limit.name, measure: measure, place: place, distance: distance, relation: limit.relation.word(),
                bound: limit.bound, period: limit.period, locked: limit.locked,
            )
        };
        self.0.limits().map(row).collect()
    }

    fn sums<'py>(&self, py: Python<'py>) -> PyResult<Vec<Record<'py>>> {
        let row = |Sum { name, terms, relation, bound, locked, .. }| record!(py; name: name, terms: terms, relation: relation.word(), bound: bound, locked: locked);
        self.0.sums().map(row).collect()
    }

    fn parameters(&self) -> Vec<(&str, f64)> {
        self.0.parameters().collect()
    }

    fn add_parameter(
        &mut self,
        name: &str,
        kind: &str,
        cells: Option<Vec<[usize; 4]>>,
        value: f64,
    ) -> PyResult<()> {
        let cells: Option<Vec<_>> = cells.map(|cells| cells.into_iter().map(cell).collect());
        self.0.add_parameter(name, ParameterKind::of_word(kind)?, cells.as_deref(), value).or_raise()
    }

    fn add_well(&mut self, name: &str, fields: WellFields) -> PyResult<()> {
        let mut well = Well::new(name, cell([0; 4]), fields.maximum);
        well.cells = fields.cells.into_iter().map(|(numbers, share)| (cell(numbers), share)).collect();
        (well.injects, well.periods, well.minimum) = (fields.injects, fields.periods, fields.minimum);
        (well.cost, well.reference_rate) = (fields.cost, fields.reference_rate);
        self.0.add_well(well).or_raise()
    }

    fn add_external(
        &mut self,
        name: &str,
        periods: Option<Vec<usize>>,
        bounds: (f64, f64),
        cost: f64,
    ) -> PyResult<()> {
        let mut external = External::new(name, bounds.1, cost);
        (external.periods, external.minimum) = (periods, bounds.0);
        self.0.add_external(external).or_raise()
    }

    fn add_site(&mut self, name: &str, members: Vec<String>, cost: f64) -> PyResult<()> {
        self.0.add_site(Site::new(name, members, cost)).or_raise()
    }

    fn add_limit(&mut self, name: &str, fields: LimitFields) -> PyResult<()> {
        let measure = measure(&fields.measure, &fields.place, fields.distance)?;
        let mut limit = Limit::new(name, measure, Relation::of_word(&fields.relation)?, fields.bound);
        (limit.period, limit.locked) = (fields.period, fields.locked);
        self.0.add_limit(limit).or_raise()
    }

    fn add_sum(
        &mut self,
        name: &str,
        terms: Vec<(String, f64)>,
        relation: &str,
        bound: f64,
        locked: bool,
    ) -> PyResult<()> {
        let mut sum = Sum::new(name, terms, Relation::of_word(relation)?, bound);
        sum.locked = locked;
        self.0.add_sum(sum).or_raise()
    }

    fn remove_variable(&mut self, name: &str) -> PyResult<()> {
        self.0.remove_variable(name).or_raise()
    }

    fn remove_constraint(&mut self, name: &str) -> PyResult<()> {
        self.0.remove_constraint(name).or_raise()
    }

    fn clear_problem(&mut self) {
        self.0.clear_problem();
    }

    fn get(&self, name: &str) -> PyResult<f64> {
        self.0.get(name).or_raise()
    }

    fn set(&mut self, name: &str, value: f64) -> PyResult<()> {
        self.0.set(name, value).or_raise()
    }

    fn scale(&mut self, name: &str, factor: f64) -> PyResult<()> {
        self.0.scale(name, factor).or_raise()
    }

    fn set_bound(&mut self, constraint: &str, bound: f64) -> PyResult<()> {
        self.0.set_bound(constraint, bound).or_raise()
    }

    fn set_available(&mut self, well: &str, available: bool) -> PyResult<()> {
        self.0.set_available(well, available).or_raise()
    }

    fn set_locked(&mut self, constraint: &str, locked: bool) -> PyResult<()> {
        self.0.set_locked(constraint, locked).or_raise()
    }

    fn set_goal(&mut self, word: &str) -> PyResult<()> {
        Goal::of_word(word).map(|goal| self.0.set_goal(goal))
    }

    fn set_weighting(&mut self, word: &str) -> PyResult<()> {
        Weighting::of_word(word).map(|weighting| self.0.set_weighting(weighting))
    }

    fn set_method(&mut self, word: &str) -> PyResult<()> {
        Method::of_word(word).map(|method| self.0.set_method(method))
    }

    fn set_reliability(&mut self, reliability: Option<f64>) -> PyResult<()> {
        self.0.set_reliability(reliability).or_raise()
    }

    fn set_ensemble(&mut self, file_name: &str, table: &[u8]) -> PyResult<()> {
        self.0.set_ensemble(file_name, table).or_raise()
    }

    fn add_range(
        &mut self,
        name: &str,
        property: &str,
        layer: Option<usize>,
        ends: (f64, f64),
    ) -> PyResult<()> {
        self.0.add_range(name, Property::of_word(property)?, coverage(layer), ends).or_raise()
    }

    fn add_field(&mut self, name: &str, layer: Option<usize>, factor: f64, length: f64) -> PyResult<()> {
        self.0.add_field(name, coverage(layer), factor, length).or_raise()
    }

    fn set_sample(&mut self, count: usize, seed: u32) -> PyResult<()> {
        self.0.set_sample(count, seed).or_raise()
    }

    fn clear_uncertainty(&mut self) {
        self.0.clear_uncertainty();
    }
}

fn coverage(layer: Option<usize>) -> Coverage {
    layer.map_or(Coverage::Everywhere, Coverage::Layer)
}
