//! Z_p as nested tiles, each with what becomes of its starts.

use super::canvas::{Anchor, Drawing, FAINT, GREY, INK, Point, text_width};
use super::legend::{Legend, Pen, Sample};
use super::raised;
use super::run::subject;
use crate::page::Block;
use num_traits::ToPrimitive;
use padic_core::{Basins, Fate};
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

const SIZE: (u32, u32) = (760, 520);
/// These keep the picture small, and each tile large enough for its marker.
const MOST_TILES: usize = 400;
const MOST_CHILDREN: usize = 324;
const LEAST_SIDE: f64 = 9.0;
const MOST_NAMED_ROOTS: usize = 12;

/// Each way to fail, with its sign and its words.
pub(crate) const FAILURES: [(Fate, &str, &str); 4] = [
    (Fate::Cycles, "↻", "cycles"),
    (Fate::Leaves, "↗", "leaves"),
    (Fate::DividesByZero, "÷", "divides by zero"),
    (Fate::Wanders, "?", "wanders"),
];

pub(crate) struct BasinMap {
    basins: Basins,
    fates: Vec<Fate>,
    p: usize,
}

/// The starts that are `residue` modulo p^level, and have their next digit in this range.
#[derive(Clone)]
struct Tile {
    residue: usize,
    level: u32,
    digits: Range<usize>,
    corner: Point,
    size: Point,
}

impl BasinMap {
    pub(crate) fn new(basins: &Basins) -> Self {
        let p = basins.roots()[0].prime().to_usize().expect("it is below the limit on starts");
        Self { basins: basins.clone(), fates: basins.fates(), p }
    }

    pub(crate) fn heading(&self) -> String {
        let (basins, level) = (&self.basins, self.basins.level());
        let power = if level > 1 { raised(level) } else { String::new() };
        format!("{} on {}: every start modulo {}{power}", basins.method(), subject(&basins.problem()), self.p)
    }

    /// The table under the figure says it all.
    pub(super) fn words(&self) -> Vec<Block> {
        vec![Block::Line(crate::page::Line::text(self.heading()))]
    }

    fn counts(&self, tile: &Tile) -> BTreeMap<Fate, usize> {
        let (weight, mut counts) = (self.p.pow(tile.level), BTreeMap::new());
        for digit in tile.digits.clone() {
            let starts = self.fates.iter().skip(tile.residue + weight * digit).step_by(weight * self.p);
            starts.for_each(|&fate| *counts.entry(fate).or_default() += 1);
        }
        counts
    }

    /// Equal parts in rows, with a gap between them that shows the nesting.
    fn children(&self, tile: &Tile) -> Vec<Tile> {
        let (span, (width, height)) = (tile.digits.len(), tile.size);
        let count = span.min(MOST_CHILDREN);
        let rows = ((count as f64 * height / width).sqrt().round() as usize).clamp(1, count);
        let gap = if count > 40 { 1.0 } else { (4.0 - f64::from(tile.level)).max(1.0) };
        let child = |row: usize, index: usize| {
            let (first, end) = (row * count / rows, (row + 1) * count / rows);
            let (across, down) = ((width + gap) / (end - first) as f64, (height + gap) / count as f64);
            let digits =
                tile.digits.start + index * span / count..tile.digits.start + (index + 1) * span / count;
            let corner =
                (tile.corner.0 + across * (index - first) as f64, tile.corner.1 + down * first as f64);
            let part = Tile {
                digits,
                corner,
                size: (across - gap, down * (end - first) as f64 - gap),
                ..tile.clone()
            };
            if part.digits.len() > 1 {
                return part;
            }
            let residue = tile.residue + self.p.pow(tile.level) * part.digits.start;
            Tile { residue, level: tile.level + 1, digits: 0..self.p, ..part }
        };
        (0..rows)
            .flat_map(|row| {
                (row * count / rows..(row + 1) * count / rows).map(move |index| child(row, index))
            })
            .collect()
    }

    /// Splits the largest tiles first, as long as their starts differ.
    fn tiles(&self, whole: Tile) -> Vec<(Tile, BTreeMap<Fate, usize>)> {
        let (mut pending, mut done) = (VecDeque::from(self.children(&whole)), Vec::new());
        while let Some(tile) = pending.pop_front() {
            let counts = self.counts(&tile);
            let children = if counts.len() > 1 { self.children(&tile) } else { Vec::new() };
            let fits = children.iter().all(|child| child.size.0.min(child.size.1) >= LEAST_SIDE);
            if !children.is_empty() && fits && done.len() + pending.len() + children.len() <= MOST_TILES {
                pending.extend(children);
            } else {
                done.push((tile, counts));
            }
        }
        done
    }

    fn draw_tile(
        &self,
        drawing: &mut Drawing,
        tile: &Tile,
        counts: &BTreeMap<Fate, usize>,
        most_steps: usize,
    ) {
        let ((x, y), (width, height)) = (tile.corner, tile.size);
        let (centre, side) = ((x + width / 2.0, y + height / 2.0), width.min(height));
        let outline = vec![(x, y), (x + width, y), (x + width, y + height), (x, y + height)];
        let fate = *counts.iter().max_by_key(|count| count.1).expect("a tile has a start").0;
        if let Fate::Root(root, steps) = fate {
            let (haste, label) = (1.0 - steps as f64 / most_steps as f64, steps.to_string());
            drawing.polygon(outline, Pen(root).colour((14.0 + 46.0 * haste).round() / 100.0));
            let has_room = side >= 13.0 && width >= 17.0 + text_width(&label, 12.0);
            let shift = if has_room { (text_width(&label, 12.0) + 3.0) / 2.0 } else { 0.0 };
            Pen(root).mark(drawing, (centre.0 - shift, centre.1), (side / 18.0).min(0.9));
            if has_room {
                drawing.text(&label, (centre.0 - shift + 8.0, centre.1), 12.0, Anchor::Left, INK);
            }
        } else {
            drawing.polygon(outline, FAINT);
            let sign = FAILURES.iter().find(|failure| failure.0 == fate).map_or("?", |failure| failure.1);
            drawing.text(sign, centre, (side * 0.9).min(18.0).round(), Anchor::Centre, INK);
        }
        if counts.len() > 1 {
            let (notch, corner) = ((side * 0.3).min(8.0), (x + width, y + height));
            drawing.polygon(vec![corner, (corner.0 - notch, corner.1), (corner.0, corner.1 - notch)], GREY);
        }
        let name = format!("{} mod {}", tile.residue, self.p.pow(tile.level));
        let name = if text_width(&name, 10.0) + 6.0 <= width { name } else { tile.residue.to_string() };
        if tile.digits.len() == self.p && height >= 38.0 && text_width(&name, 10.0) + 6.0 <= width {
            drawing.text(&name, (x + 3.0, y + 8.0), 10.0, Anchor::Left, INK);
        }
    }

    pub(super) fn draw(&self) -> Drawing {
        let whole = |corner, size| Tile { residue: 0, level: 0, digits: 0..self.p, corner, size };
        let all = self.counts(&whole((0.0, 0.0), (0.0, 0.0)));
        let steps =
            all.keys().filter_map(|fate| if let Fate::Root(_, steps) = fate { Some(*steps) } else { None });
        let roots = (0..self.basins.roots().len().min(MOST_NAMED_ROOTS))
            .map(|root| (Sample::Scatter(Pen(root)), format!("root {root}")));
        let failures = FAILURES.iter().filter(|failure| all.contains_key(&failure.0));
        let legend = Legend::new(
            roots.chain(failures.map(|&(_, sign, words)| (Sample::Sign(sign), words.into()))),
            SIZE.0,
        );
        let mut drawing = Drawing::new(SIZE);
        let (top, right) = (drawing.title(&self.heading()), f64::from(SIZE.0) - legend.width() - 24.0);
        let most_steps = steps.max().unwrap_or(0).max(1);
        for (tile, counts) in self.tiles(whole((8.0, top), (right - 8.0, f64::from(SIZE.1) - top - 8.0))) {
            self.draw_tile(&mut drawing, &tile, &counts, most_steps);
        }
        legend.draw(&mut drawing, (right + 12.0, top + 10.0));
        drawing
    }
}
