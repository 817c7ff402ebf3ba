//! The units in which people give rates. A project holds every rate in its model's own.

use serde::{Deserialize, Serialize};

use super::{FlowModel, LengthUnit, TimeUnit};

const FOOT: f64 = 0.3048;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;
/// The US gallon, of 231 cubic inches.
const GALLON: f64 = CUBIC_FOOT * 231.0 / 1728.0;
const ACRE_FOOT: f64 = 43_560.0 * CUBIC_FOOT;
const DAY: f64 = 86_400.0;
/// MODFLOW's.
const YEAR: f64 = 365.25 * DAY;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum RateUnit {
    /// The model's length cubed, per its time.
    #[default]
    ModelUnits,
    LitresPerSecond,
    LitresPerMinute,
    CubicMetresPerSecond,
    CubicMetresPerHour,
    CubicMetresPerDay,
    MegalitresPerDay,
    GallonsPerMinute,
    GallonsPerDay,
    MillionGallonsPerDay,
    CubicFeetPerSecond,
    CubicFeetPerDay,
    AcreFeetPerYear,
}

/// A unit, its symbol, its size in m³/s, and its other spellings as [`simplified`] leaves them.
const UNITS: [(RateUnit, &str, f64, &str); 12] = [
    (RateUnit::LitresPerSecond, "L/s", 1e-3, "lps"),
    (RateUnit::LitresPerMinute, "L/min", 1e-3 / 60.0, "lpm"),
    (RateUnit::CubicMetresPerSecond, "m³/s", 1.0, "cms cumec cumecs"),
    (RateUnit::CubicMetresPerHour, "m³/h", 1.0 / 3600.0, "cmh"),
    (RateUnit::CubicMetresPerDay, "m³/d", 1.0 / DAY, "cmd kl/d"),
    (RateUnit::MegalitresPerDay, "ML/d", 1e3 / DAY, ""),
    (RateUnit::GallonsPerMinute, "gpm", GALLON / 60.0, "gal/min usgpm"),
    (RateUnit::GallonsPerDay, "gpd", GALLON / DAY, "gal/d"),
    (RateUnit::MillionGallonsPerDay, "MGD", 1e6 * GALLON / DAY, "mgal/d"),
    (RateUnit::CubicFeetPerSecond, "ft³/s", CUBIC_FOOT, "cfs cusec cusecs"),
    (RateUnit::CubicFeetPerDay, "ft³/d", CUBIC_FOOT / DAY, "cfd"),
    (RateUnit::AcreFeetPerYear, "ac-ft/yr", ACRE_FOOT / YEAR, "afy afa af/yr"),
];

impl RateUnit {
    /// All but the model's own.
    pub fn named() -> impl Iterator<Item = Self> {
        UNITS.iter().map(|unit| unit.0)
    }

    /// None for the model's own.
    pub fn symbol(self) -> Option<&'static str> {
        UNITS.iter().find(|unit| unit.0 == self).map(|unit| unit.1)
    }

    /// How many of the model's own units make one of these. None if its length or its time is undefined.
    pub fn factor(self, flow: &FlowModel) -> Option<f64> {
        self.factor_in(flow.grid.length_unit, flow.time_unit)
    }

    pub fn factor_in(self, length: LengthUnit, time: TimeUnit) -> Option<f64> {
        let Some(&(_, _, size, _)) = UNITS.iter().find(|unit| unit.0 == self) else { return Some(1.0) };
        let factor = size * time.seconds()? / length.metres()?.powi(3);
        // So that a model's own unit, by its name, changes no digit.
        Some(if (factor - 1.0).abs() < 1e-12 { 1.0 } else { factor })
    }

    /// The unit that all of `text` spells: `L/s`, `l/sec`, `m3/day`, `gallons per minute`, `AFY`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = simplified(text);
        let spells = |symbol: &str, others: &str| {
            simplified(symbol)
                .chars()
                .chain([' '])
                .chain(others.chars())
                .collect::<String>()
                .split(' ')
                .any(|spelling| !text.is_empty() && (spelling == text || spelling.replace('/', "") == text))
        };
        UNITS.iter().find(|unit| spells(unit.1, unit.3)).map(|unit| unit.0)
    }

    /// What stands before the unit that ends `text`, and that unit: `12 L/s`, `12gpm`, `Yield (m³/d)`, `rate_lps`.
    pub fn split_off(text: &str) -> Option<(&str, Self)> {
        let text = text.trim_end_matches([' ', ')', ']', '.']);
        let starts_word = |&at: &usize| {
            let (before, rest) = text.split_at(at);
            rest.len() <= 40
                && rest.starts_with(char::is_alphabetic)
                && !before.ends_with(char::is_alphabetic)
        };
        text.char_indices().map(|(at, _)| at).filter(starts_word).find_map(|at| {
            let unit = Self::parse(&text[at..])?;
            Some((text[..at].trim_end_matches([' ', '\u{a0}', '(', '[', '_', ',']), unit))
        })
    }
}

/// In lower case, with each word at its shortest, and nothing between words but `/`.
fn simplified(text: &str) -> String {
    let text = text.to_lowercase().replace('³', "3").replace('/', " / ");
    let (mut short, mut is_cubic) = (String::new(), false);
    for word in text.split([' ', '\u{a0}', '_', '-', '.', '^', '·']).filter(|word| !word.is_empty()) {
        short += match word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word) {
            "cubic" | "cu" => {
                is_cubic = true;
                continue;
            }
            "per" | "a" if !short.ends_with('/') => "/",
            "litre" | "liter" => "l",
            "megalitre" | "megaliter" => "ml",
            "metre" | "meter" | "million" => "m",
            "feet" | "foot" => "ft",
            "acre" => "ac",
            "gallon" | "gal" => "gal",
            "second" | "sec" => "s",
            "minute" | "min" => "min",
            "hour" | "hr" | "hrs" => "h",
            "day" => "d",
            "year" | "y" | "a" => "yr",
            _ => word,
        };
        if std::mem::take(&mut is_cubic) {
            short.push('3');
        }
    }
    short
}

impl LengthUnit {
    /// Its size in metres.
    pub fn metres(self) -> Option<f64> {
        match self {
            Self::Undefined => None,
            Self::Feet => Some(FOOT),
            Self::Meters => Some(1.0),
            Self::Centimeters => Some(0.01),
        }
    }
}

impl TimeUnit {
    /// Its size in seconds.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Undefined => None,
            Self::Seconds => Some(1.0),
            Self::Minutes => Some(60.0),
            Self::Hours => Some(3600.0),
            Self::Days => Some(DAY),
            Self::Years => Some(YEAR),
        }
    }
}
