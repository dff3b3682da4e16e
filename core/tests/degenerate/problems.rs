//! Degenerate problems, and methods to run on them.

use crate::balls::{Inexact, over_q, points, polynomial_text};
use crate::common::perturbed;
use crate::generate::{Field, element, nonzero, number, pick, polynomial};
use fastrand::Rng;
use padic_core::{Error, Iteration, Method, Problem, poly};
use std::fmt;

/// The digits in base p that a sharp problem has beyond the case's own.
pub const MORE_DIGITS: usize = 40;

pub enum Equation {
    Polynomial(String),
    Inexact(Inexact),
    Inverse(String),
    Root(String, usize),
    Formula(String),
}

pub struct Case {
    pub field: Field,
    pub equation: Equation,
    /// The text of the root that makes the equation degenerate.
    pub root: String,
    pub method: Method,
}

fn formula(random: &mut Rng, p: u64) -> (String, String) {
    let (r, c, m) = (number(random, p), nonzero(random, p), random.usize(1..4));
    let (e, small) = (format!("(x - ({r}))"), p * p);
    let text = match random.usize(..11) {
        0 => format!("{e}/(x - ({r}) - ({c}))"),
        1 => format!("1/({e} + ({c})) = 1/({c})"),
        2 => format!("exp({small}*{e}) = 1"),
        3 => format!("log(1 + {p}*{e}) + {e}^{}", m + 1),
        4 => format!("sqrt(1 + {}*{e}) = 1", small * p),
        5 => format!("{e}*exp({small}*{e}^{m})"),
        6 => format!("{e}*(x^2 + 1/({c}))/(1 + {e}^{m})"),
        7 => return (format!("1/x^{m} = 1/({c})^{m}"), c.to_string()),
        // With few digits, a start at the pole has all those of the root.
        8 | 9 => {
            let (pole, gap) = (random.u64(..small), p.pow(random.u32(1..5)));
            return (format!("1/(x - {pole}) = 1/{gap}"), (pole + gap).to_string());
        }
        _ => return (format!("({p}*x - 1)/(x - {m})"), format!("1/{p}")),
    };
    (text, r.to_string())
}

/// Among them are steps that ignore f, and steps that divide by a monomial.
fn typed(random: &mut Rng, p: u64, root: &str) -> Method {
    let (c, m, e) = (nonzero(random, p), random.usize(1..5), format!("(x - ({root}))"));
    let formulas = [
        format!("x - {m}*f(x)/f'(x)"),
        format!("x - ({c})*f(x)"),
        format!("x - f(x)/f'(x) + ({c})*f(x)^{m}"),
        format!("x - f(x)/(({c})*x^{m})"),
        format!("x - f(x)/{e}^{m}"),
        format!("x - x^{m}*f(x)/(x^{m}*f'(x))"),
        format!("({root}) + ({c})*{e}^{m}"),
        format!("({root}) + {p}*{e}^{}/{e}^2", m + 2),
        format!("({c})*x^{m}"),
        format!("x^{m}/(({c})*x)"),
        format!("u = f(x)/f'(x); x - u - ({c})*u^{m}"),
        format!("x - f(x)/f[x, x + ({c})*f(x)]"),
        "x - f(x)*f'(x)/(f'(x)^2 - f(x)*f''(x))".into(),
        "x - f'(x)/f''(x)".into(),
        "y = x - f(x)/f'(x); y - f(y)/f'(y)".into(),
        "x - f(x)*(x - x')/(f(x) - f(x'))".into(),
    ];
    Iteration::new("Mine", &pick(random, &formulas)).unwrap()
}

pub fn built_in(random: &mut Rng, has_fixed_point_map: bool) -> Method {
    use Method::*;
    let s = random.usize(2..6);
    let methods = [
        Newton,
        Secant,
        Halley,
        Householder(s),
        HouseholderMultiple(s),
        Schroder(s),
        DigitByDigit,
        Steffensen,
        Traub,
        Ostrowski,
        Jarratt,
        Abbasbandy,
        Sidi(s - 1),
    ];
    if has_fixed_point_map && random.bool() {
        return pick(random, &[Newton, Secant, FixedPoint(3), FixedPoint(s)]);
    }
    pick(random, &methods)
}

impl Case {
    fn with_method(random: &mut Rng, field: Field, equation: Equation, root: String) -> Self {
        let method = match random.usize(..3) {
            0 if !root.contains(['a', 'i']) => typed(random, field.p, &root),
            _ => built_in(random, matches!(equation, Equation::Inverse(_) | Equation::Root(..))),
        };
        Self { field, equation, root, method }
    }

    pub fn polynomial(random: &mut Rng, field: Field) -> Self {
        let (terms, root) = polynomial(random, field.p);
        Self::with_method(random, field, Equation::Polynomial(polynomial_text(&terms)), root.to_string())
    }

    pub fn inexact(random: &mut Rng, field: Field) -> Self {
        let (terms, root) = polynomial(random, field.p);
        let equation = Equation::Inexact(Inexact::about(random, field, &terms));
        Self::with_method(random, field, equation, root.to_string())
    }

    /// An inverse or an nth root, where p often divides n.
    pub fn radical(random: &mut Rng, field: Field) -> Self {
        let (root, p) = (element(random, field), field.p as usize);
        let equation = match pick(random, &[0, 0, 1, 2, 2, 3, p, p, 2 * p, 4]) {
            0 => Equation::Inverse(format!("1/({root})")),
            n => Equation::Root(format!("({root})^{n}"), n),
        };
        Self::with_method(random, field, equation, root)
    }

    pub fn formula(random: &mut Rng, field: Field) -> Self {
        let (text, root) = formula(random, field.p);
        Self::with_method(random, field, Equation::Formula(text), root)
    }

    pub fn any(random: &mut Rng) -> Self {
        let field = Field::prime(random);
        pick(random, &[Self::polynomial, Self::inexact, Self::radical, Self::formula])(random, field)
    }

    pub fn problem(&self) -> Result<Problem, Error> {
        let q = self.field.build();
        Ok(match &self.equation {
            Equation::Polynomial(f) => Problem::polynomial(&poly(f)?, &q),
            Equation::Inexact(f) => Problem::inexact(&f.read(), &q),
            Equation::Inverse(a) => Problem::inverse(&q.parse(a)?),
            Equation::Root(a, n) => Problem::root(&q.parse(a)?, *n),
            Equation::Formula(text) => Problem::formula(text, &q)?,
        })
    }

    /// The problem from a start that is near the root, and seldom at it.
    pub fn started(&self, random: &mut Rng) -> Result<Problem, Error> {
        let (q, root) = (self.field.build(), self.field.with_more(MORE_DIGITS).build().parse(&self.root)?);
        let scale = root.valuation().exact().unwrap_or(0);
        Ok(self.problem()?.start(root + q.uniformiser().pow(scale + random.i64(1..4))))
    }

    /// The problem with far more digits, at exact points of its balls.
    pub fn sharp_problems(&self, random: &mut Rng) -> Result<Vec<Problem>, Error> {
        let (q, sharp) = (self.field.build(), self.field.with_more(MORE_DIGITS).build());
        let mut about = |a: &str| Ok::<_, Error>([sharp.parse(a)?, perturbed(random, &q.parse(a)?)]);
        Ok(match &self.equation {
            Equation::Polynomial(f) => vec![Problem::polynomial(&poly(f)?, &sharp)],
            Equation::Inverse(a) => about(a)?.map(|a| Problem::inverse(&a)).into(),
            Equation::Root(a, n) => about(a)?.map(|a| Problem::root(&a, *n)).into(),
            Equation::Formula(text) => vec![Problem::formula(text, &sharp)?],
            Equation::Inexact(f) => {
                let points = points(random, &f.terms, 4);
                Vec::from_iter(points[1..].iter().map(|point| Problem::polynomial(&over_q(point), &sharp)))
            }
        })
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "q = {}; Problem::", self.field)?;
        match &self.equation {
            Equation::Polynomial(text) => write!(f, "polynomial(poly({text:?})?, q)"),
            Equation::Inexact(own) => write!(f, "inexact(q.poly({:?})?, q)", own.text()),
            Equation::Inverse(a) => write!(f, "inverse(q.parse({a:?})?)"),
            Equation::Root(a, n) => write!(f, "root(q.parse({a:?})?, {n})"),
            Equation::Formula(text) => write!(f, "formula({text:?}, q)?"),
        }?;
        write!(f, " near {}, by ", self.root)?;
        match self.method {
            Method::Typed(_) => write!(f, "Iteration::new(\"Mine\", {:?})?", self.method.formula().unwrap()),
            method => write!(f, "Method::{method:?}"),
        }
    }
}
