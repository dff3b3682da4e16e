//! Finds the tower of the field that an irreducible polynomial defines.

use crate::error::{Error, Result, brief, fail};
use crate::exact::Polynomial;
use crate::limits;
use crate::linear::PadicMatrix;
use crate::number::{Attempt, Coefficient, Composite, Padic, Parent, Presentation, Qp, Tower};
use crate::polynomial::{Branch, Disc, Monic, PadicPolynomial};
use crate::residue::{self, FiniteField, Galois, Residue};
use crate::size::ToSize;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The bits that the search begins with, and those below which a coefficient is taken for an exact one.
const FIRST_BITS: f64 = 120.0;
const EXACT_BITS: f64 = 64.0;

/// The representative of least size of an integer's first digits.
fn balanced(x: &Padic, digits: i64) -> Result<BigInt> {
    let (x, negative) = (x.truncate(digits).to_bigint()?, -(-x).truncate(digits).to_bigint()?);
    Ok(if negative.abs() < x { negative } else { x })
}

/// An element that generates the field over F_p, and its minimal polynomial.
fn primitive_element(residues: &Galois) -> (Residue, Vec<u64>) {
    let (degree, p) = (residues.degree(), residues.p());
    let minimal = |element: Residue| {
        let next = |last: &Residue| Some(residues.raised(last, p as i64)).filter(|next| *next != element);
        let conjugates = Vec::from_iter(std::iter::successors(Some(element.clone()), next));
        let one = residues.element(&[1]);
        let times =
            |product: Vec<Residue>, root| residues.mul(&product, &[residues.negative(root), one.clone()]);
        let polynomial =
            (conjugates.len() == degree).then(|| conjugates.iter().fold(vec![one.clone()], times))?;
        Some((element, polynomial.iter().map(|term| term[0]).collect()))
    };
    // Most elements will do. The first to be tried is the root that the field was made with.
    let candidate = |turn: u64| match turn {
        0 => residues.element(&[0, 1]),
        _ => (0..)
            .take(degree)
            .map(|place: u32| (turn.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(7 * place) >> 9) % p)
            .collect(),
    };
    (0..).map(candidate).find_map(minimal).expect("a finite field has a generator")
}

/// A root of u modulo f, by Newton's iteration from a lift of its residue.
fn unramified_root(
    leaf: &Branch,
    f: &PadicPolynomial,
    u: &PadicPolynomial,
    residue: &Residue,
) -> Result<PadicPolynomial> {
    let (mut root, mut inverse, slope) = (leaf.lift(residue, 0)?, None, u.derivative());
    for _ in 0..(f.field.digits * f.terms.len()).ilog2() + 2 {
        let at = |g: &PadicPolynomial| {
            let step = |sum: PadicPolynomial, term: &Coefficient| {
                sum.times_modulo(&root, f)?.plus(&f.constant(term.clone())?)
            };
            g.terms.iter().rev().try_fold(f.constant(Coefficient::ZERO)?, step)
        };
        let value = at(u)?;
        if value.is_zero() {
            break;
        }
        let slope = at(&slope)?;
        let rough = inverse.take().map_or_else(|| leaf.first_inverse(&slope), Ok)?;
        let better = inverse.insert(rough.better_inverse(&slope, f, leaf.field())?);
        root = root.minus(&value.lifted(f.field.digits).times_modulo(better, f)?)?.lifted(f.field.digits);
    }
    Ok(root)
}

impl Qp {
    /// The extension with this presentation, if its seed singles out a root of its polynomial.
    pub(crate) fn presented(&self, presentation: Presentation) -> Result<Option<Self>> {
        let tower = Tower::new(&self.parent, presentation);
        let field = Self { digits: self.digits * tower.e, parent: Parent::extension(tower) };
        Ok(field.seed_disc()?.map(|_| field))
    }

    /// The polynomial of a root that is t or π itself needs no search.
    fn plain_presentation(&self, f: &Polynomial) -> Option<Presentation> {
        let (monic, p) = (f.monic(), self.prime());
        let lower = monic.numerators[..monic.numerators.len() - 1].to_vec();
        let unit = |index: usize| {
            Vec::from_iter((0..lower.len()).map(|own| BigInt::from(u8::from(own == index)).into()))
        };
        let (polynomial, seed) = (f.clone(), unit(1));
        if !monic.denominator.is_one() || lower.len() == 1 {
            return None;
        }
        if lower.iter().all(|term| (term % &p).is_zero()) && !(&lower[0] % (&p * &p)).is_zero() {
            return Some(Presentation {
                unramified: vec![BigInt::ZERO],
                eisenstein: lower,
                polynomial,
                seed,
            });
        }
        let residues = self.residue_field().prime;
        residue::is_irreducible(&residues, &residues.reduce(&monic.numerators)).then(|| {
            let mut eisenstein = vec![BigInt::ZERO; lower.len()];
            eisenstein[0] = -p;
            Presentation { unramified: lower, eisenstein, polynomial, seed }
        })
    }

    /// Finds t and π in Q_p[x]/f, and writes πᵉ and x in the basis tʲπⁱ. A short Eisenstein polynomial near
    /// the one found defines the same field (Krasner); that f has a root in its tower proves it.
    fn searched(&self, exact: &Polynomial, digits: usize) -> Result<Option<Self>> {
        let wide = self.widened(digits);
        let monic = Monic::of_exact(exact, &wide)?;
        let (f, (leaf, _)) = (&monic.polynomial, monic.leaves()?.swap_remove(0));
        let (e, residues) = (leaf.ramification(), leaf.residue_field());
        let (first, minimal) = primitive_element(residues);
        let unramified = minimal[..minimal.len() - 1].iter().map(|&term| balanced(&wide.word(term), 1));
        let unramified = unramified.collect::<Result<Vec<_>>>()?;
        let u = Polynomial::from_integers([&unramified[..], &[BigInt::one()]].concat()).embedded_in(&wide);
        let (t, pi) = (unramified_root(&leaf, f, &u, &first)?, leaf.lift(&residues.element(&[1]), 1)?);

        let (size, mut basis) = (f.terms.len() - 1, vec![f.constant(wide.word(1).into())?]);
        for index in 1..=size {
            let (before, factor) =
                if index % residues.degree() == 0 { (residues.degree(), &pi) } else { (1, &t) };
            basis.push(basis[index - before].times_modulo(factor, f)?.lifted(digits));
        }
        let root = Polynomial::x().embedded_in(&wide).divided(f)?.1;
        basis.push(root.scaled(&wide.monomial(&[1], monic.shift).padded(digits).into())?);
        let columns = |columns: &[PadicPolynomial]| {
            let entry =
                |i: usize, j: usize| Ok(columns[j].terms.get(i).cloned().unwrap_or(Coefficient::ZERO));
            PadicMatrix::filled(&wide, [size, columns.len()], entry)
        };
        let found = columns(&basis[..size])?.solved(Some(&columns(&basis[size..])?))?.transpose();

        let known = found.row(0).iter().fold(digits as i64, |known, term| term.precision().capped(known));
        let relation = |digits: i64| {
            found
                .row(0)
                .iter()
                .map(|term| balanced(&wide.with_error(&-term, digits), digits))
                .collect::<Result<Vec<_>>>()
        };
        let is_short = |term: &BigInt| {
            (term.bits() as f64)
                < EXACT_BITS.min((known as f64 * self.radix().bits_per_digit() / 2.0).floor())
        };
        let is_exact = known >= 2 && relation(known)?.iter().all(is_short);
        let lengths =
            std::iter::successors(Some(if is_exact { known } else { 2 }), |length| Some(2 * length));
        for length in lengths.take_while(|&length| length <= known) {
            let mut eisenstein = relation(length)?;
            if e == 1 {
                eisenstein.fill(BigInt::ZERO);
                eisenstein[0] = -self.prime();
            }
            let seed = found.row(1).iter().map(Coefficient::lift).collect::<Result<_>>()?;
            let rough =
                Presentation { unramified: unramified.clone(), eisenstein, polynomial: exact.clone(), seed };
            if rough.is_sound(self)
                && let Some(field) = self.presented(rough.clone())?
                && let Some(disc) = field.seed_disc()?
            {
                // The shortest seed makes the presentation the same for any number of digits.
                let seed = disc.root.coordinates().iter().map(Padic::lift).collect::<Result<_>>()?;
                let tower = Tower::new(&self.parent, Presentation { seed, ..rough });
                tower.seed_disc.get_or_init(|| [disc.level, disc.slope, disc.height]);
                return Ok(Some(Self { parent: Parent::extension(tower), ..field }));
            }
        }
        Ok(None)
    }

    pub(crate) fn extended(&self, f: &Polynomial) -> Result<Self> {
        if self.is_extension() {
            fail!(
                InvalidInput,
                "{} is an extension already: extend Q_{} by one polynomial for the whole field",
                self.name(),
                self.prime()
            );
        }
        let degree = limits::field_degree(f.degree().unwrap_or(0))?;
        crate::number::checked_digits(&self.parent, self.digits as i128 * degree as i128)?;
        if let Some(presentation) = self.plain_presentation(f) {
            return Ok(self.presented(presentation)?.expect("the generator is a root"));
        }
        if f.numerators == [BigInt::ZERO, f.leading().numer().clone()] {
            fail!(
                InvalidInput,
                "the root of {f} is 0, which generates nothing: for Q_{} itself, take x - 1",
                self.prime()
            );
        }
        let factors = f.factors(&self.widened(self.digits.min(8)))?;
        if factors.len() > 1 || factors[0].1 > 1 {
            let written = |(factor, multiplicity): &(crate::polynomial::Factor, usize)| match multiplicity {
                1 => format!("\n    {}", brief(&factor.short_text())),
                _ => format!("\n    {}, {multiplicity} times", brief(&factor.short_text())),
            };
            let listed: String = factors.iter().take(12).map(written).collect();
            let more = if factors.len() > 12 { "\n    ..." } else { "" };
            fail!(
                InvalidInput,
                "{} is reducible over Q_{}, so it defines no field. Its factors are{listed}{more}",
                brief(f),
                self.prime()
            );
        }
        let first = (FIRST_BITS / self.radix().bits_per_digit()).to_size() + 4;
        self.with_more_digits(first, |digits| match self.searched(f, digits) {
            Ok(Some(field)) => Ok(Attempt::Done(field)),
            Ok(None) | Err(Error::NotEnoughPrecision(_)) => Ok(Attempt::Lacks(0)),
            Err(other) => Err(other),
        })
    }

    /// The disc around the generator in which no other root lies.
    pub(super) fn seed_disc(&self) -> Result<Option<Disc>> {
        let tower = self.tower();
        let seed = |digits: usize| {
            let base = self.prime_field().widened(digits.div_ceil(tower.e) + 1);
            let coordinate =
                |x: &BigRational| if x.is_zero() { Coefficient::ZERO } else { base.rational(x).into() };
            self.as_ball(
                &self.with_coordinates(&Vec::from_iter(tower.presentation.seed.iter().map(coordinate))),
            )
        };
        let bits =
            tower.presentation.seed.iter().map(|x| x.numer().bits() + x.denom().bits()).max().unwrap_or(0);
        let length = (bits as f64 / self.radix().bits_per_digit()).to_size() + 2;
        if let Some(&[level, slope, height]) = tower.seed_disc.get() {
            return Ok(Some(Disc { root: seed(length * tower.e).padded_to(level), level, slope, height }));
        }
        let (f, first) = (&tower.presentation.polynomial, (length + 8) * tower.e);
        let found = self.with_more_digits(first, |digits| {
            // A stored seed may lie as near to two roots, which no digits would settle.
            if seed(digits).is_zero() || digits / first >= 64 * tower.degree() {
                return Ok(Attempt::Done(None));
            }
            match Disc::around(&f.embedded_in(&self.widened(digits)), &seed(digits)) {
                Err(Error::NotEnoughPrecision(_)) => Ok(Attempt::Lacks(2 * digits)),
                found => found.map(Attempt::Done),
            }
        })?;
        Ok(found.inspect(|disc| _ = tower.seed_disc.set([disc.level, disc.slope, disc.height])))
    }
}

impl Presentation {
    /// Whether the sizes fit, u is irreducible modulo p, and E is Eisenstein.
    pub(crate) fn is_sound(&self, base: &Qp) -> bool {
        let (f, p, residues) = (self.unramified.len(), base.prime(), base.residue_field().prime);
        let fits =
            f > 0 && self.eisenstein.len().is_multiple_of(f) && self.eisenstein.len() == self.seed.len();
        fits && (1..=limits::FIELD_DEGREE).contains(&self.seed.len())
            && self.eisenstein.iter().all(|term| (term % &p).is_zero())
            && self.eisenstein[..f].iter().any(|term| !(term % (&p * &p)).is_zero())
            && (self.eisenstein.len() > f
                || self.eisenstein[0] == -&p && self.eisenstein[1..].iter().all(Zero::is_zero))
            && residue::is_irreducible(
                &residues,
                &residues.reduce(&[&self.unramified[..], &[BigInt::one()]].concat()),
            )
    }
}
