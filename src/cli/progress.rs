//! A progress bar, drawn only on a terminal and only once a run proves long.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use gwm::manage::{Event, Observer, Stage, percentage};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::table::figure;

const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(50);
const STEPS: u64 = 1000;

/// Runs `work` with an observer that draws its progress.
pub fn watch<T>(work: impl FnOnce(Observer) -> T) -> T {
    let style = ProgressStyle::with_template("{prefix:12} [{bar:30}] {elapsed:>4}  {wide_msg}");
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
        .with_style(style.expect("the template is valid").progress_chars("=> "));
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
