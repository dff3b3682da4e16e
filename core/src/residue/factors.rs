//! Roots and irreducible factors over a finite field (Cantor and Zassenhaus).

use super::FiniteField;

/// So many degrees share one gcd, which costs more than a product.
const DEGREES_AT_ONCE: usize = 6;

fn variable<F: FiniteField>(field: &F) -> Vec<F::Element> {
    vec![field.element(&[]), field.element(&[1])]
}

/// x^q modulo f, for a field of q elements.
fn frobenius<F: FiniteField>(field: &F, f: &[F::Element]) -> Vec<F::Element> {
    (0..field.degree()).fold(variable(field), |power, _| field.pow_mod(&power, field.p(), f))
}

/// The factors of a monic product of distinct irreducibles that all have this degree.
fn split<F: FiniteField>(field: &F, product: Vec<F::Element>, degree: usize) -> Vec<Vec<F::Element>> {
    let (mut pending, mut found, mut state) = (vec![product], Vec::new(), 1u64);
    let mut scrambled = || {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        state ^ state >> 33
    };
    while let Some(f) = pending.pop() {
        if f.len() <= degree + 1 {
            found.extend((f.len() > 1).then_some(f));
            continue;
        }
        let mut coefficient = |_| field.element(&Vec::from_iter((0..field.degree()).map(|_| scrambled())));
        let probe = field.trim((0..2 * degree).map(&mut coefficient).collect());
        let (mut conjugate, mut total) = (probe.clone(), probe);
        // The trace to F_2, or the quadratic character of the norm to F_p, tells the factors apart.
        for _ in 1..degree * field.degree() {
            conjugate = field.pow_mod(&conjugate, field.p(), &f);
            total = if field.p() == 2 {
                field.sub(&total, &conjugate)
            } else {
                field.mul_mod(&total, &conjugate, &f)
            };
        }
        let test = field.sub(&field.pow_mod(&total, field.p() / 2, &f), &[field.element(&[1])]);
        let part = field.gcd(f.clone(), test);
        pending.extend([field.div_rem(&f, &part).0, part]);
    }
    found
}

/// The distinct roots of a polynomial that is not zero, smallest first.
pub(crate) fn roots<F: FiniteField>(field: &F, f: &[F::Element]) -> Vec<F::Element> {
    let linear = match f.len() {
        ..=2 => field.monic(f),
        _ => field.gcd(f.to_vec(), field.sub(&frobenius(field, f), &variable(field))),
    };
    let mut roots: Vec<_> = split(field, linear, 1).iter().map(|factor| field.negative(&factor[0])).collect();
    roots.sort_unstable();
    roots
}

/// The monic irreducible factors with their multiplicities, by degree.
pub(crate) fn factors<F: FiniteField>(field: &F, f: &[F::Element]) -> Vec<(Vec<F::Element>, usize)> {
    let (mut rest, mut found) = (field.monic(f), Vec::new());
    if rest.len() > 2 {
        let (size, image) = (rest.len() - 1, frobenius(field, &rest));
        // The matrix of the qth power, each row backwards.
        let mut matrix = vec![vec![field.element(&[]); size]; size];
        let mut power = vec![field.element(&[1])];
        for column in (0..size).rev() {
            matrix.iter_mut().zip(&power).for_each(|(row, term)| row[column] = term.clone());
            power = field.mul_mod(&power, &image, &rest);
        }
        let (mut conjugate, mut degree) = (variable(field), 0);
        while 2 * (degree + 1) < rest.len() {
            let mut next = |_| {
                let apply = |row: &Vec<_>| field.crossed(&conjugate, &row[size - conjugate.len()..]);
                conjugate = field.trim(matrix.iter().map(apply).collect());
                field.div_rem(&field.sub(&conjugate, &variable(field)), &rest).1
            };
            let tests: Vec<_> =
                (0..DEGREES_AT_ONCE.min((rest.len() - 1) / 2 - degree)).map(&mut next).collect();
            let product =
                tests[1..].iter().fold(tests[0].clone(), |all, test| field.mul_mod(&all, test, &rest));
            let mut shared = field.gcd(rest.clone(), product);
            for test in tests {
                degree += 1;
                for factor in split(field, field.gcd(shared.clone(), test), degree) {
                    divide_out(field, &mut shared, &factor);
                    let multiplicity = divide_out(field, &mut rest, &factor);
                    found.push((factor, multiplicity));
                }
            }
        }
    }
    found.extend((rest.len() > 1).then_some((rest, 1)));
    found.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
    found
}

pub(crate) fn is_irreducible<F: FiniteField>(field: &F, f: &[F::Element]) -> bool {
    // Most polynomials have a factor of small degree, which ends the search early (Ben-Or).
    let mut conjugate = variable(field);
    (0..(f.len() - 1) / 2).all(|_| {
        (0..field.degree()).for_each(|_| conjugate = field.pow_mod(&conjugate, field.p(), f));
        field.gcd(f.to_vec(), field.sub(&conjugate, &variable(field))).len() == 1
    })
}

/// Divides as often as it goes, and counts that.
pub(super) fn divide_out<F: FiniteField>(field: &F, f: &mut Vec<F::Element>, factor: &[F::Element]) -> usize {
    let mut count = 0;
    while let (quotient, rest) = field.div_rem(f, factor)
        && rest.is_empty()
    {
        (*f, count) = (quotient, count + 1);
    }
    count
}
