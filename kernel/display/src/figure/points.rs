//! Lists of the reader's own numbers, as plots.

use super::run::Run;
use super::{Plot, Plottable};
use num_traits::ToPrimitive;
use padic_core::{BigInt, BigRational, BigUint, Error, FactorialValuation, Norm, Valuation};

/// Beyond this, the arithmetic of an axis would overflow.
const LARGEST: f64 = 1e300;

/// A number with a place on an axis.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no place on an axis",
    note = "of a p-adic number, plot its valuation or its norm"
)]
pub trait Coordinate {
    /// The place, if it is known.
    #[doc(hidden)]
    fn place_on_axis(&self) -> Option<f64>;
}

/// An item of a list that can be plotted: a number, or a tuple of up to five.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be plotted",
    note = "of a p-adic number, plot its valuation or its norm"
)]
pub trait Datum {
    #[doc(hidden)]
    fn places_on_axes(&self) -> Vec<Option<f64>>;
}

macro_rules! coordinates {
    ($($($type:ty),+: |$value:ident| $place:expr;)+) => {$($(
        impl Coordinate for $type {
            fn place_on_axis(&self) -> Option<f64> {
                let $value = self;
                $place
            }
        }
    )+)+};
}
coordinates! {
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, f32, f64: |value| value.to_f64();
    BigInt, BigUint, BigRational: |value| value.to_f64();
    Valuation: |valuation| valuation.to_rational().ok()?.to_f64();
    FactorialValuation: |valuation| valuation.value().to_f64();
    Norm: |norm| Some(norm.base().to_f64()?.powf(-norm.valuation().place_on_axis()?)).filter(|&size| size > 1.0 / LARGEST);
}

impl<T: Coordinate> Coordinate for &T {
    fn place_on_axis(&self) -> Option<f64> {
        (**self).place_on_axis()
    }
}

impl<T: Coordinate> Coordinate for Option<T> {
    fn place_on_axis(&self) -> Option<f64> {
        self.as_ref()?.place_on_axis()
    }
}

impl<T: Coordinate> Coordinate for Result<T, Error> {
    fn place_on_axis(&self) -> Option<f64> {
        self.as_ref().ok()?.place_on_axis()
    }
}

impl<T: Coordinate> Datum for T {
    fn places_on_axes(&self) -> Vec<Option<f64>> {
        vec![self.place_on_axis()]
    }
}

macro_rules! tuples {
    ($($($part:ident $index:tt),+;)+) => {$(
        impl<$($part: Coordinate),+> Datum for ($($part,)+) {
            fn places_on_axes(&self) -> Vec<Option<f64>> {
                vec![$(self.$index.place_on_axis()),+]
            }
        }
    )+};
}
tuples! {
    A 0, B 1;
    A 0, B 1, C 2;
    A 0, B 1, C 2, D 3;
    A 0, B 1, C 2, D 3, E 4;
}

#[track_caller]
fn plot_of(data: &mut dyn Iterator<Item = Vec<Option<f64>>>) -> Plot {
    let data = match crate::bounded::bounded(data, "points") {
        Ok(data) => data,
        Err(error) => panic!("{error}"),
    };
    let place = |place: Option<f64>| place.filter(|place| place.abs() < LARGEST).unwrap_or(f64::NAN);
    let curve = |column: usize| {
        let point = |(index, places): (usize, &Vec<Option<f64>>)| match places[..] {
            [alone] => (index as f64, place(alone)),
            _ => (place(places[0]), place(places[column])),
        };
        Run { points: Some(data.iter().enumerate().map(point).collect()), ..Run::default() }
    };
    Plot::new((1..data.first().map_or(0, Vec::len).max(2)).map(curve).collect())
}

impl<T: Datum> Plottable for [T] {
    #[track_caller]
    fn plot(&self) -> Plot {
        plot_of(&mut self.iter().map(T::places_on_axes))
    }
}

impl<T: Datum> Plottable for Vec<T> {
    #[track_caller]
    fn plot(&self) -> Plot {
        self[..].plot()
    }
}

impl<T: Datum, const N: usize> Plottable for [T; N] {
    #[track_caller]
    fn plot(&self) -> Plot {
        self[..].plot()
    }
}

impl<I, F> Plottable for std::iter::Map<I, F>
where
    Self: Iterator<Item: Datum> + Clone,
{
    #[track_caller]
    fn plot(&self) -> Plot {
        plot_of(&mut self.clone().map(|datum| datum.places_on_axes()))
    }
}
