// What a new world can start from: the worlds of examples/worlds/.
import { Plus } from "lucide-react";
import type { JSX } from "react";

import biomes from "../../gallery/biomes.jpg";
import blocky from "../../gallery/blocky.jpg";
import caves from "../../gallery/caves.jpg";
import earth from "../../gallery/earth.jpg";
import hills from "../../gallery/hills.jpg";
import island from "../../gallery/island.jpg";
import mountains from "../../gallery/mountains.jpg";
import planet from "../../gallery/planet.jpg";
import tiles from "../../gallery/tiles.jpg";
import valley from "../../gallery/valley.jpg";
import { command } from "../state/commands";

const examples = [
  { example: "empty", title: "Empty", about: "Start from nothing." },
  { example: "hills", title: "Hills", about: "Valleys under ridged mountains.", picture: hills },
  {
    example: "biomes",
    title: "Biomes",
    about: "Two landscapes, a function and materials.",
    picture: biomes,
  },
  { example: "valley", title: "Valley", about: "A river, a forest and rocks.", picture: valley },
  {
    example: "mountains",
    title: "Mountains",
    about: "Erosion, rivers, a village and a road.",
    picture: mountains,
  },
  {
    example: "caves",
    title: "Caves",
    about: "Towers shaped by a curve, with tunnels.",
    picture: caves,
  },
  { example: "island", title: "Island", about: "Ground from a heightmap.", picture: island },
  { example: "planet", title: "Planet", about: "A ball with seas and ice caps.", picture: planet },
  { example: "earth", title: "Earth", about: "A planet of real size.", picture: earth },
  { example: "blocky", title: "Blocks", about: "Passes, trees and ruins.", picture: blocky },
  { example: "tiles", title: "Tiles", about: "A side view for a 2D game.", picture: tiles },
];

export function Gallery({ name }: { name: string }): JSX.Element {
  return (
    <div className="gallery">
      <h1>Start {name} from</h1>
      <p>Nothing is written until you save.</p>
      <div>
        {examples.map(({ example, title, about, picture }) => (
          <button
            key={example}
            aria-label={title}
            onClick={() => void command("create", () => ({ example }))}
          >
            {picture === undefined ? (
              <span className="blank">
                <Plus />
              </span>
            ) : (
              <img src={picture} alt="" />
            )}
            <strong>{title}</strong>
            <small>{about}</small>
          </button>
        ))}
      </div>
    </div>
  );
}
