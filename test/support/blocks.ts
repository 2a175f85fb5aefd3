import fc from 'fast-check';

/** Block lengths, used in turn. Zero is among them, since an empty block must do no harm. */
export const blockLengths = (longest: number) =>
  fc.array(fc.integer({ min: 0, max: longest }), { minLength: 1, maxLength: 6 }).filter((all) => all.some(Boolean));

type Block<Self> = { length: number; slice(start: number, end: number): Self };

/** Runs a stream through a stage in blocks of the given lengths, and returns every item that came out. */
export function inBlocks<In extends Block<In>, Item>(
  stage: { push(block: In): Iterable<Item>; flush(): Iterable<Item> },
  input: In,
  lengths = [input.length],
): Item[] {
  const blocks: Item[][] = [];
  for (let at = 0, turn = 0; at < input.length; turn++) {
    const end = at + lengths[turn % lengths.length];
    blocks.push([...stage.push(input.slice(at, end))]);
    at = end;
  }
  return [...blocks, [...stage.flush()]].flat();
}

/** The first place where two streams differ, or −1. A failure then names a place, and does not print both streams. */
export function firstDifference(a: unknown[], b: unknown[]) {
  const at = a.findIndex((item, i) => item !== b[i] && JSON.stringify(item) !== JSON.stringify(b[i]));
  return at < 0 && a.length !== b.length ? a.length : at;
}
