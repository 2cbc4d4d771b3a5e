const WORDS = [
  "-1",
  "0",
  "1e308",
  "1e999",
  "nan",
  "99999999999",
  "2147483648",
  "1e-320",
  "",
  '"',
  "'",
  "=",
  ";",
  "\n",
  "loop_",
  "__proto__",
  "T",
  "é",
];

/** A copy with one to three faults: a changed byte, a cut, a lost or repeated stretch, or a word replaced. */
export function mutated(bytes, next) {
  const pick = (count) => Math.floor(next() * count);
  let text = Buffer.from(bytes).toString("latin1");
  for (let faults = 1 + pick(3); faults > 0; faults--) {
    // Headers are short, and decide the most.
    const at = pick(next() < 0.5 ? Math.min(text.length, 200) : text.length);
    const [head, tail] = [text.slice(0, at), text.slice(at)];
    text = [
      () => head + String.fromCharCode(pick(256)) + tail.slice(1),
      () => head,
      () => head + tail.slice(1 + pick(80)),
      () => head + tail.slice(0, 1 + pick(80)) + tail,
      () => head.replace(/[^\s"]{1,30}$/, "") + tail.replace(/^[^\s"]*/, WORDS[pick(WORDS.length)]),
      () => head + tail.replace(/[\d.]+/, WORDS[pick(8)]),
    ][pick(6)]();
  }
  return Buffer.from(text, "latin1");
}
