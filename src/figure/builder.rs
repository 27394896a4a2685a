//! A method for each option of a figure.

use std::path::PathBuf;

use super::{
    Addition, Arrangement, At, Bbox, Columns, Coords, Figure, Fit, Hold, Inset, KeyLayout, Layer,
    LegendPosition, List, NamedHold, Numerals, Overlay, Override, Placement, Sides, Sites, Size,
    Spacing, Tint, Units, Unshared, Window,
};
use crate::error::Error;
use crate::input::{Filter, Source, settings};
use crate::solve::{LeaderKind, Side};
use crate::style::LeaderEnd;

/// `set` replaces an option, `add` adds to a list, and `flag` sets a boolean.
macro_rules! setters {
    ($($(#[$doc:meta])* $how:ident $name:ident($type:ty) $(in $field:ident)?;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(mut self, value: $type) -> Self {
            setters!(@$how self, value, $($field)? $name);
            self
        }
    )*};
    (@set $this:ident, $value:ident, $field:ident) => { $this.$field = Some($value.into()) };
    (@flag $this:ident, $value:ident, $field:ident) => { $this.$field = $value };
    (@add $this:ident, $value:ident, $field:ident $($name:ident)?) => { $this.$field.push($value.into()) };
}

impl Figure {
    /// A figure of one picture.
    pub fn new(input: impl Into<Source>) -> Self {
        Self::compare([input])
    }

    /// A figure of several pictures that share their labels.
    pub fn compare(inputs: impl IntoIterator<Item = impl Into<Source>>) -> Self {
        Self::default().inputs(inputs)
    }

    /// Replaces the pictures, and keeps the options.
    #[must_use]
    pub fn inputs(self, inputs: impl IntoIterator<Item = impl Into<Source>>) -> Self {
        Self {
            input: inputs.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    /// The files that a figure file asks for.
    pub fn outputs(&self) -> &[PathBuf] {
        &self.output
    }

    /// The area shown: west, south, east, north.
    #[must_use]
    pub fn bbox(self, bbox: [f64; 4]) -> Self {
        Self {
            bbox: Some(Bbox(bbox)),
            ..self
        }
    }

    /// The whole canvas, in px.
    #[must_use]
    pub fn size(self, width: u32, height: u32) -> Self {
        Self {
            size: Some(Size {
                sides: [width.into(), height.into()],
                is_open: false,
                unit: super::Unit::Px,
            }),
            ..self
        }
    }

    /// The whole canvas as it is printed, such as `170x120mm`, `6.5x4in`, or `170mm` for a width alone.
    pub fn printed_size(self, size: &str) -> Result<Self, Error> {
        let size = size
            .parse()
            .map_err(|remedy: String| Error::setting(format!("`{size}` is no size"), remedy))?;
        Ok(Self {
            size: Some(size),
            ..self
        })
    }

    /// Shows an area enlarged: west, south, east, north.
    #[must_use]
    pub fn inset(mut self, area: [f64; 4]) -> Self {
        self.inset.push(Inset::Enlarged {
            area: Bbox(area),
            picture: None,
        });
        self
    }

    /// Shows an area of one of the pictures enlarged. They are counted from 0.
    #[must_use]
    pub fn inset_in(mut self, picture: usize, area: [f64; 4]) -> Self {
        let picture = Some(picture.saturating_add(1));
        self.inset.push(Inset::Enlarged {
            area: Bbox(area),
            picture,
        });
        self
    }

    /// The labels' type, such as `7pt`, or the range that [`Self::auto`] chooses in, such as `6..9pt`.
    pub fn text_size(mut self, size: &str) -> Result<Self, Error> {
        let refused =
            |remedy: String| Error::setting(format!("`{size}` is no size of type"), remedy);
        self.text_size = Some(size.parse().map_err(refused)?);
        Ok(self)
    }

    /// The width at which labels wrap, such as `25mm`.
    pub fn wrap(mut self, width: &str) -> Result<Self, Error> {
        let refused = |remedy: String| Error::setting(format!("`{width}` is no width"), remedy);
        self.wrap = Some(width.parse().map_err(refused)?);
        Ok(self)
    }

    /// Whether far parts move into insets, as they do by default.
    #[must_use]
    pub fn auto_insets(mut self, moves: bool) -> Self {
        self.inset
            .push(if moves { Inset::Auto } else { Inset::None });
        self
    }

    /// Moves outlying points into insets too, and not only far ones.
    #[must_use]
    pub fn far_insets(mut self) -> Self {
        self.inset.push(Inset::Far);
        self
    }

    /// Colours the features by this property.
    #[must_use]
    pub fn fill(self, property: &str) -> Self {
        self.fills([property])
    }

    /// A picture for each of these properties, with shared classes and one legend.
    #[must_use]
    pub fn fills(mut self, properties: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.fill = properties.into_iter().map(Into::into).collect();
        self
    }

    /// Adds a rule after those of the style, from its keys in TOML.
    pub fn rule(mut self, keys: &str) -> Result<Self, Error> {
        self.rules.push(settings::parse(keys)?);
        Ok(self)
    }

    /// `quantiles`, `equal` or `natural`, perhaps with a count as in `natural:6`; or the breaks, as in `10,20,50`.
    #[must_use]
    pub fn classes(self, classes: &str) -> Self {
        Self {
            classes: Some(List(classes.into())),
            ..self
        }
    }

    /// The colours of the classes or categories: a ramp's name, or colours between commas.
    #[must_use]
    pub fn ramp(self, ramp: &str) -> Self {
        Self {
            ramp: Some(List(ramp.into())),
            ..self
        }
    }

    /// The columns of a table that hold its coordinates.
    #[must_use]
    pub fn columns(self, x: &str, y: &str) -> Self {
        Self {
            columns: Some(Columns(format!("{x},{y}"))),
            ..self
        }
    }

    /// The sides that take labels.
    #[must_use]
    pub fn sides(self, sides: impl IntoIterator<Item = Side>) -> Self {
        Self {
            sides: vec![Sides(sides.into_iter().collect())],
            ..self
        }
    }

    /// Holds the label that has this text or key to a side, or pins it there.
    #[must_use]
    pub fn hold(mut self, name: impl Into<String>, hold: Hold) -> Self {
        self.hold.push(NamedHold(name.into(), hold));
        self
    }

    /// Changes the label that has this text or key.
    #[must_use]
    pub fn change(mut self, name: impl Into<String>, change: Override) -> Self {
        self.labels.insert(name.into(), change);
        self
    }

    /// For a scale bar on an image or a plane: the length of one pixel or unit, such as `0.25um`.
    #[must_use]
    pub fn pixel_size(self, length: &str) -> Self {
        self.pixel_sizes([length])
    }

    /// The same for each picture in turn.
    #[must_use]
    pub fn pixel_sizes(mut self, lengths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.pixel_size = lengths.into_iter().map(Into::into).collect();
        self
    }

    /// Adds the values that are black and white in the next picture, or in all if it is the only pair.
    #[must_use]
    pub fn window(mut self, black: f64, white: f64) -> Self {
        self.window.push(Window([black, white]));
        self
    }

    setters! {
        /// Adds a label, a bracket or an arrow that no file has.
        #[expect(clippy::should_implement_trait, reason = "each method is named as its flag is")]
        add add(Addition);
        /// Makes one label of numbered copies and of left and right twins, in sentence case.
        flag tidy(bool);
        /// Makes one label of parts with equal text, and gives their count.
        flag count(bool);
        /// The language of the legend, of the base's names, and of a drawing's titles, such as `de`.
        set lang(&str);
        /// A property with numerals or letters that stand for the texts.
        set mark(&str);
        /// How the key to numerals is set.
        set key_layout(KeyLayout);
        /// Gives each group a bracket along the picture.
        flag brackets(bool);
        /// Rules blanks in place of the names.
        flag blanks(bool);
        /// What is drawn over an image.
        set overlay(Overlay);
        /// For a [page](Self::of_panels): a letter for each cell and `;` between rows, such as `AB;CC`.
        set grid(&str);
        /// The label text: a property, a dotted path, or a template like `{name} ({code})`.
        set label(&str);
        /// A second, quieter line under each label, spelled as for [`Self::label`].
        set detail(&str);
        /// Keeps only features that match. All filters apply.
        add filter(Filter) in filters;
        /// Adds a table's columns to the features.
        add join(impl Into<Source>);
        /// The `KEY` or `KEY=COLUMN` that matches, for the next join that has none.
        add on(&str);
        /// One layer, object, sheet or image of a file that has several.
        set table(&str);
        /// Adds an unlabeled layer underneath: a source, or the built-in `land`, `countries` or `none`.
        add base(impl Into<Source>);
        /// Adds an unlabeled layer that leaders and inside labels keep off.
        add obstacle(impl Into<Source>);
        /// Adds a layer on top.
        add layer(Layer) in layers;
        /// Labels with higher values of this property are kept first.
        set priority(&str);
        /// Labels only this many, of the highest priority.
        set top(usize);
        /// Joins features with equal text.
        flag merge(bool);
        /// The property that makes two features one label.
        set key(&str);
        /// A short form for names that do not fit, spelled as for [`Self::label`].
        set short(&str);
        /// Chooses all that is left open, for the best figure that the page can hold.
        flag auto(bool);
        /// Which names give way to numerals, with a key.
        set numerals(Numerals);
        /// How wide the margins and the gaps between labels are.
        set spacing(Spacing);
        /// Where labels go.
        set placement(Placement);
        /// Has numerals stand for the texts, which go into a key.
        flag numbers(bool);
        /// How leaders end at their sites.
        set ends(LeaderEnd);
        /// The shape of leaders.
        set leader(LeaderKind);
        /// What lines and polygons are reduced to.
        set sites(Sites);
        /// Keeps labels with equal values of this property together, under a heading.
        set group(&str);
        /// Keeps the labels of each side in rising order of this property.
        set order(&str);
        /// A property whose values are [`Hold`]s.
        set hold_by(&str);
        /// How several pictures share their labels.
        set layout(Arrangement);
        /// Where labels stand that only one of two pictures has.
        set unshared(Unshared);
        /// Sets the pictures one above the other.
        flag stack(bool);
        /// How many pictures of a series stand in a row.
        set across(usize);
        /// How pictures are framed and scaled.
        set fit(Fit);
        /// A layout from an earlier run. Labels stay where it has them, as far as they can.
        set keep(impl Into<Source>);
        /// Fails instead of leaving a label out.
        flag strict(bool);
        /// What the coordinates are.
        set coords(Coords);
        /// A projection's name, `EPSG:N` or a PROJ string.
        set projection(&str);
        /// Adds the PNG, JPEG, TIFF or SVG under the next picture's pixel coordinates.
        add image(impl Into<Source>);
        /// Adds a group of an SVG whose parts are labeled.
        add parts(&str);
        /// Leaves a group of an SVG undrawn.
        add hide(&str);
        /// Which areas over a picture are tinted.
        set tint(Tint);
        /// A picture for each value of this property or column, with one legend.
        set facet(&str);
        /// The order of the categories between bars, and any colours, as in `A=red|B|C`.
        set categories(&str);
        /// How the legend writes numbers, with any unit, such as `{:.1f} %`.
        set legend_format(&str);
        /// The texts of the legend's colours, between bars.
        set legend_words(&str);
        /// Where the legend stands.
        set legend_position(LegendPosition);
        /// Names the countries, seas and main cities, in the room that the labels leave.
        flag context(bool);
        /// Shows the map's place on a small globe.
        flag locator(bool);
        /// Draws meridians and parallels, with their degrees at the frame.
        flag graticule(bool);
        /// Draws an arrow that points north.
        flag north(bool);
        /// A line under the title.
        set subtitle(&str);
        /// Scales the areas of markers by this property.
        set radius(&str);
        /// The title of the legend, or `none` to have no legend.
        set legend(&str);
        /// Draws a scale bar.
        flag scale_bar(bool);
        /// The units of the scale bar.
        set units(Units);
        /// Edges follow great circles, the shortest ways over the globe.
        flag geodesic(bool);
        /// The resolution of a PNG, in place of [`Self::scale`].
        set dpi(f64);
        /// The name of a built-in style, or a TOML style.
        set style(impl Into<Source>);
        /// Adds a font for scripts that the style's font lacks.
        add font(impl Into<Source>);
        /// Never falls back to the fonts of the system.
        flag no_system_fonts(bool);
        /// A title above the figure.
        set title(&str);
        /// Adds the caption of the next picture.
        add caption(&str);
        /// Obeys `<i>`, `<b>`, `<sub>` and `<sup>` in all texts.
        flag markup(bool);
        /// A description for readers who cannot see the figure.
        set alt(&str);
        /// Small print under the figure.
        set note(&str);
        /// Multiplies the pixels and the DPI of a PNG.
        set scale(f64);
        /// Writes the text of an SVG as outlines.
        flag outline_text(bool);
        /// For a golden check: the most that a channel of a pixel may differ, of 255.
        set tolerance(u8);
        /// For a golden check: how many pixels may differ by more than that.
        set pixel_budget(usize);
    }
}

impl Layer {
    /// A layer that is labeled by name.
    pub fn new(input: impl Into<Source>) -> Self {
        Self {
            input: input.into(),
            label: None,
            detail: None,
            short: None,
            unlabeled: false,
            filters: Vec::new(),
            priority: None,
            top: None,
            merge: false,
            sites: None,
            coords: None,
            table: None,
            columns: None,
            join: Vec::new(),
            on: Vec::new(),
            name: None,
            fill: None,
            radius: None,
            classes: None,
            ramp: None,
            categories: None,
            legend: None,
            legend_format: None,
            legend_words: None,
            look: None,
        }
    }

    /// How its features and their labels look, from the keys of a style's rule in TOML.
    pub fn look(mut self, keys: &str) -> Result<Self, Error> {
        self.look = Some(settings::parse(keys)?);
        Ok(self)
    }

    /// Replaces its data, and keeps its options.
    #[must_use]
    pub fn input(self, input: impl Into<Source>) -> Self {
        Self {
            input: input.into(),
            ..self
        }
    }

    /// As [`Figure::columns`].
    #[must_use]
    pub fn columns(self, x: &str, y: &str) -> Self {
        Self {
            columns: Some(Columns(format!("{x},{y}"))),
            ..self
        }
    }

    setters! {
        /// As [`Figure::label`].
        set label(&str);
        /// As [`Figure::detail`].
        set detail(&str);
        /// As [`Figure::short`].
        set short(&str);
        /// Draws the layer without labels.
        flag unlabeled(bool);
        /// As [`Figure::filter`].
        add filter(Filter) in filters;
        /// As [`Figure::priority`].
        set priority(&str);
        /// As [`Figure::top`].
        set top(usize);
        /// As [`Figure::merge`].
        flag merge(bool);
        /// As [`Figure::sites`].
        set sites(Sites);
        /// As [`Figure::table`].
        set table(&str);
        /// As [`Figure::join`].
        add join(impl Into<Source>);
        /// As [`Figure::on`].
        add on(&str);
        /// As [`Figure::coords`].
        set coords(Coords);
        /// What rules call it.
        set name(&str);
        /// As [`Figure::fill`].
        set fill(&str);
        /// As [`Figure::radius`].
        set radius(&str);
        /// As [`Figure::classes`].
        set classes(&str);
        /// As [`Figure::ramp`].
        set ramp(&str);
        /// As [`Figure::categories`].
        set categories(&str);
        /// As [`Figure::legend`].
        set legend(&str);
        /// As [`Figure::legend_format`].
        set legend_format(&str);
        /// As [`Figure::legend_words`].
        set legend_words(&str);
    }
}

impl Override {
    /// No change yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Holds or pins the label.
    #[must_use]
    pub fn hold(self, hold: Hold) -> Self {
        Self {
            side: Some(hold),
            pin: None,
            ..self
        }
    }

    /// Sets its site, in the input's own coordinates.
    #[must_use]
    pub fn at(self, position: [f64; 2]) -> Self {
        Self {
            at: Some(At::All(position)),
            ..self
        }
    }

    /// Fixes the middle of the label, in shares of the picture's frame from its top left.
    #[must_use]
    pub fn position(self, position: [f64; 2]) -> Self {
        Self {
            position: Some(At::All(position)),
            ..self
        }
    }

    setters! {
        /// Other text.
        set text(&str);
        /// Draws the feature without its label.
        flag hide(bool);
        /// Points at this many of the feature's largest parts.
        set leaders(usize);
    }
}
