//! `gwm convert`.

use gwm::{formats, reports};

use crate::arguments::Convert;
use crate::{Exit, Outcome, console, input, outputs};

pub fn run(Convert { path, target, settings, risk }: &Convert) -> Outcome {
    let mut input = input::open(path)?;
    risk.apply(&mut input)?;
    settings.apply(&mut input)?;
    let write_one = |contents: &[u8]| {
        outputs::write(&[(target.to_owned(), contents)], &input.files)
            .map(|()| format!("Wrote {}\n", target.display()))
    };
    let export = || {
        reports::deck(input.project.model())
            .inspect(|deck| console::report(&deck.warnings))
            .map(|deck| deck.files)
    };
    let extension = target.extension().filter(|_| !target.is_dir()).unwrap_or_default();
    let written = if extension.eq_ignore_ascii_case("json") {
        write_one(formats::write_project(input.project.model()).as_bytes())?
    } else if extension.eq_ignore_ascii_case("zip") {
        write_one(&formats::zip(&export()?).map_err(|error| vec![error])?)?
    } else {
        outputs::write_into(target, &export()?, &input.files)?
    };
    console::print_text(&written)?;
    Ok(Exit::Done)
}
