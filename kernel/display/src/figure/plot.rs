//! The convergence plot and its settings.

use super::run::{Measures, Run};
use super::{DEFAULT_SIZE, Plottable, checked_size};
use crate::page::{Block, Data, Figure, Line, Role, View, table};
use crate::{Notation, Rich, csv};
use padic_core::Error;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum Up {
    Digits,
    Residual,
    Step,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Across {
    Iteration,
    Multiplications,
    Work,
    Evaluations,
}

/// A plot of runs, or of points. Each method gives a changed copy, so they chain.
///
/// ```
/// # use padic_display::prelude::*;
/// let cube = Problem::root(&Qp::new(5, 200)?.int(2), 3);
/// let plot = cube.compare(&[Method::Newton, Method::Secant])?.plot().residuals().linear().title("Two methods");
/// assert!(plot.svg().contains("Two methods"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Plot {
    pub(super) runs: Vec<Run>,
    up: Up,
    pub(super) across: Across,
    pub(super) logarithmic: bool,
    pub(super) shows_guarantee: bool,
    pub(super) shows_published: bool,
    title: Option<String>,
    x_label: Option<String>,
    y_label: Option<String>,
    pub(super) size: (u32, u32),
}

impl Plot {
    pub(super) fn new(runs: Vec<Run>) -> Self {
        Self {
            logarithmic: runs.iter().all(|run| run.points.is_none()),
            runs,
            up: Up::Digits,
            across: Across::Iteration,
            shows_guarantee: true,
            shows_published: false,
            title: None,
            x_label: None,
            y_label: None,
            size: DEFAULT_SIZE,
        }
    }

    /// The plot with more curves: a trace, a comparison, a lifting, a list or another plot's.
    pub fn with(&self, other: &impl Plottable) -> Self {
        Self { runs: [self.runs.clone(), other.plot().runs].concat(), ..self.clone() }
    }

    /// Residuals v(f(x)) up, in place of correct digits.
    pub fn residuals(&self) -> Self {
        Self { up: Up::Residual, ..self.clone() }
    }

    /// Steps v(x_next − x) up, in place of correct digits.
    pub fn steps(&self) -> Self {
        Self { up: Up::Step, ..self.clone() }
    }

    /// Long multiplications across, in place of iterations: the cost at a fixed precision.
    pub fn against_multiplications(&self) -> Self {
        Self { across: Across::Multiplications, ..self.clone() }
    }

    /// Full-length multiplications across: the cost when each step has only the precision it needs.
    pub fn against_work(&self) -> Self {
        Self { across: Across::Work, ..self.clone() }
    }

    /// Values of f or of a derivative across: the cost when they outweigh all else.
    pub fn against_evaluations(&self) -> Self {
        Self { across: Across::Evaluations, ..self.clone() }
    }

    /// A linear scale, in place of the logarithmic one on which the order is the slope.
    pub fn linear(&self) -> Self {
        Self { logarithmic: false, ..self.clone() }
    }

    /// A logarithmic scale up, which points of your own do not have at first.
    pub fn logarithmic(&self) -> Self {
        Self { logarithmic: true, ..self.clone() }
    }

    /// Adds the published bounds, dotted, where there are any.
    pub fn with_published(&self) -> Self {
        Self { shows_published: true, ..self.clone() }
    }

    /// Leaves out every bound.
    pub fn without_bounds(&self) -> Self {
        Self { shows_guarantee: false, shows_published: false, ..self.clone() }
    }

    /// Sets the title; an empty one takes no room.
    pub fn title(&self, title: &str) -> Self {
        Self { title: Some(title.into()), ..self.clone() }
    }

    /// Sets the label of the axis across.
    pub fn x_label(&self, label: &str) -> Self {
        Self { x_label: Some(label.into()), ..self.clone() }
    }

    /// Sets the label of the axis up.
    pub fn y_label(&self, label: &str) -> Self {
        Self { y_label: Some(label.into()), ..self.clone() }
    }

    /// Names the curves, one label each.
    pub fn labels(&self, labels: &[&str]) -> Result<Self, Error> {
        if labels.len() != self.runs.len() {
            return Err(Error::InvalidInput(format!(
                "there are {} curves but {} labels",
                self.runs.len(),
                labels.len()
            )));
        }
        Ok(Self {
            runs: self
                .runs
                .iter()
                .zip(labels)
                .map(|(run, &label)| Run { label: label.into(), ..run.clone() })
                .collect(),
            ..self.clone()
        })
    }

    /// Sets the size in pixels, from 400 × 240 to 2,000 a side. A long legend makes it taller.
    pub fn size(&self, width: u32, height: u32) -> Result<Self, Error> {
        Ok(Self { size: checked_size(width, height)?, ..self.clone() })
    }

    /// The figure as an SVG document.
    pub fn svg(&self) -> String {
        self.paper_svg()
    }

    pub(super) fn measures<'a>(&self, run: &'a Run) -> &'a Measures {
        match self.up {
            Up::Digits => &run.digits,
            Up::Residual => &run.residuals,
            Up::Step => &run.steps,
        }
    }

    /// The values with their places across; none, if the run's work was not counted.
    pub(super) fn points(&self, run: &Run, values: &[i64]) -> Vec<(f64, f64)> {
        let place = |n: usize| match self.across {
            Across::Iteration => Some(n as f64),
            Across::Multiplications => run.multiplications.get(n).map(|&count| count as f64),
            Across::Work => run.work.get(n).copied(),
            Across::Evaluations => run.evaluations.get(n).map(|&count| count as f64),
        };
        values.iter().enumerate().filter_map(|(n, &value)| Some((place(n)?, value as f64))).collect()
    }

    /// The points that can be drawn.
    pub(super) fn measured(&self, run: &Run) -> Vec<(f64, f64)> {
        match &run.points {
            Some(points) => points.iter().copied().filter(|(x, y)| x.is_finite() && y.is_finite()).collect(),
            None => self.points(run, &self.measures(run).measured),
        }
    }

    pub(super) fn has_own_points(&self) -> bool {
        self.runs.iter().any(|run| run.points.is_some())
    }

    /// Says how many points have no place, if any.
    pub(super) fn omission(&self) -> Option<String> {
        let unplaced = |run: &Run| Some(run.points.as_ref()?.len() - self.measured(run).len());
        let count: usize = self.runs.iter().filter_map(unplaced).sum();
        (count > 0).then(|| format!("{count} not drawn: not known, or too large"))
    }

    pub(super) fn label(&self, index: usize) -> String {
        let run = &self.runs[index];
        if run.label.is_empty() && run.points.is_some() {
            format!("curve {}", index + 1)
        } else {
            run.label.clone()
        }
    }

    fn shared<'a>(&'a self, part: impl Fn(&'a Run) -> &'a str) -> Option<&'a str> {
        Some(part(&self.runs[0])).filter(|&first| self.runs.iter().all(|run| part(run) == first))
    }

    pub(super) fn title_text(&self) -> String {
        self.title.clone().unwrap_or_else(|| self.shared(|run| &run.subject).unwrap_or_default().into())
    }

    pub(super) fn axis_labels(&self) -> (String, String) {
        let across = match self.across {
            Across::Iteration => "iteration",
            Across::Multiplications => "multiplications",
            Across::Work => {
                let mut units = self.runs.iter().map(|run| run.work_unit).filter(|unit| !unit.is_empty());
                units.next().filter(|&first| units.all(|unit| unit == first)).unwrap_or("work")
            }
            Across::Evaluations => "evaluations",
        };
        let up = match self.up {
            Up::Digits => self.shared(|run| run.unit).unwrap_or("correct digits"),
            Up::Residual => "residual",
            Up::Step => "step",
        };
        let (across, up) =
            if self.runs.iter().all(|run| run.points.is_some()) { ("x", "y") } else { (across, up) };
        (self.x_label.clone().unwrap_or(across.into()), self.y_label.clone().unwrap_or(up.into()))
    }

    pub(crate) fn heading(&self) -> String {
        let ((across, up), title) = (self.axis_labels(), self.title_text());
        format!("{title}{}{up} against {across}", if title.is_empty() { "" } else { ": " })
    }

    /// The figure over a summary, which stands for it in plain text.
    pub(crate) fn above(self, summary: Vec<Block>) -> View {
        let text = format!("{}\n{}", self.heading(), View::new(summary.clone()).text());
        let plot = Arc::new(self);
        View {
            data: Some(plot.clone()),
            ..View::new([vec![Block::Figure(plot)], summary].concat()).with_text(text)
        }
    }

    pub(super) fn words(&self) -> Vec<Block> {
        let row = |index: usize| {
            let run = &self.runs[index];
            let point = |&(across, up): &(f64, f64)| {
                if run.points.is_some() {
                    format!("({across}, {up})")
                } else if self.across == Across::Iteration {
                    up.to_string()
                } else {
                    format!("{up} at {}", (across * 100.0).round() / 100.0)
                }
            };
            let mut points: Vec<String> = self.measured(run).iter().map(point).collect();
            if points.len() > 32 {
                points.splice(24..points.len() - 4, ["…".into()]);
            }
            vec![Role::Label.text(self.label(index)), Role::Label.text(points.join(", "))]
        };
        let titles = [if self.has_own_points() { "curve" } else { "method" }, "values"];
        [Block::Line(Line::text(self.heading())), table(&titles, self.runs.len(), row)]
            .into_iter()
            .chain(self.omission().map(|note| Block::Caption(Line::text(note))))
            .collect()
    }
}

impl Rich for Plot {
    fn view(&self, _: Notation) -> View {
        let plot = Arc::new(self.clone());
        View { data: Some(plot.clone()), ..View::new(vec![Block::Figure(plot)]) }
    }
}

impl Data for Plot {
    fn write_csv(&self) -> String {
        if !self.has_own_points() {
            return super::run::csv(&self.runs);
        }
        let (across, up) = self.axis_labels();
        let number = |value: f64| if value.is_finite() { value.to_string() } else { String::new() };
        let mut text = csv::line(["curve", &across, &up].map(csv::text_field));
        for (index, run) in self.runs.iter().enumerate() {
            let points = run.points.clone().unwrap_or_else(|| self.measured(run));
            text.extend(
                points
                    .into_iter()
                    .map(|(x, y)| csv::line([csv::text_field(&self.label(index)), number(x), number(y)])),
            );
        }
        text
    }
}
