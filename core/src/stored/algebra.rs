//! The stored forms of what has p-adic parts. Its numbers share one field, and so are stored as coordinates.

use super::numbers::{StoredUnit, fraction};
use super::stored_as;
use super::studies::agreeing;
use crate::error::{Result, fail};
use crate::exact::Polynomial;
use crate::formula::PrecisionTrace;
use crate::iteration::{FactorComparison, FactorLifting, FactorTrace, Method};
use crate::limits;
use crate::linear::PadicMatrix;
use crate::notation::fraction_text;
use crate::number::{Coefficient, Qp};
use crate::polynomial::{Factor, NewtonPolygon, PadicPolynomial};
use crate::series::{PowerSeries, Tail};

/// The coordinates of a term over Q_p. An exact 0 has none.
type Term = Vec<StoredUnit>;

fn written(terms: &[impl crate::number::MaybeZero]) -> Vec<Term> {
    terms.iter().map(|term| term.ball().map_or(Vec::new(), StoredUnit::coordinates)).collect()
}

fn read_terms(field: &Qp, terms: &[Term]) -> Result<Vec<Coefficient>> {
    let term = |term: &Term| {
        if term.is_empty() {
            Ok(Coefficient::ZERO)
        } else {
            StoredUnit::number(term, field).map(Coefficient::from)
        }
    };
    terms.iter().map(term).collect()
}

stored_as!(
    PadicPolynomial,
    StoredPadicPolynomial,
    PadicPolynomial { field: Qp, coefficients: Vec<Term> },
    |f| (f.field(), written(&f.terms)),
    |stored| {
        limits::degree(stored.coefficients.len().saturating_sub(1))?;
        Ok(PadicPolynomial::of(&stored.field, read_terms(&stored.field, &stored.coefficients)?))
    }
);

stored_as!(
    Factor,
    StoredFactor,
    Factor { polynomial: PadicPolynomial, ramification_index: usize },
    |factor| (factor.to_polynomial(), factor.ramification_index()),
    |stored| {
        let (polynomial, ramification) = (stored.polynomial, stored.ramification_index);
        // So few digits may no longer prove it irreducible, but they must not prove anything else.
        let fits = polynomial
            .degree()
            .is_some_and(|degree| degree > 0 && ramification > 0 && degree % ramification == 0);
        let agrees = |found: Vec<(Factor, usize)>| matches!(&found[..], [(own, 1)] if own.ramification == ramification);
        if !fits || polynomial.leading() != 1 || !polynomial.factors().map_or(true, agrees) {
            fail!(InvalidInput, "`polynomial` is not monic and irreducible with this `ramification_index`");
        }
        Ok(Factor { polynomial, ramification })
    }
);

stored_as!(
    PadicMatrix,
    StoredPadicMatrix,
    PadicMatrix { field: Qp, rows: Vec<Vec<Term>> },
    |a| (a.field(), a.entries.chunks(a.width).map(written).collect()),
    |stored| PadicMatrix::of(&stored.field, stored.rows.iter().map(|row| read_terms(&stored.field, row)).collect::<Result<_>>()?)
);

stored_as!(
    PowerSeries,
    StoredPowerSeries,
    PowerSeries { field: Qp, coefficients: Vec<Term>, bounds: Option<Vec<[String; 2]>> },
    |f| (
        f.field(),
        written(&f.terms),
        (!f.is_polynomial()).then(|| f.tail.lines().iter().map(|(r, c)| [fraction_text(&-r), fraction_text(c)]).collect()),
    ),
    |stored| {
        let line = |[slope, offset]: &[String; 2]| Ok((-fraction(slope, "bounds")?, fraction(offset, "bounds")?));
        let tail = stored.bounds.map_or(Ok(Tail::Zero), |lines| lines.iter().map(line).collect::<Result<_>>().map(Tail::Lines))?;
        stored.field.require_terms(stored.coefficients.len())?;
        PowerSeries::of(&stored.field, read_terms(&stored.field, &stored.coefficients)?, tail)
    }
);

stored_as!(
    NewtonPolygon,
    StoredNewtonPolygon,
    NewtonPolygon { text: String },
    |polygon| (polygon.to_string(),),
    |stored| stored.text.parse()
);

stored_as!(
    FactorLifting,
    StoredFactorLifting,
    FactorLifting { f: Polynomial, start: Polynomial, field: Qp },
    |lifting| (lifting.polynomial(), lifting.start(), lifting.field()),
    |stored| FactorLifting::new(&stored.f, &stored.start, &stored.field)
);

stored_as!(
    FactorTrace,
    StoredFactorTrace,
    FactorTrace { lifting: FactorLifting, method: Method, correct_digits: Vec<i64> },
    |trace| (trace.lifting(), trace.method(), trace.correct_digits()),
    |stored| agreeing(stored.lifting.run(stored.method)?, |trace| trace.correct_digits() == stored.correct_digits, "`correct_digits`")
);

stored_as!(
    FactorComparison,
    StoredFactorComparison,
    FactorComparison { traces: Vec<FactorTrace> },
    |comparison| (comparison.traces(),),
    |stored| FactorComparison::new(stored.traces)
);

stored_as!(
    PrecisionTrace,
    StoredPrecisionTrace,
    PrecisionTrace { formula: String, field: Qp, inputs: Vec<Term>, steps: Option<usize> },
    |trace| (trace.formula(), trace.field(), written(&trace.inputs), trace.steps),
    |stored| {
        let inputs = Vec::from_iter(read_terms(&stored.field, &stored.inputs)?.iter().map(|x| stored.field.as_ball(x)));
        match stored.steps {
            Some(steps) => stored.field.precision_of_recurrence(&stored.formula, inputs, steps),
            None => stored.field.precision_of_formula(&stored.formula, inputs),
        }
    }
);
