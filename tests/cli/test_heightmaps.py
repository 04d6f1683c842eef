"""Heightmaps as they are exported and downloaded."""
import csv
import math
import os
import random
import struct
import unittest

from command import CommandTest
from file_writers import color_png, exr, tiff

GEO = {34735: ("H", [1, 1, 0, 1, 1024, 0, 1, 2])}


def hills(width, height):
    """From 0 to 1."""
    return [[0.5 + 0.25 * math.sin(x / 9 + y / 23) + 0.2 * math.cos(y / 7 - x / 31) for x in range(width)]
            for y in range(height)]


def packed(rows, code, scale=1, shift=0):
    numbers = [value * scale + shift for row in rows for value in row]
    return struct.pack(f"{code[0]}{len(numbers)}{code[1]}", *(numbers if code[1] == "f" else map(round, numbers)))


class HeightmapTest(CommandTest):
    def world(self, name, data, **options):
        self.write(name, data)
        nodes = {"map": {"type": "Image", "image": {"file": name, **options}}, "out": {"type": "OutputSDF", "sdf": "map"}}
        return self.write("w.json", {"karst": 1, "nodes": nodes})

    def assert_reads(self, name, data, rows, warning=None, within=1e-3, **options):
        points = "".join(f"{x},0,{z}\n" for z, row in enumerate(rows) for x in range(len(row)))
        result = self.karst("sample", self.world(name, data, **options), "--points", "-", stdin=points)
        found = [float(row["sdf"]) for row in csv.DictReader(result.stdout.splitlines())]
        for a, b in zip(found, sum(rows, []), strict=True):
            self.assertAlmostEqual(a, b, delta=within)
        self.assertIn(warning, result.stderr) if warning else self.assertEqual(result.stderr, "")

    def assert_refused(self, name, data, *parts, **options):
        self.assert_fails(["sample", self.world(name, data, **options), "--points", "-"], name, *parts, stdin="0,0,0")


class Exr(HeightmapTest):
    ROWS = [[1, 2], [3, 4], [5, 6.5]]
    OTHER = [[9, 9]] * 3

    def test_rows_are_in_place_in_either_order(self):
        for decreasing in (False, True):
            self.assert_reads("a.exr", exr({"R": self.ROWS}, decreasing=decreasing), self.ROWS)

    def test_the_main_layer_is_read_unless_another_is_named(self):
        for main, others in [("R", ["A", "AO.R", "B"]), ("Y", ["A", "AO.R", "BY", "RY"]), ("Z", ["A", "diffuse.R"])]:
            self.assert_reads("a.exr", exr({main: self.ROWS, **dict.fromkeys(others, self.OTHER)}), self.ROWS)
        layers = exr({"View.AO.R": self.OTHER, "View.Combined.R": self.ROWS})
        self.assert_reads("a.exr", layers, self.ROWS, warning='"View.Combined.R" is read')
        self.assert_reads("a.exr", layers, self.OTHER, channel="View.AO.R")
        self.assert_refused("a.exr", layers, "View.AO.R", channel="View.A0.R")

    def test_every_part_can_be_read(self):
        parts = exr({"R": self.ROWS}, {"R": self.OTHER})
        self.assert_reads("a.exr", parts, self.ROWS, warning="part1.R")
        self.assert_reads("a.exr", parts, self.OTHER, channel="part1.R")

    def test_a_file_cut_anywhere_is_refused(self):
        whole = exr({"R": self.ROWS})
        for size in [*range(4, len(whole) - 80, 17), *range(len(whole) - 80, len(whole), 3)]:
            self.assert_refused("a.exr", whole[:size], "export it again")
        self.assert_refused("a.exr", exr({"R": self.ROWS}, compression=200), "compression 200")


class Srtm(HeightmapTest):
    def test_heights_are_metres_with_north_first(self):
        rows = [[8848, -418], [0, 300]]
        self.assert_reads("N27E086.HGT", packed(rows, ">h"), rows)
        self.assert_refused("a.hgt", packed(rows, ">h")[:-2], "SRTM")

    def test_a_void_in_a_slope_continues_the_slope(self):
        slope = [[100 + 3 * x - 2 * y for x in range(41)] for y in range(41)]
        holed = [[-32768 if 5 < x < 30 and 9 < y < 33 else h for x, h in enumerate(row)] for y, row in enumerate(slope)]
        self.assert_reads("a.hgt", packed(holed, ">h"), slope, warning="552 of 1681", within=0.5)
        self.assert_reads("a.hgt", packed(holed, ">h"), [[max(h, -7) for h in row] for row in holed], void_height=-7)
        self.assert_refused("a.hgt", packed([[-32768] * 4], ">h"), "void_height")


@unittest.skipIf(os.environ.get("KARST_READS_TIFF") == "0", "built without libtiff")
class Tiff(HeightmapTest):
    def test_a_geotiff_is_in_metres_in_every_layout(self):
        rows = [[3 * x + 7 * y % 50 for x in range(21)] for y in range(19)]
        for code in "BbHhIiefd":
            self.assert_reads("a.tif", tiff(rows, code, GEO), rows)
        for layout in [{"order": ">"}, {"tile": 16}, {"tile": 16, "deflate": True}, {"deflate": True}]:
            self.assert_reads("a.tiff", tiff(rows, "h", GEO, **layout), rows)
        bands = [[(h, 9) for h in row] for row in rows]
        for planar in (False, True):
            self.assert_reads("a.tif", tiff(bands, "f", GEO, planar=planar), rows)

    def test_a_plain_tiff_is_read_as_a_png_is(self):
        self.assert_reads("a.tif", tiff([[0, 13107, 65535]], "H"), [[0, 0.2, 1]])
        self.assert_reads("a.tif", tiff([[0, 51]], "B", {262: ("H", [0])}), [[1, 0.8]])
        self.assert_reads("a.tif", tiff([[(51, 0, 9), (255, 9, 9)]], "B"), [[0.2, 1]])
        palette = {262: ("H", [3]), 320: ("H", [65535, 13107] + [0] * 766)}
        self.assert_reads("a.tif", tiff([[0, 1]], "B", palette), [[1, 0.2]])

    def test_no_data_is_a_void(self):
        for code, void, tags in [("h", -9999, {42113: "-9999"}), ("h", -32768, {}), ("H", 0, {42113: "0"}),
                                 ("f", math.nan, {42113: "nan"}), ("f", -9999.9, {42113: "-9999.9"}),
                                 ("f", -3.4028234e38, {42113: "-3.40282306073709653e+38"})]:
            self.assert_reads("a.tif", tiff([[10, void, 30]], code, {**GEO, **tags}), [[10, 20, 30]], warning="1 of 3")
        left_out = {**GEO, 42113: "-1", 273: ("I", [8, 0]), 279: ("I", [4, 0])}
        self.assert_reads("a.tif", tiff([[5], [6], [7]], "h", left_out), [[5], [6], [0]], void_height=0)

    def test_scales_and_feet_become_metres(self):
        items = ('<GDALMetadata><Item name="OFFSET" sample="0" role="offset">-100</Item>'
                 '<Item name="SCALE" sample="0" role="scale">0.1</Item></GDALMetadata>')
        self.assert_reads("a.tif", tiff([[0, 1234]], "H", {**GEO, 42112: items}), [[-100, 23.4]])
        self.assert_reads("a.tif", tiff([[1000]], "f", {34735: ("H", [1, 1, 0, 1, 4099, 0, 1, 9002])}), [[304.8]])

    def test_the_top_left_comes_first(self):
        stored = {2: [[3, 2, 1], [6, 5, 4]], 3: [[6, 5, 4], [3, 2, 1]], 4: [[4, 5, 6], [1, 2, 3]],
                  5: [[1, 4], [2, 5], [3, 6]], 6: [[3, 6], [2, 5], [1, 4]], 7: [[6, 3], [5, 2], [4, 1]],
                  8: [[4, 1], [5, 2], [6, 3]]}
        for orientation, rows in stored.items():
            self.assert_reads("a.tif", tiff(rows, "f", {274: ("H", [orientation])}), [[1, 2, 3], [4, 5, 6]])
        self.assert_reads("a.tif", tiff(stored[4], "f", {33550: ("d", [30, -30, 0])}), [[1, 2, 3], [4, 5, 6]])

    def test_colours_may_encode_heights(self):
        for planar in (False, True):
            self.assert_reads("a.tif", tiff([[(1, 134, 160), (2, 0, 0)]], "B", GEO, planar=planar), [[0, 3107.2]],
                              encoding="terrain-rgb")

    def test_what_cannot_be_read_is_named(self):
        self.assert_refused("a.tif", tiff([[1]], "h")[:30], "cut short")
        self.assert_refused("a.tif", tiff([[1, 2]], "h", {273: ("I", [9999])}), "cut short")
        self.assert_refused("a.tif", tiff([[1]], "H", {258: ("H", [12])}), "12-bit")
        self.assert_refused("a.tif", tiff([[1]], "H", {259: ("H", [60000])}), "compression 60000")
        self.assert_refused("a.tif", tiff([[1]], "H", {256: ("I", [20000])}), "16384")


class ColourEncodings(HeightmapTest):
    METRES = [[round(900 * value - 100) for value in row] for row in hills(24, 24)]

    def picture(self, number_of):
        return color_png([[tuple(number_of(h).to_bytes(3, "big")) for h in row] for row in self.METRES])

    def test_each_is_read_when_named_and_suggested_when_not(self):
        for encoding, number_of in [("terrain-rgb", lambda h: 10 * (h + 10000)), ("terrarium", lambda h: 256 * (h + 32768))]:
            picture = self.picture(number_of)
            reds = [[(number_of(h) >> 16) / 255 for h in row] for row in self.METRES]
            self.assert_reads("a.png", picture, self.METRES, encoding=encoding)
            self.assert_reads("a.png", picture, reds, warning=f'"encoding": "{encoding}"')
            self.assert_reads("a.png", picture, reds, encoding="red")
        self.assert_reads("a.png", color_png([[(128, 1, 64)]]), [[1.25]], encoding="terrarium")

    def test_a_picture_that_a_godot_resource_names_gets_the_warning_too(self):
        self.write("project.godot", "")
        self.write("a.png", self.picture(lambda h: 10 * (h + 10000)))
        self.write("a.tres", '[gd_resource type="VoxelGeneratorImage" format=3]\n'
                             '[ext_resource type="Image" path="res://a.png" id="1"]\n[resource]\nimage = ExtResource("1")\n')
        self.assertIn("Terrain-RGB", self.karst("sample", "a.tres", "--points", "-", stdin="0,0,0").stderr)

    def test_a_transparent_pixel_is_a_void(self):
        picture = color_png([[(128, 10, 0, 255), (0, 0, 0, 0), (128, 30, 0, 255)]])
        self.assert_reads("a.png", picture, [[10, 20, 30]], warning="voids", encoding="terrarium")

    def test_ordinary_pictures_get_no_warning(self):
        for color_of in [lambda v: (v, v, v), lambda v: (v, 0, 0), lambda v: (v, v + 20, 60)]:
            rows = [[color_of(100 + x + y) for x in range(9)] for y in range(9)]
            self.assert_reads("a.png", color_png(rows), [[pixel[0] / 255 for pixel in row] for row in rows])
        self.assert_refused("a.r16", bytes(8), "8-bit colours", encoding="terrarium")


class Raw(HeightmapTest):
    def test_a_misleading_size_is_refused_until_it_is_explained(self):
        for width, height, code, scale, hint, options in [
                (64, 64, "<B", 255, "8-bit", {"depth": 8}),
                (64, 32, "<B", 255, "8-bit", {"width": 64, "depth": 8}),
                (64, 32, "<H", 65535, "16-bit", {"width": 64, "depth": 16}),
                (64, 32, "<f", 1, "floats", {"width": 64, "depth": 32}),
                (128, 32, "<H", 65535, "128 pixels wide", {"width": 128}),
                (32, 128, "<H", 65535, "32 pixels wide", {"width": 32}),
                (90, 40, "<f", 1, "90 pixels wide", {"width": 90, "depth": 32}),
                (65, 65, ">H", 65535, "big_endian", {"big_endian": True}),
                (65, 65, ">f", 1, "big_endian", {"big_endian": True})]:
            with self.subTest(width=width, height=height, code=code):
                rows = hills(width, height)
                self.assert_refused("a.raw", packed(rows, code, scale), hint, '"width"', '"depth"')
                self.assert_reads("a.raw", packed(rows, code, scale), rows, within=0.002, **options)

    def test_signed_heights_are_asked_about(self):
        rows = [[round(500 * value - 100) for value in row] for row in hills(40, 40)]
        self.assert_refused("a.r16", packed(rows, "<h"), '"signed"')
        self.assert_reads("a.r16", packed(rows, "<h"), rows, signed=True)

    def test_what_fits_its_size_is_read_however_odd_its_values(self):
        dice = random.Random(1)
        ground = hills(48, 48)
        kinds = {"hills": lambda x, y: ground[y][x], "noise": lambda x, y: dice.random(), "flat": lambda x, y: 0.3,
                 "zero": lambda x, y: 0, "ramp x": lambda x, y: x / 47, "ramp z": lambda x, y: y / 47,
                 "mask": lambda x, y: ground[y][x] > 0.5, "checks": lambda x, y: (x + y) % 2,
                 "soft mask": lambda x, y: min(max(30 * (ground[y][x] - 0.5), 0), 1), "stripes": lambda x, y: y % 4 / 4,
                 "columns": lambda x, y: x % 2 * 0.5, "saw": lambda x, y: x % 12 / 24 + y / 200,
                 "from 8 bits": lambda x, y: round(255 * ground[y][x]) / 255, "low": lambda x, y: ground[y][x] / 300,
                 "shifted 8 bits": lambda x, y: round(255 * ground[y][x]) * 256 / 65535,
                 "peak": lambda x, y: math.exp(-(x * x + y * y) / 20)}
        for kind, value_at in kinds.items():
            rows = [[float(value_at(x, y)) for x in range(48)] for y in range(48)]
            for code, scale in [("<H", 65535), ("<f", 1)]:
                with self.subTest(kind=kind, code=code):
                    self.assert_reads("a.raw", packed(rows, code, scale), rows)
        self.assert_reads("a.raw", packed(hills(33, 33), "<B", 255), hills(33, 33), within=0.002)


if __name__ == "__main__":
    unittest.main()
