import { type Definition } from "../definition.js";
import { FORCE_FIELD_TRAITS, openForceField } from "../force-field.js";
import { lennardJones, morse } from "./pair.js";

export const LENNARD_JONES: Definition = {
  name: "lj",
  usage: "lj:epsilon=1,sigma=1[,cutoff=3]",
  summary: "Lennard-Jones",
  offer: { label: "Lennard-Jones", settings: "epsilon=1,sigma=1" },
  traits: FORCE_FIELD_TRAITS,
  open: openForceField,
  create: lennardJones,
};

export const MORSE: Definition = {
  name: "morse",
  usage: "morse:depth=D,alpha=A,r0=R[,cutoff=C]",
  summary: "Morse",
  offer: { label: "Morse", settings: "depth=0.7102,alpha=1.6047,r0=2.897,cutoff=9.5" },
  traits: FORCE_FIELD_TRAITS,
  open: openForceField,
  create: morse,
};
