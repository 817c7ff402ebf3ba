//! `gwm._native`: the documented library, in Python's plain types. `gwm/_native.pyi` describes it, and the rest of
//! `gwm/` makes it pleasant. It uses no hidden item of the library.
#![cfg(feature = "extension")]

/// A `dict`, as a `PyResult`.
macro_rules! record {
    ($py:expr; $($key:ident: $value:expr),* $(,)?) => {
        (|| -> pyo3::PyResult<crate::Record<'_>> {
            let record = pyo3::types::PyDict::new($py);
            $(record.set_item(stringify!($key), $value)?;)*
            Ok(record)
        })()
    };
}

mod errors;
mod project;
mod results;
mod solution;
mod solver;
mod values;
mod waiting;

use pyo3::prelude::*;

type Record<'py> = Bound<'py, pyo3::types::PyDict>;

#[pymodule(name = "_native")]
fn native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("EXAMPLES", gwm::Project::examples().collect::<Vec<_>>())?;
    module.add_class::<project::Project>()?;
    module.add_class::<solution::Solution>()?;
    module.add_class::<solver::Solver>()?;
    module.add_class::<solver::Worker>()
}
