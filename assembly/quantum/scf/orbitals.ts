// The eigenproblem F·C = S·C·ε of a method with a basis that is not orthogonal, and the matrices that go with it.
import { choleskyStrided } from "../../linalg/dense";
import { eigenScratch, eigenvalues, eigenvectors } from "../../linalg/eigen";
import { Form, multiplyMatrices, solveRows, transposeScaled } from "../../linalg/matrix";
import { bytes, set } from "../../memory";
import { create, doubles, padded } from "../allocate";

/** A matrix over the basis functions has rows `stride` doubles apart, and zeros past its last column. */
@unmanaged
export class Orbitals {
  functions: i32;
  stride: i32;
  alphaElectrons: i32;
  betaElectrons: i32;
  /** The method's own matrix S, whose rows may lie further apart. */
  overlap: usize;
  overlapStride: i32;
  fock: usize;
  density: usize;
  /** The density, weighted by the orbitals' energies. */
  weighted: usize;
  inverseRoot: usize;
  /** An orbital a row. */
  coefficients: usize;
  /** These two belong to ./rotation. */
  rotated: usize;
  amplitudes: usize;
  /** One double an orbital. */
  energies: usize;
  occupations: usize;
  rowWeights: usize;
  /** For any use between two calls. */
  work1: usize;
  work2: usize;
  work3: usize;
  scratch: usize;

  static create(functions: i32, alphaElectrons: i32, betaElectrons: i32): Orbitals {
    const orbitals = create<Orbitals>();
    orbitals.functions = functions;
    orbitals.stride = padded(functions);
    orbitals.alphaElectrons = alphaElectrons;
    orbitals.betaElectrons = betaElectrons;
    orbitals.fock = orbitals.newMatrices(1);
    orbitals.density = orbitals.newMatrices(1);
    orbitals.weighted = orbitals.newMatrices(1);
    orbitals.inverseRoot = orbitals.newMatrices(1);
    orbitals.coefficients = orbitals.newMatrices(1);
    orbitals.rotated = orbitals.newMatrices(1);
    orbitals.amplitudes = orbitals.newMatrices(1);
    orbitals.work1 = orbitals.newMatrices(1);
    orbitals.work2 = orbitals.newMatrices(1);
    orbitals.work3 = orbitals.newMatrices(1);
    orbitals.energies = doubles(orbitals.stride);
    orbitals.occupations = doubles(orbitals.stride);
    orbitals.rowWeights = doubles(orbitals.stride);
    orbitals.scratch = doubles(eigenScratch(functions));
    return orbitals;
  }

  /** Each has four spare rows, since a product writes whole blocks of four. */
  newMatrices(count: i32): usize {
    return doubles(count * (this.stride + 4) * this.stride);
  }


  @inline
  row(matrix: usize, row: i32): usize {
    return matrix + bytes(row * this.stride);
  }

  /** out = a·b. */
  multiply(out: usize, a: usize, b: usize, rows: i32, columns: i32, depth: i32, form: Form): void {
    multiplyMatrices(
      out,
      this.stride,
      a,
      this.stride,
      b,
      this.stride,
      rows,
      columns,
      depth,
      form,
      this.scratch,
    );
  }

  /** Writes the first rows of a matrix times S to `work1`. */
  multiplyByOverlap(matrix: usize, rows: i32): void {
    const size = this.functions;
    multiplyMatrices(
      this.work1,
      this.stride,
      matrix,
      this.stride,
      this.overlap,
      this.overlapStride,
      rows,
      size,
      size,
      Form.Plain,
      this.scratch,
    );
  }

  /** out = Σ weights[i]·aᵢ·bᵢᵀ over the first rows of a and b, where that is symmetric. It uses `work1`. */
  sumOuter(out: usize, weights: usize, a: usize, b: usize, rows: i32): void {
    transposeScaled(this.work1, a, weights, rows, this.functions, this.stride);
    this.multiply(out, this.work1, b, this.functions, this.functions, rows, Form.Symmetric);
  }

  /** Fills `inverseRoot` with L⁻¹, where S = L·Lᵀ. False if the functions are not independent. */
  factorOverlap(): bool {
    memory.fill(this.inverseRoot, 0, bytes(this.functions * this.stride));
    for (let i = 0; i < this.functions; i++) {
      memory.copy(this.row(this.work1, i), this.overlap + bytes(i * this.overlapStride), bytes(i + 1));
      set(this.row(this.inverseRoot, i), i, 1);
    }
    if (!choleskyStrided(this.work1, this.functions, this.stride)) return false;
    solveRows(this.inverseRoot, this.inverseRoot, this.work1, this.functions, this.stride, true);
    return true;
  }

  /** Fills `energies`. `findOrbitals` may follow, before any other product. */
  findEnergies(): void {
    // L⁻¹ is a triangle, so each band of rows needs only the start of the sum, and of L⁻¹·F only the lower half is used.
    const band = this.bandWidth;
    for (let first = 0; first < this.functions; first += band) {
      const end = min(first + band, this.functions);
      this.multiply(
        this.row(this.work1, first),
        this.row(this.inverseRoot, first),
        this.fock,
        end - first,
        end,
        end,
        Form.Plain,
      );
    }
    for (let first = 0; first < this.functions; first += band) {
      const end = min(first + band, this.functions);
      this.multiply(
        this.row(this.work2, first) + bytes(first),
        this.row(this.work1, first),
        this.row(this.inverseRoot, first),
        this.functions - first,
        end - first,
        end,
        Form.Transposed,
      );
    }
    eigenvalues(this.energies, this.work2, this.functions, this.stride, this.scratch);
  }

  private get bandWidth(): i32 {
    return max(16, (this.functions >> 5) << 2);
  }

  /** Fills the first rows of `coefficients`. */
  findOrbitals(count: i32): void {
    eigenvectors(this.work1, count, this.energies, this.work2, this.functions, this.stride, this.scratch);
    for (let first = 0; first < this.functions; first += this.bandWidth) {
      const columns = min(this.bandWidth, this.functions - first);
      this.multiply(
        this.coefficients + bytes(first),
        this.work1 + bytes(first),
        this.row(this.inverseRoot, first) + bytes(first),
        count,
        columns,
        this.functions - first,
        Form.Plain,
      );
    }
  }
}
