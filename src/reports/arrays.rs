//! MODFLOW's head and drawdown files, binary or formatted.

use super::binary::{put_integers, put_reals};
use super::printing::{put, scientific};
use super::steps::OutputStep;
use crate::formats::text::RowWriter;
use crate::model::SaveFormat;

/// One array for each layer; of a cross-section, one in all, as layer -1.
pub fn saved(step: &OutputStep, label: &str, values: &[f64], format: Option<&SaveFormat>) -> Vec<u8> {
    let (model, (step_number, period_number)) = (step.model, step.numbers());
    let (first_layer, rows) =
        if model.is_cross_section() { (-1, model.layers()) } else { (1, model.grid.rows()) };
    let columns = model.grid.columns();
    let arrays = (first_layer..).zip(values.chunks(rows * columns));
    let Some(SaveFormat { format, labelled }) = format else {
        let mut bytes = Vec::new();
        for (layer, values) in arrays {
            put_integers(&mut bytes, [step_number as i32, period_number as i32]);
            put_reals(&mut bytes, &[step.period_time, step.state.time]);
            bytes.extend(format!("{label:>16}").bytes());
            put_integers(&mut bytes, [columns as i32, rows as i32, layer]);
            put_reals(&mut bytes, values);
        }
        return bytes;
    };
    let usable = |format| Some((format, RowWriter::new(format)?));
    let (format, writer) = usable(format).or(usable(SaveFormat::USUAL)).expect("the usual format is valid");
    let [period_time, time] = [step.period_time, step.state.time].map(|time| scientific(time, 6));
    let mut text = String::new();
    for (layer, values) in arrays {
        if *labelled {
            let when = format!("{step_number:>5}{period_number:>5}{period_time:>15}{time:>15}");
            put!(text, " {when} {label:>16}{columns:>6}{rows:>6}{layer:>6} {format}");
        }
        values.chunks(columns).for_each(|row| writer.write(&mut text, row));
    }
    text.into_bytes()
}
