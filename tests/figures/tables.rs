//! Numbers as spreadsheets write them, workbooks, and joined tables.

use crate::containers::{workbook, zipped};
use crate::*;

/// The numbers in the column `n` of a table with these cells. `decimal` is the coordinates' mark.
fn read(separator: char, decimal: &str, cells: &[&str]) -> (String, String) {
    let rows = cells
        .iter()
        .enumerate()
        .map(|(index, cell)| format!("\"{cell}\"{separator}\"1{index}{decimal}\"{separator}50\n"));
    let table = format!(
        "n{separator}lon{separator}lat\n{}",
        rows.collect::<String>()
    );
    let drawing = figure(table).label("{n:.3f}").draw().unwrap();
    let numbers = texts(drawing.layout()).join(" ").replace(".000", "");
    (numbers, drawing.warnings().join("\n"))
}

#[test]
fn a_column_decides_what_its_marks_mean() {
    for (separator, decimal, cells, numbers) in [
        (',', ".5", ["430,100", "1,250,300"], "1250300 430100"),
        (';', ",5", ["430,100", "1,250,300"], "1250300 430100"),
        (',', ".5", ["430.100", "1.250.300"], "1250300 430100"),
        (',', ".5", ["430,100", "2,5"], "2.500 430.100"),
        (',', ".5", ["430,100", "0,125"], "0.125 430.100"),
        ('\t', "", ["430,100", "1,204.5"], "1204.500 430100"),
        // Where the column does not tell, the file does.
        (',', "", ["12,480", "850"], "12480 850"),
        (',', ".5", ["$1,204", "$850"], "1204 850"),
        (',', ",5", ["12,480", "850"], "12.480 850"),
        (',', "", ["12.480", "850"], "12.480 850"),
        (';', "", ["12,480", "850"], "12.480 850"),
        (';', ",5", ["12.480", "850"], "12480 850"),
        (';', ".5", ["12.480", "850"], "12.480 850"),
        ('\t', ".5", ["-12,480", "850"], "-12480 850"),
    ] {
        let expected = (numbers.to_string(), String::new());
        assert_eq!(
            read(separator, decimal, &cells),
            expected,
            "{separator} {cells:?}"
        );
    }
}

#[test]
fn a_mark_that_stays_open_is_said() {
    let (numbers, warnings) = read('\t', "", &["12,480", "850"]);
    assert_eq!(numbers, "12480 850");
    assert_says(&warnings, &["`n`", "12,480", "thousands"]);
    let (numbers, warnings) = read(';', "", &["1.204", "2.310"]);
    assert_eq!(numbers, "1.204 2.310");
    assert_says(&warnings, &["1.204", "decimal mark"]);
}

#[test]
fn marks_are_settled_in_coordinates_and_in_quoted_properties() {
    let plane = figure("name,easting,northing\nA,\"430,100\",5\nB,\"1,250,300\",7");
    assert_says(&plane.inspect().unwrap(), &["430100, 5, 1250300"]);
    let degrees = figure("name,lon,lat\nA,\"24,940\",\"60,170\"");
    assert_says(&degrees.inspect().unwrap(), &["24.94, 60.17"]);
    let town = |name: &str, people: &str| {
        json!({"type": "Feature", "properties": {"name": name, "people": people},
            "geometry": {"type": "Point", "coordinates": [name.len(), 1]}})
    };
    let towns = json!([
        town("A", "430,100"),
        town("Bb", "1,250,300"),
        town("Ccc", "900")
    ]);
    assert_eq!(
        names(&only(figure(towns.to_string()), "people>1000")),
        "A Bb"
    );
}

#[test]
fn wkt_may_have_heights_and_be_empty() {
    let table = "name,wkt\nNone,POINT EMPTY\nA,POINT(1 2 9)\nB,\"LINESTRINGM(1 3 0,2 3 0)\"\n\
        C,\"multipoint zm (4 4 1 1)\"\nD,\"GEOMETRYCOLLECTION Z (POINT Z (5 2 1))\"";
    assert_eq!(names(&figure(table)), "A B C D");
    assert_says(
        &figure(table).inspect().unwrap(),
        &["within 1, 2, 5, 4", "None"],
    );
    assert_refused(
        &figure("name,wkt\nA,\"LINESTRING(1 2 3 4 5 6,7 8)\""),
        &["line 2"],
    );
}

fn joined(table: &str) -> Figure {
    figure(TOWNS).join(Source::memory("table", table))
}

#[test]
fn a_condition_chooses_among_the_rows_of_a_long_table() {
    let long = "name,year,rate\nOslo,2020,1\nTromsø,2020,2\nÅlesund,2020,3\n\
        Oslo,2021,4\nTromsø,2021,5\nÅlesund,2022,6";
    let year = |condition: &str| only(joined(long), condition).label("{rate}");
    assert_eq!(names(&year("year=2020")), "1 2 3");
    assert_quiet(&year("year=2020"));
    assert_eq!(names(&year("year=2021")), "4 5");
    assert_warned(&year("year=2021"), &["no row for 1 feature", "Ålesund"]);
    assert_warned(&joined(long), &["several rows", "--where"]);
}

#[test]
fn a_joined_table_may_have_two_rows_of_headings() {
    let rows = "Oslo,1,4\nTromsø,2,5\nÅlesund,3,6";
    for (header, label) in [
        ("Place,Results,\nname,score,n", "{score}"),
        ("Place,Results\nname,score,n", "{score}"),
        ("name,2020,2021\n,rate,rate", "{2020 rate}"),
        ("name,Men,Women\n,rate,rate", "{Men rate}"),
        ("NAME,B01,B02\nArea,Total,Margin", "{B01}"),
        ("NAME,B01,B02\nArea,Total,Margin", "{Total}"),
    ] {
        let figure = joined(&format!("{header}\n{rows}")).label(label).on("name");
        assert_eq!(names(&figure), "1 2 3", "{header}");
        assert_quiet(&figure);
    }
    // A first row with words for its numbers is data.
    let withheld = joined("name,score\nOslo,withheld\nTromsø,2\nÅlesund,3").label("{score}");
    assert_eq!(names(&withheld), "2 3 withheld");
}

#[test]
fn a_row_is_reported_once_and_only_if_no_picture_has_it() {
    let picture =
        |name: &str| Source::memory(name, format!("name,lon,lat\nOslo,10,60\n{name},11,61"));
    let both = Figure::compare([picture("Moss"), picture("Hamar")]);
    let table = Source::memory("table", "name,n\nOslo,1\nMoss,2\nHamar,3\nBodø,4");
    let drawing = both.join(table).draw().unwrap();
    assert_eq!(
        drawing.warnings(),
        ["table: no feature matches 1 row: Bodø"]
    );
    let colours = Source::memory("colours", "1 Cortex 9 9 9 0\n2 Pons 7 7 7 0");
    assert_quiet(&figure("id,lon,lat\n1,10,60").join(colours));
}

#[test]
fn a_drawing_is_joined_on_an_attribute() {
    let discs = "<circle region_id='11' cx='50' cy='70' r='30'/><circle region_id='12' cx='150' cy='70' r='30'/>";
    let table = Source::memory("table", "region_id,name\n12,medulla\n11,cortex");
    let figure = drawings::drawing(discs).join(table);
    for figure in [figure.clone().on("region_id"), figure] {
        let layout = laid_out(&figure);
        assert!(site(&layout, "cortex")[0] < site(&layout, "medulla")[0]);
    }
}

/// A workbook whose second sheet has these rows. A cell is text, or `STYLE:NUMBER`.
fn sheet(rows: &[&[&str]], after: &str) -> Vec<(&'static str, Vec<u8>)> {
    let cell = |cell: &&str| match cell.split_once(':') {
        Some((style, number)) => format!("<c s='{style}'><v>{number}</v></c>"),
        None => format!("<c t='inlineStr'><is><t>{cell}</t></is></c>"),
    };
    let row = |row: &&[&str]| format!("<row>{}</row>", row.iter().map(cell).collect::<String>());
    let rows: String = rows.iter().map(row).collect();
    let formats = [0, 164, 9, 3, 46, 165, 14].map(|id| format!("<xf numFmtId='{id}'/>"));
    let styles = format!(
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='00000'/>\
        <numFmt numFmtId='165' formatCode='[h]°mm\\&apos;'/></numFmts><cellXfs>{}</cellXfs></styleSheet>",
        formats.concat()
    );
    let mut files = workbook();
    files[4].1 = format!("<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>").into();
    files.push(("xl/styles.xml", styles.into()));
    files
}

#[test]
fn a_cell_reads_as_it_shows_and_counts_as_its_number() {
    let rows: [&[&str]; 3] = [
        &["zip", "share", "people", "day", "lon", "lat"],
        &[
            "1:2134",
            "2:0.254",
            "3:12480",
            "6:45000",
            "4:1.0390625",
            "5:2.5078125",
        ],
        &["1:1002", "2:0.5", "3:850", "6:45001", "4:1", "5:2.5"],
    ];
    let book = figure(zipped(&sheet(&rows, ""))).label("{zip} {share} {people} {day}");
    assert_eq!(
        names(&only(book.clone(), "people>1000")),
        "02134 25% 12,480 2023-03-15"
    );
    assert_eq!(
        names(&only(book.clone().label("{share:.3f}"), "share<0.3")),
        "0.254"
    );
    assert_says(
        &book.inspect().unwrap(),
        &["within 24, 60, 24.9375, 60.1875"],
    );
}

#[test]
fn merged_cells_share_their_value_and_hidden_sheets_come_last() {
    let rows: [&[&str]; 5] = [
        &["Towns"],
        &["region", "name", "lon", "lat"],
        &["South", "A", "0:1", "0:1"],
        &["", "B", "0:2", "0:1"],
        &["North", "C", "0:1", "0:2"],
    ];
    let merged = "<mergeCells><mergeCell ref='A1:D1'/><mergeCell ref='A3:A4'/></mergeCells>";
    let mut files = sheet(&rows, merged);
    assert_eq!(names(&only(figure(zipped(&files)), "region=South")), "A B");

    files[3].1 = workbook().remove(4).1;
    let listed = String::from_utf8(files[1].1.clone()).unwrap();
    files[1].1 = listed.replace("'Notes'", "'Notes' state='hidden'").into();
    assert_eq!(names(&figure(zipped(&files))), "A B C");
    assert_quiet(&figure(zipped(&files)));
    assert_eq!(
        names(&figure(zipped(&files)).table("Notes")),
        "Oslo Tromsø Ålesund"
    );
}
