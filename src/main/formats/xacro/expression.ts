import { memberOf } from './builtins';
import { bounded, calculate, compare, isTrue, itemAt, itemsOf, numberOf, textOf, type Value } from './values';

export type Lookup = (name: string) => Value;
/** A parsed piece. Evaluating later lets `and`, `or` and `if` skip a branch that would fail. */
type Term = (lookup: Lookup) => Value;

const TOKEN =
  /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|'[^']*'|"[^"]*"|\*\*|\/\/|[=!<>]=|[-+*/%<>()[\]{}.,:=])/y;
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>=', 'in', 'is', 'not'];
const MAX_TOKENS = 2000;
const MAX_NESTING = 40;

function tokenise(text: string): string[] {
  const tokens: string[] = [];
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const at = TOKEN.lastIndex;
    const match = TOKEN.exec(text);
    if (!match) throw new Error(`"${text.slice(at, at + 20).trim()}" is not understood`);
    if (tokens.push(match[1]) > MAX_TOKENS) throw new Error('the expression is too long');
  }
  return tokens;
}

/** Recursive descent over the part of Python's grammar that descriptions use; one method for each precedence. */
class Parser {
  #at = 0;
  #depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Term {
    const term = this.#conditional();
    if (this.#at < this.tokens.length) throw new Error(`"${this.tokens[this.#at]}" is not expected there`);
    return term;
  }

  #take(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.#at]) ? this.tokens[this.#at++] : undefined;
  }

  #expect(wanted: string): void {
    if (!this.#take(wanted)) throw new Error(`"${wanted}" is missing`);
  }

  #conditional(): Term {
    if (++this.#depth > MAX_NESTING) throw new Error('the expression is nested too deeply');
    const first = this.#or();
    let term = first;
    if (this.#take('if')) {
      const condition = this.#or();
      this.#expect('else');
      const other = this.#conditional();
      term = (lookup) => (isTrue(condition(lookup)) ? first : other)(lookup);
    }
    this.#depth--;
    return term;
  }

  #chain(operators: string[], next: () => Term, apply: (op: string, a: Value, b: () => Value) => Value): Term {
    let term = next();
    for (let found; (found = this.#take(...operators));) {
      const [operator, left, right] = [found, term, next()];
      term = (lookup) => apply(operator, left(lookup), () => right(lookup));
    }
    return term;
  }

  #or = (): Term => this.#chain(['or'], this.#and, (_, a, b) => (isTrue(a) ? a : b()));
  #and = (): Term => this.#chain(['and'], this.#not, (_, a, b) => (isTrue(a) ? b() : a));
  #sum = (): Term => this.#chain(['+', '-'], this.#product, (op, a, b) => calculate(op, a, b()));
  #product = (): Term => this.#chain(['*', '/', '//', '%'], this.#signed, (op, a, b) => calculate(op, a, b()));

  #not = (): Term => {
    if (!this.#take('not')) return this.#comparison();
    const term = this.#not();
    return (lookup) => !isTrue(term(lookup));
  };

  #comparison(): Term {
    const terms = [this.#sum()];
    const operators: string[] = [];
    for (let found; (found = this.#take(...COMPARISONS)); terms.push(this.#sum())) {
      if (found === 'not') this.#expect('in');
      operators.push(found === 'not' ? 'not in' : found === 'is' && this.#take('not') ? 'is not' : found);
    }
    if (operators.length === 0) return terms[0];
    return (lookup) => {
      const values = terms.map((term) => term(lookup));
      return operators.every((operator, index) => compare(operator, values[index], values[index + 1]));
    };
  }

  #signed = (): Term => {
    const sign = this.#take('-', '+');
    const first = sign ? this.#signed() : this.#postfix();
    if (sign) return (lookup) => calculate('*', sign === '-' ? -1n : 1n, first(lookup));
    if (!this.#take('**')) return first;
    const exponent = this.#signed();
    return (lookup) => calculate('**', first(lookup), exponent(lookup));
  };

  #postfix(): Term {
    let term = this.#atom();
    for (let found; (found = this.#take('.', '[', '('));) {
      const base = term;
      if (found === '.') {
        const name = this.tokens[this.#at++];
        term = (lookup) => memberOf(base(lookup), name);
      } else term = found === '[' ? this.#subscript(base) : this.#call(base);
    }
    return term;
  }

  #subscript(base: Term): Term {
    const bound = (): Term | undefined =>
      [':', ']'].includes(this.tokens[this.#at]) ? undefined : this.#conditional();
    const start = bound();
    const isSlice = this.#take(':');
    const end = bound();
    this.#expect(']');
    return (lookup) => {
      const whole = base(lookup);
      if (!isSlice) return itemAt(whole, start?.(lookup) ?? null);
      const [from, to] = [start, end].map((term) => term && numberOf(term(lookup)));
      return (typeof whole === 'string' ? whole : itemsOf(whole)).slice(from, to);
    };
  }

  #call(base: Term): Term {
    const args = this.#list(')', () => {
      const name = this.tokens[this.#at + 1] === '=' ? this.tokens[(this.#at += 2) - 2] : '';
      return { name, term: this.#conditional() };
    });
    return (lookup) => {
      const callee = base(lookup);
      if (typeof callee !== 'function') throw new Error(`${textOf(callee).slice(0, 40)} is not a function`);
      const values = args.map(({ name, term }): [string, Value] => [name, term(lookup)]);
      const positional = values.filter(([name]) => !name).map(([, value]) => value);
      return callee(positional, new Map(values.filter(([name]) => name)));
    };
  }

  #list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#take(close)) {
      items.push(item());
      if (this.tokens[this.#at] !== close)
        this.#expect(this.#at < this.tokens.length && this.tokens[this.#at] === ',' ? ',' : close);
    }
    return items;
  }

  #atom(): Term {
    const token = this.tokens.at(this.#at++);
    if (token === undefined) throw new Error('the expression ends too early');
    if (/^\d+$/.test(token)) return () => bounded(BigInt(token));
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (/^['"]/.test(token)) return () => token.slice(1, -1);
    if (/^\w/.test(token)) return (lookup) => lookup(token);
    if (token === '{') {
      const pairs = this.#list('}', () => {
        const key = this.#conditional();
        this.#expect(':');
        return [key, this.#conditional()];
      });
      return (lookup) => new Map(pairs.map(([key, value]) => [textOf(key(lookup)), value(lookup)]));
    }
    if (token !== '(' && token !== '[') throw new Error(`"${token}" is not expected there`);
    const items = this.#list(token === '(' ? ')' : ']', () => this.#conditional());
    const isGroup = token === '(' && items.length === 1 && this.tokens[this.#at - 2] !== ',';
    return isGroup ? items[0] : (lookup) => items.map((item) => item(lookup));
  }
}

/** The value of what stands in `${…}`. The text is interpreted here and never handed to an engine. */
export const evaluate = (text: string, lookup: Lookup): Value => new Parser(tokenise(text.trim())).whole()(lookup);
