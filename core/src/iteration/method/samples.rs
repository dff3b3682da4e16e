//! The values, derivatives and divided differences of f that one step asks for, each computed once.

use crate::error::Result;
use crate::iteration::problem::Equation;
use crate::program::{Arithmetic, Subject};
use num_rational::BigRational;
use num_traits::One;
use std::ops::Range;

pub(crate) struct Samples<'a, A: Arithmetic> {
    equation: &'a Equation,
    arithmetic: &'a A,
    /// By the index of a point, the Taylor coefficients that the step will want there.
    wanted: &'a [Range<usize>],
    known: Vec<(Vec<usize>, A::Number)>,
}

impl<'a, A: Arithmetic> Samples<'a, A> {
    pub(crate) fn new(equation: &'a Equation, arithmetic: &'a A, wanted: &'a [Range<usize>]) -> Self {
        Self { equation, arithmetic, wanted, known: Vec::new() }
    }

    /// Hermite's table, for points whose repeats stand side by side.
    fn divided(&mut self, points: &[(usize, &A::Number)]) -> Result<A::Number> {
        let indices = || points.iter().map(|point| point.0);
        if let Some((_, value)) = self.known.iter().find(|(known, _)| indices().eq(known.iter().copied())) {
            return Ok(value.clone());
        }
        let (arithmetic, first, last) = (self.arithmetic, points[0], points[points.len() - 1]);
        if first.0 == last.0 {
            let wanted = self.wanted.get(first.0).cloned().unwrap_or_default();
            let (count, is_alone) =
                (wanted.end.max(points.len()), wanted == (points.len() - 1..points.len()));
            let (skipped, mut terms) =
                match is_alone.then(|| self.equation.derivative(arithmetic, first.1, wanted.start)).flatten()
                {
                    Some(term) => (wanted.start, vec![term?]),
                    None => (0, self.equation.taylor(arithmetic, first.1, count)?),
                };
            if let Equation::Polynomial(f, _) = self.equation
                && !f.denominator.is_one()
            {
                let factor = BigRational::new_raw(1.into(), f.denominator.clone());
                terms = terms.iter().map(|term| arithmetic.scaled(term, &factor)).collect::<Result<_>>()?;
            }
            terms.resize_with(count - skipped, || arithmetic.integer(&0.into()));
            self.known
                .extend((skipped + 1..).zip(terms).map(|(repeats, term)| (vec![first.0; repeats], term)));
        } else {
            let rise =
                arithmetic.sub(&self.divided(&points[1..])?, &self.divided(&points[..points.len() - 1])?)?;
            self.known.push((indices().collect(), arithmetic.div(&rise, &arithmetic.sub(last.1, first.1)?)?));
        }
        self.divided(points)
    }
}

impl<A: Arithmetic> Subject<A::Number> for Samples<'_, A> {
    fn difference(&mut self, points: &[(usize, &A::Number)]) -> Result<A::Number> {
        let mut merged = points.to_vec();
        for (at, point) in points.iter().enumerate() {
            let twin = merged[..at].iter().find(|earlier| self.arithmetic.coincide(earlier.1, point.1));
            merged[at] = *twin.unwrap_or(point);
        }
        merged.sort_by_key(|point| point.0);
        self.divided(&merged)
    }

    fn parameter(&self) -> Result<A::Number> {
        self.arithmetic.ball(self.equation.parameter()?)
    }
}
