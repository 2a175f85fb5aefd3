const SMALL = 'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen'
  .concat(' sixteen seventeen eighteen nineteen')
  .split(' ');
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const SCALES: [number, string][] = [
  [1e9, 'billion'],
  [1e6, 'million'],
  [1e3, 'thousand'],
  [100, 'hundred'],
];
const IRREGULAR_ORDINALS: Record<string, string> = {
  one: 'first',
  two: 'second',
  three: 'third',
  five: 'fifth',
  eight: 'eighth',
  nine: 'ninth',
  twelve: 'twelfth',
};

export function digitWords(digits: string): string[] {
  return [...digits].map((digit) => SMALL[Number(digit)]);
}

function countWords(count: number): string[] {
  if (count < 20) return [SMALL[count]];
  const scale = SCALES.find(([size]) => count >= size);
  const head = scale ? [...countWords(Math.floor(count / scale[0])), scale[1]] : [TENS[Math.floor(count / 10) - 2]];
  const rest = count % (scale?.[0] ?? 10);
  return rest > 0 ? [...head, ...countWords(rest)] : head;
}

/** Digits, perhaps with a decimal point. A leading zero or a great length marks a code, read digit by digit. */
export function numberWords(number: string): string[] {
  const [whole, ...fractions] = number.split('.');
  const head = /^0\d|^\d{13}/.test(whole) ? digitWords(whole) : countWords(Number(whole));
  return [...head, ...fractions.flatMap((digits) => ['point', ...digitWords(digits)])];
}

/** As a rig's name has it: "eight seventeen", "seven oh five", "seventy-three hundred". */
export function modelWords(digits: string): string[] {
  const [head, tail] = [digits.slice(0, -2), digits.slice(-2)];
  if (!/^[1-9]/.test(head) || digits.endsWith('000')) return numberWords(digits);
  const last = tail === '00' ? ['hundred'] : tail[0] === '0' ? ['oh', ...digitWords(tail[1])] : numberWords(tail);
  return [...numberWords(head), ...last];
}

/** "21" as in "21st". */
export function ordinalWords(number: string): string[] {
  const words = numberWords(number);
  const last = words[words.length - 1];
  return [...words.slice(0, -1), IRREGULAR_ORDINALS[last] ?? `${last.replace(/y$/, 'ie')}th`];
}
