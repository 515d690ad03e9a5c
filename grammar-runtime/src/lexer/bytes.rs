//! What generated scanners read bytes with. Runs are found sixteen bytes at a time on x86-64, which
//! is the runtime's only `unsafe`.

/// The byte at `at`, if the input goes so far.
#[inline(always)]
pub fn byte_at(bytes: &[u8], at: usize) -> Option<u8> {
    if at < bytes.len() { Some(bytes[at]) } else { None }
}

/// What `kinds` has for the byte at `at`, or 0 at the end.
#[inline(always)]
pub fn one_byte_kind(kinds: &[u8; 256], bytes: &[u8], at: usize) -> u16 {
    if at < bytes.len() { kinds[bytes[at] as usize] as u16 } else { 0 }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn is_at(bytes: &[u8], at: usize, text: &[u8]) -> bool {
    bytes.get(at..at.wrapping_add(text.len())) == Some(text)
}

/// Inclusive ranges of bytes.
pub type Ranges<'r> = &'r [(u8, u8)];

/// The first offset from `at` on whose byte is in `ranges` or, with `inside`, is not.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn end_of_run(bytes: &[u8], mut at: usize, ranges: Ranges, inside: bool) -> usize {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    while let Some(members) = sse2::members(bytes, at, ranges) {
        let stops = members ^ if inside { 0xFFFF } else { 0 };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    plain(bytes, at, ranges, inside)
}

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), cold, inline(never))]
fn plain(bytes: &[u8], mut at: usize, ranges: Ranges, inside: bool) -> usize {
    while at < bytes.len() && ranges.iter().any(|r| (r.0..=r.1).contains(&bytes[at])) == inside {
        at += 1;
    }
    at
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use core::arch::x86_64::*;

    /// A bit for each of the 16 bytes from `at` that is in `ranges`, if there are so many.
    #[inline(always)]
    pub fn members(bytes: &[u8], at: usize, ranges: super::Ranges) -> Option<u32> {
        if at >= bytes.len().saturating_sub(15) {
            return None;
        }
        // SAFETY: the module is compiled only where SSE2 is enabled, which is all that these
        // intrinsics need. The one load is unaligned, and reads the 16 bytes from `at`, which
        // the test above has found to be in `bytes`.
        unsafe {
            let bytes = _mm_loadu_si128(bytes.as_ptr().add(at).cast());
            let mut members = _mm_setzero_si128();
            for &(low, high) in ranges {
                let within = if low == high {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low.cast_signed()))
                } else if low == 0 {
                    _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(high.cast_signed())), bytes)
                } else {
                    let offset = _mm_sub_epi8(bytes, _mm_set1_epi8(low.cast_signed()));
                    let width = _mm_set1_epi8(high.wrapping_sub(low).cast_signed());
                    _mm_cmpeq_epi8(_mm_min_epu8(offset, width), offset)
                };
                members = _mm_or_si128(members, within);
            }
            Some(_mm_movemask_epi8(members).cast_unsigned())
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn agrees_with_a_byte_loop() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5_000 {
            let range = |rng: &mut fastrand::Rng| {
                let low = rng.u8(..);
                (low, if rng.bool() { low } else { rng.u8(low..) })
            };
            let ranges: Vec<_> = (0..rng.usize(0..5)).map(|_| range(&mut rng)).collect();
            let inside = rng.bool();
            let common = rng.u8(..);
            let byte = |_| if rng.usize(0..20) == 0 { rng.u8(..) } else { common };
            let bytes: Vec<u8> =
                (0..fastrand::Rng::with_seed(common.into()).usize(0..70)).map(byte).collect();
            for at in 0..=bytes.len() {
                let expected = super::plain(&bytes, at, &ranges, inside);
                assert_eq!(super::end_of_run(&bytes, at, &ranges, inside), expected);
            }
        }
    }
}
