//! Places the text around a sheet's figures: its heading, titles, legends and caption.

use itertools::Itertools;

use super::rows::SheetPart;
use super::{LegendSample, MARGIN, Typeset};
use crate::figures::export::{Sheet, SheetCell};
use crate::figures::model::{Face, Interval, LABEL_SIZE, TICK_SIZE, Text, Tone, font};
use crate::figures::notation;

const TITLE: TextStyle = TextStyle {
    size: 16.0,
    line_height: 21.0,
    face: Face::Regular,
    is_verbatim: false,
};
const SLIDE_HEADING: TextStyle = TextStyle {
    size: 24.0,
    line_height: 34.0,
    face: Face::Bold,
    ..TITLE
};
const CAPTION: TextStyle = TextStyle {
    size: 13.0,
    line_height: 18.0,
    ..TITLE
};
const EQUATION_SIZE: f64 = 18.0;

#[derive(Clone, Copy)]
struct TextStyle {
    size: f64,
    line_height: f64,
    face: Face,
    /// Whether the text is the user's own.
    is_verbatim: bool,
}

impl TextStyle {
    /// Returns this style for a `title` on the `sheet`.
    fn for_title(self, sheet: &Sheet, title: &str) -> Self {
        Self {
            is_verbatim: sheet.has_own_title && title == sheet.title,
            face: if sheet.page.is_a_slide {
                Face::Bold
            } else {
                self.face
            },
            ..self
        }
    }
}

/// Each method places its text from `top` down, and returns the y of its bottom.
impl<'a> Typeset<'a> {
    /// Places the heading and, on a slide, the equation beside it if there is room.
    pub(super) fn heading(&mut self, sheet: &Sheet, across: Interval, top: f64) -> f64 {
        let style = if sheet.page.is_a_slide {
            SLIDE_HEADING
        } else {
            TITLE
        };
        let bottom = self.paragraph(
            &sheet.heading,
            style.for_title(sheet, &sheet.heading),
            across,
            top,
        );
        let corner = [across.high, top + style.line_height / 2.0];
        // A film has the time in its title.
        let text = match sheet.time.filter(|_| !sheet.is_of_a_film) {
            Some(time) => format!("{}, at t = {}", sheet.equation, notation::rounded(time, 6)),
            None => sheet.equation.clone(),
        };
        let equation = Text::new(text, corner, 1.0, EQUATION_SIZE, Tone::Weak);
        let free = self.texts.first().map_or(across.low, Text::next_word);
        if !sheet.page.is_a_slide
            || sheet.page.is_bare
            || free + equation.width() + 2.0 * MARGIN > across.high
        {
            return bottom;
        }
        self.texts.push(equation);
        bottom.max(top + style.line_height)
    }

    /// Places the letter and the title of a `part`. On a slide, the name of its y axis follows them.
    pub(super) fn title(
        &mut self,
        sheet: &Sheet,
        part: &SheetPart,
        cell: &SheetCell,
        top: f64,
    ) -> f64 {
        let title = match &cell.figure.title {
            _ if sheet.page.is_bare => &cell.label,
            title if *title == sheet.heading => "",
            title => title,
        };
        let mut across = Interval::new(part.title_left, part.across.high);
        let (mut bottom, line) = (top, TITLE.line_height);
        if let Some(index) = part.letter {
            let letter = Text::panel_letter(index, [across.low, top + line / 2.0], TITLE.size);
            (across.low, bottom) = (letter.next_word(), top + line);
            self.texts.push(letter);
        }
        bottom = bottom.max(self.paragraph(title, TITLE.for_title(sheet, title), across, top));
        if let Some(name) = sheet.page.medium().y_name_for_header(&cell.figure) {
            let end = self.texts.last().filter(|_| !title.is_empty());
            let mut left = end.map_or(f64::INFINITY, |title| title.next_word() + MARGIN / 2.0);
            if left + font::width(name, LABEL_SIZE) > across.high {
                (left, bottom) = (across.low, bottom + line);
            }
            (self.texts).push(Text::new(
                name,
                [left, bottom - line / 2.0],
                0.0,
                LABEL_SIZE,
                Tone::Weak,
            ));
        }
        bottom
    }

    pub(super) fn caption(&mut self, sheet: &Sheet, across: Interval, top: f64) -> f64 {
        let size = CAPTION.size.max(sheet.page.min_font_size());
        self.paragraph(&sheet.caption, TextStyle { size, ..CAPTION }, across, top)
    }

    /// Places one legend for all the `cells`.
    pub(super) fn legend(
        &mut self,
        cells: impl IntoIterator<Item = &'a SheetCell>,
        across: Interval,
        top: f64,
    ) -> f64 {
        const SAMPLE: f64 = 36.0;
        let (mut x, mut bottom, line) = (f64::INFINITY, top, TITLE.line_height);
        let style = TextStyle {
            size: TICK_SIZE,
            ..TITLE
        };
        let has_end_labels = self.has_end_labels;
        let entries = cells.into_iter().flat_map(|SheetCell { figure, .. }| {
            (figure.legend_beside_labels(has_end_labels, false))
                .map(|(name, mark)| (name, mark, figure.pen_scale))
        });
        for (name, mark, pen_scale) in entries.unique_by(|&(name, ..)| name) {
            let width = SAMPLE + font::width(name, TICK_SIZE);
            if x + width > across.high - MARGIN {
                (x, bottom) = (across.low, bottom + line);
            }
            let centre = [x + 15.0, bottom - line / 2.0];
            self.samples.push(LegendSample {
                mark,
                centre,
                pen_scale,
            });
            let room = Interval::new(x + SAMPLE, across.high + 1e-6);
            bottom = bottom.max(self.paragraph(name, style, room, bottom - line));
            x += width + 16.0;
        }
        bottom
    }

    /// Wraps and places a `text`.
    fn paragraph(&mut self, text: &str, style: TextStyle, across: Interval, top: f64) -> f64 {
        let TextStyle {
            size,
            line_height,
            face,
            is_verbatim,
        } = style;
        // Lines are measured in the regular face, and the bold one is wider.
        let widening = if face == Face::Bold { 1.06 } else { 1.0 };
        let mut bottom = top;
        for words in font::hard_wrapped(text, widening * size, across.span() - MARGIN) {
            let at = [across.low, bottom + line_height / 2.0];
            (self.texts).push(Text::flush_left(words, at, size, face, is_verbatim));
            bottom += line_height;
        }
        bottom
    }
}
