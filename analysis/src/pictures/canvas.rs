//! The elements of an SVG document. Lengths are in pixels, with y downwards.

use std::fmt::Write;

use super::Picture;

pub const WIDTH: f64 = 760.0;
/// Large enough for a slide.
pub const FONT: f64 = 18.0;
/// A generous mean width of a character, since the viewer chooses the font.
pub const CHARACTER: f64 = 0.54 * FONT;
/// The same for text that must not touch its neighbour in any common font, such as digits.
pub const WIDE_CHARACTER: f64 = 0.62 * FONT;
/// The room that the title takes.
pub const HEAD: f64 = 46.0;
pub const INK: &str = "#222";
pub const FAINT: &str = "#e4e4e4";
/// After the ink, the colours of Okabe and Ito, which the colour-blind can tell apart.
pub const COLOURS: [&str; 7] = [INK, "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/// `text` for HTML or XML, also within an attribute. What XML cannot hold becomes a space.
pub fn escaped(text: &str) -> String {
    let forbidden = |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(forbidden, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `text`, ended by an ellipsis if it is wider than `room`.
pub fn shortened(text: &str, room: f64) -> String {
    let most = (room / CHARACTER) as usize;
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// Which point of a text is at its position.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Canvas {
    title: String,
    body: String,
}

impl Canvas {
    pub fn new(title: &str) -> Self {
        let mut canvas = Self { title: escaped(title), body: String::new() };
        let line = escaped(&shortened(title, 0.95 * WIDTH));
        canvas.markup([WIDTH / 2.0, HEAD / 2.0], Anchor::Middle, " font-weight=\"bold\"", &line);
        canvas
    }

    /// Text, centred on the height of `at`.
    pub fn text(&mut self, at: [f64; 2], anchor: Anchor, text: &str) {
        self.markup(at, anchor, "", &escaped(text));
    }

    /// The centred label of an axis, in which a capital after `_` is a subscript.
    pub fn label(&mut self, [x, y]: [f64; 2], upright: bool, text: &str) {
        let turn = if upright { format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"") } else { String::new() };
        let subscript = |piece: &str| match piece.split_at_checked(1) {
            Some((letter, rest)) if letter.starts_with(char::is_uppercase) => {
                format!(
                    "<tspan dy=\"4\" font-size=\"13\">{letter}</tspan><tspan dy=\"-4\">\u{200b}</tspan>{rest}"
                )
            }
            _ => format!("_{piece}"),
        };
        let text = escaped(text);
        let mut pieces = text.split('_');
        let text: String = pieces.next().map(String::from).into_iter().chain(pieces.map(subscript)).collect();
        self.markup([x, y], Anchor::Middle, &turn, &text);
    }

    fn markup(&mut self, [x, y]: [f64; 2], anchor: Anchor, attributes: &str, content: &str) {
        let (anchor, y) = (["start", "middle", "end"][anchor as usize], y + 0.35 * FONT);
        let _ = writeln!(
            self.body,
            r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{attributes}>{content}</text>"#
        );
    }

    /// One line through each list of points.
    pub fn lines<Line>(
        &mut self,
        lines: impl IntoIterator<Item = Line>,
        colour: &str,
        width: f64,
        dashed: bool,
    ) where
        Line: IntoIterator<Item = [f64; 2]>,
    {
        self.body += "<path d=\"";
        for (index, [x, y]) in lines.into_iter().flat_map(|line| line.into_iter().enumerate()) {
            let _ = write!(self.body, "{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
        }
        let dashes = if dashed { " stroke-dasharray=\"6 4\"" } else { "" };
        let _ = writeln!(self.body, r#"" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#);
    }

    /// The outline of a plot.
    pub fn frame(&mut self, [left, right]: [f64; 2], [bottom, top]: [f64; 2]) {
        self.lines(
            [[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]],
            INK,
            1.2,
            false,
        );
    }

    pub fn dot(&mut self, [x, y]: [f64; 2], colour: &str) {
        let _ = writeln!(self.body, r#"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="{colour}"/>"#);
    }

    /// Keeps what `draw` adds within a frame.
    pub fn clipped(
        &mut self,
        [left, right]: [f64; 2],
        [bottom, top]: [f64; 2],
        draw: impl FnOnce(&mut Self),
    ) {
        let (width, height) = (right - left, bottom - top);
        let _ = writeln!(
            self.body,
            r#"<svg x="{left}" y="{top}" width="{width}" height="{height}" viewBox="{left} {top} {width} {height}">"#
        );
        draw(self);
        self.body += "</svg>\n";
    }

    pub fn finish(self, name: &str, height: f64) -> Picture {
        let Self { title, body } = self;
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
             role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT}\" fill=\"{INK}\">\n\
             <title>{title}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        );
        Picture { name: name.into(), svg }
    }
}
