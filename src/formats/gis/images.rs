//! PNG and JPEG images. They are measured here, and decoded by whatever shows them.

use imagesize::ImageType;

use super::side_files::SideFiles;
use super::{Image, MAX_BYTES, MAX_IMAGE_PIXELS};

pub(super) fn read(bytes: &[u8], beside: &SideFiles) -> Result<Image, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("an image may be at most {} MB: crop it, or save it smaller", MAX_BYTES >> 20));
    }
    let (media_type, ending, bytes): (_, &[u8], _) = match imagesize::image_type(bytes) {
        Ok(ImageType::Png) => ("image/png", b"IEND", bytes.to_vec()),
        Ok(ImageType::Jpeg) => ("image/jpeg", b"\xff\xd9", without_exif(bytes)),
        _ => return Err("it is not a PNG or JPEG image".into()),
    };
    let is_whole = bytes.windows(ending.len()).rev().any(|window| window == ending);
    let size =
        imagesize::blob_size(&bytes).ok().filter(|_| is_whole).ok_or("the image is damaged or cut short")?;
    let size = [size.width, size.height].map(|count| count as u32);
    check_image_size(size)?;
    let mut notes = Vec::new();
    let (crs, transform) = (beside.crs(&mut notes), beside.transform()?);
    Ok(Image {
        name: beside.name().into(),
        crs,
        media_type: media_type.into(),
        bytes,
        size,
        transform,
        notes,
    })
}

pub(super) fn check_image_size([width, height]: [u32; 2]) -> Result<(), String> {
    match u64::from(width) * u64::from(height) {
        0 => Err("it has no pixels".into()),
        1..=MAX_IMAGE_PIXELS => Ok(()),
        _ => Err(format!(
            "it has {width} by {height} pixels, and an image may have {} million: crop it, or save it smaller",
            MAX_IMAGE_PIXELS / 1_000_000
        )),
    }
}

/// A browser turns a photograph as its Exif data says, but its size and its world file are those of the stored pixels.
fn without_exif(jpeg: &[u8]) -> Vec<u8> {
    const EXIF: u8 = 0xe1;
    let (start, mut rest) = jpeg.split_at(jpeg.len().min(2));
    let mut kept = start.to_vec();
    while let [0xff, marker @ 0xe0..=0xef, high, low, ..] = *rest
        && let Some((segment, after)) =
            rest.split_at_checked(2 + usize::from(u16::from_be_bytes([high, low])))
    {
        if marker != EXIF {
            kept.extend_from_slice(segment);
        }
        rest = after;
    }
    kept.extend_from_slice(rest);
    kept
}
