//! Bytes to text, whichever editor saved them.
//!
//! encoding_rs is not used: it links every East Asian table, which would add a tenth to the page's size.

/// Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9F.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// UTF-8, UTF-16 or Windows-1252 as text whose lines end in LF or CRLF, without a byte-order mark
/// or what follows a Ctrl-Z.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = match bytes {
        [0xef, 0xbb, 0xbf, body @ ..] => eight_bit(body),
        [0xff, 0xfe, body @ ..] | body @ [1..=255, 0, 1..=255, 0, ..] => utf_16(body, u16::from_le_bytes),
        [0xfe, 0xff, body @ ..] | body @ [0, 1..=255, 0, 1..=255, ..] => utf_16(body, u16::from_be_bytes),
        _ => eight_bit(bytes),
    };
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

/// Whether the start of a file has the zeros and control codes of binary numbers.
pub fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(256)];
    let is_utf_16 = matches!(
        start,
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=255, 0, 1..=255, 0, ..] | [0, 1..=255, 0, 1..=255, ..]
    );
    // Some editors pad a file's end with zeros, or put them among its blanks.
    let controls = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    let has_binary_zero = start.contains(&0) && (start[0] == 0 || controls > 0 || !start.is_ascii());
    !is_utf_16 && (has_binary_zero || controls > 3)
}

fn eight_bit(bytes: &[u8]) -> String {
    let windows = |&byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(windows).collect(), str::to_owned)
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
