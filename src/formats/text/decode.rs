//! Bytes to text, whichever editor saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-8, UTF-16 or Windows-1252 as text whose lines end in LF or CRLF, without a byte-order mark
/// or what follows a Ctrl-Z.
pub fn decode(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let body = &bytes[mark..];
    let decoded = match std::str::from_utf8(body) {
        Ok(text) if encoding == UTF_8 => Cow::from(text),
        Err(_) if encoding == UTF_8 => WINDOWS_1252.decode_without_bom_handling(body).0,
        _ => encoding.decode_without_bom_handling(body).0,
    };
    let mut text = decoded.into_owned();
    if let Some(end) = text.find('\x1a') {
        text.truncate(end);
    }
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    // Text pasted from a manual or a web page brings no-break spaces.
    if text.contains('\u{a0}') {
        text = text.replace('\u{a0}', " ");
    }
    text
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}
