//! Numbers as Fortran reads them, and as we write them.

/// A whole number. Some writers give it a point and zeros (`1.0`).
pub fn parse_integer(word: &str) -> Option<i64> {
    word.parse().ok().or_else(|| {
        let value = parse_real(word).filter(|value| value.fract() == 0.0 && value.abs() < 1e15)?;
        Some(value as i64)
    })
}

/// A finite number in any of Fortran's forms: `1.`, `5.0d4`, `1.0E+0002`, `2.5-3`.
pub fn parse_real(word: &str) -> Option<f64> {
    match word.parse::<f64>() {
        Ok(value) => value.is_finite().then_some(value),
        Err(_) => parse_field(word, 0, 0),
    }
}

/// NaN or an infinity, as NumPy, Fortran and C's libraries write them.
pub(super) fn is_not_a_number(word: &str) -> bool {
    word.parse::<f64>().is_ok_and(|value| !value.is_finite())
}

/// A number under an edit descriptor: `decimals` apply if it has no point, and the `scale` factor
/// if it has no exponent.
pub(super) fn parse_field(word: &str, decimals: i32, scale: i32) -> Option<f64> {
    let sign = usize::from(word.starts_with(['+', '-']));
    let digits = word.bytes().skip(sign).take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
    let (mantissa, exponent) = word.split_at(sign + digits);
    let implied = if mantissa.contains('.') { 0 } else { decimals };
    let unshifted = implied == 0 && (scale == 0 || !exponent.is_empty());
    if unshifted && let Ok(value) = word.parse::<f64>() {
        return value.is_finite().then_some(value);
    }
    let power: i32 = match exponent {
        "" => -scale,
        _ => exponent.strip_prefix(['e', 'E', 'd', 'D', 'q', 'Q']).unwrap_or(exponent).parse().ok()?,
    };
    format!("{mantissa}e{}", power.checked_sub(implied)?).parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether `chunk`, which has blanks on both sides, looks like `1,5` or `-2,5E-3`.
pub(super) fn has_decimal_comma(chunk: &str) -> bool {
    let Some((whole, fraction)) = chunk.trim_end_matches([',', ';']).split_once(',') else { return false };
    whole.parse::<i64>().is_ok()
        && fraction.starts_with(|first: char| first.is_ascii_digit())
        && parse_real(&format!("{whole}.{fraction}")).is_some()
}

/// Whether `chunk` is one number with its thousands marked: `1,250,000.5` or `1.250.000,5`.
pub(super) fn has_thousands_marks(chunk: &str) -> bool {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = |(mark, point)| {
        let (whole, fraction) = chunk
            .trim_start_matches(['+', '-'])
            .split_once(point)
            .unwrap_or((chunk.trim_start_matches(['+', '-']), ""));
        let Some((first, later)) = whole.split_once(mark) else { return false };
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && later.split(mark).all(|group| group.len() == 3 && is_digits(group))
            && is_digits(first)
            && is_digits(fraction)
    };
    [(',', '.'), ('.', ',')].into_iter().any(is_grouped)
}

/// The shortest text that reads back as exactly `value`: at most 24 of the 30 characters that
/// MODFLOW-2005 allows a number.
pub fn format_number(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// `value` with as many digits as fit `width`, which is at least 7.
pub fn format_to_fit(value: f64, width: usize) -> String {
    let exact = format_number(value);
    if exact.len() <= width {
        return exact;
    }
    let rounded = (0..16).rev().filter_map(|decimals| format!("{value:.decimals$e}").parse().ok());
    let closest_first = std::iter::once(value).chain(rounded).filter(|value| value.is_finite());
    closest_first.flat_map(spellings).find(|text| text.len() <= width).unwrap_or(exact)
}

/// Ways to write one value, the most readable first.
fn spellings(value: f64) -> [String; 4] {
    let (plain, scientific) = (format!("{value}"), format!("{value:e}"));
    let without_zero = if value.abs() < 1.0 { plain.replacen("0.", ".", 1) } else { plain.clone() };
    let without_point = scientific.split_once('.').and_then(|(whole, rest)| {
        let (fraction, power) = rest.split_once('e')?;
        Some(format!("{whole}{fraction}e{}", power.parse::<i32>().ok()? - fraction.len() as i32))
    });
    [plain, scientific.clone(), without_zero, without_point.unwrap_or(scientific)]
}
