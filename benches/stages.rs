//! Solves the deck in a folder, and prints as JSON the seconds spent in each stage. Run by `scripts/bench`.

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{LazyLock, Mutex};
use std::time::Instant;
use std::{env, fs, io};

use gwm::formats::{self, Bundle};
use gwm::manage::{Event, Options, Session, Stage};
use gwm::sparse::{self, Task};

/// Charges time to the solver's task if there is one, and otherwise to the stage.
struct Stopwatch {
    since: Instant,
    stage: &'static str,
    task: Option<&'static str>,
    totals: BTreeMap<&'static str, f64>,
}

static STOPWATCH: LazyLock<Mutex<Stopwatch>> = LazyLock::new(|| {
    Mutex::new(Stopwatch { since: Instant::now(), stage: "reading", task: None, totals: BTreeMap::new() })
});

fn lap<R>(then: impl FnOnce(&mut Stopwatch) -> R) -> R {
    let watch = &mut *STOPWATCH.lock().expect("no lap panics");
    let now = Instant::now();
    *watch.totals.entry(watch.task.unwrap_or(watch.stage)).or_default() += (now - watch.since).as_secs_f64();
    watch.since = now;
    then(watch)
}

fn on_task(task: Option<Task>) {
    let name = task.map(|task| match task {
        Task::Ordering => "ordering",
        Task::Factoring => "factoring",
    });
    lap(|watch| watch.task = name);
}

fn on_event(event: Event) -> ControlFlow<()> {
    if let Event::Progress { stage, .. } = event {
        let name = match stage {
            Stage::Simulating | Stage::Checking => "simulating",
            Stage::Responses => "responses",
            Stage::Optimizing | Stage::Explaining => "optimizing",
        };
        lap(|watch| watch.stage = name);
    }
    ControlFlow::Continue(())
}

fn read_folder(folder: &Path) -> io::Result<Bundle> {
    let mut bundle = Bundle::default();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_file() {
            bundle.files.insert(entry.file_name().to_string_lossy().into_owned(), fs::read(entry.path())?);
        }
    }
    Ok(bundle)
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo bench` adds a flag of its own.
    let folder = env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let folder = folder.unwrap_or_else(|| "examples/supply".into());
    sparse::watch_tasks(on_task);
    lap(|_| ());
    let opened =
        formats::open_bundle(&read_folder(folder.as_ref())?, None).map_err(|error| format!("{error:?}"))?;
    lap(|watch| watch.stage = "simulating");
    let solution = Session::new(Options::default())
        .solve(&opened.project, &mut on_event)
        .map_err(|diagnostics| format!("{diagnostics:?}"))?;
    let mut totals = lap(|watch| watch.totals.clone());
    totals.insert("factorizations", solution.work.flow.factorizations as f64);
    totals.insert("solves", solution.work.flow.solves as f64);
    println!("{}", serde_json::to_string(&totals)?);
    Ok(())
}
