//! Lower bounds on convergence: our guarantee, and the published ones. All are integer recurrences.

use super::Expansion;
use crate::error::{Result, fail};
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::integer::{factorial_valuation, word_valuation};
use crate::iteration::method::{Method, Plan};
use crate::iteration::problem::{Equation, Target};
use num_bigint::BigInt;

/// A linear method is followed for no more steps than these.
const MOST_COUNTED: usize = 10_000_000;

/// The expansion of the step, where the guarantee is read off that. It is sure up to `digits`.
pub(crate) fn expansion(
    equation: &Equation,
    target: &Target,
    plan: &Plan,
    digits: i128,
) -> Option<Expansion> {
    let has_own_bound = plan.program.is_none() && !matches!(equation, Equation::Formula(..));
    (plan.is_a_map() && !has_own_bound).then(|| Expansion::new(equation, target, plan, digits).ok())?
}

/// The least k·d − e·v(k!) over all k ≥ order, for d > e/(p − 1).
///
/// That is k(d − e/(p − 1)) + e·s/(p − 1), where s is the digit sum of k. It grows with k and with s, so it is
/// least where k is the order rounded up to a multiple of a power of p.
fn binomial_bound(order: u64, d: i128, p: u64, e: i128) -> Option<i128> {
    let powers = std::iter::successors(Some(1), |&power| (power < order).then(|| power * p));
    let term = |k: u64| i128::from(k) * d - e * i128::from(factorial_valuation(k, p));
    powers.map(|power| term(order.next_multiple_of(power))).min()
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
    fn next(&self, recent: &[i128]) -> Option<OrInfinite<i128>> {
        let last = recent[recent.len() - 1];
        let next = self.expansion.map_or_else(|| self.by_shape(recent), |expansion| expansion.bound(last))?;
        (next > Finite(last)).then_some(next)
    }

    /// Whether a step from iterates with these correct digits is sure to gain one.
    pub(crate) fn promises(&self, recent: &[i64]) -> bool {
        self.next(&Vec::from_iter(recent.iter().copied().map(i128::from))).is_some()
    }

    /// With μ the radius of the root's shape, a method of order s takes d to μ + s(d − μ) or
    /// more, and the secant d, d′ to d + d′ − μ. The two binomial series for nth roots have their
    /// own bound, read off their first omitted terms.
    fn by_shape(&self, recent: &[i128]) -> Option<OrInfinite<i128>> {
        let (target, method) = (self.target, self.plan.method);
        let (order, radius) = (method.order().ok()? as u64, target.shape?.radius);
        let is_outside = |&digits: &i128| radius.is_some_and(|radius| radius.floor().to_integer() >= digits);
        if target.multiplicity > 1 && !matches!(method, Method::HouseholderMultiple(_))
            || recent.iter().any(is_outside)
        {
            return None;
        }
        let e = i128::from(target.root.parent.ramification());
        let (p, d, s) = (target.root.p(), recent[recent.len() - 1], i128::from(order));
        // ⌈total − times·μ⌉. With no radius f is a pure power, and the step is exact.
        let less_radius = |total: i128, times: i128| {
            radius.map_or(Infinite, |radius| Finite(total - (radius * times).floor().to_integer()))
        };
        let by_all = || less_radius(recent.iter().sum(), recent.len() as i128 - 1);
        Some(match (self.equation, method) {
            (_, Method::DigitByDigit) => Finite(d + 1),
            (_, Method::Secant) => by_all(),
            (_, Method::Sidi(_)) => by_all().min(less_radius(2 * d, 1)),
            _ if self.plan.program.is_some() => return None,
            // 1/x − a is a Möbius map, which Householder's steps invert exactly.
            (Equation::Inverse(_), Method::Halley | Method::Householder(3..)) => Infinite,
            (Equation::Root(_, n), Method::FixedPoint(_) | Method::Schroder(_))
                if (*n as u64).is_multiple_of(p) =>
            {
                Finite(binomial_bound(order, d, p, e)?)
            }
            _ => less_radius(s * d, s - 1) - e * i128::from(word_valuation(target.multiplicity as u64, p)),
        })
    }

    /// The guaranteed correct digits after each step, from those of the starts alone, as long as they grow.
    /// They end where they reach `wanted`, and are no more than that.
    pub(crate) fn after(self, starts: &[i64], wanted: i128) -> impl Iterator<Item = i128> {
        let mut recent = Vec::from_iter(starts.iter().copied().map(i128::from));
        std::iter::from_fn(move || {
            let next = self.next(&recent).filter(|_| recent[recent.len() - 1] < wanted)?.capped(wanted);
            recent.remove(0);
            recent.push(next);
            Some(next)
        })
    }

    /// Why these starts have no guarantee, if that tells anything.
    pub(crate) fn why_not(&self, starts: &[i64]) -> Option<String> {
        let (target, correct) = (self.target, starts.iter().min().copied().unwrap_or(0));
        let is_for_multiple_roots = matches!(self.plan.method, Method::HouseholderMultiple(_));
        let promises = |digits: i64| self.promises(&vec![digits; self.plan.starts]);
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
    let (wanted, method, mut reached) = (digits as i128, plan.method, i128::from(starts[starts.len() - 1]));
    if reached >= wanted {
        return Ok(0);
    }
    let expansion = expansion(equation, target, plan, wanted);
    let guarantee = Guarantee { equation, target, plan, expansion: expansion.as_ref() };
    if !guarantee.promises(starts) {
        let why = guarantee.why_not(starts).unwrap_or("no bound is known for it".into());
        fail!(Diverges, "no number of steps of {method} is guaranteed: {why}");
    }
    if method == Method::DigitByDigit {
        return usize::try_from(wanted - reached)
            .or_else(|_| fail!(TooLarge, "{digits} digits take more steps than can be counted"));
    }
    let steps = guarantee
        .after(starts, wanted)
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
/// each to bound the step. A bound is no more than `cap`. They need starts near the root, and exist for these methods only.
pub(crate) fn published(
    equation: &Equation,
    method: Method,
    residuals: &[i64],
    count: usize,
    cap: i64,
) -> Option<(Vec<i64>, i64)> {
    let (a, n) = match equation {
        Equation::Inverse(a) => (a, 1),
        Equation::Root(a, n @ 2..=3) => (a, *n as i64),
        _ => return None,
    };
    if a.field().is_extension() {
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
    let mut bounds = Vec::from_iter(residuals.iter().copied().map(BigInt::from));
    while bounds.len() < count {
        let grown = match &bounds[..] {
            [.., before, last] if method == Method::Secant => before + last,
            _ => &bounds[bounds.len() - 1] * order,
        };
        bounds.push(grown - loss);
    }
    let capped = bounds.into_iter().map(|bound| i64::try_from(bound.min(cap.into())).ok());
    Some((capped.collect::<Option<_>>()?, step))
}
