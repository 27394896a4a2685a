//! A tolerant view of any JSON object that may hold geometry. Coordinates go straight into flat vectors.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{
    self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor,
};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::geometry::Point;
use crate::input::table;

/// Members that only some formats have. They are kept as they come.
const RARE: [&str; 21] = [
    "elements",
    "remark",
    "exceededtransferlimit",
    "crs",
    "spatialreference",
    "transform",
    "shapes",
    "imagedata",
    "imagepath",
    "imagewidth",
    "imageheight",
    "images",
    "annotations",
    "categories",
    "x",
    "y",
    "points",
    "paths",
    "rings",
    "error",
    "name",
];

/// Members that are also taken in another case, by an object that lacks them.
const CORE: [&str; 9] = [
    "type",
    "features",
    "geometries",
    "objects",
    "geometry",
    "coordinates",
    "arcs",
    "id",
    "properties",
];

#[derive(Default)]
pub(super) struct Object {
    pub kind: Option<String>,
    /// Features, geometries, a topology's objects or the items of a bare list.
    pub members: Option<Vec<Object>>,
    pub geometry: Option<Box<Object>>,
    /// Coordinates, or a topology's arcs.
    pub coordinates: Option<Nest>,
    /// A TopoJSON geometry's indices, or the arcs of the topology itself.
    pub arcs: Option<Box<RawValue>>,
    /// The names of a topology's objects.
    pub names: Vec<String>,
    pub properties: Map<String, Value>,
    pub id: Option<Value>,
    pub rare: Map<String, Value>,
    /// It has a `geometry`, `properties` or `attributes` member.
    pub feature_like: bool,
}

impl Object {
    pub fn is(&self, kind: &str) -> bool {
        self.kind
            .as_ref()
            .is_some_and(|stated| stated.eq_ignore_ascii_case(kind))
    }

    pub fn has_standard_type(&self) -> bool {
        let geometries = [
            "Point",
            "MultiPoint",
            "LineString",
            "MultiLineString",
            "Polygon",
            "MultiPolygon",
        ];
        [
            "Feature",
            "FeatureCollection",
            "GeometryCollection",
            "Topology",
        ]
        .iter()
        .chain(&geometries)
        .any(|kind| self.is(kind))
    }

    /// Whether it may have this member, and that is not a foreign one (RFC 7946, 6.1).
    fn may_have(&self, member: &str) -> bool {
        match member {
            _ if !self.has_standard_type() => true,
            "features" => self.is("FeatureCollection"),
            "geometries" => self.is("GeometryCollection"),
            "objects" => self.is("Topology"),
            "geometry" => self.is("Feature"),
            "coordinates" | "arcs" => !self.is("Feature") && !self.is("FeatureCollection"),
            _ => true,
        }
    }

    fn set<'de, D: Deserializer<'de>>(&mut self, member: &str, value: D) -> Result<(), D::Error> {
        self.feature_like |= matches!(member, "geometry" | "properties");
        match member {
            "type" => {
                self.kind = Option::<String>::deserialize(value)?.map(|kind| kind.trim().into())
            }
            "features" | "geometries" => self.members = Deserialize::deserialize(value)?,
            "objects" => {
                let (names, members) = BTreeMap::<String, Object>::deserialize(value)?
                    .into_iter()
                    .unzip();
                self.names = names;
                self.members = Some(members);
            }
            "geometry" => self.geometry = Deserialize::deserialize(value)?,
            "coordinates" => self.coordinates = Some(Deserialize::deserialize(value)?),
            "arcs" => self.arcs = Deserialize::deserialize(value)?,
            "id" => self.id = Deserialize::deserialize(value)?,
            _ => {
                if let Value::Object(properties) = Value::deserialize(value)? {
                    self.properties = properties;
                }
            }
        }
        Ok(())
    }
}

/// Takes the foreign members out of GeoJSON. They are skipped as they come, but only once `type` has come.
pub(super) fn drop_foreign_members(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(drop_foreign_members),
        Value::Object(members) => {
            let object = Object {
                kind: members.get("type").and_then(Value::as_str).map(Into::into),
                ..Object::default()
            };
            members.retain(|key, _| object.may_have(key));
            let inner = members
                .iter_mut()
                .filter(|(key, _)| ["features", "geometry", "geometries"].contains(&key.as_str()));
            for (_, inner) in inner {
                drop_foreign_members(inner);
            }
        }
        _ => {}
    }
}

/// Reads the value of one core member into its object.
struct Member<'a>(&'a mut Object, &'a str);

impl<'de> DeserializeSeed<'de> for Member<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        self.0.set(self.1, value)
    }
}

impl<'de> Deserialize<'de> for Object {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ObjectVisitor)
    }
}

struct ObjectVisitor;

impl<'de> Visitor<'de> for ObjectVisitor {
    type Value = Object;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a feature or a geometry")
    }

    fn visit_unit<E>(self) -> Result<Object, E> {
        Ok(Object {
            feature_like: true,
            ..Object::default()
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Object, A::Error> {
        let members = Vec::deserialize(de::value::SeqAccessDeserializer::new(items))?;
        Ok(Object {
            members: Some(members),
            ..Object::default()
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Object, A::Error> {
        let mut object = Object::default();
        let mut seen = [false; CORE.len()];
        let mut stand_ins: Vec<(usize, Box<RawValue>)> = Vec::new();
        while let Some(key) = map.next_key::<String>()? {
            let like = if key.eq_ignore_ascii_case("attributes") {
                "properties"
            } else {
                &key
            };
            match CORE.iter().position(|core| core.eq_ignore_ascii_case(like)) {
                Some(index) if CORE[index] != key => stand_ins.push((index, map.next_value()?)),
                Some(index) if object.may_have(&key) => {
                    seen[index] = true;
                    map.next_value_seed(Member(&mut object, &key))?;
                }
                None if let Some(&rare) =
                    RARE.iter().find(|rare| rare.eq_ignore_ascii_case(&key)) =>
                {
                    _ = object.rare.insert(
                        if rare == "crs" { key } else { rare.into() },
                        map.next_value()?,
                    )
                }
                _ => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        if CORE
            .iter()
            .zip(seen)
            .any(|(member, seen)| seen && !object.may_have(member))
        {
            return Err(de::Error::custom(
                "an object has a member that its type does not",
            ));
        }

        // A member in another spelling counts only where the standard one is missing.
        let is_strict = seen[0];
        stand_ins.sort_by_key(|&(index, _)| index);
        for (index, value) in stand_ins.into_iter().filter(|&(index, _)| !seen[index]) {
            let read = if object.may_have(CORE[index]) {
                object.set(CORE[index], &*value)
            } else {
                Ok(())
            };
            read.or_else(|error| {
                if is_strict {
                    Ok(())
                } else {
                    Err(de::Error::custom(error))
                }
            })?;
        }
        Ok(object)
    }
}

/// Nested lists of positions.
pub(super) enum Nest {
    /// An empty list, a null, or a position that holds one.
    Empty,
    Number(f64),
    Position(Point),
    Line(Vec<Point>),
    List(Vec<Nest>),
}

impl Nest {
    pub fn line(self) -> Option<Vec<Point>> {
        match self {
            Self::Empty => Some(Vec::new()),
            Self::Line(line) => Some(line),
            _ => None,
        }
    }

    pub fn each<T>(self, item: impl Fn(Self) -> Option<T>) -> Option<Vec<T>> {
        match self {
            Self::Empty => Some(Vec::new()),
            Self::List(items) => items.into_iter().map(item).collect(),
            _ => None,
        }
    }
}

impl<'de> Deserialize<'de> for Nest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NestVisitor)
    }
}

struct NestVisitor;

impl<'de> Visitor<'de> for NestVisitor {
    type Value = Nest;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a coordinate, which is a number")
    }

    fn visit_unit<E>(self) -> Result<Nest, E> {
        Ok(Nest::Empty)
    }

    fn visit_f64<E>(self, number: f64) -> Result<Nest, E> {
        Ok(Nest::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Nest, E> {
        Ok(Nest::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Nest, E> {
        Ok(Nest::Number(number as f64))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Nest, E> {
        match table::number(text) {
            Some(number) => Ok(Nest::Number(number)),
            None if text.trim().is_empty() => Ok(Nest::Empty),
            None => Err(E::invalid_value(de::Unexpected::Str(text), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Nest, A::Error> {
        let mut nest = Nest::Empty;
        let mut skipped = false;
        while let Some(item) = items.next_element()? {
            match (&mut nest, item) {
                (Nest::Line(line), Nest::Position(p)) => line.push(p),
                (Nest::Empty, Nest::Number(x)) => {
                    let y = if skipped {
                        Some(Nest::Empty)
                    } else {
                        items.next_element()?
                    };
                    // Height and time may follow.
                    while items.next_element::<IgnoredAny>()?.is_some() {}
                    return match y {
                        Some(Nest::Number(y)) => Ok(Nest::Position([x, y])),
                        Some(Nest::Empty) => Ok(Nest::Empty),
                        _ => Err(de::Error::custom("a position needs two numbers")),
                    };
                }
                (_, Nest::Empty) => skipped = true,
                (Nest::Empty, Nest::Position(p)) => nest = Nest::Line(vec![p]),
                (Nest::Empty, inner) => nest = Nest::List(vec![inner]),
                (Nest::List(list), inner @ (Nest::Line(_) | Nest::List(_))) => list.push(inner),
                _ => {
                    return Err(de::Error::custom(
                        "coordinates are nested to different depths",
                    ));
                }
            }
        }
        if let Nest::Line(line) = &mut nest {
            line.shrink_to_fit();
        }
        Ok(nest)
    }
}
