//! Single keys of a figure file, changed so that its comments and its form stay.

use toml_edit::{Decor, DocumentMut, Item, Table, TableLike, Value};

use crate::error::{Error, Result};

/// A key of one label's table, or of the figure itself.
#[derive(Clone, PartialEq)]
pub(super) struct Key {
    pub label: Option<String>,
    pub name: String,
}

impl Key {
    pub fn of_figure(name: &str) -> Self {
        Self {
            label: None,
            name: name.into(),
        }
    }

    pub fn of_label(label: &str, name: &str) -> Self {
        Self {
            label: Some(label.into()),
            name: name.into(),
        }
    }
}

/// A value as TOML on one line, unless it is null.
pub(super) fn in_toml(value: &serde_json::Value) -> Option<String> {
    use serde_json::Value as Json;
    Some(match value {
        Json::Null => return None,
        Json::Bool(_) | Json::Number(_) => value.to_string(),
        // JSON's escapes are TOML's too, which has one more.
        Json::String(_) => value.to_string().replace('\u{7f}', "\\u007f"),
        Json::Array(values) => format!(
            "[{}]",
            values
                .iter()
                .filter_map(in_toml)
                .collect::<Vec<_>>()
                .join(", ")
        ),
        Json::Object(table) => {
            let pairs = table.iter().filter_map(|(key, value)| {
                Some(format!(
                    "{} = {}",
                    toml_edit::Key::new(key),
                    in_toml(value)?
                ))
            });
            format!("{{ {} }}", pairs.collect::<Vec<_>>().join(", "))
        }
    })
}

/// All keys of a file, or none if it is no TOML.
pub(super) fn in_json(text: &str) -> serde_json::Map<String, serde_json::Value> {
    toml::from_str(text).unwrap_or_default()
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.label
            .iter()
            .try_for_each(|label| write!(f, "labels.{}.", toml_edit::Key::new(label)))?;
        f.write_str(&self.name)
    }
}

pub(super) struct Document(DocumentMut);

fn comments(decor: &Decor) -> impl Iterator<Item = String> {
    let around = [decor.prefix(), decor.suffix()]
        .into_iter()
        .flatten()
        .filter_map(|raw| raw.as_str());
    around
        .flat_map(str::lines)
        .map(str::trim)
        .filter(|line| line.starts_with('#'))
        .map(Into::into)
}

/// The table of this name, which is made if there is none.
fn table_in<'a>(parent: &'a mut dyn TableLike, name: &str) -> Option<&'a mut dyn TableLike> {
    if !parent.contains_key(name) {
        let mut table = Table::new();
        table.set_implicit(true);
        parent.insert(name, Item::Table(table));
    }
    parent.get_mut(name)?.as_table_like_mut()
}

impl Document {
    pub fn parse(text: &str) -> Result<Self> {
        let unreadable = |error: toml_edit::TomlError| {
            Error::setting(
                format!("the figure file is no valid TOML: {}", error.message()),
                "correct it first",
            )
        };
        text.parse().map(Self).map_err(unreadable)
    }

    /// Its value as TOML, without the space and the comment around it.
    pub fn get(&self, key: &Key) -> Option<String> {
        let table = key.label.as_ref().map_or(Some(self.0.as_item()), |label| {
            self.0.get("labels")?.get(label)
        });
        let mut value = table?.get(&key.name)?.clone().into_value().ok()?;
        value.decor_mut().clear();
        Some(value.to_string())
    }

    /// Sets a key to a value in TOML, or removes it. The comments of a key that is removed go to the end of the file.
    pub fn set(&mut self, key: &Key, value: Option<&str>) -> Result<()> {
        if self.get(key).as_deref() == value {
            return Ok(());
        }
        let misplaced = || {
            Error::setting(
                format!("`{key}` cannot be set"),
                "make `labels` and its entries tables",
            )
        };
        // Comments at the end of the file stay above a new table, which they say nothing about.
        let is_new = |label: &&String| {
            self.0
                .get("labels")
                .is_none_or(|labels| labels.is_table() && labels.get(label).is_none())
        };
        if let Some(label) = key
            .label
            .as_ref()
            .filter(is_new)
            .filter(|_| value.is_some())
        {
            let mut table = Table::new();
            table.decor_mut().set_prefix(format!(
                "{}\n",
                self.0.trailing().as_str().unwrap_or_default()
            ));
            self.0.set_trailing("");
            table_in(self.0.as_table_mut(), "labels")
                .ok_or_else(misplaced)?
                .insert(label, Item::Table(table));
        }
        let mut table: &mut dyn TableLike = self.0.as_table_mut();
        if let Some(label) = &key.label {
            table = table_in(table, "labels")
                .and_then(|labels| table_in(labels, label))
                .ok_or_else(misplaced)?;
        }
        let value = value
            .map(|text| text.parse::<Value>().map_err(|_| misplaced()))
            .transpose()?;
        let mut orphans: Vec<String> = Vec::new();
        match (table.get_mut(&key.name).and_then(Item::as_value_mut), value) {
            (Some(old), Some(mut new)) => {
                *new.decor_mut() = old.decor().clone();
                *old = new;
            }
            (None, Some(new)) => _ = table.insert(&key.name, Item::Value(new)),
            (_, None) => {
                orphans.extend(
                    table
                        .key(&key.name)
                        .into_iter()
                        .flat_map(|key| comments(key.leaf_decor())),
                );
                orphans.extend(
                    table
                        .remove(&key.name)
                        .iter()
                        .filter_map(Item::as_value)
                        .flat_map(|value| comments(value.decor())),
                );
            }
        }
        for comment in orphans.iter() {
            self.append(comment);
        }
        Ok(())
    }

    /// Adds a comment at the end.
    pub fn append(&mut self, comment: &str) {
        self.0.set_trailing(format!(
            "{}{comment}\n",
            self.0.trailing().as_str().unwrap_or_default()
        ));
    }

    pub fn text(&self) -> String {
        self.0.to_string()
    }
}
