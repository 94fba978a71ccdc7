//! What is worth learning, and when: the circles that searches at one radius keep missing, for about
//! the work that missing them took. Lessons are few, so that most queries pay nothing.

use super::lesson::Lesson;
use super::shared::Webs;
use super::survey::Survey;
use crate::mesh::History;
use crate::search::deadline::Deadline;
use crate::search::learnt::circle::Circle;
use crate::search::probe::Probe;
use crate::search::space::ConfigSpace;

/// Radii that are kept in mind. Shaping a path tries several that never come again.
const MOST_COURSES: usize = 16;
/// How often a circle is missed before it is learnt.
const PATIENCE: u8 = 2;
/// Circles share counters, which only makes one learnt sooner or later than it would be.
const COUNTERS: usize = 1 << 16;
/// Triangles that learning may read for each miss.
const STEPS_PER_MISS: usize = 100;
/// Triangles that one lesson may read. That takes some milliseconds.
const LESSON_STEPS: usize = 250_000;
/// Searches before the first lesson, and between two: while there is much to learn, and otherwise.
const FIRST_LESSON: u64 = 64;
const INTERVALS: [u64; 2] = [4, 128];
/// After so many searches on one state of the mesh, lessons also make the web whole.
const SETTLED: u64 = 64;
/// Misses count after so many queries on one state. What a restless map teaches is soon dropped.
const STEADY: u64 = 4;
const MOST_WANTED: usize = 1 << 14;

/// What one radius has missed.
#[derive(Debug, Default)]
struct Course {
    radius: f64,
    searches: u64,
    /// Searches up to its latest lesson.
    taught: u64,
    /// The pupil's searches up to this one's latest.
    latest: u64,
    /// Since that lesson.
    bends: usize,
    misses: usize,
    wanted: Vec<Circle>,
    is_sweeping: bool,
}

impl Course {
    fn is_due(&self) -> bool {
        let has_much = self.is_sweeping || STEPS_PER_MISS * self.misses >= LESSON_STEPS;
        match self.taught < FIRST_LESSON {
            true => self.searches >= FIRST_LESSON,
            false => self.searches >= self.taught + INTERVALS[usize::from(!has_much)],
        }
    }
}

#[derive(Debug, Default)]
pub(in crate::search) struct Pupil {
    courses: Vec<Course>,
    /// Those that have had searches in this query, as bits.
    active: u32,
    counters: Vec<u8>,
    searches: u64,
    /// The mesh of the latest search, and the searches before it came.
    state: (History, u64),
    /// The queries since then.
    age: u64,
    survey: Survey,
}

impl Pupil {
    /// Takes note of a search that settled so many bends, and of the circles that its web lacked.
    #[inline]
    pub(in crate::search) fn note(&mut self, space: &ConfigSpace, bends: usize, missed: &[Circle]) {
        if !self.state.0.is_same(&space.mesh.history) {
            (self.state, self.age) = ((space.mesh.history.clone(), self.searches), 0);
        }
        if self.age < STEADY {
            return;
        }
        self.searches += 1;
        let place = self.course_of(space.radius);
        let course = &mut self.courses[place];
        (course.searches, course.latest) = (course.searches + 1, self.searches);
        (course.bends, course.misses) = (course.bends + bends, course.misses + missed.len());
        self.counters.resize(COUNTERS, 0);
        for &circle in missed {
            let count = &mut self.counters[circle.0 as usize % COUNTERS];
            *count = (*count + 1) % PATIENCE;
            if *count == 0 && course.wanted.len() < MOST_WANTED {
                course.wanted.push(circle);
            }
        }
        self.active |= 1 << place;
    }

    fn course_of(&mut self, radius: f64) -> usize {
        let known = (self.courses.iter()).position(|course| course.radius == radius);
        known.unwrap_or_else(|| {
            self.courses.resize_with(MOST_COURSES, Course::default);
            let oldest = (0..MOST_COURSES).min_by_key(|&place| self.courses[place].latest);
            let place = oldest.unwrap_or(0);
            self.courses[place] = Course {
                radius,
                ..Course::default()
            };
            place
        })
    }

    /// Ends a query, with a lesson if one is due. `map` is asked only then, for the query's mesh.
    #[inline]
    pub(in crate::search) fn study<'a>(
        &mut self,
        webs: &Webs,
        map: impl Into<ConfigSpace<'a>>,
        probe: &mut Probe,
        deadline: &Deadline,
    ) {
        self.age += 1;
        let active = std::mem::take(&mut self.active);
        if active == 0 {
            return;
        }
        let is_due = |&place: &usize| active >> place & 1 == 1 && self.courses[place].is_due();
        if let Some(place) = (0..MOST_COURSES).find(is_due) {
            self.take_lesson(place, webs, map.into(), probe, deadline);
        }
    }

    fn take_lesson(
        &mut self,
        place: usize,
        webs: &Webs,
        map: ConfigSpace,
        probe: &mut Probe,
        deadline: &Deadline,
    ) {
        let course = &mut self.courses[place];
        let steps = LESSON_STEPS.min(STEPS_PER_MISS * course.misses);
        let is_settled = course.searches.min(self.searches - self.state.1) >= SETTLED;
        let space = &map.with_radius(course.radius);
        (course.taught, course.is_sweeping) = (course.searches, false);
        most_missed_last(&mut course.wanted);
        webs.extend(space, |web, most_bytes| {
            // A full web that is of little use where the searches are now gives way.
            if web.memory_bytes() >= most_bytes && 2 * course.misses > course.bends {
                web.drop_older();
            }
            let mut lesson = Lesson {
                web,
                space,
                deadline,
                survey: &mut self.survey,
                probe,
                most_bytes,
                steps: 0,
            };
            lesson.learn_wanted(&mut course.wanted, steps);
            course.is_sweeping = is_settled && lesson.sweep(LESSON_STEPS);
        });
        course.wanted.clear();
        (course.bends, course.misses) = (0, 0);
    }
}

/// Leaves each circle once.
fn most_missed_last(wanted: &mut Vec<Circle>) {
    wanted.sort_unstable();
    let runs = wanted.chunk_by(PartialEq::eq);
    let mut counted: Vec<_> = runs.map(|run| (run.len(), run[0])).collect();
    counted.sort_unstable();
    *wanted = counted.into_iter().map(|(_, circle)| circle).collect();
}
