//! A shapefile's attributes: a dBase table, whose records are text in columns of fixed width.
//!
//! The dbase library is not used: it rounds fields of type F to single precision, refuses a whole table for one
//! odd number, and without further libraries reads no encoding but UTF-8.

use std::ops::Range;

use crate::formats::text::{decode, format_number};

const DESCRIPTOR_BYTES: usize = 32;
const END_OF_DESCRIPTORS: u8 = 0x0d;

pub(super) struct Table<'a> {
    fields: Vec<Field>,
    body: &'a [u8],
    record_bytes: usize,
    /// As the `.cpg` file names it.
    encoding: Option<String>,
}

struct Field {
    name: String,
    is_number: bool,
    bytes: Range<usize>,
}

impl<'a> Table<'a> {
    pub fn read(bytes: &'a [u8], code_page: Option<&[u8]>) -> Result<Self, String> {
        let table = Self::laid_out(bytes).ok_or("its .dbf file is damaged or cut short")?;
        Ok(Self { encoding: code_page.map(|name| decode(name).trim().to_ascii_uppercase()), ..table })
    }

    fn laid_out(bytes: &'a [u8]) -> Option<Self> {
        let &[_, _, _, _, a, b, c, d, e, f, g, h] = bytes.first_chunk()?;
        let records = usize::try_from(u32::from_le_bytes([a, b, c, d])).ok()?;
        let [header_bytes, record_bytes] = [[e, f], [g, h]].map(|pair| usize::from(u16::from_le_bytes(pair)));
        let descriptors = bytes.get(DESCRIPTOR_BYTES..header_bytes)?.as_chunks::<DESCRIPTOR_BYTES>().0;
        // A record starts with the mark of deletion.
        let (mut fields, mut end) = (Vec::new(), 1);
        for descriptor in descriptors.iter().take_while(|descriptor| descriptor[0] != END_OF_DESCRIPTORS) {
            let bytes = end..end + usize::from(descriptor[16]);
            end = bytes.end;
            fields.push(Field {
                name: text(&descriptor[..11]),
                is_number: b"NF".contains(&descriptor[11]),
                bytes,
            });
        }
        let body = bytes[header_bytes..].get(..records.checked_mul(record_bytes)?)?;
        (end <= record_bytes).then_some(Self { fields, body, record_bytes, encoding: None })
    }

    pub fn names(&self) -> Vec<String> {
        self.fields.iter().map(|field| field.name.clone()).collect()
    }

    pub fn records(&self) -> usize {
        self.body.len() / self.record_bytes
    }

    fn record(&self, index: usize) -> Option<&[u8]> {
        self.body.chunks(self.record_bytes).nth(index)
    }

    pub fn is_deleted(&self, index: usize) -> bool {
        self.record(index).is_some_and(|record| record[0] == b'*')
    }

    pub fn values(&self, index: usize) -> Vec<String> {
        let Some(record) = self.record(index) else { return Vec::new() };
        let value = |field: &Field| match text(&record[field.bytes.clone()]) {
            stars if field.is_number && stars.starts_with('*') => String::new(),
            padded if field.is_number && padded.contains('.') => padded.parse().map_or(padded, format_number),
            other => other,
        };
        self.fields.iter().map(value).collect()
    }

    /// Of text that is neither UTF-8 nor western.
    pub fn note(&self) -> Option<String> {
        let encoding = self.encoding.as_ref().filter(|_| !self.body.is_ascii())?;
        let is_read = ["UTF-8", "UTF8", "65001", "1252", "8859-1", "88591", "LATIN1"]
            .iter()
            .any(|known| encoding.ends_with(known));
        (!is_read).then(|| {
            format!(
                "Its text is in the encoding {encoding}, so some letters will be wrong. Save it as UTF-8."
            )
        })
    }
}

fn text(padded: &[u8]) -> String {
    let bytes = padded.split(|&byte| byte == 0).next().unwrap_or_default();
    match std::str::from_utf8(bytes) {
        // A column's width can cut the last letter in two.
        Err(error) if error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii() => {
            decode(&bytes[..error.valid_up_to()])
        }
        _ => decode(bytes),
    }
    .trim()
    .into()
}
