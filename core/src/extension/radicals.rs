//! nth roots in an extension. With n = pᵏ·m for an m prime to p, they are the mth roots of k successive pth roots.

use crate::error::{Error, Result, brief, fail};
use crate::integer::{doublings, prime_power_in, word_valuation};
use crate::limits;
use crate::number::{Coefficient, Padic, PowerTest, power_name};
use crate::polynomial::PadicPolynomial;
use crate::residue::{FiniteField, Residue};
use crate::size::ToSize;
use crate::watch::Stage;

/// What the nth roots of a number are made of.
struct Radicals {
    /// The part m of n that is prime to p.
    tame: u64,
    /// The roots of degree n/m.
    wild: Vec<Padic>,
    /// The first digits of the nth roots, each `turn` times the one before.
    firsts: Vec<Residue>,
    /// A root of unity in the residue field.
    turn: Residue,
}

/// The key by which digits are sorted: their coefficients, highest first.
fn rank_of_digit(digit: &Residue) -> Vec<u64> {
    digit.iter().rev().copied().collect()
}

impl Padic {
    /// The nth root with this first digit, by Newton's iteration. Either p ∤ n, or n = p and e < p − 1: then the
    /// digit determines the root, and every step gains.
    fn root_from_digit(&self, n: u64, digit: &Residue) -> Result<Self> {
        let field = self.field();
        let first = field.monomial(digit, self.valuation / n as i64);
        doublings(self.digits - field.order_of(n).to_size()).try_fold(first, |root, digits| {
            let mut root = root.padded(digits);
            while let error = self.checked_div(root.checked_pow(n as i64)?)?.checked_sub(1)?
                && !error.is_zero()
            {
                root = root.checked_mul(error.checked_div(n)?.checked_add(1)?)?.padded(digits);
            }
            Ok(root)
        })
    }

    fn pth_roots(&self) -> Result<Vec<Self>> {
        let (field, p, e) = (self.field(), self.p(), self.field().ramification_index());
        if p - 1 <= e as u64 {
            let mut terms = vec![Coefficient::ZERO; p.to_size() + 1];
            (terms[0], terms[p.to_size()]) =
                ((-self).into(), field.widened(self.digits + 2 * e + 1).word(1).into());
            return PadicPolynomial::of(&field, terms).roots();
        }
        // Here the pth powers of the units that are 1 modulo π are those that are 1 modulo pπ, each once.
        let digit =
            field.residue_roots(&self.first_residue(), p).expect("the pth power is an automorphism").first;
        let power = field.monomial(&digit, self.valuation / p as i64).checked_pow(p as i64)?;
        match (power == *self, self.digits > e) {
            (false, _) => Ok(Vec::new()),
            (true, true) => Ok(vec![self.root_from_digit(p, &digit)?]),
            (true, false) => fail!(NotEnoughPrecision, "a pth power takes {} digits to tell", e + 1),
        }
    }

    /// `None` if there is no nth root.
    fn radicals(&self, n: u64) -> Result<Option<Radicals>> {
        if n > limits::DEGREE as u64 {
            fail!(TooLarge, "the degree {n} is past the limit of 10,000");
        }
        let field = self.field();
        let undecided = || {
            let (number, power) = (brief(self), power_name(n));
            Error::NotEnoughPrecision(format!(
                "{number} may or may not be {power} in {}: its digits cannot tell",
                field.name()
            ))
        };
        if self.is_zero() {
            return Err(undecided());
        }
        let Some(digits) =
            field.residue_roots(&self.first_residue(), n).filter(|_| self.valuation % n as i64 == 0)
        else {
            return Ok(None);
        };
        let mut wild = vec![self.clone()];
        for _ in 0..word_valuation(n, self.p()) {
            wild = match wild.iter().map(Self::pth_roots).collect::<Result<Vec<_>>>() {
                Err(Error::NotEnoughPrecision(_)) => return Err(undecided()),
                roots => roots?.concat(),
            };
        }
        let residues = field.residue_field();
        let firsts =
            std::iter::successors(Some(digits.first), |last| Some(residues.times(last, &digits.turn)));
        let (firsts, tame) = (firsts.take(digits.count.to_size()).collect(), n / prime_power_in(n, self.p()));
        Ok((!wild.is_empty()).then_some(Radicals { tame, wild, firsts, turn: digits.turn }))
    }

    pub(crate) fn first_root_in_tower(&self, n: u64) -> Result<Option<Self>> {
        let Some(Radicals { tame, wild, firsts, .. }) = self.radicals(n)? else { return Ok(None) };
        let first = firsts.into_iter().min_by_key(rank_of_digit).expect("there is a root");
        let mut roots =
            wild.iter().map(|own| own.root_from_digit(tame, &first)).collect::<Result<Vec<_>>>()?;
        roots.sort_by_cached_key(Self::rank);
        Ok(roots.into_iter().next())
    }

    pub(crate) fn roots_in_tower(&self, n: u64) -> Result<Vec<Self>> {
        let Some(Radicals { tame, wild, firsts, turn }) = self.radicals(n)? else { return Ok(Vec::new()) };
        if firsts.len() * wild.len() > 2 {
            self.field().require_room(firsts.len() * wild.len(), "these roots")?;
        }
        let turn = self.field().word(1).root_from_digit(tame, &turn)?;
        let mut alike =
            wild.iter().map(|own| own.root_from_digit(tame, &firsts[0])).collect::<Result<Vec<_>>>()?;
        let (stage, mut families) = (Stage::new("roots", firsts.len() as u64), Vec::new());
        for first in &firsts {
            stage.reached(families.len() as u64);
            // Only roots with one first digit need their later ones compared, which is dear.
            alike.sort_by_cached_key(Self::rank);
            families.push((rank_of_digit(first), alike.clone()));
            alike = alike.iter().map(|root| root.checked_mul(&turn)).collect::<Result<_>>()?;
        }
        families.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(families.into_iter().flat_map(|family| family.1).collect())
    }

    pub(crate) fn test_power_in_tower(&self, n: u64) -> PowerTest {
        let (field, power) = (self.field(), power_name(n));
        let deciding = self.truncate(self.valuation + 2 * field.order_of(n) + 1);
        let count = |own: Radicals| own.firsts.len() * own.wild.len();
        let reason = match deciding.radicals(n).map(|radicals| radicals.map_or(0, count)) {
            Err(undecided) => return PowerTest::new(None, undecided.to_string()),
            Ok(count @ 1..) => {
                return PowerTest::new(
                    Some(true),
                    format!("{} is {power} in {}, which has {count} of its roots", self.name(), field.name()),
                );
            }
            Ok(_) if self.valuation % n as i64 != 0 => {
                let step = crate::number::Valuation::ratio(n as i64, field.parent.ramification(), true);
                format!("its valuation {} is not a multiple of {step}", self.valuation())
            }
            Ok(_) if field.residue_roots(&self.first_residue(), n).is_none() => {
                format!("its first digit is not {power} in the residue field")
            }
            Ok(_) => format!(
                "the first digit of a root can be found, but not all the next, as {} divides {n}",
                self.p()
            ),
        };
        PowerTest::new(Some(false), format!("{} is not {power} in {}: {reason}", self.name(), field.name()))
    }
}
