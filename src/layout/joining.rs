//! The sheets and layouts of panels as those of one page, and a page's layout as that of a panel.

use std::collections::HashMap;

use super::format::{Cell, Layout, Leader, Site, rounded};
use super::sheet::{Purpose, Sheet, TextBox};
use crate::geometry::{Point, Rect, plus};

impl Sheet {
    /// The box around all that is drawn on it.
    pub(super) fn content(&self) -> Rect {
        let mut boxes: Vec<Rect> = self.texts.iter().map(|text| text.rect).collect();
        for pane in &self.panes {
            let texts = pane.texts.iter().map(|text| text.turned().bounds());
            let leaders = pane
                .leaders
                .iter()
                .map(|leader| Rect::around(leader.path.iter().copied()));
            let all = texts
                .chain(leaders)
                .chain(pane.backdrop)
                .chain([pane.map.extent]);
            boxes.extend(all.map(|rect| rect.moved(pane.origin)));
        }
        boxes.extend(
            self.all_furniture()
                .map(|(piece, origin)| piece.bounds.moved(origin)),
        );
        boxes.into_iter().fold(Rect::EMPTY, Rect::join)
    }

    /// Takes in a `panel`, whose canvas has its corner at `origin`.
    pub fn join(&mut self, panel: Self, origin: Point) {
        let before = self.names.len();
        let renumber = |text: &mut TextBox| {
            if let Purpose::Label(label, _) | Purpose::Key(label) = &mut text.purpose {
                *label += before;
            }
        };
        for mut pane in panel.panes {
            pane.origin = plus(pane.origin, origin);
            pane.texts.iter_mut().for_each(renumber);
            for leader in &mut pane.leaders {
                leader.label += before;
            }
            for item in &mut pane.map.items {
                item.label = item.label.map(|label| label + before);
            }
            self.panes.push(pane);
        }
        for mut text in panel.texts {
            renumber(&mut text);
            text.rect = text.rect.moved(origin);
            self.texts.push(text);
        }
        self.furniture
            .extend(panel.furniture.into_iter().map(|piece| piece.moved(origin)));
        self.names.extend(panel.names);
    }
}

impl Layout {
    /// Takes in the `panel` of a `cell`, whose canvas has its corner at `origin`.
    pub(crate) fn join(&mut self, mut panel: Self, origin: Point, cell: Cell) {
        panel.move_by(origin);

        // Its indices count on from those of the page.
        let pictures = self.panels.len();
        for site in &mut panel.sites {
            site.panel += pictures;
        }
        for inset in &mut panel.insets {
            inset.panel += pictures;
        }
        for bar in &mut panel.scale_bars {
            bar.panel += pictures;
            bar.inset = bar.inset.map(|inset| inset + self.insets.len());
        }
        for label in &mut panel.labels {
            label.site = label.site.map(|site| site + self.sites.len());
        }
        for leader in &mut panel.leaders {
            leader.site += self.sites.len();
            leader.label += self.labels.len();
        }

        self.cells.push(Cell {
            panels: (pictures..pictures + panel.panels.len()).collect(),
            margin: panel.margin,
            chosen: panel.chosen,
            ..cell
        });
        self.panels.extend(panel.panels);
        self.sites.extend(panel.sites);
        self.labels.extend(panel.labels);
        self.headings.extend(panel.headings);
        self.key.extend(panel.key);
        self.brackets.extend(panel.brackets);
        self.insets.extend(panel.insets);
        self.context.extend(panel.context);
        self.ticks.extend(panel.ticks);
        self.locator = self.locator.take().or(panel.locator);
        self.north = self.north.take().or(panel.north);
        self.legend = self.legend.take().or(panel.legend);
        self.scale_bars.extend(panel.scale_bars);
        self.scale_bar = self.scale_bars.first().cloned();
        self.leaders.extend(panel.leaders);
        self.unlabeled.extend(panel.unlabeled);
        self.report.crossings += panel.report.crossings;
        self.report.bends += panel.report.bends;
        self.report.length = rounded(self.report.length + panel.report.length);
        let score = self.score.take().unwrap_or_default();
        self.score = Some(score.plus(panel.score.unwrap_or_default()));
    }

    fn move_by(&mut self, by: Point) {
        let mut boxes: Vec<&mut [f64; 4]> = Vec::new();
        for panel in &mut self.panels {
            boxes.push(&mut panel.frame);
            boxes.extend(&mut panel.picture);
        }
        if let Some(legend) = &mut self.legend {
            boxes.push(&mut legend.bounds);
            boxes.extend(
                legend
                    .entries
                    .iter_mut()
                    .flat_map(|entry| &mut entry.swatch),
            );
        }
        boxes.extend(self.labels.iter_mut().map(|label| &mut label.bounds));
        boxes.extend(self.headings.iter_mut().map(|heading| &mut heading.bounds));
        boxes.extend(self.key.iter_mut().map(|entry| &mut entry.bounds));
        boxes.extend(self.insets.iter_mut().map(|inset| &mut inset.frame));
        boxes.extend(self.scale_bars.iter_mut().map(|bar| &mut bar.bounds));
        boxes.extend(
            self.context
                .iter_mut()
                .chain(&mut self.ticks)
                .map(|words| &mut words.bounds),
        );
        boxes.extend(
            self.locator
                .iter_mut()
                .chain(&mut self.north)
                .map(|guide| &mut guide.bounds),
        );
        let mut points: Vec<&mut Point> = Vec::new();
        for bracket in &mut self.brackets {
            boxes.push(&mut bracket.bounds);
            points.extend(&mut bracket.span);
        }
        for site in &mut self.sites {
            site.to = site.to.map(|x| rounded(x + by[0]));
            points.push(&mut site.at);
        }
        points.extend(self.leaders.iter_mut().flat_map(|leader| &mut leader.path));

        for [x, y, ..] in boxes {
            [*x, *y] = plus([*x, *y], by).map(rounded);
        }
        for point in points {
            *point = plus(*point, by).map(rounded);
        }
    }

    /// As much of a `cell` as its figure needs to keep its layout on a canvas of this `size`. All stays
    /// in the page's px, since labels are kept by where they stand to their pictures.
    pub(crate) fn of_cell(&self, cell: &Cell, size: [f64; 2]) -> Self {
        let mut part = Self {
            margin: cell.margin,
            chosen: cell.chosen.clone(),
            score: self.score.clone(),
            unlabeled: self.unlabeled.clone(),
            ..Self::blank(size)
        };
        part.panels
            .extend(cell.panels.iter().map(|&panel| self.panels[panel].clone()));
        let mut sites = HashMap::new();
        for (index, site) in self.sites.iter().enumerate() {
            if let Some(panel) = cell.panels.iter().position(|&panel| panel == site.panel) {
                sites.insert(index, part.sites.len());
                part.sites.push(Site {
                    panel,
                    ..site.clone()
                });
            }
        }
        let mut labels = HashMap::new();
        let mut take_label = |index: usize| {
            *labels.entry(index).or_insert_with(|| {
                let mut label = self.labels[index].clone();
                label.site = label.site.and_then(|site| sites.get(&site).copied());
                part.labels.push(label);
                part.labels.len() - 1
            })
        };
        for (index, label) in self.labels.iter().enumerate() {
            if label.site.is_some_and(|site| sites.contains_key(&site)) {
                take_label(index);
            }
        }
        for leader in &self.leaders {
            if let Some(&site) = sites.get(&leader.site) {
                let label = take_label(leader.label);
                part.leaders.push(Leader {
                    site,
                    label,
                    path: leader.path.clone(),
                });
            }
        }
        part
    }
}
