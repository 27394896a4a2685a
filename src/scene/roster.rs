//! The list of labels: which features share one, and the changes that a figure makes to them.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::{Label, Omission};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed, suggestion};
use crate::figure::{At, Figure, Layer, Override};
use crate::input::{Feature, caseless, tidy, tidy_lines};
use crate::limits;
use crate::style::Type;
use crate::text::RichText;

const MOST_LEADERS: usize = 16;
/// In frames from the corner of the picture.
const FURTHEST_POSITION: f64 = 20.0;

pub(super) struct Entry<'a> {
    pub feature: &'a Feature,
    pub text: Option<String>,
    pub detail: Option<String>,
    pub short: Option<String>,
    pub look: Type,
    pub layer: &'a Layer,
    /// The layer's number: 0 for the inputs.
    pub number: usize,
    /// It is one with the features that have its text.
    pub joins: bool,
    /// The index of its picture, where it is in one alone.
    pub picture: usize,
}

/// Numbers come first and in their own order, then text, then features without a value.
#[derive(Clone, PartialEq, PartialOrd)]
enum SortKey {
    Number(f64),
    Text(String),
    Missing,
}

pub(super) struct Roster<'a> {
    figure: &'a Figure,
    labels: Vec<Label>,
    /// For each label: its key or id, and its place in a fixed order.
    details: Vec<(Option<String>, SortKey)>,
    by_key: HashMap<(usize, String), usize>,
    /// Parts of drawings, so that one without a title can take it from another picture.
    by_part_id: HashMap<String, usize>,
    groups: Vec<String>,
    /// For each label, how many features it has in each picture.
    counts: Vec<Vec<usize>>,
}

impl<'a> Roster<'a> {
    pub fn new(figure: &'a Figure) -> Self {
        Self {
            figure,
            labels: Vec::new(),
            details: Vec::new(),
            by_key: HashMap::new(),
            by_part_id: HashMap::new(),
            groups: Vec::new(),
            counts: Vec::new(),
        }
    }

    pub fn name(&self, label: usize) -> &str {
        let text = &self.labels[label].text;
        if text.is_empty() {
            self.details[label]
                .0
                .as_deref()
                .unwrap_or("a part without an id")
        } else {
            text
        }
    }

    pub fn mark_undrawn(&mut self, label: usize) {
        self.labels[label].is_undrawn = true;
    }

    pub fn label_mut(&mut self, label: usize) -> &mut Label {
        &mut self.labels[label]
    }

    /// The feature's label, if it has or may yet get one.
    pub fn enter(&mut self, entry: Entry) -> Result<Option<usize>> {
        let figure = self.figure;
        let feature = entry.feature;
        let feature_key = figure.key.as_ref().and_then(|key| feature.text(key));
        let part_id = feature.text("id").filter(|_| feature.part.is_some());
        if entry.text.is_none()
            && feature.part.is_none()
            && (feature_key.is_none() || figure.input.len() < 2)
        {
            return Ok(None);
        }
        entry
            .text
            .iter()
            .chain(&entry.detail)
            .chain(&entry.short)
            .try_for_each(|text| limits::LABEL_CHARACTERS.check(text.chars().count()))?;
        let rich = |text: &Option<String>| text.as_deref().map(|text| figure.rich(text));
        let text = rich(&entry.text);
        let by_text = entry.joins || (figure.input.len() > 1 && entry.number == 0);
        let key = feature_key
            .clone()
            .or(text.as_deref().filter(|_| by_text).map(Into::into))
            .map(|key| (entry.number, caseless(&key)));
        let twin = part_id
            .as_ref()
            .and_then(|id| self.by_part_id.get(id))
            .filter(|_| figure.input.len() > 1);
        let twin = twin.filter(|&&twin| entry.text.is_none() || self.labels[twin].text.is_empty());
        let index = match key.as_ref().and_then(|key| self.by_key.get(key)).or(twin) {
            Some(&known) => known,
            None => self.add(&entry, feature_key.or_else(|| feature.text("id")))?,
        };
        self.by_key.extend(key.map(|key| (key, index)));
        self.by_part_id.extend(part_id.map(|id| (id, index)));

        self.counts
            .resize(self.labels.len(), vec![0; figure.input.len().max(1)]);
        self.counts[index][entry.picture] += 1;

        // The label takes from this feature what it still lacks.
        let label = &mut self.labels[index];
        if label.text.is_empty() {
            label.text = text.unwrap_or_default();
        }
        label.detail = label.detail.take().or(rich(&entry.detail));
        label.short = label.short.take().or(rich(&entry.short));
        label.mark = label
            .mark
            .take()
            .or_else(|| feature.text(figure.mark.as_ref()?));
        let priority = entry
            .layer
            .priority
            .as_ref()
            .map(|key| feature.number(key).unwrap_or(f64::MIN));
        label.priority = label.priority.max(priority.unwrap_or(0.0));
        Ok(Some(index))
    }

    fn add(&mut self, entry: &Entry, key: Option<String>) -> Result<usize> {
        let text_of = |key: &Option<String>| entry.feature.text(key.as_ref()?);
        let hold = text_of(&self.figure.hold_by)
            .map(|hold| hold.parse())
            .transpose()
            .map_err(|fault: String| {
                Error::input(
                    format!("{}: {fault}", entry.text.as_deref().unwrap_or("a feature")),
                    "correct the property",
                )
            })?;
        let group = text_of(&self.figure.group).map(|heading| {
            self.groups
                .iter()
                .position(|known| *known == heading)
                .unwrap_or_else(|| {
                    self.groups.push(heading);
                    self.groups.len() - 1
                })
        });
        let number = self
            .figure
            .order
            .as_ref()
            .and_then(|key| entry.feature.number(key))
            .map(SortKey::Number);
        let text = || text_of(&self.figure.order).map(|text| SortKey::Text(text.to_lowercase()));
        self.details
            .push((key, number.or_else(text).unwrap_or(SortKey::Missing)));
        self.labels.push(Label {
            measured: Vec::new(),
            text: RichText::default(),
            detail: None,
            short: None,
            look: entry.look,
            priority: f64::MIN,
            rank: self.labels.len(),
            quota: entry.layer.top.map(|top| (entry.number, top)),
            group: group.filter(|_| !self.figure.brackets),
            bracket: group.filter(|_| self.figure.brackets),
            mark: None,
            is_numeral: false,
            stands_on_its_site: false,
            order: None,
            hold,
            leaders: 1,
            at: None,
            position: None,
            positions: None,
            name: String::new(),
            is_undrawn: false,
            omitted: None,
        });
        Ok(self.labels.len() - 1)
    }

    pub fn finish(mut self, warnings: &mut Warnings) -> Result<(Vec<Label>, Vec<String>)> {
        let held = self
            .figure
            .hold
            .iter()
            .map(|held| (&held.0, Override::new().hold(held.1)));
        let changes = self
            .figure
            .labels
            .iter()
            .map(|(name, change)| (name, change.clone()))
            .chain(held);
        // All names are looked up first, so that a new text cannot be taken for an old one.
        let found: Vec<_> = changes
            .map(|(name, change)| Ok((name, self.named(name)?, change)))
            .collect::<Result<_>>()?;
        self.name_each();
        for (name, labels, change) in found {
            if let ([only], true) = (&labels[..], self.figure.labels.contains_key(name)) {
                self.labels[*only].name.clone_from(name);
            }
            labels
                .into_iter()
                .try_for_each(|label| apply(&change, &mut self.labels[label], self.figure))?;
        }
        let mut untitled = Vec::new();
        for index in 0..self.labels.len() {
            if self.labels[index].text.is_empty() {
                self.labels[index].text = self.name(index).to_string().into();
                if self.labels[index].omitted.is_none() {
                    self.labels[index].omitted = Some(Omission::Untitled);
                    untitled.push(self.labels[index].text.clone());
                }
            }
        }
        if !untitled.is_empty() {
            warnings.push(Warning::new(
                WarningKind::LeftOut,
                format!(
                    "found no title for {}: {}",
                    counted(untitled.len(), "part"),
                    listed(untitled, 8)
                ),
            ));
        }
        if self.figure.count {
            self.add_counts();
        }
        self.report_marks(warnings);
        if self.figure.key.is_some() && self.figure.input.len() > 1 {
            self.report_namesakes(warnings);
        }
        if self.figure.order.is_some() {
            let mut keys: Vec<&SortKey> = self.details.iter().map(|(_, key)| key).collect();
            keys.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
            for (label, (_, key)) in self.labels.iter_mut().zip(&self.details) {
                label.order =
                    (*key != SortKey::Missing).then(|| keys.partition_point(|&other| other < key));
            }
        }
        Ok((self.labels, self.groups))
    }

    /// Pictures that differ in the count of a part have theirs in turn.
    fn add_counts(&mut self) {
        for (label, counts) in self.labels.iter_mut().zip(&mut self.counts) {
            counts.retain(|&count| count > 0);
            if counts.iter().all(|&count| count == counts[0]) {
                counts.truncate(1);
            }
            if counts.iter().any(|&count| count > 1) {
                let each = listed(counts.iter().map(|count| format!("×{count}")), usize::MAX);
                label.text = label.text.clone().followed_by(&format!(" ({each})"));
            }
        }
    }

    /// Tells of marks that are lacking, or that stand for two things.
    fn report_marks(&self, warnings: &mut Warnings) {
        let Some(property) = &self.figure.mark else {
            return;
        };
        let mut names = HashMap::new();
        let mut lacking = Vec::new();
        let mut doubtful = BTreeSet::new();
        for label in self
            .labels
            .iter()
            .filter(|label| label.omitted.is_none() && !label.stands_on_its_site)
        {
            match &label.mark {
                Some(mark) if *names.entry(mark).or_insert(&*label.text) != &*label.text => {
                    doubtful.insert(mark);
                }
                Some(_) => {}
                None => lacking.push(&label.text),
            }
        }
        if !lacking.is_empty() {
            let cause = format!(
                "set these names in full, for want of a `{property}`: {}",
                listed(lacking, 8)
            );
            warnings.push(Warning::new(WarningKind::Data, cause));
        }
        if !doubtful.is_empty() {
            let cause = format!(
                "these marks each stand for several names: {}",
                listed(doubtful, 8)
            );
            warnings
                .push(Warning::new(WarningKind::Data, cause).with_remedy("give each part its own"));
        }
    }

    /// Labels that read alike are told apart by their number.
    fn name_each(&mut self) {
        let names: Vec<String> = (0..self.labels.len())
            .map(|label| tidy(self.name(label)))
            .collect();
        let mut alike = HashMap::<String, Vec<usize>>::new();
        for (label, name) in names.iter().enumerate() {
            alike.entry(caseless(name)).or_default().push(label);
        }
        for (label, name) in self.labels.iter_mut().zip(names) {
            label.name = name;
        }
        for (&label, number) in alike
            .values()
            .filter(|all| all.len() > 1)
            .flat_map(|all| all.iter().zip(1..))
        {
            self.labels[label].name += &format!("#{number}");
        }
    }

    /// Drawings often give one part different ids, and the reader would then take it for two.
    fn report_namesakes(&self, warnings: &mut Warnings) {
        let mut seen = HashSet::new();
        let texts = self
            .labels
            .iter()
            .filter(|label| label.omitted.is_none())
            .map(|label| &*label.text);
        let repeated: BTreeSet<_> = texts
            .filter(|text| !seen.insert(text.to_lowercase()))
            .collect();
        if !repeated.is_empty() {
            warnings.push(
                Warning::new(
                    WarningKind::Data,
                    format!(
                        "labels with different keys read the same: {}",
                        listed(repeated, 8)
                    ),
                )
                .with_remedy("leave out --key to join labels by their text"),
            );
        }
    }

    /// The labels that have this text, or else this key or id. `NAME#2` is the second of those.
    fn named(&self, name: &str) -> Result<Vec<usize>> {
        let wanted = caseless(&tidy(&self.figure.rich(name)));
        let matching = |texts: Vec<Option<&str>>| -> Vec<usize> {
            (0..texts.len())
                .filter(|&label| texts[label].is_some_and(|text| caseless(&tidy(text)) == wanted))
                .collect()
        };
        let by_text = matching(self.labels.iter().map(|label| Some(&*label.text)).collect());
        let by_key = || matching(self.details.iter().map(|(key, _)| key.as_deref()).collect());
        let found = if by_text.is_empty() {
            by_key()
        } else {
            by_text
        };
        if found.is_empty() {
            let numbered = name.rsplit_once('#').and_then(|(name, number)| {
                self.named(name)
                    .ok()?
                    .get(number.parse::<usize>().ok()?.checked_sub(1)?)
                    .copied()
            });
            if let Some(label) = numbered {
                return Ok(vec![label]);
            }
            let names = (0..self.labels.len()).map(|label| self.name(label));
            return Err(Error::setting(
                format!("no label is named `{name}`"),
                suggestion(name, names),
            ));
        }
        Ok(found)
    }
}

fn apply(change: &Override, label: &mut Label, figure: &Figure) -> Result<()> {
    let holds: Vec<_> = change.side.into_iter().chain(change.pin).collect();
    if let [side, pin] = holds[..]
        && (side.side != pin.side || pin.range[0] < side.range[0] || pin.range[1] > side.range[1])
    {
        return Err(Error::setting(
            format!(
                "`{}` is pinned outside the place that it is held to",
                label.text
            ),
            "keep one of `side` and `pin`",
        ));
    }
    label.hold = holds.last().copied().or(label.hold);
    if !change
        .position
        .iter()
        .flat_map(At::all)
        .flatten()
        .all(|share| share.abs() <= FURTHEST_POSITION)
    {
        let remedy = "give shares of the picture's frame, such as [0.25, 0.6], and not px";
        return Err(Error::setting(
            format!("the position of `{}` is far outside the figure", label.text),
            remedy,
        ));
    }
    label.fix_at(change.position.clone().or(label.positions.clone()));
    label.at = change.at.clone().or(label.at.take());
    label.leaders = change
        .leaders
        .unwrap_or(label.leaders)
        .clamp(1, MOST_LEADERS);
    let text = change.text.as_deref().map(tidy_lines);
    limits::LABEL_CHARACTERS.check(text.as_ref().map_or(0, |text| text.chars().count()))?;
    if change.hide || text.as_ref().is_some_and(String::is_empty) {
        label.omitted = Some(Omission::Hidden);
    } else if let Some(text) = text {
        label.text = figure.rich(&text);
        label.omitted.take_if(|why| *why == Omission::Noise);
    }
    Ok(())
}
