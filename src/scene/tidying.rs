//! Names as a drawing's layers have them, made fit for a plate.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::error::{Warning, WarningKind, Warnings, counted, listed};
use crate::input::{Feature, caseless};

const SIDES: [&str; 8] = ["l", "r", "left", "right", "lt", "rt", "sinister", "dexter"];
/// Names of people, which keep their capital within a sentence.
const EPONYMS: &str = "Achilles Bartholin Betz Bowman Broca Brunner Cajal Clara Corti Eustachian Fallopian Golgi \
    Graafian Haversian Henle His Kupffer Langerhans Leydig Lieberkühn Luschka Magendie Malpighian Meissner Merkel Monro \
    Müller Nissl Oddi Pacinian Paneth Peyer Purkinje Ranvier Ruffini Schlemm Schwann Sertoli Sylvian Sylvius Vater \
    Wernicke Willis";
/// Words that title case leaves small.
const SMALL_WORDS: [&str; 8] = ["a", "and", "for", "in", "of", "the", "to", "with"];
/// Up to so many capitals are an abbreviation.
const LONGEST_ABBREVIATION: usize = 4;

/// For each of some names, what it becomes. Copies and twins become the same.
pub(super) fn tidied(names: &[String], notes: &mut Warnings) -> HashMap<String, String> {
    let spaced = |name: &str| {
        name.replace('_', " ")
            .split(' ')
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut by_stem = BTreeMap::<String, Vec<&String>>::new();
    let mut seen = HashSet::new();
    for name in names.iter().filter(|&name| seen.insert(name)) {
        by_stem
            .entry(caseless(&stem(&spaced(name))))
            .or_default()
            .push(name);
    }

    // A number or a side stays on a name that has no copy or twin.
    let mut tidied = HashMap::new();
    let mut joined = Vec::new();
    for alike in by_stem.values() {
        let first = spaced(alike[0]);
        let text = sentence_case(&if alike.len() > 1 { stem(&first) } else { first });
        joined.extend((alike.len() > 1).then(|| format!("{text} ({})", alike.len())));
        tidied.extend(alike.iter().map(|&name| (name.clone(), text.clone())));
    }
    if !joined.is_empty() {
        let cause = format!(
            "joined copies and twins into {}: {}",
            counted(joined.len(), "label"),
            listed(joined, 8)
        );
        notes.push(Warning::new(WarningKind::Changed, cause));
    }
    tidied
}

/// A name without the numbers and the sides that tell its pieces apart.
fn stem(name: &str) -> String {
    let is_side = |word: &str| {
        SIDES.contains(
            &word
                .trim_matches(['(', ')', '.', ','])
                .to_lowercase()
                .as_str(),
        )
    };
    let is_spare = |word: &str| {
        is_side(word) || !word.contains(char::is_alphabetic) || word.eq_ignore_ascii_case("copy")
    };
    let mut words: Vec<&str> = name.split(' ').collect();
    while words.len() > 1 {
        let last = words[words.len() - 1];
        if is_spare(last) {
            words.pop();
        } else if is_side(words[0]) {
            words.remove(0);
        } else {
            break;
        }
    }

    // An editor's suffix may hang on the last word, as in `femur.L` and `tubule-12`. `CA1` is a name.
    let mut last = words.pop().unwrap_or_default();
    while let Some((before, _)) = last.rsplit_once(['.', '-']).filter(|&(before, after)| {
        is_spare(after)
            && before.chars().count() >= LONGEST_ABBREVIATION - 1
            && before.contains(char::is_lowercase)
    }) {
        last = before;
    }
    let unnumbered = last.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_a_word = unnumbered.chars().filter(|c| c.is_lowercase()).count() >= LONGEST_ABBREVIATION;
    words.push(
        if is_a_word && unnumbered.chars().all(char::is_alphabetic) {
            unnumbered
        } else {
            last
        },
    );
    words.join(" ").trim_end_matches(',').into()
}

/// Abbreviations, symbols and the names of people keep their capitals.
fn sentence_case(name: &str) -> String {
    let words: Vec<&str> = name.split(' ').collect();
    let is_shouted = !name.contains(char::is_lowercase)
        && words
            .iter()
            .any(|word| word.chars().filter(|c| c.is_alphabetic()).count() > LONGEST_ABBREVIATION);
    // Where some words are small already, the capitals are meant.
    let is_title_case = words
        .iter()
        .all(|word| !word.starts_with(char::is_lowercase) || SMALL_WORDS.contains(word));

    let mut cased = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let lower = word.to_lowercase();
        let is_symbol = word.chars().count() == 1
            || word.contains(|c: char| c.is_ascii_digit())
            || word.chars().all(|c| "IVX".contains(c))
            || (!is_shouted && word.chars().skip(1).any(char::is_uppercase));
        let is_person = lower.ends_with("'s")
            || lower.ends_with("’s")
            || EPONYMS
                .split_whitespace()
                .any(|person| person.to_lowercase() == lower);
        cased.push(if is_symbol {
            word.into()
        } else if index == 0 || is_person {
            capitalised(&lower)
        } else if is_title_case {
            lower
        } else {
            word.into()
        });
    }
    cased.join(" ")
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        // A Greek letter is a symbol.
        Some(first)
            if !('α'..='ω').contains(&first) || word.chars().all(|c| !c.is_ascii_alphabetic()) =>
        {
            first.to_uppercase().chain(letters).collect()
        }
        _ => word.into(),
    }
}

/// Whether a name is a program's own, or that of a layer, and names nothing in the picture.
pub(super) fn is_noise(name: &str, feature: &Feature) -> bool {
    let is_reserved = name.len() > 2 && name.starts_with('_') && name.ends_with('_');
    if feature.part.is_none() || feature.has("title") {
        return is_reserved;
    }
    let is_on_top = !feature.has("layer") && !feature.has("parent");
    let has_reserved_id = feature
        .text("id")
        .is_some_and(|id| id.starts_with("__") && id.ends_with("__"));
    is_reserved
        || has_reserved_id
        || is_random(name)
        || (is_on_top && name.eq_ignore_ascii_case("crosswalk"))
}

/// Such as `JzF0s8`, but not a gene such as `Slc17a7` or a formula such as `Mg2SiO4`.
fn is_random(name: &str) -> bool {
    let letters: Vec<char> = name.chars().filter(|&c| c != ' ').collect();
    let class = |c: char| (c.is_ascii_uppercase(), c.is_ascii_digit());
    let pairs = || letters.windows(2).map(|pair| (pair[0], pair[1]));
    let changes = pairs().filter(|&(a, b)| class(a) != class(b)).count();
    !name.contains(' ')
        && letters.iter().all(char::is_ascii_alphanumeric)
        && changes >= 5.max(letters.len() / 2)
        && pairs().any(|(a, b)| a.is_ascii_lowercase() && b.is_ascii_uppercase())
        && pairs().any(|(a, b)| a.is_ascii_digit() && b.is_ascii_lowercase())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_and_twins_become_one_name_and_others_keep_theirs() {
        for (names, wanted) in [
            (
                "external oblique 4 r|external oblique 1 l",
                "External oblique|External oblique",
            ),
            (
                "Left_Kidney|Right_Kidney|left atrium",
                "Kidney|Kidney|Left atrium",
            ),
            (
                "femur.L|femur.R.001|tubule12|tubule copy 2",
                "Femur|Femur|Tubule|Tubule",
            ),
            ("CA1|CA3|IL-6|IL-2|Area 17", "CA1|CA3|IL-6|IL-2|Area 17"),
            (
                "Loop Of Henle|RENAL PELVIS|mRNA|Type II Cell",
                "Loop of Henle|Renal pelvis|mRNA|Type II cell",
            ),
            ("glands of Moll|β-cell|DNA", "Glands of Moll|β-cell|DNA"),
        ] {
            let names: Vec<String> = names.split('|').map(Into::into).collect();
            let tidied = tidied(&names, &mut Vec::new());
            let texts: Vec<&str> = names.iter().map(|name| tidied[name].as_str()).collect();
            assert_eq!(texts.join("|"), wanted);
        }
    }

    #[test]
    fn genes_and_formulas_are_no_noise() {
        assert!(is_random("JzF0s8"));
        assert!(
            !["Slc17a7", "Mg2SiO4", "GluN2b", "Tp53bp1"]
                .into_iter()
                .any(is_random)
        );
    }
}
