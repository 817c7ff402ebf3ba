//! A progress bar, drawn only on a terminal and only once a run proves long.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use gwm::lp::Standing;
use gwm::manage::{Event, Observer, Stage};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::table::figure;

const PATIENCE: Duration = Duration::from_millis(400);
const STEPS: u64 = 1000;

/// Runs `work` with an observer that draws its progress.
pub fn watch<T>(work: impl FnOnce(Observer) -> T) -> T {
    let style = ProgressStyle::with_template("{prefix:12} [{bar:30}] {elapsed:>4}  {wide_msg}");
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
        .with_style(style.expect("the template is valid").progress_chars("=> "));
    let mut hidden_since = Some(Instant::now());
    let result = work(&mut |event| {
        if hidden_since.take_if(|start| start.elapsed() > PATIENCE).is_some() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        show(&bar, &event);
        ControlFlow::Continue(())
    });
    bar.finish_and_clear();
    result
}

fn show(bar: &ProgressBar, event: &Event) {
    match event {
        Event::Progress { stage, fraction } => {
            bar.set_prefix(label(*stage));
            bar.set_position((fraction * STEPS as f64) as u64);
        }
        Event::Estimate(iteration) | Event::Iteration(iteration, _) => {
            let objective = iteration.objective.map_or("infeasible".to_owned(), figure);
            bar.set_message(format!("iteration {}: {objective}", iteration.number));
        }
        Event::Search(event) => {
            if let Standing { best: Some(best), bound: Some(bound) } = event.standing() {
                bar.set_message(format!("best {}, bound {}", figure(best), figure(bound)));
            }
        }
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
