//! Lines of text, and numbers as Fortran prints them.

use std::fmt::{self, Write};

/// Adds a formatted line to a `String`.
macro_rules! put {
    ($text:expr) => {
        $text.push('\n')
    };
    ($text:expr, $($format:tt)+) => {
        $crate::reports::printing::put_line(&mut $text, format_args!($($format)+))
    };
}
pub(super) use put;

pub fn put_line(text: &mut String, line: fmt::Arguments) {
    text.write_fmt(line).expect("a string takes any text");
    text.truncate(text.trim_end_matches(' ').len());
    text.push('\n');
}

/// Adds sentences, indented and broken into lines.
pub fn put_paragraph(text: &mut String, paragraph: &str) {
    const WIDTH: usize = 78;
    let mut line = String::from(" ");
    for word in paragraph.split_whitespace() {
        if line.len() > 1 && line.len() + word.len() >= WIDTH {
            put!(*text, "{line}");
            line.truncate(1);
        }
        line.extend([" ", word]);
    }
    put!(*text, "{line}");
}

/// Fortran's ES format: `1.0774E+03`.
pub fn scientific(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$E}", value + 0.0);
    let Some((mantissa, exponent)) = text.split_once('E') else { return text };
    let (sign, digits) = exponent.strip_prefix('-').map_or(('+', exponent), |digits| ('-', digits));
    format!("{mantissa}E{sign}{digits:0>2}")
}

/// Adds ` value` in 12 columns, with four decimals where that shows it well.
/// A listing can hold millions of heads, which the standard formatter would take longer to print than to solve.
pub fn put_fixed(text: &mut String, value: f64) {
    if !(value == 0.0 || (0.01..99_999.0).contains(&value.abs())) {
        return text.push_str(&format!(" {:>11}", scientific(value, 4)));
    }
    let mut field = [b' '; 12];
    let mut rest = (value.abs() * 1e4 + 0.5) as u32;
    let mut position = field.len();
    while rest > 0 || position > 6 {
        position -= 1;
        if position == 7 {
            field[position] = b'.';
        } else {
            field[position] = b'0' + (rest % 10) as u8;
            rest /= 10;
        }
    }
    if value < 0.0 {
        field[position - 1] = b'-';
    }
    text.push_str(str::from_utf8(&field).expect("digits are ASCII"));
}

/// Column numbers and a dotted rule, as above MODFLOW's arrays.
pub fn put_column_numbers(text: &mut String, count: usize, per_line: usize, width: usize) {
    for first in (1..=count).step_by(per_line) {
        let numbers = (first..=count).take(per_line).map(|number| format!("{number:>width$}"));
        put!(*text, "      {}", numbers.collect::<String>());
    }
    put!(*text, " {}", ".".repeat(5 + width * count.min(per_line)));
}

/// A numbered row of an array, wrapped.
pub fn put_row(
    text: &mut String,
    number: usize,
    values: &[f64],
    per_line: usize,
    put_value: fn(&mut String, f64),
) {
    for (line, values) in values.chunks(per_line).enumerate() {
        text.push_str(&if line == 0 { format!("{number:>5} ") } else { " ".repeat(6) });
        values.iter().for_each(|&value| put_value(text, value));
        text.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exponents_have_a_sign_and_two_digits_or_more() {
        let printed = [1077.39, -0.0, -9.99996e-3, 1e-100].map(|value| scientific(value, 4));
        assert_eq!(printed, ["1.0774E+03", "0.0000E+00", "-1.0000E-02", "1.0000E-100"]);
    }

    #[test]
    fn the_quick_formatter_agrees_with_the_standard_one() {
        for value in [0.0, 0.01, -0.5, 9.99996, 49.47712, -99_998.123_44] {
            let mut text = String::new();
            put_fixed(&mut text, value);
            assert_eq!(text, format!("{value:12.4}"));
        }
    }
}
