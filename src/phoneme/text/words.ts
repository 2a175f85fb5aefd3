import { digitWords, numberWords, ordinalWords } from './numbers.js';

/** Stand in a list of words for a comma and a full stop. */
export const SHORT_PAUSE = ',';
export const LONG_PAUSE = '.';

export const RADIO_ALPHABET =
  'alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar'
    .concat(' papa quebec romeo sierra tango uniform victor whiskey xray yankee zulu')
    .split(' ');
const SIGNS: Record<string, string[]> = {
  '%': ['percent'],
  '&': ['and'],
  '+': ['plus'],
  '=': ['equals'],
  '@': ['at'],
  '°': ['degrees'],
};
const SHORT_FORMS = new Map(
  Object.entries({
    hz: 'hertz',
    khz: 'kilohertz',
    mhz: 'megahertz',
    ghz: 'gigahertz',
    km: 'kilometers',
    kw: 'kilowatts',
    mr: 'mister',
    mrs: 'missus',
    dr: 'doctor',
  }),
);
/** After a number. */
const UNITS = new Map([...SHORT_FORMS, ['m', 'meters'], ['cm', 'centimeters'], ['w', 'watts'], ['v', 'volts']]);
/** Said letter by letter, although a dictionary or a guess could make a word of them. */
const SPELLED = /^(q[rst][a-z]|cq|dx|db|utc|ssb|usb|lsb|hf|vhf|uhf|rst|swr|xyl|yl|cw|psk)$/;
const TOKENS = /(?<![\w.])-(?=\d)|\d+(?:\.\d+)+[a-z]*|[a-z\d]+(?:['/][a-z\d]+)*|[.!?]+|[,;:()]|\s-+\s|[%&+=@°]/g;

/** Text as the lower-case words that a radio operator would say. A letter said by its name ends in a full stop. */
export function spokenWords(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[‘’ʼ`]/g, "'")
    .replace(/[–—]/g, ',')
    .replace(/[−ßøæœł]/g, (sign) => ({ '−': '-', ß: 'ss', ø: 'o', æ: 'ae', œ: 'oe', ł: 'l' })[sign] ?? sign)
    .replace(/(?<=\d),(?=\d{3}\b)/g, '')
    .replace(/(?<![\w.])\.(?=\d)/g, '0.')
    .replace(/\$(\d+(?:\.\d+)?(?: (?:thousand|million|billion)\b)?)/g, '$1 dollars')
    .replace(/\b(\d{1,2}):(\d\d)\b/g, '$1 $2')
    .replace(/(?<=\b\d+) (?=(?:c?m|w|v)(?![\w'-]))/g, '')
    .replace(/\b(mrs?|dr)\./g, '$1');
  return (plain.match(TOKENS) ?? []).flatMap(expand);
}

function expand(token: string): string[] {
  if (token === '-') return ['minus'];
  if (/^[.!?]/.test(token)) return [LONG_PAUSE];
  if (!/^[a-z\d]/.test(token)) return SIGNS[token] ?? [SHORT_PAUSE];
  const [, number, suffix] = /^([\d.]+)('s|[a-z]*)$/.exec(token) ?? [];
  if (number && /^(st|nd|rd|th)$/.test(suffix)) return ordinalWords(number);
  if (suffix === "'s" || (suffix === 's' && /^(73|88|[1-9]0|\d{3}0)$/.test(number)))
    return `${numberWords(number).join(' ')}'s`.split(' ');
  if (number) return [...numberWords(number), ...(suffix ? expand(UNITS.get(suffix) ?? suffix) : [])];
  if (!/[a-z]/.test(token)) return token.split(/['/]/).flatMap(expand);
  if (/\d/.test(token)) return [...token].flatMap(callsignWord);
  if (token.includes('/')) return token.split('/').flatMap(expand);
  return SPELLED.test(token) ? letterNames(token) : [SHORT_FORMS.get(token) ?? token];
}

function callsignWord(character: string): string[] {
  if (/\d/.test(character)) return digitWords(character);
  if (character === '/') return ['stroke'];
  return character === "'" ? [] : [RADIO_ALPHABET[character.charCodeAt(0) - 'a'.charCodeAt(0)]];
}

export function letterNames(word: string): string[] {
  return [...word].map((letter) => `${letter}.`);
}
