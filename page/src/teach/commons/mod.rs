//! The commons: wells with owners, each of whom pays for the lift that all of them cause.

mod basin;
mod bids;
mod game;
mod lemke;
mod market;
mod rounds;

pub use basin::{Basin, Rule, Well};
pub use bids::{Bids, read_bid, read_bids};
pub use game::{Game, Round};
pub use market::{Agreement, Market, Outcome};
pub use rounds::{rounds_table, scores};
