//! Methods that are formulas: what is read, what they compute and cost, and how they fail.

mod common;
use common::*;
use padic_core::*;

fn typed(formula: &str) -> Iteration {
    Iteration::new("Mine", formula).unwrap()
}

fn identical(a: &[Padic], b: &[Padic]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.is_identical(b))
}

#[test]
fn the_further_methods_give_the_reference_residuals() -> Outcome {
    for [f, p, start, name, residuals] in rows("methods.tsv") {
        let method = match name.strip_prefix("Sidi(") {
            Some(k) => Method::Sidi(k.trim_end_matches(')').parse()?),
            None => serde_json::from_value(name.as_str().into())?,
        };
        let expected: Vec<i64> = residuals.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        for digits in [400, 3000] {
            let problem = Problem::polynomial(&poly(&f)?, &Qp::new(p.parse::<u64>()?, digits)?);
            let trace = problem.start(start.parse::<i64>()?).run(method)?;
            assert_eq!(trace.residuals()[..expected.len()], expected, "{name} on {f}");
            let guarantee = trace.guarantee().unwrap();
            assert!(
                trace.is_complete() && guarantee.iter().zip(trace.correct_digits()).all(|(g, d)| *g <= d)
            );
        }
    }
    Ok(())
}

#[test]
fn a_typed_method_has_the_iterates_of_the_built_in_one() -> Outcome {
    let spellings = [
        (Method::Newton, "x - f(x)/f'(x)"),
        (Method::Newton, "x_{n+1} = x_n − f(x_n)/f′(x_n)"),
        (Method::Newton, "u = f(x) * f'(x)**-1\nx = x - u;\n"),
        (Method::Newton, "x[n+1] = x[n] - f[x]/f[x, x]"),
        (Method::Halley, "x - 2 f(x) f'(x)/(2f'(x)^2 - f(x)f″(x))"),
        (Method::Halley, "x - 1/(f'(x)/f(x) - f''(x)/(2f'(x)))"),
        (Method::Schroder(3), "δ = f(x)/f'(x), x - δ(1 + δ f''(x)/(2 f'(x)))"),
        (Method::Secant, "x - f(x)/f[x, x']"),
        (Method::Secant, "x - f(x)/f[x_{n-1}, x_n]"),
        (Method::Steffensen, "x - f(x)^2/(f(x + f(x)) - f(x))"),
    ];
    let mut runs = Cases::skipping(&["Diverges"]);
    for p in [2, 3, 7, MERSENNE_61] {
        let q = Qp::new(p, 60)?;
        let f = poly(&format!("(x - 1)(x^2 + x + 1)/5 + {p}^3 x^4"))?;
        for problem in
            [Problem::root(&q.int(BigInt::from(p).pow(3) + 1), 3), Problem::polynomial(&f, &q).start(1)]
        {
            for (method, formula) in spellings {
                let Some(built_in) = runs.answer(problem.run(method)) else { continue };
                let mine = problem.start(&built_in.iterates()[0]).run(typed(formula))?;
                assert!(identical(&mine.iterates(), &built_in.iterates()), "{formula}: {mine:?}");
            }
            assert!(identical(
                &problem.run(Method::Sidi(1))?.iterates(),
                &problem.run(Method::Secant)?.iterates()
            ));
        }
    }
    runs.require(75);
    Ok(())
}

#[test]
fn no_precision_leaks_and_every_digit_is_that_of_the_exact_iteration() -> Outcome {
    let jarratt = "my(u = f(x)/g(x), z = x - 2*u/3); x - u*(3*g(z) + g(x))/(6*g(z) - 2*g(x))";
    for (p, f) in [(2, "x^4 + x^3 + 3*x - 13"), (3, "x^4 + x^3 + 3*x - 14")] {
        let q = Qp::new(p, 300)?;
        let trace = Problem::polynomial(&poly(f)?, &q).start(1).steps(3).run(Method::Jarratt)?;
        let functions = format!("f = (x -> {f}), g = (t -> subst(({f})', 'x, t)), step = (x -> {jarratt})");
        let exact =
            gp((0..=3).map(|n| format!("my({functions}, y = 1); for(i = 1, {n}, y = step(y)); y")).collect());
        assert_eq!(trace.iterations(), 3);
        for (x, exact) in trace.iterates().iter().zip(exact) {
            assert!(x.is_identical(&q.parse(&exact)?), "{trace:?}");
        }
    }
    Ok(())
}

#[test]
fn costs_are_counted() -> Outcome {
    let cube = Problem::root(&Qp::new(5, 200)?.int(2), 3);
    let (newton, mine) = (cube.run(Method::Newton)?, cube.run(typed("x - f(x)/f'(x)"))?);
    assert_eq!(
        (mine.multiplications(), mine.work(), mine.evaluations()),
        (newton.multiplications(), newton.work(), newton.evaluations())
    );
    use Method::*;
    for (method, each) in [
        (Secant, 1),
        (Steffensen, 2),
        (Traub, 3),
        (Ostrowski, 3),
        (Jarratt, 3),
        (Abbasbandy, 4),
        (Sidi(3), 1),
    ] {
        let trace = cube.run(method)?;
        assert_eq!(trace.evaluations().unwrap().pop(), Some(each * trace.iterations() as u64), "{method}");
    }
    // x², x³, a division; y², y³, a division.
    assert_eq!(cube.run(Traub)?.multiplications().unwrap()[1], 8);
    // The derivative at z takes one square, and no value of f.
    assert_eq!(cube.run(typed("z = x; z2 = 2z - x; x - f(x)/f'(z2)"))?.multiplications().unwrap()[1], 5);
    Ok(())
}

#[test]
fn a_method_with_memory_gets_starts_that_it_can_divide_by() -> Outcome {
    let root = Problem::root(&Qp::new(7, 5000)?.int(2), 2);
    let secant = typed("x - f(x) (x - x')/(f(x) - f(x'))");
    assert_eq!(root.run(secant)?.correct_digits()[..7], [1, 1, 2, 3, 5, 8, 13]);
    assert!(identical(
        &root.starts(3, 10).run(secant)?.iterates()[..2],
        &root.starts(3, 10).run(Method::Secant)?.iterates()[..2]
    ));
    refused(root.starts(3, 3).run(secant), "Diverges", "step 1 divides by zero ((f(x) - f(x')) is 0)");
    let inverse_quadratic =
        "u = f(x); v = f(x'); w = f(x''); x v w/((u-v)(u-w)) + x' u w/((v-u)(v-w)) + x'' u v/((w-u)(w-v))";
    let trace = root.run(typed(inverse_quadratic))?;
    assert!(trace.is_complete() && (trace.estimated_order().unwrap() - 1.839).abs() < 0.05);
    assert!(trace.guarantee().is_none());
    Ok(())
}

#[test]
fn a_failure_names_its_step_and_its_reason() -> Outcome {
    let (q, newton) = (Qp::new(7, 20)?, typed("x - f(x)/f'(x)"));
    let two = Problem::root(&q.int(2), 2);
    refused(two.start(0).run(newton), "Diverges", "step 1 divides by zero (f'(x) is 0)");
    refused(two.start(1).run(newton), "Diverges", "cycle modulo 7, with period 2");
    refused(two.start(7).run(newton), "Diverges", "stay outside Z_7");
    refused(two.run(typed("a/x")), "Diverges", "step 2 returns to 3, in a cycle of period 2");
    refused(two.run(typed("x")), "Diverges", "step 1 stays at 3, which is no root");
    refused(two.run(typed("x - f(x)/7")), "Diverges", "run off to infinity by step");
    refused(two.run(typed("x - f(x)")), "Diverges", "does not attract");
    refused(two.run(typed("sqrt(x)")), "Diverges", "step 1 leaves a function's domain (3 is not a square");
    let cubic = Problem::polynomial(&poly("x^3 - 2x + 2")?, &Qp::new(13, 20)?);
    refused(cubic.start(0).run(Method::Newton), "Diverges", "step 2 returns to");
    assert_eq!(cubic.start(0).steps(5).run(newton)?.iterations(), 5);
    refused(cubic.run(typed("(x + a/x)/2")), "InvalidInput", "uses a");
    refused(two.run(typed("x + O(5^3)")), "MixedPrimes", "5-adic");
    refused(two.run(Method::Sidi(0)), "InvalidInput", "at least one");
    refused(two.run(Method::Sidi(33)), "TooLarge", "32");
    Ok(())
}

#[test]
fn a_bad_formula_is_refused_at_its_place() {
    let (deep, long) = ("(".repeat(300) + "x", "x + ".repeat(30_000) + "x");
    for (formula, kind, cause) in [
        ("", "Parse", "ends"),
        ("x - f/f'", "Parse", "f needs its point"),
        ("x - f(x)/df(x)", "Parse", "no function df"),
        ("x - f(x)/g", "Parse", "g has no value"),
        ("x - f(x)/2f'(x)", "Parse", "not clear"),
        ("x - 0.5 f(x)", "Parse", "decimal"),
        ("x - f(x); x", "Parse", "has a name"),
        ("let y = x; y", "Parse", "a name alone"),
        ("f = x; f", "Parse", "given by the problem"),
        ("y = x = 1", "Parse", "second `=`"),
        ("y = x; y'", "Parse", "only x has earlier values"),
        ("x[n + 1] - x", "Parse", "x[n - 1]"),
        ("f(x, x)", "Parse", "one point"),
        ("x - valuation(f(x))", "Parse", "no function with a derivative"),
        ("x/(1 - 1)", "DivisionByZero", "character 3"),
        ("x[-33]", "TooLarge", "32"),
        ("sum(k = 1, 10^9, x^k)", "TooLarge", "10,000 operations"),
        ("sum(k = 1, 10^9, 0)", "TooLarge", "10,000 operations"),
        (&deep, "TooLarge", "deep"),
        (&long, "TooLarge", "100,000"),
    ] {
        refused(Iteration::new("Mine", formula), kind, cause);
    }
}

#[test]
fn whatever_is_new_is_stored_and_checked() -> Outcome {
    let (q, mine) = (Qp::new(7, 6)?, Iteration::new("\"Mine\" é", "y = x - f(x)/f'(x); y - f(y)/f'(x)")?);
    let (exp, system) =
        (Problem::formula("exp(x) = 8", &q)?.start(7), System::new("x^2 + y = 3; x y = 2 + 7", &q)?);
    let system = system.start([5, 6]);
    let linear = LinearSystem::new(&matrix("[2, 1; 1, 3]")?, [1, 2], 7)?;
    let texts = [
        round_trip(mine),
        round_trip(exp.steps(2)),
        round_trip(exp.compare(&[mine, Method::Sidi(2), Method::Jarratt])?),
        round_trip(exp.law(mine)?),
        round_trip(exp.basins(mine, 1)?),
        round_trip(system.clone()),
        round_trip(system.hensel()?),
        round_trip(system.run(Method::Newton)?),
        round_trip(linear.clone()),
        round_trip(linear.compare(&[Method::DigitByDigit, Method::Newton])?),
        round_trip(poly("x^2 - 1")?.roots_modulo(24)?),
    ];
    assert_eq!(reference("stored_studies_v1.jsonl").lines().collect::<Vec<_>>(), texts);
    let error = serde_json::from_str::<Law>(&texts[3].replace("\"order\":3", "\"order\":4")).unwrap_err();
    assert!(error.to_string().contains("`order`"));
    assert!(
        serde_json::from_str::<Method>(&texts[0].replace("f(y)", "g(y)"))
            .unwrap_err()
            .to_string()
            .contains("g has no value")
    );
    Ok(())
}
