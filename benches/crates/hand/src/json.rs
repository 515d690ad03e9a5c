use common::{Json, MAX_DEPTH};

pub fn parse(src: &str) -> Result<Json<'_>, String> {
    let p = Parser { src };
    let mut out = Json::Null;
    let start = p.skip_ws(0);
    match p.value(start, 0, |v| out = v).map(|end| p.skip_ws(end)) {
        Ok(end) if end == src.len() => Ok(out),
        Ok(at) | Err(at) => Err(format!("syntax error at byte {at}")),
    }
}

/// The position after the item, or the position of the error. Both travel in registers.
type Step = Result<usize, usize>;

#[derive(Clone, Copy)]
struct Parser<'a> {
    src: &'a str,
}

impl<'a> Parser<'a> {
    #[inline(always)]
    fn at(self, i: usize) -> u8 {
        self.src.as_bytes().get(i).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn slice(self, from: usize, to: usize) -> &'a str {
        // SAFETY: callers pass the bounds of a token, which starts and ends with an ASCII byte.
        unsafe { self.src.get_unchecked(from..to) }
    }

    /// The first position from `i` whose byte ends a run of `CLASS`.
    #[inline(always)]
    fn scan<const CLASS: u8>(self, mut i: usize) -> usize {
        #[cfg(target_arch = "x86_64")]
        while i + 16 <= self.src.len() {
            use std::arch::x86_64::*;
            // SAFETY: SSE2 is part of x86_64, and the 16 bytes are in bounds.
            let stops = unsafe {
                let v = _mm_loadu_si128(self.src.as_ptr().add(i).cast());
                let eq = |c: u8| _mm_cmpeq_epi8(v, _mm_set1_epi8(c as i8));
                let le = |v, c: i8| _mm_cmpeq_epi8(_mm_min_epu8(v, _mm_set1_epi8(c)), v);
                match CLASS {
                    TEXT => _mm_movemask_epi8(_mm_or_si128(
                        _mm_or_si128(eq(b'"'), eq(b'\\')),
                        le(v, 0x1f),
                    )),
                    DIGIT => {
                        0xffff ^ _mm_movemask_epi8(le(_mm_sub_epi8(v, _mm_set1_epi8(0x30)), 9))
                    }
                    _ => {
                        0xffff
                            ^ _mm_movemask_epi8(_mm_or_si128(
                                _mm_or_si128(eq(b' '), eq(b'\n')),
                                _mm_or_si128(eq(b'\t'), eq(b'\r')),
                            ))
                    }
                }
            };
            if stops != 0 {
                return i + stops.trailing_zeros() as usize;
            }
            i += 16;
        }
        while match CLASS {
            TEXT => !matches!(self.at(i), b'"' | b'\\' | 0..0x20),
            DIGIT => self.at(i).is_ascii_digit(),
            _ => matches!(self.at(i), b' ' | b'\n' | b'\t' | b'\r'),
        } {
            i += 1;
        }
        i
    }

    #[inline(always)]
    fn skip_ws(self, i: usize) -> usize {
        match self.at(i) {
            0x21.. => i,
            b' ' if self.at(i + 1) > b' ' => i + 1,
            _ => self.scan::<SPACE>(i),
        }
    }

    #[inline(always)]
    fn string(self, mut i: usize) -> Step {
        i += 1;
        loop {
            i = self.scan::<TEXT>(i);
            match self.at(i) {
                b'"' => return Ok(i + 1),
                b'\\' => match self.at(i + 1) {
                    b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => i += 2,
                    b'u' if (2..6).all(|k| self.at(i + k).is_ascii_hexdigit()) => i += 6,
                    _ => return Err(i),
                },
                _ => return Err(i),
            }
        }
    }

    #[inline(always)]
    fn digits(self, i: usize) -> Step {
        let end = self.scan::<DIGIT>(i);
        if end > i { Ok(end) } else { Err(i) }
    }

    #[inline(always)]
    fn number(self, mut i: usize) -> Step {
        if self.at(i) == b'-' {
            i += 1;
        }
        match self.at(i) {
            b'0' => i += 1,
            // Integer parts are short, so a predicted byte loop beats the vector scan.
            b'1'..=b'9' => {
                i += 1;
                while self.at(i).is_ascii_digit() {
                    i += 1;
                }
            }
            _ => return Err(i),
        }
        if self.at(i) == b'.' {
            i = self.digits(i + 1)?;
        }
        if self.at(i) | 0x20 == b'e' {
            i = self.digits(i + 1 + matches!(self.at(i + 1), b'+' | b'-') as usize)?;
        }
        Ok(i)
    }

    #[inline(always)]
    fn word(self, i: usize, word: &str) -> Step {
        let end = i + word.len();
        if self.src.as_bytes().get(i..end) == Some(word.as_bytes()) { Ok(end) } else { Err(i) }
    }

    /// Inlined into the two container loops, so scalars cost no call.
    #[inline(always)]
    fn value(self, i: usize, depth: u32, emit: impl FnOnce(Json<'a>)) -> Step {
        let (end, value) = match self.at(i) {
            b'"' => self.string(i).map(|end| (end, Json::Str(self.slice(i, end))))?,
            b'[' if depth < MAX_DEPTH => {
                let mut items = Vec::new();
                (self.array(i, depth + 1, &mut items)?, Json::Array(items))
            }
            b'{' if depth < MAX_DEPTH => {
                let mut members = Vec::new();
                (self.object(i, depth + 1, &mut members)?, Json::Object(members))
            }
            b'n' => (self.word(i, "null")?, Json::Null),
            b't' => (self.word(i, "true")?, Json::Bool(true)),
            b'f' => (self.word(i, "false")?, Json::Bool(false)),
            _ => self.number(i).map(|end| (end, Json::Num(self.slice(i, end))))?,
        };
        emit(value);
        Ok(end)
    }

    fn array(self, mut i: usize, depth: u32, items: &mut Vec<Json<'a>>) -> Step {
        i = self.skip_ws(i + 1);
        if self.at(i) == b']' {
            return Ok(i + 1);
        }
        loop {
            i = self.skip_ws(self.value(i, depth, |v| items.push(v))?);
            match self.at(i) {
                b',' => i = self.skip_ws(i + 1),
                b']' => return Ok(i + 1),
                _ => return Err(i),
            }
        }
    }

    fn object(self, mut i: usize, depth: u32, members: &mut Vec<(&'a str, Json<'a>)>) -> Step {
        i = self.skip_ws(i + 1);
        if self.at(i) == b'}' {
            return Ok(i + 1);
        }
        loop {
            if self.at(i) != b'"' {
                return Err(i);
            }
            let end = self.string(i)?;
            let key = self.slice(i, end);
            i = self.skip_ws(end);
            if self.at(i) != b':' {
                return Err(i);
            }
            i = self.skip_ws(self.value(self.skip_ws(i + 1), depth, |v| members.push((key, v)))?);
            match self.at(i) {
                b',' => i = self.skip_ws(i + 1),
                b'}' => return Ok(i + 1),
                _ => return Err(i),
            }
        }
    }
}

const TEXT: u8 = 0;
const DIGIT: u8 = 1;
const SPACE: u8 = 2;
