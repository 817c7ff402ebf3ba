//! The parts of the page that need no browser.

mod protocol;
mod reliability;
mod wording;
