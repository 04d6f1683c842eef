"""The manual against the product."""
import json
import re
import unittest

from command import ROOT, WORLDS, CommandTest

PAGES = {path: path.read_text() for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def page(name):
    return PAGES[ROOT / "docs" / name]


class Docs(CommandTest):
    def test_links_and_named_files_exist(self):
        for path, text in PAGES.items():
            for link in re.findall(r"\]\(([^)#:\s]+)[)#]", text):
                self.assertTrue((path.parent / link).exists(), f"{path.name}: {link}")
            for name in re.findall(r"[` ]((?:apps|examples|scripts|src|tests)/[\w/.-]*\w)", text):
                self.assertTrue((ROOT / name).exists(), f"{path.name}: {name}")

    def test_the_whole_program_is_the_example_and_is_short(self):
        source = (ROOT / "examples/embedding.cpp").read_text()
        self.assertIn(source, page("getting-started.md"))
        self.assertLess(source.count("\n"), 60)

    def test_the_worlds_in_it_have_ground(self):
        self.write("hills.json", re.search(r"```json\n(.*?)```", page("graphs.md"), re.S)[1])
        worlds = [world for text in PAGES.values() for world in re.findall(r"```json\n({.*?)```", text, re.S)]
        self.assertGreaterEqual(len(worlds), 4)
        for world in worlds:
            result = self.karst("export", self.write("w.json", world), "--view-distance", 150, "-o", "a.obj")
            self.assertEqual(result.stderr, "")

    def test_the_nodes_and_tests_that_it_names_exist(self):
        nodes = {node["name"] for node in json.loads(self.karst("nodes", "--json").stdout)}
        named = set(re.findall(r"`(\w+)`", page("world-graphs.md").split("| Its group")[1]))
        self.assertEqual(named - nodes, {"ChangeInstance", "NavMesh", "collision"})
        sources = "".join(path.read_text() for path in (ROOT / "tests").rglob("*_test.cpp"))
        for suite, name in re.findall(r"`([A-Z]\w+)\.(\w+)`", page("testing.md")):
            self.assertTrue(re.search(rf"TEST\({suite},\s+{name}", sources), name)

    def test_a_short_soak_digs_commits_and_leaves_a_sound_save(self):
        output = self.karst("bench", "soak", WORLDS / "hills.json", "--save", "s", "--seconds", 1,
                            "--view-distance", 200).stdout
        self.assertRegex(output, "strokes=10 .* damaged=0")
        self.assertNotIn(" 0 blocks", self.karst("check", "s").stdout)


if __name__ == "__main__":
    unittest.main()
