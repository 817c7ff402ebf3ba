//! The optimizer, against published figures and against solving again.

mod conflicts;
mod hard_cases;
mod kinks;
mod library;
mod methods;
mod prices;
mod reuse;
mod rough_problems;
mod support;
mod validation;
mod what_if;
