//! An equation that is no polynomial, and its simple roots, each proved to be alone in a disc.

use super::{Model, Models, Shape};
use crate::error::{Error, Result, brief, fail};
use crate::number::{Padic, Qp};
use crate::operators::debug_as_display;
use crate::program::{Arithmetic, Balls, Jets, Program};
use crate::residue::{Finite, Residue};
use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The search for roots looks at so many discs, none smaller than this, and splits one into so many.
const MOST_DISCS: usize = 2000;
const DEEPEST: i64 = 40;
const MOST_CHILDREN: usize = 1000;
const TERMS: usize = 8;

/// An equation as it was typed for [`super::Problem::formula`].
#[derive(Clone)]
pub struct Expression(Arc<Parts>);

struct Parts {
    text: String,
    program: Program,
    searched: OnceLock<Vec<Isolated>>,
}

/// A disc with one root ξ, on all of which v(f(x)) = slope + v(x − ξ).
#[derive(Clone, Debug)]
pub(crate) struct Isolated {
    pub(crate) disc: Padic,
    slope: i64,
}

enum Finding {
    Root(Isolated),
    /// The next digits that a root can have.
    Digits(Vec<Residue>),
    Nothing,
}

impl Expression {
    pub(crate) fn new(text: &str, program: Program) -> Self {
        Self(Arc::new(Parts { text: text.trim().into(), program, searched: OnceLock::new() }))
    }

    pub(crate) fn taylor<A: Arithmetic>(
        &self,
        arithmetic: &A,
        x: &A::Number,
        count: usize,
    ) -> Result<Vec<A::Number>> {
        let variable = [x.clone(), arithmetic.one()][..count.min(2)].to_vec();
        let mut terms =
            self.0.program.value(&Jets { terms: arithmetic, length: count }, &[variable], &mut ())?;
        terms.resize_with(count, || arithmetic.integer(&0.into()));
        Ok(terms)
    }

    /// f(x), for all of the ball x.
    pub(crate) fn at(&self, x: &Padic, digits: usize) -> Result<Padic> {
        self.0.program.value(&Balls(x.field_with(digits)), std::slice::from_ref(x), &mut ())
    }

    /// f on the disc, around its exact centre.
    fn model(&self, disc: &Padic) -> Option<Model> {
        let (level, digits) =
            (disc.precision(), 64 + 4 * disc.precision().unsigned_abs() as usize + disc.digits);
        let centre = if disc.is_zero() { Balls(disc.field()).zero() } else { disc.padded(digits) };
        let models = Models::new(centre, 0, digits, TERMS, [level, level]);
        let model =
            self.0.program.value(&models, &[models.variable()], &mut ()).and_then(|f| models.whole(&f));
        model.ok().filter(|model| model.from <= level && model.order >= 0 && !models.needs_top.get())
    }

    /// The terms that are largest on the disc tell its roots (Strassman).
    fn examine(&self, disc: &Padic) -> Finding {
        let Some(model) = self.model(disc) else { return Finding::Nothing };
        let size = |(k, term): (i64, &Padic)| {
            i128::from(term.valuation) + i128::from(k) * i128::from(disc.precision())
        };
        let least = model.parts().map(size).min();
        let largest: Vec<(i64, &Padic)> = model.parts().filter(|&part| Some(size(part)) == least).collect();
        let is_known = |&(k, term): &(i64, &Padic)| k < model.sound && !term.is_zero();
        match largest[..] {
            [.., last @ (1, slope)] if is_known(&last) => {
                Finding::Root(Isolated { disc: disc.clone(), slope: slope.valuation })
            }
            [.., (degree, _)] if largest.iter().all(is_known) => {
                let residues = disc.field().residue_field();
                let mut reduced = vec![residues.element(&[]); degree as usize + 1];
                largest.iter().for_each(|&(k, term)| reduced[k as usize] = term.first_residue());
                Finding::Digits(residues.roots(&reduced))
            }
            _ => Finding::Nothing,
        }
    }

    fn search_disc(&self, whole: Padic) -> Vec<Isolated> {
        let (mut pending, mut found) = (VecDeque::from([whole]), Vec::new());
        for _ in 0..MOST_DISCS {
            let Some(disc) = pending.pop_front() else { break };
            let level = disc.precision();
            let child = |digit: Residue| disc.padded_to(level + 1) + disc.field().monomial(&digit, level);
            match self.at(&disc, 64) {
                Ok(value) if !value.is_zero() => continue,
                Err(Error::Diverges(_) | Error::NoRoot(_)) => continue,
                _ => {}
            }
            match self.examine(&disc) {
                Finding::Root(root) => found.push(root),
                _ if level == DEEPEST => {}
                Finding::Digits(digits) => {
                    digits.into_iter().for_each(|digit| pending.push_front(child(digit)))
                }
                Finding::Nothing if pending.len() > MOST_DISCS => {}
                Finding::Nothing => {
                    pending.extend(disc.field().residue_field().elements().take(MOST_CHILDREN).map(child))
                }
            }
        }
        found
    }

    /// The roots that a search of Z_p finds; if none, those of a few larger discs.
    pub(crate) fn searched(&self, field: &Qp) -> &[Isolated] {
        self.0.searched.get_or_init(|| {
            let mut searches = (0..5).map(|size| self.search_disc(Padic::zero(&field.radix, -size)));
            searches.find(|found| !found.is_empty()).unwrap_or_default()
        })
    }

    /// The root that Newton's method is proved to reach from x, within `steps` steps.
    pub(crate) fn root_near(&self, x: &Padic, steps: usize) -> Option<Isolated> {
        let mut x = x.clone();
        for _ in 0..=steps {
            let balls = Balls(x.field_with(x.digits.clamp(64, 1024)));
            x = if x.is_zero() { balls.zero() } else { x.padded(balls.0.digits) };
            let f = self.taylor(&balls, &x, 2).ok()?;
            let correction = f[0].checked_div(&f[1]).ok()?;
            let level = correction.valuation.min(if x.is_zero() { DEEPEST } else { x.precision() - 8 });
            if level.abs() < 10_000
                && let Finding::Root(root) = self.examine(&x.truncate(level))
            {
                return Some(root);
            }
            x = x.checked_sub(&correction).ok()?;
        }
        None
    }

    /// The root to `digits` significant digits, or to as many as the equation's constants determine.
    pub(crate) fn refined(&self, root: &Isolated, digits: usize) -> Result<Padic> {
        let (level, mut known, mut guard) = (root.disc.precision(), root.disc.clone(), 16);
        while known.digits < digits && !(known.is_zero() && known.precision() >= digits.max(64) as i64) {
            let most = if known.is_zero() { i64::MAX } else { known.valuation + digits as i64 };
            let wanted = (2 * known.precision() - level + 1).min(most);
            let working = wanted + guard + root.slope.abs();
            let balls = Balls(known.field_with((working - known.valuation.min(0)).max(guard) as usize));
            // Any point of the ball will do, and a formula may have no value at 0.
            let point =
                if known.is_zero() { &known.field().monomial(&[1], known.precision()) } else { &known };
            let x = point.padded_to(working);
            let next = self.taylor(&balls, &x, 2).and_then(|f| x.checked_sub(f[0].checked_div(&f[1])?));
            match next.map(|next| next.truncate(wanted)) {
                Ok(next) if next.precision() == wanted => known = next,
                Ok(next) if guard > 1000 && !self.0.program.balls.is_empty() => {
                    return Ok(if next.precision() > known.precision() { next } else { known });
                }
                _ if guard > 1 << 20 => {
                    fail!(NotEnoughPrecision, "{} loses too many digits near {}", brief(self), known.name())
                }
                _ => guard *= 4,
            }
        }
        Ok(if known.is_zero() { known.truncate(digits as i64) } else { known.padded(digits) })
    }
}

impl Isolated {
    pub(crate) fn holds(&self, x: &Padic) -> bool {
        x.padded_to(self.disc.precision()) == self.disc
    }

    /// The terms after the linear one are smaller on the disc, so no larger at its level.
    pub(crate) fn shape(&self, scale: i64) -> Shape {
        Shape { offset: self.slope + scale, radius: Some(i128::from(self.disc.precision() - scale).into()) }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text)
    }
}
debug_as_display!(Expression);
