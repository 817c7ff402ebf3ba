//! Errors, warnings and notes, each with its file, line and text.

use gwm::model::{Diagnostic, Severity, SourceLine, Subject};
use gwm::ordered::Ordered;
use leptos::prelude::*;
use workbench::wording;

use super::empty;
use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::files::Opener;
use crate::frame::Drawer;
use crate::results::{Halt, Results};

const MOST_SHOWN: usize = 200;
/// Of a long line, this many characters are shown on each side of the fault.
const CONTEXT: usize = 80;

/// The cells to correct, then what stops the solve, then what the solver warns of, then the remarks on the opened files.
fn problems() -> Memo<Vec<Diagnostic>> {
    let (workspace, results, opener) = (Workspace::get(), Results::get(), Opener::get());
    Memo::new(move |_| {
        let notes = opener.notes.get();
        // The solver's warnings are bare text; the reader may have known their place in the files.
        let placed = |message: &String| Diagnostic {
            source: notes.iter().find(|note| note.message == *message).and_then(|note| note.source.clone()),
            ..Diagnostic::warning(message)
        };
        let mut found = match (results.halt.get(), results.solved.get()) {
            (Some(Halt::Unusable(problems)), _) => problems,
            (Some(Halt::Failed(reason)), _) => vec![Diagnostic::error(reason)],
            (_, Some(solved)) => solved.solution.warnings.iter().map(placed).collect(),
            (_, None) => Vec::new(),
        };
        // An error, or a remark on an item, is the solver's to repeat, for as long as it is true.
        let notes = notes.into_iter().filter(|note| note.subject.is_none() && !note.is_error());
        let notes: Vec<_> =
            notes.filter(|note| !found.iter().any(|known| known.message == note.message)).collect();
        found.extend(notes);
        found.splice(..0, workspace.pending_problems());
        found
    })
}

pub fn problem_count() -> Signal<usize> {
    let problems = problems();
    Signal::derive(move || {
        problems.read().iter().filter(|problem| problem.severity != Severity::Note).count()
    })
}

#[component]
pub fn Problems() -> impl IntoView {
    let problems = problems();
    move || {
        match problems.get() {
        problems if problems.is_empty() => empty("No errors or warnings."),
        problems => view! {
            <div class="panel-scroll padded" role="group" aria-label="Problems" tabindex="0"><ProblemList problems /></div>
        }
        .into_any(),
    }
    }
}

#[component]
pub fn ProblemList(mut problems: Vec<Diagnostic>) -> impl IntoView {
    problems.order_by_key(|problem| problem.severity as u8);
    let more = problems.len().saturating_sub(MOST_SHOWN);
    let rows =
        problems.into_iter().take(MOST_SHOWN).map(|problem| view! { <Problem problem /> }).collect_view();
    view! {
        <ul class="problems" data-testid="problems">{rows}</ul>
        {(more > 0).then(|| view! { <p class="hint">{format!("And {} more.", wording::number(more as f64))}</p> })}
    }
}

#[component]
fn Problem(problem: Diagnostic) -> impl IntoView {
    let (workspace, drawer, dialogs) = (Workspace::get(), Drawer::get(), Dialogs::get());
    let (label, class) = match problem.severity {
        Severity::Error => ("Error", "badge bad"),
        Severity::Warning => ("Warning", "badge warn"),
        Severity::Note => ("Note", "badge"),
    };
    let go_to = move |subject| {
        dialogs.close();
        let project = workspace.project.get_untracked();
        match subject {
            Subject::Item(item) => {
                workspace.select(vec![item]);
                drawer.show(workbench::editor::TableKind::of(&project, item).title());
            }
            Subject::Cell(cell) if project.flow.contains(cell) => {
                workspace.set_level(workbench::plan::Level::of(&project.flow, cell));
                workspace.select_cell(Some(cell));
            }
            Subject::Cell(_) => {}
            Subject::Grid(model) => {
                workspace.set_layer(0);
                let plan = workspace.plan.get_untracked();
                let grid = plan.rulings().find(|grid| grid.model == model);
                workspace.select_cell(grid.map(|grid| plan.nearest_cell(grid.bounds().centre())));
            }
            Subject::Method => drawer.show(workbench::editor::TableKind::Method.title()),
        }
    };
    let show = problem
        .subject
        .map(|subject| view! { " " <button class="link" on:click=move |_| go_to(subject)>"Show"</button> });
    let place = problem.source.as_deref().map(|source| match source.line {
        0 => format!("{}: ", source.file),
        line => format!("{}, line {line}: ", source.file),
    });
    let excerpt = problem.source.as_deref().filter(|source| !source.text.trim().is_empty()).map(|source| {
        let [before, fault, after] = excerpt(source);
        view! { <pre>{before}{(!fault.is_empty()).then(|| view! { <mark>{fault}</mark> })}{after}</pre> }
    });
    view! {
        <li>
            <span class=class>{label}</span>
            <p><strong>{place}</strong>{with_code(&problem.message)}{show}</p>
            {excerpt}
        </li>
    }
}

/// Messages quote the input between backticks.
fn with_code(message: &str) -> Vec<AnyView> {
    let is_paired = message.matches('`').count().is_multiple_of(2);
    let part = |(place, text): (usize, &str)| match (place % 2, text.to_owned()) {
        (0, text) => text.into_any(),
        (_, text) => view! { <code>{text}</code> }.into_any(),
    };
    message.split(|character| is_paired && character == '`').enumerate().map(part).collect()
}

/// The text before, of and after the fault.
fn excerpt(SourceLine { text, span, .. }: &SourceLine) -> [String; 3] {
    let span = span.clone().filter(|span| text.get(span.clone()).is_some()).unwrap_or(0..0);
    let start = |text: &str| match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    };
    let before = &text[..span.start];
    let before = before
        .char_indices()
        .nth_back(CONTEXT)
        .map_or(before.into(), |(from, _)| format!("…{}", &before[from..]));
    [before, start(&text[span.clone()]), start(&text[span.end..])]
}
