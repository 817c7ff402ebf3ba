//! Rows of reals, written as a Fortran format would write them.

use super::format::{Edit, Format};

/// No format for heads needs a wider field or gap, and a deck must not be able to ask for a huge file.
const WIDEST: usize = 60;

pub struct RowWriter(Format);

impl RowWriter {
    /// None unless `format` is one for real numbers.
    pub fn new(format: &str) -> Option<Self> {
        let is_fit = |edit: &Edit| match *edit {
            Edit::Numbers { letters, width, decimals, .. } => {
                letters != "I" && width <= WIDEST && (decimals as usize) < width
            }
            Edit::Skip(width) => width <= WIDEST,
            Edit::Scale(power) => power.abs() <= 30,
            Edit::NextLine => true,
        };
        Format::parse(format).filter(|format| format.edits.iter().all(is_fit)).map(Self)
    }

    /// Appends one row, on as many lines as it takes.
    pub fn write(&self, out: &mut String, mut values: &[f64]) {
        let (mut edits, mut scale) = (self.0.edits(), 0);
        while !values.is_empty() {
            match edits.next() {
                Some(Edit::Numbers { letters, count, width, decimals }) => {
                    let (now, later) = values.split_at(count.min(values.len()));
                    now.iter().for_each(|&value| *out += &field(value, letters, width, decimals, scale));
                    values = later;
                }
                Some(Edit::Skip(width)) => *out += &" ".repeat(width),
                Some(Edit::Scale(power)) => scale = power,
                Some(Edit::NextLine) | None => out.push('\n'),
            }
        }
        out.push('\n');
    }
}

/// A value that does not fit is stars, as in Fortran.
fn field(value: f64, letters: &str, width: usize, decimals: i32, scale: i32) -> String {
    let mut text = match letters {
        "F" => fixed(value * 10_f64.powi(scale), decimals),
        "ES" => exponential(value, decimals, 1),
        "EN" => {
            let leading = digits(value, decimals + 3).1.rem_euclid(3) + 1;
            exponential(value, decimals + leading - 1, leading)
        }
        "G" => match digits(value, decimals).1 + 1 {
            whole if (0..=decimals).contains(&whole) => fixed(value, decimals - whole) + "    ",
            _ => exponential(value, decimals, scale),
        },
        _ => exponential(value, decimals, scale).replace('E', letters),
    };
    if text.len() > width && text.trim_start_matches('-').starts_with("0.") {
        text = text.replacen("0.", ".", 1);
    }
    if text.len() > width { "*".repeat(width) } else { format!("{text:>width$}") }
}

fn fixed(value: f64, decimals: i32) -> String {
    format!("{value:.*}{}", decimals as usize, if decimals == 0 { "." } else { "" })
}

/// The first `count` digits, rounded, and the power of ten of the first.
fn digits(value: f64, count: i32) -> (String, i32) {
    let text = format!("{:.*e}", count.max(1) as usize - 1, value.abs());
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), power.parse().unwrap_or(0))
}

/// Ew.d under a scale factor, which is the number of digits before the point.
fn exponential(value: f64, decimals: i32, scale: i32) -> String {
    let (digits, power) = digits(value, if scale > 0 { decimals + 1 } else { decimals + scale });
    let mantissa = match digits.split_at_checked(scale as usize).filter(|_| scale > 0) {
        Some((whole, fraction)) => format!("{whole}.{fraction}"),
        None => format!("0.{}{digits}", "0".repeat(scale.min(0).unsigned_abs() as usize)),
    };
    let exponent = if value == 0.0 { 0 } else { power + 1 - scale.min(digits.len() as i32) };
    let (sign, letter) = (if value < 0.0 { "-" } else { "" }, if exponent.abs() < 100 { "E" } else { "" });
    format!("{sign}{mantissa}{letter}{exponent:+03}")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As gfortran writes them.
    #[test]
    fn rows_are_laid_out_as_in_fortran() {
        for (format, expected) in [
            ("(3F8.2)", "   49.48   -0.01    0.00\n********\n"),
            ("(4E11.4)", " 0.4948E+02-0.1250E-01 0.0000E+00-0.1000E+31\n"),
            ("(2(1X,1PE10.3))", "  4.948E+01 -1.250E-02\n  0.000E+00 -1.000E+30\n"),
            ("(4ES11.2)", "   4.95E+01  -1.25E-02   0.00E+00  -1.00E+30\n"),
            ("(4EN12.2)", "   49.48E+00  -12.50E-03    0.00E+00   -1.00E+30\n"),
            ("(4G11.4)", "  49.48    -0.1250E-01  0.000    -0.1000E+31\n"),
            ("(1P4D10.2)", "  4.95D+01 -1.25D-02  0.00D+00 -1.00D+30\n"),
        ] {
            let mut text = String::new();
            RowWriter::new(format).unwrap().write(&mut text, &[49.4771, -0.0125, 0.0, -1e30]);
            assert_eq!(text, expected, "{format}");
        }
    }

    #[test]
    fn a_format_that_is_not_for_reals_is_refused() {
        assert!(
            ["(10I5)", "(F999999.2)", "(FREE)", ""]
                .into_iter()
                .all(|format| RowWriter::new(format).is_none())
        );
    }
}
