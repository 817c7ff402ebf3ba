//! The commons: wells with owners, each of whom pays for the lift that all of them cause.

mod game;

pub use game::{Game, Round};
