//! Groundwater management: MODFLOW flow, and GWM's optimization on it.

// These modules are public for this package's binaries and tests only.
#[doc(hidden)]
pub mod editor;
#[doc(hidden)]
pub mod examples;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod formats;
#[doc(hidden)]
pub mod lp;
#[doc(hidden)]
pub mod manage;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod plot;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod sparse;
#[doc(hidden)]
pub mod wording;
