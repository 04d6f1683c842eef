// The reference shaders of shaders/, and the two that drape a pin over the ground.
import blockyFrag from "../../../../shaders/blocky.frag";
import blockyVert from "../../../../shaders/blocky.vert";
import blockyShadowFrag from "../../../../shaders/blocky_shadow.frag";
import daylightGlsl from "../../../../shaders/daylight.glsl";
import detailGlsl from "../../../../shaders/detail.glsl";
import fadeGlsl from "../../../../shaders/fade.glsl";
import materialsGlsl from "../../../../shaders/materials.glsl";
import modelFrag from "../../../../shaders/model.frag";
import modelVert from "../../../../shaders/model.vert";
import noiseGlsl from "../../../../shaders/noise.glsl";
import packedGlsl from "../../../../shaders/packed.glsl";
import precisionGlsl from "../../../../shaders/precision.glsl";
import shadowFrag from "../../../../shaders/shadow.frag";
import shadowsGlsl from "../../../../shaders/shadows.glsl";
import skyFrag from "../../../../shaders/sky.frag";
import skyVert from "../../../../shaders/sky.vert";
import smoothFrag from "../../../../shaders/smooth.frag";
import smoothVert from "../../../../shaders/smooth.vert";
import surfaceFrag from "../../../../shaders/surface.frag";
import triplanarGlsl from "../../../../shaders/triplanar.glsl";
import drapeFrag from "./drape.frag";
import drapeVert from "./drape.vert";

const files: Record<string, string | undefined> = {
  "blocky.frag": blockyFrag,
  "blocky.vert": blockyVert,
  "blocky_shadow.frag": blockyShadowFrag,
  "daylight.glsl": daylightGlsl,
  "detail.glsl": detailGlsl,
  "fade.glsl": fadeGlsl,
  "materials.glsl": materialsGlsl,
  "model.frag": modelFrag,
  "model.vert": modelVert,
  "noise.glsl": noiseGlsl,
  "packed.glsl": packedGlsl,
  "precision.glsl": precisionGlsl,
  "shadow.frag": shadowFrag,
  "shadows.glsl": shadowsGlsl,
  "sky.frag": skyFrag,
  "sky.vert": skyVert,
  "smooth.frag": smoothFrag,
  "smooth.vert": smoothVert,
  "surface.frag": surfaceFrag,
  "triplanar.glsl": triplanarGlsl,
  "drape.frag": drapeFrag,
  "drape.vert": drapeVert,
};

/** With its includes put in. Included files include nothing. */
export function shaderText(name: string): string {
  const textOf = (file: string): string => files[file] ?? `#error there is no ${file}`;
  return textOf(name).replace(/^#include "(.*)"\r?$/gm, (_line, file: string) => textOf(file));
}
