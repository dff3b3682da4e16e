//! Every public item that release 4b3b4c0 added, with the types that it was called with. Never edit a
//! line here: one that stops compiling is a break for somebody's program.
//!
//! What only a cell has is in kernel/cell/tests/released.rs.
#![allow(clippy::type_complexity)]

use padic_display::prelude::*;
use padic_display::{Coordinate, Datum, Notation, View};
use serde::{Serialize, de::DeserializeOwned};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{Enumerate, Filter, FilterMap, Map, Rev, Skip, Take, Zip};
use std::ops::{Add, Deref, Div, Mul, Neg, Range, Rem, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

type Result<T> = std::result::Result<T, Error>;

macro_rules! items {
    ($($item:path: $type:ty;)+) => { $(const _: $type = $item;)+ };
}

macro_rules! implements {
    ($($type:ty: [$($bounds:tt)+];)+) => {$(
        const _: fn() = || {
            fn has<T: $($bounds)+>() {}
            has::<$type>();
        };
    )+};
}

fn has_operators<L, R, O>()
where
    L: Add<R, Output = O> + Sub<R, Output = O> + Mul<R, Output = O> + Div<R, Output = O>,
{
}

/// The four operators, between each type on the left and each on the right.
macro_rules! operators {
    ($([$($left:ty),+] with $rights:tt => $output:ty;)+) => { $($(operators!($left, $rights, $output);)+)+ };
    ($left:ty, [$($right:ty),+], $output:ty) => {
        $(const _: fn() = has_operators::<$left, $right, $output>;)+
    };
}

items! {
    Error::MixedFields: fn(String) -> Error;
    Padic::field_norm: fn(&Padic) -> Result<Padic>;
    Padic::trace: fn(&Padic) -> Result<Padic>;
    Padic::characteristic_polynomial: fn(&Padic) -> Result<PadicPolynomial>;
    Padic::minimal_polynomial: fn(&Padic) -> Result<PadicPolynomial>;
    Padic::to_polynomial: fn(&Padic) -> Result<PadicPolynomial>;
    Padic::frobenius: fn(&Padic) -> Result<Padic>;
    Padic::residue_digits: fn(&Padic) -> Vec<Vec<u64>>;
    Padic::to_base: fn(&Padic) -> Result<Padic>;
    Qp::extension: fn(&Qp, String) -> Result<Extension>;
    Qp::unramified: fn(&Qp, usize) -> Result<Extension>;
    Qp::is_extension: fn(&Qp) -> bool;
    Qp::base_field: fn(&Qp) -> Qp;
    Qp::degree: fn(&Qp) -> usize;
    Qp::ramification_index: fn(&Qp) -> usize;
    Qp::residue_degree: fn(&Qp) -> usize;
    Qp::defining_polynomial: fn(&Qp) -> Polynomial;
    Qp::generator: fn(&Qp) -> Padic;
    Qp::uniformiser: fn(&Qp) -> Padic;
    Qp::residue_polynomial: fn(&Qp) -> Polynomial;
    Qp::eisenstein_polynomial: fn(&Qp) -> Vec<Polynomial>;
    Qp::discriminant_valuation: fn(&Qp) -> i64;
    Qp::cyclotomic: fn(&Qp, usize) -> Result<Extension>;
    Qp::root_of_unity: fn(&Qp, usize) -> Result<Padic>;
    Polynomial::roots_modulo: fn(&Polynomial, i64) -> Result<ModularRoots>;
    ModularRoots::polynomial: fn(&ModularRoots) -> Polynomial;
    ModularRoots::factors: fn(&ModularRoots) -> Vec<(BigInt, usize)>;
    ModularRoots::count: fn(&ModularRoots) -> BigInt;
    ModularRoots::balls: fn(&ModularRoots) -> Vec<Ball>;
    ModularRoots::classes: fn(&ModularRoots) -> Result<Vec<(BigInt, BigInt)>>;
    ModularRoots::residues: fn(&ModularRoots) -> Result<Vec<BigInt>>;
    Basins::problem: fn(&Basins) -> Problem;
    Basins::method: fn(&Basins) -> Method;
    Basins::level: fn(&Basins) -> usize;
    Basins::roots: fn(&Basins) -> Vec<Padic>;
    Basins::outcome: fn(&Basins, Padic) -> Option<(usize, usize)>;
    Basins::fates: fn(&Basins) -> Vec<Fate>;
    Equation::Inexact: fn(PadicPolynomial, Qp) -> Equation;
    Equation::Unknown: fn(System, usize) -> Equation;
    FactorLifting::new: fn(&Polynomial, &Polynomial, &Qp) -> Result<FactorLifting>;
    FactorLifting::polynomial: fn(&FactorLifting) -> Polynomial;
    FactorLifting::start: fn(&FactorLifting) -> Polynomial;
    FactorLifting::field: fn(&FactorLifting) -> Qp;
    FactorLifting::run: fn(&FactorLifting, Method) -> Result<FactorTrace>;
    FactorLifting::compare: fn(&FactorLifting, &[Method]) -> Result<FactorComparison>;
    FactorTrace::lifting: fn(&FactorTrace) -> FactorLifting;
    FactorTrace::method: fn(&FactorTrace) -> Method;
    FactorTrace::label: fn(&FactorTrace) -> String;
    FactorTrace::iterates: fn(&FactorTrace) -> Vec<PadicPolynomial>;
    FactorTrace::iterations: fn(&FactorTrace) -> usize;
    FactorTrace::correct_digits: fn(&FactorTrace) -> Vec<i64>;
    FactorTrace::factors: fn(&FactorTrace) -> (PadicPolynomial, PadicPolynomial);
    FactorComparison::traces: fn(&FactorComparison) -> Vec<FactorTrace>;
    Fate::Root: fn(usize, usize) -> Fate;
    Fate::Cycles: Fate;
    Fate::Leaves: Fate;
    Fate::DividesByZero: Fate;
    Fate::Wanders: Fate;
    Law::problem: fn(&Law) -> Problem;
    Law::method: fn(&Law) -> Method;
    Law::order: fn(&Law) -> usize;
    Law::gain: fn(&Law) -> i64;
    Law::holds_from: fn(&Law) -> i64;
    Law::holds_below: fn(&Law) -> Option<i64>;
    Law::next: fn(&Law, i64) -> Option<i64>;
    Law::evaluations: fn(&Law) -> usize;
    Law::efficiency_index: fn(&Law) -> Option<f64>;
    Law::error_term: fn(&Law) -> Option<String>;
    Law::remarks: fn(&Law) -> Vec<String>;
    LinearSystem::new: fn(&Matrix, Vec<Padic>, i64) -> Result<LinearSystem>;
    LinearSystem::matrix: fn(&LinearSystem) -> Matrix;
    LinearSystem::right_side: fn(&LinearSystem) -> Vec<BigRational>;
    LinearSystem::prime: fn(&LinearSystem) -> BigInt;
    LinearSystem::run: fn(&LinearSystem, Method) -> Result<LinearTrace>;
    LinearSystem::compare: fn(&LinearSystem, &[Method]) -> Result<LinearComparison>;
    LinearTrace::system: fn(&LinearTrace) -> LinearSystem;
    LinearTrace::method: fn(&LinearTrace) -> Method;
    LinearTrace::label: fn(&LinearTrace) -> String;
    LinearTrace::correct_digits: fn(&LinearTrace) -> Vec<i64>;
    LinearTrace::work: fn(&LinearTrace) -> Vec<f64>;
    LinearTrace::readable_at: fn(&LinearTrace) -> usize;
    LinearTrace::root: fn(&LinearTrace) -> Vec<Padic>;
    LinearTrace::solution: fn(&LinearTrace) -> Vec<BigRational>;
    LinearComparison::traces: fn(&LinearComparison) -> Vec<LinearTrace>;
    Method::Steffensen: Method;
    Method::Traub: Method;
    Method::Ostrowski: Method;
    Method::Jarratt: Method;
    Method::Abbasbandy: Method;
    Method::Sidi: fn(usize) -> Method;
    Method::new: fn(&str, &str) -> Result<Method>;
    Method::formula: fn(&Method) -> Option<String>;
    PrecisionTrace::formula: fn(&PrecisionTrace) -> String;
    PrecisionTrace::field: fn(&PrecisionTrace) -> Qp;
    PrecisionTrace::labels: fn(&PrecisionTrace) -> Vec<String>;
    PrecisionTrace::values: fn(&PrecisionTrace) -> Vec<Padic>;
    PrecisionTrace::kept: fn(&PrecisionTrace) -> Vec<i64>;
    PrecisionTrace::determined: fn(&PrecisionTrace) -> Vec<Valuation>;
    PrecisionTrace::failure: fn(&PrecisionTrace) -> Option<String>;
    Qp::precision_of_recurrence: fn(&Qp, &str, Vec<Padic>, usize) -> Result<PrecisionTrace>;
    Qp::precision_of_formula: fn(&Qp, &str, Vec<Padic>) -> Result<PrecisionTrace>;
    Problem::inexact: fn(&PadicPolynomial, &Qp) -> Problem;
    Problem::formula: fn(&str, &Qp) -> Result<Problem>;
    Problem::field: fn(&Problem) -> Qp;
    Problem::law: fn(&Problem, Method) -> Result<Law>;
    Problem::basins: fn(&Problem, Method, usize) -> Result<Basins>;
    System::new: fn(&str, &Qp) -> Result<System>;
    System::formula: fn(&System) -> String;
    System::field: fn(&System) -> Qp;
    System::unknowns: fn(&System) -> Vec<String>;
    System::start: fn(&System, Vec<Padic>) -> System;
    System::steps: fn(&System, usize) -> System;
    System::hensel: fn(&System) -> Result<SystemLift>;
    System::run: fn(&System, Method) -> Result<Comparison>;
    SystemLift::system: fn(&SystemLift) -> System;
    SystemLift::start: fn(&SystemLift) -> Vec<Padic>;
    SystemLift::residual: fn(&SystemLift) -> Valuation;
    SystemLift::slope_valuation: fn(&SystemLift) -> i64;
    SystemLift::root: fn(&SystemLift) -> Vec<Padic>;
    Trace::evaluations: fn(&Trace) -> Option<Vec<u64>>;
    Trace::law: fn(&Trace) -> Result<Law>;
    Qp::matrix: fn(&Qp, &str) -> Result<PadicMatrix>;
    Matrix::to_padic: fn(&Matrix, &Qp) -> Result<PadicMatrix>;
    PadicMatrix::new: fn(Vec<Vec<Padic>>, &Qp) -> Result<PadicMatrix>;
    PadicMatrix::field: fn(&PadicMatrix) -> Qp;
    PadicMatrix::dimensions: fn(&PadicMatrix) -> (usize, usize);
    PadicMatrix::entry: fn(&PadicMatrix, usize, usize) -> Option<Padic>;
    PadicMatrix::rows: fn(&PadicMatrix) -> Vec<Vec<Padic>>;
    PadicMatrix::valuations: fn(&PadicMatrix) -> Vec<Vec<Valuation>>;
    PadicMatrix::is_zero: fn(&PadicMatrix) -> bool;
    PadicMatrix::lift: fn(&PadicMatrix) -> Result<Matrix>;
    PadicMatrix::truncate: fn(&PadicMatrix, i64) -> PadicMatrix;
    PadicMatrix::transpose: fn(&PadicMatrix) -> PadicMatrix;
    PadicMatrix::trace: fn(&PadicMatrix) -> Result<Padic>;
    PadicMatrix::pow: fn(&PadicMatrix, i64) -> PadicMatrix;
    PadicMatrix::checked_pow: fn(&PadicMatrix, i64) -> Result<PadicMatrix>;
    PadicMatrix::checked_add: fn(&PadicMatrix, PadicMatrix) -> Result<PadicMatrix>;
    PadicMatrix::checked_sub: fn(&PadicMatrix, PadicMatrix) -> Result<PadicMatrix>;
    PadicMatrix::checked_mul: fn(&PadicMatrix, PadicMatrix) -> Result<PadicMatrix>;
    PadicMatrix::checked_div: fn(&PadicMatrix, PadicMatrix) -> Result<PadicMatrix>;
    PadicMatrix::smith_valuations: fn(&PadicMatrix) -> Result<Vec<Valuation>>;
    PadicMatrix::smith_form: fn(&PadicMatrix) -> Result<(PadicMatrix, PadicMatrix, PadicMatrix)>;
    PadicMatrix::rank: fn(&PadicMatrix) -> Result<usize>;
    PadicMatrix::kernel: fn(&PadicMatrix) -> Result<Vec<Vec<Padic>>>;
    PadicMatrix::kernel_at_rank: fn(&PadicMatrix, usize) -> Result<Vec<Vec<Padic>>>;
    PadicMatrix::determinant: fn(&PadicMatrix) -> Result<Padic>;
    PadicMatrix::inv: fn(&PadicMatrix) -> Result<PadicMatrix>;
    PadicMatrix::solve: fn(&PadicMatrix, Vec<Padic>) -> Result<Vec<Padic>>;
    PadicMatrix::characteristic_polynomial: fn(&PadicMatrix) -> Result<PadicPolynomial>;
    PadicMatrix::eigenvalues: fn(&PadicMatrix) -> Result<Vec<Padic>>;
    PadicPolynomial::resultant: fn(&PadicPolynomial, PadicPolynomial) -> Result<Padic>;
    PadicPolynomial::discriminant: fn(&PadicPolynomial) -> Result<Padic>;
    Polynomial::resultant: fn(&Polynomial, &Polynomial) -> Result<BigRational>;
    Polynomial::discriminant: fn(&Polynomial) -> Result<BigRational>;
    AdicInt::nth_roots: fn(&AdicInt, usize) -> Result<Vec<AdicInt>>;
    AdicInt::nth_root: fn(&AdicInt, usize) -> Result<AdicInt>;
    AdicInt::sqrt: fn(&AdicInt) -> Result<AdicInt>;
    AdicInt::cbrt: fn(&AdicInt) -> Result<AdicInt>;
    Padic::gamma: fn(&Padic) -> Result<Padic>;
    Qp::square_classes: fn(&Qp) -> Result<Vec<BigInt>>;
    Padic::square_class: fn(&Padic) -> Result<BigInt>;
    Padic::hilbert_symbol: fn(&Padic, Padic) -> Result<i32>;
    Valuation::Infinite: Valuation;
    Valuation::is_known: fn(&Valuation) -> bool;
    Valuation::to_rational: fn(&Valuation) -> Result<BigRational>;
    Padic::algdep: fn(&Padic, usize) -> Result<Polynomial>;
    Factor::ramification_index: fn(&Factor) -> usize;
    Factor::residue_degree: fn(&Factor) -> usize;
    Factor::to_polynomial: fn(&Factor) -> PadicPolynomial;
    PadicPolynomial::factors: fn(&PadicPolynomial) -> Result<Vec<(Factor, usize)>>;
    Polynomial::factors: fn(&Polynomial, &Qp) -> Result<Vec<(Factor, usize)>>;
    Polynomial::newton_polygon: fn(&Polynomial, i64) -> Result<NewtonPolygon>;
    PadicPolynomial::newton_polygon: fn(&PadicPolynomial) -> Result<NewtonPolygon>;
    NewtonPolygon::prime: fn(&NewtonPolygon) -> BigInt;
    NewtonPolygon::valuations: fn(&NewtonPolygon) -> Vec<Valuation>;
    NewtonPolygon::is_of_series: fn(&NewtonPolygon) -> bool;
    NewtonPolygon::sides: fn(&NewtonPolygon) -> Vec<(usize, usize, BigRational)>;
    NewtonPolygon::uncertain_sides: fn(&NewtonPolygon) -> Vec<(usize, usize, BigRational)>;
    NewtonPolygon::root_valuations: fn(&NewtonPolygon) -> Vec<Valuation>;
    Qp::poly: fn(&Qp, &str) -> Result<PadicPolynomial>;
    Polynomial::to_padic: fn(&Polynomial, &Qp) -> Result<PadicPolynomial>;
    PadicPolynomial::new: fn(Vec<Padic>, &Qp) -> Result<PadicPolynomial>;
    PadicPolynomial::field: fn(&PadicPolynomial) -> Qp;
    PadicPolynomial::degree: fn(&PadicPolynomial) -> Option<usize>;
    PadicPolynomial::coefficients: fn(&PadicPolynomial) -> Vec<Padic>;
    PadicPolynomial::leading: fn(&PadicPolynomial) -> Padic;
    PadicPolynomial::is_zero: fn(&PadicPolynomial) -> bool;
    PadicPolynomial::lift: fn(&PadicPolynomial) -> Result<Polynomial>;
    PadicPolynomial::truncate: fn(&PadicPolynomial, i64) -> PadicPolynomial;
    PadicPolynomial::monic: fn(&PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::derivative: fn(&PadicPolynomial) -> PadicPolynomial;
    PadicPolynomial::at: fn(&PadicPolynomial, Padic) -> Result<Padic>;
    PadicPolynomial::div_rem:
        fn(&PadicPolynomial, PadicPolynomial) -> Result<(PadicPolynomial, PadicPolynomial)>;
    PadicPolynomial::checked_rem: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::pow: fn(&PadicPolynomial, usize) -> PadicPolynomial;
    PadicPolynomial::checked_pow: fn(&PadicPolynomial, usize) -> Result<PadicPolynomial>;
    PadicPolynomial::compose: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::checked_add: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::checked_sub: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::checked_mul: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::checked_div: fn(&PadicPolynomial, PadicPolynomial) -> Result<PadicPolynomial>;
    PadicPolynomial::roots: fn(&PadicPolynomial) -> Result<Vec<Padic>>;
    PadicPolynomial::roots_in: fn(&PadicPolynomial, &Qp) -> Result<Vec<Padic>>;
    Polynomial::roots_in: fn(&Polynomial, &Qp) -> Result<Vec<Padic>>;
    PowerSeries::compose: fn(&PowerSeries, PowerSeries) -> Result<PowerSeries>;
    PowerSeries::reversion: fn(&PowerSeries) -> Result<PowerSeries>;
    PowerSeries::exp: fn(&PowerSeries) -> Result<PowerSeries>;
    PowerSeries::log: fn(&PowerSeries) -> Result<PowerSeries>;
    PowerSeries::nth_root: fn(&PowerSeries, usize) -> Result<PowerSeries>;
    PowerSeries::sqrt: fn(&PowerSeries) -> Result<PowerSeries>;
    Qp::power_series: fn(&Qp, &str, usize) -> Result<PowerSeries>;
    Qp::binomial_series: fn(&Qp, Padic, usize) -> Result<PowerSeries>;
    Qp::artin_hasse: fn(&Qp, usize) -> Result<PowerSeries>;
    Qp::mahler_coefficients: fn(&Qp, fn(i64) -> Padic, usize) -> Result<Vec<Padic>>;
    PadicPolynomial::to_power_series: fn(&PadicPolynomial, usize) -> Result<PowerSeries>;
    PowerSeries::new: fn(Vec<Padic>, &Qp) -> Result<PowerSeries>;
    PowerSeries::bounded_by: fn(&PowerSeries, Padic, Padic) -> Result<PowerSeries>;
    PowerSeries::field: fn(&PowerSeries) -> Qp;
    PowerSeries::coefficients: fn(&PowerSeries) -> Vec<Padic>;
    PowerSeries::to_polynomial: fn(&PowerSeries) -> PadicPolynomial;
    PowerSeries::is_polynomial: fn(&PowerSeries) -> bool;
    PowerSeries::converges_above: fn(&PowerSeries) -> Option<BigRational>;
    PowerSeries::is_zero: fn(&PowerSeries) -> bool;
    PowerSeries::truncate: fn(&PowerSeries, i64) -> PowerSeries;
    PowerSeries::derivative: fn(&PowerSeries) -> Result<PowerSeries>;
    PowerSeries::pow: fn(&PowerSeries, i64) -> PowerSeries;
    PowerSeries::checked_pow: fn(&PowerSeries, i64) -> Result<PowerSeries>;
    PowerSeries::inv: fn(&PowerSeries) -> Result<PowerSeries>;
    PowerSeries::checked_add: fn(&PowerSeries, PowerSeries) -> Result<PowerSeries>;
    PowerSeries::checked_sub: fn(&PowerSeries, PowerSeries) -> Result<PowerSeries>;
    PowerSeries::checked_mul: fn(&PowerSeries, PowerSeries) -> Result<PowerSeries>;
    PowerSeries::checked_div: fn(&PowerSeries, PowerSeries) -> Result<PowerSeries>;
    PowerSeries::at: fn(&PowerSeries, Padic) -> Result<Padic>;
    PowerSeries::strassman_bound: fn(&PowerSeries) -> Result<usize>;
    PowerSeries::newton_polygon: fn(&PowerSeries) -> Result<NewtonPolygon>;
    Plot::against_evaluations: fn(&Plot) -> Plot;
    Plot::logarithmic: fn(&Plot) -> Plot;
    slider: fn(&str, Vec<i64>, fn(i64) -> Padic) -> Result<Slider>;
    Table::csv: fn(&Table) -> String;
    Vec::<(i64, Padic)>::headings: fn(&Vec<(i64, Padic)>, &[&str]) -> Result<Table>;
}

implements! {
    AdicInt: [UnwindSafe + RefUnwindSafe];
    Ball: [PartialEq + UnwindSafe + RefUnwindSafe];
    Basins: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    BigInt: [Rich + Factored + Coordinate];
    BigRational: [Rich + Factored + Coordinate];
    BigUint: [Rich + Factored + Coordinate];
    Burnol: [UnwindSafe + RefUnwindSafe];
    Check: [UnwindSafe + RefUnwindSafe];
    CoherentSequence: [UnwindSafe + RefUnwindSafe];
    Comparison: [UnwindSafe + RefUnwindSafe];
    DigitTable: [UnwindSafe + RefUnwindSafe];
    Equation: [UnwindSafe + RefUnwindSafe];
    Error: [UnwindSafe + RefUnwindSafe];
    Factor: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    FactorComparison: [Clone + Debug + Rich + Plottable + Serialize + DeserializeOwned + Send + Sync +
        UnwindSafe + RefUnwindSafe];
    FactorLifting: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    FactorTrace: [Clone + Debug + Rich + Plottable + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    FactorialValuation: [UnwindSafe + RefUnwindSafe + Coordinate];
    Farey: [UnwindSafe + RefUnwindSafe];
    Fate: [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Rich + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    FixedPointForm: [UnwindSafe + RefUnwindSafe];
    FixedPointMap: [UnwindSafe + RefUnwindSafe];
    Formula: [UnwindSafe + RefUnwindSafe];
    HenselCode: [UnwindSafe + RefUnwindSafe];
    HenselLift: [UnwindSafe + RefUnwindSafe];
    JordanChevalley: [UnwindSafe + RefUnwindSafe];
    Law: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    Lifting: [UnwindSafe + RefUnwindSafe];
    LiftingTrace: [UnwindSafe + RefUnwindSafe];
    LinearComparison: [Clone + Debug + Rich + Plottable + Serialize + DeserializeOwned + Send + Sync +
        UnwindSafe + RefUnwindSafe];
    LinearSystem: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    LinearTrace: [Clone + Debug + Rich + Plottable + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    Matrix: [UnwindSafe + RefUnwindSafe];
    Method: [UnwindSafe + RefUnwindSafe];
    ModularRoots: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    NewtonPolygon: [Clone + Debug + PartialEq + Display + FromStr + Rich + Serialize + DeserializeOwned +
        Send + Sync + UnwindSafe + RefUnwindSafe];
    Norm: [UnwindSafe + RefUnwindSafe + Coordinate];
    Notation: [UnwindSafe + RefUnwindSafe];
    Operation: [UnwindSafe + RefUnwindSafe];
    Padic: [UnwindSafe + RefUnwindSafe];
    PadicMatrix: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    PadicPolynomial: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync +
        UnwindSafe + RefUnwindSafe];
    Periodic: [UnwindSafe + RefUnwindSafe];
    Plot: [UnwindSafe + RefUnwindSafe];
    Polynomial: [UnwindSafe + RefUnwindSafe];
    PowerExpansion: [UnwindSafe + RefUnwindSafe];
    PowerSeries: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    PowerTest: [UnwindSafe + RefUnwindSafe];
    PrecisionTrace: [Clone + Debug + Rich + Plottable + Serialize + DeserializeOwned + Send + Sync +
        UnwindSafe + RefUnwindSafe];
    Problem: [Serialize + DeserializeOwned + UnwindSafe + RefUnwindSafe];
    ProductFormula: [UnwindSafe + RefUnwindSafe];
    Qp: [PartialEq + UnwindSafe + RefUnwindSafe + Factored];
    RationalFunction: [UnwindSafe + RefUnwindSafe];
    Series: [UnwindSafe + RefUnwindSafe];
    SeriesSum: [UnwindSafe + RefUnwindSafe];
    Slider: [Clone + Debug + Rich + Send + Sync + UnwindSafe + RefUnwindSafe];
    String: [Rich];
    System: [Clone + Debug + Display + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    SystemLift: [Clone + Debug + Rich + Serialize + DeserializeOwned + Send + Sync + UnwindSafe +
        RefUnwindSafe];
    Table: [Clone + Rich + Send + Sync + UnwindSafe + RefUnwindSafe];
    Trace: [Debug + UnwindSafe + RefUnwindSafe];
    Tree: [UnwindSafe + RefUnwindSafe];
    Valuation: [UnwindSafe + RefUnwindSafe + Coordinate];
    View: [UnwindSafe + RefUnwindSafe];
    Working: [UnwindSafe + RefUnwindSafe];
    WorkingRow: [UnwindSafe + RefUnwindSafe];
    Zn: [UnwindSafe + RefUnwindSafe + Factored];
    bool: [Rich];
    char: [Rich];
    f32: [Rich + Coordinate];
    f64: [Rich + Coordinate];
    i128: [Rich + Factored + Coordinate];
    i16: [Rich + Factored + Coordinate];
    i32: [Rich + Factored + Coordinate];
    i64: [Rich + Factored + Coordinate];
    i8: [Rich + Factored + Coordinate];
    isize: [Rich + Factored + Coordinate];
    str: [Rich + ?Sized];
    u128: [Rich + Factored + Coordinate];
    u16: [Rich + Factored + Coordinate];
    u32: [Rich + Factored + Coordinate];
    u64: [Rich + Factored + Coordinate];
    u8: [Rich + Factored + Coordinate];
    usize: [Rich + Factored + Coordinate];
    Factor: [Deref<Target = PadicPolynomial> + Neg<Output = PadicPolynomial> + PartialEq<Polynomial>];
    &Factor: [Neg<Output = PadicPolynomial>];
    NewtonPolygon: [FromStr<Err = Error>];
    PadicMatrix: [Neg<Output = PadicMatrix> + PartialEq + PartialEq<Matrix> + PartialEq<i32>];
    &PadicMatrix: [Neg<Output = PadicMatrix> + Beside<PadicMatrix>];
    PadicPolynomial: [Neg<Output = PadicPolynomial> + PartialEq + PartialEq<Polynomial> + PartialEq<i32>];
    PadicPolynomial: [Rem<Output = PadicPolynomial> + Rem<Polynomial, Output = PadicPolynomial>];
    &PadicPolynomial: [Neg<Output = PadicPolynomial> + Rem<Output = PadicPolynomial>];
    PowerSeries: [Neg<Output = PowerSeries> + PartialEq + PartialEq<Polynomial> + PartialEq<i32>];
    &PowerSeries: [Neg<Output = PowerSeries> + Beside<PowerSeries>];
    &&Matrix: [Beside<PadicMatrix>];
    &&PadicMatrix: [Beside<PadicMatrix>];
    &&Factor: [Beside<PadicPolynomial>];
    &&Polynomial: [Beside<PadicPolynomial> + Beside<PowerSeries>];
    &&PadicPolynomial: [Beside<PadicPolynomial> + Beside<PowerSeries>];
    &&PowerSeries: [Beside<PowerSeries>];
    &[(i64, usize)]: [Factored];
    [(i32, i32); 2]: [Factored];
    Vec<(BigInt, usize)>: [Factored];
    &Zn: [Factored];
    &Option<Result<Valuation>>: [Coordinate + Datum];
    (i32, f64): [Datum];
    (i32, f64, Norm): [Datum];
    (i32, f64, Norm, BigInt): [Datum];
    (i32, f64, Norm, BigInt, usize): [Datum];
    Vec<(i64, Valuation)>: [Plottable + Rows];
    [i64; 3]: [Plottable + Rows];
    Map<Range<i64>, fn(i64) -> (i64, i64)>: [Rich + Plottable + Rows];
    Filter<Range<i64>, fn(&i64) -> bool>: [Rich];
    FilterMap<Range<i64>, fn(i64) -> Option<i64>>: [Rich];
    Zip<Range<i64>, Range<i64>>: [Rich];
    Enumerate<Range<i64>>: [Rich];
    Rev<Range<i64>>: [Rich];
    Skip<Range<i64>>: [Rich];
    Take<Range<i64>>: [Rich];
    (i64, i64, i64, i64, i64, i64, i64, i64): [Rich];
}

operators! {
    [&BigRational, BigRational] with [&Matrix, Matrix] => Matrix;
    [&Matrix, Matrix] with [&BigRational, BigRational] => Matrix;
    [&BigRational, BigRational] with [&Padic, Padic] => Padic;
    [&BigInt, BigInt, &BigRational, BigRational, i32, i64, u32, u64,
        usize] with [&PadicMatrix, PadicMatrix] => PadicMatrix;
    [&Matrix, Matrix] with [&Padic, Padic, &PadicMatrix, PadicMatrix] => PadicMatrix;
    [&Padic, Padic] with [&Matrix, Matrix, &PadicMatrix, PadicMatrix] => PadicMatrix;
    [&PadicMatrix, PadicMatrix] with [&BigRational, BigRational, &Matrix, Matrix, &Padic,
        Padic, &PadicMatrix, PadicMatrix, &i64, i64] => PadicMatrix;
    [&BigInt, BigInt, &BigRational, BigRational, i32, i64, u32, u64, usize] with [&Factor,
        Factor, &PadicPolynomial, PadicPolynomial] => PadicPolynomial;
    [&Factor, Factor, &PadicPolynomial, PadicPolynomial] with [&BigRational, BigRational,
        &Factor, Factor, &Padic, Padic, &PadicPolynomial, PadicPolynomial, &Polynomial,
        Polynomial, &i64, i64] => PadicPolynomial;
    [&Padic, Padic] with [&Factor, Factor, &PadicPolynomial, PadicPolynomial, &Polynomial,
        Polynomial] => PadicPolynomial;
    [&Polynomial, Polynomial] with [&Factor, Factor, &Padic, Padic, &PadicPolynomial,
        PadicPolynomial] => PadicPolynomial;
    [&BigRational, BigRational] with [&Polynomial, Polynomial] => Polynomial;
    [&Polynomial, Polynomial] with [&BigRational, BigRational] => Polynomial;
    [&BigInt, BigInt, &BigRational, BigRational, &Padic, Padic, &PadicPolynomial,
        PadicPolynomial, &Polynomial, Polynomial, i32, i64, u32, u64,
        usize] with [&PowerSeries, PowerSeries] => PowerSeries;
    [&PowerSeries, PowerSeries] with [&BigRational, BigRational, &Padic, Padic,
        &PadicPolynomial, PadicPolynomial, &Polynomial, Polynomial, &PowerSeries, PowerSeries,
        &i64, i64] => PowerSeries;
}

const _: fn(Extension, Iteration) -> (Qp, Method) = |field, method| (field, method);

/// These variants hold a type that has no public name, or cannot be made outside the library.
#[test]
fn the_variants_that_only_the_library_makes_can_be_matched() -> Result<()> {
    let q = Qp::new(7, 4)?;
    let Equation::Formula(formula, field) = Problem::formula("exp(x) = 8", &q)?.equation() else {
        panic!("the equation is a formula");
    };
    assert_eq!(formula.to_string(), "exp(x) = 8");
    let _: (Equation, Qp) = (Equation::Formula(formula.clone(), field.clone()), field);

    let typed = Iteration::new("Mine", "x - f(x)/f'(x)")?;
    assert!(matches!(typed, Method::Typed(steps) if Method::Typed(steps) == typed));

    let half = q.extension("x^2 - 7")?.generator().valuation();
    let Valuation::Fraction { numerator, denominator, is_exact, .. } = half else {
        panic!("the valuation is a fraction");
    };
    let parts: (i64, i64, bool) = (numerator, denominator, is_exact);
    assert_eq!(parts, (1, 2, true));
    Ok(())
}

#[test]
fn each_error_is_made_from_a_string_and_gives_it_back() {
    macro_rules! variants {
        ($($variant:ident)+) => {$(
            let error = Error::$variant(String::from("the reason"));
            assert_eq!(error.kind(), stringify!($variant));
            assert_eq!(error.to_string(), "the reason");
            assert_eq!(format!("{error:#}"), concat!(stringify!($variant), ": the reason"));
            let reason: String = match error {
                Error::$variant(reason) => reason,
                other => panic!("{other:?} is another variant"),
            };
            assert_eq!(reason, "the reason");
        )+};
    }
    variants!(NotPrime NoRoot NotEnoughPrecision Diverges DivisionByZero NotInvertible NotCoprime);
    variants!(NoFraction MixedPrimes MixedFields Parse TooLarge InvalidInput);
}

/// A program that matches on a released variant must still see the library's own errors there.
#[test]
fn the_errors_of_the_library_match_their_variants() -> Result<()> {
    let q = Qp::new(7, 4)?;
    let (ramified, unramified) = (q.extension("x^2 - 7")?, q.unramified(2)?);
    assert!(matches!(Qp::new(15, 4), Err(Error::NotPrime(reason)) if reason.contains("15")));
    assert!(matches!(q.int(3).sqrt(), Err(Error::NoRoot(_))));
    assert!(matches!(q.parse("O(7^2)")?.inv(), Err(Error::NotEnoughPrecision(_))));
    assert!(matches!(q.int(1).exp(), Err(Error::Diverges(_))));
    assert!(matches!(q.ratio(1, 0), Err(Error::DivisionByZero(_))));
    assert!(matches!(Zn::new(10, 3)?.int(2).inv(), Err(Error::NotInvertible(_))));
    assert!(matches!(chinese(&[(1, 4), (2, 6)]), Err(Error::NotCoprime(_))));
    assert!(matches!(Qp::new(7, 1)?.int(3).to_rational(), Err(Error::NoFraction(_))));
    assert!(matches!(q.int(1).checked_add(Qp::new(5, 4)?.int(1)), Err(Error::MixedPrimes(_))));
    assert!(matches!(ramified.generator().checked_add(unramified.generator()), Err(Error::MixedFields(_))));
    assert!(matches!(q.parse("3 + $"), Err(Error::Parse(reason)) if reason.contains('^')));
    assert!(matches!(Qp::new(7, 1 << 30), Err(Error::TooLarge(_))));
    assert!(matches!(Qp::new(7, 0), Err(Error::InvalidInput(_))));
    Ok(())
}

/// Calls whose arguments are not of the one type that is pinned above.
#[test]
fn generic_parameters_take_what_they_took() -> Result<()> {
    let q = Qp::new(7, 4)?;
    let f = PadicPolynomial::new([-2, 0, 1], &q)?;
    assert!(f.at(3)? == 7 && f.checked_mul(poly("x")?)?.degree() == Some(3));
    assert!(PadicMatrix::new([[2, 0], [0, 1]], &q)?.solve([4, 3])?[0] == 2);
    assert!(PowerSeries::new(1..4, &q)?.bounded_by(0, 0)?.at(7)?.truncate(2) == 15);
    assert_eq!(q.extension(poly("x^2 - 7")?)?.degree(), q.extension("x^2 - 7")?.degree());
    assert!(q.mahler_coefficients(|n| n * n, 3)?[2] == 2);
    Ok(())
}
