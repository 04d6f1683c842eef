// Bundles the page, and writes it with the example worlds as C++: embedded_pieces.cpp.
// Usage: node build.mjs FOLDER, where FOLDER holds node_modules and gets the result.
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";

const here = path.dirname(fileURLToPath(import.meta.url));
const output = path.resolve(process.argv[2] ?? ".");
// eslint-disable-next-line @typescript-eslint/no-unsafe-assignment
const /** @type {typeof import("esbuild")} */ esbuild = createRequire(path.join(output, "any.js"))(
    "esbuild",
  );

/**
 * The notices of the packages that have gone into the bundle, which their licences ask for.
 * @param {string[]} inputs
 */
function gatherLicenses(inputs) {
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(path.resolve(here, folder)).find((name) => /^licen[cs]e/i.test(name));
    if (file === undefined) {
      throw new Error(`${folder} has no licence file; see whether it may be shipped`);
    }
    const name = folder.replace(/^.*node_modules\//, "");
    return `${name}\n\n${readFileSync(path.resolve(here, folder, file), "utf8")}`;
  });
  return Buffer.from(notices.join("\n\n"));
}

/**
 * @param {string} folder
 * @param {string} prefix
 * @returns {[string, Uint8Array][]}
 */
function readFolder(folder, prefix) {
  return readdirSync(folder)
    .sort()
    .flatMap((name) => {
      const file = path.join(folder, name);
      return statSync(file).isDirectory()
        ? readFolder(file, `${prefix}${name}/`)
        : [[prefix + name, readFileSync(file)]];
    });
}

/** @param {Uint8Array} bytes */
function toLiteral(bytes) {
  const letters = Array.from(bytes, (byte) => {
    const letter = String.fromCharCode(byte);
    const isPlain = byte >= 32 && byte < 127 && !'"\\?'.includes(letter);
    return isPlain ? letter : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `{"${letters.join("")}", ${String(bytes.length)}}`;
}

const bundle = await esbuild.build({
  absWorkingDir: here,
  entryPoints: { page: "page/main.tsx" },
  nodePaths: [path.join(output, "node_modules")],
  outdir: output,
  write: false,
  bundle: true,
  minify: true,
  metafile: true,
  jsx: "automatic",
  target: "es2022",
  legalComments: "none",
  define: { "process.env.NODE_ENV": '"production"' },
  loader: { ".glsl": "text", ".vert": "text", ".frag": "text", ".jpg": "dataurl" },
});

/** @type {[string, Uint8Array][]} */
const files = [
  ["index.html", readFileSync(path.join(here, "page/index.html"))],
  ["licenses.txt", gatherLicenses(Object.keys(bundle.metafile.inputs))],
  ["worlds/empty.json", readFileSync(path.join(here, "gallery/empty.json"))],
  ...readFolder(path.join(here, "../../examples/worlds"), "worlds/"),
];
for (const file of bundle.outputFiles) {
  files.push([path.basename(file.path), file.contents]);
}

const pieceSize = 4000;
const pieces = files.flatMap(([name, bytes]) =>
  Array.from({ length: Math.ceil(bytes.length / pieceSize) }, (_, index) => {
    const piece = bytes.subarray(index * pieceSize, (index + 1) * pieceSize);
    return `    {${JSON.stringify(name)}, ${toLiteral(piece)}},\n`;
  }),
);
writeFileSync(
  path.join(output, "embedded_pieces.cpp"),
  `// Written by apps/designer/build.mjs.
#include "designer/server/embedded_files.hpp"

std::span<const karst::designer::FilePiece> karst::designer::embedded_pieces() {
  static constexpr FilePiece pieces[]{
${pieces.join("")}  };
  return pieces;
}
`,
);
