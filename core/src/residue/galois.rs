//! Finite fields that are built in steps, each by an irreducible polynomial over the last.

use super::{FiniteField, Residues};
use smallvec::SmallVec;
use std::sync::Arc;

/// The coordinates of an element over F_p. Those over the field below stand side by side.
pub(crate) type Residue = SmallVec<[u64; 4]>;

enum Modulus {
    OverPrime(Vec<u64>),
    Over(Galois, Vec<Residue>),
}

#[derive(Clone)]
pub(crate) struct Galois {
    pub(crate) prime: Residues,
    degree: usize,
    modulus: Option<Arc<Modulus>>,
}

impl Galois {
    /// F_p[t] modulo a monic irreducible polynomial.
    pub(crate) fn new(prime: Residues, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        Self { prime, degree, modulus: (degree > 1).then(|| Arc::new(Modulus::OverPrime(modulus.to_vec()))) }
    }

    pub(crate) fn extended(&self, modulus: &[Residue]) -> Self {
        match (self.degree, modulus.len() - 1) {
            (_, 1) => self.clone(),
            (1, _) => Self::new(self.prime, &modulus.concat()),
            (below, own) => Self {
                prime: self.prime,
                degree: below * own,
                modulus: Some(Arc::new(Modulus::Over(self.clone(), modulus.to_vec()))),
            },
        }
    }

    /// An element of a field that extends this one by one step, as a polynomial over it.
    pub(crate) fn parts(&self, above: &[u64]) -> Vec<Residue> {
        self.trim(above.chunks(self.degree).map(Residue::from_slice).collect())
    }

    /// The elements, counted in base p.
    pub(crate) fn elements(&self) -> impl Iterator<Item = Residue> + use<> {
        let (p, degree) = (self.p(), self.degree);
        let words = move |count: u64| {
            std::iter::successors(Some(count), move |rest| Some(rest / p)).map(move |rest| rest % p)
        };
        let size = num_traits::checked_pow(p, degree);
        (0..)
            .take_while(move |&count| size.is_none_or(|size| count < size))
            .map(move |count| words(count).take(degree).collect())
    }

    /// The distinct roots in order, each with its multiplicity.
    pub(crate) fn roots_with_multiplicity(&self, f: &[Residue]) -> Vec<(Residue, usize)> {
        let words = if self.degree == 1 { f.concat() } else { Vec::new() };
        let count = |root: &Residue| {
            if self.degree == 1 {
                self.prime.multiplicity(&words, &root[0])
            } else {
                self.multiplicity(f, root)
            }
        };
        self.roots(f).into_iter().map(|root| (root.clone(), count(&root))).collect()
    }

    /// The distinct roots, in order.
    pub(crate) fn roots(&self, f: &[Residue]) -> Vec<Residue> {
        match self.degree {
            1 => self.prime.roots(&f.concat()).into_iter().map(|root| self.element(&[root])).collect(),
            _ => super::roots(self, f),
        }
    }
}

impl FiniteField for Galois {
    type Element = Residue;

    fn p(&self) -> u64 {
        self.prime.p()
    }

    fn degree(&self) -> usize {
        self.degree
    }

    fn element(&self, words: &[u64]) -> Residue {
        (0..self.degree).map(|index| words.get(index).map_or(0, |&word| self.prime.0.reduce(word))).collect()
    }

    fn is_zero(&self, a: &Residue) -> bool {
        a.iter().all(|&word| word == 0)
    }

    fn minus(&self, a: &Residue, b: &Residue) -> Residue {
        a.iter().zip(b).map(|(a, b)| self.prime.minus(a, b)).collect()
    }

    fn times(&self, a: &Residue, b: &Residue) -> Residue {
        match self.modulus.as_deref() {
            None => self.element(&[self.prime.times(&a[0], &b[0])]),
            Some(Modulus::OverPrime(modulus)) => self.element(&self.prime.mul_mod(a, b, modulus)),
            Some(Modulus::Over(below, modulus)) => {
                self.element(&below.mul_mod(&below.parts(a), &below.parts(b), modulus).concat())
            }
        }
    }

    fn reciprocal(&self, a: &Residue) -> Residue {
        let words = match self.modulus.as_deref() {
            None => Some(vec![self.prime.reciprocal(&a[0])]),
            Some(Modulus::OverPrime(modulus)) => self.prime.div_mod(&[1], a, modulus),
            Some(Modulus::Over(below, modulus)) => {
                below.div_mod(&[below.element(&[1])], &below.parts(a), modulus).map(|parts| parts.concat())
            }
        };
        self.element(&words.expect("it is not zero"))
    }
}
