//! The Jordan-Chevalley decomposition A = S + N over Q, with no eigenvalue.

use super::{Burnol, Matrix, Polynomial, most_bits};
use crate::error::Result;
use crate::limits;
use crate::watch::Stage;
use std::fmt;

/// How to lift X to a root D of Q modulo the characteristic polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lifting {
    /// Burnol's single step F_n, of as high an order as is needed. It is the fastest.
    #[default]
    OneStep,
    /// Chevalley's iteration of Newton's step, which doubles the valuation.
    Newton,
    /// The iterated step F_N, which multiplies the valuation by N.
    Order(usize),
}

impl fmt::Display for Lifting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneStep => f.write_str("Burnol, one step"),
            Self::Newton => f.write_str("Chevalley, Newton"),
            Self::Order(order) => write!(f, "Iterated F_{order}"),
        }
    }
}

/// The Q-adic valuation of Q(D) at each step of a lifting, measured on D.
#[derive(Clone, Debug)]
pub struct LiftingTrace {
    lifting: Lifting,
    iterates: Vec<Polynomial>,
    valuations: Vec<i64>,
    guarantee: Vec<i64>,
}

impl LiftingTrace {
    /// The method.
    pub fn lifting(&self) -> Lifting {
        self.lifting
    }

    /// The polynomials D, from X on.
    pub fn iterates(&self) -> Vec<Polynomial> {
        self.iterates.clone()
    }

    /// The largest k with Q(D) ≡ 0 modulo gcd(Qᵏ, P), up to the k at which that is P.
    pub fn valuations(&self) -> Vec<i64> {
        self.valuations.clone()
    }

    /// What the theory promises of each valuation.
    pub fn guarantee(&self) -> Vec<i64> {
        self.guarantee.clone()
    }
}

/// A = S + N, with S semisimple, N nilpotent and SN = NS; and the polynomial D with S = D(A).
///
/// ```
/// let parts = padic_core::matrix("[4, 4; -1, 0]")?.jordan_chevalley()?;
/// assert_eq!(parts.semisimple().to_string(), "[2, 0; 0, 2]");
/// assert!(parts.check().holds());
/// # Ok::<(), padic_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct JordanChevalley {
    matrix: Matrix,
    semisimple: Matrix,
    characteristic: Polynomial,
    squarefree: Polynomial,
    trace: LiftingTrace,
}

/// The four properties of a decomposition, each computed from its matrices.
#[derive(Clone, Debug)]
pub struct Check {
    sum: bool,
    commute: bool,
    nilpotency_index: Option<usize>,
    semisimple: bool,
}

impl Check {
    /// S + N = A.
    pub fn adds_up(&self) -> bool {
        self.sum
    }

    /// SN = NS.
    pub fn commutes(&self) -> bool {
        self.commute
    }

    /// The least k with Nᵏ = 0, if there is one.
    pub fn nilpotency_index(&self) -> Option<usize> {
        self.nilpotency_index
    }

    /// Q(S) = 0, with Q squarefree.
    pub fn is_semisimple(&self) -> bool {
        self.semisimple
    }

    /// All four.
    pub fn holds(&self) -> bool {
        self.sum && self.commute && self.nilpotency_index.is_some() && self.semisimple
    }
}

/// gcd(Qᵏ, P) for k = 1, 2, ..., until it is P.
fn filtration(characteristic: &Polynomial) -> Vec<Polynomial> {
    let factors = characteristic.squarefree_factors();
    let mut modulus = Polynomial::one();
    let mut next = |k| {
        modulus = factors
            .iter()
            .filter(|(_, multiplicity)| *multiplicity >= k)
            .fold(modulus.clone(), |product, (factor, _)| product * factor);
        modulus.clone()
    };
    (1..=factors.last().map_or(1, |(_, highest)| *highest)).map(&mut next).collect()
}

/// Each root λ of Q has D(λ) = λ, so Q(D) vanishes there to the order of D − λ: one more than D′
/// does. That measures the valuation with no composition.
fn valuation(d: &Polynomial, filtration: &[Polynomial]) -> usize {
    let (q, slope) = (&filtration[0], d.derivative());
    if !q.divides(&(d - Polynomial::x())) {
        return 0;
    }
    filtration.partition_point(|modulus| (modulus / q).divides(&slope))
}

fn lift(filtration: &[Polynomial], lifting: Lifting) -> Result<LiftingTrace> {
    let order = match lifting {
        Lifting::OneStep => filtration.len(),
        Lifting::Newton => 2,
        Lifting::Order(order) => limits::order(order, 2)?.min(filtration.len()),
    };
    let characteristic = &filtration[filtration.len() - 1];
    let (above, below) = Burnol::new(&filtration[0])?.terms(order, |f| f % characteristic);
    let mut trace =
        LiftingTrace { lifting, iterates: Vec::new(), valuations: Vec::new(), guarantee: Vec::new() };
    let (mut d, mut promised) = (Polynomial::x(), 1);
    loop {
        let reached = valuation(&d, filtration);
        trace.iterates.push(d.clone());
        trace.valuations.push(reached as i64);
        trace.guarantee.push(promised as i64);
        if reached == filtration.len() {
            return Ok(trace);
        }
        promised = filtration.len().min(promised * order);
        let modulus = &filtration[filtration.len().min((reached * order).max(promised)) - 1];
        let at_d = |f: &Polynomial| {
            if trace.iterates.len() == 1 { Ok(f.clone()) } else { f.compose_mod(&d, modulus) }
        };
        d = at_d(&above)?.div_coprime(&at_d(&below)?, modulus);
    }
}

impl Matrix {
    /// The semisimple and nilpotent parts, by the fastest method.
    pub fn jordan_chevalley(&self) -> Result<JordanChevalley> {
        self.jordan_chevalley_by(Lifting::default())
    }

    /// The semisimple and nilpotent parts, by the method chosen. All give the same result.
    pub fn jordan_chevalley_by(&self, lifting: Lifting) -> Result<JordanChevalley> {
        let stage = Stage::new("parts of the decomposition", 3);
        let characteristic = self.characteristic_polynomial();
        stage.reached(1);
        let filtration = filtration(&characteristic);
        let trace = lift(&filtration, lifting)?;
        stage.reached(2);
        let (squarefree, index) = (filtration[0].clone(), filtration.len() as u64);
        // A candidate congruent to D(A) has SA − AS, Q(S) and (A − S)^index congruent to 0. Once
        // the modulus exceeds those matrices they are 0, and the decomposition is unique.
        let proof = |candidate: &Self| {
            let terms = squarefree.numerators.len() as u64;
            let at_q = most_bits(&squarefree.numerators)
                + (terms - 1) * candidate.norm_bits()
                + u64::from(terms.ilog2())
                + 1;
            at_q.max(index * (candidate.norm_bits() + self.norm_bits() + 1))
        };
        let semisimple = match &trace.iterates[..] {
            [.., _, d] => d.at_matrix_until(self, Some(&proof)),
            _ => self.clone(),
        };
        Ok(JordanChevalley { matrix: self.clone(), semisimple, characteristic, squarefree, trace })
    }
}

impl JordanChevalley {
    /// The matrix A.
    pub fn matrix(&self) -> Matrix {
        self.matrix.clone()
    }

    /// S = D(A).
    pub fn semisimple(&self) -> Matrix {
        self.semisimple.clone()
    }

    /// N = A − S.
    pub fn nilpotent(&self) -> Matrix {
        &self.matrix - &self.semisimple
    }

    /// D, of degree below that of the characteristic polynomial.
    pub fn polynomial(&self) -> Polynomial {
        &self.trace.iterates[self.trace.iterates.len() - 1] % &self.characteristic
    }

    /// P, the characteristic polynomial of A.
    pub fn characteristic_polynomial(&self) -> Polynomial {
        self.characteristic.clone()
    }

    /// Q = P/gcd(P, P′).
    pub fn squarefree_part(&self) -> Polynomial {
        self.squarefree.clone()
    }

    /// The steps of the lifting.
    pub fn trace(&self) -> LiftingTrace {
        self.trace.clone()
    }

    /// Checks S + N = A, SN = NS, N nilpotent and Q(S) = 0, in exact arithmetic.
    pub fn check(&self) -> Check {
        let (s, n) = (&self.semisimple, self.nilpotent());
        let (stage, sum) = (Stage::new("checks", 4), s + &n == self.matrix);
        stage.reached(1);
        let commute = s * &n == &n * s;
        stage.reached(2);
        let minimal = n.minimal_polynomial();
        let nilpotency_index = minimal.degree().filter(|&k| minimal == Polynomial::one().times_power_of_x(k));
        stage.reached(3);
        Check { sum, commute, nilpotency_index, semisimple: self.squarefree.at_matrix(s).is_zero() }
    }
}
