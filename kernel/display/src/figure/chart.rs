//! Draws a plot.

use super::Plot;
use super::axes::{Axis, Frame, INSET, tick_label};
use super::canvas::{Drawing, Point, text_width};
use super::legend::{Legend, Pen, Sample, draw_guarantee, draw_published};
use super::plot::Across;
use super::run::Run;
use std::collections::BTreeSet;

/// A run of thousands of steps is drawn through this many of them.
const MOST_POINTS: usize = 200;
const MOST_MARKERS: usize = 32;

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

/// Points are joined only if they go from left to right.
fn is_line(points: &[Point]) -> bool {
    points.is_sorted_by_key(|point| point.0)
}

/// Of a line in pixels, the lowest and the highest point in each column: all that can be seen of it.
fn outline(points: &[Point]) -> Vec<Point> {
    let extremes = |column: &[Point]| {
        let by_height = |a: &usize, b: &usize| column[*a].1.total_cmp(&column[*b].1);
        let ends = [(0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height)];
        BTreeSet::from_iter(ends.into_iter().flatten())
            .into_iter()
            .map(|index| column[index])
            .collect::<Vec<_>>()
    };
    points.chunk_by(|a, b| a.0.floor() == b.0.floor()).flat_map(extremes).collect()
}

/// A reader's points are never thinned, as one that stands out may be what matters.
fn draw_own(drawing: &mut Drawing, pen: Pen, mut points: Vec<Point>) {
    let joined = is_line(&points);
    if joined {
        drawing.path(&outline(&points), pen.colour(1.0), if points.len() > MOST_POINTS { 1.0 } else { 1.75 });
    }
    if !joined || points.len() <= MOST_POINTS {
        let mut covered = BTreeSet::new();
        points.retain(|(x, y)| covered.insert(((x / 4.0) as i32, (y / 4.0) as i32)));
        for &point in &points {
            match points.len() {
                count if count <= MOST_MARKERS => pen.mark(drawing, point, 1.0),
                count if count <= MOST_POINTS => pen.mark(drawing, point, 0.5),
                _ => drawing.disc(point, 2.0, pen.colour(1.0)),
            }
        }
    }
}

/// The least and the greatest value, and whether all are whole.
fn extent(values: impl Iterator<Item = f64>) -> (f64, f64, bool) {
    values
        .map(|value| (value, value, value.fract() == 0.0))
        .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1), a.2 && b.2))
        .unwrap_or((0.0, 1.0, true))
}

fn curves(plot: &Plot) -> Vec<Curve> {
    let curve = |run: &Run| {
        let (measures, points) = (plot.measures(run), |values: &[i64], shown: bool| {
            if shown { thinned(plot.points(run, values), MOST_POINTS) } else { Vec::new() }
        });
        Curve {
            measured: if run.points.is_some() {
                plot.measured(run)
            } else {
                points(&measures.measured, true)
            },
            guaranteed: points(&measures.guaranteed, plot.shows_guarantee),
            published: points(&measures.published, plot.shows_published),
        }
    };
    plot.runs.iter().map(curve).collect()
}

fn legend(plot: &Plot, curves: &[Curve]) -> Legend {
    let is_nameless = matches!(&plot.runs[..], [run] if run.points.is_some() && run.label.is_empty());
    let series = curves.iter().enumerate().filter(|_| !is_nameless).map(|(index, curve)| {
        (
            if is_line(&curve.measured) { Sample::Series(Pen(index)) } else { Sample::Scatter(Pen(index)) },
            plot.label(index) + if curve.measured.is_empty() { " (no data)" } else { "" },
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
    let ((low, high, whole), own) = (extent(all().map(|point| point.1)), plot.has_own_points());
    let up = match plot.logarithmic {
        true if own && low > 0.0 && (low < 1.0 || high > 1e12) => {
            Axis::decades(low, high, (bottom - top) / 26.0)
        }
        true => Axis::logarithmic(low, high.max(1.0), (bottom - top) / 26.0),
        false if own => Axis::spanning(low, high, (bottom - top) / 34.0, whole),
        false => Axis::linear(low, high.max(1.0), (bottom - top) / 34.0, true),
    };
    let left = Frame::margin(&up);
    let right = f64::from(size.0) - legend.width() - 24.0;
    let (first, last, whole) = extent(all().map(|point| point.0));
    let label_width = text_width(&tick_label(last.abs().max(first.abs()).ceil()), 12.0);
    let room = (right - left) / (label_width + 16.0).max(30.0);
    let across = match own {
        true => Axis::spanning(first, last, room * if whole { 0.8 } else { 0.5 }, whole),
        false => Axis::linear(0.0, last.max(1.0), room, plot.across != Across::Work),
    };
    let (mut across_label, up_label) = plot.axis_labels();
    across_label.extend(plot.omission().map(|note| format!(" ({note})")));
    let frame = Frame { across, up, left, right, top, bottom };
    frame.draw(&mut drawing, &across_label, &up_label);

    let placed = |points: &[Point]| points.iter().map(|&point| frame.place(point)).collect::<Vec<_>>();
    for (pen, curve) in (0..).map(Pen).zip(&curves) {
        draw_guarantee(&mut drawing, &placed(&curve.guaranteed), pen.colour(1.0));
        draw_published(&mut drawing, &placed(&curve.published), pen.colour(1.0));
        match plot.runs[pen.0].points {
            Some(_) => draw_own(&mut drawing, pen, placed(&curve.measured)),
            None => drawing.path(&placed(&curve.measured), pen.colour(1.0), 1.75),
        }
    }
    // Curves often coincide. A marker that a later one would hide is drawn larger, unless many meet there.
    let marked = |(curve, run): (&Curve, &Run)| match run.points {
        Some(_) => Vec::new(),
        None => placed(&thinned(curve.measured.clone(), MOST_MARKERS)),
    };
    let markers: Vec<Vec<Point>> = curves.iter().zip(&plot.runs).map(marked).collect();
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
