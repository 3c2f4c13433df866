//! Draws a line chart with a logarithmic y axis as SVG. Each line is named at its end.

use anyhow::{Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const SIZE: (u32, u32) = (860, 500);
const FONT: &str = "sans-serif";
const GREY: RGBColor = RGBColor(90, 90, 90);

/// The pixels that a line's name needs: its height, and the width of a letter.
const NAME_HEIGHT: i32 = 16;
const LETTER_WIDTH: i32 = 8;

pub struct Chart {
    pub title: &'static str,
    pub subtitle: String,
    pub x_name: &'static str,
    /// The distance between the x axis's marks.
    pub x_step: usize,
    pub y_name: &'static str,
    /// The ratio between the y axis's marks, and how to write one.
    pub y_base: f64,
    pub y_mark: fn(f64) -> String,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub name: String,
    /// By ascending x, and with positive y.
    pub points: Vec<(i32, f64)>,
    pub colour: RGBColor,
    pub stroke: Stroke,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Plain,
    /// What the reader should see first.
    Bold,
    /// What ours is measured against.
    Dashed,
}

impl Chart {
    pub fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(SVGBackend::with_string(&mut svg, SIZE).into_drawing_area())?;
        Ok(svg)
    }

    fn draw(&self, page: DrawingArea<SVGBackend, Shift>) -> Result<()> {
        let points = || self.lines.iter().flat_map(|line| &line.points);
        ensure!(points().next().is_some(), "there is nothing to plot");
        let (left, right) = points().fold((i32::MAX, 0), |(l, r), p| (l.min(p.0), r.max(p.0)));
        // The y axis counts powers of the base.
        let level = |y: f64| y.ln() / self.y_base.ln();
        let levels = || points().map(|point| level(point.1));
        let low = levels().fold(f64::INFINITY, f64::min).floor();
        let high = (levels().fold(low, f64::max) + 0.3).ceil();

        // An opaque ground keeps the chart legible on a dark page.
        page.fill(&WHITE)?;
        page.draw(&Text::new(self.title, (16, 12), (FONT, 22).into_font().style(FontStyle::Bold)))?;
        page.draw(&Text::new(&*self.subtitle, (16, 38), (FONT, 15).into_font().color(&GREY)))?;
        let last_names =
            self.lines.iter().filter(|line| line.points.last().is_some_and(|p| p.0 == right));
        let room = last_names.map(name_width).max().unwrap_or(0).max(60);
        let mut axes = ChartBuilder::on(&page)
            .margin_top(66)
            .margin_right(room + 16)
            .margin_left(10)
            .x_label_area_size(48)
            .y_label_area_size(84)
            .build_cartesian_2d(
                (left..right).with_key_points((left..=right).step_by(self.x_step).collect()),
                low..high,
            )?;
        let y_mark = |level: &f64| match level.fract() {
            0.0 => (self.y_mark)(self.y_base.powf(*level)),
            _ => String::new(),
        };
        axes.configure_mesh()
            .x_desc(self.x_name)
            .y_desc(self.y_name)
            .y_labels((high - low) as usize + 1)
            .y_label_formatter(&y_mark)
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .light_line_style(TRANSPARENT)
            .label_style((FONT, 16))
            .draw()?;

        let mut ends = Vec::new();
        for line in &self.lines {
            let points: Vec<_> = line.points.iter().map(|&(x, y)| (x, level(y))).collect();
            let style = line.colour.stroke_width(if line.stroke == Stroke::Bold { 4 } else { 2 });
            if line.stroke == Stroke::Dashed {
                axes.draw_series(DashedLineSeries::new(points.clone(), 6, 4, style))?;
            } else {
                axes.draw_series(LineSeries::new(points.clone(), style))?;
            }
            axes.draw_series(points.iter().map(|&at| Circle::new(at, 3, line.colour.filled())))?;
            ends.extend(points.last().map(|end| (line, axes.backend_coord(end))));
        }
        write_names(&page, ends)?;
        Ok(page.present()?)
    }
}

fn name_width(line: &Line) -> i32 {
    LETTER_WIDTH * line.name.chars().count() as i32
}

/// Writes each name beside its line's end, or higher up with a leader where another is in the way.
fn write_names(
    page: &DrawingArea<SVGBackend, Shift>,
    mut ends: Vec<(&Line, (i32, i32))>,
) -> Result<()> {
    ends.sort_by_key(|&(_, (x, y))| (-y, x));
    let mut taken: Vec<(i32, i32, i32)> = Vec::new();
    for (line, (x, y)) in ends {
        let (left, right) = (x + 8, x + 8 + name_width(line));
        let is_free = |&at: &i32| {
            taken
                .iter()
                .all(|&(l, r, other)| r < left || right < l || (other - at).abs() >= NAME_HEIGHT)
        };
        let at = (0..=y).rev().find(is_free).unwrap_or(y);
        taken.push((left, right, at));
        if y - at > NAME_HEIGHT / 2 {
            page.draw(&PathElement::new([(x, y), (left - 2, at)], line.colour.mix(0.4)))?;
        }
        let ground = [(left - 1, at - NAME_HEIGHT / 2 + 1), (right - 4, at + NAME_HEIGHT / 2 - 1)];
        page.draw(&Rectangle::new(ground, WHITE.mix(0.75).filled()))?;
        let font = (FONT, 16).into_font().style(FontStyle::Bold).color(&line.colour);
        page.draw(&Text::new(
            &*line.name,
            (left, at),
            font.pos(Pos::new(HPos::Left, VPos::Center)),
        ))?;
    }
    Ok(())
}
