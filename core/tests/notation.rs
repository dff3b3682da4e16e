//! Text as people type it, and values as data.

mod common;
use common::*;
use padic_core::*;

#[test]
fn numbers_as_people_type_them() -> Outcome {
    let q = Qp::new(7, 20)?;
    let same = |expected: &str, texts: &[&str]| {
        for text in texts {
            assert_eq!(
                q.parse(text).unwrap_or_else(|error| panic!("{error}")).series().to_string(),
                expected,
                "{text}"
            );
        }
    };
    same(
        "3 + 7 + 2*7^2 + 6*7^3 + O(7^4)",
        &[
            "...6213",
            "…6213",
            " ⋯ 6 2\u{a0}1\u{202f}3\n",
            ". . . 6213",
            "\u{feff}···６２１３",
            "...6|2|1|3",
            "3 + 7 + 2·7² + 6×7³ + O(7⁴)",
            "2166+O(7**4)",
            "−235 + O(7^{4})",
            "(.3126, 0)",
            "(·3 1 2 6, +0)",
        ],
    );
    same(
        "3*7^-1 + O(7^2)",
        &["...00.3", "3/7 + O(7^2)", "3·7⁻¹ + O(7²)", "7^(-1) * 3 + O(7^2)", "...003 · 7^−1", "(.300, –1)"],
    );
    assert!(q.parse("70/3")?.is_identical(&q.ratio(70, 3)?) && q.parse("-(1 + 2^3)/ -4")? == fraction(9, 4));
    assert!(Qp::new(11, 1)?.parse("...42A2")? == 5678 && Zn::new(11, 1)?.parse("...4 2 10 2")? == 5678);
    for text in ["...(13)2", "(13)2", "…1\u{305}3\u{305}2", ".2(31)", ".23\u{305}1\u{305}", "...(31)32"] {
        assert_eq!(Qp::new(5, 1)?.parse_periodic(text)?.to_rational(), fraction(1, 3), "{text}");
        assert!(Qp::new(5, 30)?.parse(text)?.is_identical(&Qp::new(5, 30)?.ratio(1, 3)?));
    }
    assert_eq!(Qp::new(5, 1)?.parse_code("4.131")?.decode()?, fraction(2, 15));
    Ok(())
}

#[test]
fn polynomials_and_matrices_as_people_type_them() -> Outcome {
    for text in [
        "2x^2-1",
        "2*x**2 - 1",
        "2x² − 1",
        "2 X ^ 2\u{a0}– 1",
        "-1 + x·2x",
        "2(x + 1)(x − 1) + 1",
        "(4t^2 - 2)/2",
        "x^2*2^1 - 2^-1*2",
    ] {
        assert_eq!(poly(text)?.to_string(), "2*x^2 - 1", "{text}");
    }
    for text in [
        "[1, -2; 3/4, 4]",
        "[[1, -2], [3/4, 4]]",
        "1 -2\n3/4 4\n",
        "\u{feff}1,−2\r\n3/4,4\r\n\r\n",
        "[  1  -2]\n[3/4   4]",
        "[\n [1, - 2],\n [6/8, 4],\n]",
        "[1, -2;\n 3/4,\n 4]",
        "1\t-2\r3/4\t4",
    ] {
        assert_eq!(matrix(text)?.to_string(), "[1, -2; 3/4, 4]", "{text}");
    }
    Ok(())
}

#[test]
fn bad_text_is_pointed_at() -> Outcome {
    let q = Qp::new(7, 20)?;
    assert_eq!(
        q.parse("…6813").unwrap_err().to_string(),
        "a digit in base 7 is at most 6, at character 3:\n    …6813\n      ^"
    );
    refused(q.parse("4.131"), "Parse", "ambiguous");
    refused(q.parse("1 000"), "Parse", "character 3");
    refused(q.parse(""), "Parse", "ends where it needs a number");
    refused(q.parse("3 + 7 + ... + 7^19"), "Parse", "left out");
    refused(q.parse("1 + O(5^3)"), "MixedPrimes", "the prime is 7");
    refused(q.parse("1/(2 - 2)"), "DivisionByZero", "character 3");
    refused(q.parse("2^3^4"), "Parse", "needs brackets");
    refused(q.parse("9^999999999"), "TooLarge", "2^24");
    refused(q.parse("1 + O(7^999999999)"), "TooLarge", "2^29");
    refused(q.parse("7^99999999999999999999"), "TooLarge", "2^40");
    refused(q.parse(&format!("{}1{}", "(".repeat(201), ")".repeat(201))), "TooLarge", "200");
    assert!(q.parse(&format!("{}1{}", "-(".repeat(200), ")".repeat(200)))? == 1);
    refused("...6213".parse::<Padic>(), "Parse", "does not say its prime");
    refused("1 + O(6^3)".parse::<Padic>(), "NotPrime", "2 · 3");
    refused(Qp::new(67, 5)?.parse("...4212"), "Parse", "put spaces");
    refused(poly("1/2x"), "Parse", "multiplies or divides");
    refused(poly("x + y"), "Parse", "one variable");
    refused(poly("1/x"), "Parse", "divided by a number");
    refused(poly("x^10001"), "TooLarge", "10,000");
    refused(poly("(x^100 + 1)^101"), "TooLarge", "10,000");
    refused(matrix("[1, 2, 3; 4, 5, 6]"), "InvalidInput", "not square");
    refused(matrix("[1, 2; 3]"), "InvalidInput", "ragged");
    refused(matrix("[]"), "InvalidInput", "empty");
    refused(matrix("1 - 2\n3 4"), "Parse", "line 1, character 3");
    refused(matrix("[1,, 2; 3, 4]"), "Parse", "character 4");
    refused(matrix("[1.5]"), "Parse", "fraction such as 1/2");
    refused(matrix(&"1 ".repeat(501)), "TooLarge", "500");
    Ok(())
}

#[test]
fn whatever_is_printed_or_stored_reads_back_equal() -> Outcome {
    let mut random = fastrand::Rng::with_seed(1);
    for p in [2, 7, 11, 251, MERSENNE_61] {
        let q = Qp::new(p, 5)?;
        for _ in 0..300 {
            let (digits, valuation) =
                (random.usize(1..70), [random.i64(-4..4), random.i64(-90..90), 1 << 39][random.usize(..3)]);
            let x = random_padic(&mut random, p, digits, valuation);
            let x = if random.u8(..8) == 0 { &x - &x } else { x };
            assert!(q.parse(&x.to_string())?.is_identical(&x), "{x}");
            assert!(x.series().to_string().parse::<Padic>()?.is_identical(&x), "{}", x.series());
            assert!(serde_json::from_str::<Padic>(&serde_json::to_string(&x)?)?.is_identical(&x));

            let code = x.hensel_code(digits)?;
            assert_eq!(q.parse_code(&code.to_string())?, code);
            assert!(q.parse_code(&code.fixed_point().to_string())?.to_padic() == x, "{code}");
            assert_eq!(serde_json::from_str::<HenselCode>(&serde_json::to_string(&code)?)?, code);

            let periodic = q.periodic(random.i64(-9999..9999), random.i64(1..300))?;
            assert_eq!(q.parse_periodic(&periodic.to_string())?, periodic);
            assert!(q.parse(&periodic.to_string())? == periodic.to_rational());

            let ring = Zn::new(p + 3, digits)?;
            let integer = ring.int(random.i64(-99..99) * 1000);
            assert_eq!(ring.parse(&integer.to_string())?.digits(), integer.digits());

            let f = Polynomial::from_coefficients(
                &(0..random.usize(..6))
                    .map(|_| fraction(random.i64(-3..4), random.i64(1..4)))
                    .collect::<Vec<_>>(),
            )?;
            assert_eq!(poly(&f.to_string())?, f);
        }
    }
    Ok(())
}

#[test]
fn long_texts_read_back() -> Outcome {
    let q = Qp::new(7, 100_000)?;
    let x = q.int(2).sqrt()?;
    assert!(q.parse(&x.to_string())?.is_identical(&x) && q.parse(&x.series().to_string())?.is_identical(&x));
    assert!(serde_json::from_str::<Padic>(&serde_json::to_string(&x)?)?.is_identical(&x));
    let f = poly("(x + 1)^2000 + x^10000/3")?;
    assert_eq!(poly(&f.to_string())?, f);
    Ok(())
}

#[test]
fn values_stored_in_version_1_open_whole() -> Outcome {
    fn opens<T: serde::de::DeserializeOwned + serde::Serialize + std::fmt::Debug>(line: &str) -> String {
        let value: T = serde_json::from_str(line).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), line);
        format!("{value:?}")
    }
    let readers = [
        opens::<Padic>,
        opens::<Padic>,
        opens::<AdicInt>,
        opens::<HenselCode>,
        opens::<Periodic>,
        opens::<Qp>,
        opens::<Polynomial>,
        opens::<Matrix>,
        opens::<Trace>,
        opens::<Comparison>,
    ];
    let opened: Vec<String> =
        readers.iter().zip(reference("stored_v1.jsonl").lines()).map(|(read, line)| read(line)).collect();
    let expected = [
        "...621.3",
        "...0000",
        "...0123",
        "(.0322, -1)",
        "...(13)2",
        "Q_7 with 20 significant digits",
        "x^2 - 1/2",
        "[4, 4; -1, 1/3]",
        "Secant on 5*x = 1 in Q_7: correct digits [1, 1, 2, 3]",
    ];
    assert_eq!(opened[..9], expected);
    assert!(
        opened[9].contains("Fixed point, order 3 on x^2 = 2") && opened[9].contains("1 + 3y on 2*x + 1 = 0")
    );
    Ok(())
}

#[test]
fn stored_values_are_checked() {
    let stored = reference("stored_v1.jsonl");
    let lines: Vec<&str> = stored.lines().collect();
    for (right, wrong, cause) in [
        ("\"version\":1", "\"version\":2", "format version 2"),
        ("\"prime\":\"7\"", "\"prime\":\"6\"", "not a prime"),
        ("\"unit\":\"2166\"", "\"unit\":\"14\"", "multiple of the prime"),
        ("\"unit\":\"2166\"", "\"unit\":\"99999\"", "more than its 4 digits"),
        ("\"unit\":\"2166\"", "\"unit\":\"-1\"", "decimal digits"),
        ("\"digits\":4", "\"digits\":99999999999", "2^29"),
        ("\"valuation\":-1", "\"valuation\":-9223372036854775808", "2^40"),
        ("\"padic\"", "\"matrix\"", "expected `padic`"),
    ] {
        let error = serde_json::from_str::<Padic>(&lines[0].replace(right, wrong)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    let error = serde_json::from_str::<Trace>(&lines[8].replace("[1,1,2,3]", "[1,1,3,3]")).unwrap_err();
    assert!(error.to_string().contains("not those of the stored iterates"), "{error}");
}
