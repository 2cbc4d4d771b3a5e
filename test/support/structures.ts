// Structures that the tests and benchmarks build for themselves.
import { Molecule } from "birkhoff";

/** Seeded numbers in [0, 1), by the mulberry32 recurrence. */
export function random(seed) {
  return () => {
    let t = (seed = (seed + 0x6d2b79f5) | 0);
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A copy with each free coordinate moved by up to `size`. */
export function rattled(molecule, size, seed = 1) {
  const next = random(seed);
  const copy = molecule.copy();
  copy.positions = copy.positions.map((value, k) => value + (copy.frozen[k] ? 0 : size * (2 * next() - 1)));
  return copy;
}

/** A copy with one atom moved. */
export function moved(molecule, atom, by) {
  const copy = molecule.copy();
  by.forEach((value, axis) => (copy.positions[3 * atom + axis] += value));
  return copy;
}

/** A block of cubic fcc cells, its sites filled from `symbols` in turn. */
export function fcc(symbols, a, [nx, ny, nz], pbc = true) {
  const positions = [];
  const basis = [
    [0, 0, 0],
    [0.5, 0.5, 0],
    [0.5, 0, 0.5],
    [0, 0.5, 0.5],
  ];
  for (let i = 0; i < nx; i++)
    for (let j = 0; j < ny; j++)
      for (let k = 0; k < nz; k++)
        for (const [x, y, z] of basis) positions.push(a * (i + x), a * (j + y), a * (k + z));
  return new Molecule({
    symbols: Array.from({ length: positions.length / 3 }, (_, atom) => symbols[atom % symbols.length]),
    positions,
    cell: pbc ? [a * nx, 0, 0, 0, a * ny, 0, 0, 0, a * nz] : undefined,
    pbc,
  });
}

/** A copy whose positions and cell are multiplied by a 3×3 matrix. */
export function deformed(molecule, m) {
  const apply = (flat) =>
    flat.map((_, k) => [0, 1, 2].reduce((sum, j) => sum + flat[k - (k % 3) + j] * m[3 * j + (k % 3)], 0));
  return Object.assign(molecule.copy(), {
    positions: apply(molecule.positions),
    cell: molecule.cell && apply(molecule.cell),
  });
}

/** The ends of an adatom's hop between hollow sites of a (100) slab of three layers, the lowest frozen. Not relaxed. */
export function adatomHop(metal = "Cu", adatom = "Cu", a = 3.6, size = 3) {
  const d = a / Math.SQRT2;
  const positions = [];
  for (let layer = 0; layer < 3; layer++)
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++)
        positions.push([d * (i + (layer % 2) / 2), d * (j + (layer % 2) / 2), (layer * a) / 2]);
  const start = new Molecule({
    symbols: [...positions.map(() => metal), adatom],
    positions: [...positions, [d / 2, d / 2, 1.47 * a]],
    cell: [size * d, 0, 0, 0, size * d, 0, 0, 0, 20],
    pbc: [true, true, false],
    frozenAtoms: Array.from({ length: size * size }, (_, atom) => atom),
  });
  return [start, moved(start, positions.length, [d, 0, 0])];
}

/** The ends of a vacancy's hop in an fcc crystal. Not relaxed. */
export function vacancyHop(symbol, a, cells) {
  const { symbols, positions, cell } = fcc([symbol], a, cells);
  const start = new Molecule({ symbols: symbols.slice(1), positions: positions.slice(3), cell });
  return [start, moved(start, 0, [-a / 2, -a / 2, 0])];
}

/** Copper as fcc and, by the Bain strain at the same volume, as bcc. */
export function bainEnds(a = 3.59) {
  const start = fcc(["Cu"], a, [1, 1, 1]);
  const wide = 2 ** (1 / 6);
  return [start, deformed(start, [wide, 0, 0, 0, wide, 0, 0, 0, 1 / wide ** 2])];
}

/** V = ½·k·|r|² on every atom. */
export function harmonic(k) {
  return {
    evaluate: ({ positions }) => ({
      energy: positions.reduce((sum, x) => sum + 0.5 * k * x * x, 0),
      forces: positions.map((x) => -k * x),
    }),
  };
}

export function particle(position, mass = 1) {
  return new Molecule({ symbols: ["X"], positions: position, masses: [mass] });
}

/** A copy turned about a random axis, and shifted. */
export function tumbled(molecule, seed) {
  const next = random(seed);
  const raw = [0, 0, 0, 0].map(() => next() - 0.5);
  const [w, x, y, z] = raw.map((value) => value / Math.hypot(...raw));
  const half = [
    0.5 - y * y - z * z,
    x * y + w * z,
    x * z - w * y,
    x * y - w * z,
    0.5 - x * x - z * z,
    y * z + w * x,
    x * z + w * y,
    y * z - w * x,
    0.5 - x * x - y * y,
  ];
  const copy = deformed(
    molecule,
    half.map((value) => 2 * value),
  );
  copy.positions = copy.positions.map((value, k) => value + 9 * raw[k % 3]);
  return copy;
}

/** The same atoms in a random order. */
export function shuffled({ atoms }, seed) {
  const next = random(seed);
  const order = atoms
    .map((atom) => [next(), atom])
    .sort(([a], [b]) => a - b)
    .map(([, atom]) => atom);
  return new Molecule({
    symbols: order.map(({ symbol }) => symbol),
    positions: order.map(({ position }) => position),
  });
}

/** A helix of carbon atoms, each 1.5 Å from the next. */
export function chain(count) {
  const positions = new Float64Array(3 * count).map((_, k) => {
    const atom = Math.floor(k / 3);
    return [0.45 * Math.cos(2.4 * atom), 0.45 * Math.sin(2.4 * atom), 1.25 * atom][k % 3];
  });
  return new Molecule({ numbers: new Uint8Array(count).fill(6), positions });
}

/** A puckered ring of six carbon atoms. */
export function ring() {
  const positions = [0, 1, 2, 3, 4, 5].map((k) => [
    1.45 * Math.cos((k * Math.PI) / 3),
    1.45 * Math.sin((k * Math.PI) / 3),
    0.25 * (-1) ** k,
  ]);
  return new Molecule({ symbols: [..."CCCCCC"], positions });
}

/** The three minima of the Müller–Brown surface, in the order that its minimum-energy path visits them. */
export function muellerBrownMinima() {
  return [
    [-0.558224, 1.441726, 0],
    [-0.050011, 0.466694, 0],
    [0.623499, 0.028038, 0],
  ].map((point) => particle(point));
}

/** Copper's primitive cell, and its twin by a shear of the close-packed layers. Not relaxed. */
export function twinEnds(d = 2.54) {
  const [across, up] = [d / Math.sqrt(12), d * Math.sqrt(2 / 3)];
  const start = new Molecule({
    symbols: ["Cu"],
    positions: [0, 0, 0],
    cell: [d, 0, 0, d / 2, 3 * across, 0, d / 2, across, up],
  });
  return [start, deformed(start, [1, 0, 0, 0, 1, 0, 0, (-2 * across) / up, 1])];
}
