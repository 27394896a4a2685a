//! The encoding of a dBASE table.

use std::borrow::Cow;

use encoding_rs::Encoding;
use yore::code_pages as dos;

use crate::error::Warnings;
use crate::input::decode;

/// The code pages with the language drivers that name them. Windows' western one is left out,
/// since programs name it whatever they use.
const DRIVERS: [(&str, &[u8]); 21] = [
    (
        "437",
        &[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
    ),
    ("737", &[0x6a, 0x86]),
    (
        "850",
        &[
            0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37,
        ],
    ),
    ("852", &[0x1f, 0x22, 0x23, 0x40, 0x64, 0x87]),
    ("857", &[0x6b, 0x88]),
    ("860", &[0x24]),
    ("861", &[0x67]),
    ("863", &[0x1c, 0x6c]),
    ("865", &[0x08, 0x17, 0x66]),
    ("866", &[0x26, 0x65]),
    ("874", &[0x50, 0x7c]),
    ("932", &[0x13, 0x7b]),
    ("936", &[0x4d, 0x7a]),
    ("949", &[0x4e, 0x79]),
    ("950", &[0x4f, 0x78]),
    ("1250", &[0xc8]),
    ("1251", &[0xc9]),
    ("1253", &[0xcb]),
    ("1254", &[0xca]),
    ("1255", &[0x7d]),
    ("1257", &[0xcc]),
];

#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Web(&'static Encoding),
    Dos(&'static dyn yore::CodePage),
}

impl CodePage {
    /// From the `.cpg` file, or else from the header's language `driver`, or else from the `rows`.
    pub fn of(cpg: Option<&str>, driver: u8, rows: &[u8], notes: &mut Warnings) -> Self {
        // A program that writes UTF-8 may leave the old driver in place.
        let by_driver = || {
            let (page, _) = DRIVERS
                .iter()
                .find(|(_, drivers)| drivers.contains(&driver))?;
            Self::named(page).filter(|_| str::from_utf8(rows).is_err())
        };
        let declared = cpg.and_then(Self::named).or_else(by_driver);
        declared.unwrap_or_else(|| Self::Web(decode::guess(rows, notes)))
    }

    /// From a name such as `UTF-8`, `1252`, `ANSI 1251`, `88591` or `OEM 850`.
    fn named(name: &str) -> Option<Self> {
        if let Some(encoding) = Encoding::for_label(name.trim().as_bytes()) {
            return Some(Self::Web(encoding));
        }
        let digits: String = name.chars().filter(char::is_ascii_digit).collect();
        let label = match digits.as_str() {
            "437" => return Some(Self::Dos(&dos::CP437)),
            "737" => return Some(Self::Dos(&dos::CP737)),
            "850" => return Some(Self::Dos(&dos::CP850)),
            "852" => return Some(Self::Dos(&dos::CP852)),
            "855" => return Some(Self::Dos(&dos::CP855)),
            "857" => return Some(Self::Dos(&dos::CP857)),
            "860" => return Some(Self::Dos(&dos::CP860)),
            "861" => return Some(Self::Dos(&dos::CP861)),
            "862" => return Some(Self::Dos(&dos::CP862)),
            "863" => return Some(Self::Dos(&dos::CP863)),
            "865" => return Some(Self::Dos(&dos::CP865)),
            "869" => return Some(Self::Dos(&dos::CP869)),
            "65001" => "utf-8".into(),
            "866" => "ibm866".into(),
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "949" => "euc-kr".into(),
            "950" => "big5".into(),
            _ => match digits.strip_prefix("8859") {
                Some(part) => format!("iso-8859-{part}"),
                None => format!("windows-{digits}"),
            },
        };
        Encoding::for_label(label.as_bytes()).map(Self::Web)
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(page) => page.decode_lossy(bytes),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos(_) => "the code page that it declares",
        }
    }
}
