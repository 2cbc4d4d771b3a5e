export { curveLength, generatePoints } from "../node_modules/birkhoff/assembly/geodesic/length";
export { norm, normGradient } from "../node_modules/birkhoff/assembly/geodesic/norm";
export { makeReflector, rotationMatrix } from "../node_modules/birkhoff/assembly/geodesic/rotation";
