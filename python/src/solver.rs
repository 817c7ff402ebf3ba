//! The calls that may take long.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::project::Project;
use crate::solution::Solution;
use crate::values::{doubles, doubles_or_nan};
use crate::waiting::{Caller, attend, wait_for};
use crate::{Record, results};

/// Keeps factors and responses from call to call. Calls that overlap each get a solver of their own.
#[pyclass(module = "gwm._native", frozen)]
#[derive(Default)]
pub struct Solver {
    idle: Mutex<Option<gwm::Solver>>,
}

#[derive(FromPyObject)]
struct Settings {
    gap: f64,
    memory_limit: Option<u64>,
    has_executor: bool,
}

impl Solver {
    fn call<T: Send>(
        &self,
        attendant: &Bound<PyAny>,
        work: impl FnOnce(&mut gwm::Solver, &Caller) -> Result<T, gwm::Error> + Send,
    ) -> PyResult<T> {
        let settings: Settings = attendant.extract()?;
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut solver = idle().take().unwrap_or_default();
        let result = attend(attendant.py(), Some(attendant.as_unbound()), |caller| {
            solver.set_gap(settings.gap)?;
            solver.set_memory_limit(settings.memory_limit);
            solver.set_executor(settings.has_executor.then(|| caller.executor()));
            work(&mut solver, caller)
        });
        *idle() = Some(solver);
        result
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn solve(&self, attendant: &Bound<PyAny>, project: Project) -> PyResult<Solution> {
        self.call(attendant, |solver, caller| solver.solve_while(&project.0, || caller.goes_on()))
            .map(Solution)
    }

    fn evaluate(
        &self,
        attendant: &Bound<PyAny>,
        project: Project,
        plan: Vec<(String, f64)>,
    ) -> PyResult<Solution> {
        let plan: Vec<_> = plan.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        self.call(attendant, |solver, caller| solver.evaluate(&project.0, &plan, || caller.goes_on()))
            .map(Solution)
    }

    fn simulate<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        project: Project,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let heads =
            self.call(attendant, |solver, caller| solver.simulate_while(&project.0, || caller.goes_on()))?;
        Ok(doubles_or_nan(attendant.py(), heads.iter().flatten()))
    }

    fn tradeoff<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        project: Project,
        constraints: Vec<String>,
        ends: Option<(f64, f64)>,
    ) -> PyResult<Record<'py>> {
        let names: Vec<_> = constraints.iter().map(String::as_str).collect();
        let curve = self.call(attendant, |solver, caller| {
            solver.tradeoff_curve(&project.0, &names, ends, || caller.goes_on())
        })?;
        results::tradeoff(attendant.py(), &curve)
    }

    /// Of a limit, or else of the objective.
    fn map<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        solution: &Solution,
        limit: Option<&str>,
        like: Option<&str>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let values = self.call(attendant, |solver, caller| match limit {
            Some(limit) => solver.response_map(&solution.0, limit, like, || caller.goes_on()),
            None => solver.next_well_map(&solution.0, like, || caller.goes_on()),
        })?;
        Ok(doubles(attendant.py(), values))
    }

    fn test<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        project: Project,
        solution: &Solution,
    ) -> PyResult<Record<'py>> {
        let found =
            self.call(attendant, |solver, caller| solver.test(&project.0, &solution.0, || caller.goes_on()))?;
        results::assessment(attendant.py(), &found)
    }

    fn reliability_curve<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        project: Project,
        reliabilities: Vec<f64>,
    ) -> PyResult<Vec<Record<'py>>> {
        let points = self.call(attendant, |solver, caller| {
            solver.reliability_curve(&project.0, &reliabilities, || caller.goes_on())
        })?;
        points.iter().map(|point| results::reliability_point(attendant.py(), point)).collect()
    }

    fn batch<'py>(
        &self,
        attendant: &Bound<'py, PyAny>,
        project: Project,
        file_name: &str,
        table: &[u8],
    ) -> PyResult<Vec<Record<'py>>> {
        let rows = self.call(attendant, |solver, caller| {
            let scenarios = project.0.read_scenarios(file_name, table)?;
            solver.batch(&project.0, &scenarios, || caller.goes_on())
        })?;
        rows.iter().map(|row| results::scenario(attendant.py(), row)).collect()
    }
}

#[pyclass(module = "gwm._native", frozen)]
pub struct Worker(gwm::Worker);

#[pymethods]
impl Worker {
    #[new]
    fn new(py: Python, model: &[u8]) -> PyResult<Self> {
        wait_for(py, |_| gwm::Worker::new(model)).map(Self)
    }

    /// None if the attendant stopped it.
    fn run(&self, py: Python, task: &[u8], attendant: Option<Py<PyAny>>) -> PyResult<Option<Vec<u8>>> {
        attend(py, attendant.as_ref(), |caller| self.0.run_while(task, || caller.goes_on()))
    }
}
