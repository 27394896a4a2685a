//! How a figure file gives a value that a flag spells as text.

use serde::Deserialize;

/// A value as a flag spells it, or as a list.
#[derive(Deserialize, schemars::JsonSchema)]
#[serde(untagged, expecting = "expected a string, or a list")]
#[schemars(inline)]
pub(crate) enum Spelled {
    Text(String),
    Number(f64),
    Numbers(Vec<f64>),
    Words(Vec<String>),
}

/// Reads each of these types from a `Spelled`, as it reads the text of a flag.
macro_rules! spelled {
    ($($name:ident),*) => {$(
        impl TryFrom<Spelled> for $name {
            type Error = String;

            fn try_from(spelled: Spelled) -> Result<Self, String> {
                match spelled {
                    Spelled::Text(text) => text.parse(),
                    Spelled::Number(number) => number.to_string().parse(),
                    Spelled::Numbers(numbers) => numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",").parse(),
                    Spelled::Words(words) => words.join(",").parse(),
                }
            }
        }
    )*};
}

pub(super) use spelled;
