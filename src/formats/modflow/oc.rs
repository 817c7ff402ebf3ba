//! OC: which time steps have output, in words or in numeric codes.

use std::collections::BTreeMap;

use super::NameFile;
use super::deck::{Deck, as_count, integer_or_zero, options, push_change};
use super::writing::{Writing, output_units};
use crate::formats::text::{Record, Result, RowWriter, TextFile};
use crate::model::{Diagnostic, FlowFiles, SaveFormat, Severity, StepOutput};

/// The commands of the form in words, in the order of [`flags`].
const COMMANDS: [[&str; 2]; 6] = [
    ["PRINT", "HEAD"],
    ["PRINT", "DRAWDOWN"],
    ["SAVE", "HEAD"],
    ["SAVE", "DRAWDOWN"],
    ["PRINT", "BUDGET"],
    ["SAVE", "BUDGET"],
];

fn flags(output: &mut StepOutput) -> [&mut bool; 6] {
    let StepOutput {
        print_heads, print_drawdown, save_heads, save_drawdown, print_budget, save_budget, ..
    } = output;
    [print_heads, print_drawdown, save_heads, save_drawdown, print_budget, save_budget]
}

#[derive(Default)]
struct Control {
    heads_unit: i64,
    drawdown_unit: i64,
    heads_format: Option<SaveFormat>,
    drawdown_format: Option<SaveFormat>,
    /// By period and step.
    steps: BTreeMap<(usize, usize), [bool; 6]>,
}

/// Nothing here changes an answer, so a fault is a warning, and what was read before it stands.
pub(super) fn read(deck: &mut Deck, file: &TextFile, names: &NameFile, files: &mut FlowFiles) {
    let Some(first) = file.peek_record() else { return };
    let mut control = Control::default();
    let outcome =
        if first.has_number() { control.read_codes(deck, file) } else { control.read_words(deck, file) };
    if let Err(mut fault) = outcome {
        fault.message += "; the rest of the output control is skipped";
        deck.input.report(Diagnostic { severity: Severity::Warning, ..fault });
    }
    files.heads = names.output_name(control.heads_unit);
    files.drawdown = names.output_name(control.drawdown_unit);
    files.heads_format = control.heads_format.take().filter(|_| files.heads.is_some());
    files.drawdown_format = control.drawdown_format.take().filter(|_| files.drawdown.is_some());
    for (period, timing) in deck.periods.iter().enumerate() {
        let steps = control
            .steps
            .range((period, 0)..(period, timing.steps))
            .filter(|(_, chosen)| chosen.contains(&true));
        let outputs = steps.map(|(&(_, step), chosen)| {
            let mut output = StepOutput { step, ..StepOutput::default() };
            flags(&mut output).into_iter().zip(chosen).for_each(|(flag, &chosen)| *flag = chosen);
            output
        });
        push_change(&mut files.output_control, period, outputs.collect());
    }
    if control.steps.is_empty() {
        files.output_control.changes.clear();
    }
}

impl Control {
    fn read_words(&mut self, deck: &mut Deck, file: &TextFile) -> Result<()> {
        let mut step = None;
        while let Some(mut record) = file.next_record() {
            let words = options(record.clone());
            let words: Vec<_> = words.iter().map(String::as_str).collect();
            let command = COMMANDS.iter().position(|command| words.starts_with(command));
            match (words.as_slice(), command.zip(step)) {
                (_, Some((command, step))) => self.steps.entry(step).or_default()[command] = true,
                (["PERIOD", _, "STEP", ..], _) => {
                    let index =
                        |word| Ok::<_, Diagnostic>(as_count(number_after(&record, word)?).wrapping_sub(1));
                    step = Some((index(1)?, index(3)?));
                    self.steps.entry(step.unwrap_or_default()).or_default();
                    if words.contains(&"DDREFERENCE") {
                        deck.note(
                            record.source(),
                            "DDREFERENCE is skipped: drawdown is always from the starting heads",
                        );
                    }
                }
                (["HEAD", "SAVE", "UNIT", ..], _) => self.heads_unit = number_after(&record, 3)?,
                (["DRAWDOWN", "SAVE", "UNIT", ..], _) => self.drawdown_unit = number_after(&record, 3)?,
                (["HEAD", "SAVE", "FORMAT", ..], _) => self.heads_format = Some(read_format(deck, record)),
                (["DRAWDOWN", "SAVE", "FORMAT", ..], _) => {
                    self.drawdown_format = Some(read_format(deck, record))
                }
                (["SAVE", "IBOUND", ..], _) => {}
                (["IBOUND", "SAVE", ..], _) => deck.note(record.source(), "IBOUND is not saved"),
                (["HEAD" | "DRAWDOWN", "PRINT", ..] | ["COMPACT", ..], _) => {}
                _ => {
                    record.next_word();
                    return Err(
                        record.expected("an output command, such as PERIOD 1 STEP 1 and then SAVE HEAD")
                    );
                }
            }
        }
        Ok(())
    }

    fn read_codes(&mut self, deck: &Deck, file: &TextFile) -> Result<()> {
        let codes = |what: &str| -> Result<[i64; 4]> {
            let mut record = deck.record(file, 4, what)?;
            let mut next = || integer_or_zero(&mut record, what);
            Ok([next()?, next()?, next()?, next()?])
        };
        [_, _, self.heads_unit, self.drawdown_unit] = codes("IHEDFM, IDDNFM, IHEDUN and IDDNUN")?;
        let mut in_any_layer = [false; 4];
        for (period, timing) in deck.periods.iter().enumerate() {
            for step in 0..timing.steps {
                let [form, arrays, print_budget, save_budget] =
                    codes("INCODE, IHDDFL, IBUDFL and ICBCFL for each step")?;
                if form >= 0 {
                    in_any_layer = [false; 4];
                    for _ in 0..if form == 0 { 1 } else { deck.layers } {
                        let layer = codes("Hdpr, Ddpr, Hdsv and Ddsv")?;
                        in_any_layer.iter_mut().zip(layer).for_each(|(any, code)| *any |= code != 0);
                    }
                }
                let [print_heads, print_drawdown, save_heads, save_drawdown] =
                    in_any_layer.map(|any| any && arrays != 0);
                let chosen = [
                    print_heads,
                    print_drawdown,
                    save_heads,
                    save_drawdown,
                    print_budget != 0,
                    save_budget != 0,
                ];
                self.steps.insert((period, step), chosen);
            }
        }
        Ok(())
    }
}

fn read_format(deck: &mut Deck, mut record: Record) -> SaveFormat {
    (0..3).for_each(|_| _ = record.next_word());
    let mut format = record.format().replace(' ', "");
    if RowWriter::new(&format).is_none() {
        format = SaveFormat::USUAL.into();
        let mut fault = record.expected("a format for real numbers, such as (10F9.3)");
        fault.message += &format!("; {format} is used");
        deck.input.report(Diagnostic { severity: Severity::Warning, ..fault });
    }
    SaveFormat {
        format,
        labelled: record
            .rest()
            .to_ascii_uppercase()
            .trim_start_matches(['\'', '"', ' '])
            .starts_with("LABEL"),
    }
}

fn number_after(record: &Record, words: usize) -> Result<i64> {
    let mut record = record.clone();
    for _ in 0..words {
        record.next_word();
    }
    record.integer("a whole number")
}

pub(super) fn write(model: &Writing) -> Option<String> {
    let FlowFiles { heads, drawdown, output_control, heads_format, drawdown_format, .. } = &model.files;
    if output_control.is_empty() && heads.is_none() && drawdown.is_none() {
        return None;
    }
    let mut out = String::new();
    let [heads_unit, drawdown_unit, _] = output_units(model);
    for (subject, unit, format) in
        [("HEAD", heads_unit, heads_format), ("DRAWDOWN", drawdown_unit, drawdown_format)]
    {
        if unit != 0 {
            if let Some(SaveFormat { format, labelled }) = format {
                // MODFLOW takes the format as one word, which ends at a comma unless it is quoted.
                let quote = if format.contains([',', ' ']) { "'" } else { "" };
                put!(
                    out,
                    "{subject} SAVE FORMAT {quote}{format}{quote}{}",
                    if *labelled { " LABEL" } else { "" }
                );
            }
            put!(out, "{subject} SAVE UNIT {unit}");
        }
    }
    put!(out, "COMPACT BUDGET");
    let mut is_silent = !output_control.is_empty();
    for (period, timing) in model.periods.iter().enumerate() {
        for mut output in
            output_control.list(period).iter().copied().filter(|output| output.step < timing.steps)
        {
            put!(out, "PERIOD {} STEP {}", period + 1, output.step + 1);
            for ([action, subject], _) in
                COMMANDS.iter().zip(flags(&mut output)).filter(|(_, chosen)| **chosen)
            {
                put!(out, "  {action} {subject}");
            }
            is_silent = false;
        }
    }
    if is_silent {
        put!(out, "PERIOD 1 STEP 1");
    }
    Some(out)
}
