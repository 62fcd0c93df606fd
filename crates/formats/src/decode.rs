//! From bytes to text: byte-order marks, UTF-16 and code pages.
//!
//! A mark decides. Without one, UTF-16 shows by its zero bytes and UTF-8 by being valid. Nothing in a file says
//! which code page it uses, so that is a guess, and the reader's listener is told of it.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use crate::encoding::{Family, dos_page};
use crate::error::{ReadError, line_at};
use crate::options::ReadOptions;
use crate::spelling::Spelling;

/// How a zip archive starts, and so a workbook.
pub(crate) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// The text of a file, without its byte-order mark. UTF-8 is borrowed, unless its lines end in a lone carriage
/// return, which becomes a line feed.
pub fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Cow<'a, str>, ReadError> {
    match bytes {
        _ if bytes.starts_with(ZIP_SIGNATURE) => {
            return Err(ReadError::new("this is a workbook or an archive, not text"));
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            let cause = "this is an .xls workbook, or one with a password: save it as .xlsx or CSV, without a password";
            return Err(ReadError::new(cause));
        }
        [0x1f, 0x8b, ..] => return Err(ReadError::new("this is compressed with gzip: unpack it first")),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(ReadError::new("the encoding UTF-32 is not supported: save the file as UTF-8"));
        }
        _ => {}
    }
    let given = || options.encoding.map(|encoding| encoding.0).or_else(|| unmarked_utf16(bytes).map(Family::Web));
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, mark)| (Family::Web(encoding), mark));
    let text = match marked.or_else(|| Some((given()?, 0))) {
        Some((Family::Web(encoding), mark)) => strictly(&bytes[mark..], encoding, options.spelling)?,
        Some((Family::Dos(number), _)) => from_dos(bytes, number, options.spelling)?,
        None => strictly(bytes, UTF_8, options.spelling).or_else(|error| guessed(bytes, options).ok_or(error))?,
    };
    Ok(if !text.contains('\n') && text.contains('\r') { text.replace('\r', "\n").into() } else { text })
}

/// The text in the MS-DOS code page of this number.
fn from_dos(bytes: &[u8], number: u16, spelling: Spelling) -> Result<Cow<'_, str>, ReadError> {
    dos_page(number).expect("only known code pages are parsed").decode(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.position]);
        invalid(&format!("cp{number}"), line_at(&before, before.len()), spelling)
    })
}

/// Every format is mostly ASCII, so in UTF-16 many of either the even or the odd bytes are 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let starts_as_ascii = sample.iter().take(16).all(|byte| (1..128).contains(byte));
    (!starts_as_ascii && even.abs_diff(odd) * 8 > sample.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// The text in the likeliest code page, unless it is UTF-8 with some damage.
fn guessed<'a>(bytes: &'a [u8], options: &ReadOptions) -> Option<Cow<'a, str>> {
    let valid = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if valid >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return None;
    }
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, chardetng::Utf8Detection::Deny);
    let text = strictly(bytes, encoding, options.spelling).ok()?;
    options.note(format_args!(
        "the file is not UTF-8, so it was read as {}; if names look wrong, pass its code page as {}, \
         such as cp850 for MS-DOS",
        encoding.name(),
        options.spelling.name("encoding")
    ));
    Some(text)
}

fn strictly<'a>(
    bytes: &'a [u8],
    encoding: &'static encoding_rs::Encoding,
    spelling: Spelling,
) -> Result<Cow<'a, str>, ReadError> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
        let (mut decoder, mut rest, mut line) = (encoding.new_decoder_without_bom_handling(), bytes, 1);
        let mut buffer = [0; 1024];
        loop {
            let (result, read, written) = decoder.decode_to_utf8_without_replacement(rest, &mut buffer, true);
            line += buffer[..written].iter().filter(|&&byte| byte == b'\n').count();
            rest = &rest[read..];
            if result != DecoderResult::OutputFull {
                break;
            }
        }
        invalid(encoding.name(), line, spelling)
    })
}

fn invalid(encoding: &str, line: usize, spelling: Spelling) -> ReadError {
    let fix = format!("save the file as UTF-8, or name its encoding with {}", spelling.name("encoding"));
    ReadError::new(format_args!("this line is not valid {encoding}: {fix}")).at(line, None)
}
