import { type Node, type ParseError, findNodeAtLocation, parseTree, printParseErrorCode } from 'jsonc-parser';

export interface JsonProblem {
  severity: 'error' | 'warning';
  message: string;
  offset: number;
  length: number;
  line: number;
}

export interface ParsedJson {
  /** Undefined when the text is not JSON. */
  value: unknown;
  syntaxErrors: JsonProblem[];
  /** Places a message at a path, or at the nearest part of it that exists. */
  problemAt(path: readonly PropertyKey[], message: string, severity: JsonProblem['severity']): JsonProblem;
}

/** `CommaExpected` becomes "Comma expected". */
function inWords(code: string): string {
  return code.replace(/(?!^)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

export function parseJsonText(text: string): ParsedJson {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { disallowComments: true });
  const place = ({
    offset,
    length,
  }: {
    offset: number;
    length: number;
  }): Omit<JsonProblem, 'message' | 'severity'> => ({
    offset,
    length: Math.max(1, length),
    line: text.slice(0, offset).split('\n').length,
  });
  function nodeAt(path: readonly PropertyKey[]): Node | undefined {
    return root && (findNodeAtLocation(root, path as (string | number)[]) ?? nodeAt(path.slice(0, -1)));
  }
  return {
    value: errors.length === 0 ? JSON.parse(text) : undefined,
    // Errors after the first are mostly its echoes.
    syntaxErrors: errors.slice(0, 1).map((error) => ({
      severity: 'error',
      message: inWords(printParseErrorCode(error.error)),
      ...place(error),
    })),
    problemAt(path, message, severity) {
      const node = nodeAt(path) ?? { offset: 0, length: 1 };
      // Underlining the whole of an object would bury what is in it.
      const length = 'children' in node ? 1 : node.length;
      return { severity, message, ...place({ offset: node.offset, length }) };
    },
  };
}
