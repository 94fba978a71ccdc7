//! One history of maps, patches, masks, layers and transforms gives one roadmap, in whatever order
//! and with whatever copies it is delivered.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::time::Instant;

use cdt_planner::navigator::{Copies, GridPatch, Layer};
use cdt_planner::{Grid, Map, MapOptions, Obstacle, Planner, Point, Query, Roadmap, RoadmapEditor};
use fastrand::Rng;
use nalgebra::Isometry2;

use crate::rig::{RESOLUTION, Rig, START, grid, layer, patch};

const ROWS: usize = 24;
const EVENTS: usize = 60;
const LAYERS: [&str; 3] = ["people", "pallets", "doors"];

#[derive(Clone)]
enum Message {
    Grid(Grid, f64),
    Patch(GridPatch),
    Mask(Grid),
    Layer(&'static str, Layer),
    Transform(f64, [f64; 3]),
}

impl Message {
    /// What it replaces, for those that arrive on several subscriptions.
    fn subject(&self) -> Option<&'static str> {
        match self {
            Self::Grid(..) => Some("map"),
            Self::Mask(_) => Some("mask"),
            Self::Layer(name, _) => Some(name),
            Self::Patch(_) | Self::Transform(..) => None,
        }
    }
}

/// The world as its publishers see it.
#[derive(Default)]
struct Truth {
    width: usize,
    cells: Vec<i8>,
    mask: Option<Vec<i8>>,
    layers: BTreeMap<&'static str, Vec<Point>>,
    /// The frame of the mask and of the layers.
    odom: [f64; 3],
}

fn cells(count: usize, random: &mut Rng) -> Vec<i8> {
    let cell = |_| if random.u8(..25) == 0 { 100 } else { 0 };
    (0..count).map(cell).collect()
}

impl Truth {
    fn change(&mut self, stamp: f64, random: &mut Rng) -> Message {
        match if self.cells.is_empty() {
            0
        } else {
            random.u8(..12)
        } {
            0 => {
                self.width = if random.u8(..3) == 0 { 40 } else { 30 };
                self.cells = cells(self.width * ROWS, random);
                Message::Grid(grid(self.width, self.cells.clone()), stamp)
            }
            1 => Message::Mask(grid(10, self.mask.insert(cells(100, random)).clone())),
            2..6 => {
                let name = LAYERS[random.usize(..LAYERS.len())];
                if random.u8(..4) == 0 {
                    self.layers.remove(name);
                    return Message::Layer(name, Layer::default());
                }
                let [x, y, yaw] = self.odom;
                let odom = Isometry2::new([x, y].into(), yaw);
                let seen = [(); 2].map(|()| Point::new(random.f64() * 1.5, random.f64() * 1.5));
                self.layers
                    .insert(name, seen.map(|end| odom * end).to_vec());
                Message::Layer(name, layer(Obstacle::Wall(seen.to_vec()), "odom", stamp))
            }
            _ => {
                let (width, height) = (random.usize(1..15), random.usize(1..15));
                let (x, y) = (
                    random.usize(..=self.width - width),
                    random.usize(..=ROWS - height),
                );
                let window = cells(width * height, random);
                for (row, values) in (y..).zip(window.chunks(width)) {
                    self.cells[row * self.width + x..][..width].copy_from_slice(values);
                }
                Message::Patch(patch([x, y], width, window, stamp))
            }
        }
    }

    fn roadmap(&self) -> Roadmap {
        let mut options = MapOptions::default();
        options.simplify = 0.0;
        let mut editor = RoadmapEditor::new(options);
        (editor.set_map(Map::Grid(grid(self.width, self.cells.clone())))).unwrap();
        let mask = |cells| Grid::new(10, 10, RESOLUTION, self.odom, cells).unwrap();
        editor.set_keepout(self.mask.clone().map(mask)).unwrap();
        for (name, ends) in &self.layers {
            (editor.set_layer(name, vec![Obstacle::Wall(ends.clone())])).unwrap();
        }
        editor.commit().unwrap()
    }
}

fn history(random: &mut Rng) -> (Vec<Message>, Truth) {
    let (mut messages, mut truth) = (Vec::new(), Truth::default());
    for step in 0..EVENTS {
        let stamp = START + step as f64 / 100.0;
        truth.odom = [0.5 + random.f64(), random.f64(), random.f64() - 0.5];
        messages.push(Message::Transform(stamp, truth.odom));
        messages.push(truth.change(stamp, random));
    }
    (messages, truth)
}

/// What each subscription has yet to deliver, as the subscription's number and those of messages.
/// Patches and transforms come from many publishers, so they keep no order, and some come twice.
fn streams(messages: &[Message], random: &mut Rng) -> Vec<(usize, VecDeque<usize>)> {
    let mut streams = Vec::new();
    let about = |subject| (0..messages.len()).filter(move |&at| messages[at].subject() == subject);
    for subject in LAYERS.into_iter().chain(["map", "mask"]) {
        let all: VecDeque<usize> = about(Some(subject)).collect();
        // The latched subscription is found later, and the best-effort one loses messages.
        let missed = random.usize(..=all.len());
        streams.push((0, all.iter().copied().skip(missed).collect()));
        if LAYERS.contains(&subject) {
            streams.push((2, all.iter().copied().filter(|_| random.bool()).collect()));
        }
        streams.push((1, all));
    }
    let copied: Vec<usize> = about(None).filter(|_| random.u8(..5) == 0).collect();
    let mut loose: Vec<usize> = about(None).chain(copied).collect();
    random.shuffle(&mut loose);
    streams.extend(loose.chunks(20).map(|some| (0, some.to_vec().into())));
    streams
}

fn deliver(messages: &[Message], random: &mut Rng) -> Roadmap {
    let rig = Rig::new(&[("simplify", "0"), ("transform_tolerance", "3600")]);
    let (map, now) = (&rig.navigator.map, Instant::now());
    let mut copies = HashMap::<_, Copies>::new();
    let mut streams = streams(messages, random);
    while !streams.is_empty() {
        let stream = random.usize(..streams.len());
        let (subscription, queue) = &mut streams[stream];
        let Some(number) = queue.pop_front() else {
            streams.swap_remove(stream);
            continue;
        };
        let is_copy = messages[number].subject().is_some_and(|subject| {
            (copies.entry(subject).or_default()).is_copy(number as u64, *subscription, now)
        });
        match messages[number].clone() {
            _ if is_copy => {}
            Message::Grid(grid, stamp) => rig.send_grid(grid, stamp),
            Message::Patch(patch) => map.patch(patch),
            Message::Mask(grid) => map.set_mask(Some(grid), "odom"),
            Message::Layer(name, layer) => map.set_layer(name, layer),
            Message::Transform(stamp, pose) => rig.send_transform("odom", stamp, pose),
        }
        if random.u8(..20) == 0 {
            map.refresh();
        }
    }
    map.refresh();
    map.usable(&[]).unwrap().roadmap.clone()
}

/// Which cells a small robot can stand in, and the lengths of some paths.
fn behaviour(roadmap: &Roadmap) -> Vec<Option<f64>> {
    let (mut planner, mut random) = (Planner::new(roadmap), Rng::with_seed(0));
    let centre = |index: usize| [index % 40, index / 40].map(|at| (at as f64 + 0.5) * RESOLUTION);
    let stands = (0..40 * ROWS).map(|index| (index, index));
    let trips = (0..40).map(|_| (random.usize(..40 * ROWS), random.usize(..40 * ROWS)));
    let length = |(from, to)| {
        let query = Query::new(centre(from), centre(to)).clearance(0.04);
        planner.plan(&query).ok().map(|path| path.length())
    };
    stands.chain(trips).map(length).collect()
}

#[test]
fn every_order_of_one_history_ends_in_the_same_roadmap() {
    for seed in 0..20 {
        let mut random = Rng::with_seed(seed);
        let (messages, truth) = history(&mut random);
        let expected = behaviour(&truth.roadmap());
        assert!(expected.contains(&None) && expected.iter().flatten().any(|&length| length > 1.0));
        for order in 0..15 {
            let found = behaviour(&deliver(&messages, &mut random));
            let differs = |(found, expected): (&Option<f64>, &Option<f64>)| {
                (found.unwrap_or(-1.0) - expected.unwrap_or(-1.0)).abs() > 1e-6
            };
            let difference = found.iter().zip(&expected).position(differs);
            assert_eq!(difference, None, "history {seed}, order {order}");
        }
    }
}
