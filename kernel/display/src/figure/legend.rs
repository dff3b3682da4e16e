//! The colour and the marker of each series, and the legend, which has a column of its own.

use super::canvas::{Anchor, Drawing, GREY, HALO, INK, Point, text_width, wrap};
use plotters::style::RGBAColor;
use std::f64::consts::PI;

/// Okabe and Ito's palette for colour-blind readers, with Paul Tol's olive for its pale yellow.
const COLOURS: [(u8, u8, u8); 8] = [
    (0, 114, 178),
    (213, 94, 0),
    (0, 158, 115),
    (204, 121, 167),
    (0, 0, 0),
    (230, 159, 0),
    (86, 180, 233),
    (153, 153, 51),
];
const TEXT_SIZE: f64 = 12.0;
const SAMPLE_WIDTH: f64 = 36.0;

/// The look of the series with this index.
#[derive(Clone, Copy)]
pub(super) struct Pen(pub(super) usize);

impl Pen {
    pub(super) fn colour(self, opacity: f64) -> RGBAColor {
        let (red, green, blue) = COLOURS[self.0 % COLOURS.len()];
        RGBAColor(red, green, blue, opacity)
    }

    /// Past the eighth series the shapes move on, so that no two are alike in both ways.
    pub(super) fn mark(self, drawing: &mut Drawing, (x, y): Point, scale: f64) {
        // Corners, their radius, the radius between them, and the turn.
        let shapes = [
            (0, 4.5, 0.0, 0.0),
            (4, 5.6, 0.0, 0.25),
            (3, 6.2, 0.0, 0.0),
            (4, 5.8, 0.0, 0.0),
            (3, 6.2, 0.0, 1.0),
            (5, 7.0, 3.0, 0.0),
            (4, 7.0, 2.4, 0.25),
            (4, 7.0, 2.4, 0.0),
        ];
        let (corners, outer, inner, turn) = shapes[(self.0 + self.0 / COLOURS.len()) % shapes.len()];
        for (grow, colour) in [(1.2, HALO), (0.0, self.colour(1.0))] {
            let count = if inner > 0.0 { 2 * corners } else { corners };
            let corner = |index: u32| {
                let (radius, angle) = (
                    scale * if inner > 0.0 && index % 2 == 1 { inner } else { outer } + grow,
                    PI * (turn + 2.0 * f64::from(index) / f64::from(count)),
                );
                (x + radius * angle.sin(), y - radius * angle.cos())
            };
            match corners {
                0 => drawing.disc((x, y), scale * outer + grow, colour),
                _ => drawing.polygon((0..count).map(corner).collect(), colour),
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Sample {
    Series(Pen),
    /// Points with no line between them.
    Scatter(Pen),
    /// A point that is only bounded from below.
    Bound(Pen),
    /// A character in place of a marker.
    Sign(&'static str),
    Guarantee,
    Published,
}

pub(super) fn draw_guarantee(drawing: &mut Drawing, points: &[Point], colour: RGBAColor) {
    drawing.dashed(points, RGBAColor(colour.0, colour.1, colour.2, 0.4), 5.0, 8.0);
}

pub(super) fn draw_published(drawing: &mut Drawing, points: &[Point], colour: RGBAColor) {
    drawing.dashed(points, colour, 1.75, 2.0);
}

/// An arrow that rises from a bar.
pub(super) fn draw_bound(drawing: &mut Drawing, (x, y): Point, pen: Pen) {
    drawing.path(&[(x - 6.0, y), (x + 6.0, y)], pen.colour(1.0), 2.25);
    drawing.path(&[(x, y), (x, y - 10.0)], pen.colour(1.0), 1.75);
    drawing.polygon(vec![(x - 4.5, y - 9.0), (x + 4.5, y - 9.0), (x, y - 17.0)], pen.colour(1.0));
}

pub(super) struct Legend(Vec<(Sample, Vec<String>)>);

impl Legend {
    /// It takes at most a third of the figure's width.
    pub(super) fn new(entries: impl Iterator<Item = (Sample, String)>, figure_width: u32) -> Self {
        Self(
            entries
                .map(|(sample, label)| {
                    (sample, wrap(&label, TEXT_SIZE, f64::from(figure_width) / 3.0 - SAMPLE_WIDTH, 3))
                })
                .collect(),
        )
    }

    pub(super) fn width(&self) -> f64 {
        self.0
            .iter()
            .flat_map(|(_, lines)| lines)
            .map(|line| text_width(line, TEXT_SIZE) + SAMPLE_WIDTH)
            .fold(0.0, f64::max)
    }

    pub(super) fn height(&self) -> f64 {
        self.0.iter().map(|(_, lines)| 15.0 * lines.len() as f64 + 7.0).sum()
    }

    pub(super) fn draw(&self, drawing: &mut Drawing, (x, mut y): Point) {
        for (sample, lines) in &self.0 {
            let stroke = [(x, y), (x + SAMPLE_WIDTH - 8.0, y)];
            match sample {
                Sample::Series(pen) => {
                    drawing.path(&stroke, pen.colour(1.0), 1.75);
                    pen.mark(drawing, (x + 14.0, y), 1.0);
                }
                Sample::Scatter(pen) => pen.mark(drawing, (x + 14.0, y), 1.0),
                Sample::Bound(pen) => draw_bound(drawing, (x + 14.0, y + 8.0), *pen),
                Sample::Sign(sign) => drawing.text(sign, (x + 14.0, y), 15.0, Anchor::Centre, INK),
                Sample::Guarantee => draw_guarantee(drawing, &stroke, GREY),
                Sample::Published => draw_published(drawing, &stroke, GREY),
            }
            for line in lines {
                drawing.text(line, (x + SAMPLE_WIDTH, y), TEXT_SIZE, Anchor::Left, INK);
                y += 15.0;
            }
            y += 7.0;
        }
    }
}
