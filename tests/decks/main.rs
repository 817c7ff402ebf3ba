//! GWM's files, project files and zips, and the command that opens them.

mod command;
mod convert;
mod errors;
mod exchange;
mod export;
mod gwm_input;
mod links;
mod mutation;
mod opening;
mod outputs;
mod project_file;
mod round_trip;
mod sample;
mod shell;
mod stopping;
mod what_if;
