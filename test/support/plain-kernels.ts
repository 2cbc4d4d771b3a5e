// The geodesic kernels in plain TypeScript: the oracle of the tests, and the baseline of the benchmark.
// A matrix is flat: its diagonal, or all its rows.

function symmetricProduct(out, x, matrix) {
  const size = x.length;
  let square = 0;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    if (matrix.length === size) sum = matrix[i] * x[i];
    else for (let j = 0; j < size; j++) sum += 0.5 * (matrix[i * size + j] + matrix[j * size + i]) * x[j];
    out[i] = sum;
    square += sum * x[i];
  }
  return Math.sqrt(square);
}

export function norm(x, matrix) {
  return symmetricProduct(new Float64Array(x.length), x, matrix);
}

export function normGradient(x, matrix) {
  const out = new Float64Array(x.length);
  const size = symmetricProduct(out, x, matrix);
  return out.map((value) => value / size);
}

/** The vector v of the rotation sign(v₀)·(v·vᵀ − I). */
export function reflector(start, end) {
  const v = new Float64Array(start.length);
  let square = 0;
  for (let k = 0; k < v.length; k++) square += (v[k] = end[k] - start[k]) ** 2;
  const distance = Math.sqrt(square);
  const scale = 1 / Math.sqrt(distance * (distance + Math.abs(v[0])));
  v[0] += v[0] < 0 ? -distance : distance;
  for (let k = 0; k < v.length; k++) v[k] *= scale;
  return v;
}

export function rotation(start, end) {
  const v = reflector(start, end);
  return Array.from(v, (a, i) => v.map((b, j) => Math.sign(v[0]) * (a * b - Number(i === j))));
}

export function generatePoints(shifts, start, end, total, v = reflector(start, end)) {
  const size = start.length;
  const sign = Math.sign(v[0]);
  const points = new Float64Array(total * size);
  points.set(start);
  points.set(end, (total - 1) * size);
  for (let i = 1; i < total - 1; i++) {
    const at = (i - 1) * (size - 1) - 1;
    const t = i / (total - 1);
    let along = 0;
    for (let k = 1; k < size; k++) along += v[k] * shifts[at + k];
    points[i * size] = (1 - t) * start[0] + t * end[0] + sign * along * v[0];
    for (let k = 1; k < size; k++)
      points[i * size + k] = (1 - t) * start[k] + t * end[k] + sign * (along * v[k] - shifts[at + k]);
  }
  return Array.from({ length: total }, (_, i) => points.subarray(i * size, (i + 1) * size));
}

export function length(shifts, start, end, mass, total, metric) {
  const size = start.length;
  const v = reflector(start, end);
  const sign = Math.sign(v[0]);
  const points = generatePoints(shifts, start, end, total, v);
  const samples = points.map(metric);
  const gradient = new Float64Array(shifts.length);
  const work = new Float64Array(size);
  let [before, after] = [new Float64Array(size), new Float64Array(size)];
  let [sum, sizeBefore, pullBefore] = [0, 0, 0];
  for (let i = 0; i < total - 1; i++) {
    const [here, next, slope] = [points[i], points[i + 1], samples[i][1]];
    for (let k = 0; k < size; k++) work[k] = next[k] - here[k];
    const segment = symmetricProduct(after, work, mass);
    const mean = (samples[i][0] + samples[i + 1][0]) / 2;
    const pull = mean / segment;
    sum += mean * segment;
    if (i > 0) {
      const weight = (sizeBefore + segment) / 2;
      let along = 0;
      for (let k = 0; k < size; k++)
        along += v[k] * (work[k] = weight * slope[k] + pullBefore * before[k] - pull * after[k]);
      for (let k = 1, at = (i - 1) * (size - 1); k < size; k++)
        gradient[at++] = sign * (along * v[k] - work[k]);
    }
    [before, after, sizeBefore, pullBefore] = [after, before, segment, pull];
  }
  return [sum, gradient];
}
