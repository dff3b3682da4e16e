//! Polynomials, matrices, series and extensions, as they are shown.

use padic_display::Notation;
use padic_display::prelude::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn an_extension_shows_its_tower_and_its_digits() -> Outcome {
    let k = Qp::new(3, 2)?.extension("(x^2 + 1)^2 - 3")?;
    let tower = k.latex();
    assert!(
        ["e = 2", "\\pi{}^{2} - 3 = 0", "t^{2} + 1 = 0", "discriminant of valuation 2"]
            .iter()
            .all(|part| tower.contains(part)),
        "{tower}"
    );
    let x = k.parse("(1 + 2t)/pi + O(pi^2)")?;
    assert_eq!(x.plain_text(), "(1 + 2*t)*pi^-1 + O(pi^2)");
    assert!(
        ["1 + 2t", "\\pi{}^{-1}", "valuation $-1/2$", "3^{1/2}"].iter().all(|part| x.latex().contains(part)),
        "{}",
        x.latex()
    );
    let points = (1..=2).map(|n| (n, x.pow(n).valuation())).csv();
    assert!(points.ends_with("1,-0.5\r\n\"curve 1\",2,-1\r\n"), "{points}");
    Ok(())
}

#[test]
fn a_polygon_labels_only_what_is_certain() -> Outcome {
    let polygon = Qp::new(7, 9)?.poly("x^4 + 7x^2 + O(7^2)*x + 7^6")?.newton_polygon()?;
    let forms = polygon.view(Notation::Digits).bundle();
    let svg = &forms.iter().find(|form| form.0 == "image/svg+xml").unwrap().1;
    assert!(
        svg.matches("slope").count() == 1
            && ["slope −1/2", "length 2", "not certain"].iter().all(|part| svg.contains(part))
    );
    assert!(polygon.html().contains("2 of valuation at least 1"));
    Ok(())
}

#[test]
fn any_size_and_any_doubt_has_a_small_view() -> Outcome {
    for p in [2, 7, (1u64 << 61) - 1] {
        let q = Qp::new(p, 40)?;
        let k = q.unramified(5)?;
        let large = PadicMatrix::new((0..300).map(|i| (0..120).map(move |j| i * j)), &q)?;
        let views = [
            large.view(Notation::Digits),
            q.matrix("[0]")?.view(Notation::Digits),
            k.matrix("[a, 1/a; O(p^3), 0]")?.view(Notation::Digits),
            q.poly("(x + 1/6)^900")?.view(Notation::Digits),
            q.poly("(x + 6)^900")?.newton_polygon()?.view(Notation::Digits),
            q.poly("O(p^2)")?.newton_polygon()?.view(Notation::Digits),
            q.poly("0")?.view(Notation::Digits),
            q.power_series("O(x^3)", 9)?.view(Notation::Digits),
            q.power_series("O(x^3)", 9)?.newton_polygon()?.view(Notation::Digits),
            k.power_series("log(1 + x)", 300)?.view(Notation::Digits),
            k.int(0).view(Notation::Hensel),
            k.parse("1/(3 + a)")?.view(Notation::Series),
            Problem::inverse(&k.parse("3 + a")?).run(Method::Newton)?.view(Notation::Digits),
            k.defining_polynomial().hensel(&k.generator())?.view(Notation::Digits),
            q.precision_of_recurrence("x^2 + 1/x'", [1, 1], 300)?.view(Notation::Digits),
        ];
        for (index, view) in views.iter().enumerate() {
            let bytes: usize = view.bundle().iter().map(|form| form.1.len()).sum();
            assert!(bytes < 400_000 && !view.latex().is_empty(), "{p}, view {index}: {bytes}");
        }
    }
    Ok(())
}

#[test]
fn a_long_ramified_number_shows_its_lowest_digits() -> Outcome {
    let x = Qp::new(7, 100_000)?.extension("x^2 - 7")?.parse("1/(1 - a)")?;
    for notation in [Notation::Digits, Notation::Series] {
        let text = x.view(notation).plain_text();
        assert!(text.starts_with("1 + a + a^2 + ") && text.ends_with("a^99 + … + O(a^200000)"), "{text}");
    }
    assert!(x.html().contains("199,970 digits left out"));
    Ok(())
}
