//! The Gerber job file, without whose stack-up a shop assumes FR-4.

use serde_json::{Value, json};

use super::gerber::Layer;
use super::{SOFTWARE, Timestamp, VERSION, one_line};
use crate::layout::{Board, millimetres};

/// The job file of `board`, whose Gerber files are named after `stem`.
pub(super) fn write(board: &Board, stem: &str, date: Option<Timestamp>) -> String {
    let stackup = &board.stackup;
    let mut header = json!({
        "GenerationSoftware": {"Vendor": SOFTWARE, "Application": SOFTWARE, "Version": VERSION},
    });
    if let Some(date) = date {
        header["CreationDate"] = date.iso_8601().into();
    }
    let copper = |name: &str| {
        let mut layer = json!({"Type": "Copper", "Name": name});
        if let Some(thickness) = stackup.copper {
            layer["Thickness"] = millimetres(thickness).into();
            layer["Notes"] = "Finished thickness, after plating".into();
        }
        layer
    };
    let notes = [
        Some(board.drill_note()),
        board.etch_note(),
        Some(format!("See {stem}-notes.txt.")),
    ];
    let job = json!({
        "Header": header,
        "GeneralSpecs": {
            "ProjectId": {"Name": stem},
            "Size": {"X": millimetres(board.size.x), "Y": millimetres(board.size.y)},
            "LayerNumber": 2,
            "BoardThickness": millimetres(stackup.substrate + 2 * stackup.copper.unwrap_or(0)),
            "Notes": notes.into_iter().flatten().collect::<Vec<_>>().join(" "),
        },
        "FilesAttributes": Layer::ALL.map(|layer| file_entry(layer, stem)),
        "MaterialStackup": [
            copper("Top"),
            {
                "Type": "Dielectric",
                "Name": "Substrate",
                "Material": one_line(&stackup.material),
                "Thickness": millimetres(stackup.substrate),
                "DielectricConstant": stackup.permittivity,
                "LossTangent": stackup.loss_tangent,
            },
            copper("Bottom"),
        ],
    });
    format!("{job:#}\n")
}

fn file_entry(layer: Layer, stem: &str) -> Value {
    let function = match layer {
        Layer::TopCopper => "Copper,L1,Top",
        Layer::BottomCopper => "Copper,L2,Bot",
        Layer::TopMask => "Soldermask,Top",
        Layer::BottomMask => "Soldermask,Bot",
        Layer::Outline => "Profile,NP",
    };
    json!({
        "Path": layer.file_name(stem),
        "FileFunction": function,
        "FilePolarity": if layer.is_negative() { "Negative" } else { "Positive" },
    })
}
