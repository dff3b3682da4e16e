//! Text that people copy from papers, algebra systems and spreadsheets.

mod common;
use common::*;
use padic_core::*;

#[track_caller]
fn reads(p: u64, expected: &str, texts: &[&str]) {
    for text in texts {
        let read = Qp::new(p, 4).unwrap().parse(text).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(read.series().to_string(), expected, "{text}");
    }
}

#[test]
fn digits_above_base_ten() -> Outcome {
    reads(13, "13 + O(13^8)", &["...00000010", "...0|0|0|0|0|0|1|0", "...00 00 00 00 00 00 01 00"]);
    reads(13, "3 + 2*13 + 13^2 + O(13^3)", &["...123", "...1 2 3"]);
    reads(13, "3*13^-1 + 2 + 13 + O(13^2)", &["...12.3", "...1 2 . 3"]);
    reads(13, "12 + O(13)", &["... 12", "...C", "...c", "...-1"]);
    reads(13, "12*13^-5 + O(13^-4)", &["...12 * 13^-5"]);
    reads(41, "40 + 10*41 + O(41^2)", &["...Ae", "...10|40"]);
    reads(101, "12 + O(101)", &["...12"]);
    assert!(
        Zn::new(16, 1)?.parse("...0010")? == 16 && Qp::new(13, 1)?.parse_code("(.0100, 0)")?.to_padic() == 13
    );
    refused(Qp::new(13, 4)?.parse("...12"), "Parse", "ambiguous");
    refused(Qp::new(101, 4)?.parse("...0012"), "Parse", "put spaces");
    refused(Qp::new(41, 4)?.parse("...Az"), "Parse", "at most 40");
    Ok(())
}

#[test]
fn sages_unknown_and_balanced_digits() -> Outcome {
    reads(7, "3*7^-4 + 7^-3 + O(7^-2)", &["...?.??13", "...|.|?|?|1|3", "|.|0|0|1|3 + O(7^-2)"]);
    reads(
        7,
        "4 + 4*7 + 7^2 + 2*7^3 + O(7^4)",
        &["...2|2|-2|-3", "...2 2 -2 -3", "2|1|4|4 + O(7^4)", "4 + 4*p + p^2 + 2*p^3 + O(p^4)"],
    );
    let q = Qp::new(7, 4)?;
    refused(q.parse("...1?3"), "Parse", "not known");
    refused(q.parse("...6213 - 5"), "Parse", "expected a digit");
    refused(q.parse("...6213 -5"), "Parse", "half of the base");
    Ok(())
}

#[test]
fn an_overline_is_always_a_period() -> Outcome {
    reads(
        7,
        "6 + 6*7 + 6*7^2 + 6*7^3 + O(7^4)",
        &["6\u{305}", "6\u{304}.", r"\overline{6}", r"$\ldots\overline{66}_7$"],
    );
    assert!(Qp::new(5, 9)?.parse("1\u{305}3\u{305}")? == fraction(-1, 3));
    assert!(
        Zn::new(10, 9)?.parse("9\u{305}")? == -1
            && Qp::new(13, 9)?.parse("1\u{305}2\u{305} \u{305}C\u{305}")? != 0
    );
    assert!(Qp::new(13, 9)?.parse("C\u{305}")? == -1);
    for text in ["23\u{305}1\u{305}", "-6\u{305}", "6\u{305} + 1"] {
        assert_eq!(Qp::new(7, 4)?.parse(text).unwrap_err().kind(), "Parse", "{text}");
    }
    refused(poly("x + 6\u{305}"), "Parse", "overline");
    Ok(())
}

#[test]
fn numbers_from_papers() -> Outcome {
    let series = [
        r"2 + 3 \cdot 5 + 5^{2} + O(5^{3})",
        r"$2+3\times5+5^2+\mathcal{O}\left(5^{3}\right)$.",
        r"\[ \frac{84}{2} + O(5^3), \]",
        r"2 + 3\cdot 5 + 5^2 + \ldots",
        "2 + 3*5 + 5^2 + ...",
        "2 + 15 + 25 + ….",
        "... + 5^2 + 3*5 + 2",
        "2 + 3*5 + 5^2 + ... + O(5^20)",
        "2*5^0 + 3*5^1 + 5^2 + O(5^3)",
        "84//2 + O(5^3)",
        "...132.",
        "...132._5",
        "…132₅",
        r"\dots 132_{5}",
        "...132 (base 5)",
        "\"...132\"",
    ];
    reads(5, "2 + 3*5 + 5^2 + O(5^3)", &series);
    let q = Qp::new(5, 4)?;
    assert!(q.parse("-13.2_5")? == fraction(-42, 5) && q.parse(r"\frac12")? == fraction(1, 2));
    assert!("...132_5".parse::<Padic>()?.is_identical(&q.parse("...132")?));
    assert_eq!(Zn::new(10, 2)?.parse("3 + 2*10 + O(10^4)")?.to_string(), "...0023");
    refused(q.parse("...132_7"), "MixedPrimes", "the prime is 5");
    refused(q.parse("1_000"), "Parse", "thousands");
    refused(q.parse("1 + 7 + ..."), "Parse", "how far");
    refused(q.parse("5 + 1 + ..."), "Parse", "in order");
    refused(q.parse(r"2\frac{1}{2}"), "Parse", "added or multiplied");
    refused(q.parse(r"\sqrt{2}"), "Parse", r"\sqrt");
    Ok(())
}

#[test]
fn polynomials_from_anywhere() -> Outcome {
    for text in [
        "x^2 - 1//2*x + 3",
        "lambda**2 - lambda/2 + 3",
        r"$\lambda^{2} - \frac{1}{2} \lambda + 3$.",
        "t_1^2 - t_{1}/2 + 3",
        "xx - x/2 + 3",
        "my_var^2 - my_var/2 + 3",
    ] {
        assert_eq!(poly(text)?.to_string(), "x^2 - 1/2*x + 3", "{text}");
    }
    refused(poly("xy + 1"), "Parse", "product");
    refused(poly("alpha + beta"), "Parse", "one variable");
    refused(poly("x2 - 2"), "Parse", "operator");
    refused(poly("x^2 = 2"), "Parse", "equation");
    refused(poly("1 + x + ..."), "Parse", "left out");
    Ok(())
}

#[test]
fn matrices_from_anywhere() -> Outcome {
    let texts = [
        "[  2|-1/2]\n[---+----]\n[  0|   2]",
        "Matrix([[2, -1/2], [0, 2]])",
        "Matrix([\n[2, -1/2],\n[0,    2]])",
        "matrix(QQ, [[2, -1/2], [0, 2]])",
        "np.array([[2., -1/2], [0., 2.]])",
        "⎡2  -1/2⎤\n⎢       ⎥\n⎣0   2  ⎦",
        "[2   -1//2]\n[0       2]",
        "QQ[2 -1//2; 0 2]",
        "{{2, -1/2}, {0, 2}}",
        r"\begin{pmatrix} 2 & -\frac{1}{2} \\ 0 & 2 \\ \end{pmatrix}",
        "$\\left(\\begin{array}{r|r}\n2 & -\\frac{1}{2} \\\\\n\\hline 0 & 2\n\\end{array}\\right)$",
        r"\left[\begin{matrix}2 & - \frac{1}{2}\\0 & 2\end{matrix}\right].",
        "2;-1/2\n0;2",
        "sep=;\r\n2;-1/2;\r\n;;\r\n0;2;\r\n",
        "2,0;-1/2\n0,0;2,0",
        "\u{feff}\"2\",\"-1/2\"\r\n,\r\n\r\n\"0\",\"2\"\r\n",
        "2.0,-1/2\n0.00,2.",
        "2, -1/2;\n0, 2;",
    ];
    for text in texts {
        let read = matrix(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(read.to_string(), "[2, -1/2; 0, 2]", "{text}");
    }
    assert_eq!(matrix("Mat(5)")?, matrix("[5]")?);
    for (text, cause) in [
        ("0.5,1\n1,2", "rounded"),
        ("1,5;2\n3;4", "rounded"),
        ("\"1,000\",2\n3,4", "thousands"),
        ("1.000;2\n3;4", "thousands"),
        ("1 000;2\n3;4", "thousands"),
        ("1E+20,2\n3,4", "scientific"),
        ("1,2\n3,(4)", "negative"),
        ("a,b\n1,2\n3,4", "headings"),
        ("1,,2\n1,2,3\n1,2,3", "missing"),
    ] {
        refused(matrix(text), "Parse", cause);
    }
    Ok(())
}

/// Texts made of these pieces, and good texts with a few of them put in or cut out.
#[test]
fn no_text_panics_or_hangs_a_parser_and_what_is_read_prints_back() -> Outcome {
    let pieces: Vec<&str> = concat!(
        r#"0 1 7 13 99 000 x p O( O(7^ ( ) [ ] { } + − * / // ** ^ ² ⁻ ₇ _ . · ... , ; | ? " ' $ & = ! % < \ \\ A z é 💥 ⎡ "#,
        r"\frac \cdot \ldots \overline \text{ \begin{pmatrix} \end{pmatrix} \begin{array}{ \lambda {\small Matrix sep=; ",
        "\n \t \u{305} \u{feff} ^9999999999999 sqrt( sum(k=1,3, valuation( binomial( (base"
    )
    .split(' ')
    .chain([" "])
    .collect();
    let good = [
        "...62|1.3 * 7^-2",
        "3/7 + 7 + ... + O(7^4)",
        "(.4131, -1)",
        "...(13)2",
        "[1, 2; 3, 4]",
        "1;2\n3;4",
        "(x - 1)^2/3",
        "exp(7 + O(7^3))^2",
    ];
    let (mut random, mut read) = (fastrand::Rng::with_seed(2), 0);
    let (fields, ring) = ([Qp::new(7, 5)?, Qp::new(13, 5)?, Qp::new(67, 5)?], Zn::new(10, 5)?);
    for _ in 0..200_000 {
        let mut text =
            if random.bool() { good[random.usize(..good.len())].to_owned() } else { String::new() };
        for _ in 0..random.usize(..if text.is_empty() { 9 } else { 3 }) {
            let at = text.floor_char_boundary(random.usize(..=text.len()));
            text.replace_range(
                at..text.floor_char_boundary(at + random.usize(..2)),
                pieces[random.usize(..pieces.len())],
            );
        }
        let field = &fields[random.usize(..3)];
        let printed_back = || -> Result<Vec<bool>, Error> {
            let _ = (text.parse::<Padic>(), __formula::evaluate(&text, &[]));
            let mut checks = Vec::new();
            if let Ok(x) = field.parse(&text) {
                checks.push(field.parse(&x.to_string())?.is_identical(&x));
            }
            if let Ok(x) = field.parse_code(&text) {
                checks.push(field.parse_code(&x.to_string())? == x);
            }
            if let Ok(x) = field.parse_periodic(&text) {
                checks.push(x.period().is_none() || field.parse_periodic(&x.to_string())? == x);
            }
            if let Ok(x) = ring.parse(&text) {
                checks.push(ring.parse(&x.to_string())?.digits() == x.digits());
            }
            if let Ok(x) = poly(&text) {
                checks.push(poly(&x.to_string())? == x);
            }
            if let Ok(x) = matrix(&text) {
                checks.push(matrix(&x.to_string())? == x);
            }
            Ok(checks)
        };
        let checks = std::panic::catch_unwind(printed_back).unwrap_or_else(|_| panic!("{text:?}"));
        let checks = checks.unwrap_or_else(|error| panic!("{text:?}: {error}"));
        assert!(!checks.contains(&false), "{text:?}");
        read += checks.len();
    }
    assert!(read > 20_000);
    Ok(())
}

#[test]
fn deep_texts_are_refused() {
    for piece in ["(", r"\frac", "{", "2^", "[", "f(", "2%", "-(", "Matrix("] {
        let text = piece.repeat(100_000) + "1" + &")".repeat(100_000);
        assert!(poly(&text).is_err() && __formula::evaluate(&text, &[]).is_err(), "{piece}");
        assert!(matrix(&text).is_err(), "{piece}");
    }
    refused(__formula::evaluate(&format!("1{}", "!".repeat(100_000)), &[]), "TooLarge", "200");
}

#[test]
fn text_keeps_its_own_arithmetic() -> Outcome {
    let q = Qp::new(5, 6)?;
    // Exact coefficients cancel exactly beside a p-adic one, and an exact 0 absorbs an O(...).
    let f = q.poly("(x + 1)^2 - x^2 + 0*O(5)*x^3 + O(5^30)")?;
    assert_eq!(f.to_string(), q.poly("2x + (1 + O(5^30))")?.to_string());
    assert_eq!(poly("x^2 (x + 1)^2 + (x + 1)(x - 1) - x^3")?, poly("x^4 + x^3 + 2x^2 - 1")?);
    refused(poly("1/(x - x + 1)"), "Parse", "divided by a number, at character 3");
    refused(matrix("[1, 2; 3, 4/(1 - 1)]"), "DivisionByZero", "at character 13");
    refused(poly("x + 9^999999999"), "TooLarge", "at character 5");
    Ok(())
}
