//! Paints a sheet as SVG. Text is written as text elements, not as outlines.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use base64::prelude::{BASE64_STANDARD, Engine};
use itertools::Itertools;

use super::colour_map::ColourMap;
use super::{SvgDrawing, escaped, hex};
use crate::figures::export::Sheet;
use crate::figures::export::typeset::typeset;
use crate::figures::model::layout::{self, Area, FigureLayout, Medium, PanelLayout};
use crate::figures::model::{
    Colour, ColourBar, Dash, Face, Figure, Ink, Interval, LABEL_SIZE, Mark, Point, Ramp, Raster,
    Span, Stroke, Text, Tick, Tone, View, font, sample,
};

/// Print needs thinner lines than a projector.
const PRINT_PEN_SCALE: f64 = 0.8;
const SLIDE_PEN_SCALE: f64 = 1.2;
/// A panel with a shorter side than this cannot be read.
const MIN_PANEL: f64 = 36.0;

/// A level of grey for a light page, and one for a dark page.
#[derive(Clone, Copy)]
struct Grey {
    on_light: u8,
    on_dark: u8,
}

const BACKGROUND: Grey = Grey {
    on_light: 0xff,
    on_dark: 0x14,
};
const GRID: Grey = Grey {
    on_light: 0xe2,
    on_dark: 0x38,
};
const OUTLINE: Grey = Grey {
    on_light: 0x44,
    on_dark: 0xa0,
};
/// The colour of a slide's ticks and the names of its axes.
const WEAK_TEXT: Grey = Grey {
    on_light: 0x62,
    on_dark: 0xaa,
};
const TEXT: Grey = Grey {
    on_light: 0x1c,
    on_dark: 0xe6,
};

/// Typesets the `sheet` and paints it, for kgscope's own conversion to pixels.
pub fn draw(sheet: &Sheet) -> SvgDrawing {
    paint(sheet, false)
}

/// Like [`draw`], but for an SVG or a PDF, whose viewer might blur a colour map.
pub fn draw_for_a_viewer(sheet: &Sheet) -> SvgDrawing {
    paint(sheet, true)
}

fn paint(sheet: &Sheet, enlarges_images: bool) -> SvgDrawing {
    let set = typeset(sheet);
    let mut svg = Painter {
        is_dark: sheet.page.is_dark,
        medium: sheet.page.medium(),
        enlarges_images,
        min_font_size: sheet.page.min_font_size(),
        ..Painter::default()
    };
    for text in &set.texts {
        svg.text(text);
    }
    for sample in &set.samples {
        svg.sample(sample.mark, sample.centre, sample.pen_scale);
    }
    for placed in &set.figures {
        svg.figure(&placed.figure, placed.view, placed.area);
    }
    let page = set.size.map(|length| Interval::new(0.0, length));
    let is_clipped = |area: &Area| !(page[0].covers(area[0]) && page[1].covers(area[1]));
    let overlaps = svg
        .text_boxes
        .iter()
        .array_combinations()
        .any(|[one, other]| intersects(*one, *other));
    SvgDrawing {
        is_crowded: svg.has_a_tiny_panel || overlaps || svg.text_boxes.iter().any(is_clipped),
        elements: svg.elements.join("\n"),
        size: set.size,
        points_per_unit: sheet.points_per_unit(),
        background: svg.grey(BACKGROUND),
        missing_glyphs: svg.missing_glyphs,
    }
}

/// Whether two rectangles overlap.
fn intersects(one: Area, other: Area) -> bool {
    (0..2).all(|axis| one[axis].low < other[axis].high && other[axis].low < one[axis].high)
}

/// The state of the painter: the elements so far, and what it takes to detect crowding.
#[derive(Default)]
struct Painter {
    is_dark: bool,
    medium: Medium,
    enlarges_images: bool,
    min_font_size: f64,
    elements: Vec<String>,
    /// The bounding box of each text so far.
    text_boxes: Vec<Area>,
    /// The characters so far that the bundled fonts lack.
    missing_glyphs: BTreeSet<char>,
    has_a_tiny_panel: bool,
}

impl Painter {
    fn grey(&self, grey: Grey) -> Colour {
        let level = if self.is_dark {
            grey.on_dark
        } else {
            grey.on_light
        };
        [level; 3]
    }

    /// Returns an id that depends on all that has been painted. The SVGs in one web page share their ids, so a counter
    /// would make them clip each other.
    fn new_id(&self) -> String {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&self.elements);
        format!("kg{hash:016x}")
    }

    /// Paints the legend's sample of a `mark`, centred on a point.
    fn sample(&mut self, mark: &Mark, [x, y]: Point, pen_scale: f64) {
        for (mut stroke, opacity) in sample::strokes(mark) {
            if let Stroke::Line { width, .. } = &mut stroke {
                *width *= pen_scale;
            }
            self.shape(stroke, |by| [x + by[0], y + by[1]], &mark.ink, opacity);
        }
    }

    fn figure(&mut self, figure: &Figure, view: View, area: Area) {
        let FigureLayout {
            panels,
            ticks,
            bar,
            texts,
            ..
        } = layout::lay_out(figure, view, area, self.medium);
        for text in &texts {
            self.record_box(text);
        }
        for panel in &panels {
            self.has_a_tiny_panel |= panel.frame.iter().any(|side| side.span() < MIN_PANEL);
            self.grid(figure, panel, &ticks);
            let first = self.elements.len();
            for mark in figure.present_marks(panel.facet) {
                self.mark(panel, mark, figure.ramp(), view.colour);
            }
            let (id, frame) = (self.new_id(), rect_attributes(panel.frame));
            let clip = format!(
                r#"<clipPath id="{id}"><rect {frame}/></clipPath><g clip-path="url(#{id})">"#
            );
            self.elements.insert(first, clip);
            self.elements.push("</g>".into());
            self.outline(panel.frame);
        }
        if let Some((bar, ColourBar { ramp, .. })) = bar.zip(figure.colour.as_ref()) {
            let id = self.new_id();
            let stops = (0..=32)
                .map(|stop| f64::from(stop) / 32.0)
                .map(|share| {
                    format!(
                        r#"<stop offset="{share}" stop-color="{}"/>"#,
                        hex(ramp.at(share, self.is_dark))
                    )
                })
                .join("");
            self.elements.push(format!(r#"<linearGradient id="{id}" x1="0" y1="1" x2="0" y2="0">{stops}</linearGradient><rect {} fill="url(#{id})"/>"#, rect_attributes(bar)));
            self.outline(bar);
        }
        for text in &texts {
            self.paint_text(text);
        }
    }

    fn grid(&mut self, figure: &Figure, panel: &PanelLayout, ticks: &[Vec<Tick>; 2]) {
        let [across, up] = panel.canvas.view;
        let has_verticals = self.medium.has_vertical_grid(figure);
        let upright = (ticks[0].iter().filter(|_| has_verticals))
            .map(|tick| [[tick.position, up.low], [tick.position, up.high]]);
        let level = (ticks[1].iter())
            .map(|tick| [[across.low, tick.position], [across.high, tick.position]]);
        for ends in upright.chain(level) {
            let ends = ends.into_iter().map(|end| panel.place(end));
            self.line(ends, self.grey(GRID), 1.0, Dash::Solid, 1.0);
        }
    }

    /// Paints a `mark` in a `panel`. For an image, the colour `ramp` is spread over `range`.
    fn mark(&mut self, panel: &PanelLayout, mark: &Mark, ramp: Ramp, range: Interval) {
        for (stroke, opacity) in panel.canvas.strokes(mark) {
            match stroke {
                Stroke::Label { at, text, is_above } => {
                    let ([x, y], side) = (panel.place(at), if is_above { -1.0 } else { 1.0 });
                    let label = Text::new(
                        text,
                        [x + 2.0 * side, y + 10.0 * side],
                        is_above.into(),
                        LABEL_SIZE - 2.0,
                        Tone::Ink(mark.ink.clone()),
                    );
                    self.label(label, panel.frame);
                }
                Stroke::Image(image) => self.image(panel, &image, ramp, range),
                _ => self.shape(stroke, |point| panel.place(point), &mark.ink, opacity),
            }
        }
    }

    /// Paints a line, polygon or shading, with `place` mapping its points to the page. Labels and images are ignored.
    fn shape(&mut self, stroke: Stroke, place: impl Fn(Point) -> Point, ink: &Ink, opacity: f64) {
        let colour = ink.colour(self.is_dark);
        match stroke {
            Stroke::Line {
                points,
                width,
                dash,
                ..
            } => self.line(points.into_iter().map(place), colour, width, dash, opacity),
            Stroke::Polygon { corners, filled } => self.elements.push(format!(
                r#"<polygon points="{}" fill="{}" stroke="{}" stroke-width="1.2"/>"#,
                points_attribute(corners.into_iter().map(place)),
                hex(if filled {
                    colour
                } else {
                    self.grey(BACKGROUND)
                }),
                hex(colour)
            )),
            Stroke::Shading(band) => {
                let there = band.iter().map(|spread| [spread.x, spread.range.high]);
                let back = band.iter().rev().map(|spread| [spread.x, spread.range.low]);
                self.elements.push(format!(
                    r#"<polygon points="{}" fill="{}" fill-opacity="{opacity:.2}"/>"#,
                    points_attribute(there.chain(back).map(place)),
                    hex(colour)
                ));
            }
            Stroke::Label { .. } | Stroke::Image(_) => {}
        }
    }

    fn image(&mut self, panel: &PanelLayout, image: &Raster, ramp: Ramp, range: Interval) {
        let [across, up] = image.edges;
        let ([left, top], [right, bottom]) = (
            panel.place([across.low, up.high]),
            panel.place([across.high, up.low]),
        );
        let (size, rgb) = image.pixels(ramp, range, self.is_dark);
        let area = [Interval::new(left, right), Interval::new(top, bottom)];
        let map = ColourMap { size, rgb, area };
        let map = if self.enlarges_images {
            map.enlarged_within(panel.frame)
        } else {
            Some(map)
        };
        self.elements.extend(map.map(|map| format!(
            r#"<image {} preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,{}"/>"#,
            rect_attributes(map.area),
            BASE64_STANDARD.encode(map.png()),
        )));
    }

    fn line(
        &mut self,
        points: impl Iterator<Item = Point>,
        colour: Colour,
        width: f64,
        dash: Dash,
        opacity: f64,
    ) {
        let dashes = match dash {
            Dash::Solid => String::new(),
            Dash::Dashed(length) => {
                format!(r#" stroke-dasharray="{length} {:.2}""#, Dash::GAP * length)
            }
        };
        let width = width
            * match self.medium {
                Medium::Page => PRINT_PEN_SCALE,
                Medium::Screen => SLIDE_PEN_SCALE,
            };
        self.elements.push(format!(r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width:.2}" stroke-opacity="{opacity}"{dashes}/>"#, points_attribute(points), hex(colour)));
    }

    /// Paints a frame round an `area`. A slide has none.
    fn outline(&mut self, area: Area) {
        if self.medium == Medium::Screen {
            return;
        }
        self.elements.push(format!(
            r#"<rect {} fill="none" stroke="{}"/>"#,
            rect_attributes(area),
            hex(self.grey(OUTLINE))
        ));
    }

    /// Paints the `label` of a guide line, if its point is in view. The label is moved into the `frame` and away from
    /// other text.
    fn label(&mut self, mut label: Text, frame: Area) {
        let reach = self
            .bounding_box(&label)
            .map(|side| side.span() / 2.0 + 2.0);
        let room = [0, 1].map(|axis| frame[axis].widened(-reach[axis]));
        let is_near = |axis: usize| {
            let around = frame[axis].widened(reach[axis] + 4.0);
            around.contains(label.centre[axis]) && !room[axis].is_empty()
        };
        if !(is_near(0) && is_near(1)) {
            return;
        }
        let [x, y] = label.centre;
        let (beyond, line) = (x + 2.0 * reach[0], 3.0 * reach[1]);
        // The candidates: its own place, the other side of its point, the top of the panel, or the next line.
        let places = [
            [x, y],
            [beyond, y],
            [x, room[1].low + 3.0],
            [x, y + line],
            [x, y - line],
        ];
        for [across, down] in places {
            label.centre = [room[0].clamp(across), room[1].clamp(down)];
            let place = self.bounding_box(&label).map(|side| side.widened(5.0));
            let is_pushed_back = across > x && !room[0].contains(across);
            let mut inside = self
                .text_boxes
                .iter()
                .filter(|other| intersects(frame, **other));
            if !is_pushed_back && !inside.any(|other| intersects(place, *other)) {
                break;
            }
        }
        self.text(&label);
    }

    /// Returns the bounding box of a `text`.
    fn bounding_box(&self, text: &Text) -> Area {
        let size = text.size.max(self.min_font_size);
        // Digits are 0.76 of the font size high.
        let mut sides = [font::width_of_spans(&text.spans(), size), 0.76 * size];
        sides.rotate_left(text.is_turned.into());
        [0, 1].map(|axis| Interval::around([text.centre[axis]]).widened(sides[axis] / 2.0))
    }

    /// Records the bounding box of a `text`, for finding overlaps.
    fn record_box(&mut self, text: &Text) {
        if !text.text.trim().is_empty() {
            self.text_boxes.push(self.bounding_box(text));
        }
    }

    fn text(&mut self, text: &Text) {
        self.record_box(text);
        self.paint_text(text);
    }

    fn paint_text(&mut self, text: &Text) {
        let ([x, y], size) = (text.centre, text.size.max(self.min_font_size));
        if text.has_background {
            let [across, down] = self.bounding_box(text);
            self.elements.push(format!(
                r#"<rect {} fill="{}" fill-opacity="0.8"/>"#,
                rect_attributes([across.widened(2.0), down.widened(0.17 * size)]),
                hex(self.grey(BACKGROUND))
            ));
        }
        let colour = match &text.tone {
            Tone::Ink(ink) => ink.for_text(self.is_dark),
            Tone::Weak if self.medium == Medium::Screen => self.grey(WEAK_TEXT),
            _ => self.grey(TEXT),
        };
        let turn = if text.is_turned {
            format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)
        } else {
            String::new()
        };
        let (baseline, spans) = (y + 0.35 * size, text.spans());
        let (x, anchor) = if text.is_flush_left {
            (x - font::width_of_spans(&spans, size) / 2.0, "start")
        } else {
            (x, "middle")
        };
        let letters = font::printable(&text.text);
        (self.missing_glyphs).extend(letters.chars().filter(|&c| !font::has_glyph(c)));
        let words = span_elements(&spans, size);
        self.elements.push(format!(r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}" text-anchor="{anchor}" fill="{}"{turn}>{words}</text>"#, hex(colour)));
    }
}

/// Formats the `spans` of a text of this font `size` as the contents of a `text` element.
fn span_elements(spans: &[Span], size: f64) -> String {
    let mut dropped = 0.0;
    let element = |span: &Span| {
        let family = font::FONTS[span.face as usize].family;
        let mut attributes = match span.face {
            Face::Regular => String::new(),
            Face::Bold => r#" font-weight="600""#.into(),
            Face::Roman | Face::Italic => format!(
                r#" font-family="{family}, Times New Roman, serif" font-size="{:.2}""#,
                size * span.scale()
            ),
        };
        if span.face == Face::Italic {
            attributes += r#" font-style="italic""#;
        }
        // Firefox does not know `baseline-shift`.
        let by = span.drop() - std::mem::replace(&mut dropped, span.drop());
        if by != 0.0 {
            attributes = format!(r#"{attributes} dy="{:.2}""#, size * by);
        }
        match escaped(&span.text) {
            words if attributes.is_empty() => words,
            words => format!("<tspan{attributes}>{words}</tspan>"),
        }
    };
    spans.iter().map(element).collect()
}

/// Formats `points` as the value of an SVG `points` attribute.
fn points_attribute(points: impl Iterator<Item = Point>) -> String {
    points.map(|[x, y]| format!("{x:.2},{y:.2}")).join(" ")
}

/// Formats an area as the attributes `x`, `y`, `width` and `height`.
fn rect_attributes([across, down]: Area) -> String {
    format!(
        r#"x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#,
        across.low,
        down.low,
        across.span(),
        down.span()
    )
}
