//! An equation that is no polynomial, and its simple roots, each proved to be alone in a disc.

use super::{LocalForm, Model, Models};
use crate::error::{Error, Result};
use crate::infinity::Finite;
use crate::number::{Attempt, Coefficient, Padic, Qp};
use crate::operators::debug_as_display;
use crate::program::{Arithmetic, Balls, Jets, Program};
use crate::residue::{FiniteField, Residue};
use crate::size::ToSize;
use std::collections::VecDeque;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The search for roots looks at so many discs, none smaller than this, and splits one into so many.
const MOST_DISCS: usize = 2000;
const DEEPEST: i64 = 40;
const MOST_CHILDREN: usize = 1000;
const TERMS: usize = 8;
/// Past these guard digits, it is the formula's inexact constants that hold no more.
const GUARD_FOR_BALLS: usize = 1000;
/// Past these guard digits, a divisor with no digit is taken to be exactly 0.
const GUARD_FOR_A_POLE: usize = 1 << 20;

/// An equation as it was typed for [`super::Problem::formula`].
#[derive(Clone)]
pub struct Expression(Arc<Parts>);

struct Parts {
    text: String,
    program: Program,
    has_right_side: bool,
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
    pub(crate) fn new(text: &str, program: Program, has_right_side: bool) -> Self {
        Self(Arc::new(Parts { text: text.trim().into(), program, has_right_side, searched: OnceLock::new() }))
    }

    /// Whether it was written with `=`, and not as a formula that is to be 0.
    pub(crate) fn has_right_side(&self) -> bool {
        self.0.has_right_side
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
        let balls = Balls(x.field_with(digits));
        Ok(balls.0.as_ball(&self.0.program.value(&balls, &[x.clone().into()], &mut ())?))
    }

    /// Newton's correction f/f′ at an exact point.
    fn correction(&self, x: &Coefficient, field: Qp) -> Result<Coefficient> {
        let balls = Balls(field);
        let f = self.taylor(&balls, x, 2)?;
        balls.div(&f[0], &f[1])
    }

    /// f on the disc, around its exact centre.
    fn model(&self, disc: &Padic) -> Option<Model> {
        let (level, digits) =
            (disc.precision(), 64 + 4 * disc.precision().unsigned_abs().to_size() + disc.digits);
        let centre = Coefficient::from(disc.clone()).lifted(digits);
        let models = Models::new(centre, 0, disc.field_with(digits), TERMS, [level, level]);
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
        let is_known = |&(k, term): &(i64, &Padic)| Finite(k) < model.sound && !term.is_zero();
        match largest[..] {
            [.., last @ (1, slope)] if is_known(&last) => {
                Finding::Root(Isolated { disc: disc.clone(), slope: slope.valuation })
            }
            [.., (degree, _)] if largest.iter().all(is_known) => {
                let residues = disc.field().residue_field();
                let mut reduced = vec![residues.element(&[]); degree.to_size() + 1];
                largest.iter().for_each(|&(k, term)| reduced[k.to_size()] = term.first_residue());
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
            let mut searches = (0..5).map(|size| self.search_disc(Padic::zero(&field.parent, -size)));
            searches.find(|found| !found.is_empty()).unwrap_or_default()
        })
    }

    /// The root that Newton's method is proved to reach from x, within `steps` steps.
    pub(crate) fn root_near(&self, x: &Padic, steps: usize) -> Option<Isolated> {
        let (field, mut x) = (x.field(), Coefficient::from(x.clone()));
        for _ in 0..=steps {
            let digits = x.ball().map_or(0, |x| x.digits).clamp(64, 1024);
            x = x.lifted(digits);
            let correction = self.correction(&x, field.widened(digits)).ok()?;
            let level = correction.order().capped(x.ball().map_or(DEEPEST, |x| x.precision() - 8));
            if level.abs() < 10_000
                && let Finding::Root(root) = self.examine(&field.with_error(&x, level))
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
            let doubled = 2 * known.precision() - level + 1;
            let wanted = if known.is_zero() { doubled } else { doubled.min(known.valuation + digits as i64) };
            // Any point of the ball will do, and a formula may have no value at 0.
            let point =
                if known.is_zero() { known.field().monomial(&[1], known.precision()) } else { known.clone() };
            let next = known.field().with_more_digits(guard, |own| {
                guard = own;
                let working = wanted + guard as i64 + root.slope.abs();
                let field = known.field_with((working - known.valuation.min(0)).max(guard as i64).to_size());
                let x = Coefficient::from(point.padded_to(working));
                let next = self.correction(&x, field).and_then(|correction| x.checked_sub(&correction));
                match next.map(|next| known.field().with_error(&next, wanted)) {
                    Ok(next) if next.precision() == wanted => Ok(Attempt::Done(next)),
                    Ok(next) if guard > GUARD_FOR_BALLS && !self.0.program.balls.is_empty() => {
                        Ok(Attempt::Done(next))
                    }
                    Err(error) if guard > GUARD_FOR_A_POLE => Err(error),
                    _ => Ok(Attempt::Lacks(2 * guard)),
                }
            })?;
            if next.precision() < wanted {
                return Ok(known.or_sharper(next));
            }
            known = next;
        }
        Ok(if known.is_zero() { known.truncate(digits as i64) } else { known.padded(digits) })
    }
}

impl Isolated {
    pub(crate) fn holds(&self, x: &Padic) -> bool {
        x.padded_to(self.disc.precision()) == self.disc
    }

    /// The terms after the linear one are smaller on the disc, so no larger at its level.
    pub(crate) fn shape(&self, scale: i64) -> LocalForm {
        LocalForm {
            offset: self.slope + scale,
            radius: Some(i128::from(self.disc.precision() - scale).into()),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text)
    }
}
debug_as_display!(Expression);
