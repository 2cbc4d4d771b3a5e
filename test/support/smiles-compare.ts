import { valenceElectrons } from "../../src/molecule/valence.js";
import { readSides } from "../../src/workflows/smiles/read/reaction.js";
import { neighboursIn } from "../../src/workflows/smiles/side.js";

const parity = (list) =>
  list.reduce((sign, value, k) => sign * (-1) ** list.slice(0, k).filter((one) => one > value).length, 1);

/** How our reading of a SMILES differs from RDKit's, or undefined if it does not. @throws What our reader throws. */
export function differenceFromRdkit({ smiles, atoms, bonds, centres, doubles }) {
  const [side] = readSides(`${smiles}>>${smiles}`).sides;
  // Both keep the order of the text, but we move the plain hydrogens to the end.
  const plain = (atom) => Number(atoms[atom][0] === 1 && atoms[atom][2] === 0);
  const order = [...atoms.keys()].sort((a, b) => plain(a) - plain(b));
  const ours = (atom) => order.indexOf(atom);
  // RDKit's versions disagree on the radical electrons of a d-block metal that has bonds.
  const neighbours = neighboursIn(side);
  const settled = (atom) =>
    valenceElectrons(side.atoms[atom].number) !== undefined || neighbours[atom].length === 0;
  if (side.atoms.length !== atoms.length) return "count of atoms";
  const wrong = side.atoms.findIndex(
    ({ number, charge, isotope, map, radicals }, k) =>
      `${[number, charge, isotope, map, settled(k) ? radicals : atoms[order[k]][4]]}` !==
      `${atoms[order[k]]}`,
  );
  if (wrong >= 0) return `atom ${wrong}`;

  const key = (pair) => `${[...pair].sort((a, b) => a - b)}`;
  const orders = new Map(side.bonds.map(([i, j, bond]) => [key([i, j]), bond]));
  // An aromatic bond may be either in a Kekulé form.
  const fits = ([i, j, bond]) => {
    const pair = [orders.get(key([ours(i), ours(j)])), bond];
    return Math.abs(pair[0] - pair[1]) <= (pair.includes(1.5) ? 0.5 : 0);
  };
  if (orders.size !== bonds.length || !bonds.every(fits)) return "bonds";

  const theirs = [
    ...centres.map(([around, sign]) => {
      const four = around.slice(0, 4).map(ours);
      return `${key(four)}: ${sign * parity(four)}`;
    }),
    ...doubles.map(([four, sign]) => doubleBond(four.map(ours), sign)),
  ];
  function doubleBond([a, b, c, d], sign) {
    const isFirst = (atom, end, partner) => (neighbours[end].find((k) => k !== partner) === atom ? 1 : -1);
    return `${key([b, c])}: ${sign * isFirst(a, b, c) * isFirst(d, c, b)}`;
  }
  const own = side.stereo.map(({ kind, atoms: four, sign }) =>
    kind === "bond" ? doubleBond(four, sign) : `${key(four)}: ${sign * parity(four)}`,
  );
  return `${own.sort()}` === `${theirs.sort()}`
    ? undefined
    : `handedness ${own.join("; ")}, not ${theirs.join("; ")}`;
}
