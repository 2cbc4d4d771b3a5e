import { Molecule, emt, relax } from "birkhoff";

/** The relaxed ends of a copper atom's hop on Cu(100): three layers of 2 × 2 atoms, of which the lowest is frozen. */
export function adatomHop() {
  const spacing = 3.59 / Math.SQRT2;
  const site = (i, j, layer) => [
    spacing * (i + (layer % 2) / 2),
    spacing * (j + (layer % 2) / 2),
    (layer * spacing) / Math.SQRT2,
  ];
  const slab = [0, 1, 2].flatMap((layer) => [0, 1].flatMap((i) => [0, 1].map((j) => site(i, j, layer))));
  const ends = [0, 1].map(async (i) => {
    const built = new Molecule({
      symbols: new Array(slab.length + 1).fill("Cu"),
      positions: [...slab, site(i, 0, 3)],
      cell: [2 * spacing, 0, 0, 0, 2 * spacing, 0, 0, 0, 20],
      pbc: [true, true, false],
      frozenAtoms: [0, 1, 2, 3],
    });
    return (await relax(built, { potential: emt(), tolerance: 1e-4 })).molecule;
  });
  return Promise.all(ends);
}
