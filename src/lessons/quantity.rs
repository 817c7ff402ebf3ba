//! A number as a student types it: with separators, and perhaps with a unit.

use unicode_normalization::UnicodeNormalization;

const FOOT: f64 = 0.3048;
const GALLON: f64 = 0.003_785_411_784;
const DAY: f64 = 86_400.0;

/// Powers of length, time and money.
type Powers = [i32; 3];
const LENGTH: Powers = [1, 0, 0];
const VOLUME: Powers = [3, 0, 0];
const TIME: Powers = [0, 1, 0];
const RATE: Powers = [3, -1, 0];

/// Its names, its size in metres and seconds, and its kind.
const UNITS: [(&[&str], f64, Powers); 18] = [
    (&["m", "metre", "meter"], 1.0, LENGTH),
    (&["mm"], 0.001, LENGTH),
    (&["cm"], 0.01, LENGTH),
    (&["km"], 1000.0, LENGTH),
    (&["ft", "foot", "feet"], FOOT, LENGTH),
    (&["l", "litre", "liter"], 0.001, VOLUME),
    (&["gal", "gallon"], GALLON, VOLUME),
    (&["acre-ft", "acre-foot", "acre-feet"], 43_560.0 * FOOT * FOOT * FOOT, VOLUME),
    (&["s", "sec", "second"], 1.0, TIME),
    (&["min", "minute"], 60.0, TIME),
    (&["h", "hr", "hour"], 3600.0, TIME),
    (&["d", "day"], DAY, TIME),
    (&["y", "yr", "year"], 365.25 * DAY, TIME),
    (&["cfs"], FOOT * FOOT * FOOT, RATE),
    (&["cfd"], FOOT * FOOT * FOOT / DAY, RATE),
    (&["gpm"], GALLON / 60.0, RATE),
    (&["mgd"], 1e6 * GALLON / DAY, RATE),
    (&["$", "dollar", "usd"], 1.0, [0, 0, 1]),
];

/// The number in `text`, in `unit`. If that is empty, any words may follow it. An error is a sentence.
pub(super) fn read(text: &str, unit: &str) -> Result<f64, String> {
    let text = text.nfkc().collect::<String>().replace(['−', '–'], "-");
    let text = text.trim().trim_start_matches(['=', '≈', '~', ' ']).trim_end_matches('.');
    let currency = text.chars().take(2).find(|letter| "$€£¥".contains(*letter));
    let text = currency.map_or(text.to_owned(), |sign| text.replacen(sign, "", 1));
    let (digits, rest) = text.split_at(end_of_number(&text));
    let value = number(digits).ok_or("Type a number, such as 2,500 or 0.25.")?;
    let typed = format!("{}{rest}", currency.map(String::from).unwrap_or_default());
    let unit_plain: String = unit.nfkc().collect();
    // A currency sign before a price leaves the rest of its unit unsaid.
    let is_bare = rest.trim().is_empty() && currency.is_none_or(|sign| unit.starts_with(sign));
    let is_a_noun = unit.is_empty() && !rest.contains(|letter: char| letter.is_ascii_digit());
    if is_bare || is_a_noun || spelling(&typed) == spelling(&unit_plain) {
        return Ok(value);
    }
    match (meaning(&typed), meaning(&unit_plain)) {
        (Some(from), Some(to)) if from.1 == to.1 => Ok(value * from.0 / to.0),
        (Some(_), _) if unit.is_empty() => Ok(value),
        _ if unit.is_empty() => Err("Type one number alone.".to_owned()),
        _ => Err(format!("Give the answer in {unit}.")),
    }
}

fn end_of_number(text: &str) -> usize {
    let is_part = |(at, letter): &(usize, char)| {
        let rest = &text[at + letter.len_utf8()..];
        let digit_follows = rest.starts_with(|next: char| next.is_ascii_digit());
        match letter {
            '0'..='9' | '.' => true,
            ',' | '\'' | '’' | ' ' => digit_follows,
            '+' | '-' => *at == 0 || text[..*at].ends_with(['e', 'E']),
            'e' | 'E' => digit_follows || rest.starts_with(['+', '-']),
            _ => false,
        }
    };
    text.char_indices().find(|found| !is_part(found)).map_or(text.len(), |(at, _)| at)
}

/// A comma groups thousands, as the page prints them, unless it cannot: `0,594`, `12,5` and `2.222,5`.
fn number(digits: &str) -> Option<f64> {
    let is_grouped = |group: &str| group.chars().take_while(char::is_ascii_digit).count() == 3;
    let unsigned = digits.trim_start_matches(['+', '-', ' ']);
    if !unsigned.split([' ', '\'', '’']).skip(1).all(is_grouped) {
        return None;
    }
    let digits = digits.replace([' ', '\'', '’'], "");
    let is_decimal = digits.split_once(',').is_some_and(|(whole, rest)| {
        !rest.contains([',', '.']) && (whole.contains('.') || unsigned.starts_with('0') || !is_grouped(rest))
    });
    let plain = if is_decimal { digits.replace('.', "").replace(',', ".") } else { digits.replace(',', "") };
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

fn spelling(unit: &str) -> String {
    unit.to_lowercase().replace(" per ", "/").replace([' ', '^', '(', ')'], "")
}

/// The size and kind of a unit such as `ft3/d`, `cubic feet per day` or `$ per m3/d`.
fn meaning(unit: &str) -> Option<(f64, Powers)> {
    let unit = unit.trim().to_lowercase().replace("/(", " per ").replace(['^', '(', ')'], "");
    if let Some((above, below)) = unit.split_once(" per ").or_else(|| unit.rsplit_once('/')) {
        let (above, below) = (meaning(above)?, meaning(below)?);
        return Some((above.0 / below.0, [0, 1, 2].map(|kind| above.1[kind] - below.1[kind])));
    }
    let cubed = unit.strip_suffix('3').or(unit.strip_prefix("cubic ")).map(|name| (name, 3));
    let squared = unit.strip_suffix('2').or(unit.strip_prefix("square ")).map(|name| (name, 2));
    let (name, power) = cubed.or(squared).unwrap_or((&unit, 1));
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(name);
    let (_, size, powers) =
        UNITS.iter().find(|(names, ..)| names.contains(&name) || names.contains(&singular))?;
    Some((size.powi(power), powers.map(|kind| kind * power)))
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for (text, unit, value) in [
            ("2,222 ft³/d", "ft³/d", 2222.0),
            ("14,124 ft³", "ft³", 14124.0),
            (" ≈ 14 124 ft^3.", "ft³", 14124.0),
            ("2222 cubic feet per day", "ft³/d", 2222.0),
            ("-$1,552", "$", -1552.0),
            ("$−1,552.50", "$", -1552.5),
            ("$0.594", "$ per ft³/d", 0.594),
            ("0,594 $/(ft3/d)", "$ per ft³/d", 0.594),
            ("0.594 $/ft³/d", "$ per ft³/d", 0.594),
            ("-27,273 ft3/ft", "ft³ per ft", -27273.0),
            ("12,5", "m", 12.5),
            ("2.222,5", "m", 2222.5),
            ("2.87e6", "ft³", 2.87e6),
            ("3 wells", "", 3.0),
            ("3 m3/d", "", 3.0),
            ("40%", "%", 40.0),
            ("10 L/s", "m³/d", 864.0),
            ("1 cfs", "ft³/d", 86_400.0),
            ("3.048 m", "ft", 10.0),
        ] {
            let found = read(text, unit);
            assert!(
                found.as_ref().is_ok_and(|found| (found - value).abs() < 1e-9 * value.abs()),
                "{text}: {found:?}"
            );
        }
    }

    #[test]
    fn what_is_no_number_or_of_another_kind_is_refused() {
        assert_eq!(read("2,222 ft", "ft³/d").unwrap_err(), "Give the answer in ft³/d.");
        for (text, unit) in
            [("", ""), ("many", ""), ("3 or 4", ""), ("3 4", ""), ("1e999", ""), ("$5", "m"), ("é", "")]
        {
            assert!(read(text, unit).is_err(), "{text}");
        }
    }
}
