//! One output for each value, with a control to pick it.

use crate::page::{Block, Frames, View, shorten};
use crate::{Notation, Rich};
use padic_core::{Error, watch};
use std::sync::Arc;

const MOST_FRAMES: usize = 200;
const MOST_BYTES: usize = 5_000_000;

/// The outputs of [`slider`].
#[derive(Clone)]
pub struct Slider(Arc<Frames>);

/// Shows `frame(value)` for each of up to 200 values, with a slider to pick one. All are computed
/// now, up to 5 MB, so it works in an exported page too. Where no script may run, the first shows.
///
/// ```
/// # use padic_display::prelude::*;
/// let root = Problem::root(&Qp::new(7, 20)?.int(2), 2);
/// let starts = slider("start", 1..=6, |k| root.start(k).run(Method::Newton))?;
/// assert!(starts.html().contains("type=\"range\""));
/// # Ok::<(), Error>(())
/// ```
pub fn slider<V: Rich, T: Rich>(
    label: &str,
    values: impl IntoIterator<Item = V>,
    frame: impl FnMut(V) -> T,
) -> Result<Slider, Error> {
    Slider::in_notation(Notation::default(), label, values, frame)
}

impl Slider {
    #[doc(hidden)]
    pub fn in_notation<V: Rich, T: Rich>(
        notation: Notation,
        label: &str,
        values: impl IntoIterator<Item = V>,
        mut frame: impl FnMut(V) -> T,
    ) -> Result<Self, Error> {
        let values: Vec<V> = values.into_iter().take(MOST_FRAMES + 1).collect();
        let count = values.len();
        Self::gathered(
            label,
            count,
            &mut values.into_iter().map(|value| (value.plain_text(), frame(value).view(notation))),
        )
    }

    fn gathered(
        label: &str,
        count: usize,
        views: &mut dyn Iterator<Item = (String, View)>,
    ) -> Result<Self, Error> {
        if count == 0 {
            return Err(Error::InvalidInput("a slider needs at least one value".into()));
        }
        if count > MOST_FRAMES {
            return Err(Error::TooLarge(format!("the slider's values are past the limit of {MOST_FRAMES}")));
        }
        let (mut frames, mut bytes) = (Vec::new(), 0);
        for (value, view) in views {
            watch::checkpoint();
            bytes += view.html().len();
            if bytes > MOST_BYTES {
                let done = frames.len() + 1;
                return Err(Error::TooLarge(format!(
                    "{done} of the slider's {count} frames are past the limit of 5 MB: take fewer values"
                )));
            }
            frames.push((shorten(value.lines().next().unwrap_or_default(), 60), view));
        }
        Ok(Self(Arc::new(Frames { label: shorten(label, 200), frames })))
    }
}

impl Rich for Slider {
    fn view(&self, _: Notation) -> View {
        View::new(vec![Block::Slider(self.0.clone())])
    }
}

impl std::fmt::Debug for Slider {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.plain_text())
    }
}
