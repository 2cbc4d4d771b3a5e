const CAPACITY = 1 << 15;

/** Bytes of a file, with a blank before them, and room to load a block past their end. */
export const TEXT = memory.data(CAPACITY + 96, 16) + 16;
/** Where lines start in the file, as 32-bit integers. */
export const STARTS = memory.data(4 * CAPACITY + 4, 16);
/** A field takes at least two bytes of text, and gives one double. */
export const VALUES = memory.data(4 * CAPACITY + 8, 16);

/** The most bytes of text in a window. */
export function capacity(): i32 {
  return CAPACITY;
}

export function textAt(): usize {
  return TEXT;
}

export function startsAt(): usize {
  return STARTS;
}

export function valuesAt(): usize {
  return VALUES;
}

/** This byte and all below it are blanks. */
export const SPACE: u32 = 32;


@inline
export function byteAt(at: usize): u32 {
  return load<u8>(at);
}
