//! GWM's files, project files and zips, and the command that opens them.

mod batches;
mod bore_cases;
mod bores;
mod command;
mod convert;
mod errors;
mod exchange;
mod executors;
mod export;
mod gwm_input;
mod links;
mod managed_bores;
mod mutation;
mod opening;
mod outputs;
mod project_file;
mod refined;
mod refined_sample;
mod reliability;
mod round_trip;
mod sample;
mod settings;
mod shell;
mod stopping;
mod unsaturated;
mod what_if;
