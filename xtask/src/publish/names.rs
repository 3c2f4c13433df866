//! Finds a place for each line's name: near its end, and clear of the lines and the other names.

use std::ops::Range;

/// In pixels, from the top left.
pub type Point = (i32, i32);

const HEIGHT: i32 = 16;

/// Between two names on one level, lest they read as one word.
const GAP: i32 = 12;

/// A name lies at most this far from its line's end, on a grid of this step.
const REACH: i32 = 60;
const STEP: usize = 4;

/// From this distance on, a thin line joins a name to its line.
const LEADER_FROM: i32 = 14;

/// The costs of a place, in pixels of distance: for each piece of a line that it covers, for
/// covering a name, and for lying left of the end, where the eye does not look first.
const COVERS_LINE: i32 = 40;
const COVERS_NAME: i32 = 10_000;
const LEFT_OF_END: i32 = 30;

#[derive(Clone)]
pub struct Area {
    pub x: Range<i32>,
    pub y: Range<i32>,
}

pub struct Name {
    /// The middle of its left edge.
    pub start: Point,
    pub leader: Option<[Point; 2]>,
}

impl Area {
    fn meets(&self, other: &Self) -> bool {
        let overlap = |a: &Range<i32>, b: &Range<i32>| a.start < b.end && b.start < a.end;
        overlap(&self.x, &other.x) && overlap(&self.y, &other.y)
    }

    fn nearest_to(&self, (x, y): Point) -> Point {
        (x.clamp(self.x.start, self.x.end), y.clamp(self.y.start, self.y.end))
    }
}

/// Small squares all along a path.
fn pieces(path: &[Point]) -> Vec<Area> {
    let mut points = path.to_vec();
    for (&(x0, y0), &(x1, y1)) in path.iter().zip(path.iter().skip(1)) {
        let steps = (x1 - x0).abs().max((y1 - y0).abs()) / STEP as i32;
        points.extend((1..steps).map(|i| (x0 + (x1 - x0) * i / steps, y0 + (y1 - y0) * i / steps)));
    }
    points.into_iter().map(|(x, y)| Area { x: x - 4..x + 5, y: y - 3..y + 4 }).collect()
}

/// A name of each width for each path, within `frame`. An empty path gets none.
pub fn place(paths: &[Vec<Point>], widths: &[i32], frame: &Area) -> Vec<Option<Name>> {
    let ink: Vec<Area> = paths.iter().flat_map(|path| pieces(path)).collect();
    let mut taken: Vec<Area> = Vec::new();
    let mut place_one = |(path, &width): (&Vec<Point>, &i32)| {
        let end = *path.last()?;
        let distance = |area: &Area| {
            let (x, y) = area.nearest_to(end);
            (x - end.0).abs() + (y - end.1).abs()
        };
        let lefts = (end.0 - width - REACH..end.0 + REACH).step_by(STEP);
        let tops = (end.1 - HEIGHT / 2 - REACH..end.1 + REACH).step_by(STEP);
        let best = lefts
            .flat_map(|x| tops.clone().map(move |y| Area { x: x..x + width, y: y..y + HEIGHT }))
            .filter(|area| frame.x.start <= area.x.start && area.x.end <= frame.x.end)
            .filter(|area| frame.y.start <= area.y.start && area.y.end <= frame.y.end)
            .min_by_key(|area| {
                let covered =
                    |all: &[Area]| all.iter().filter(|one| one.meets(area)).count() as i32;
                let off_level = (area.y.start + HEIGHT / 2 - end.1).abs() / 2;
                distance(area)
                    + off_level
                    + COVERS_LINE * covered(&ink)
                    + COVERS_NAME * covered(&taken)
                    + LEFT_OF_END * i32::from(area.x.start < end.0)
            })?;
        let leader = (distance(&best) >= LEADER_FROM).then(|| [end, best.nearest_to(end)]);
        let name = Name { start: (best.x.start, best.y.start + HEIGHT / 2), leader };
        taken.push(Area { x: best.x.start - GAP..best.x.end + GAP, ..best });
        Some(name)
    };
    paths.iter().zip(widths).map(&mut place_one).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_lines_that_end_together_cover_neither_each_other_nor_a_line() {
        let paths =
            [vec![(0, 200), (100, 100)], vec![(0, 100), (100, 101)], vec![(0, 102), (300, 102)]];
        let names = place(&paths, &[50; 3], &Area { x: 0..400, y: 0..300 });
        let area = |name: Option<Name>| {
            let (x, y) = name.unwrap().start;
            Area { x: x..x + 50, y: y - HEIGHT / 2..y + HEIGHT / 2 }
        };
        let areas: Vec<_> = names.into_iter().map(area).collect();
        assert!(!areas[0].meets(&areas[1]));
        let ink: Vec<_> = paths.iter().flat_map(|path| pieces(path)).collect();
        assert!(areas.iter().all(|area| !ink.iter().any(|piece| piece.meets(area))));
    }
}
