//! What the caller has set for a search.

use std::sync::Arc;

use crate::Engine;
use crate::engine::CoverStore;
use crate::isa::Isa;

#[derive(Clone)]
pub(crate) struct Settings<'a> {
    pub engine: Engine,
    pub threads: usize,
    pub memory_limit: u64,
    pub blocks: Option<usize>,
    pub stop: Option<Arc<dyn Fn() -> bool + Send + Sync + 'a>>,
    pub progress: Option<Arc<dyn Fn(f64) + Send + Sync + 'a>>,
    pub choice: Option<Arc<dyn Fn(Engine) + Send + Sync + 'a>>,
    pub isa: Isa,
    pub covers: Arc<CoverStore>,
}

impl Settings<'_> {
    #[inline]
    pub fn announce(&self, engine: Engine) {
        if let (Engine::Auto, Some(report)) = (self.engine, &self.choice) {
            report(engine);
        }
    }
}
