//! A project or a lesson as text for a link's fragment: a version, a dot, and its file as zlib in URL-safe base64.

use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use super::{read_project, write_project};
use crate::model::Project;

const VERSION: &str = "1";
/// Browsers take more, but mail and course sites cut long links. These two may rise, never fall.
pub const LONGEST_LINK: usize = 32_000;
const LARGEST_PROJECT: usize = 16 << 20;

/// None if the project is too large for a link.
pub fn write_link(project: &Project) -> Option<String> {
    pack(&write_project(project))
}

/// None if the text is too large for a link.
pub fn pack(text: &str) -> Option<String> {
    let text = Some(text).filter(|text| text.len() <= LARGEST_PROJECT)?;
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(text.as_bytes()).ok()?;
    let link = format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(encoder.finish().ok()?));
    (link.len() <= LONGEST_LINK).then_some(link)
}

/// An error is a sentence for the user.
pub fn read_link(link: &str) -> Result<Project, String> {
    read_project(&unpack(link)?).map_err(|errors| {
        let cause = errors.first().map_or("", |error| &error.message);
        format!("The project in this link cannot be opened: {cause}")
    })
}

/// An error is a sentence for the user.
pub fn unpack(link: &str) -> Result<String, String> {
    const DAMAGED: &str =
        "This link is damaged: it may have been cut short when it was copied. Ask for it again.";
    const TOO_LARGE: &str = "This link holds more than a link may. Ask for it as a file.";
    if link.len() > LONGEST_LINK {
        return Err(TOO_LARGE.into());
    }
    let packed = match link.split_once('.') {
        Some((VERSION, packed)) => URL_SAFE_NO_PAD.decode(packed).map_err(|_| DAMAGED)?,
        Some((version, _)) if version.parse::<u32>().is_ok() => {
            return Err("This link was made by a newer release. Reload the page to get it.".into());
        }
        _ => return Err(DAMAGED.into()),
    };
    let mut text = Vec::new();
    ZlibDecoder::new(packed.as_slice())
        .take(LARGEST_PROJECT as u64 + 1)
        .read_to_end(&mut text)
        .map_err(|_| DAMAGED)?;
    if text.len() > LARGEST_PROJECT {
        return Err(TOO_LARGE.into());
    }
    String::from_utf8(text).map_err(|_| DAMAGED.into())
}
