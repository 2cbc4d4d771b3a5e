// The atoms of a quantum-chemistry input, each given by its coordinates or as a row of a Z-matrix.
import { show } from "../../checks.js";
import { type Vec3, cross, length, minus, normalTo, plus, times, unit } from "../../math/vec3.js";
import type { Molecule } from "../../molecule/molecule.js";
import type { Lines } from "../../text/lines.js";
import { Elements, type Species, warnOfMasses } from "../element-label.js";

/** Far more than these programs can compute, and few enough to be refused within a second. */
export const MAX_INPUT_ATOMS = 250_000;

export class Geometry {
  /** Of all centres, with the dummies that only a Z-matrix needs. */
  private readonly centres: Vec3[] = [];
  private readonly labels = new Map<string, number>();
  private readonly atoms: { species: Species; position: Vec3; frozen: boolean[] }[] = [];

  constructor(private readonly lines: Lines) {}

  get count(): number {
    return this.centres.length;
  }

  /** @param species None for a dummy. */
  add(label: string, species: Species | undefined, position: Vec3, frozen = [false, false, false]): void {
    if (!position.every(Number.isFinite))
      throw this.lines.error("the atom has no finite place. Correct its row.");
    if (this.centres.push(position) > MAX_INPUT_ATOMS)
      throw this.lines.error(`the input is over the limit of ${MAX_INPUT_ATOMS} atoms.`);
    this.labels.set(label.toUpperCase(), this.count - 1);
    if (species) this.atoms.push({ species, position, frozen });
  }

  /** The place at a distance from one earlier centre, an angle with a second and a dihedral with a third, in Å and radians. */
  place(references: string[], [distance = 0, angle = 0, dihedral = 0]: number[]): Vec3 {
    const [a, b, c] = references.map((text) => {
      const centre =
        this.centres[/^\d+$/.test(text) ? Number(text) - 1 : (this.labels.get(text.toUpperCase()) ?? -1)];
      if (centre) return centre;
      throw this.lines.error(`${show(text)} names no earlier atom. Correct the Z-matrix.`);
    });
    if (references.length < Math.min(3, this.count))
      throw this.lines.error("the row has too few fields for x, y and z, or for a Z-matrix. Is it cut off?");
    if (!a) return [0, 0, 0];
    if (!b) return plus(a, [0, 0, distance]);
    const axis = unit(minus(a, b));
    let normal = cross(c ? minus(b, c) : [-1, 0, 0], axis);
    if (!(length(normal) > 1e-8)) {
      if (c && Math.abs(Math.sin(angle)) > 1e-8)
        throw this.lines.error("the three atoms that define this dihedral lie on a line. Add a dummy atom.");
      normal = normalTo(axis);
    }
    normal = unit(normal);
    const aside = plus(times(cross(normal, axis), Math.cos(dihedral)), normal, Math.sin(dihedral));
    return plus(plus(a, axis, -distance * Math.cos(angle)), aside, distance * Math.sin(angle));
  }

  /** @param state The fields that give the charge and the multiplicity. */
  build(state: string[], name: string | undefined, vectors: Vec3[] = []): Molecule {
    const { atoms, lines } = this;
    if (atoms.length === 0) throw lines.error("the input has no atoms. Is it truncated?");
    const molecule = Elements.of(atoms.map(({ species }) => species)).build({
      positions: atoms.map(({ position }) => position),
      ...(vectors.length > 0 && {
        cell: [0, 1, 2].map((k) => vectors[k] ?? [0, 0, 0]),
        pbc: [0, 1, 2].map((k) => k < vectors.length),
      }),
      name,
    });
    warnOfMasses(molecule, (doubt) => lines.warn(doubt, "masses"));
    molecule.frozen.set(atoms.flatMap(({ frozen }) => frozen.map(Number)));
    molecule.info.set("charge", lines.whole(state[0], "the charge", -100, 100) + 0);
    molecule.info.set("multiplicity", lines.whole(state[1], "the multiplicity", 1, 101));
    return molecule;
  }
}
