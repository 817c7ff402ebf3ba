//! The grid's place on the earth, and what is drawn with it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::formats::project::frozen::{Frozen, Shared, Whole, frozen};

frozen! {
    struct Placement { origin: [f64; 2], rotation: f64, crs: Option<Crs>, scale: f64 }

    struct Crs { name: String, definition: String }

    struct Site {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        backdrop: Option<Shared<Backdrop>>,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        outlines: Vec<Shared<Outline>>,
    }

    struct Backdrop { name: String, media_type: String, size: [Whole<u32>; 2], transform: [f64; 6], bytes: Base64 }

    struct Outline { name: String, is_closed: bool, paths: Vec<Vec<[f64; 2]>> }
}

struct Base64(Vec<u8>);

impl Serialize for Base64 {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&STANDARD.encode(&self.0))
    }
}

impl<'de> Deserialize<'de> for Base64 {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        STANDARD.decode(text).map(Self).map_err(|_| D::Error::custom("expected an image in base64"))
    }
}

impl Frozen for Base64 {
    type Model = Vec<u8>;

    fn freeze(model: &Self::Model) -> Self {
        Self(model.clone())
    }

    fn thaw(self) -> Self::Model {
        self.0
    }

    fn is_new(&self) -> bool {
        false
    }
}
