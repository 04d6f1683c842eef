"""karst bake: alone, in shards, under mpirun, and interrupted."""
import os
import random
import shutil
import subprocess
import time
import unittest

from command import KARST, CommandTest, formula

BOX = ["--min", "-140,-12,-20", "--max", "150,12,140"]


class Bake(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("hills.json", formula("y - 8 * sin(x / 15) * cos(z / 19)"))
        self.write("air.json", formula("99 + 0 * y"))

    def bake(self, *options, env=None):
        return self.karst("bake", "hills.json", *BOX, *options, env=env).stdout

    def content(self, save):
        """Meshes at several LODs, of nothing but what the save holds."""
        self.karst("check", save)
        self.karst("export", "air.json", "--save", save, "--lod-distance", 16, "-o", "a.obj")
        return (self.folder / "a.obj").read_bytes()

    def alone(self):
        self.bake("--save", "alone")
        return self.content("alone")

    def test_a_save_holds_the_box_and_keeps_earlier_edits(self):
        self.write("s.jsonl", '{"op": "set", "position": [3, 4, 5], "sdf": -7}')
        self.karst("edit", "hills.json", "--save", "s", "--script", "s.jsonl")
        self.assertIn("baked 24 tiles; 0", self.bake("--save", "s"))
        rng = random.Random(1)
        inside = [(rng.randrange(-140, 150), rng.randrange(-12, 12), rng.randrange(-20, 140)) for _ in range(200)]
        for baked, true in zip(self.sample("air.json", inside, "--save", "s"), self.sample("hills.json", inside)):
            self.assertAlmostEqual(baked, true, delta=0.02)
        self.assertEqual(self.sample("air.json", [(3, 4, 5), (150, 0, 0)], "--save", "s"), [-7, 99])
        self.assertIn("baked 0 tiles; 24", self.bake("--save", "s"))

    def test_shards_add_up_to_the_whole(self):
        self.assertIn("baked 8 tiles", self.bake("--save", "s", "--shard", "0/3"))
        self.assertIn("1/3 baked 8", self.bake("--save", "s", env={"SLURM_PROCID": "1", "SLURM_NTASKS": "3"}))
        self.assertIn("2/3 baked 8", self.bake("--save", "s", env={"PMI_RANK": "2", "PMI_SIZE": "3"}))
        self.assertTrue(self.content("s") == self.alone())
        self.assert_fails(["bake", "hills.json", *BOX, "--save", "s", "--shard", "3/3"], "K from 0", status=2)

    @unittest.skipUnless(shutil.which("mpirun"), "mpirun is not installed")
    def test_two_ranks_make_what_one_process_does(self):
        allowed = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_plm": "isolated",
                   "HWLOC_COMPONENTS": "-gl"}  # or mpirun waits for every X display on the machine
        output = subprocess.check_output(["mpirun", "-n", "2", KARST, "bake", "hills.json", *BOX, "--save", "s"],
                                         cwd=self.folder, env={**os.environ, **allowed}, text=True)
        self.assertEqual(output.count("/2 baked 12 tiles"), 2)
        self.assertTrue(self.content("s") == self.alone())

    def test_it_resumes_after_being_killed(self):
        with subprocess.Popen([KARST, "bake", "hills.json", *BOX, "--save", "s"], cwd=self.folder) as process:
            while process.poll() is None and len(list(self.folder.glob("s/*"))) < 30:
                time.sleep(0.002)
            process.kill()
        self.assertNotIn("; 0 were done", self.bake("--save", "s"))
        self.assertTrue(self.content("s") == self.alone())

    def test_gltf_tiles_hold_each_chunk_once(self):
        self.bake("-o", "tiles", "--shard", "1/2")
        self.assertIn("baked 12 tiles; 12", self.bake("-o", "tiles"))
        names = [node["name"] for path in (self.folder / "tiles").iterdir() for node in self.glb(path)["nodes"]]
        self.assertEqual(len(names), len(set(names)))
        columns = {tuple(map(int, name.split("_")[1::2])) for name in names}
        self.assertEqual(columns, {(x, z) for x in range(-8, 8) for z in range(-4, 8)})


if __name__ == "__main__":
    unittest.main()
