// Ten hops and small rearrangements, for the search without an energy. Their ends still need relaxing.
import { Molecule, emt, lennardJones, morse } from "birkhoff";
import { adatomHop, moved, vacancyHop } from "./structures.js";

const cluster = (symbol, bond, points) =>
  new Molecule({ symbols: points.map(() => symbol), positions: points.flat().map((x) => x * bond) });
const ringOf = (count, radius, z = 0) =>
  Array.from({ length: count }, (_, k) => [
    radius * Math.cos((2 * Math.PI * k) / count),
    radius * Math.sin((2 * Math.PI * k) / count),
    z,
  ]);

/** An atom on one face of a bipyramid goes to the next face, round the axis. */
function capHop(symbol, bond, sides) {
  const radius = 0.5 / Math.sin(Math.PI / sides);
  const height = Math.sqrt(1 - radius ** 2);
  const capped = (turn) =>
    cluster(symbol, bond, [
      ...ringOf(sides, radius),
      [0, 0, height],
      [0, 0, -height],
      [1.05 * Math.cos(turn), 1.05 * Math.sin(turn), 0.85],
    ]);
  return [capped(-Math.PI / sides), capped(Math.PI / sides)];
}

/** An adatom goes from an fcc to an hcp site of a (111) slab of two layers, the lower frozen. */
function closePackedHop(metal, adatom, a) {
  const d = a / Math.SQRT2;
  const at = (i, j, z) => [d * (i + j / 2), d * j * Math.sqrt(0.75), (z * a) / Math.sqrt(3)];
  const sites = [0, 1].flatMap((layer) =>
    [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => at(i + layer / 3, j + layer / 3, layer))),
  );
  const start = new Molecule({
    symbols: [...sites.map(() => metal), adatom],
    positions: [...sites, at(2 / 3, 2 / 3, 1.95)],
    cell: [at(3, 0, 0), at(0, 3, 0), [0, 0, 20]],
    pbc: [true, true, false],
    frozenAtoms: [0, 1, 2, 3, 4, 5, 6, 7, 8],
  });
  return [start, moved(start, 18, at(1 / 3, 1 / 3, 0))];
}

export const HOPS = {
  "Cu on Cu(100)": () => [adatomHop("Cu", "Cu", 3.59, 2), emt()],
  "Ag on Ag(100)": () => [adatomHop("Ag", "Ag", 4.06, 3), emt()],
  "Pt on Ni(100)": () => [adatomHop("Ni", "Pt", 3.49, 2), emt()],
  "Cu on Au(111)": () => [closePackedHop("Au", "Cu", 4.06), emt()],
  "Al on Al(111)": () => [closePackedHop("Al", "Al", 3.99), emt()],
  "a vacancy in Al": () => [vacancyHop("Al", 3.99, [2, 2, 2]), emt()],
  "the cap of Cu7": () => [capHop("Cu", 2.4, 4), emt()],
  "the cap of Pd8": () => [capHop("Pd", 2.6, 5), emt()],
  "the cap of Ar8": () => [capHop("Ar", 3.8, 5), lennardJones({ epsilon: 0.0104, sigma: 3.4 })],
  "the cap of Morse Pt7": () => [capHop("Pt", 2.85, 4), morse({ depth: 0.7102, alpha: 1.6047, r0: 2.897 })],
};
