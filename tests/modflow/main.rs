//! MODFLOW input: the files that people bring, the files that we write, and the checks of a flow model.

mod arrays;
mod damaged;
mod ensembles;
mod finding;
mod flopy;
mod header;
mod lists;
mod misreading;
mod no_data;
mod packages;
mod parameters;
#[path = "../oracles/python.rs"]
mod python;
mod random;
mod round_trip;
mod routing;
mod setting;
mod streams;
mod support;
mod text;
mod validation;
