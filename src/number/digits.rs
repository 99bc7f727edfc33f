//! ASCII decimal digits, eight at a time. Most of any long input is digits.

/// This many digits fit in a word, and so does their power of ten.
pub(crate) const WORD_DIGITS: usize = 19;

/// A one in each byte of a word.
const EACH: u64 = u64::MAX / 255;

/// How many digits `text` starts with.
#[inline]
pub(crate) fn digit_run(text: &[u8]) -> usize {
    let (words, rest) = text.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let values = u64::from_le_bytes(word) ^ (EACH * 0x30);
        // Adding 118 sets the top bit of a byte from 10 on. A carry spoils only the bytes after such a one.
        let others = (values | values.wrapping_add(EACH * 118)) & (EACH * 0x80);
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The number that is written as `value` followed by `digits`. It must fit in a word.
#[inline]
pub(crate) fn append_digits(value: u64, digits: &[u8]) -> u64 {
    let (words, rest) = digits.as_chunks::<8>();
    let value = words.iter().fold(value, |value, &word| {
        // Each step joins neighbours: digits into pairs, pairs into fours, and fours into the eight.
        let ones = u64::from_le_bytes(word) - EACH * 0x30;
        let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32)
    });
    rest.iter().fold(value, |value, digit| value * 10 + u64::from(digit - b'0'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_at_the_first_other_byte_wherever_it_is() {
        for (place, byte) in (0..20).flat_map(|place| (0..=255).map(move |byte| (place, byte))) {
            let mut text = *b"90817263540918273645";
            text[place] = byte;
            assert_eq!(digit_run(&text), if byte.is_ascii_digit() { 20 } else { place });
        }
    }

    #[test]
    fn digits_have_the_value_that_the_standard_parser_gives() {
        let mut rng = fastrand::Rng::with_seed(1);
        let random = (0..200).map(|_| std::iter::repeat_with(|| rng.digit(10)).take(19).collect::<String>());
        for text in random.chain(["9".repeat(19), "0".repeat(19)]) {
            for (head, tail) in (0..=19).map(|middle| text.as_bytes().split_at(middle)) {
                assert_eq!(Ok(append_digits(append_digits(0, head), tail)), text.parse());
            }
        }
    }
}
