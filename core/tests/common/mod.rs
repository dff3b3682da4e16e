//! What the test files share. Each uses a part of it.
#![allow(dead_code, unused_imports)]

mod cases;

pub use cases::Cases;
use padic_core::{BigInt, BigRational, Padic, Qp};
use std::io::Write;
use std::process::{Command, Stdio};

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

pub const MERSENNE_61: u64 = (1 << 61) - 1;

pub fn reference(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../tests/reference/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows of a table of reference answers, which must not be empty.
pub fn rows<const N: usize>(name: &str) -> Vec<[String; N]> {
    let row = |line: &str| line.split('\t').map(String::from).collect::<Vec<_>>().try_into().unwrap();
    let rows: Vec<_> = reference(name).lines().skip(1).map(row).collect();
    assert!(!rows.is_empty());
    rows
}

pub fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// An integer of `digits` digits in base p, of which the lowest is not zero.
pub fn random_unit(random: &mut fastrand::Rng, p: u64, digits: usize) -> BigInt {
    (1..digits).fold(BigInt::ZERO, |sum, _| sum * p + random.u64(..p)) * p + random.u64(1..p)
}

pub fn random_padic(random: &mut fastrand::Rng, p: u64, digits: usize, valuation: i64) -> Padic {
    let q = Qp::new(p, digits).unwrap();
    q.int(random_unit(random, p, digits)) * q.int(p).pow(valuation)
}

/// Asserts the kind of an error, and that its message names the cause.
#[track_caller]
pub fn refused<T: std::fmt::Debug>(result: Result<T, padic_core::Error>, kind: &str, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(cause), "{error:#}");
}

/// What `gp` prints for each expression.
pub fn gp(expressions: Vec<String>) -> Vec<String> {
    let mut child = Command::new("gp")
        .args(["-q", "-f", "-s", "200M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("gp is installed");
    let (mut input, count) = (child.stdin.take().unwrap(), expressions.len());
    let writer = std::thread::spawn(move || {
        expressions.iter().try_for_each(|expression| writeln!(input, "print({expression})"))
    });
    let answers: Vec<String> = String::from_utf8(child.wait_with_output().unwrap().stdout)
        .unwrap()
        .lines()
        .map(String::from)
        .collect();
    writer.join().unwrap().unwrap();
    assert_eq!(answers.len(), count);
    answers
}

/// Asserts that `gp` finds each condition true.
#[track_caller]
pub fn confirmed(conditions: Vec<String>) {
    assert!(!conditions.is_empty());
    let guarded = conditions.iter().map(|condition| format!("iferr({condition}, E, errname(E))")).collect();
    for (answer, condition) in gp(guarded).iter().zip(&conditions) {
        assert_eq!(answer, "1", "{condition}");
    }
}

/// The point of the ball x whose unknown digits are 0, to 60 more digits.
pub fn centre(x: &Padic) -> Padic {
    let field = x.field().with_digits(x.significant_digits() + 60).unwrap();
    match x.series().to_string().rsplit_once(" + O(") {
        Some((known, _)) => field.parse(known).unwrap(),
        None => field.int(0) * field.uniformiser().pow(x.precision().max(0)),
    }
}

/// A point of the ball x, to 60 more digits.
pub fn perturbed(random: &mut fastrand::Rng, x: &Padic) -> Padic {
    let field = x.field().with_digits(x.significant_digits() + 60).unwrap();
    let (pi, p) = (field.uniformiser(), u64::try_from(x.prime()).unwrap());
    let t = field.parse(if field.residue_degree() > 1 { "t" } else { "1" }).unwrap();
    let mut noise = field.int(random_unit(random, p, 30)) + t * random.u64(..p) + &pi * random.u64(..p);
    noise *= pi.pow(x.precision() + random.i64(0..2));
    centre(x) + noise
}

/// Asserts that the digits which `claimed` has are those of a sharper value. `==` alone would also
/// hold if that value had no digits.
#[track_caller]
pub fn agrees(claimed: &Padic, sharper: &Padic) {
    assert!(confirms(sharper, claimed), "{} is not confirmed by {}", claimed.series(), sharper.series());
}

/// Whether `sharper` has every digit that `claimed` has.
pub fn confirms(sharper: &Padic, claimed: &Padic) -> bool {
    claimed == sharper && sharper.precision() >= claimed.precision()
}

/// Whether most of the numbers have a digit that is not 0. `==` says little of those that have none.
pub fn have_digits(numbers: &[Padic]) -> bool {
    2 * numbers.iter().filter(|x| !x.is_zero()).count() > numbers.len()
}

/// The value after a way through JSON.
pub fn restored<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

/// The JSON of a value, which must read back as the same.
pub fn round_trip<T: serde::Serialize + serde::de::DeserializeOwned + std::fmt::Debug>(value: T) -> String {
    let text = serde_json::to_string(&value).unwrap();
    let read: T = serde_json::from_str(&text).unwrap();
    assert_eq!(
        (format!("{read:?}"), serde_json::to_string(&read).unwrap()),
        (format!("{value:?}"), text.clone())
    );
    text
}
