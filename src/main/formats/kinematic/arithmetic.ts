const TOKEN = /\s*(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|(?:math\.|numpy\.|np\.)?pi|\S)/giy;
const MAX_LENGTH = 200;

/** Numbers, `pi`, `+ - * /` and brackets. Anything else gives undefined; nothing is ever executed. */
export function parseArithmetic(text: string): number | undefined {
  if (text.length > MAX_LENGTH) return undefined;
  const tokens = Array.from(text.replaceAll('\u2212', '-').matchAll(TOKEN), ([token]) => token.trim().toLowerCase());
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function factor(): number {
    if (take('-')) return -factor();
    if (take('+')) return factor();
    if (take('(')) {
      const value = total();
      return take(')') ? value : NaN;
    }
    const token = tokens[at++] ?? 'end';
    return token.endsWith('pi') ? Math.PI : Number(token);
  }

  function product(): number {
    for (let value = factor(); ;) {
      if (take('*')) value *= factor();
      else if (take('/')) value /= factor();
      else return value;
    }
  }

  function total(): number {
    for (let value = product(); ;) {
      if (take('+')) value += product();
      else if (take('-')) value -= product();
      else return value;
    }
  }

  const value = total();
  return at === tokens.length && Number.isFinite(value) ? value : undefined;
}

/** Whether Python 2, which rounds a quotient of whole numbers down, got another value. */
export function dividesWholeNumbers(text: string): boolean {
  const quotients = text.replace(/\s/g, '').matchAll(/(?<![\w.*/])(\d+)\/(\d+)(?![\w.])/g);
  return Array.from(quotients).some(([, top, bottom]) => Number(top) % Number(bottom) !== 0);
}
