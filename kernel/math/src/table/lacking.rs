//! What is said of a name that is not in the table.

use crate::failure::Failure;

/// The names of the functions and constants of PARI/GP 2.15.
const GP_NAMES: &str = include_str!("gp_names.txt");

/// What to use for some of those that are most missed.
const INSTEAD: [(&str, &str); 7] = [
    ("I", "Mod(x, x^2 + 1) is a square root of −1, and so is sqrt(-1 + O(5^9))."),
    ("ploth plothraw", "plot(points) draws a list of points."),
    ("write write1", "save(value, \"name.txt\") writes a file."),
    ("eval", "a function is made with f(t) = ..., and subst(f, x, a) puts a value into a polynomial."),
    ("suminf sumalt sumpos", "q.sum(n -> term, n -> least valuation) sums a p-adic series."),
    ("polroots polrootsreal solve", "polrootspadic(f, p, n) finds the roots in Q_p."),
    ("nfinit bnfinit ffgen ffinit", "q.extension(f) and q.unramified(n) are the finite extensions of Q_p."),
];

pub(crate) fn is_lacking_constant(name: &str) -> bool {
    ["Euler", "Catalan", "I"].contains(&name)
}

pub(crate) fn lacking(name: &str) -> Failure {
    let failure = Failure::new("NameError", format!("GP has {name}, and this kernel does not"));
    let instead = INSTEAD.iter().filter(|(names, _)| names.split(' ').any(|own| own == name));
    instead.fold(failure, |failure, (_, hint)| failure.with_hint(*hint))
}

/// The candidate that a slip of a key or two would make this name.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |candidate: &str| match name.eq_ignore_ascii_case(candidate) {
        true => 0,
        false => strsim::osa_distance(&name.to_lowercase(), &candidate.to_lowercase()),
    };
    let near = candidates
        .into_iter()
        .filter(|&candidate| candidate != name && candidate.len().abs_diff(name.len()) <= 3)
        .map(|candidate| (distance(candidate), candidate));
    near.filter(|&(distance, _)| distance <= (name.chars().count() / 3).min(3))
        .min_by_key(|&(distance, candidate)| (distance, candidate.len().abs_diff(name.len())))
        .map(|own| own.1)
}

pub(crate) fn with_nearest<'a>(
    failure: Failure,
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Failure {
    match nearest(name, candidates) {
        Some(near) => failure.with_hint(format!("did you mean {near}?")),
        None => failure,
    }
}

/// The failure of a call of an unknown name, given the user's own names.
pub fn no_function<'a>(name: &str, own_names: impl IntoIterator<Item = &'a str>) -> Failure {
    if GP_NAMES.split_whitespace().any(|own| own == name) {
        return lacking(name);
    }
    let failure = Failure::new("NameError", format!("there is no function {name}"));
    match name.chars().count() {
        1 => failure.with_hint(format!(
            "define it first, as in {name}(t) = t^2 - 2. For a product, write {name} * (...)."
        )),
        _ => with_nearest(
            failure,
            name,
            own_names.into_iter().chain(super::names().map(|own| -> &'a str { own })),
        ),
    }
}
