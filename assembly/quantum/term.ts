// A self-consistent energy is a list of terms, as in tblite. A class that the runtime does not manage has no virtual
// methods, so a term holds the indices of its three functions instead.
import { Atoms } from "./atoms";

/** What the electrons are described by from one cycle to the next, and the energy's derivatives by that. */
@unmanaged
export class Populations {
  /** The method's own variables, such as the charges of its shells. */
  moments: usize;
  potentials: usize;
  /** Each atom's charge, for the terms that need no more. The method passes their potentials on to its own variables. */
  charges: usize;
  chargePotentials: usize;
}


@unmanaged
export class Term {
  atoms: Atoms;
  /** The next term of the list, which may use what this one prepares. */
  next: Term | null;
  private prepareIndex: u32;
  private potentialsIndex: u32;
  private finishIndex: u32;

  /**
   * @param prepare Works out all that depends on the positions alone.
   * @param addPotentials Adds the term's derivatives by the populations. Null if it does not depend on them.
   * @param finish Returns the term's energy at the converged populations, and adds its gradient if that is wanted.
   */
  define<Self>(
    atoms: Atoms,
    prepare: ((self: Self) => void) | null,
    addPotentials: ((self: Self, populations: Populations) => void) | null,
    finish: (self: Self, populations: Populations, withGradient: bool) => f64,
  ): void {
    this.atoms = atoms;
    this.prepareIndex = prepare ? prepare.index : 0;
    this.potentialsIndex = addPotentials ? addPotentials.index : 0;
    this.finishIndex = finish.index;
  }

  /** Puts a term at the end of the list that starts here, and returns the start. */
  append(term: Term): Term {
    const next = this.next;
    this.next = next ? next.append(term) : term;
    return this;
  }

  prepareAll(): void {
    if (this.prepareIndex) call_indirect<void>(this.prepareIndex, this);
    const next = this.next;
    if (next) next.prepareAll();
  }

  addAllPotentials(populations: Populations): void {
    if (this.potentialsIndex) call_indirect<void>(this.potentialsIndex, this, populations);
    const next = this.next;
    if (next) next.addAllPotentials(populations);
  }

  /** The last term finishes first, so that each has the derivatives of all that depends on it. */
  finishAll(populations: Populations, withGradient: bool): f64 {
    const next = this.next;
    const later = next ? next.finishAll(populations, withGradient) : 0;
    return later + call_indirect<f64>(this.finishIndex, this, populations, withGradient);
  }
}
