//! Flow, against analytical solutions, hand calculations and finite differences.

mod analytical;
mod budgets;
mod catalogue;
mod derivatives;
mod hard_cases;
mod streams;
mod support;
mod work;
