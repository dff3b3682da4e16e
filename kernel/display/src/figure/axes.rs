//! Scales, their ticks, and the frame that two of them make.

use super::canvas::{Anchor, Drawing, FAINT, GREY, INK, Point, text_width, wrap};
use crate::page::grouped;

/// The space between the frame and the outermost points.
pub(super) const INSET: f64 = 12.0;

pub(super) struct Axis {
    scale: fn(f64) -> f64,
    low: f64,
    high: f64,
    pub(super) ticks: Vec<f64>,
}

/// A logarithm that also has room for 0 and for negative residuals: 0, 1, 2, 4, 8 are evenly spaced.
fn signed_log(value: f64) -> f64 {
    if value.abs() <= 1.0 { value } else { (value.abs().log2() + 1.0).copysign(value) }
}

impl Axis {
    /// From 0 or below, with at most about `room` ticks at round numbers.
    pub(super) fn linear(low: f64, high: f64, room: f64, whole: bool) -> Self {
        let low = low.min(0.0);
        let high = high.max(low + 1.0);
        let round_steps = (if whole { 0 } else { -1 }..)
            .flat_map(|exponent| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(exponent)));
        let step = round_steps.into_iter().find(|step| (high - low) / step <= room.max(2.0)).unwrap_or(1.0);
        let ticks = ((low / step).ceil() as i64..=(high / step + 1e-9).floor() as i64)
            .map(|index| index as f64 * step)
            .collect();
        Self { scale: |value| value, low, high, ticks }
    }

    /// With ticks at powers of 2, or of a larger base if those would crowd or be hard to read.
    pub(super) fn logarithmic(low: f64, high: f64, room: f64) -> Self {
        let low = low.min(1.0);
        let high = high.max(low + 1.0);
        let span = signed_log(high) - signed_log(low);
        let base = [2.0, 4.0, 10.0, 100.0, 1000.0]
            .into_iter()
            .find(|&base: &f64| span / base.log2() <= room && (base >= 10.0 || high < 2048.0))
            .unwrap_or(1e6);
        let powers = (0..64).map(|exponent| base.powi(exponent));
        let crowded = |tick: f64| low < 1.0 && tick.abs() == 1.0 && span > room;
        let ticks = powers
            .clone()
            .map(|power| -power)
            .chain([0.0])
            .chain(powers)
            .filter(|&tick| (low..=high).contains(&tick) && !crowded(tick))
            .collect();
        Self { scale: signed_log, low, high, ticks }
    }

    /// Around any values, and from 0 if that costs little room.
    pub(super) fn spanning(low: f64, high: f64, room: f64, whole: bool) -> Self {
        let low = if low > 0.0 && low <= high / 3.0 { 0.0 } else { low };
        let margin = if high - low > high.abs() * 1e-9 { 0.0 } else { (high.abs() * 1e-9).max(1.0) };
        let (low, high) = (low - margin, high + margin);
        let least = ((high - low) / room.max(2.0)).max(if whole { 1.0 } else { 1e-300 });
        let unit = 10f64.powf(least.log10().floor());
        let step = unit * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * unit >= least).unwrap_or(10.0);
        let indices = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        Self { scale: |value| value, low, high, ticks: indices.map(|index| index as f64 * step).collect() }
    }

    /// For positive values of any size, with ticks at powers of 10.
    pub(super) fn decades(low: f64, high: f64, room: f64) -> Self {
        let (first, last) = (low.log10().floor(), high.log10().ceil());
        let last = last.max(first + 1.0);
        let step = ((last - first) / room.max(2.0)).ceil() as usize;
        let ticks = (first as i32..=last as i32).step_by(step).map(|exponent| 10f64.powi(exponent)).collect();
        Self { scale: f64::log10, low: 10f64.powf(first), high: 10f64.powf(last), ticks }
    }

    /// Where a value lies, from 0 to 1.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let scaled = self.scale;
        (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low))
    }
}

pub(super) fn tick_label(tick: f64) -> String {
    // Twelve digits leave out the rounding of a multiple of 0.1.
    let tick: f64 = format!("{tick:.11e}").parse().unwrap_or(tick);
    match format!("{tick:e}").split_once('e') {
        Some((digits, exponent)) if tick != 0.0 && !(1e-4..1e12).contains(&tick.abs()) => {
            let factor = if digits == "1" { String::new() } else { format!("{digits}·") };
            format!("{factor}10{}", super::raised(exponent)).replace('-', "−")
        }
        _ if tick.fract() == 0.0 => grouped(tick as i64),
        _ => tick.to_string().replace('-', "−"),
    }
}

/// Two axes, and the pixels of their edges.
pub(super) struct Frame {
    pub(super) across: Axis,
    pub(super) up: Axis,
    pub(super) left: f64,
    pub(super) right: f64,
    pub(super) top: f64,
    pub(super) bottom: f64,
}

impl Frame {
    /// The room that the labels of the axis up take.
    pub(super) fn margin(up: &Axis) -> f64 {
        38.0 + up.ticks.iter().map(|&tick| text_width(&tick_label(tick), 12.0)).fold(0.0, f64::max)
    }

    pub(super) fn place(&self, (across, up): Point) -> Point {
        (
            self.left + INSET + self.across.fraction(across) * (self.right - self.left - 2.0 * INSET),
            self.bottom - INSET - self.up.fraction(up) * (self.bottom - self.top - 2.0 * INSET),
        )
    }

    pub(super) fn draw(&self, drawing: &mut Drawing, across_label: &str, up_label: &str) {
        let Self { left, right, top, bottom, .. } = *self;
        for &tick in &self.across.ticks {
            let x = self.place((tick, self.up.low)).0;
            drawing.path(&[(x, top), (x, bottom)], FAINT, 1.0);
            drawing.text(&tick_label(tick), (x, bottom + 13.0), 12.0, Anchor::Centre, INK);
        }
        for &tick in &self.up.ticks {
            let y = self.place((self.across.low, tick)).1;
            drawing.path(&[(left, y), (right, y)], FAINT, 1.0);
            drawing.text(&tick_label(tick), (left - 7.0, y), 12.0, Anchor::Right, INK);
        }
        drawing.path(&[(left, top), (left, bottom), (right, bottom)], GREY, 1.0);
        let label = &wrap(across_label, 13.0, right + left - 16.0, 1)[0];
        drawing.text(label, ((left + right) / 2.0, bottom + 34.0), 13.0, Anchor::Centre, INK);
        let label = &wrap(up_label, 13.0, bottom - top + 24.0, 1)[0];
        drawing.text(label, (16.0, (top + bottom) / 2.0), 13.0, Anchor::Upright, INK);
    }
}
