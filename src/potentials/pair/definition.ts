import { type Definition, settingsOf } from "../definition.js";
import { lennardJones, morse } from "./pair.js";

export const LENNARD_JONES: Definition = {
  name: "lj",
  usage: "lj:epsilon=1,sigma=1[,cutoff=3]",
  summary: "Lennard-Jones",
  parse: (settings) => lennardJones(settingsOf("lj", settings)),
};

export const MORSE: Definition = {
  name: "morse",
  usage: "morse:depth=D,alpha=A,r0=R[,cutoff=C]",
  summary: "Morse",
  parse: (settings) => morse(settingsOf("morse", settings)),
};
