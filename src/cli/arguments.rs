//! The command line. Its doc comments are the help text.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use gwm::Solver;
use gwm::manage::{Options, ResponseMethod};
use gwm::model::Diagnostic;

use crate::changes::{Risk, Settings, reliability, share};
use crate::export::Export;

const AFTER_HELP: &str = "\
PATH is a MODFLOW name file, an LGR control file, a GWM file with a NAM line, a folder or zip
that holds one deck, or a project file.

Exit codes: 0 done, 1 unusable input or I/O, 2 usage, 3 infeasible or unbounded,
4 not converged, stopped early, or not confirmed by the last simulation.
A batch exits with the highest of its rows' codes, and a row that fails counts as 4.";

/// Finds which wells to pump, and how hard, from MODFLOW and GWM files. Not a USGS product.
#[derive(Parser)]
#[command(name = "gwm", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve the management problem
    Solve(Solve),
    /// Solve once for each row of a table of scenarios
    Batch(Batch),
    /// Simulate flow only, with the managed wells off
    Simulate(Simulate),
    /// Read and validate, and list every problem
    Check {
        /// A name file, GWM file, folder, zip or project file
        path: PathBuf,
    },
    /// Write a project file, or standard MODFLOW and GWM files
    Convert(Convert),
    /// Trace the optimum against the bound of a constraint, or of a group moved together
    Tradeoff(Tradeoff),
    /// Map what a new well in each cell would do to the objective, or to one limit
    Map(Map),
    /// Check lessons, or mark what a class has handed in
    #[command(subcommand)]
    Lesson(LessonTask),
}

#[derive(Subcommand)]
pub enum LessonTask {
    /// Play each lesson through with its own solutions; exit with 1 on any fault
    Check {
        /// Lesson files
        #[arg(required = true, value_name = "LESSON")]
        lessons: Vec<PathBuf>,
        /// Also print the answers that are right for this student
        #[arg(long, value_name = "NAME")]
        student: Option<String>,
    },
    /// Mark hand-ins, and print one CSV row for each
    Grade {
        /// The assignment's file
        lesson: PathBuf,
        /// A folder or a zip of hand-ins
        folder: PathBuf,
    },
}

#[derive(Args)]
pub struct Input {
    /// A name file, GWM file, folder, zip or project file
    pub path: PathBuf,
    /// Print one JSON value in place of the summary
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub struct Convert {
    /// A name file, GWM file, folder, zip or project file
    pub path: PathBuf,
    /// A .gwm.json project, a .zip, or a folder
    pub target: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub risk: Risk,
}

#[derive(Args)]
pub struct Batch {
    #[command(flatten)]
    pub input: Input,
    /// A row for each scenario, under headings that are named as in --set; NAME* heads factors. An empty cell
    /// changes nothing
    #[arg(value_name = "TABLE.csv")]
    pub table: PathBuf,
    /// Write the results as .csv or .xlsx, and not to standard output; may be given again
    #[arg(long, value_name = "FILE", value_parser = crate::batch::Export::parse)]
    pub export: Vec<crate::batch::Export>,
    #[command(flatten)]
    pub risk: Risk,
    /// Stop each search once its plan is within this share of the best, as 0.01 or 1%
    #[arg(long, value_name = "G", default_value = "0", value_parser = gap, allow_hyphen_values = true)]
    pub gap: f64,
    #[command(flatten)]
    pub engine: Engine,
}

#[derive(Args)]
pub struct Simulate {
    #[command(flatten)]
    pub input: Input,
    /// The folder for the output files
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub input: Input,
    /// The folder for the output files
    #[arg(long, value_name = "DIR", default_value = ".")]
    pub out: PathBuf,
    /// Also write the plan (.csv), every table (.xlsx), the memo (.html), or layers for a GIS (.geojson; with
    /// rasters, .zip); may be given again
    #[arg(long, value_name = "FILE", value_parser = Export::parse)]
    pub export: Vec<Export>,
    #[command(flatten)]
    pub risk: Risk,
    /// Solve the model as it stands, and then find how often that plan holds in the realizations
    #[arg(long, conflicts_with = "reliability")]
    pub test: bool,
    /// Also find the best objective at each of these reliabilities, as 0.5,0.9,1
    #[arg(long, value_name = "R,R,...", value_parser = reliability, value_delimiter = ',')]
    pub curve: Vec<f64>,
    /// With binary variables or a reliability: stop once the plan is within this share of the best, as 0.01 or 1%
    #[arg(long, value_name = "G", default_value = "0", value_parser = gap, allow_hyphen_values = true)]
    pub gap: f64,
    /// Stop after so long, and keep the best plan so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub time_limit: Option<Duration>,
    /// Use the textbook's branch and bound, without cuts or heuristics, however many binary variables there are
    #[arg(long)]
    pub plain_tree: bool,
    #[command(flatten)]
    pub engine: Engine,
}

fn gap(text: &str) -> Result<f64, &'static str> {
    share(text)
        .filter(|share| (0.0..1.0).contains(share))
        .ok_or("expected a share from 0 to below 1, such as 0.01 or 1%")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let seconds = seconds.ok_or("expected a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

#[derive(Args)]
pub struct Tradeoff {
    #[command(flatten)]
    pub input: Input,
    /// Limits or sums; a final * matches any ending. The others move by as much as the first
    #[arg(required = true, value_name = "NAME")]
    pub names: Vec<String>,
    /// The first constraint's bound at one end [default: past the nearest break]
    #[arg(long, value_name = "BOUND", requires = "to", allow_hyphen_values = true)]
    pub from: Option<f64>,
    /// Its bound at the other end
    #[arg(long, value_name = "BOUND", requires = "from", allow_hyphen_values = true)]
    pub to: Option<f64>,
    #[command(flatten)]
    pub engine: Engine,
}

#[derive(Args)]
pub struct Map {
    #[command(flatten)]
    pub input: Input,
    /// Map this limit's response in place of the objective's; for a depletion, its capture
    #[arg(long, value_name = "NAME")]
    pub limit: Option<String>,
    /// Give the new well this well's direction, stress periods and cost [default: the first available]
    #[arg(long, value_name = "WELL")]
    pub like: Option<String>,
    #[command(flatten)]
    pub engine: Engine,
}

#[derive(Args)]
pub struct Engine {
    /// How response coefficients are found
    #[arg(long, value_name = "METHOD", default_value = "auto")]
    response: Response,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Response {
    /// Derivatives of the flow equations, except for a single matrix of a nonlinear model
    Auto,
    /// One simulation for each well, as GWM does
    Perturbation,
}

impl Engine {
    pub fn start(&self, options: Options) -> Result<Solver, Vec<Diagnostic>> {
        if let Some(threads) = self.threads {
            (rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global())
                .map_err(|error| crate::errors(format!("cannot start {threads} threads: {error}")))?;
        }
        let response = match self.response {
            Response::Auto => ResponseMethod::Auto,
            Response::Perturbation => ResponseMethod::Perturbation,
        };
        Ok(Solver::with_options(Options { response, memory_limit: crate::memory::limit(), ..options }))
    }
}
