import { type Definition } from "../definition.js";
import { FORCE_FIELD_TRAITS, openForceField } from "../force-field.js";
import { buckingham } from "./buckingham.js";

export const BUCKINGHAM: Definition = {
  name: "buckingham",
  usage: "buckingham:a=A,rho=R,c=C[,cutoff=X]",
  summary: "Buckingham: A·exp(−r/R) − C/r⁶",
  traits: FORCE_FIELD_TRAITS,
  open: openForceField,
  create: buckingham,
};
