//! Lower bounds on convergence: our guarantee, and the published ones. All are integer recurrences.

use super::Expansion;
use crate::error::{Result, fail};
use crate::integer::{factorial_valuation, word_valuation};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, Target};
use num_rational::Ratio;

/// More correct digits than any number has: where a recurrence stops growing.
const ALL: i64 = 1 << 60;
/// A linear method is followed for no more steps than these.
const MOST_COUNTED: usize = 10_000_000;

/// The expansion of the step, where the guarantee is read off that. It is sure up to `digits`.
pub(crate) fn expansion(equation: &Equation, target: &Target, plan: &Plan, digits: i64) -> Option<Expansion> {
    let has_own_bound = plan.program.is_none() && !matches!(equation, Equation::Formula(..));
    (plan.is_a_map() && !has_own_bound).then(|| Expansion::new(equation, target, plan, digits).ok())?
}

#[derive(Clone, Copy)]
pub(crate) struct Guarantee<'a> {
    pub(crate) equation: &'a Equation,
    pub(crate) target: &'a Target,
    pub(crate) plan: &'a Plan,
    pub(crate) expansion: Option<&'a Expansion>,
}

impl Guarantee<'_> {
    /// The correct digits that a step is sure to give, from those of the iterates that it uses.
    /// `None` means no progress is promised.
    pub(crate) fn next(&self, recent: &[i64]) -> Option<i64> {
        let last = recent[recent.len() - 1];
        let next = match self.expansion {
            Some(expansion) => expansion.bound(last)?,
            None => self.by_shape(recent)?.min(ALL.into()) as i64,
        };
        (next > last).then_some(next)
    }

    /// With μ the radius of [`super::target::Shape`], a method of order s takes d to μ + s(d − μ) or
    /// more, and the secant d, d′ to d + d′ − μ. The two binomial series for nth roots have their
    /// own bound, read off their first omitted terms.
    fn by_shape(&self, recent: &[i64]) -> Option<i128> {
        let (target, method) = (self.target, self.plan.method);
        let (order, radius) = (method.order().ok()? as i128, target.shape?.radius);
        let is_outside =
            |&digits: &i64| radius.is_some_and(|radius| radius.floor().to_integer() >= digits.into());
        if target.multiplicity > 1 && !matches!(method, Method::HouseholderMultiple(_))
            || recent.iter().any(is_outside)
        {
            return None;
        }
        let e = i128::from(target.root.radix.ramification());
        let (p, d) = (target.root.p(), i128::from(recent[recent.len() - 1]));
        // ⌈total − times·μ⌉, in a form that cannot overflow.
        let less_radius = |total: i128, times: i128| {
            radius.map_or(ALL.into(), |radius: Ratio<i128>| total - (radius * times).floor().to_integer())
        };
        let by_all = || less_radius(recent.iter().copied().map(i128::from).sum(), recent.len() as i128 - 1);
        Some(match (self.equation, method) {
            (_, Method::DigitByDigit) => d + 1,
            (_, Method::Secant) => by_all(),
            (_, Method::Sidi(_)) => by_all().min(less_radius(2 * d, 1)),
            _ if self.plan.program.is_some() => return None,
            // 1/x − a is a Möbius map, which Householder's steps invert exactly.
            (Equation::Inverse(_), Method::Halley | Method::Householder(3..)) => ALL.into(),
            (Equation::Root(_, n), Method::FixedPoint(_) | Method::Schroder(_))
                if (*n as u64).is_multiple_of(p) =>
            {
                // k·d − v(k!) ≥ k(d − 1/(p − 1)), which is past the first term before k doubles.
                (order..=2 * order).map(|k| k * d - e * i128::from(factorial_valuation(k as u64, p))).min()?
            }
            _ => {
                less_radius(order * d, order - 1)
                    - e * i128::from(word_valuation(target.multiplicity as u64, p))
            }
        })
    }

    /// The guaranteed correct digits after each step, from those of the starts alone, as long as they grow.
    pub(crate) fn after(self, starts: &[i64]) -> impl Iterator<Item = i64> {
        let mut recent = starts.to_vec();
        std::iter::from_fn(move || {
            let next = self.next(&recent)?;
            recent.remove(0);
            recent.push(next);
            Some(next)
        })
    }

    /// Why these starts have no guarantee, if that tells anything.
    pub(crate) fn why_not(&self, starts: &[i64]) -> Option<String> {
        let (target, correct) = (self.target, starts.iter().min().copied().unwrap_or(0));
        let is_for_multiple_roots = matches!(self.plan.method, Method::HouseholderMultiple(_));
        let promises = |digits: i64| self.next(&vec![digits; self.plan.starts]).is_some();
        let helps_closer = (1..200).any(|more| promises(correct.max(0) + more));
        Some(match target.shape {
            _ if target.multiplicity > 1 && !is_for_multiple_roots && !helps_closer => format!(
                "the nearest root has multiplicity {}, and only HouseholderMultiple(s) is made for that",
                target.multiplicity
            ),
            None => format!("another root is too close to tell apart with {} digits", target.digits),
            _ if promises(correct) => return None,
            _ if helps_closer || self.plan.program.is_none() => format!(
                "the start is too far from every root: it has v(x/ξ − 1) = {correct} for the nearest root ξ. With no start given, one is found"
            ),
            _ => {
                self.expansion.map(|_| "the root does not attract the step, however near one starts")?.into()
            }
        })
    }
}

pub(crate) fn iterations_needed(
    equation: &Equation,
    target: &Target,
    plan: &Plan,
    starts: &[i64],
    digits: usize,
) -> Result<usize> {
    let (wanted, method, mut reached) =
        (digits.min(ALL as usize) as i64, plan.method, starts[starts.len() - 1]);
    if reached >= wanted {
        return Ok(0);
    }
    let expansion = expansion(equation, target, plan, wanted);
    let guarantee = Guarantee { equation, target, plan, expansion: expansion.as_ref() };
    if guarantee.next(starts).is_none() {
        let why = guarantee.why_not(starts).unwrap_or("no bound is known for it".into());
        fail!(Diverges, "no number of steps of {method} is guaranteed: {why}");
    }
    if method == Method::DigitByDigit {
        return Ok((wanted - reached) as usize);
    }
    let steps = guarantee
        .after(starts)
        .take(MOST_COUNTED)
        .inspect(|&bound| reached = bound)
        .position(|bound| bound >= wanted);
    match steps {
        Some(before) => Ok(before + 1),
        None => fail!(
            NotEnoughPrecision,
            "the guarantee of {method} is proved up to {reached} correct digits only"
        ),
    }
}

/// The bounds of Kecies, and of Zerzaihi and Kecies, on the residuals, and what to take from
/// each to bound the step. They need starts near the root, and exist for these methods only.
pub(crate) fn published(
    equation: &Equation,
    method: Method,
    residuals: &[i64],
    count: usize,
) -> Option<(Vec<i64>, i64)> {
    let (a, n) = match equation {
        Equation::Inverse(a) => (a, 1),
        Equation::Root(a, n @ 2..=3) => (a, *n as i64),
        _ => return None,
    };
    if a.radix.tower().is_some() {
        return None;
    }
    let (m, delta) = (a.valuation / n, i64::from(a.p() == n as u64));
    // Each bound is a solution of r′ = order·r − loss, or of r″ = r′ + r − loss.
    let (order, loss, step) = match (n, method) {
        (1, Method::Newton | Method::Secant) => (2, 0, m),
        (1, Method::FixedPoint(s)) => (s as i64, 0, m),
        (2, Method::Newton | Method::Secant) => (2, 2 * (m + delta), m + delta),
        (2, Method::FixedPoint(3)) => (3, 2 * (2 * m + 3 * delta), m + 3 * delta),
        (3, Method::Secant) => (2, 3 * (m + delta), 2 * m + delta),
        _ => return None,
    };
    let mut bounds = residuals.to_vec();
    while bounds.len() < count {
        let grown = match bounds[..] {
            [.., before, last] if method == Method::Secant => before + last,
            _ => bounds[bounds.len() - 1].saturating_mul(order),
        };
        bounds.push(grown.saturating_sub(loss).clamp(-ALL, ALL));
    }
    Some((bounds, step))
}
