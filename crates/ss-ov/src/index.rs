//! An index built once over a family and asked about one vector at a time.

use std::ops::ControlFlow;

use crate::engine::{Batch, Slices, TileHits};
use crate::isa::Isa;
use crate::profile::Profile;
use crate::{Error, Family, Problem, Search, Vector, Vectors};

/// Answers "which of these vectors are disjoint from this one?" many times, from any thread.
///
/// It holds the bit-sliced columns of [`Engine::Scan`](crate::Engine::Scan). A query lists its
/// elements in any order; those outside the dimension meet nothing. If all queries are known
/// beforehand, a [`Search`] is faster, since it shares each pass over the columns among many.
///
/// ```
/// use ss_ov::{Family, Index};
///
/// let index = Index::new(Family::from_sets(10, [[0, 1], [1, 2], [7, 8]])?)?;
/// assert_eq!(index.find([1, 9]), Some(2));
/// assert_eq!(index.count([0]), 2);
/// # Ok::<(), ss_ov::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Index {
    family: Family,
    profile: Profile,
    slices: Slices,
    isa: Isa,
}

impl Index {
    /// Indexes `family`, in time linear in its size.
    ///
    /// # Errors
    /// [`Error::TooLarge`] for 2³² − 1 vectors or more.
    pub fn new(family: Family) -> Result<Self, Error> {
        let vectors = Vectors::from(&family);
        Problem::within(vectors).validate()?;
        let (profile, slices) = Search::new().start(|run| {
            let profile = Profile::of_one_side(run, vectors)?;
            let slices = Slices::of_left(run, vectors, &profile)?;
            Ok((profile, slices))
        })?;
        Ok(Self { family, profile, slices, isa: Isa::best() })
    }

    /// The indexed vectors.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The position of some vector that is disjoint from `query`.
    pub fn find(&self, query: impl IntoIterator<Item = usize>) -> Option<usize> {
        self.for_each(query, ControlFlow::Break).break_value()
    }

    /// The number of vectors that are disjoint from `query`.
    pub fn count(&self, query: impl IntoIterator<Item = usize>) -> usize {
        let mut count = 0;
        let _ = self.sweep(&self.elements(query), |hits| {
            count += hits.count() as usize;
            Ok::<(), ()>(())
        });
        count
    }

    /// Calls `visit` on the position of each vector that is disjoint from `query`, in no fixed
    /// order, until it breaks.
    pub fn for_each<B>(
        &self,
        query: impl IntoIterator<Item = usize>,
        mut visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let elements = self.elements(query);
        let end = self.sweep(&elements, |hits| {
            hits.positions().try_for_each(|position| {
                let hit = Vectors::from(&self.family).at(position);
                assert!(
                    hit.is_disjoint(Vector::from_ascending(&elements)),
                    "{}",
                    Error::CheckFailed
                );
                visit(position).break_value().map_or(Ok(()), Err)
            })
        });
        end.map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }

    fn elements(&self, query: impl IntoIterator<Item = usize>) -> Vec<u32> {
        let mut elements: Vec<u32> = query.into_iter().filter_map(|e| e.try_into().ok()).collect();
        elements.sort_unstable();
        elements.dedup();
        elements
    }

    fn sweep<E>(
        &self,
        elements: &[u32],
        mut found: impl FnMut(TileHits) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut batch = Batch::default();
        let query = Vector::from_ascending(elements);
        batch.push(&self.slices, &self.profile, query, 0, self.family.len());
        self.isa.run(
            #[inline(always)]
            || batch.sweep(&self.slices, || Ok(()), &mut found),
        )
    }
}
