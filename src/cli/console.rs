//! Standard output and standard error.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use gwm::model::{Diagnostic, Severity};
use serde::Serialize;

pub fn print_text(text: &str) -> Result<(), Vec<Diagnostic>> {
    print(|out| out.write_all(harmless(text).as_bytes()))
}

pub fn print_json(value: &impl Serialize) -> Result<(), Vec<Diagnostic>> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// A reader that has left, as `head` does, is no failure.
fn print(
    write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>,
) -> Result<(), Vec<Diagnostic>> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(crate::errors(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Names come from users' files, and must not drive the terminal.
fn harmless(text: &str) -> String {
    text.replace(|character: char| character.is_control() && character != '\n', "\u{fffd}")
}

pub fn report(diagnostics: &[Diagnostic]) {
    let mut out = io::stderr().lock();
    let colour = out.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    for diagnostic in diagnostics {
        let gap = if diagnostic.source.is_some() { "\n" } else { "" };
        // With standard error closed there is nowhere left to complain.
        let _ = writeln!(out, "{}{gap}", renderer.render(&[annotated(diagnostic)]));
    }
}

fn annotated(diagnostic: &Diagnostic) -> Group<'_> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let group = Group::with_title(level.primary_title(&diagnostic.message));
    let Some(source) = diagnostic.source.as_deref() else { return group };
    let (path, text) = (harmless(&source.file), source.text.trim_end());
    if source.line == 0 {
        return group.element(Origin::path(path));
    }
    if text.is_empty() {
        return group.element(Origin::path(path).line(source.line));
    }
    let span = source.span.clone().unwrap_or(text.len() - text.trim_start().len()..text.len());
    let span = text.floor_char_boundary(span.start)..text.floor_char_boundary(span.end);
    let snippet = Snippet::source(text).path(path).line_start(source.line);
    group.element(snippet.annotation(AnnotationKind::Primary.span(span)))
}
