//! Loops. Each turn heeds an interrupt, and a long loop reports its progress.

use super::evaluate::placed;
use super::{Flow, Machine, Stop};
use crate::failure::{Result, Span, fail};
use crate::limits;
use crate::tree::{Binary, Expression, Gather, Loop, Over, While};
use crate::value::{Kind, List, ToValue, Value, arithmetic, compare, matrix};
use padic_core::__formula::Stage;
use padic_core::BigInt;

/// What the progress line calls the loops, from the outermost in.
const STAGES: [&str; 3] = ["loop", "inner loop", "third loop"];
/// An inner loop begins to report after so many turns, and a quick one reports once in so many.
const TURNS_PER_REPORT: u64 = 1024;
/// How many numbers `forprime` sieves at a time.
const SIEVE_WINDOW: u32 = 1 << 14;

struct Progress {
    level: usize,
    total: Option<u64>,
    turns: u64,
    stage: Option<Stage>,
}

impl Progress {
    #[inline]
    fn turn(&mut self) {
        padic_core::watch::checkpoint();
        // The first turns of an outermost loop may each be slow.
        let is_due = if self.turns < TURNS_PER_REPORT {
            self.level == 0
        } else {
            self.turns.is_multiple_of(TURNS_PER_REPORT)
        };
        if let Some(what) = STAGES.get(self.level).filter(|_| is_due) {
            self.stage.get_or_insert_with(|| Stage::up_to(what, self.total)).reached(self.turns);
        }
        self.turns += 1;
    }
}

/// The values of a counter.
enum Counter {
    /// The body may change this counter, as in GP, so each step starts from the counter's own value.
    Steps {
        first: Option<Value>,
        last: Value,
        steps: Vec<Value>,
        taken: usize,
        is_falling: bool,
    },
    Other(Box<dyn Iterator<Item = Result<Value>>>),
}

impl Counter {
    #[inline]
    fn next(&mut self, current: &Value) -> Result<Option<Value>> {
        let (first, last, steps, taken, is_falling) = match self {
            Self::Steps { first, last, steps, taken, is_falling } => (first, last, steps, taken, *is_falling),
            Self::Other(values) => return values.next().transpose(),
        };
        let next = match first.take() {
            Some(first) => first,
            None => {
                *taken = if *taken + 1 == steps.len() { 0 } else { *taken + 1 };
                arithmetic::add(current, &steps[*taken])?
            }
        };
        let is_within = match (&next, &*last) {
            (Value::Small(next), Value::Small(last)) => {
                if is_falling {
                    next >= last
                } else {
                    next <= last
                }
            }
            _ if is_falling => arithmetic::is_at_most(last, &next)?,
            _ => arithmetic::is_at_most(&next, last)?,
        };
        Ok(is_within.then_some(next))
    }
}

fn steps(operands: &[Value]) -> Result<(Counter, Option<u64>)> {
    let [first, last] = [0, 1].map(|index| operands[index].simplest().map(|own| own.into_owned()));
    let (first, last) = (first?, last?);
    let steps = match operands.get(2) {
        Some(Value::List(list)) => list.items().to_vec(),
        step => vec![step.cloned().unwrap_or(Value::Small(1))],
    };
    let stride = steps.iter().try_fold(Value::Small(0), |sum, step| arithmetic::add(&sum, step))?;
    if compare::is_zero(&stride)? {
        fail!(InvalidInput, "the step is 0, so this loop would never end");
    }
    if let Some(other) = [&first, &last]
        .into_iter()
        .find(|bound| bound.as_float().is_none() && !matches!(bound, Value::Infinity(_)))
    {
        return Err(crate::value::misfit(other, "a real number, as the bound of a loop,"));
    }
    let total = match (&first, &last, &stride) {
        (Value::Small(first), Value::Small(last), Value::Small(stride)) if steps.len() == 1 => {
            u64::try_from((i128::from(*last) - i128::from(*first)) / i128::from(*stride) + 1).ok()
        }
        (Value::Small(_) | Value::Exact(_), Value::Small(_) | Value::Exact(_), _) if steps.len() == 1 => {
            let gaps =
                arithmetic::floor(&arithmetic::divide(&arithmetic::subtract(&last, &first)?, &stride)?)?;
            (!compare::is_negative(&gaps)?).then(|| gaps.get::<u64>().unwrap_or(u64::MAX).saturating_add(1))
        }
        _ => None,
    };
    let is_falling = compare::is_negative(&stride)?;
    Ok((Counter::Steps { first: Some(first), last, taken: steps.len() - 1, steps, is_falling }, total))
}

/// The primes, or the composite numbers, from the first operand to the second.
fn sieved(operands: &[Value], wants_primes: bool) -> Result<Counter> {
    let ceiling = arithmetic::negative(&arithmetic::floor(&arithmetic::negative(&operands[0])?)?)?;
    let last = match &operands[1] {
        Value::Infinity(true) => None,
        last => Some(arithmetic::floor(&*last.plain()?)?.get::<BigInt>()?),
    };
    let (mut low, mut width) = (ceiling.get::<BigInt>()?.max(2.into()), 64);
    let windows = std::iter::from_fn(move || {
        let high = last.iter().cloned().fold(&low + (width - 1), BigInt::min);
        width = SIEVE_WINDOW.min(4 * width);
        (low <= high).then(|| (std::mem::replace(&mut low, &high + 1), high))
    });
    let values =
        windows.flat_map(move |(low, high)| match padic_core::primes_between(low.clone(), high.clone()) {
            Ok(primes) if wants_primes => primes.into_iter().map(|prime| Ok(Value::integer(prime))).collect(),
            Ok(primes) => {
                let all = std::iter::successors(Some(low), |n| Some(n + 1)).take_while(|n| *n <= high);
                all.filter(|n| primes.binary_search(n).is_err()).map(|n| Ok(Value::integer(n))).collect()
            }
            Err(error) => vec![Err(error.into())],
        });
    Ok(Counter::Other(Box::new(values)))
}

/// Every list between the bounds, the last entry fastest. Flag 1 keeps those that never fall, and 2 those
/// that rise.
fn vectors(operands: &[Value]) -> Result<Counter> {
    let (bounds, flag): (Vec<(i64, i64)>, u8) =
        (operands[0].get()?, operands.get(1).map_or(Ok(0), Value::get)?);
    let least = move |bounds: &[(i64, i64)], earlier: &[i64]| match (earlier.last(), bounds[earlier.len()].0)
    {
        (Some(before), first) if flag > 0 => first.max(before.saturating_add((flag - 1).into())),
        (_, first) => first,
    };
    // A list that cannot be filled in is cut back to its last entry that can grow.
    let filled = move |mut entries: Vec<i64>, mut is_spent: bool| loop {
        padic_core::watch::checkpoint();
        if is_spent {
            let grown = entries.pop()?.checked_add(1).filter(|&next| next <= bounds[entries.len()].1);
            is_spent = grown.is_none();
            entries.extend(grown);
        } else if entries.len() == bounds.len() {
            return Some(entries);
        } else {
            let next = least(&bounds, &entries);
            is_spent = next > bounds[entries.len()].1;
            entries.extend((!is_spent).then_some(next));
        }
    };
    let lists =
        std::iter::successors(filled(Vec::new(), false), move |entries| filled(entries.clone(), true));
    Ok(Counter::Other(Box::new(lists.map(|entries| entries.to_value()))))
}

fn counter(over: Over, operands: &[Value]) -> Result<(Counter, Option<u64>)> {
    let listed = |items: Vec<Value>| {
        let total = items.len() as u64;
        Ok((Counter::Other(Box::new(items.into_iter().map(Ok))), Some(total)))
    };
    match over {
        Over::Steps => steps(operands),
        Over::Primes | Over::Composites => Ok((sieved(operands, over == Over::Primes)?, None)),
        Over::Divisors => listed(
            padic_core::divisors(operands[0].get::<BigInt>()?)?.into_iter().map(Value::integer).collect(),
        ),
        Over::Entries => listed(crate::table::entries(&*matrix::expanded(&operands[0])?)?),
        Over::Vectors => Ok((vectors(operands)?, None)),
    }
}

/// What a turn of a loop came to.
enum Turn {
    Gave(Value),
    Skipped,
    Last,
}

impl Machine<'_> {
    fn in_loop(
        &mut self,
        total: Option<u64>,
        turns: impl FnOnce(&mut Self, &mut Progress) -> Flow<Value>,
    ) -> Flow<Value> {
        let mut progress = Progress { level: self.loops, total, turns: 0, stage: None };
        self.loops += 1;
        let outcome = turns(self, &mut progress);
        self.loops -= 1;
        outcome
    }

    #[inline]
    fn turn(&mut self, body: &Expression) -> Flow<Turn> {
        match self.evaluate(body) {
            Ok(value) => Ok(Turn::Gave(value)),
            Err(Stop::Next(1)) => Ok(Turn::Skipped),
            Err(Stop::Break(1)) => Ok(Turn::Last),
            Err(Stop::Next(count)) => Err(Stop::Next(count - 1)),
            Err(Stop::Break(count)) => Err(Stop::Break(count - 1)),
            Err(other) => Err(other),
        }
    }

    #[inline(never)]
    pub(super) fn repeat(&mut self, While { condition, body, is_until }: &While) -> Flow<Value> {
        self.in_loop(None, |machine, progress| {
            loop {
                let is_tested = !is_until || progress.turns > 0;
                progress.turn();
                if is_tested && machine.holds(condition)? == *is_until
                    || matches!(machine.turn(body)?, Turn::Last)
                {
                    return Ok(Value::Nothing);
                }
            }
        })
    }

    #[inline(never)]
    pub(super) fn count(&mut self, own: &Loop, span: &Span) -> Flow<Value> {
        let (mut counter, total) = placed(counter(own.over, &self.all(&own.operands)?), span)?;
        let mut list =
            List::empty(if matches!(own.gather, Gather::Column) { Kind::Column } else { Kind::Row });
        let mut folded = match (&own.gather, total) {
            (Gather::Fold(_, start), ..) => self.evaluate(start)?,
            (Gather::Row | Gather::Column, Some(total)) if own.condition.is_none() => {
                placed(limits::entries(total.try_into().unwrap_or(usize::MAX)), span)
                    .map(|_| Value::Nothing)?
            }
            _ => Value::Nothing,
        };
        if matches!(
            (&own.gather, &counter),
            (Gather::Fold(..), Counter::Steps { last: Value::Infinity(true), .. })
        ) {
            return placed(
                Err(crate::failure::invalid(
                    "a sum to infinity needs a bound on its terms: q.sum(n -> term, n -> least valuation) \
                    has it",
                )),
                span,
            );
        }
        let slot = self.frame + own.counter;
        self.in_loop(total, |machine, progress| {
            while let Some(next) = placed(counter.next(&machine.locals[slot]), span)? {
                progress.turn();
                machine.locals[slot] = next;
                if let Some(condition) = &own.condition
                    && !machine.holds(condition)?
                {
                    continue;
                }
                let value = match machine.turn(&own.body)? {
                    Turn::Gave(value) => value,
                    Turn::Skipped => continue,
                    Turn::Last => break,
                };
                placed(
                    match &own.gather {
                        Gather::Nothing => Ok(()),
                        Gather::Fold(operator, _) => {
                            arithmetic::binary(&folded, Binary::Arithmetic(*operator), &value)
                                .map(|total| folded = total)
                        }
                        Gather::Row | Gather::Column => list.push(value),
                        Gather::Joined => value
                            .sequence()
                            .and_then(|items| items.iter().try_for_each(|item| list.push(item.clone()))),
                    },
                    span,
                )?;
            }
            Ok(if matches!(own.gather, Gather::Nothing | Gather::Fold(..)) { folded } else { list.into() })
        })
    }

    pub(super) fn tabulate(
        &mut self,
        [rows, columns, entry]: &[Expression; 3],
        counters: [usize; 2],
        span: &Span,
    ) -> Flow<Value> {
        let mut size = |own: &Expression| placed(self.evaluate(own)?.get::<usize>(), &own.span);
        let (rows, columns) = (size(rows)?, size(columns)?);
        let mut entries = vec![Value::Nothing; placed(limits::entries(rows.saturating_mul(columns)), span)?];
        let count = entries.len();
        self.in_loop(Some(count as u64), |machine, progress| {
            // GP fills a matrix column by column, which an entry with a side effect can tell.
            for (column, row) in (0..count).map(|index| (index / rows, index % rows)) {
                progress.turn();
                for (counter, place) in counters.into_iter().zip([row, column]) {
                    machine.locals[machine.frame + counter] = Value::count(place + 1);
                }
                entries[row * columns + column] = machine.evaluate(entry)?;
            }
            placed(
                Value::matrix(rows, columns, |row, column| {
                    Ok(std::mem::take(&mut entries[row * columns + column]))
                }),
                span,
            )
        })
    }
}
