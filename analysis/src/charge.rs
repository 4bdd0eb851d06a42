//! The electric charge from the PDG code.

/// Three times the charge of a quark, lepton, gauge boson, meson or baryon, in units of e.
pub(crate) fn triple_charge(id: i32) -> i32 {
    let quark = |flavour: i32| -> i32 { if flavour % 2 == 0 { 2 } else { -1 } };
    let digit = |place: i32| id.abs() / place % 10;
    let of_particle = match id.abs() {
        flavour @ 1..=6 => quark(flavour),
        11 | 13 | 15 => -3,
        24 => 3,
        0..100 => 0,
        // A meson with a positive code has a positive charge, if it has any.
        _ if digit(1000) == 0 => (quark(digit(100)) - quark(digit(10))).abs(),
        _ => quark(digit(1000)) + quark(digit(100)) + quark(digit(10)),
    };
    of_particle * id.signum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_particles_have_their_charges() {
        let positive = [-11, 24, 211, 321, 411, 431, 521, 20213, 2212, 3222, -3112, 4122];
        let neutral = [12, 21, 22, 23, 111, 130, 310, 311, 421, 511, 2112, 3122, 9010221];
        assert!(positive.into_iter().all(|id| (triple_charge(id), triple_charge(-id)) == (3, -3)));
        assert!(neutral.into_iter().all(|id| triple_charge(id) == 0));
        assert_eq!([1, 2, 2224, 3334].map(triple_charge), [-1, 2, 6, -3]);
    }
}
