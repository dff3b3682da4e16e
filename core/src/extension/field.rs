//! Extensions as fields: how to make one, and its invariants.

use crate::error::{Result, or_panic};
use crate::exact::Polynomial;

use crate::limits;
use crate::number::{Coefficient, Kind, Padic, Qp, Tower};
use crate::residue;
use num_bigint::BigInt;
use num_traits::One;

/// A finite extension of Q_p. It is a [`Qp`] like any other, and its elements are [`Padic`]s.
pub type Extension = Qp;

impl Qp {
    /// The tower, for the code that only an extension reaches.
    pub(super) fn tower(&self) -> &Tower {
        match self.kind() {
            Kind::Extension(tower) => tower,
            Kind::Prime => unreachable!("Q_p has its own code"),
        }
    }
    /// The unramified extension of this degree, by a polynomial with small coefficients.
    pub fn unramified(&self, degree: usize) -> Result<Extension> {
        let (degree, residues) = (limits::field_degree(degree)?, self.residue_field().prime);
        let is_irreducible = |f: &Vec<u64>| f[0] != 0 && residue::is_irreducible(&residues, f);
        let mut monic = self.digit_lists(degree).map(|lower| [lower, vec![1]].concat());
        let first = monic.find(is_irreducible).expect("every degree has one");
        self.extended(&Polynomial::from_integers(first.into_iter().map(BigInt::from).collect()))
    }

    /// The lists of this many digits, not all zero, to search through. Those with small digits come first,
    /// so that for a large p more than the lowest digit varies.
    pub(super) fn digit_lists(&self, length: usize) -> impl Iterator<Item = Vec<u64>> + use<> {
        let in_base = move |base: u64| {
            let end = num_traits::checked_pow(base, length);
            (1..).take_while(move |&count: &u64| end.is_none_or(|end| count < end)).map(move |count| {
                let rests = std::iter::successors(Some(count), |rest| Some(rest / base));
                rests.map(|rest| rest % base).take(length).collect()
            })
        };
        [self.radix().base().min(16), self.radix().base()].into_iter().flat_map(in_base)
    }

    /// Q_p, with as many digits in base p.
    pub fn base_field(&self) -> Self {
        self.prime_field()
    }

    /// The polynomial that the field was made from; for Q_p itself, x − 1.
    pub fn defining_polynomial(&self) -> Polynomial {
        match self.kind() {
            Kind::Prime => Polynomial::x() - 1,
            Kind::Extension(tower) => tower.presentation.polynomial.clone(),
        }
    }

    /// The number p^f − 1 of units in the residue field.
    pub(super) fn residue_units(&self) -> BigInt {
        num_traits::pow(self.prime(), self.residue_degree()) - 1
    }

    /// Its root a.
    pub fn generator(&self) -> Padic {
        match self.names() {
            _ if !self.is_extension() => self.word(1),
            ["a", _] => self.basis_element(1),
            [_, "a"] => self.basis_element(self.residue_degree()),
            _ => or_panic(self.seed_disc().and_then(|disc| {
                self.defining_polynomial().root_in(&disc.expect("it was checked"), self.digits)
            })),
        }
    }

    /// π, an element of the least positive valuation. It is p if e = 1.
    pub fn uniformiser(&self) -> Padic {
        if self.ramification_index() == 1 {
            self.word(self.radix().base())
        } else {
            self.basis_element(self.residue_degree())
        }
    }

    /// tʲπⁱ, for the index i·f + j.
    pub(crate) fn basis_element(&self, index: usize) -> Padic {
        let mut coordinates = vec![Coefficient::ZERO; index];
        coordinates.push(self.prime_field().word(1).into());
        self.as_ball(&self.with_coordinates(&coordinates)).padded(self.digits)
    }

    /// t, which generates the unramified part.
    pub(crate) fn unramified_generator(&self) -> Padic {
        match self.residue_degree() {
            1 => self.integer(&-&self.residue_polynomial().numerators[0]),
            _ => self.basis_element(1),
        }
    }

    /// The polynomial u of t. The residue field is F_p\[t\]/u, and Q_p(t) is the unramified part of the field.
    pub fn residue_polynomial(&self) -> Polynomial {
        let lower = match self.kind() {
            Kind::Prime => vec![BigInt::ZERO],
            Kind::Extension(tower) => tower.presentation.unramified.clone(),
        };
        Polynomial::from_integers([lower, vec![BigInt::one()]].concat())
    }

    /// The Eisenstein polynomial of π over Q_p(t): its coefficients, lowest degree first, as polynomials in t.
    pub fn eisenstein_polynomial(&self) -> Vec<Polynomial> {
        let lower = match self.kind() {
            Kind::Prime => vec![-self.prime()],
            Kind::Extension(tower) => tower.presentation.eisenstein.clone(),
        };
        let terms = lower.chunks(self.residue_degree()).map(|term| Polynomial::from_integers(term.to_vec()));
        terms.chain([Polynomial::one()]).collect()
    }

    /// The order of the different, which is that of E′(π). Its terms have different orders, so none cancel.
    pub(super) fn different(&self) -> i64 {
        let (base, e) = (self.prime_field().widened(1), self.parent.ramification());
        let order = |(degree, term): (i64, &Polynomial)| {
            let sizes = term
                .numerators
                .iter()
                .filter(|own| own.bits() > 0)
                .map(|own| base.integer(&(own * degree)).valuation);
            sizes.min().map(|size| size * e + degree - 1)
        };
        (0..).zip(&self.eisenstein_polynomial()).skip(1).filter_map(order).min().unwrap_or(0)
    }

    /// The valuation of the discriminant of the field's ring of integers.
    pub fn discriminant_valuation(&self) -> i64 {
        self.different() * self.residue_degree() as i64
    }

    /// How t and π are written: as `a`, if they are the generator.
    #[doc(hidden)]
    pub fn names(&self) -> [&'static str; 2] {
        if self.degree() == 1 {
            return ["t", "p"];
        }
        let tower = self.tower();
        let (monic, own) = (tower.presentation.polynomial.monic(), &tower.presentation);
        let is = |lower: &[BigInt]| {
            let is_seed =
                own.seed.iter().enumerate().all(|(index, x)| *x == BigInt::from(u8::from(index == 1)).into());
            is_seed && monic.denominator.is_one() && monic.numerators[..tower.degree()] == *lower
        };
        match (tower.e, tower.f) {
            (1, _) => [if is(&own.unramified) { "a" } else { "t" }, "p"],
            (_, 1) if is(&own.eisenstein) => ["t", "a"],
            _ => ["t", "pi"],
        }
    }

    /// How π is written: as the prime, if it is that.
    pub(crate) fn uniformiser_name(&self) -> String {
        if self.ramification_index() == 1 { self.prime().to_string() } else { self.names()[1].into() }
    }

    /// Why O(...) cannot take a power of this unit.
    pub(crate) fn why_no_error_term(&self, unit: &str) -> String {
        let pi = self.uniformiser_name();
        format!(
            "{unit} is a unit, so its powers are not small: O(...) takes a power of the uniformiser, such as O({pi}^20)"
        )
    }

    /// The exact number that a digit stands for.
    pub(super) fn lifted_digit(&self, digit: &[u64]) -> Padic {
        let base = self.prime_field().widened(self.digits / self.ramification_index() + 64);
        let coordinate = |&word: &u64| if word == 0 { Coefficient::ZERO } else { base.word(word).into() };
        self.as_ball(
            &self.with_coordinates(&Vec::from_iter(digit.iter().map(coordinate))).lifted(self.digits),
        )
    }

    /// The number that a name stands for in a formula over this field. There is no `t` without an unramified part.
    pub(crate) fn number_named(&self, name: &str) -> Option<fn(&Self) -> Padic> {
        match name {
            "a" if self.is_extension() => Some(Self::generator),
            "pi" | "π" if self.is_extension() => Some(Self::uniformiser),
            "t" if self.residue_degree() > 1 => Some(Self::unramified_generator),
            _ => None,
        }
    }
}
