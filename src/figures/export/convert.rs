//! PDF and PNG from a sheet's SVG, with the bundled font and no other.

use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::{tiny_skia, usvg};

use crate::figures::export::error::{ExportError, encoding};
use crate::figures::export::{CREATOR, Sheet};
use crate::figures::model::font;

/// One unit of the SVG, in the PDF's points: a single plot comes out about 13 cm wide.
const POINTS_PER_UNIT: f32 = 0.6;
/// That is 300 pixels an inch.
const PIXELS_PER_UNIT: f32 = 2.5;
const PIXELS_PER_METRE: u32 = 11_811;

fn parse(svg: &str) -> Result<usvg::Tree, ExportError> {
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(font::DATA.to_vec());
    usvg::Tree::from_str(svg, &options).map_err(encoding)
}

pub fn pdf(sheet: &Sheet, svg: &str) -> Result<Vec<u8>, ExportError> {
    let tree = parse(svg)?;
    let size = Size::from_wh(
        POINTS_PER_UNIT * tree.size().width(),
        POINTS_PER_UNIT * tree.size().height(),
    )
    .ok_or(ExportError::Empty)?;
    let mut document = krilla::Document::new();
    document.set_metadata(
        Metadata::new()
            .title(sheet.title.clone())
            .description(sheet.description())
            .creator(CREATOR.into()),
    );
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&tree, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or_else(|| encoding("the figure could not be drawn"))?;
    document
        .finish()
        .map_err(|error| encoding(format!("the PDF could not be made: {error:?}")))
}

/// The picture on white, with `scale` pixels to a unit, at its own size unless one is given.
pub fn pixels(
    svg: &str,
    scale: f32,
    size: Option<[u32; 2]>,
) -> Result<tiny_skia::Pixmap, ExportError> {
    let tree = parse(svg)?;
    let [width, height] = size
        .unwrap_or([tree.size().width(), tree.size().height()].map(|units| (scale * units) as u32));
    let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or(ExportError::Empty)?;
    pixels.fill(tiny_skia::Color::WHITE);
    resvg::render(
        &tree,
        tiny_skia::Transform::from_scale(scale, scale),
        &mut pixels.as_mut(),
    );
    Ok(pixels)
}

pub fn png(sheet: &Sheet, svg: &str) -> Result<Vec<u8>, ExportError> {
    let pixels = pixels(svg, PIXELS_PER_UNIT, None)?;
    let rgb: Vec<u8> = pixels
        .data()
        .chunks_exact(4)
        .flat_map(|pixel| &pixel[..3])
        .copied()
        .collect();
    let texts = [
        ("Title", sheet.title.clone()),
        ("Description", sheet.description()),
        ("Software", CREATOR.into()),
    ];
    encode_png([pixels.width(), pixels.height()], &rgb, &texts).map_err(encoding)
}

pub fn encode_png(
    [width, height]: [u32; 2],
    rgb: &[u8],
    texts: &[(&str, String)],
) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: PIXELS_PER_METRE,
        yppu: PIXELS_PER_METRE,
        unit: png::Unit::Meter,
    }));
    for (keyword, text) in texts {
        encoder.add_itxt_chunk((*keyword).into(), text.clone())?;
    }
    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgb)?;
    writer.finish()?;
    Ok(bytes)
}
