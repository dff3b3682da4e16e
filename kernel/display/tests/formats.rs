//! Every kind of value in every format, with hostile labels. pdflatex must be installed.

use padic_display::Notation;
use padic_display::View;
use padic_display::prelude::*;
use std::process::Command;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const HOSTILE: &str = "=<script>alert(\"x\")</script> 50%_& $a$ #{}~^\\input [é中ξ]\u{1}";
const EIGHT: [Method; 8] = {
    use Method::*;
    [Newton, Secant, Halley, Householder(5), HouseholderMultiple(2), Schroder(4), FixedPoint(7), DigitByDigit]
};

fn hostile_trace() -> Outcome<Trace> {
    Ok(Problem::polynomial(&poly("2x + 1")?, &Qp::new(3, 50)?).start(1).run_with(HOSTILE, |y| y * 3 + 1)?)
}

fn gallery() -> Outcome<Vec<View>> {
    let (q, five, large) = (Qp::new(7, 20)?, Qp::new(5, 4)?, Qp::new((1u64 << 61) - 1, 12)?);
    let (x, root) = (q.int(2).sqrt()?, Problem::root(&q.int(2), 2));
    let (a, b) = (five.hensel_code(3, 10)?, five.hensel_code(1, 2)?);
    let (parts, burnol) = (
        Matrix::companion(&poly("(x^2 - 2)^2 (2x - 1)")?)?.jordan_chevalley()?,
        Burnol::new(&poly("x^3 - x - 1")?)?,
    );
    let eight = Problem::root(&Qp::new(5, 1000)?.int(2), 3).compare(&EIGHT)?;
    macro_rules! views {
        ($($value:expr),+ $(,)?) => { vec![$($value.view(Notation::Digits)),+] };
    }
    let mut views = views![
        q,
        x,
        &x / 343,
        &x * 49,
        q.int(0),
        q.int(7).pow(-30),
        q.int(7).pow(1000) * q.int(0),
        x.series(),
        x.norm(),
        x.terms(),
        x.ball(3)?,
        q.with_digits(1000)?.int(2).sqrt()?,
        q.with_digits(47)?.ratio(1, 21)?,
        q.with_digits(1000)?.ratio(1, 3)?.series(),
        q.with_digits(200)?.ratio(1, 5)?.table(100)?,
        large.ratio(1, 3)?,
        large.ratio(1, 3)?.series(),
        Zn::new(11, 9)?,
        Zn::new(11, 9)?.int(5678),
        CoherentSequence::new(7, [3, 10, 109])?,
        a,
        a.fixed_point(),
        &a - five.hensel_code(3, 10)?,
        five.hensel_code(13, 4)? - five.hensel_code(3, 4)?,
        five.farey(),
        a.working(Operation::Add, &b)?,
        a.working(Operation::Sub, &b)?,
        a.working(Operation::Mul, &b)?,
        a.working(Operation::Div, &b)?,
        five.periodic(2, 15)?,
        five.periodic(1, 983)?,
        five.periodic(1, 1_000_003)?,
        Qp::new(13, 1)?.periodic(5, 7)?,
        q.factorial_valuation(100)?,
        product_formula(-63, 550)?,
        q.sum(|n| q.int(7).pow(n), |n| n)?,
        q.int(3).is_square(),
        poly("x^2 - 2")?.hensel(&q.int(3))?,
        root,
        root.run(Method::Newton)?,
        Problem::inverse(&q.int(98)).run(Method::Secant)?,
        Problem::inverse(&large.int(3)).run(Method::Newton)?,
        hostile_trace()?,
        eight,
        eight.plot().against_work().without_bounds(),
        eight
            .plot()
            .against_multiplications()
            .linear()
            .with(&hostile_trace()?)
            .title(HOSTILE)
            .x_label(HOSTILE)
            .y_label(HOSTILE),
        Problem::root(&Qp::new(2, 300)?.ratio(17, 1024)?, 2)
            .compare(&[Method::Newton, Method::FixedPoint(3)])?
            .plot()
            .residuals()
            .with_published()
            .size(400, 240)?,
        Tree::new(3, 3)?
            .mark("−1", &Zn::new(3, 5)?.int(-1))?
            .mark(HOSTILE, &Zn::new(3, 5)?.int(2).ball(2)?)?,
        Tree::new(7, 6)?.mark_iterates(&root.run(Method::Newton)?)?,
        Tree::new(large.prime(), 3)?.mark("1/3", &large.ratio(1, 3)?)?.mark("5", &large.int(5))?,
        Tree::new(2, 12)?,
        FixedPointMap::new(3, 3)?,
        FixedPointMap::new(2, 20)?.g(),
        poly("(x/2 - 3)^40")?,
        burnol,
        burnol.fraction(3)?,
        burnol.expansion(4)?,
        chinese(&[(2, 3), (3, 5), (2, 7)])?.with_weights(&[1, -2, 3])?,
        chinese_polynomials(&[(poly("1")?, poly("x^2")?), (poly("x")?, poly("x - 1")?)])?,
        parts,
        parts.check(),
        parts.trace(),
        parts.trace().plot(),
        Matrix::identity(40)?,
        q.int(2).nth_roots(2)?,
        (&x, 3, "text"),
        q.int(3).sqrt(),
        Some(x.norm()),
        HOSTILE,
    ];
    let mine = Iteration::new(
        HOSTILE,
        "δ_1 = f(x)/f'(x); 中 = sqrt(1 + δ_1^2); x - δ_1 中 + binomial(x - x, 2) + 7 % 7",
    )?;
    let (system, linear) = (
        System::new("α^2 + y_1^3 = 12; α y_1 = 11", &q)?,
        LinearSystem::new(&Matrix::identity(20)?, 1..=20, 7)?,
    );
    views.extend(views![
        mine,
        Method::Sidi(5),
        root.law(mine)?,
        root.law(Method::Steffensen)?,
        Problem::formula("8^x + O(7^9) = 15", &q)?.run(mine)?,
        root.compare(&[mine, Method::Sidi(2)])?.plot().against_evaluations(),
        root.basins(mine, 2)?,
        system.hensel()?,
        system.run(Method::Newton)?.traces(),
        linear,
        linear.run(Method::Newton)?,
        linear.compare(&[Method::Newton, Method::DigitByDigit])?,
        poly("x^3 - x^2")?.roots_modulo([(2, 300), (13, 3), (10_007, 2)])?,
        poly("x^2 + 1")?.roots_modulo(12)?,
    ]);
    views.extend([Notation::Series, Notation::Hensel].map(|notation| (&x / 7i32).view(notation)));
    Ok(views)
}

#[test]
fn html_and_svg_are_well_formed_and_labels_stay_text() -> Outcome {
    for view in gallery()? {
        let bundle = view.bundle();
        assert!(bundle[0].0 == "text/plain" && !bundle[0].1.is_empty());
        for (_, markup) in bundle.iter().filter(|(mime, _)| matches!(*mime, "text/html" | "image/svg+xml")) {
            let closed = markup.replace("max-width:100%\"></div>", "\"/></div>");
            let document =
                roxmltree::Document::parse(&closed).map_err(|error| format!("{error}: {markup}"))?;
            assert!(
                document.descendants().all(|node| !["script", "style"].contains(&node.tag_name().name())
                    && !node.has_attribute("id"))
            );
        }
    }
    assert!(
        hostile_trace()?.html().contains("&lt;script&gt;")
            && hostile_trace()?.plot().svg().contains("&lt;script&gt;")
    );
    Ok(())
}

#[test]
fn latex_compiles() -> Outcome {
    let folder = tempfile::tempdir()?;
    let body: Vec<String> = gallery()?.iter().map(Rich::latex).collect();
    std::fs::write(
        folder.path().join("all.tex"),
        format!(
            "\\documentclass{{article}}\\usepackage{{amsmath,amssymb}}\\begin{{document}}\n{}\\end{{document}}",
            body.join("\n")
        ),
    )?;
    let run = Command::new("pdflatex")
        .args(["-halt-on-error", "-interaction=nonstopmode", "all.tex"])
        .current_dir(&folder)
        .output()?;
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stdout));
    Ok(())
}

/// The (power, digit) pairs of a digit table, in reading order.
fn tabulated(html: &str) -> Vec<(i64, u64)> {
    let document = roxmltree::Document::parse(html).unwrap();
    let powers = document
        .descendants()
        .filter(|node| node.has_tag_name("sup") && node.ancestors().any(|above| above.has_tag_name("td")));
    let digits = document
        .descendants()
        .filter(|node| node.attribute("style").is_some_and(|style| style.contains("border:1px")));
    powers
        .zip(digits)
        .map(|(power, digit)| {
            (power.text().unwrap().replace('−', "-").parse().unwrap(), digit.text().unwrap().parse().unwrap())
        })
        .collect()
}

#[test]
fn every_digit_stands_under_its_own_power() -> Outcome {
    for p in [2, 7, 251, (1u64 << 61) - 1] {
        for (digits, valuation) in [
            (1, 0),
            (20, 0),
            (20, -20),
            (21, -3),
            (25, -20),
            (60, 0),
            (61, 0),
            (1000, 5),
            (7, 300),
            (7, -300),
        ] {
            let q = Qp::new(p, digits)?;
            let x = q.ratio(1, 1009)? * q.int(p).pow(valuation);
            let (html, shown) = (x.html(), tabulated(&x.html()));
            assert!(
                shown.iter().all(|&(power, digit)| x.digit(power) == Some(digit))
                    && shown.is_sorted_by(|a, b| a.0 > b.0)
            );
            let left_out = shown[0].0 - shown[shown.len() - 1].0 + 1 - shown.len() as i64;
            assert!(shown[0].0 == x.precision() - 1 && shown[shown.len() - 1].0 <= valuation);
            assert_eq!(html.contains(&format!("… {left_out} digits left out")), left_out > 0);
            assert!(x.precision() <= 0 || valuation >= 0 || left_out > 0 || html.contains('•'));
        }
    }
    Ok(())
}

#[test]
fn the_staircase_brackets_exactly_the_wrong_digits() -> Outcome {
    let text = Problem::root(&Qp::new(7, 20)?.int(2), 2).run(Method::Newton)?.plain_text();
    for row in [
        "...[0000000000000000000]3",
        "...[3523306211352330]6213",
        "...[3330]2011266421216213",
        "...64112011266421216213",
    ] {
        assert!(text.contains(row), "{text}");
    }
    Ok(())
}

#[test]
fn an_iterate_that_strays_keeps_its_lowest_digits() -> Outcome {
    let text = Problem::root(&Qp::new(7, 20)?.int(6), 3).starts(3, 5).run(Method::Secant)?.plain_text();
    assert!(text.contains("2.") && text.contains("12255.0"), "{text}");
    Ok(())
}

#[test]
fn a_product_below_the_line_is_bracketed() -> Outcome {
    assert!(
        Burnol::new(&poly("x^2 - 2")?)?.expansion(3)?.plain_text().starts_with("x - 1/(2x) Q - 1/(8x^3) Q^2")
    );
    Ok(())
}

#[test]
fn a_long_integer_keeps_both_its_ends() {
    for value in [BigInt::from(-7).pow(20_001), BigInt::from(10).pow(20_000)] {
        let (whole, text) = (value.to_string(), value.plain_text());
        assert!(text.starts_with(&whole[..200]) && text.ends_with(&whole[whole.len() - 200..]));
        assert!(text.replace(',', "").contains(&format!("[{} characters", whole.len() - 400)));
    }
}

#[test]
fn containers_read_as_rust_does() -> Outcome {
    let q = Qp::new(7, 4)?;
    assert_eq!((q.int(2).nth_roots(2)?, Some(1), "a").plain_text(), "([...6213, ...0454], Some(1), \"a\")");
    assert_eq!(q.int(3).nth_roots(2)?.plain_text(), "[]");
    assert!(q.int(3).sqrt().plain_text().starts_with("Err: NoRoot: 3 is not a square"));
    assert!(vec![q.int(1); 100].plain_text().ends_with("… and 88 more]"));
    assert_eq!((0..1000).collect::<Vec<_>>().plain_text(), format!("{:?}", (0..1000).collect::<Vec<_>>()));
    Ok(())
}

#[test]
fn a_million_digits_make_a_small_output() -> Outcome {
    let comparison = Problem::root(&Qp::new(5, 1_000_000)?.int(2), 3).compare(&[
        Method::Newton,
        Method::Secant,
        Method::FixedPoint(3),
    ])?;
    let secant = &comparison.traces()[1];
    for view in [
        comparison.view(Notation::Digits),
        secant.view(Notation::Digits),
        secant.root().view(Notation::Digits),
        secant.root().view(Notation::Series),
    ] {
        assert!(serde_json::to_string(&view.bundle())?.len() < 200_000);
    }
    Ok(())
}

#[test]
fn values_save_by_the_name_of_the_file() -> Outcome {
    let (folder, trace) = (tempfile::tempdir()?, hostile_trace()?);
    let path = |name: &str| folder.path().join(name);
    trace.plot().size(500, 300)?.save(path("é plot.PNG"))?;
    let mut reader =
        png::Decoder::new(std::io::Cursor::new(std::fs::read(path("é plot.PNG"))?)).read_info()?;
    let mut pixels = vec![0; 3 * 1000 * 600];
    assert_eq!(reader.next_frame(&mut pixels)?.width, 1000);
    assert!(pixels.chunks(3).filter(|pixel| *pixel == [0, 114, 178]).count() > 1000);

    trace.save(path("run.csv"))?;
    let csv = std::fs::read_to_string(path("run.csv"))?;
    assert_eq!(
        csv.lines().nth(2),
        Some(format!("\"'{}\",1,2,,,2,,,2,,,,", HOSTILE.replace('"', "\"\"")).as_str())
    );

    for (name, cause) in
        [("run.svg", "no figure"), ("run.doc", "must end in"), ("missing/run.tex", "run.tex")]
    {
        assert!(trace.save(path(name)).unwrap_err().to_string().contains(cause) && !path(name).exists());
    }

    save_json(path("run.json"), &trace)?;
    let wide: Vec<u8> = format!("\u{feff}{}", std::fs::read_to_string(path("run.json"))?)
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    std::fs::write(path("wide.json"), wide)?;
    for name in ["run.json", "wide.json"] {
        assert_eq!(load_json::<Trace>(path(name))?.html(), trace.html());
    }
    Ok(())
}

#[test]
fn bad_settings_are_refused() -> Outcome {
    let (plot, q) = (hostile_trace()?.plot(), Qp::new(3, 5)?);
    let kinds = [
        plot.size(10, 10).err(),
        plot.size(9000, 500).err(),
        plot.labels(&[]).err(),
        Tree::new(3, 13).err(),
        Tree::new(5, 2)?.mark("x", &q.int(1)).err(),
        Tree::new(3, 2)?.mark("x", &q.ratio(1, 3)?).err(),
        q.int(1).table(10_001).err(),
    ];
    assert_eq!(
        kinds.map(|error| error.unwrap().kind()),
        ["InvalidInput", "TooLarge", "InvalidInput", "TooLarge", "MixedPrimes", "InvalidInput", "TooLarge"]
    );
    Ok(())
}
