//! Enums that users spell as words, in flags, JSON and TOML alike.

/// A word in the form in which spellings are compared: case, spaces, `-` and `_` do not count.
pub(crate) fn folded(word: &str) -> String {
    word.chars()
        .filter(|c| !matches!(c, '-' | '_' | ' '))
        .flat_map(char::to_lowercase)
        .collect()
}

/// A word that names none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown value `{word}`; use one of {}", choices.join(", "))]
pub struct UnknownWord {
    pub(crate) word: String,
    pub(crate) choices: &'static [&'static str],
}

/// Declares an enum with its words, and derives parsing, printing, serde and the JSON Schema from them.
macro_rules! keywords {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal $(| $alias:literal)?,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $vis enum $name { $($(#[$doc])* $variant,)* }

        impl $name {
            const WORDS: &'static [&'static str] = &[$($word),*];

            /// The word for this value.
            pub fn name(self) -> &'static str {
                Self::WORDS[self as usize]
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::keyword::UnknownWord;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                let wanted = $crate::keyword::folded(word);
                $($(if wanted == $alias { return Ok(Self::$variant); })?)*
                let known = [$(Self::$variant),*].into_iter().find(|v| $crate::keyword::folded(v.name()) == wanted);
                known.ok_or_else(|| $crate::keyword::UnknownWord { word: word.into(), choices: Self::WORDS })
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let word = String::deserialize(deserializer)?;
                let exact = [$(Self::$variant),*].into_iter().find(|v| v.name() == word);
                exact.map_or_else(|| word.parse(), Ok).map_err(serde::de::Error::custom)
            }
        }

        #[cfg(feature = "figure")]
        impl schemars::JsonSchema for $name {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                schemars::json_schema!({ "enum": Self::WORDS })
            }
        }
    };
}

pub(crate) use keywords;
