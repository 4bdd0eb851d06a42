//! Measures the cost of the one-loop correction: `cargo run --release -p diboson-one-loop --example timing`.

use std::hint::black_box;
use std::time::Instant;

use diboson_one_loop::{Correction, Error, OneLoop, Parameters, Table};

/// The mean time of a call, at points scattered over the velocities of a run at 200 GeV and over all angles.
fn report(name: &str, calls: u32, correction: impl Fn(f64, f64) -> Correction) {
    let scattered = |index: u32, step: f64| (f64::from(index) * step).fract();
    let points: Vec<_> = (0..calls)
        .map(|i| (0.3 + 0.4 * scattered(i, 0.754_878), 2.0 * scattered(i, 0.569_840) - 1.0))
        .collect();
    let start = Instant::now();
    for &(beta, cos_theta) in &points {
        black_box(correction(beta, cos_theta));
    }
    println!("{name}: {:.0?}", start.elapsed() / calls);
}

fn main() -> Result<(), Error> {
    let one_loop =
        OneLoop::new(Parameters { g_mu: 1.16639e-5, m_w: 80.419, m_z: 91.1882, m_h: 115.0, m_t: 174.3 })?;
    let [_, table] = [0.7, 1.0].map(|beta_max| {
        let start = Instant::now();
        let table = Table::new(&one_loop, beta_max);
        println!("Table::new for beta_max = {beta_max}: {} ms", start.elapsed().as_millis());
        table
    });
    let decays = [[0.6, 0.48, 0.64], [-0.36, 0.8, -0.48]];
    report("OneLoop::summed", 2000, |beta, cos_theta| one_loop.summed(beta, cos_theta));
    report("Table::summed", 1_000_000, |beta, cos_theta| table.summed(beta, cos_theta));
    report("Table::coherent", 1_000_000, |beta, cos_theta| {
        table.coherent(beta, cos_theta, black_box(decays))
    });
    Ok(())
}
