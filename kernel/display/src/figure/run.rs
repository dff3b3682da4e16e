//! The numbers of a run, whichever kind of lifting it was.

use super::{Plot, lowered, raised};
use crate::csv;
use crate::page::Data;
use padic_core::{
    Comparison, FactorComparison, FactorTrace, LiftingTrace, LinearComparison, LinearTrace, PrecisionTrace,
    Trace,
};

/// One measure at each iterate, with its bounds. A list that does not exist is empty.
#[derive(Clone, Default)]
pub(crate) struct Measures {
    pub(crate) measured: Vec<i64>,
    pub(crate) guaranteed: Vec<i64>,
    pub(crate) published: Vec<i64>,
}

#[derive(Clone, Default)]
pub(crate) struct Run {
    pub(crate) label: String,
    /// What was solved.
    pub(crate) subject: String,
    /// What `digits` counts.
    pub(crate) unit: &'static str,
    pub(crate) digits: Measures,
    pub(crate) residuals: Measures,
    pub(crate) steps: Measures,
    pub(crate) multiplications: Vec<u64>,
    pub(crate) work: Vec<f64>,
    /// What `work` counts.
    pub(crate) work_unit: &'static str,
    pub(crate) evaluations: Vec<u64>,
    pub(crate) has_formula: bool,
    /// The reader's own points, in place of all the measures. One that cannot be drawn is not finite.
    pub(crate) points: Option<Vec<(f64, f64)>>,
}

const COLUMNS: &str = "method,iteration,correct_digits,guaranteed_digits,published_digits,residual,guaranteed_residual,published_residual,step,guaranteed_step,published_step,multiplications,work";

fn field<T: ToString>(column: &[T], row: usize) -> String {
    column.get(row).map(T::to_string).unwrap_or_default()
}

/// A row for each iterate.
pub(super) fn csv(runs: &[Run]) -> String {
    // Programs that read the other methods' files rely on their columns.
    let counts_evaluations = runs.iter().any(|run| run.has_formula);
    let mut text = format!("{COLUMNS}{}\r\n", if counts_evaluations { ",evaluations" } else { "" });
    for run in runs {
        for row in 0..run.digits.measured.len() {
            let measures = [&run.digits, &run.residuals, &run.steps]
                .into_iter()
                .flat_map(|series| [&series.measured, &series.guaranteed, &series.published]);
            text += &csv::line(
                [csv::text_field(&run.label), row.to_string()]
                    .into_iter()
                    .chain(measures.map(|column| field(column, row)))
                    .chain([field(&run.multiplications, row), field(&run.work, row)])
                    .chain(counts_evaluations.then(|| field(&run.evaluations, row))),
            );
        }
    }
    text
}

/// What can be drawn: a trace, a comparison, a Jordan-Chevalley lifting, or a list of numbers or points.
pub trait Plottable {
    /// For a run, correct digits against iteration on a log scale, with the guarantee dashed. For a
    /// list of tuples, each later part against the first; for one of numbers, each against its index.
    ///
    /// ```
    /// # use padic_display::prelude::*;
    /// let squares = (1..=9).map(|n| (n, n * n)).plot().title("Squares").x_label("n");
    /// assert!(squares.svg().contains("Squares"));
    /// ```
    fn plot(&self) -> Plot;

    /// A row for each iterate, with every measure and bound; or one for each point.
    fn csv(&self) -> String {
        self.plot().write_csv()
    }
}

/// A problem's text, with its powers raised and its prime lowered.
pub(super) fn subject(problem: &impl ToString) -> String {
    let text = problem.to_string().replace("**", "^").replace('*', "·").replace('-', "−");
    let Some((equation, prime)) = text.rsplit_once(" in Q_") else { return text };
    let mut parts = equation.split('^');
    let mut written = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (exponent, rest) = part
            .split_at(part.find(|next: char| !next.is_ascii_digit() && next != '−').unwrap_or(part.len()));
        written += &(if exponent.is_empty() { "^".into() } else { raised(exponent) } + rest);
    }
    let (prime, above) = prime.split_at(prime.find('(').unwrap_or(prime.len()));
    if prime.len() <= 4 {
        format!("{written} in ℚ{}{above}", lowered(prime))
    } else {
        format!("{written} for p = {prime}")
    }
}

pub(crate) fn has_formula(trace: &Trace) -> bool {
    trace.method().is_some_and(|method| method.formula().is_some())
}

fn run_of(trace: &Trace) -> Run {
    let measures = |measured, guaranteed: Option<_>, published: Option<_>| Measures {
        measured,
        guaranteed: guaranteed.unwrap_or_default(),
        published: published.unwrap_or_default(),
    };
    Run {
        label: trace.label(),
        subject: subject(&trace.problem()),
        unit: if trace.problem().field().ramification_index() > 1 {
            "correct digits, in powers of π"
        } else {
            "correct digits"
        },
        digits: measures(trace.correct_digits(), trace.guarantee(), trace.published_digits()),
        residuals: measures(trace.residuals(), trace.guaranteed_residuals(), trace.published_residuals()),
        steps: measures(trace.steps(), trace.guaranteed_steps(), trace.published_steps()),
        multiplications: trace.multiplications().unwrap_or_default(),
        work: trace.work().unwrap_or_default(),
        work_unit: "work, in full-length multiplications",
        evaluations: trace.evaluations().unwrap_or_default(),
        has_formula: has_formula(trace),
        points: None,
    }
}

impl Plottable for Trace {
    fn plot(&self) -> Plot {
        Plot::new(vec![run_of(self)])
    }
}

impl Plottable for Comparison {
    fn plot(&self) -> Plot {
        Plot::new(self.traces().iter().map(run_of).collect())
    }
}

impl Plottable for LiftingTrace {
    fn plot(&self) -> Plot {
        let digits =
            Measures { measured: self.valuations(), guaranteed: self.guarantee(), published: Vec::new() };
        Plot::new(vec![Run {
            label: self.lifting().to_string(),
            subject: "Q(D) = 0 modulo powers of Q".into(),
            unit: "Q-adic valuation of Q(D)",
            residuals: digits.clone(),
            digits,
            ..Run::default()
        }])
    }
}

fn linear_run(trace: &LinearTrace) -> Run {
    Run {
        label: trace.label(),
        subject: trace.system().to_string().replace(" in Q_", " for p = "),
        unit: "correct digits",
        digits: Measures { measured: trace.correct_digits(), ..Measures::default() },
        work: trace.work(),
        work_unit: "work, in products of digits",
        ..Run::default()
    }
}

impl Plottable for LinearTrace {
    fn plot(&self) -> Plot {
        Plot::new(vec![linear_run(self)])
    }
}

impl Plottable for LinearComparison {
    fn plot(&self) -> Plot {
        Plot::new(self.traces().iter().map(linear_run).collect())
    }
}

fn factor_run(trace: &FactorTrace) -> Run {
    let digits = Measures { measured: trace.correct_digits(), ..Measures::default() };
    Run {
        label: trace.label(),
        subject: subject(&trace.lifting()),
        unit: "correct digits",
        digits,
        ..Run::default()
    }
}

impl Plottable for FactorTrace {
    fn plot(&self) -> Plot {
        Plot::new(vec![factor_run(self)])
    }
}

impl Plottable for FactorComparison {
    fn plot(&self) -> Plot {
        Plot::new(self.traces().iter().map(factor_run).collect())
    }
}

impl Plottable for PrecisionTrace {
    fn plot(&self) -> Plot {
        let curve = |label: &str, precisions: Vec<i64>| {
            let points = (0..).zip(precisions).map(|(step, precision)| (f64::from(step), precision as f64));
            Run { label: label.into(), points: Some(points.collect()), ..Run::default() }
        };
        let curves = vec![
            curve("determined by the inputs", self.determined().iter().map(|own| own.bound()).collect()),
            curve("kept step by step", self.kept()),
        ];
        let title = subject(&format!("{} in Q_{}", self.formula(), self.field().prime()));
        Plot::new(curves).title(&title).x_label("step").y_label("absolute precision")
    }
}

impl Plottable for Plot {
    fn plot(&self) -> Plot {
        self.clone()
    }
}
