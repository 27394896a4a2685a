"""Writes systems.tsv.gz beside this file, from the database of PROJ. It needs pyproj."""

import functools
import gzip
import math
import pathlib
import re
import warnings

from pyproj import CRS, database
from pyproj.enums import PJType
from pyproj.exceptions import CRSError
from pyproj.transformer import AreaOfInterest, TransformerGroup

Bounds = tuple[float, float, float, float]
KINDS = ("GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "PROJECTED_CRS", "COMPOUND_CRS")
LEFT_OUT = ("+no_defs", "+type=", "+vunits=", "+geoid", "+towgs84=", "+nadgrids=")
DEFAULTS = ("+x_0=0", "+y_0=0", "+units=m")


def covered(area: Bounds, by: Bounds) -> float:
    """The share of an area that lies in another. Either may cross the antimeridian."""
    west, east = area[0], area[2] + 360 * (area[2] < area[0])
    start, end = by[0], by[2] + 360 * (by[2] < by[0])
    across = sum(max(0, min(east, end + turn) - max(west, start + turn)) for turn in (-360, 0, 360))
    up = max(0, min(area[3], by[3]) - max(area[1], by[1]))
    return across * up / max((east - west) * (area[3] - area[1]), 1e-9)


def helmert(pipeline: str) -> str | None:
    """The parameters of +towgs84, if a pipeline shifts the datum by one Helmert step at most."""
    steps = [dict(re.findall(r"(\w+)=?(\S*)", step)) for step in pipeline.split("step")]
    if any(re.search("grid|molo|geogoffset|deform|horner", step.get("proj", "")) for step in steps):
        return None
    shifts = [step for step in steps if step.get("proj") == "helmert"]
    if len(shifts) != 1:
        return None if shifts else "0,0,0"
    shift = shifts[0]
    sign = -1 if "inv" in shift else 1
    turn = -sign if shift.get("convention") == "coordinate_frame" else sign
    signs = {"x": sign, "y": sign, "z": sign, "rx": turn, "ry": turn, "rz": turn, "s": sign}
    values = [round(own * float(shift.get(key, 0)), 6) + 0.0 for key, own in signs.items()]
    return ",".join(f"{value:.10g}" for value in values[: 7 if any(values[3:]) else 3])


@functools.cache
def shifts_of(geodetic: str) -> list[tuple[Bounds, float, str]]:
    """Each shift to WGS 84 that needs no grid, with its area and its accuracy."""
    system = CRS(geodetic)
    area = AreaOfInterest(*system.area_of_use.bounds) if system.area_of_use else None
    try:
        group = TransformerGroup(system, 4326, area_of_interest=area, allow_ballpark=False, allow_superseded=True)
    except IndexError:
        # pyproj raises this where the best shift cannot be set up.
        return []
    found = [(own, helmert(own.definition)) for own in group.transformers]
    return [
        (own.area_of_use.bounds, own.accuracy if own.accuracy >= 0 else 99, shift)
        for own, shift in found
        if shift and own.area_of_use
    ]


def towgs84(system: CRS) -> str:
    """The most accurate among the shifts that cover most of a system's area."""
    geodetic = system.geodetic_crs
    shifts = shifts_of(geodetic.to_wkt()) if geodetic and not geodetic.name.startswith("WGS 84") else []
    if not shifts:
        return ""
    area = system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
    most = max(covered(area, own[0]) for own in shifts)
    return "+towgs84=" + min((own for own in shifts if covered(area, own[0]) >= 0.6 * most), key=lambda own: own[1])[2]


def definition(system: CRS) -> str:
    words = [word for word in system.to_proj4().split() if not word.startswith(LEFT_OUT) and word not in DEFAULTS]
    # A datum's name may stand for a grid.
    if system.ellipsoid and any(word.startswith("+datum=") and word != "+datum=WGS84" for word in words):
        words = [word for word in words if not word.startswith("+datum=")]
        words += [f"+a={system.ellipsoid.semi_major_metre}", f"+b={system.ellipsoid.semi_minor_metre}"]
    degrees = math.degrees(system.axis_info[0].unit_conversion_factor) if system.is_geographic else 1
    words += [] if math.isclose(degrees, 1) else [f"+to_degree={degrees:.12g}"]
    words += [] if any(word.startswith(("+datum=", "+R=")) for word in words) else [towgs84(system)]
    return " ".join(words).strip()


def datum_names(system: CRS) -> set[str]:
    texts = [system.to_wkt(version) or "" for version in ("WKT2_2019", "WKT1_GDAL", "WKT1_ESRI")]
    names = re.findall(r'(?:DATUM|ENSEMBLE)\["(?:D_)?([^"]*)"', " ".join(texts))
    return {re.sub("[^a-z0-9]", "", name.lower()) for name in names}


def regional_shifts(system: CRS, rows: dict[str, str]) -> dict[str, str]:
    """A projected system's shift by its datum and its name, where that is not the shift of the whole datum."""
    shift = towgs84(system)
    texts = [system.to_wkt(version) or "" for version in ("WKT2_2019", "WKT1_ESRI")]
    names = {re.sub("[^a-z0-9]", "", text.split('"')[1].lower()) for text in texts if text}
    datums = [datum for datum in datum_names(system) if shift and rows.get(datum) != shift]
    return {f"{datum}/{name}": shift for datum in datums for name in names}


def main() -> None:
    warnings.simplefilter("ignore")
    rows: dict[str, str] = {}
    projected: list[CRS] = []
    for authority in ("EPSG", "ESRI"):
        for info in database.query_crs_info(authority, [PJType[kind] for kind in KINDS], allow_deprecated=True):
            try:
                system = CRS.from_authority(authority, info.code)
                system = (system.sub_crs_list or [system])[0]
                rows.setdefault(info.code, definition(system))
                for name in datum_names(system) if info.type.name == KINDS[0] and towgs84(system) else ():
                    rows.setdefault(name, towgs84(system))
                if system.is_projected and towgs84(system) not in ("", "+towgs84=0,0,0"):
                    projected.append(system)
            except CRSError:
                continue
    for system in projected:
        try:
            rows |= regional_shifts(system, rows)
        except CRSError:
            continue
    text = "".join(f"\n{key}\t{value}" for key, value in sorted(rows.items()))
    pathlib.Path(__file__).with_name("systems.tsv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main()
