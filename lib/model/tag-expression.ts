import { LIMITS } from './limits';

export type TagExpression =
  | { op: 'tag'; tag: string }
  | { op: 'not'; operand: TagExpression }
  | { op: 'and' | 'or'; operands: TagExpression[] };

export type ParsedTagExpression =
  { ok: true; expression: TagExpression } | { ok: false; reason: string; position: number };

interface Token {
  kind: 'tag' | 'and' | 'or' | 'not' | '(' | ')' | 'end';
  text: string;
  position: number;
}

class SyntaxProblem extends Error {
  constructor(
    reason: string,
    readonly position: number,
  ) {
    super(reason);
  }
}

// Curly quotes are what word processors make of straight ones.
const TOKEN = /["“”]([^"“”]*)["“”]|'([^']*)'|[()]|[^\s()"“”'][^\s()"“”]*|\S/g;

function toToken(match: RegExpExecArray): Token {
  const [text, doubleQuoted, singleQuoted] = match;
  const position = match.index;
  const quoted = doubleQuoted ?? singleQuoted;
  if (quoted?.trim() === '') throw new SyntaxProblem('Expected a tag between the quotes', position);
  if (quoted) return { kind: 'tag', text: quoted.trim(), position };
  if (/^["“”']$/.test(text)) throw new SyntaxProblem('This quote is never closed', position);
  if (/^[&|!]+$/.test(text)) throw new SyntaxProblem('Write "and", "or" or "not" in words', position);
  const word = text.toLowerCase();
  const isSyntax = word === 'and' || word === 'or' || word === 'not' || word === '(' || word === ')';
  return { kind: isSyntax ? word : 'tag', text, position };
}

function parse(text: string): TagExpression {
  const tokens = [...text.matchAll(TOKEN)].map(toToken);
  if (tokens.length === 0) return { op: 'and', operands: [] };
  let index = 0;
  const peek = (): Token => tokens[index] ?? { kind: 'end', text: '', position: text.length };
  const take = (kind: Token['kind']): boolean => peek().kind === kind && ++index > 0;

  function chain(op: 'and' | 'or', next: () => TagExpression): TagExpression {
    const first = next();
    const operands = [first];
    while (take(op)) operands.push(next());
    return operands.length === 1 ? first : { op, operands };
  }

  function expression(depth: number): TagExpression {
    return chain('or', () => chain('and', () => operand(depth)));
  }

  function operand(depth: number): TagExpression {
    const token = peek();
    if (take('tag')) return { op: 'tag', tag: token.text };
    if (depth >= LIMITS.nestingDepth) {
      throw new SyntaxProblem(`Nesting goes past ${LIMITS.nestingDepth} levels`, token.position);
    }
    if (take('not')) return { op: 'not', operand: operand(depth + 1) };
    if (!take('(')) throw new SyntaxProblem('Expected a tag', token.position);
    const inner = expression(depth + 1);
    if (take(')')) return inner;
    if (peek().kind === 'end') throw new SyntaxProblem('This bracket is never closed', token.position);
    throw new SyntaxProblem('Expected "and", "or" or ")"', peek().position);
  }

  const whole = expression(0);
  const rest = peek();
  if (rest.kind === 'end') return whole;
  throw new SyntaxProblem(
    rest.kind === ')' ? 'This bracket was never opened' : 'Expected "and" or "or"',
    rest.position,
  );
}

/** Reads `("member" and student) or not "staff"`. Empty text matches everyone. `position` counts from 0. */
export function parseTagExpression(text: string): ParsedTagExpression {
  try {
    return { ok: true, expression: parse(text) };
  } catch (error) {
    if (error instanceof SyntaxProblem) return { ok: false, reason: error.message, position: error.position };
    throw error;
  }
}
