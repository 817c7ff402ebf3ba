//! The library's errors as the exceptions of `gwm.errors`.

use gwm::ErrorKind;
use pyo3::prelude::*;

use crate::values::cell_tuple;

pub trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> OrRaise<T> for Result<T, gwm::Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| Python::attach(|py| exception(py, &error).unwrap_or_else(|failure| failure)))
    }
}

fn exception(py: Python, error: &gwm::Error) -> PyResult<PyErr> {
    let class = match error.kind() {
        ErrorKind::Input => "InputError",
        ErrorKind::UnknownName => "UnknownNameError",
        ErrorKind::Simulation => "SimulationError",
        ErrorKind::OutOfMemory => "OutOfMemoryError",
        _ => "Error",
    };
    let errors = py.import("gwm.errors")?;
    let faults = error.details().iter().map(|fault| {
        let cell = fault.cell.map(|cell| cell_tuple(py, cell)).transpose()?;
        errors.call_method1("Fault", (&fault.message, &fault.file, fault.line, &fault.name, cell))
    });
    let faults = faults.collect::<PyResult<Vec<_>>>()?;
    Ok(PyErr::from_value(errors.call_method1(class, (error.to_string(), faults))?))
}

/// For what the library was never asked.
pub fn input_error(message: String) -> PyErr {
    Python::attach(|py| {
        let made = py.import("gwm.errors").and_then(|errors| errors.call_method1("InputError", (message,)));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}
