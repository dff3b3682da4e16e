//! Shapes in pixel coordinates, and their rendering by plotters.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub(super) type Point = (f64, f64);

pub(super) const INK: RGBAColor = RGBAColor(34, 34, 34, 1.0);
pub(super) const GREY: RGBAColor = RGBAColor(110, 110, 110, 1.0);
pub(super) const FAINT: RGBAColor = RGBAColor(226, 226, 226, 1.0);
pub(super) const PALE: RGBAColor = RGBAColor(190, 190, 190, 1.0);
pub(super) const PAPER: RGBAColor = RGBAColor(255, 255, 255, 1.0);
/// For text on a shape of `PAPER`, which is white on any ground.
pub(super) const INK_ON_PAPER: RGBAColor = RGBAColor(33, 33, 33, 1.0);
/// Sets a marker off from the lines under it, on paper.
pub(super) const HALO: RGBAColor = RGBAColor(254, 254, 254, 1.0);

/// What a figure lies on. An image cannot ask the page for its theme.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ground {
    Paper,
    Any,
}

impl Ground {
    /// On any ground, ink is the grey that has a contrast of over 4 with white and with a dark theme's black.
    fn shade(self, colour: RGBAColor) -> RGBAColor {
        let neutral = |opacity| RGBAColor(120, 120, 120, opacity);
        match colour {
            _ if self == Self::Paper => colour,
            RGBAColor(0, 0, 0, opacity) => neutral(opacity),
            _ if colour == INK || colour == GREY => neutral(1.0),
            _ if colour == PALE => neutral(0.55),
            _ if colour == FAINT => neutral(0.25),

            _ => colour,
        }
    }
}

/// Plotters has whole-number coordinates, so it draws this much larger, and the result is scaled down.
const FINE: u32 = 4;
/// The pixels of a PNG for each pixel of the figure.
const DENSITY: u32 = 2;
/// Plotters sizes a font by its line height.
const LINE_HEIGHT: f64 = 1.24;

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

enum Drawn {
    Path(Vec<Point>, RGBAColor, f64),
    Polygon(Vec<Point>, RGBAColor),
    Disc(Point, f64, RGBAColor),
    Text(String, Point, f64, Anchor, RGBAColor),
}

pub(super) struct Drawing {
    size: (u32, u32),
    shapes: Vec<Drawn>,
}

/// The font is built in, so that a figure is the same on every machine.
fn font(size: f64) -> FontDesc<'static> {
    static REGISTERED: std::sync::Once = std::sync::Once::new();
    REGISTERED.call_once(|| {
        assert!(
            plotters::style::register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular()).is_ok()
        )
    });
    ("sans-serif", size * LINE_HEIGHT * f64::from(FINE)).into_font()
}

/// The width of a text in DejaVu Sans, which is as wide as a browser's sans-serif gets.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let wide = text.chars().filter(|&character| character >= '\u{2e80}').count() as f64 * 0.4 * size;
    font(size).box_size(text).map_or(0.0, |(width, _)| f64::from(width) / f64::from(FINE)) + wide
}

/// The text in at most `most` lines of at most `width`; what is cut ends in an ellipsis.
pub(super) fn wrap(text: &str, size: f64, width: f64, most: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    for character in text.chars() {
        let last = lines.len() - 1;
        lines[last].push(if character.is_whitespace() { ' ' } else { character });
        if text_width(&lines[last], size) > width {
            let end = lines[last].len() - lines[last].chars().next_back().map_or(0, char::len_utf8);
            if lines.len() == most {
                lines[last].truncate(end);
                lines[last].pop();
                lines[last].push('…');
                break;
            }
            let split = lines[last].rfind(' ').filter(|&space| space > 0).unwrap_or(end);
            let rest = lines[last].split_off(split);
            lines.push(rest.trim_start().into());
        }
    }
    lines
}

impl Drawing {
    pub(super) fn new(size: (u32, u32)) -> Self {
        Self { size, shapes: Vec::new() }
    }

    pub(super) fn path(&mut self, points: &[Point], colour: RGBAColor, width: f64) {
        self.shapes.push(Drawn::Path(points.to_vec(), colour, width));
    }

    /// A path in dashes of length `dash`, with gaps of 4.
    pub(super) fn dashed(&mut self, points: &[Point], colour: RGBAColor, width: f64, dash: f64) {
        let (period, mut travelled) = (dash + 4.0, 0.0);
        for pair in points.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let length = (to.0 - from.0).hypot(to.1 - from.1);
            let at = |distance: f64| {
                (from.0 + (to.0 - from.0) * distance / length, from.1 + (to.1 - from.1) * distance / length)
            };
            let mut start = -(travelled % period);
            while start < length {
                let (near, far) = (start.max(0.0), length.min(start + dash));
                if far - near > 0.5 {
                    self.path(&[at(near), at(far)], colour, width);
                }
                start += period;
            }
            travelled += length;
        }
    }

    pub(super) fn polygon(&mut self, points: Vec<Point>, colour: RGBAColor) {
        self.shapes.push(Drawn::Polygon(points, colour));
    }

    pub(super) fn disc(&mut self, centre: Point, radius: f64, colour: RGBAColor) {
        self.shapes.push(Drawn::Disc(centre, radius, colour));
    }

    pub(super) fn text(&mut self, text: &str, at: Point, size: f64, anchor: Anchor, colour: RGBAColor) {
        // XML has no way to write these characters.
        let text = text.replace(
            |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'),
            " ",
        );
        self.shapes.push(Drawn::Text(text, at, size, anchor, colour));
    }

    /// Writes the title, and gives the height that it takes.
    pub(super) fn title(&mut self, title: &str) -> f64 {
        let width = f64::from(self.size.0);
        let lines = if title.is_empty() { Vec::new() } else { wrap(title, 15.0, width - 24.0, 2) };
        for (index, line) in (0..).zip(&lines) {
            self.text(line, (width / 2.0, 20.0 + 20.0 * f64::from(index)), 15.0, Anchor::Centre, INK);
        }
        24.0 + 20.0 * lines.len() as f64
    }

    fn render<B: DrawingBackend>(&self, area: DrawingArea<B, Shift>, ground: Ground) {
        let fine = |length: f64| (length * f64::from(FINE)).round() as i32;
        let place = |&(x, y): &Point| (fine(x), fine(y));
        let draw = |shape: &Drawn| match shape {
            Drawn::Path(points, colour, width) => area.draw(&PathElement::new(
                points.iter().map(place).collect::<Vec<_>>(),
                ground.shade(*colour).stroke_width(fine(*width) as u32),
            )),
            Drawn::Polygon(points, colour) => area.draw(&Polygon::new(
                points.iter().map(place).collect::<Vec<_>>(),
                ground.shade(*colour).filled(),
            )),
            Drawn::Disc(centre, radius, colour) => {
                area.draw(&Circle::new(place(centre), fine(*radius), ground.shade(*colour).filled()))
            }
            Drawn::Text(text, at, size, anchor, colour) => {
                let (across, turn) = match anchor {
                    Anchor::Left => (HPos::Left, FontTransform::None),
                    Anchor::Centre => (HPos::Center, FontTransform::None),
                    Anchor::Right => (HPos::Right, FontTransform::None),
                    Anchor::Upright => (HPos::Center, FontTransform::Rotate270),
                };
                area.draw_text(
                    text,
                    &font(*size)
                        .transform(turn)
                        .color(&ground.shade(*colour))
                        .pos(Pos::new(across, VPos::Center)),
                    place(at),
                )
            }
        };
        let is_seen = |shape: &&Drawn| {
            ground == Ground::Paper
                || !matches!(shape, Drawn::Polygon(_, colour) | Drawn::Disc(.., colour) if *colour == HALO)
        };
        let drawn = if ground == Ground::Paper { area.fill(&PAPER) } else { Ok(()) }
            .and_then(|()| self.shapes.iter().filter(is_seen).try_for_each(draw))
            .and_then(|()| area.present());
        drawn.unwrap_or_else(|error| unreachable!("drawing in memory cannot fail: {error}"));
    }

    pub(super) fn svg(&self, ground: Ground) -> String {
        let (width, height) = self.size;
        let mut svg = String::new();
        self.render(
            SVGBackend::with_string(&mut svg, (width * FINE, height * FINE)).into_drawing_area(),
            ground,
        );
        svg.replacen(
            &format!("width=\"{}\" height=\"{}\"", width * FINE, height * FINE),
            &format!("width=\"{width}\" height=\"{height}\""),
            1,
        )
        .replace(" opacity=\"1\"", "")
    }

    pub(super) fn png(&self) -> Vec<u8> {
        let (width, height, block) =
            (self.size.0 * DENSITY, self.size.1 * DENSITY, (FINE / DENSITY) as usize);
        let row_length = 3 * block * width as usize;
        let mut fine = vec![0; row_length * block * height as usize];
        self.render(
            BitMapBackend::with_buffer(&mut fine, (self.size.0 * FINE, self.size.1 * FINE))
                .into_drawing_area(),
            Ground::Paper,
        );
        // Averaging blocks of fine pixels smooths the edges.
        let average = |band: &[u8], index: usize| {
            let samples = band
                .chunks(row_length)
                .flat_map(|row| row[index / 3 * 3 * block + index % 3..].iter().step_by(3).take(block));
            (samples.map(|&sample| usize::from(sample)).sum::<usize>() / (block * block)) as u8
        };
        let pixels: Vec<u8> = fine
            .chunks(row_length * block)
            .flat_map(|band| (0..3 * width as usize).map(move |index| average(band, index)))
            .collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels))
            .expect("the pixels fit the header");
        file
    }
}
