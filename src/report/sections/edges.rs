//! The section on what the board's width does to the gain.

use super::antenna::series;
use crate::layout::TopCopper;
use crate::report::document::Block;
use crate::report::plot::{Axis, Chart, Plot, Role};
use crate::report::wording::minus;
use crate::report::{Model, Report};
use crate::synthesis::{Rated, WidthSurvey};
use crate::units::{format_frequency, format_length};

pub(super) fn blocks(_: &Report, model: &Model) -> Vec<Block> {
    let Some(survey) = model.widths else {
        return Vec::new();
    };
    let centre = format_frequency(model.antenna.centre_frequency);
    let describe = |(choice, gain): Rated| {
        let copper = match choice.top_copper {
            TopCopper::Flood => "flooded top copper",
            TopCopper::Guide => "top copper over the vias only",
        };
        let gain = minus(&format!("{gain:+.1}"));
        format!(
            "{} wide with {copper}, gives {gain} dB",
            format_length(choice.width)
        )
    };
    let mut lead = format!(
        "The waves from the board’s long edges add to the slots’ own or oppose them. Against an endless ground at {centre}, this board, {}.",
        describe(survey.present)
    );
    if survey.best.0 != survey.present.0 {
        lead += &format!(
            " The best over the operating band, {}.",
            describe(survey.best)
        );
    }
    if let Some(ratio) = model.at_centre.front_to_back[0] {
        lead += &format!(
            " The predicted beam is {ratio:.1} dB above the highest level behind the board in the H-plane."
        );
    }
    let plots = vec![width_chart(survey, &centre)];
    vec![Block::text(lead), Block::Plots { plots }]
}

fn width_chart(survey: &WidthSurvey, centre: &str) -> Chart {
    let point = |(choice, gain): &Rated| (choice.width * 1e3, *gain);
    let mut all = vec![series(
        3,
        "This board".to_owned(),
        Role::Samples,
        vec![point(&survey.present)],
    )];
    if survey.best.0 != survey.present.0 {
        let best = vec![point(&survey.best)];
        all.push(series(
            2,
            "Best over the band".to_owned(),
            Role::Samples,
            best,
        ));
    }
    for (index, curve) in survey.curves.iter().enumerate() {
        let kind = curve
            .first()
            .map_or("", |(choice, _)| choice.top_copper.name());
        let points = curve.iter().map(point).collect();
        all.push(series(
            index,
            format!("Top copper “{kind}”"),
            Role::Curve,
            points,
        ));
    }
    let plot = Plot {
        title: format!("Predicted gain against the board’s width at {centre}"),
        x: Axis::new("Width along the slot row (mm)"),
        y: Axis::new("Gain over an endless ground (dB)"),
        series: all,
    };
    Chart::rectangular("board-width", &plot)
}
