//! What `gp` prints, and where the interpreter departs from it.

use crate::{Stop, abridged};
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

const END: &str = "@@ end of program @@";
const ERROR: &str = "@@ error @@";

/// What each program prints, or gp's complaint about it.
///
/// The programs share one session, so each must set every variable and function that it reads. They are
/// read from files, since at its prompt gp ends any line that `print1` leaves open.
pub fn gp(programs: &[String]) -> Vec<Result<String, String>> {
    static SESSIONS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("gp-{}-{}", std::process::id(), SESSIONS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let mut script = String::new();
    for (index, program) in programs.iter().enumerate() {
        fs::write(folder.join(format!("{index}.gp")), format!("{program}\n")).unwrap();
        // The error is raised again, or gp would go on to read the rest of the file.
        let failed = format!(r#"print("{ERROR}", E, "{END}"); error(E)"#);
        script += &format!("iferr(read(\"./{index}.gp\"), E, {failed}); print(\"{END}\");\n");
    }
    fs::write(folder.join("script.gp"), script).unwrap();
    let output = Command::new("gp")
        .args(["-q", "-f", "-s", "64M", "-D", "colors=no", "-D", "breakloop=0"])
        .current_dir(&folder)
        .stdin(fs::File::open(folder.join("script.gp")).unwrap())
        .output();
    fs::remove_dir_all(&folder).unwrap();
    let output = output.expect("gp is installed");
    let answer = |printed: &str| match printed.split_once(ERROR) {
        Some((_, error)) => Err(error.trim().to_owned()),
        None => Ok(printed.to_owned()),
    };
    let answers: Vec<_> =
        String::from_utf8_lossy(&output.stdout).split_terminator(&format!("{END}\n")).map(answer).collect();
    assert_eq!(answers.len(), programs.len(), "gp stopped: {}", String::from_utf8_lossy(&output.stderr));
    answers
}

/// How our outcome differs from what gp printed: the failure, or the first line that is not the same.
pub fn difference(theirs: &str, ours: &Result<String, Stop>) -> Option<String> {
    let ours = match ours {
        Ok(ours) => ours,
        Err(stop) => return Some(format!("  gp:   {}\n  ours: {stop}", abridged(&format!("{theirs:?}")))),
    };
    let (theirs, ours): (Vec<_>, Vec<_>) = (theirs.split('\n').collect(), ours.split('\n').collect());
    let index = (0..theirs.len().max(ours.len())).find(|&index| theirs.get(index) != ours.get(index))?;
    let line = |lines: &[&str]| lines.get(index).map_or("(no such line)".into(), |line| abridged(line));
    Some(format!("  line {}\n  gp:   {}\n  ours: {}", index + 1, line(&theirs), line(&ours)))
}

#[test]
fn an_error_in_gp_belongs_to_its_program_alone() {
    let answers = gp(&[
        "print1(1);\nprint1(2);",
        "print(1/0);\nprint(3);",
        "print(1 +* 2);\nprint(4);",
        "",
        "print(2);",
    ]
    .map(String::from));
    let printed: Vec<_> = answers.iter().map(|answer| answer.as_deref().ok()).collect();
    assert_eq!(printed, [Some("12"), None, None, Some(""), Some("2\n")]);
}

#[test]
fn a_missing_line_break_is_a_difference() {
    assert!(difference("1\n", &Ok("1\n".into())).is_none());
    assert!(difference("1\n", &Ok("1".into())).is_some());
}
