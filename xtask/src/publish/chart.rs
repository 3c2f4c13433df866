//! Draws a line chart with a logarithmic y axis as SVG. Each line is named at its end.

use anyhow::{Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::names::{self, Area};

const SIZE: (u32, u32) = (860, 500);
const FONT: &str = "sans-serif";
const GREY: RGBColor = RGBColor(90, 90, 90);

/// The pixels that a letter of a line's name needs at most.
const LETTER_WIDTH: i32 = 8;

/// One power of the base, on the y axis.
const POWER: i32 = 1000;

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
        // The y axis counts thousandths of a power of the base.
        let level = |y: f64| (y.ln() / self.y_base.ln() * POWER as f64).round() as i32;
        let levels = || points().map(|point| level(point.1));
        let low = levels().min().unwrap_or(0) - POWER / 4;
        let high = levels().max().unwrap_or(0) + POWER / 2;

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
            .y_label_area_size(110)
            .build_cartesian_2d(
                (left..right).with_key_points((left..=right).step_by(self.x_step).collect()),
                (low..high).with_key_points((low..=high).filter(|at| at % POWER == 0).collect()),
            )?;
        let y_mark = |level: &i32| (self.y_mark)(self.y_base.powi(level / POWER));
        axes.configure_mesh()
            .x_desc(self.x_name)
            .y_desc(self.y_name)
            .y_label_formatter(&y_mark)
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .light_line_style(TRANSPARENT)
            .label_style((FONT, 16))
            .draw()?;

        let mut paths = Vec::new();
        for line in &self.lines {
            let points: Vec<_> = line.points.iter().map(|&(x, y)| (x, level(y))).collect();
            let style = line.colour.stroke_width(if line.stroke == Stroke::Bold { 4 } else { 2 });
            if line.stroke == Stroke::Dashed {
                axes.draw_series(DashedLineSeries::new(points.clone(), 6, 4, style))?;
            } else {
                axes.draw_series(LineSeries::new(points.clone(), style))?;
            }
            axes.draw_series(points.iter().map(|&at| Circle::new(at, 3, line.colour.filled())))?;
            paths.push(points.iter().map(|at| axes.backend_coord(at)).collect());
        }
        let widths: Vec<_> = self.lines.iter().map(name_width).collect();
        let (columns, rows) = axes.plotting_area().get_pixel_range();
        let frame = Area { x: columns.start + 2..SIZE.0 as i32, y: rows };
        for (line, name) in self.lines.iter().zip(names::place(&paths, &widths, &frame)) {
            let Some(name) = name else { continue };
            if let Some(leader) = name.leader {
                page.draw(&PathElement::new(leader, line.colour.mix(0.45)))?;
            }
            let font = (FONT, 16).into_font().style(FontStyle::Bold).color(&line.colour);
            let font = font.pos(Pos::new(HPos::Left, VPos::Center));
            page.draw(&Text::new(&*line.name, name.start, font))?;
        }
        Ok(page.present()?)
    }
}

fn name_width(line: &Line) -> i32 {
    LETTER_WIDTH * line.name.chars().count() as i32
}
