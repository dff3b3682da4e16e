//! Products and values of lists of coefficients.

use crate::error::Result;
use crate::infinity::{Finite, Infinite, OrInfinite};
use crate::limbs::Rows;
use crate::number::{Coefficient, Qp, packed, term_order};
use crate::size::ToSize;

/// Shorter factors are not worth packing.
const PACKED_FROM: usize = 12;

/// The precision of each coefficient of a·b. Most reach the least that is possible within a few terms.
fn precisions(a: &[Coefficient], b: &[Coefficient], count: usize) -> Vec<OrInfinite> {
    /// The order and the precision of a ball.
    type Size = Option<(i64, i64)>;
    let sizes =
        |f: &[Coefficient]| Vec::from_iter(f.iter().map(|x| x.ball().map(|x| (x.valuation, x.precision()))));
    let least = |f: &[Size]| f.iter().flatten().copied().reduce(|low, x| (low.0.min(x.0), low.1.min(x.1)));
    let of_product =
        |x: Size, y: Size| x.zip(y).map_or(Infinite, |(x, y)| Finite((x.0 + y.1).min(x.1 + y.0)));
    let (a, b) = (sizes(a), sizes(b));
    let floor = of_product(least(&a), least(&b));
    let column = |degree: usize| {
        let mut precision = Infinite;
        for i in (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1) {
            precision = precision.min(of_product(a[i], b[degree - i]));
            if precision == floor {
                break;
            }
        }
        precision
    };
    (0..count).map(column).collect()
}

/// One long product, unless the valuations differ so much that it would be mostly padding.
fn packed_product(
    field: &Qp,
    a: &[Coefficient],
    b: &[Coefficient],
    count: usize,
) -> Result<Option<Vec<Coefficient>>> {
    let lowest = |f: &[Coefficient]| f.iter().filter_map(Coefficient::nonzero).map(|x| x.valuation).min();
    let Some(shifts) = lowest(a).zip(lowest(b)) else { return Ok(None) };
    let (precisions, shift) = (precisions(a, b, count), term_order(shifts.0 + shifts.1)?);
    let highest = precisions.iter().filter_map(|precision| precision.finite()).max();
    let longest = a.iter().chain(b).filter_map(Coefficient::ball).map(|x| x.digits).max().unwrap_or(0) as i64;
    let Some(digits) =
        highest.map(|top| top - shift).filter(|&digits| digits > 0 && digits < 4 * longest + 64)
    else {
        return Ok(None);
    };
    let rows = Rows::new(field.radix(), digits.to_size());
    let product = rows.low_product(&packed(rows, a, shifts.0), &packed(rows, b, shifts.1), count);
    let term = |(limbs, precision): (&[u64], OrInfinite)| match precision {
        Finite(precision) => field.unpacked(limbs, shift, precision).into(),
        Infinite => Coefficient::ZERO,
    };
    Ok(Some(product.chunks(rows.width).zip(precisions).map(term).collect()))
}

/// At most the first `most` coefficients of a·b.
pub(crate) fn convolution(
    field: &Qp,
    a: &[Coefficient],
    b: &[Coefficient],
    most: usize,
) -> Result<Vec<Coefficient>> {
    let (a, b) = (&a[..a.len().min(most)], &b[..b.len().min(most)]);
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let count = most.min(a.len() + b.len() - 1);
    if a.len().min(b.len()) >= PACKED_FROM
        && !field.is_extension()
        && let Some(product) = packed_product(field, a, b, count)?
    {
        return Ok(product);
    }
    let column = |degree: usize| {
        let from = (degree + 1).saturating_sub(b.len());
        field.dot(a[from..].iter().zip(b[..=degree - from].iter().rev()))
    };
    (0..count).map(column).collect()
}

/// f(x) by Horner's rule in a power of x, with sums of products between (Paterson and Stockmeyer).
pub(crate) fn value_at(field: &Qp, terms: &[Coefficient], x: &Coefficient) -> Result<Coefficient> {
    let Some((constant, rest)) = terms.split_first() else { return Ok(Coefficient::ZERO) };
    let (step, mut powers) = ((2 * rest.len()).isqrt().max(1), vec![x.clone()]);
    while powers.len() < step {
        powers.push(powers[powers.len() - 1].checked_mul(x)?);
    }
    let sum = rest.chunks(step).rev().try_fold(Coefficient::ZERO, |higher, block| {
        field.dot(block.iter().zip(&powers).chain([(&higher, &powers[step - 1])]))
    })?;
    sum.checked_add(constant)
}
