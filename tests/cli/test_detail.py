"""--detail, for karst render and karst bench."""
import unittest

from command import WORLDS, CommandTest, formula, read_png

# From far above, where the cells are too coarse for ripples that are 9 voxels apart.
VIEW = ["--viewer", "0,200,0", "--look", "1,0,0", "--size", "96,64", "--view-distance", 600]
COARSE = ["--lod-distance", 16, "--lods", 4, "--chunk-size", 16]
FINE = ["--lod-distance", 300]


def difference(a, b):
    return sum(abs(p - q) for rows in zip(a, b) for pixels in zip(*rows) for p, q in zip(*pixels))


class Detail(CommandTest):
    def picture(self, *options):
        self.karst("render", "w.json", *VIEW, *options, "-o", "a.png")
        return read_png(self.folder / "a.png")

    def assert_detail_helps(self, *options):
        true = self.picture(*FINE, *options)
        plain = self.picture(*COARSE, *options)
        self.assertEqual(plain, self.picture(*COARSE, *options, "--detail", 0))
        self.assertLess(3 * difference(true, self.picture(*COARSE, *options, "--detail", 8)), difference(true, plain))

    def test_a_coarse_mesh_looks_like_the_fine_one(self):
        self.write("w.json", formula("y - 3 - 0.6 * sin(0.7 * x)"))
        self.assert_detail_helps()

    def test_paint_finer_than_a_cell_shows(self):
        self.write("w.json", formula("y - 3.5"))
        stripes = [f'{{"op": "box", "mode": "paint", "min": [{x}, -20, -200], "max": [{x + 10}, 20, 200], "material": 3}}'
                   for x in range(-99, 99, 21)]
        self.assert_detail_helps("--script", self.write("p.jsonl", "\n".join(stripes)))

    def test_threads_do_not_change_the_picture(self):
        self.write("w.json", formula("y - 3 - sin(0.7 * z) * cos(0.3 * x)"))
        self.assertEqual(*(self.picture(*COARSE, "--detail", 4, "--threads", count) for count in (1, 3)))

    def test_bench_reports_the_textures(self):
        arguments = ["bench", "stream", WORLDS / "hills.json", "--view-distance", 400]
        self.assertRegex(self.karst(*arguments, "--detail", 2).stdout, r"detail_bytes=[1-9]")
        self.assertNotIn("detail_bytes", self.karst(*arguments).stdout)

    def test_other_sizes_are_refused(self):
        self.assert_fails(["render", WORLDS / "hills.json", "-o", "a.png", "--detail", 3], "--detail", "0,2,4,8", status=2)


if __name__ == "__main__":
    unittest.main()
