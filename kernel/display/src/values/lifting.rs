//! The Jordan-Chevalley decomposition, its check and its trace.

use super::formulas::{matrix, polynomial, power, text_of};
use super::numbers::verdict;
use super::rich;
use crate::Plottable;
use crate::page::{Block, Line, Role, View, prose, table};
use padic_core::{Check, JordanChevalley, Lifting, LiftingTrace};
use std::sync::Arc;

fn decomposition_view(parts: &JordanChevalley) -> View {
    let (s, n, d) = (parts.semisimple(), parts.nilpotent(), parts.polynomial());
    let corners = if s.size() > 12 {
        format!(" Only the corners of the ${0} \\times {0}$ matrices are shown.", s.size())
    } else {
        String::new()
    };
    let blocks = vec![
        Block::Line(Line::new("$S =$").and(matrix(&s))),
        Block::Line(Line::new("$N =$").and(matrix(&n))),
        Block::Line(prose!("$D = {}$", polynomial(&d))),
        Block::Caption(prose!(
            "$A = S + N$ and $S = D(A)$. The squarefree part of the characteristic polynomial is $Q = {}$.{corners}",
            polynomial(&parts.squarefree_part())
        )),
    ];
    View::new(blocks).with_text(format!("S = {}\nN = {}\nD = {}", text_of(&s), text_of(&n), text_of(&d)))
}

fn check_view(check: &Check) -> View {
    let nilpotent = check.nilpotency_index().map_or("$N$ is nilpotent".into(), |index| {
        format!("${} = 0$, so $N$ is nilpotent", power("N", index))
    });
    let facts = [
        (check.adds_up(), "$S + N = A$"),
        (check.commutes(), "$SN = NS$"),
        (check.nilpotency_index().is_some(), &nilpotent),
        (check.is_semisimple(), "$Q(S) = 0$, so $S$ is semisimple"),
    ];
    View::new(facts.map(|(holds, fact)| Block::Line(prose!("{} {fact}", verdict(holds)))).into())
}

fn trace_view(trace: &LiftingTrace) -> View {
    let (iterates, valuations, guarantee) = (trace.iterates(), trace.valuations(), trace.guarantee());
    let row = |n: usize| {
        let at_least = if n + 1 == iterates.len() { "≥ " } else { "" };
        vec![
            Role::Number.text(n),
            Role::Number.text(iterates[n].degree().unwrap_or(0)),
            Role::Number.text(format!("{at_least}{}", valuations[n])),
            Role::Number.text(guarantee[n]),
        ]
    };
    let rows =
        table(&["step", "degree of $D$", "$Q$-adic valuation of $Q(D)$", "guaranteed"], iterates.len(), row);
    View {
        data: Some(Arc::new(trace.plot())),
        ..View::new(vec![Block::Line(Line::text(trace.lifting())), rows])
    }
}

rich! {
    Lifting: |lifting| View::plain(lifting);
    JordanChevalley: |parts| decomposition_view(parts);
    Check: |check| check_view(check);
    LiftingTrace: |trace| trace_view(trace);
}
