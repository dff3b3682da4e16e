//! Draws a Newton polygon: its points, its hull, and each slope with its length.

use super::axes::{Axis, Frame};
use super::canvas::{Anchor, Drawing, GREY, INK, Point, text_width};
use super::legend::{Legend, Pen, Sample, draw_bound, draw_published};
use super::{DEFAULT_SIZE, lowered};
use crate::page::{Block, Line, Role, table};
use num_traits::Signed;
use padic_core::{BigRational, NewtonPolygon, Valuation};

/// With more points than these, each is a dot.
const MOST_MARKED: usize = 60;

pub(crate) struct Polygon(NewtonPolygon);

/// The least that a valuation can be.
pub(super) fn height(valuation: &Valuation) -> f64 {
    valuation.least().map_or(f64::INFINITY, |(above, below)| above as f64 / below as f64)
}

impl Polygon {
    pub(crate) fn new(polygon: &NewtonPolygon) -> Self {
        Self(polygon.clone())
    }

    pub(super) fn heading(&self) -> String {
        let p = self.0.prime().to_string();
        if p.len() <= 4 {
            format!("Newton polygon over ℚ{}", lowered(p))
        } else {
            format!("Newton polygon for p = {p}")
        }
    }

    pub(super) fn words(&self) -> Vec<Block> {
        let sides = self.0.sides();
        let row = |index: usize| {
            let (from, to, slope) = &sides[index];
            vec![Role::Number.text(from), Role::Number.text(to), Role::Number.text(slope)]
        };
        vec![Block::Line(Line::text(self.heading())), table(&["from", "to", "slope"], sides.len(), row)]
    }

    fn legend(&self, has_bounds: bool) -> Legend {
        let entries = [
            Some((Sample::Scatter(Pen(0)), "coefficient")),
            has_bounds.then_some((Sample::Bound(Pen(1)), "known as O(…): here or higher")),
            (!self.0.uncertain_sides().is_empty()).then_some((Sample::Published, "not certain")),
        ];
        let entries =
            Vec::from_iter(entries.into_iter().flatten().map(|(sample, label)| (sample, label.to_owned())));
        let is_needed = entries.len() > 1;
        Legend::new(entries.into_iter().filter(|_| is_needed), DEFAULT_SIZE.0 * 3 / 4)
    }

    pub(super) fn draw(&self) -> Drawing {
        let valuations = self.0.valuations();
        let points =
            Vec::from_iter(valuations.iter().enumerate().filter(|(_, own)| **own != Valuation::Infinite));
        let legend = self.legend(points.iter().any(|(_, own)| !own.is_known()));
        let size = (if legend.width() > 0.0 { DEFAULT_SIZE.0 } else { 600 }, 360);
        let mut drawing = Drawing::new(size);
        let (top, bottom) = (drawing.title(&self.heading()) - 4.0, f64::from(size.1) - 48.0);
        let (low, high) = points
            .iter()
            .map(|(_, own)| height(own))
            .fold((0f64, 1f64), |(low, high), y| (low.min(y), high.max(y)));
        // The labels go under the hull, and need room there.
        let up = Axis::linear(low - (high - low) / 7.0, high, (bottom - top) / 30.0, true);
        let (left, right) = (Frame::margin(&up), f64::from(size.0) - legend.width() - 24.0);
        let across = Axis::linear(0.0, (valuations.len() - 1) as f64, (right - left) / 40.0, true);
        let frame = Frame { across, up, left, right, top, bottom };
        frame.draw(&mut drawing, "degree", "valuation of the coefficient");

        let at = |degree: usize| frame.place((degree as f64, height(&valuations[degree])));
        for (from, to, _) in self.0.uncertain_sides() {
            draw_published(&mut drawing, &[at(from), at(to)], GREY);
        }
        let mut labelled: Vec<(Point, f64)> = Vec::new();
        for (from, to, slope) in self.0.sides() {
            let ((x0, y0), (x1, y1)) = (at(from), at(to));
            drawing.path(&[(x0, y0), (x1, y1)], Pen(0).colour(1.0), 2.25);
            let texts = [format!("slope {slope}").replace('-', "−"), format!("length {}", to - from)];
            let half = texts.iter().map(|text| text_width(text, 12.0)).fold(0.0, f64::max) / 2.0;
            // Below a convex hull nothing is drawn, so a label is moved down until it clears its side.
            let x = ((x0 + x1) / 2.0 + sideways(&slope, (y1 - y0) / (x1 - x0)) * (half + 5.0))
                .clamp(left + half + 2.0, right - half);
            let under = |x: f64| y0 + (y1 - y0) * (x - x0) / (x1 - x0);
            let y = under(x - half).max(under(x + half)).min(bottom - 34.0) + 12.0;
            let is_free = |y: &f64| {
                let clears = |((other_x, other_y), other): &(Point, f64)| {
                    (x - other_x).abs() > half + other + 4.0 || (y - other_y).abs() > 28.0
                };
                *y < bottom - 20.0 && labelled.iter().all(clears)
            };
            if let Some(y) = [0.0, 10.0, 20.0, 30.0].map(|lower| y + lower).into_iter().find(is_free) {
                (0..).zip(&texts).for_each(|(line, text)| {
                    drawing.text(text, (x, y + 14.0 * f64::from(line)), 12.0, Anchor::Centre, INK)
                });
                labelled.push(((x, y), half));
            }
        }
        for &(degree, valuation) in &points {
            match valuation.is_known() {
                true => {
                    Pen(0).mark(&mut drawing, at(degree), if points.len() > MOST_MARKED { 0.4 } else { 1.0 })
                }
                false => draw_bound(&mut drawing, at(degree), Pen(1)),
            }
        }
        legend.draw(&mut drawing, (right + 16.0, top + 24.0));
        drawing
    }
}

/// How many half widths a label moves, to stand beside a steep side and not far under it.
fn sideways(slope: &BigRational, steepness: f64) -> f64 {
    steepness.abs().min(1.0) * if slope.is_negative() { -1.0 } else { 1.0 }
}
