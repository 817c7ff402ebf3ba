//! The tags and the pixels of a TIFF's first image, however they are laid out.

use std::borrow::Cow;
use std::io::Cursor;

use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::Tag;
use tiff::{TiffError, TiffUnsupportedError};

use super::tiff_copies::TiffCopy;

const DAMAGED: &str = "the TIFF is damaged or cut short";
const LZW: u16 = 5;
/// Of the decoded pixels.
const MAX_DECODED_BYTES: usize = 400 << 20;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Colours {
    Grey,
    WhiteIsZero,
    Rgb,
    YCbCr,
    Cmyk,
    /// All the reds, then the greens, then the blues.
    Palette(Vec<u16>),
}

pub(super) struct Tiff<'a> {
    bytes: &'a [u8],
    decoder: Decoder<Cursor<Cow<'a, [u8]>>>,
    pub size: [u32; 2],
    pub samples: usize,
    pub bits: usize,
    pub colours: Colours,
}

fn explain(error: TiffError) -> String {
    match error {
        TiffError::UnsupportedError(TiffUnsupportedError::UnsupportedCompressionMethod(method)) => {
            format!("its compression ({method:?}) is not read: save it with LZW, Deflate or none")
        }
        TiffError::UnsupportedError(error) => format!("this kind of TIFF is not read ({error})"),
        TiffError::LimitsExceeded => {
            format!("its pixels take more than {} MB: clip it to the site in a GIS", MAX_DECODED_BYTES >> 20)
        }
        error => format!("{DAMAGED} ({error})"),
    }
}

fn decoder_of(bytes: Cow<'_, [u8]>) -> Result<Decoder<Cursor<Cow<'_, [u8]>>>, String> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = MAX_DECODED_BYTES;
    limits.intermediate_buffer_size = MAX_DECODED_BYTES;
    Ok(Decoder::new(Cursor::new(bytes)).map_err(explain)?.with_limits(limits))
}

impl<'a> Tiff<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let mut decoder = decoder_of(bytes.into())?;
        let size = decoder.dimensions().map_err(explain)?.into();
        let mut tiff = Self { bytes, decoder, size, samples: 1, bits: 1, colours: Colours::Grey };
        let mut first = |tag| tiff.whole_numbers(tag).first().map_or(1, |&value| usize::from(value));
        let [samples, bits, interpretation] =
            [Tag::SamplesPerPixel, Tag::BitsPerSample, Tag::PhotometricInterpretation].map(&mut first);
        let colours = match (interpretation, samples) {
            (0, 1) => Colours::WhiteIsZero,
            (1, _) => Colours::Grey,
            (2, 3..) => Colours::Rgb,
            (3, _) => Colours::Palette(tiff.whole_numbers(Tag::ColorMap)),
            (5, 4..) => Colours::Cmyk,
            (6, 3) => Colours::YCbCr,
            _ => return Err("its kind of colour is not read: save it as RGB".into()),
        };
        if ![1, 2, 4, 8, 16, 32, 64].contains(&bits) {
            return Err(format!("its samples have {bits} bits, which is not read: save it with 8, 16 or 32"));
        }
        Ok(Self { samples, bits, colours, ..tiff })
    }

    pub fn whole_numbers(&mut self, tag: Tag) -> Vec<u16> {
        self.decoder.find_tag_unsigned_vec(tag).ok().flatten().unwrap_or_default()
    }

    pub fn numbers(&mut self, tag: Tag) -> Vec<f64> {
        self.decoder.get_tag_f64_vec(tag).unwrap_or_default()
    }

    pub fn text(&mut self, tag: Tag) -> String {
        self.decoder.get_tag_ascii_string(tag).unwrap_or_default()
    }

    /// Turns to a copy, if the decoder needs one.
    fn prepare(&mut self, is_planar: bool) -> Result<(), String> {
        let is_tiled = self.decoder.get_chunk_type() == ChunkType::Tile;
        let tags = if is_tiled {
            [Tag::TileOffsets, Tag::TileByteCounts]
        } else {
            [Tag::StripOffsets, Tag::StripByteCounts]
        };
        let [offsets, lengths] = tags
            .map(|tag| self.decoder.find_tag_unsigned_vec::<usize>(tag).ok().flatten().unwrap_or_default());
        if lengths.contains(&0) {
            return Err("it is sparse, with blocks left out: save it again without that option".into());
        }
        let (is_lzw, has_palette) =
            (self.whole_numbers(Tag::Compression) == [LZW], matches!(self.colours, Colours::Palette(_)));
        let has_tiled_bands = is_tiled && is_planar && self.samples > 1;
        if !is_lzw && !has_palette && !has_tiled_bands {
            return Ok(());
        }
        let mut copy = self
            .decoder
            .ifd_pointer()
            .and_then(|directory| TiffCopy::of(self.bytes, directory.0))
            .ok_or(DAMAGED)?;
        if has_palette {
            copy.label_grey().ok_or(DAMAGED)?;
        }
        if has_tiled_bands {
            let rows = self.size[1].checked_next_multiple_of(self.decoder.chunk_dimensions().1);
            rows.and_then(|rows| copy.lengthen(rows)).ok_or(DAMAGED)?;
        }
        if is_lzw {
            let (width, height) = self.decoder.chunk_dimensions();
            let pixel_bits = (self.bits * if is_planar { 1 } else { self.samples }) as u64;
            let rows = if is_tiled { height } else { height.min(self.size[1]) };
            let size = (u64::from(width) * pixel_bits).div_ceil(8).saturating_mul(rows.into());
            if size.saturating_mul(offsets.len().max(1) as u64) > MAX_DECODED_BYTES as u64 {
                return Err(explain(TiffError::LimitsExceeded));
            }
            copy.expand_lzw(tags[0], &offsets, &lengths, size as usize).ok_or(DAMAGED)?;
        }
        self.decoder = decoder_of(copy.bytes.into())?;
        Ok(())
    }

    pub fn pixels(mut self) -> Result<Pixels, String> {
        let is_planar = self.whole_numbers(Tag::PlanarConfiguration) == [2];
        self.prepare(is_planar)?;
        let extra = self.whole_numbers(Tag::ExtraSamples);
        let mut data = DecodingResult::U8(Vec::new());
        let layout = self.decoder.read_image_to_buffer(&mut data).map_err(explain)?;
        if data.as_buffer(0).byte_len() < layout.complete_len {
            return Err(explain(TiffError::LimitsExceeded));
        }
        let (size, bits) = (self.size.map(|count| count as usize), self.bits);
        let in_samples = |bytes: Option<std::num::NonZeroUsize>| {
            bytes.map_or(0, |bytes| (bytes.get() as u64 * 8 / bits as u64) as usize)
        };
        let (row, plane) = (in_samples(layout.row_stride), in_samples(layout.plane_stride));
        // The decoder leaves out those samples of a colour that are neither colour nor opacity.
        let kept = self.decoder.colortype().map_err(explain)?.num_samples().into();
        let alpha = extra.iter().position(|kind| matches!(kind, 1 | 2));
        let alpha = alpha.and_then(|place| (self.samples + place).checked_sub(extra.len()));
        Ok(Pixels {
            data,
            size,
            samples: kept,
            alpha: alpha.filter(|alpha| (1..kept).contains(alpha)),
            bits,
            strides: if is_planar { [1, row, plane] } else { [kept, row, 1] },
            colours: self.colours,
        })
    }
}

pub(super) struct Pixels {
    data: DecodingResult,
    pub size: [usize; 2],
    pub samples: usize,
    /// Which sample is the opacity.
    pub alpha: Option<usize>,
    bits: usize,
    /// From one column, row and sample to the next.
    strides: [usize; 3],
    colours: Colours,
}

impl Pixels {
    pub fn sample(&self, [column, row]: [usize; 2], sample: usize) -> f64 {
        let index = column * self.strides[0] + row * self.strides[1] + sample * self.strides[2];
        match &self.data {
            DecodingResult::U8(packed) if self.bits < 8 => {
                let in_byte = 8 / self.bits;
                let shift = 8 - self.bits * (1 + index % in_byte);
                packed.get(index / in_byte).map(|byte| ((byte >> shift) & ((1 << self.bits) - 1)).into())
            }
            DecodingResult::U8(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::U16(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::U32(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::U64(values) => values.get(index).map(|&value| value as f64),
            DecodingResult::I8(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::I16(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::I32(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::I64(values) => values.get(index).map(|&value| value as f64),
            DecodingResult::F16(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::F32(values) => values.get(index).map(|&value| value.into()),
            DecodingResult::F64(values) => values.get(index).copied(),
        }
        .unwrap_or(f64::NAN)
    }

    /// Red, green, blue and opacity, from 0 to 1.
    pub fn colour(&self, at: [usize; 2], no_data: Option<f64>) -> [f64; 4] {
        let share = |sample| self.sample(at, sample) / (u64::MAX >> (64 - self.bits)) as f64;
        let [red, green, blue] = match &self.colours {
            // The decoder has turned the second into the first.
            Colours::Grey | Colours::WhiteIsZero => [share(0); 3],
            Colours::Rgb => [0, 1, 2].map(share),
            Colours::Cmyk => [0, 1, 2].map(|ink| (1.0 - share(ink)) * (1.0 - share(3))),
            Colours::YCbCr => {
                let (luma, [blue, red]) = (share(0), [1, 2].map(|sample| share(sample) - 128.0 / 255.0));
                [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
            }
            Colours::Palette(map) => [0, 1, 2].map(|part| {
                let entry = map.get((part * map.len() / 3).saturating_add(self.sample(at, 0) as usize));
                entry.map_or(0.0, |&level| f64::from(level) / f64::from(u16::MAX))
            }),
        };
        let is_blank = no_data
            .is_some_and(|mark| (0..self.samples.min(3)).all(|sample| self.sample(at, sample) == mark));
        [red, green, blue, if is_blank { 0.0 } else { self.alpha.map_or(1.0, share) }]
    }
}
