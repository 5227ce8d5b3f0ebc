//! PDF and PNG from a sheet's SVG.

use std::sync::{Arc, LazyLock};

use krilla::SerializeSettings;
use krilla::configure::{ConfigurationBuilder, PdfVersion};
use krilla::embed::{AssociationKind, EmbeddedFile};
use krilla::geom::Size;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::usvg::fontdb;
use resvg::{tiny_skia, usvg};

use super::error::encoding;
use super::page::PIXELS_PER_POINT;
use super::sheet::CREATOR;
use super::svg::SvgDrawing;
use super::{ExportError, Sheet};
use crate::analysis::memory;
use crate::figures::model::font;

static BUNDLED_FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::new();
    for font in &font::FONTS {
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(font.data)));
    }
    Arc::new(fonts)
});

/// The bundled fonts and the system's fonts. Finding those is slow, so it is done only once a text needs them.
static ALL_FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
    let mut fonts = fontdb::Database::clone(&BUNDLED_FONTS);
    fonts.load_system_fonts();
    Arc::new(fonts)
});

fn parse(drawing: &SvgDrawing) -> Result<usvg::Tree, ExportError> {
    let fonts = if drawing.missing_glyphs.is_empty() {
        &BUNDLED_FONTS
    } else {
        &ALL_FONTS
    };
    let options = usvg::Options {
        fontdb: Arc::clone(fonts),
        ..usvg::Options::default()
    };
    usvg::Tree::from_str(&drawing.without_metadata(), &options).map_err(encoding)
}

/// Returns a character of the `drawing` that no bundled font and no system font has.
pub fn missing_character(drawing: &SvgDrawing) -> Option<char> {
    let is_in = |face: &fontdb::FaceInfo, c: char| {
        let glyph = |data: &[u8], index| ttf_parser::Face::parse(data, index).ok()?.glyph_index(c);
        ALL_FONTS.with_face_data(face.id, glyph).flatten().is_some()
    };
    (drawing.missing_glyphs.iter().copied())
        .find(|&c| !ALL_FONTS.faces().any(|face| is_in(face, c)))
}

/// Encodes the `drawing` as a PDF, with the `sheet`'s metadata and its scene as an embedded file.
pub fn pdf(sheet: &Sheet, drawing: &SvgDrawing) -> Result<Vec<u8>, ExportError> {
    let [width, height] = drawing.points().map(|length| length as f32);
    let size = Size::from_wh(width, height).ok_or(ExportError::Empty)?;
    // pdfLaTeX warns of an included file whose version is higher than its own output's.
    let configuration = ConfigurationBuilder::new()
        .with_version(PdfVersion::Pdf14)
        .finish();
    let mut document = krilla::Document::new_with(SerializeSettings {
        configuration: configuration.expect("no validator limits the version"),
        ..SerializeSettings::default()
    });
    document.set_metadata(
        Metadata::new()
            .title(font::printable(&sheet.title))
            .description(font::printable(&sheet.description()))
            .creator(CREATOR.into()),
    );
    if let Some(link) = &sheet.link {
        document.embed_file(EmbeddedFile {
            path: "scene.txt".into(),
            mime_type: None,
            description: Some("The scene of this figure, for kgscope".into()),
            association_kind: AssociationKind::Source,
            data: link.clone().into_bytes().into(),
            modification_date: None,
            // Uncompressed, the scene can be found without a PDF parser.
            compress: Some(false),
            location: None,
        });
    }
    let mut page = document.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    let drawn = surface.draw_svg(&parse(drawing)?, size, SvgSettings::default());
    surface.finish();
    page.finish();
    drawn.ok_or_else(|| encoding("the figure could not be drawn"))?;
    document
        .finish()
        .map_err(|error| encoding(format!("the PDF could not be made: {error:?}")))
}

/// An RGB image: three bytes for each pixel, row by row.
pub struct Pixels {
    pub size: [u32; 2],
    pub rgb: Vec<u8>,
}

impl Pixels {
    /// Fails unless there is enough memory to render `count` pictures of this `size` at once.
    pub fn check_memory(size @ [width, height]: [u32; 2], count: usize) -> Result<(), ExportError> {
        // The picture, a layer and a mask for clipping, and the copy without opacity.
        const BYTES_PER_PIXEL: u64 = 14;
        memory::check(BYTES_PER_PIXEL * u64::from(width) * u64::from(height) * count as u64)
            .map_err(|_| ExportError::TooLarge(size))
    }

    /// Rasterises the `drawing`, stretched to `size` pixels.
    pub fn render(
        drawing: &SvgDrawing,
        size @ [width, height]: [u32; 2],
    ) -> Result<Self, ExportError> {
        Self::check_memory(size, 1)?;
        let tree = parse(drawing)?;
        let mut pixels = tiny_skia::Pixmap::new(width, height).ok_or(ExportError::Empty)?;
        let [red, green, blue] = drawing.background;
        pixels.fill(tiny_skia::Color::from_rgba8(red, green, blue, 0xff));
        let scale = tiny_skia::Transform::from_scale(
            width as f32 / tree.size().width(),
            height as f32 / tree.size().height(),
        );
        resvg::render(&tree, scale, &mut pixels.as_mut());
        let opaque = pixels.data().as_chunks::<4>().0.iter();
        let rgb: Vec<[u8; 3]> = opaque
            .map(|&[red, green, blue, _]| [red, green, blue])
            .collect();
        Ok(Self {
            size,
            rgb: rgb.into_flattened(),
        })
    }
}

/// Encodes the `drawing` as a PNG at 300 dpi, with the `sheet`'s metadata and its scene in text chunks.
pub fn png(sheet: &Sheet, drawing: &SvgDrawing) -> Result<Vec<u8>, ExportError> {
    let Pixels { size, rgb } = Pixels::render(drawing, drawing.pixels())?;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(png::ColorType::Rgb);
    let per_metre = (PIXELS_PER_POINT * 72.0 / 0.0254) as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut texts = vec![
        ("Title", sheet.title.clone()),
        ("Description", sheet.description()),
        ("Software", CREATOR.into()),
    ];
    texts.extend(sheet.link.clone().map(|link| ("Scene", link)));
    let written = (|| {
        for (keyword, text) in texts {
            encoder.add_itxt_chunk(keyword.into(), font::printable(&text))?;
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&rgb)?;
        writer.finish()
    })();
    written.map(|()| bytes).map_err(encoding)
}
