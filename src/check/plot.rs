//! Draws panels as one SVG picture, two to a row.

use plotters::coord::Shift;
use plotters::prelude::*;

use super::curves::Panel;

const WIDTH: u32 = 520;
const CHART_HEIGHT: u32 = 320;
const LEGEND_LINE: u32 = 18;
const LABEL_CHARS: usize = 60;
const COST: RGBColor = RGBColor(20, 20, 20);
/// These stay apart for colour-blind readers.
const BOUNDS: [RGBColor; 5] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type PlotError = DrawingAreaErrorKind<std::io::Error>;

pub fn svg(panels: &[Panel]) -> Result<String, PlotError> {
    let legend = |panel: &Panel| panel.bound_labels.len() as u32 + 2;
    let height =
        |row: &[Panel]| CHART_HEIGHT + LEGEND_LINE * row.iter().map(legend).max().unwrap_or(0);
    let size = (
        WIDTH * panels.len().min(2) as u32,
        panels.chunks(2).map(height).sum(),
    );
    let mut svg = String::new();
    {
        let mut rest = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        rest.fill(&WHITE)?;
        for row in panels.chunks(2) {
            let (area, below) = rest.split_vertically(height(row));
            let (left, right) = area.split_horizontally(WIDTH);
            for (panel, area) in row.iter().zip([left, right]) {
                draw(panel, &area)?;
            }
            rest = below;
        }
        rest.present()?;
    }
    Ok(svg)
}

fn draw(panel: &Panel, area: &Area) -> Result<(), PlotError> {
    let (above, below) = area.split_vertically(CHART_HEIGHT);
    let widest = panel.points.keys().max().map_or(1, |size| (*size).max(1));
    let heights = panel
        .points
        .values()
        .flat_map(|(cost, bounds)| bounds.iter().chain([cost]));
    let highest = heights.max().map_or(1, |highest| (*highest).max(1)) as f64;
    let mut chart = ChartBuilder::on(&above)
        .caption(abridge(&panel.title), ("sans-serif", 20))
        .margin(12)
        .margin_right(24)
        .x_label_area_size(40)
        .y_label_area_size(64)
        .build_cartesian_2d(0.0..widest as f64, 0.0..highest * 1.08)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_labels(7)
        .y_labels(7)
        .x_label_formatter(&tick)
        .y_label_formatter(&tick)
        .x_desc(panel.x_label)
        .y_desc("ticks")
        .draw()?;
    let points = || {
        panel
            .points
            .iter()
            .map(|(size, point)| (*size as f64, point))
    };
    for (index, label) in panel.bound_labels.iter().enumerate() {
        // Earlier bounds are wider, so that each shows where they coincide.
        let width = (2 * (panel.bound_labels.len() - index)).min(7) as u32;
        let style = BOUNDS[index % BOUNDS.len()].stroke_width(width);
        let line = points().map(|(size, (_, bounds))| (size, bounds[index] as f64));
        chart.draw_series(LineSeries::new(line, style))?;
        let y = key(&below, index + 1, label)?;
        below.draw(&PathElement::new([(76, y), (100, y)], style))?;
    }
    let costs =
        points().map(|(size, (cost, _))| Circle::new((size, *cost as f64), 3, COST.filled()));
    chart.draw_series(costs)?;
    let y = key(&below, 0, "worst measured cost")?;
    below.draw(&Circle::new((88, y), 3, COST.filled()))
}

/// Writes a line of the legend, and returns the height at which its mark goes.
fn key(area: &Area, line: usize, label: &str) -> Result<i32, PlotError> {
    let top = line as i32 * LEGEND_LINE as i32;
    area.draw(&Text::new(abridge(label), (108, top), ("sans-serif", 15)))?;
    Ok(top + 5)
}

/// Sizes and costs are whole, so other ticks have no label.
fn tick(value: &f64) -> String {
    match *value {
        large if large >= 1e6 => format!("{large:.1e}"),
        whole if whole.fract() == 0.0 => format!("{whole}"),
        _ => String::new(),
    }
}

/// As much of a label as fits a panel.
fn abridge(label: &str) -> String {
    match label.char_indices().nth(LABEL_CHARS) {
        Some((end, _)) => format!("{} ...", &label[..end]),
        None => label.to_owned(),
    }
}
