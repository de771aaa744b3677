//! The choice of a project's board for its gain.

use super::Project;
use crate::antenna::Antenna;
use crate::layout::TopCopper;
use crate::synthesis::{BoardChoice, DesignError, DesignSettings, WidthSurvey};

const EVERY_KIND: [TopCopper; 2] = [TopCopper::Guide, TopCopper::Flood];

impl Project {
    fn survey(&self, antenna: &Antenna, kinds: &[TopCopper]) -> Option<WidthSurvey> {
        let bands = [self.band.operating, (self.band.start, self.band.stop)];
        WidthSurvey::new(antenna, &self.fab, &self.goals, bands, kinds)
    }

    /// How the antenna's gain depends on its board, unless its ground is endless.
    pub(crate) fn survey_widths(&self) -> Option<WidthSurvey> {
        self.survey(&self.antenna, &EVERY_KIND)
    }

    /// Puts a project that states no width on the best board for what `settings` will design. A top
    /// copper that it does state is kept.
    pub(crate) fn choose_board(
        &mut self,
        settings: &DesignSettings,
    ) -> Result<Option<BoardChoice>, DesignError> {
        if self.fab.board_width.is_some() || self.solver.bare {
            return Ok(None);
        }
        let stated = self
            .document
            .get("fab")
            .and_then(|fab| fab.get("top_copper"));
        let kinds = match stated.filter(|_| self.board_warning.is_none()) {
            Some(_) => &[self.fab.top_copper][..],
            None => &EVERY_KIND,
        };
        let Some(survey) = self.survey(&settings.initial_row(&self.design_problem())?, kinds)
        else {
            return Ok(None);
        };
        let (choice, _) = survey.best;
        self.fab = choice.options(&self.fab);
        self.antenna.section = self.fab.section(&self.antenna).ok();
        self.board_warning = None;
        Ok(Some(choice))
    }
}
