//! Draws a matrix as two maps: the valuation of each entry, and the power of p up to which it is known.

use super::canvas::{Anchor, Drawing, FAINT, INK, INK_ON_PAPER, PAPER, text_width};
use crate::page::{Block, Line};
use padic_core::{PadicMatrix, Valuation};
use plotters::style::RGBAColor;

/// A larger matrix is drawn in blocks, each with the least value in it.
const MOST_TILES: usize = 50;
const PANEL: f64 = 300.0;
const GAP: f64 = 36.0;

/// A number and its text; none for an exact 0.
type Tile = Option<(f64, String)>;

pub(crate) struct ValuationMap {
    dimensions: (usize, usize),
    panels: [(String, Vec<Vec<Tile>>); 2],
}

impl ValuationMap {
    pub(crate) fn new(a: &PadicMatrix) -> Self {
        let ((height, width), valuations, rows) = (a.dimensions(), a.valuations(), a.rows());
        let block = height.max(width).div_ceil(MOST_TILES);
        let tiles = |tile: &dyn Fn(usize, usize) -> (f64, String)| {
            let least = |top: usize, left: usize| {
                let places = (top..height.min(top + block))
                    .flat_map(|i| (left..width.min(left + block)).map(move |j| (i, j)));
                let inexact = places.filter(|&(i, j)| valuations[i][j] != Valuation::Infinite);
                inexact.map(|(i, j)| tile(i, j)).min_by(|a, b| a.0.total_cmp(&b.0))
            };
            (0..height)
                .step_by(block)
                .map(|top| (0..width).step_by(block).map(|left| least(top, left)).collect())
                .collect()
        };
        let valuation = |i: usize, j: usize| {
            (
                super::polygon::height(&valuations[i][j]),
                valuations[i][j].to_string().replace("at least ", "≥"),
            )
        };
        let precision =
            |i: usize, j: usize| (rows[i][j].precision() as f64, rows[i][j].precision().to_string());
        let symbol = if a.field().ramification_index() > 1 { "π" } else { "p" };
        let panels =
            [("valuation".into(), tiles(&valuation)), (format!("known to O({symbol}ᴺ)"), tiles(&precision))];
        Self { dimensions: (height, width), panels }
    }

    pub(super) fn heading(&self) -> String {
        format!("The valuations and the precisions of a {} × {} matrix", self.dimensions.0, self.dimensions.1)
    }

    pub(super) fn words(&self) -> Vec<Block> {
        let line = |(title, tiles): &(String, Vec<Vec<Tile>>)| {
            Block::Caption(Line::text(format!("{}: {}", title.replace('ᴺ', "^N"), range(tiles).2)))
        };
        self.panels.iter().map(line).collect()
    }

    pub(super) fn draw(&self) -> Drawing {
        let (rows, columns) = (self.panels[0].1.len() as f64, self.panels[0].1[0].len() as f64);
        let across = (PANEL / columns).min(40.0);
        let (down, width) = ((PANEL / rows).min(across).min(26.0), (across * columns).max(170.0));
        let mut drawing = Drawing::new(((2.0 * width + GAP + 8.0) as u32, (down * rows) as u32 + 32));
        for (index, (title, tiles)) in (0..).zip(&self.panels) {
            let (left, (low, high, span)) = (4.0 + f64::from(index) * (width + GAP), range(tiles));
            drawing.text(&format!("{title}: {span}"), (left, 12.0), 12.0, Anchor::Left, INK);
            for (i, row) in (0..).zip(tiles) {
                for (j, tile) in (0..).zip(row) {
                    let (x, y, gap) = (
                        left + across * f64::from(j),
                        26.0 + down * f64::from(i),
                        if across > 12.0 { 1.0 } else { 0.0 },
                    );
                    let corners = vec![
                        (x, y),
                        (x + across - gap, y),
                        (x + across - gap, y + down - gap),
                        (x, y + down - gap),
                    ];
                    let Some((value, text)) = tile else {
                        drawing.polygon(corners, FAINT);
                        continue;
                    };
                    // The larger an entry or its error, the darker.
                    let depth = if high > low { (high - value) / (high - low) } else { 0.15 };
                    drawing.polygon(corners, shade(index == 0, depth));
                    if down >= 14.0 && text_width(text, 11.0) < across - 2.0 {
                        let ink = if depth > 0.6 { PAPER } else { INK_ON_PAPER };
                        drawing.text(
                            &text.replace('-', "−"),
                            (x + across / 2.0, y + down / 2.0),
                            11.0,
                            Anchor::Centre,
                            ink,
                        );
                    }
                }
            }
        }
        drawing
    }
}

/// The least and the greatest value, and the words for them.
fn range(tiles: &[Vec<Tile>]) -> (f64, f64, String) {
    let values = || tiles.iter().flatten().flatten();
    match values().min_by(|a, b| a.0.total_cmp(&b.0)).zip(values().max_by(|a, b| a.0.total_cmp(&b.0))) {
        Some((low, high)) if low.0 < high.0 => {
            (low.0, high.0, format!("{} to {}", low.1, high.1).replace('-', "−"))
        }
        Some((only, _)) => (only.0, only.0, only.1.replace('-', "−")),
        None => (0.0, 0.0, "all exact".into()),
    }
}

fn shade(is_blue: bool, depth: f64) -> RGBAColor {
    let (pale, deep) = if is_blue {
        ([222.0, 237.0, 248.0], [0.0, 84.0, 140.0])
    } else {
        ([252.0, 232.0, 213.0], [160.0, 66.0, 0.0])
    };
    let [red, green, blue] =
        std::array::from_fn(|index| (pale[index] + depth * (deep[index] - pale[index])) as u8);
    RGBAColor(red, green, blue, 1.0)
}
