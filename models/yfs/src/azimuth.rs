//! The azimuth of a photon, counted from the plane of the beams and the pair.

use std::f64::consts::TAU;

use diboson_framework::math::{Complex, FourVector, Real};

/// e^iφ for uniform `turns`, and the inverse of its density (1 − ρ²)/(1 + ρ² − 2ρ cos φ), where ρ is the `lean`.
/// φ counts from the first resonance for a photon whose `place` is positive, and else from the second.
#[inline(always)]
pub(crate) fn leaning<T: Real>(place: T, turns: T, lean: T) -> (Complex<T>, T) {
    let ((sin, cos), square) = ((turns * TAU).sin_cos(), lean.square());
    let scale = (square + lean * cos * 2.0 + 1.0).recip();
    let direction = Complex::new((square + 1.0) * cos + lean * 2.0, square.one_minus() * sin);
    (direction * place.if_less(place.constant(0.0), -scale, scale), square.one_minus() * scale)
}

/// e^iφ of `q`, or one if it has none.
#[inline(always)]
pub(crate) fn plane<T: Real>(q: FourVector<T>) -> Complex<T> {
    let transverse = Complex::new(q.x + f64::MIN_POSITIVE.sqrt(), q.y);
    transverse * transverse.norm_sqr().sqrt().recip()
}

/// Turns the z axis onto `axis`, and the x axis into the plane of the two.
#[inline(always)]
pub(crate) fn about<T: Real>(axis: FourVector<T>, k: FourVector<T>) -> FourVector<T> {
    let (plane, n) = (plane(axis), axis * axis.momentum().recip());
    let sin = n.x * plane.re + n.y * plane.im;
    let transverse = Complex::new(k.x * n.z + k.z * sin, k.y) * plane;
    FourVector::new(k.e, transverse.re, transverse.im, k.z * n.z - k.x * sin)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_weight_is_the_jacobian_of_the_azimuth() {
        for (place, turns, lean) in [(0.3, 0.1, 0.6), (-0.3, -0.45, 0.6), (0.9, 0.7, -0.3)] {
            let [(before, _), (at, weight), (after, _)] =
                [-1e-5, 0.0, 1e-5].map(|step| leaning(place, turns + step, lean));
            assert_relative_eq!(at.norm_sqr(), 1.0, max_relative = 1e-14);
            assert_relative_eq!((after * before.conj()).im, weight * TAU * 2e-5, max_relative = 1e-6);
        }
    }

    #[test]
    fn the_turned_axes_are_a_right_handed_frame_about_the_axis() {
        for axis in [[9.0, 1.0, -2.0, 2.0], [9.0, 0.0, 0.0, -3.0]].map(FourVector::from) {
            let units = [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
            let [x, y, z] = units.map(|unit| about(axis, unit.into()));
            assert_relative_eq!(z.dot3(axis), 3.0, max_relative = 1e-14);
            assert_relative_eq!(x.cross(y).dot3(z), 1.0, max_relative = 1e-14);
            assert_eq!(y.z, 0.0);
        }
    }
}
