//! What `fab` and `design` say about the board's width.

use serde_json::{Value, json};

use super::Outcome;
use crate::project::Project;
use crate::synthesis::{BoardChoice, WidthSurvey};
use crate::units::{format_frequency, format_length};

/// The project's keys for `choice`, as `--set` arguments.
pub(super) fn arguments(choice: BoardChoice) -> String {
    format!(
        "--set fab.board_width={} --set fab.top_copper={}",
        format_length(choice.width).replace(' ', ""),
        choice.top_copper.name()
    )
}

pub(super) fn to_json(choice: BoardChoice) -> Value {
    json!({
        "board_width_mm": (choice.width * 1e9).round() / 1e6,
        "top_copper": choice.top_copper.name(),
    })
}

/// Adds to `outcome` what a better board would gain for `project`, if that is worth having, and
/// a warning if its own board resonates.
pub(super) fn advise(outcome: &mut Outcome, project: &Project, survey: Option<&WidthSurvey>) {
    let antenna = &project.antenna;
    let better = survey.and_then(|own| own.improvement(antenna, (&project.fab, &project.solver)));
    if survey.is_some_and(|own| own.is_resonant) {
        outcome.warnings.push(
            "the flooded top copper resonates in or near the operating band, so the gain will vary \
             from board to board: change `fab.board_width` or `fab.top_copper`"
                .to_owned(),
        );
    }
    outcome.json["better_board"] = Value::Null;
    if let Some((choice, gain)) = better {
        outcome.json["better_board"] = to_json(choice);
        outcome.json["better_board"]["gain_db"] = json!(gain);
        outcome.text += &format!(
            "\n\nA board {} wide would give {gain:.1} dB more gain at {}. To try it, add\n  {}\n\
             and to keep it, put those keys under [fab] and run `slotforge tune`.",
            format_length(choice.width),
            format_frequency(antenna.centre_frequency),
            arguments(choice)
        );
    }
}
