//! The roots modulo p, p², ..., as a tree of balls.

use super::canvas::{Anchor, Drawing, GREY, INK, PALE, Point, text_width};
use super::legend::Pen;
use super::raised;
use crate::page::{Block, Line, Role, shorten, table};
use padic_core::{Ball, BigInt, Polynomial};

pub(crate) const MOST_ROWS: usize = 8;
const MOST_IN_A_ROW: usize = 40;
const WIDTH: u32 = 760;
const RISE: f64 = 44.0;

pub(crate) struct LiftingTree {
    p: BigInt,
    /// The balls modulo p, p², ..., and the number of solutions in them.
    rows: Vec<(Vec<Ball>, BigInt)>,
}

struct Node {
    row: usize,
    label: String,
    /// Across, counted in leaves.
    place: f64,
    children: Vec<usize>,
    is_dead: bool,
}

impl LiftingTree {
    pub(crate) fn new(f: &Polynomial, p: &BigInt, exponent: usize) -> Self {
        let row = |exponent: usize| {
            f.roots_modulo([(p.clone(), exponent)]).map(|roots| (roots.balls(), roots.count()))
        };
        Self { p: p.clone(), rows: (1..=exponent.min(MOST_ROWS)).flat_map(row).collect() }
    }

    pub(super) fn heading(&self) -> String {
        format!("The roots modulo powers of {}, where ∗ stands for any digit", self.p)
    }

    fn label(&self, ball: &Ball, row: usize) -> String {
        let digit = |power| ball.digit(power).map_or("∗".into(), |digit| digit.to_string());
        (0..=row as i64).rev().map(digit).collect::<Vec<_>>().join(if self.p > 10.into() { " " } else { "" })
    }

    pub(super) fn words(&self) -> Vec<Block> {
        let row = |row: usize| {
            let (balls, count) = &self.rows[row];
            let labels: Vec<String> =
                balls.iter().map(|ball| self.label(ball, row).replace('∗', "*")).collect();
            vec![
                Role::Number.text(row + 1),
                Role::Number.text(count),
                Role::Label.text(shorten(&labels.join(", "), 80)),
            ]
        };
        vec![
            Block::Line(Line::text(self.heading().replace('∗', "*"))),
            table(&["power", "roots", "digits"], self.rows.len(), row),
        ]
    }

    /// Adds the balls of this row that lie inside `parent`, with all that they lift to.
    fn grow(&self, nodes: &mut Vec<Node>, parent: Option<&Ball>, row: usize, leaves: &mut f64) -> Vec<usize> {
        let is_inside =
            |ball: &&Ball, parent: Option<&Ball>| parent.is_none_or(|parent| parent.includes(ball));
        let balls_of = |row: usize| self.rows.get(row).into_iter().flat_map(|row| &row.0);
        let mut added = Vec::new();
        for ball in balls_of(row).take(MOST_IN_A_ROW).filter(|ball| is_inside(ball, parent)) {
            let children = self.grow(nodes, Some(ball), row + 1, leaves);
            let place = match children[..] {
                [] => std::mem::replace(leaves, *leaves + 1.0) + 0.5,
                _ => (nodes[children[0]].place + nodes[children[children.len() - 1]].place) / 2.0,
            };
            let is_dead =
                row + 1 < self.rows.len() && !balls_of(row + 1).any(|next| is_inside(&next, Some(ball)));
            added.push(nodes.len());
            nodes.push(Node { row, label: self.label(ball, row), place, children, is_dead });
        }
        added
    }

    pub(super) fn draw(&self) -> Drawing {
        let (mut nodes, mut leaves) = (Vec::new(), 0.0);
        self.grow(&mut nodes, None, 0, &mut leaves);
        let mut drawing = Drawing::new((WIDTH, 60 + (RISE * self.rows.len() as f64) as u32));
        let (top, left, right) = (drawing.title(&self.heading()) + 14.0, 84.0, f64::from(WIDTH) - 120.0);
        let pitch = ((right - left) / leaves.max(1.0)).min(260.0);
        let margin = (left + right - pitch * leaves) / 2.0;
        let at = |node: &Node| -> Point { (margin + node.place * pitch, top + node.row as f64 * RISE) };
        let base = if self.p < 10_000.into() { self.p.to_string() } else { "p".into() };
        for (row, (balls, count)) in self.rows.iter().enumerate() {
            let (y, power) = (top + row as f64 * RISE, if row > 0 { raised(row + 1) } else { String::new() });
            drawing.text(&format!("mod {base}{power}"), (10.0, y), 12.0, Anchor::Left, GREY);
            let count = match count.to_string() {
                one if one == "1" => "1 root".into(),
                long if long.len() > 8 => format!("over 10{} roots", raised(long.len() - 2)),
                count => format!("{count} roots"),
            };
            drawing.text(&count, (f64::from(WIDTH) - 10.0, y), 12.0, Anchor::Right, GREY);
            if balls.len() > MOST_IN_A_ROW {
                drawing.text("…", (right + 10.0, y), 12.0, Anchor::Centre, INK);
            }
        }
        for node in &nodes {
            let (x, y) = at(node);
            for (across, down) in node.children.iter().map(|&child| at(&nodes[child])) {
                drawing.path(&[(x, y + 10.0), (across, down - 10.0)], Pen(0).colour(1.0), 1.5);
            }
            if node.is_dead {
                drawing.path(&[(x, y + 10.0), (x, y + 20.0)], PALE, 1.5);
                drawing.text("✗", (x, y + 28.0), 13.0, Anchor::Centre, Pen(1).colour(1.0));
            }
            // Where there is no room, the low digits go: they can be read further up.
            let cuts = node
                .label
                .char_indices()
                .rev()
                .filter(|cut| cut.0 > 0 && (self.p <= 10.into() || cut.1 == ' '));
            let mut labels =
                [node.label.clone()].into_iter().chain(cuts.map(|cut| format!("{}…", &node.label[..cut.0])));
            match labels.find(|label| text_width(label, 13.0) + 4.0 <= pitch) {
                Some(label) => drawing.text(&label, (x, y), 13.0, Anchor::Centre, INK),
                None => drawing.disc((x, y), 3.0, INK),
            }
        }
        drawing
    }
}
