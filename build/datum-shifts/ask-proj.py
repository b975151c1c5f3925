"""Prints, as a line of JSON per code, what PROJ makes of points all over the code's area of use. Needs pyproj."""

import functools
import json
import math
import sqlite3
import warnings

import pyproj
from pyproj import CRS, Transformer

LISTS = "node_modules/@esri/proj-codes/pe_list_{}.json"
SHARES = [0.5, 0.03, 0.25, 0.75, 0.97]
SHIFT_AREAS = """
    SELECT DISTINCT west_lon, south_lat, east_lon, north_lat
    FROM coordinate_operation_view AS shift
    JOIN usage ON object_table_name = table_name AND object_auth_name = shift.auth_name AND object_code = shift.code
    JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
    WHERE source_crs_auth_name = 'EPSG' AND source_crs_code = ? AND west_lon <= east_lon
"""

warnings.simplefilter("ignore")
database = sqlite3.connect(f"file:{pyproj.datadir.get_data_dir()}/proj.db?mode=ro", uri=True)
shift_areas = {}


def places_in(area, geographic_code):
    """A lattice with the centre first, and a point in each region that has a datum shift of its own."""
    west, south, east, north = area
    if east < west:
        east += 360
    places = [(west + across * (east - west), south + up * (north - south)) for across in SHARES for up in SHARES]
    if geographic_code not in shift_areas:
        shift_areas[geographic_code] = database.execute(SHIFT_AREAS, [geographic_code]).fetchall()
    for region in shift_areas[geographic_code]:
        left, right = max(west, region[0]), min(east, region[2])
        bottom, top = max(south, region[1]), min(north, region[3])
        if left < right and bottom < top:
            places.append(((left + right) / 2, (bottom + top) / 2))
    return list(dict.fromkeys(places))


@functools.cache
def shift_from(wkt):
    return Transformer.from_crs(wkt, "EPSG:4326", always_xy=True)


def answers(crs, places):
    """Rows of x, y, longitude, latitude and the index of the pipeline that PROJ chose, or -1 if it knew no shift."""
    base = crs.geodetic_crs
    degrees_per_unit = math.degrees(base.axis_info[0].unit_conversion_factor)
    meridian = math.degrees(base.prime_meridian.longitude * base.prime_meridian.unit_conversion_factor)
    project = Transformer.from_crs(base, crs, always_xy=True)
    # Finding the shifts takes most of the time. For modern datums it is done once, not for each projection.
    is_modern = abs(base.ellipsoid.semi_major_metre - 6378137) < 0.1 and crs.is_projected
    convert = shift_from(base.to_wkt()) if is_modern else Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    rows, pipelines = [], []
    for longitude, latitude in places:
        from_meridian = (longitude - meridian + 180) % 360 - 180
        point = project.transform(from_meridian / degrees_per_unit, latitude / degrees_per_unit)
        source = project.transform(*point, direction="INVERSE") if is_modern else point
        converted = convert.transform(*source)
        if not math.isfinite(sum(point + converted)):
            continue
        used = convert if "proj_trans" not in convert.definition else convert.get_last_used_operation()
        if used.definition not in pipelines:
            pipelines.append(used.definition)
        is_ballpark = "ballpark" in used.description.lower()
        rows.append([*point, *converted, -1 if is_ballpark else pipelines.index(used.definition)])
    return {"rows": rows, "pipelines": pipelines}


def attempt(action):
    try:
        return action()
    except (pyproj.exceptions.ProjError, AttributeError):
        return None


def examine(entry):
    code = entry["wkid"]
    geographic_code = entry.get("gcsWkid", code)
    latest = entry["latestWkid"]
    spellings = [("EPSG", code), ("ESRI", code), ("EPSG", latest), ("ESRI", latest)]
    found = (attempt(lambda: CRS.from_authority(*spelling)) for spelling in spellings)
    crs = next(filter(None, found), None)
    extent = entry["extent"][0]
    area = (extent["llon"], extent["slat"], extent["rlon"], extent["nlat"])
    places = places_in(crs.area_of_use.bounds if crs and crs.area_of_use else area, geographic_code)
    report = {"code": code, "prj": attempt(lambda: answers(CRS.from_wkt(entry["wkt"]), places))}
    if crs:
        report["coded"] = attempt(lambda: answers(crs, places))
        report["datum"] = attempt(lambda: crs.datum.name)
        writers = [lambda: crs.to_wkt("WKT1_GDAL"), lambda: crs.to_wkt("WKT1_ESRI"), crs.to_wkt, crs.to_json]
        report["texts"] = [attempt(write) for write in writers]
    return report


for kind in ["geogcs", "projcs"]:
    with open(LISTS.format(kind), encoding="utf-8") as file:
        (entries,) = json.load(file).values()
    for entry in entries:
        print(json.dumps(examine(entry)), flush=True)
