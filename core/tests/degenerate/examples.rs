//! Degenerate input as a lecturer types it, each with its right answer.

use crate::common::*;
use padic_core::__formula::{evaluate, outline};
use padic_core::*;

#[test]
fn abbasbandy_gains_nothing_at_a_pure_triple_root() -> Outcome {
    // The step multiplies the error by 44/81.
    for (p, gain) in [(5, 0), (2, 2), (11, 1), (3, -4)] {
        let law = Problem::formula("(x - 1)^3", &Qp::new(p, 30)?)?.law(Method::Abbasbandy)?;
        assert_eq!((law.order(), law.gain()), (1, gain), "p = {p}");
    }
    Ok(())
}

#[test]
fn a_guarantee_in_a_wild_field_counts_powers_of_the_uniformiser() -> Outcome {
    let k = Qp::new(2, 40)?.extension("x^4 - 2")?;
    let square = Problem::root(&k.int(1), 2).start(&k.parse("1 + a^6")?);
    for method in [Method::FixedPoint(2), Method::FixedPoint(5), Method::Schroder(4)] {
        let trace = square.run(method)?;
        let (promised, measured) = (trace.guarantee().unwrap(), trace.correct_digits());
        assert!(promised.len() > 2 && promised.iter().zip(&measured).all(|(a, b)| a <= b), "{method}");
    }
    Ok(())
}

#[test]
fn a_series_is_divided_by_x_only_if_its_constant_term_is_exactly_zero() -> Outcome {
    let q = Qp::new(7, 20)?;
    let x = q.power_series("x", 6)?;
    let quotient = (q.power_series("exp(x)", 6)? - 1) / &x;
    assert_eq!(quotient.coefficients()[..3], [q.int(1), q.ratio(1, 2)?, q.ratio(1, 6)?]);
    assert_eq!(q.power_series("x/(sqrt(4 + x) - 2)", 2)?.coefficients(), [q.int(4), q.ratio(1, 4)?]);
    refused(q.power_series("(O(7^2) + x)/x", 5), "NotEnoughPrecision", "O(7^2)");
    refused(q.power_series("x^600/x^600", 5), "NotEnoughPrecision", "512 terms");
    Ok(())
}

#[test]
fn every_series_from_exact_input_knows_its_first_terms() -> Outcome {
    let q = Qp::new(7, 20)?;
    let cases = [
        (PowerSeries::new([1, 2, 3], &q)?, "1 + 2x", "x^2", fraction(3, 1)),
        (q.power_series("4 + x", 5)?.sqrt()?, "2", "x", fraction(1, 4)),
        (q.power_series("x + x^2", 6)?.reversion()?, "x - x^2 + 2x^3", "x^4", fraction(-5, 1)),
        (q.artin_hasse(5)?, "1 + x + x^2/2", "x^3", fraction(1, 6)),
    ];
    for (series, start, power, next) in cases {
        let rest = series.checked_sub(&poly(start)?)?.checked_div(&poly(power)?)?;
        assert_eq!(rest.coefficients()[0].to_rational()?, next, "{start}");
    }
    Ok(())
}

#[test]
fn a_stored_trace_gains_no_digit_and_no_cost_by_an_edit() -> Outcome {
    let trace = Problem::root(&Qp::new(7, 2000)?.int(2), 2).run(Method::Newton)?;
    let mut edited = serde_json::to_value(&trace)?;
    let first = &trace.iterates()[1];
    let invented = first.lift()? + BigInt::from(7).pow(u32::try_from(first.precision())?);
    edited["iterates"][1] = serde_json::to_value(first.field().with_digits(2000)?.rational(&invented))?;
    edited["costs"][1] = 999.into();
    let read: Trace = serde_json::from_value(edited)?;
    assert!(read.iterates()[1].is_identical(first) && read.multiplications() == trace.multiplications());
    Ok(())
}

#[test]
fn a_leading_coefficient_near_one_costs_its_digits() -> Outcome {
    let factors = Qp::new(7, 20)?.poly("(1 + O(7^3)) x - (2 + O(7^10))")?.factors()?;
    assert!(factors[0].0.coefficients()[0].is_identical(&"-2 + O(7^3)".parse()?));
    Ok(())
}

#[test]
fn an_unknown_degree_is_not_taken_as_known() -> Outcome {
    let q = Qp::new(7, 20)?;
    refused(evaluate("poldegree(O(7^2)*x^2 + x)", &[]), "NotEnoughPrecision", "degree");
    refused(q.poly("O(7^2) x^2 + x + 1")?.resultant(&q.poly("2x + 3")?), "NotEnoughPrecision", "degree");
    Ok(())
}

#[test]
fn a_diagonal_gives_eigenvalues_only_if_its_entries_differ() -> Outcome {
    let q = Qp::new(7, 20)?;
    assert_eq!(q.matrix("[2, 1; 0, 51]")?.eigenvalues()?, [q.int(2), q.int(51)]);
    refused(q.matrix("[2 + O(7^2), 1; 0, 51]")?.eigenvalues(), "NotEnoughPrecision", "eigenvalue");
    Ok(())
}

#[test]
fn spaced_thousands_are_not_two_entries() -> Outcome {
    let q = Qp::new(7, 9)?;
    for text in ["1 000\t2\n3 000\t4\n", "1\u{202f}234\t2\n3\u{202f}456\t4\n"] {
        refused(q.matrix(text), "Parse", "thousands");
    }
    assert_eq!(q.matrix("1 234\n3 456\n")?.dimensions(), (2, 2));
    Ok(())
}

#[test]
fn text_in_a_ramified_field_has_one_reading() -> Outcome {
    let k = Qp::new(7, 4)?.extension("x^3 - 7")?;
    assert!(k.parse("...0011")?.is_identical(&k.parse("1 + a + O(a^4)")?));
    assert!(k.parse("...0011_7")?.is_identical(&k.parse("8 + O(7^4)")?));
    refused(k.parse("(.1100, 0)"), "Parse", "not clear");
    refused(k.parse("3 + t + O(t^4)"), "Parse", "t");
    refused(Qp::new(7, 4)?.extension("x^2 + 1")?.parse("3 + a + O(a^4)"), "Parse", "unit");
    Ok(())
}

#[test]
fn a_root_of_degree_ten_thousand_in_an_extension() -> Outcome {
    for (p, f) in [(7, "x^2 + 1"), (5, "x^4 - 5"), (2, "x^2 + x + 1")] {
        let y = Qp::new(p, 30)?.extension(f)?.parse("1 + 2a")?;
        let roots = y.pow(10_000).nth_roots(10_000)?;
        assert!(roots.contains(&y) && roots.iter().all(|root| root.significant_digits() >= 20), "p = {p}");
    }
    Ok(())
}

#[test]
fn a_start_of_a_huge_valuation_is_not_written_out() -> Outcome {
    let q = Qp::new(7, 6)?;
    let start = q.int(7).pow(4_000_000_000i64);
    assert!(poly("x^2 + x")?.hensel(&start)?.root().is_zero());
    let system = System::new("x^2 + x = 0; y = 1", &q)?.start([start, q.int(1)]);
    assert_eq!(system.hensel()?.root(), [q.int(0), q.int(1)]);
    Ok(())
}

#[test]
fn an_error_in_a_formula_has_its_place_as_data() {
    let error = outline("let y = 1 + * 2;", 8..15).unwrap_err();
    assert_eq!((error.error.kind(), error.place.unwrap().byte), ("Parse", 12));
}
