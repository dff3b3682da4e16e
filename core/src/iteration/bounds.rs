//! Lower bounds on convergence: our guarantee, and the published ones. All are integer recurrences.

use super::target::Target;
use super::{Equation, Method};
use crate::error::{Result, fail};
use crate::integer::{factorial_valuation, word_valuation};
use num_rational::Ratio;

/// More correct digits than any number has: where a recurrence stops growing.
const ALL: i64 = 1 << 60;

/// The correct digits that a step is sure to give, from those of the last two iterates.
///
/// With μ the radius of [`super::target::Shape`], a method of order s takes d to μ + s(d − μ) or
/// more, and the secant d, d′ to d + d′ − μ. The two binomial series for nth roots have their
/// own bound, read off their first omitted terms. `None` means no progress is promised.
pub(super) fn guarantee(
    equation: &Equation,
    target: &Target,
    method: Method,
    before: i64,
    last: i64,
) -> Option<i64> {
    let order = method.order().ok()? as i128;
    let multiple = matches!(method, Method::HouseholderMultiple(_));
    if target.multiplicity > 1 && !multiple {
        return None;
    }
    let radius = target.shape?.radius;
    if radius.is_some_and(|radius| radius.floor().to_integer() >= before.min(last).into()) {
        return None;
    }
    let (p, d) = (target.root.p(), i128::from(last));
    // ⌈total − times·μ⌉, in a form that cannot overflow.
    let less_radius = |total: i128, times: i128| {
        radius.map_or(ALL.into(), |radius: Ratio<i128>| total - (radius * times).floor().to_integer())
    };
    let next = match (equation, method) {
        (_, Method::DigitByDigit) => d + 1,
        // 1/x − a is a Möbius map, which Householder's steps invert exactly.
        (Equation::Inverse(_), Method::Halley | Method::Householder(3..)) => ALL.into(),
        (_, Method::Secant) => less_radius(d + i128::from(before), 1),
        (Equation::Root(_, n), Method::FixedPoint(_) | Method::Schroder(_))
            if (*n as u64).is_multiple_of(p) =>
        {
            // k·d − v(k!) ≥ k(d − 1/(p − 1)), which is past the first term before k doubles.
            (order..=2 * order).map(|k| k * d - i128::from(factorial_valuation(k as u64, p))).min()?
        }
        _ => less_radius(order * d, order - 1) - i128::from(word_valuation(target.multiplicity as u64, p)),
    };
    (next > d).then(|| next.min(ALL.into()) as i64)
}

/// The guaranteed correct digits of every iterate, from those of the starts alone.
pub(super) fn guarantees<'a>(
    equation: &'a Equation,
    target: &'a Target,
    method: Method,
    starts: &'a [i64],
) -> Option<impl Iterator<Item = i64> + 'a> {
    let step = move |&(before, last): &(i64, i64)| {
        let next = guarantee(equation, target, method, before, last)?;
        Some((if method == Method::Secant { last } else { next }, next))
    };
    let first = step(&(starts[0], starts[starts.len() - 1]))?;
    Some(starts.iter().copied().chain(std::iter::successors(Some(first), step).map(|(_, next)| next)))
}

pub(super) fn iterations_needed(
    equation: &Equation,
    target: &Target,
    method: Method,
    starts: &[i64],
    digits: usize,
) -> Result<usize> {
    let (wanted, last) = (digits.min(ALL as usize) as i64, starts[starts.len() - 1]);
    if last >= wanted {
        return Ok(0);
    }
    let Some(bounds) = guarantees(equation, target, method, starts) else {
        fail!(
            Diverges,
            "no number of steps of {method} is guaranteed: {}",
            why_unguaranteed(target, method, starts)
        );
    };
    Ok(match method {
        Method::DigitByDigit => (wanted - last) as usize,
        _ => bounds.skip(starts.len()).take_while(|&bound| bound < wanted).count() + 1,
    })
}

pub(super) fn why_unguaranteed(target: &Target, method: Method, starts: &[i64]) -> String {
    let correct = starts.iter().min().copied().unwrap_or(0);
    match target.shape {
        _ if target.multiplicity > 1 && !matches!(method, Method::HouseholderMultiple(_)) => {
            format!(
                "the nearest root has multiplicity {}, and only HouseholderMultiple(s) is made for that",
                target.multiplicity
            )
        }
        None => format!("another root is too close to tell apart with {} digits", target.digits),
        Some(_) => format!(
            "the start is too far from every root: it has v(x/ξ − 1) = {correct} for the nearest root ξ. With no start given, one is found"
        ),
    }
}

/// The bounds of Kecies, and of Zerzaihi and Kecies, on the residuals, and what to take from
/// each to bound the step. They need starts near the root, and exist for these methods only.
pub(super) fn published(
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
