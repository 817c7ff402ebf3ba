//! Flow, against analytical solutions, hand calculations and finite differences.

mod analytical;
mod budgets;
mod catalogue;
mod derivatives;
mod hard_cases;
mod memory;
mod packages;
mod polygons;
mod realizations;
mod refined;
mod streams;
mod support;
mod trust;
mod unsaturated;
mod work;
