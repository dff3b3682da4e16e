//! Q_p, and an extension as its tower.

use super::formulas::{polynomial, polynomial_in, power, sum};
use super::numbers::one_line;
use super::rich;
use super::spelling::field_symbol;
use crate::page::{Block, Line, Role, View, grouped, prose};
use num_traits::Signed;
use padic_core::{Polynomial, Qp};

/// The Eisenstein polynomial at the uniformiser, with its coefficients in t.
fn eisenstein(field: &Qp, [t, pi]: [&str; 2]) -> String {
    let term = |(degree, coefficient): (usize, &Polynomial)| {
        let is_negative = coefficient.leading().is_negative();
        let size = polynomial_in(&if is_negative { -coefficient } else { coefficient.clone() }, t, 14);
        let size = if size.contains(['+', '-']) { format!("({size})") } else { size };
        let written = match (size.as_str(), degree) {
            (_, 0) => size,
            ("1", _) => power(pi, degree),
            _ => format!("{size}\\,{}", power(pi, degree)),
        };
        (is_negative, written)
    };
    sum(
        field
            .eisenstein_polynomial()
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, own)| !own.is_zero())
            .map(term)
            .collect(),
        10,
    )
}

fn tower_view(field: &Qp) -> View {
    let (e, f, base) =
        (field.ramification_index(), field.residue_degree(), field_symbol(&field.base_field()));
    let ([t, pi], p) = (field.names().map(|name| if name == "pi" { "\\pi{}" } else { name }), field.prime());
    let level = |name: String, words: Line| vec![Role::Bare.math(name), Role::Label.of(words)];
    let step = |words: Line| vec![Role::Bare.math("\\mid"), Role::Label.of(words)];
    let mut rows = vec![level(
        field_symbol(field),
        prose!("$a$ is a root of ${}$", polynomial(&field.defining_polynomial())),
    )];
    if e > 1 {
        rows.push(step(prose!("ramified, $e = {e}$:  ${} = 0$", eisenstein(field, [t, pi]))));
    }
    if e > 1 && f > 1 {
        rows.push(level(format!("{base}(t)"), Line::default()));
    }
    if f > 1 || e == 1 {
        rows.push(step(prose!(
            "unramified, $f = {f}$:  ${} = 0$",
            polynomial_in(&field.residue_polynomial(), t, 14)
        )));
    }
    rows.push(level(base, Line::default()));
    let caption = prose!(
        "Degree {},  $e = {e}$,  $f = {f}$,  discriminant of valuation {},  residue field of ${}$ elements,  {} significant digits in powers of ${}$",
        e * f,
        field.discriminant_valuation(),
        power(&p, f),
        grouped(field.significant_digits()),
        if e == 1 { p.to_string() } else { pi.into() }
    );
    let text = format!("{field}, discriminant of valuation {}", field.discriminant_valuation());
    View::new(vec![Block::Table(rows), Block::Caption(caption)])
        .with_text_within(text, crate::page::LONGEST_TEXT)
}

rich! {
    Qp: |q| match q.is_extension() {
        true => tower_view(q),
        false => one_line(prose!("${}$ with {} significant digits", field_symbol(q), grouped(q.significant_digits())), q),
    };
}
