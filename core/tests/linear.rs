//! Matrices over Q_p, and the digits that a computation keeps.

mod common;

use common::*;
use fastrand::Rng;
use padic_core::*;

/// A product through a diagonal of powers of p, whose entries are then cut unevenly.
fn random_matrix(random: &mut Rng, p: u64, size: usize) -> PadicMatrix {
    let q = Qp::new(p, 60).unwrap();
    let mut dense = |scale: u32| {
        let mut row = |_| {
            let weight = BigInt::from(p).pow(random.u32(..=scale));
            Vec::from_iter((0..size).map(|_| random_unit(random, p, 20) * random.i64(1..9) * &weight))
        };
        PadicMatrix::new(Vec::from_iter((0..size).map(&mut row)), &q).unwrap()
    };
    let (rows, spread) = ((dense(0) * dense(3)).rows(), random.i64(1..12));
    let cut =
        |row: &Vec<Padic>| Vec::from_iter(row.iter().map(|entry| entry.truncate(20 + random.i64(0..spread))));
    PadicMatrix::new(Vec::from_iter(rows.iter().map(cut)), &q).unwrap()
}

fn moved(random: &mut Rng, a: &PadicMatrix) -> PadicMatrix {
    let row = |row: &Vec<Padic>| Vec::from_iter(row.iter().map(|entry| perturbed(random, entry)));
    PadicMatrix::new(Vec::from_iter(a.rows().iter().map(row)), &a.field()).unwrap()
}

#[test]
fn the_table_has_the_best_precision() -> Outcome {
    for [a, p, smith, determinant, inverse] in rows("matrices.tsv") {
        let q = Qp::new(p.parse::<u64>()?, 5)?;
        let a = q.matrix(&a)?;
        assert_eq!(Vec::from_iter(a.smith_valuations()?.iter().map(Valuation::to_string)).join(" "), smith);
        assert!(a.determinant()?.is_identical(&q.parse(&determinant)?), "{a}");
        assert_eq!(a.inv()?.to_string(), q.matrix(&inverse)?.to_string());
    }
    Ok(())
}

#[test]
fn values_agree_with_pari_and_no_claimed_digit_changes() -> Outcome {
    let (mut random, mut conditions) = (Rng::with_seed(1), Vec::new());
    let [mut inverses, mut eigenvalues] = [(); 2].map(|()| Cases::skipping(&["NotEnoughPrecision"]));
    for round in 0..90 {
        let (p, size) = ([2, 3, 7][round % 3], 2 + round % 7);
        let a = random_matrix(&mut random, p, size);
        let (near, exact) = (moved(&mut random, &a), a.lift()?);
        let b = Vec::from_iter((0..size).map(|_| random_padic(&mut random, p, 25, 0)));
        agrees(&a.determinant()?, &near.determinant()?);
        assert!(
            a.characteristic_polynomial()? == near.characteristic_polynomial()? && a.pow(3) == near.pow(3)
        );
        assert!(
            have_digits(&a.characteristic_polynomial()?.coefficients())
                && have_digits(&a.pow(3).rows().concat())
        );
        conditions.push(format!("matdet({exact}) == {}", a.determinant()?.series()));
        conditions.push(format!("charpoly({exact}) == {}", a.characteristic_polynomial()?));
        conditions.push(format!("({a})^2 == {}", &a * &a));
        let Some(inverse) = inverses.answer(a.inv()) else { continue };
        assert!(inverse == near.inv()? && a.rank()? == size);
        assert!(a.solve(&b)? == near.solve(Vec::from_iter(b.iter().map(|x| perturbed(&mut random, x))))?);
        assert!(have_digits(&inverse.rows().concat()) && have_digits(&a.solve(&b)?));
        conditions.push(format!("({exact})^-1 == {inverse}"));
        conditions.push(format!(
            "vecsort([valuation(d, {p}) | d <- matsnf({exact})]) == {:?}",
            a.smith_valuations()?
        ));
        let (left, diagonal, right) = a.smith_form()?;
        assert!(
            &left * &a * &right == diagonal
                && left.determinant()?.is_unit()
                && right.determinant()?.is_unit()
        );
        // The rules of the first order are met exactly.
        let (entries, sizes) = (a.rows(), near.inv()?.valuations());
        let places = || (0..size).flat_map(|k| (0..size).map(move |l| (k, l)));
        let relative = places().map(|(k, l)| entries[k][l].precision() + sizes[l][k].bound()).min().unwrap();
        assert_eq!(a.determinant()?.significant_digits() as i64, relative);
        let corner = places()
            .map(|(k, l)| entries[k][l].precision() + sizes[0][k].bound() + sizes[l][1].bound())
            .min();
        assert_eq!(Some(inverse.rows()[0][1].precision()), corner);
        for value in eigenvalues.given(a.eigenvalues()).unwrap_or_default() {
            eigenvalues.count();
            assert!(near.eigenvalues()?.contains(&value) && (&a - &value).determinant()?.is_zero());
        }
    }
    inverses.require(80);
    eigenvalues.require(160);
    confirmed(conditions);
    Ok(())
}

#[test]
fn rank_is_proved_or_in_doubt() -> Outcome {
    let q = Qp::new(5, 10)?;
    let a = q.matrix("[1, 2, 3; 4, 5, 6; 7, 8, 9]")?;
    refused(a.rank(), "NotEnoughPrecision", "at least 2 and at most 3");
    refused(a.inv(), "NotEnoughPrecision", "its determinant is O(5^10)");
    refused(a.kernel_at_rank(1), "InvalidInput", "at least 2");
    assert_eq!(format!("{:?}", a.smith_valuations()?), "[0, 0, at least 10]");
    let [vector] = &a.kernel_at_rank(2)?[..] else { panic!() };
    assert!(vector[0] == vector[2] && vector[1] == -2 * &vector[0] && vector[0].is_unit());
    let wide = q.matrix("[1, 2, 3; 0, 5, 7]")?;
    assert!(wide.rank()? == 2 && (&wide * PadicMatrix::new(wide.kernel()?, &q)?.transpose()).is_zero());
    refused(q.matrix("[1, 2; 0, 0]")?.inv(), "NotInvertible", "determinant is 0");
    refused(wide.determinant(), "InvalidInput", "2 × 3");
    refused(wide.checked_mul(&wide), "InvalidInput", "cannot be multiplied");
    assert_eq!(
        format!("{:?}", q.matrix("[25, O(5); 0, 125]")?.smith_valuations()?),
        "[at least 1, at least 1]"
    );
    assert_eq!(q.matrix("[1/5^30, 0; 0, 5^30]")?.inv()?.rows()[0][0].significant_digits(), 10);
    // Each 2 is a ball, so the two may or may not be equal.
    assert_eq!(q.matrix("[2, 1; 0, 2]")?.eigenvalues().unwrap_err().kind(), "NotEnoughPrecision");
    Ok(())
}

#[test]
fn matrices_read_as_systems_print_them() -> Outcome {
    let q = Qp::new(5, 3)?;
    let own = q.matrix("[1 + O(5^2), -2; 5, 0]")?;
    assert_eq!(own.to_string(), "[1 + O(5^2), -2 + O(5^3); 5 + O(5^4), 0]");
    for text in [
        &own.to_string(),
        "[1 + O(5^2) 3 + 4*5 + 4*5^2 + O(5^3)]\n[5 + O(5^4) 0]",
        "[[1+O(5^2), -2], [5, 0]]",
        "1+O(5^2) -2\r\n5 0\r\n",
    ] {
        assert_eq!(q.matrix(text)?.to_string(), own.to_string());
    }
    let row = q.matrix("[1, 2]")?;
    assert_eq!(
        [q.matrix(&row.to_string())?.to_string(), restored(&row).to_string()],
        [row.to_string(), row.to_string()]
    );
    refused(q.matrix("[5]")?.checked_pow(1 << 35), "TooLarge", "limit of ±2^32");
    refused(q.matrix("[1, 2; 3]"), "InvalidInput", "ragged");
    refused(q.matrix("[1, x; 3, 4]"), "Parse", "x has no value");
    refused(PadicMatrix::new(std::iter::repeat([1]), &q), "TooLarge", "limit of 500");
    Ok(())
}

#[test]
fn somos_loses_in_the_arithmetic_what_the_inputs_determine() -> Outcome {
    let (q, rule) = (Qp::new(2, 15)?, "(x[n]*x[n-2] + x[n-1]^2)/x[n-3]");
    let trace = restored(&q.precision_of_recurrence(rule, [1, 1, 1, 3], 80)?);
    assert!(trace.kept().len() < 60 && trace.failure().is_some() && trace.determined().len() == 84);
    // No change of the inputs moves a determined digit, and some change moves the next.
    let mut random = Rng::with_seed(2);
    let wide = q.with_digits(400)?;
    let mut terms = |_| {
        let starts = [1, 1, 1, 3].map(|start| wide.int(BigInt::from(random.u64(..)) * 32768 + start));
        wide.precision_of_recurrence(rule, starts, 80).unwrap().values()
    };
    let runs = Vec::from_iter((0..16).map(&mut terms));
    let spread =
        |n: usize| runs[1..].iter().map(|run| (&run[n] - &runs[0][n]).valuation().bound()).min().unwrap();
    assert_eq!(trace.determined(), Vec::from_iter((0..84).map(spread)));
    let cancelling = q.precision_of_formula("(x + y)/y - x/y", [q.int(1), q.int(32).truncate(15)])?;
    assert_eq!(cancelling.labels().last().unwrap(), "(x + y)/y - (x/y)");
    assert!(
        cancelling.kept().last() == Some(&5)
            && cancelling.determined().pop().is_some_and(|own| own > 15 && !own.is_known())
    );
    refused(q.precision_of_recurrence(rule, [1, 1], 9), "InvalidInput", "needs 4 values");
    refused(q.precision_of_formula("x + y", [1]), "InvalidInput", "x, y");
    Ok(())
}
