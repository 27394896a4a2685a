//! Which font draws which character: the style's, the bundled one, the user's, and last the system's.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use rustybuzz::ttf_parser;
use usvg::fontdb::{self, Database, FaceInfo};

use crate::error::{Error, Result, Warning, WarningKind, Warnings, listed, suggestion};
use crate::input::{PictureFonts, Source};
use crate::limits;
use crate::style::{Font, Type};

/// A `const` could be copied into the binary once for each use.
static BUNDLED: [&[u8]; 4] = [
    notosans::REGULAR_TTF,
    notosans::BOLD_TTF,
    notosans::ITALIC_TTF,
    notosans::BOLD_ITALIC_TTF,
];

/// In the order in which they are tried.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    Style,
    Bundled,
    User,
    System,
}

pub(crate) struct Face {
    /// Its one family name is safe in CSS, and no other face of the same weight and slant has it.
    pub info: FaceInfo,
    pub data: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// Each glyph is one outline: it has no colours, pixels or variations.
    pub is_plain: bool,
    tier: Tier,
    bundled: Option<usize>,
}

impl Face {
    pub fn family(&self) -> &str {
        &self.info.families[0].0
    }

    /// Whether both are of one family.
    pub(super) fn is_kin_of(&self, other: &Self) -> bool {
        self.tier == other.tier && self.family() == other.family()
    }

    /// Whether another figure's face is this one.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.info.post_script_name == other.info.post_script_name
            && self.family() == other.family()
            && self.data().len() == other.data().len()
    }

    pub fn is_bundled(&self) -> bool {
        self.bundled.is_some()
    }

    pub fn is_italic(&self) -> bool {
        self.info.style != fontdb::Style::Normal
    }

    pub fn data(&self) -> &[u8] {
        (*self.data).as_ref()
    }

    /// Parsing a face for shaping is slow, so the bundled ones are parsed once.
    pub(super) fn with_shaper<T>(&self, shape: impl FnOnce(&rustybuzz::Face) -> T) -> Option<T> {
        static PARSED: [OnceLock<Option<rustybuzz::Face>>; 4] = [const { OnceLock::new() }; 4];
        match self.bundled {
            Some(index) => PARSED[index]
                .get_or_init(|| rustybuzz::Face::from_slice(BUNDLED[index], 0))
                .as_ref()
                .map(shape),
            None => rustybuzz::Face::from_slice(self.data(), self.info.index)
                .as_ref()
                .map(shape),
        }
    }

    pub(super) fn has(&self, c: char) -> bool {
        has(self.data(), self.info.index, c)
    }
}

fn has(data: &[u8], index: u32, c: char) -> bool {
    ttf_parser::Face::parse(data, index).is_ok_and(|face| face.glyph_index(c).is_some())
}

fn unlike(info: &FaceInfo, bold: bool, italic: bool) -> u16 {
    let slanted = info.style != fontdb::Style::Normal;
    let stretched = info.stretch != fontdb::Stretch::Normal;
    info.weight
        .0
        .abs_diff(if bold { 700 } else { 400 })
        .min(1000)
        + 1000 * u16::from(slanted != italic)
        + 500 * u16::from(stretched)
}

/// Chinese, Japanese and Korean share many characters, and draw them differently.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Han {
    #[default]
    Chinese,
    Japanese,
    Korean,
}

impl Han {
    /// Japanese or Korean, if the texts have letters that only those have.
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut kana = 0_usize;
        let mut hangul = 0_usize;
        for c in texts.filter(|text| !text.is_ascii()).flat_map(str::chars) {
            kana += usize::from(matches!(c, '\u{3041}'..='\u{30fa}'));
            hangul += usize::from(super::is_hangul(c));
        }
        if kana > hangul {
            return Some(Self::Japanese);
        }
        (hangul > 0).then_some(Self::Korean)
    }

    /// Whether the face would draw `c` as another of the three languages does.
    fn is_foreign(self, info: &FaceInfo, c: char) -> bool {
        let is_east_asian = c >= '\u{2e80}' || super::is_hangul(c);
        let is_named = |word: &&str| info.post_script_name.contains(word);
        is_east_asian && !self.font_names().iter().any(is_named)
    }
    /// Words in the names of the fonts that are made for it.
    fn font_names(self) -> &'static [&'static str] {
        match self {
            Self::Chinese => &["CJKsc"],
            Self::Japanese => &[
                "CJKjp",
                "SansJP",
                "HiraginoSans-",
                "HiraKaku",
                "YuGothic",
                "Meiryo",
                "IPA",
            ],
            Self::Korean => &["CJKkr", "SansKR", "AppleSDGothic", "Malgun", "Nanum"],
        }
    }
}

pub(crate) struct Fonts {
    han: Cell<Han>,
    faces: RefCell<Vec<Arc<Face>>>,
    /// Loaded only when a character is missing. `None` where system fonts are not allowed.
    system: Option<Arc<OnceLock<Database>>>,
    chosen: RefCell<HashMap<(char, Han, bool, bool), usize>>,
    missing: RefCell<BTreeSet<char>>,
    /// Faces of the system for which it has none that suits a language and a weight better.
    unmatched: RefCell<HashSet<(usize, Han, bool)>>,
    pub(super) plans: super::shape::Plans,
}

impl Fonts {
    pub fn new(font: &Font, extra: &[Source], use_system: bool) -> Result<Self> {
        let system = use_system.then(Arc::default);
        let fonts = Self {
            system,
            han: Cell::default(),
            faces: RefCell::default(),
            chosen: RefCell::default(),
            missing: RefCell::default(),
            unmatched: RefCell::default(),
            plans: RefCell::default(),
        };
        for (index, data) in BUNDLED.into_iter().enumerate() {
            fonts.add_file(Arc::new(data), Tier::Bundled, Some(index));
        }
        let of_style = font
            .files
            .iter()
            .map(|path| (Source::from(path.as_path()), Tier::Style));
        for (source, tier) in
            of_style.chain(extra.iter().map(|source| (source.clone(), Tier::User)))
        {
            if fonts.add_file(Arc::new(source.bytes(&limits::INPUT_BYTES)?), tier, None) == 0 {
                let remedy =
                    "give a TrueType or OpenType file (.ttf, .otf, .ttc); unpack WOFF first";
                return Err(
                    Error::input("this is not a font that can be read", remedy).in_file(source)
                );
            }
        }
        if let Some(family) = font
            .family
            .as_deref()
            .filter(|family| !family.eq_ignore_ascii_case("Noto Sans"))
        {
            fonts.add_family(family)?;
        }
        Ok(fonts)
    }

    /// The same fonts for another figure or thread. What either goes on to load, the other lacks.
    pub fn fork(&self) -> Self {
        Self {
            han: self.han.clone(),
            faces: self.faces.clone(),
            system: self.system.clone(),
            chosen: self.chosen.clone(),
            missing: self.missing.clone(),
            unmatched: self.unmatched.clone(),
            plans: RefCell::default(),
        }
    }

    fn add_file(
        &self,
        data: Arc<dyn AsRef<[u8]> + Send + Sync>,
        tier: Tier,
        bundled: Option<usize>,
    ) -> usize {
        let mut file = Database::new();
        file.load_font_source(fontdb::Source::Binary(data.clone()));
        for info in file.faces() {
            self.add(info, data.clone(), tier, bundled);
        }
        file.len()
    }

    fn add(
        &self,
        info: &FaceInfo,
        data: Arc<dyn AsRef<[u8]> + Send + Sync>,
        tier: Tier,
        bundled: Option<usize>,
    ) -> usize {
        let mut faces = self.faces.borrow_mut();
        let named = info.families.first().map_or("Font", |(name, _)| name);
        let mut family: String = named
            .chars()
            .filter(|&c| c.is_alphanumeric() || c == ' ' || c == '-')
            .collect();
        if faces.iter().any(|face| {
            face.family() == family
                && (face.info.weight, face.info.style) == (info.weight, info.style)
        }) {
            family += &format!(" {}", faces.len());
        }
        let families = vec![(family, fontdb::Language::English_UnitedStates)];
        let source = fontdb::Source::Binary(data.clone());
        let stretch = fontdb::Stretch::Normal;
        let is_plain = ttf_parser::Face::parse((*data).as_ref(), info.index).is_ok_and(|face| {
            let tables = face.tables();
            !face.is_variable()
                && tables.colr.is_none()
                && tables.svg.is_none()
                && [tables.cbdt, tables.ebdt, tables.bdat]
                    .iter()
                    .all(Option::is_none)
                && tables.sbix.is_none()
        });
        let info = FaceInfo {
            families,
            source,
            stretch,
            ..info.clone()
        };
        faces.push(Arc::new(Face {
            info,
            data,
            is_plain,
            tier,
            bundled,
        }));
        faces.len() - 1
    }

    fn add_installed(&self, info: &FaceInfo, tier: Tier) -> Option<usize> {
        let data = self
            .system()?
            .with_face_data(info.id, |data, _| data.to_vec())?;
        Some(self.add(info, Arc::new(data), tier, None))
    }

    fn add_family(&self, family: &str) -> Result<()> {
        let Some(system) = self.system() else {
            let cause = format!(
                "the style's font family `{family}` would come from the system, whose fonts are not used here"
            );
            return Err(Error::setting(
                cause,
                "name the font's files in the style: font.files = [\"Font.ttf\"]",
            ));
        };
        let names = || {
            system
                .faces()
                .flat_map(|info| info.families.iter().map(|(name, _)| name.as_str()))
        };
        let members = || {
            system.faces().filter(|info| {
                info.families
                    .iter()
                    .any(|(name, _)| name.eq_ignore_ascii_case(family))
            })
        };
        for (bold, italic) in [(false, false), (true, false), (false, true), (true, true)] {
            let nearest =
                members().min_by_key(|info| (unlike(info, bold, italic), &info.post_script_name));
            nearest
                .and_then(|info| self.add_installed(info, Tier::Style))
                .ok_or_else(|| {
                    let known: BTreeSet<&str> = names().collect();
                    Error::setting(
                        format!("the font family `{family}` is not installed"),
                        suggestion(family, known.iter().copied()),
                    )
                })?;
        }
        Ok(())
    }

    fn system(&self) -> Option<&Database> {
        Some(self.system.as_ref()?.get_or_init(|| {
            let mut system = Database::new();
            system.load_system_fonts();
            system
        }))
    }

    /// Sets the language of those texts of a figure that do not show theirs.
    pub fn suit_language<'a>(&self, texts: impl Iterator<Item = &'a str>) {
        if let Some(han) = Han::of(texts) {
            self.han.set(han);
        }
    }

    pub fn face(&self, index: usize) -> Arc<Face> {
        self.faces.borrow()[index].clone()
    }

    /// The face that draws `c`. Where none can, the main one draws a box.
    pub(super) fn face_for(&self, c: char, han: Option<Han>, look: Type) -> usize {
        let han = han.unwrap_or(self.han.get());
        let key = (c, han, look.bold, look.italic);
        if let Some(&face) = self.chosen.borrow().get(&key) {
            return face;
        }
        let is_foreign = |face: &Face| face.tier == Tier::System && han.is_foreign(&face.info, c);
        let loaded = |c: char| {
            let faces = self.faces.borrow();
            let able = faces.iter().enumerate().filter(|(_, face)| face.has(c));
            able.min_by_key(|(_, face)| {
                (
                    face.tier,
                    is_foreign(face),
                    unlike(&face.info, look.bold, look.italic),
                )
            })
            .map(|(index, _)| index)
        };

        // A face that was borrowed for a bold title, or for another language, must not set this text too.
        let improved = |index: usize| {
            let face = self.face(index);
            let misfit = unlike(&face.info, look.bold, false);
            let may_improve = is_foreign(&face) || (face.tier == Tier::System && misfit >= 200);
            if !may_improve || self.unmatched.borrow().contains(&(index, han, look.bold)) {
                return index;
            }
            self.installed_for(c, han, look, (misfit, is_foreign(&face)))
                .unwrap_or_else(|| {
                    self.unmatched.borrow_mut().insert((index, han, look.bold));
                    index
                })
        };
        let face = loaded(c)
            .map(improved)
            .or_else(|| self.installed_for(c, han, look, (u16::MAX, true)))
            .unwrap_or_else(|| {
                self.missing.borrow_mut().insert(c);
                loaded(' ').unwrap_or(0)
            });
        self.chosen.borrow_mut().insert(key, face);
        face
    }

    /// Loads the best of the system's faces that have `c`. It must do better than `to_beat`: how unlike the `look` a face
    /// is, and whether it is foreign.
    fn installed_for(&self, c: char, han: Han, look: Type, to_beat: (u16, bool)) -> Option<usize> {
        let system = self.system()?;
        let misfit = |info: &FaceInfo| (unlike(info, look.bold, false), han.is_foreign(info, c));
        let mut installed: Vec<&FaceInfo> = system
            .faces()
            .filter(|info| misfit(info) < to_beat)
            .collect();
        // By name at last, since the order of a folder differs between systems.
        installed.sort_by_key(|info| {
            let name = &info.post_script_name;
            let unlike_ours = (
                !name.starts_with("NotoSans"),
                !name.contains("Sans"),
                name.contains("Mono"),
            );
            (misfit(info), unlike_ours, name)
        });
        let able = installed.into_iter().find(|info| {
            system.with_face_data(info.id, |data, index| has(data, index, c)) == Some(true)
        });
        self.add_installed(able?, Tier::System)
    }

    /// All faces, for usvg. Any generic or unknown family means the bundled font.
    pub fn database(&self) -> Arc<Database> {
        let mut database = Database::new();
        for face in self.faces.borrow().iter() {
            database.push_face_info(face.info.clone());
        }
        let bundled = self.face(0);
        database.set_serif_family(bundled.family());
        database.set_sans_serif_family(bundled.family());
        Arc::new(database)
    }

    /// The characters that no font has.
    pub fn missing(&self) -> Vec<char> {
        self.missing.borrow().iter().copied().collect()
    }

    /// Those that a font of the system had to give.
    pub fn borrowed(&self) -> Vec<char> {
        let faces = self.faces.borrow();
        let chosen = self.chosen.borrow();
        let of_system = chosen
            .iter()
            .filter(|&(_, &face)| faces[face].tier == Tier::System);
        let sorted: BTreeSet<char> = of_system.map(|(&(c, ..), _)| c).collect();
        sorted.into_iter().collect()
    }

    pub fn report(&self, warnings: &mut Warnings) {
        let missing = self.missing();
        if !missing.is_empty() {
            let shown = listed(
                missing
                    .iter()
                    .map(|&c| format!("{c} (U+{:04X})", u32::from(c))),
                6,
            );
            warnings.push(
                Warning::new(
                    WarningKind::Font,
                    format!("no font has a glyph for {shown}"),
                )
                .with_remedy("give one that does with --font"),
            );
        }
        let faces = self.faces.borrow();
        let chosen = self.chosen.borrow();
        let used = |tier: Tier| {
            chosen
                .values()
                .map(|&face| &faces[face])
                .filter(move |face| face.tier == tier)
        };
        let borrowed: BTreeSet<&str> = used(Tier::System).map(|face| face.family()).collect();
        if !borrowed.is_empty() {
            warnings.push(
                Warning::new(
                    WarningKind::Font,
                    format!("used the system's {}", listed(borrowed, 6)),
                )
                .with_remedy("for the same figure everywhere, give the files with --font"),
            );
        }
        if faces.iter().any(|face| face.tier == Tier::User) && used(Tier::User).next().is_none() {
            warnings.push(
                Warning::new(
                    WarningKind::Unused,
                    "--font is for scripts that the main font lacks, and was not needed",
                )
                .with_remedy("a style's font.files sets the main font"),
            );
        }
    }
}

impl PictureFonts for Fonts {
    fn for_text(&self, text: &str) -> Arc<Database> {
        self.suit_language(std::iter::once(text));
        for c in text
            .chars()
            .filter(|c| !c.is_whitespace() && !c.is_control())
        {
            self.face_for(c, None, Type::default());
        }
        self.database()
    }
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use super::*;

    #[test]
    fn a_borrowed_bold_face_does_not_set_regular_text() {
        // Here the bundled faces play the system's.
        let mut system = Database::new();
        for data in BUNDLED.iter() {
            system.load_font_data(data.to_vec());
        }
        let mut fonts = Fonts::new(&Font::default(), &[], false).unwrap();
        fonts.faces.get_mut().clear();
        fonts.system = Some(Arc::new(system.into()));

        let weight = |c: char, bold: bool| {
            let look = Type {
                bold,
                ..Type::default()
            };
            fonts.face(fonts.face_for(c, None, look)).info.weight.0
        };
        let weights = [
            weight('a', true),
            weight('a', false),
            weight('b', false),
            weight('b', true),
        ];
        assert_eq!(weights, [700, 400, 400, 700]);
        assert_eq!(fonts.faces.borrow().len(), 2);
    }
}
