//! Copies of a TIFF that the decoder reads, where it cannot read the original.

use tiff::tags::Tag;
use weezl::decode::Decoder;
use weezl::{BitOrder, LzwStatus};

pub(super) struct TiffCopy {
    pub bytes: Vec<u8>,
    /// Where the entries of the first directory start.
    entries: usize,
    /// The bytes of an offset: 4, or 8 in a BigTIFF.
    word: usize,
}

impl TiffCopy {
    pub fn of(bytes: &[u8], directory: u64) -> Option<Self> {
        let is_big_tiff = bytes.get(2..4)?.contains(&43);
        let (count_bytes, word) = if is_big_tiff { (8, 8) } else { (2, 4) };
        Some(Self {
            bytes: bytes.to_vec(),
            entries: usize::try_from(directory).ok()?.checked_add(count_bytes)?,
            word,
        })
    }

    /// In the file's order of bytes.
    fn encoded(&self, value: usize, length: usize) -> Vec<u8> {
        let mut bytes = (value as u64).to_le_bytes()[..length].to_vec();
        if self.bytes.starts_with(b"MM") {
            bytes.reverse();
        }
        bytes
    }

    /// Gives a tag other values, of `length` bytes each, and as many as it had.
    fn set(&mut self, tag: Tag, values: &[usize], length: usize) -> Option<()> {
        let kind = self.encoded(if length == 8 { 16 } else { 2 + length / 2 }, 2);
        let mut stored: Vec<u8> = values.iter().flat_map(|&value| self.encoded(value, length)).collect();
        if stored.len() > self.word {
            let offset = self.encoded(self.bytes.len(), self.word);
            self.bytes.extend(std::mem::replace(&mut stored, offset));
        }
        let (code, word) = (self.encoded(tag.to_u16().into(), 2), self.word);
        let entry = self
            .bytes
            .get_mut(self.entries..)?
            .chunks_exact_mut(4 + 2 * word)
            .find(|entry| entry[..2] == code)?;
        entry[2..4].copy_from_slice(&kind);
        entry[4 + word..][..stored.len()].copy_from_slice(&stored);
        Some(())
    }

    /// The decoder refuses a palette, but reads its indices if they are called shades of grey.
    pub fn label_grey(&mut self) -> Option<()> {
        self.set(Tag::PhotometricInterpretation, &[1], 2)
    }

    /// Where each band has its own tiles, tiff 0.11.3 panics unless the last row of them is whole.
    pub fn lengthen(&mut self, rows: u32) -> Option<()> {
        self.set(Tag::ImageLength, &[rows as usize], 4)
    }

    /// Expands each strip or tile, to at most `size` bytes. Reading LZW row by row, tiff 0.11.3 takes the last codes
    /// of some sound tiles for the end of the file.
    pub fn expand_lzw(
        &mut self,
        offsets_tag: Tag,
        offsets: &[usize],
        lengths: &[usize],
        size: usize,
    ) -> Option<()> {
        let (mut expanded, mut new_offsets) = (vec![0; size], Vec::new());
        self.bytes.try_reserve_exact((size + self.word) * offsets.len()).ok()?;
        for (&offset, &length) in offsets.iter().zip(lengths) {
            let (mut codes, mut filled) = (self.bytes.get(offset..)?.get(..length)?, 0);
            let mut decoder = Decoder::with_tiff_size_switch(BitOrder::Msb, 8);
            while filled < size && !decoder.has_ended() {
                let step = decoder.decode_bytes(codes, &mut expanded[filled..]);
                (codes, filled) = (&codes[step.consumed_in..], filled + step.consumed_out);
                let is_stuck = matches!(step.status, Ok(LzwStatus::NoProgress)) && step.consumed_out == 0;
                if filled < size && (is_stuck || step.status.is_err()) {
                    return None;
                }
            }
            new_offsets.push(self.bytes.len());
            self.bytes.extend_from_slice(&expanded[..filled]);
        }
        self.set(offsets_tag, &new_offsets, self.word)?;
        self.set(Tag::Compression, &[1], 2)
    }
}
