//! The optimizer, against published figures and against solving again.

mod area_views;
mod areas;
mod conflicts;
mod depletion;
mod energy;
mod ensembles;
mod hard_cases;
mod kinks;
mod library;
mod locks;
mod methods;
mod prices;
mod reuse;
mod rough_problems;
mod support;
mod validation;
mod what_if;
