//! The reference cases that need no Rust cell. tests/cases.py describes their format.

use crate::{notebook, report};

const CASES: &str = include_str!("../../../../tests/reference/gp.txt");

/// The code of each cell and what it gives, if all are `:math` cells.
fn cells(body: &str) -> Option<Vec<(&str, Option<&str>)>> {
    let cells = body.split("\n---\n").map(|cell| {
        let cell = cell.trim_matches('\n').strip_prefix(":math\n")?;
        Some(cell.split_once("\n=> ").map_or((cell, None), |(code, expected)| (code, Some(expected))))
    });
    cells.collect()
}

#[test]
fn reference_cases_give_what_they_state() {
    let (text, mut complaints, mut count) = (format!("\n{CASES}"), Vec::new(), 0);
    for case in text.split("\n## ").skip(1) {
        let (title, body) = case.split_once('\n').unwrap();
        let Some(cells) = cells(body) else { continue };
        count += 1;
        let codes = Vec::from_iter(cells.iter().map(|cell| cell.0));
        for ((_, expected), outcome) in cells.into_iter().zip(notebook(&codes)) {
            let cause = expected.and_then(|expected| expected.strip_prefix("error: "));
            let (is_right, ours) = match &outcome {
                Ok(transcript) => {
                    let (printed, shown) = (transcript.printed().trim_end(), transcript.shown());
                    let is_given = |expected: &str| match printed {
                        "" => shown.ends_with(&format!("<{expected}>")),
                        _ => printed == expected,
                    };
                    (expected.is_none_or(is_given), shown.to_owned())
                }
                Err(failure) => {
                    let told = [&[failure.message()], failure.hints()].concat().join("\n");
                    (cause.is_some_and(|cause| told.contains(cause)), told)
                }
            };
            complaints
                .extend((!is_right).then(|| format!("{title}\n  expected: {expected:?}\n  ours: {ours}")));
        }
    }
    report(&complaints, count);
    assert!(count >= 20, "only {count} cases were found");
}
