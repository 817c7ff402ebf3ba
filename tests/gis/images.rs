//! PNG, JPEG, and TIFFs of colours.

use gwm::formats::Bundle;
use gwm::formats::gis::{Image, Layer, epsg_code};

use crate::{Desk, one_file, only_layer, refusal};

const TRANSFORM: [f64; 6] = [600_000.0, 2.0, 0.0, 5_300_064.0, 0.0, -2.0];
const COLOURS: [[u8; 3]; 2] = [[200, 30, 60], [10, 120, 250]];
const PLACE: &str = "-a_srs EPSG:32633 -a_ullr 600000 5300064 600090 5300000";

/// 45 by 32 pixels, whose upper left 16 by 16 have the second colour: `palette.png`, and `colours.tif`.
pub fn source() -> Desk {
    let (mut bytes, indices) =
        (Vec::new(), (0..45 * 32).map(|index| u8::from(index % 45 < 16 && index / 45 < 16)));
    let mut encoder = png::Encoder::new(&mut bytes, 45, 32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(COLOURS.as_flattened());
    encoder.write_header().unwrap().write_image_data(&indices.collect::<Vec<_>>()).unwrap();
    let desk = Desk::with("palette.png", bytes);
    desk.run(&format!("gdal_translate -expand rgb {PLACE} palette.png colours.tif"));
    desk
}

#[track_caller]
fn image(files: &Bundle) -> Image {
    let Layer::Image(image) = only_layer(files) else { panic!("no image") };
    image
}

fn pixel(image: &Image, [column, row]: [usize; 2]) -> [u8; 4] {
    let mut reader = png::Decoder::new(std::io::Cursor::new(&image.bytes)).read_info().unwrap();
    let mut data = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut data).unwrap();
    data.as_chunks().0[row * image.size[0] as usize + column]
}

#[test]
fn an_image_is_placed_by_its_side_files() {
    let desk = source();
    for (name, options, media_type) in
        [("a.png", "-co WORLDFILE=YES", "image/png"), ("b.jpg", "", "image/jpeg")]
    {
        desk.run(&format!("gdal_translate {options} colours.tif {name}"));
        let files = desk.files(&name[..1]);
        let read = image(&files);
        assert_eq!((&*read.media_type, read.size, read.transform), (media_type, [45, 32], Some(TRANSFORM)));
        assert_eq!((epsg_code(&read.crs.unwrap()), &read.bytes), (Some(32633), &files.files[name]));
    }
    let mut files = desk.files("palette");
    assert_eq!(image(&files).transform, None);
    files.files.insert("palette.pgw".into(), "1\n0\n0".into());
    assert!(refusal(&files).contains("six numbers"));
}

#[test]
fn a_photograph_is_not_turned() {
    let desk = source();
    desk.run("gdal_translate -mo EXIF_Orientation=6 colours.tif a.jpg");
    let has_exif = |bytes: &[u8]| bytes.windows(4).any(|window| window == b"Exif");
    let stored = desk.files("a").files.remove("a.jpg").unwrap();
    assert!(has_exif(&stored));
    let read = image(&one_file("a.jpg", stored));
    desk.write("b.jpg", &read.bytes);
    assert!(!has_exif(&read.bytes) && desk.run("gdalinfo -checksum b.jpg").contains("Size is 45, 32"));
}

#[test]
fn a_tiff_of_colours_becomes_a_png() {
    let desk = source();
    let tiled = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    for (index, (options, tolerance)) in [
        ("colours.tif", 0),
        ("-co INTERLEAVE=BAND -co COMPRESS=LZW -co BLOCKYSIZE=5 colours.tif", 0),
        (&format!("-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR {tiled} colours.tif"), 6),
        ("-ot UInt16 -scale 0 255 0 65535 -co PHOTOMETRIC=RGB colours.tif", 0),
        ("-b 1 -b 2 -b 3 -b 1 -co PHOTOMETRIC=RGB -co ALPHA=UNSPECIFIED colours.tif", 0),
        ("-expand rgba palette.png", 0),
        ("palette.png", 0),
        ("-co BIGTIFF=YES -co ENDIANNESS=BIG -co NBITS=4 palette.png", 0),
        (&format!("-co NBITS=1 {tiled} palette.png"), 0),
    ]
    .into_iter()
    .enumerate()
    {
        desk.run(&format!("gdal_translate {PLACE} {options} {index}.tif"));
        let read = image(&desk.files(&index.to_string()));
        assert_eq!((read.size, read.transform), ([45, 32], Some(TRANSFORM)), "{options}");
        for (at, colour) in [([8, 8], COLOURS[1]), ([40, 8], COLOURS[0]), ([8, 28], COLOURS[0])] {
            let found = pixel(&read, at);
            let is_near = found.iter().zip(colour).all(|(found, wanted)| found.abs_diff(wanted) <= tolerance);
            assert!(is_near && found[3] == 255, "{found:?}: {options}");
        }
    }
}

#[test]
fn a_huge_tiff_is_scaled_down_in_its_place() {
    let desk = source();
    desk.run("gdal_translate -outsize 4500 32 -co COMPRESS=DEFLATE colours.tif wide.tif");
    let read = image(&desk.files("wide"));
    assert_eq!(
        (read.size, read.transform),
        ([2250, 16], Some([600_000.0, 0.04, 0.0, 5_300_064.0, 0.0, -4.0]))
    );
    assert_eq!([799, 800].map(|column| pixel(&read, [column, 7])[0]), [COLOURS[1][0], COLOURS[0][0]]);
    assert!(read.notes[0].contains("scaled down"));
}
