//! The response matrix as text, as GWM-2005 prints it.

use super::printing::{put, put_column_numbers, put_row, scientific};
use crate::formats::gwm::response_file::{groups, response_scale};
use crate::model::{Management, ResponseMatrix};

pub fn print_response(management: &Management, matrix: &ResponseMatrix) -> String {
    const PER_LINE: usize = 5;
    let [heads, streams, states] = groups(management);
    let tables = [
        ("GWM CONSTRAINT RESPONSE MATRIX", "HEDCON, THEN STRMCON", [heads, streams].concat()),
        ("STATE VARIABLE RESPONSE MATRIX", "STAVAR", states),
    ];
    let mut text = String::new();
    for (title, source, lines) in tables.into_iter().filter(|table| !table.2.is_empty()) {
        put!(text, "  {title}\n    ROWS FOLLOW {source}\n    COLUMNS FOLLOW DECVAR, PER UNIT OF INFLOW");
        put!(text, "{}\n", "-".repeat(55));
        put_column_numbers(&mut text, matrix.columns.len(), PER_LINE, 14);
        for (number, line) in (1..).zip(lines) {
            let response = |(index, column): (usize, &Vec<f64>)| {
                response_scale(management, line, index) * column[line.row]
            };
            let responses: Vec<f64> = matrix.columns.iter().enumerate().map(response).collect();
            put_row(&mut text, number, &responses, PER_LINE, |text, value| {
                text.push_str(&format!(" {:>13}", scientific(value, 6)));
            });
        }
        put!(text);
    }
    text
}
