//! From bytes to text: byte-order marks, UTF-16 and code pages.
//!
//! A mark decides. Without one, UTF-16 shows by its zero bytes and UTF-8 by being valid. Nothing in a file says
//! which code page it uses, so that is a guess, and the reader's listener is told of it.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};
use yore::{CodePage, code_pages};

use super::{ReadError, ReadOptions, line_at};

/// How a zip archive starts, and so a workbook.
pub(super) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

/// A text encoding, parsed from a name such as `utf-16`, `windows-1252`, `cp932`, `cp850` or `macintosh`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Web(&'static encoding_rs::Encoding),
    /// The number of a code page that [`from_dos`] knows. Excel's "CSV (MS-DOS)" uses these.
    Dos(u16),
}

impl FromStr for Encoding {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        let lower = name.to_ascii_lowercase();
        let compact = lower.replace(['-', '_'], "");
        let number = ["cp", "ibm", "oem", "dos", ""].iter().find_map(|start| compact.strip_prefix(start)?.parse().ok());
        if let Some(number) = number.filter(|&number| from_dos(&[], number).is_some()) {
            return Ok(Self(Family::Dos(number)));
        }
        // Names that Windows and Python use, and the web's list lacks.
        let label = match compact.as_str() {
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin1" => "latin1",
            "macroman" => "macintosh",
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            _ => &lower,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Family::Web).map(Self).ok_or_else(|| {
            ReadError::new(format_args!(
                "\"{name}\" is not an encoding: try utf-8, utf-16, windows-1252, cp850 or shift_jis"
            ))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Web(encoding) => f.write_str(encoding.name()),
            Family::Dos(number) => write!(f, "cp{number}"),
        }
    }
}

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
        Some((Family::Web(encoding), mark)) => strictly(&bytes[mark..], encoding)?,
        Some((Family::Dos(number), _)) => from_dos(bytes, number).expect("only known code pages are parsed")?,
        None => strictly(bytes, UTF_8).or_else(|error| guessed(bytes, options).ok_or(error))?,
    };
    Ok(if !text.contains('\n') && text.contains('\r') { text.replace('\r', "\n").into() } else { text })
}

/// The text in the MS-DOS code page of this number, if there is one that the web's list lacks.
fn from_dos(bytes: &[u8], number: u16) -> Option<Result<Cow<'_, str>, ReadError>> {
    let page: &dyn CodePage = match number {
        437 => &code_pages::CP437,
        737 => &code_pages::CP737,
        850 => &code_pages::CP850,
        852 => &code_pages::CP852,
        855 => &code_pages::CP855,
        857 => &code_pages::CP857,
        860 => &code_pages::CP860,
        861 => &code_pages::CP861,
        862 => &code_pages::CP862,
        863 => &code_pages::CP863,
        865 => &code_pages::CP865,
        869 => &code_pages::CP869,
        _ => return None,
    };
    Some(page.decode(bytes).map_err(|error| {
        let before = String::from_utf8_lossy(&bytes[..error.position]);
        invalid(&format!("cp{number}"), line_at(&before, before.len()))
    }))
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
    let text = strictly(bytes, encoding).ok()?;
    options.note(format_args!(
        "the file is not UTF-8, so it was read as {}; if names look wrong, pass its code page as --encoding, \
         such as cp850 for MS-DOS",
        encoding.name()
    ));
    Some(text)
}

fn strictly<'a>(bytes: &'a [u8], encoding: &'static encoding_rs::Encoding) -> Result<Cow<'a, str>, ReadError> {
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
        invalid(encoding.name(), line)
    })
}

fn invalid(encoding: &str, line: usize) -> ReadError {
    let fix = "save the file as UTF-8, or name its encoding with --encoding";
    ReadError::new(format_args!("this line is not valid {encoding}: {fix}")).at(line, None)
}
