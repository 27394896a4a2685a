//! The words of a legend, the points of the compass and the marks in numbers, in each language.

use serde::Deserialize;

use super::Style;

/// For each language: its code; the first class, a middle one and the last; no data; the rarest
/// categories; north, east, south and west; and the marks between thousands and before decimals.
const LANGUAGES: [&str; 19] = [
    "en|under {}|{} to {}|{} and over|No data|Other|NESW|,|.",
    "cs|méně než {}|{} až {}|{} a více|Bez údajů|Ostatní|SVJZ|\u{a0}|,",
    "da|under {}|{} til {}|{} og derover|Ingen data|Andre|NØSV|.|,",
    "de|unter {}|{} bis {}|{} und mehr|Keine Daten|Sonstige|NOSW|.|,",
    "el|κάτω από {}|{} έως {}|{} και άνω|Χωρίς δεδομένα|Άλλα|ΒΑΝΔ|.|,",
    "es|menos de {}|{} a {}|{} o más|Sin datos|Otros|NESO|.|,",
    "fi|alle {}|{}–{}|{} tai enemmän|Ei tietoa|Muut|NESW|\u{a0}|,",
    "fr|moins de {}|{} à {}|{} et plus|Pas de données|Autres|NESO|\u{a0}|,",
    "hu|{} alatt|{}–{}|{} vagy több|Nincs adat|Egyéb|NESW|\u{a0}|,",
    "it|meno di {}|da {} a {}|{} e oltre|Nessun dato|Altro|NESO|.|,",
    "nb|under {}|{} til {}|{} og over|Ingen data|Andre|NØSV|\u{a0}|,",
    "nl|minder dan {}|{} tot {}|{} en meer|Geen gegevens|Overige|NOZW|.|,",
    "pl|poniżej {}|od {} do {}|{} i więcej|Brak danych|Inne|NESW|\u{a0}|,",
    "pt|menos de {}|{} a {}|{} ou mais|Sem dados|Outros|NESO|.|,",
    "ro|sub {}|{}–{}|{} și peste|Fără date|Altele|NESV|.|,",
    "ru|менее {}|от {} до {}|{} и более|Нет данных|Прочие|NESW|\u{a0}|,",
    "sv|under {}|{} till {}|{} och över|Uppgift saknas|Övriga|NOSV|\u{a0}|,",
    "tr|{} altı|{}–{}|{} ve üzeri|Veri yok|Diğer|KDGB|.|,",
    "uk|менше {}|від {} до {}|{} і більше|Немає даних|Інші|NESW|\u{a0}|,",
];
/// Any other language gets signs.
const SIGNS: &str = "|< {}|{}–{}|≥ {}|?|…|NESW|,|.";

/// A style may give any of these, and the rest come from the language.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Words {
    under: String,
    between: String,
    over: String,
    pub missing: String,
    pub other: String,
    compass: String,
    /// They are of the figure's language, or the style gave some.
    #[serde(skip)]
    pub are_known: bool,
}

/// The language of a code such as `pt-BR`, which is English by default.
pub(crate) fn primary_language(code: Option<&str>) -> String {
    let code = code.unwrap_or("en").to_lowercase();
    match code.split(['-', '_']).next().unwrap_or_default() {
        "no" | "nn" => "nb".into(),
        primary => primary.into(),
    }
}

impl Words {
    /// A class that starts and ends at these numbers, if it has such limits.
    pub fn class(&self, start: Option<String>, end: Option<String>) -> String {
        let pattern = match (&start, &end) {
            (None, _) => &self.under,
            (_, None) => &self.over,
            _ => &self.between,
        };
        let mut numbers = start.into_iter().chain(end);
        let mut text = String::new();
        for (index, literal) in pattern.split("{}").enumerate() {
            text.extend((index > 0).then(|| numbers.next()).flatten());
            text += literal;
        }
        text
    }

    /// The letter for north, east, south or west, by their order.
    pub fn compass_point(&self, index: usize) -> String {
        self.compass
            .chars()
            .nth(index)
            .map(String::from)
            .unwrap_or_default()
    }
}

impl Style {
    /// Fills in the words that it does not give, and the marks in numbers unless it has changed those.
    pub fn set_language(&mut self, code: Option<&str>) {
        let language = primary_language(code);
        let known = LANGUAGES
            .into_iter()
            .find(|row| row.split('|').next() == Some(&language));
        let mut cells = known.unwrap_or(SIGNS).split('|').skip(1);
        let words = &mut self.words;
        words.are_known = known.is_some() || !words.between.is_empty();
        let slots = [
            &mut words.under,
            &mut words.between,
            &mut words.over,
            &mut words.missing,
            &mut words.other,
            &mut words.compass,
        ];
        for (slot, cell) in slots.into_iter().zip(&mut cells) {
            if slot.is_empty() {
                *slot = cell.into();
            }
        }
        if let (",", ".", Some(thousands), Some(decimal)) = (
            &*self.data.thousands,
            &*self.data.decimal,
            cells.next(),
            cells.next(),
        ) {
            self.data.thousands = thousands.into();
            self.data.decimal = decimal.into();
        }
    }
}
