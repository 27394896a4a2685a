//! Declared coordinate systems, against positions from PROJ 9.5.

use outlabel::Layer;

use crate::*;

pub const LAMBERT: &str = r#"PROJCS["MGI_Austria_Lambert",GEOGCS["GCS_MGI",DATUM["D_MGI",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
    PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",400000.0],PARAMETER["Central_Meridian",13.3333333333333],
    PARAMETER["Standard_Parallel_1",49.0],PARAMETER["Standard_Parallel_2",46.0],PARAMETER["Latitude_Of_Origin",47.5],UNIT["Meter",1.0]]"#;

const FERRO: &str = r#"PROJCS["MGI_Ferro_Austria_GK_Central",GEOGCS["GCS_MGI_Ferro",DATUM["Militar-Geographische_Institut_(Ferro)",SPHEROID["Bessel_1841",6377397.155,299.1528128]],
    PRIMEM["Ferro",-17.6666666666667],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",-5000000.0],
    PARAMETER["Central_Meridian",31.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#;
const MILLER: &str = r#"PROJCS["World_Miller_Cylindrical",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
    PROJECTION["Miller_Cylindrical"],PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]"#;
const PARIS: &str = r#"GEOGCS["GCS_ATF_Paris",DATUM["D_ATF",SPHEROID["Plessis_1817",6376523.0,308.64]],PRIMEM["Paris_RGS",2.33720833333333],UNIT["Grad",0.0157079632679489]]"#;

fn point(name: &str, crs: &Value, at: [f64; 2]) -> Value {
    json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Point", "coordinates": at, "crs": crs}})
}

#[test]
fn a_declared_position_lies_where_proj_puts_it() {
    for (crs, at, [lon, lat]) in [
        (json!("EPSG:4301"), [139.773234, 35.67676], [139.77, 35.68]),
        (
            json!("urn:ogc:def:crs:EPSG:6.6:4807"),
            [-7.584716, 53.766797],
            [-4.49, 48.39],
        ),
        (json!("EPSG:2053"), [81267.9, 2849387.6], [28.19, -25.75]),
        (json!("EPSG:27572"), [600990.9, 2427961.5], [2.35, 48.85]),
        (
            json!("urn:ogc:def:crs:ESRI::102003"),
            [1592562.8, -1168309.8],
            [-80.2, 25.8],
        ),
        (json!("EPSG:28992+5709"), [121819.4, 487013.8], [4.9, 52.37]),
        (
            json!("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701"),
            [530591.2, 179571.1],
            [-0.12, 51.5],
        ),
        (
            json!({"type": "link", "properties": {"href": "http://spatialreference.org/ref/epsg/2154/proj4/"}}),
            [652301.6, 6861302.7],
            [2.35, 48.85],
        ),
        (json!({"wkt": FERRO}), [22612.8, 326109.8], [13.636, 48.073]),
        (json!({"wkt": MILLER}), [4003021.9, 4183087.5], [36.0, 36.0]),
        (json!({"wkt": PARIS}), [0.725324, 53.885556], [2.99, 48.497]),
        (
            json!({"wkt": LAMBERT}),
            [521084.0, 542514.4],
            [14.98, 48.77],
        ),
    ] {
        // The map is 1 km high, so a px is under 2 m.
        let known = format!("name,lon,lat\nA,{lon},{lat}\nN,{lon},{}", lat + 0.009);
        let declared = point("B", &crs, at);
        let in_a_layer =
            figure(known).layer(Layer::new(Source::memory("declared", declared.to_string())));
        let in_one_file = json!([
            point("A", &json!(4326), [lon, lat]),
            point("N", &Value::Null, [lon, lat + 0.009]),
            declared
        ]);
        for figure in [in_a_layer, figure(in_one_file.to_string())] {
            let layout = laid_out(&figure);
            let ([ax, ay], [bx, by]) = (site(&layout, "A"), site(&layout, "B"));
            assert!((ax - bx).hypot(ay - by) < 9.0, "{crs}");
        }
    }
}

#[test]
fn a_map_has_north_up_whichever_way_its_axes_point() {
    let points = json!([
        point("NW", &json!(2053), [81000.0, 2849000.0]),
        point("SE", &json!(2053), [-97000.0, 2935000.0])
    ]);
    let layout = laid_out(&figure(points.to_string()));
    assert!((0..2).all(|k| site(&layout, "NW")[k] < site(&layout, "SE")[k]));
}

#[test]
fn a_system_that_cannot_be_converted_is_said_so() {
    let odd = point("A", &json!("EPSG:99999"), [5000.0, 7000.0]).to_string();
    assert_warned(&figure(odd.clone()), &["99999", "cannot be converted"]);
    assert_refused(
        &figure(TOWNS).layer(Layer::new(Source::memory("odd", odd))),
        &["odd", "99999"],
    );
}

#[test]
fn a_datum_without_a_known_shift_is_said() {
    let seoul = point("Seoul", &json!("EPSG:4162"), [127.0, 37.5]);
    assert_warned(&figure(seoul.to_string()), &["datum", "no known shift"]);
}

#[test]
fn a_projection_shows_all_that_it_can_and_names_the_rest() {
    let south =
        figure("name,lon,lat\nSydney,151.2,-33.9\nMacquarie,158.9,-54.5").projection("EPSG:3112");
    assert_eq!(laid_out(&south).labels.len(), 2);
    let seen = figure("name,lon,lat\nAccra,0,5\nOslo,10,60\nApia,-172,-14")
        .projection("+proj=geos +h=35785831");
    assert_eq!(texts(&laid_out(&seen)), ["Accra", "Oslo"]);
    assert_warned(&seen, &["cannot show", "Apia"]);
}
