//! Programs in the manner of tutorials, tables of sequences and a first p-adic course print what gp prints.

use crate::oracle::{difference, gp};
use crate::{outcomes, report, run};

const FILES: [(&str, &str); 5] = [
    ("control.gp", include_str!("../programs/control.gp")),
    ("lists.gp", include_str!("../programs/lists.gp")),
    ("padic.gp", include_str!("../programs/padic.gp")),
    ("polynomials.gp", include_str!("../programs/polynomials.gp")),
    ("sequences.gp", include_str!("../programs/sequences.gp")),
];

/// The title and the code of each program. In a file, a line `\\ ## Title` starts one.
pub fn all() -> impl Iterator<Item = (String, String)> {
    FILES.into_iter().flat_map(|(file, text)| {
        text.split(r"\\ ## ").skip(1).map(move |program| {
            let (title, code) = program.split_once('\n').unwrap();
            (format!("{file}: {title}"), code.trim().to_owned())
        })
    })
}

#[test]
fn written_programs_print_what_gp_prints() {
    let (titles, codes): (Vec<_>, Vec<_>) = all().unzip();
    assert!(codes.len() >= 100, "there are only {} programs", codes.len());
    let mut complaints = Vec::new();
    for ((title, code), ours) in titles.iter().zip(&codes).zip(outcomes(&codes, run)) {
        // Each has a gp of its own, since a name that one assigns may be an indeterminate in another.
        let complaint = match gp(std::slice::from_ref(code)).remove(0) {
            Ok(theirs) if theirs.is_empty() => Some("  it prints nothing in gp".to_owned()),
            Ok(theirs) => difference(&theirs, &ours),
            Err(error) => Some(format!("  gp refuses it: {error}")),
        };
        complaints.extend(complaint.map(|complaint| format!("{title}\n{complaint}")));
    }
    report(&complaints, codes.len());
}
