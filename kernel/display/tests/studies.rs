//! Typed methods, basins, lifting trees and sliders, as they are shown.

use padic_display::prelude::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn a_formula_is_typeset_as_it_is_meant() -> Outcome {
    for (formula, latex) in [
        ("x - f(x)/f'(x)", r"x - \frac{f(x)}{f'(x)}"),
        ("x(2 - a x)^2", r"x\,\left(2 - a\,x\right)^{2}"),
        ("x - (x' - x)/2 * -3", r"x - \left(-\frac{x' - x}{2} \cdot 3\right)"),
        ("(x/2)^2 + sqrt(x)^-1", r"\left(\frac{x}{2}\right)^{2} + \sqrt{x}^{-1}"),
        ("my_step2 = x; f[x_{n-1}, my_step2]", r"f[{x}_{n-1}, \mathrm{my}_{\mathrm{step2}}]"),
        ("δ = x; δ", r"\text{$\delta$} = x"),
    ] {
        let written = Iteration::new("Mine", formula)?.latex();
        assert!(written.contains(latex), "{written}");
    }
    Ok(())
}

#[test]
fn a_typed_method_has_its_evaluations_in_csv() -> Outcome {
    let csv = Problem::root(&Qp::new(7, 9)?.int(2), 2).run(Iteration::new("Mine", "x - f(x)/f'(x)")?)?.csv();
    let last: Vec<_> = csv.lines().flat_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(last, ["evaluations", "0", "2", "4", "6", "8"]);
    Ok(())
}

#[test]
fn the_picture_of_any_basins_stays_small() -> Outcome {
    for (f, p, level) in [
        ("x^3 - x", 2, 14),
        ("x^3 - 1", 13, 4),
        ("x^6 - 1", 19, 3),
        ("x^3 - 1", 313, 1),
        ("x^2 - 1", 10_007, 1),
    ] {
        let basins = Problem::formula(f, &Qp::new(p, 20)?)?.basins(Method::Newton, level)?;
        let bytes: usize = basins.view(Default::default()).bundle().iter().map(|form| form.1.len()).sum();
        assert!(bytes < 300_000, "{basins}: {bytes}");
    }
    Ok(())
}

#[test]
fn basins_and_trees_say_in_words_what_they_draw() -> Outcome {
    let basins = Problem::root(&Qp::new(7, 4)?.int(2), 2).basins(Method::Newton, 1)?;
    let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        words(basins.plain_text())
            .ends_with("root 0: ...6213 1 3 2 root 1: ...0454 1 4 2 cycles 4 1 divides by zero 1 0")
    );
    let file = std::env::temp_dir().join(format!("basins-{}.csv", std::process::id()));
    basins.save(&file)?;
    let rows = std::fs::read_to_string(&file)?;
    std::fs::remove_file(file)?;
    assert!(rows.starts_with(
        "start,fate,root,steps\r\n0,divides by zero,,\r\n1,cycles,,\r\n2,cycles,,\r\n3,root,0,2\r\n"
    ));
    let tree = poly("x^2 - 17")?.roots_modulo(32)?;
    assert!(tree.plain_text().contains("has 4 solutions") && tree.latex().contains("{*}1001, {*}0111"));
    Ok(())
}

#[test]
fn a_slider_keeps_text_as_text_and_has_limits() -> Outcome {
    let hostile = "\"><script>alert(1)</script>";
    let html = slider(hostile, [hostile], |text| Iteration::new(text, "x"))?.html();
    assert_eq!((html.matches("<script>").count(), html.contains("<script>alert")), (1, false));
    assert_eq!(slider("k", 2..5, |k| k * k)?.plain_text(), "k = 2, the first of 3 frames\n4");
    let mut calls = 0;
    assert_eq!(slider("k", 0.., |_: u64| calls += 1).unwrap_err().kind(), "TooLarge");
    assert_eq!(calls, 0);
    assert!(
        slider("k", 0..100, |_| "x".repeat(100_000))
            .unwrap_err()
            .to_string()
            .contains("50 of the slider's 100 frames")
    );
    assert_eq!(slider("k", 0..0, |k| k).unwrap_err().kind(), "InvalidInput");
    Ok(())
}
