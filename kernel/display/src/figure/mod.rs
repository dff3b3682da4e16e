//! Figures, drawn with plotters as SVG or PNG.

mod axes;
mod canvas;
mod chart;
mod legend;
mod plot;
mod run;
mod tree;

pub use plot::Plot;
pub use run::Plottable;
pub use tree::Tree;

pub(crate) use run::Run;

use crate::page::Block;
use canvas::Drawing;
use padic_core::Error;

#[derive(Clone)]
pub(crate) enum Figure {
    Plot(Plot),
    Tree(Tree),
}

impl Figure {
    fn drawing(&self) -> Drawing {
        match self {
            Self::Plot(plot) => chart::draw(plot),
            Self::Tree(tree) => tree.draw(),
        }
    }

    pub(crate) fn svg(&self) -> String {
        self.drawing().svg()
    }

    pub(crate) fn png(&self) -> Vec<u8> {
        self.drawing().png()
    }

    pub(crate) fn description(&self) -> String {
        match self {
            Self::Plot(plot) => plot.heading(),
            Self::Tree(tree) => tree.heading(),
        }
    }

    /// What stands for the figure in text and in LaTeX.
    pub(crate) fn in_words(&self) -> Vec<Block> {
        match self {
            Self::Plot(plot) => plot.in_words(),
            Self::Tree(tree) => tree.in_words(),
        }
    }
}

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
