//! Draws a convergence plot.

use super::Plot;
use super::axes::{Axis, tick_label};
use super::canvas::{Anchor, Drawing, FAINT, GREY, INK, Point, text_width, wrap};
use super::legend::{Legend, Pen, Sample, draw_guarantee, draw_published};
use super::plot::Across;

/// A run of thousands of steps is drawn through this many of them.
const MOST_POINTS: usize = 200;
const MOST_MARKERS: usize = 32;
/// The space between the frame and the outermost points.
const INSET: f64 = 12.0;

struct Curve {
    measured: Vec<Point>,
    guaranteed: Vec<Point>,
    published: Vec<Point>,
}

/// About `most` of the points: the last, and others spaced ever wider, as a log scale needs.
fn thinned(points: Vec<Point>, most: usize) -> Vec<Point> {
    if points.len() <= most {
        return points;
    }
    let mut kept: Vec<usize> =
        (0..=most).map(|index| index * index * (points.len() - 1) / (most * most)).collect();
    kept.dedup();
    kept.into_iter().map(|index| points[index]).collect()
}

fn curves(plot: &Plot) -> Vec<Curve> {
    let curve = |run| {
        let (measures, points) = (plot.measures(run), |values: &[i64], shown: bool| {
            if shown { thinned(plot.points(run, values), MOST_POINTS) } else { Vec::new() }
        });
        Curve {
            measured: points(&measures.measured, true),
            guaranteed: points(&measures.guaranteed, plot.shows_guarantee),
            published: points(&measures.published, plot.shows_published),
        }
    };
    plot.runs.iter().map(curve).collect()
}

fn legend(plot: &Plot, curves: &[Curve]) -> Legend {
    let series = plot.runs.iter().zip(curves).enumerate().map(|(index, (run, curve))| {
        (
            Sample::Series(Pen(index)),
            if curve.measured.is_empty() { format!("{} (no data)", run.label) } else { run.label.clone() },
        )
    });
    let guarantee = curves
        .iter()
        .any(|curve| !curve.guaranteed.is_empty())
        .then(|| (Sample::Guarantee, "guarantee".into()));
    let published = curves
        .iter()
        .any(|curve| !curve.published.is_empty())
        .then(|| (Sample::Published, "published bound".into()));
    Legend::new(series.chain(guarantee).chain(published), plot.size.0)
}

pub(super) fn draw(plot: &Plot) -> Drawing {
    let curves = curves(plot);
    let legend = legend(plot, &curves);
    let size = (plot.size.0, plot.size.1.max(legend.height() as u32 + 80));
    let mut drawing = Drawing::new(size);
    let (top, bottom) = (drawing.title(&plot.title_text()) - 4.0, f64::from(size.1) - 48.0);

    let all = || {
        curves.iter().flat_map(|curve| curve.measured.iter().chain(&curve.guaranteed).chain(&curve.published))
    };
    let (low, high) =
        all().fold((1.0f64, 1.0f64), |(low, high), point| (low.min(point.1), high.max(point.1)));
    let up = if plot.logarithmic {
        Axis::logarithmic(low, high, (bottom - top) / 26.0)
    } else {
        Axis::linear(low, high, (bottom - top) / 34.0, true)
    };
    let left = 38.0 + up.ticks.iter().map(|&tick| text_width(&tick_label(tick), 12.0)).fold(0.0, f64::max);
    let right = f64::from(size.0) - legend.width() - 24.0;
    let last = all().map(|point| point.0).fold(1.0, f64::max);
    let across = Axis::linear(
        0.0,
        last,
        (right - left) / (text_width(&tick_label(last.ceil()), 12.0) + 16.0).max(30.0),
        plot.across != Across::Work,
    );
    let x = |value| left + INSET + across.fraction(value) * (right - left - 2.0 * INSET);
    let y = |value| bottom - INSET - up.fraction(value) * (bottom - top - 2.0 * INSET);

    for &tick in &across.ticks {
        drawing.path(&[(x(tick), top), (x(tick), bottom)], FAINT, 1.0);
        drawing.text(&tick_label(tick), (x(tick), bottom + 13.0), 12.0, Anchor::Centre, INK);
    }
    for &tick in &up.ticks {
        drawing.path(&[(left, y(tick)), (right, y(tick))], FAINT, 1.0);
        drawing.text(&tick_label(tick), (left - 7.0, y(tick)), 12.0, Anchor::Right, INK);
    }
    drawing.path(&[(left, top), (left, bottom), (right, bottom)], GREY, 1.0);
    let (across_label, up_label) = plot.axis_labels();
    drawing.text(
        &wrap(&across_label, 13.0, right + left - 16.0, 1)[0],
        ((left + right) / 2.0, bottom + 34.0),
        13.0,
        Anchor::Centre,
        INK,
    );
    drawing.text(
        &wrap(&up_label, 13.0, bottom - top + 24.0, 1)[0],
        (16.0, (top + bottom) / 2.0),
        13.0,
        Anchor::Upright,
        INK,
    );

    let placed = |points: &[Point]| points.iter().map(|&(across, up)| (x(across), y(up))).collect::<Vec<_>>();
    for (pen, curve) in (0..).map(Pen).zip(&curves) {
        draw_guarantee(&mut drawing, &placed(&curve.guaranteed), pen.colour(1.0));
        draw_published(&mut drawing, &placed(&curve.published), pen.colour(1.0));
        drawing.path(&placed(&curve.measured), pen.colour(1.0), 1.75);
    }
    // Curves often coincide. A marker that a later one would hide is drawn larger, unless many meet there.
    let markers: Vec<Vec<Point>> =
        curves.iter().map(|curve| placed(&thinned(curve.measured.clone(), MOST_MARKERS))).collect();
    for (index, points) in markers.iter().enumerate() {
        for &point in points {
            let covering = markers[index + 1..].iter().filter(|later| later.contains(&point)).count();
            let crowded = markers.iter().filter(|points| points.contains(&point)).count() > 3;
            Pen(index).mark(&mut drawing, point, if crowded { 1.0 } else { 1.0 + 0.5 * covering as f64 });
        }
    }
    legend.draw(&mut drawing, (right + 16.0, top + INSET));
    drawing
}
