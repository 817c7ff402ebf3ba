//! A progress bar, drawn only on a terminal and only once a run proves long.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use gwm::manage::{Event, Observer, Stage, percentage};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::table::figure;

const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(50);
const STEPS: u64 = 1000;

/// Runs `work` with an observer that draws its progress.
pub fn watch<T>(work: impl FnOnce(Observer) -> T) -> T {
    let bar = hidden_bar(STEPS, "{wide_msg}");
    let mut hidden_since = Some(Instant::now());
    let mut redrawn = Instant::now();
    let result = work(&mut |event| {
        if hidden_since.take_if(|start| start.elapsed() > PATIENCE).is_some() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        let is_due = redrawn.elapsed() > REDRAW;
        if is_due {
            redrawn = Instant::now();
        }
        show(&bar, &event, is_due);
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    result
}

fn hidden_bar(steps: u64, ending: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{prefix:12}} [{{bar:30}}] {{elapsed:>4}}  {ending}"));
    ProgressBar::with_draw_target(Some(steps), ProgressDrawTarget::hidden())
        .with_style(style.expect("the template is valid").progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear)
}

/// A bar for things that are counted. It is cleared when it is dropped.
pub struct Counter {
    bar: ProgressBar,
    hidden_since: Option<Instant>,
}

impl Counter {
    pub fn new(label: &'static str, all: usize) -> Self {
        Self {
            bar: hidden_bar(all as u64, "{pos} of {len}").with_prefix(label),
            hidden_since: Some(Instant::now()),
        }
    }

    pub fn show(&mut self, done: usize) {
        if self.hidden_since.take_if(|start| start.elapsed() > PATIENCE).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(done as u64);
    }
}

fn show(bar: &ProgressBar, event: &Event, is_due: bool) {
    match event {
        Event::Progress { stage, fraction } => {
            bar.set_prefix(label(*stage));
            bar.set_position((fraction * STEPS as f64) as u64);
        }
        Event::Estimate(iteration) | Event::Iteration(iteration, _) => {
            let objective = iteration.objective.map_or("infeasible".to_owned(), figure);
            bar.set_message(format!("iteration {}: {objective}", iteration.number));
        }
        // There may be millions of these, and the bar is drawn a few times a second.
        Event::Search(event) if is_due => {
            let standing = event.standing();
            let parts = [
                standing.best.map(|best| format!("best {}", figure(best))),
                standing.bound.map(|bound| format!("bound {}", figure(bound))),
                standing.gap().map(|gap| format!("gap {}", percentage(gap))),
            ];
            bar.set_message(parts.into_iter().flatten().collect::<Vec<_>>().join(", "));
        }
        Event::Search(_) => {}
    }
}

fn label(stage: Stage) -> &'static str {
    match stage {
        Stage::Simulating => "Simulating",
        Stage::Responses => "Responses",
        Stage::Optimizing => "Optimizing",
        Stage::Checking => "Checking",
        Stage::Explaining => "Explaining",
    }
}
