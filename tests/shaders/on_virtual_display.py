"""Runs a command on a virtual display with software OpenGL. Usage: on_virtual_display.py COMMAND..."""
import os
import shutil
import subprocess
import sys

if not shutil.which("Xvfb"):
    print("skipped: Xvfb is not installed")
    sys.exit(77)

with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "320x320x24", "-nolisten", "tcp", "-noreset"],
                      stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
    try:
        env = {**os.environ, "DISPLAY": ":" + server.stdout.readline().strip(), "LIBGL_ALWAYS_SOFTWARE": "1"}
        env.pop("WAYLAND_DISPLAY", None)
        sys.exit(subprocess.run(sys.argv[1:], env=env).returncode)
    finally:
        server.terminate()
