import { finite, knownOptions, show } from "../checks.js";
import { InputError } from "../errors.js";
import { maps } from "./colour-maps.js";

function hex(colour: string): string {
  return colour.startsWith("#")
    ? colour
    : `#${(colour.match(/\d+/g) ?? []).map((byte) => Number(byte).toString(16).padStart(2, "0")).join("")}`;
}

/**
 * One colour, as `#rrggbb`, for each value. Numbers are spread over a continuous map, and anything else is a category.
 * With `mplmap` "auto", the default, numbers get viridis; categories get tab10, or turbo if there are more than ten.
 * @throws InputError for an unknown map, or a number that is not finite.
 */
export function colormap(cats: Iterable<unknown>, options: { mplmap?: string } = {}): string[] {
  knownOptions(options, "colormap", ["mplmap"]);
  const { mplmap = "auto" } = options;
  const values = [...cats];
  const numeric = values.every((value) => typeof value === "number");
  const ranks = new Map([...new Set(values)].map((value, rank) => [value, rank]));
  const map = maps().get(
    mplmap !== "auto" ? mplmap : numeric ? "viridis" : ranks.size <= 10 ? "tab10" : "turbo",
  );
  if (!map)
    throw new InputError(
      `There is no colour map ${show(mplmap)}. Choose one of: auto, ${[...maps().keys()].join(", ")}.`,
    );
  const places = values.map((value) =>
    numeric && typeof map === "function" ? finite(value, "Each value") : (ranks.get(value) as number),
  );
  if (typeof map !== "function") return places.map((rank) => map[rank % map.length]);
  const [low, high] = [
    places.reduce((a, b) => Math.min(a, b), Infinity),
    places.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return places.map((place) => hex(map(high > low ? (place - low) / (high - low) : 0.5)));
}
