"""World files, the files that they name, and point lists."""
import json
import struct
import unittest
import zlib

from command import CommandTest, formula


def png(width, rows, depth, color_type, palette=b""):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = struct.pack(">IIBB3x", width, len(rows), depth, color_type)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"gAMA", struct.pack(">I", 45455))
            + (chunk(b"PLTE", palette) if palette else b"")
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows))) + chunk(b"IEND", b""))


def image_graph(reference):
    return {"karst": 1, "nodes": {"map": {"type": "Image", "image": reference},
                                  "out": {"type": "OutputSDF", "sdf": "map"}}}


def calling(path):
    return {"karst": 1, "nodes": {"call": {"type": "Function", "function": path},
                                  "out": {"type": "OutputSDF", "sdf": "call"}}}


SAMPLE = ["sample", "w.json", "--points", "-"]


class Worlds(CommandTest):
    def assert_refused(self, world, *parts):
        self.write("w.json", world)
        self.assert_fails(SAMPLE, "w.json", *parts, stdin="0,0,0")

    def test_a_world_is_the_same_however_it_was_saved(self):
        text = """// A comment.
            {"Karst": 1, "Generator": {"NODES": {
                "f": {"Type": "expression", "Expression": "y - 2.5 * x",}, /* another */
                "out": {"type": "outputsdf", "SDF": "f"},},},}""".replace("\n", "\r\n")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
            world = self.write("mön de.JSON", text.encode(encoding))
            self.assertEqual(self.sample(world, [(2, 1, 0)]), [-4], encoding)

    def test_files_are_found_beside_the_file_that_names_them(self):
        self.write("a b/parts/h.r32", struct.pack("<f", 7.25))
        self.write("a b/parts/map.json", image_graph("h.r32"))
        self.write("a b/graph.json", calling("parts\\map.json"))
        world = self.write("w.json", {"karst": 1, "generator": "a b/graph.json"})
        self.assertEqual(self.sample(world, [(0, 0, 0)]), [7.25])

    def test_parameters_are_set_by_name(self):
        self.write("w.json", formula("y - level", parameters={"level": {"value": 1, "max": 9}}))
        self.assertEqual(self.sample("w.json", [(0, 0, 0)], "--set", "level=-4"), [4])
        self.assert_fails([*SAMPLE, "--set", "levle=2"], "levle", '"level"')
        self.assert_fails([*SAMPLE, "--set", "level=10"], "level", "9")
        self.assert_fails([*SAMPLE, "--set", "level"], "NAME=VALUE", status=2)

    def test_parameters_of_other_types_are_set_from_text_and_files(self):
        world = formula("up + bent", parameters={"shift": [0, 0, 0], "bend": {"type": "curve", "value": [[0, 0], [1, 0]]}})
        world["nodes"]["f"]["up"] = "parts.y"
        world["nodes"].update(parts={"type": "BreakVector", "vector": "shift"}, tile={"type": "OutputType", "value": "f"},
                              bent={"type": "Curve", "x": 1, "curve": {"parameter": "bend"}})
        self.write("w.json", world)
        self.write("a=b.json", "[[0, 0], [1, 30]]")
        self.assertEqual(self.sample("w.json", [(0, 0, 0)], "--set", "shift=1,2,3", "--set", "bend=[[0,0],[1,5]]"), [7])
        self.assertEqual(self.sample("w.json", [(0, 0, 0)], "--set", "bend=a=b.json"), [30])
        self.assertEqual(self.karst("tiles", "w.json", "--size", "1,1", "--set", "shift=0,4,0").stdout, "4\n")
        self.assert_fails([*SAMPLE, "--set", "shift=up"], '"shift"', "3 numbers")

    def test_mistakes_name_the_place_and_the_remedy(self):
        graph = formula("y")
        world = {"karst": 1, "generator": graph}
        self.assert_refused('{"karst": 1,\n "nodes": {]}', "line 2")
        self.assert_refused({**graph, "karst": 2}, "format 2")
        self.assert_refused({**world, "lod": {"lod_cont": 3}}, "lod_cont", '"lod_count"')
        self.assert_refused({**world, "lod": {"chunk_size": 7}}, "16 or 32")
        self.assert_refused({**world, "veiw": {}}, "veiw", '"view"')
        self.assert_refused({"karst": 1, "generater": graph}, "generater", '"generator"')
        self.assert_refused({**world, "materials": [{"color": "red"}]}, "material 0", "#5a7d32")
        self.assert_refused({**world, "generator": "gone.json"}, "gone.json", "check the path")
        self.assert_refused(image_graph("gone.png"), '"map"', "gone.png", "check the path")
        self.assert_refused({"karst": 1, "nodes": {"n": {"type": "Nosie2D"}}}, '"n"', '"Noise2D"')

    def test_a_function_that_contains_itself_shows_the_chain(self):
        self.write("a.json", calling("b.json"))
        self.write("b.json", calling("./a.json"))
        self.assert_refused(calling("a.json"), 'a.json" -> ', 'b.json" -> ')


class Images(CommandTest):
    def pixels(self, name, data, **layout):
        self.write(name, data)
        world = self.write("w.json", image_graph({"file": name, **layout}))
        return self.sample(world, [(0, 0, 0), (1, 0, 0), (0, 0, 1), (1, 0, 1)])

    def test_every_format_keeps_its_precision(self):
        words = [1, 2, 40001, 65535]
        fine, coarse = [w / 65535 for w in words], [b / 255 for b in (1, 2, 128, 255)]
        rows = [struct.pack(">2H", *words[:2]), struct.pack(">2H", *words[2:])]
        palette = bytes([255, 0, 0, 128, 9, 9, 2, 9, 9, 1, 9, 9])
        cases = [
            (self.pixels("a.png", png(2, rows, 16, 0)), fine),
            (self.pixels("b.png", png(2, [r[:2] + b"abcd" + r[2:] + b"efgh" for r in rows], 16, 2)), fine),
            (self.pixels("c.PNG", png(2, [b"\x01\x02", b"\x80\xff"], 8, 0)), coarse),
            (self.pixels("d.png", png(2, [b"\x01ab\x00\x02cd\x10", b"\x80ef\x20\xffgh\xff"], 8, 6)), coarse),
            (self.pixels("e.png", png(2, [b"\xe0", b"\x40"], 2, 3, palette)), coarse),
            (self.pixels("f.r16", struct.pack("<4H", *words)), fine),
            (self.pixels("g.raw", struct.pack(">6H", *words, 0, 0), width=2, height=3, big_endian=True), fine),
            (self.pixels("h.raw", struct.pack("<4f", -3.5, 1e-6, 8848.125, 0)), [-3.5, 1e-6, 8848.125, 0]),
        ]
        for number, (found, expected) in enumerate(cases):
            for a, b in zip(found, expected, strict=True):
                self.assertAlmostEqual(a, b, delta=abs(b) * 2e-7, msg=number)

    def test_an_imported_image_comes_back_from_exr_bit_for_bit(self):
        self.write("h.r32", struct.pack("<600f", *(i * 1.0001 - 77.7 for i in range(600))))
        self.write("w.json", image_graph({"file": "h.r32", "width": 30, "height": 20}))
        self.karst("import", "w.json", "-o", "copy.json")
        self.assertEqual(json.loads((self.folder / "copy.json").read_text())["nodes"]["map"]["image"],
                         "copy.image1.exr")
        points = [(x, 0, z) for x in range(30) for z in range(20)]
        self.assertEqual(self.sample("copy.json", points), self.sample("w.json", points))

    def test_bad_images_are_refused(self):
        whole = png(2, [b"ab", b"cd"], 8, 0)
        for name, data, part in [("cut.png", whole[:-20], "cut.png"), ("odd.r16", b"abcdef", "width"),
                                 ("wide.png", png(16385, [b""], 8, 0), "16384"),
                                 ("photo.jpg", b"\xff\xd8\xff", "PNG"), ("cut.exr", b"v/1\x01\x02", "cut.exr"),
                                 ("nan.r32", struct.pack("<f", float("nan")), "nan.r32")]:
            self.write(name, data)
            self.write("w.json", image_graph(name))
            self.assert_fails(SAMPLE, '"map"', part, stdin="0,0,0")


class PointLists(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("w.json", formula("x + 10 * y + 100 * z"))

    def test_spreadsheet_forms_give_the_same_points(self):
        expected = "x,y,z,sdf,type\n1.5,-2,3,281.5,0\n"
        for text in ["1.5,-2,3", "x,y,z\r\n\r\n1.5, -2, +3e0\r\n,,\r\n", "X;Y;Z\n1,5;-2;3",
                     'Survey, 2020\n\nname,z,y,x\n"a, ""b""\nc",3,-2,"1.5"\n', "sep=;\nx;y;z\n1.5;-2;3",
                     "# note\nx\ty\tz\n1.5\t-2\t3", "x  y z\n 1.5  -2 3\n"]:
            for encoding in ("utf-8-sig", "utf-16"):
                path = self.write("p.csv", text.encode(encoding))
                self.assertEqual(self.karst("sample", "w.json", "--points", path).stdout, expected, text)

    def test_a_row_that_is_no_point_is_named(self):
        for text, part in [("x,y,z\n1,2,3\n1,two,3", 'line 3: y is "two"'), ("x,y,z\n1,2", "z is missing"),
                           ("x,y,z\n1,5,2,3", "4 cells"), ("x,y,z\n1,nan,3", "line 2"),
                           ("a,b,c\n1,2,3", "x,y,z"), ("", "x,y,z"), ("x;y;z\n1,5;1.000;3", "thousands"), ("x,y,z\n#N/A,2,3", "#N/A"),
                           ("x,y,z,x\n1,2,3,4", "twice"),
                           ('x,y,z,n\n1,2,3,"a\n4,5,6,b', "never closed")]:
            self.assert_fails(SAMPLE, part, stdin=text)


if __name__ == "__main__":
    unittest.main()
