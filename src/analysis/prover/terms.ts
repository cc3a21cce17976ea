/** Builds formulas in SMT-LIB, Z3's language, over booleans and bit vectors. */

/** A constant, or the name of a variable or of a formula that a `TermBuilder` holds. */
export type Term = string;

/** The rules use something that the encoding cannot hold exactly. The message completes "Undecided: ...". */
export class Unencodable extends Error {
  constructor(
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

export const TRUE: Term = "true";
export const FALSE: Term = "false";

export const bits = (value: number, width: number): Term => `(_ bv${BigInt.asUintN(width, BigInt(value))} ${width})`;
const isNumeral = (term: Term): boolean => term.startsWith("(_ bv");

/** Equal formulas get the same name. Two rule sets then share all that is alike in them, and are quick to compare. */
export class TermBuilder {
  private readonly names = new Map<string, Term>();
  private readonly variables = new Map<Term, string>();

  /** With no width, a boolean. */
  variable(width?: number): Term {
    const name = `v${this.variables.size}`;
    this.variables.set(name, width === undefined ? "Bool" : `(_ BitVec ${width})`);
    return name;
  }

  apply(operator: string, ...operands: Term[]): Term {
    const text = `(${operator} ${operands.join(" ")})`;
    const name = this.names.get(text) ?? `t${this.names.size}`;
    this.names.set(text, name);
    return name;
  }

  not(term: Term): Term {
    if (term === TRUE) return FALSE;
    if (term === FALSE) return TRUE;
    return this.apply("not", term);
  }

  and(...terms: Term[]): Term {
    return this.join("and", TRUE, FALSE, terms);
  }

  or(...terms: Term[]): Term {
    return this.join("or", FALSE, TRUE, terms);
  }

  equal(a: Term, b: Term): Term {
    if (a === b) return TRUE;
    return isNumeral(a) && isNumeral(b) ? FALSE : this.apply("=", a, b);
  }

  differ(a: Term, b: Term): Term {
    return this.not(this.equal(a, b));
  }

  ifThenElse(when: Term, yes: Term, no: Term): Term {
    if (when === TRUE || yes === no) return yes;
    return when === FALSE ? no : this.apply("ite", when, yes, no);
  }

  /** Bits `high` down to `low`, padded with zeros to `width`. */
  slice(term: Term, high: number, low: number, width = high - low + 1): Term {
    const part = this.apply(`(_ extract ${high} ${low})`, term);
    const padding = width - (high - low + 1);
    return padding === 0 ? part : this.apply(`(_ zero_extend ${padding})`, part);
  }

  /** A script that asserts the goal, with just the terms that it rests on. */
  script(goal: Term): string {
    const needed = new Set([goal]);
    const bindings: string[] = [];
    for (const [text, name] of [...this.names].reverse()) {
      if (!needed.has(name)) continue;
      bindings.push(`(let ((${name} ${text}))\n`);
      for (const [used] of text.matchAll(/\bt\d+/g)) needed.add(used);
    }
    const declared = [...this.variables].map(([name, sort]) => `(declare-const ${name} ${sort})\n`);
    return `${declared.join("")}(assert ${bindings.reverse().join("")}${goal}${")".repeat(bindings.length)})`;
  }

  /** A `neutral` term can be left out, and a `decisive` one gives the answer by itself. */
  private join(operator: string, neutral: Term, decisive: Term, terms: Term[]): Term {
    const rest = [...new Set(terms)].filter((term) => term !== neutral);
    if (rest.includes(decisive)) return decisive;
    return rest.length < 2 ? (rest[0] ?? neutral) : this.apply(operator, ...rest);
  }
}
