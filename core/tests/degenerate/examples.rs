//! Degenerate input as a lecturer types it, each with its right answer.

use crate::common::*;
use padic_core::__formula::evaluate;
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
fn a_law_holds_at_a_root_of_high_multiplicity() -> Outcome {
    let q = Qp::new(7, 10)?;
    // Newton's step multiplies the error by 1 − 1/m.
    for (formula, gain) in [("(x - 1)^40", 0), ("(x^2 - 2)^37", 0), ("(x^2 - 2)^50", 2), ("(x - 1)^98", -2)] {
        let law = Problem::formula(formula, &q)?.law(Method::Newton)?;
        assert_eq!((law.order(), law.gain()), (1, gain), "{formula}");
    }
    assert_eq!(Problem::formula("(x^2 - 2)^24", &q)?.law(Method::Jarratt)?.order(), 1);
    refused(Problem::formula("(x - 1)^200", &q)?.law(Method::Newton), "TooLarge", "multiplicity");
    Ok(())
}

#[test]
fn a_root_of_unknown_valuation_has_no_law() -> Outcome {
    // With the constant 0 the law is 2d, and with 343 it is 2d + 3.
    let q = Qp::new(7, 40)?;
    let text = "x^2 + x + O(7^3)";
    for problem in [Problem::formula(text, &q)?, Problem::inexact(&q.poly(text)?, &q)] {
        refused(problem.start(7).law(Method::Newton), "NotEnoughPrecision", "O(7^3)");
        refused(problem.start(7).iterations_needed(Method::Newton, 30), "NotEnoughPrecision", "O(7^3)");
    }
    assert_eq!(Problem::formula("exp(x) = 1", &q)?.law(Method::Newton)?.order(), 2);
    Ok(())
}

#[test]
fn a_start_that_is_far_off_diverges() -> Outcome {
    let q = Qp::new(7, 10)?;
    for order in [-100_001, -1_000_000_000] {
        for method in [Method::Newton, Method::Secant, Method::DigitByDigit, Method::Jarratt] {
            refused(
                Problem::root(&q.int(2), 2).start(q.int(7).pow(order)).run(method),
                "Diverges",
                "infinity",
            );
        }
    }
    Ok(())
}

#[test]
fn a_start_with_the_digits_of_a_root_may_be_outside_the_domain() -> Outcome {
    let problem = Problem::formula("exp(x) - 1", &Qp::new(2, 1)?)?;
    assert_eq!(problem.basins(Method::Newton, 2)?.fates()[2], Fate::Leaves);
    refused(problem.start(2).run(Method::Newton), "Diverges", "domain");
    Ok(())
}

#[test]
fn a_start_keeps_more_digits_than_its_field_has() -> Outcome {
    let q = Qp::new(3, 2)?;
    let problem = Problem::inexact(&q.poly("28x^3 + (-1512 + O(3^4)) x^2 + 28x + O(3^3)")?, &q);
    let trace = problem.start(14).run(Method::Steffensen)?;
    assert_eq!(trace.iterates()[0].to_bigint()?, 14.into());
    assert_eq!(problem.basins(Method::Steffensen, 3)?.outcome(14), Some((0, trace.iterations())));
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
fn an_exact_zero_of_a_logarithm_or_a_power_is_known() -> Outcome {
    let q = Qp::new(7, 20)?;
    let first = |formula| q.power_series(formula, 2).map(|series| series.coefficients().remove(0));
    assert_eq!(first("log(7 + x)/x")?, q.ratio(1, 7)?);
    assert_eq!(first("log(x - 1)/x")?, -1);
    assert_eq!(first("(8^(1 + x) - 8)/x")?, q.int(8).log()? * 8);
    refused(first("log(14 + x)/x"), "NotInvertible", "pole");
    Ok(())
}

#[test]
fn a_series_of_teichmuller_holds_only_where_that_is_constant() -> Outcome {
    for (p, formula, inside, outside) in
        [(7, "teichmuller(2 + x)", 7, 1), (7, "teichmuller(1 + x/7)", 49, 7), (2, "teichmuller(1 + x)", 4, 2)]
    {
        let series = Qp::new(p, 6)?.power_series(formula, 4)?;
        assert!(series.at(inside)?.is_identical(&series.coefficients()[0]), "{formula}");
        refused(series.at(outside), "Diverges", "converge");
    }
    Ok(())
}

#[test]
fn a_formula_over_an_extension_takes_its_error_terms() -> Outcome {
    let k = Qp::new(7, 6)?.extension("x^2 - 7")?;
    let root = Problem::formula("x^2 = 1 + pi + O(pi^4)", &k)?.run(Method::Newton)?.root();
    assert!(root.is_identical(&k.parse("1 + a + O(a^4)")?.sqrt()?));
    assert_eq!(k.power_series("(1 + O(a^3)) exp(x)", 2)?.coefficients()[1].precision(), 3);
    Ok(())
}

#[test]
fn a_function_is_no_variable() {
    refused(poly("sqrt(2)"), "Parse", "function");
}

#[test]
fn a_trace_past_the_limit_on_valuations_is_an_error() -> Outcome {
    let huge = Qp::new(2, 3)?.extension("x^2 - 2")?.generator().pow(1i64 << 40);
    refused(huge.trace(), "TooLarge", "valuation");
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
    let permuted = q.matrix("[1 + O(7^3), 0, 0; 5, 8 + O(7^3), 1; 0, 0, 50 + O(7^3)]")?;
    assert_eq!(permuted.eigenvalues()?, [q.int(1), q.int(50), q.int(8)]);
    refused(q.matrix("[2 + O(7^2), 1; 0, 51]")?.eigenvalues(), "NotEnoughPrecision", "eigenvalue");
    Ok(())
}

#[test]
fn spaced_thousands_are_not_two_entries() -> Outcome {
    let q = Qp::new(7, 9)?;
    for text in
        ["1 000\t2\n3 000\t4\n", "1,000\t2\n3,000\t4", "1,5\t2\n3,5\t4", "1\u{202f}234\t2\n3\u{202f}456\t4\n"]
    {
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
