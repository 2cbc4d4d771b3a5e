import { writePoscar, writeXyz } from "birkhoff";
import { expect, test } from "vitest";
import { expectNear } from "../support/checks.js";
import { data, dataPath, python } from "../support/peers.js";

const DESCRIBE = `
import ase.io
def describe(atoms):
    frozen = [int(i) for constraint in atoms.constraints for i in constraint.index]
    return dict(symbols=atoms.get_chemical_symbols(), positions=atoms.positions, cell=atoms.cell.array, pbc=atoms.pbc, frozen=frozen)
`;

function expectSame(ours, theirs) {
  const frozen = ours.atoms.filter((atom) => atom.frozen).map((atom) => atom.index);
  expect([ours.symbols, ours.pbc, frozen]).toEqual([theirs.symbols, theirs.pbc, theirs.frozen]);
  expectNear([ours.positions, ours.cell ?? new Array(9).fill(0)], [theirs.positions, theirs.cell], 1e-10);
}

test.each([
  "formats/spaces.xyz",
  "formats/extended.xyz",
  "formats/opls_structure_ext.xyz",
  "au-on-al100/end.xyz",
  "reactions/02_hcn.trj",
])("%s reads as in ASE, and ASE reads what we write of it", (name) => {
  const frames = data(name);
  const program = `${DESCRIBE}answer([[describe(atoms) for atoms in frames(text)] for text in (open(given[0]).read(), given[1])])`;
  for (const theirs of python(program, [dataPath(name), writeXyz(frames)])) {
    expect(theirs).toHaveLength(frames.length);
    frames.forEach((frame, k) => expectSame(frame, theirs[k]));
  }
});

test("a POSCAR of VASP 4, with a negative scale, reads as in ASE", () => {
  // ASE takes a negative scale as a factor; VASP takes it as the volume, which is checked here instead.
  const [crystal] = data("formats/POSCAR");
  const theirs = python(
    `${DESCRIBE}atoms = ase.io.read(given, format="vasp")\natoms.set_cell(atoms.cell * np.cbrt(300.65685512 / np.linalg.det(atoms.cell)), scale_atoms=True)\nanswer(describe(atoms))`,
    dataPath("formats/POSCAR"),
  );
  expectSame(crystal, theirs);
});

test.each(["formats/POSCAR_symbols_natoms_multilines", "pt-heptamer/reactant.xyz"])(
  "ASE reads the POSCAR that we write of %s",
  (name) => {
    const [crystal] = data(name);
    for (const direct of [false, true]) {
      expectSame(
        crystal,
        python(
          `${DESCRIBE}answer(describe(ase.io.read(io.StringIO(given), format="vasp")))`,
          writePoscar(crystal, { direct }),
        ),
      );
    }
  },
);
