//! Paints a sheet as SVG, on white, with its text as text.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::figures::export::{CREATOR, Sheet, convert};
use crate::figures::model::axis::Interval;
use crate::figures::model::figure::{Figure, Mark, View};
use crate::figures::model::font;
use crate::figures::model::layout::{self, Area, Layout, Panel};
use crate::figures::model::pens::{Colour, Dash, Ink, Ramp};
use crate::figures::model::raster::Raster;
use crate::figures::model::sample;
use crate::figures::model::strokes::Stroke;
use crate::figures::model::text::{LABEL_SIZE, Text, Tone};
use crate::figures::model::trace::Point;

const MARGIN: f64 = 12.0;
const LINE_HEIGHT: f64 = 21.0;
const CAPTION_SIZE: f64 = 13.0;
/// Print needs thinner lines than a projector.
const PRINT_PEN_SCALE: f64 = 0.8;

pub fn write(sheet: &Sheet) -> String {
    let mut svg = Svg::default();
    let facets = sheet
        .figures
        .iter()
        .map(|(figure, _)| figure.facets.len())
        .max()
        .unwrap_or(0);
    let (cell_width, plot_height) = match (sheet.columns, facets) {
        (1, 1) if sheet.figures[0].0.is_detailed => (900.0, 480.0),
        (1, _) if sheet.figures[0].0.is_detailed => (160.0 + 450.0 * facets as f64, 420.0),
        (_, 0 | 1) if sheet.figures[0].0.is_square && sheet.figures[0].0.colour.is_none() => {
            (500.0, 460.0)
        }
        (1, 0 | 1) => (600.0, 360.0),
        (1, _) => (340.0 + 200.0 * facets as f64, 340.0),
        _ => (440.0, 290.0),
    };
    let mut top = MARGIN;
    for row in sheet.figures.chunks(sheet.columns) {
        let across = |column: usize| {
            Interval::new(0.0, cell_width).shifted(MARGIN + column as f64 * cell_width)
        };
        let headers = row
            .iter()
            .enumerate()
            .map(|(column, (figure, _))| svg.header(figure, across(column), top));
        top = headers.fold(top, f64::max) + 4.0;
        for (column, (figure, view)) in row.iter().enumerate() {
            svg.figure(
                figure,
                *view,
                [across(column), Interval::new(top, top + plot_height)],
            );
        }
        top += plot_height + 8.0;
    }
    let width = sheet.columns as f64 * cell_width;
    for line in font::wrapped(&sheet.caption.text, CAPTION_SIZE, width - MARGIN) {
        svg.text(&Text::new(
            line,
            [MARGIN, top + 9.0],
            0.0,
            CAPTION_SIZE,
            Tone::Plain,
        ));
        top += 18.0;
    }
    let (width, height) = (width + 2.0 * MARGIN, (top + MARGIN).ceil());
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{}, Verdana, sans-serif" stroke-linejoin="round">
<title>{}</title>
<desc>{}</desc>
<metadata>{CREATOR}</metadata>
<rect width="{width}" height="{height}" fill="white"/>
{}
</svg>
"#,
        font::FAMILY,
        escaped(&sheet.title),
        escaped(&sheet.description()),
        svg.elements.join("\n"),
    )
}

#[derive(Default)]
struct Svg {
    elements: Vec<String>,
}

impl Svg {
    /// The title and the legend, from `top` down. Returns their bottom.
    fn header(&mut self, figure: &Figure, across: Interval, top: f64) -> f64 {
        let mut middle = top + LINE_HEIGHT / 2.0;
        self.text(&Text::new(
            &figure.title,
            [across.low, middle],
            0.0,
            16.0,
            Tone::Plain,
        ));
        let mut x = f64::INFINITY;
        for (name, mark) in figure.legend() {
            let width = 36.0 + font::width(name, 14.0);
            if x + width > across.high - MARGIN {
                (x, middle) = (across.low, middle + LINE_HEIGHT);
            }
            self.sample(mark, [x + 15.0, middle], figure.pen_scale);
            self.text(&Text::new(name, [x + 36.0, middle], 0.0, 14.0, Tone::Plain));
            x += width + 16.0;
        }
        middle + LINE_HEIGHT / 2.0
    }

    fn sample(&mut self, mark: &Mark, [x, y]: Point, pen_scale: f64) {
        let pen = mark.ink.pen();
        let placed = |points: &[Point]| {
            points
                .iter()
                .map(|by| [x + by[0], y + by[1]])
                .collect::<Vec<_>>()
        };
        for (stroke, opacity) in sample::of(mark) {
            match stroke {
                Stroke::Line {
                    points,
                    width,
                    dash,
                    ..
                } => self.line(
                    &placed(&points),
                    pen.on_light,
                    width * pen_scale,
                    dash,
                    opacity,
                ),
                Stroke::Polygon { corners, filled } => {
                    self.polygon(&placed(&corners), pen.on_light, filled);
                }
                _ => {}
            }
        }
    }

    fn figure(&mut self, figure: &Figure, view: View, area: Area) {
        let Layout {
            panels,
            ticks,
            bar,
            texts,
        } = layout::lay_out(figure, view, area);
        for panel in &panels {
            let [across, up] = panel.canvas.view;
            let upright = ticks[0]
                .iter()
                .map(|tick| [[tick.position, up.low], [tick.position, up.high]]);
            for ends in upright.chain(
                ticks[1]
                    .iter()
                    .map(|tick| [[across.low, tick.position], [across.high, tick.position]]),
            ) {
                self.line(
                    &ends.map(|end| panel.place(end)),
                    [0xe2; 3],
                    1.0,
                    Dash::Solid,
                    1.0,
                );
            }
            let id = self.elements.len();
            self.elements.push(format!(
                r#"<clipPath id="p{id}"><rect {}/></clipPath><g clip-path="url(#p{id})">"#,
                rectangle(panel.frame)
            ));
            for mark in figure.marks_in(panel.facet).filter(|mark| !mark.stale) {
                for (stroke, opacity) in panel.canvas.strokes(mark) {
                    self.stroke(panel, (figure.ramp(), view[2]), &stroke, &mark.ink, opacity);
                }
            }
            self.elements.push("</g>".into());
            self.outline(panel.frame);
        }
        if let Some((bar, (_, ramp))) = bar.zip(figure.colour.as_ref()) {
            let id = self.elements.len();
            let stops = (0..=32).map(|stop| f64::from(stop) / 32.0).map(|share| {
                format!(
                    r#"<stop offset="{share}" stop-color="{}"/>"#,
                    hex(ramp.at(share))
                )
            });
            let stops = stops.collect::<Vec<_>>().concat();
            self.elements.push(format!(r#"<linearGradient id="r{id}" x1="0" y1="1" x2="0" y2="0">{stops}</linearGradient><rect {} fill="url(#r{id})"/>"#, rectangle(bar)));
            self.outline(bar);
        }
        for text in &texts {
            self.text(text);
        }
    }

    fn stroke(
        &mut self,
        panel: &Panel,
        colours: (Ramp, Interval),
        stroke: &Stroke,
        ink: &Ink,
        opacity: f64,
    ) {
        let colour = ink.pen().on_light;
        let placed = |points: &[Point]| {
            points
                .iter()
                .map(|&point| panel.place(point))
                .collect::<Vec<_>>()
        };
        match stroke {
            Stroke::Line {
                points,
                width,
                dash,
                ..
            } => self.line(&placed(points), colour, *width, *dash, opacity),
            Stroke::Polygon { corners, filled } => self.polygon(&placed(corners), colour, *filled),
            Stroke::Shading(band) => {
                let there = band.iter().map(|spread| [spread.x, spread.range.high]);
                let outline: Vec<Point> = there
                    .chain(band.iter().rev().map(|spread| [spread.x, spread.range.low]))
                    .collect();
                self.elements.push(format!(
                    r#"<polygon points="{}" fill="{}" fill-opacity="{opacity:.2}"/>"#,
                    list(&placed(&outline)),
                    hex(colour)
                ));
            }
            Stroke::Label { at, text, is_above } => {
                let ([x, y], side) = (panel.place(*at), if *is_above { -1.0 } else { 1.0 });
                self.text(&Text::new(
                    text,
                    [x + 2.0 * side, y + 10.0 * side],
                    f64::from(*is_above),
                    LABEL_SIZE - 2.0,
                    Tone::Ink(ink.clone()),
                ));
            }
            Stroke::Image(image) => self.image(panel, image, colours),
        }
    }

    fn image(&mut self, panel: &Panel, image: &Raster, (ramp, range): (Ramp, Interval)) {
        let [across, up] = image.edges;
        let ([left, top], [right, bottom]) = (
            panel.place([across.low, up.high]),
            panel.place([across.high, up.low]),
        );
        let (size, pixels) = image.pixels(ramp, range);
        let png = convert::encode_png(size.map(|side| side as u32), &pixels, &[])
            .expect("a raster has cells");
        self.elements.push(format!(
            r#"<image {} preserveAspectRatio="none" image-rendering="optimizeSpeed" xlink:href="data:image/png;base64,{}"/>"#,
            rectangle([Interval::new(left, right), Interval::new(top, bottom)]),
            BASE64_STANDARD.encode(png),
        ));
    }

    fn line(&mut self, points: &[Point], colour: Colour, width: f64, dash: Dash, opacity: f64) {
        let dashes = match dash {
            Dash::Solid => String::new(),
            Dash::Dashed(length) => {
                format!(r#" stroke-dasharray="{length} {:.2}""#, Dash::GAP * length)
            }
        };
        let width = PRINT_PEN_SCALE * width;
        self.elements.push(format!(r#"<polyline points="{}" fill="none" stroke="{}" stroke-width="{width:.2}" stroke-opacity="{opacity}"{dashes}/>"#, list(points), hex(colour)));
    }

    fn polygon(&mut self, corners: &[Point], colour: Colour, filled: bool) {
        let fill = hex(if filled { colour } else { [0xff; 3] });
        self.elements.push(format!(
            r#"<polygon points="{}" fill="{fill}" stroke="{}" stroke-width="1.2"/>"#,
            list(corners),
            hex(colour)
        ));
    }

    fn outline(&mut self, area: Area) {
        self.elements.push(format!(
            r##"<rect {} fill="none" stroke="#444"/>"##,
            rectangle(area)
        ));
    }

    fn text(
        &mut self,
        Text {
            text,
            centre: [x, y],
            size,
            is_turned,
            has_a_ground,
            tone,
        }: &Text,
    ) {
        if *has_a_ground {
            let around = |centre: f64, reach: f64| Interval::new(centre - reach, centre + reach);
            let patch = [
                around(*x, font::width(text, *size) / 2.0 + 2.0),
                around(*y, 0.55 * size),
            ];
            self.elements.push(format!(
                r#"<rect {} fill="white" fill-opacity="0.8"/>"#,
                rectangle(patch)
            ));
        }
        let colour = if let Tone::Ink(ink) = tone {
            ink.for_text(false)
        } else {
            [0x1c; 3]
        };
        let turn = if *is_turned {
            format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#)
        } else {
            String::new()
        };
        let baseline = y + 0.35 * size;
        self.elements.push(format!(r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}" text-anchor="middle" fill="{}"{turn}>{}</text>"#, hex(colour), escaped(text)));
    }
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn list(points: &[Point]) -> String {
    points
        .iter()
        .map(|[x, y]| format!("{x:.2},{y:.2}"))
        .collect::<Vec<_>>()
        .join(" ")
}

fn rectangle([across, down]: Area) -> String {
    format!(
        r#"x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}""#,
        across.low,
        down.low,
        across.span(),
        down.span()
    )
}

/// Users' text, such as a file's name, stays text. XML has no way to hold control characters.
fn escaped(text: &str) -> String {
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(is_barred, " ")
}
