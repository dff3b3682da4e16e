//! What a cell can ask of the notebook.

use crate::link::LINK;
use crate::runtime;
use crate::wire::{Answer, Forms, Report};
use padic_core::Error;
use padic_display::{Rich, Slider, View};
use std::sync::atomic::{AtomicU64, Ordering};

pub(crate) fn forms(view: &View) -> Forms {
    view.bundle().into_iter().map(|(mime, content)| (mime.into(), content)).collect()
}

/// Sends an output. A loop that only shows things can be interrupted here.
fn send(report: &Report) {
    LINK.ask(report);
    padic_core::watch::checkpoint();
}

/// Shows a value as one more output of the cell, in order with what it prints.
///
/// ```text
/// for p in [3, 5, 7] { show(Qp::new(p, 10)?.ratio(1, 2)?); }
/// ```
pub fn show(value: impl Rich) {
    show_view(&value.view(runtime::notation()));
}

pub(crate) fn show_view(view: &View) {
    send(&Report::Show(forms(view)));
}

/// Shows `frame(value)` for each of up to 200 values, with a slider to pick one. All are computed
/// now, up to 5 MB, so it works in an exported page too. Where no script may run, the first shows.
///
/// ```text
/// slider("start", 1..=20, |k| problem.start(k).run(Method::Newton))
/// ```
pub fn slider<V: Rich, T: Rich>(
    label: &str,
    values: impl IntoIterator<Item = V>,
    frame: impl FnMut(V) -> T,
) -> Result<Slider, Error> {
    Slider::in_notation(runtime::notation(), label, values, frame)
}

/// An output that can be changed in place, from this cell or a later one.
///
/// ```text
/// let live = Live::new(&x);
/// live.update(&x * &x);
/// ```
#[derive(Clone, Debug)]
pub struct Live {
    pub(crate) id: String,
}

impl Live {
    /// Shows the first value.
    pub fn new(value: impl Rich) -> Self {
        Self::of_view(&value.view(runtime::notation()))
    }

    pub(crate) fn of_view(view: &View) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let live =
            Self { id: format!("padic-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed)) };
        live.send(view, true);
        live
    }

    /// Shows this value in its place.
    pub fn update(&self, value: impl Rich) {
        self.send(&value.view(runtime::notation()), false);
    }

    pub(crate) fn send(&self, view: &View, first: bool) {
        send(&Report::Live { id: self.id.clone(), forms: forms(view), first });
    }
}

pub(crate) fn ask(prompt: &str, password: bool) -> std::io::Result<String> {
    match LINK.ask(&Report::Input { prompt: prompt.into(), password }) {
        Answer::Text(text) => Ok(text),
        Answer::Refused(reason) => Err(std::io::Error::other(reason)),
        _ => {
            runtime::stop();
            Err(std::io::ErrorKind::Interrupted.into())
        }
    }
}

/// Asks the reader for a line of text: `q.parse(&input("A fraction: ")?)?`.
pub fn input(prompt: &str) -> std::io::Result<String> {
    ask(prompt, false)
}

/// As `input`, without showing what is typed.
pub fn password(prompt: &str) -> std::io::Result<String> {
    ask(prompt, true)
}

/// The functions of the crate of this name, for notebooks written for the stock evcxr kernel.
pub mod evcxr_input {
    /// `input`, with an empty text if nobody can answer.
    pub fn get_string(prompt: &str) -> String {
        super::input(prompt).unwrap_or_default()
    }

    /// `password`, with an empty text if nobody can answer.
    pub fn get_password(prompt: &str) -> String {
        super::password(prompt).unwrap_or_default()
    }
}
