//! Laws and basins, held against runs.

mod common;
use common::*;
use padic_core::*;

const NEWTON: &str = "x - f(x)/f'(x)";
/// Kung and Traub's method of order 8.
const EIGHTH: &str = "y = x - f(x)/f'(x); z = y - f(x) f(y)/(f(x) - f(y))^2 * f(x)/f'(x)
    z - f(x)^2 f(y) f(z) (f(x)^2 + f(y)(f(y) - f(z)))/((f(x) - f(y))^2 (f(x) - f(z))^2 (f(y) - f(z)) f'(x))";

fn typed(formula: &str) -> Iteration {
    Iteration::new("Mine", formula).unwrap()
}

fn polynomial(f: &str, p: u64, digits: usize) -> Problem {
    Problem::polynomial(&poly(f).unwrap(), &Qp::new(p, digits).unwrap())
}

#[test]
fn the_published_orders_and_constants_are_found() -> Outcome {
    let problem = polynomial("x^5 - 9x^4 - 9x^2 - 12x + 12", 11, 50).start(9);
    for (method, order, evaluations, term) in [
        (typed(NEWTON), 2, 2, "c_2*e^2"),
        (Method::Steffensen, 2, 2, "(c_2 + c_2*f'(ξ))*e^2"),
        (Method::Traub, 3, 3, "2*c_2^2*e^3"),
        (Method::Ostrowski, 4, 3, "(c_2^3 - c_2*c_3)*e^4"),
        (Method::Jarratt, 4, 3, "(c_2^3 - c_2*c_3 + 1/9*c_4)*e^4"),
        (Method::Abbasbandy, 3, 4, "(2*c_2^2 - 2*c_3)*e^3"),
        (typed(EIGHTH), 8, 4, ""),
    ] {
        let law = problem.law(method)?;
        assert_eq!(
            (law.order(), law.evaluations(), law.holds_from(), law.holds_below()),
            (order, evaluations, 1, None),
            "{method}"
        );
        assert_eq!(law.efficiency_index(), Some((order as f64).powf(1.0 / evaluations as f64)));
        assert!(
            law.remarks().is_empty() && (term.is_empty() || law.error_term().unwrap() == term),
            "{:?}",
            law.error_term()
        );
    }
    for order in [2, 3, 7, 20] {
        assert_eq!(problem.law(Method::Householder(order))?.order(), order);
        assert_eq!(problem.law(Method::Schroder(order))?.order(), order);
    }
    assert_eq!(problem.iterations_needed(Method::Traub, 3usize.pow(30))?, 30);
    Ok(())
}

#[test]
fn what_is_unusual_is_noticed() -> Outcome {
    let says = |problem: &Problem, method: Method, law: &str, remark: &str| {
        let found = problem.law(method).unwrap();
        assert!(
            found.to_string() == law && found.remarks().join(" ").contains(remark),
            "{method}: {found} {:?}",
            found.remarks()
        );
    };
    let double = polynomial("(x^2 - 2)^2 (x + 2)", 7, 40).start(3);
    let flat = polynomial("(x - 1)^3 + (x - 1)", 7, 40).start(8);
    for newton in [Method::Newton, typed(NEWTON)] {
        says(&double, newton, "d -> d for d >= 1", "drops from 2 to 1, as the root has multiplicity 2");
        says(
            &Problem::root(&Qp::new(2, 40)?.int(17), 2),
            newton,
            "d -> 2*d - 1 for d >= 1",
            "p = 2 costs 1 digit",
        );
        says(&Problem::root(&Qp::new(3, 40)?.int(10), 3), newton, "d -> 2*d for d >= 2", "");
        let rises = flat.law(newton)?;
        assert!(
            rises.order() == 3
                && rises.remarks()[0].contains("rises from 2 to 3")
                && rises.holds_below() >= Some(40)
        );
    }
    says(&double, typed("x - 2f(x)/f'(x)"), "d -> 2*d for d >= 1", "rises from 1 to 2");
    assert_eq!(double.law(Method::HouseholderMultiple(3))?.order(), 3);
    says(
        &polynomial("(x - 1)^8 (x + 1)", 7, 40).start(8),
        Method::Newton,
        "d -> d + 1 for d >= 2",
        "multiplicity 8",
    );
    says(
        &polynomial("x^4 + x^3 + 3x - 8", 3, 40).start(1),
        Method::Jarratt,
        "d -> 4*d - 2 for d >= 1",
        "p = 3 costs 2 digits",
    );
    says(&polynomial("2x + 1", 3, 40), typed("1 + 3x"), "d -> d + 1 for d >= 1, below 64", "proved below 64");
    says(&Problem::root(&Qp::new(7, 40)?.int(2), 2), typed("(x + a/x)/2"), "d -> 2*d for d >= 1", "");
    // No fit to the first steps would see this term.
    says(
        &polynomial("x^2 - 2", 7, 2000),
        typed("x - f(x)/f'(x) + 7^500 f(x)"),
        "d -> d + 500 for d >= 501",
        "",
    );
    Ok(())
}

#[test]
fn a_law_that_is_not_certain_is_not_given() -> Outcome {
    let two = polynomial("x^2 - 2", 7, 300);
    refused(two.law(Method::Secant), "InvalidInput", "memory");
    refused(two.law(Method::DigitByDigit), "InvalidInput", "one digit");
    refused(two.law(Method::Householder(33)), "TooLarge", "32");
    refused(polynomial("x - 3", 7, 20).law(typed(NEWTON)), "NotEnoughPrecision", "may be exact");
    refused(
        Problem::inverse(&Qp::new(7, 20)?.int(3)).law(Method::Halley),
        "NotEnoughPrecision",
        "may be exact",
    );
    refused(polynomial("(x - 1)(x - 1 - 7^30)", 7, 20).law(Method::Traub), "NotEnoughPrecision", "too close");
    refused(two.law(typed("x + 1/f(x)")), "Diverges", "no value at the root");
    let off = typed("x - f(x)/f'(x) + 7^100");
    refused(two.law(off), "Diverges", "no fixed point");
    assert_eq!(two.steps(9).run(off)?.guarantee().unwrap(), [1, 2, 4, 8, 16, 32, 64, 100, 100, 100]);
    assert_eq!(two.iterations_needed(off, 100)?, 7);
    refused(two.iterations_needed(off, 101), "NotEnoughPrecision", "up to 100");
    refused(two.run_with("closure", |x| (x + 2 / x) / 2)?.law(), "InvalidInput", "Iteration::new");
    Ok(())
}

fn random_formula(random: &mut fastrand::Rng, p: u64) -> String {
    let mut constant = || match random.usize(..8) {
        0 => format!("{p}^{}", random.i32(-2..30)),
        1 => format!("({}/{})", random.i32(1..9), random.i32(1..9)),
        _ => format!("({})", random.i32(-3..4)),
    };
    let [a, b, c, d] = [(); 4].map(|()| constant());
    let start = "u = f(x)/f'(x); L = u f''(x)/f'(x); y = x - u; t = f(y)/f(x); ";
    let ends = [
        format!("x - {a} u"),
        format!("y + {a} u^2 + {b} u^3"),
        format!("y + {a} f(x)"),
        format!("x - u (1 + L/2/(1 - {a} L))"),
        format!("y - f(y)/f'(x) * (1 + {a} t)/(1 + ({a} - 2) t + {b} t^2)"),
        format!("y - f(y)/f'(x - {a} u + {b} u^2)"),
        format!("x - f(x)/f[x, x + {a} f(x)]"),
        format!("z = y - f(y)/f[x, y]; z - f(z)/(f[y, z] + {a} f[x, y, z] (z - y))"),
        "x - 2u/(1 + sqrt(1 - 2L))".into(),
        format!("x - u exp({a} L) + {b} u log(1 + u)^2"),
        format!("x * exp(-u/x) + {a} f(x)^2/({b} + {c} x + {d} f'(1))"),
        format!("z = y - f(y)/f'(y); z - f(z)/f'(y) * (1 + {a} f(z)/f(y))"),
    ];
    let end = &ends[random.usize(..ends.len())];
    format!(
        "{}{end}",
        if end.contains('t') && !end.contains("sqrt") { start } else { start.split("t =").next().unwrap() }
    )
}

fn random_problem(random: &mut fastrand::Rng, q: &Qp, p: u64) -> Problem {
    let valuation = [0, 0, -1, 2][random.usize(..4)];
    let root = random_padic(random, p, q.significant_digits(), valuation);
    let mut factor = |degree| {
        (0..=degree).map(|k| format!("{} x^{k}", random.i32(-9..10))).collect::<Vec<_>>().join(" + ")
    };
    let (f, g) = (factor(4), factor(2));
    let text = match random.usize(..9) {
        0 => return Problem::root(&root.pow(6), [2, 3, 6][random.usize(..3)]),
        1 => return Problem::inverse(&root),
        2 => format!("({g})^2 (x - 3)"),
        3 => format!("x ({f})"),
        4 => format!("(x - 1)(x - 1 - {p}^3)({g})"),
        5 => format!("{p}^2 x^5 + (x - 2) + (x - 2)^3"),
        6 => format!("exp({p}^2 x) + x^2 = {}", 2 + p.pow(3).min(1 << 40)),
        7 => format!("x + 1/x^2 + sqrt(1 + {p}^3 x) = 3"),
        _ => f,
    };
    Problem::formula(&text, q).unwrap()
}

#[test]
fn the_law_never_promises_too_much_and_is_exact_from_its_start() -> Outcome {
    let (mut random, mut exact, mut promised) = (fastrand::Rng::with_seed(12), 0, 0);
    let rounds = 250;
    let mut outsets = Cases::skipping(&["NoRoot", "NotEnoughPrecision"]);
    let [mut laws, mut runs] = [(); 2].map(|()| Cases::skipping(&["Diverges", "NotEnoughPrecision"]));
    for _ in 0..rounds {
        let (p, digits) = ([2, 2, 3, 3, 5, 7, 101][random.usize(..7)], 120);
        let q = Qp::new(p, digits)?;
        let (problem, formula) = (random_problem(&mut random, &q, p), random_formula(&mut random, p));
        let method = match random.usize(..6) {
            0 => [Method::Halley, Method::Schroder(4), Method::HouseholderMultiple(2), Method::Jarratt]
                [random.usize(..4)],
            _ => typed(&formula),
        };
        let Some(outset) = outsets.answer(problem.steps(0).run(Method::Newton)) else { continue };
        let (root, scale) = (outset.limit(), outset.limit().valuation().exact().unwrap_or(0));
        let law = laws.answer(problem.start(&root).law(method));
        let from = law.as_ref().map_or(1, Law::holds_from);
        for correct in [1, 2, from, from, from + 1, from + 7, 29] {
            let start = &root + random_padic(&mut random, p, digits, scale + correct);
            let Some(trace) = runs.answer(problem.start(start).steps(4).run(method)) else { continue };
            let (measured, context) = (trace.correct_digits(), format!("{formula} {trace:?} {law:?}"));
            if let Some(guarantee) = trace.guarantee() {
                assert!(
                    guarantee.iter().zip(&measured).all(|(bound, measured)| bound <= measured),
                    "{guarantee:?} {context}"
                );
                promised += 1;
            }
            for pair in measured.windows(2).filter(|_| trace.limit() == root) {
                if let Some(next) = law.as_ref().and_then(|law| law.next(pair[0])) {
                    assert_eq!(pair[1], next.min(root.precision() - scale), "{context}");
                    exact += 1;
                }
            }
        }
    }
    outsets.require(200);
    laws.require(200);
    runs.require(1400);
    assert!(exact > 8 * rounds && promised > 3 * rounds, "{exact} {promised}");
    Ok(())
}

#[test]
fn each_start_of_a_basin_has_the_outcome_of_its_own_run() -> Outcome {
    let formula = |text, p| Problem::formula(text, &Qp::new(p, 20).unwrap()).unwrap();
    let mut seen = std::collections::BTreeSet::new();
    for (problem, level) in [
        (Problem::root(&Qp::new(7, 20)?.int(2), 2), 3),
        (Problem::root(&Qp::new(2, 70)?.int(17), 2), 8),
        (Problem::inverse(&Qp::new(3, 9)?.int(6)), 4),
        (formula("x^3 - x", 5), 4),
        (formula("(x - 1)^2 (x^3 - 2x + 2)", 5), 3),
        (formula("x^3 = 1", 139), 1),
        (formula("(x^2 - 2)(17x - 1)(x - 17)", 17), 2),
        (Problem::root(&Qp::new(3, 3)?.int(7), 2), 5),
        (formula("exp(x) = 6 + x^2", 5), 3),
        (formula("x + 1/x = 3", 11), 2),
    ] {
        for method in [Method::Newton, Method::Halley, Method::Secant, Method::Ostrowski, Method::Steffensen]
        {
            let basins = problem.basins(method, level)?;
            for (start, fate) in basins.fates().into_iter().enumerate() {
                let run = problem.start(start).run(method);
                let index =
                    |trace: &Trace| basins.roots().iter().position(|root| *root == trace.limit()).unwrap();
                assert_eq!(
                    basins.outcome(start),
                    run.as_ref().ok().map(|trace| (index(trace), trace.iterations())),
                    "{basins} {start}"
                );
                let words: &[&str] = match fate {
                    Fate::Root(..) => continue,
                    Fate::Cycles => &["cycle", "stay"],
                    Fate::Leaves => &["domain", "outside", "run off", "every limit", "returns to"],
                    Fate::DividesByZero => &["divides by zero"],
                    _ => &["gained no digit"],
                };
                let error = run.unwrap_err().to_string();
                assert!(words.iter().any(|word| error.contains(word)), "{fate:?} from {start}: {error}");
                seen.insert(fate);
            }
        }
    }
    assert_eq!(seen.len(), 4);
    Ok(())
}

#[test]
fn basins_take_any_start_and_refuse_too_many() -> Outcome {
    let q = Qp::new(7, 20)?;
    let (two, newton) = (Problem::root(&q.int(2), 2), Method::Newton);
    let basins = two.basins(newton, 2)?;
    assert!(basins.roots() == q.int(2).nth_roots(2)?);
    assert_eq!([basins.outcome(-3), basins.outcome(46 + 49), basins.outcome(q.int(46))], [Some((1, 5)); 3]);
    assert_eq!([basins.outcome(fraction(1, 7)), basins.outcome(q.int(3).truncate(1))], [None; 2]);
    refused(two.basins(newton, 8), "TooLarge", "2^20");
    refused(two.basins(newton, usize::MAX), "TooLarge", "2^20");
    refused(two.basins(newton, 0), "InvalidInput", "at least 1");
    refused(Problem::root(&q.int(3), 2).basins(newton, 4), "NoRoot", "not a square");
    Ok(())
}
