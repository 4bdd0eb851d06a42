//! Event shapes.

use diboson_framework::math::FourVector;

/// T = max Σ|p·n|/Σ|p|. The plane that divides the best two hemispheres can be turned until it holds two
/// momenta, so trying all pairs gives the exact maximum.
pub fn thrust(momenta: &[FourVector]) -> f64 {
    let mut best: f64 = 0.0;
    for (i, &first) in momenta.iter().enumerate() {
        for &second in &momenta[..i] {
            let normal = first.cross(second);
            let signed = |p: FourVector| p * 1.0_f64.copysign(p.dot3(normal));
            let others =
                momenta.iter().map(|&p| signed(p)).sum::<FourVector>() - signed(first) - signed(second);
            for sum in
                [first + second, first - second].into_iter().flat_map(|pair| [others + pair, others - pair])
            {
                best = best.max(sum.dot3(sum));
            }
        }
    }
    best.sqrt() / scalar_sum(momenta)
}

/// C = (3/2) (1 − Tr Θ²), with Θ = Σ p pᵀ/|p| / Σ|p|.
pub fn c_parameter(momenta: &[FourVector]) -> f64 {
    let entry = |i: usize, j: usize| {
        momenta.iter().map(|p| p.to_array()[i] * p.to_array()[j] / p.momentum()).sum::<f64>()
    };
    let trace: f64 = (1..4).flat_map(|i| (1..4).map(move |j| entry(i, j).powi(2))).sum();
    1.5 * (1.0 - trace / scalar_sum(momenta).powi(2))
}

fn scalar_sum(momenta: &[FourVector]) -> f64 {
    momenta.iter().map(|p| p.momentum()).sum()
}
