//! Scales and their ticks.

use crate::page::grouped;

pub(super) struct Axis {
    logarithmic: bool,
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
        Self { logarithmic: false, low, high, ticks }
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
        Self { logarithmic: true, low, high, ticks }
    }

    /// Where a value lies, from 0 to 1.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let scaled = |value| if self.logarithmic { signed_log(value) } else { value };
        (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low))
    }
}

pub(super) fn tick_label(tick: f64) -> String {
    if (tick - tick.round()).abs() < 1e-6 { grouped(tick.round() as i64) } else { format!("{tick:.1}") }
}
