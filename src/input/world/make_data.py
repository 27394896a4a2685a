"""Writes gazetteer.tsv.gz and disputed.geojson beside this file. It needs babel, pyshp and shapely.

usage: make_data.py FOLDER PLACES.shp countries-50m.json

FOLDER has Natural Earth's `cultural` and `physical` folders. README.md says where all three come from.
"""

import gzip
import itertools
import json
import pathlib
import sys
from collections.abc import Iterator
from typing import Any

import babel
import shapefile
import shapely
from shapely.geometry import shape

HERE = pathlib.Path(__file__).parent
CODES = "en ar bn de el es fa fr he hi hu id it ja ko nl pl pt ru sv tr uk ur vi zh cs da fi nb ro"
LANGUAGES = CODES.split()
# Outlines only tell where a name may stand, so they are kept in hundredths of a degree, and cities in thousandths.
OUTLINE_TOLERANCE = 0.03
SMALLEST_PART = 0.02
# An edge of the base is disputed within so many degrees of a disputed line.
DISPUTED_REACH = 0.12
LEAST_POPULATION = 20_000
# English names that have changed, or that the source misspells.
RENAMINGS = (
    "Kiev>Kyiv|Lvov>Lviv|Odessa, UKR>Odesa|Dnipropetrovsk>Dnipro|Kirovohrad>Kropyvnytskyi|Sevastapol>Sevastopol|"
    "Zaporizhzhya>Zaporizhzhia|Mykolayiv>Mykolaiv|Vinnytsya>Vinnytsia|Kryvyy Rih>Kryvyi Rih|Khmelnytskyy>Khmelnytskyi|"
    "Illichivsk>Chornomorsk|Banghazi>Benghazi|Darnah>Derna|Tubruq>Tobruk|Surt>Sirte|Misratah>Misrata|Shenyeng>Shenyang|"
    "Xian>Xi’an|Rangoon>Yangon|Bangalore>Bengaluru|Makkah>Mecca|København>Copenhagen|Ujungpandang>Makassar|"
    "Bandjarmasin>Banjarmasin|Archangel>Arkhangelsk|Ndjamena>N’Djamena|Niyala>Nyala|Hargeysa>Hargeisa|"
    "Kuwait>Kuwait City|Guatemala>Guatemala City|Andorra>Andorra la Vella|Tel Aviv-Yafo>Tel Aviv|Bogota>Bogotá|"
    "Sao Paulo>São Paulo|Brasilia>Brasília|Medellin>Medellín|Asuncion>Asunción|Lome>Lomé|Yaounde>Yaoundé|"
    "Belem>Belém|Goiania>Goiânia|Valparaiso>Valparaíso|Chisinau>Chișinău|Port Elizabeth>Gqeberha|"
    "Vishakhapatnam>Visakhapatnam|Bhubaneshwar>Bhubaneswar|Qaraghandy>Karaganda|Barrow>Utqiaġvik|"
    "Iraklio>Heraklion|Hania>Chania|Piraiévs>Piraeus|Patra>Patras|Dar'a>Daraa|El Giza>Giza|Bur Said>Port Said|"
    "Allahabad>Prayagraj|Chittagong>Chattogram|Mysore>Mysuru|Mangalore>Mangaluru|Pondicherry>Puducherry|"
    "Gulbarga>Kalaburagi|Hubli>Hubballi|Jullundur>Jalandhar|Sholapur>Solapur|Nasik>Nashik|Shijianzhuang>Shijiazhuang|"
    "Lupanshui>Liupanshui|Huaiyin>Huai’an|Jinxi>Huludao|Groznyy>Grozny|Naltchik>Nalchik|Ust-Ulimsk>Ust-Ilimsk|"
    "Sri Jawewardenepura Kotte>Sri Jayawardenepura Kotte|Taizz>Taiz|Ft. Worth>Fort Worth|Samarqand>Samarkand|"
    "Andijon>Andijan|Namibe>Moçâmedes|Mekele>Mekelle|Gonder>Gondar|Coihaique>Coyhaique|Sao Tome>São Tomé|Male>Malé|"
    "Gdansk>Gdańsk|Iasi>Iași|Constanta>Constanța|Cancun>Cancún|Florianopolis>Florianópolis|Maceio>Maceió|"
    "Cuiaba>Cuiabá|Culiacan>Culiacán|Mazatlan>Mazatlán|Bahia Blanca>Bahía Blanca|San Luis Potosi>San Luis Potosí"
)
RENAMED = dict(pair.split(">") for pair in RENAMINGS.split("|"))
COUNTRIES = {"CHN": "China", "CZE": "Czechia", "COD": "DR Congo", "CYN": "Northern Cyprus", "USA": "United States"}


def records(path: pathlib.Path, encoding: str = "utf-8") -> Iterator[tuple[dict[str, Any], Any]]:
    """Each with its fields in lower case."""
    for found in shapefile.Reader(path, encoding=encoding).iterShapeRecords():
        yield {key.lower(): value for key, value in found.record.as_dict().items()}, shape(found.shape)


def disputed_lines(folder: pathlib.Path) -> Any:
    """Those that Natural Earth does not class as international, or that ISO does not recognise."""
    lines = records(folder / "cultural/ne_50m_admin_0_boundary_lines_land")
    return shapely.union_all([
        line for fields, line in lines
        if not fields["featurecla"].startswith("International") or fields["fclass_iso"] == "Unrecognized"
    ])


def arc_numbers(nested: Any) -> Iterator[int]:
    if isinstance(nested, int):
        yield max(nested, ~nested)
    else:
        for inner in nested:
            yield from arc_numbers(inner)


def disputed_edges(lines: Any, base: pathlib.Path) -> list[list[tuple[float, float]]]:
    """The stretches of the base's own borders that follow those lines, in its very coordinates."""
    topology = json.loads(base.read_text())
    (scale_x, scale_y), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    uses = [number for country in topology["objects"]["countries"]["geometries"] for number in arc_numbers(country["arcs"])]
    reach = lines.buffer(DISPUTED_REACH)
    shapely.prepare(reach)
    stretches = []
    for number in sorted({number for number in uses if uses.count(number) > 1}):
        steps = itertools.accumulate(topology["arcs"][number], lambda at, step: [at[0] + step[0], at[1] + step[1]])
        arc = [(x * scale_x + west, y * scale_y + south) for x, y in steps]
        for is_disputed, run in itertools.groupby(itertools.pairwise(arc), lambda edge: reach.contains(shapely.LineString(edge))):
            edges = list(run)
            if is_disputed:
                stretches.append([edges[0][0], *(end for _, end in edges)])
    return stretches


def row(kind: str, rank: int, names: dict[str, str], rings: list[list[tuple[float, float]]], unit: int) -> str:
    """Kind, rank, bounds, names that differ from the English one, and rings as steps."""
    points = [point for ring in rings for point in ring]
    bounds = " ".join(f"{value:.2f}" for value in shapely.MultiPoint(points).bounds)
    others = [f"{code}={name}" for code, name in names.items() if name and name != names["en"]]
    written = []
    for ring in rings:
        whole = [(0, 0), *((round(x * unit), round(y * unit)) for x, y in ring)]
        written.append(" ".join(f"{b[0] - a[0]} {b[1] - a[1]}" for a, b in itertools.pairwise(whole)))
    return "\t".join([kind, str(rank), bounds, "|".join([names["en"], *others]), ";".join(written)])


def outlines(parts: list[Any], tolerance: float = OUTLINE_TOLERANCE) -> list[list[tuple[float, float]]]:
    """The outer rings, from the largest. A name never stands in a hole, since the map itself shows that."""
    parts = sorted(parts, key=lambda part: -part.area)
    kept = parts[:1] + [part for part in parts[1:] if part.area > SMALLEST_PART]
    return [list(part.exterior.simplify(min(tolerance, part.length / 200)).coords)[:-1] for part in kept]


def capitalised(name: str) -> str:
    return name[:1].upper() + name[1:]


def countries(folder: pathlib.Path, disputed: Any) -> Iterator[str]:
    for fields, area in records(folder / "cultural/ne_50m_admin_0_countries"):
        if fields["name"] == "Siachen Glacier":
            continue
        names = {}
        for code in LANGUAGES:
            usual = babel.Locale(code).territories.get(fields["iso_a2_eh"], "")
            is_plain = usual and not any(mark in usual for mark in ("(", " - ", " – ", "&"))
            choices = [fields.get(f"name_{code}", ""), usual if is_plain else ""]
            names[code] = capitalised(min(filter(None, choices), key=len, default=""))
        names["en"] = COUNTRIES.get(fields["adm0_a3"], fields["name_en"])
        # No name claims a piece of land that only disputed lines join to a country.
        main, *others = sorted(shapely.get_parts(area), key=lambda part: -part.area)
        others = [part for part in others if not part.dwithin(disputed, 0.3)]
        yield row("country", fields["labelrank"], names, outlines([main, *others]), 100)


def seas(folder: pathlib.Path) -> Iterator[str]:
    for fields, area in records(folder / "physical/ne_50m_geography_marine_polys"):
        if fields["featurecla"] not in ("river", "reef"):
            names = {code: capitalised(fields.get(f"name_{code}", "")) for code in LANGUAGES}
            yield row("sea", fields["scalerank"], names, outlines(list(shapely.get_parts(area))), 100)


def cities(path: pathlib.Path) -> Iterator[str]:
    """The most important first. The locale data name those that time zones are called after."""
    zones = babel.core.get_global("zone_territories")
    found = [(fields, point) for fields, point in records(path, "cp1252") if fields["pop_max"] >= LEAST_POPULATION or fields["adm0cap"]]
    ranked = [(min(fields["scalerank"], 3) if fields["adm0cap"] else fields["scalerank"], fields, point) for fields, point in found]
    for rank, fields, point in sorted(ranked, key=lambda city: (city[0], -city[1]["adm0cap"], -city[1]["pop_max"])):
        name = RENAMED.get(f"{fields['name']}, {fields['adm0_a3']}", RENAMED.get(fields["name"], fields["name"]))
        names = {"en": name}
        spellings = {"/" + spelling.replace(" ", "_") for spelling in (name, fields["nameascii"])}
        for zone, country in zones.items():
            if country == fields["iso_a2"] and zone.endswith(tuple(spellings)):
                names |= {code: babel.Locale(code).time_zones.get(zone, {}).get("city", "") for code in LANGUAGES[1:]}
        if rank <= 8:
            yield row("city", rank, names, [[(point.x, point.y)]], 1000)


def land(folder: pathlib.Path) -> Iterator[str]:
    for _, area in records(folder / "physical/ne_110m_land"):
        if area.area > 1:
            yield row("land", 0, {"en": ""}, outlines([area], 0.25), 100)


def main(folder: pathlib.Path, places: pathlib.Path, base: pathlib.Path) -> None:
    disputed = disputed_lines(folder)
    rows = [*land(folder), *countries(folder, disputed), *seas(folder), *cities(places)]
    (HERE / "gazetteer.tsv.gz").write_bytes(gzip.compress("\n".join(rows).encode(), mtime=0))
    lines = {"type": "MultiLineString", "coordinates": disputed_edges(disputed, base)}
    (HERE / "disputed.geojson").write_text(json.dumps(lines, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(pathlib.Path, sys.argv[1:]))
