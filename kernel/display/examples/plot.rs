//! Writes a convergence plot with no Jupyter: `cargo run -p padic-display --example plot -- cube.svg`.

use padic_display::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).unwrap_or("cube.svg".into());
    let cube = Problem::root(&Qp::new(5, 200)?.int(2), 3);
    let comparison = cube.compare(&[Method::Newton, Method::Secant, Method::FixedPoint(3)])?;
    comparison.plot().save(&path)?;
    show(&comparison);
    Ok(())
}
