//! Tables and numbers for people to read.

/// A summary shows no more rows of one table than this.
const MAX_ROWS: usize = 40;

/// `rows` under `headings`, after a blank line; nothing if there are no rows. The first `labels` columns
/// are aligned left and the rest right, and a column with nothing in it is left out.
pub fn table<const N: usize>(
    headings: [&str; N],
    labels: usize,
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let mut rows = rows.into_iter();
    let shown: Vec<_> = rows.by_ref().take(MAX_ROWS).collect();
    if shown.is_empty() {
        return String::new();
    }
    let widths: Vec<_> = (0..N)
        .map(|column| (column, shown.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)))
        .filter(|&(_, width)| width > 0)
        .map(|(column, width)| (column, width.max(headings[column].chars().count())))
        .collect();
    let line = |row: &[String; N]| {
        let cells = widths.iter().map(|&(column, width)| match &row[column] {
            cell if column < labels => format!("  {cell:<width$}"),
            cell => format!("  {cell:>width$}"),
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    let rule: String = widths.iter().map(|&(_, width)| format!("  {}", "─".repeat(width))).collect();
    let body: String = shown.iter().map(line).collect();
    let rest = match rows.count() {
        0 => String::new(),
        more => format!("  … and {} more, which --json lists\n", figure(more as f64)),
    };
    format!("\n{}{rule}\n{body}{rest}", line(&headings.map(str::to_owned)))
}

/// Seven significant digits, as in GWM's report, with thousands grouped.
pub fn figure(value: f64) -> String {
    if value == 0.0 {
        return "0".to_owned();
    }
    if !(1e-4..1e12).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals = (6.0 - value.abs().log10().floor()).max(0.0) as usize;
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let mut text = String::from(if value < 0.0 { "-" } else { "" });
    for (place, digit) in whole.char_indices() {
        if place > 0 && (whole.len() - place) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    match fraction.trim_end_matches('0') {
        "" => text,
        fraction => format!("{text}.{fraction}"),
    }
}

/// "1 well", "2 wells".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", figure(count as f64), if count == 1 { "" } else { "s" })
}

/// Each count that is not zero, with its noun.
pub fn listed(counts: &[(usize, &str)]) -> String {
    let present = counts.iter().filter(|(count, _)| *count > 0);
    present.map(|&(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(", ")
}

/// "A, B, C and 40 more".
pub fn first_few<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let first = names.by_ref().take(8).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {} more", figure(more as f64)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_have_seven_digits_and_no_padding() {
        let found = [2865654.7, -63598.114, 100.0, 0.00375, -0.0, 2.8e-6, 999.99999].map(figure);
        assert_eq!(found, ["2,865,655", "-63,598.11", "100", "0.00375", "0", "2.800e-6", "1,000"]);
    }

    #[test]
    fn a_table_drops_empty_columns_and_counts_the_rows_it_leaves_out() {
        let rows = (0..45).map(|row| [format!("w{row}"), String::new(), row.to_string()]);
        let text = table(["Name", "Note", "Rate"], 2, rows);
        assert!(text.starts_with("\n  Name  Rate\n  ────  ────\n  w0       0\n"), "{text}");
        assert!(text.ends_with("  w39     39\n  … and 5 more, which --json lists\n"), "{text}");
    }
}
