//! Floats with every digit, for files with millions of them.

use crate::wording::full;

/// Adds a float as [`full`] writes it, in a fraction of the time.
pub(crate) fn push_float(out: &mut Vec<u8>, value: f64) {
    if (1e-4..1e15).contains(&value.abs()) {
        let (mut buffer, bits) = (zmij::Buffer::new(), value.to_bits());
        let text = buffer.format_finite(value);
        let text = text.strip_suffix(".0").unwrap_or(text);
        // With just one more binary place than decimals, it lies midway between two such texts.
        let decimals = text.bytes().rev().position(|byte| byte == b'.');
        let (exponent, zeros) = (bits >> 52 & 0x7ff, bits.trailing_zeros().min(52));
        let places = (1075 - exponent as usize).saturating_sub(zeros as usize);
        if decimals.is_none_or(|decimals| places != decimals + 1) {
            return out.extend_from_slice(text.as_bytes());
        }
    }
    out.extend_from_slice(full(value).as_bytes());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn check(value: f64) {
        let mut out = Vec::new();
        push_float(&mut out, value);
        assert_eq!(String::from_utf8(out).unwrap(), full(value));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(2000) })]

        #[test]
        fn a_float_is_written_as_everywhere_else(whole in any::<i64>(), bits in 0..64, power in -70..20) {
            (0..32).for_each(|shift| check((whole >> bits) as f64 * 2_f64.powi(power + shift) + 0.0));
        }
    }

    #[test]
    fn so_is_one_midway_between_two_texts() {
        check(2_f64.powi(49) + 0.25);
    }
}
