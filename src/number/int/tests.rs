use super::*;

/// Values on both sides of every boundary between representations.
fn boundary_values() -> Vec<BigInt> {
    let powers = [0u32, 1, 31, 32, 63, 64, 126, 127, 128, 200].map(|bits| BigInt::from(1) << bits);
    let near = powers.iter().flat_map(|power| [power - 1, power.clone(), power + 1]);
    near.flat_map(|value| [-&value, value]).collect()
}

#[test]
fn arithmetic_agrees_with_bigint_at_the_overflow_boundaries() {
    for a in boundary_values() {
        let x = Int::from(&a);
        assert_eq!(x.to_string(), a.to_string());
        assert_eq!(-&x, Int::from(-&a));
        assert_eq!(BigInt::from(x.residue(1_000_003)), a.mod_floor(&1_000_003.into()));
        for shift in [0, 1, 63, 127, 130] {
            assert_eq!(&x << shift, Int::from(&a << shift));
            assert_eq!(&x >> shift, Int::from(&a >> shift));
        }
        for b in boundary_values() {
            let y = Int::from(&b);
            let mut sum = x.clone();
            sum += &y;
            assert_eq!(sum, Int::from(&a + &b));
            assert_eq!((&x + &y, &x), (sum, &Int::from(&a)), "a clone is changed alone");
            assert_eq!(&x - &y, Int::from(&a - &b));
            assert_eq!(&x * &y, Int::from(&a * &b));
            assert_eq!(x.cmp(&y), a.cmp(&b));
            assert_eq!(x.gcd(&y), Int::from(a.gcd(&b)));
            assert_eq!(y.divides(&x), a.is_multiple_of(&b));
            if !y.is_zero() {
                assert_eq!((&x / &y, &x % &y), x.div_rem(&y));
                assert_eq!(x.div_rem(&y), (Int::from(&a / &b), Int::from(&a % &b)));
            }
        }
    }
}

#[test]
fn limbs_split_and_join() {
    for value in boundary_values().iter().map(Int::from) {
        for width in [1, 13, 31, 32] {
            let mut limbs = Vec::new();
            value.for_each_limb(width, |_, limb| limbs.push(limb));
            assert_eq!(Int::from_limbs(&limbs, width), value);
        }
    }
    for length in 1..8 {
        for extreme in [i64::MAX, -i64::MAX] {
            let naive = (0..length).fold(Int::ZERO, |sum, _| (&sum << 31) + &extreme.into());
            assert_eq!(Int::from_limbs(&vec![extreme; length], 31), naive);
        }
    }
}

#[test]
fn digits_of_every_length_are_read() {
    for length in [1, 19, 20, 38, 39, 40, 2000, 2001, 5000] {
        let digits: String = "9876543210".chars().cycle().take(length).collect();
        assert_eq!(Int::from_digits(digits.as_bytes()).to_string(), digits);
    }
}

#[test]
fn long_numbers_have_the_residues_and_the_roots_of_num_bigint() {
    let mut rng = fastrand::Rng::with_seed(2);
    for bits in [127, 128, 129, 300, 5_000, 9_001] {
        let (x, modulus) = (crate::testing::random_int(&mut rng, bits), rng.u64(2..1 << 56));
        assert_eq!(BigInt::from(x.residue(modulus)), x.big().mod_floor(&modulus.into()));
        for own in [x.abs(), x.pow(2), x.pow(2) - &Int::ONE] {
            assert_eq!(own.floor_sqrt(), own.big().sqrt().into());
        }
    }
}
