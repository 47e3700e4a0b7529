"""Writes this folder's files, which hold one made-up table and its weights as other programs save them.

Needs pandas, pyarrow, geopandas, openpyxl, pyreadstat, 7z, and R with foreign.
"""

import datetime
import gzip
import os
import subprocess
import tempfile
import zipfile

import geopandas
import numpy
import pandas
import pyreadstat
import shapely

os.chdir(os.path.dirname(os.path.abspath(__file__)))
unit = numpy.arange(25)
table = pandas.DataFrame(
    {
        "id": (unit + 101).astype("int16"),
        "y": (unit * 37 % 11 + unit // 5 * 1500 - 2000) / 1000,
        "x": (unit * 7 % 13 / 8).astype("float32"),
        "size": (unit % 3).astype("int8"),
        "count": (unit**4 % 100_003).astype("int32"),
        "town": numpy.array(["Zürich", "Genève", "Bern", "Chur", "Sion"])[unit // 5],
    }
)
table.to_csv("plain.csv", index=False)

noted = table.assign(note=table["town"] + " " + "x" * 9)
labels = {"size": {0: "small", 1: "médium", 2: "large"}}
for version in 114, 117, 118, 119:
    for order in "<>" if version in (114, 118) else "<":
        more = {"convert_strl": ["note"]} if version > 114 else {}
        name = f"v{version}{'-big-endian' * (order == '>')}.dta"
        noted.to_stata(
            name,
            version=version,
            byteorder=order,
            write_index=False,
            value_labels=labels,
            time_stamp=datetime.datetime(2000, 1, 1),
            **more,
        )
for version, stata in (113, 8), (115, 12):
    pyreadstat.write_dta(noted, f"v{version}.dta", version=stata, variable_value_labels=labels)
in_r = """d <- read.csv("plain.csv", encoding = "UTF-8"); d$note <- paste(d$town, "xxxxxxxxx")
d$size <- factor(d$size, labels = c("small", "médium", "large")); foreign::write.dta(d, "v110.dta")"""
subprocess.run(["Rscript", "-e", in_r], check=True)

# Each column has its largest value in row 0, and the missing codes . and .z in rows 1 and 2.
bounds = {
    "b": ("int8", [100, 101, 127]),
    "i": ("int16", [32740, 32741, 32767]),
    "l": ("int32", [2147483620, 2147483621, 2147483647]),
    "f": ("float32", [1e38, 2.0**127, 2.0**127 * (1 + 26 / 4096)]),
    "d": ("float64", [8e307, 2.0**1023, 2.0**1023 * (1 + 26 / 4096)]),
}
pandas.DataFrame({name: numpy.ones(3, kind) for name, (kind, _) in bounds.items()}).to_stata(
    "missing.dta", version=114, write_index=False
)
rows = b"".join(numpy.array(values[row], kind).tobytes() for row in range(3) for kind, values in bounds.values())
with open("missing.dta", "r+b") as out:
    out.seek(-len(rows), os.SEEK_END)
    out.write(rows)

cells = geopandas.GeoDataFrame(table, geometry=shapely.box(unit % 5, unit // 5, unit % 5 + 1, unit // 5 + 1), crs=4326)
cells.to_parquet("geo.parquet")
# The primary column holds the cells in feet, and the one called geometry has them in another order.
geopandas.GeoDataFrame(
    table.assign(
        cell=cells.geometry.set_crs(2263, allow_override=True),
        geometry=cells.geometry.set_crs(9707, allow_override=True).values[unit * 7 % 25],
        centre=geopandas.points_from_xy(unit % 5, unit // 5, unit, crs=4979),
    ),
    geometry="cell",
).to_parquet("native.parquet", geometry_encoding="geoarrow")
table.assign(when=pandas.Series(pandas.to_datetime(unit), dtype="datetime64[ns]"), clock=datetime.time(1)).to_parquet(
    "times.parquet", version="2.6"
)
near = abs(unit[:, None] % 5 - unit % 5) + abs(unit[:, None] // 5 - unit // 5) == 1
src, dst = near.nonzero()
edges = pandas.DataFrame({"src": src + 101, "dst": dst + 101})
edges.assign(details=[{"a": 1}] * len(edges), path=[[1.0] * (k % 3) for k in range(len(edges))]).to_parquet(
    "edges.parquet"
)
pandas.DataFrame(near * 1, index=unit + 101, columns=(unit + 101).astype(str)).iloc[::-1].to_parquet(
    "matrix.parquet", index=True
)

with tempfile.TemporaryDirectory() as scratch:
    cells.head(2)[["geometry"]].to_file(f"{scratch}/map.gpkg", layer="outline")
    cells.set_geometry(cells.force_3d()).to_file(f"{scratch}/map.gpkg", layer="cells")
    cells.set_crs(4979, allow_override=True).to_file(f"{scratch}/map.gpkg", layer="heights")
    cells.set_crs(2263, allow_override=True).to_file(f"{scratch}/map.gpkg", layer="feet")
    geopandas.GeoDataFrame(edges).to_file(f"{scratch}/map.gpkg", layer="links")
    with open(f"{scratch}/map.gpkg", "rb") as plain, gzip.open("map.gpkg.gz", "wb") as packed:
        packed.write(plain.read())
    cells.to_file(f"{scratch}/cells.shp")
    with zipfile.ZipFile("shapefile.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for extension in "shp", "shx", "dbf", "prj":
            archive.write(f"{scratch}/cells.{extension}", f"map/cells.{extension}")
        archive.writestr("__MACOSX/map/._cells.shp", "")
    table.to_excel(f"{scratch}/book.xlsx", index=False)
    zipfile.ZipFile(f"{scratch}/book.xlsx").extractall(f"{scratch}/book")
    subprocess.run(
        ["7z", "a", "-tzip", "-mm=Deflate64", f"{scratch}/packed.zip", "."],
        cwd=f"{scratch}/book",
        check=True,
        capture_output=True,
    )
    with open(f"{scratch}/packed.zip", "rb") as packed_book, open("deflate64.xlsx", "wb") as out:
        out.write(packed_book.read())
