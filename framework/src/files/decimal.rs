//! Seventeen digits of a real number, which always read back as the same `f64`.
//!
//! That takes one multiplication and no branch, and half the time that finding the fewest digits does.

/// The least decimal exponent, and the powers from there on.
const LOWEST: i32 = -8;
const POWERS_OF_TEN: [f64; 16] =
    [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1, 1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
const POWERS_OF_FIVE: [u64; 32] = {
    let (mut powers, mut power) = ([0; 32], 0);
    while power <= 16 - LOWEST {
        powers[power as usize] = 5_u64.pow(power as u32);
        power += 1;
    }
    powers
};
/// From 0000 to 9999.
static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let (mut all, mut n) = ([[0; 4]; 10_000], 0);
    while n < all.len() {
        all[n] = [
            b'0' + (n / 1000) as u8,
            b'0' + (n / 100 % 10) as u8,
            b'0' + (n / 10 % 10) as u8,
            b'0' + (n % 10) as u8,
        ];
        n += 1;
    }
    all
};

/// A number from 10⁻⁸ up to 10⁷ in size.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    negative: bool,
    exponent: i32,
    /// The seventeen digits.
    number: u64,
}

impl Decimal {
    #[inline(always)]
    pub fn of(value: f64) -> Option<Self> {
        let (size, bits) = (value.abs(), value.abs().to_bits());
        let (mantissa, binary) = (bits & ((1 << 52) - 1) | (1 << 52), (bits >> 52) as i32 - 1023);
        // 1233/4096 is log₁₀ 2.
        let below = (binary * 1233) >> 12;
        let exponent = below + i32::from(size >= POWERS_OF_TEN[(below + 1 - LOWEST) as usize % 16]);
        // Twice size · 10^(16 − exponent), and then that number rounded.
        let product = u128::from(mantissa) * u128::from(POWERS_OF_FIVE[(16 - exponent) as usize % 32]);
        let number = ((product >> ((35 - binary + exponent) & 63)) as u64).wrapping_add(1) >> 1;
        (POWERS_OF_TEN[0]..POWERS_OF_TEN[15]).contains(&size).then_some(Self {
            negative: value < 0.0,
            exponent,
            number,
        })
    }

    /// Appends a space and the number, which below one has an exponent.
    #[inline(always)]
    pub fn append(self, bytes: &mut Vec<u8>) {
        let Self { negative, exponent, number } = self;
        let (upper, lower) = ((number / 100_000_000) as u32, (number % 100_000_000) as u32);
        let groups = [upper / 10_000 % 10_000, upper % 10_000, lower / 10_000, lower % 10_000]
            .map(|n| FOUR_DIGITS[n as usize]);
        // The first eight characters, with the point among them.
        let start = u64::from(b'0' + (upper / 100_000_000) as u8)
            | u64::from(u32::from_le_bytes(groups[0])) << 8
            | u64::from(u32::from_le_bytes(groups[1])) << 40;
        let point = 1 << (8 * exponent.max(0) + 8);
        let start = (start & (point - 1)) | (u64::from(b'.') * point) | (start & !(point - 1)) << 8;

        // Each copy has a fixed size, and a later one overwrites what was wrong.
        let place = bytes.len() + 1 + usize::from(negative);
        bytes.extend_from_slice(b" -..............................");
        let field = &mut bytes[place..][..21];
        field[6..18].copy_from_slice(groups[1..].as_flattened());
        field[..8].copy_from_slice(&start.to_le_bytes());
        field[18..].copy_from_slice(&[b'e', b'-', b'0' + exponent.unsigned_abs() as u8]);
        bytes.truncate(place + 18 + 3 * usize::from(exponent < 0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn numbers_read_back_exactly() {
        let mut random = Random::from_seed(1);
        let edges = POWERS_OF_TEN.into_iter().chain((-28..26).map(|power| 2.0_f64.powi(power)));
        let edges = edges.flat_map(|edge| [edge.next_down(), edge, edge.next_up()]);
        for size in edges.chain((0..1_000_000).map(|_| (40.0 * (random.uniform() - 0.5)).exp())) {
            for value in [size, -size] {
                let mut bytes = Vec::new();
                assert_eq!(
                    Decimal::of(value).map(|decimal| decimal.append(&mut bytes)).is_some(),
                    (1e-8..1e7).contains(&size)
                );
                if let Some(text) = str::from_utf8(&bytes).unwrap().strip_prefix(' ') {
                    assert_eq!(text.parse(), Ok(value));
                    assert_eq!(text.len() - usize::from(value < 0.0), if size < 1.0 { 21 } else { 18 });
                }
            }
        }
        assert!([0.0, f64::NAN, f64::INFINITY].iter().all(|&value| Decimal::of(value).is_none()));
    }
}
