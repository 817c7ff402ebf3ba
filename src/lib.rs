//! Groundwater management: which wells to pump, and how hard, within limits on heads and streams.
//!
//! This library reads the input files of the USGS's GWM and MODFLOW, and gives GWM's answers. It is not a
//! USGS product. Only [`Project::open`] touches the file system, and nothing the clock, so it runs in a
//! browser too.
//!
//! ```
//! use gwm::{Project, Solver, Status};
//!
//! let mut project = Project::example("dewater").unwrap();
//! let mut solver = Solver::new();
//! let first = solver.solve(&project)?;
//! assert_eq!(first.status(), Status::Optimal);
//! assert_eq!(first.objective().map(f64::round), Some(2_865_655.0));
//!
//! // Let one head stand a foot higher: the objective falls by that limit's shadow price.
//! let price = first.constraints().find(|limit| limit.name == "b-01").unwrap().shadow_price;
//! project.set_bound("b-01", 51.0)?;
//! let second = solver.solve(&project)?;
//! assert!((second.objective().unwrap() - first.objective().unwrap() - price).abs() < 1e-3);
//! # Ok::<(), gwm::Error>(())
//! ```
//!
//! The items on this page keep working in later releases. Hidden modules do not: they are public only for
//! the project's own command, page and tests.

mod api;

pub use api::*;

#[doc(hidden)]
pub mod examples;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod formats;
#[cfg(feature = "lessons")]
#[doc(hidden)]
pub mod lessons;
#[doc(hidden)]
pub mod lp;
#[doc(hidden)]
pub mod manage;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod ordered;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod realizations;
#[doc(hidden)]
pub mod reports;
#[doc(hidden)]
pub mod sparse;
