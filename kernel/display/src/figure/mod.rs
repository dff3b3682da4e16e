//! Figures, drawn with plotters as SVG or PNG.

mod axes;
mod basins;
mod canvas;
mod chart;
mod legend;
mod lifting_tree;
mod plot;
mod points;
mod polygon;
mod run;
mod tree;
mod valuation_map;

pub use plot::Plot;
pub use points::{Coordinate, Datum};
pub use run::Plottable;
pub use tree::Tree;

pub(crate) use basins::{BasinMap, FAILURES};
pub(crate) use lifting_tree::{LiftingTree, MOST_ROWS};
pub(crate) use polygon::Polygon;
pub(crate) use run::has_formula;
pub(crate) use valuation_map::ValuationMap;

use crate::page::{Block, Figure};
use canvas::{Drawing, Ground};
use padic_core::Error;

macro_rules! figure {
    ($($type:ty: $draw:path),+) => {$(
        impl Figure for $type {
            fn screen_svg(&self) -> String {
                Drawing::svg(&$draw(self), Ground::Any)
            }

            fn paper_svg(&self) -> String {
                $draw(self).svg(Ground::Paper)
            }

            fn png(&self) -> Vec<u8> {
                $draw(self).png()
            }

            fn description(&self) -> String {
                self.heading()
            }

            fn in_words(&self) -> Vec<Block> {
                self.words()
            }
        }
    )+};
}
figure!(Plot: chart::draw, Tree: Tree::draw, BasinMap: BasinMap::draw, LiftingTree: LiftingTree::draw);
figure!(Polygon: Polygon::draw, ValuationMap: ValuationMap::draw);

const DEFAULT_SIZE: (u32, u32) = (760, 400);

fn checked_size(width: u32, height: u32) -> Result<(u32, u32), Error> {
    if width.max(height) > 2000 {
        return Err(Error::TooLarge(format!(
            "a figure of {width} × {height} is past the limit of 2,000 pixels a side"
        )));
    }
    if width < 400 || height < 240 {
        return Err(Error::InvalidInput(format!(
            "a figure of {width} × {height} has no room for its labels: the least is 400 × 240"
        )));
    }
    Ok((width, height))
}

/// An integer in raised or lowered digits; `digits` holds the ten and then the minus.
fn scripted(number: &str, digits: &str) -> String {
    number.chars().flat_map(|digit| digits.chars().nth(digit.to_digit(10).unwrap_or(10) as usize)).collect()
}

fn raised(number: impl ToString) -> String {
    scripted(&number.to_string(), "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
}

fn lowered(number: impl ToString) -> String {
    scripted(&number.to_string(), "₀₁₂₃₄₅₆₇₈₉₋")
}
