use proptest::prelude::*;

use super::*;

fn place(text: &str, first: End, guides: usize) -> Result<Vec<Slot>, InputError> {
    let placement = Placement {
        first,
        guides,
        width: Ok(0.25e-3),
        spacing: Ok(6e-3),
    };
    SlotTable::from_cells(&Table::parse(Path::new("t.csv"), text)?)?.place(&placement)
}

fn read(text: &str) -> Vec<Slot> {
    place(text, End::Load, 1).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

const PLAIN: &str = "slot,offset_mm,length_mm\n1,-0.254,4.064\n2,0.127,3.81\n3,0.508,4.318\n";

#[test]
fn first_says_which_way_the_row_lies() {
    let summary = |first| -> Vec<_> {
        let slots = place(PLAIN, first, 1).unwrap();
        slots
            .iter()
            .map(|s| (s.number, s.position, s.offset))
            .collect()
    };
    let from_feed = [(1, 0.0, -254e-6), (2, 6e-3, 127e-6), (3, 12e-3, 508e-6)];
    let from_load = [(3, 0.0, 508e-6), (2, 6e-3, 127e-6), (1, 12e-3, -254e-6)];
    assert_eq!(summary(End::Feed), from_feed);
    assert_eq!(summary(End::Load), from_load);
}

#[test]
fn every_layout_gives_the_same_slots() {
    for text in [
        "Slot offsets, lengths\nLength [mil],Element #,Slot Offset (um)\n170,3,508\n160,1,−254\n150,2,127\nSource: a paper",
        "slot;offset;length;note\n1;-0,254;4,064;edge\n# checked\n2;0,127;3,81\n3;0,508;4,318",
        "No.,Offset,Length\n,(mil),(mil)\n1,-10,160\n2,5,150\n3,20,170",
        "offset_mm,length_mm\n-0.254,4.064\n0.127 mm,3.81\n20 mil,4.318",
        ",slot,offset_mm,length_mm\n0,S1,-0.254,4.064\n1,S2,0.127,3.81\n2,S3,0.508,4.318",
        "slot,offset,length,Slot W\n1,-0.254,4.064,.25\n2,0.127,3.81,.25\n3,0.508,4.318,.25",
        "#,offset,length,spacing\n1,-0.254,4.064,6\n2,0.127,3.81,6\n3,0.508,4.318,-",
        "# slot,offset,length,position\n1,-0.254,4.064,-6\n2,0.127,3.81,0\n3,0.508,4.318,6",
        "n,offset,length,position,width\n1,-0.254,4.064,12,.25\n2,0.127,3.81,6,.25\n3,0.508,4.318,0,.25",
        "Element #\t1\t2\t3\nSlot Offsets (mm)\t-0.254\t0.127\t0.508\nSlot Lengths (mm)\t4.064\t3.81\t4.318",
        "Table 1: offsets\nElement #\t1\t2\nSlot Offset (mm)\t-0.254\t0.127\nSlot Length (mm)\t4.064\t3.81\n\
         Element #\t3\nSlot Offset (mm)\t0.508\nSlot Length (mm)\t4.318",
        "Element #\tSlot\tSlot\tElement #\tSlot\tSlot\n\tOffset (mm)\tLength (mm)\t\tOffset (mm)\tLength (mm)\n\
         1\t-0.254\t4.064\t3\t0.508\t4.318\n2\t0.127\t3.81\t\t\t\nTable 2: three slots.",
        "slot,offset,length\n1,-0.254,4.064\nslot,length,offset\n2,3.81,0.127\n3,4.318,0.508",
    ] {
        assert_eq!(read(text), read(PLAIN), "{text}");
    }
}

#[test]
fn a_spacing_reaches_to_the_next_number() {
    let slots = read("slot,offset,length,spacing\n2,0.1,4,7\n1,0.1,4,5\n3,0.1,4,");
    let positions: Vec<_> = slots.iter().map(|s| (s.number, s.position)).collect();
    assert_eq!(positions, [(3, 0.0), (2, 7e-3), (1, 12e-3)]);
}

#[test]
fn guides_share_a_table_unless_it_has_a_guide_column() {
    let summary = |text| -> Vec<_> {
        let slots = place(text, End::Feed, 2).unwrap();
        slots.iter().map(|s| (s.guide, s.offset)).collect()
    };
    let shared = "slot,offset,length\n1,0.1,4";
    let own = "guide,slot,offset,length\n2,1,0.2,4\n1,1,0.1,4";
    assert_eq!(summary(shared), [(0, 1e-4), (1, 1e-4)]);
    assert_eq!(summary(own), [(0, 1e-4), (1, 2e-4)]);
    let error = place(own, End::Feed, 3).unwrap_err();
    assert_eq!(error.problem, "guide 3 has no slots");
}

#[test]
fn faults_are_located() {
    let head = "slot,offset,length";
    for (rest, line, problem) in [
        ("", 1, "no slots follow"),
        ("\n1,0.1,4\n1,0.2,4", 3, "slot 1 is listed twice"),
        ("\n1,0.1,4\n3,0.2,4", 3, "slot 2 is missing"),
        ("\n2,0.1,4", 2, "slot 1 is missing"),
        ("\n1,0.1,4\n2,NaN,4", 3, "offset in column 2 holds \"NaN\""),
        ("\n1,0.1,4\nNaN,NaN,NaN", 3, "not a slot number"),
        ("\n1,0.1,4\n2,0.1", 3, "length in column 3 is empty"),
        ("\n1,0.1,4\n2", 3, "offset in column 2 is empty"),
        ("\n1.5,0.1,4", 2, "not a slot number"),
        ("\n1,0,1,4,2", 2, "this row has 5 values"),
        (" (furlong)\n1,0.1,4", 1, "not a unit of length"),
        (" (0.1 mm)\n1,0.1,40", 1, "not a unit of length"),
        ("_mil\n1,0.1,160", 1, "\"offset\" has no unit"),
        (",length\n1,0.1,4,4", 1, "length is given twice"),
        (",spacng\n1,0.1,4,6", 1, "is the spacing"),
        (",x_mm\n1,0.1,4,6", 1, "it is unclear"),
        (",guide\n1,0.1,4,2", 2, "there is no guide 2"),
        (",spacing\n1,0.1,4,\n2,0.1,4,6", 2, "slot 1 has no spacing"),
        (
            ",pos\n1,0,4,0\n2,0,4,9\n3,0,4,5",
            4,
            "3 is not beyond slot 2",
        ),
        (",pos,spacing\n1,0,4,0,6\n2,0,4,7,", 2, "positions put"),
    ] {
        let error = place(&format!("{head}{rest}"), End::Load, 1).unwrap_err();
        assert!(error.problem.contains(problem), "{rest}: {error}");
        assert_eq!(error.line, Some(line), "{rest}: {error}");
    }
    for (text, line, problem) in [
        ("1,0.1,4\n2,0.1,4", 1, "no header"),
        ("slot,offset,size\n1,0.1,4", 1, "no length column"),
        ("slot,1,2\noffset,0.1,0.2\nlength,4", 3, "column 3 is empty"),
        (
            "slot,1\noffset,0.1\nlength,4\nslot,2\noffset,0.1",
            4,
            "\"length\"",
        ),
    ] {
        let error = place(text, End::Load, 1).unwrap_err();
        assert!(error.problem.contains(problem), "{text}: {error}");
        assert_eq!(error.line, Some(line), "{text}: {error}");
    }
}

/// `PLAIN` with one more column, down the page and across it.
fn with_column(label: &str, [a, b, c]: [&str; 3]) -> [String; 2] {
    [
        format!(
            "slot,offset_mm,length_mm,{label}\n1,-0.254,4.064,{a}\n2,0.127,3.81,{b}\n3,0.508,4.318,{c}"
        ),
        format!(
            "slot,1,2,3\noffset_mm,-0.254,0.127,0.508\nlength_mm,4.064,3.81,4.318\n{label},{a},{b},{c}"
        ),
    ]
}

#[test]
fn a_column_that_would_change_the_board_is_refused() {
    let labels = "tilt_deg|Tilt|Rotation (°)|Slot angle [rad]|skew|θ|alpha_deg|offset2_mm|\
        Second offset|y_offset|Length correction (um)|ΔL (mm)|L2 (mm)|depth_mm|side";
    let numbers = labels.split('|').map(|label| (label, ["0", "0.5", "0"]));
    let others = [("Shape", ["dogbone"; 3]), ("depth_mm", ["0"; 3])];
    for (label, values) in numbers.chain(others) {
        for text in with_column(label, values) {
            let error = place(&text, End::Load, 1).expect_err(&text);
            assert!(error.problem.contains(label), "{text}: {error}");
        }
    }
    let two_rows = "Element,Slot,Slot,Tilt\nNo.,Offset,Length,\n1,0.1,4,15";
    assert_eq!(place(two_rows, End::Load, 1).unwrap_err().line, Some(3));
}

#[test]
fn an_idle_column_is_named_and_changes_nothing() {
    let labels = "note|Phase angle (deg)|amplitude|g_norm|Resonant length (mm)|measured_offset_mm|f_res (GHz)";
    let records = labels.split('|').map(|label| (label, ["1", "2", "3"]));
    for (label, values) in records.chain([("tilt_deg", ["0", "-0.0", "0°"])]) {
        for text in with_column(label, values) {
            assert_eq!(read(&text), read(PLAIN), "{text}");
            let table = SlotTable::from_cells(&Table::parse(Path::new("t.csv"), &text).unwrap());
            assert!(
                table.unwrap().warnings()[0].message.contains(label),
                "{text}"
            );
        }
    }
}

#[test]
fn a_row_without_its_numbers_is_no_comment() {
    for word in [
        "#REF!",
        "#N/A",
        "#BEZUG!",
        "#¡VALOR!",
        "Err:502",
        "#####",
        "TBD",
        "n/a",
    ] {
        for (head, slot, lost) in [
            ("offset,length", "0.1,4", [word; 2].join(",")),
            ("offset_mm,length_mm", "0.1,4", format!("{word},4")),
            ("slot,offset_mm,length_mm", "1,0.1,4", [word; 3].join(",")),
        ] {
            let last = place(&format!("{head}\n{slot}\n{lost}"), End::Load, 1);
            assert_eq!(last.expect_err(&lost).line, Some(3), "{lost}");
            let first = place(&format!("{head}\n{lost}\n{slot}"), End::Load, 1);
            assert_eq!(first.expect_err(&lost).line, Some(2), "{lost}");
        }
    }
}

#[test]
fn the_slot_count_is_limited() {
    let table = |count| -> String {
        let rows = (1..=count).map(|number| format!("\n{number},0.1,4"));
        format!("slot,offset,length{}", rows.collect::<String>())
    };
    assert_eq!(read(&table(MAX_SLOTS)).len(), MAX_SLOTS);
    let error = place(&table(MAX_SLOTS + 1), End::Load, 1).unwrap_err();
    assert!(error.problem.contains("limited to 2000"));
}

proptest! {
    #![proptest_config(crate::seeded(256, 1))]

    #[test]
    fn order_and_orientation_do_not_matter(
        slots in prop::collection::vec((-900..900, 3000..5000, any::<u8>()), 1..30),
        band in 1usize..12,
    ) {
        let mut rows: Vec<(u8, [String; 3])> = (1..)
            .zip(slots)
            .map(|(n, (offset, length, key))| (key, [n, offset, length].map(|v| v.to_string())))
            .collect();
        let labels = ["slot", "offset_um", "length_um"];
        let down = |rows: &[(u8, [String; 3])]| {
            let lines = rows.iter().map(|(_, cells)| format!("\n{}", cells.join("\t")));
            labels.join("\t") + &lines.collect::<String>()
        };
        let expected = read(&down(&rows));
        rows.sort();
        prop_assert_eq!(&read(&down(&rows)), &expected);
        let mut across = String::new();
        for chunk in rows.chunks(band) {
            for (field, label) in labels.iter().enumerate() {
                let values: Vec<&str> = chunk.iter().map(|(_, cells)| &*cells[field]).collect();
                across += &format!("{label}\t{}\n", values.join("\t"));
            }
        }
        prop_assert_eq!(&read(&across), &expected);
    }

    #[test]
    fn any_table_gives_finite_slots_or_an_error(
        text in "((slot|offset|length|spacing|guide|pos|mm|#|1|2|0\\.1|-|1e308|NaN|)[,,,\n]){0,30}",
    ) {
        if let Ok(slots) = place(&text, End::Load, 1) {
            prop_assert!(!slots.is_empty());
            prop_assert!(slots.iter().all(|slot| (slot.offset + slot.length).is_finite()));
        }
    }
}
