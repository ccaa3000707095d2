// The types of `pyodide.pyimport("polar3lite.web")`. A matrix is flat, by columns.
// They need TypeScript 5.7 or later.

export type Numbers =
  | readonly number[]
  | Float64Array | Float32Array
  | Int32Array | Int16Array | Int8Array | Uint32Array | Uint16Array | Uint8Array
  | Uint8ClampedArray;
/** Storage for a result, of exactly the result's length. */
export type Out = number[] | Float64Array | Float32Array;
/** A DOMMatrix, an SVGMatrix, or any other object with the six entries of a 2D transform. */
export type Entries = Readonly<Record<"a" | "b" | "c" | "d" | "e" | "f", number>>;
/** 16 numbers by columns, four rows, named entries, or a CSS transform list. */
export type Transform = Numbers | readonly Numbers[] | Entries | string;
/** The width and height, in px, that percentages refer to. */
export type Size = readonly [width: number, height: number];

/** A function of any number of matrices, end to end. It fills `out` if that is given. */
export interface Batch<In = Numbers> {
  (m: In, out?: null): Float64Array<ArrayBuffer>;
  <T extends Out>(m: In, out: T): T;
  /** For a type that may be any typed array, as in three.js. It must hold floats at run time. */
  <T extends Numbers>(m: In, out: Float32Array<ArrayBuffer> extends T ? T : never): T;
}

/** The 4×4 at time t. Call `destroy` when the animation is over. */
export interface Interpolator {
  (t: number, out?: null): Float64Array<ArrayBuffer>;
  <T extends Out>(t: number, out: T): T;
  destroy(): void;
}

export interface TRS {
  translation: [number, number, number];
  rotation: [x: number, y: number, z: number, w: number];
  scale: [number, number, number];
  residual: number;
  /** This tells `compose` the order of the quaternion. */
  scalar_first: false;
}

export interface Web {
  polar(m: Numbers): { q: Float64Array<ArrayBuffer>; h: Float64Array<ArrayBuffer> };
  nearest_rotation: Batch;
  /** Each quaternion is (x, y, z, w). */
  nearest_quaternion: Batch;
  /** For poses with no scale. It resets every scale to 1, even a scale of 0. */
  nearest_rigid: Batch<Numbers | Entries>;
  trs(m: Transform): TRS;
  /** The keys of an animation get one mirror axis. Pass them together, and not through `map`. */
  trs(m: readonly Transform[]): TRS[];
  interpolator(from: Transform, to: Transform, size?: Size | null): Interpolator;
  keyframes(
    from: Transform, to: Transform, steps?: number | null, size?: Size | null,
  ): { offset: number; transform: string }[];
}
