//! Well-known text, in ESRI's dialect and the OGC's two, as the terms of a PROJ string.
//!
//! The library proj4wkt cannot be linked into the page: on wasm32 it exports a `main` of its own.

use std::iter::Peekable;
use std::str::Chars;

use super::crs::Terms;
use super::datums;

/// A method's names, in lower case and with letters and digits alone, and its terms.
const METHODS: [(&[&str], &str); 12] = [
    (&["transversemercator", "gausskruger"], "proj=tmerc"),
    (&["transversemercatorsouthorientated"], "proj=tmerc axis=wsu"),
    (&["lambertconformalconic", "lambertconformalconic1sp", "lambertconformalconic2sp"], "proj=lcc"),
    (&["lambertconicconformal1sp", "lambertconicconformal2sp"], "proj=lcc"),
    (&["albers", "albersconicequalarea", "albersequalarea"], "proj=aea"),
    (&["lambertazimuthalequalarea"], "proj=laea"),
    (&["doublestereographic", "obliquestereographic"], "proj=sterea"),
    (&["hotineobliquemercatorazimuthcenter", "hotineobliquemercatorvariantb"], "proj=omerc"),
    (
        &[
            "hotineobliquemercator",
            "hotineobliquemercatorazimuthnaturalorigin",
            "hotineobliquemercatorvarianta",
        ],
        "proj=omerc no_uoff",
    ),
    (&["mercator", "mercator1sp", "mercator2sp", "mercatorvarianta", "mercatorvariantb"], "proj=merc"),
    (&["cassini", "cassinisoldner"], "proj=cass"),
    (&["polyconic", "americanpolyconic"], "proj=poly"),
];
const WEB_MERCATOR: [&str; 2] = ["mercatorauxiliarysphere", "popularvisualisationpseudomercator"];

/// A term, and the starts of the names of its parameter.
const PARAMETERS: [(&str, &[&str]); 9] = [
    ("lat_1", &["standardparallel1", "latitudeof1st"]),
    ("lat_2", &["standardparallel2", "latitudeof2nd"]),
    (
        "lat_0",
        &[
            "latitudeoforigin",
            "latitudeofcenter",
            "latitudeofnatural",
            "latitudeoffalse",
            "latitudeofprojection",
        ],
    ),
    ("lon_0", &["centralmeridian", "longitudeof"]),
    ("x_0", &["falseeasting", "eastingat"]),
    ("y_0", &["falsenorthing", "northingat"]),
    ("k_0", &["scalefactor"]),
    ("alpha", &["azimuth"]),
    ("gamma", &["rectifiedgridangle", "anglefromrectified"]),
];

/// No real text is half as deep.
const DEEPEST: usize = 16;

/// `KEYWORD["name", 1, 2, CHILD[..]]`.
#[derive(Default)]
struct Node {
    keyword: String,
    values: Vec<String>,
    children: Vec<Node>,
}

pub(super) fn terms(wkt: &str) -> Result<Terms, String> {
    let root = Node::read(&mut wkt.chars().peekable(), 0).ok_or("the WKT is damaged or cut short")?;
    let projected = root.find(&["PROJCS", "PROJCRS", "PROJECTEDCRS"]);
    let geographic = projected.unwrap_or(&root).find(&["GEOGCS", "GEOGCRS", "BASEGEOGCRS", "BASEGEODCRS"]);
    let geographic = geographic.ok_or("the WKT is of a kind of coordinate system that is not known here")?;
    let degrees = geographic.unit().map_or(1.0, f64::to_degrees);
    let mut terms = match projected {
        None if (degrees - 1.0).abs() > 1e-9 => return Err("its angles are not in degrees".into()),
        None => Terms::of_proj("proj=longlat"),
        Some(projected) => {
            let stated = projected.child(&["EXTENSION"]).filter(|extension| extension.name() == "proj4");
            if let Some(text) = stated.and_then(|extension| extension.values.get(1)) {
                return Ok(Terms::of_proj(text));
            }
            let method = projected.find(&["PROJECTION", "METHOD"]).ok_or("the WKT names no projection")?;
            if WEB_MERCATOR.contains(&method.name().as_str()) {
                return Terms::of("EPSG:3857");
            }
            projection(projected, method, degrees)?
        }
    };
    add_datum(&mut terms, geographic).ok_or("the WKT has no ellipsoid")?;
    Ok(terms)
}

/// `degrees` is the unit of the angles that name none.
fn projection(projected: &Node, method: &Node, degrees: f64) -> Result<Terms, String> {
    let unknown =
        |what: &str, node: &Node| format!("the {what} \"{}\" is not known here", node.values.concat());
    let known = METHODS.iter().find(|(names, _)| names.contains(&method.name().as_str()));
    let mut terms = Terms::of_proj(known.ok_or_else(|| unknown("projection", method))?.1);
    let metres = projected.unit().ok_or("the WKT has no unit of length")?;
    terms.set("to_meter", metres);
    let holder = projected.child(&["CONVERSION"]).unwrap_or(projected);
    for parameter in holder.children.iter().filter(|child| child.keyword == "PARAMETER") {
        let known = PARAMETERS
            .iter()
            .find(|(_, starts)| starts.iter().any(|start| parameter.name().starts_with(start)));
        let ((term, _), value) =
            known.zip(parameter.number(1)).ok_or_else(|| unknown("parameter", parameter))?;
        let unit = match *term {
            "k_0" => 1.0,
            "x_0" | "y_0" => parameter.unit().unwrap_or(metres),
            _ => parameter.unit().map_or(degrees, f64::to_degrees),
        };
        // A degree is given in radians, to fifteen digits.
        terms.set(term, if (unit - 1.0).abs() < 1e-12 { value } else { value * unit });
    }
    let mut copy = |from: &str, to: &str| {
        let value = terms.get(from).filter(|_| terms.get(to).is_none()).map(str::to_owned);
        value.into_iter().for_each(|value| terms.set(to, value));
    };
    match known.map(|known| known.1) {
        Some("proj=lcc") => copy("lat_0", "lat_1"),
        Some("proj=merc") => copy("lat_1", "lat_ts"),
        Some("proj=omerc" | "proj=omerc no_uoff") => {
            copy("lon_0", "lonc");
            copy("alpha", "gamma");
        }
        _ => {}
    }
    // Switzerland's and Hungary's.
    if [terms.get("alpha"), terms.get("gamma"), terms.get("no_uoff")] == [Some("90"), Some("90"), None] {
        terms.set("proj", "somerc");
    }
    Ok(terms)
}

fn add_datum(terms: &mut Terms, geographic: &Node) -> Option<()> {
    let datum = geographic.child(&["DATUM", "ENSEMBLE"])?;
    let ellipsoid = datum.child(&["SPHEROID", "ELLIPSOID"])?;
    let radius = ellipsoid.number(1)? * ellipsoid.unit().unwrap_or(1.0);
    terms.set("a", radius);
    match ellipsoid.number(2)? {
        0.0 => terms.set("b", radius),
        inverse_flattening => terms.set("rf", inverse_flattening),
    }
    if let Some(shift) = datum.child(&["TOWGS84"]) {
        terms.set("towgs84", shift.values.join(","));
    } else if let Some(known) = datums::geographic_code(datum.values.first()?).and_then(Terms::of_code) {
        terms.take_datum_of(&known);
    }
    let meridian = geographic.child(&["PRIMEM"]).and_then(|meridian| {
        Some(meridian.number(1)? * meridian.unit().map_or(1.0, f64::to_degrees))
            .filter(|&degrees| degrees != 0.0)
    });
    meridian.into_iter().for_each(|degrees| terms.set("pm", degrees));
    Some(())
}

impl Node {
    /// What stands before the next closing bracket, or at depth 0 before the end.
    fn read(text: &mut Peekable<Chars>, depth: usize) -> Option<Self> {
        let (mut node, mut word) = (Self::default(), String::new());
        loop {
            match text.next() {
                None => return (depth == 0).then_some(node),
                Some('"') => word.extend(text.by_ref().take_while(|&letter| letter != '"')),
                Some('[') if depth < DEEPEST => {
                    let keyword = std::mem::take(&mut word).to_ascii_uppercase();
                    node.children.push(Self { keyword, ..Self::read(text, depth + 1)? });
                    while text.next_if(|&letter| letter == ',' || letter.is_whitespace()).is_some() {}
                }
                Some('[') => return None,
                Some(',') => node.values.push(std::mem::take(&mut word)),
                Some(']') => {
                    node.values.extend(Some(word).filter(|word| !word.is_empty()));
                    return Some(node);
                }
                Some(letter) => word.extend(Some(letter).filter(|letter| !letter.is_whitespace())),
            }
        }
    }

    fn name(&self) -> String {
        let letters = self.values.iter().take(1).flat_map(|name| name.chars());
        letters.filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
    }

    fn number(&self, place: usize) -> Option<f64> {
        self.values.get(place)?.parse().ok().filter(|value: &f64| value.is_finite())
    }

    fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| keywords.contains(&child.keyword.as_str()))
    }

    /// The first at any depth.
    fn find(&self, keywords: &[&str]) -> Option<&Self> {
        let is_it = keywords.contains(&self.keyword.as_str());
        is_it.then_some(self).or_else(|| self.children.iter().find_map(|child| child.find(keywords)))
    }

    /// In metres or radians: its own, or that of its first axis.
    fn unit(&self) -> Option<f64> {
        let own = self.child(&["UNIT", "LENGTHUNIT", "ANGLEUNIT"]).and_then(|unit| unit.number(1));
        own.or_else(|| self.child(&["AXIS"])?.unit())
    }
}
