//! The four operations on codes, worked in columns from the left, carries and all.

use super::HenselCode;
use crate::error::{Result, fail};

const LONGEST: usize = 64;

/// An operation on two codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// The sum.
    Add,
    /// The difference.
    Sub,
    /// The product.
    Mul,
    /// The quotient.
    Div,
}

/// One line of the working.
#[derive(Clone, Debug)]
pub struct WorkingRow {
    label: String,
    cells: Vec<Option<u64>>,
    exponent: Option<i64>,
    carries: bool,
}

impl WorkingRow {
    /// What the line is.
    pub fn label(&self) -> String {
        self.label.clone()
    }

    /// A digit or a blank for each column, lowest first.
    pub fn cells(&self) -> Vec<Option<u64>> {
        self.cells.clone()
    }

    /// The exponent, if the line is a code.
    pub fn exponent(&self) -> Option<i64> {
        self.exponent
    }

    /// Whether the line holds carries or borrows rather than digits.
    pub fn is_carries(&self) -> bool {
        self.carries
    }
}

/// An operation on codes as one does it by hand. The last row is the result.
#[derive(Clone, Debug)]
pub struct Working {
    operation: Operation,
    operands: (HenselCode, HenselCode),
    result: HenselCode,
    rows: Vec<WorkingRow>,
}

impl Working {
    /// The operation.
    pub fn operation(&self) -> Operation {
        self.operation
    }

    /// The two codes.
    pub fn operands(&self) -> (HenselCode, HenselCode) {
        self.operands.clone()
    }

    /// The result.
    pub fn result(&self) -> HenselCode {
        self.result.clone()
    }

    /// The lines, from the top.
    pub fn rows(&self) -> Vec<WorkingRow> {
        self.rows.clone()
    }
}

/// The sheet of paper: columns of digits in base p.
struct Sheet {
    p: i128,
    width: usize,
    rows: Vec<WorkingRow>,
}

impl Sheet {
    fn write(
        &mut self,
        label: impl Into<String>,
        digits: &[u64],
        first_column: usize,
        exponent: Option<i64>,
    ) {
        let cells = (0..self.width).map(|column| (column >= first_column).then(|| digits[column])).collect();
        self.rows.push(WorkingRow { label: label.into(), cells, exponent, carries: false });
    }

    /// Turns column totals into digits, and gives what each column took from the one before.
    fn settle(&self, totals: impl Fn(usize) -> i128) -> (Vec<u64>, Vec<Option<u64>>) {
        let word = |n: i128| u64::try_from(n).expect("a digit or a carry fits a word");
        let mut carry = 0i128;
        let mut column = |index| {
            let (taken, total) = (word(carry.abs()), totals(index) + carry);
            carry = total.div_euclid(self.p);
            (word(total.rem_euclid(self.p)), (taken > 0).then_some(taken))
        };
        (0..self.width).map(&mut column).unzip()
    }

    fn conclude(&mut self, carried: &str, label: &str, exponent: i64, totals: impl Fn(usize) -> i128) {
        let (digits, cells) = self.settle(totals);
        self.rows.push(WorkingRow { label: carried.into(), cells, exponent: None, carries: true });
        self.write(label, &digits, 0, Some(exponent));
    }

    /// digit·mantissa, moved `shift` columns to the right.
    fn multiple(&self, mantissa: &[u64], digit: u64, shift: usize) -> Vec<u64> {
        self.settle(|column| {
            column.checked_sub(shift).map_or(0, |index| i128::from(mantissa[index]) * i128::from(digit))
        })
        .0
    }

    fn sum(&mut self, left: &HenselCode, right: &HenselCode, subtract: bool) {
        let exponent = left.exponent.min(right.exponent);
        let [a, b] = [("a", left), ("b", right)].map(|(name, code)| {
            let digits: Vec<u64> =
                (exponent..).take(self.width).map(|power| code.value.digit(power).unwrap_or(0)).collect();
            self.write(
                if code.exponent > exponent { format!("{name}, aligned") } else { name.into() },
                &digits,
                0,
                Some(exponent),
            );
            digits
        });
        let (carried, label, sign) =
            if subtract { ("borrows", "a − b", -1) } else { ("carries", "a + b", 1) };
        self.conclude(carried, label, exponent, |column| {
            i128::from(a[column]) + sign * i128::from(b[column])
        });
    }

    fn product(&mut self, left: &HenselCode, right: &HenselCode) {
        let (a, b) = (left.mantissa(), right.mantissa());
        self.write("a", &a, 0, Some(left.exponent));
        self.write("b", &b, 0, Some(right.exponent));
        let partials: Vec<Vec<u64>> =
            (0..self.width).map(|shift| self.multiple(&a, b[shift], shift)).collect();
        for (shift, partial) in partials.iter().enumerate() {
            self.write(format!("a × {}", b[shift]), partial, shift, None);
        }
        self.conclude("carries", "a × b", left.exponent + right.exponent, |column| {
            partials.iter().map(|row| i128::from(row[column])).sum()
        });
    }

    fn quotient(&mut self, left: &HenselCode, right: &HenselCode) {
        let divisor = right.normalise();
        let (mut rest, b) = (left.mantissa(), divisor.mantissa());
        self.write(if right.is_pseudo() { "b, normalised" } else { "b" }, &b, 0, Some(divisor.exponent));
        self.write("a", &rest, 0, Some(left.exponent));
        let residues = left.value.radix().residues();
        let inverse = residues.inverse(b[0]).expect("a normalised code begins with a unit");
        let mut quotient = Vec::new();
        for shift in 0..self.width {
            quotient.push(residues.mul(rest[shift], inverse));
            let taken = self.multiple(&b, quotient[shift], shift);
            self.write(format!("− b × {}", quotient[shift]), &taken, shift, None);
            rest = self.settle(|column| i128::from(rest[column]) - i128::from(taken[column])).0;
            if shift + 1 < self.width {
                self.write("leaves", &rest, shift + 1, None);
            }
        }
        self.write("a ÷ b", &quotient, 0, Some(left.exponent - divisor.exponent));
    }
}

impl HenselCode {
    /// The operation with its column working, for codes of up to 64 digits.
    ///
    /// ```
    /// # use padic_core::{Operation, Qp};
    /// let q = Qp::new(5, 4)?;
    /// let working = q.hensel_code(3, 4)?.working(Operation::Sub, &q.hensel_code(3, 2)?)?;
    /// assert_eq!(working.result().to_string(), "(.3333, 0)");
    /// # Ok::<(), padic_core::Error>(())
    /// ```
    pub fn working(&self, operation: Operation, other: &Self) -> Result<Working> {
        let longest = self.length().max(other.length());
        if longest > LONGEST {
            fail!(
                TooLarge,
                "a code of {longest} digits is past the limit of {LONGEST} for the column working; the operators have no such limit"
            );
        }
        let result = match operation {
            Operation::Add => self.checked_add(other),
            Operation::Sub => self.checked_sub(other),
            Operation::Mul => self.checked_mul(other),
            Operation::Div => self.checked_div(other),
        }?;
        let mut sheet = Sheet { p: self.value.p().into(), width: result.length(), rows: Vec::new() };
        match operation {
            Operation::Add | Operation::Sub => sheet.sum(self, other, operation == Operation::Sub),
            Operation::Mul => sheet.product(self, other),
            Operation::Div => sheet.quotient(self, other),
        }
        Ok(Working { operation, operands: (self.clone(), other.clone()), result, rows: sheet.rows })
    }
}
