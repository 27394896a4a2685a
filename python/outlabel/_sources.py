"""Python's objects as the bytes of a format that is read."""

import json
import os
import struct
from collections.abc import Mapping
from typing import Any

from ._native import Error

Given = str | os.PathLike[str] | tuple[str, bytes]


def as_json(value: object) -> str:
    return json.dumps(value, default=_plain)


def _plain(value: Any) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return _widened(value).tolist()
    # These are the missing values of pandas.
    return None if type(value).__name__ in ("NAType", "NaTType") else str(value)


def _widened(values: Any) -> Any:
    """NumPy's or pandas' numbers, with short floats as the decimals that they print as."""
    return values.astype(str).astype(float) if str(getattr(values, "dtype", "")) in ("float16", "float32") else values


def sources(given: object, key: str) -> list[Given]:
    return [source(one, key) for one in (given if isinstance(given, (list, tuple)) else [given])]


def source(data: Any, name: str) -> Given:
    if isinstance(data, (str, os.PathLike)):
        return data
    if isinstance(data, (bytes, bytearray)):
        return name, bytes(data)
    if hasattr(type(data), "__geo_interface__") or "__geo_interface__" in getattr(data, "__dict__", ()):
        return name, as_json(_geojson(data)).encode()
    if isinstance(data, (Mapping, list)):
        return name, as_json([getattr(one, "__geo_interface__", one) for one in data] if isinstance(data, list) else data).encode()
    if hasattr(data, "to_csv") and data.ndim == 1:
        # A Series gives a value to each key in its index.
        return name, data.rename("name" if data.name is None else data.name).to_csv(index_label=data.index.name or "id").encode()
    if hasattr(data, "to_csv"):
        return name, data.to_csv(index=any(data.index.names)).encode()
    if type(data).__module__.startswith("polars"):
        table = data.collect() if hasattr(data, "collect") else data.to_frame() if hasattr(data, "to_frame") else data
        return name, table.write_csv().encode()
    if hasattr(data, "mask") and hasattr(data, "filled"):
        # What is masked is no region of a label image, and is black in a picture.
        data = data.filled(0)
    if hasattr(data, "__array__"):
        return name, _tiff(data.__array__(), is_picture=name == "image")
    raise Error(f"a {type(data).__name__} cannot be drawn\n  help: give a path, a GeoDataFrame, GeoJSON or an array")


def _geojson(data: Any) -> dict[str, Any]:
    # An index that has a name is a property too.
    names = getattr(getattr(data, "index", None), "names", ())
    if any(names) and not set(names) & set(getattr(data, "columns", ())):
        data = data.reset_index()
    if hasattr(data, "columns") and hasattr(data, "select_dtypes"):
        data = data.copy(deep=False)
        for column in data.select_dtypes(["float16", "float32"]).columns:
            data[column] = _widened(data[column])
    document = dict(data.__geo_interface__)
    if crs := getattr(data, "crs", None):
        document["crs"] = {"type": "name", "properties": {"name": crs.to_wkt() if hasattr(crs, "to_wkt") else str(crs)}}
    return document


def _tiff(array: Any, *, is_picture: bool) -> bytes:
    """One uncompressed strip, of 8 bits in colour and of up to 32 otherwise."""
    import numpy as np

    if array.ndim not in (2, 3) or array.shape[2:] not in ((), (3,), (4,)) or not array.size or array.dtype.kind not in "biuf":
        raise Error(f"an array of shape {array.shape} is no image\n  help: give rows and columns of numbers, or of RGB")
    if (is_picture or array.ndim == 3) and array.dtype.name != "uint8":
        array = np.nan_to_num(array.astype("f4"), posinf=0, neginf=0)
        low, high = min(array.min(), 0), array.max()
        array = ((array - low) * (255 / (high - low or 1))).round().astype("u1")
    elif (array.dtype.kind == "f" and (array != array.round()).any()) or array.min() < 0 or array.max() >= 2**32:
        raise Error("a label image has whole numbers from 0 up\n  help: number its regions, with 0 for none")
    else:
        array = array.astype(next(f"<u{size}" for size in (1, 2, 4) if int(array.max()) < 256**size))
    height, width, samples = (*array.shape, 1)[:3]
    bits = struct.pack("<4H", *[8 * array.itemsize] * 4)
    tags = {256: width, 257: height, 259: 1, 262: 1 if samples == 1 else 2, 273: 16, 277: samples, 278: height, 279: array.nbytes}
    entries = {tag: struct.pack("<HHII", tag, 4 if value > 65535 else 3, 1, value) for tag, value in tags.items()}
    entries[258] = struct.pack("<HHII", 258, 3, samples, 8 * array.itemsize if samples == 1 else 8)
    if samples == 4:
        entries[338] = struct.pack("<HHII", 338, 3, 1, 2)
    pixels: bytes = array.tobytes() + bytes(array.nbytes % 2)
    directory = struct.pack("<H", len(entries)) + b"".join(entries[tag] for tag in sorted(entries)) + bytes(4)
    return b"II*\0" + struct.pack("<I", 16 + len(pixels)) + bits + pixels + directory
