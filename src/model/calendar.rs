//! The dates of stress periods, and the years that they fall in.

use std::fmt;
use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::Offset;
use serde::{Deserialize, Serialize};

use super::{Project, TimeUnit};

const SECONDS_A_DAY: i64 = 86_400;
const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// A day of the Gregorian calendar. Months and days count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Date {
    pub year: i16,
    pub month: i8,
    pub day: i8,
}

impl Date {
    /// From `2027-04-01`, or `2027-04` for the first of the month.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.trim().split('-').map(|part| part.parse::<usize>().ok());
        let year = parts.next()?.filter(|year| (1000..9999).contains(year))? as i16;
        let [month, day] = [parts.next()?, parts.next().unwrap_or(Some(1))].map(|part| part?.try_into().ok());
        let date = Self { year, month: month?, day: day? };
        (parts.next().is_none() && date.number().is_some()).then_some(date)
    }

    /// Days since 1970 began; none if there is no such date.
    fn number(self) -> Option<i64> {
        let midnight = jiff::civil::Date::new(self.year, self.month, self.day).ok()?.to_datetime(Time::MIN);
        Some(Offset::UTC.to_timestamp(midnight).ok()?.as_second() / SECONDS_A_DAY)
    }

    fn numbered(number: i64) -> Option<Self> {
        let moment =
            Offset::UTC.to_datetime(Timestamp::from_second(number.checked_mul(SECONDS_A_DAY)?).ok()?);
        Some(Self { year: moment.year(), month: moment.month(), day: moment.day() })
    }

    /// The same day so many months on, or the last of a month that is too short for it.
    pub fn months_later(self, months: usize) -> Option<Self> {
        let months = months.checked_add(usize::try_from(self.month).ok()?.checked_sub(1)?)?;
        let (year, month) = (self.year.checked_add((months / 12).try_into().ok()?)?, (months % 12) as i8 + 1);
        let days = jiff::civil::Date::new(year, month, 1).ok()?.days_in_month();
        Some(Self { year, month, day: self.day.min(days) })
    }

    pub fn days_later(self, days: i64) -> Option<Self> {
        Self::numbered(self.number()?.checked_add(days)?)
    }

    pub fn days_since(self, earlier: Self) -> Option<i64> {
        Some(self.number()? - earlier.number()?)
    }

    /// `Apr 2027`.
    pub fn month_label(self) -> String {
        let name = usize::try_from(self.month).ok().and_then(|month| MONTHS.get(month.checked_sub(1)?));
        format!("{} {}", name.unwrap_or(&""), self.year)
    }

    /// `15 Apr 2027`.
    pub fn label(self) -> String {
        format!("{} {}", self.day, self.month_label())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

/// When each stress period starts. Times are in the model's unit, from the start of the first period.
#[derive(Clone, Debug, PartialEq)]
pub struct Calendar {
    /// None also if the model's time has no unit.
    start: Option<Date>,
    unit: TimeUnit,
    /// One more than there are periods.
    edges: Vec<f64>,
    /// When the first transient period starts; 0 if all are steady.
    first_change: f64,
}

/// A calendar year. Without dates it is 365 days, from the first transient period or the end of the last year.
#[derive(Clone, Debug, PartialEq)]
pub struct Year {
    /// `2027`, or `Year 1`.
    pub label: String,
    pub times: Range<f64>,
}

impl Project {
    pub fn calendar(&self) -> Calendar {
        let mut edges = vec![0.0];
        for period in &self.flow.periods {
            edges.push(edges[edges.len() - 1] + period.length);
        }
        let first_change = edges[self.flow.periods.iter().position(|period| !period.steady).unwrap_or(0)];
        Calendar {
            edges,
            first_change,
            ..Calendar::starting(self.management.start_date, self.flow.time_unit)
        }
    }
}

impl Calendar {
    /// A model that lasts longer has no years to cap.
    pub const MOST_YEARS: usize = 200;

    /// One of no periods, to turn dates into times.
    pub fn starting(start: Option<Date>, unit: TimeUnit) -> Self {
        Self {
            start: start.filter(|_| unit != TimeUnit::Undefined),
            unit,
            edges: vec![0.0],
            first_change: 0.0,
        }
    }

    pub fn start(&self) -> Option<Date> {
        self.start
    }

    /// The times at which `period` starts and ends; an empty range if there is no such period.
    pub fn times(&self, period: usize) -> Range<f64> {
        self.edges.get(period..=period.saturating_add(1)).map_or(0.0..0.0, |edges| edges[0]..edges[1])
    }

    pub fn end(&self) -> f64 {
        self.edges[self.edges.len() - 1]
    }

    /// None for years, which differ in length.
    fn day(&self) -> Option<f64> {
        match self.unit {
            TimeUnit::Seconds => Some(86_400.0),
            TimeUnit::Minutes => Some(1440.0),
            TimeUnit::Hours => Some(24.0),
            TimeUnit::Days => Some(1.0),
            TimeUnit::Years | TimeUnit::Undefined => None,
        }
    }

    /// The days from the start to its anniversary after `years`, and those of the year that begins then.
    fn anniversary(&self, years: usize) -> Option<[f64; 2]> {
        let start = self.start?;
        let days = |years: usize| start.months_later(years.checked_mul(12)?)?.days_since(start);
        let passed = days(years)?;
        Some([passed as f64, (days(years + 1)? - passed) as f64])
    }

    /// The day in which `time` falls.
    pub fn date(&self, time: f64) -> Option<Date> {
        let days = match self.day() {
            Some(day) => time / day,
            None => self.anniversary(time as usize).map(|[passed, length]| passed + time.fract() * length)?,
        };
        // A sum of rounded lengths may fall just short of midnight.
        self.start?.days_later((days + 1e-4).floor() as i64)
    }

    /// When `date` begins.
    pub fn time(&self, date: Date) -> Option<f64> {
        let start = self.start?;
        let days = date.days_since(start)? as f64;
        if let Some(day) = self.day() {
            return Some(days * day);
        }
        let years =
            (date.year - start.year - i16::from((date.month, date.day) < (start.month, start.day))).max(0);
        let [passed, length] = self.anniversary(years as usize)?;
        Some(f64::from(years) + (days - passed) / length)
    }

    /// `Apr 2027` for a calendar month, `2027` for a year, and otherwise the day on which the period starts.
    pub fn period_label(&self, period: usize) -> Option<String> {
        let times = self.times(period);
        let (first, next) = (self.date(times.start)?, self.date(times.end));
        Some(match (first.month, first.day) {
            (1, 1) if next == first.months_later(12) => first.year.to_string(),
            (_, 1) if next == first.months_later(1) => first.month_label(),
            _ => first.label(),
        })
    }

    /// Those that the periods reach into; none if time has no unit.
    pub fn years(&self) -> Vec<Year> {
        let length = self.day().map_or(1.0, |day| 365.0 * day);
        let (mut years, mut from) = (Vec::new(), if self.start.is_some() { 0.0 } else { self.first_change });
        while self.unit != TimeUnit::Undefined && from < self.end() * (1.0 - 1e-9) {
            let count = years.len() + 1;
            let (label, to) = match self.start {
                None => {
                    // Twelve months of 30 days, or four seasons of 91, are meant as a year.
                    let miss = |edge: &f64| (edge - from - length).abs();
                    let nearest = self.edges.iter().copied().min_by(|a, b| miss(a).total_cmp(&miss(b)));
                    let end = nearest.filter(|edge| miss(edge) <= length / 60.0);
                    (format!("Year {count}"), end.or(Some(from + length)))
                }
                Some(start) => {
                    let next = Date { year: start.year.saturating_add(count as i16), month: 1, day: 1 };
                    ((next.year - 1).to_string(), self.time(next))
                }
            };
            let Some(to) = to.filter(|_| count <= Self::MOST_YEARS) else { return Vec::new() };
            years.push(Year { label, times: from..to });
            from = to;
        }
        years
    }

    /// How long `periods` last within `year`.
    pub fn time_within(&self, periods: &[usize], year: &Year) -> f64 {
        let part = |&period: &usize| {
            let times = self.times(period);
            let shared = times.end.min(year.times.end) - times.start.max(year.times.start);
            if shared > 1e-9 * year.times.end { shared } else { 0.0 }
        };
        periods.iter().map(part).sum()
    }
}
