//! Assignments. A variable is changed only once its new value is whole, so an interrupt loses nothing.

use super::evaluate::placed;
use super::{Flow, Global, Machine};
use crate::failure::{Result, Span, fail};
use crate::tree::{Binary, Expression, Target, Update, Variable};
use crate::value::index::{self, Places};
use crate::value::{Value, arithmetic, integer};

impl Machine<'_> {
    fn require_writable(&self, symbol: usize) -> Result<()> {
        if self.is_read_only {
            let name = &self.interpreter.symbols.all[symbol].name;
            fail!(
                InvalidInput,
                "math! only reads the notebook's variables, and this would change {name}: declare it with \
                my({name}), or call the function in a :math cell"
            );
        }
        Ok(())
    }

    #[inline]
    pub(super) fn set_global(&mut self, symbol: usize, value: Option<Value>) -> Result<()> {
        self.require_writable(symbol)?;
        self.interpreter.globals[symbol] = Global { value, is_changed: true };
        Ok(())
    }

    /// The variable's own value, to be changed in place.
    fn held(&mut self, variable: Variable) -> Result<&mut Value> {
        let symbol = match variable {
            Variable::Local(slot) => return Ok(&mut self.locals[self.frame + slot]),
            Variable::Global(symbol) => symbol,
        };
        self.require_writable(symbol)?;
        if self.global(symbol)?.is_none() {
            return Err(self.no_value(symbol));
        }
        let global = &mut self.interpreter.globals[symbol];
        global.is_changed = true;
        Ok(global.value.as_mut().expect("it has just been found"))
    }

    /// The word that a whole variable holds, if it may simply be overwritten.
    #[inline(always)]
    fn word_in(&mut self, target: &Target) -> Option<&mut i64> {
        let held = match target.variable {
            _ if !target.indices.is_empty() => return None,
            Variable::Local(slot) => &mut self.locals[self.frame + slot],
            Variable::Global(symbol) => match &mut self.interpreter.globals[symbol] {
                Global { value: Some(value), is_changed: true } if !self.is_read_only => value,
                _ => return None,
            },
        };
        if let Value::Small(word) = held { Some(word) } else { None }
    }

    fn path(&mut self, target: &Target) -> Flow<Vec<Places>> {
        target.indices.iter().map(|index| self.places(index)).collect()
    }

    #[inline]
    fn store(&mut self, variable: Variable, path: &[Places], value: &Value) -> Result<()> {
        match (variable, path.split_last()) {
            (Variable::Local(slot), None) => self.locals[self.frame + slot] = value.clone(),
            (Variable::Global(symbol), None) => self.set_global(symbol, Some(value.clone()))?,
            (_, Some((&last, outer))) => {
                index::change(self.held(variable)?, outer, &mut |whole| index::set(whole, last, value))?
            }
        }
        Ok(())
    }

    pub(super) fn store_in(&mut self, target: &Target, value: &Value) -> Flow<()> {
        let path = self.path(target)?;
        placed(self.store(target.variable, &path, value), &target.span)
    }

    #[inline(never)]
    pub(super) fn assign(
        &mut self,
        target: &Target,
        operator: Option<Binary>,
        value: &Expression,
        span: &Span,
    ) -> Flow<Value> {
        let mut value = self.evaluate(value)?;
        // The usual assignment of a loop: a word takes the place of a word.
        if let (Value::Small(new), Some(old)) = (&value, self.word_in(target))
            && let Some(Value::Small(result)) =
                operator.map_or(Some(Value::Small(*new)), |operator| integer::in_words(*old, operator, *new))
        {
            *old = result;
            return Ok(Value::Small(result));
        }
        let path = if target.indices.is_empty() { Vec::new() } else { self.path(target)? };
        if let Some(operator) = operator {
            let whole = match target.variable {
                Variable::Local(slot) => self.locals[self.frame + slot].clone(),
                Variable::Global(symbol) => placed(self.global_or_free(symbol), &target.span)?,
            };

            let old = placed(
                path.iter().try_fold(whole, |whole, &places| index::get(&whole, places)),
                &target.span,
            )?;
            value = placed(arithmetic::binary(&old, operator, &value), span)?;
        }
        placed(self.store(target.variable, &path, &value), &target.span)?;
        Ok(value)
    }

    pub(super) fn unpack(&mut self, targets: &[Option<Target>], source: &Expression) -> Flow<Value> {
        let whole = self.evaluate(source)?;
        let items = placed(whole.sequence(), &source.span)?;
        if items.len() < targets.len() {
            let reason =
                format!("this has {} entries, and {} are to be assigned", items.len(), targets.len());
            return placed(Err(crate::failure::invalid(reason)), &source.span);
        }
        for (target, item) in
            targets.iter().zip(items.iter()).filter_map(|(target, item)| Some((target.as_ref()?, item)))
        {
            self.store_in(target, item)?;
        }
        Ok(whole.clone())
    }

    pub(super) fn update(
        &mut self,
        target: &Target,
        update: Update,
        arguments: &[Expression],
        span: &Span,
    ) -> Flow<Value> {
        let (arguments, path) = (self.all(arguments)?, self.path(target)?);
        let whole = placed(self.held(target.variable), &target.span)?;
        placed(
            index::change(whole, &path, &mut |list| {
                crate::table::update(index::own_list(list)?, update, &arguments)
            }),
            span,
        )
    }

    /// The old values come back however the body ends, an interrupt included.
    pub(super) fn restoring(&mut self, symbols: &[usize], body: &Expression) -> Flow<Value> {
        struct Saved<'m, 'a>(&'m mut Machine<'a>, Vec<(usize, Global)>);
        impl Drop for Saved<'_, '_> {
            fn drop(&mut self) {
                self.1.drain(..).for_each(|(symbol, old)| self.0.interpreter.globals[symbol] = old);
            }
        }
        let old = symbols.iter().map(|&symbol| (symbol, self.interpreter.globals[symbol].clone())).collect();
        Saved(self, old).0.evaluate(body)
    }
}
