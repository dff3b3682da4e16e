//! Z_b as a tree of nested balls.

use super::canvas::{Anchor, Drawing, FAINT, GREY, INK, INK_ON_PAPER, PALE, PAPER, Point, text_width};
use super::legend::{Legend, Pen, Sample};
use super::{DEFAULT_SIZE, checked_size, lowered, raised};
use crate::page::{Block, Figure, Line, Role, View, table};
use crate::{Notation, Rich};
use num_traits::ToPrimitive;
use padic_core::{BigInt, Error, Expansion, Trace, Zn};
use std::collections::BTreeSet;

const MOST_LEVELS: usize = 12;
const MOST_MARKS: usize = 16;
/// A tree with more leaves than this opens only the balls that hold a mark.
const MOST_LEAVES: f64 = 128.0;
/// With more leaves than this, the balls are too small to hold their digits.
const MOST_NAMED_LEAVES: u64 = 40;

/// The b-adic integers as a tree: each ball splits into b balls, one for each next digit.
///
/// ```
/// # use padic_display::prelude::*;
/// let q = Qp::new(3, 10)?;
/// let tree = Tree::new(3, 3)?.mark("−1", &q.int(-1))?.mark("1/2", &q.ratio(1, 2)?)?;
/// assert!(tree.plain_text().contains("2, 1, 1"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    base: u64,
    levels: usize,
    /// Each label with the digits of its path, lowest first.
    marks: Vec<(String, Vec<u64>)>,
    title: Option<String>,
    size: (u32, u32),
}

/// A ball, or with no digit a run of balls that are left out.
struct Node {
    digit: Option<u64>,
    level: usize,
    parent: usize,
    /// Across, counted in leaves.
    place: f64,
    marks: Vec<usize>,
}

impl Tree {
    /// The tree of Z_base, down to the balls modulo base^levels, for up to 12 levels.
    pub fn new(base: impl Into<BigInt>, levels: usize) -> Result<Self, Error> {
        let base = Zn::new(base, levels)?.base().to_u64().expect("a base fits a word");
        if levels > MOST_LEVELS {
            return Err(Error::TooLarge(format!(
                "a tree of {levels} levels is past the limit of {MOST_LEVELS}"
            )));
        }
        Ok(Self { base, levels, marks: Vec::new(), title: None, size: DEFAULT_SIZE })
    }

    /// The tree with the path of a number or a ball marked, as far as its digits are known.
    pub fn mark(&self, label: &str, number: &impl Expansion) -> Result<Self, Error> {
        let ball = number.enclosure();
        if ball.in_extension().is_some() {
            return Err(Error::InvalidInput(format!(
                "{label} is a number of an extension, and the tree shows Z_{} itself",
                self.base
            )));
        }
        if ball.base() != self.base.into() {
            return Err(Error::MixedPrimes(format!(
                "the tree is {}-adic and the number {}-adic",
                self.base,
                ball.base()
            )));
        }
        if ball.valuation().bound() < 0 {
            return Err(Error::InvalidInput(format!(
                "{label} is not in Z_{}, which is all that the tree shows: its valuation is {}",
                self.base,
                ball.valuation()
            )));
        }
        if self.marks.len() == MOST_MARKS {
            return Err(Error::TooLarge(format!("one more mark is past the limit of {MOST_MARKS}")));
        }
        let path = (0..self.levels as i64).map_while(|power| ball.digit(power)).collect();
        Ok(Self { marks: [self.marks.clone(), vec![(label.into(), path)]].concat(), ..self.clone() })
    }

    /// The tree with a trace's iterates marked, up to the first that is right at every level.
    pub fn mark_iterates(&self, trace: &Trace) -> Result<Self, Error> {
        let (mut tree, limit) = (self.clone(), trace.limit().truncate(self.levels as i64));
        for (n, iterate) in trace.iterates().iter().enumerate() {
            tree = tree.mark(&format!("x{}", lowered(n)), iterate)?;
            if *iterate == limit {
                break;
            }
        }
        Ok(tree)
    }

    /// Sets the title; an empty one takes no room.
    pub fn title(&self, title: &str) -> Self {
        Self { title: Some(title.into()), ..self.clone() }
    }

    /// Sets the size in pixels, from 400 × 240 to 2,000 a side.
    pub fn size(&self, width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self { size: checked_size(width, height)?, ..self.clone() })
    }

    /// The figure as an SVG document.
    pub fn svg(&self) -> String {
        self.paper_svg()
    }

    pub(super) fn heading(&self) -> String {
        let ring = if self.base < 10_000 {
            format!("ℤ{}", lowered(self.base))
        } else {
            format!("ℤ in base b = {}", self.base)
        };
        self.title.clone().unwrap_or(format!("The balls of {ring}, each named by its last digit"))
    }

    pub(super) fn words(&self) -> Vec<Block> {
        let row = |index: usize| {
            let (label, path) = &self.marks[index];
            vec![
                Role::Label.text(label),
                Role::Label.text(path.iter().map(u64::to_string).collect::<Vec<_>>().join(", ")),
            ]
        };
        vec![
            Block::Line(Line::text(self.heading())),
            table(&["mark", "path from the top"], self.marks.len(), row),
        ]
    }

    /// Whether every ball beside the marks' paths can be drawn, and not only a gap for them.
    fn has_room_for_siblings(&self) -> bool {
        let opened: BTreeSet<&[u64]> =
            self.marks.iter().flat_map(|(_, path)| (0..path.len()).map(|level| &path[..level])).collect();
        (self.base - 1).saturating_mul(opened.len().max(1) as u64) < MOST_NAMED_LEAVES
    }

    /// The digits of the balls to draw inside one that holds these marks; `None` stands for a gap.
    fn children(&self, node: &Node) -> Vec<Option<u64>> {
        let mut marked: Vec<u64> =
            node.marks.iter().filter_map(|&mark| self.marks[mark].1.get(node.level).copied()).collect();
        let small = |levels: usize| (self.base as f64).powi(levels as i32) <= MOST_LEAVES;
        let whole = small(self.levels) || self.marks.is_empty() && small(node.level + 1);
        if node.level == self.levels || node.digit.is_none() || marked.is_empty() && !whole && node.level > 0
        {
            return Vec::new();
        }
        if whole || self.has_room_for_siblings() {
            return (0..self.base).map(Some).collect();
        }
        marked.sort_unstable();
        marked.dedup();
        let mut children = Vec::new();
        let mut next = 0;
        for digit in marked {
            children.extend((digit > next).then_some(None));
            children.push(Some(digit));
            next = digit + 1;
        }
        children.extend((next < self.base).then_some(None));
        children
    }

    fn grow(&self, nodes: &mut Vec<Node>, index: usize, leaves: &mut f64) {
        let (level, mut places) = (nodes[index].level, Vec::new());
        for digit in self.children(&nodes[index]) {
            let marks = nodes[index]
                .marks
                .iter()
                .copied()
                .filter(|&mark| digit.is_some() && self.marks[mark].1.get(level).copied() == digit)
                .collect();
            let child = nodes.len();
            nodes.push(Node { digit, level: level + 1, parent: index, place: 0.0, marks });
            self.grow(nodes, child, leaves);
            places.push(nodes[child].place);
        }
        nodes[index].place = match places[..] {
            [] => std::mem::replace(leaves, *leaves + 1.0) + 0.5,
            _ => (places[0] + places[places.len() - 1]) / 2.0,
        };
    }

    pub(super) fn draw(&self) -> Drawing {
        let (mut nodes, mut leaves) = (
            vec![Node {
                digit: Some(0),
                level: 0,
                parent: 0,
                place: 0.0,
                marks: (0..self.marks.len()).collect(),
            }],
            0.0,
        );
        self.grow(&mut nodes, 0, &mut leaves);
        let levels = nodes.iter().map(|node| node.level).max().unwrap_or(1).max(1);
        let legend = Legend::new(
            self.marks
                .iter()
                .enumerate()
                .map(|(index, (label, _))| (Sample::Series(Pen(index)), label.clone())),
            self.size.0,
        );
        let alike = |mark: usize| {
            self.marks[..mark].iter().filter(|other| other.1 == self.marks[mark].1).count() as f64
        };
        let foot = 34.0 + 14.0 * (0..self.marks.len()).map(alike).fold(0.0, f64::max);
        let size = (
            self.size.0,
            self.size.1.max(legend.height() as u32 + 80).max(26 * levels as u32 + 70 + foot as u32),
        );
        let mut drawing = Drawing::new(size);
        let (top, left, right) =
            (drawing.title(&self.heading()) + 10.0, 88.0, f64::from(size.0) - legend.width() - 24.0);
        let (pitch, rise) = ((right - left) / leaves, (f64::from(size.1) - top - foot) / levels as f64);
        let at = |node: &Node| -> Point { (left + node.place * pitch, top + node.level as f64 * rise) };
        // Balls shrink to fit their level, but never grow on the way down.
        let mut radii = vec![12.0f64];
        for level in 1..=levels {
            let places: Vec<f64> =
                nodes.iter().filter(|node| node.level == level).map(|node| node.place).collect();
            radii.push(
                places
                    .windows(2)
                    .map(|pair| (pair[1] - pair[0]) * pitch * 0.44)
                    .fold(radii[level - 1].min(rise * 0.4), f64::min),
            );
            let symbol = if self.base < 10_000 { self.base.to_string() } else { "b".into() };
            drawing.text(
                &format!("mod {symbol}{}", if level > 1 { raised(level) } else { String::new() }),
                (10.0, top + level as f64 * rise),
                12.0,
                Anchor::Left,
                GREY,
            );
        }
        for node in &nodes[1..] {
            let (from, to) = (at(&nodes[node.parent]), at(node));
            drawing.path(&[from, to], if node.marks.is_empty() { PALE } else { FAINT }, 1.0);
            for (order, &mark) in node.marks.iter().enumerate() {
                // Paths that share an edge run side by side.
                let shift =
                    (order as f64 - (node.marks.len() - 1) as f64 / 2.0) * 2.5 / (to.0 - from.0).hypot(rise);
                let (dx, dy) = (shift * rise, -shift * (to.0 - from.0));
                drawing.path(
                    &[(from.0 + dx, from.1 + dy), (to.0 + dx, to.1 + dy)],
                    Pen(mark).colour(1.0),
                    2.25,
                );
            }
        }
        for node in &nodes {
            let (centre, radius) = (at(node), radii[node.level]);
            drawing.disc(centre, radius, if node.marks.is_empty() { GREY } else { INK });
            drawing.disc(centre, radius - if node.marks.is_empty() { 0.75 } else { 1.25 }, PAPER);
            let (label, font) =
                (node.digit.map_or("…".into(), |digit| digit.to_string()), (radius * 1.5).min(12.0));
            if node.level > 0 && font >= 7.0 {
                match text_width(&label, font) <= 2.0 * radius {
                    true => drawing.text(&label, centre, font, Anchor::Centre, INK_ON_PAPER),
                    // Beside the path that comes down to the disc.
                    false => drawing.text(
                        &if label.len() > 7 { format!("…{}", &label[label.len() - 4..]) } else { label },
                        (centre.0 + 5.0, centre.1 - radius - 7.0),
                        10.0,
                        Anchor::Left,
                        INK,
                    ),
                }
            }
            for &mark in node.marks.iter().filter(|&&mark| self.marks[mark].1.len() == node.level) {
                Pen(mark).mark(&mut drawing, (centre.0, centre.1 + radius + 10.0 + 14.0 * alike(mark)), 1.0);
            }
        }
        legend.draw(&mut drawing, (right + 16.0, top));
        drawing
    }
}

impl Rich for Tree {
    fn view(&self, _: Notation) -> View {
        View::new(vec![Block::Figure(std::sync::Arc::new(self.clone()))])
    }
}
