import { type Definition, settingsOf } from "../definition.js";
import { buckingham } from "./buckingham.js";

export const BUCKINGHAM: Definition = {
  name: "buckingham",
  usage: "buckingham:a=A,rho=R,c=C[,cutoff=X]",
  summary: "Buckingham: A·exp(−r/R) − C/r⁶",
  parse: (settings) => buckingham(settingsOf("buckingham", settings)),
};
