//! What a column holds, by the words of its heading.

use gwm::model::{LengthUnit, RateUnit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Name,
    X,
    Y,
    Row,
    Column,
    Layer,
    ScreenTop,
    ScreenBottom,
    Ground,
    Rate,
    Cost,
    /// A well's direction, or what a limit bounds.
    Kind,
    Bound,
    Relation,
    Period,
}

/// A heading in lower case, split where letters end, and where a capital starts a word.
pub struct Words(Vec<String>);

impl Words {
    pub fn of(heading: &str) -> Self {
        let (mut spaced, mut last) = (String::new(), ' ');
        for letter in heading.chars() {
            spaced.extend((last.is_lowercase() && letter.is_uppercase()).then_some(' '));
            spaced.extend(letter.to_lowercase());
            last = letter;
        }
        Self(
            spaced
                .split(|letter: char| !letter.is_alphabetic())
                .filter(|word| !word.is_empty())
                .map(Into::into)
                .collect(),
        )
    }

    /// Whether it has any of the words in `list`.
    pub fn has(&self, list: &str) -> bool {
        list.split(' ').any(|word| self.0.iter().any(|own| own == word))
    }

    pub fn length_unit(&self) -> Option<LengthUnit> {
        let units = [
            (LengthUnit::Feet, "ft feet foot ftbgs ftbgl ftamsl fbgs"),
            (LengthUnit::Meters, "m metres meters mbgl mbgs masl mamsl maod mahd"),
            (LengthUnit::Centimeters, "cm"),
        ];
        units.into_iter().find(|(_, spellings)| self.has(spellings)).map(|unit| unit.0)
    }

    /// None if the words do not tell a depth from an elevation.
    pub fn is_depth(&self) -> Option<bool> {
        let is_depth = self.has("depth below bgs bgl mbgl mbgs ftbgs ftbgl fbgs");
        let is_elevation =
            self.has("elev elevation above asl masl amsl mamsl ftamsl msl aod maod ahd mahd navd rl");
        (is_depth != is_elevation).then_some(is_depth)
    }
}

impl Role {
    pub fn of(heading: &str) -> Option<Self> {
        let words = Words::of(heading);
        let has = |list| words.has(list);
        let (is_short, is_of_screen) =
            (words.0.len() <= 2, has("screen screened scr perf open interval filter"));
        Some(match () {
            () if has("x easting eastings east lon long longitude lng xcoord utme utmx rechtswert") => {
                Self::X
            }
            () if has("y northing northings north lat latitude ycoord utmn utmy hochwert") => Self::Y,
            () if has("e") && (has("utm") || is_short) => Self::X,
            () if has("n") && (has("utm") || is_short) => Self::Y,
            () if has("casing toc date status") => return None,
            () if has("top tos") || is_of_screen && has("from upper start") => Self::ScreenTop,
            () if has("bottom bot botm base bos") || is_of_screen && has("to lower end") => {
                Self::ScreenBottom
            }
            () if has("cost price") => {
                return (!has("build fixed capital drilling installation")).then_some(Self::Cost);
            }
            () if has("head level drawdown target bound") && !has("ground land") => Self::Bound,
            () if has("depth") && has("water") => Self::Bound,
            () if has("ground surface land collar gse elevation elev z") => Self::Ground,
            () if has("min minimum")
                && RateUnit::split_off(heading)
                    .is_none_or(|(rest, _)| Words::of(rest).has("min minimum")) =>
            {
                return None;
            }
            () if has("rate capacity yield q qmax pumping pumpage discharge flow max maximum") => Self::Rate,
            () if RateUnit::split_off(heading).is_some() => Self::Rate,
            () if has("relation sense operator") => Self::Relation,
            () if has("type kind direction purpose use measure") => Self::Kind,
            () if has("layer lay") => Self::Layer,
            () if has("row") => Self::Row,
            () if has("column col") => Self::Column,
            () if has("period") => Self::Period,
            () if has("name id label wellid wellname")
                || is_short && has("well bore borehole point site") && !has("depth radius diameter") =>
            {
                Self::Name
            }
            () if has("limit value") => Self::Bound,
            () => return None,
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::X => "X",
            Self::Y => "Y",
            Self::Row => "Row",
            Self::Column => "Column",
            Self::Layer => "Layer",
            Self::ScreenTop => "Screen top",
            Self::ScreenBottom => "Screen bottom",
            Self::Ground => "Ground level",
            Self::Rate => "Maximum rate",
            Self::Cost => "Unit cost",
            Self::Kind => "Kind",
            Self::Bound => "Limit",
            Self::Relation => "Relation",
            Self::Period => "Period",
        }
    }

    pub fn is_number(self) -> bool {
        !matches!(self, Self::Name | Self::Kind | Self::Relation | Self::Period)
    }
}
