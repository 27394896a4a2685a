//! A page of panels, from its figures to one drawing.

use std::sync::{Mutex, PoisonError};

use super::{Drawing, Prepared, report_on_outputs, worded};
use crate::error::{Result, Warning, WarningKind, Warnings};
use crate::figure::{Chosen, Figure, Grid, Length, Placement, TextSize, Unit};
use crate::geometry::Rect;
use crate::layout::{self, CellPlan, Laid, Layout};
use crate::project::Map;
use crate::style::{self, Style};
use crate::text::Fonts;
use crate::{parallel, render};

/// The sizes of type that journals ask for, in points.
const TYPE_SIZES: [f64; 3] = [8.0, 7.0, 6.0];
/// Smaller type must take this much off the score for each panel that has no need of it.
const WORTH_SMALLER_TYPE: f64 = 3.0;
/// Labels around a picture make its panel wider by about this share of its height.
const ROOM_FOR_LABELS: f64 = 0.6;
/// The narrowest and the widest shape that a panel asks for.
const SHAPES: [f64; 2] = [0.5, 2.5];

struct Panel {
    index: usize,
    letter: char,
    /// Without its title, which stands beside its letter.
    figure: Figure,
    prepared: Mutex<Prepared>,
}

struct Page<'a> {
    figure: &'a Figure,
    grid: Grid,
    panels: Vec<Panel>,
    /// For each panel, the width over height that it would like, and its title.
    wishes: Vec<(f64, Option<String>)>,
    style: Style,
    fonts: Fonts,
    kept: Option<Layout>,
}

pub(super) fn draw(figure: &Figure, lap: &dyn Fn(&str)) -> Result<Drawing> {
    figure.validate()?;
    let mut warnings: Warnings = figure
        .origin
        .iter()
        .flat_map(|(_, notes)| notes.clone())
        .collect();
    let mut inputs = figure.files();
    let style = style::load(figure.style.as_ref(), &mut inputs, &mut warnings)?;
    let mut page = Page {
        figure,
        grid: Grid::new(figure.grid.as_deref(), figure.panels.len())?,
        panels: Vec::new(),
        wishes: Vec::new(),
        fonts: Fonts::new(&style.font, &figure.font, !figure.no_system_fonts)?,
        style,
        kept: None,
    };
    page.read_panels()?;
    page.read_kept(&mut warnings)?;
    lap("input");
    let (text_size, drawings) = page.in_one_type()?;
    lap("layout");

    // The page's own texts, and then each panel in its place.
    let plan = page.plan(text_size);
    let style = plan.style.clone();
    let sheets: Vec<_> = drawings.iter().map(|drawing| &drawing.sheet).collect();
    let Laid {
        mut sheet,
        mut layout,
        places,
    } = plan.lay(&sheets)?;
    let mut tree = render::resolve(&sheet, &layout, figure, &style, &page.fonts, 0)?;
    tree.unit = figure.size.map_or(Unit::Mm, |size| size.unit);
    page.fonts.report(&mut warnings);
    let mut without_font = [page.fonts.missing(), page.fonts.borrowed()].concat();
    let mut descriptions = Vec::new();
    for ((drawing, (origin, cell)), panel) in drawings.into_iter().zip(places).zip(&page.panels) {
        let [x, y, width, height] = cell.bounds;
        descriptions.push(format!("{}: {}", cell.letter, drawing.tree.description));
        tree.join(
            drawing.tree,
            &cell.letter,
            origin,
            Rect::new([x, y], [width, height]),
        );
        sheet.join(drawing.sheet, origin);
        layout.join(drawing.layout, origin, cell);
        warnings.extend(
            drawing
                .diagnostics
                .into_iter()
                .map(|warning| warning.in_panel(panel.letter)),
        );
        inputs.extend(drawing.inputs);
        without_font.extend(drawing.without_font);
    }
    if figure.alt.is_none() {
        tree.description = descriptions.join(". ");
    }
    layout.chosen = Some(Chosen {
        text_size: Some(TextSize::spelled(text_size)),
        ..Chosen::default()
    });

    report_on_outputs(&tree, figure, &mut warnings);
    Ok(Drawing {
        layout,
        sheet,
        warnings: worded(&mut warnings, figure),
        diagnostics: warnings,
        tree,
        figure: figure.clone(),
        style_keys: style.keys,
        inputs,
        without_font,
    })
}

impl Page<'_> {
    fn read_panels(&mut self) -> Result<()> {
        let figures: Vec<Figure> = self
            .figure
            .panels
            .iter()
            .map(|panel| self.figure.as_panel(panel))
            .collect();
        let read = parallel::map(&figures, 2, |figure| {
            let prepared = figure.prepare(&|_| ())?;
            let maps = prepared.framed(figure)?;
            Ok((shape(figure, &maps, &prepared), maps.len(), prepared))
        });
        let mut pictures_before = 0;
        for ((mut figure, read), cell) in figures.into_iter().zip(read).zip(&self.grid.cells) {
            let (shape, pictures, mut prepared) =
                read.map_err(|error| figure.blamed(error).in_panel(cell.letter))?;
            prepared.pictures_before = pictures_before;
            pictures_before += pictures;
            self.wishes.push((shape, figure.title.take()));
            self.panels.push(Panel {
                index: self.panels.len(),
                letter: cell.letter,
                figure,
                prepared: prepared.into(),
            });
        }
        Ok(())
    }

    fn read_kept(&mut self, warnings: &mut Warnings) -> Result<()> {
        let Some(source) = &self.figure.keep else {
            return Ok(());
        };
        let layout = layout::read(source, warnings)?;
        if layout.cells.len() == self.panels.len() {
            self.kept = Some(layout);
        } else {
            let cause =
                "the layout to keep has another number of panels, so all labels were placed anew";
            warnings.push(Warning::new(WarningKind::NotKept, cause));
        }
        Ok(())
    }

    fn plan(&self, text_size: f64) -> CellPlan<'_> {
        CellPlan::new(
            self.figure,
            &self.grid,
            &self.wishes,
            text_size,
            (&self.style, &self.fonts),
        )
    }

    /// The sizes of type that the page may have in px, from the largest.
    fn type_sizes(&self) -> Vec<f64> {
        let usual = TYPE_SIZES.map(|points| Length::pt(points).px);
        let kept = self
            .kept
            .as_ref()
            .and_then(|layout| layout.chosen.as_ref()?.text_size.as_ref()?.parse().ok());
        let asked = self.figure.text_size;
        let Some(TextSize { least, most }) = asked
            .filter(|size| size.least == size.most)
            .or(kept)
            .or(asked)
        else {
            return usual.into();
        };
        let between = usual
            .into_iter()
            .filter(|&size| least < size && size < most);
        let mut sizes: Vec<f64> = [most].into_iter().chain(between).chain([least]).collect();
        sizes.dedup();
        sizes
    }

    /// All panels in the largest type that none of them is much the worse for, and its size.
    fn in_one_type(&self) -> Result<(f64, Vec<Drawing>)> {
        let sizes = self.type_sizes();
        let mut size = sizes[0];
        let all: Vec<&Panel> = self.panels.iter().collect();
        let mut drawings = self.draw(&all, size);

        // Only the panels that lack room try smaller type.
        let (crowded, roomy): (Vec<&Panel>, Vec<&Panel>) = all
            .iter()
            .partition(|panel| lacks_room(&drawings[panel.index]));
        for &smaller in sizes[1..].iter() {
            if !crowded
                .iter()
                .any(|panel| lacks_room(&drawings[panel.index]))
            {
                break;
            }
            let tried = self.draw(&crowded, smaller);
            let before: f64 = crowded
                .iter()
                .map(|panel| score(&drawings[panel.index]))
                .sum();
            let after: f64 = tried.iter().map(score).sum();
            if after + WORTH_SMALLER_TYPE * roomy.len() as f64 > before {
                break;
            }
            size = smaller;
            for (panel, drawing) in crowded.iter().zip(tried) {
                drawings[panel.index] = drawing;
            }
        }
        if size != sizes[0] {
            for (panel, drawing) in roomy.iter().zip(self.draw(&roomy, size)) {
                drawings[panel.index] = drawing;
            }
        }
        Ok((size, drawings.into_iter().collect::<Result<_>>()?))
    }

    fn draw(&self, panels: &[&Panel], text_size: f64) -> Vec<Result<Drawing>> {
        let plan = self.plan(text_size);
        let rooms: Vec<_> = panels
            .iter()
            .map(|&panel| (panel, plan.room(panel.index)))
            .collect();
        let page = self.figure;
        let kept = self.kept.as_ref();
        parallel::map(&rooms, 2, |(panel, room)| {
            let blamed = |error| panel.figure.blamed(error).in_panel(panel.letter);
            let mut figure = panel.figure.clone();
            let room = room.clone().map_err(blamed)?;
            figure.size = Some(room);
            if figure.text_size.is_none() || figure.text_size == page.text_size {
                figure.text_size = Some(TextSize {
                    least: text_size,
                    most: text_size,
                });
            }
            let kept = kept.map(|layout| layout.of_cell(&layout.cells[panel.index], room.sides));
            let mut prepared = panel
                .prepared
                .lock()
                .unwrap_or_else(PoisonError::into_inner);
            prepared
                .draw_keeping(&figure, kept, &|_| ())
                .map_err(blamed)
        })
    }
}

/// The width over height that a figure is likely to have with its labels.
fn shape(figure: &Figure, maps: &[Map], prepared: &Prepared) -> f64 {
    let is_named = prepared.labels.iter().any(|label| label.omitted.is_none());
    let is_around = match figure.placement {
        Some(placement) => !matches!(placement, Placement::Near | Placement::Inside),
        None => !figure.auto || maps.iter().any(|map| map.picture.is_some()),
    };
    let labels = if is_named && is_around {
        ROOM_FOR_LABELS
    } else {
        0.0
    };
    (maps.iter().map(Map::aspect).sum::<f64>() + labels).clamp(SHAPES[0], SHAPES[1])
}

fn lacks_room(drawing: &Result<Drawing>) -> bool {
    let Ok(Drawing {
        layout,
        diagnostics,
        ..
    }) = drawing
    else {
        return true;
    };
    let has_numerals = layout
        .chosen
        .as_ref()
        .is_some_and(|chosen| chosen.numerals.is_some());
    let is_crowded =
        |warning: &Warning| matches!(warning.kind(), WarningKind::NoRoom | WarningKind::Crowded);
    has_numerals || diagnostics.iter().any(is_crowded)
}

fn score(drawing: &Result<Drawing>) -> f64 {
    let score = drawing
        .as_ref()
        .ok()
        .and_then(|drawing| drawing.layout.score.as_ref());
    score.map_or(f64::INFINITY, |score| score.total)
}
