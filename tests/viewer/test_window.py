"""karst view on a virtual display, driven by real input events.

With KARST_SCREENSHOTS set to a folder, the last picture of each step is kept there.
"""
import os
import shutil
import struct
import subprocess
import sys
import time
import unittest
from pathlib import Path

from command import KARST, WORLDS, CommandTest, formula

WIDTH, HEIGHT = 640, 400
SPOT = (450, 260)


def world(expression):
    ground = formula(expression, parameters={"height": {"value": 0.5, "min": -9, "max": 9}})
    del ground["karst"]
    return {"karst": 1, "generator": ground, "materials": [{"color": "#30a030"}, {"color": "#d02020"}],
            "view": {"viewer": [0, 20, 0], "look": [0, 10, -30], "view_distance": 200},
            "lod": {"lod_distance": 40}}


class Window(CommandTest):
    def start(self, command, **options):
        process = subprocess.Popen(list(map(str, command)), cwd=self.folder, text=True, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.terminate)
        return process

    def open(self, *arguments):
        server = self.start(["Xvfb", "-displayfd", 1, "-screen", 0, f"{WIDTH}x{HEIGHT}x24", "-fbdir", ".",
                             "-nolisten", "tcp", "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.env = {**os.environ, "DISPLAY": ":" + server.stdout.readline().strip(), "LIBGL_ALWAYS_SOFTWARE": "1"}
        self.env.pop("WAYLAND_DISPLAY", None)
        self.viewer = self.start([KARST, "view", *arguments, "--size", f"{WIDTH},{HEIGHT}"], env=self.env)
        self.until("loaded", lambda: " at " in self.title() and "loading" not in self.title())
        self.send("search", "--name", "Karst", "windowfocus", "mousemove", *SPOT)

    def send(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.env, capture_output=True, text=True).stdout

    def title(self):
        return self.send("search", "--name", "Karst", "getwindowname").strip()

    def position(self):
        return tuple(map(int, self.title().split(" at ")[1].split()[0].split(",")))

    def screen(self):
        """Blue, green, red and a spare byte for each pixel, from the server's XWD file."""
        data = (self.folder / "Xvfb_screen0").read_bytes()
        return data[struct.unpack(">I", data[:4])[0] + 12 * struct.unpack(">I", data[76:80])[0]:]

    def scene(self):
        """The pixels to the right of the panel, as (red, green, blue)."""
        data = self.screen()
        return [(data[4 * (y * WIDTH + x) + 2], data[4 * (y * WIDTH + x) + 1], data[4 * (y * WIDTH + x)])
                for y in range(0, HEIGHT, 2) for x in range(300, WIDTH, 2)]

    def differing(self, before):
        return sum(a != b for a, b in zip(before, self.scene()))

    def until(self, step, condition):
        deadline = time.monotonic() + 60
        while not (is_met := condition()) and time.monotonic() < deadline and self.viewer.poll() is None:
            time.sleep(0.05)
        if folder := os.environ.get("KARST_SCREENSHOTS"):
            data, rgb = self.screen(), bytearray(3 * WIDTH * HEIGHT)
            rgb[0::3], rgb[1::3], rgb[2::3] = data[2::4], data[1::4], data[0::4]
            Path(folder, step + ".ppm").write_bytes(b"P6 %d %d 255\n" % (WIDTH, HEIGHT) + rgb)
        self.assertTrue(is_met, step)

    def test_digging_undoing_painting_moving_and_saving(self):
        self.open(self.write("w.json", world("y - height")), "--save", "save")
        flat = self.scene()
        self.assertEqual([max(range(3), key=flat[i].__getitem__) for i in (0, -1)], [2, 1])  # Sky and grass.
        self.send("click", 1)
        self.until("dug", lambda: self.differing(flat) > 100)
        self.send("key", "z")
        self.until("undone", lambda: self.differing(flat) == 0)
        self.send("key", "3", "click", 1)
        self.until("painted", lambda: sum(red > 2 * green for red, green, _ in self.scene()) > 50)
        painted = self.scene()
        self.send("key", "2", "click", 1)
        self.until("built", lambda: self.differing(painted) > 100)
        shaded = self.scene()
        self.send("key", "h")
        self.until("unshaded", lambda: sum(now[1] > before[1] + 20 for before, now in zip(shaded, self.scene())) > 20)
        built = self.scene()
        self.send("key", "l")
        self.until("tinted", lambda: self.differing(built) > 10000)
        tinted = self.scene()
        self.send("key", "f")
        self.until("wireframe", lambda: self.differing(tinted) > 5000)

        self.send("key", "l", "key", "f", "keydown", "s")
        self.until("moved", lambda: self.position()[2] > 15)
        self.send("keyup", "s", "key", "g")
        self.until("landed", lambda: self.position()[1] == 2)
        self.send("key", "Escape")
        self.assertEqual(self.viewer.wait(60), 0)
        above = [(x, 3, z) for x in range(0, 30, 2) for z in range(-60, -10, 2)]
        self.assertLess(min(self.sample("w.json", above, "--save", "save")), 0)

    def test_a_painted_colour_tints_the_material(self):
        self.write("w.json", {**world("y - height"), "materials": [{"color": "#c0c000"}]})
        paint = '{"op": "sphere", "mode": "paint", "center": [20, 0, -45], "radius": 14, "color": "#ff00ff"}'
        self.karst("edit", "w.json", "--save", "save", "--script", self.write("p.jsonl", paint))
        self.open("w.json", "--save", "save")
        # Magenta paint leaves the red of yellow ground.
        self.until("coloured", lambda: sum(red > 2 * max(green, blue) for red, green, blue in self.scene()) > 200)
        self.assertGreater(sum(min(red, green) > 2 * blue for red, green, blue in self.scene()), 2000)

    def test_a_slider_and_a_changed_file_rebuild_and_a_bad_file_does_not(self):
        self.open(self.write("w.json", world("y - height * sin(x / 9)")))
        before = self.scene()
        self.send("mousemove", 150, 43, "click", 1)
        self.until("slid", lambda: self.differing(before) > 3000 and "loading" not in self.title())
        before = self.scene()
        self.write("w.json", world("y - hight"))
        self.until("refused", lambda: "error" in self.title())
        self.assertEqual(self.differing(before), 0)
        self.write("w.json", world("y - height * cos(z / 9)"))
        self.until("reloaded", lambda: "(" not in self.title() and self.differing(before) > 3000)

    def test_unchanged_ground_gets_its_normals_from_the_graph(self):
        def roughness(pixels):
            """Of the lower half, where the ground is."""
            lower = pixels[len(pixels) // 2:]
            return sum(abs(a[1] - b[1]) for a, b in zip(lower, lower[1:])) / len(lower)

        # The ripples are 0 at every voxel, so no mesh has them.
        ripples = world("y - height - 0.2 * sin(3.14159265 * x)")
        self.open(self.write("w.json", ripples), "--detail", 0)
        exact = self.scene()
        self.send("key", "n")
        self.until("mesh normals", lambda: roughness(self.scene()) < roughness(exact) / 2)
        plain = self.scene()
        self.send("key", "n")
        self.until("pixel normals", lambda: self.differing(exact) == 0)
        self.send("click", 1)
        self.until("dug without", lambda: roughness(self.scene()) < 0.8 * roughness(exact))
        self.send("key", "z")
        self.until("undone with", lambda: self.differing(exact) == 0)
        # This one changes no voxel that is seen, but reaches every chunk.
        buried = {"shape": "box", "min": [-400, -9, -400], "max": [400, -1, 400]}
        self.write("w.json", {**ripples, "modifiers": [buried]})
        self.until("modified", lambda: "(" not in self.title() and self.differing(plain) < 300)

    def test_a_further_surface_has_the_colour_and_the_opacity_of_its_material(self):
        def flooded(opacity):
            document = world("y - height")
            document["materials"][1]["opacity"] = opacity
            document["generator"]["nodes"].update(level={"type": "MakeHeightSurface", "height": 3.5},
                                                  sea={"type": "RenderSurface", "surface": "level", "material": 1})
            return self.write("w.json", document)

        def mean(channel):
            return sum(pixel[channel] for pixel in self.scene()[-3000:]) / 3000

        self.open(flooded(1))
        self.until("opaque", lambda: mean(0) > 2 * mean(1))
        red, green = mean(0), mean(1)
        flooded(0.4)
        self.until("translucent", lambda: "(" not in self.title() and mean(0) < red - 20 and mean(1) > green + 20)
        half_red = mean(0)
        flooded(0)
        self.until("clear", lambda: "(" not in self.title() and mean(0) < half_red - 20 and mean(1) > mean(0))

    def test_a_world_in_doubles_looks_the_same_a_billion_voxels_out(self):
        def scene_at(x):
            document = world(f"y - 3 * sin((x - {x}) / 9) * cos(z / 7)")
            document["generator"]["precision"] = "double"
            document["view"].update(viewer=[x, 20, 0], look=[x, 10, -30])
            self.open(self.write("w.json", document), "--detail", 0)
            self.assertEqual(self.position(), (x, 20, 0))
            self.until(f"at {x}", lambda: "(" not in self.title())
            pixels = self.scene()
            self.doCleanups()
            self.setUp()
            return pixels

        near, far = scene_at(0), scene_at(4096 * 244_000)  # Textures repeat every 4,096 voxels.
        self.assertGreater(len(set(near)), 1000)
        self.assertLess(sum(abs(a[1] - b[1]) > 8 for a, b in zip(near, far)), 100)

    def test_from_orbit_a_sea_hides_the_ground_just_under_it(self):
        document = world("sqrt(x^2 + y^2 + z^2) - 6371000")
        document["generator"]["precision"] = "double"
        document["generator"]["nodes"].update(above={"type": "Subtract", "a": "f", "b": 3000},
                                              level={"type": "MakeVolumetricSurface", "distance": "above"},
                                              sea={"type": "RenderSurface", "surface": "level", "material": 1})
        document["view"] = {"viewer": [0, 0, 12_000_000], "look": [0, 0, 0]}
        self.open(self.write("w.json", document), "--detail", 0)
        self.until("orbit", lambda: sum(red > green + 30 for red, green, _ in self.scene()) > 10000)
        self.assertEqual(sum(green > max(red, blue) + 10 for red, green, blue in self.scene()), 0)

    def test_blocks_are_textured_and_can_be_dug(self):
        self.open(WORLDS / "blocky.json", "--view-distance", 130, "--viewer", "110,28,-130", "--look", "125,8,-165")
        before = self.scene()
        self.assertGreater(len(set(before)), 1000)
        self.send("click", 1)
        self.until("blocky", lambda: self.differing(before) > 3)

    def test_foliage_is_drawn(self):
        self.open(WORLDS / "valley.json", "--view-distance", 250)
        forest = self.scene()
        self.send("mousemove", 20, 66, "click", 1)
        self.until("felled", lambda: self.differing(forest) > 3000 and "loading" not in self.title())

    def test_without_a_display_it_says_so(self):
        result = self.karst("view", self.write("w.json", world("y")), status=1, env={"DISPLAY": "", "WAYLAND_DISPLAY": ""})
        self.assertIn("karst render", result.stderr)


if __name__ == "__main__":
    if not shutil.which("Xvfb") or not shutil.which("xdotool"):
        print("skipped: Xvfb or xdotool is not installed")
        sys.exit(77)
    unittest.main()
